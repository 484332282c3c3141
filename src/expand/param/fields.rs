//! Rules 5, 10, 11, 17 and 23: joining and splitting.

use bstr::ByteSlice;

use super::level::{Collapsed, Level};
use crate::{
    error::Result,
    expand::{
        substitute::split_at_ifs,
        value::{Form, Value},
    },
    limits,
    source::Span,
    syntax::{self, Comments, SplitMode},
    text::{Charset, Text},
    trace::parameter::{Effect, JoinCause},
};

/// Rule 5.
pub fn join_in_quotes(level: &mut Level) -> Result<()> {
    if !level.value.is_array() {
        return Ok(());
    }
    let apart = level.keeps_elements_apart();
    match &mut level.value {
        Value::Array(_, form) if apart => *form = Form::Separate,
        Value::Array(_, Form::Joinable | Form::Split)
            if level.place.quoted && level.switches.length.is_none() =>
        {
            level.remember_elements();
            let (joiner, span) = (level.joiner()?, level.span);
            join(level, &joiner, JoinCause::Quotes, span)?;
        }
        _ => {}
    }
    Ok(())
}

fn join(level: &mut Level, joiner: &Text, cause: JoinCause, span: &Span) -> Result<()> {
    level.step(span, |level| {
        if level.splits_at_ifs()
            && joiner.bytes() == b" "
            && (level.rule > 7 || (level.body.operator.is_none() && !level.flags.has(b'#')))
        {
            level.joined_empties = quoted_empty_offsets(level.value.words_mut());
        }
        level.value = Value::Scalar(level.take_value().joined(joiner)?);
        (level.joined_at, level.collapsed, level.outcome.is_array) = (Some(level.rule), None, false);
        level.note(|| Effect::Join { separator: joiner.bytes().into(), cause });
        Ok(())
    })
}

/// Counts one byte between the words.
fn quoted_empty_offsets(words: &[Text]) -> Vec<usize> {
    let mut next = 0;
    let offset = |word: &Text| {
        let start = next;
        next = start + word.len() + 1;
        (word.is_empty() && word.keep_empty).then_some(start)
    };
    words.iter().filter_map(offset).collect()
}

fn collapse(level: &mut Level) {
    level.outcome.is_array = level.value.is_array();
    level.collapsed = match &level.value {
        Value::Array(elements, _) if elements.len() == 1 => Some(Collapsed::OneElement),
        Value::Array(elements, form)
            if elements.len() == 0 && *form != Form::Separate && !level.distributes() =>
        {
            Some(Collapsed::NoElements)
        }
        _ => return,
    };
    level.value = Value::Scalar(level.take_value().into_words().pop().unwrap_or_default());
}

fn splitting_flag<'l>(level: &Level<'l, '_>) -> Option<&'l Span> {
    level.flags.last(b"sf0").filter(|_| !level.separators_used).map(|flag| &flag.span)
}

fn will_split(level: &Level) -> bool {
    !level.place.single && (splitting_flag(level).is_some() || level.splits_at_ifs())
}

/// Rule 10.
pub fn forced_joining(level: &mut Level) -> Result<()> {
    collapse(level);
    let joining_flag = level.flags.last(b"jF").filter(|_| !level.separators_used);
    let was_sliced_in_quotes = level.unjoined.take().is_some();
    if joining_flag.is_none() && !level.place.single && !will_split(level) && !was_sliced_in_quotes {
        return Ok(());
    }
    let Value::Array(_, form) = level.value else {
        (level.outcome.is_array, level.collapsed) = (false, None);
        return Ok(());
    };
    let (joiner, cause, span) = match joining_flag {
        Some(flag) => (level.joiner()?, JoinCause::Flag, &flag.span),
        None if !level.keeps_elements_apart() => {
            let cause = match will_split(level) {
                true => JoinCause::BeforeSplitting,
                false if level.place.single => JoinCause::SingleWord,
                false => JoinCause::Quotes,
            };
            (level.joiner()?, cause, splitting_flag(level).unwrap_or(level.span))
        }
        None => match joiner_that_splitting_undoes(level, form)? {
            Some(joiner) => (joiner, JoinCause::BeforeSplitting, splitting_flag(level).unwrap_or(level.span)),
            None => return Ok(()),
        },
    };
    (level.outcome.blank_before, level.outcome.blank_after) = (false, false);
    join(level, &joiner, cause, span)
}

/// With `(@)`, each element is split on its own; zsh gets that effect by joining with the separator.
fn joiner_that_splitting_undoes(level: &mut Level, form: Form) -> Result<Option<Text>> {
    let ifs_is_unset = level.shell.state().scalar("IFS").is_none();
    let (separator, has_at) = (level.separator(b"sf0")?, level.flags.has(b'@'));
    if !will_split(level) || !(separator.is_some() || has_at || (ifs_is_unset && form == Form::Separate)) {
        return Ok(None);
    }
    Ok(Some(separator.filter(|_| has_at).unwrap_or_else(|| level.shell.state().joiner().into())))
}

/// Rule 11.
pub fn simple_splitting(level: &mut Level) -> Result<()> {
    let asked = splitting_flag(level).or(level
        .switches
        .split
        .as_ref()
        .filter(|split| split.on)
        .map(|split| &split.span));
    if let Some(span) = asked.filter(|_| level.place.single) {
        return level.step(span, |level| {
            level.note(|| Effect::NeedsWords);
            Ok(())
        });
    }
    if level.value.is_array() || !will_split(level) {
        return Ok(());
    }
    level.step(asked.unwrap_or(level.span), |level| {
        let separator = level.separator(b"sf0")?;
        let text = level.take_value().into_words().pop().unwrap_or_default();
        let words = split(level, &text, separator.as_ref())?;
        set_split_words(level, words);
        level.note(|| Effect::Split {
            separator: separator.map(Text::into_bytes),
            by_option: asked.is_none(),
        });
        Ok(())
    })
}

pub fn split(level: &Level, text: &Text, separator: Option<&Text>) -> Result<Vec<Text>> {
    let Some(separator) = separator else { return Ok(split_around_empties(level, text)) };
    let ranges = pieces(text.bytes(), separator.bytes(), level.shell.state().charset());
    limits::WORDS.check(ranges.len())?;
    Ok(ranges.into_iter().map(|range| text.slice(range)).collect())
}

fn split_around_empties(level: &Level, text: &Text) -> Vec<Text> {
    let ifs = level.shell.state().ifs();
    if level.joined_empties.is_empty() || level.switches.length.is_some() {
        return split_at_ifs(text, &ifs);
    }
    let (mut words, mut start) = (Vec::new(), 0);
    for end in level.joined_empties.iter().copied().chain([text.len()]) {
        words.extend(
            split_at_ifs(&text.slice(start..end), &ifs)
                .into_iter()
                .filter(|word| word.keep_empty || !word.is_empty()),
        );
        words.push(Text::quoted_empty());
        start = end;
    }
    words.pop();
    words
}

/// The stretches between separators, empty ones included. An empty separator gives the characters.
pub fn pieces(text: &[u8], separator: &[u8], charset: Charset) -> Vec<std::ops::Range<usize>> {
    if separator.is_empty() && !text.is_empty() {
        return charset.chars(text).map(|(range, _)| range).collect();
    }
    let mut start = 0;
    let ends = text.find_iter(separator).filter(|_| !separator.is_empty()).chain([text.len()]);
    ends.map(|end| std::mem::replace(&mut start, end + separator.len())..end).collect()
}

fn set_split_words(level: &mut Level, mut words: Vec<Text>) {
    level.value = if words.len() > 1 {
        (level.outcome.is_array, level.collapsed) = (true, None);
        Value::array(words, if level.keeps_elements_apart() { Form::Joinable } else { Form::Split })
    } else {
        Value::Scalar(words.pop().unwrap_or_default())
    };
}

/// Rule 17, and the `(A)` flag, which acts at the same point.
pub fn lexical_splitting(level: &mut Level) -> Result<()> {
    if let Some(span) = level.flags.span_of(b"zZ") {
        level.step(&span, |level| {
            let (mode, texts) = (split_mode(level), level.take_value().into_words());
            let grammar = level.shell.state().grammar();
            let words = texts.iter().flat_map(|text| syntax::split_words(text.bytes(), grammar, mode));
            let words = words.map(Text::from).collect();
            set_split_words(level, words);
            level.note(|| Effect::ShellWords);
            Ok(())
        })?;
    }
    let Some(flag) = level.flags.last(b"A").filter(|_| !level.value.is_array() && !level.separators_used)
    else {
        return Ok(());
    };
    level.step(&flag.span, |level| {
        level.value = Value::array(level.take_value().into_words(), Form::Joinable);
        (level.outcome.is_array, level.collapsed) = (true, None);
        level.note(|| Effect::MakeArray);
        Ok(())
    })
}

fn split_mode(level: &Level) -> SplitMode {
    let has = |option| level.flags.has_option(b'Z', option);
    let comments = match (has(b'c'), has(b'C')) {
        (true, _) => Comments::Keep,
        (false, true) => Comments::Drop,
        (false, false) => Comments::Ordinary,
    };
    SplitMode { comments, newline_is_blank: has(b'n') }
}

/// Rule 23.
pub fn semantic_joining(level: &mut Level) -> Result<()> {
    if !level.place.single || !level.value.is_array() {
        return Ok(());
    }
    let (joiner, span) = (level.shell.state().joiner().into(), level.span);
    join(level, &joiner, JoinCause::SingleWord, span)
}
