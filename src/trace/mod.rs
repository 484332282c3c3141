//! The record of an evaluation: plain data that can cross from one process to another.
//!
//! The steps that expand a simple command are siblings, in the order in which they happened, and its
//! `execute` step follows them. Compound commands, function calls and substitutions hold theirs as children.

pub mod arithmetic;
pub mod aside;
pub mod certainty;
pub mod condition;
pub mod effects;
pub mod excerpt;
pub mod execute;
pub mod facts;
pub mod glob;
pub mod input;
pub mod inquiry;
mod marking;
pub mod origin;
pub mod parameter;
pub mod pipe;
pub mod review;
pub mod script;
pub mod state;
mod tracer;
mod values;
pub mod word;

use std::ops::Range;

use bstr::BString;
use serde::{Deserialize, Serialize};

pub use self::{
    tracer::{Open, Tracer},
    values::{Budget, Item, Shape, Values},
};

/// A range of bytes of the typed line.
pub type LineRange = Range<usize>;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Trace {
    pub line: BString,
    /// The line's own simple commands in the order reached, without those inside substitutions or functions.
    pub commands: Vec<Command>,
    pub steps: Vec<Step>,
    pub held: Vec<Held>,
    pub error: Option<Failure>,
    pub outcomes: certainty::Outcomes,
    pub facts: facts::Facts,
    pub reads: state::Reads,
    /// Only if it was asked for.
    pub survey: Option<state::Survey>,
    /// The line is a command of a script, which was parsed before the trace began.
    pub was_parsed: bool,
    /// Steps and commands that happened but are past the budget.
    pub omitted_steps: usize,
    pub omitted_commands: usize,
    pub inquiry: inquiry::Progress,
    pub review: review::Review,
    /// Empty in a preview.
    pub pipes: pipe::Pipes,
    /// Only while the fully expanded form of a line is being made.
    pub rewrites: Vec<Rewrite>,
}

/// Code that is to take the place of a part of the line.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Rewrite {
    pub range: LineRange,
    pub code: BString,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Command {
    pub range: LineRange,
    pub arguments: Values,
    /// Of its arguments.
    pub certainty: certainty::Certainty,
    /// What its arguments, or its being reached, rest on.
    pub assumes: Vec<certainty::Assumption>,
    /// The first few lists of arguments that other outcomes give it; nothing for those that are unknown.
    pub otherwise: Vec<Option<Values>>,
    /// It belongs to another outcome, and an earlier one has it with other arguments.
    pub is_variant: bool,
    pub position: certainty::Position,
    /// The pieces of each of the first arguments.
    pub origins: Vec<Vec<origin::Piece>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Step {
    pub stage: Stage,
    /// For code that is not on the line, such as a function's body, the range of what led there.
    pub range: LineRange,
    /// The code that the step is about, as written.
    pub code: BString,
    /// The code around it, if that is not on the line.
    pub excerpt: Option<excerpt::Excerpt>,
    pub before: Values,
    pub after: Values,
    pub detail: Detail,
    pub aside: aside::Aside,
    /// An error ended the step, so `after` means nothing.
    pub failed: bool,
    /// `after` is so only if an assumption holds.
    pub is_assumed: bool,
    pub children: Vec<Step>,
}

/// In zsh's order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Stage {
    History,
    Alias,
    Parse,
    Process,
    Parameter,
    Command,
    Arithmetic,
    Brace,
    Quote,
    Filename,
    Glob,
    Execute,
}

/// The facts from which a step's sentence and its inspector are made.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Detail {
    Input(input::Input),
    Parameter(parameter::Parameter),
    Arithmetic(arithmetic::Arithmetic),
    Word(word::Word),
    Glob(glob::Glob),
    Condition(condition::Condition),
    Execute(execute::Execute),
}

impl Detail {
    pub fn stage(&self) -> Stage {
        match self {
            Self::Input(detail) => detail.stage(),
            Self::Parameter(_) => Stage::Parameter,
            Self::Arithmetic(_) => Stage::Arithmetic,
            Self::Word(detail) => detail.stage(),
            Self::Glob(_) => Stage::Glob,
            Self::Condition(_) => Stage::Execute,
            Self::Execute(detail) => detail.stage(),
        }
    }
}

impl Step {
    /// The manual's number, if this step is one of the rules of `${…}`.
    pub fn rule(&self) -> Option<u8> {
        match &self.detail {
            Detail::Parameter(parameter::Parameter::Rule(applied)) => Some(applied.number),
            _ => None,
        }
    }
}

/// Something that a preview did not do.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Held {
    pub range: LineRange,
    pub what: execute::Hold,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Failure {
    pub message: BString,
    pub range: LineRange,
    pub reason: Option<String>,
    /// What would complete a half-typed line.
    pub missing: Option<String>,
}
