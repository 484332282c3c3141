//! Walking the tree of an expression.

use std::ops::Range;

use super::{
    format::OutputFormat,
    integers,
    operators::{Binary, Unary, is_true},
    record::Recorder,
    tree::{Expression, Kind, Mistake, Node, Variable},
};
use crate::{
    error::{Error, Result},
    expand::Expander,
    source::Span,
    state::Number,
    trace::arithmetic::{NodeKind, NoteKind},
};

/// The evaluation of one text. A parameter whose value is an expression gets one of its own.
pub struct Evaluation<'e, 'h> {
    pub shell: &'e mut Expander<'h>,
    pub text: &'e [u8],
    /// The code that the text was made from.
    pub origin: Option<&'e Span>,
    pub recorder: Option<&'e mut Recorder>,
    /// How many parameters' values enclose this text.
    pub level: usize,
    /// An output format found in the value of a parameter.
    pub inherited_format: Option<OutputFormat>,
    /// Parameters that are read must be listed in the trace.
    pub is_traced: bool,
    mistake: Option<Box<Mistake>>,
}

impl<'e, 'h> Evaluation<'e, 'h> {
    #[inline]
    pub fn new(shell: &'e mut Expander<'h>, text: &'e [u8]) -> Self {
        let is_traced = shell.tracer().limits().is_some();
        Self {
            shell,
            text,
            is_traced,
            origin: None,
            recorder: None,
            level: 0,
            inherited_format: None,
            mistake: None,
        }
    }

    #[inline]
    pub fn run(&mut self, expression: &Expression) -> Result<Number> {
        expression.warnings.iter().for_each(|warning| self.shell.host.warn(warning.clone()));
        let outer = std::mem::replace(&mut self.mistake, expression.mistake.clone());
        let value = self.shell.nested_arithmetic(expression.depth);
        let value = value.and_then(|weight| {
            let value = self.value(&expression.root);
            self.shell.state_mut().expansion_depth -= weight;
            value
        })?;
        self.check_syntax()?;
        self.mistake = outer;
        Ok(value)
    }

    /// Half of all nodes are leaves, which are worth evaluating without a call.
    #[inline(always)]
    pub fn value(&mut self, node: &Node) -> Result<Number> {
        let quick = match &node.kind {
            _ if self.recorder.is_some() => None,
            Kind::Constant(value) => Some(*value),
            Kind::Variable(Variable { name, subscript: None, .. }) => self.plain_value(name),
            Kind::Assign(_) => self.integer_assignment(node),
            _ => None,
        };
        quick.map_or_else(|| self.full_value(node), Ok)
    }

    /// Serves each assignment of `a = 1, b++`.
    #[inline(never)]
    fn integer_assignment(&mut self, node: &Node) -> Option<Number> {
        let is_plain = !self.is_traced && self.inherited_format.is_none();
        is_plain.then(|| integers::evaluate(node, self.shell.state_mut()))?.map(Number::Integer)
    }

    fn full_value(&mut self, node: &Node) -> Result<Number> {
        let range = &node.range;
        match &node.kind {
            Kind::Unary(operator, operand) => self.unary(*operator, operand, range),
            Kind::Chain(first, links) => self.chain(first, links),
            Kind::Ternary(parts) => self.ternary(parts, range),
            Kind::Assign(assignment) => {
                self.assign(assignment, range).map_err(|error| self.blame(error, range))
            }
            Kind::Call(call) => self.call(call, range).map_err(|error| self.blame(error, range)),
            Kind::Constant(value) => {
                let value = self.constant(*value, range);
                Ok(self.leaf(range, value, NodeKind::Constant))
            }
            Kind::Variable(variable) => {
                self.variable(variable, range).map(|value| self.leaf(range, value, NodeKind::Parameter))
            }
            Kind::FirstCharacter(name) => {
                Ok(self.leaf(range, self.first_character(name), NodeKind::Parameter))
            }
            Kind::Special(name) => Ok(self.leaf(range, self.special(name), NodeKind::Parameter)),
            Kind::Invalid => self.check_syntax().map(|()| Number::Integer(0)),
        }
    }

    fn leaf(&mut self, range: &Range<usize>, value: Number, kind: NodeKind) -> Number {
        self.record(range, value, 0, || kind);
        value
    }

    #[inline]
    fn check_syntax(&self) -> Result<()> {
        self.mistake.as_ref().map_or(Ok(()), |mistake| Err(self.blame(mistake.error.clone(), &mistake.range)))
    }

    fn constant(&mut self, value: Number, range: &Range<usize>) -> Number {
        if self.recorder.is_some()
            && let Some(digits @ [b'0', ..]) = self.text.get(range.clone())
            && digits.iter().all(u8::is_ascii_digit)
            && value.to_integer() > 7
        {
            let octal = self.shell.on(crate::options::Opt::OctalZeroes);
            self.note(range, || NoteKind::LeadingZero { octal });
        }
        value
    }

    fn unary(&mut self, operator: Unary, operand: &Node, range: &Range<usize>) -> Result<Number> {
        let value = operator.apply(self.value(operand)?);
        self.record(range, value, 1, || NodeKind::Operator(operator.symbol().into()));
        Ok(value)
    }

    #[inline(never)]
    fn chain(&mut self, first: &Node, links: &[(Binary, Node)]) -> Result<Number> {
        let mut value = Number::Integer(0);
        for (index, (operator, right)) in links.iter().enumerate() {
            let range = first.range.start..right.range.end;
            value = match &first.kind {
                // A parameter is read only when its operator is applied: `x + (x=10)` is 20.
                Kind::Variable(_) if index == 0 && !operator.short_circuits() => {
                    let right = self.value(right)?;
                    let left = self.value(first)?;
                    self.apply(*operator, left, right, &range)?
                }
                _ => {
                    let left = if index == 0 { self.value(first)? } else { value };
                    self.combine(*operator, left, right, &range)?
                }
            };
            self.record(&range, value, 2, || NodeKind::Operator(operator.symbol().into()));
        }
        if let Some(recorder) = &mut self.recorder {
            recorder.note_precedence(first, links, self.text);
        }
        Ok(value)
    }

    /// Evaluates `right`, unless `left` decides the result, and applies the operator.
    #[inline]
    pub fn combine(
        &mut self,
        operator: Binary,
        left: Number,
        right: &Node,
        range: &Range<usize>,
    ) -> Result<Number> {
        if operator.skips_after(left) {
            self.skip(right);
            if operator == Binary::And && left.to_integer() != 0 {
                self.note(range, || NoteKind::LowBitsOnly);
            }
            return operator.apply(left, skipped_value(right));
        }
        let right = self.value(right)?;
        self.apply(operator, left, right, range)
    }

    #[inline]
    pub fn apply(
        &mut self,
        operator: Binary,
        left: Number,
        right: Number,
        range: &Range<usize>,
    ) -> Result<Number> {
        let value = operator.apply(left, right).map_err(|error| self.blame(error, range))?;
        if let (Some(recorder), Number::Integer(left), Number::Integer(right)) =
            (&mut self.recorder, left, right)
        {
            recorder.note_integer_loss(operator, left, right, range);
        }
        Ok(value)
    }

    #[inline(never)]
    fn ternary(
        &mut self,
        [condition, chosen, otherwise]: &[Node; 3],
        range: &Range<usize>,
    ) -> Result<Number> {
        let (taken, skipped) =
            if is_true(self.value(condition)?) { (chosen, otherwise) } else { (otherwise, chosen) };
        let value = self.value(taken)?;
        self.skip(skipped);
        self.record(range, value, 3, || NodeKind::Operator("?:".into()));
        Ok(value)
    }

    fn skip(&mut self, node: &Node) {
        // An unknown value may have chosen the other side, so what this one assigns is unknown.
        if self.shell.state().taint.taints_writes() {
            let recorder = self.recorder.take();
            let _ = self.value(node);
            self.recorder = recorder;
        }
        if let Some(recorder) = &mut self.recorder {
            recorder.add(&node.range, None, 0, NodeKind::Skipped);
        }
    }

    /// Adds a node to the trace, over the last `operands` that were added.
    #[inline]
    pub fn record(
        &mut self,
        range: &Range<usize>,
        value: Number,
        operands: usize,
        kind: impl FnOnce() -> NodeKind,
    ) {
        if let Some(recorder) = &mut self.recorder {
            recorder.add(range, Some(value), operands, kind());
        }
    }

    pub fn note(&mut self, range: &Range<usize>, kind: impl FnOnce() -> NoteKind) {
        if let Some(recorder) = &mut self.recorder {
            recorder.note(range, kind());
        }
    }

    #[cold]
    pub fn blame(&self, error: Error, range: &Range<usize>) -> Error {
        match self.origin.filter(|origin| origin.text() == self.text) {
            Some(origin) => {
                error.at(&origin.source.span(origin.start + range.start..origin.start + range.end))
            }
            None => error,
        }
    }
}

/// An operand that is not evaluated counts as 0, unless it is a constant: `1<<32 && -1` is 1.
fn skipped_value(node: &Node) -> Number {
    match &node.kind {
        Kind::Constant(value) => *value,
        Kind::Unary(operator, operand) => operator.apply(skipped_value(operand)),
        Kind::Ternary(parts) => skipped_value(&parts[if is_true(skipped_value(&parts[0])) { 1 } else { 2 }]),
        _ => Number::Integer(0),
    }
}
