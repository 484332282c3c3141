//! What an editor can leave in a script that zsh takes literally. It is only pointed out, never removed.

use std::fmt;

use bstr::ByteSlice;

use super::decode::Encoding;
use crate::{explain::display, os::descriptor};

pub const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";
/// An editor ends all lines alike, so the start of a script is enough.
pub const SAMPLE_BYTES: usize = 16 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Oddity {
    Wide(Encoding),
    ByteOrderMark,
    CarriageReturns,
}

impl Oddity {
    pub fn all_in(code: &[u8]) -> Vec<Self> {
        let encoding = Encoding::of(code);
        if encoding != Encoding::Utf8 {
            return vec![Self::Wide(encoding)];
        }
        let mark = code.starts_with(BYTE_ORDER_MARK).then_some(Self::ByteOrderMark);
        mark.into_iter().chain(carriage_returns(code).next().map(|_| Self::CarriageReturns)).collect()
    }
}

impl fmt::Display for Oddity {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Wide(encoding) => write!(formatter, "is in {encoding}, and zsh reads its bytes one by one"),
            Self::ByteOrderMark => formatter
                .write_str("starts with a byte-order mark, which zsh takes as part of the first word"),
            Self::CarriageReturns => {
                formatter.write_str("has CRLF line ends, and zsh keeps the CR in each line's last word")
            }
        }
    }
}

/// The offsets of the carriage returns that end a line.
pub fn carriage_returns(code: &[u8]) -> impl Iterator<Item = usize> {
    code.find_iter("\r").filter(|offset| matches!(code.get(offset + 1), None | Some(b'\n')))
}

/// One sentence on the oddities of `code`, which `subject` names.
pub fn hint(subject: &str, code: &[u8]) -> Option<String> {
    let oddities: Vec<_> = Oddity::all_in(code).iter().map(Oddity::to_string).collect();
    (!oddities.is_empty()).then(|| format!("{subject} {}; dos2unix mends that", oddities.join("; it also ")))
}

/// Nothing for a pipe or a device, whose bytes only the shell may take.
pub fn hint_for_file(path: &[u8]) -> Option<String> {
    let start =
        descriptor::is_harmless_to_read(path).then(|| descriptor::read_file(path, SAMPLE_BYTES))?.ok()?;
    hint(&display::word(path), &start)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_an_editor_leaves_is_odd() {
        assert_eq!(Oddity::all_in(b"\xef\xbb\xbfls\r\n"), [Oddity::ByteOrderMark, Oddity::CarriageReturns]);
        assert!(matches!(Oddity::all_in(b"\xff\xfel\0s\0\r\0\n\0")[..], [Oddity::Wide(_)]));
        assert_eq!(Oddity::all_in(b"print -n '50%\rdone' caf\xe9 \xef\xbb\xbf\n"), []);
    }
}
