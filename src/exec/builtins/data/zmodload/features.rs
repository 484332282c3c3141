//! `zmodload -F`: switching and listing the features of a module.

use bstr::{BString, ByteSlice};

use super::{super::names, Call, Failure, Outcome, find, resolve};
use crate::{
    error::Error,
    exec::Shell,
    expand::{Host, assign::Assigned},
    state::{
        State,
        modules::{MODULES, Module},
    },
};

/// A feature, and true for `+` or false for `-` if it was written with a sign.
type Choice = (&'static str, Option<bool>);

pub fn features(shell: &mut Shell, call: &mut Call) -> Outcome {
    let lists = call.has(b'l') || call.has(b'L');
    if call.arguments.is_empty() {
        if !call.has(b'L') {
            return Err(Failure::new("-F requires a module name"));
        }
        for module in &MODULES {
            let is_loaded = shell.state.modules.contains(module.name) && !call.has(b'a');
            if module.features().any(|feature| is_loaded || standing(&shell.state, call, module, feature)) {
                list(shell, call, module, module.features().collect())?;
            }
        }
        return Ok(0);
    }
    let name = call.arguments.remove(0);
    let is_loaded = shell.state.modules.contains(&resolve(&shell.state, &name));
    match (call.has(b'e'), lists) {
        _ if is_loaded || call.has(b'a') => {}
        (true, _) => return Ok(1),
        (_, true) => return Err(Failure::new(format!("module `{name}' is not yet loaded"))),
        _ => {}
    }
    let Some(module) = find(shell, call, &name)? else { return Ok(1) };
    if module.features().next().is_none() {
        return Err(Failure::new(format!("module `{}' does not support features", module.name)));
    }
    match choices(shell, call, module)? {
        Err(_) if call.has(b'e') => Ok(1),
        Err(problem) if lists || call.has(b'a') => Err(Failure::new(problem)),
        Err(problem) => {
            shell.warn(Error::new(problem));
            Ok(1)
        }
        Ok(choices) => act(shell, call, module, choices),
    }
}

/// The features that the arguments name, or what is wrong with one of them.
fn choices(shell: &mut Shell, call: &Call, module: &Module) -> Result<Result<Vec<Choice>, String>, Failure> {
    let mut choices = Vec::new();
    for word in &call.arguments {
        let sign = word.first().filter(|sign| b"+-".contains(sign)).map(|&sign| sign == b'+');
        let name = word[usize::from(sign.is_some())..].as_bstr();
        let pattern = call.has(b'm').then(|| names::compile(shell, name)).transpose()?;
        let is_meant = |feature: &&str| {
            pattern.as_ref().map_or(*feature == name, |pattern| pattern.matches(feature.as_bytes()))
        };
        let before = choices.len();
        choices.extend(module.features().filter(is_meant).map(|feature| (feature, sign)));
        if choices.len() == before {
            return Ok(Err(match pattern {
                Some(_) => format!("module `{}' has no feature matching: `{name}'", module.name),
                None if call.has(b'a') && name.get(1) != Some(&b':') => {
                    format!("bad format for autoloadable feature: `{name}'")
                }
                None => format!("module `{}' has no such feature: `{name}'", module.name),
            }));
        }
    }
    Ok(Ok(choices))
}

fn act(shell: &mut Shell, call: &mut Call, module: &Module, choices: Vec<Choice>) -> Outcome {
    if call.has(b'e') {
        let expected = |sign: Option<bool>| sign.or(call.has(b'a').then_some(true));
        let holds = |&(feature, sign): &Choice| {
            expected(sign).is_none_or(|on| standing(&shell.state, call, module, feature) == on)
        };
        return Ok(i32::from(!choices.iter().all(holds)));
    }
    if call.has(b'l') || call.has(b'L') {
        let is_wanted =
            |feature: &&str| choices.is_empty() || choices.iter().any(|choice| choice.0 == *feature);
        return list(shell, call, module, module.features().filter(is_wanted).collect());
    }
    let changes = choices.into_iter().map(|(feature, sign)| (feature, sign.unwrap_or(true)));
    if call.has(b'a') {
        changes.for_each(|(feature, on)| shell.state.set_autoload(module, feature, on));
        return Ok(0);
    }
    shell.state.load_bare_module(module);
    Ok(switch(shell, changes))
}

/// Gives status 2 if some parameter could not be added.
pub fn switch(shell: &mut Shell, changes: impl Iterator<Item = (&'static str, bool)>) -> i32 {
    let mut status = 0;
    for (feature, on) in changes {
        if !shell.state.switch_feature(feature, on) {
            shell.warn(Error::new(format!(
                "Can't add module parameter `{}': parameter already exists",
                &feature[2..]
            )));
            status = 2;
        }
    }
    status
}

/// Whether a feature is on, or with `-a` whether it is marked to load its module.
fn standing(state: &State, call: &Call, module: &Module, feature: &str) -> bool {
    let modules = &state.modules;
    if call.has(b'a') { modules.autoloads(module.name, feature) } else { modules.is_on(module.name, feature) }
}

fn list(shell: &mut Shell, call: &mut Call, module: &Module, features: Vec<&str>) -> Outcome {
    let with_signs = call.has(b'l') && !call.has(b'a');
    let word = |feature: &&str| match (with_signs, standing(&shell.state, call, module, feature)) {
        (true, on) => Some(BString::from(format!("{}{feature}", if on { '+' } else { '-' }))),
        (false, on) => on.then(|| BString::from(*feature)),
    };
    let words: Vec<_> = features.iter().filter_map(word).collect();
    if let Some(name) = call.value(b'P') {
        shell.expander().assign_to(name, Assigned::Array(words), false)?;
    } else if call.has(b'L') {
        let command = format!("zmodload -{}F {}", if call.has(b'a') { "a" } else { "" }, module.name);
        call.print_line(bstr::join(" ", [command.into()].iter().chain(&words)));
    } else {
        words.iter().for_each(|word| call.print_line(word));
    }
    Ok(0)
}
