//! Filename generation.

mod arrange;
mod code;
mod examine;
mod file;
mod inquiry;
mod locate;
mod matches;
mod mounts;
mod nearby;
mod observer;
mod order;
mod qualifier;
mod record;
mod scouts;
mod search;
mod segments;
mod select;
mod walk;
mod written;

use std::borrow::Cow;

use super::{Expander, Field};
use crate::{
    error::{At, Error, ErrorKind, Result},
    limits,
    options::Opt,
    pattern::{Operators, path::PathPattern},
    text::Text,
    trace::{
        Detail,
        glob::{Glob, Outcome},
    },
};

/// The words that one glob leaves, and why.
type Globbed = (Vec<Text>, Outcome);

/// The `?` of `kill %?make` is no wildcard.
fn sparing_job_specifier(text: &Text) -> Cow<'_, Text> {
    if !text.bytes().starts_with(b"%?") {
        return Cow::Borrowed(text);
    }
    let mut spared = Text::literal("%?");
    spared.append_range(text, 2..text.len());
    Cow::Owned(spared)
}

impl Expander<'_> {
    /// Replaces each field that is a pattern with its matches. Takes all the fields of a command, because
    /// CSH_NULL_GLOB judges them together.
    pub(super) fn generate_filenames(&mut self, fields: Vec<Field>) -> Result<Vec<Text>> {
        self.answer_inquiry(&fields)?;
        let mut words = Vec::with_capacity(fields.len());
        let (mut first_empty, mut any_matched) = (None, false);
        let mut fields = fields.into_iter();
        while let Some(field) = fields.next() {
            if !self.is_glob(&field.text) {
                self.note_inactive_wildcards(&field);
                words.push(field.text);
                continue;
            }
            let globbed = self.traced_glob(&field).at(&field.span);
            if globbed.as_ref().is_err_and(|error| error.message.starts_with(b"no matches found")) {
                self.note_near_misses(&field, fields.as_slice(), any_matched);
            }
            let (mut found, outcome) = globbed?;
            self.credit_matches(&field.text, &mut found);
            any_matched |= matches!(outcome, Outcome::Matched | Outcome::Unknown | Outcome::NotYet);
            first_empty = first_empty.or((outcome == Outcome::RemovedUnlessAlone).then_some(field.span));
            // Many matches keep their vector, and the few words before them move.
            if words.len() < found.len() {
                found.splice(..0, std::mem::take(&mut words));
                words = found;
            } else {
                words.extend(found);
            }
            limits::WORDS.check(words.len())?;
        }
        match first_empty {
            Some(span) if !any_matched => Err(Error::new("no match")
                .at(&span)
                .because("Under CSH_NULL_GLOB at least one of a command's globs must match, and none did.")),
            _ => Ok(words),
        }
    }

    /// Whether `text` would be globbed.
    #[inline]
    pub fn is_glob(&self, text: &Text) -> bool {
        !text.is_plain() && self.operators().occur_in(&sparing_job_specifier(text)) && self.on(Opt::Glob)
    }

    fn operators(&self) -> Operators<'_> {
        Operators { options: &self.state().options, disabled: &self.state().disabled_patterns }
    }

    fn traced_glob(&mut self, field: &Field) -> Result<Globbed> {
        let detail = |outcome| Detail::Glob(Glob::Word(outcome));
        let open =
            self.tracer().open(&field.span, |budget| (detail(Outcome::Error), budget.word(&field.text)));
        let mut reason = String::new();
        let (words, outcome) = self.glob(field, &mut reason)?;
        self.tracer().close(open, |step, budget| {
            (step.detail, step.after, step.failed) =
                (detail(outcome), budget.words(&words), outcome == Outcome::NoMatch);
        });
        if let Some(review) = self.tracer().review() {
            review.add_glob(field.text.bytes(), &words);
            if outcome == Outcome::NotYet {
                review.add_unmatched(field.text.bytes().into());
            }
        }
        if outcome == Outcome::NoMatch {
            return Err(Error::about("no matches found", &field.text).because(reason));
        }
        if matches!(outcome, Outcome::Unknown | Outcome::NotYet) {
            self.host.may_fail(&field.span)?;
        }
        Ok((words, outcome))
    }

    /// `reason` gets why nothing matched, where that is an error.
    fn glob(&mut self, field: &Field, reason: &mut String) -> Result<Globbed> {
        if self.is_unknowable(field) || !self.state().files_are_as_found() {
            return self.unsearched_glob(field);
        }
        let mark = self.state().taint.mark();
        let globbed = self.known_glob(field, reason);
        let is_fatal = globbed.as_ref().is_err_and(|error| error.kind != ErrorKind::Failure);
        let is_settled = matches!(globbed, Ok((_, Outcome::NotYet)));
        if !is_fatal && !is_settled && self.state().taint.read_unknown_since(mark) {
            Ok(self.unknown_glob(field))
        } else {
            globbed
        }
    }

    fn is_unknowable(&self, field: &Field) -> bool {
        field.text.unknown || (self.state().taint.directory_unknown && !field.text.bytes().starts_with(b"/"))
    }

    /// The code in its qualifiers has not run, and might have for any number of files.
    fn unsearched_glob(&mut self, field: &Field) -> Result<Globbed> {
        if field.text.bytes().ends_with(b")")
            && self.qualifiers(&field.text).is_ok_and(|it| it.code_count() > 0)
        {
            self.state().taint.course().assume_harmless();
        }
        Ok(self.unknown_glob(field))
    }

    fn unknown_glob(&self, field: &Field) -> Globbed {
        self.state().taint.note_unknown_read();
        let text =
            if field.text.unknown { field.text.clone() } else { Text::placeholder(field.text.bytes()) };
        (vec![text], Outcome::Unknown)
    }

    fn known_glob(&mut self, field: &Field, reason: &mut String) -> Result<Globbed> {
        let unchanged = || vec![Text::literal(field.text.bytes())];
        let qualifiers = self.qualifiers(&field.text)?;
        let text = sparing_job_specifier(&field.text).slice(0..qualifiers.start);
        let pattern = match PathPattern::compile(&text, &self.settings_for(&text)) {
            Ok(pattern) => pattern,
            Err(error) if error.kind != ErrorKind::Failure => return Err(error),
            Err(_) if !self.on(Opt::BadPattern) => return Ok((unchanged(), Outcome::Malformed)),
            Err(error) => {
                return Err(Error::about("bad pattern", &field.text)
                    .because(error.reason.clone().unwrap_or_default()));
            }
        };
        if self.host.held_writes().iter().any(|path| written::may_change(path, &pattern, &qualifiers)) {
            return self.unsearched_glob(field);
        }
        if written::asks_for_more_than_kinds(&qualifiers) && !self.host.writes_are_contained() {
            return self.unsearched_glob(field);
        }
        let search = self.search_files(&pattern, field, &qualifiers)?;
        // An unknown result of one piece of code decides for which files the next one runs.
        if search.is_unknown && qualifiers.code_count() > 1 {
            self.state().taint.course().assume_harmless();
        }
        Ok(if search.is_unknown {
            self.unknown_glob(field)
        } else if !search.found.is_empty() {
            (self.arrange(search.found, field, &qualifiers)?, Outcome::Matched)
        } else if qualifiers.null_glob {
            (Vec::new(), Outcome::Removed)
        } else if self.on(Opt::CshNullGlob) {
            (Vec::new(), Outcome::RemovedUnlessAlone)
        } else if self.on(Opt::Nomatch) && self.state().taint.course().log.program_count > 0 {
            (self.unknown_glob(field).0, Outcome::NotYet)
        } else if self.on(Opt::Nomatch) {
            *reason = search.reason(&field.text.bytes()[qualifiers.start..]);
            (Vec::new(), Outcome::NoMatch)
        } else {
            (unchanged(), Outcome::Kept)
        })
    }
}
