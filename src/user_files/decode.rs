//! From the bytes that an editor saved to text with plain line ends.

use std::fmt;

use bstr::ByteSlice;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf16(Order),
    Utf32(Order),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Little,
    Big,
}

/// Stands for each part of a file that its encoding does not allow.
pub const UNDECODED: char = char::REPLACEMENT_CHARACTER;

pub struct Decoded {
    pub text: String,
    pub encoding: Encoding,
    /// Whether anything was replaced by [`UNDECODED`].
    pub is_damaged: bool,
}

impl Encoding {
    /// By the byte-order mark, or else by the zeros that a first character of ASCII has in the wide encodings.
    pub fn of(bytes: &[u8]) -> Self {
        match bytes {
            [0xff, 0xfe, 0, 0, ..] | [1..0x80, 0, 0, 0, ..] => Self::Utf32(Order::Little),
            [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..0x80, ..] => Self::Utf32(Order::Big),
            [0xff, 0xfe, ..] | [1..0x80, 0, ..] => Self::Utf16(Order::Little),
            [0xfe, 0xff, ..] | [0, 1..0x80, ..] => Self::Utf16(Order::Big),
            _ => Self::Utf8,
        }
    }

    fn characters(self, bytes: &[u8]) -> Vec<Option<char>> {
        match self {
            Self::Utf8 => {
                let chunks = ByteSlice::utf8_chunks(bytes);
                chunks
                    .flat_map(|chunk| chunk.valid().chars().map(Some).chain(damage(chunk.invalid())))
                    .collect()
            }
            Self::Utf16(order) => {
                let (units, rest) = bytes.as_chunks();
                let read = if order == Order::Big { u16::from_be_bytes } else { u16::from_le_bytes };
                char::decode_utf16(units.iter().copied().map(read))
                    .map(Result::ok)
                    .chain(damage(rest))
                    .collect()
            }
            Self::Utf32(order) => {
                let (units, rest) = bytes.as_chunks();
                let read = if order == Order::Big { u32::from_be_bytes } else { u32::from_le_bytes };
                units.iter().copied().map(read).map(char::from_u32).chain(damage(rest)).collect()
            }
        }
    }
}

fn damage(bytes: &[u8]) -> Option<Option<char>> {
    (!bytes.is_empty()).then_some(None)
}

impl fmt::Display for Encoding {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Utf8 => "UTF-8",
            Self::Utf16(_) => "UTF-16",
            Self::Utf32(_) => "UTF-32",
        })
    }
}

/// Drops byte-order marks and the padding or end mark that some tools append, and makes every line end `\n`.
pub fn decode(bytes: &[u8]) -> Decoded {
    let encoding = Encoding::of(bytes);
    let characters = encoding.characters(bytes);
    let text: String = characters.iter().map(|character| character.unwrap_or(UNDECODED)).collect();
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\x1a']);
    // A file that was converted twice ends its lines in `\r\r\n`; one made with `cat` has marks further down.
    let text =
        text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").replace("\n\u{feff}", "\n");
    Decoded { text, encoding, is_damaged: characters.contains(&None) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        for saved in ["a = 'é😀'\r\nb = 1\r\n", "\u{feff}a = 'é😀'\rb = 1\n\x1a"] {
            let wide = || saved.chars().map(u32::from);
            let forms: [Vec<u8>; 5] = [
                saved.into(),
                saved.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                saved.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                wide().flat_map(u32::to_le_bytes).collect(),
                wide().flat_map(u32::to_be_bytes).collect(),
            ];
            for bytes in forms {
                let decoded = decode(&bytes);
                assert_eq!((decoded.text.as_str(), decoded.is_damaged), ("a = 'é😀'\nb = 1\n", false));
            }
        }
    }

    #[test]
    fn damage_is_noted() {
        for bytes in [&b"caf\xe9"[..], b"\xff\xfea\0b", b"\xff\xfea\0\0\xd8"] {
            assert!(decode(bytes).is_damaged, "{bytes:?}");
        }
    }
}
