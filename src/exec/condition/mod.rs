//! Conditions: `[[ … ]]`, `test` and `[`.

mod binary;
pub mod builtin;
mod regex;
mod unary;
mod xtrace;

use self::xtrace::Line;
use super::Shell;
use crate::{
    error::{At, Error, Result},
    expand::{Field, Host},
    source::Span,
    syntax::tree::{Comparison, Condition, Word},
    text::Text,
    trace::{
        Detail, Values,
        condition::{self, Test, Truth},
    },
};

/// The status of a condition that cannot be evaluated.
const MALFORMED: i32 = 2;

impl Shell {
    /// Evaluates `[[ … ]]` and gives its status. Prints the XTRACE line and adds the trace steps.
    pub(super) fn run_condition(&mut self, condition: &Condition, span: &Span) -> Result<i32> {
        let mut line = Line::start(self);
        let truth = self.evaluate_condition(condition, &mut line);
        line.flush(self);
        let truth = truth.map_err(|error| self.abort(error.at(span)));
        if !self.process.is_dying {
            line.finish(self);
        }
        truth.map(status_of)
    }

    fn evaluate_condition(&mut self, condition: &Condition, line: &mut Line) -> Result<Truth> {
        match condition {
            Condition::Not(inner) => {
                line.operator("!");
                self.evaluate_condition(inner, line).map(|truth| !truth)
            }
            Condition::And(left, right) => self.connect(Connective::And, left, right, line),
            Condition::Or(left, right) => self.connect(Connective::Or, left, right, line),
            Condition::Unary { test, operand } => self.traced_unary(*test, operand, line),
            Condition::Binary { left, test, right } => self.traced_binary(left, *test, right, line),
            Condition::Unknown { name, operands, infix } => match &operands[..] {
                [left, right]
                    if *infix && name.as_bare().is_some_and(|name| self.is_regex_operator(name)) =>
                {
                    self.traced_binary(left, Comparison::Regex, right, line)
                }
                _ if !infix && name.as_bare().is_some_and(|name| is_for_completion(name, operands.len())) => {
                    line.flush(self);
                    Err(Error::new("condition can only be used in completion function").at(&name.span))
                }
                _ => {
                    line.flush(self);
                    Err(self.malformed(unknown_condition(name.span.text()).at(&name.span)))
                }
            },
        }
    }

    fn connect(
        &mut self,
        by: Connective,
        left: &Condition,
        right: &Condition,
        line: &mut Line,
    ) -> Result<Truth> {
        let first = self.evaluate_condition(left, line)?;
        if by.is_decided_by(first) {
            return Ok(first);
        }
        line.operator(if by == Connective::And { "&&" } else { "||" });
        Ok(by.join(first, self.evaluate_condition(right, line)?))
    }

    fn traced_unary(&mut self, letter: u8, word: &Word, line: &mut Line) -> Result<Truth> {
        let mark = self.state.taint.mark();
        line.flush(self);
        let mut operand = self.expander().single(word)?;
        line.unary(letter, &operand, self);
        self.glob_operand(&mut operand, word)?;
        let (mut truth, found) = self.unary_test(letter, &operand).at(&word.span)?;
        if truth == Truth::NoSuchOption {
            line.flush(self);
            self.warn(Error::about("no such option", &operand).at(&word.span));
        }
        if self.state.taint.read_unknown_since(mark) {
            truth = Truth::Unknown;
        }
        self.tracer.step(&with_operator(word, letter), |budget| {
            (test_detail(Test::Unary { letter, found }, truth), budget.word(&operand), Values::default())
        });
        Ok(truth)
    }

    fn traced_binary(
        &mut self,
        left: &Word,
        test: Comparison,
        right: &Word,
        line: &mut Line,
    ) -> Result<Truth> {
        let mark = self.state.taint.mark();
        line.flush(self);
        let mut operands = [self.expander().single(left)?, Text::default()];
        self.glob_operand(&mut operands[0], left)?;
        operands[1] = self.expander().single(right)?;
        if !is_pattern_match(test) {
            self.glob_operand(&mut operands[1], right)?;
        }
        line.binary(&operands, test, self);
        line.flush(self);
        let mut finding = self.binary_test(test, &operands, &right.span).at(&right.span)?;
        if self.state.taint.read_unknown_since(mark) {
            finding.truth = Truth::Unknown;
        }
        let truth = finding.truth;
        if let Some(budget) = self.tracer.budget() {
            let (test, after) = self.explain_finding(test, &operands, finding, budget);
            self.tracer.step(&left.span.to(&right.span), |_| {
                (test_detail(test, truth), budget.words(&operands), after)
            });
        }
        Ok(truth)
    }

    /// Only `(#q…)` makes an operand a glob. Its matches become one word.
    fn glob_operand(&mut self, operand: &mut Text, word: &Word) -> Result<()> {
        if !operand.bytes().ends_with(b")") || !self.expander().has_explicit_qualifiers(operand) {
            return Ok(());
        }
        let field = Field { text: std::mem::take(operand), span: word.span.clone() };
        let joiner = self.state.joiner();
        for (index, name) in self.expander().glob_fields(vec![field])?.iter().enumerate() {
            operand.push_literal(if index > 0 { &joiner } else { b"" });
            operand.append(name);
        }
        Ok(())
    }

    /// Reports a condition that makes no sense, which leaves a status of its own.
    fn malformed(&mut self, error: Error) -> Error {
        let aborted = self.abort(error);
        self.set_status(MALFORMED);
        aborted
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Connective {
    And,
    Or,
}

impl Connective {
    fn is_decided_by(self, truth: Truth) -> bool {
        match self {
            Self::And => matches!(truth, Truth::False | Truth::NoSuchOption),
            Self::Or => truth == Truth::True,
        }
    }

    /// The result of two sides of which the first did not decide.
    fn join(self, first: Truth, second: Truth) -> Truth {
        if first == Truth::Unknown && !self.is_decided_by(second) { first } else { second }
    }
}

fn status_of(truth: Truth) -> i32 {
    match truth {
        Truth::True | Truth::Unknown => 0,
        Truth::False => 1,
        Truth::NoSuchOption => 3,
    }
}

fn is_pattern_match(test: Comparison) -> bool {
    matches!(test, Comparison::Matches { .. } | Comparison::DoesNotMatch)
}

fn test_detail(test: Test, truth: Truth) -> Detail {
    Detail::Condition(condition::Condition { test, truth })
}

fn is_for_completion(name: &[u8], operands: usize) -> bool {
    matches!((name, operands), (b"-prefix" | b"-suffix", 1 | 2) | (b"-after", 1) | (b"-between", 2))
}

fn unknown_condition(name: &[u8]) -> Error {
    Error::about("unknown condition", name)
        .because("There is no test of this name for this number of operands.")
}

/// The span of an operand together with the `-x` before it, if that is written there.
fn with_operator(operand: &Word, letter: u8) -> Span {
    let span = &operand.span;
    let before = span.source.text[..span.start].trim_ascii_end().strip_suffix(&[b'-', letter]);
    span.source.span(before.map_or(span.start, <[u8]>::len)..span.end)
}
