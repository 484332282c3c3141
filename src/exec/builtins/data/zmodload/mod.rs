//! `zmodload`, over the modules that are built in: loading, aliases and dependencies.

mod autoload;
mod features;

use bstr::ByteSlice;

use super::{Call, Failure, Outcome, for_each_argument, split_assignment};
use crate::{
    error::Error,
    exec::Shell,
    expand::Host,
    limits,
    state::{
        State,
        modules::{MODULES, Module},
    },
};

pub fn zmodload(shell: &mut Shell, call: &mut Call) -> Outcome {
    let has_any = |letters: &[u8]| letters.iter().any(|&letter| call.has(letter));
    if let Some(&letter) = b"lP".iter().find(|&&letter| call.has(letter) && !call.has(b'F')) {
        return Err(Failure::new(format!("-{} is only allowed with -F", char::from(letter))));
    }
    if call.has(b'F') && has_any(b"bcfpu") {
        return Err(Failure::new("-b, -c, -f, -p and -u cannot be combined with -F"));
    }
    if has_any(b"bcfp") && !has_any(b"au") {
        return Err(Failure::new("-b, -c, -f, and -p must be combined with -a or -u"));
    }
    if call.has(b'u') && call.arguments.is_empty() {
        return Err(Failure::new("what do you want to unload?"));
    }
    match () {
        () if call.has(b'F') => features::features(shell, call),
        () if call.has(b'e') => exists(shell, call),
        () if has_any(b"AR") => alias(shell, call),
        () if call.has(b'd') => depend(shell, call),
        () if has_any(b"abcfp") => autoload::autoload(shell, call),
        () if call.has(b'u') => {
            for_each_argument(shell, call, |shell, call, name| unload(shell, call, &name))
        }
        () if call.arguments.is_empty() => exists(shell, call),
        () => for_each_argument(shell, call, |shell, call, name| load(shell, call, &name, 0)),
    }
}

/// The name at the end of a chain of aliases.
fn resolve(state: &State, name: &[u8]) -> String {
    let aliases = &state.modules.aliases;
    let name = name.to_str_lossy().into_owned();
    std::iter::successors(Some(&name), |name| aliases.get(*name)).last().cloned().unwrap_or_default()
}

fn is_valid_name(name: &[u8]) -> bool {
    name.iter().all(|byte| byte.is_ascii_alphanumeric() || b"_/".contains(byte))
}

/// The module of this name. If there is none it says so, unless `-s` was given.
fn find(shell: &mut Shell, call: &mut Call, name: &[u8]) -> Result<Option<&'static Module>, Failure> {
    if !is_valid_name(name) {
        return Err(Error::new(format!("invalid module name `{}'", name.as_bstr())).into());
    }
    let name = resolve(&shell.state, name);
    let module = Module::named(&name);
    if module.is_none() && !call.has(b's') {
        let message = format!("failed to load module `{name}': it is not built into zstep");
        call.complaint.get_or_insert_with(|| message.as_str().into());
        shell.warn(Error::new(message));
    }
    Ok(module)
}

fn load(shell: &mut Shell, call: &mut Call, name: &[u8], depth: usize) -> Outcome {
    if limits::NESTING.check(depth).is_err() {
        return Err(Error::new(format!("circular dependencies for module {}", name.as_bstr())).into());
    }
    let needed =
        shell.state.modules.dependencies.get(&resolve(&shell.state, name)).cloned().unwrap_or_default();
    for dependency in needed {
        if load(shell, call, dependency.as_bytes(), depth + 1)? == 1 {
            return Ok(1);
        }
    }
    let Some(module) = find(shell, call, name)? else { return Ok(1) };
    shell.state.load_bare_module(module);
    Ok(features::switch(shell, module.features().map(|feature| (feature, true))))
}

fn unload(shell: &mut Shell, call: &Call, name: &[u8]) -> Outcome {
    let name = resolve(&shell.state, name);
    let modules = &shell.state.modules;
    let is_needed =
        modules.dependencies.iter().any(|(user, needed)| modules.contains(user) && needed.contains(&name));
    match Module::named(&name).filter(|_| modules.contains(&name)) {
        Some(_) if is_needed => {
            return Err(Failure::new(format!(
                "module {name} is in use by another module and cannot be unloaded"
            )));
        }
        Some(module) => shell.state.unload_module(module),
        None if call.has(b'i') => {}
        None => return Err(Failure::new(format!("no such module {name}"))),
    }
    Ok(0)
}

fn exists(shell: &mut Shell, call: &mut Call) -> Outcome {
    let modules = &shell.state.modules;
    if call.arguments.is_empty() {
        let command = if call.has(b'L') { "zmodload " } else { "" };
        let aliases = modules.aliases.keys().map(String::as_str).filter(|_| call.has(b'A'));
        let mut names: Vec<_> = MODULES.iter().map(|module| module.name).chain(aliases).collect();
        names.retain(|name| modules.contains(&resolve(&shell.state, name.as_bytes())));
        names.sort_unstable();
        names.iter().for_each(|name| call.print_line(format!("{command}{name}")));
    }
    Ok(i32::from(!call.arguments.iter().all(|name| modules.contains(&resolve(&shell.state, name)))))
}

fn alias(shell: &mut Shell, call: &mut Call) -> Outcome {
    if call.arguments.is_empty() && call.has(b'R') {
        return Err(Failure::new("no module alias to remove"));
    }
    if call.arguments.is_empty() {
        call.arguments = shell.state.modules.aliases.keys().map(|name| name.as_str().into()).collect();
    }
    for word in std::mem::take(&mut call.arguments) {
        let (name, target) = split_assignment(&word);
        if let Some(invalid) = [name].into_iter().chain(target).find(|name| !is_valid_name(name)) {
            return Err(Failure::new(format!("invalid module name `{}'", invalid.as_bstr())));
        }
        let name = name.to_str_lossy().into_owned();
        match (target, shell.state.modules.aliases.get(&name)) {
            (Some(target), _) => define_alias(&mut shell.state, name, target.to_str_lossy().into_owned())?,
            (None, None) => return Err(Failure::about("no such module alias", name)),
            (None, Some(_)) if call.has(b'R') => drop(shell.state.modules.aliases.remove(&name)),
            (None, Some(target)) if call.has(b'L') => call.print_line(format!("zmodload -A {name}={target}")),
            (None, Some(target)) => call.print_line(format!("{name} -> {target}")),
        }
    }
    Ok(0)
}

fn define_alias(state: &mut State, name: String, target: String) -> Result<(), Failure> {
    let modules = &mut state.modules;
    if modules.contains(&name) || modules.dependencies.contains_key(&name) {
        return Err(Failure::about("module is not an alias", name));
    }
    if std::iter::successors(Some(&target), |link| modules.aliases.get(*link)).any(|link| *link == name) {
        return Err(Failure::about("module alias would refer to itself", name));
    }
    modules.aliases.insert(name, target);
    Ok(())
}

fn depend(shell: &mut Shell, call: &mut Call) -> Outcome {
    let name = call.arguments.first().map(|name| resolve(&shell.state, name));
    let given: Vec<String> =
        call.arguments.iter().skip(1).map(|word| word.to_str_lossy().into_owned()).collect();
    let dependencies = &mut shell.state.modules.dependencies;
    match name {
        Some(name) if call.has(b'u') => {
            dependencies
                .entry(name)
                .or_default()
                .retain(|needed| !given.is_empty() && !given.contains(needed));
            dependencies.retain(|_, needed| !needed.is_empty());
        }
        Some(name) if !given.is_empty() => {
            let needed = dependencies.entry(name).or_default();
            needed.retain(|old| !given.contains(old));
            needed.extend(given);
        }
        wanted => {
            for (name, needed) in
                dependencies.iter().filter(|entry| wanted.as_ref().is_none_or(|name| name == entry.0))
            {
                let needed = needed.join(" ");
                call.print_line(if call.has(b'L') {
                    format!("zmodload -d {name} {needed}")
                } else {
                    format!("{name}: {needed}")
                });
            }
        }
    }
    Ok(0)
}
