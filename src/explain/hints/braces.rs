//! Braces that were meant as text, and lists and ranges that did not expand as meant.

use super::{
    Trap,
    evidence::{Evidence, Level, Spot, first, shown, texts},
    rewrite::single_quoted,
};
use crate::{
    explain::display::some_of,
    trace::{
        Detail, Stage, Step,
        facts::{PieceKind, Role},
        word::{BraceGroup, BraceKind, NotBraces, Word},
    },
};

pub(super) fn find(evidence: &Evidence) -> Vec<Trap> {
    let mut traps: Vec<_> = evidence
        .steps
        .iter()
        .filter(|step| step.stage == Stage::Brace)
        .filter_map(|step| traced(evidence, step))
        .collect();
    traps.extend(evidence.spots().filter(Spot::is_in_list).filter_map(|spot| dash_range(evidence, spot)));
    traps.extend(evidence.levels().filter_map(|level| in_value(evidence, level)));
    traps.extend(
        evidence.spots().filter_map(|spot| quoted_range(evidence, spot)).chain(spaced_list(evidence)),
    );
    traps
}

fn traced(evidence: &Evidence, step: &Step) -> Option<Trap> {
    let spot = evidence.word_around(&step.range)?;
    match &step.detail {
        Detail::Word(Word::Brace(groups)) => {
            groups.iter().find_map(|group| expanded(evidence, step, spot, group))
        }
        Detail::Word(Word::BracesKept(NotBraces::LiteralCommas)) => {
            let is_braced = |level: &Level| {
                evidence.before(level.range().start).ends_with('{')
                    && evidence.after(level.range().end).starts_with('}')
            };
            let level = evidence
                .levels_in(spot.site)
                .into_iter()
                .find(|level| level.is_plain() && !level.quoted && is_braced(level))?;
            let message = format!(
                "The braces stay: the commas in {} come from a parameter, and only typed commas make a list.",
                shown(&first(&level.step.after))
            );
            let range = level.range().start - 1..level.range().end + 1;
            Some(
                Trap::new("brace-from-value", &range, message)
                    .becoming(format!("${{(s:,:)^{}}}", level.name)),
            )
        }
        Detail::Word(Word::BracesKept(NotBraces::BadEnds)) if !evidence.text(&step.range).contains("@{") => {
            Some(bad_range(step))
        }
        _ => None,
    }
}

fn bad_range(step: &Step) -> Trap {
    let message = format!(
        "{} is no range: both ends must be integers or single characters, and only integers take a step, which is not 0.",
        shown(&first(&step.before))
    );
    Trap::new("brace-bad-range", &step.range, message)
}

fn expanded(evidence: &Evidence, step: &Step, spot: Spot, group: &BraceGroup) -> Option<Trap> {
    let (code, word, range) = (group.code.to_string(), evidence.text(&spot.site.range), &spot.site.range);
    let content = code.strip_prefix('{')?.strip_suffix('}')?;
    let became = format!("{} became {}", evidence.code(range), some_of(&step.after));
    match group.kind {
        BraceKind::Class => {
            let is_in_order = texts(&group.choices).collect::<String>() == content;
            let is_meant =
                group.choices.count > 1 && (is_in_order || content.contains('-')) && !word.contains("@{");
            let message = format!(
                "{became}: under BRACE_CCL, braces without a comma or a range give one word for each character in them."
            );
            (!is_meant).then(|| Trap::new("brace-class", range, message).becoming(evidence.quoted(spot.site)))
        }
        BraceKind::BrokenRange => Some(bad_range(step)),
        BraceKind::List => {
            let is_json = word.starts_with("{\"") && word.contains("\":");
            let is_count = ["grep", "egrep", "sed", "rg"].contains(&evidence.name(spot.command))
                && !word.contains(['/', '.'])
                && texts(&group.choices).all(|choice| choice.bytes().all(|byte| byte.is_ascii_digit()));
            let message = format!("{became}: unquoted braces with a comma are a brace expansion.");
            (is_json || is_count)
                .then(|| Trap::new("brace-in-text", range, message).becoming(single_quoted(word)))
        }
        BraceKind::Numbers { .. } if content == "1..0" && !word.contains(content) => {
            let message = format!(
                "{became}: a range whose end is below its start counts down, and is never empty. A loop with ((…)) or repeat can run no times."
            );
            Some(Trap::new("brace-counts-down", range, message))
        }
        _ => None,
    }
}

/// `{1-5}`
fn dash_range(evidence: &Evidence, spot: Spot) -> Option<Trap> {
    let piece = spot.site.pieces.iter().find(|piece| matches!(piece.kind, PieceKind::Bare))?;
    let (before, rest) = evidence.text(&piece.range).split_once('{')?;
    let (low, high) = rest.split_once('}')?.0.split_once('-')?;
    let is_range = [low, high].iter().all(|end| end.parse::<u32>().is_ok())
        || (low.len() == 1 && high.len() == 1 && low < high);
    (is_range && evidence.at(&spot.site.range).all(|step| step.stage != Stage::Brace)).then(|| {
        let dash = piece.range.start + before.len() + 1 + low.len();
        let message = format!("{{{low}-{high}}} stays as it is: a range in braces is written with two dots.");
        Trap::new("brace-bad-range", &spot.site.range, message).replacing(&(dash..dash + 1), "..")
    })
}

/// `range='{1..3}'; for n in $range`
fn in_value(evidence: &Evidence, level: Level) -> Option<Trap> {
    let spot = level
        .whole_word()
        .filter(|spot| spot.is_in_list() && spot.site.role != Role::Name && !level.quoted)?;
    let value = first(&level.step.after);
    let content = value.split_once('{')?.1.split_once('}')?.0;
    let is_simple =
        value.chars().all(|character| character.is_alphanumeric() || "{},._-/".contains(character));
    let is_group = content.contains("..") || content.contains(',');
    (level.is_plain() && is_simple && is_group && evidence.name(spot.command) != "eval").then(|| {
        let message = format!("{} stays one word: braces that come from a parameter are not expanded. An array can hold the words.", shown(&value));
        let source = evidence.assigned_before(level.name, level.range().start);
        Trap::new("brace-from-value", level.range(), message).or_mended(source, |trap, source| trap.replacing(&source.site.range, format!("({value})")))
    })
}

/// `for n in "{1..$last}"`
fn quoted_range(evidence: &Evidence, spot: Spot) -> Option<Trap> {
    let word = evidence.text(&spot.site.range);
    let bare = word.strip_prefix('"')?.strip_suffix('"').filter(|_| spot.site.role == Role::Item)?;
    let value = evidence.value(spot.site)?;
    let (low, high) = value.strip_prefix('{')?.strip_suffix('}')?.split_once("..")?;
    [low, high].iter().all(|end| end.parse::<i64>().is_ok()).then(|| {
        let message = format!("{} stays one word: braces in quotes are plain text.", shown(&value));
        Trap::new("brace-quoted", &spot.site.range, message).becoming(bare)
    })
}

/// `{a, b}`
fn spaced_list(evidence: &Evidence) -> Option<Trap> {
    let error = evidence.error("parse error near `}'")?;
    let range = evidence.before(error.range.start).rfind('{')?..error.range.end;
    let list = evidence.text(&range);
    (list.contains(", ") && !list.contains(['"', '\''])).then(|| {
        let message = "A space ends the word, so the { and the } are in different words and make no list.";
        Trap::new("brace-spaces", &range, message).becoming(list.replace(", ", ","))
    })
}
