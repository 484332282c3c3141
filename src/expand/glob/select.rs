//! Putting each file that fits the pattern through the qualifiers, as the walk finds it.

use std::{borrow::Cow, ops::Range, time::SystemTime};

use bstr::BString;

use super::{
    code::Runs,
    file::File,
    matches::{self, Matches},
    qualifier::Qualifiers,
    record::{self, TestLog},
};
use crate::{
    error::Result,
    expand::Expander,
    limits,
    os::listing::Kind,
    source::Span,
    trace::{
        Budget, Values,
        glob::{Measured, Qualifier, Test},
    },
};

pub struct Selection<'a, 'b> {
    pub shell: &'a mut Expander<'b>,
    pub qualifiers: &'a Qualifiers,
    pub found: Matches,
    /// One for each of the qualifiers' tests.
    pub logs: Vec<TestLog>,
    /// The files that passed, under their own names.
    pub passed: Values,
    pub renamed: bool,
    /// Where each test is in the line.
    spans: &'a [Span],
    budget: Option<Budget>,
    now: i64,
    runs_code: bool,
    /// The words that shell code wants in place of the present file.
    replacement: Option<Vec<BString>>,
    runs: Runs,
    /// Shell code has read something unknown, so the rest of the walk would tell nothing.
    pub is_unknown: bool,
    /// For an inquiry: the tests that stopped each file, with what they found.
    pub failures: Option<Vec<Vec<(usize, Measured)>>>,
    considered: usize,
}

impl<'a, 'b> Selection<'a, 'b> {
    pub fn new(shell: &'a mut Expander<'b>, qualifiers: &'a Qualifiers, spans: &'a [Span]) -> Self {
        Self {
            budget: shell.tracer().budget(),
            shell,
            qualifiers,
            found: Matches::sorted_by(&qualifiers.sort),
            logs: vec![TestLog::default(); qualifiers.tests.len()],
            passed: Values::default(),
            renamed: false,
            spans,
            now: now(),
            runs_code: qualifiers.run_code(),
            replacement: None,
            runs: Runs::default(),
            is_unknown: false,
            failures: None,
            considered: 0,
        }
    }

    pub fn is_full(&self) -> bool {
        self.is_unknown || self.qualifiers.most.is_some_and(|most| self.found.len() >= most)
    }

    pub fn consider(&mut self, file: &mut File) -> Result<()> {
        let serial = self.considered;
        self.considered += 1;
        self.failures.iter_mut().for_each(|failures| failures.push(Vec::new()));
        // Shell code may remove the file; the tests after it still see the file as it was.
        if self.runs_code && file.status(false).is_none() {
            return Ok(());
        }
        let Some(name) = self.marked_name(file) else { return Ok(()) };
        self.replacement = None;
        for alternatives in self.qualifiers.lists.iter().rev() {
            if !self.passes_any(alternatives, file, &name)? {
                return Ok(());
            }
        }
        let mut measured = self.qualifiers.sort.iter().filter(|key| matches::needs_status(&key.value));
        if measured.any(|key| file.status(key.value.follows_links).is_none()) {
            return Ok(());
        }
        record::add(&mut self.passed, file.path, self.budget);
        self.renamed |= name.len() != file.path.len()
            || self.replacement.as_ref().is_some_and(|words| *words != [&name[..]]);
        match self.replacement.take() {
            None => self.keep(&name, serial, file),
            Some(words) => words.iter().try_for_each(|word| self.keep(word, serial, file)),
        }
    }

    fn keep(&mut self, name: &[u8], serial: usize, file: &mut File) -> Result<()> {
        if !self.is_full() {
            self.found.push(name, serial, file, &self.qualifiers.sort);
        }
        limits::BYTES.check(self.found.bytes())?;
        limits::WORDS.check(self.found.len())
    }

    /// The path with what `M` or `T` appends. Shell code and modifiers see that too.
    fn marked_name<'f>(&self, file: &mut File<'f>) -> Option<Cow<'f, [u8]>> {
        let marks = self.qualifiers.marks;
        let mark = match (marks.types, marks.directories) {
            (true, _) => Some(file.type_mark(marks.follow_links)?),
            (false, true) => (file.kind(marks.follow_links)? == Kind::Directory).then_some(b'/'),
            (false, false) => None,
        };
        Some(mark.map_or(file.path.into(), |mark| [file.path, &[mark]].concat().into()))
    }

    fn passes_any(&mut self, alternatives: &[Range<usize>], file: &mut File, name: &[u8]) -> Result<bool> {
        'alternatives: for tests in alternatives {
            for index in tests.clone() {
                if !self.passes(index, file, name)? {
                    continue 'alternatives;
                }
            }
            self.present_failures().into_iter().for_each(Vec::clear);
            return Ok(true);
        }
        Ok(false)
    }

    fn passes(&mut self, index: usize, file: &mut File, name: &[u8]) -> Result<bool> {
        let Qualifier { test, negated, follows_links } = &self.qualifiers.tests[index].value;
        let result = match test {
            Test::Code(code) => {
                let status = self.run(code, name, &self.spans[index])?;
                Some((status == 0, Measured::Number(status.into())))
            }
            _ => file.test(test, *follows_links, self.now),
        };
        let (kept, value) =
            result.map_or((false, Measured::Missing), |(passes, value)| (passes != *negated, value));
        self.logs[index].note(file.path, value, kept, self.budget);
        if let Some(failures) = self.present_failures().filter(|_| !kept) {
            failures.push((index, value));
        }
        Ok(kept)
    }

    fn present_failures(&mut self) -> Option<&mut Vec<(usize, Measured)>> {
        self.failures.as_mut()?.last_mut()
    }

    fn run(&mut self, code: &[u8], name: &[u8], span: &Span) -> Result<i32> {
        self.shell.state_mut().unset("reply")?;
        let mark = self.shell.state().taint.mark();
        let status = self.shell.run_for_file(code, name, "globqual", span, &mut self.runs)?;
        self.is_unknown |= self.shell.state().taint.read_unknown_since(mark);
        let Some(status) = status else { return Ok(1) };
        let state = self.shell.state();
        let single = || state.scalar("reply").or_else(|| state.scalar("REPLY")).map(|word| vec![word]);
        self.replacement = state.array("reply").map(|words| words.to_vec()).or_else(single);
        Ok(status)
    }
}

/// In seconds since 1970.
pub fn now() -> i64 {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs() as i64
}
