//! Patterns that are one kind of character, once or repeated, such as `[0-9]`, `?` and `[[:space:]]##`.

use std::ops::Range;

use super::{
    Extent,
    program::{Action, Instruction, Program, Test},
};
use crate::text::Charset;

#[derive(Debug)]
pub struct Run {
    test: Test,
    /// With a larger count, a search would read the same characters again from each start.
    may_be_empty: bool,
    most: usize,
    charset: Charset,
}

impl Run {
    pub fn of(program: &Program) -> Option<Self> {
        let [Instruction { action, charset, .. }, _accept] = &program.instructions[..] else { return None };
        let (test, may_be_empty, most) = match action {
            Action::One(test) => (test, false, 1),
            Action::Repeat { test, least: least @ ..=1, most } => {
                (test, *least == 0, most.unwrap_or(usize::MAX))
            }
            _ => return None,
        };
        Some(Self { test: test.clone(), may_be_empty, most, charset: *charset })
    }

    #[inline]
    pub fn matches(&self, subject: &[u8]) -> bool {
        self.length_at_start(subject, Extent::Longest) == Some(subject.len())
    }

    #[inline]
    pub fn length_at_start(&self, subject: &[u8], extent: Extent) -> Option<usize> {
        let most = if extent == Extent::Shortest { usize::from(!self.may_be_empty) } else { self.most };
        let mut length = 0;
        for _ in 0..most {
            let Some(more) = self.test.length(&subject[length..], self.charset) else { break };
            length += more;
        }
        (length > 0 || self.may_be_empty).then_some(length)
    }

    #[inline]
    pub fn find(&self, subject: &[u8], mut start: usize, extent: Extent) -> Option<Range<usize>> {
        loop {
            if let (Test::Set(set), false) = (&self.test, self.may_be_empty) {
                start +=
                    subject.get(start..)?.iter().position(|&byte| !byte.is_ascii() || set.has_ascii(byte))?;
            }
            let rest = subject.get(start..)?;
            if let Some(length) = self.length_at_start(rest, extent) {
                return Some(start..start + length);
            }
            start += self.charset.first(rest)?.1;
        }
    }
}
