//! `fc`, `history` and `r`: listing earlier lines and running them again.

mod file;
mod keeping;
mod saving;
mod select;
mod stack;

use std::os::fd::AsRawFd;

use bstr::{BString, ByteSlice};

use self::select::Selection;
use super::{Builtin, Call, Failure, Outcome};
use crate::{
    exec::Shell,
    expand::Host,
    limits,
    os::{descriptor, time::Moment},
    state::{
        State,
        history::{Entry, Standing},
    },
    text::quote::{self, Style},
};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("fc", |shell, call| run(shell, call, "aAdDe:EfiIlLmnpPrRst:W")),
    Builtin::new("history", |shell, call| run(shell, call, "adDEfiLmnpPrt:")),
    Builtin::new("r", |shell, call| run(shell, call, "IlLnr")),
];

fn run(shell: &mut Shell, call: &mut Call, letters: &str) -> Outcome {
    read_flags(call, letters)?;
    // From here on, zsh speaks of `fc` whatever it was called.
    let name = std::mem::replace(&mut call.name, "fc");
    if call.has(b'p') {
        return stack::push(shell, call);
    }
    if call.has(b'P') {
        return stack::pop(shell, call);
    }
    if call.has(b'R') || call.has(b'W') || call.has(b'A') {
        return file::transfer(shell, call);
    }
    let lists = call.has(b'l') || name == "history";
    let selection = select::events(shell, call, lists)?;
    if lists {
        list(&shell.state, call, &selection)
    } else {
        run_again(shell, call, &selection, name != "r" && !call.has(b's'))
    }
}

/// `-2` is an event, not a flag.
fn read_flags(call: &mut Call, letters: &str) -> Result<(), Failure> {
    let is_event = |word: &BString| matches!(word.as_bytes(), [b'-', b'0'..=b'9', ..]);
    let events =
        call.arguments.split_off(call.arguments.iter().position(is_event).unwrap_or(call.arguments.len()));
    call.read_flags(letters)?;
    call.arguments.extend(events);
    Ok(())
}

fn list(state: &State, call: &mut Call, selection: &Selection) -> Outcome {
    let formats =
        [(b'i', "%Y-%m-%d %H:%M"), (b'E', "%f.%-m.%Y %H:%M"), (b'f', "%-m/%f/%Y %H:%M"), (b'd', "%H:%M")];
    let preset =
        formats.iter().find(|(letter, _)| call.has(*letter)).map(|(_, format)| BString::from(*format));
    let format = call.value(b't').cloned().or(preset);
    for Entry { number, text, started, seconds_taken, standing, .. } in &selection.entries {
        let moment = Moment { seconds: *started, nanoseconds: 0 };
        let columns = [
            format.as_ref().and_then(|format| state.format_time(format, moment)),
            call.has(b'D').then(|| format!("{}:{:02}", seconds_taken / 60, seconds_taken % 60).into_bytes()),
            Some(quote::visible(text, &state.options)),
        ];
        if !call.has(b'n') {
            let mark = if *standing == Standing::Foreign { '*' } else { ' ' };
            call.output.extend(format!("{number:5}{mark} ").bytes());
        }
        call.print_line(bstr::join("  ", columns.into_iter().flatten()));
    }
    selection.check().map(|()| 0)
}

fn run_again(shell: &mut Shell, call: &Call, selection: &Selection, edits: bool) -> Outcome {
    selection.check()?;
    let mut code = bstr::join("\n", selection.entries.iter().map(|entry| &entry.text));
    code.push(b'\n');
    if let Some(editor) = editor(&shell.state, call).filter(|_| edits) {
        let Some(edited) = edit(shell, call, &editor, &code)? else { return Ok(1) };
        code = edited;
    }
    descriptor::write_all(2, &code)?;
    shell.state.history.add(code.strip_suffix(b"\n").unwrap_or(&code).into());
    Ok(shell.run_code(&code, "fc", &call.span)?)
}

fn editor(state: &State, call: &Call) -> Option<BString> {
    let named =
        call.value(b'e').cloned().or_else(|| state.scalar("FCEDIT")).or_else(|| state.scalar("EDITOR"));
    Some(named.unwrap_or_else(|| "vi".into())).filter(|editor| editor != "-")
}

/// The code as the editor left it; nothing if the editor failed.
fn edit(shell: &mut Shell, call: &Call, editor: &[u8], code: &[u8]) -> Result<Option<Vec<u8>>, Failure> {
    let prefix = shell.state.scalar("TMPPREFIX").unwrap_or_else(|| "/tmp/zsh".into());
    let (file, path) = descriptor::create_temporary(&prefix)?;
    let command = bstr::join(" ", [editor, &quote::quote(&path, Style::Single, &shell.state.options)]);
    let edited = (|| {
        descriptor::write_all(file.as_raw_fd(), code)?;
        let succeeded = shell.run_code(&command, "fc", &call.span)? == 0;
        let mut fail = |problem: &[u8]| {
            shell.print_message(None, &[problem, &path].concat());
            None
        };
        Ok(match succeeded.then(|| descriptor::read_file(&path, limits::BYTES.most())) {
            Some(Ok(edited)) if edited.is_empty() => fail(b"read error on "),
            Some(Err(_)) => fail(b"can't open "),
            other => other.transpose()?,
        })
    })();
    // The editor may have removed it.
    let _ = descriptor::remove(&path);
    edited
}
