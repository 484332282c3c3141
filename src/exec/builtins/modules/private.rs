//! `private` and `local -P`: local parameters that the functions called from there do not see.

use bstr::{BString, ByteSlice};

use crate::{
    exec::{
        Shell,
        builtins::{Call, Failure, Outcome, data::typeset},
    },
    state::Presence,
};

pub fn local(shell: &mut Shell, call: &mut Call) -> Outcome {
    match call.sign(b'P') {
        None => typeset(shell, call),
        Some(_) if shell.state.modules.contains("zsh/param/private") => private(shell, call),
        Some(minus) => Err(Failure::about("bad option", if minus { "-P" } else { "+P" })),
    }
}

pub fn private(shell: &mut Shell, call: &mut Call) -> Outcome {
    if shell.state.parameters.level() == 0 || call.arguments.is_empty() || call.has(b'p') {
        return typeset(shell, call);
    }
    let mut status = 0;
    for place in (0..call.arguments.len()).rev() {
        let name = name_in(&call.arguments[place]);
        if is_taken(shell, call, &name) {
            shell.complain(call, format!("can't change scope of existing param: {name}"));
            remove_operand(call, place);
            status = 1;
        }
    }
    let names: Vec<_> = call.arguments.iter().map(name_in).collect();
    if !names.is_empty() {
        status = status.max(typeset(shell, call)?);
    }
    names.iter().for_each(|name| shell.state.make_private(name));
    Ok(status)
}

fn name_in(operand: &BString) -> String {
    operand.split_str("=").next().unwrap_or_default().to_str_lossy().into_owned()
}

/// Whether this function has the parameter already, or it would keep a special meaning.
fn is_taken(shell: &Shell, call: &Call, name: &str) -> bool {
    shell.state.declaration(name).is_some_and(|old| {
        let is_own = old.level == shell.state.parameters.level() && old.presence != Presence::Unset;
        is_own || (old.attributes.special && !old.attributes.hide && !call.has(b'h'))
    })
}

fn remove_operand(call: &mut Call, place: usize) {
    call.arguments.remove(place);
    let from_end = call.arguments.len() - place;
    call.assignments.retain(|assignment| assignment.0 != from_end);
    call.assignments.iter_mut().for_each(|assignment| assignment.0 -= usize::from(assignment.0 > from_end));
}
