//! Showing users' bytes as harmless, unambiguous text.
//!
//! Values are shown in quotes, and as zsh's `$'…'` if anything in them cannot be seen. Code has quotes and
//! backslashes of its own, so there the unseen is written between `⟨` and `⟩` instead.

use std::fmt::Write;

use bstr::ByteSlice;
use unicode_width::UnicodeWidthChar;

pub use crate::text::unseen::is_unseen;
use crate::trace::{Item, Shape, Values};

/// Characters of a value in a sentence.
const SENTENCE_LENGTH: usize = 48;
/// Values named in a sentence.
const SENTENCE_ITEMS: usize = 3;

/// Code or a path, with control characters, direction marks and invalid bytes written out.
pub fn plain(bytes: &[u8]) -> String {
    let mut shown = String::with_capacity(bytes.len());
    for unit in units(bytes) {
        let _ = match unit {
            Unit::Unseen('\n') => shown.write_char('↵'),
            Unit::Unseen('\t') => shown.write_char('⇥'),
            Unit::Unseen(character) | Unit::Seen(character @ ('↵' | '⇥' | '⟨')) => {
                write!(shown, "⟨U+{:04X}⟩", u32::from(character))
            }
            Unit::Seen(character) => shown.write_char(character),
            Unit::Invalid(byte) => write!(shown, "⟨0x{byte:02X}⟩"),
        };
    }
    shown
}

/// A value for use in a sentence: in quotes, and shortened if it is long.
pub fn quoted(bytes: &[u8]) -> String {
    match bytes.char_indices().nth(SENTENCE_LENGTH) {
        Some((cut, ..)) => in_quotes(&bytes[..cut]) + "…",
        None => in_quotes(bytes),
    }
}

/// The common case in which [`word`] changes nothing.
pub fn is_bare_ascii(bytes: &[u8]) -> bool {
    !bytes.is_empty() && bytes.iter().all(|&byte| byte.is_ascii_graphic() && !matches!(byte, b'"' | b'\''))
}

/// A whole value for a list: bare if it can be mistaken for nothing else, otherwise in quotes.
pub fn word(bytes: &[u8]) -> String {
    let is_bare = |unit| matches!(unit, Unit::Seen(character) if !" \"'│‹…".contains(character));
    if is_bare_ascii(bytes) || (!bytes.is_empty() && units(bytes).all(is_bare)) {
        bytes.to_str_lossy().into()
    } else {
        in_quotes(bytes)
    }
}

/// The text of [`word`], cut where the value has the offsets `cuts`. Any quotes go with the outer parts.
pub fn word_in_parts(bytes: &[u8], cuts: &[usize]) -> Vec<String> {
    let whole = word(bytes);
    let (open, close) = match whole.len().checked_sub(bytes.len()) {
        Some(0) => ("", ""),
        _ if whole.starts_with("$'") => ("$'", "'"),
        _ => (&whole[..1], &whole[..1]),
    };
    let ends: Vec<_> = [&[0], cuts, &[bytes.len()]].concat();
    let part = |ends: &[usize]| {
        let part = bytes.get(ends[0]..ends[1]).unwrap_or_default();
        if open == "$'" { escaped(part) } else { part.to_str_lossy().into() }
    };
    let mut parts: Vec<String> = ends.windows(2).map(part).collect();
    parts[0].insert_str(0, open);
    parts[cuts.len()].push_str(close);
    parts
}

/// As [`word`]. An unknown value is its placeholder, and `…` follows a value that the budget cut short.
pub fn item(item: &Item) -> String {
    let shown = if item.known { word(&item.bytes) } else { plain(&item.bytes) };
    if item.bytes.len() < item.length { shown + "…" } else { shown }
}

/// The first few of `values` for use in a sentence: `"a", "b" and 3 more`.
pub fn some_of(values: &Values) -> String {
    let name = |item: &Item| if item.known { quoted(&item.bytes) } else { plain(&item.bytes) };
    let mut names: Vec<_> = values.items.iter().take(SENTENCE_ITEMS).map(name).collect();
    if values.count > names.len() {
        names.push(format!("{} more", values.count - names.len()));
    }
    match names.split_last() {
        None => "nothing".into(),
        Some((only, [])) => only.clone(),
        Some((last, others)) => format!("{} and {last}", others.join(", ")),
    }
}

/// `a, b and c`
pub fn listed(names: &[String]) -> String {
    match names.split_last() {
        Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
        _ => names.concat(),
    }
}

/// `1 word` or `3 words`.
pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// `scalar`, `array of 3`, `2 words` or `unset`.
pub fn shape(values: &Values) -> String {
    match values.shape {
        Shape::Words => counted(values.count, "word", "words"),
        Shape::Scalar => "scalar".into(),
        Shape::Array => format!("array of {}", values.count),
        Shape::Unset => "unset".into(),
    }
}

fn in_quotes(bytes: &[u8]) -> String {
    let all_seen = units(bytes).all(|unit| matches!(unit, Unit::Seen(_)));
    match ['"', '\''].into_iter().find(|&quote| all_seen && bytes.find_char(quote).is_none()) {
        Some(quote) => format!("{quote}{}{quote}", bytes.to_str_lossy()),
        None => format!("$'{}'", escaped(bytes)),
    }
}

fn escaped(bytes: &[u8]) -> String {
    let mut shown = String::new();
    for unit in units(bytes) {
        let _ = match unit {
            Unit::Seen(character @ ('\\' | '\'')) => write!(shown, "\\{character}"),
            Unit::Seen(character) => shown.write_char(character),
            Unit::Unseen('\n') => shown.write_str("\\n"),
            Unit::Unseen('\t') => shown.write_str("\\t"),
            Unit::Unseen('\r') => shown.write_str("\\r"),
            Unit::Unseen('\x1b') => shown.write_str("\\e"),
            Unit::Unseen(character) => match u32::from(character) {
                code @ ..0x80 => write!(shown, "\\x{code:02x}"),
                code @ ..0x10000 => write!(shown, "\\u{code:04x}"),
                code => write!(shown, "\\U{code:08x}"),
            },
            Unit::Invalid(byte) => write!(shown, "\\x{byte:02x}"),
        };
    }
    shown
}

#[derive(Clone, Copy)]
enum Unit {
    Seen(char),
    Unseen(char),
    Invalid(u8),
}

fn units(bytes: &[u8]) -> impl Iterator<Item = Unit> {
    <[u8]>::utf8_chunks(bytes).flat_map(|chunk| {
        // A combining mark with no letter before it would attach itself to a quote or a border.
        let mut after_letter = false;
        let classify = move |character: char| {
            let seen = !is_unseen(character) && (after_letter || character.width() != Some(0));
            after_letter = seen && character != ' ';
            if seen { Unit::Seen(character) } else { Unit::Unseen(character) }
        };
        chunk.valid().chars().map(classify).chain(chunk.invalid().iter().copied().map(Unit::Invalid))
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::trace::Budget;

    #[test]
    fn words_are_quoted_only_where_they_could_mislead() {
        assert_eq!(word("café/日本.rs".as_bytes()), "café/日本.rs");
        assert_eq!(word(b""), r#""""#);
        assert_eq!(word(b"a b"), r#""a b""#);
        assert_eq!(word(br#"say "x""#), r#"'say "x"'"#);
        assert_eq!(word(br"a\nb"), r"a\nb");
        assert_eq!(word(b"a\nb\\\x1b[2J\xff"), r"$'a\nb\\\e[2J\xff'");
        assert_eq!(word("\u{301}a\u{202e}\u{a0}".as_bytes()), r"$'\u0301a\u202e\u00a0'");
    }

    #[test]
    fn code_keeps_its_backslashes() {
        assert_eq!(plain(b"a\\n\n\t\x1b\xff"), "a\\n↵⇥⟨U+001B⟩⟨0xFF⟩");
        assert_eq!(plain("↵".as_bytes()), "⟨U+21B5⟩");
    }

    #[test]
    fn sentences_name_the_first_few_values() {
        let named = |words: &[&str]| some_of(&Budget::SCREEN.list(Shape::Array, words));
        assert_eq!(named(&[]), "nothing");
        assert_eq!(named(&["a", "b"]), r#""a" and "b""#);
        assert_eq!(named(&["a", "b", "c", "d", "e"]), r#""a", "b", "c" and 2 more"#);
    }

    fn awkward_bytes() -> impl Strategy<Value = Vec<u8>> {
        prop::collection::vec(prop::sample::select(b"\\n\n'\"$ x\xe2\x80\xae\xff\x1b".as_slice()), 0..5)
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn different_values_look_different_and_harmless(left in awkward_bytes(), right in awkward_bytes()) {
            for show in [word, plain] {
                prop_assert!(!show(&left).chars().any(is_unseen));
                prop_assert_eq!(show(&left) == show(&right), left == right);
            }
            prop_assert_eq!(word_in_parts(&left, &[0, left.len()]).concat(), word(&left));
        }
    }
}
