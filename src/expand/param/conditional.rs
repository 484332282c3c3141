//! Rule 7 for `${name:-word}`, `${name:+word}`, `${name:=word}` and `${name:?word}`.

use super::{fields, level::Level, operator::written_name};
use crate::{
    error::{Error, ErrorKind, Result},
    expand::{
        assign::Assigned,
        substitute::{Place, Splitting},
        value::{Form, Value},
    },
    syntax::tree::{Action, Missing, Word},
    text::Text,
    trace::parameter::Effect,
};

pub fn apply(level: &mut Level, action: Action, when: Missing, word: &Word) -> Result<()> {
    let missing = match when {
        // The word may be used, so it is expanded for what it assigns.
        _ if level.is_unknown() => action != Action::Alternative && action != Action::Require,
        Missing::Unset => !level.is_set,
        Missing::UnsetOrEmpty => !level.is_set || level.value.is_empty(),
        Missing::Always => true,
    };
    level.is_set = true;
    match action {
        Action::Default if missing => use_word(level, word)?,
        Action::Alternative if missing => level.value = Value::default(),
        Action::Alternative => use_word(level, word)?,
        Action::Assign if missing => assign(level, word)?,
        Action::Require if missing => return Err(complaint(level, word)),
        _ => {}
    }
    let name = (action == Action::Assign).then(|| written_name(level));
    level.note(|| match action {
        Action::Default => Effect::Default { used: missing },
        Action::Alternative => Effect::Alternative { used: !missing },
        Action::Assign => Effect::Assign { used: missing, name: name.unwrap_or_default().into() },
        Action::Require => Effect::Require,
    });
    Ok(())
}

fn complaint(level: &Level, word: &Word) -> Error {
    let text = if word.span.text().is_empty() { b"parameter not set".as_slice() } else { word.span.text() };
    Error::of_kind(ErrorKind::Required, [&written_name(level)[..], b": ", text].concat())
        .because("The ? operator makes it an error for this parameter to have no value.")
}

fn use_word(level: &mut Level, word: &Word) -> Result<()> {
    let splitting = if level.splits_at_ifs() { Splitting::Everything } else { Splitting::Never };
    level.value = expand_word(level, word, splitting)?;
    (level.already_split, level.is_operand) = (true, true);
    Ok(())
}

fn expand_word(level: &mut Level, word: &Word, splitting: Splitting) -> Result<Value> {
    expand_at(level, word, Place { quoted: level.place.quoted, splitting, ..Place::default() })
}

fn expand_at(level: &mut Level, word: &Word, place: Place) -> Result<Value> {
    let (mut words, outcome) = level.shell.inner_words(&word.parts, &word.span, place)?;
    (level.outcome.blank_before, level.outcome.blank_after) = (outcome.blank_before, outcome.blank_after);
    Ok(match words.len() {
        0 | 1 if !outcome.is_array => Value::Scalar(words.pop().unwrap_or_default()),
        _ => Value::array(words, Form::Joinable),
    })
}

fn assign(level: &mut Level, word: &Word) -> Result<()> {
    let name = written_name(level);
    if !level.flags.has(b'A') {
        let text = joined_word(level, word, level.splits_at_ifs())?;
        level.shell.assign_to(&name, Assigned::Scalar(text.bytes().into()), false)?;
        level.value = Value::Scalar(text);
        return Ok(());
    }
    let elements = array_word(level, word)?.into_iter().map(Text::into_bytes).collect();
    level.value = match level.flags.count(b'A') {
        1 => {
            level.shell.assign_to(&name, Assigned::Array(Vec::clone(&elements)), false)?;
            Value::array(elements.into_iter().map(Text::from).collect(), Form::Joinable)
        }
        _ => level.shell.assign_table(&name, elements, level.flags.has(b'k'), level.flags.has(b'v'))?,
    };
    let splits = level.flags.last(b"sf0").is_some() || level.splits_at_ifs();
    if level.place.quoted && !splits && !level.keeps_elements_apart() && level.switches.length.is_none() {
        let joiner = level.joiner()?;
        level.value = Value::Scalar(level.take_value().joined(&joiner)?);
    }
    (level.already_split, level.separators_used) = (true, true);
    Ok(())
}

/// A `single` word keeps its braces, as in `${=v::={1,2}}`.
fn joined_word(level: &mut Level, word: &Word, single: bool) -> Result<Text> {
    let place = Place { quoted: level.place.quoted, single, ..Place::SINGLE };
    let mut text = expand_at(level, word, place)?.joined(&level.shell.state().joiner().into())?;
    text.deactivate();
    Ok(text)
}

fn array_word(level: &mut Level, word: &Word) -> Result<Vec<Text>> {
    if let Some(separator) = level.separator(b"sf0")? {
        let text = joined_word(level, word, false)?;
        let mut words = fields::split(level, &text, Some(&separator))?;
        words.pop_if(|last| last.is_empty());
        let skipped = usize::from(words.first().is_some_and(Text::is_empty));
        return Ok(words.split_off(skipped));
    }
    let splitting = if level.splits_at_ifs() { Splitting::Everything } else { Splitting::Never };
    let value = expand_word(level, word, splitting)?;
    level.already_split = true;
    Ok(if value.is_empty() && level.flags.count(b'A') > 1 { Vec::new() } else { value.into_words() })
}
