//! `functions`, `autoload` and `unfunction`.

use bstr::{BString, ByteSlice};

use super::math;
use crate::{
    error::Error,
    exec::{
        Flow, Shell,
        autoload::missing_definition,
        builtins::{Call, Failure, Outcome},
        resolve::in_directory,
    },
    os::files,
    state::Function,
    syntax::print,
    text::Text,
};

pub const FUNCTIONS_FLAGS: &str = "+ckmMstTuUWx:z";
pub const AUTOLOAD_FLAGS: &str = "+dkmrRtTUwWXz";

/// The flags that stand for a property of a function.
const MARKS: &[u8] = b"uUtTWkz";

fn has_mark(function: &Function, letter: u8) -> bool {
    match letter {
        b'u' => function.body.is_none(),
        b'U' => function.autoload.without_aliases,
        b't' => function.traced,
        b'T' => function.traced_alone,
        b'W' => function.warns_of_nesting,
        _ => function.autoload.ksh_style == Some(letter == b'k'),
    }
}

fn apply_marks(function: &mut Function, call: &Call) {
    let set = |letter, mark: &mut bool| *mark = call.sign(letter).unwrap_or(*mark);
    set(b'U', &mut function.autoload.without_aliases);
    set(b't', &mut function.traced);
    set(b'T', &mut function.traced_alone);
    set(b'W', &mut function.warns_of_nesting);
    set(b'd', &mut function.autoload.falls_back);
    for (letter, style) in [(b'k', true), (b'z', false)] {
        match call.sign(letter) {
            Some(true) => function.autoload.ksh_style = Some(style),
            Some(false) => {
                function.autoload.ksh_style = function.autoload.ksh_style.filter(|&old| old != style)
            }
            None => {}
        }
    }
}

fn marks_given(call: &Call) -> Vec<u8> {
    MARKS.iter().copied().filter(|&letter| call.sign(letter).is_some()).collect()
}

fn invalid_options() -> Failure {
    Failure::new("invalid option(s)")
}

/// Those of `names` that any argument matches as a pattern.
pub(super) fn matching(
    shell: &mut Shell,
    patterns: &[BString],
    names: Vec<BString>,
) -> Result<Vec<BString>, Failure> {
    let mut found = Vec::new();
    for text in patterns {
        let pattern = shell
            .expander()
            .compile(&Text::pattern(text.clone()))
            .map_err(|_| Failure::about("bad pattern ", text))?;
        found.extend(names.iter().filter(|name| pattern.matches(name)).cloned());
    }
    Ok(found)
}

fn enabled_names(shell: &Shell) -> Vec<BString> {
    shell
        .state
        .functions
        .iter()
        .filter(|(_, function)| !function.disabled)
        .map(|(name, _)| name.clone())
        .collect()
}

/// The arguments, or with `-m` the functions that they match.
fn named(shell: &mut Shell, call: &mut Call) -> Result<Vec<BString>, Failure> {
    let arguments = std::mem::take(&mut call.arguments);
    if call.sign(b'm').is_some() { matching(shell, &arguments, enabled_names(shell)) } else { Ok(arguments) }
}

pub fn functions(shell: &mut Shell, call: &mut Call) -> Outcome {
    let marks = marks_given(call);
    match () {
        () if call.has(b'k') && call.has(b'z') => Err(invalid_options()),
        () if call.sign(b'M').is_some() && !marks.is_empty() => Err(invalid_options()),
        () if call.sign(b'M').is_some() => math::declare(shell, call),
        () if call.has(b'c') => copy(shell, call),
        () if call.arguments.is_empty() => list_all(shell, call, &marks),
        () if call.has(b'u') || call.has(b'U') => mark_or_list(shell, call),
        () => {
            let mut status = 0;
            for name in named(shell, call)? {
                match shell.state.functions.get_mut(&name).filter(|function| !function.disabled) {
                    Some(function) if !marks.is_empty() => apply_marks(function, call),
                    Some(_) => list(shell, call, &name)?,
                    None => status = 1,
                }
            }
            Ok(status)
        }
    }
}

/// Lists the functions that have any of `marks`, or all if there are none.
fn list_all(shell: &Shell, call: &mut Call, marks: &[u8]) -> Outcome {
    let is_wanted = |function: &Function| {
        !function.disabled && (marks.is_empty() || marks.iter().any(|&letter| has_mark(function, letter)))
    };
    shell
        .state
        .functions
        .iter()
        .filter(|(_, function)| is_wanted(function))
        .try_for_each(|(name, _)| list(shell, call, name))?;
    Ok(0)
}

/// After `+` or `+flag`, only the name.
fn list(shell: &Shell, call: &mut Call, name: &BString) -> Result<(), Failure> {
    let indent = match call.value(b'x') {
        Some(width) => " "
            .repeat(
                width
                    .to_str_lossy()
                    .parse::<u16>()
                    .map_err(|_| Failure::new("number expected after -x"))?
                    .into(),
            )
            .into_bytes(),
        None => print::TAB.to_vec(),
    };
    match shell.function(name) {
        _ if MARKS.iter().chain(b"+").any(|&letter| call.sign(letter) == Some(false)) => {
            call.print_line(name)
        }
        Some(function) => call.output.extend_from_slice(&shell.listing_of(name, function, &indent)),
        None => {}
    }
    Ok(())
}

fn copy(shell: &mut Shell, call: &mut Call) -> Outcome {
    let [old, new] = call.arguments.as_slice() else {
        return Err(Failure::new("-c: requires two arguments"));
    };
    let function = shell.function(old).cloned().ok_or_else(|| Failure::about("no such function", old))?;
    if function.body.is_none() && !load_now(shell, old, &function, call)? {
        return Ok(1);
    }
    let function = shell.function(old).cloned().unwrap_or_default();
    shell.define_function(new, function);
    Ok(0)
}

fn load_now(shell: &mut Shell, name: &[u8], function: &Function, call: &Call) -> Result<bool, Failure> {
    let loaded = shell.load(name, function, &call.span).map(|()| Flow::Next);
    Ok(shell.catch(loaded)?.is_some())
}

pub fn autoload(shell: &mut Shell, call: &mut Call) -> Outcome {
    match call.sign(b'X') {
        _ if call.has(b'k') && call.has(b'z') => Err(invalid_options()),
        _ if call.has(b'w') => {
            Err(Error::unsupported("autoload -w, which reads the output of zcompile,").into())
        }
        Some(true) => load_caller(shell, call),
        _ if call.arguments.is_empty() => list_all(shell, call, b"u"),
        _ => mark_or_list(shell, call),
    }
}

/// Patterns mark nothing new for loading. They list what they match, unless there is more to do.
fn mark_or_list(shell: &mut Shell, call: &mut Call) -> Outcome {
    let has_work = b"UtTWkzdrRX".iter().any(|&letter| call.sign(letter).is_some());
    if has_work || call.sign(b'm').is_none() {
        return mark_for_loading(shell, call);
    }
    named(shell, call)?.iter().try_for_each(|name| list(shell, call, name))?;
    Ok(0)
}

fn mark_for_loading(shell: &mut Shell, call: &mut Call) -> Outcome {
    let mut status = 0;
    for word in named(shell, call)? {
        let (directory, name) = match word.rfind_byte(b'/').filter(|_| word.starts_with(b"/")) {
            Some(slash) => (Some(word[..slash.max(1)].into()), word[slash + 1..].as_bstr()),
            None => (None, word.as_bstr()),
        };
        let mut function = shell
            .state
            .functions
            .get(name)
            .cloned()
            .unwrap_or_else(|| Function { sticky: shell.sticky, ..Function::default() });
        apply_marks(&mut function, call);
        let is_defined = function.body.is_some();
        if !is_defined {
            function.autoload.directory =
                directory.or(function.autoload.directory).or_else(|| callers_directory(shell, name));
        }
        let is_lost = !is_defined
            && (call.has(b'r') || call.has(b'R'))
            && !settle_directory(shell, name, &mut function);
        shell.define_function(name, function.clone());
        if is_lost && call.has(b'R') {
            return Err(missing_definition(name).into());
        }
        if call.sign(b'X') == Some(false) && (is_defined || !load_now(shell, name, &function, call)?) {
            status = 1;
        }
    }
    Ok(status)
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
    let name = BString::from(shell.state.current_function().ok_or_else(invalid_options)?);
    if call.arguments.len() > 1 {
        return Err(Failure::new("-X: too many arguments"));
    }
    let mut function = Function { body: None, ..shell.function(&name).cloned().unwrap_or_default() };
    apply_marks(&mut function, call);
    function.autoload.directory = call.arguments.pop().or(function.autoload.directory);
    shell.define_function(&name, function);
    // The quotes keep an alias of the same name out of it.
    let code = [&b"''"[..], &shell.readable(&name), b" \"$@\""].concat();
    call.flow = shell.eval_text(&code, &call.span)?;
    Ok(shell.state.status)
}

pub fn unfunction(shell: &mut Shell, call: &mut Call) -> Outcome {
    if call.arguments.is_empty() {
        return Err(Failure::new("not enough arguments"));
    }
    let names = named(shell, call)?;
    let mut status = i32::from(names.is_empty());
    for name in names {
        if !shell.remove_function(&name) && !call.has(b'm') {
            shell.complain(call, [b"no such hash table element: ", name.as_slice()].concat());
            status = 1;
        }
    }
    Ok(status)
}
