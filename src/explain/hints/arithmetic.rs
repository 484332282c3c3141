//! Arithmetic that differs from C's or bash's, or that reads a value as code.

use bstr::ByteSlice;

use super::{
    Trap,
    evidence::{Evidence, Level, first, shown},
    rewrite::last_name,
};
use crate::trace::{
    Detail, LineRange, Step,
    arithmetic::{Arithmetic, NodeKind, Note, NoteKind},
};

pub(super) fn find(evidence: &Evidence) -> Vec<Trap> {
    let mut traps: Vec<_> = evidence.levels().filter_map(inferred_base).collect();
    for step in &evidence.steps {
        let Detail::Arithmetic(arithmetic) = &step.detail else { continue };
        let levels = step.children.iter().filter_map(|child| evidence.level(child));
        traps.extend(levels.filter_map(|level| key_as_code(evidence, step, level)));
        traps.extend(arithmetic.notes.iter().filter_map(|note| noted(evidence, step, arithmetic, note)));
    }
    traps
}

fn inferred_base(level: Level) -> Option<Trap> {
    let value = first(&level.step.after);
    let is_in_base = value.contains(['#', 'x']);
    (level.mention?.has_inferred_base && level.is_plain() && is_in_base).then(|| {
        let name = level.name;
        let message = format!("${name} is {value}: an integer that an arithmetic assignment creates keeps the base of its constant as its output base.");
        Trap::new("output-base", level.range(), message).becoming(format!("$(( {name} ))"))
    })
}

/// `(( count[$key] ))`
fn key_as_code(evidence: &Evidence, whole: &Step, level: Level) -> Option<Trap> {
    let (range, key) = (level.range(), first(&level.step.after));
    let name = last_name(evidence.before(range.start).strip_suffix('[')?);
    let rest = evidence.after(range.end).strip_prefix(']')?.trim_start();
    let is_unbalanced = key.matches('[').count() != key.matches(']').count();
    if name.is_empty()
        || !(is_unbalanced
            || key.contains(['$', '`', '\\'])
            || (whole.failed && (key.is_empty() || key.contains(['[', '(', ')']))))
    {
        return None;
    }
    let element = range.start - 1 - name.len()..range.end + 1;
    let message = format!(
        "{} is substituted before the arithmetic is parsed, so the key {} is read as part of the expression.",
        level.code,
        shown(&key)
    );
    let operator = rest.trim_start_matches(['+', '-', '*', '/', '%', '|', '&', '^']);
    let assigns = ["++", "--"]
        .iter()
        .any(|step| rest.starts_with(step) || evidence.before(element.start).ends_with(step))
        || (operator.starts_with('=') && !operator.starts_with("=="));
    let trap = Trap::new("key-in-arithmetic", &whole.range, message);
    Some(match assigns {
        true => trap.inserting(range.start, "\\"),
        false => trap.replacing(&element, format!("${{{}}}", evidence.text(&element))),
    })
}

fn noted(evidence: &Evidence, step: &Step, arithmetic: &Arithmetic, note: &Note) -> Option<Trap> {
    let code = arithmetic.text.get(note.range.clone())?.to_str().ok()?;
    let place = on_line(evidence, step, arithmetic, &note.range);
    let trap = |id, message: String| Trap::new(id, place.as_ref().unwrap_or(&step.range), message);
    Some(match &note.kind {
        NoteKind::IntegerDivision { quotient, exact } if loses_all(arithmetic, note, *quotient) => {
            let message = format!("{code} is {quotient}, not {exact:.3}: dividing two integers drops the remainder, unless FORCE_FLOAT is set.");
            let start = place.as_ref().map(|place| place.start);
            trap("integer-division", message).or_mended(start, |trap, start| trap.inserting(start, "1.0 * "))
        }
        NoteKind::Precedence { inner, outer } if ["+", "-", "*", "/", "%", "**"].contains(&outer.as_str()) => trap(
            "precedence",
            format!("{inner} was applied before {outer}, the other way round from C and bash. Use parentheses, or C_PRECEDENCES."),
        )
        .inserting(0, "setopt c_precedences; "),
        NoteKind::NegatedBase => {
            let power = code.strip_prefix('-').filter(|rest| place.is_some() && rest.contains("**"));
            trap("precedence", format!("In {code} the minus sign belongs to the base: it is applied before **."))
                .or_mended(power, |trap, power| trap.becoming(format!("-({power})")))
        }
        NoteKind::LeadingZero { octal: false } if place.is_some() && code.len() > 2 && u64::from_str_radix(code, 8).is_ok_and(|value| value > 7) => {
            let digits = code.trim_start_matches('0');
            trap("leading-zero", format!("{code} is decimal {digits}: a leading zero means octal only under OCTAL_ZEROES."))
                .becoming(format!("8#{digits}"))
        }
        NoteKind::Overflow => trap("overflow", format!("{code} does not fit in 64 bits and wrapped around. A float has a wider range.")),
        NoteKind::Truncated { name, value, stored } if !evidence.line.contains("integer") && !evidence.line.contains(" -i") => trap(
            "truncated",
            format!("{name} is an integer, so {value} was stored as {stored}. A parameter that arithmetic creates keeps the type of its first value."),
        )
        .inserting(0, format!("typeset -F {name}; ")),
        _ => return None,
    })
}

/// `7 / 2` is often meant. `1 / 3 * 100` and `7 / 2 * 1.5` are not.
fn loses_all(arithmetic: &Arithmetic, note: &Note, quotient: i64) -> bool {
    let is_division =
        |&index: &usize| arithmetic.nodes.get(index).is_some_and(|node| node.range == note.range);
    let parent = arithmetic.nodes.iter().find(|node| node.operands.iter().any(is_division));
    parent.is_some_and(|parent| {
        let is_float = matches!(parent.value, Some(crate::state::Number::Float(_)));
        let is_product = parent.kind == NodeKind::Operator("*".into());
        is_float || (is_product && quotient == 0)
    })
}

/// Where a part of the expression is on the line, if no substitution has moved it.
fn on_line(evidence: &Evidence, step: &Step, arithmetic: &Arithmetic, part: &LineRange) -> Option<LineRange> {
    let start = step.range.start + evidence.text(&step.range).as_bytes().find(&arithmetic.text)?;
    Some(start + part.start..start + part.end)
}
