//! A colon after `$name` that was meant as text, or as the start of a slice.

use super::{
    Trap,
    evidence::{Evidence, Level, first, holds, shown},
    rewrite::{inside, name_length},
};
use crate::trace::parameter::{Effect, ModifierEffect};

pub(super) fn find(evidence: &Evidence) -> Vec<Trap> {
    evidence
        .levels()
        .filter_map(|level| accidental(evidence, level).or_else(|| slice(evidence, level)))
        .collect()
}

fn accidental(evidence: &Evidence, level: Level) -> Option<Trap> {
    let colon = colon_outside_brackets(level.code).filter(|_| !level.is_braced())?;
    let rule = level.step.children.iter().find(|rule| rule.rule() == Some(7));
    let tail = &level.code[colon..];
    let is_substitution =
        level.rule(|effect| matches!(effect, Effect::Modifier(ModifierEffect::Substitute { .. }))).is_some();
    // `$f:r.bak` is meant, but no one writes `$f:rbak` or `$f:sxaxbx`.
    let runs_on = evidence.after(level.range().end).starts_with(char::is_alphanumeric);
    let has_letter_delimiter =
        tail.trim_start_matches([':', 'g']).chars().nth(1).is_some_and(char::is_alphanumeric);
    let is_broken = level.step.failed && tail.trim_start_matches([':', 'g']).starts_with('s');
    let is_accident =
        if is_substitution || is_broken { has_letter_delimiter } else { runs_on && rule.is_some() };
    let head = level.code.get(1..colon)?;
    let digits = evidence.after(level.range().end).bytes().take_while(u8::is_ascii_digit).count();
    if digits > 0 && tail.ends_with(['h', 't']) {
        let range = level.range().start..level.range().end + digits;
        let message = format!(
            "The number after {} is plain text: :h and :t take a count only inside braces.",
            level.code
        );
        return Some(
            Trap::new("modifier-count", &range, message)
                .becoming(format!("${{{}}}", inside(evidence.text(&range)))),
        );
    } else if !is_accident {
        return None;
    }
    let (letters, outcome) = match rule.filter(|_| !is_substitution && !level.step.failed) {
        Some(rule) => (
            tail,
            format!("turned {} into {}", shown(&first(&rule.before)), shown(&first(&level.step.after))),
        ),
        None => (":s", "took the text after it as what to replace".into()),
    };
    let message = format!(
        "{letters} after ${head} is a modifier, even without braces and in double quotes, and {outcome}. Braces end the name."
    );
    let start = level.range().start;
    Some(
        Trap::new("accidental-modifier", level.range(), message)
            .replacing(&(start..start + colon), format!("${{{head}}}")),
    )
}

fn colon_outside_brackets(code: &str) -> Option<usize> {
    let mut depth = 0;
    code.bytes().position(|byte| {
        depth += i64::from(byte == b'[') - i64::from(byte == b']');
        byte == b':' && depth == 0
    })
}

/// `${text:start:2}`
fn slice(evidence: &Evidence, level: Level) -> Option<Trap> {
    evidence.error("unrecognized modifier").filter(|error| holds(level.range(), &error.range))?;
    let offsets = level.code.match_indices(':').map(|(colon, _)| colon + 1);
    let is_word = |at: &usize| level.code[*at..].starts_with(|first: char| first.is_ascii_alphabetic());
    let names: Vec<_> = offsets.filter(is_word).collect();
    let first = &level.code[*names.first()?..];
    let message = format!(
        "A letter after the colon starts a modifier, and {} is none. As an offset or a length, a name needs its $.",
        &first[..name_length(first)]
    );
    let trap = Trap::new("slice-as-modifier", level.range(), message);
    Some(names.into_iter().fold(trap, |trap, at| trap.inserting(level.range().start + at, "$")))
}
