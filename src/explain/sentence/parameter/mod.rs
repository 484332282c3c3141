//! Sentences for the steps in [`crate::trace::parameter`].

mod fetch;
pub(super) mod modifier;
mod operator;
mod shape;

use super::Description;
use crate::{
    explain::display::{counted, plain, quoted, some_of},
    trace::{
        Shape, Step, Values,
        parameter::{Applied, Effect, Parameter},
    },
};

/// What each of the manual's rules is about, in a word.
const RULE_TITLES: [&str; 25] = [
    "nested",
    "attributes",
    "subscript",
    "indirect",
    "quoted join",
    "subscript",
    "operator",
    "character",
    "length",
    "join",
    "split",
    "case",
    "escapes",
    "quoting",
    "directory",
    "visible",
    "shell words",
    "unique",
    "order",
    "distribute",
    "evaluate",
    "pad",
    "one word",
    "drop empty",
    "indirect",
];

pub fn describe(step: &Step, detail: &Parameter) -> Description {
    match detail {
        Parameter::Level { name, quoted, .. } => Description {
            title: plain(&step.code),
            sentence: level(step, name.as_ref().map(|name| plain(name)), *quoted),
        },
        Parameter::Rule(applied) => {
            Description { title: title(applied).into(), sentence: rule(step, &applied.effect) }
        }
    }
}

fn title(applied: &Applied) -> &'static str {
    match applied.effect {
        Effect::Type => "type",
        Effect::Keys { .. } => "keys",
        Effect::IsSet => "is set?",
        Effect::Default { .. } => "default",
        Effect::Alternative { .. } => "alternative",
        Effect::Assign { .. } => "assign",
        Effect::Require => "require",
        Effect::Strip { .. } => "strip",
        Effect::Filter { .. } => "filter",
        Effect::Replace { .. } => "replace",
        Effect::Difference(_) => "difference",
        Effect::Intersection(_) => "intersect",
        Effect::Zip(_) => "zip",
        Effect::Slice { .. } => "slice",
        Effect::Modifier(_) => "modifier",
        Effect::MakeArray => "to array",
        _ => RULE_TITLES.get(usize::from(applied.number).wrapping_sub(1)).copied().unwrap_or("rule"),
    }
}

fn level(step: &Step, name: Option<String>, in_quotes: bool) -> String {
    if step.failed {
        return "This substitution ended in an error.".into();
    }
    if !step.after.is_known() {
        return "This depends on something that the preview holds back, so its value is unknown.".into();
    }
    let rules = step.children.iter().filter(|child| child.rule().is_some_and(|number| number != 24)).count();
    let vanishes = if in_quotes { "" } else { ", and without quotes nothing is left of it" };
    match (name, step.before.shape, rules) {
        (Some(name), Shape::Unset, 0) => format!("{name} is not set, so it expands to nothing."),
        (Some(name), Shape::Scalar, 0) if step.before.items.iter().all(|item| item.length == 0) => {
            format!("{name} is empty{vanishes}.")
        }
        (Some(name), _, 0) => format!("{name} is {}.", value(&step.before)),
        (Some(name), Shape::Unset, _) => format!("{name} is not set; the rules gave {}.", value(&step.after)),
        (Some(name), ..) => {
            format!(
                "{name} is {}; {} made it {}.",
                value(&step.before),
                counted(rules, "rule", "rules"),
                value(&step.after)
            )
        }
        (None, ..) => {
            format!("{} at this level gave {}.", counted(rules, "rule", "rules"), value(&step.after))
        }
    }
}

fn rule(step: &Step, effect: &Effect) -> String {
    let code = written(step, effect);
    let said = fetch::sentence(step, effect, &code)
        .or_else(|| operator::sentence(step, effect, &code))
        .or_else(|| shape::sentence(step, effect, &code));
    said.unwrap_or_else(|| match step.failed {
        true => "This rule ended in an error.".into(),
        false => "This needs something that the preview holds back, so the result is unknown.".into(),
    })
}

/// A flag is shown in its parentheses; other code as it stands.
pub fn written(step: &Step, effect: &Effect) -> String {
    let code = plain(&step.code);
    let is_flag = match effect {
        Effect::Type | Effect::Keys { .. } => true,
        Effect::Split { .. } | Effect::NeedsWords => !code.starts_with(['=', '$']),
        Effect::Length(_) | Effect::Distribute => false,
        _ => matches!(step.rule(), Some(4 | 8 | 10..=19 | 21 | 22)) && !code.starts_with('$'),
    };
    if is_flag { format!("({code})") } else { code }
}

/// `"text"`, `the array "a", "b"` or `nothing`.
fn value(values: &Values) -> String {
    match (values.shape, values.count) {
        (Shape::Array, 0) => "an empty array".into(),
        (_, 0) => "nothing".into(),
        (Shape::Array, _) => format!("the array {}", some_of(values)),
        _ => some_of(values),
    }
}

fn elements(count: usize) -> String {
    counted(count, "element", "elements")
}

/// For a step that changes words one by one: the first change, as `: "a" became "A"`, and a full stop.
fn example(step: &Step) -> String {
    let pairs = || step.before.items.iter().zip(&step.after.items).filter(|(before, after)| before != after);
    let Some((before, after)) = pairs().next() else {
        let all_seen = step.before.items.len() == step.before.count && step.before.count == step.after.count;
        return if all_seen { ", which changed nothing here.".into() } else { ".".into() };
    };
    let more = if pairs().count() > 1 { ", and so on" } else { "" };
    format!(": {} became {}{more}.", quoted(&before.bytes), quoted(&after.bytes))
}
