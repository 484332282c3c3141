//! Builtins that read and write: print, printf, echo, read and their relatives.

mod layout;
mod print;
mod printf;

use super::{Builtin, Call, Failure};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("echo", print::echo).runs_on_unknown(),
    Builtin::new("print", print::print).runs_on_unknown(),
    Builtin::new("printf", printf::printf).runs_on_unknown(),
    Builtin::new("pushln", print::pushln),
];

/// The descriptor that `-u` names, or with `-p` that of the coprocess.
fn chosen_descriptor(call: &Call, coprocess: Option<i32>) -> Result<Option<i32>, Failure> {
    if call.has(b'p') || call.value(b'u').is_some_and(|text| text == "p") {
        return coprocess.map(Some).ok_or_else(|| Failure::new("-p: no coprocess"));
    }
    let number = |text| decimal(text).ok_or_else(|| Failure::about("number expected after -u", text));
    call.value(b'u').map(|text| number(text.as_slice())).transpose()
}

fn decimal(text: &[u8]) -> Option<i32> {
    str::from_utf8(text).ok()?.trim_start().parse().ok()
}
