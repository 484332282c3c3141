//! The `:s` and `:&` modifiers.

use std::borrow::Cow;

use crate::{
    error::{Error, Result},
    expand::{Expander, param::Replacing},
    limits,
    options::Opt,
    source::Span,
    state::LastSubstitution,
    syntax::{
        tree::{Scope, Side},
        word::Mode,
    },
    text::Text,
};

impl Expander<'_> {
    /// Remembers the two sides for `:&`. An empty `old` means the one before.
    pub(super) fn remember_substitution(&mut self, old: &Text, new: &Text) -> Result<()> {
        let last = &mut self.state_mut().last_substitution;
        if !old.is_empty() {
            last.old = Some(old.clone());
        }
        if last.old.is_none() {
            return Err(no_previous_substitution());
        }
        last.new = Some(new.clone());
        Ok(())
    }

    /// Applies the remembered substitution. Nothing if it finds no match.
    pub(super) fn substitute_last(&mut self, word: &Text, global: bool, span: &Span) -> Result<Option<Text>> {
        let state = self.state();
        let LastSubstitution { old: Some(old), new: Some(new) } = &state.last_substitution else {
            return Ok(None);
        };
        if state.on(Opt::HistSubstPattern) {
            let (old, new) = (old.clone(), new.clone());
            return self.substitute_pattern(word, old.bytes(), new.bytes(), global, span);
        }
        let find = |from: usize| Some(from + find_bytes(&word.bytes()[from..], old.bytes())?);
        let Some(first) = find(0) else { return Ok(None) };
        let new = with_references(new, old);
        let (mut result, mut copied) = (Text::with_capacity(word.len() + 2 * new.len()), 0);
        for start in std::iter::successors(Some(first), |last| global.then(|| find(last + old.len()))?) {
            result.append_range(word, copied..start);
            result.append(&new);
            limits::BYTES.check(result.len())?;
            copied = start + old.len();
        }
        result.append_range(word, copied..word.len());
        Ok(Some(result))
    }

    fn substitute_pattern(
        &mut self,
        word: &Text,
        old: &[u8],
        new: &[u8],
        global: bool,
        span: &Span,
    ) -> Result<Option<Text>> {
        let (scope, old) = match old {
            [b'#', b'%', rest @ ..] => (Scope::BothEnds, rest),
            [b'#', rest @ ..] => (Scope::Anchored(Side::Start), rest),
            [b'%', rest @ ..] => (Scope::Anchored(Side::End), rest),
            _ => (if global { Scope::All } else { Scope::First }, old),
        };
        let (old, new) = (
            self.parse_value(old, Mode::Unquoted, Some(span))?,
            self.parse_value(new, Mode::Unquoted, Some(span))?,
        );
        let pattern = self.single(&old)?;
        let mut replacing = Replacing::new(self.compile(&pattern)?, scope, &new);
        replacing.prepare(self)?;
        let result = replacing.apply(self, word.bytes())?;
        Ok((replacing.count > 0).then(|| Text::literal(result)))
    }
}

pub fn no_previous_substitution() -> Error {
    Error::new("no previous substitution")
        .because("This repeats an earlier :s modifier, and there has been none.")
}

fn find_bytes(text: &[u8], wanted: &[u8]) -> Option<usize> {
    match *wanted {
        [byte] => memchr::memchr(byte, text),
        _ => memchr::memmem::find(text, wanted),
    }
}

/// `new` with `old` in place of each active `&`.
fn with_references<'t>(new: &'t Text, old: &Text) -> Cow<'t, Text> {
    if !new.has_active(b"&") {
        return Cow::Borrowed(new);
    }
    let mut text = Text::default();
    for at in 0..new.len() {
        if new.active_byte(at) == Some(b'&') {
            text.push_literal(old.bytes())
        } else {
            text.append_range(new, at..at + 1)
        }
    }
    Cow::Owned(text)
}
