//! A `~` or `=` at the start of a word that was expanded against expectation, or was not.

use super::{
    Trap,
    evidence::{Evidence, Level, Spot, first, shown},
    rewrite::{has_switch, with_switch},
};
use crate::trace::{
    Detail, Stage, Step,
    facts::{PieceKind, Role},
    word::{LookupKind, Word},
};

/// Commands for which `~/` may be meant as text, or for another shell.
const TAKE_TEXT: &[&str] =
    &["ssh", "grep", "sed", "awk", "rg", "eval", "alias", "sh", "bash", "zsh", "git", "tmux"];

pub(super) fn find(evidence: &Evidence) -> Vec<Trap> {
    let mut traps: Vec<_> = evidence.spots().filter_map(|spot| quoted_tilde(evidence, spot)).collect();
    traps.extend(evidence.levels().filter_map(|level| tilde_in_value(evidence, level)));
    traps.extend(evidence.spots().filter_map(|spot| {
        tilde_after_equals(evidence, spot).or_else(|| tilde_in_path_list(evidence, spot))
    }));
    let lookups = evidence.steps.iter().filter(|step| step.stage == Stage::Filename);
    traps.extend(
        lookups.filter_map(|step| if step.failed { failed(evidence, step) } else { named(evidence, step) }),
    );
    traps
}

fn failed(evidence: &Evidence, step: &Step) -> Option<Trap> {
    let (spot, word) = (evidence.word_around(&step.range)?, first(&step.before));
    let range = &spot.site.range;
    if let Some(name) = word.strip_prefix('=') {
        let message = format!(
            "Under EQUALS a word that starts with = is replaced by the path of a command, and there is no command {}.",
            shown(name)
        );
        let trap = Trap::new("equals-lookup", range, message);
        return Some(match evidence.name(spot.command) {
            "[" | "test" if word == "==" => trap.becoming("="),
            _ if spot.site.role == Role::Target => {
                // `package>=1.0`
                let before = evidence.before(range.start);
                let start = before.trim_end_matches(|character: char| !character.is_whitespace()).len();
                trap.replacing(
                    &(start..range.end),
                    super::rewrite::single_quoted(evidence.text(&(start..range.end))),
                )
            }
            _ => trap.becoming(evidence.quoted(spot.site)),
        });
    }
    evidence.error("no such user")?;
    let name = word.strip_prefix('~')?.split('/').next()?;
    let message = format!(
        "~{name} asks for the home of a user or a named directory, and there is none. A path in your own home starts with ~/; quotes keep a ~ as text."
    );
    let trap = Trap::new("tilde-unknown", range, message);
    Some(match evidence.takes_files(spot) || name.starts_with('.') {
        true => trap.inserting(range.start + 1, "/"),
        false => trap.becoming(evidence.quoted(spot.site)),
    })
}

fn named(evidence: &Evidence, step: &Step) -> Option<Trap> {
    let Detail::Word(Word::Filename(lookups)) = &step.detail else { return None };
    let lookup = lookups.iter().find(|lookup| lookup.kind == LookupKind::Parameter)?;
    let (spot, name) = (evidence.word(&step.range)?, lookup.code.to_string().replace('~', ""));
    let is_meant = matches!(evidence.name(spot.command), "cd" | "pushd")
        || evidence.assigned_before(&name, step.range.start).is_some();
    (!is_meant).then(|| {
        let path = shown(&first(&step.after));
        let message = format!("~{name} became {path} because of the parameter {name}: any scalar whose value starts with / works as a named directory.");
        Trap::new("tilde-parameter", &step.range, message).becoming(evidence.quoted(spot.site))
    })
}

fn wants_path(evidence: &Evidence, spot: Spot) -> bool {
    match spot.site.role {
        Role::Argument => !TAKE_TEXT.contains(&evidence.name(spot.command)),
        Role::Pattern => false,
        Role::Target => !evidence.before(spot.site.range.start).trim_end().ends_with("<<<"),
        _ => true,
    }
}

fn quoted_tilde(evidence: &Evidence, spot: Spot) -> Option<Trap> {
    let (piece, range) = (spot.site.pieces.first()?, &spot.site.range);
    let PieceKind::Quoted(text) = &piece.kind else { return None };
    let is_printed = matches!(evidence.name(spot.command), "print" | "echo" | "printf");
    let is_text = is_printed && (!piece.in_double_quotes || text.contains(&b' '));
    let is_expanded_later = || matches!(&spot.site.role, Role::Value(name) if evidence.levels().any(|level| level.name == name && has_switch(level.code, '~')));
    let (quote, rest) = evidence.text(range).split_at_checked(1)?;
    let rest = rest
        .strip_prefix("~/")
        .filter(|_| quote != "\\" && !is_text && !is_expanded_later() && wants_path(evidence, spot))?;
    let message = "The ~ is in quotes, so it stays a plain character and never becomes the home directory. It must stand before the quotes, with its slash.";
    Some(Trap::new("tilde-quoted", range, message).becoming(if rest == quote {
        "~/".into()
    } else {
        format!("~/{quote}{rest}")
    }))
}

fn tilde_in_value(evidence: &Evidence, level: Level) -> Option<Trap> {
    let spot = level
        .spot
        .filter(|spot| spot.site.pieces.first().is_some_and(|piece| piece.range == *level.range()))?;
    let value = first(&level.step.after);
    let is_use = !matches!(spot.site.role, Role::Value(_))
        && wants_path(evidence, spot)
        && !(level.quoted && evidence.is_prose(spot));
    let is_blamed = || {
        evidence
            .assigned_before(level.name, level.range().start)
            .is_some_and(|source| quoted_tilde(evidence, source).is_some())
    };
    (level.is_plain() && value.starts_with("~/") && is_use && !is_blamed()).then(|| {
        let message = format!("{} is {}, with a plain ~: without GLOB_SUBST a tilde that comes from a parameter is not expanded.", level.code, shown(&value));
        let fix = if level.quoted { format!("${{{}/#\\~/$HOME}}", level.name) } else { with_switch(level.code, '~') };
        Trap::new("tilde-in-value", level.range(), message).becoming(fix)
    })
}

fn tilde_after_equals(evidence: &Evidence, spot: Spot) -> Option<Trap> {
    let piece = spot
        .site
        .pieces
        .first()
        .filter(|piece| matches!(piece.kind, PieceKind::Bare) && spot.site.role == Role::Argument)?;
    let tilde = piece.range.start + evidence.text(&piece.range).find("=~/")? + 1;
    evidence.at(&spot.site.range).all(|step| step.stage != Stage::Filename).then(|| {
        let message = "This ~ stays a plain character: after the = of an ordinary argument it is expanded only under MAGIC_EQUAL_SUBST.";
        Trap::new("tilde-after-equals", &spot.site.range, message).replacing(&(tilde..tilde + 1), "$HOME")
    })
}

/// `PATH="$PATH:~/bin"`
fn tilde_in_path_list(evidence: &Evidence, spot: Spot) -> Option<Trap> {
    let is_list = matches!(&spot.site.role, Role::Value(name) if name.ends_with("PATH"));
    let mut quoted = spot
        .site
        .pieces
        .iter()
        .filter(|piece| is_list && piece.in_double_quotes && matches!(piece.kind, PieceKind::Quoted(_)));
    let tilde =
        quoted.find_map(|piece| Some(piece.range.start + evidence.text(&piece.range).find(":~/")? + 1))?;
    let message = "The ~ is in quotes, so it stays a plain character and never becomes the home directory. $HOME works in double quotes.";
    Some(Trap::new("tilde-quoted", &spot.site.range, message).replacing(&(tilde..tilde + 1), "$HOME"))
}
