//! Redirections that add up, come in the wrong order, or empty the file that is to be read.

use super::{
    Trap,
    evidence::{Evidence, first, holds, shown},
};
use crate::trace::{
    Detail, Stage, Step,
    execute::{Destination, Execute},
    facts::{Role, Written},
};

struct Redirected<'a> {
    step: &'a Step,
    descriptor: i32,
    destination: Destination,
    shared: bool,
}

pub(super) fn find(evidence: &Evidence) -> Vec<Trap> {
    let mut traps = Vec::new();
    for command in &evidence.trace.facts.commands {
        let all = redirections(evidence, command);
        let finders = [teed, two_inputs, wrong_order, empties_input, in_test, globbed];
        traps.extend(
            finders.iter().filter(|_| !all.is_empty()).filter_map(|find| find(evidence, command, &all)),
        );
    }
    traps.extend(refused(evidence));
    traps
}

/// The command's own, in order, from the first time that it ran.
fn redirections<'a>(evidence: &Evidence<'a>, command: &Written) -> Vec<Redirected<'a>> {
    let targets = command.words.iter().filter(|site| site.role == Role::Target);
    let redirected = |step: &&'a Step, end: usize| match step.detail {
        Detail::Execute(Execute::Redirection { descriptor, destination, shared, .. })
            if step.range.end == end =>
        {
            Some(Redirected { step, descriptor, destination, shared })
        }
        _ => None,
    };
    targets
        .filter_map(|site| evidence.steps.iter().find_map(|step| redirected(step, site.range.end)))
        .collect()
}

fn is_piped(evidence: &Evidence, command: &Written) -> bool {
    let rest = evidence.after(command.range.end).trim_start();
    rest.starts_with('|') && !rest.starts_with("||")
}

fn is_write(destination: Destination) -> bool {
    matches!(destination, Destination::WriteFile { .. } | Destination::AppendFile)
}

fn teed(evidence: &Evidence, command: &Written, all: &[Redirected]) -> Option<Trap> {
    // `>log | less` is a deliberate copy; no one wants a copy in /dev/null.
    let is_diverted = |one: &&Redirected| {
        let swaps =
            all.iter().any(|other| other.descriptor != 1 && other.destination == Destination::CopyOf(1));
        one.descriptor == 1
            && one.shared
            && (first(&one.step.after) == "/dev/null"
                || matches!(one.destination, Destination::CopyOf(_))
                || swaps)
    };
    let diverted = all.iter().find(is_diverted).filter(|_| is_piped(evidence, command))?;
    let message = format!(
        "Standard output still goes down the pipe: under MULTIOS the pipe counts as a redirection, so {} adds a copy instead of replacing it.",
        evidence.code(&diverted.step.range)
    );
    Some(
        Trap::new("multios-pipe", &diverted.step.range, message)
            .inserting(command.range.start, "{ ")
            .inserting(command.range.end, " }"),
    )
}

fn wrong_order(evidence: &Evidence, command: &Written, all: &[Redirected]) -> Option<Trap> {
    let [copy, file] = all else { return None };
    let is_captured = evidence.steps.iter().any(|step| {
        matches!(step.stage, Stage::Command | Stage::Process) && holds(&step.range, &command.range)
    }) || evidence
        .after(command.range.end)
        .trim_start_matches([' ', ';'])
        .starts_with(['|', '}', ')', '`']);
    let is_reversed = copy.descriptor == 2
        && copy.destination == Destination::CopyOf(1)
        && file.descriptor == 1
        && is_write(file.destination);
    (is_reversed && !is_captured).then(|| {
        let (early, late) = (&copy.step.range, &file.step.range);
        let message = format!("Errors do not go to {}: redirections apply from left to right, so 2>&1 copied standard output before it was moved.", shown(&first(&file.step.after)));
        Trap::new("redirection-order", early, message).becoming(evidence.text(late)).replacing(late, evidence.text(early))
    })
}

fn empties_input(evidence: &Evidence, command: &Written, all: &[Redirected]) -> Option<Trap> {
    let written =
        all.iter().find(|one| matches!(one.destination, Destination::WriteFile { replaces: Some(1..) }))?;
    let file = first(&written.step.after);
    let reads = ["cat", "sort", "sed", "awk", "grep", "uniq", "head", "tail", "cut", "jq", "tac"]
        .contains(&evidence.name(command));
    let is_argument = reads
        && command.words.iter().any(|site| {
            site.role == Role::Argument && evidence.value(site).is_some_and(|value| value == file)
        });
    let is_input =
        all.iter().any(|one| one.destination == Destination::ReadFile && first(&one.step.after) == file);
    (is_argument || is_input).then(|| {
        let message = format!("{} is emptied before the command starts, so there is nothing left to read. Write to another file, and rename that.", shown(&file));
        Trap::new("redirection-empties-input", &written.step.range, message)
    })
}

fn in_test(evidence: &Evidence, command: &Written, all: &[Redirected]) -> Option<Trap> {
    let close = command
        .words
        .iter()
        .rfind(|site| evidence.text(&site.range) == "]")
        .filter(|_| evidence.name(command) == "[")?;
    let inner = all.iter().find(|one| one.step.range.end < close.range.start)?.step;
    let code = evidence.text(&inner.range);
    let (sign, rest) = code.split_at_checked(1)?;
    let message = format!(
        "Inside [ ], {} is a redirection, not a comparison. -gt and -lt compare numbers.",
        evidence.code(&inner.range)
    );
    Some(Trap::new("redirection-in-test", &inner.range, message).becoming(format!(
        "{} {}",
        if sign == ">" { "-gt" } else { "-lt" },
        rest.trim_start()
    )))
}

fn globbed(evidence: &Evidence, command: &Written, all: &[Redirected]) -> Option<Trap> {
    let written = all.iter().find(|one| matches!(one.destination, Destination::WriteFile { .. }))?;
    let target = command
        .words
        .iter()
        .find(|site| site.role == Role::Target && site.range.end == written.step.range.end)?;
    let glob = evidence.at(&target.range).find(|step| step.stage == Stage::Glob && step.after.count > 1)?;
    let message = format!(
        "Under MULTIOS the target of a redirection is globbed, so all {} files that match are overwritten.",
        glob.after.count
    );
    Some(Trap::new("multios-glob", &target.range, message).becoming(evidence.quoted(target)))
}

fn refused(evidence: &Evidence) -> Option<Trap> {
    let error = evidence.error("file exists")?;
    let start = evidence.word_around(&(error.range.end..error.range.end))?.site.range.start;
    let operator = evidence.before(start).trim_end().strip_suffix('>')?.len();
    let message = "With CLOBBER off, > refuses a file that exists. >| overwrites it, and >> appends to it.";
    Some(Trap::new("no-clobber", &error.range, message).inserting(operator + 1, "|"))
}

fn two_inputs(evidence: &Evidence, command: &Written, all: &[Redirected]) -> Option<Trap> {
    let before = evidence.before(command.range.start).trim_end();
    let input = all
        .iter()
        .find(|one| one.descriptor == 0 && one.shared)
        .filter(|_| before.ends_with('|') && !before.ends_with("||"))?
        .step;
    let message = format!(
        "Under MULTIOS the command reads the pipe and then {}: the redirection adds to the pipe instead of replacing it.",
        evidence.code(&input.range)
    );
    Some(
        Trap::new("multios-pipe", &input.range, message)
            .inserting(command.range.start, "{ ")
            .inserting(command.range.end, " }"),
    )
}
