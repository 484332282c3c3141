//! `unset`.

use bstr::ByteSlice;

use super::{
    Call, Failure, Outcome, as_own, for_each_argument, hash,
    names::{self, Table},
    require_arguments,
};
use crate::{exec::Shell, options::Opt};

pub fn unset(shell: &mut Shell, call: &mut Call) -> Outcome {
    if call.has(b'f') {
        shell.state.taint.course().note_change();
    }
    require_arguments(call)?;
    if call.has(b'f') {
        if shell.state.on(Opt::PosixBuiltins) && !call.has(b'm') {
            call.arguments.iter().for_each(|name| _ = shell.remove_function(name));
            return Ok(0);
        }
        return hash::remove_chosen(shell, call, Table::Functions);
    }
    if call.has(b'm') {
        return unset_matching(shell, call);
    }
    for target in call.arguments.iter().filter(|target| *target != "0") {
        let subscript = target.find_byte(b'[').filter(|_| target.ends_with(b"]"));
        let name = &target[..subscript.unwrap_or(target.len())];
        let is_position = !name.is_empty() && name.iter().all(u8::is_ascii_digit);
        if !is_position && shell.state.identifier(name).is_none() {
            return Err(Failure::Fatal([target.as_slice(), b": invalid parameter name"].concat().into()));
        }
        shell.state.check_unrestricted(&name.to_str_lossy()).map_err(as_own)?;
        let is_number = shell.state.describe(&name.to_str_lossy()).is_some_and(|(kind, _)| kind.is_number());
        let outcome = shell.expander().unset(target);
        outcome
            .map_err(|error| if is_number && subscript.is_some() { as_own(error) } else { error.into() })?;
    }
    Ok(0)
}

fn unset_matching(shell: &mut Shell, call: &mut Call) -> Outcome {
    let mut found = false;
    let status = for_each_argument(shell, call, |shell, _, word| {
        let pattern = names::compile(shell, &word)?;
        for name in shell.state.parameter_names().iter().filter(|name| pattern.matches(name.as_bytes())) {
            if shell.state.check_unrestricted(name).is_ok() {
                found = true;
                shell.state.unset(name)?;
            }
        }
        Ok(0)
    })?;
    Ok(if found { status } else { 1 })
}
