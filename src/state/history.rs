//! The history list, and the options that decide what goes into it.

use std::{collections::VecDeque, ops::Range};

use bstr::{BString, ByteSlice};

use super::State;
use crate::{
    history::zsh_file::Event,
    options::Opt,
    os::{files, system},
    syntax::{
        self,
        alias::{AliasKind, AliasTable},
    },
};

/// `$HISTSIZE` until it is set.
pub const DEFAULT_SIZE: usize = 30;

#[derive(Debug, Default)]
pub struct History {
    /// Oldest first. The numbers rise, with gaps where duplicates were dropped.
    entries: VecDeque<Entry>,
    /// The number of the typed line that is running.
    running: Option<usize>,
    /// The last `!?text?`, for `!%`.
    pub last_search: Option<Search>,
    /// Nothing until `$HISTFILE` has been read.
    pub bookmark: Option<Bookmark>,
}

/// The history file as this shell last saw it.
#[derive(Clone, Debug)]
pub struct Bookmark {
    pub path: BString,
    pub length: u64,
    pub events: usize,
    /// The text of the last event, and when it started.
    pub last: Option<(BString, Option<i64>)>,
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub number: usize,
    pub text: BString,
    /// Seconds since the epoch.
    pub started: i64,
    pub seconds_taken: i64,
    pub standing: Standing,
    pub words: Words,
}

/// Where the words of an event are.
#[derive(Clone, Debug)]
pub enum Words {
    /// Where the shell would find them.
    Lexed,
    BetweenBlanks,
    Given(Vec<Range<usize>>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// Not yet in the history file.
    New,
    /// In the history file, or not meant for it.
    Saved,
    /// Read from a file.
    Loaded,
    /// Typed in another shell: SHARE_HISTORY.
    Foreign,
    /// Kept only until the next event, as with HIST_IGNORE_SPACE.
    Passing,
}

#[derive(Clone, Copy, Debug)]
pub struct Search {
    pub event: usize,
    pub word: usize,
}

#[derive(Debug)]
pub struct Suspended {
    pub history: History,
    /// `$HISTFILE`, `$HISTSIZE` and `$SAVEHIST` as they were.
    pub settings: [Option<BString>; 3],
    /// `fc -ap`: the depth of the function at whose end the list comes back.
    pub until_level: Option<usize>,
}

impl History {
    pub fn add(&mut self, text: BString) {
        self.push(text, Standing::New);
    }

    /// `print -s`: each argument is one word, whatever it holds.
    pub fn add_words(&mut self, words: &[BString]) {
        let ranges = words.iter().scan(0, |start, word| {
            let range = *start..*start + word.len();
            *start = range.end + 1;
            Some(range)
        });
        if let Some(entry) = self.push(bstr::join(" ", words).into(), Standing::New) {
            entry.words = Words::Given(ranges.collect());
        }
    }

    pub fn push(&mut self, text: BString, standing: Standing) -> Option<&mut Entry> {
        self.drop_passing();
        let started = i64::try_from(system::since_epoch().as_secs()).unwrap_or_default();
        self.entries.push_back(Entry {
            number: self.next_number(),
            text,
            started,
            seconds_taken: 0,
            standing,
            words: Words::Lexed,
        });
        self.entries.back_mut()
    }

    /// Each event with its number, oldest first.
    pub fn events(&self) -> impl DoubleEndedIterator<Item = (usize, &BString)> {
        self.entries.iter().map(|entry| (entry.number, &entry.text))
    }

    /// The same without those of other shells, which no search of a history reference finds.
    pub fn own_events(&self) -> impl DoubleEndedIterator<Item = (usize, &BString)> {
        let own = self.entries.iter().filter(|entry| entry.standing != Standing::Foreign);
        own.map(|entry| (entry.number, &entry.text))
    }

    pub fn entries(&self) -> impl DoubleEndedIterator<Item = &Entry> {
        self.entries.iter()
    }

    pub fn entry(&self, number: usize) -> Option<&Entry> {
        self.entries.get(self.entries.binary_search_by_key(&number, |entry| entry.number).ok()?)
    }

    /// The number that the next line will get.
    pub fn next_number(&self) -> usize {
        self.entries.back().map_or(1, |entry| entry.number + 1)
    }

    /// The number of the typed line that is running, if it is in this list.
    pub fn running(&self) -> Option<usize> {
        self.running
    }

    /// Notes how long the running line took.
    pub fn finish_running(&mut self) {
        let now = i64::try_from(system::since_epoch().as_secs()).unwrap_or_default();
        if let Some(entry) = self.entries.iter_mut().rfind(|entry| Some(entry.number) == self.running) {
            entry.seconds_taken = now.saturating_sub(entry.started);
        }
    }

    /// Drops the last event if it was to stay only until the next.
    fn drop_passing(&mut self) {
        self.entries.pop_back_if(|entry| entry.standing == Standing::Passing);
    }

    pub fn mark_saved(&mut self) {
        let unsaved = self.entries.iter_mut().filter(|entry| entry.standing == Standing::New);
        unsaved.for_each(|entry| entry.standing = Standing::Saved);
    }

    /// The number of the event that is `count` before the next, among those of this shell: `!!` must not run
    /// what was typed elsewhere.
    pub fn number_before(&self, count: usize) -> usize {
        let foreign = self.entries.iter().rev().filter(|entry| entry.standing == Standing::Foreign);
        let number = self.next_number().saturating_sub(count);
        foreign.fold(number, |number, entry| number.saturating_sub(usize::from(entry.number >= number)))
    }

    pub fn drop_duplicates(&mut self, most: usize) {
        let mut stays =
            without_duplicates(self.entries.iter().map(|entry| entry.text.as_slice()), most).into_iter();
        self.entries.retain(|_| stays.next().unwrap_or(true));
    }
}

fn between_blanks(text: &[u8]) -> Vec<Range<usize>> {
    let ranges = text.split(u8::is_ascii_whitespace).scan(0, |start, word| {
        let range = *start..*start + word.len();
        *start = range.end + 1;
        Some(range)
    });
    ranges.filter(|range| !range.is_empty()).collect()
}

/// For each of `texts`, whether it stays when the `most` oldest of those that come again are dropped.
pub fn without_duplicates<'a>(texts: impl DoubleEndedIterator<Item = &'a [u8]>, most: usize) -> Vec<bool> {
    let mut seen = foldhash::HashSet::default();
    let mut stays: Vec<_> = texts.rev().map(|text| most == 0 || seen.insert(text)).collect();
    stays.reverse();
    stays.iter_mut().filter(|stays| !**stays).skip(most).for_each(|stays| *stays = true);
    stays
}

impl State {
    /// Adds a typed line, after history expansion and before it runs. The options may make it
    /// [`Standing::Passing`] whatever `standing` says.
    pub fn remember_line(&mut self, line: &[u8], defines_function: bool, standing: Standing) {
        let line = line.strip_suffix(b"\n").unwrap_or(line);
        if !line.is_empty() {
            self.history.drop_passing();
        }
        if line.trim().is_empty() {
            return;
        }
        let words = syntax::word_ranges(line, self.prompt_grammar());
        let is_passing = standing == Standing::Passing
            || (defines_function && self.on(Opt::HistNoFunctions))
            || self.is_left_out(line, &words);
        let text = self.as_remembered(line, &words);
        if !is_passing {
            self.drop_duplicates_of(&text);
        }
        let standing = if is_passing { Standing::Passing } else { standing };
        self.history.running = self.history.push(text, standing).map(|entry| entry.number);
        self.trim_history();
    }

    /// Drops the events that `$HISTSIZE` has no room for. The latest always stays.
    pub fn trim_history(&mut self) {
        let size = self.history_setting("HISTSIZE").unwrap_or(DEFAULT_SIZE).max(1);
        if self.history.entries.len() > size && self.on(Opt::HistExpireDupsFirst) {
            self.history.drop_duplicates(self.history.entries.len() - size);
        }
        self.history.entries.drain(..self.history.entries.len().saturating_sub(size));
    }

    fn absolute_history_file(&self) -> Option<BString> {
        let path = std::path::absolute(files::path(&self.scalar("HISTFILE")?)).ok()?;
        Some(path.into_os_string().into_encoded_bytes().into())
    }

    /// Adds the file that `$HISTFILE` names now to [`State::guarded_files`].
    pub fn guard_history_file(&mut self) {
        self.guarded_files.extend(self.absolute_history_file());
    }

    pub fn stop_guarding_history_file(&mut self) {
        let path = self.absolute_history_file();
        self.guarded_files.retain(|guarded| Some(guarded) != path.as_ref());
    }

    pub fn finish_starting_up(&mut self) {
        self.is_starting_up = false;
        self.guard_history_file();
    }

    pub fn history_setting(&self, name: &str) -> Option<usize> {
        self.scalar(name)?.to_str().ok()?.parse().ok()
    }

    /// The grammar of typed lines, where comments need INTERACTIVE_COMMENTS.
    pub fn prompt_grammar(&self) -> syntax::Grammar<'_> {
        let grammar = self.grammar();
        syntax::Grammar { comment: grammar.comment.filter(|_| self.on(Opt::InteractiveComments)), ..grammar }
    }

    /// Where the words of an event are. Line breaks count as words.
    pub fn words_of_event(&self, number: usize, text: &[u8]) -> Vec<Range<usize>> {
        match self.history.entry(number).map(|entry| &entry.words) {
            Some(Words::Given(ranges)) => ranges.clone(),
            Some(Words::BetweenBlanks) => between_blanks(text),
            Some(Words::Lexed) | None => syntax::word_ranges(text, self.prompt_grammar()),
        }
    }

    /// Adds an event from a file or from the user's shell.
    pub fn add_event(&mut self, event: Event, standing: Standing) -> Option<&mut Entry> {
        let is_lexed = match standing {
            Standing::Loaded => self.on(Opt::HistLexWords),
            other => other != Standing::Foreign,
        };
        let entry = self.history.push(event.text.into_owned().into(), standing)?;
        (entry.started, entry.seconds_taken) = event.times.unwrap_or((entry.started, 0));
        entry.words = if is_lexed { Words::Lexed } else { Words::BetweenBlanks };
        Some(entry)
    }

    fn is_left_out(&self, line: &[u8], words: &[Range<usize>]) -> bool {
        let words: Vec<_> = words.iter().take(3).map(|range| &line[range.clone()]).collect();
        let alias = words.first().and_then(|name| self.aliases.table(AliasTable::Words).get(name.as_bstr()));
        let has_space = line.starts_with(b" ")
            || alias.is_some_and(|alias| alias.kind == AliasKind::Regular && alias.text.starts_with(b" "));
        let lists_history = match words.strip_prefix(&[&b"builtin"[..]]).unwrap_or(&words) {
            [b"history" | b"r", ..] => true,
            [b"fc", flags, ..] => flags.starts_with(b"-") && flags.contains(&b'l'),
            _ => false,
        };
        (has_space && self.on(Opt::HistIgnoreSpace)) || (lists_history && self.on(Opt::HistNoStore))
    }

    fn as_remembered(&self, line: &[u8], words: &[Range<usize>]) -> BString {
        let (mut text, mut copied) = (BString::default(), 0);
        let is_superfluous =
            |gap: &[u8]| self.on(Opt::HistReduceBlanks) && gap.iter().all(|byte| b" \t".contains(byte));
        for range in words {
            let (gap, word) = (&line[copied.min(range.start)..range.start], &line[range.clone()]);
            let kept = if is_superfluous(gap) {
                usize::from(copied > 0 || self.on(Opt::HistIgnoreSpace))
            } else {
                gap.len()
            };
            text.extend(gap.iter().take(kept).chain(word));
            let operator = word.trim_start_with(|character| character.is_ascii_digit());
            if self.on(Opt::HistAllowClobber) && matches!(operator, b">" | b">>") {
                text.push(b'|');
            }
            copied = range.end;
        }
        text.extend_from_slice(if is_superfluous(&line[copied..]) { b"" } else { &line[copied..] });
        text
    }

    fn drop_duplicates_of(&mut self, text: &[u8]) {
        let ignores_all = self.on(Opt::HistIgnoreAllDups);
        let is_same = |entry: &Entry| text.fields().eq(entry.text.fields());
        if (ignores_all || self.on(Opt::HistIgnoreDups)) && self.history.entries.back().is_some_and(is_same) {
            self.history.entries.pop_back();
        }
        if ignores_all {
            self.history.entries.retain(|entry| !is_same(entry));
        }
    }
}
