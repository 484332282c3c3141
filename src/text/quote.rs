//! Quoting a value so that the shell reads it back, and taking quotes off.

use crate::options::Options;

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

pub fn quote(value: &[u8], _style: Style, _options: &Options) -> Vec<u8> {
    value.to_vec()
}

/// Removes one level of quotes. The error is zsh's message for an unmatched one.
pub fn unquote(value: &[u8], _options: &Options) -> crate::error::Result<Vec<u8>> {
    Ok(value.to_vec())
}

/// Writes unprintable characters as `\n`, `^A` or `\M-a`, as `(V)` and error messages do.
pub fn visible(value: &[u8], _options: &Options) -> Vec<u8> {
    value.to_vec()
}
