//! `zle`, which lists the standard widgets. No widget is written in shell code, so none is ever running.

use crate::{
    edit::Widget,
    error::Error,
    exec::{
        Shell,
        builtins::{Call, Failure, Outcome},
    },
};

const OPERATIONS: &[u8] = b"lDANCRMUKIfFT";

pub fn zle(_: &mut Shell, call: &mut Call) -> Outcome {
    let operations: Vec<_> = OPERATIONS.iter().copied().filter(|&letter| call.has(letter)).collect();
    let (first, count) = (call.arguments.first().cloned().unwrap_or_default(), call.arguments.len());
    match operations[..] {
        [_, _, ..] => Err(Failure::new("incompatible operation selection options")),
        [] if count == 0 => Ok(1),
        [] => Err(Failure::new("widgets can only be called when ZLE is active")),
        [b'l'] => Ok(list(call)),
        [b'R' | b'I'] => Ok(1),
        [b'F'] if count == 0 => Ok(0),
        [b'T'] if call.has(b'L') => Ok(0),
        [b'T'] if count == 0 => Err(Failure::new("too few arguments for option -T")),
        [letter] if count == 0 => {
            Err(Failure::new(format!("not enough arguments for -{}", char::from(letter))))
        }
        [b'M' | b'U' | b'K'] => Err(Failure::new("can only be called from widget function")),
        [b'f'] => Err(Failure::new("can only set flags from a widget")),
        [b'D' | b'A'] if Widget::named(&first).is_none() => {
            Err(Failure::new(format!("no such widget `{first}'")))
        }
        [b'D'] if first.starts_with(b".") => Err(Failure::new(format!("widget name `{first}' is protected"))),
        [b'N'] => Err(unsupported(format_args!("a widget written in shell code ({first})"))),
        [b'C'] => Err(unsupported(format_args!("a widget of the completion system ({first})"))),
        [letter] => Err(unsupported(format_args!("zle -{}", char::from(letter)))),
    }
}

/// The line goes on, so that a startup file that makes widgets still defines its aliases.
fn unsupported(what: std::fmt::Arguments) -> Failure {
    Failure::new(Error::unsupported(what).message.clone())
}

fn list(call: &mut Call) -> i32 {
    if !call.arguments.is_empty() {
        return i32::from(!call.has(b'a') || call.arguments.iter().any(|name| Widget::named(name).is_none()));
    }
    for dot in [".", ""].into_iter().take(if call.has(b'a') { 2 } else { 0 }) {
        Widget::all().for_each(|widget| call.print_line(format!("{dot}{}", widget.name())));
    }
    0
}
