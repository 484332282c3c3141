//! `echoti` and `echotc`, which print a capability of the terminal.

use bstr::ByteSlice;

use crate::{
    exec::{
        Shell,
        builtins::{Call, Failure, Outcome},
    },
    os::capabilities::{self, Value},
};

const MOST_ARGUMENTS: usize = 9;

pub fn echoti(shell: &mut Shell, call: &mut Call) -> Outcome {
    let name = first_argument(call)?;
    print(shell, call, &name)?.ok_or_else(|| Failure::about("no such terminfo capability", name))
}

pub fn echotc(shell: &mut Shell, call: &mut Call) -> Outcome {
    let code = first_argument(call)?;
    let printed = capabilities::name_for_termcap(&code).map(|name| print(shell, call, name)).transpose()?;
    printed.flatten().ok_or_else(|| Failure::about("no such capability", code))
}

fn first_argument(call: &Call) -> Result<String, Failure> {
    let first = call.arguments.first().ok_or_else(|| Failure::new("not enough arguments"))?;
    Ok(first.to_str_lossy().into())
}

/// The status, or nothing if the terminal has no such capability.
fn print(shell: &Shell, call: &mut Call, name: &str) -> Result<Option<i32>, Failure> {
    let terminal = shell.state.terminal();
    match terminal.get(name) {
        _ if !terminal.is_known() => return Ok(Some(1)),
        _ if call.arguments.len() > 1 + MOST_ARGUMENTS => return Err(Failure::new("too many arguments")),
        Some(Value::True) => call.print_line("yes"),
        Some(Value::Number(number)) => call.print_line(number.to_string()),
        Some(Value::String(_)) => {
            let number = |text: &bstr::BString| super::decimal(text).map_or(0, |number| number % (1 << 30));
            let numbers: Vec<_> = call.arguments[1..].iter().map(number).collect();
            call.output = terminal.sequence(name, &numbers).unwrap_or_default();
        }
        None if capabilities::is_flag(name) => call.print_line("no"),
        None => return Ok(None),
    }
    Ok(Some(0))
}
