//! Sentences for the steps in [`crate::trace::execute`].

use super::Description;
use crate::{
    explain::display::{counted, plain, quoted, some_of},
    trace::{
        Detail, Shape, Step,
        execute::{Certainty, Choice, Connection, Construct, Destination, Ending, Execute, Hold, Target},
    },
};

pub fn describe(step: &Step, detail: &Execute) -> Description {
    let (title, sentence) = match detail {
        Execute::Command { target, ending, complaint } => {
            let said =
                complaint.as_ref().map(|text| format!(" It said: {}.", plain(text))).unwrap_or_default();
            ("execute".into(), command(step, target, *ending) + &said)
        }
        Execute::Compound { construct, ending } => {
            let (title, what) = compound(step, *construct, *ending);
            (title.into(), if step.failed { format!("An error ended this {title}.") } else { what })
        }
        Execute::Iteration { number, names } => (format!("pass {number}"), iteration(step, *number, names)),
        Execute::Branch { choice, certainty } => ("branch".into(), branch(choice, *certainty)),
        Execute::Skipped(ending) => ("skipped".into(), skipped(*ending)),
        Execute::Assignment { target, append, temporary } => {
            ("assign".into(), assignment(step, target, *append, *temporary))
        }
        Execute::Redirection { descriptor, destination, shared } => {
            ("redirect".into(), redirection(step, *descriptor, *destination, *shared))
        }
        Execute::Definition => (
            "define".into(),
            format!("Defined {}; the body is not expanded until it is called.", some_of(&step.after)),
        ),
        Execute::CommandSubstitution => ("output".into(), output(step)),
        Execute::ProcessSubstitution(connection) => ("process".into(), process(step, *connection)),
    };
    Description { title, sentence }
}

pub fn held_reason(hold: &Hold) -> String {
    match hold {
        Hold::Program(name) => {
            format!("{} is not started in a preview; it is assumed to succeed.", quoted(name))
        }
        Hold::Missing { name, status: 127 } if name.contains(&b'/') => {
            format!("{} does not exist, so it fails with status 127.", quoted(name))
        }
        Hold::Missing { name, status: 127 } => {
            format!("{} is not installed, so it fails with status 127.", quoted(name))
        }
        Hold::Missing { name, status } => {
            format!("{} is not an executable file, so it fails with status {status}.", quoted(name))
        }
        Hold::Write(path) => format!("{} is not written in a preview.", quoted(path)),
        Hold::Read(what) => format!("A preview does not read {}, so what it holds is unknown.", plain(what)),
        Hold::Signal => "No signal is sent in a preview.".into(),
        Hold::Builtin(name) => {
            format!("The builtin {} reaches outside the shell; it is assumed to succeed.", quoted(name))
        }
        Hold::Lacking(name, lack) => {
            format!("{}, so the result is unknown.", plain(lack.reason(&name.to_string()).as_bytes()))
        }
        Hold::Unready(name) => {
            format!("{} needs an unknown value, so it is not run.", quoted(name))
        }
    }
}

fn command(step: &Step, target: &Target, ending: Ending) -> String {
    let name = step.after.items.first().map(|item| quoted(&item.bytes)).unwrap_or_default();
    let arguments = counted(step.after.count.saturating_sub(1), "argument", "arguments");
    let what = match target {
        Target::Builtin => "a builtin".into(),
        Target::Function => "a function".into(),
        Target::Program(path) => format!("the program {}", plain(path)),
        Target::NotFound => {
            let outcome = match ending {
                Ending { status: Some(0), certainty: Certainty::Assumed } => {
                    " An earlier program may make it, so it is assumed to succeed.".into()
                }
                _ => status(ending),
            };
            return format!(
                "{name} is not a function, a builtin or a program that can be found now.{outcome}"
            );
        }
        Target::Unknown => {
            return format!("The command's name, {name}, is unknown, so it is held and assumed to succeed.");
        }
    };
    let outcome = match (target, ending.certainty) {
        _ if step.failed => " An error ended it.".into(),
        (Target::Program(_), Certainty::Assumed) => " It is not started, and is assumed to succeed.".into(),
        (Target::Builtin, Certainty::Assumed) if step.children.is_empty() => {
            " It is assumed to succeed.".into()
        }
        _ => status(ending),
    };
    format!("{name} is {what}, and gets {arguments}.{outcome}")
}

fn status(ending: Ending) -> String {
    match (ending.status, ending.certainty) {
        (None, _) => String::new(),
        (Some(code), Certainty::Known) => format!(" Its status is {code}."),
        (Some(code), Certainty::Assumed) => format!(" Its status is assumed to be {code}."),
        (Some(code), Certainty::Unknown) => {
            format!(" Its status depends on an unknown value; {code} is a guess.")
        }
    }
}

fn compound(step: &Step, construct: Construct, ending: Ending) -> (&'static str, String) {
    let count = |wanted: fn(&Execute) -> bool| {
        step.children
            .iter()
            .filter(|child| matches!(&child.detail, Detail::Execute(detail) if wanted(detail)))
            .count()
    };
    let passes = || match count(|detail| matches!(detail, Execute::Iteration { .. })) {
        0 => "The body never ran.".to_owned(),
        passes => format!("The trace has {} through the body.", counted(passes, "pass", "passes")),
    };
    let branched = count(|detail| matches!(detail, Execute::Branch { .. })) > 0;
    let either = |yes: &str, no: &str, which: bool| if which { yes.to_owned() } else { no.to_owned() };
    let holds = ending.status == Some(0);
    let (title, what) = match construct {
        Construct::Pipeline { stages } => (
            "pipeline",
            format!("Each of {stages} commands feeds the next; only the last can change this shell."),
        ),
        Construct::Background => {
            ("background job", "This runs in a copy of the shell, which does not wait for it.".into())
        }
        Construct::Coprocess => {
            ("coprocess", "This runs beside the shell, which can write to it and read from it.".into())
        }
        Construct::Subshell => {
            ("subshell", "This runs in a copy of the shell, so what it sets is forgotten.".into())
        }
        Construct::Group => ("group", "These commands run in this shell and share any redirections.".into()),
        Construct::Try => ("always block", "The second block runs however the first one ends.".into()),
        Construct::If => {
            ("if", either("The conditions chose a branch.", "No condition held, so nothing ran.", branched))
        }
        Construct::Case => (
            "case",
            either("The patterns were tried in order.", "No pattern matched, so nothing ran.", branched),
        ),
        Construct::For => ("for loop", passes()),
        Construct::While => ("while loop", passes()),
        Construct::Until => ("until loop", passes()),
        Construct::Repeat => ("repeat loop", passes()),
        Construct::Select => ("select loop", passes()),
        Construct::Time => ("time", "The time that the pipeline's processes take is reported.".into()),
        Construct::Condition if ending.certainty == Certainty::Unknown => {
            ("test", "This tests an unknown value.".into())
        }
        Construct::Arithmetic if ending.certainty == Certainty::Unknown => {
            ("test", "This uses an unknown value, so what it assigns is unknown too.".into())
        }
        Construct::Condition => ("test", either("The condition is true.", "The condition is false.", holds)),
        Construct::Arithmetic => {
            ("test", either("A value other than zero is success.", "A value of zero is failure.", holds))
        }
    };
    (title, what + &status(ending))
}

fn iteration(step: &Step, number: usize, names: &[String]) -> String {
    let values: Vec<_> = names
        .iter()
        .zip(&step.before.items)
        .map(|(name, value)| format!("{name} = {}", quoted(&value.bytes)))
        .collect();
    let with = if values.is_empty() { String::new() } else { format!(", with {}", values.join(" and ")) };
    format!("Pass {number} through the loop{with}.")
}

fn branch(choice: &Choice, certainty: Certainty) -> String {
    let why = match choice {
        Choice::Condition(1) => "The condition held, so the commands after `then` ran.".into(),
        Choice::Condition(number) => {
            format!("Condition {number} was the first to hold, so its commands ran.")
        }
        Choice::Else => "No condition held, so the commands after `else` ran.".into(),
        Choice::Pattern(pattern) => format!("The pattern {} matched, so its commands ran.", quoted(pattern)),
        Choice::FallThrough => "The arm before ends in `;&`, so this one ran without a test.".into(),
    };
    why + doubt(certainty)
}

fn doubt(certainty: Certainty) -> &'static str {
    match certainty {
        Certainty::Known => "",
        Certainty::Assumed => " That rests on what a held command is assumed to do.",
        Certainty::Unknown => " That is a guess: the test was of an unknown value.",
    }
}

fn skipped(ending: Ending) -> String {
    let why = if ending.status == Some(0) {
        "`||` and the command before succeeded"
    } else {
        "`&&` and the command before failed"
    };
    format!("This does not run: it follows {why}.{}", doubt(ending.certainty))
}

fn assignment(step: &Step, target: &[u8], append: bool, temporary: bool) -> String {
    let value = match (step.after.shape, step.after.count) {
        _ if step.failed => return format!("{} could not be assigned.", plain(target)),
        _ if !step.after.is_known() => "an unknown value".into(),
        (Shape::Array, 0) => "an empty array".into(),
        (Shape::Array, count) => {
            format!("{}: {}", counted(count, "element", "elements"), some_of(&step.after))
        }
        _ => some_of(&step.after),
    };
    let verb = if append { "is extended by" } else { "is set to" };
    let scope = if temporary { ", for this command only" } else { "" };
    format!("{} {verb} {value}{scope}.", plain(target))
}

fn stream(descriptor: i32) -> String {
    match descriptor {
        0 => "standard input".into(),
        1 => "standard output".into(),
        2 => "standard error".into(),
        _ => format!("descriptor {descriptor}"),
    }
}

fn redirection(step: &Step, descriptor: i32, destination: Destination, shared: bool) -> String {
    let (subject, object) = (stream(descriptor), some_of(&step.after));
    let sentence = match destination {
        Destination::ReadFile => format!("Reads {subject} from {object}"),
        Destination::ReadWriteFile => format!("Opens {object} as {subject}, for reading and writing"),
        Destination::WriteFile { replaces: Some(size @ 1..) } => {
            format!(
                "Sends {subject} to {object}, which first loses its {}",
                counted(size as usize, "byte", "bytes")
            )
        }
        Destination::WriteFile { .. } => format!("Sends {subject} to {object}"),
        Destination::AppendFile => format!("Adds {subject} to the end of {object}"),
        Destination::CopyOf(other) => {
            format!("Connects {subject} to where {} leads at this point", stream(other))
        }
        Destination::Coprocess => format!("Connects {subject} to the coprocess"),
        Destination::Text => format!("Gives the text {object} as {subject}"),
        Destination::Closed => format!("Closes {subject}"),
    };
    sentence + if shared { "; with MULTIOS that adds to its earlier pipe or redirection." } else { "." }
}

fn output(step: &Step) -> String {
    match step.after.items.first() {
        _ if step.failed => "An error ended the substitution.".into(),
        Some(item) if !item.known => "The output depends on something held, so it is unknown.".into(),
        Some(item) if item.length > 0 => {
            format!("The output, without its final newlines, is {}.", quoted(&item.bytes))
        }
        _ => "The commands printed nothing.".into(),
    }
}

fn process(step: &Step, connection: Connection) -> String {
    let what = match connection {
        Connection::Output => "a pipe that carries the commands' output",
        Connection::Input => "a pipe that leads to the commands' input",
        Connection::TemporaryFile => "a temporary file that holds the commands' output",
    };
    format!("This becomes {}, the name of {what}.", some_of(&step.after))
}
