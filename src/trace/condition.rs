//! Steps of `[[ … ]]`.

use serde::{Deserialize, Serialize};

use crate::{os::listing::Kind, pattern::view::View, state::Number};

/// One test that was reached. `before` is its operands.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Condition {
    pub test: Test,
    pub truth: Truth,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Truth {
    True,
    False,
    /// It depends on something that a preview held.
    Unknown,
    /// `-o` named no option, which is neither true nor false.
    NoSuchOption,
}

impl From<bool> for Truth {
    fn from(holds: bool) -> Self {
        if holds { Self::True } else { Self::False }
    }
}

impl std::ops::Not for Truth {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::True => Self::False,
            Self::False => Self::True,
            neither => neither,
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Test {
    /// With the letter after the dash, and what is at the path if it is a test of a file.
    Unary {
        letter: u8,
        found: Option<Kind>,
    },
    Pattern {
        negated: bool,
        /// Of the operands, if the budget kept both whole.
        view: Option<View>,
        /// Operators in the pattern were quoted or came from a parameter, and would have matched if active.
        lost_operators: bool,
    },
    /// `after` is the match and its groups.
    Regex,
    Order {
        before: bool,
    },
    Newer,
    Older,
    SameFile,
    Numbers {
        relation: String,
        values: Option<(Number, Number)>,
    },
}
