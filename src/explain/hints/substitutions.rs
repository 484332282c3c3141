//! Forms of `${…}` that other shells have and zsh spells differently, and names that run into their text.

use super::{
    Trap,
    evidence::{Evidence, Level, holds},
    rewrite::{inside, is_name, name_length},
};
use crate::trace::{LineRange, Shape};

/// Endings from bash, and what does the same in zsh, with `%` for the name.
const BASH_ENDINGS: [(&str, &str); 7] = [
    ("^^", "${(U)%}"),
    (",,", "${(L)%}"),
    ("^", "${(U)%[1]}${%[2,-1]}"),
    (",", "${(L)%[1]}${%[2,-1]}"),
    ("@Q", "${(qq)%}"),
    ("@U", "${(U)%}"),
    ("@L", "${(L)%}"),
];

pub(super) fn find(evidence: &Evidence) -> Vec<Trap> {
    evidence.levels().filter_map(|level| runs_on(evidence, level)).chain(bad_substitution(evidence)).collect()
}

fn bad_substitution(evidence: &Evidence) -> Option<Trap> {
    let error = evidence.error("bad substitution")?;
    let innermost =
        evidence.levels().filter(|level| level.step.failed && holds(level.range(), &error.range)).last();
    let piece = || {
        let pieces = &evidence.word_around(&error.range)?.site.pieces;
        pieces.iter().map(|piece| &piece.range).find(|range| holds(range, &error.range))
    };
    let range = innermost.map(|level| level.range()).or_else(piece)?;
    indirection(evidence, range.start + 2)
        .or_else(|| built_name(evidence, range))
        .or_else(|| bash_ending(evidence, range))
}

/// `${!name}`, with its `!` at `bang`.
pub(super) fn indirection(evidence: &Evidence, bang: usize) -> Option<Trap> {
    let start = evidence.before(bang).strip_suffix("${")?.len();
    let (body, _) = evidence.after(bang).strip_prefix('!')?.split_once('}')?;
    let range = start..bang + body.len() + 2;
    let (meaning, fix) = match body.strip_suffix("[@]").or_else(|| body.strip_suffix("[*]")) {
        Some(name) => ("the (k) flag gives the keys of an associative array", format!("${{(@k){name}}}")),
        None if body.ends_with(['*', '@']) => (
            "the names of parameters are the keys of $parameters",
            format!("${{(k)parameters[(I){}*]}}", body.trim_end_matches(['*', '@'])),
        ),
        None => ("the (P) flag reads a value as the name of a parameter", format!("${{(P){body}}}")),
    };
    let message = format!("{} is bash's syntax. In zsh {meaning}.", evidence.code(&range));
    Some(Trap::new("bash-substitution", &range, message).becoming(fix))
}

/// `${${stage}_port}` and `${port_$stage}`
fn built_name(evidence: &Evidence, range: &LineRange) -> Option<Trap> {
    let body = inside(evidence.text(range));
    let body = body.strip_prefix("(P)").unwrap_or(body);
    let is_part_of_name = |character: char| character.is_ascii_alphanumeric() || "_${}".contains(character);
    (body.contains('$') && body.chars().all(is_part_of_name)).then(|| {
        let message = "A substitution inside ${…} gives a value, not part of a name, and no text can stand beside it. Build the name with ${:-…} and read it with the (P) flag.";
        Trap::new("nested-name", range, message).becoming(format!("${{(P)${{:-{body}}}}}"))
    })
}

fn bash_ending(evidence: &Evidence, range: &LineRange) -> Option<Trap> {
    let body = inside(evidence.text(range));
    let (name, ending) = body.split_at(name_length(body));
    let (_, form) = BASH_ENDINGS.iter().find(|(known, _)| *known == ending && is_name(name))?;
    let fix = form.replace('%', name);
    let message = format!("{ending} after a name is bash's syntax. zsh does this with a flag: {fix}.");
    Some(Trap::new("bash-substitution", range, message).becoming(fix))
}

/// `$file_old`
fn runs_on(evidence: &Evidence, level: Level) -> Option<Trap> {
    let prefix = level.mention?.set_prefix.as_ref()?;
    let rest = level.name.strip_prefix(prefix.as_str())?;
    (level.is_plain() && !level.is_braced() && level.step.before.shape == Shape::Unset).then(|| {
        let message = format!(
            "{} is empty: an underscore is part of a name, and only {prefix} is set. Braces end the name.",
            evidence.code(level.range())
        );
        Trap::new("name-runs-on", level.range(), message).becoming(format!("${{{prefix}}}{rest}"))
    })
}
