//! Steps of execution, and what a preview holds back.

use bstr::BString;
use serde::{Deserialize, Serialize};

use super::Stage;
pub use super::certainty::Certainty;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Execute {
    /// A simple command, after the steps that expanded it. `after` is its arguments; a function's steps
    /// are its children.
    Command { target: Target, ending: Ending, complaint: Option<BString> },
    /// A loop, `if`, `case`, pipeline or the like, with its steps as children.
    Compound { construct: Construct, ending: Ending },
    /// One pass through the body of a loop, counted from 1. `before` is the values of a `for` loop's variables.
    Iteration { number: usize, names: Vec<String> },
    /// The part of an `if` or `case` that ran, with its steps as children.
    Branch { choice: Choice, certainty: Certainty },
    /// A pipeline after `&&` or `||` that did not run, because of this ending of the one before.
    Skipped(Ending),
    /// `after` is the value.
    Assignment { target: BString, append: bool, temporary: bool },
    /// `after` is the file or the text, if there is one. `shared` is MULTIOS adding to what was there.
    Redirection { descriptor: i32, destination: Destination, shared: bool },
    /// `after` is the names of the functions defined.
    Definition,
    /// `$(…)`: `after` is its output.
    CommandSubstitution,
    /// `after` is the path that it stands for.
    ProcessSubstitution(Connection),
}

impl Execute {
    pub fn stage(&self) -> Stage {
        match self {
            Self::CommandSubstitution => Stage::Command,
            Self::ProcessSubstitution(_) => Stage::Process,
            _ => Stage::Execute,
        }
    }
}

/// What the name of a command turned out to be.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Target {
    Builtin,
    Function,
    Program(BString),
    NotFound,
    /// The name comes from something that a preview held.
    Unknown,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Ending {
    /// None for a program or job that was still running when its step was recorded.
    pub status: Option<i32>,
    pub certainty: Certainty,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Construct {
    Pipeline { stages: usize },
    Background,
    Coprocess,
    Subshell,
    Group,
    Try,
    If,
    For,
    While,
    Until,
    Repeat,
    Case,
    Select,
    Time,
    Condition,
    Arithmetic,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Choice {
    /// The body of the condition with this number, counted from 1.
    Condition(usize),
    Else,
    Pattern(BString),
    /// The arm before ended in `;&`.
    FallThrough,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Destination {
    ReadFile,
    ReadWriteFile,
    /// `replaces` is the size of the regular file that is emptied, if there is one.
    WriteFile {
        replaces: Option<u64>,
    },
    AppendFile,
    CopyOf(i32),
    Coprocess,
    Text,
    Closed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Connection {
    Output,
    Input,
    TemporaryFile,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Hold {
    Program(BString),
    /// A program that cannot be started, and the status that it fails with.
    Missing {
        name: BString,
        status: i32,
    },
    Write(BString),
    /// A read that could block or consume.
    Read(BString),
    Signal,
    /// A builtin whose effect would reach outside.
    Builtin(BString),
    /// A builtin or function that needs an unknown value.
    Unready(BString),
    /// A parameter or builtin that only the user's own zsh has.
    Lacking(BString, crate::state::Lack),
}
