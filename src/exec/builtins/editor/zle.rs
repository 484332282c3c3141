//! `zle`, which records widgets and handlers. Their code is never run, so no widget is ever active.

use std::ops::RangeInclusive;

use bstr::{BString, ByteSlice};

use crate::{
    edit::widgets::Definition,
    exec::{
        Shell,
        builtins::{Call, Failure, Outcome, data::for_each_argument},
    },
    options::Options,
    state::Handler,
    text::quote::{self, Style},
};

type Run = fn(&mut Shell, &mut Call) -> Outcome;

const ANY: usize = usize::MAX;

/// Each operation's flag, and how many arguments it takes.
const OPERATIONS: [(u8, RangeInclusive<usize>, Run); 13] = [
    (b'l', 0..=ANY, list),
    (b'D', 1..=ANY, delete),
    (b'A', 2..=2, link),
    (b'N', 1..=2, define),
    (b'C', 3..=3, define_completion),
    (b'R', 0..=ANY, |_, _| Ok(1)),
    (b'I', 0..=0, |_, _| Ok(1)),
    (b'M', 1..=1, needs_widget),
    (b'U', 1..=1, needs_widget),
    (b'K', 1..=1, needs_widget),
    (b'f', 1..=ANY, |_, _| Err(Failure::new("can only set flags from a widget"))),
    (b'F', 0..=2, handle),
    (b'T', 0..=2, transform),
];

pub fn zle(shell: &mut Shell, call: &mut Call) -> Outcome {
    let (mut chosen, count) =
        (OPERATIONS.into_iter().filter(|entry| call.has(entry.0)), call.arguments.len());
    match (chosen.next(), chosen.next()) {
        (_, Some(_)) => Err(Failure::new("incompatible operation selection options")),
        (None, _) if count == 0 => Ok(1),
        (None, _) => Err(Failure::new("widgets can only be called when ZLE is active")),
        (Some((_, counts, run)), _) if counts.contains(&count) => run(shell, call),
        (Some((letter, counts, _)), _) => {
            let problem = if count < *counts.start() { "not enough" } else { "too many" };
            Err(Failure::new(format!("{problem} arguments for -{}", char::from(letter))))
        }
    }
}

fn needs_widget(_: &mut Shell, _: &mut Call) -> Outcome {
    Err(Failure::new("can only be called from widget function"))
}

fn existing(shell: &Shell, name: &BString) -> Result<Definition, Failure> {
    shell.state.widgets.get(name).ok_or_else(|| Failure::new(format!("no such widget `{name}'")))
}

fn set(shell: &mut Shell, name: &BString, definition: Option<Definition>) -> Outcome {
    if shell.state.widgets.is_protected(name) {
        return Err(Failure::new(format!("widget name `{name}' is protected")));
    }
    shell.state.widgets.set(name, definition);
    Ok(0)
}

fn delete(shell: &mut Shell, call: &mut Call) -> Outcome {
    for_each_argument(shell, call, |shell, _, name| {
        existing(shell, &name).and_then(|_| set(shell, &name, None))
    })
}

fn link(shell: &mut Shell, call: &mut Call) -> Outcome {
    let definition = existing(shell, &call.arguments[0])?;
    set(shell, &call.arguments[1], Some(definition))
}

fn define(shell: &mut Shell, call: &mut Call) -> Outcome {
    let name = &call.arguments[0];
    set(shell, name, Some(Definition::Function(call.arguments.get(1).unwrap_or(name).clone())))
}

fn define_completion(shell: &mut Shell, call: &mut Call) -> Outcome {
    shell.state.modules.autoload("zsh/complete");
    let (model, function) = (call.arguments[1].clone(), call.arguments[2].clone());
    let dotted = [b".", model.strip_prefix(b".").unwrap_or(&model)].concat();
    if !shell.state.widgets.get(&dotted).is_some_and(|standard| standard.completes()) {
        return Err(Failure::new(format!("invalid widget `{model}'")));
    }
    set(shell, &call.arguments[0], Some(Definition::Completion { model, function }))
}

fn list(shell: &mut Shell, call: &mut Call) -> Outcome {
    let (widgets, options) = (&shell.state.widgets, &shell.state.options);
    if call.arguments.is_empty() {
        for (name, definition) in widgets.all() {
            let line = match () {
                () if call.has(b'a') => Some(name.into()),
                () if call.has(b'L') => as_command(&name, &definition, options),
                () => in_brief(&name, &definition, options),
            };
            line.into_iter().for_each(|line| call.print_line(line));
        }
    }
    for name in call.take_operands() {
        let is_listed = |found: &Definition| call.has(b'a') || !matches!(found, Definition::Standard(_));
        let definition = widgets.get(&name).filter(is_listed);
        // For `-a` it is enough that a key is bound to the name.
        let is_bound = || call.has(b'a') && shell.state.current_keymaps().bound_names().any(|it| *it == name);
        if definition.is_none() && !is_bound() {
            return Ok(1);
        }
        let line = definition.filter(|_| call.has(b'L')).and_then(|found| as_command(&name, &found, options));
        line.into_iter().for_each(|line| call.print_line(line));
    }
    Ok(0)
}

fn as_command(name: &BString, definition: &Definition, options: &Options) -> Option<Vec<u8>> {
    let (command, words) = match definition {
        Definition::Standard(_) => return None,
        Definition::Function(function) if function == name => ("zle -N", vec![name]),
        Definition::Function(function) => ("zle -N", vec![name, function]),
        Definition::Completion { model, function } => ("zle -C", vec![name, model, function]),
    };
    let start = [command].into_iter().chain(name.starts_with(b"-").then_some("--")).map(Vec::from);
    Some(bstr::join(
        " ",
        start.chain(words.into_iter().map(|word| quote::quote(word, Style::Readable, options))),
    ))
}

fn in_brief(name: &BString, definition: &Definition, options: &Options) -> Option<Vec<u8>> {
    let pieces: &[&[u8]] = match definition {
        Definition::Standard(_) => return None,
        Definition::Function(function) if function == name => &[name],
        Definition::Function(function) => &[name, b" (", function, b")"],
        Definition::Completion { model, function } => &[name, b" -C ", model, b" ", function],
    };
    Some(quote::visible(&pieces.concat(), options))
}

/// `zle -F`
fn handle(shell: &mut Shell, call: &mut Call) -> Outcome {
    let number = |word: &BString| {
        let number =
            word.to_str().ok().and_then(|word| word.parse().ok()).filter(|&number: &i32| number >= 0);
        number.ok_or_else(|| Failure::about("Bad file descriptor number for -F", word))
    };
    let (wanted, function) =
        (call.arguments.first().map(number).transpose()?, call.arguments.get(1).cloned());
    let Some(descriptor) = wanted.filter(|_| !call.has(b'L')) else {
        return list_handlers(shell, call, wanted);
    };
    let handlers = &mut shell.state.editor_hooks.handlers;
    let place = handlers.iter().position(|handler| handler.descriptor == descriptor);
    match (function.map(|function| Handler { descriptor, function, is_widget: call.has(b'w') }), place) {
        (Some(handler), Some(place)) => handlers[place] = handler,
        (Some(handler), None) => handlers.push(handler),
        (None, Some(place)) => drop(handlers.remove(place)),
        (None, None) => return Err(Failure::new(format!("No handler installed for fd {descriptor}"))),
    }
    Ok(0)
}

fn list_handlers(shell: &Shell, call: &mut Call, wanted: Option<i32>) -> Outcome {
    if call.arguments.len() > 1 {
        return Err(Failure::new("too many arguments for -FL"));
    }
    for Handler { descriptor, function, is_widget } in &shell.state.editor_hooks.handlers {
        if wanted.is_none_or(|wanted| wanted == *descriptor) {
            call.print_line(format!("zle -F {}{descriptor} {function}", if *is_widget { "-w " } else { "" }));
        }
    }
    Ok(i32::from(wanted.is_some() && call.output.is_empty()))
}

/// `zle -T`. The only transformation is `tc`.
fn transform(shell: &mut Shell, call: &mut Call) -> Outcome {
    let (hook, lists) = (&mut shell.state.editor_hooks.termcap, call.has(b'L'));
    let wanted =
        if lists { 0..=1 } else { 2 - usize::from(call.has(b'r'))..=2 - usize::from(call.has(b'r')) };
    if !wanted.contains(&call.arguments.len()) {
        let problem = if call.arguments.len() < *wanted.start() { "few" } else { "many" };
        return Err(Failure::new(format!("too {problem} arguments for option -T")));
    }
    match call.arguments.first() {
        Some(other) if other != "tc" => {
            return Err(Failure::new(format!("-T: no such transformation '{other}'")));
        }
        _ if lists => hook.iter().for_each(|function| call.print_line(format!("zle -T tc {function}"))),
        _ => *hook = call.arguments.get(1).cloned(),
    }
    Ok(0)
}
