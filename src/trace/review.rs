//! What a user should know before a line really runs. It is kept apart from the steps, which a budget may cut.

use std::hash::{DefaultHasher, Hash, Hasher};

use bstr::BString;
use serde::{Deserialize, Serialize};

use super::{
    LineRange,
    effects::{Deed, Effects, Output},
};
use crate::text::Text;

/// The longest that each list gets.
const KEPT: usize = 200;
/// The first few globs keep more of their matches than those that a loop goes on to expand.
const FIRST_GLOBS: usize = 8;
const NAMES_OF_FIRST: usize = 5_000;
const NAMES_OF_LATER: usize = 50;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Review {
    /// In the order expanded.
    pub globs: Vec<Matches>,
    /// The sum of the digests of the globs that did not fit.
    pub later_globs: u64,
    pub deeds: Vec<Deed>,
    pub effects: Effects,
    pub output: Output,
    pub parts: Vec<Part>,
    /// Globs that are an error unless a held program makes a match.
    pub unmatched: Vec<BString>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Matches {
    pub pattern: BString,
    /// The first of `count`.
    pub names: Vec<BString>,
    pub count: usize,
    /// Of all the names, in order.
    pub digest: u64,
}

/// A command substitution whose output a preview cannot work out by itself.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Part {
    pub range: LineRange,
    /// Stands for its text and its inputs.
    pub key: u64,
    pub standing: Standing,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Standing {
    Held,
    /// An earlier answer was used.
    Answered,
    /// It has just been run, on request.
    Evaluated(Answer),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Answer {
    pub output: Vec<u8>,
    pub status: i32,
}

impl Review {
    pub fn add_glob(&mut self, pattern: &[u8], words: &[Text]) {
        let mut hasher = DefaultHasher::new();
        words.iter().for_each(|word| word.bytes().hash(&mut hasher));
        let names = words.iter().take(self.room_for_names()).map(|word| word.bytes().into()).collect();
        self.add_matches(Matches {
            pattern: pattern.into(),
            names,
            count: words.len(),
            digest: hasher.finish(),
        });
    }

    fn room_for_names(&self) -> usize {
        if self.globs.len() < FIRST_GLOBS { NAMES_OF_FIRST } else { NAMES_OF_LATER }
    }

    fn add_matches(&mut self, mut matches: Matches) {
        matches.names.truncate(self.room_for_names());
        match self.globs.len() < KEPT {
            true => self.globs.push(matches),
            false => self.later_globs = self.later_globs.wrapping_add(matches.digest),
        }
    }

    pub fn add_unmatched(&mut self, pattern: BString) {
        if self.unmatched.len() < FIRST_GLOBS && !self.unmatched.contains(&pattern) {
            self.unmatched.push(pattern);
        }
    }

    pub fn add_part(&mut self, part: Part) {
        if self.parts.len() < KEPT || matches!(part.standing, Standing::Evaluated(_)) {
            self.parts.push(part);
        }
    }

    /// Takes in a fork's.
    pub fn merge(&mut self, child: Self) {
        child.globs.into_iter().for_each(|matches| self.add_matches(matches));
        self.deeds.extend(child.deeds);
        self.output.pieces.extend(child.output.pieces);
        self.output.is_cut |= child.output.is_cut;
        child.parts.into_iter().for_each(|part| self.add_part(part));
        child.unmatched.into_iter().for_each(|pattern| self.add_unmatched(pattern));
        self.later_globs = self.later_globs.wrapping_add(child.later_globs);
    }

    pub fn held_parts(&self) -> impl Iterator<Item = &Part> + Clone {
        self.parts.iter().filter(|part| matches!(part.standing, Standing::Held))
    }
}
