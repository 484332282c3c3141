//! Steps that reshape a word after its substitutions: braces, quote removal and filename expansion.

use serde::{Deserialize, Serialize};

use super::Stage;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Word {
    Brace,
    /// Quotes came off. `protected` lists the characters that would have been syntax without them.
    QuotesRemoved {
        protected: Vec<u8>,
    },
    /// An unquoted word expanded to nothing, and so is no argument.
    EmptyRemoved,
    /// The output of a command substitution was split at `$IFS`.
    OutputSplit,
    Filename,
}

impl Word {
    pub fn stage(&self) -> Stage {
        match self {
            Self::Brace => Stage::Brace,
            Self::QuotesRemoved { .. } | Self::EmptyRemoved => Stage::Quote,
            Self::OutputSplit => Stage::Command,
            Self::Filename => Stage::Filename,
        }
    }
}
