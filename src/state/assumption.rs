//! What a preview takes for granted where it cannot know.

use std::ops::Range;

use bstr::BString;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Assumption {
    /// Bytes of the typed line.
    pub range: Range<usize>,
    pub premise: Premise,
    /// False in an outcome that takes the opposite for granted.
    pub holds: bool,
}

/// Each is worded in `explain::certainty`. Unless a variant says otherwise, its text is code as written.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Premise {
    /// The command of this name, which was held.
    Succeeds(BString),
    /// The same, for one that is not installed, and whose handler was held.
    Fails(BString),
    /// A test of an unknown value.
    IsTrue(BString),
    Matches {
        subject: BString,
        pattern: BString,
    },
    /// The unknown word or count of a loop gives it a pass.
    GivesPass(BString),
    /// A loop makes no more passes than it has so far.
    LoopEnds,
    /// The path of a redirection.
    Opens(BString),
    /// An unknown word causes no error.
    Expands(BString),
    /// These commands, which were held, change no file that the line goes on to read.
    FilesStay(Vec<BString>),
    /// A held write, such as that to the file of this name, changes nothing else that the line goes on to read.
    WritesOnly(BString),
    /// These programs do not use a descriptor that the shell goes on to read.
    InputStays(Vec<BString>),
    /// An unknown value is only data, where it could be an assignment: `(( $(count) ))` may be `(( x = 1 ))`.
    SetsNoOther(BString),
    /// Code that could not be previewed changes nothing that the rest of the line uses.
    ChangesNothing(BString),
    /// This command, which was held, does not set off the trap of this signal.
    SendsNoSignal {
        name: BString,
        signal: BString,
    },
    /// This code met the isolation of a trial, and would act alike in the conditions that `given` names.
    ActsAlike {
        code: BString,
        given: String,
    },
}

impl Assumption {
    /// Whether it supposes an error or a signal that nothing points to. Such an outcome counts, but is seldom worth showing.
    pub fn is_remote(&self) -> bool {
        !self.holds
            && matches!(self.premise, Premise::Opens(_) | Premise::Expands(_) | Premise::SendsNoSignal { .. })
    }
}

impl Premise {
    /// Leaves out the programs after the first `count`, which came too late to matter.
    pub fn keep_programs(&mut self, count: usize) {
        if let Self::FilesStay(names) | Self::InputStays(names) = self {
            names.truncate(count.max(1));
        }
    }

    /// Whether it is a guess at an unknown value, and not just the usual way for a program to behave.
    pub fn is_guess(&self) -> bool {
        matches!(self, Self::IsTrue(_) | Self::Matches { .. } | Self::GivesPass(_) | Self::LoopEnds)
    }
}
