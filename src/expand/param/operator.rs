//! Rule 7: the operator after the name. Slices and colon modifiers are here; the rest have their own files.

use std::rc::Rc;

use super::{
    combine, conditional,
    level::{Level, Origin, OriginKind},
    matching,
};
use crate::{
    error::{Error, Result},
    expand::value::{Form, Value},
    options::Opt,
    syntax::tree::{Modifier, OperatorKind, Slice, Subject, Word},
    text::Text,
    trace::parameter::Effect,
};

pub fn modifiers(level: &mut Level) -> Result<()> {
    let body = Rc::clone(&level.body);
    let Some(operator) = &body.operator else { return plain_value(level) };
    let span = &operator.span;
    match &operator.kind {
        OperatorKind::Invalid(error) => Err(level.shell.state().noting_version(error.clone())),
        OperatorKind::Conditional { action, when, word } => {
            level.step(span, |level| conditional::apply(level, *action, *when, word))
        }
        OperatorKind::Strip { side, longest, pattern } => {
            level.step(span, |level| matching::strip(level, *side, *longest, pattern))
        }
        OperatorKind::Filter { pattern } => level.step(span, |level| matching::filter(level, pattern)),
        OperatorKind::Replace { scope, pattern, replacement } => {
            level.step(span, |level| matching::replace(level, *scope, pattern, replacement))
        }
        OperatorKind::Combine { how, other } => level.step(span, |level| combine::apply(level, *how, other)),
        OperatorKind::Edit { slice, modifiers } => {
            plain_value(level)?;
            if let Some(slice) = slice {
                level.step(&slice.span, |level| apply_slice(level, slice))?;
            }
            let modifiers = if level.unjoined.is_some() { &[] } else { modifiers.as_slice() };
            modifiers
                .iter()
                .try_for_each(|(modifier, span)| level.step(span, |level| modify(level, modifier)))
        }
    }
}

fn plain_value(level: &mut Level) -> Result<()> {
    let Some(plus) = &level.switches.is_set else { return require_set(level) };
    level.step(plus, |level| {
        level.remember_elements();
        level.value = Value::number(u8::from(std::mem::replace(&mut level.is_set, true)));
        level.note(|| Effect::IsSet);
        Ok(())
    })
}

/// An unset parameter is empty, or under NO_UNSET an error.
pub fn require_set(level: &mut Level) -> Result<()> {
    if level.is_set || level.on(Opt::Unset) {
        return Ok(());
    }
    Err(Error::new([&written_name(level)[..], b": parameter not set"].concat())
        .because("The NO_UNSET option makes it an error to read a parameter that has no value."))
}

/// The name with its subscripts, for a message or an assignment.
pub fn written_name(level: &Level) -> Vec<u8> {
    let body = &level.body;
    match (&level.referent, &body.subject) {
        (Some(name), _) => name.to_vec(),
        (None, Subject::Name(_)) => {
            let end = body.subscripts.last().map_or(&body.subject_span, |last| &last.span);
            body.subject_span.to(end).text().to_vec()
        }
        _ => Vec::new(),
    }
}

fn modify(level: &mut Level, modifier: &Modifier) -> Result<()> {
    let effect = level.shell.modify_words(modifier, level.value.words_mut(), level.span)?;
    level.holds_code |= level.value.words_mut().iter().any(|word| word.has_active(b"$`"));
    level.note(|| Effect::Modifier(effect));
    Ok(())
}

fn apply_slice(level: &mut Level, slice: &Slice) -> Result<()> {
    let mut bound = |word: &Word| level.shell.integer_word(word);
    let (offset, length) = (bound(&slice.offset)?, slice.length.as_ref().map(bound).transpose()?);
    level.note(|| Effect::Slice { offset, length });
    if let Some(Origin { kind: OriginKind::LongText(name), .. }) = &level.origin {
        level.value =
            Value::Scalar(level.shell.part_of_text(name, |count| slice_range(count, offset, length))?);
        return Ok(());
    }
    level.unjoined.take_if(|_| level.value.is_array());
    if level.unjoined.is_some() && level.keeps_elements_apart() && level.flags.last(b"jF").is_none() {
        return Ok(());
    }
    let whole = level.unjoined.as_mut().map(std::mem::take);
    level.value = match whole.unwrap_or_else(|| level.take_value()) {
        Value::Scalar(text) => {
            let charset = level.shell.state().charset();
            let range = slice_range(charset.count(text.bytes()), offset, length)?;
            Value::Scalar(
                text.slice(
                    charset.offset(text.bytes(), range.start)..charset.offset(text.bytes(), range.end),
                ),
            )
        }
        Value::Array(mut elements, form) => {
            // For other shells' sake, offset 0 of the positional parameters is $0.
            if offset >= 0
                && matches!(&level.body.subject, Subject::Name(name) if matches!(&**name, "@" | "*" | "argv"))
            {
                elements.own().insert(0, level.shell.state().scalar("0").map(Text::from).unwrap_or_default());
            }
            let form = if level.unjoined.is_some() { Form::Joinable } else { form };
            Value::array(elements.slice(slice_range(elements.len(), offset, length)?), form)
        }
    };
    Ok(())
}

fn slice_range(count: usize, offset: i64, length: Option<i64>) -> Result<std::ops::Range<usize>> {
    let count = i64::try_from(count).unwrap_or(i64::MAX);
    let start = if offset < 0 { offset.saturating_add(count).max(0) } else { offset };
    let end = match length {
        None => count,
        Some(length @ 0..) => start.saturating_add(length),
        Some(length) if count.saturating_add(length) >= start => count + length,
        Some(length) => {
            return Err(Error::new(format!(
                "substring expression: {} < {start}",
                count.saturating_add(length)
            ))
            .because("A negative length counts back from the end, and here that is before the offset."));
        }
    };
    Ok(start.min(count) as usize..end.min(count) as usize)
}
