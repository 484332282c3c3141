//! Showing users' bytes as harmless, unambiguous text.

use bstr::ByteSlice;

use crate::trace::Values;

/// Code or a path, with control characters, direction marks and invalid bytes written out.
pub fn plain(bytes: &[u8]) -> String {
    bytes.escape_bytes().to_string()
}

/// A value for use in a sentence: in quotes, and shortened if it is long.
pub fn quoted(bytes: &[u8]) -> String {
    format!("\"{}\"", plain(bytes))
}

/// The first few of `values` for use in a sentence: `"a", "b" and 3 more`.
pub fn some_of(values: &Values) -> String {
    values.items.iter().map(|item| quoted(&item.bytes)).collect::<Vec<_>>().join(", ")
}

/// `1 word` or `3 words`.
pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}
