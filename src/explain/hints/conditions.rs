//! Tests in `[[ ]]` that do not test what they seem to.

use super::{
    Trap,
    evidence::{Evidence, first, holds, shown, texts},
    rewrite::qualifier_start,
};
use crate::trace::{
    Detail, Stage, Step,
    condition::{Condition, Test, Truth},
};

pub(super) fn find(evidence: &Evidence) -> Vec<Trap> {
    let in_step = |step: &&Step| match &step.detail {
        Detail::Condition(Condition { test: Test::Unary { letter, found: None }, .. }) => {
            not_globbed(evidence, step, *letter)
        }
        Detail::Condition(Condition { test: Test::Order { before }, truth }) => {
            ordered_as_text(evidence, step, *before, *truth)
        }
        Detail::Condition(Condition { test: Test::Numbers { .. }, truth: Truth::True }) => {
            compared_as_numbers(evidence, step)
        }
        Detail::Condition(Condition { test: Test::Regex, truth: Truth::False }) => {
            pattern_as_regex(evidence, step)
        }
        _ => None,
    };
    evidence.steps.iter().filter_map(in_step).collect()
}

fn not_globbed(evidence: &Evidence, step: &Step, letter: u8) -> Option<Trap> {
    let spot = evidence
        .spots()
        .find(|spot| spot.site.range.end == step.range.end && holds(&step.range, &spot.site.range))?;
    let (range, bare) = (&spot.site.range, evidence.bare_text(spot.site));
    let is_pattern = bare.contains(['*', '?']) || (bare.ends_with(')') && bare.contains('('));
    if !is_pattern || !b"nzefdL".contains(&letter) || evidence.at(range).any(|step| step.stage == Stage::Glob)
    {
        return None;
    }
    let word = evidence.text(range);
    let (pattern, qualifiers) =
        qualifier_start(word).map_or((word, ""), |start| (&word[..start], &word[start + 1..word.len() - 1]));
    let qualifiers = qualifiers.trim_start_matches("#q");
    let (test, kind) = match letter {
        b'z' => ("-z", ""),
        b'f' => ("-n", "-."),
        b'd' => ("-n", "-/"),
        b'L' => ("-n", "@"),
        _ => ("-n", ""),
    };
    let null = if qualifiers.contains('N') { "" } else { "N" };
    let message = format!(
        "{} was tested as plain text: inside [[ ]] a word is globbed only if it ends in (#q…) and EXTENDED_GLOB is on.",
        shown(&first(&step.before))
    );
    let trap = Trap::new("glob-in-condition", range, message).with_extended_glob(spot.command.extended_glob);
    Some(trap.replacing(&step.range, format!("{test} {pattern}(#q{null}{qualifiers}{kind})")))
}

/// Where `operator` is in the step's code.
fn operator_at(evidence: &Evidence, step: &Step, operator: &str) -> Option<std::ops::Range<usize>> {
    let start = step.range.start + evidence.text(&step.range).find(&format!(" {operator} "))? + 1;
    Some(start..start + operator.len())
}

fn ordered_as_text(evidence: &Evidence, step: &Step, before: bool, truth: Truth) -> Option<Trap> {
    let numbers: Vec<i64> = texts(&step.before).map(|text| text.parse().ok()).collect::<Option<_>>()?;
    let [left, right] = numbers[..] else { return None };
    let (sign, numeric, holds) = if before { ("<", "-lt", left < right) } else { (">", "-gt", left > right) };
    let operator = operator_at(evidence, step, sign).filter(|_| Truth::from(holds) != truth)?;
    let message = format!(
        "{left} {sign} {right} is {} here: inside [[ ]], {sign} compares text in sort order, and {numeric} compares numbers.",
        !holds
    );
    Some(Trap::new("text-comparison", &step.range, message).replacing(&operator, numeric))
}

fn compared_as_numbers(evidence: &Evidence, step: &Step) -> Option<Trap> {
    let Detail::Condition(Condition { test: Test::Numbers { values: Some((value, _)), .. }, .. }) =
        &step.detail
    else {
        return None;
    };
    let operands: Vec<_> = texts(&step.before).collect();
    let [left, right] = &operands[..] else { return None };
    let are_words = operands.iter().all(|operand| operand.len() > 1 && super::rewrite::is_name(operand));
    let operator = operator_at(evidence, step, "-eq")
        .filter(|_| are_words && left != right && value.to_float() == 0.0)?;
    let message = format!(
        "{} -eq {} is true: -eq evaluates both sides as arithmetic, where each is 0. = compares text.",
        shown(left),
        shown(right)
    );
    Some(Trap::new("number-comparison", &step.range, message).replacing(&operator, "="))
}

fn pattern_as_regex(evidence: &Evidence, step: &Step) -> Option<Trap> {
    let expression = texts(&step.before).nth(1).filter(|expression| expression.starts_with('*'))?;
    let operator = operator_at(evidence, step, "=~")?;
    let message = format!(
        "=~ takes a regular expression, in which {} has nothing for its * to repeat. = takes a pattern.",
        shown(&expression)
    );
    let trap = Trap::new("pattern-as-regex", &step.range, message);
    let is_typed = evidence.text(&step.range).ends_with(&*expression);
    Some(if is_typed { trap.replacing(&operator, "=") } else { trap })
}
