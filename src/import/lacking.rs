//! Finding what the user's shell has and this one, with the snapshot loaded, has not.

use bstr::ByteSlice;

use super::{Snapshot, parameters};
use crate::{
    options::Opt,
    state::{Lack, State, modules::MODULES},
};

/// The function behind the widgets of `zstep init zsh`.
const WIDGET_FUNCTION: &[u8] = b"zstep-line";

pub fn note(snapshot: &Snapshot, state: &mut State) {
    let version = snapshot.scalar("ZSH_VERSION").filter(|version| *version != b"5.9");
    state.lacking.version = version.map(|version| version.to_str_lossy().into());
    note_builtins(snapshot, state);
    note_module_parameters(snapshot, state);
    let is_wrapped = snapshot.scalar("WIDGETFUNC").is_some_and(|function| function != WIDGET_FUNCTION)
        && snapshot.owner == super::Owner::Widget;
    for fields in snapshot.records("parameter") {
        let [name, description, ..] = fields[..] else { continue };
        let has = |wanted: &str| description.split_str("-").any(|word| word == wanted.as_bytes());
        let name = name.to_str_lossy();
        let lack = match () {
            () if !parameters::is_representable(description) => Lack::Type(description.to_str_lossy().into()),
            () if is_wrapped && has("local") && !has("special") => Lack::Hidden,
            () if has("special") && !has("local") && state.declaration(&name).is_none() => Lack::Module,
            () => continue,
        };
        let _ = state.unset(&name);
        state.lacking.parameters.insert(name.into(), lack);
    }
    if is_wrapped && state.on(Opt::Interactive) {
        state.lose_arguments();
        state.lacking.status = true;
    }
}

fn note_builtins(snapshot: &Snapshot, state: &mut State) {
    let is_offered = |name: &[u8]| {
        state.builtin_names.iter().any(|own| own.as_bytes() == name && state.modules.offers_builtin(own))
    };
    let names = snapshot.fields("builtins").into_iter().filter(|name| !name.is_empty() && !is_offered(name));
    state.lacking.builtins = names.map(Into::into).collect();
}

fn note_module_parameters(snapshot: &Snapshot, state: &mut State) {
    let names: Vec<&str> = match snapshot.records("module_parameters").next() {
        Some(names) => names.into_iter().filter_map(|name| name.to_str().ok()).collect(),
        // The code of an earlier zstep does not say which modules are loaded, so any may be.
        None => MODULES.iter().flat_map(|it| it.features()).filter_map(|it| it.strip_prefix("p:")).collect(),
    };
    for name in names {
        if !name.is_empty() && state.declaration(name).is_none() {
            state.lacking.parameters.insert(name.into(), Lack::Module);
        }
    }
}
