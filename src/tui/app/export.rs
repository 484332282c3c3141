//! Taking results out of the debugger: the trace to a file, and a command to the clipboard.

use std::{
    collections::HashSet,
    fs::File,
    io::{self, BufWriter, ErrorKind::AlreadyExists, Write},
    os::unix::fs::OpenOptionsExt,
};

use super::{App, actions::MORE};
use crate::{
    explain::{certainty, display::counted, json, trial},
    text::quote,
    trace::{Command, Item, Stage, Trace, certainty::Certainty},
    trial::Outcome,
    tui::{clipboard, panes::arguments},
};

/// Many terminals silently drop a longer request.
const MOST_SENT: usize = 74_000;
const MOST_TRACES: usize = 10_000;

impl App {
    /// A preview is made again with larger limits. A trial or a real run cannot be, and is saved as it is shown.
    pub(super) fn ask_to_save(&mut self) {
        let is_final = self.runs.shown.is_some() || self.preview.is_covered();
        if let Some(shown) = self.preview.shown.as_ref().filter(|_| is_final) {
            let outcome = self.live.outcome.as_ref().filter(|_| self.preview.is_covered());
            return self.notice = Some(saved(&shown.trace, outcome));
        }
        self.errands.wants_save = !self.editor.text().trim().is_empty();
        self.notice =
            Some(if self.errands.wants_save { "Saving…" } else { "There is no line to save." }.into());
    }

    pub(super) fn save(&mut self, trace: &Trace) {
        self.errands.wants_save = false;
        self.notice = Some(saved(trace, None));
    }

    pub(super) fn copy(&mut self) {
        self.notice = Some(match self.command_to_copy() {
            Ok((code, what)) if clipboard::copy(&code) => {
                format!("Copied {what}, quoted, without redirections or assignments.")
            }
            Ok((code, _)) if code.len() > MOST_SENT => {
                format!("Not copied: terminals take about {MOST_SENT} bytes, and this has {}.", code.len())
            }
            Ok((code, what)) => {
                self.clipboard = Some(code);
                format!("Asked the terminal to copy {what}; not every terminal allows that.")
            }
            Err(reason) => format!("Not copied: {reason}."),
        });
    }

    /// The code, and words for what it is.
    fn command_to_copy(&self) -> Result<(String, String), String> {
        let is_current = !self.preview.is_waiting() && self.preview.missing.is_none();
        let shown =
            self.preview.shown.as_ref().filter(|_| is_current).ok_or("the line has no preview yet")?;
        let number =
            self.views.steps.selected().and_then(|index| arguments::command_of(shown, index)).unwrap_or(0);
        let commands = &shown.trace.commands;
        let command = commands.get(number).ok_or("no command is reached")?;
        let what = match commands.len() {
            1 => counted(command.arguments.count, "word", "words"),
            count => format!("command {} of {}", number + 1, count + shown.trace.omitted_commands),
        };
        Ok((code_of(command, &shown.trace)?, what))
    }
}

fn code_of(command: &Command, trace: &Trace) -> Result<String, String> {
    let items = &command.arguments.items;
    if let Some(unknown) = items.iter().position(|item| !item.known) {
        return Err(format!("argument {unknown} is unknown, as it needs something that was held"));
    } else if command.certainty == Certainty::Unknown {
        return Err("the arguments depend on something that was held".into());
    } else if command.certainty == Certainty::Assumed {
        return Err(format!("these are the arguments only if {}", certainty::conditions(&command.assumes)));
    } else if command.arguments.is_cut() {
        let (count, key) = (command.arguments.count, MORE.key());
        return Err(format!("only {} of {count} arguments are here; {key} fetches more", items.len()));
    }
    let typed = typed_words(command, trace);
    let word = |item: &Item| match typed.contains(item.bytes.as_slice()) {
        true => quote::portable(&item.bytes),
        false => quote::in_portable_quotes(&item.bytes),
    };
    Ok(items.iter().map(word).collect::<Vec<_>>().join(" "))
}

/// The words that met no alias as they were typed, and so need no quotes against one. `\rm` does, and so
/// does a match named `G`, which may be a global alias.
fn typed_words<'a>(command: &Command, trace: &'a Trace) -> HashSet<&'a [u8]> {
    let has_no_alias = trace.steps.iter().all(|step| step.stage != Stage::Alias);
    let code = trace.line.get(command.range.clone()).filter(|_| has_no_alias).unwrap_or_default();
    let is_plain = |word: &&[u8]| !word.iter().any(|byte| b"'\"\\$`".contains(byte));
    code.split(u8::is_ascii_whitespace).take_while(is_plain).collect()
}

/// Gives the sentence that says how it went.
fn saved(trace: &Trace, outcome: Option<&Outcome>) -> String {
    match write_new_file(trace, outcome) {
        Ok(name) => format!("Saved {name} in the directory where zstep started."),
        Err(error) => format!("The trace was not saved: {error}."),
    }
}

/// Takes the first free name. Only the user may read the file, since values can be secrets.
fn write_new_file(trace: &Trace, outcome: Option<&Outcome>) -> io::Result<String> {
    for number in 1..MOST_TRACES {
        let name = if number == 1 { "zstep-trace.json".into() } else { format!("zstep-trace-{number}.json") };
        match File::options().write(true).create_new(true).mode(0o600).open(&name) {
            Err(error) if error.kind() == AlreadyExists => {}
            file => {
                let mut file = BufWriter::new(file?);
                match outcome {
                    Some(outcome) => trial::json::write_with_steps(trace, Ok(outcome), &mut file)?,
                    None => json::write(trace, &mut file)?,
                }
                return file.flush().map(|()| name);
            }
        }
    }
    Err(AlreadyExists.into())
}
