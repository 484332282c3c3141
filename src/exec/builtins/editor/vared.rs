//! `vared`, which edits the value of a parameter on the terminal.

use std::{io, os::fd::AsRawFd};

use bstr::{BString, ByteSlice};

use crate::{
    edit::{Widget, keymap},
    error::Error,
    exec::{
        Shell,
        builtins::{Call, Failure, Outcome, io::is_target},
        editing::{Ending, Job},
    },
    expand::assign::Assigned,
    os::{descriptor, gate, keyboard},
    state::{State, Type, Value},
    text::{Char, Text},
    trace::execute::Hold,
};

pub fn vared(shell: &mut Shell, call: &mut Call) -> Outcome {
    let target = target(shell, call)?;
    let (text, is_list) = present_text(shell, call, &target)?;
    let edited = match edit(shell, call, text) {
        Err(Failure::System(error)) if gate::was_held(&error) => {
            shell.hold(&call.span, Hold::Read("the terminal".into()));
            shell.state.taint.note_unknown_read();
            let placeholder = Text::placeholder(call.span.text()).into_bytes();
            return store(shell, call, &target, vec![placeholder], is_list);
        }
        edited => edited?,
    };
    match edited {
        Ending::Accepted(text) if is_list => store(shell, call, &target, split(&shell.state, &text), true),
        Ending::Accepted(text) => store(shell, call, &target, vec![text.into()], false),
        Ending::EndOfInput => Ok(1),
        Ending::Interrupted => Err(io::Error::from(io::ErrorKind::Interrupted).into()),
        Ending::Aborted => {
            shell.state.set_quietly("ZLE_VARED_ABORTED", Value::scalar(""))?;
            Err(shell.interrupt(1).into())
        }
    }
}

fn target(shell: &mut Shell, call: &mut Call) -> Result<BString, Failure> {
    let target = match call.arguments.as_slice() {
        [] => return Err(Failure::new("not enough arguments")),
        [_, _, ..] => return Err(Failure::new("too many arguments")),
        _ if call.has(b'a') && call.has(b'A') => return Err(Failure::new("specify only one of -a and -A")),
        [target] => target.clone(),
    };
    if let Some(letter) = ['a', 'A'].into_iter().find(|&letter| call.has(letter as u8) && !call.has(b'c')) {
        shell.complain(call, format!("-{letter} ignored"));
    }
    let names: Vec<_> = b"if".iter().filter_map(|&letter| call.value(letter).cloned()).collect();
    for name in names.iter().filter(|name| Widget::named(name).is_none()) {
        shell.complain(
            call,
            &Error::unsupported(format_args!("a widget written in shell code ({name})")).message,
        );
    }
    match is_target(&target) {
        true => Ok(target),
        false => Err(Failure::new(format!("not an identifier: `{target}'"))),
    }
}

fn name_in(target: &[u8]) -> String {
    target[..target.find_byte(b'[').unwrap_or(target.len())].to_str_lossy().into()
}

/// The value as it is edited, and whether the result is to be split into elements.
fn present_text(shell: &mut Shell, call: &Call, target: &BString) -> Result<(BString, bool), Failure> {
    let (state, name) = (&shell.state, name_in(target));
    let elements = match state.peek(&name).map(|(value, _)| value.into_owned()) {
        None if !call.has(b'c') => return Err(Failure::about("no such variable", target)),
        _ if *target != name => return Ok((shell.expander().value_of(target)?.unwrap_or_default(), false)),
        Some(Value::Array(elements)) => Some(elements.to_vec()),
        Some(Value::Assoc(table)) => {
            Some(table.iter().flat_map(|(key, value)| [key.clone(), value.clone()]).collect())
        }
        _ => None,
    };
    let is_list = if call.has(b'c') { call.has(b'a') || call.has(b'A') } else { elements.is_some() };
    Ok((
        elements.map(|elements| join(state, &elements)).or_else(|| state.scalar(&name)).unwrap_or_default(),
        is_list,
    ))
}

fn edit(shell: &mut Shell, call: &Call, text: BString) -> Result<Ending, Failure> {
    let terminal =
        match call.value(b't').map_or_else(keyboard::open_terminal, |path| keyboard::open_device(path)) {
            Err(error) if gate::was_held(&error) => return Err(error.into()),
            opened => opened.map_err(|_| Failure::new("can't access terminal"))?,
        };
    if let Some(path) = call.value(b't').filter(|_| !descriptor::is_terminal(terminal.as_raw_fd())) {
        return Err(Failure::new(format!("{path}: not a terminal")));
    }
    let prompts = b"pr".map(|letter| shell.expand_as_prompt(call.value(letter).map_or(&[], |prompt| prompt)));
    let stand_ins = [(b'M', keymap::MAIN), (b'm', keymap::VI_COMMAND)].into_iter();
    let keymaps = stand_ins.filter_map(|(letter, name)| Some((call.value(letter)?.clone(), name))).collect();
    let widgets = b"if".map(|letter| Widget::named(call.value(letter)?));
    let (has_history, can_end) = (call.has(b'h'), call.has(b'e'));
    descriptor::write_all(terminal.as_raw_fd(), &shell.partial_line_mark())?;
    Ok(shell.edit_line(&Job {
        terminal: terminal.as_raw_fd(),
        prompts,
        text: Some(text),
        has_history,
        can_end,
        keymaps,
        widgets,
    })?)
}

fn store(
    shell: &mut Shell,
    call: &Call,
    target: &BString,
    mut values: Vec<BString>,
    is_list: bool,
) -> Outcome {
    let name = name_in(target);
    let is_table = |state: &State| state.describe(&name).is_some_and(|(kind, _)| kind == Type::Assoc);
    if call.has(b'c') && *target == name && call.has(b'A') != is_table(&shell.state) {
        shell.state.unset(&name)?;
        if call.has(b'A') {
            shell.state.set_quietly(&name, Value::Assoc(Default::default()))?;
        }
    }
    if call.has(b'g') {
        shell.state.exempt_from_scope_warning(&name);
    }
    if shell.state.taint.taints_writes() && is_list && is_table(&shell.state) {
        values.resize(2, values[0].clone());
    }
    let value =
        if is_list { Assigned::Array(values) } else { Assigned::Scalar(values.pop().unwrap_or_default()) };
    shell.expander().assign_to(target, value, false)?;
    Ok(0)
}

const BACKSLASH: Char = Char::Valid('\\');

/// A backslash goes before each separator and each backslash.
fn join(state: &State, elements: &[BString]) -> BString {
    let ifs = state.ifs();
    let escape = |element: &BString| {
        let mut escaped = Vec::new();
        for (_, character) in state.charset().chars(element) {
            escaped.extend((character == BACKSLASH || ifs.classify(character).is_some()).then_some(b'\\'));
            character.push_to(&mut escaped);
        }
        escaped
    };
    bstr::join(state.joiner(), elements.iter().map(escape)).into()
}

/// Splits as the shell does, on a copy in which what is escaped is no separator.
fn split(state: &State, text: &[u8]) -> Vec<BString> {
    let ifs = state.ifs();
    let filler = (b'A'..=b'z').find(|&byte| ifs.classify(Char::Valid(byte.into())).is_none()).unwrap_or(b'x');
    let (mut plain, mut masked) = (Vec::new(), Vec::new());
    let mut characters = state.charset().chars(text).map(|(_, character)| character).peekable();
    while let Some(character) = characters.next() {
        let escaped = characters
            .next_if(|&next| character == BACKSLASH && (next == BACKSLASH || ifs.classify(next).is_some()));
        escaped.unwrap_or(character).push_to(&mut plain);
        if escaped.is_some() { masked.resize(plain.len(), filler) } else { character.push_to(&mut masked) }
    }
    ifs.split(&masked).ranges.into_iter().map(|range| plain[range].into()).collect()
}
