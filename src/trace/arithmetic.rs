//! Steps of arithmetic.

use std::ops::Range;

use bstr::BString;
use serde::{Deserialize, Serialize};

use crate::state::Number;

/// One `$((…))` or `((…))`. The substitutions in it are the step's children.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Arithmetic {
    /// The expression after its substitutions. The ranges of nodes and notes are in this text.
    pub text: BString,
    /// The parts that were evaluated, each after its operands, so the last is the whole expression.
    /// Empty if there are more than the budget allows.
    pub nodes: Vec<Node>,
    pub notes: Vec<Note>,
    /// None if the value is unknown.
    pub value: Option<Number>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Node {
    pub range: Range<usize>,
    pub kind: NodeKind,
    /// None for a branch that was skipped.
    pub value: Option<Number>,
    /// Indices into [`Arithmetic::nodes`], from left to right.
    pub operands: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum NodeKind {
    Constant,
    Parameter,
    /// Written as in the expression, with `?:` for the ternary operator.
    Operator(String),
    Function,
    Skipped,
}

/// Something that happened at `range` and that a reader may not expect.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Note {
    pub range: Range<usize>,
    pub kind: NoteKind,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum NoteKind {
    /// A division of integers dropped its remainder.
    IntegerDivision {
        quotient: i64,
        exact: f64,
    },
    /// `inner` was applied before `outer`; with C_PRECEDENCES it would be the other way round.
    Precedence {
        inner: String,
        outer: String,
    },
    /// A minus sign belongs to the base of a power, as in `-3**2`.
    NegatedBase,
    Overflow,
    /// `&&` skipped its right side although the left is not zero, because its low 32 bits are.
    LowBitsOnly,
    /// A float lost its fraction on the way into an integer parameter.
    Truncated {
        name: BString,
        value: f64,
        stored: i64,
    },
    /// A leading zero, which means octal only under OCTAL_ZEROES.
    LeadingZero {
        octal: bool,
    },
    Unset,
    /// A parameter's text was evaluated as an expression of its own.
    Evaluated {
        text: BString,
    },
    Assigned {
        name: BString,
        value: Number,
        created: bool,
    },
    OutputBase(u32),
}
