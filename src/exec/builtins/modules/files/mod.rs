//! zsh/files: `rm`, `mv`, `mkdir` and their relatives as builtins, each also under a name that starts with `zf_`.

mod placing;
mod trees;

use std::io;

use bstr::{BString, ByteSlice};

use super::{ANY, expect_arguments, octal};
use crate::{
    exec::{
        Shell,
        builtins::{Builtin, Call, Failure, Outcome, Reach::Output, data::for_each_argument},
    },
    os::{
        descriptor,
        entries::{self, Entry, Status},
        files, gate, resources,
    },
};

macro_rules! with_both_names {
    ($(($name:literal, $run:expr, $flags:literal),)*) => {
        &[$(
            Builtin::new($name, $run).reaches(Output).reads_files().flags($flags),
            Builtin::new(concat!("zf_", $name), $run).reaches(Output).reads_files().flags($flags),
        )*]
    };
}

pub const BUILTINS: &[Builtin] = with_both_names![
    ("chgrp", trees::chgrp, "Rhs"),
    ("chmod", trees::chmod, "Rs"),
    ("chown", trees::chown, "Rhs"),
    ("ln", placing::ln, "dfhins"),
    ("mkdir", mkdir, "m:p"),
    ("mv", placing::mv, "fi"),
    ("rm", trees::rm, "Rdfirs"),
    ("rmdir", rmdir, ""),
    ("sync", sync, ""),
];

/// The program whose work a builtin does, if it is one of these.
pub fn program_for(builtin: &Builtin) -> Option<&'static str> {
    BUILTINS.iter().any(|own| own.name == builtin.name).then(|| builtin.name.trim_start_matches("zf_"))
}

fn failure(subject: impl AsRef<[u8]>, error: io::Error) -> Failure {
    match gate::was_held(&error) {
        true => error.into(),
        false => Failure::new([subject.as_ref(), b": ", descriptor::describe(&error).as_bytes()].concat()),
    }
}

fn in_quotes(before: &str, path: &[u8]) -> Vec<u8> {
    [before.as_bytes(), b"`", path, b"'"].concat()
}

/// Whether to `verb` a file that exists. `-i` always asks, and without `-f` so does a file that is not writable.
fn is_agreed(
    shell: &mut Shell,
    call: &Call,
    verb: &str,
    entry: &Entry,
    status: &Status,
) -> Result<bool, Failure> {
    let warning = match () {
        () if call.has(b'f') => return Ok(true),
        () if call.has(b'i') => String::new(),
        () if status.is_link || status.is_directory || entry.is_writable() => return Ok(true),
        () => format!(", overriding mode {:04o}", status.permissions),
    };
    let question = in_quotes(&format!("{}: {verb} ", call.name), &entry.path);
    shell.print_error_text(&[&question, warning.as_bytes(), b"? "].concat());
    Ok(matches!(shell.read_line(0, &call.span)?.first(), Some(b'y' | b'Y')))
}

fn permissions_in(word: &BString) -> Result<u32, Failure> {
    octal(word).ok_or_else(|| Failure::new(in_quotes("invalid mode ", word)))
}

fn mkdir(shell: &mut Shell, call: &mut Call) -> Outcome {
    expect_arguments(call, 1..=ANY)?;
    let permissions = call.value(b'm').map_or(Ok(0o777 & !resources::creation_mask()), permissions_in)?;
    for_each_argument(shell, call, |_, call, path| {
        let make = |path: &[u8], permissions| match entries::make_directory(path, permissions) {
            Err(_) if call.has(b'p') && files::stat(path).is_ok_and(|found| found.is_dir()) => Ok(0),
            made => {
                made.map(|()| 0).map_err(|error| failure(in_quotes("cannot make directory ", path), error))
            }
        };
        let path = &path[..path.rfind_not_byteset("/").map_or(path.len().min(1), |last| last + 1)];
        for slash in path.find_iter("/").filter(|&slash| call.has(b'p') && slash > 0) {
            // The owner must be able to go on inside.
            make(&path[..slash], permissions | 0o300)?;
        }
        make(path, permissions)
    })
}

fn rmdir(shell: &mut Shell, call: &mut Call) -> Outcome {
    expect_arguments(call, 1..=ANY)?;
    for_each_argument(shell, call, |_, _, path| {
        let removed = Entry::at(&path).remove_directory();
        removed.map(|()| 0).map_err(|error| failure(in_quotes("cannot remove directory ", &path), error))
    })
}

fn sync(_: &mut Shell, call: &mut Call) -> Outcome {
    expect_arguments(call, 0..=0)?;
    Ok(entries::flush_disks().map(|()| 0)?)
}
