//! Empty fields, elements and values that vanish.

use super::{
    Trap,
    evidence::{Evidence, Level, first, texts},
    rewrite::with_flag,
};
use crate::{
    explain::display::counted,
    trace::{Shape, facts::Role, parameter::Effect},
};

pub(super) fn find(evidence: &Evidence) -> Vec<Trap> {
    let finders = [fields, elements, argument, root];
    evidence.levels().filter_map(|level| finders.iter().find_map(|find| find(evidence, level))).collect()
}

fn fields(_: &Evidence, level: Level) -> Option<Trap> {
    let (split, separator) = level.rules().find_map(|(step, effect)| match effect {
        Effect::Split { separator: Some(separator), .. } => Some((step, separator)),
        _ => None,
    })?;
    let dropped = level
        .rule(|effect| matches!(effect, Effect::DropEmpty))
        .filter(|step| step.after.count < step.before.count)?;
    // Runs of blanks, blank lines and the ends of a path are dropped on purpose.
    let is_filler = *separator == " "
        || *separator == "/"
        || separator.is_empty()
        || (!level.quoted && (*separator == "\n" || *separator == "\0"));
    let has_gap =
        texts(&split.after).take(split.after.count.saturating_sub(1)).skip(1).any(|field| field.is_empty());
    let spot = level.spot.filter(|_| has_gap && !is_filler)?;
    let message = format!(
        "The split gave {} fields, and {} dropped (rule 24), so the later ones moved up. Empty fields stay only with (@) in double quotes.",
        split.after.count,
        counted(dropped.before.count - dropped.after.count, "empty one was", "empty ones were")
    );
    let kept = if level.code.starts_with("${(@") { level.code.into() } else { with_flag(level.code, "@") };
    let trap = Trap::new("empty-fields", level.range(), message);
    Some(if level.quoted {
        trap.becoming(kept)
    } else if spot.is_in_list() {
        trap.becoming(format!("\"{kept}\""))
    } else {
        trap
    })
}

fn elements(evidence: &Evidence, level: Level) -> Option<Trap> {
    let spot =
        level.whole_word().filter(|spot| spot.is_in_list() && !level.quoted && !evidence.is_prose(*spot))?;
    let before = &level.step.before;
    let empty = texts(before).filter(|element| element.is_empty()).count();
    let is_all = level.is_plain()
        || [format!("${{{}[@]}}", level.name), format!("${}[@]", level.name)].contains(&level.code.into());
    (is_all && before.shape == Shape::Array && empty > 0).then(|| {
        let fix = if matches!(level.name, "@" | "*") {
            "\"$@\"".into()
        } else {
            format!("\"${{{}[@]}}\"", level.name)
        };
        let message = format!(
            "{} of {} dropped: without quotes, empty words are removed (rule 24). {fix} keeps them.",
            counted(empty, "empty element", "empty elements"),
            level.code.to_owned() + if empty == 1 { " was" } else { " were" }
        );
        Trap::new("empty-elements", &spot.site.range, message).becoming(fix)
    })
}

fn is_empty(level: Level) -> bool {
    level.is_plain()
        && matches!(level.step.before.shape, Shape::Scalar | Shape::Unset)
        && first(&level.step.before).is_empty()
}

fn argument(evidence: &Evidence, level: Level) -> Option<Trap> {
    let spot = level
        .whole_word()
        .filter(|spot| spot.site.role == Role::Argument && !level.quoted && is_empty(level))?;
    let name = evidence.name(spot.command);
    let is_followed = spot.command.words.get(spot.index + 1).is_some_and(|next| next.role == Role::Argument);
    // `ls $flags dir` relies on the word vanishing.
    let is_optional = ["opt", "flag", "arg", "extra", "verbose", "debug"]
        .iter()
        .any(|part| level.name.to_lowercase().contains(part));
    let shifts = is_followed
        && level.step.before.shape == Shape::Scalar
        && !is_optional
        && !evidence.is_prose(spot)
        && !evidence.takes_files(spot);
    (matches!(name, "[" | "test" | "cd") || shifts).then(|| {
        let message = format!(
            "{} is empty, and without quotes an empty word is removed, so {name} gets one argument fewer.",
            level.code
        );
        Trap::new("empty-argument", level.range(), message).becoming(format!("\"{}\"", level.code))
    })
}

/// `rm -r $build/*`
fn root(evidence: &Evidence, level: Level) -> Option<Trap> {
    let spot = level.spot.filter(|spot| evidence.takes_files(*spot) && is_empty(level))?;
    let is_first = spot.site.pieces.first().is_some_and(|piece| piece.range == *level.range());
    (is_first && evidence.after(level.range().end).trim_start_matches('"').starts_with('/')).then(|| {
        let message = format!("{} is empty, so this path starts at the root directory. With :? an empty value is an error instead.", level.code);
        Trap::new("empty-makes-root", &spot.site.range, message).replacing(level.range(), format!("${{{}:?}}", level.name))
    })
}
