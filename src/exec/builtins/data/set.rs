//! `set` and `shift`.

use std::rc::Rc;

use bstr::{BString, ByteSlice};

use super::{
    Call, Failure, Outcome, for_each_argument,
    setopt::{self, FlagReader, Setting},
    typeset::listing::{self, Form},
};
use crate::{
    exec::Shell,
    expand::assign::Assigned,
    options::{Emulation, Opt},
    state::{Type, Value},
    text::{
        Text,
        order::{self, Numbers},
    },
};

/// What the flags of `set` ask for, beyond options. Each `bool` is true for `-` and false for `+`.
#[derive(Default)]
struct Request {
    sort: Option<bool>,
    array: Option<(Option<BString>, bool)>,
    had_options: bool,
}

pub fn set(shell: &mut Shell, call: &mut Call) -> Outcome {
    if shell.state.options.emulation != Emulation::Zsh
        && call.arguments.first().is_some_and(|word| word == "-")
    {
        shell.state.options.set(Opt::Verbose, false);
        shell.state.options.set(Opt::Xtrace, false);
        if call.arguments.len() == 1 {
            return Ok(0);
        }
    }
    let mut reader = FlagReader::new(call);
    let request = read_flags(shell, call, &mut reader).map_err(|failure| match failure {
        Failure::Message { text, .. } => Failure::Fatal(text),
        other => other,
    })?;
    let (words, end_mark) = (Vec::from(reader.words), reader.end_mark);
    // `set $(command)` may be `set -e`.
    let starts_unknown =
        !call.known && words.first().is_some_and(|first| Text::starts_with_placeholder(first));
    if starts_unknown && end_mark.is_none() && request.array.is_none() {
        shell.state.taint.course().assume_harmless();
    } else {
        call.is_sure = true;
    }
    let (has_words, minus) = (!words.is_empty(), end_mark.as_ref().is_none_or(|mark| mark != "+"));
    match request.array {
        Some((Some(name), whole)) => set_array(shell, &name, sorted(words, request.sort), whole)?,
        Some((None, minus)) => list(shell, call, minus, |kind| kind == Type::Array),
        None if has_words || (end_mark.is_some() && minus) => {
            shell.state.set_positional(Rc::new(sorted(words, request.sort)))
        }
        None if request.had_options => {}
        None => list(shell, call, minus, |_| true),
    }
    Ok(0)
}

fn read_flags(shell: &mut Shell, call: &mut Call, reader: &mut FlagReader) -> Result<Request, Failure> {
    let mut request = Request::default();
    while let Some((letter, minus)) = reader.next_flag() {
        request.had_options = true;
        match letter {
            b'-' => reader.end_flags(),
            b's' => request.sort = Some(minus),
            b'A' => {
                request.array = Some((reader.value(), minus));
                if !shell.state.on(Opt::KshArrays) {
                    break;
                }
            }
            b'o' => match reader.value() {
                Some(name) => drop(Setting::by_name(name, minus)?.apply(&mut shell.state)?),
                None if minus => setopt::list_in_columns(&shell.state.options, call),
                None => setopt::standings(&shell.state.options).for_each(|(name, on)| {
                    call.print_line(format!("set {}o {name}", if on { '-' } else { '+' }))
                }),
            },
            _ => drop(Setting::by_letter(&shell.state.options, letter, minus)?.apply(&mut shell.state)?),
        }
    }
    Ok(request)
}

fn sorted(words: Vec<BString>, ascending: Option<bool>) -> Vec<BString> {
    let Some(ascending) = ascending else { return words };
    order::sort_by(words, |left, right| {
        let order = order::compare(left, right, Numbers::default());
        if ascending { order } else { order.reverse() }
    })
}

/// `+A` replaces only as many elements as there are words.
fn set_array(shell: &mut Shell, name: &[u8], mut words: Vec<BString>, whole: bool) -> Result<(), Failure> {
    if let Some(old) = (!whole).then(|| shell.state.array(&name.to_str_lossy())).flatten() {
        words.extend_from_slice(old.get(words.len()..).unwrap_or_default());
    }
    Ok(shell.expander().assign_to(name, Assigned::Array(words), false)?)
}

fn list(shell: &Shell, call: &mut Call, values: bool, wanted: impl Fn(Type) -> bool) {
    let form = Form::Plain { attributes: false, values };
    listing::print_all(&shell.state, call, form, |_, found| {
        wanted(found.kind) && (!found.awaits_module || wanted(Type::Scalar))
    });
}

pub fn shift(shell: &mut Shell, call: &mut Call) -> Outcome {
    call.read_flags("p")?;
    let from_end = call.has(b'p');
    let is_array =
        |word: &BString| matches!(shell.state.describe(&word.to_str_lossy()), Some((Type::Array, _)));
    let count =
        match call.arguments.first().is_some_and(|word| !is_array(word)).then(|| call.arguments.remove(0)) {
            Some(expression) => shell.expander().integer(&expression)?,
            None => 1,
        };
    let count = usize::try_from(count).map_err(|_| Failure::new("argument to shift must be non-negative"))?;
    if call.arguments.is_empty() {
        let length = shell.state.positional_count();
        let dropped = dropped(shell, length, count, from_end)?;
        match from_end {
            true => shell.state.positional_mut().truncate(dropped.start),
            false => shell.state.shift_positional(dropped.end),
        }
        return Ok(0);
    }
    for_each_argument(shell, call, |shell, _, name| {
        let name = name.to_str_lossy();
        let Some(length) = shell.state.array(&name).map(|list| list.len()) else { return Ok(0) };
        let dropped = dropped(shell, length, count, from_end)?;
        shell.state.update(&name, |value| {
            if let Value::Array(list) = value {
                Rc::make_mut(list).drain(dropped);
            }
            Ok(())
        })?;
        Ok(0)
    })
}

/// A list that a preview does not know may be long enough.
fn dropped(
    shell: &Shell,
    length: usize,
    count: usize,
    from_end: bool,
) -> Result<std::ops::Range<usize>, Failure> {
    if count > length && !shell.state.taint.taints_writes() {
        return Err(Failure::new("shift count must be <= $#"));
    }
    Ok(if from_end { length.saturating_sub(count)..length } else { 0..count.min(length) })
}
