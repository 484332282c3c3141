//! Builtins that change the state: parameters, options, aliases, tables and directories.

mod alias;
mod directory;
mod emulate;
mod enable;
mod hash;
mod names;
mod set;
mod setopt;
mod typeset;
mod unset;
mod whence;
mod zmodload;

pub(super) use self::{directory::abbreviated, typeset::typeset};
use bstr::BString;

use super::{
    Builtin, Call, Failure, Outcome,
    Reach::{Code, Output, Parameters},
};
use crate::{
    error::Error,
    exec::Shell,
    options::Options,
    text::quote::{Style, quote},
};

const TYPESET_FLAGS: &str = "+AE%F%HL%R%TUZ%afghi%klmp%rtuxz";

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("alias", alias::alias).flags("+Lgmrs"),
    Builtin::new("cd", directory::cd).reaches(Parameters).runs_on_unknown(),
    Builtin::new("chdir", directory::cd).reaches(Parameters).runs_on_unknown(),
    Builtin::new("command", whence::whence).reaches(Output).reads_files().flags("Vpv"),
    Builtin::new("declare", typeset::typeset).reaches(Parameters).flags(TYPESET_FLAGS).runs_on_unknown(),
    Builtin::new("dirs", directory::dirs).flags("clpv"),
    Builtin::new("disable", enable::disable).flags("afmprs"),
    Builtin::new("emulate", emulate::emulate).reaches(Code).flags("LRl"),
    Builtin::new("enable", enable::enable).flags("afmprs"),
    Builtin::new("export", typeset::typeset)
        .reaches(Parameters)
        .flags("+E%F%HL%R%TUZ%afhi%lp%rtu")
        .runs_on_unknown(),
    Builtin::new("float", typeset::typeset)
        .reaches(Parameters)
        .flags("+E%F%HL%R%Z%ghlp%rtux")
        .runs_on_unknown(),
    Builtin::new("hash", hash::hash).reads_files().flags("Ldfmrv"),
    Builtin::new("integer", typeset::typeset)
        .reaches(Parameters)
        .flags("+HL%R%Z%ghi%lp%rtux")
        .runs_on_unknown(),
    Builtin::new("local", super::modules::private::local)
        .reaches(Parameters)
        .flags("+AE%F%HL%PR%TUZ%ahi%lp%rtux")
        .runs_on_unknown(),
    Builtin::new("popd", directory::popd).reaches(Parameters).runs_on_unknown(),
    Builtin::new("pushd", directory::pushd).reaches(Parameters).runs_on_unknown(),
    Builtin::new("pwd", directory::pwd).reaches(Output).flags("LPr"),
    Builtin::new("readonly", typeset::typeset)
        .reaches(Parameters)
        .flags("+AE%F%HL%R%TUZ%afghi%lp%tux")
        .runs_on_unknown(),
    Builtin::new("rehash", hash::hash).reads_files().flags("df"),
    Builtin::new("set", set::set).reaches(Parameters).runs_on_unknown(),
    Builtin::new("setopt", setopt::setopt),
    Builtin::new("shift", set::shift).reaches(Parameters).runs_on_unknown(),
    Builtin::new("type", whence::whence).reaches(Output).reads_files().flags("Safmpsw"),
    Builtin::new("typeset", typeset::typeset).reaches(Parameters).flags(TYPESET_FLAGS).runs_on_unknown(),
    Builtin::new("unalias", alias::unalias).flags("ams"),
    Builtin::new("unfunction", hash::unfunction).flags("m"),
    Builtin::new("unhash", hash::unhash).flags("adfms"),
    Builtin::new("unset", unset::unset).reaches(Parameters).flags("fmv"),
    Builtin::new("unsetopt", setopt::unsetopt),
    Builtin::new("whence", whence::whence).reaches(Output).reads_files().flags("Sacfmpsvwx:"),
    Builtin::new("where", whence::whence).reaches(Output).reads_files().flags("Smpswx:"),
    Builtin::new("which", whence::whence).reaches(Output).reads_files().flags("Sampswx:"),
    Builtin::new("zmodload", zmodload::zmodload).flags("AFILP:Rabcdefilmpsu"),
];

/// A word as listings show it.
fn quoted(word: &[u8], options: &Options) -> Vec<u8> {
    quote(word, Style::Readable, options)
}

/// `name=value` as its two sides.
fn split_assignment(word: &[u8]) -> (&[u8], Option<&[u8]>) {
    match memchr::memchr(b'=', word) {
        Some(at) => (&word[..at], Some(&word[at + 1..])),
        None => (word, None),
    }
}

fn fatal(problem: &str, subject: impl AsRef<[u8]>) -> Failure {
    Failure::Fatal([problem.as_bytes(), b": ", subject.as_ref()].concat().into())
}

/// An error of the state, reported under the builtin's name.
fn as_own(error: Error) -> Failure {
    Failure::Fatal(error.message.clone())
}

fn require_arguments(call: &Call) -> Result<(), Failure> {
    if call.arguments.is_empty() { Err(Failure::new("not enough arguments")) } else { Ok(()) }
}

/// Runs `step` on each item. After a plain failure it complains and goes on, and the last such status is the result.
pub(super) fn for_each<T>(
    shell: &mut Shell,
    call: &mut Call,
    items: impl IntoIterator<Item = T>,
    mut step: impl FnMut(&mut Shell, &mut Call, T) -> Outcome,
) -> Outcome {
    let mut result = 0;
    for item in items {
        match step(shell, call, item) {
            Ok(0) => {}
            Ok(status) => result = status,
            Err(Failure::Message { text, status }) => {
                shell.complain(call, text);
                result = status;
            }
            Err(failure) => return Err(failure),
        }
    }
    Ok(result)
}

pub(super) fn for_each_argument(
    shell: &mut Shell,
    call: &mut Call,
    step: impl FnMut(&mut Shell, &mut Call, BString) -> Outcome,
) -> Outcome {
    let arguments = std::mem::take(&mut call.arguments);
    for_each(shell, call, arguments, step)
}

/// Takes off the leading words that hold only `letters`, for builtins to which `-2` or `-x` is an operand.
fn take_known_flags(call: &mut Call, letters: &[u8]) -> Vec<u8> {
    let is_flags = |word: &&BString| {
        word.len() > 1 && word[0] == b'-' && word[1..].iter().all(|letter| letters.contains(letter))
    };
    let count = call.arguments.iter().take_while(is_flags).count();
    let flags = call.arguments.drain(..count).flat_map(|word| word[1..].to_vec()).collect();
    call.skip_end_of_flags();
    flags
}

/// Runs another builtin under this one's name, with `flags` before the arguments.
fn delegate(shell: &mut Shell, call: &mut Call, builtin: &str, flags: Vec<BString>) -> Outcome {
    // A lone `+` has already ended the flags.
    let end_mark = flags.last().is_none_or(|last| last != "+").then(|| "--".into());
    let builtin =
        super::find(builtin.as_bytes()).ok_or_else(|| Failure::about("no such builtin", builtin))?;
    let arguments = flags.into_iter().chain(end_mark).chain(std::mem::take(&mut call.arguments)).collect();
    let mut inner = Call::new(call.name, arguments, call.span.clone());
    inner.output = std::mem::take(&mut call.output);
    shell.note_builtin(builtin);
    let outcome = builtin.invoke(shell, &mut inner);
    (call.output, call.flow) = (inner.output, inner.flow);
    outcome
}
