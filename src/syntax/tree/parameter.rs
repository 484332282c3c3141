//! The parts of `${…}`, and subscripts.

use crate::source::Span;

#[derive(Debug)]
pub struct Parameter {}

#[derive(Debug)]
pub struct Subscript {
    /// With the brackets.
    pub span: Span,
}
