//! What zsh 5.9 does when `(#)` or `(e)` cannot read a value and `(X)` is absent.
//!
//! The manual says that the error is ignored. In fact zsh stops expanding the command: the word ends where
//! the substitution began, later words stay as they were written, and no word loses its quotes. The command
//! then runs with those arguments, so a preview has to show them.

use super::{Expander, Field};
use crate::{
    error::{Error, Result},
    syntax::tree::{Part, PartKind, Word},
    text::Text,
};

impl Expander<'_> {
    /// `substituted` holds the results of the first words, the last of which was cut short.
    pub(super) fn abandoned_fields(
        &self,
        words: &[&Word],
        substituted: Vec<Vec<Text>>,
    ) -> Result<Vec<Field>> {
        let (cut, mut results, mut fields) =
            (substituted.len().saturating_sub(1), substituted.into_iter(), Vec::new());
        for (index, word) in words.iter().enumerate() {
            let texts = match results.next() {
                Some(texts) if index == cut || has_substitution(&word.parts) => {
                    with_quotes(word, texts, index != cut)?
                }
                _ => vec![as_written(word)],
            };
            fields.extend(texts.into_iter().map(|text| Field { text, span: word.span.clone() }));
        }
        Ok(fields)
    }
}

fn has_substitution(parts: &[Part]) -> bool {
    parts.iter().any(|part| match &part.kind {
        PartKind::Bare(_) | PartKind::Quoted(_) | PartKind::Escapes(_) => false,
        PartKind::DoubleQuoted(inner) => has_substitution(inner),
        _ => true,
    })
}

fn as_written(word: &Word) -> Text {
    let mut text = Text::default();
    for part in &word.parts {
        if part.is_quoted() {
            text.push_literal(part.span.text())
        } else {
            text.push_active(part.span.text())
        }
    }
    text
}

fn with_quotes(word: &Word, mut texts: Vec<Text>, closed: bool) -> Result<Vec<Text>> {
    match (word.parts.as_slice(), texts.first_mut()) {
        (parts, _) if !parts.iter().any(Part::is_quoted) => {}
        ([_], Some(first)) => {
            let inside = std::mem::replace(first, Text::literal("\""));
            first.append(&inside);
            texts.last_mut().filter(|_| closed).into_iter().for_each(|last| last.push_literal(b"\""));
        }
        _ => {
            return Err(
                Error::unsupported("a partly quoted word before a failed (#) or (e) flag").at(&word.span)
            );
        }
    }
    Ok(texts)
}
