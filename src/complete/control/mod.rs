//! Carrying out the definitions of `compctl`: which of them apply to a word, and in what order.

mod conditions;
mod sources;
mod stock;

use std::ops::Range;

use bstr::{BString, ByteSlice};

pub use self::sources::explain;
use super::{
    scan::{self, Marks, Role},
    search::Search,
    word::Word,
};
use crate::{
    limits,
    options::Opt,
    pattern::Pattern,
    state::compctl::{Definition, Flags, Onward},
    syntax::alias::AliasTable,
    text::Text,
};

/// The command that a word belongs to, as definitions see it.
#[derive(Clone)]
struct Command {
    /// Without their quotes.
    words: Vec<BString>,
    /// Of the word being completed; none if that is not one of the words.
    index: Option<usize>,
    /// How much of the word is no part of the completion.
    from: usize,
    /// The words that `-l` passes on.
    arguments: Range<usize>,
}

impl Command {
    fn new(words: Vec<BString>, index: Option<usize>, from: usize) -> Self {
        Self { arguments: 1..words.len(), words, index, from }
    }
}

impl Search<'_> {
    pub(super) fn follow_definitions(&mut self) {
        if self.place.role == Role::None {
            return;
        }
        let is_pattern = (0..self.word.value.len())
            .any(|at| b"*?[".iter().any(|&it| self.word.has_bare(self.line, at, it)));
        if is_pattern && self.state().on(Opt::GlobComplete) {
            return self.matches_of_pattern();
        }
        let words = self.place.words.iter().map(|word| Word::value_of(&self.line[word.clone()])).collect();
        let mut command =
            Command::new(words, Some(self.place.index).filter(|_| self.place.role == Role::Word), 0);
        let first = self.place.words.first().map(|first| self.line[first.clone()].into());
        if let Some(first) =
            first.filter(|_| command.index > Some(0) && !self.state().on(Opt::CompleteAliases))
        {
            self.replace_aliases(first, &mut command);
        }
        self.restarts = 0;
        self.complete_in(&command);
    }

    fn replace_aliases(&self, mut name: BString, command: &mut Command) {
        let (aliases, mut used) = (self.state().aliases.table(AliasTable::Words), Vec::new());
        while let Some(alias) = aliases.get(&name).filter(|alias| !alias.disabled && !used.contains(&name)) {
            let text = [alias.text.as_slice(), b" "].concat();
            let mut ranges = scan::place(&text, text.len(), Marks::default()).words;
            ranges.pop();
            command.words.splice(..1, ranges.iter().map(|word| Word::value_of(&text[word.clone()])));
            command.index = command.index.map(|index| index + ranges.len() - 1);
            command.arguments = 1..command.words.len();
            let Some(first) = ranges.first() else { return };
            used.push(std::mem::replace(&mut name, text[first.clone()].into()));
        }
    }

    fn complete_in(&mut self, command: &Command) {
        // `compctl -l x x` would start again for ever.
        self.restarts += 1;
        if self.restarts > limits::NESTING.most() {
            return;
        }
        let first = self.state().compctl.first.clone();
        if self.follow(&first, command) == Some(Onward::Stop) || self.filename_expansion(command.from) {
            return;
        }
        match command.index {
            Some(0) => _ = self.follow(&self.state().compctl.command.clone(), command),
            Some(_) => self.argument(command),
            None => self.by_default(command),
        }
    }

    /// Completes `~name` and `=command`. False for any other word.
    fn filename_expansion(&mut self, from: usize) -> bool {
        let starts_with = |byte| self.word.has_bare(self.line, from, byte) && self.word.cursor > from;
        match () {
            () if self.word.sides(from).0.contains(&b'/') => return false,
            () if starts_with(b'~') => self.tildes(from + 1),
            () if starts_with(b'=') && self.state().on(Opt::Equals) && self.word.value.len() > from + 1 => {
                let flags = Flags::of(b"m");
                let stem = self.plain_stem(&flags, from + 1);
                self.names(&flags, stem);
            }
            () => return false,
        }
        true
    }

    fn argument(&mut self, command: &Command) {
        let typed = &command.words[0];
        let name = typed
            .strip_prefix(b"=")
            .and_then(|name| self.state().find_program(name))
            .unwrap_or(typed.clone());
        let names = [name.as_slice(), name.rsplit_str("/").next().unwrap_or_default()];
        for (pattern, definition) in self.state().compctl.patterns.clone() {
            let applies = names.iter().any(|name| self.fits(&pattern, name));
            if applies && self.follow(&definition, command) == Some(Onward::Stop) {
                return;
            }
        }
        match names.iter().find_map(|name| self.state().compctl.named.get(name.as_bstr())).cloned() {
            Some(definition) => _ = self.follow(&definition, command),
            None if self.state().compctl.has_stock_default() && self.stock_argument(names[1], command) => {}
            None => self.by_default(command),
        }
    }

    fn by_default(&mut self, command: &Command) {
        let before = self.count();
        self.follow(&self.state().compctl.default.clone(), command);
        if self.count() == before && self.state().compctl.has_stock_default() {
            self.after_separator(command);
        }
    }

    fn pattern(&self, text: &[u8]) -> Option<Pattern> {
        Pattern::compile(&Text::pattern(text), &self.state().pattern_settings()).ok()
    }

    fn fits(&self, pattern: &[u8], text: &[u8]) -> bool {
        self.pattern(pattern).is_some_and(|pattern| pattern.matches(text))
    }

    /// Tries the alternatives until one matches. Gives the `-t` of the flags that were used last.
    fn follow(&mut self, definition: &Definition, command: &Command) -> Option<Onward> {
        let mut onward = None;
        for (index, flags) in definition.iter().enumerate() {
            let before = self.count();
            match flags.is_empty() && index > 0 && index + 1 == definition.len() {
                true if self.restarts < limits::NESTING.most() => {
                    self.restarts += 1;
                    self.by_default(command);
                }
                _ => onward = self.follow_branches(flags, command),
            }
            if self.count() > before && onward != Some(Onward::NextAlternative) {
                break;
            }
        }
        onward
    }

    fn follow_branches(&mut self, flags: &Flags, command: &Command) -> Option<Onward> {
        let mut outcome = None;
        for branch in &flags.branches {
            let Some(narrowed) = self.satisfies(&branch.condition, command) else { continue };
            outcome = Some(self.follow(&branch.definition, &narrowed));
            if outcome != Some(Some(Onward::NextBranch)) {
                break;
            }
        }
        match outcome {
            None | Some(Some(Onward::FlagsBeforeBranches)) => self.generate(flags, command),
            Some(onward) => return onward.or(flags.onward),
        }
        flags.onward
    }
}
