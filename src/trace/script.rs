//! Where a script that is being stepped through has got to.

use std::ops::Range;

use bstr::BString;
use serde::{Deserialize, Serialize};

/// A whole piece of code, as the source pane shows it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Listing {
    /// None for code that is in no file, such as that of `eval`.
    pub file: Option<BString>,
    pub text: BString,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Place {
    /// None if it is the same as in the place before.
    pub listing: Option<Listing>,
    /// Bytes of the listing.
    pub range: Range<usize>,
}

/// The script waits before a command.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Stop {
    pub place: Place,
    /// The functions, sourced files and `eval`s in progress, outermost first.
    pub stack: Vec<BString>,
    /// `$?`
    pub status: i32,
    pub forks: Option<Forks>,
}

/// Why a part of the command will run in another process, where there are no stops.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Forks {
    Subshell,
    Pipeline,
    Background,
}

/// How far to go before the next stop. A breakpoint on the way stops each of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Stride {
    Step,
    Next,
    Out,
    Continue,
}

/// A file, and a line of it counted from 1.
pub type Breakpoint = (BString, usize);
