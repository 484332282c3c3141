//! Steps of execution, and what a preview holds back.

use bstr::BString;
use serde::{Deserialize, Serialize};

use super::Stage;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Execute {
    /// A simple command, after the steps that expanded it. `after` is its arguments; a function's steps
    /// are its children.
    Command,
    /// A loop, `if`, `case`, pipeline or the like, with its steps as children.
    Compound,
    /// `$(…)`: `after` is its output.
    CommandSubstitution,
    ProcessSubstitution,
}

impl Execute {
    pub fn stage(&self) -> Stage {
        match self {
            Self::CommandSubstitution => Stage::Command,
            Self::ProcessSubstitution => Stage::Process,
            _ => Stage::Execute,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Hold {
    Program(BString),
    Write(BString),
    /// A read that could block or consume.
    Read(BString),
    Signal,
    /// A builtin whose effect would reach outside, or whose arguments are unknown.
    Builtin(BString),
}
