//! The error of the shell core: zsh's message, the characters at fault and the reason.

use bstr::BString;

use crate::{source::Span, text::unseen};

pub type Result<T> = std::result::Result<T, Error>;

/// An error that abandons the current line. Boxed, because almost every function returns one.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}", .0.message)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
pub struct Details {
    pub kind: ErrorKind,
    /// Worded as zsh words it, without the `zsh:1:` prefix.
    pub message: BString,
    pub span: Option<Span>,
    /// One plain sentence for the debugger on why this is an error. It is harmless to print.
    pub reason: Option<String>,
    /// A message that zsh prints first, on a line of its own.
    pub earlier: Option<Error>,
    /// The constructs that unfinished code leaves open, innermost first, as `%_` names them.
    pub open: Vec<&'static str>,
    /// The line that zsh names for a syntax error, where that is not the line of `span`.
    pub named_line: Option<usize>,
    /// The line from which zsh counts for it: that of the function which it was reading.
    pub line_zero: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    Failure,
    /// The code does not parse.
    Syntax,
    /// More input could complete the code; `missing` names it, such as "a closing `\"`".
    Incomplete {
        missing: String,
    },
    /// `${name?}`: ends a shell that is not interactive, even inside `eval`.
    Required,
    /// zsh can do this and zstep cannot.
    Unsupported,
    /// One of [`crate::limits`], or the budget of a preview, was passed.
    Limit,
    /// Shell code that an expansion ran has already reported its error, or has asked to exit.
    Aborted,
}

impl Error {
    pub fn new(message: impl Into<BString>) -> Self {
        Self::of_kind(ErrorKind::Failure, message)
    }

    pub fn of_kind(kind: ErrorKind, message: impl Into<BString>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            span: None,
            reason: None,
            earlier: None,
            open: Vec::new(),
            named_line: None,
            line_zero: None,
        }))
    }

    /// zsh's usual form, `problem: subject`, with the subject's bytes intact.
    pub fn about(problem: &str, subject: impl AsRef<[u8]>) -> Self {
        Self::new([problem.as_bytes(), b": ", subject.as_ref()].concat())
    }

    pub fn unsupported(what: impl std::fmt::Display) -> Self {
        Self::of_kind(ErrorKind::Unsupported, format!("{what} is not supported by zstep"))
    }

    /// Points at `span`, unless the error already points somewhere more precise.
    pub fn at(mut self, span: &Span) -> Self {
        self.0.span.get_or_insert_with(|| span.clone());
        self
    }

    /// The same error as one that more input cannot mend, for text that is known to be all there is.
    pub fn into_failure(mut self) -> Self {
        if matches!(self.0.kind, ErrorKind::Incomplete { .. } | ErrorKind::Syntax) {
            self.0.kind = ErrorKind::Failure;
        }
        self
    }

    pub fn after(mut self, earlier: Self) -> Self {
        self.0.earlier = Some(earlier);
        self
    }

    pub fn reworded(mut self, message: impl Into<BString>) -> Self {
        self.0.message = message.into();
        self
    }

    pub fn on_line(mut self, line: usize) -> Self {
        self.0.named_line = Some(line);
        self
    }

    /// Sets [`Details::line_zero`], unless an inner function has.
    pub fn counted_from(mut self, line: usize) -> Self {
        self.0.line_zero.get_or_insert(line);
        self
    }

    /// Adds to [`Details::open`].
    pub fn inside(mut self, constructs: impl IntoIterator<Item = &'static str>) -> Self {
        self.0.open.extend(constructs);
        self
    }

    /// Puts one more sentence after the reason.
    pub fn adding(mut self, sentence: &str) -> Self {
        let earlier = self.0.reason.take().map(|reason| reason + " ").unwrap_or_default();
        self.because(earlier + sentence)
    }

    pub fn because(mut self, reason: impl Into<String>) -> Self {
        self.0.reason.get_or_insert_with(|| unseen::written_out(reason.into().as_bytes()));
        self
    }
}

impl std::ops::Deref for Error {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

/// [`Error::at`] and [`Error::inside`] for results.
pub trait At {
    fn at(self, span: &Span) -> Self;
    fn inside(self, construct: &'static str) -> Self;
}

impl<T> At for Result<T> {
    fn at(self, span: &Span) -> Self {
        self.map_err(|error| error.at(span))
    }

    fn inside(self, construct: &'static str) -> Self {
        self.map_err(|error| error.inside([construct]))
    }
}
