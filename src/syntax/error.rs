//! Syntax errors in zsh's words.

use bstr::{BString, ByteSlice};

use crate::{
    error::{Error, ErrorKind},
    source::Span,
};

/// How much of the offending text zsh shows.
const SHOWN_BYTES: usize = 20;

/// The message for code that cannot go on with `text`.
pub(super) fn near(text: &[u8]) -> BString {
    let line = if text == b"\n" { br"\n" } else { text.lines().next().unwrap_or_default() };
    match line.split_at_checked(SHOWN_BYTES) {
        _ if line.is_empty() => "parse error".into(),
        Some((shown, [_, ..])) => [b"parse error near `", shown, b"...'"].concat().into(),
        _ => [b"parse error near `", line, b"'"].concat().into(),
    }
}

pub(super) fn mistake(message: impl Into<BString>, span: &Span) -> Error {
    Error::of_kind(ErrorKind::Syntax, message).at(span)
}

pub(super) fn unfinished(message: impl Into<BString>, missing: &str, span: &Span) -> Error {
    Error::of_kind(ErrorKind::Incomplete { missing: missing.into() }, message)
        .at(span)
        .because(format!("The code ends without {missing}."))
}

/// The line that zsh names for an error from the parser: the one that it had read up to.
pub fn error_line(error: &Error) -> Option<usize> {
    let span = error.span.as_ref()?;
    let reached = match error.kind {
        ErrorKind::Incomplete { .. } => span.source.text.len(),
        _ => span.end,
    };
    Some(span.source.span(reached..reached).line())
}
