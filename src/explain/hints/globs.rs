//! Globs that were not expanded, that were expanded too soon, or that reach less far than they seem to.

use super::{
    Trap,
    evidence::{Evidence, Spot, first, shown},
    rewrite::{as_pattern, has_switch, inside, qualifier_start, with_switch},
};
use crate::{
    explain::{
        display::{quoted, some_of},
        sentence::glob::fate::cut_short,
    },
    trace::{
        Detail, Stage, Step, Values,
        facts::{Finding, PieceKind, Role},
        glob::{Glob, Outcome},
    },
};

/// Options whose value is a pattern for the program itself.
const PATTERN_OPTIONS: &[&str] =
    &["-name", "-iname", "-path", "-ipath", "-wholename", "-regex", "--include", "--exclude", "--glob"];
/// Commands that do something else when they get no file.
const HAVE_DEFAULT: &[&str] = &["ls", "cat", "wc", "du", "head", "tail", "sort", "cd"];

pub(super) fn find(evidence: &Evidence) -> Vec<Trap> {
    let mut traps: Vec<_> = evidence.spots().filter_map(|spot| in_assignment(evidence, spot)).collect();
    traps.extend(evidence.findings().filter_map(|(range, finding)| match finding {
        Finding::WouldGlob(names) => inactive(evidence, evidence.word(range)?, names),
        Finding::Misjudged { path, judged, is_excluded } => {
            let fate = if *is_excluded { "is left out" } else { "is not left out" };
            let message = format!("{} {fate}: {}", quoted(path), cut_short(judged));
            Some(Trap::new("exclusion-cut-short", range, message))
        }
        _ => None,
    }));
    for step in &evidence.steps {
        let (Detail::Glob(Glob::Word(outcome)), Some(spot)) = (&step.detail, evidence.word(&step.range))
        else {
            continue;
        };
        traps.extend(for_program(evidence, step, spot).or_else(|| double_star(evidence, step, spot)));
        traps.extend(vanished(evidence, spot).filter(|_| *outcome == Outcome::Removed));
    }
    traps
}

fn as_array(evidence: &Evidence, spot: Spot, value: &str) -> Trap {
    let message = format!(
        "{} was stored as text: a scalar assignment does not glob unless GLOB_ASSIGN is set. An array assignment does.",
        shown(value)
    );
    Trap::new("glob-in-assignment", &spot.site.range, message)
        .becoming(format!("({})", evidence.text(&spot.site.range)))
}

fn in_assignment(evidence: &Evidence, spot: Spot) -> Option<Trap> {
    let Role::Value(name) = &spot.site.role else { return None };
    let (value, bare) = (evidence.value(spot.site)?, evidence.bare_text(spot.site));
    let asks_for_it = evidence.levels_in(spot.site).iter().any(|level| has_switch(level.code, '~'));
    let is_glob = (asks_for_it && value.contains(['*', '?', '[']))
        || (bare.contains('*') && qualifier_start(&bare).is_some());
    let is_used_as_pattern =
        || evidence.levels().any(|level| level.name == name && has_switch(level.code, '~'));
    let was_globbed = evidence.at(&spot.site.range).any(|step| step.stage == Stage::Glob);
    (is_glob && !was_globbed && !is_used_as_pattern()).then(|| as_array(evidence, spot, &value))
}

fn inactive(evidence: &Evidence, spot: Spot, names: &Values) -> Option<Trap> {
    let value = evidence.value(spot.site)?;
    let wants_files = evidence.takes_files(spot) || matches!(spot.site.role, Role::Item);
    let is_printed = matches!(evidence.name(spot.command), "print" | "echo" | "printf");
    let levels = evidence.levels_in(spot.site);
    if let Some(level) = levels.iter().find(|level| first(&level.step.after).contains(['*', '?'])) {
        if level.quoted || !(wants_files || is_printed || spot.site.role == Role::Element) {
            return None;
        }
        let source = evidence.assigned_before(level.name, level.range().start);
        if let Some(source) = source.filter(|source| {
            evidence.bare_text(source.site).contains('*') || in_assignment(evidence, *source).is_some()
        }) {
            return Some(as_array(evidence, source, &value));
        }
        let message = format!(
            "{} stays as it is: without GLOB_SUBST, wildcards from a parameter are plain text. As a glob it matches {}.",
            shown(&value),
            some_of(names)
        );
        return Some(
            Trap::new("glob-in-value", level.range(), message).becoming(with_switch(level.code, '~')),
        );
    }
    let is_quoted = |kind: &PieceKind| matches!(kind, PieceKind::Quoted(text) if text.contains(&b'*'));
    let is_escaped = evidence.text(&spot.site.range).contains("\\*");
    let is_path = is_printed && !levels.is_empty() && value.contains("/*") && !value.contains(' ');
    let is_among_text = spot.site.role == Role::Item && !spot.is_only();
    ((wants_files || is_path)
        && !is_escaped
        && !is_among_text
        && spot.site.pieces.iter().any(|piece| is_quoted(&piece.kind)))
    .then(|| {
        let message = format!(
            "{} stays as it is: wildcards in quotes are plain text. As a glob it matches {}.",
            shown(&value),
            some_of(names)
        );
        let unquoted = spot.site.pieces.iter().map(|piece| match &piece.kind {
            PieceKind::Quoted(text) => as_pattern(&text.to_string()),
            PieceKind::Parameter(_) => format!("${{{}}}", inside(evidence.text(&piece.range))),
            PieceKind::Other if piece.in_double_quotes => format!("\"{}\"", evidence.text(&piece.range)),
            _ => evidence.text(&piece.range).into(),
        });
        Trap::new("glob-quoted", &spot.site.range, message).becoming(unquoted.collect::<String>())
    })
}

fn for_program(evidence: &Evidence, step: &Step, spot: Spot) -> Option<Trap> {
    let option = evidence.previous(spot);
    PATTERN_OPTIONS.contains(&option).then(|| {
        let outcome = if step.after.count == 0 {
            "found no file".into()
        } else {
            format!("replaced it by {}", some_of(&step.after))
        };
        let message = format!(
            "{option} wants the pattern itself, but zsh globbed {} first and {outcome}. Quotes pass it on.",
            evidence.code(&step.range)
        );
        Trap::new("glob-for-program", &step.range, message).becoming(evidence.quoted(spot.site))
    })
}

fn double_star(evidence: &Evidence, step: &Step, spot: Spot) -> Option<Trap> {
    let bare = spot
        .site
        .pieces
        .iter()
        .filter(|piece| matches!(piece.kind, PieceKind::Bare) && !spot.command.short_stars);
    let end = bare.into_iter().find_map(|piece| {
        let stars = piece.range.start + evidence.text(&piece.range).rfind("**")?;
        let starts_segment = stars == step.range.start || evidence.before(stars).ends_with('/');
        (starts_segment && !evidence.after(stars + 2).starts_with('/')).then_some(stars + 2)
    })?;
    let message = "This ** is the same as *, and stays in one directory: only **/ goes down through directories, unless GLOB_STAR_SHORT is set.";
    Some(Trap::new("double-star", &step.range, message).inserting(end, "/*"))
}

fn vanished(evidence: &Evidence, spot: Spot) -> Option<Trap> {
    let name = evidence.name(spot.command);
    let command = evidence.trace.commands.iter().find(|command| command.range == spot.command.range)?;
    let has_no_file = command.arguments.items.iter().skip(1).all(|item| item.bytes.starts_with(b"-"));
    (HAVE_DEFAULT.contains(&name) && spot.site.role == Role::Argument && has_no_file).then(|| {
        let message = format!("{} matched nothing and was removed (NULL_GLOB or N), so {name} runs with no file and falls back on its default.", evidence.code(&spot.site.range));
        Trap::new("glob-vanished", &spot.site.range, message)
    })
}
