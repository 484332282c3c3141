//! The builtins of the modules that frameworks and plugins load.

mod completion;
pub mod files;
mod lock;
pub mod private;
mod system;
mod waiting;
mod zcompile;
mod zprof;

use std::ops::RangeInclusive;

use bstr::{BString, ByteSlice};

use super::{
    Builtin, Call, Failure,
    Reach::{Output, Parameters},
};
use crate::exec::Shell;

pub use self::completion::BUILTINS as COMPLETION_BUILTINS;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("private", private::private)
        .reaches(Parameters)
        .flags("+AE%F%HL%PR%UZ%ahi%lmprtux")
        .runs_on_unknown(),
    Builtin::new("syserror", system::syserror).reaches(Parameters).flags("e:p:"),
    Builtin::new("sysopen", system::sysopen).reaches(Parameters).flags("am:o:ru:w").runs_on_unknown(),
    Builtin::new("sysread", system::sysread).reaches(Parameters).flags("c:i:o:s:t:"),
    Builtin::new("sysseek", system::sysseek).reaches(Parameters).flags("u:w:"),
    Builtin::new("syswrite", system::syswrite).reaches(Parameters).flags("c:o:"),
    Builtin::new("zcompile", zcompile::zcompile).reaches(Output).flags("MRUacktmz"),
    Builtin::new("zprof", zprof::zprof).reaches(Output).flags("c"),
    Builtin::new("zselect", waiting::zselect).reaches(Parameters),
    Builtin::new("zsystem", lock::zsystem).reaches(Parameters),
];

const ANY: usize = usize::MAX;

fn expect_arguments(call: &Call, counts: RangeInclusive<usize>) -> Result<(), Failure> {
    match call.arguments.len() {
        count if count < *counts.start() => Err(Failure::new("not enough arguments")),
        count if count > *counts.end() => Err(Failure::new("too many arguments")),
        _ => Ok(()),
    }
}

/// A name to assign to, which may have a subscript.
fn target(name: Option<&BString>) -> Result<Option<BString>, Failure> {
    match name {
        Some(name) if !super::io::is_target(name) => Err(Failure::about("not an identifier", name)),
        name => Ok(name.cloned()),
    }
}

fn assign_text(shell: &mut Shell, target: &[u8], text: impl Into<BString>) -> Result<(), Failure> {
    Ok(shell.expander().assign_to(target, crate::expand::assign::Assigned::Scalar(text.into()), false)?)
}

/// A new parameter becomes an integer.
fn assign_number(shell: &mut Shell, target: Option<&BString>, number: i64) -> Result<(), Failure> {
    let Some(target) = target else { return Ok(()) };
    match shell.state.identifier(target).filter(|name| shell.state.describe(name).is_none()) {
        Some(name) => Ok(shell.state.set(name, crate::state::Value::Integer(number))?),
        None => assign_text(shell, target, number.to_string()),
    }
}

fn octal(text: &[u8]) -> Option<u32> {
    u32::from_str_radix(text.to_str().ok()?, 8).ok()
}
