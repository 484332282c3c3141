//! The tests of two operands: patterns, order, files and numbers.

use std::{cmp::Ordering, ops::Range};

use crate::{
    error::{ErrorKind, Result},
    exec::Shell,
    pattern::{Match, Pattern, view::View},
    source::Span,
    state::Number,
    syntax::tree::Comparison,
    text::Text,
    trace::{
        Budget, Shape, Values,
        condition::{Test, Truth},
    },
};

/// How each comparison is written.
pub const OPERATORS: [(&str, Comparison); 15] = [
    ("=", Comparison::Matches { doubled: false }),
    ("==", Comparison::Matches { doubled: true }),
    ("!=", Comparison::DoesNotMatch),
    ("=~", Comparison::Regex),
    ("<", Comparison::SortsBefore),
    (">", Comparison::SortsAfter),
    ("-nt", Comparison::Newer),
    ("-ot", Comparison::Older),
    ("-ef", Comparison::SameFile),
    ("-eq", Comparison::Equal),
    ("-ne", Comparison::NotEqual),
    ("-lt", Comparison::Less),
    ("-le", Comparison::LessOrEqual),
    ("-gt", Comparison::Greater),
    ("-ge", Comparison::GreaterOrEqual),
];

/// The result of a test, with what it worked out on the way.
pub struct Finding {
    pub truth: Truth,
    pub numbers: Option<(Number, Number)>,
    /// What a regular expression and its groups matched.
    pub ranges: Vec<Option<Range<usize>>>,
}

impl<T: Into<Truth>> From<T> for Finding {
    fn from(truth: T) -> Self {
        Self { truth: truth.into(), numbers: None, ranges: Vec::new() }
    }
}

impl Shell {
    pub(super) fn binary_test(
        &mut self,
        test: Comparison,
        [left, right]: &[Text; 2],
        span: &Span,
    ) -> Result<Finding> {
        Ok(match test {
            Comparison::Matches { .. } => self.pattern_test(left, right, span)?.into(),
            Comparison::DoesNotMatch => (!self.pattern_test(left, right, span)?).into(),
            Comparison::Regex => self.regex_test(left, right, span)?,
            Comparison::SortsBefore
            | Comparison::SortsAfter
            | Comparison::Newer
            | Comparison::Older
            | Comparison::SameFile
                if left.unknown || right.unknown =>
            {
                self.unknown_truth().into()
            }
            Comparison::SortsBefore => (left.bytes() < right.bytes()).into(),
            Comparison::SortsAfter => (left.bytes() > right.bytes()).into(),
            Comparison::Newer | Comparison::Older | Comparison::SameFile => {
                self.compare_files(test, left.bytes(), right.bytes()).unwrap_or(false).into()
            }
            _ => {
                let numbers =
                    (self.expander().evaluate(left.bytes())?, self.expander().evaluate(right.bytes())?);
                Finding { numbers: Some(numbers), ..compare_numbers(test, numbers).into() }
            }
        })
    }

    pub(in crate::exec) fn pattern_test(
        &mut self,
        subject: &Text,
        pattern: &Text,
        span: &Span,
    ) -> Result<Truth> {
        if pattern.unknown {
            return Ok(self.unknown_truth());
        }
        if pattern.is_plain() && !subject.unknown {
            return Ok((subject.bytes() == pattern.bytes()).into());
        }
        let pattern = match self.expander().compile(pattern) {
            Err(error) if error.kind == ErrorKind::Failure => return Err(self.malformed(error.at(span))),
            compiled => compiled?,
        };
        if !subject.unknown {
            return self.expander().test(&pattern, subject.bytes()).map(Truth::from);
        }
        // Once a read of something unknown is noted, the references that are set are unknown too.
        let truth = self.unknown_truth();
        let all = Match { range: 0..subject.len(), groups: vec![Some(0..subject.len()); pattern.captures()] };
        self.expander().set_references(&pattern, subject.bytes(), &all)?;
        Ok(truth)
    }

    fn compare_files(&self, test: Comparison, left: &[u8], right: &[u8]) -> Option<bool> {
        [left, right].into_iter().for_each(|path| self.note_status_read(Some(path), true));
        let (left, right) = (self.status_for_test(left, true), self.status_for_test(right, true));
        let (left, right) = (left?, right?);
        Some(match test {
            Comparison::Newer => left.modified > right.modified,
            Comparison::Older => left.modified < right.modified,
            _ => (left.device, left.inode) == (right.device, right.inode),
        })
    }

    /// The detail of a step and its values after.
    pub(super) fn explain_finding(
        &mut self,
        test: Comparison,
        operands: &[Text; 2],
        finding: Finding,
        budget: Budget,
    ) -> (Test, Values) {
        let numbers = |relation: &str| Test::Numbers { relation: relation.into(), values: finding.numbers };
        let detail = match test {
            Comparison::Matches { .. } => self.explain_match(operands, false, finding.truth, budget),
            Comparison::DoesNotMatch => self.explain_match(operands, true, !finding.truth, budget),
            Comparison::Regex => Test::Regex,
            Comparison::SortsBefore => Test::Order { before: true },
            Comparison::SortsAfter => Test::Order { before: false },
            Comparison::Newer => Test::Newer,
            Comparison::Older => Test::Older,
            Comparison::SameFile => Test::SameFile,
            Comparison::Equal => numbers("equal to"),
            Comparison::NotEqual => numbers("different from"),
            Comparison::Less => numbers("less than"),
            Comparison::LessOrEqual => numbers("at most"),
            Comparison::Greater => numbers("greater than"),
            Comparison::GreaterOrEqual => numbers("at least"),
        };
        let parts: Vec<_> =
            finding.ranges.into_iter().map(|range| &operands[0].bytes()[range.unwrap_or(0..0)]).collect();
        (detail, budget.list(Shape::Words, &parts))
    }

    fn explain_match(
        &mut self,
        [subject, pattern]: &[Text; 2],
        negated: bool,
        matches: Truth,
        budget: Budget,
    ) -> Test {
        if matches == Truth::Unknown || subject.len().max(pattern.len()) > budget.bytes {
            return Test::Pattern { negated, view: None, lost_operators: false };
        }
        let settings = self.expander().settings_for(pattern);
        let all_active = Pattern::compile(&Text::pattern(pattern.bytes()), &settings);
        let lost_operators =
            matches == Truth::False && all_active.is_ok_and(|active| active.matches(subject.bytes()));
        Test::Pattern { negated, view: View::of(pattern, &settings, subject.bytes()), lost_operators }
    }
}

pub fn compare_numbers(test: Comparison, numbers: (Number, Number)) -> bool {
    let order = match numbers {
        (Number::Integer(left), Number::Integer(right)) => Some(left.cmp(&right)),
        (left, right) => left.to_float().partial_cmp(&right.to_float()),
    };
    order.map_or(
        test == Comparison::NotEqual,
        match test {
            Comparison::NotEqual => Ordering::is_ne,
            Comparison::Less => Ordering::is_lt,
            Comparison::LessOrEqual => Ordering::is_le,
            Comparison::Greater => Ordering::is_gt,
            Comparison::GreaterOrEqual => Ordering::is_ge,
            _ => Ordering::is_eq,
        },
    )
}
