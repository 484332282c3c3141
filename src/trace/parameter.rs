//! Steps of parameter expansion.

use bstr::BString;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Parameter {
    /// One level of `${…}`. Its children are the rules that applied, in order. An inner level is a child
    /// of rule 1, and the substitutions in an operand are children of the rule that needed them.
    Level {
        name: Option<BString>,
        quoted: bool,
    },
    Rule(Applied),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Applied {
    /// From "Rules" in `man zshexpn`.
    pub number: u8,
}
