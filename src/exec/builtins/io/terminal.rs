//! `echoti` and `echotc`, which print a capability of the terminal.

use std::cmp::Ordering;

use bstr::{BString, ByteSlice};

use crate::{
    exec::{
        Shell,
        builtins::{Call, Failure, Outcome},
    },
    os::capabilities::{self, Capabilities, Naming, Value},
};

const MOST_ARGUMENTS: usize = 9;
/// Leaves room for the arithmetic in a capability.
const LARGEST_ARGUMENT: i32 = 1 << 20;

pub fn echoti(shell: &mut Shell, call: &mut Call) -> Outcome {
    let (short_name, numbers) = arguments(call)?;
    let (terminal, name) =
        (shell.state.terminal(), Naming::Terminfo.long_name(&short_name).unwrap_or_default());
    call.output = match terminal.get(name) {
        _ if !terminal.is_known() => return Ok(1),
        _ if numbers.len() > MOST_ARGUMENTS => return Err(Failure::new("too many arguments")),
        Some(Value::String(template)) if numbers.is_empty() && template.contains_str("%p") => {
            template.clone()
        }
        _ => show(&terminal, name, &numbers)
            .ok_or_else(|| Failure::about("no such terminfo capability", &short_name))?,
    };
    Ok(0)
}

pub fn echotc(shell: &mut Shell, call: &mut Call) -> Outcome {
    let (code, numbers) = arguments(call)?;
    let (terminal, name) = (shell.state.terminal(), Naming::Termcap.long_name(&code).unwrap_or_default());
    if !terminal.is_known() {
        return Ok(1);
    } else if let Some(Value::String(template)) = terminal.get(name) {
        let wanted =
            (1..=MOST_ARGUMENTS).filter(|number| template.contains_str(format!("%p{number}"))).count();
        match numbers.len().cmp(&wanted) {
            Ordering::Less => return Err(Failure::new("not enough arguments")),
            Ordering::Greater => return Err(Failure::new("too many arguments")),
            Ordering::Equal => {}
        }
    }
    let shown = if code == "me" { terminal.plain_text() } else { show(&terminal, name, &numbers) };
    call.output = shown.ok_or_else(|| Failure::about("no such capability", code))?;
    Ok(0)
}

fn arguments(call: &mut Call) -> Result<(String, Vec<i32>), Failure> {
    call.skip_end_of_flags();
    let (name, rest) = call.arguments.split_first().ok_or_else(|| Failure::new("not enough arguments"))?;
    let number =
        |text: &BString| super::decimal(text).unwrap_or(0).clamp(-LARGEST_ARGUMENT, LARGEST_ARGUMENT);
    Ok((name.to_str_lossy().into(), rest.iter().map(number).collect()))
}

fn show(terminal: &Capabilities, name: &str, numbers: &[i32]) -> Option<Vec<u8>> {
    match terminal.get(name) {
        Some(Value::True) => Some("yes\n".into()),
        Some(Value::Number(number)) => Some(format!("{number}\n").into()),
        Some(Value::String(_)) => terminal.sequence(name, numbers),
        None => capabilities::is_flag(name).then(|| "no\n".into()),
    }
}
