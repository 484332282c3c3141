//! Facts that the inspectors draw, and that steps of several kinds can have.

use bstr::BString;
use serde::{Deserialize, Serialize};

use crate::pattern::view::View;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Aside {
    /// The first few patterns that matched within the step, and the first few that did not.
    pub attempts: Vec<Attempt>,
    /// On the last of a command's redirections.
    pub redirections: Option<Redirections>,
}

/// One pattern against one text. The view's ranges are in these two.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Attempt {
    pub pattern: BString,
    pub subject: BString,
    pub view: View,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Redirections {
    /// How many siblings, up to and with this step, expand and make them.
    pub steps: usize,
    /// The command's place in a pipeline.
    pub reads_pipe: bool,
    pub writes_pipe: bool,
}
