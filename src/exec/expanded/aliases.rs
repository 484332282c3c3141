//! Writing out the aliases of a line, so that zsh finds none when it reads the line again.

use std::{collections::HashMap, rc::Rc};

use bstr::ByteSlice;

use super::apply;
use crate::{
    error::{Error, Result},
    source::{Origin, Source, Span},
    state::RESERVED_WORDS,
    syntax::{self, Context, Grammar, alias::AliasUse},
    trace::Rewrite,
};

/// Each round of quoting parses the line again.
const MOST_QUOTED: usize = 1_000;

/// Tells apart the places at which aliases were used.
type Place = (*const Source, usize);

fn place_of(word: &Span) -> Place {
    (Rc::as_ptr(&word.source), word.start)
}

/// Substitutions keep their aliases, as they may be held.
pub fn replace(text: &[u8], grammar: Grammar) -> Result<Vec<u8>> {
    let uses = uses_in(text, grammar)?;
    let mut inside: HashMap<Option<Place>, Vec<&AliasUse>> = HashMap::new();
    for used in &uses {
        inside.entry(enclosing_use(used)).or_default().push(used);
    }
    quote_survivors(written_out(text, None, &inside, grammar), grammar)
}

fn uses_in(text: &[u8], grammar: Grammar) -> Result<Vec<AliasUse>> {
    let context = Context::new(grammar);
    context.parse_all(&Source::new(text, Origin::Typed).whole())?;
    Ok(context.take_alias_uses())
}

fn enclosing_use(used: &AliasUse) -> Option<Place> {
    if let Origin::Alias { used_at, .. } = &used.word.source.origin { Some(place_of(used_at)) } else { None }
}

fn written_out(
    text: &[u8],
    place: Option<Place>,
    inside: &HashMap<Option<Place>, Vec<&AliasUse>>,
    grammar: Grammar,
) -> Vec<u8> {
    let Some(uses) = inside.get(&place) else { return text.to_vec() };
    let words = syntax::word_ranges(text, grammar);
    let rewrites = uses.iter().filter(|used| words.contains(&used.word.range())).map(|used| Rewrite {
        range: used.word.range(),
        code: written_out(&used.text, Some(place_of(&used.word)), inside, grammar).into(),
    });
    apply(text, rewrites.collect())
}

/// `alias ls='ls -F'` leaves an `ls` that needs a backslash.
fn quote_survivors(mut text: Vec<u8>, grammar: Grammar) -> Result<Vec<u8>> {
    for _ in 0..MOST_QUOTED {
        let words = syntax::word_ranges(&text, grammar);
        let is_word_of_line =
            |used: &AliasUse| enclosing_use(used).is_none() && words.contains(&used.word.range());
        let Some(used) = uses_in(&text, grammar)?.into_iter().find(is_word_of_line) else { return Ok(text) };
        if !can_be_quoted(used.word.text()) {
            return Err(Error::new(
                [b"zsh would expand the alias ", &used.name[..], b" a second time"].concat(),
            ));
        }
        text.insert(used.word.start, b'\\');
    }
    Err(Error::new("the line has too many aliases"))
}

/// Whether it means the same after a backslash.
fn can_be_quoted(word: &[u8]) -> bool {
    !RESERVED_WORDS.iter().any(|reserved| reserved.as_bytes() == word)
        && word.chars().next().is_some_and(|first| first.is_alphanumeric() || "_./:,+@%-".contains(first))
}
