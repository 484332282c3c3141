//! Habits from other shells: names that are special in zsh, comments at the prompt, and builtins that differ.

use super::{
    Trap,
    evidence::{Evidence, Spot, first, texts},
    rewrite::is_name,
};
use crate::trace::{
    Detail, Shape, Step,
    execute::{Execute, Target},
    facts::Role,
};

/// Builtins of bash, and what zsh has instead.
const BASH_BUILTINS: [(&str, &str); 4] = [
    ("shopt", "setopt sets options"),
    ("mapfile", "lines=(${(f)\"$(<file)\"}) reads lines into an array"),
    ("readarray", "lines=(${(f)\"$(<file)\"}) reads lines into an array"),
    ("complete", "compdef sets completions"),
];

pub(super) fn find(evidence: &Evidence) -> Vec<Trap> {
    let mut traps: Vec<_> = evidence.spots().filter_map(|spot| comment(evidence, spot)).take(1).collect();
    for step in &evidence.steps {
        traps.extend(
            tied_path(evidence, step)
                .or_else(|| not_found(evidence, step))
                .or_else(|| read_flag(evidence, step)),
        );
    }
    traps
}

pub(super) fn is_not_found(step: &Step) -> bool {
    matches!(step.detail, Detail::Execute(Execute::Command { target: Target::NotFound, .. }))
}

fn comment(evidence: &Evidence, spot: Spot) -> Option<Trap> {
    let start = spot.site.range.start;
    let is_comment = matches!(spot.site.role, Role::Name | Role::Argument)
        && evidence.after(start).starts_with("# ")
        && evidence.text(&spot.site.range) == "#";
    is_comment.then(|| {
        let end = evidence.after(start).find('\n').map_or(evidence.line.len(), |length| start + length);
        let message = "This is no comment: at a prompt, # and the words after it are arguments unless INTERACTIVE_COMMENTS is set.";
        Trap::new("not-a-comment", &(start..end), message).replacing(&(evidence.before(start).trim_end().len()..end), "")
    })
}

fn tied_path(evidence: &Evidence, step: &Step) -> Option<Trap> {
    let start = match &step.detail {
        Detail::Execute(Execute::Assignment { target, append: false, temporary: false, .. })
            if *target == "path" && step.after.shape != Shape::Array =>
        {
            step.range.start
        }
        Detail::Execute(Execute::Compound { .. }) => {
            let sets_path = |child: &Step| matches!(&child.detail, Detail::Execute(Execute::Iteration { names, .. }) if names.iter().any(|name| name == "path"));
            step.children.iter().find(|child| sets_path(child))?;
            step.range.start + evidence.text(&step.range).find("path")?
        }
        _ => return None,
    };
    let message = "path is the array tied to PATH, so this replaces the directories in which commands are found. Use another name.";
    let uses = evidence.levels().filter(|level| level.name == "path" && level.range().start > start);
    let starts = uses.filter_map(|level| Some(level.range().start + level.code.find("path")?));
    Some(
        starts.chain([start]).fold(Trap::new("tied-path", &(start..start + 4), message), |trap, at| {
            trap.inserting(at, "file_")
        }),
    )
}

fn not_found(evidence: &Evidence, step: &Step) -> Option<Trap> {
    let words: Vec<_> = texts(&step.after).filter(|_| is_not_found(step)).take(3).collect();
    let (name, code) = (words.first()?, evidence.text(&step.range));
    if let Some((_, instead)) = BASH_BUILTINS.iter().find(|(known, _)| known == name) {
        return Some(Trap::new(
            "bash-builtin",
            &step.range,
            format!("{name} is a builtin of bash. In zsh, {instead}."),
        ));
    }
    let value = code.strip_prefix(&**name)?.trim_start().strip_prefix("= ").filter(|_| is_name(name))?;
    let message = format!("This runs a command called {name}: an assignment has no spaces around its =.");
    Some(
        Trap::new("spaced-assignment", &step.range, message)
            .becoming(format!("{name}={}", value.trim_start())),
    )
}

fn read_flag(evidence: &Evidence, step: &Step) -> Option<Trap> {
    let Detail::Execute(Execute::Command { complaint: Some(complaint), .. }) = &step.detail else {
        return None;
    };
    let command = evidence
        .trace
        .facts
        .commands
        .iter()
        .find(|command| command.range == step.range && first(&step.after) == "read")?;
    if complaint.ends_with(b"no coprocess") {
        let message =
            "In zsh, read -p reads from the coprocess. A prompt goes after the name: read 'name?Prompt: '.";
        return Some(Trap::new("bash-builtin", &step.range, message));
    }
    let flags = command
        .words
        .iter()
        .map(|site| &site.range)
        .find(|range| evidence.text(range).starts_with('-') && evidence.text(range).contains('a'))?;
    complaint.ends_with(b"-a").then(|| {
        Trap::new("bash-builtin", flags, "read -a is bash's. In zsh, read -A reads into an array.")
            .becoming(evidence.text(flags).replace('a', "A"))
    })
}
