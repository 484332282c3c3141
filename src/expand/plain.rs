//! The short way through the first stage, for a word made of text and plain parameters when there is no trace.
//!
//! Such a word gives exactly one word, and has no effects, so the full way can start afresh if this one gives up.

use super::{Expander, param::plain_text};
use crate::{
    limits,
    options::Opt,
    state::State,
    syntax::tree::{Part, PartKind, Word},
    text::Text,
};

impl Expander<'_> {
    #[inline]
    pub(super) fn plain_word(&mut self, word: &Word) -> Option<Text> {
        let state = self.untraced_state().filter(|state| !state.on(Opt::ShFileExpansion))?;
        match word.parts.as_slice() {
            [Part { kind: PartKind::Bare(text), .. }] => Some(Text::active(text)),
            [Part { kind: PartKind::Parameter(parameter), .. }] => {
                Some(Text::literal(plain_text(parameter, state)?.1))
            }
            [Part { kind: PartKind::Arithmetic(_), .. }] => None,
            parts => {
                let mut text = Text::with_capacity(word.span.range().len());
                push_parts(parts, state, &mut text).map(|()| text)
            }
        }
    }
}

fn push_parts(parts: &[Part], state: &State, word: &mut Text) -> Option<()> {
    for part in parts {
        match &part.kind {
            PartKind::Bare(text) => word.push_active(text),
            PartKind::Quoted(text) => {
                word.push_literal(text);
                word.keep_empty |= text.len() != part.span.text().len();
            }
            PartKind::DoubleQuoted(inner) => {
                push_parts(inner, state, word)?;
                word.keep_empty = true;
            }
            PartKind::Parameter(parameter) => {
                let (_, text) = plain_text(parameter, state)?;
                limits::BYTES.check(word.len() + text.len()).ok()?;
                word.push_literal(&text);
            }
            _ => return None,
        }
    }
    Some(())
}
