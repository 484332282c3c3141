//! `=~`, and with it the module zsh/regex.

use std::ops::Range;

use bstr::ByteSlice;

use super::binary::Finding;
use crate::{
    error::{Error, Result},
    exec::Shell,
    expand::{Host, matching::Indexer},
    limits,
    options::Opt,
    os::regex::Regex,
    source::Span,
    state::Value,
    text::Text,
    trace::condition::Truth,
};

impl Shell {
    pub(super) fn is_regex_operator(&self, name: &[u8]) -> bool {
        name == b"-regex-match" && self.state.modules.use_feature("zsh/regex", "C:regex-match")
    }

    pub(super) fn regex_test(&mut self, subject: &Text, expression: &Text, span: &Span) -> Result<Finding> {
        if self.state.on(Opt::RematchPcre) {
            return Err(Error::unsupported("RE_MATCH_PCRE (zsh/pcre)")
                .because("zstep has only the POSIX regular expressions of zsh/regex."));
        }
        self.state.modules.autoload("zsh/regex");
        let groups = count_groups(expression.bytes())?;
        if subject.unknown || expression.unknown {
            let truth = self.unknown_truth();
            self.set_regex_parameters(subject.bytes(), &vec![Some(0..subject.len()); groups + 1])?;
            return Ok(truth.into());
        }
        let found = match Regex::new(expression.bytes(), !self.state.on(Opt::CaseMatch)) {
            Ok(regex) => regex.find(subject.bytes(), groups),
            Err(message) => {
                self.warn(Error::about("failed to compile regex", message).at(span));
                None
            }
        };
        let Some(ranges) = found else { return Ok(Truth::False.into()) };
        self.set_regex_parameters(subject.bytes(), &ranges)?;
        Ok(Finding { ranges, ..Truth::True.into() })
    }

    fn set_regex_parameters(&mut self, subject: &[u8], ranges: &[Option<Range<usize>>]) -> Result<()> {
        if self.state.on(Opt::BashRematch) {
            let texts = ranges.iter().map(|range| subject[range.clone().unwrap_or(0..0)].into()).collect();
            return self.state.set_quietly("BASH_REMATCH", Value::array(texts));
        }
        let [Some(whole), groups @ ..] = ranges else { return Ok(()) };
        let indexer = Indexer::new(subject, &self.state);
        let mut parameters = indexer.whole(whole).into_iter().chain(indexer.groups(groups));
        parameters.try_for_each(|(name, value)| self.state.set_quietly(name, value))
    }
}

/// The C library recurses on nested groups, and copies what is repeated. So the depth, and the size with
/// those copies, are limited before it sees them.
fn count_groups(expression: &[u8]) -> Result<usize> {
    let (mut rest, mut groups, mut starts) = (expression, 0, Vec::new());
    // `latest` is the part of the size that a repetition would copy.
    let (mut size, mut latest) = (0usize, 0usize);
    while let [byte, after @ ..] = rest {
        rest = match byte {
            b'\\' => after.get(1..).unwrap_or_default(),
            b'[' => after_brackets(after).unwrap_or_default(),
            b'{' => after.split_once_str("}").map_or(after, |(_, rest)| rest),
            _ => after,
        };
        if *byte == b'(' {
            groups += 1;
            starts.push(size);
        }
        let before = size - latest;
        (size, latest) = match byte {
            b')' => (size + 1, size + 1 - starts.pop().unwrap_or(size)),
            b'*' | b'?' => (size + 1, latest + 1),
            b'+' | b'{' => {
                let copied = latest.saturating_mul(copies(&after[..after.len() - rest.len()]));
                (before.saturating_add(copied), copied)
            }
            _ => (size + 1, 1),
        };
        limits::NESTING.check(starts.len())?;
        limits::PATTERN_STEPS.check(size)?;
    }
    Ok(groups)
}

/// The larger of the counts in `2,5}`; `+` makes two copies.
fn copies(counts: &[u8]) -> usize {
    let numbers =
        counts.split(|byte| !byte.is_ascii_digit()).filter_map(|digits| digits.to_str().ok()?.parse().ok());
    numbers.max().unwrap_or(2).max(1)
}

/// What follows the set whose inside starts `text`.
fn after_brackets(text: &[u8]) -> Option<&[u8]> {
    let text = text.strip_prefix(b"^").unwrap_or(text);
    let mut rest = text.strip_prefix(b"]").unwrap_or(text);
    loop {
        rest = match rest {
            [b']', after @ ..] => return Some(after),
            [b'[', kind @ (b':' | b'.' | b'='), name @ ..] => {
                &name[memchr::memmem::find(name, &[*kind, b']'])? + 2..]
            }
            _ => rest.get(1..)?,
        };
    }
}
