//! The answer of `zstep why`, as text and as JSON.

use std::io::{self, Write};

use serde::Serialize;

use super::{
    display,
    json::{VERSION, Word},
    sentence::glob::fate,
};
use crate::trace::{
    Failure, Trace,
    inquiry::{Answer, Fate, Why},
};

#[derive(Serialize)]
pub struct Report<'a> {
    version: u32,
    pub matched: bool,
    reason: &'static str,
    message: String,
    fix: Option<Word<'a>>,
    #[serde(skip)]
    fix_code: Option<&'a [u8]>,
}

impl<'a> Report<'a> {
    /// `trace` is that of a preview which was asked why.
    pub fn of(trace: &'a Trace) -> Self {
        match &trace.inquiry.answer {
            Some(Answer::Why(why)) => Self::answering(why),
            _ => Self::failing(unanswered(trace.error.as_ref())),
        }
    }

    pub fn failing(message: String) -> Self {
        Self { version: VERSION, matched: false, reason: "error", message, fix: None, fix_code: None }
    }

    fn answering(why: &'a Why) -> Self {
        let fix_code = why.fix.as_ref().map(|code| code.as_slice());
        Self {
            version: VERSION,
            matched: why.fate == Fate::Matched,
            reason: fate::reason(&why.fate),
            message: fate::sentence(why),
            fix: fix_code.map(Word::of),
            fix_code,
        }
    }

    pub fn write_json(&self, out: &mut impl Write) -> io::Result<()> {
        super::json::write_line(self, out)
    }

    pub fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        let verdict = match self.reason {
            "matched" | "unknown" | "error" => self.reason.into(),
            reason => format!("not matched ({reason})"),
        };
        writeln!(out, "{verdict}: {}", self.message)?;
        self.fix_code.iter().try_for_each(|code| writeln!(out, "This matches it: {}", display::plain(code)))
    }
}

/// Why a preview ended without reaching the glob.
pub fn unanswered(failure: Option<&Failure>) -> String {
    match failure {
        Some(Failure { missing: Some(missing), .. }) => format!("The glob still needs {missing}."),
        Some(Failure { message, reason: Some(reason), .. }) => {
            format!("{}. {reason}", display::plain(message))
        }
        Some(Failure { message, .. }) => display::plain(message),
        None => "No glob was reached.".into(),
    }
}
