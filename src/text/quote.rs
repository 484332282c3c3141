//! Quoting a value so that the shell reads it back, and taking quotes off.

use bstr::ByteSlice;

use super::{
    Char, Charset,
    escape::{self, Dialect},
};
use crate::{
    error::{Error, Result},
    options::{Opt, Options},
    os::locale::Class,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// `(q)`
    Backslash,
    /// `(qq)`
    Single,
    /// `(qqq)`
    Double,
    /// `(qqqq)`
    Dollar,
    /// `(q-)`
    Minimal,
    /// `(q+)`, which is also how `typeset`, `alias` and XTRACE show values.
    Readable,
    /// `(b)`
    Pattern,
}

const SPECIAL: &[u8] = b"#$^*()=|{}[]`<>?~;&\n\t \\'\"\0";
const PATTERN_OPERATORS: &[u8] = b"#^*()|[]<>?~\\";

pub fn quote(value: &[u8], style: Style, options: &Options) -> Vec<u8> {
    match style {
        Style::Backslash | Style::Minimal | Style::Readable if value.is_empty() => b"''".to_vec(),
        Style::Backslash | Style::Minimal | Style::Readable if value.iter().all(is_bare) => value.to_vec(),
        Style::Backslash => with_backslashes(value, options),
        Style::Single if !value.contains(&b'\'') => [b"'", value, b"'"].concat(),
        Style::Single => {
            let quote: &[u8] = if options.on(Opt::RcQuotes) { b"''" } else { br"'\''" };
            [b"'", &value.replace("'", quote)[..], b"'"].concat()
        }
        Style::Double => {
            let special = |byte| br#"$`"\"#.contains(&byte) || (byte == b'!' && bang_is_special(options));
            [b"\"", &escape_bytes(value, special)[..], b"\""].concat()
        }
        Style::Dollar => in_dollar_quotes(value, options),
        Style::Minimal => around_quotes(value, |piece| needs_quotes(value, piece, options)),
        Style::Readable => readable(value, options),
        Style::Pattern => escape_bytes(value, |byte| PATTERN_OPERATORS.contains(&byte)),
    }
}

/// A word that zsh reads back whatever its options and locale, and that holds only printable characters.
pub fn portable(value: &[u8]) -> String {
    if !value.is_empty() && value.iter().all(is_bare) {
        value.to_str_lossy().into()
    } else {
        in_portable_quotes(value)
    }
}

/// As [`portable`], but never bare, so that it is no alias or reserved word either.
pub fn in_portable_quotes(value: &[u8]) -> String {
    let is_plain = |character: char| match character {
        ' '..='~' => character != '\'',
        // The Hangul fillers count as letters, and cannot be seen.
        _ => character.is_alphanumeric() && !"\u{115f}\u{1160}\u{3164}\u{ffa0}".contains(character),
    };
    if let Some(text) = value.to_str().ok().filter(|text| text.chars().all(is_plain)) {
        return format!("'{text}'");
    }
    let escape = |&byte: &u8| match byte {
        b'\\' | b'\'' => format!("\\{}", char::from(byte)),
        b'\n' => "\\n".into(),
        b'\t' => "\\t".into(),
        b' '..=b'~' if byte != b'!' => char::from(byte).into(),
        _ => format!("\\x{byte:02x}"),
    };
    format!("$'{}'", value.iter().map(escape).collect::<String>())
}

/// Whether a byte needs no quotes wherever it stands.
fn is_bare(byte: &u8) -> bool {
    matches!(byte, b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'.' | b'/' | b':' | b',' | b'+' | b'@' | b'%' | b'-')
}

fn bang_is_special(options: &Options) -> bool {
    options.on(Opt::BangHist) && options.on(Opt::Interactive) && options.on(Opt::ShinStdin)
}

fn is_special(byte: u8, options: &Options) -> bool {
    SPECIAL.contains(&byte) || (byte == b'!' && bang_is_special(options))
}

/// `=` and `~` are special only where filename expansion or a pattern would see them.
fn is_special_after(byte: u8, previous: Option<u8>, options: &Options) -> bool {
    match byte {
        b'=' | b'~' => {
            previous.is_none()
                || (options.on(Opt::MagicEqualSubst) && matches!(previous, Some(b'=' | b':')))
                || (byte == b'~' && options.on(Opt::ExtendedGlob))
        }
        _ => is_special(byte, options),
    }
}

fn needs_quotes(value: &[u8], piece: &[u8], options: &Options) -> bool {
    let before = (piece.as_ptr() != value.as_ptr()).then_some(b'\'');
    let previous = std::iter::once(before).chain(piece.iter().copied().map(Some));
    piece.iter().zip(previous).any(|(&byte, previous)| is_special_after(byte, previous, options))
}

fn escape_bytes(value: &[u8], is_special: impl Fn(u8) -> bool) -> Vec<u8> {
    let mut escaped = Vec::with_capacity(value.len());
    for &byte in value {
        escaped.extend(is_special(byte).then_some(b'\\'));
        escaped.push(byte);
    }
    escaped
}

fn with_backslashes(value: &[u8], options: &Options) -> Vec<u8> {
    let mut quoted = Vec::with_capacity(value.len());
    for (range, character) in Charset::of(options).chars(value) {
        let previous = range.start.checked_sub(1).map(|at| value[at]);
        if character.is(Class::Print) {
            quoted.extend(is_special_after(value[range.start], previous, options).then_some(b'\\'));
            quoted.extend_from_slice(&value[range]);
        } else {
            quoted.extend_from_slice(b"$'");
            push_c_escapes(value, range, &mut quoted);
            quoted.push(b'\'');
        }
    }
    quoted
}

fn in_dollar_quotes(value: &[u8], options: &Options) -> Vec<u8> {
    let mut quoted = b"$'".to_vec();
    for (range, character) in Charset::of(options).chars(value) {
        match character {
            Char::Valid('\\' | '\'') => quoted.extend([b'\\', value[range.start]]),
            Char::Valid('!') if options.on(Opt::BangHist) => quoted.extend_from_slice(br"\!"),
            _ if character.is(Class::Print) => quoted.extend_from_slice(&value[range]),
            _ => push_c_escapes(value, range, &mut quoted),
        }
    }
    quoted.push(b'\'');
    quoted
}

fn push_c_escapes(value: &[u8], range: std::ops::Range<usize>, quoted: &mut Vec<u8>) {
    for at in range {
        match value[at] {
            0 if !matches!(value.get(at + 1), Some(b'0'..=b'7')) => quoted.extend_from_slice(br"\0"),
            byte @ 7..=13 => quoted.extend([b'\\', b"abtnvfr"[usize::from(byte) - 7]]),
            byte => quoted.extend_from_slice(format!("\\{byte:03o}").as_bytes()),
        }
    }
}

/// Writes each `'` as `\'`, and puts the pieces between them in single quotes where `wanted`.
fn around_quotes(value: &[u8], wanted: impl Fn(&[u8]) -> bool) -> Vec<u8> {
    let quote = |piece: &[u8]| if wanted(piece) { [b"'", piece, b"'"].concat() } else { piece.to_vec() };
    bstr::join(br"\'", value.split(|&byte| byte == b'\'').map(quote))
}

fn readable(value: &[u8], options: &Options) -> Vec<u8> {
    let charset = Charset::of_locale();
    if charset.chars(value).any(|(_, character)| !is_shown_as_is(character, options)) {
        let escaped = escape_bytes(value, |byte| matches!(byte, b'\\' | b'\''));
        [b"$'", &write_out(&escaped, br"\C-", options)[..], b"'"].concat()
    } else if !value.iter().any(|&byte| is_special(byte, options)) {
        value.to_vec()
    } else if options.on(Opt::RcQuotes) {
        quote(value, Style::Single, options)
    } else {
        around_quotes(value, |piece| !piece.is_empty())
    }
}

fn is_shown_as_is(character: Char, options: &Options) -> bool {
    character.is(Class::Print) || (matches!(character, Char::Byte(0xa0..)) && options.on(Opt::PrintEightBit))
}

/// Writes unprintable characters as `\n`, `^A` or `\M-a`, as `(V)` and error messages do.
pub fn visible(value: &[u8], options: &Options) -> Vec<u8> {
    write_out(value, b"^", options)
}

fn write_out(value: &[u8], control: &[u8], options: &Options) -> Vec<u8> {
    let mut shown = Vec::with_capacity(value.len());
    for (range, character) in Charset::of_locale().chars(value) {
        match character.code() {
            _ if is_shown_as_is(character, options) => shown.extend_from_slice(&value[range]),
            code @ 0x1_0000.. => shown.extend_from_slice(format!("\\U{code:08x}").as_bytes()),
            code @ 0x100.. => shown.extend_from_slice(format!("\\u{code:04x}").as_bytes()),
            code => push_key_name(code as u8, control, &mut shown),
        }
    }
    shown
}

fn push_key_name(byte: u8, control: &[u8], shown: &mut Vec<u8>) {
    if !byte.is_ascii() {
        shown.extend_from_slice(br"\M-");
    }
    let key = match byte & 0x7f {
        b'\n' => return shown.extend_from_slice(br"\n"),
        b'\t' => return shown.extend_from_slice(br"\t"),
        low if low.is_ascii_control() => {
            shown.extend_from_slice(control);
            low ^ 0x40
        }
        low => low,
    };
    // Inside `$'…'` these two would end the string or start an escape.
    if matches!(key, b'\\' | b'\'') && control != b"^" {
        shown.push(b'\\');
    }
    shown.push(key);
}

/// Removes one level of quotes. The error is zsh's message for an unmatched one.
pub fn unquote(value: &[u8], options: &Options) -> Result<Vec<u8>> {
    let mut plain = Vec::with_capacity(value.len());
    let (mut rest, mut in_double) = (value, false);
    while let Some(&byte) = rest.first() {
        let length = match *rest {
            [b'\\', b'\n', ..] => 2,
            [b'\\', next, ..] if !in_double || br#"$`"\"#.contains(&next) => {
                plain.push(next);
                2
            }
            [b'\\'] if !in_double => 1,
            [b'"', ..] => {
                in_double = !in_double;
                1
            }
            [b'\'', ..] if !in_double => unquote_single(rest, options, &mut plain)?,
            [b'$', b'\'', ..] if !in_double => {
                let end = closing(rest, 2, b'\'').ok_or_else(|| Error::new("unmatched '"))?;
                plain.extend(escape::decode(&rest[2..end], Dialect::DOLLAR_QUOTE)?.bytes);
                end + 1
            }
            [b'$', b'(', ..] | [b'`', ..] => {
                let length = command_length(rest)?;
                plain.extend_from_slice(&rest[..length]);
                length
            }
            _ => {
                plain.push(byte);
                1
            }
        };
        rest = &rest[length..];
    }
    if in_double { Err(Error::new("unmatched \"")) } else { Ok(plain) }
}

fn unquote_single(text: &[u8], options: &Options, plain: &mut Vec<u8>) -> Result<usize> {
    let length = 2 + text[1..].find_byte(b'\'').ok_or_else(|| Error::new("unmatched '"))?;
    let doubled = options.on(Opt::RcQuotes) && text.get(length) == Some(&b'\'');
    plain.extend_from_slice(&text[1..length - usize::from(!doubled)]);
    Ok(length)
}

/// The offset of the first `end` at or after `from` that no backslash protects.
pub fn closing(text: &[u8], mut from: usize, end: u8) -> Option<usize> {
    while *text.get(from)? != end {
        from += 1 + usize::from(text[from] == b'\\');
    }
    Some(from)
}

/// The quotes inside a command substitution belong to that command, so it is skipped whole.
fn command_length(text: &[u8]) -> Result<usize> {
    if text[0] == b'`' {
        return closing(text, 1, b'`').map(|end| end + 1).ok_or_else(|| Error::new("unmatched `"));
    }
    let (mut at, mut depth) = (1, 0);
    while let Some(&byte) = text.get(at) {
        match byte {
            b'\\' => at += 1,
            b'\'' | b'"' => at = closing(text, at + 1, byte).unwrap_or(text.len()),
            b'(' => depth += 1,
            b')' if depth == 1 => return Ok(at + 1),
            b')' => depth -= 1,
            _ => {}
        }
        at += 1;
    }
    Err(Error::new("parse error in parameter value"))
}

#[cfg(test)]
mod tests {
    use proptest::{prelude::*, test_runner::RngSeed};

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn quoted_bytes_read_back(value in proptest::collection::vec(prop_oneof![any::<u8>(), proptest::sample::select(SPECIAL)], 0..12)) {
            let options = Options::default();
            for style in [Style::Backslash, Style::Single, Style::Double, Style::Dollar, Style::Minimal, Style::Readable] {
                prop_assert_eq!(&unquote(&quote(&value, style, &options), &options).unwrap(), &value, "{:?}", style);
            }
        }
    }
}
