//! Completion: what can stand at the cursor, and the state of the menu that offers it. Nothing here draws.
//!
//! [`answer`] may run the user's shell code, so the shell calls it in a preview's fork.

mod answer;
mod control;
mod editing;
mod files;
mod letters;
mod matcher;
mod menu;
mod names;
mod parameters;
mod qualifiers;
mod scan;
mod search;
#[cfg(test)]
mod tests;
mod word;

use std::ops::Range;

use serde::{Deserialize, Serialize};

pub use self::{
    answer::{Answer, Candidate},
    editing::{Asked, Completing, MenuKey},
    matcher::Matcher,
    menu::{Grid, Menu},
};
use self::{
    scan::{Marks, Place, Role, Site},
    search::Search,
    word::Word,
};
use crate::{expand::Host, options::Opt, pattern::Operators, state::State, text::Text};

/// The title of candidates for a whole word.
const WORDS: &str = "Completions";

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Question {
    pub line: String,
    /// In bytes.
    pub cursor: usize,
    /// A word that nothing completes is expanded instead.
    pub expands: bool,
    /// The line is a value, as in `vared`, so it has no commands.
    pub is_value: bool,
}

pub fn answer(host: &mut dyn Host, question: &Question) -> Answer {
    let (line, cursor) = (question.line.as_bytes(), question.line.floor_char_boundary(question.cursor));
    let state = host.state();
    let history = state.history_characters()[0].filter(|_| state.on(Opt::BangHist));
    let mut place = scan::place(line, cursor, Marks { comment: state.prompt_grammar().comment, history });
    if question.is_value && place.role == Role::Word {
        place.role = Role::File;
    }
    // A pattern of `compctl -g` that matches nothing is no error.
    let null_glob = state.on(Opt::NullGlob);
    let mut search = Search::new(host, line, cursor, &place);
    search.host.state_mut().options.set(Opt::NullGlob, true);
    let mut answer = match place.site.clone() {
        Some(site) => search.site(site),
        None => search.whole_word(),
    };
    if answer.candidates.is_empty()
        && answer.headings.is_empty()
        && question.expands
        && place.role != Role::None
    {
        answer = search.expansion().unwrap_or(answer);
    }
    search.host.state_mut().options.set(Opt::NullGlob, null_glob);
    answer
}

pub fn has_wildcards(state: &State, text: &Text) -> bool {
    Operators { options: &state.options, disabled: &state.disabled_patterns }.occur_in(text)
}

impl Search<'_> {
    fn site(&mut self, site: Site) -> Answer {
        let (line, cursor) = (self.line, self.cursor);
        match site {
            Site::Parameter(name, spelling) => self.parameter(name, spelling),
            Site::Subscript { name, inside } => self.subscript(&line[name], inside),
            Site::ParameterFlags(start) => letters::parameter_flags(&line[start..cursor]).at(cursor),
            Site::Modifiers(start, modified) => letters::modifiers(&line[start..cursor], modified).at(cursor),
            Site::Group(start) => self.group(start),
            Site::Nothing => Answer::default(),
        }
    }

    /// As in zsh, the whole word must match. Where nothing does, text may be missing at the cursor.
    fn whole_word(&mut self) -> Answer {
        let range = self.value_range();
        let is_inside = self.cursor < range.end;
        if !(is_inside && self.state().on(Opt::CompleteInWord)) {
            let answer = self.with_each_matcher(Word::read(self.line, range.clone(), range.end));
            if !is_inside || !answer.candidates.is_empty() {
                return answer;
            }
        }
        let slash = (self.cursor..range.end).find(|&at| self.line[at] == b'/');
        let mut word = Word::read(self.line, range.start..slash.unwrap_or(range.end), self.cursor);
        word.goes_on = slash.is_some();
        self.with_each_matcher(word)
    }

    /// The word, without the name that an assignment starts with.
    fn value_range(&self) -> Range<usize> {
        let Place { word, role, .. } = self.place;
        let target = scan::target_length(&self.line[word.clone()]).filter(|_| *role == Role::Assignment);
        target.map(|length| word.start + length).filter(|&start| start <= self.cursor).unwrap_or(word.start)
            ..word.end
    }

    fn with_each_matcher(&mut self, word: Word) -> Answer {
        self.word = word;
        let specifications = self.state().compctl.matchers.iter().flat_map(|text| Matcher::parse(text));
        let mut matchers: Vec<_> = specifications.collect();
        matchers.resize(matchers.len().max(1), Matcher::default());
        for matcher in matchers {
            self.matcher = matcher;
            self.follow_definitions();
            if self.count() > 0 {
                break;
            }
        }
        self.conclude(WORDS)
    }
}
