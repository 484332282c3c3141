//! Steps that change the text of the line before it is parsed.

use serde::{Deserialize, Serialize};

use super::Stage;
use crate::syntax::alias::AliasKind;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Input {
    History,
    Alias { kind: AliasKind, after_space: bool },
}

impl Input {
    pub fn stage(&self) -> Stage {
        match self {
            Self::History => Stage::History,
            Self::Alias { .. } => Stage::Alias,
        }
    }
}
