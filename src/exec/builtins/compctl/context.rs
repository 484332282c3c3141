//! `read -c` and `read -l`: the line that is being completed, for the functions of `compctl -K`.

use bstr::BString;

use crate::{
    exec::{
        Shell,
        builtins::{Call, Failure, Outcome},
    },
    expand::assign::Assigned,
};

/// There is at least one name.
pub fn read_context(shell: &mut Shell, call: &mut Call, names: &[BString]) -> Outcome {
    let Some(asking) = shell.state.compctl.asking.clone() else {
        return Err(Failure::new(match shell.state.modules.contains("zsh/compctl") {
            true => "option valid only in functions called via compctl",
            false => "no loaded module provides read for completion context",
        }));
    };
    let mut words = match (call.has(b'l'), call.has(b'n')) {
        (true, true) => vec![(asking.cursor + 1).to_string().into()],
        (true, false) => vec![asking.line],
        (false, true) => vec![(asking.current + 1).to_string().into()],
        (false, false) => asking.words,
    };
    let is_array = call.has(b'A') && !call.has(b'l') && !call.has(b'n');
    for (index, name) in names.iter().enumerate() {
        let count = if index + 1 == names.len() { words.len() } else { words.len().min(1) };
        let taken: Vec<_> = words.drain(..count).collect();
        let values = if is_array { taken } else { vec![bstr::join(" ", taken).into()] };
        if call.has(b'e') || call.has(b'E') {
            values.iter().for_each(|value| call.print_line(value));
        }
        if !call.has(b'e') {
            let value = if is_array {
                Assigned::Array(values)
            } else {
                Assigned::Scalar(bstr::concat(values).into())
            };
            shell.expander().assign_to(name, value, false)?;
        }
    }
    Ok(0)
}
