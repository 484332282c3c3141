//! Values that were not split into words, and output that was split too much.

use super::{
    Trap,
    evidence::{Evidence, Level, Spot, descendants, first, shown},
    rewrite::{with_flag, with_switch},
};
use crate::{
    explain::display::some_of,
    trace::{Detail, Shape, Step, execute::Execute, facts::Role, parameter::Effect, word::Word},
};

pub(super) fn find(evidence: &Evidence) -> Vec<Trap> {
    let in_level = |level| {
        not_split(evidence, level)
            .or_else(|| split_too_soon(evidence, level))
            .or_else(|| into_scalar(evidence, level))
            .or_else(|| escaped_separator(level))
    };
    let in_step = |step: &&Step| match &step.detail {
        Detail::Word(Word::OutputSplit) => output_split(evidence, step),
        Detail::Execute(Execute::CommandSubstitution) => output_not_split(evidence, step),
        _ => None,
    };
    evidence.levels().filter_map(in_level).chain(evidence.steps.iter().filter_map(in_step)).collect()
}

fn is_option(word: &str) -> bool {
    word.strip_prefix('-').is_some_and(|rest| rest.trim_start_matches('-').starts_with(char::is_alphabetic))
}

fn is_file_name(word: &str) -> bool {
    word.contains('/')
        || word.rsplit_once('.').is_some_and(|(_, ending)| ending.starts_with(char::is_alphabetic))
}

/// Whether a single word there makes little sense: a loop over one thing, or an array of one.
fn wants_several(evidence: &Evidence, spot: Spot) -> bool {
    let is_append = evidence.before(spot.site.range.start).ends_with("+=(");
    match spot.site.role {
        Role::Item | Role::Element => spot.is_only() && !is_append,
        _ => {
            evidence.name(spot.command) == "set"
                && spot.index + 1 == spot.command.words.len()
                && spot.index <= 2
        }
    }
}

fn not_split(evidence: &Evidence, level: Level) -> Option<Trap> {
    let spot = level.whole_word().filter(|spot| spot.is_in_list() && !level.quoted && level.is_plain())?;
    let value = first(&level.step.after);
    if level.step.after.shape != Shape::Scalar || !level.step.children.is_empty() {
        return None;
    }
    let words: Vec<_> = value.split_whitespace().collect();
    let own_separator = spot
        .command
        .ifs
        .iter()
        .map(|&byte| char::from(byte))
        .find(|sign| sign.is_ascii_graphic() && value.contains(*sign));
    let is_listed = wants_several(evidence, spot);
    let fix = match () {
        () if own_separator.is_some() && is_listed => with_switch(level.code, '='),
        () if is_listed && level.name.ends_with("PATH") && value.contains(':') => {
            with_flag(level.code, "s.:.")
        }
        () if words.len() < 2 || evidence.is_prose(spot) => return None,
        () if is_listed && value.trim().contains('\n') => with_flag(level.code, "f"),
        () if is_listed || is_missing_command(evidence, spot) || looks_like_list(evidence, spot, &words) => {
            with_switch(level.code, '=')
        }
        () => return None,
    };
    let message = format!(
        "{} is one word, {}: zsh does not split a parameter unless SH_WORD_SPLIT is set. {fix} does, and an array needs no splitting.",
        level.code,
        shown(&value)
    );
    Some(Trap::new("not-split", level.range(), message).becoming(fix))
}

fn is_missing_command(evidence: &Evidence, spot: Spot) -> bool {
    spot.site.role == Role::Name && evidence.at(&spot.command.range).any(super::commands::is_not_found)
}

fn looks_like_list(evidence: &Evidence, spot: Spot, words: &[&str]) -> bool {
    let takes_code = ["ssh", "sh", "bash", "zsh", "su", "watch", "[", "test", "alias", "trap"]
        .contains(&evidence.name(spot.command));
    let is_value = ["-m", "-c", "-e", "--message"].contains(&evidence.previous(spot));
    let is_list = words.first().is_some_and(|word| is_option(word))
        || words.iter().all(|word| is_file_name(word) && !word.ends_with('/'));
    // `/My Files/a.txt` is one path.
    let is_one_path = words.first().is_some_and(|word| word.contains('/') && !word.contains('.'))
        && words.last().is_some_and(|word| {
            word.starts_with(char::is_uppercase) || words[0].starts_with('/') != word.starts_with('/')
        });
    spot.site.role == Role::Argument && is_list && !is_one_path && !takes_code && !is_value
}

fn output_split(evidence: &Evidence, step: &Step) -> Option<Trap> {
    let (spot, _) = evidence.piece(&step.range).filter(|(spot, _)| spot.site.role != Role::Name)?;
    let (output, code) = (first(&step.before), evidence.text(&step.range));
    let lines: Vec<_> = output.lines().filter(|line| !line.trim().is_empty()).collect();
    let broken = lines.iter().find(|line| line.trim().contains(' ') && spot.command.ifs.contains(&b' '))?;
    let words: Vec<_> = broken.split_whitespace().collect();
    let is_name = match words.as_slice() {
        [head, .., last] => {
            !is_option(head)
                && !words
                    .iter()
                    .all(|word| is_file_name(word) && word.starts_with('/') == head.starts_with('/'))
                && (is_file_name(last) || head.starts_with('/'))
        }
        _ => false,
    };
    let is_single = ["cd", "pushd", "[", "test"].contains(&evidence.name(spot.command));
    let fix = match lines.len() {
        _ if evidence.is_prose(spot) || words.iter().any(|word| is_option(word)) => return None,
        1 if is_name || is_single => format!("\"{code}\""),
        1 => return None,
        _ => format!("${{(f)\"{code}\"}}"),
    };
    let message = format!(
        "{} was cut at its spaces, giving {}: unlike a parameter, unquoted $(…) is split at every character of $IFS.",
        shown(broken),
        some_of(&step.after)
    );
    Some(Trap::new("output-split", &step.range, message).becoming(fix))
}

fn output_not_split(evidence: &Evidence, step: &Step) -> Option<Trap> {
    let (spot, _) = evidence
        .piece(&step.range)
        .filter(|(spot, piece)| piece.in_double_quotes && spot.site.pieces.len() == 1)?;
    let lines = first(&step.after).lines().count();
    (lines > 1 && wants_several(evidence, spot)).then(|| {
        let message = format!(
            "In quotes, the {lines} lines of output are one word. The (f) flag makes a word of each line."
        );
        Trap::new("output-not-split", &spot.site.range, message)
            .becoming(format!("${{(f){}}}", evidence.text(&spot.site.range)))
    })
}

/// `${(f)$(command)}`
fn split_too_soon(evidence: &Evidence, level: Level) -> Option<Trap> {
    level.rule(
        |effect| matches!(effect, Effect::Split { separator: Some(separator), .. } if *separator == "\n"),
    )?;
    let nested = level.rule(|effect| matches!(effect, Effect::Nested))?;
    let split = descendants(&nested.children)
        .find(|step| step.range == nested.range && matches!(step.detail, Detail::Word(Word::OutputSplit)))?;
    first(&split.before).contains('\n').then(|| {
        let message = "(f) found no newline: the unquoted $(…) was split at $IFS first, and joined again with spaces (rule 10). It needs quotes of its own.";
        Trap::new("output-split", level.range(), message).replacing(&split.range, format!("\"{}\"", evidence.text(&split.range)))
    })
}

/// `parts=${(s:,:)row}`
fn into_scalar(evidence: &Evidence, level: Level) -> Option<Trap> {
    let spot = level
        .whole_word()
        .filter(|spot| matches!(spot.site.role, Role::Value(_)) && !level.code.contains("j:"))?;
    let step = level.rule(|effect| {
        matches!(effect, Effect::NeedsWords | Effect::NeedsArray { joined_at: Some(10 | 23) })
    })?;
    let message = format!(
        "{} had no effect: a scalar assignment takes one word. Parentheses make it an array assignment.",
        evidence.code(&step.range)
    );
    Some(
        Trap::new("split-into-scalar", level.range(), message)
            .replacing(&spot.site.range, format!("({})", evidence.text(&spot.site.range))),
    )
}

/// `${(s:\n:)text}`
fn escaped_separator(level: Level) -> Option<Trap> {
    let step = level.rule(|effect| matches!(effect, Effect::Split { separator: Some(separator), .. } if *separator == r"\n" || *separator == r"\t"))?;
    (step.after.count < 2 && first(&step.before).contains(['\n', '\t'])).then(|| {
        let message = "Nothing was split: the separator is a backslash and a letter. Escapes in a flag count only after the (p) flag.";
        Trap::new("separator-escape", level.range(), message).becoming(with_flag(level.code, "p"))
    })
}
