//! What a previewed line would do to files, and what it would print.

use bstr::BString;
use serde::{Deserialize, Serialize};

use super::{Item, certainty::Assumption, execute::Ending};

/// When something happened in one outcome, which is enough to look for it in the others.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Moment {
    /// The same in each outcome that does the same there.
    pub key: u64,
    /// How many of each there had been.
    pub decisions: usize,
    pub programs: usize,
    pub assumes: Vec<Assumption>,
    /// No earlier outcome has it.
    pub is_new: bool,
}

/// Something held that may touch files. Deeds become [`Effects`] when the outcome ends.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Deed {
    pub doing: Doing,
    /// Nothing if it is unknown.
    pub directory: Option<BString>,
    pub moment: Moment,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Doing {
    Program(Vec<Item>),
    Redirection { path: Item, appends: bool },
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Effects {
    /// In order.
    pub list: Vec<Effect>,
    /// The budget ended before every deed was judged.
    pub is_cut: bool,
    /// The first programs whose arguments do not tell what they do.
    pub unread: Vec<BString>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Effect {
    pub action: Action,
    /// The file that results, as seen from the directory in which the line starts.
    pub path: Item,
    pub from: Option<Item>,
    /// Absent for a redirection.
    pub program: Option<String>,
    pub is_directory: bool,
    /// The contents that it replaces.
    pub loss: Option<Contents>,
    /// Why it does not happen after all.
    pub snag: Option<Snag>,
    pub remark: Option<Remark>,
    /// Something before it may have changed files in a way that is not listed.
    pub follows_unread: bool,
    pub moment: Moment,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Action {
    Remove,
    Overwrite,
    Move,
    Copy,
    Link,
    Append,
    Create,
    Mode,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Contents {
    pub size: Option<u64>,
    pub arrival: Arrival,
}

/// How contents came to be where they are.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Arrival {
    BeforeTheLine,
    Moved(BString),
    Copied(BString),
    Written,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Snag {
    Missing,
    NoDirectory,
    Exists,
    IsDirectory,
    IsNoDirectory,
    NotEmpty,
    SameFile,
    IntoItself,
    Denied,
    /// `rm` refuses `.` and `..`.
    Dots,
    /// One command puts two files in one place.
    JustMade,
    /// `-n` or `-u` keeps the file that is there.
    Spared,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Remark {
    /// It takes in all that is in the directory.
    Descends,
    Asks,
    /// A program before it may make the file.
    NotYet,
    /// A symbolic link to nothing.
    Dangles,
    /// The new mode or owner, as written.
    Setting(BString),
}

/// What builtins and functions print where the user sees it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Output {
    pub pieces: Vec<Printed>,
    pub is_cut: bool,
    /// Of the whole line.
    pub ending: Ending,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Printed {
    pub kind: Print,
    pub bytes: BString,
    pub moment: Moment,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Print {
    Stdout,
    Stderr,
    /// The bytes are the code of a command whose output is not known.
    Unknown,
}

impl Effects {
    pub fn happening(&self) -> impl Iterator<Item = &Effect> + Clone {
        self.list.iter().filter(|effect| effect.snag.is_none())
    }

    pub fn losses(&self) -> impl Iterator<Item = &Effect> + Clone {
        self.happening().filter(|effect| effect.loss.is_some())
    }

    pub fn snags(&self) -> impl Iterator<Item = &Effect> + Clone {
        self.list.iter().filter(|effect| effect.snag.is_some())
    }
}

impl Effect {
    pub fn has_known_paths(&self) -> bool {
        self.path.known && self.from.as_ref().is_none_or(|from| from.known)
    }
}

impl Output {
    pub fn has(&self, kind: Print) -> bool {
        self.pieces.iter().any(|piece| piece.kind == kind)
    }
}
