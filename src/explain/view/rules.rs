//! The rules of `${…}` as a ladder shows them: what set off each that applied, and what the others need.

use crate::{
    explain::{display::plain, sentence::written_rule},
    trace::{
        Detail, Step,
        parameter::{Effect, JoinCause, Parameter},
    },
};

/// A rule's number in the manual, its name, and what makes it apply.
pub struct Rule(pub u8, pub &'static str, pub &'static str);

/// In the order in which they apply.
pub const RULES: [Rule; 25] = [
    Rule(1, "nested", "${${…}}"),
    Rule(25, "indirect", "an inner (P)"),
    Rule(2, "attributes", "(t), or typeset -L etc."),
    Rule(3, "subscript", "name[…] or (k)"),
    Rule(4, "indirect", "(P)"),
    Rule(6, "subscript", "${…}[…]"),
    Rule(5, "quoted join", "an array in \"…\", no (@)"),
    Rule(7, "operator", "# % / :- :t and so on"),
    Rule(8, "character", "(#)"),
    Rule(9, "length", "${#…}"),
    Rule(10, "join", "(j) or (F) on an array"),
    Rule(11, "split", "(s) (f) (0) or ${=…}"),
    Rule(12, "case", "(L) (U) (C)"),
    Rule(13, "escapes", "(g) (%)"),
    Rule(14, "quoting", "(q) (b) (Q)"),
    Rule(15, "directory", "(D)"),
    Rule(16, "visible", "(V)"),
    Rule(17, "shell words", "(z) (Z)"),
    Rule(23, "one word", "x=${(z)…} or the like"),
    Rule(18, "unique", "(u)"),
    Rule(19, "order", "(o) (O) (n) (i) (a)"),
    Rule(20, "distribute", "${^…}"),
    Rule(22, "pad", "(l) (r)"),
    Rule(21, "evaluate", "(e)"),
    Rule(24, "drop empty", "an unquoted empty word"),
];

pub fn effect(step: &Step) -> Option<&Effect> {
    match &step.detail {
        Detail::Parameter(Parameter::Rule(applied)) => Some(&applied.effect),
        _ => None,
    }
}

/// The flag or operator that set off a rule, or else the option or circumstance.
pub fn trigger(step: &Step) -> Option<String> {
    let effect = effect(step)?;
    let is_written = !step.code.starts_with(b"$");
    Some(match effect {
        Effect::Nested if step.code.starts_with(b"${") => "${…}".into(),
        Effect::Attributes(_) => "typeset".into(),
        Effect::FirstElement => "KSH_ARRAYS".into(),
        Effect::Reference(_) => "(P)".into(),
        Effect::Join { cause: JoinCause::Quotes, .. } => "\"…\"".into(),
        Effect::Join { cause: JoinCause::SingleWord, .. } => "one word".into(),
        Effect::Join { cause: JoinCause::BeforeSplitting, .. } if !is_written => "splitting".into(),
        Effect::Split { by_option: true, .. } => "SH_WORD_SPLIT".into(),
        Effect::Distribute if !is_written => "RC_EXPAND_PARAM".into(),
        Effect::Evaluate if !is_written => ":s".into(),
        Effect::DropEmpty => "empty".into(),
        Effect::NeedsArray { .. } if step.rule() == Some(20) => plain(&step.code),
        _ => written_rule(step, effect),
    })
}

/// The rules that did not apply between the rule `earlier` and the rule `later`; none means an end of the ladder.
pub fn skipped(earlier: Option<u8>, later: Option<u8>) -> &'static [Rule] {
    let place = |number| RULES.iter().position(|rule| Some(rule.0) == number);
    RULES.get(place(earlier).map_or(0, |at| at + 1)..place(later).unwrap_or(RULES.len())).unwrap_or_default()
}
