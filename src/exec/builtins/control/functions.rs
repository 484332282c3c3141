//! `functions`, and what `autoload` shares with it.

use bstr::BString;

use super::{autoload, math};
use crate::{
    exec::{
        Shell,
        builtins::{Call, Failure, Outcome},
    },
    state::Function,
    text::{Text, order},
};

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

pub(super) fn apply_marks(function: &mut Function, call: &Call) {
    let set = |letter, mark: &mut bool| *mark = call.sign(letter).unwrap_or(*mark);
    set(b'U', &mut function.autoload.without_aliases);
    set(b't', &mut function.traced);
    set(b'T', &mut function.traced_alone);
    set(b'W', &mut function.warns_of_nesting);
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

pub(super) fn marks_given(call: &Call) -> Vec<u8> {
    MARKS.iter().copied().filter(|&letter| call.sign(letter).is_some()).collect()
}

/// `-k` turns `-z` off, and `-z` `-k`; no function can be made defined by a flag.
pub(super) fn has_conflict(call: &Call) -> bool {
    call.sign(b'u') == Some(false) || (call.sign(b'k').is_some() && call.sign(b'z').is_some())
}

pub(super) fn invalid_options() -> Failure {
    Failure::new("invalid option(s)")
}

/// Those of `names` that any argument matches as a pattern. A bad pattern is a complaint.
pub(super) fn matching(
    shell: &mut Shell,
    call: &mut Call,
    patterns: &[BString],
    names: &[BString],
) -> Vec<BString> {
    let mut found = Vec::new();
    for text in patterns {
        match shell.expander().compile(&Text::pattern(text.clone())) {
            Ok(pattern) => found.extend(names.iter().filter(|name| pattern.matches(name)).cloned()),
            Err(_) => shell.complain(call, [b"bad pattern : ", text.as_slice()].concat()),
        }
    }
    found
}

fn enabled_names(shell: &Shell) -> Vec<BString> {
    let enabled = shell.state.functions.iter().filter(|(_, function)| !function.disabled);
    let mut names: Vec<_> = enabled.map(|(name, _)| name.clone()).collect();
    names.sort_by(|left, right| order::compare_names(left, right));
    names
}

/// The arguments, or with `-m` the functions that they match.
pub(super) fn named(shell: &mut Shell, call: &mut Call) -> Vec<BString> {
    let arguments = std::mem::take(&mut call.arguments);
    if call.sign(b'm').is_some() {
        matching(shell, call, &arguments, &enabled_names(shell))
    } else {
        arguments
    }
}

pub fn functions(shell: &mut Shell, call: &mut Call) -> Outcome {
    let marks = marks_given(call);
    match () {
        () if has_conflict(call) => Err(invalid_options()),
        () if call.sign(b'M').is_some() && !marks.is_empty() => Err(invalid_options()),
        () if call.sign(b'M').is_some() => math::declare(shell, call),
        () if call.sign(b'c').is_some() => copy(shell, call),
        () if call.arguments.is_empty() => list_all(shell, call, &marks),
        () if call.has(b'u') || call.has(b'U') => autoload::mark_or_list(shell, call),
        () => {
            let names = named(shell, call);
            let mut status = call.complaint.is_some().into();
            for name in names {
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
pub(super) fn list_all(shell: &Shell, call: &mut Call, marks: &[u8]) -> Outcome {
    let asks_for_style = call.has(b'k') || call.has(b'z');
    let is_wanted = |function: &Function| {
        let is_marked = marks.iter().any(|&letter| has_mark(function, letter))
            || (asks_for_style && function.autoload.ksh_style.is_some());
        marks.is_empty() || is_marked
    };
    for name in enabled_names(shell) {
        if shell.state.functions.get(&name).is_some_and(is_wanted) {
            list(shell, call, &name)?;
        }
    }
    Ok(0)
}

/// After `+` or `+flag`, only the name.
pub(super) fn list(shell: &Shell, call: &mut Call, name: &BString) -> Result<(), Failure> {
    let indent = call.indent()?;
    match shell.function(name) {
        _ if MARKS.iter().chain(b"+d").any(|&letter| call.sign(letter) == Some(false)) => {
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
    if function.body.is_none() && !autoload::load_now(shell, old, &function, call)? {
        return Ok(1);
    }
    let function = shell.function(old).cloned().unwrap_or_default();
    shell.define_function(new, function);
    Ok(0)
}
