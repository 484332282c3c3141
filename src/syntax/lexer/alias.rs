//! Deciding whether a token is an alias, and putting the alias's text in its place.

use std::rc::Rc;

use bstr::{BStr, BString, ByteSlice};

use super::{Kind, Lexer, Mode, Symbol, Token};
use crate::{
    error::{At, Result},
    limits,
    options::Opt,
    source::{Origin, Source, Span},
    syntax::alias::{Alias, AliasKind, AliasTable, AliasUse},
};

impl<'c> Lexer<'c> {
    /// Says whether `token` was an alias, whose text is then the next input.
    pub(super) fn replace_alias(&mut self, token: &Token, mode: Mode) -> Result<bool> {
        let Some(word) = self.eligible_text(token, mode) else { return Ok(false) };
        let found = self.word_alias(word, token, mode).or_else(|| self.suffix_alias(word, token, mode));
        let Some((name, alias)) = found else { return Ok(false) };
        self.replacements = if self.input.in_alias() { self.replacements + 1 } else { 0 };
        limits::ALIASES.check(self.replacements).at(&token.span)?;
        limits::NESTING.check(enclosing_aliases(&token.span).count()).at(&token.span)?;
        let (text, origin_name) = match alias.kind {
            AliasKind::Suffix => (bstr::join(" ", [alias.text.as_bytes(), word]), suffix_name(name)),
            _ => (alias.text.to_vec(), name.into()),
        };
        self.context.alias_uses.borrow_mut().push(AliasUse {
            word: token.span.clone(),
            name: name.into(),
            text: text.clone().into(),
            kind: alias.kind,
            after_space: alias.kind == AliasKind::Regular && mode != Mode::Command,
        });
        let source = Source::new(text, Origin::Alias { name: origin_name, used_at: token.span.clone() });
        self.input.push_alias(source.whole(), alias.text.ends_with(b" "));
        Ok(true)
    }

    fn eligible_text<'t>(&self, token: &'t Token, mode: Mode) -> Option<&'t [u8]> {
        if !self.on(Opt::Aliases) || mode == Mode::LoopName {
            return None;
        }
        if self.on(Opt::PosixAliases) {
            return token.bare().filter(|word| self.enabled_reserved_word(word).is_none());
        }
        match token.kind {
            Kind::Assignment(_)
            | Kind::Arithmetic(_)
            | Kind::Symbol(Symbol::Newline | Symbol::EndOfInput) => None,
            // A word that runs on past the end of an alias would be taken for that alias's name again.
            Kind::Word(ref word)
                if word
                    .parts
                    .first()
                    .is_some_and(|part| !Rc::ptr_eq(&part.span.source, &token.span.source)) =>
            {
                None
            }
            _ => Some(token.bare().unwrap_or(token.span.text())),
        }
    }

    fn word_alias<'t>(&self, word: &'t [u8], token: &Token, mode: Mode) -> Option<(&'t [u8], &'c Alias)> {
        let alias = self.enabled_alias(AliasTable::Words, word)?;
        let is_command = mode == Mode::Command && matches!(token.kind, Kind::Word(_));
        let applies = alias.kind == AliasKind::Global || is_command || self.input.after_space;
        (applies && !is_being_replaced(word, &token.span)).then_some((word, alias))
    }

    fn suffix_alias<'t>(&self, word: &'t [u8], token: &Token, mode: Mode) -> Option<(&'t [u8], &'c Alias)> {
        let dot = word.rfind_byte(b'.').filter(|&dot| dot > 0 && mode == Mode::Command)?;
        let suffix = &word[dot + 1..];
        let alias = self.enabled_alias(AliasTable::Suffixes, suffix)?;
        (!is_being_replaced(&suffix_name(suffix), &token.span)).then_some((suffix, alias))
    }

    fn enabled_alias(&self, table: AliasTable, name: &[u8]) -> Option<&'c Alias> {
        self.context.grammar.aliases.table(table).get(BStr::new(name)).filter(|alias| !alias.disabled)
    }
}

fn suffix_name(suffix: &[u8]) -> BString {
    [b"*.", suffix].concat().into()
}

/// An alias is not replaced inside its own text: `alias ls='ls -F'`.
fn is_being_replaced(name: &[u8], word: &Span) -> bool {
    enclosing_aliases(word).any(|enclosing| enclosing == name)
}

/// The names of the aliases whose text holds `word`, innermost first.
fn enclosing_aliases(word: &Span) -> impl Iterator<Item = &BString> {
    let origins = std::iter::successors(Some(&word.source.origin), |origin| match origin {
        Origin::Alias { used_at: outer, .. } | Origin::Edited { original: outer, .. } => {
            Some(&outer.source.origin)
        }
        _ => None,
    });
    origins.filter_map(|origin| match origin {
        Origin::Alias { name, .. } => Some(name),
        _ => None,
    })
}
