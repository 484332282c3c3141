//! `zmodload -a` and `-u` with `-b`, `-c`, `-f` or `-p`: features that load their module when first used.

use bstr::BString;

use super::{super::names::Table, Call, Failure, Outcome, find, for_each_argument, is_valid_name, resolve};
use crate::{
    exec::Shell,
    state::{
        Lack, State,
        modules::{MODULES, Module},
    },
};

/// The flag that selects a kind of feature, the prefix of its name, and what zsh calls it.
#[derive(Clone, Copy)]
struct Kind(char, &'static str, &'static str);

fn kind_of(call: &Call) -> Kind {
    let kinds = [
        Kind('c', if call.has(b'I') { "C:" } else { "c:" }, "condition"),
        Kind('p', "p:", "parameter"),
        Kind('f', "f:", "math function"),
    ];
    kinds.into_iter().find(|kind| call.has(kind.0 as u8)).unwrap_or(Kind('b', "b:", "builtin"))
}

/// Each feature of a kind, with its module and its name without the prefix.
fn all(kind: Kind) -> impl Iterator<Item = (&'static Module, &'static str, &'static str)> {
    MODULES.iter().flat_map(move |module| {
        module.features().filter_map(move |feature| Some((module, feature, feature.strip_prefix(kind.1)?)))
    })
}

pub fn autoload(shell: &mut Shell, call: &mut Call) -> Outcome {
    let kind = kind_of(call);
    if call.has(b'u') {
        return for_each_argument(shell, call, |shell, call, name| remove(shell, call, kind, &name));
    }
    if call.arguments.is_empty() {
        list(shell, call, kind);
        return Ok(0);
    }
    let name = call.arguments.remove(0);
    if call.arguments.is_empty() {
        // Alone, the module's name is also that of its feature.
        call.arguments.push(name.clone());
    }
    if let Some(feature) = call.arguments.iter().find(|feature| feature.contains(&b'/')) {
        return Err(Failure::new(format!("{feature}: `/' is illegal in a {}", kind.2)));
    }
    if is_valid_name(&name) && Module::named(&resolve(&shell.state, &name)).is_none() {
        let features = std::mem::take(&mut call.arguments);
        features.into_iter().for_each(|feature| await_absent_module(&mut shell.state, kind, feature));
        return Ok(0);
    }
    let Some(module) = find(shell, call, &name)? else { return Ok(1) };
    for_each_argument(shell, call, |shell, _, name| {
        if !all(kind).any(|entry| entry.0.name == module.name && entry.2 == name) {
            return Err(Failure::new(format!("failed to add {} `{name}'", kind.2)));
        }
        all(kind)
            .filter(|entry| entry.2 == name)
            .for_each(|entry| shell.state.set_autoload(module, entry.1, true));
        // Unlike `-Fa`, this form brings in the rest of the module too, except for a math function.
        for feature in module.features().filter(|feature| kind.0 != 'f' && !feature.starts_with("p:")) {
            shell.state.switch_feature(feature, true);
        }
        Ok(0)
    })
}

/// As in zsh, only the use of the feature fails. An unknown function or condition is an error already.
fn await_absent_module(state: &mut State, kind: Kind, name: BString) {
    match kind.0 {
        'b' if !Table::Builtins.is_enabled(state, &name) => drop(state.lacking.builtins.insert(name)),
        'p' => drop(state.lacking.parameters.insert(name.to_string(), Lack::Module)),
        _ => {}
    }
}

fn remove(shell: &mut Shell, call: &Call, kind: Kind, name: &BString) -> Outcome {
    let state = &mut shell.state;
    match all(kind).find(|entry| entry.2 == name && state.modules.awaits(entry.0.name, entry.1)) {
        Some((module, feature, _)) => state.set_autoload(module, feature, false),
        None if kind.0 == 'b' && state.lacking.builtins.remove(name) => {}
        None if kind.0 == 'p' && state.lacking.parameters.remove(&name.to_string()).is_some() => {}
        None if call.has(b'i') => {}
        None => return Err(Failure::new(format!("{name}: no such {}", kind.2))),
    }
    Ok(0)
}

fn list(shell: &Shell, call: &mut Call, kind: Kind) {
    let mut waiting: Vec<_> =
        all(kind).filter(|entry| shell.state.modules.awaits(entry.0.name, entry.1)).collect();
    waiting.sort_by_key(|entry| entry.2);
    for (module, _, name) in waiting {
        call.print_line(match call.has(b'L') {
            true => format!("zmodload -a{} {} {name}", kind.0, module.name),
            false => format!("{name} ({})", module.name),
        });
    }
}
