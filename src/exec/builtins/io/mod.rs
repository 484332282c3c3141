//! Builtins that read and write: print, printf, echo, read and their relatives.

mod arithmetic;
mod fields;
mod getopts;
mod layout;
mod print;
mod printf;
mod read;
mod strftime;
mod terminal;

use super::{
    Builtin, Call, Failure,
    Reach::{Output, Parameters},
};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("echo", print::echo).reaches(Output).runs_on_unknown(),
    Builtin::new("echotc", terminal::echotc).reaches(Output),
    Builtin::new("echoti", terminal::echoti).reaches(Output),
    Builtin::new("getln", read::getln).flags("AcelnE"),
    Builtin::new("getopts", getopts::getopts).reaches(Parameters),
    Builtin::new("let", arithmetic::evaluate).reaches(Parameters).runs_on_unknown(),
    Builtin::new("print", print::print).reaches(Parameters).runs_on_unknown(),
    Builtin::new("printf", printf::printf).reaches(Parameters).runs_on_unknown(),
    Builtin::new("pushln", print::pushln),
    Builtin::new("read", read::read).reaches(Parameters).flags("Acd:eEk%lnpqrst%u:z"),
    Builtin::new("strftime", strftime::strftime).reaches(Parameters).flags("nqrs:"),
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

/// Whether `text` looks like `name` or `name[subscript]`.
pub(super) fn is_target(text: &[u8]) -> bool {
    let name = text.split(|&byte| byte == b'[').next().unwrap_or(text);
    let in_name = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_' || !byte.is_ascii();
    let starts_well =
        name.first().is_some_and(|first| !first.is_ascii_digit() || name.iter().all(u8::is_ascii_digit));
    starts_well && name.iter().all(in_name)
}
