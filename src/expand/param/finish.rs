//! Rules 21 and 24, and putting the value into its word.

use bstr::ByteSlice;

use super::level::{Level, switched};
use crate::{
    error::{ErrorKind, Result},
    expand::{
        builder::Builder,
        substitute::{Added, Place},
        value::{Form, Value},
    },
    limits::Tally,
    options::Opt,
    syntax::{tree::PartKind, word::Mode},
    text::Text,
    trace::parameter::Effect,
};

/// Rule 21.
pub fn reevaluate(level: &mut Level) -> Result<()> {
    let flag = level.flags.last(b"e");
    if flag.is_none() && !level.holds_code {
        return Ok(());
    }
    level.step(flag.map_or(level.span, |flag| &flag.span), |level| {
        let form = if let Value::Array(_, form) = level.value { Some(form) } else { None };
        let (mut words, mut tally) = (Vec::new(), Tally::default());
        for word in level.take_value().into_words() {
            let results = match flag {
                Some(_) => evaluate_word(level, word, form != Some(Form::Split))?,
                None => evaluate_replacement(level, word)?,
            };
            tally.add(results.iter().map(Text::len))?;
            words.extend(results);
        }
        level.value = match form {
            None if words.len() == 1 => Value::Scalar(words.swap_remove(0)),
            // What is empty now was not quoted, so it may still go.
            _ => Value::array(words, Form::Split),
        };
        level.note(|| Effect::Evaluate);
        level.finish_abandoning();
        Ok(())
    })
}

fn evaluate_word(level: &mut Level, mut word: Text, keeps_empty: bool) -> Result<Vec<Text>> {
    if word.bytes().find_byteset(br"$`\").is_none() {
        // The word is read as if in quotes, so the `*` of `${(e):-*}` is text.
        word.deactivate();
        word.keep_empty = level.place.quoted && keeps_empty && word.is_empty();
        return Ok(vec![word]);
    }
    let parsed = match level.shell.parse_value(word.bytes(), Mode::Document, Some(level.span)) {
        Err(error) if !level.flags.has(b'X') && error.kind == ErrorKind::Failure => {
            level.outcome.abandoned = true;
            return Ok(Vec::new());
        }
        parsed => parsed?,
    };
    let Some(PartKind::DoubleQuoted(parts)) = parsed.parts.first().map(|part| &part.kind) else {
        return Ok(vec![word]);
    };
    let place =
        Place { quoted: level.place.quoted && !level.keeps_elements_apart(), nested: false, ..level.place };
    let builder = level.shell.substitute(parts, place)?;
    level.outcome.is_array |= builder.outcome.is_array;
    builder.finish()
}

/// Performs the substitutions that `:s` has put into a value. They read on into the value's own letters:
/// with `s=Hello`, `${s:s/l/$x/}` is `He$xlo`.
fn evaluate_replacement(level: &mut Level, word: Text) -> Result<Vec<Text>> {
    if !word.has_active(b"$`") {
        return Ok(vec![word]);
    }
    let mut code = Vec::new();
    for (at, &byte) in word.bytes().iter().enumerate() {
        match byte {
            b'\n' => code.extend_from_slice(b"'\n'"),
            _ if word.is_active(at) || byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii() => {
                code.push(byte)
            }
            _ => code.extend([b'\\', byte]),
        }
    }
    let parsed = level.shell.parse_value(&code, Mode::Unquoted, Some(level.span))?;
    level.shell.substitute(&parsed.parts, Place { nested: false, ..level.place })?.finish()
}

/// Rule 24. An empty first or last element may yet join other text, so unless the substitution is the whole
/// word, those are left for the removal that ends the stage.
pub fn remove_empty(level: &mut Level) -> Result<()> {
    let is_split = matches!(level.value, Value::Array(_, Form::Split));
    let is_glued = level.distributes() && !level.place.alone;
    if level.place.single || is_glued || (level.place.quoted && !is_split) {
        return Ok(());
    }
    let (alone, words) = (level.place.alone, level.value.words_mut());
    let last = words.len().saturating_sub(1);
    let goes = move |index: usize, word: &Text| {
        word.is_empty() && !word.keep_empty && (alone || (0 < index && index < last))
    };
    if !words.iter().enumerate().any(|(index, word)| goes(index, word)) {
        return Ok(());
    }
    level.step(level.span, |level| {
        let words = level.take_value().into_words().into_iter().enumerate();
        let kept = words.filter(|(index, word)| !goes(*index, word)).map(|(_, word)| word).collect();
        (level.value, level.is_set, level.collapsed) = (Value::array(kept, Form::Split), true, None);
        level.note(|| Effect::DropEmpty);
        Ok(())
    })
}

pub fn insert(mut level: Level, builder: &mut Builder) -> Result<Added> {
    let (place, outcome) = (level.place, level.outcome);
    if outcome.abandoned {
        builder.outcome.abandoned = true;
        return Ok(Added::Text);
    }
    let is_pattern =
        switched(&level.switches.pattern, level.on(Opt::GlobSubst) && !place.quoted && !level.is_operand);
    // An array that (u) or (A) has left with one empty element is no word either.
    let is_nothing = matches!(&level.value, Value::Array(elements, _) if elements.len() < 2 && elements.bytes(0).is_empty());
    let keeps_empty = place.quoted
        && (!is_nothing || level.distributes())
        && !matches!(level.value, Value::Array(_, Form::Split));
    if is_pattern || keeps_empty {
        for word in level.value.words_mut().iter_mut().filter(|word| !word.unknown) {
            word.keep_empty |= keeps_empty && word.is_empty();
            if is_pattern && !place.quoted {
                level.shell.make_pattern(word);
            }
        }
    }
    builder.outcome.is_array = outcome.is_array;
    builder.outcome.is_name |= outcome.is_name;
    if outcome.blank_before && !place.single {
        builder.break_before();
    }
    let added = if is_nothing { Added::NoWords } else { Added::Text };
    match level.take_value() {
        Value::Scalar(text) => builder.push(text)?,
        array if level.distributes() => builder.distribute(array.into_words())?,
        array => builder.push_words(array.into_words())?,
    }
    if outcome.blank_after && !place.single {
        builder.break_after();
    }
    Ok(added)
}
