//! Arithmetic.

use super::Expander;
use crate::{
    error::{Error, Result},
    source::Span,
    state::Number,
    syntax::tree::Word,
    text::Text,
};

impl Expander<'_> {
    /// Evaluates text whose substitutions are already done. Leaves no step in the trace.
    pub fn evaluate(&mut self, _expression: &[u8]) -> Result<Number> {
        Err(Error::unsupported("arithmetic"))
    }

    pub fn integer(&mut self, expression: &[u8]) -> Result<i64> {
        self.evaluate(expression).map(Number::to_integer)
    }

    /// Substitutes in `expression` and evaluates it, as a step at `span`: `((…))`. None if it is unknown.
    pub fn arithmetic(&mut self, _expression: &Word, _span: &Span) -> Result<Option<Number>> {
        Err(Error::unsupported("arithmetic"))
    }

    /// `$((…))`, in the output format that the expression asks for.
    pub(super) fn substitute_arithmetic(&mut self, _expression: &Word, _span: &Span) -> Result<Text> {
        Err(Error::unsupported("arithmetic"))
    }
}
