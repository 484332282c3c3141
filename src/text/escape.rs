//! Backslash escapes, in the dialects of `echo`, `print`, `printf`, `$'…'` and the `(g)` flag.

use crate::{
    error::{Error, Result},
    os::locale,
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Dialect {
    /// `\101` is octal; otherwise only `\0101` is.
    pub bare_octal: bool,
    /// `\C-a`, `\M-a` and `\E` work, and the backslash of an unknown escape is dropped.
    pub keys: bool,
    /// `^A` is a control character.
    pub caret: bool,
    /// `\c` ends the output.
    pub stop_at_c: bool,
}

impl Dialect {
    pub const ECHO: Self = Self { bare_octal: false, keys: false, caret: false, stop_at_c: true };
    pub const PRINT: Self = Self { bare_octal: true, keys: true, caret: false, stop_at_c: true };
    pub const PRINTF: Self = Self { bare_octal: true, keys: false, caret: false, stop_at_c: true };
    pub const DOLLAR_QUOTE: Self = Self { bare_octal: true, keys: true, caret: false, stop_at_c: false };
    pub const BINDKEY: Self = Self { bare_octal: true, keys: true, caret: true, stop_at_c: false };
}

#[derive(Debug, Default)]
pub struct Decoded {
    pub bytes: Vec<u8>,
    /// `\c` was met.
    pub stopped: bool,
}

/// What one escape, or one plain byte, stands for.
enum Piece {
    Byte(u8),
    Character(u32),
    Control,
    Meta,
    Stop,
}

pub fn decode(mut rest: &[u8], dialect: Dialect) -> Result<Decoded> {
    let mut decoded = Decoded::default();
    let mut prefixes = Vec::new();
    while !rest.is_empty() {
        let after_control = matches!(prefixes.last(), Some(Piece::Control));
        match take_piece(&mut rest, Dialect { caret: dialect.caret && !after_control, ..dialect }) {
            Piece::Byte(byte) => decoded.bytes.push(prefixes.drain(..).rev().fold(byte, apply_prefix)),
            Piece::Character(code) => decoded.bytes.extend(encode(code)?),
            Piece::Stop => return Ok(Decoded { stopped: true, ..decoded }),
            prefix => prefixes.push(prefix),
        }
    }
    Ok(decoded)
}

fn apply_prefix(byte: u8, prefix: Piece) -> u8 {
    match prefix {
        Piece::Meta => byte | 0x80,
        _ if byte == b'?' => 0x7f,
        _ => byte & 0x9f,
    }
}

fn take_piece(rest: &mut &[u8], dialect: Dialect) -> Piece {
    let (piece, length) = match **rest {
        [b'\\', letter, ..] => escape(letter, &rest[2..], dialect),
        [b'^', _, ..] if dialect.caret => (Piece::Control, 1),
        [byte, ..] => (Piece::Byte(byte), 1),
        [] => (Piece::Stop, 0),
    };
    *rest = &rest[length..];
    piece
}

/// The meaning of a backslash and `letter`, and how many bytes it takes in all.
fn escape(letter: u8, after: &[u8], dialect: Dialect) -> (Piece, usize) {
    let byte = |value: u8| (Piece::Byte(value), 2);
    let with_dash = 2 + usize::from(after.first() == Some(&b'-'));
    match letter {
        b'a' => byte(7),
        b'b' => byte(8),
        b'e' => byte(0x1b),
        b'f' => byte(12),
        b'n' => byte(b'\n'),
        b'r' => byte(b'\r'),
        b't' => byte(b'\t'),
        b'v' => byte(11),
        b'\\' => byte(b'\\'),
        b'E' if dialect.keys => byte(0x1b),
        b'C' if dialect.keys => (Piece::Control, with_dash),
        b'M' if dialect.keys => (Piece::Meta, with_dash),
        b'c' if dialect.stop_at_c => (Piece::Stop, 2),
        b'u' | b'U' => {
            let (code, digits) = number(after, 16, if letter == b'u' { 4 } else { 8 });
            (Piece::Character(code), 2 + digits)
        }
        b'x' => numeric_byte(after, 16, 2, 2),
        b'0' if !dialect.bare_octal && after.first() == Some(&b'x') => numeric_byte(&after[1..], 16, 2, 3),
        b'0' if !dialect.bare_octal => numeric_byte(after, 8, 3, 2),
        b'0'..=b'7' if dialect.bare_octal => {
            let (low, digits) = number(after, 8, 2);
            (Piece::Byte(((u32::from(letter - b'0') << (3 * digits)) | low) as u8), 2 + digits)
        }
        b'1'..=b'7' => (Piece::Byte(b'\\'), 1),
        _ if dialect.keys => byte(letter),
        _ => (Piece::Byte(b'\\'), 1),
    }
}

/// Blanks and a sign may take the place of digits, so `echo 'a\0 b'` loses its space.
fn numeric_byte(text: &[u8], radix: u32, most: usize, prefix: usize) -> (Piece, usize) {
    let text = &text[..most.min(text.len())];
    let blanks = text.iter().take_while(|byte| b" \t\n".contains(byte)).count();
    let sign = text.get(blanks).filter(|byte| b"+-".contains(byte));
    let skipped = blanks + usize::from(sign.is_some());
    let (value, length) = number(&text[skipped..], radix, most);
    let value = if sign == Some(&b'-') { value.wrapping_neg() } else { value };
    (Piece::Byte(value as u8), prefix + skipped + length)
}

fn number(text: &[u8], radix: u32, most: usize) -> (u32, usize) {
    let digits = text.iter().take(most).map_while(|&byte| char::from(byte).to_digit(radix));
    digits.fold((0, 0), |(value, length), digit| (value * radix + digit, length + 1))
}

/// The bytes of a code point in the current locale. Like zsh, this uses UTF-8's original 31 bits.
pub fn encode(code: u32) -> Result<Vec<u8>> {
    if code < 0x80 {
        return Ok(vec![code as u8]);
    }
    if !locale::is_utf8() || code > 0x7fff_ffff {
        return Err(Error::new("character not in range").because("The locale has no such character."));
    }
    let tail = [0x800, 0x1_0000, 0x20_0000, 0x400_0000].iter().filter(|&&bound| code >= bound).count() + 1;
    let lead = (0xff80_u32 >> tail) as u8 | (code >> (6 * tail)) as u8;
    Ok(std::iter::once(lead).chain((0..tail).rev().map(|n| 0x80 | (code >> (6 * n)) as u8 & 0x3f)).collect())
}
