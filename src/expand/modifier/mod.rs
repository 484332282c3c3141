//! The colon modifiers, shared by history references, parameters and glob qualifiers.

mod path;
mod substitute;

use super::{Expander, param::pieces};
use crate::{
    error::{Error, Result},
    limits,
    os::files,
    source::Span,
    syntax::{
        tree::{Change, Modifier, OnWords, Repeat},
        word::modifier::{self, Written},
    },
    text::{
        Text,
        quote::{self, Style},
    },
    trace::parameter::ModifierEffect,
};

impl Expander<'_> {
    /// Applies the one history modifier at the start of `text`, which follows its colon, to `words`.
    /// Gives the result and the length of the modifier. `p`, `q` and `x` are the caller's.
    pub(super) fn modify_history(
        &mut self,
        text: &[u8],
        words: &[u8],
        span: &Span,
    ) -> Result<(Vec<u8>, usize)> {
        let letter = text
            .get(usize::from(text.starts_with(b"g"))..)
            .unwrap_or_default()
            .first()
            .copied()
            .unwrap_or(b' ');
        let (modifier, length) = modifier::read(text, Written::History)?
            .ok_or_else(|| Error::about("unrecognized modifier", [letter]))?;
        let failure = match &modifier.change {
            Change::Substitute { old, new } => {
                self.remember_substitution(old, new)?;
                Error::new("substitution failed")
                    .because("The text to replace does not occur in these words.")
            }
            Change::Again if self.state().last_substitution.new.is_none() => {
                return Err(substitute::no_previous_substitution());
            }
            Change::Again => Error::new("substitution failed")
                .because("The text to replace does not occur in these words."),
            _ => Error::about("modifier failed", [letter])
                .because("In history, a modifier that finds nothing to do is an error."),
        };
        let changed = self.change(&modifier, &Text::literal(words), span)?;
        Ok((changed.ok_or(failure)?.into_bytes().into(), length))
    }

    pub(super) fn modify_words(
        &mut self,
        modifier: &Modifier,
        words: &mut [Text],
        span: &Span,
    ) -> Result<ModifierEffect> {
        if let Change::Substitute { old, new } = &modifier.change {
            self.remember_substitution(old, new)?;
        }
        let times = match &modifier.repeat {
            Repeat::Once => Some(1),
            Repeat::UntilUnchanged => None,
            Repeat::Times(expression) => {
                let expression = self.substitute_in(expression, Some(span))?;
                Some(self.integer(&expression)?.unsigned_abs())
            }
        };
        let mut tally = limits::Tally::default();
        for word in words {
            let is_once_on_all = times == Some(1) && matches!(modifier.on_words, OnWords::No);
            match is_once_on_all.then(|| path_part(&modifier.change, word.bytes())).flatten() {
                Some(range) => word.narrow(range),
                None if times == Some(1) => *word = self.change_each_word(modifier, word, span)?,
                None => self.repeat(modifier, times, word, span)?,
            }
            tally.add([word.len()])?;
        }
        Ok(self.effect_of(modifier))
    }

    fn repeat(
        &mut self,
        modifier: &Modifier,
        times: Option<u64>,
        word: &mut Text,
        span: &Span,
    ) -> Result<()> {
        for round in 1..=times.unwrap_or(u64::MAX) {
            let changed = self.change_each_word(modifier, word, span)?;
            if std::mem::replace(word, changed).bytes() == word.bytes() {
                break;
            }
            self.host.check_interrupt()?;
            limits::BYTES.check(word.len())?;
            limits::REPEATS.check(round as usize)?;
        }
        Ok(())
    }

    fn change_each_word(&mut self, modifier: &Modifier, text: &Text, span: &Span) -> Result<Text> {
        let words = match &modifier.on_words {
            OnWords::No => return self.change_or_default(modifier, text, span),
            OnWords::Blanks => self.state().ifs().split(text.bytes()).ranges,
            OnWords::Separated(separator) => pieces(text.bytes(), separator, self.state().charset()),
        };
        let (mut result, mut copied) = (Text::default(), 0);
        for word in words.into_iter().filter(|word| !word.is_empty()) {
            result.append_range(text, copied..word.start);
            copied = word.end;
            result.append(&self.change_or_default(modifier, &text.slice(word), span)?);
        }
        result.append_range(text, copied..text.len());
        Ok(result)
    }

    fn change_or_default(&mut self, modifier: &Modifier, word: &Text, span: &Span) -> Result<Text> {
        Ok(self.change(modifier, word, span)?.unwrap_or_else(|| match modifier.change {
            Change::Head(_) => Text::literal("."),
            Change::Extension => Text::default(),
            _ => word.clone(),
        }))
    }

    /// Nothing if the modifier finds nothing to do, which only history regards as an error.
    fn change(&mut self, modifier: &Modifier, word: &Text, span: &Span) -> Result<Option<Text>> {
        let (bytes, state) = (word.bytes(), self.state());
        let rewritten = |bytes: Vec<u8>| Some(word.rewritten(bytes));
        if matches!(modifier.change, Change::Resolved | Change::Physical | Change::Command) {
            state.note_files_read();
        }
        Ok(match modifier.change {
            Change::Head(_) | Change::Tail(_) | Change::Root | Change::Extension => {
                path_part(&modifier.change, bytes).map(|range| word.slice(range))
            }
            Change::Absolute => rewritten(path::absolute(bytes, &self.directory_for(bytes))),
            Change::Resolved => rewritten(path::resolved(&path::absolute(bytes, &self.directory_for(bytes)))),
            Change::Physical if bytes.starts_with(b"/") => rewritten(path::resolved(bytes)),
            Change::Physical => {
                rewritten(path::resolved(&[&self.directory_for(bytes)[..], b"/", bytes].concat()))
            }
            Change::Command => state.find_program(bytes).map(Text::from),
            Change::Lower => rewritten(state.charset().lower(bytes)),
            Change::Upper => rewritten(state.charset().upper(bytes)),
            Change::Quote if word.is_empty() => None,
            Change::Quote => {
                let mut text = word.clone();
                text.quote(Style::Backslash, &state.options);
                Some(text)
            }
            Change::Unquote => {
                Some(Text::literal(quote::unquote(bytes, &state.options).unwrap_or_else(|_| bytes.to_vec())))
            }
            Change::Substitute { .. } | Change::Again => self.substitute_last(word, modifier.global, span)?,
        })
    }

    /// The directory that `path` is relative to.
    fn directory_for(&self, path: &[u8]) -> bstr::BString {
        let state = self.state();
        if path.starts_with(b"/") {
            return Default::default();
        }
        if state.taint.directory_unknown {
            state.taint.note_unknown_read();
        }
        files::current_directory().unwrap_or_else(|_| state.directories.current.clone())
    }

    fn effect_of(&self, modifier: &Modifier) -> ModifierEffect {
        match modifier.change {
            Change::Absolute => ModifierEffect::Absolute,
            Change::Resolved | Change::Physical => ModifierEffect::Resolved,
            Change::Command => ModifierEffect::Command,
            Change::Extension => ModifierEffect::Extension,
            Change::Head(count) => ModifierEffect::Head(count),
            Change::Tail(count) => ModifierEffect::Tail(count),
            Change::Root => ModifierEffect::Root,
            Change::Lower => ModifierEffect::Lower,
            Change::Upper => ModifierEffect::Upper,
            Change::Quote => ModifierEffect::Quote,
            Change::Unquote => ModifierEffect::Unquote,
            Change::Substitute { .. } | Change::Again => {
                let last = &self.state().last_substitution;
                let side =
                    |text: &Option<Text>| text.as_ref().map(|text| text.bytes().into()).unwrap_or_default();
                ModifierEffect::Substitute {
                    old: side(&last.old),
                    new: side(&last.new),
                    global: modifier.global,
                }
            }
        }
    }
}

/// What `:h`, `:t`, `:r` or `:e` keeps of a path, if it finds something to do.
fn path_part(change: &Change, bytes: &[u8]) -> Option<std::ops::Range<usize>> {
    match *change {
        Change::Head(0) => path::head(bytes),
        Change::Head(count) => Some(path::leading(bytes, count)),
        Change::Tail(count) => path::tail(bytes, count),
        Change::Root => path::extension_dot(bytes).map(|dot| 0..dot),
        Change::Extension => path::extension_dot(bytes).map(|dot| dot + 1..bytes.len()),
        _ => None,
    }
}
