//! How far a trace can be trusted, and what the line may do besides.

use serde::{Deserialize, Serialize};

use super::{Command, Held, effects::Effects};
pub use crate::state::{Assumption, Passes, Premise};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Certainty {
    /// A real run that gets here has it, whatever the held programs do.
    #[default]
    Known,
    /// It is so if an assumption holds.
    Assumed,
    /// It is made of something held. For a status or a branch, what is shown is a guess.
    Unknown,
}

/// Tells which commands of two outcomes are the same one.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Position {
    /// In its own source, since all the commands of an alias have one range on the line.
    pub offset: usize,
    pub passes: Passes,
    /// How many of the line's own commands came before it.
    pub number: usize,
    /// How many differently named programs had been held.
    pub programs: usize,
    /// It has no expansion, so nothing can change its arguments.
    pub is_literal: bool,
}

/// What previewing the line's other outcomes found.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Outcomes {
    /// Those that do something which no earlier one does.
    pub others: Vec<Other>,
    /// The budget ended before every outcome was previewed.
    pub is_partial: bool,
    /// What the line's error rests on.
    pub error_assumes: Vec<Assumption>,
}

/// Only what is new in another outcome.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Other {
    /// Where it parts from the first.
    pub assumes: Vec<Assumption>,
    pub commands: Vec<Command>,
    pub held: Vec<Held>,
    pub effects: Effects,
}

impl Outcomes {
    pub fn commands(&self) -> impl Iterator<Item = &Command> + Clone {
        self.others.iter().flat_map(|other| &other.commands)
    }
}
