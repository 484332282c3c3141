//! Gathering the names that match a word.

mod conclusion;

use bstr::{BString, ByteSlice};

pub use self::conclusion::MOST_CANDIDATES;
use super::{
    Answer, Matcher,
    scan::Place,
    word::{Quote, Word},
};
use crate::{
    error::{Error, Result},
    expand::{Expander, Host},
    source::{Origin, Source},
    state::{State, compctl::Flags},
    syntax::{Context, word::Mode},
    text::Text,
};

pub struct Search<'a> {
    pub host: &'a mut dyn Host,
    pub line: &'a [u8],
    pub cursor: usize,
    pub place: &'a Place,
    pub word: Word,
    /// Of `compctl -M`.
    pub matcher: Matcher,
    /// `compctl -h`: only a part of the word is completed, so the word goes on.
    pub is_in_part: bool,
    /// How many command lines `compctl -l` has made of this one.
    pub restarts: usize,
    /// Each explanation, and the number of its matches.
    pub explanations: Vec<(BString, usize)>,
    pub answer: Answer,
    stems: Vec<Stem>,
    /// In the order of first use.
    groups: Vec<Group>,
    matches: Vec<Match>,
}

/// What the matches of one source share: the text before them, and what is typed of them.
pub struct Stem {
    head: String,
    quote: Quote,
    pub before: BString,
    after: BString,
    matcher: Matcher,
    group: usize,
    is_of_files: bool,
    is_verbatim: bool,
    takes_all: bool,
    suffix: Option<(String, bool)>,
}

#[derive(PartialEq, Eq)]
struct Group {
    name: Option<BString>,
    is_sorted: bool,
    repeats: Repeats,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Repeats {
    Dropped,
    KeptIfApart,
    Kept,
}

#[derive(Clone, Copy)]
pub struct StemId(usize);

pub struct Match {
    stem: usize,
    name: BString,
    pub ending: Ending,
    pub meaning: String,
    /// By `$fignore`: offered only if nothing else is.
    pub is_last_resort: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Word,
    Directory,
    /// More may follow.
    Open,
}

impl<'a> Search<'a> {
    pub fn new(host: &'a mut dyn Host, line: &'a [u8], cursor: usize, place: &'a Place) -> Self {
        let (word, matcher, explanations, answer, stems, groups, matches) = Default::default();
        let (is_in_part, restarts) = (false, 0);
        Self {
            host,
            line,
            cursor,
            place,
            word,
            matcher,
            is_in_part,
            restarts,
            explanations,
            answer,
            stems,
            groups,
            matches,
        }
    }

    pub fn state(&self) -> &State {
        self.host.state()
    }

    pub fn count(&self) -> usize {
        self.matches.len()
    }

    /// How much of the prefix of `-P` the word has at `from`.
    pub fn after_prefix(&self, flags: &Flags, from: usize) -> usize {
        let prefix = flags.value(b'P').map_or(&b""[..], |prefix| prefix);
        from + prefix.iter().zip(self.word.sides(from).0).take_while(|(left, right)| left == right).count()
    }

    /// For names of files that start at `start` in the word's value. The prefix of `-P` belongs at `from`.
    pub fn stem(&mut self, flags: &Flags, from: usize, start: usize) -> StemId {
        let (word, line) = (&self.word, self.line);
        let between = word.spot(self.after_prefix(flags, from)).at..word.spot(start).at;
        let prefix = flags.value(b'P').map_or(&b""[..], |prefix| prefix);
        let head = [&line[word.range.start..word.spot(from).at], prefix, &line[between]].concat();
        let own = flags.value(b'M').and_then(|text| Matcher::parse(text).ok()).unwrap_or_default();
        let (before, after) = word.sides(start);
        let stem = Stem {
            head: head.to_str_lossy().into(),
            quote: word.spot(start).quote,
            before: before.into(),
            after: after.into(),
            matcher: own.and(&self.matcher),
            is_of_files: true,
            is_verbatim: flags.has(b'Q'),
            takes_all: flags.has(b'U'),
            suffix: flags.value(b'S').map(|suffix| (suffix.to_str_lossy().into(), flags.has(b'q'))),
            group: self.group_of(flags),
        };
        self.stems.push(stem);
        StemId(self.stems.len() - 1)
    }

    pub fn plain_stem(&mut self, flags: &Flags, from: usize) -> StemId {
        let stem = self.stem(flags, from, self.after_prefix(flags, from));
        self.stems[stem.0].is_of_files = false;
        stem
    }

    fn group_of(&mut self, flags: &Flags) -> usize {
        let name = flags.value(b'J').cloned();
        let repeats = match flags.has(b'V') {
            _ if flags.has(b'2') && name.is_some() => Repeats::Kept,
            true if flags.has(b'1') => Repeats::KeptIfApart,
            _ => Repeats::Dropped,
        };
        let group = Group { name, is_sorted: !flags.has(b'V'), repeats };
        self.groups.iter().position(|known| *known == group).unwrap_or_else(|| {
            self.groups.push(group);
            self.groups.len() - 1
        })
    }

    pub fn typed(&self, stem: StemId) -> &[u8] {
        &self.stems[stem.0].before
    }

    pub fn matching(&self, stem: StemId, name: &[u8]) -> Option<Match> {
        let Stem { before, after, matcher, takes_all, .. } = &self.stems[stem.0];
        let name = if *takes_all { name.into() } else { matcher.apply(before, after, name)? };
        let (name, meaning) = (name.into_owned().into(), String::new());
        Some(Match { stem: stem.0, name, ending: Ending::Word, meaning, is_last_resort: false })
    }

    pub fn keep(&mut self, matches: impl IntoIterator<Item = Match>) {
        self.matches.extend(matches.into_iter().filter(|found| !found.name.is_empty()));
    }

    pub fn add(&mut self, stem: StemId, names: impl IntoIterator<Item = impl AsRef<[u8]>>) {
        let matches: Vec<_> =
            names.into_iter().filter_map(|name| self.matching(stem, name.as_ref())).collect();
        self.keep(matches);
    }

    /// The full values of the matches since there were `earlier` of them.
    pub fn values_since(&self, earlier: usize) -> Vec<BString> {
        let value = |found: &Match| {
            let stem = &self.stems[found.stem];
            let suffix = stem.suffix.as_ref().map_or("", |(suffix, _)| suffix);
            [&Word::value_of(stem.head.as_bytes())[..], &found.name, suffix.as_bytes()].concat().into()
        };
        self.matches[earlier..].iter().map(value).collect()
    }

    /// Every stage of expansion. What depends on something held is left out.
    pub fn expand(&mut self, code: &[u8]) -> Result<Vec<BString>> {
        let source = Source::new(code, Origin::Evaluated { at: None });
        let word = Context::new(self.state().grammar()).parse_word(&source.whole(), Mode::Unquoted)?;
        let words = Expander::new(self.host).words(&[word])?;
        Ok(words.into_iter().filter(|text| !text.unknown).map(Text::into_bytes).collect())
    }

    /// For errors in the user's definitions, which the menu then shows.
    pub fn or_warn<T: Default>(&mut self, result: Result<T>) -> T {
        result.unwrap_or_else(|error: Error| {
            self.host.tracer().error(&error);
            T::default()
        })
    }
}
