//! Gathering the names that match a word, and turning them into an [`Answer`].

use bstr::{BString, ByteSlice};
use foldhash::HashSet;

use super::{
    Answer, Candidate, Matcher,
    scan::Place,
    word::{Quote, Word},
};
use crate::{
    error::{Error, Result},
    expand::{Expander, Host},
    explain::display,
    options::Opt,
    source::{Origin, Source},
    state::{State, compctl::Flags},
    syntax::{
        Context,
        alias::{AliasKind, AliasTable},
        word::Mode,
    },
    text::{
        Text,
        order::{self, Numbers},
    },
};

/// The most candidates that go to the menu. The rest are counted, and take part in the common prefix.
pub const MOST_CANDIDATES: usize = 2_000;
/// What takes away a slash or a suffix that completion added.
const SEPARATORS: &str = " \t\n;&|";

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
    /// The name and the letters of each group, in the order of first use.
    groups: Vec<(Option<BString>, [bool; 3])>,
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
    is_verbatim: bool,
    takes_all: bool,
    suffix: Option<(String, bool)>,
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

    /// For names that start at `start` in the word's value. The prefix of `-P` belongs at `from`.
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
            is_verbatim: flags.has(b'Q'),
            takes_all: flags.has(b'U'),
            suffix: flags.value(b'S').map(|suffix| (suffix.to_str_lossy().into(), flags.has(b'q'))),
            group: self.group_of(flags),
        };
        self.stems.push(stem);
        StemId(self.stems.len() - 1)
    }

    pub fn plain_stem(&mut self, flags: &Flags, from: usize) -> StemId {
        self.stem(flags, from, self.after_prefix(flags, from))
    }

    fn group_of(&mut self, flags: &Flags) -> usize {
        let name = flags.value(b'J').cloned();
        let letters = b"V12".map(|letter| name.is_some() && flags.has(letter));
        let group = (name, letters);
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

    /// The word's expansion as the only candidate, if it has one.
    pub fn expansion(&mut self) -> Option<Answer> {
        let range = self.value_range();
        let code = &self.line[range.clone()];
        let words =
            self.expand(code).ok().filter(|words| !words.is_empty() && *words != [Word::value_of(code)])?;
        let quoted: Vec<_> = words.iter().map(|word| self.whole_word_text(word)).collect();
        let candidate =
            Candidate { text: quoted.join(" "), ends_word: words.len() > 1, ..Candidate::default() };
        Some(Answer { range, candidates: vec![candidate], ..Answer::default() })
    }

    fn whole_word_text(&self, value: &[u8]) -> String {
        let aliases = self.state().aliases.table(AliasTable::Words);
        let is_global_alias =
            aliases.get(value.as_bstr()).is_some_and(|alias| alias.kind == AliasKind::Global);
        let text = Quote::None.protect(value, self.state());
        if value.is_empty() || is_global_alias { format!("''{text}") } else { text }
    }

    pub fn conclude(&mut self, title: &str) -> Answer {
        let mut matches = self.distinct_matches();
        let common = self.common(&matches);
        let picks_first = matches.iter().any(|found| self.stems[found.stem].takes_all);
        let omitted = matches.len().saturating_sub(MOST_CANDIDATES);
        let is_sorted = |found: &Match| !self.groups[self.stems[found.stem].group].1[0];
        if omitted > 0 && matches.iter().all(is_sorted) {
            // Collation is too slow for a whole large directory.
            matches.select_nth_unstable_by(MOST_CANDIDATES, |left, right| left.name.cmp(&right.name));
        }
        matches.truncate(MOST_CANDIDATES);
        let candidates = self.sorted(matches).into_iter().map(|found| self.candidate(found)).collect();
        let explanations = std::mem::take(&mut self.explanations);
        Answer {
            title: title.into(),
            range: self.word.range.clone(),
            candidates,
            omitted,
            common,
            headings: explanations
                .iter()
                .map(|(text, count)| super::control::explain(text, *count))
                .collect(),
            picks_first: self.state().on(Opt::MenuComplete)
                || (picks_first && self.state().on(Opt::AutoMenu)),
            ..std::mem::take(&mut self.answer)
        }
    }

    fn distinct_matches(&mut self) -> Vec<Match> {
        let mut matches = std::mem::take(&mut self.matches);
        if matches.iter().any(|found| !found.is_last_resort) {
            matches.retain(|found| !found.is_last_resort);
        }
        let is_exact = |found: &Match| found.name == self.stems[found.stem].before;
        if self.state().on(Opt::RecExact) && matches.iter().any(is_exact) {
            matches.retain(is_exact);
        }
        let (mut seen, mut previous) = (HashSet::default(), None);
        let is_new = matches.iter().map(|found| {
            let stem = &self.stems[found.stem];
            let key = (stem.group, &stem.head, &found.name);
            match self.groups[stem.group].1 {
                [_, _, true] => true,
                [true, true, _] => previous.replace(key) != Some(key),
                _ => seen.insert(key),
            }
        });
        let mut is_new = is_new.collect::<Vec<_>>().into_iter();
        matches.retain(|_| is_new.next() == Some(true));
        matches
    }

    fn sorted(&self, matches: Vec<Match>) -> Vec<Match> {
        let numbers =
            if self.state().on(Opt::NumericGlobSort) { Numbers::Unsigned } else { Numbers::default() };
        order::sort_by(matches, |left, right| {
            let [group, other] = [left, right].map(|found| self.stems[found.stem].group);
            group.cmp(&other).then_with(|| match self.groups[group].1 {
                [true, ..] => std::cmp::Ordering::Equal,
                _ => order::compare(&left.name, &right.name, numbers),
            })
        })
    }

    fn common(&self, matches: &[Match]) -> Option<Candidate> {
        let first = matches.first()?;
        let (stem, mut shared) = (&self.stems[first.stem], first.name.as_slice());
        for found in matches {
            let other = &self.stems[found.stem];
            let length =
                shared.iter().zip(found.name.iter()).take_while(|(left, right)| left == right).count();
            shared = shared.get(..length).filter(|_| other.head == stem.head && !other.takes_all)?;
        }
        let whole = first.name.char_indices().map(|(_, end, _)| end).take_while(|&end| end <= shared.len());
        let shared = &shared[..whole.last().unwrap_or(0)];
        // With a match specification, the shared part may say less than what is typed.
        stem.matcher.apply(&stem.before, &stem.after, shared)?;
        let text = self.text(stem, shared);
        let is_longer =
            shared != stem.before || !self.line[self.word.range.clone()].starts_with(stem.head.as_bytes());
        is_longer.then(|| Candidate { text, after: self.open_end(stem), ..Candidate::default() })
    }

    fn text(&self, stem: &Stem, name: &[u8]) -> String {
        let is_argument = self.place.index > 0 && self.place.site.is_none();
        let quoted = match name.to_str() {
            Ok(text) if stem.is_verbatim && !text.contains(|it| it != ' ' && display::is_unseen(it)) => {
                return [&stem.head, text].concat();
            }
            _ if stem.head.is_empty() && is_argument && !name.is_empty() => self.whole_word_text(name),
            _ => stem.quote.protect(name, self.state()),
        };
        // Backticks take off one level of backslashes first.
        match self.place.in_backticks && name.find_byteset(br"\$`").is_some() {
            true => stem.head.clone() + &quoted.replace('\\', r"\\").replace('`', r"\`"),
            false => stem.head.clone() + &quoted,
        }
    }

    /// A closing quote that the word had stays after the cursor.
    fn open_end(&self, stem: &Stem) -> String {
        if self.word.is_closed { stem.quote.closer().into() } else { String::new() }
    }

    fn candidate(&self, found: Match) -> Candidate {
        let stem = &self.stems[found.stem];
        let slash = if found.ending == Ending::Directory { "/" } else { "" };
        let mut candidate = Candidate {
            label: display::plain(&found.name) + slash,
            meaning: found.meaning,
            text: self.text(stem, &found.name),
            after: self.open_end(stem),
            ..Candidate::default()
        };
        match (&stem.suffix, found.ending) {
            _ if self.word.goes_on => {}
            (Some((suffix, is_removable)), _) => candidate.end_with(suffix, *is_removable),
            (None, Ending::Directory) => candidate.end_with("/", self.state().on(Opt::AutoRemoveSlash)),
            (None, Ending::Word) if !self.is_in_part => {
                candidate.text += stem.quote.closer();
                (candidate.after, candidate.ends_word) = (String::new(), true);
            }
            (None, _) => {}
        }
        candidate
    }
}

impl Candidate {
    fn end_with(&mut self, suffix: &str, is_removable: bool) {
        self.text += suffix;
        if is_removable {
            let itself = if suffix.chars().count() == 1 { suffix } else { "" };
            (self.removable, self.removed_by) = (suffix.len(), [SEPARATORS, itself].concat());
        }
    }
}
