//! Indexes that start at zero, keys in quotes, and brackets that were not meant as a subscript.

use super::{
    Trap,
    evidence::{Evidence, Level, first, holds, shown},
    rewrite::{is_name, last_name},
};
use crate::trace::{
    LineRange, Shape, Step,
    facts::PieceKind,
    parameter::{Effect, Pick},
};

const CLASSES: [&str; 7] = ["[:", "0-9", "1-9", "a-z", "A-Z", "a-f", "[^"];

pub(super) fn find(evidence: &Evidence) -> Vec<Trap> {
    let in_level = |level| {
        let finders = [accidental, zero, quoted_key, character, before_split, not_found, first_only];
        finders.iter().find_map(|find| find(evidence, level))
    };
    let assigned = evidence.assignments().filter_map(|(step, target)| in_assignment(evidence, step, &target));
    assigned.chain(evidence.levels().filter_map(in_level)).collect()
}

/// The first subscript of a level, with what stands between its brackets.
fn subscript<'a>(evidence: &'a Evidence, level: Level<'a>) -> Option<(&'a Step, &'a str)> {
    let step = level.step.children.iter().find(|rule| matches!(rule.rule(), Some(3 | 6)))?;
    Some((step, evidence.text(&step.range).strip_prefix('[')?.strip_suffix(']')?))
}

fn within_brackets(range: &LineRange) -> LineRange {
    range.start + 1..range.end.saturating_sub(1)
}

fn accidental(evidence: &Evidence, level: Level) -> Option<Trap> {
    let (step, index) = subscript(evidence, level).filter(|_| !level.is_braced())?;
    let is_class =
        CLASSES.iter().any(|class| evidence.text(&step.range).contains(class)) && !index.starts_with('(');
    let is_zero = level.rule(|effect| matches!(effect, Effect::Subscript(Pick::Zero))).is_some();
    let is_text =
        step.failed || is_class || (is_zero && index.starts_with(char::is_alphabetic) && index.len() > 1);
    (step.before.shape == Shape::Scalar && is_text).then(|| {
        let name = level.name;
        let message = format!(
            "{} right after ${name} is a subscript, even in double quotes, and was evaluated as arithmetic. Braces end the name.",
            evidence.code(&step.range)
        );
        Trap::new("accidental-subscript", level.range(), message)
            .replacing(&(level.range().start..step.range.start), format!("${{{name}}}"))
    })
}

fn zero(evidence: &Evidence, level: Level) -> Option<Trap> {
    level.rule(|effect| matches!(effect, Effect::Subscript(Pick::Zero)))?;
    let (step, index) = subscript(evidence, level)
        .filter(|(step, index)| step.before.count > 0 && !index.starts_with('('))?;
    // A search that finds nothing gives zero, and then nothing is the right answer.
    if index.contains("[(") {
        return None;
    }
    let start = match step.before.shape {
        Shape::Array => format!("{} is at index 1", shown(&first(&step.before))),
        _ => "the first character is at index 1".into(),
    };
    let message = format!(
        "{} is empty because its index is 0. Without KSH_ARRAYS counting starts at 1: {start}.",
        evidence.code(level.range())
    );
    Some(renumbered(Trap::new("index-zero", level.range(), message), evidence, level.name))
}

/// Whoever counts from zero does so in every subscript of that name.
fn renumbered(trap: Trap, evidence: &Evidence, name: &str) -> Trap {
    // An error may have kept some of them out of the trace.
    let opened = evidence
        .line
        .match_indices('[')
        .filter(|(at, _)| last_name(evidence.before(*at)) == name && !name.is_empty());
    let ranges = opened.filter_map(|(at, _)| Some(at + 1..at + evidence.after(at).find(']')?));
    ranges.fold(trap, |trap, range| {
        let index = evidence.text(&range);
        match index.parse::<u32>() {
            Ok(number) => trap.replacing(&range, (u64::from(number) + 1).to_string()),
            Err(_) if is_name(index.trim_start_matches('$')) => trap.replacing(&range, format!("{index}+1")),
            Err(_) => trap,
        }
    })
}

fn assigned_subscript<'a>(evidence: &'a Evidence, step: &Step) -> Option<(&'a str, LineRange)> {
    let code = evidence.text(&step.range);
    let (name, _) = code.split_once('[').filter(|(name, _)| is_name(name))?;
    let end = code.find("]=").or_else(|| code.find("]+="))?;
    Some((name, step.range.start + name.len() + 1..step.range.start + end))
}

fn unquoted(key: &str) -> Option<&str> {
    ['"', '\''].into_iter().find_map(|quote| key.strip_prefix(quote)?.strip_suffix(quote))
}

fn kept_quotes(range: &LineRange, key: &str) -> Trap {
    let message = format!(
        "The key is {key} with its quote marks: in the subscript of an associative array, quotes are ordinary characters."
    );
    Trap::new("quoted-key", range, message)
}

fn quoted_key(evidence: &Evidence, level: Level) -> Option<Trap> {
    let (step, index) = subscript(evidence, level)?;
    let bare = unquoted(index)?;
    let key = level.rules().find_map(|(_, effect)| match effect {
        Effect::Subscript(Pick::Key(key)) => Some(key.to_string()),
        _ => None,
    })?;
    unquoted(&key)?;
    Some(kept_quotes(&step.range, &key).replacing(&within_brackets(&step.range), bare))
}

fn in_assignment(evidence: &Evidence, step: &Step, target: &str) -> Option<Trap> {
    let (name, range) = assigned_subscript(evidence, step)?;
    let index = evidence.text(&range);
    if step.failed {
        evidence.error("invalid subscript range").filter(|error| holds(&step.range, &error.range))?;
        let counts = |other: &&Step| {
            evidence
                .level(other)
                .is_some_and(|level| holds(&range, level.range()) && first(&other.after) == "0")
        };
        let is_loop_index = index.len() == 1 && evidence.line.contains(&format!("{index}=0"));
        return Some(if index == "0" || is_loop_index || evidence.steps.iter().any(counts) {
            let message = format!("{name} has no element 0: without KSH_ARRAYS counting starts at 1.");
            renumbered(Trap::new("index-zero", &step.range, message), evidence, name)
        } else {
            let message = format!(
                "{name} is not an associative array, so {} was evaluated as arithmetic, to 0. Keys need typeset -A first.",
                shown(index)
            );
            Trap::new("undeclared-table", &step.range, message).inserting(0, format!("typeset -A {name}; "))
        });
    }
    let key = target.split_once('[')?.1.strip_suffix(']')?;
    let bare = unquoted(key).and(unquoted(index)).filter(|bare| bare.parse::<i64>().is_err())?;
    let trap = kept_quotes(&range, key);
    let value = evidence.text(&(range.end..step.range.end)).strip_prefix("]=");
    // `name[a b]=1` would be two words.
    Some(match value.filter(|_| bare.contains([' ', ';', '&', '|', '<', '>', '(', ')'])) {
        Some(value) => trap.replacing(&step.range, format!("{name}+=({index} {value})")),
        None => trap.becoming(bare),
    })
}

/// `words=$(command); print $words[2]`
fn character(evidence: &Evidence, level: Level) -> Option<Trap> {
    let step = level.rule(|effect| matches!(effect, Effect::Subscript(Pick::Position { last: None, .. })))?;
    let value = first(&step.before);
    if step.before.shape != Shape::Scalar || !value.trim().contains(char::is_whitespace) {
        return None;
    }
    let source = evidence.assigned_before(level.name, level.range().start)?.site;
    let code = evidence.text(&source.range);
    let is_output = matches!(source.pieces.as_slice(), [piece] if matches!(piece.kind, PieceKind::Other) && !piece.in_double_quotes);
    (is_output && code.starts_with(['$', '`']) && last_name(evidence.before(source.range.start - 1)) == level.name).then(|| {
        let message = format!(
            "{} is the character {}: the output was assigned as one scalar, and a subscript of a scalar counts characters.",
            evidence.code(level.range()),
            shown(&first(&step.after))
        );
        let words = if value.contains('\n') { format!("(${{(f)\"{code}\"}})") } else { format!("({code})") };
        Trap::new("subscript-of-scalar", level.range(), message).replacing(&source.range, words)
    })
}

fn first_only(evidence: &Evidence, level: Level) -> Option<Trap> {
    let step = level.rule(|effect| matches!(effect, Effect::FirstElement))?;
    (step.before.count > 1 && level.is_plain()).then(|| {
        let (name, end) = (level.name, level.range().end);
        let message = format!(
            "Under KSH_ARRAYS ${name} is only the first of {} elements, and a subscript needs braces.",
            step.before.count
        );
        let trap = Trap::new("ksh-arrays", level.range(), message);
        match evidence.after(end).strip_prefix('[').and_then(|rest| rest.split_once(']')) {
            Some((index, _)) => {
                trap.replacing(&(level.range().start..end + index.len() + 2), format!("${{{name}[{index}]}}"))
            }
            None => trap.becoming(format!("${{{name}[@]}}")),
        }
    })
}

/// `${(s:,:)row[2]}`
fn before_split(evidence: &Evidence, level: Level) -> Option<Trap> {
    let step = level.rule(|effect| matches!(effect, Effect::Subscript(Pick::Position { last: None, .. })))?;
    level.rule(|effect| matches!(effect, Effect::Split { by_option: false, .. }))?;
    let index = evidence.text(&step.range);
    let head =
        level.code.strip_suffix('}')?.strip_suffix(index).filter(|_| step.before.shape == Shape::Scalar)?;
    let message = format!(
        "{index} took the character {}: a subscript (rule 3) comes before the split (rule 11). A second level picks from the fields.",
        shown(&first(&step.after))
    );
    Some(
        Trap::new("subscript-before-split", level.range(), message).becoming(format!("${{{head}}}{index}}}")),
    )
}

/// `(( $list[(i)item] ))`
fn not_found(evidence: &Evidence, level: Level) -> Option<Trap> {
    let step = level.rule(|effect| {
        matches!(
            effect,
            Effect::Subscript(Pick::Search { backwards: false, found: false, gives_index: true, .. })
        )
    })?;
    let before = evidence.before(level.range().start).trim_end().strip_suffix("((")?;
    let is_test = !before.ends_with('$') && evidence.after(level.range().end).trim_start().starts_with("))");
    let flag = step.range.start + evidence.text(&step.range).find('i').filter(|_| is_test)?;
    let message = format!(
        "Nothing was found, and yet the test is true: (i) then gives {}, one past the end. (I) gives 0.",
        first(&step.after)
    );
    Some(Trap::new("search-past-end", level.range(), message).replacing(&(flag..flag + 1), "I"))
}
