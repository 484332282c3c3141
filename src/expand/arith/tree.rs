//! A parsed arithmetic expression.

use std::ops::Range;

use bstr::BString;

use super::{
    format::OutputFormat,
    operators::{Binary, Unary},
};
use crate::{
    error::Error,
    state::{Name, Number},
};

pub struct Expression {
    pub root: Node,
    pub notation: Notation,
    /// zsh evaluates as it reads, so what precedes a syntax error has its effects. The tree has a
    /// [`Kind::Invalid`] where reading stopped.
    pub mistake: Option<Box<Mistake>>,
    /// Reported at every evaluation.
    pub warnings: Vec<Error>,
    /// The deepest nesting.
    pub depth: usize,
}

#[derive(Clone)]
pub struct Mistake {
    pub error: Error,
    pub range: Range<usize>,
}

/// What the text up to some point has said about bases.
#[derive(Clone, Copy, Debug, Default)]
pub struct Notation {
    /// The last `[#…]`.
    pub format: Option<OutputFormat>,
    /// The base of the last constant that was written with one.
    pub base: Option<u32>,
}

impl Notation {
    pub fn is_default(&self) -> bool {
        self.format.is_none() && self.base.is_none()
    }
}

pub struct Node {
    pub kind: Kind,
    pub range: Range<usize>,
}

pub enum Kind {
    Constant(Number),
    Variable(Variable),
    /// `#name`
    FirstCharacter(String),
    /// `$`, `?` or `#`
    Special(&'static str),
    Unary(Unary, Box<Node>),
    /// Operators applied from left to right. Being flat, a sum of any length needs no recursion.
    Chain(Box<Node>, Vec<(Binary, Node)>),
    Ternary(Box<[Node; 3]>),
    Assign(Box<Assignment>),
    Call(Box<FunctionCall>),
    Invalid,
}

pub struct Variable {
    pub name: Name,
    /// Without the brackets.
    pub subscript: Option<BString>,
    /// The expression ends inside the subscript.
    pub is_unclosed: bool,
}

pub struct Assignment {
    pub target: Variable,
    pub target_range: Range<usize>,
    pub change: Change,
    pub notation: Notation,
}

pub enum Change {
    Set(Node),
    /// `+=` and its relatives.
    Combine(Binary, Node),
    /// `++` or `--`
    Step {
        by: Binary,
        gives_old_value: bool,
    },
}

/// The function decides whether its argument is text or a list, so the text is parsed when it is called.
pub struct FunctionCall {
    pub name: BString,
    pub argument_range: Range<usize>,
    pub arguments: std::cell::OnceCell<Vec<Expression>>,
}
