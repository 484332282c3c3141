//! `autoload`.

use bstr::{BString, ByteSlice};

use super::functions::{apply_marks, has_conflict, invalid_options, list, list_all, marks_given, named};
use crate::{
    exec::{
        Flow, Shell,
        builtins::{Call, Failure, Outcome},
        compiled::{self, Flaw},
        resolve::in_directory,
    },
    os::{files, gate},
    state::{Autoload, Function},
};

pub fn autoload(shell: &mut Shell, call: &mut Call) -> Outcome {
    match call.sign(b'X') {
        _ if has_conflict(call) => Err(invalid_options()),
        Some(true) if call.sign(b'm').is_some() || shell.is_at_top_of_input() => Err(invalid_options()),
        Some(true) => load_caller(shell, call),
        _ if call.arguments.is_empty() => list_all(shell, call, &[b"u".to_vec(), marks_given(call)].concat()),
        _ if call.sign(b'w').is_some() && call.sign(b'm').is_none() => mark_compiled(shell, call),
        _ => mark_or_list(shell, call),
    }
}

/// Patterns mark nothing new for loading. They list what they match, unless there is more to do.
pub(super) fn mark_or_list(shell: &mut Shell, call: &mut Call) -> Outcome {
    let has_work = b"UtTWkzdX".iter().any(|&letter| call.sign(letter).is_some());
    let names = named(shell, call);
    let mut status = call.complaint.is_some().into();
    for name in names {
        match has_work || call.sign(b'm').is_none() {
            true => status |= mark(shell, call, &name)?,
            false => list(shell, call, &name)?,
        }
    }
    Ok(status)
}

fn mark(shell: &mut Shell, call: &Call, word: &[u8]) -> Outcome {
    let (directory, name) =
        match word.rfind_byte(b'/').filter(|_| word.starts_with(b"/") && !word.ends_with(b"/")) {
            Some(slash) => (Some(word[..slash.max(1)].into()), word[slash + 1..].as_bstr()),
            None => (None, word.as_bstr()),
        };
    let existing = shell.function(name).cloned();
    // A path replaces an earlier one, but not an earlier choice of `$fpath`.
    let directory =
        directory.filter(|_| existing.as_ref().is_none_or(|old| old.autoload.directory.is_some()));
    let mut function = match existing {
        Some(mut function) => {
            // Here `-d` does what `+d` does.
            function.autoload.falls_back &= call.sign(b'd').is_none();
            function
        }
        None => undefined(shell, call),
    };
    apply_marks(&mut function, call);
    let is_defined = function.body.is_some();
    if !is_defined {
        function.autoload.directory =
            directory.or(function.autoload.directory).or_else(|| callers_directory(shell, name));
    }
    let must_exist = call.sign(b'R').is_some();
    let is_lost = !is_defined
        && (must_exist || call.sign(b'r').is_some())
        && !settle_directory(shell, name, &mut function);
    shell.define_function(name, function.clone());
    let loads = call.sign(b'X') == Some(false);
    if is_lost && must_exist && !loads {
        return Err(shell.missing_definition(name, &function, &call.span).into());
    }
    Ok((loads && (is_defined || !load_now(shell, name, &function, call)?)).into())
}

fn undefined(shell: &Shell, call: &Call) -> Function {
    let autoload = Autoload { falls_back: call.has(b'd'), ..Autoload::default() };
    Function { sticky: shell.sticky, autoload, ..Function::default() }
}

/// `-w`: marks the functions that compiled files name, in place of any that exist.
fn mark_compiled(shell: &mut Shell, call: &mut Call) -> Outcome {
    let mut status = 0;
    for file in std::mem::take(&mut call.arguments) {
        let names = match compiled_names(shell, call, &compiled::with_suffix(&file)) {
            Err(Failure::Message { text, .. }) => {
                shell.complain(call, text);
                status = 1;
                continue;
            }
            names => names?,
        };
        status = 0;
        for name in names {
            let mut function = undefined(shell, call);
            apply_marks(&mut function, call);
            shell.define_function(&name, function.clone());
            if call.sign(b'X') == Some(false) && !load_now(shell, &name, &function, call)? {
                status = 1;
            }
        }
    }
    Ok(status)
}

fn compiled_names(shell: &mut Shell, call: &Call, file: &BString) -> Result<Vec<BString>, Failure> {
    let names = match shell.read_code(file, &call.span) {
        Ok(source) => compiled::names(&source.ok_or_else(gate::held)?.text),
        Err(error) if error.kind() == std::io::ErrorKind::IsADirectory => Err(Flaw::Malformed),
        Err(_) => return Err(Failure::about("can't open zwc file", file)),
    };
    names.map_err(|flaw| match flaw {
        Flaw::Malformed => Failure::about("invalid zwc file", file),
        Flaw::Version(version) => {
            Failure::about(&format!("zwc file has wrong version (zsh-{version})"), file)
        }
    })
}

/// `+X`. False, after a message, if the function cannot be loaded.
pub(super) fn load_now(
    shell: &mut Shell,
    name: &[u8],
    function: &Function,
    call: &Call,
) -> Result<bool, Failure> {
    let loaded = shell.load(name, function, &call.span).map(|()| Flow::Next);
    // zsh words the message as if from one function further out, also where there is none.
    let step_out = |inside: &mut crate::exec::Surroundings| inside.functions = inside.functions.abs_diff(1);
    Ok(shell.within(step_out, |shell| shell.catch(loaded))?.is_some())
}

/// A function that was loaded by its path finds its companions beside it.
fn callers_directory(shell: &Shell, name: &[u8]) -> Option<BString> {
    let directory = shell.function(shell.state.current_function()?)?.autoload.directory.clone()?;
    files::stat(&in_directory(&directory, name)).is_ok().then_some(directory)
}

/// `-r`: records where the definition is now. False if it is nowhere.
fn settle_directory(shell: &Shell, name: &[u8], function: &mut Function) -> bool {
    let Some(path) = shell.definition_file(name, function) else { return false };
    function.autoload.directory = Some(path[..path.len().saturating_sub(name.len() + 1)].into());
    true
}

/// `autoload -X`: replaces the function that is running with its definition, and runs that.
fn load_caller(shell: &mut Shell, call: &mut Call) -> Outcome {
    if call.arguments.len() > 1 {
        return Err(Failure::new("-X: too many arguments"));
    }
    let name =
        BString::from(shell.state.current_function().ok_or_else(|| Failure::Fatal("bad autoload".into()))?);
    let mut function = Function { body: None, ..shell.function(&name).cloned().unwrap_or_default() };
    apply_marks(&mut function, call);
    function.autoload.falls_back |= call.has(b'd');
    function.autoload.directory = call.arguments.pop().or(function.autoload.directory);
    shell.define_function(&name, function);
    // The quotes keep an alias of the same name out of it.
    let code = [&b"''"[..], &shell.readable(&name), b" \"$@\""].concat();
    call.flow = shell.eval_text(&code, &call.span)?;
    call.pass_status(shell)
}
