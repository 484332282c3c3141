//! Reading one colon modifier, wherever it is written.

use std::ops::Range;

use bstr::{BString, ByteSlice};

use super::delimited;
use crate::{
    error::{Error, Result},
    syntax::tree::{Change, Modifier, OnWords, Repeat},
    text::{
        Charset, Text,
        escape::{self, Dialect},
        quote,
    },
};

/// Where a modifier stands, which decides how the two sides of `s/old/new/` are quoted.
#[derive(Clone, Copy)]
pub enum Written<'a> {
    /// After a parameter. Without braces, `h` and `t` take no digits.
    Code {
        quoted: bool,
        braced: bool,
    },
    /// Among glob qualifiers, whose quotes are gone: the bytes being read are the end of this text.
    Expanded(&'a Text),
    History,
}

/// The error for `rest`, which should have been a colon and a modifier.
pub fn unrecognized(rest: &[u8]) -> Error {
    let error = match rest {
        [b':', letter, ..] if letter.is_ascii() => {
            Error::new(format!("unrecognized modifier `{}'", char::from(*letter)))
        }
        _ => Error::new("unrecognized modifier"),
    };
    error.because("After a colon, a letter starts a modifier such as :h or :t, and this is not one.")
}

/// Reads the modifier at the start of `text`, which follows its colon, and gives its length.
pub fn read(text: &[u8], written: Written) -> Result<Option<(Modifier, usize)>> {
    let mut modifier =
        Modifier { change: Change::Again, global: false, repeat: Repeat::Once, on_words: OnWords::No };
    let Some(mut at) = read_prefixes(text, written, &mut modifier) else { return Ok(None) };
    let Some(&letter) = text.get(at) else { return Ok(None) };
    at += 1;
    modifier.change = match letter {
        b'a' => Change::Absolute,
        b'A' => Change::Resolved,
        b'P' => Change::Physical,
        b'c' => Change::Command,
        b'e' => Change::Extension,
        b'r' => Change::Root,
        b'l' => Change::Lower,
        b'u' => Change::Upper,
        b'q' => Change::Quote,
        b'Q' => Change::Unquote,
        b'h' => Change::Head(read_count(text, &mut at, written)),
        b't' => Change::Tail(read_count(text, &mut at, written)),
        b'&' => Change::Again,
        b's' => read_substitution(text, &mut at, written)?,
        _ => return Ok(None),
    };
    if matches!((letter, written), (b's', Written::History)) && text[at..].starts_with(b":G") {
        modifier.global = true;
        at += 2;
    }
    Ok(Some((modifier, at)))
}

fn read_prefixes(text: &[u8], written: Written, modifier: &mut Modifier) -> Option<usize> {
    let mut at = 0;
    loop {
        match *text.get(at)? {
            b'g' => modifier.global = true,
            _ if matches!(written, Written::History) => return Some(at),
            b'f' => modifier.repeat = Repeat::UntilUnchanged,
            b'w' => modifier.on_words = OnWords::Blanks,
            letter @ (b'F' | b'W') => {
                let (range, length) = delimited(&text[at + 1..])?;
                let argument = BString::from(&text[at + 1..][range]);
                match letter {
                    b'F' => modifier.repeat = Repeat::Times(argument),
                    _ => modifier.on_words = OnWords::Separated(argument),
                }
                at += length;
            }
            _ => return Some(at),
        }
        at += 1;
    }
}

fn read_count(text: &[u8], at: &mut usize, written: Written) -> usize {
    let mut count = 0_usize;
    while let Some(digit @ b'0'..=b'9') = text.get(*at)
        && !matches!(written, Written::Code { braced: false, .. })
    {
        count = count.saturating_mul(10).saturating_add(usize::from(digit - b'0'));
        *at += 1;
    }
    count
}

fn read_substitution(text: &[u8], at: &mut usize, written: Written) -> Result<Change> {
    let incomplete = || Error::new("bad substitution").because("The :s modifier is written :s/old/new/.");
    let (_, width) = Charset::Utf8.first(&text[*at..]).ok_or_else(incomplete)?;
    let start = *at + width;
    let delimiter = &text[*at..start];
    let mut side = |from: usize| {
        let end = side_end(text, from, delimiter, written);
        *at = end + if text[end..].starts_with(delimiter) { width } else { 0 };
        (from..end, *at > end)
    };
    let (old, closed) = side(start);
    if !closed && !matches!(written, Written::History) {
        return Err(incomplete());
    }
    let (new, _) = side(old.end + if closed { width } else { 0 });
    let mut new = unquoted(text, new, written)?;
    if matches!(written, Written::History) {
        // Here backslashes come off twice, so a plain `&` is written `\\&`.
        new = unquoted(new.bytes(), 0..new.len(), written)?;
    }
    Ok(Change::Substitute { old: unquoted(text, old, written)?, new })
}

fn side_end(text: &[u8], mut at: usize, delimiter: &[u8], written: Written) -> usize {
    let ends_line = |byte: u8| byte == b'\n' && matches!(written, Written::History);
    while at < text.len() && !text[at..].starts_with(delimiter) && !ends_line(text[at]) {
        at += 1 + usize::from(text[at] == b'\\');
    }
    at.min(text.len())
}

/// One side of `s/old/new/` without its quoting. `&` stays active unless a backslash protects it, and so do
/// substitutions, which zsh performs after the replacement.
fn unquoted(text: &[u8], range: Range<usize>, written: Written) -> Result<Text> {
    let side = &text[..range.end];
    let (mut plain, mut at, mut in_double) = (Text::default(), range.start, false);
    while let Some(&byte) = side.get(at) {
        let unquoted_code = matches!(written, Written::Code { quoted: false, .. }) && !in_double;
        let mut length = 1;
        match (&side[at..], written) {
            ([b'\\', next, ..], _) => {
                plain.push_literal(&[*next]);
                length = 2;
            }
            ([b'"', ..], Written::Code { .. }) => in_double = !in_double,
            ([b'\'', rest @ ..], _) if unquoted_code && rest.contains(&b'\'') => {
                length = 2 + rest.find_byte(b'\'').unwrap_or(0);
                rest[..length - 2].iter().for_each(|&byte| push(&mut plain, byte, byte == b'&'));
            }
            ([b'$', b'\'', rest @ ..], _) if unquoted_code => {
                let end = quote::closing(rest, 0, b'\'').unwrap_or(rest.len());
                plain.push_literal(&escape::decode(&rest[..end], Dialect::DOLLAR_QUOTE)?.bytes);
                length = end + 3;
            }
            ([b'$' | b'`', ..], Written::Code { quoted: false, .. }) => {
                length = substitution_length(&side[at..]);
                plain.push_active(&side[at..at + length]);
            }
            (_, Written::Expanded(whole)) => {
                push(&mut plain, byte, byte == b'&' || whole.is_active(whole.len() - text.len() + at));
            }
            _ => push(&mut plain, byte, unquoted_code || byte == b'&'),
        }
        at += length;
    }
    Ok(plain)
}

fn push(text: &mut Text, byte: u8, active: bool) {
    if active { text.push_active(&[byte]) } else { text.push_literal(&[byte]) }
}

/// The length of `$name[…]`, `${…}`, `$(…)` or backquotes, going by brackets alone.
fn substitution_length(text: &[u8]) -> usize {
    if text[0] == b'`' {
        return quote::closing(text, 1, b'`').map_or(1, |end| end + 1);
    }
    let name =
        1 + text[1..].iter().take_while(|byte| byte.is_ascii_alphanumeric() || b"_#".contains(byte)).count();
    let Some(kind) =
        text.get(name).and_then(|&byte| b"[{(".find_byte(byte)).filter(|&kind| kind == 0 || name == 1)
    else {
        return name;
    };
    let mut depth = 0;
    let closes = |&byte: &u8| {
        depth += i32::from(byte == b"[{("[kind]) - i32::from(byte == b"]})"[kind]);
        depth == 0
    };
    text[name..].iter().position(closes).map_or(name, |end| name + end + 1)
}
