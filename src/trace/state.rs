//! How a line depends on the shell's state: what it read, and what it would do under other options.

use std::{
    collections::BTreeSet,
    hash::{DefaultHasher, Hash, Hasher},
};

use bstr::BString;
use serde::{Deserialize, Serialize};

use super::{
    Detail, Step, Trace, Values,
    execute::{Construct, Execute},
};
use crate::options::{Emulation, Opt, Options};

/// Later names are left out.
const MOST_NAMES: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Kind {
    Parameter,
    Option,
    Alias,
    Function,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Reads {
    /// Parameters that the code expanded, aliases that it used and functions that it called, in order.
    pub names: Vec<(Kind, BString)>,
    /// The options that a preview looked at, whether or not they made a difference.
    pub options: BTreeSet<Opt>,
}

impl Reads {
    pub fn add(&mut self, kind: Kind, name: &[u8]) {
        if self.names.len() < MOST_NAMES && !self.has(kind, name) {
            self.names.push((kind, name.into()));
        }
    }

    pub fn has(&self, kind: Kind, name: &[u8]) -> bool {
        self.names.iter().any(|known| known.0 == kind && known.1 == name)
    }

    pub fn of_kind(&self, kind: Kind) -> impl Iterator<Item = &BString> {
        self.names.iter().filter(move |known| known.0 == kind).map(|known| &known.1)
    }

    pub fn merge(&mut self, other: Self) {
        other.names.iter().for_each(|(kind, name)| self.add(*kind, name));
        self.options.extend(other.options);
    }
}

/// One thing that the shell knows by name.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Entry {
    pub kind: Kind,
    pub name: BString,
    /// Such as `array-local` or `global alias`.
    pub description: String,
    /// For a function, the lines of its body.
    pub values: Values,
    /// A special or exported parameter, or an option at its default: every shell has dozens.
    pub is_stock: bool,
}

/// Options that previews are to pretend to have.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct WhatIf {
    pub emulation: Option<Emulation>,
    /// These apply after the emulation.
    pub settings: Vec<(Opt, bool)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Change {
    Set(Opt, bool),
    Emulate(Emulation),
}

impl WhatIf {
    pub fn is_on(&self) -> bool {
        *self != Self::default()
    }

    pub fn sets(&self, option: Opt) -> bool {
        self.settings.iter().any(|setting| setting.0 == option)
    }

    /// Makes the change, or takes it back if the same option or emulation was changed before.
    pub fn toggle(&mut self, change: Change) {
        match change {
            Change::Set(option, _) if self.sets(option) => {
                self.settings.retain(|setting| setting.0 != option)
            }
            Change::Set(option, on) => self.settings.push((option, on)),
            Change::Emulate(emulation) => {
                self.emulation = (self.emulation != Some(emulation)).then_some(emulation);
            }
        }
    }

    pub fn toggled(&self, change: Change) -> Self {
        let mut other = self.clone();
        other.toggle(change);
        other
    }

    pub fn applied_to(&self, mut options: Options) -> Options {
        self.emulation.into_iter().for_each(|emulation| options.emulate(emulation, false));
        self.settings.iter().for_each(|&(option, on)| options.set(option, on));
        options
    }
}

/// What a line comes to, without the steps that led there.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Outcome {
    pub deeds: Vec<Deed>,
    pub error: Option<BString>,
    /// Of the arguments, which `deeds` may hold only in part.
    digest: u64,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Deed {
    Command(Values),
    Assignment(BString, Values),
    Redirection(Values),
    /// `[[ ]]` or `(( ))`, and whether it held.
    Test(BString, bool),
}

impl Outcome {
    pub fn of(trace: &Trace) -> Self {
        let (mut deeds, mut hasher) = (Vec::new(), DefaultHasher::new());
        gather(&trace.steps, &mut deeds);
        let arguments = trace.commands.iter().flat_map(|command| &command.arguments.items);
        arguments.for_each(|item| item.bytes.hash(&mut hasher));
        let error = trace.error.as_ref().map(|failure| failure.message.clone());
        Self { deeds, error, digest: hasher.finish() }
    }
}

fn gather(steps: &[Step], deeds: &mut Vec<Deed>) {
    for step in steps {
        let after = || step.after.clone();
        deeds.extend(match &step.detail {
            Detail::Execute(Execute::Command { .. }) => Some(Deed::Command(after())),
            _ if step.failed => None,
            Detail::Execute(Execute::Assignment { target, .. }) => {
                Some(Deed::Assignment(target.clone(), after()))
            }
            Detail::Execute(Execute::Redirection { .. }) => Some(Deed::Redirection(after())),
            Detail::Execute(Execute::Compound {
                construct: Construct::Condition | Construct::Arithmetic,
                ending,
            }) => Some(Deed::Test(step.code.clone(), ending.status == Some(0))),
            _ => None,
        });
        gather(&step.children, deeds);
    }
}

/// The line under each change that could matter to it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Survey {
    /// Without any what-if.
    pub real: Outcome,
    /// Under the what-if that the changes start from.
    pub current: Outcome,
    /// The emulations, and each option that makes a difference.
    pub variants: Vec<(Change, Outcome)>,
    pub coverage: Coverage,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Coverage {
    #[default]
    Complete,
    /// Time ran out before every option was tried.
    Partial,
    /// Two previews under the same options differ, so a difference would prove nothing.
    Unsteady,
}

impl Survey {
    pub fn outcome_of(&self, change: Change) -> Option<&Outcome> {
        self.variants.iter().find(|variant| variant.0 == change).map(|variant| &variant.1)
    }

    /// Each with the value that it has now.
    pub fn deciding_options(&self) -> impl Iterator<Item = (Opt, bool, &Outcome)> {
        self.variants.iter().filter_map(|(change, outcome)| match *change {
            Change::Set(option, on) => Some((option, !on, outcome)),
            Change::Emulate(_) => None,
        })
    }
}
