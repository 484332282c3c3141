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
        Some((shown, _)) => [b"parse error near `", shown, b"...'"].concat().into(),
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

/// The line on which the parser met an error.
pub fn error_line(error: &Error) -> Option<usize> {
    let span = error.span.as_ref()?;
    Some(match error.kind {
        ErrorKind::Incomplete { .. } => line_after(&span.source.whole()),
        _ => line_after(span),
    })
}

/// The line in zsh's message for it.
pub fn line_in_message(error: &Error) -> Option<usize> {
    let line = error.named_line.or_else(|| error_line(error))?;
    Some(line.saturating_sub(error.line_zero.unwrap_or(0)))
}

/// The line that zsh is on once it has read `span`.
pub(super) fn line_after(span: &Span) -> usize {
    span.source.span(span.end..span.end).line()
}

fn only_names_text(error: &Error) -> bool {
    (error.message == "parse error" && error.named_line.is_none())
        || error.message.starts_with(b"parse error near")
}

/// What zsh says while it is still reading a function has its line counted from the function's first.
pub(super) fn in_function(mut error: Error, first_line: usize) -> Error {
    if let Some(earlier) = error.earlier.clone() {
        error = error.after(in_function(earlier, first_line).counted_from(first_line));
    }
    if only_names_text(&error) { error } else { error.counted_from(first_line) }
}

/// A broken substitution is blamed on what encloses it, which `message` describes.
pub(super) fn around_substitution(error: Error, message: impl FnOnce() -> BString) -> Error {
    if blames_substitution(&error) { error.reworded(message()) } else { error }
}

pub(super) fn blames_substitution(error: &Error) -> bool {
    matches!(error.open.last(), Some(&("cmdsubst" | "mathsubst"))) && only_names_text(error)
}
