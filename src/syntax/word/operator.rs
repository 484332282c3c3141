//! What follows the name in `${…}`: tests, patterns, slices and modifiers.

use std::ops::Range;

use bstr::{BString, ByteSlice};

use super::{Cursor, Mode, Quoting, modifier, parameter::bad_substitution};
use crate::{
    error::{At, ErrorKind, Result},
    source::{Edit, Origin, Source, Span},
    syntax::{
        Context,
        tree::{
            Action, Combination, Missing, Modifier, Operator, OperatorKind, Part, PartKind, Scope, Side,
            Slice, Word,
        },
    },
};

impl Context<'_> {
    pub(super) fn operator(&self, text: &Span, quoted: bool) -> Result<Option<OperatorKind>> {
        let mut cursor = Cursor::new(text);
        let colon = cursor.eat(b':');
        let when = if colon { Missing::UnsetOrEmpty } else { Missing::Unset };
        let after = |length: usize| cursor.span(cursor.at + length..text.end);
        let conditional = |action, when, length| -> Result<OperatorKind> {
            Ok(OperatorKind::Conditional { action, when, word: self.parse_operand(&after(length), quoted)? })
        };
        let combine = |how, length| OperatorKind::Combine { how, other: after(length).text().into() };
        Ok(Some(match (colon, cursor.rest()) {
            (false, []) => return Ok(None),
            (_, [b'-', ..]) => conditional(Action::Default, when, 1)?,
            (_, [b'+', ..]) => conditional(Action::Alternative, when, 1)?,
            (_, [b'=', ..]) => conditional(Action::Assign, when, 1)?,
            (_, [b'?', ..]) => conditional(Action::Require, when, 1)?,
            (true, [b':', b'=', ..]) => conditional(Action::Assign, Missing::Always, 2)?,
            (true, [b'#', b'#', ..] | [b'%', b'%', ..]) => {
                OperatorKind::Filter { pattern: self.pattern(&after(2))? }
            }
            (true, [b'#' | b'%', ..]) => OperatorKind::Filter { pattern: self.pattern(&after(1))? },
            (false, [sign @ (b'#' | b'%'), rest @ ..]) => {
                let longest = rest.first() == Some(sign);
                let side = if *sign == b'#' { Side::Start } else { Side::End };
                OperatorKind::Strip {
                    side,
                    longest,
                    pattern: self.pattern(&after(1 + usize::from(longest)))?,
                }
            }
            (_, [b'/', ..]) => self.replacement(&after(1), colon, quoted)?,
            (true, [b'|', ..]) => combine(Combination::Difference, 1),
            (true, [b'*', ..]) => combine(Combination::Intersection, 1),
            (true, [b'^', b'^', ..]) => combine(Combination::ZipLongest, 2),
            (true, [b'^', ..]) => combine(Combination::ZipShortest, 1),
            (true, _) => self.edit(text, quoted)?,
            (false, _) => {
                return Err(bad_substitution(text, "This is neither part of a name nor an operator."));
            }
        }))
    }

    /// A pattern is read as if unquoted even inside double quotes. One that does not parse is all pattern.
    fn pattern(&self, text: &Span) -> Result<Word> {
        let word = self.pattern_as_written(text)?;
        Ok(Word { parts: with_stray_closers_quoted(word.parts), span: word.span })
    }

    fn pattern_as_written(&self, text: &Span) -> Result<Word> {
        if text.text().starts_with(b"=") {
            // Unlike a tilde, `=` is not expanded at the start of a pattern: `${option%%=*}`.
            let mut cursor = Cursor::new(text);
            let span = cursor.take(cursor.rest().iter().take_while(|&&byte| byte == b'=').count());
            let equals = Part { kind: PartKind::Quoted(span.text().into()), span };
            let mut parts = self.pattern_as_written(&cursor.remainder())?.parts;
            parts.insert(0, equals);
            return Ok(Word { parts, span: text.clone() });
        }
        match self.parse_word(text, Mode::Unquoted) {
            Err(error) if error.kind != ErrorKind::Limit && error.message != "closing brace expected" => {
                let part = Part { kind: PartKind::Bare(text.text().into()), span: text.clone() };
                Ok(Word { parts: vec![part], span: text.clone() })
            }
            parsed => parsed,
        }
    }

    /// `text` starts after the first slash.
    fn replacement(&self, text: &Span, whole: bool, quoted: bool) -> Result<OperatorKind> {
        let mut cursor = Cursor::new(text);
        let all = cursor.eat(b'/');
        let scope = match (cursor.eat(b'#'), cursor.eat(b'%')) {
            _ if whole => Scope::Whole,
            (true, true) => Scope::BothEnds,
            (true, false) => Scope::Anchored(Side::Start),
            (false, true) => Scope::Anchored(Side::End),
            (false, false) if all => Scope::All,
            (false, false) => Scope::First,
        };
        // As in zsh, only a backslash hides a slash here; quotes and nested substitutions do not.
        let length = crate::text::quote::closing(cursor.rest(), 0, b'/').unwrap_or(cursor.rest().len());
        let pattern = self.pattern(&without_slash_escapes(cursor.take(length)))?;
        cursor.eat(b'/');
        let rest = cursor.remainder();
        let replacement = self.parse_operand(&rest, quoted).or_else(|_| self.pattern(&rest))?;
        Ok(OperatorKind::Replace { scope, pattern, replacement })
    }

    /// `text` starts at the colon.
    fn edit(&self, text: &Span, quoted: bool) -> Result<OperatorKind> {
        let mut cursor = Cursor::new(text);
        let slice = match self.slice_bound(&mut cursor)? {
            Some(offset) => {
                let length = self.slice_bound(&mut cursor)?;
                Some(Slice { offset, length, span: cursor.since(text.start) })
            }
            None => None,
        };
        let modifiers = modifiers(&mut cursor, quoted, true)?;
        if cursor.peek().is_some() {
            return Err(modifier::unrecognized(cursor.rest()).at(&cursor.remainder()));
        }
        Ok(OperatorKind::Edit { slice, modifiers })
    }

    fn slice_bound(&self, cursor: &mut Cursor) -> Result<Option<Word>> {
        match cursor.rest() {
            [b':', first, ..] if !first.is_ascii_alphabetic() && !b"&_".contains(first) => cursor.at += 1,
            _ => return Ok(None),
        }
        let start = cursor.at;
        while let Some(byte) = cursor.peek().filter(|&byte| byte != b':') {
            self.skip_one(cursor, true)?;
            if let Some(close) = b"([".find_byte(byte).map(|kind| b")]"[kind]) {
                self.skip_balanced(cursor, byte, close)?;
            }
        }
        self.parse_word(&cursor.since(start), Mode::Arithmetic).map(Some)
    }

    /// The modifiers of `$name:h`. What is no modifier stays ordinary text.
    pub(super) fn bare_modifiers(&self, cursor: &mut Cursor, quoting: Option<Quoting>) -> Option<Operator> {
        if !matches!(cursor.rest(), [b':', letter, ..] if letter.is_ascii_alphabetic() || *letter == b'&') {
            return None;
        }
        let word = cursor.span(cursor.at..self.end_of_word(cursor, quoting));
        let mut inner = Cursor::new(&word);
        let kind = match modifiers(&mut inner, quoting.is_some(), false) {
            Ok(modifiers) if modifiers.is_empty() => return None,
            Ok(modifiers) => OperatorKind::Edit { slice: None, modifiers },
            Err(error) => {
                inner.at = word.end;
                OperatorKind::Invalid(error)
            }
        };
        Some(Operator { kind, span: cursor.take(inner.at - word.start) })
    }
}

fn modifiers(cursor: &mut Cursor, quoted: bool, braced: bool) -> Result<Vec<(Modifier, Span)>> {
    let mut modifiers = Vec::new();
    let written = modifier::Written::Code { quoted, braced };
    while let Some(text) = cursor.rest().strip_prefix(b":") {
        let Some((modifier, length)) = modifier::read(text, written).at(&cursor.remainder())? else { break };
        modifiers.push((modifier, cursor.take(1 + length)));
    }
    Ok(modifiers)
}

/// `\/` loses its backslash before quotes are read, so it works inside them too.
fn without_slash_escapes(original: Span) -> Span {
    let text = original.text();
    if !text.contains_str("/") || text.find_byteset("'\"$`").is_none() {
        return original;
    }
    let edit = |(index, at): (usize, usize)| Edit { old: at..at + 2, new: at - index..at - index + 1 };
    let edits = text.find_iter("\\/").enumerate().map(edit).collect();
    Source::new(text.replace("\\/", "/"), Origin::Edited { original, edits }).whole()
}

/// Outside parentheses, `|` and `)` are ordinary characters: `${line%%|*}`, `${call%)}`. Brackets hide no
/// parenthesis from this count.
fn with_stray_closers_quoted(parts: Vec<Part>) -> Vec<Part> {
    let (mut result, mut depth) = (Vec::with_capacity(parts.len()), 0_usize);
    for part in parts {
        let PartKind::Bare(text) = &part.kind else {
            result.push(part);
            continue;
        };
        let piece = |kind: fn(BString) -> PartKind, range: Range<usize>| Part {
            span: part.span.source.span(part.span.start + range.start..part.span.start + range.end),
            kind: kind(text[range].into()),
        };
        let mut start = 0;
        for (index, byte) in text.iter().enumerate() {
            match byte {
                b'|' | b')' if depth == 0 => {
                    result.extend((start < index).then(|| piece(PartKind::Bare, start..index)));
                    result.push(piece(PartKind::Quoted, index..index + 1));
                    start = index + 1;
                }
                b'(' => depth += 1,
                b')' => depth -= 1,
                _ => {}
            }
        }
        result.extend((start < text.len()).then(|| piece(PartKind::Bare, start..text.len())));
    }
    result
}
