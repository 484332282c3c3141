//! Turning the matches into an [`Answer`]: distinct, sorted, quoted, and each with its ending.

use bstr::ByteSlice;
use foldhash::HashSet;

use super::{Ending, Match, Repeats, Search, Stem};
use crate::{
    complete::{
        Answer, Candidate, control,
        word::{Quote, Word},
    },
    expand::Expander,
    explain::display,
    options::Opt,
    source::{Origin, Source},
    syntax::alias::{AliasKind, AliasTable},
    text::order::{self, Numbers},
};

/// The most candidates that go to the menu. The rest are counted, and take part in the common prefix.
pub const MOST_CANDIDATES: usize = 2_000;
/// What takes away a slash or a suffix that completion added.
const SEPARATORS: &str = " \t\n;&|";

impl Search<'_> {
    /// The word's expansion as the only candidate, if it has one and all of it is known.
    pub fn expansion(&mut self) -> Option<Answer> {
        let (range, mark) = (self.value_range(), self.state().taint.mark());
        let code = &self.line[range.clone()];
        if let Ok(Some(recalled)) = Expander::new(self.host).expand_history(&Source::new(code, Origin::Typed))
        {
            let candidate =
                Candidate { text: recalled.source.text.to_str().ok()?.into(), ..Candidate::default() };
            return Some(Answer { range, candidates: vec![candidate], ..Answer::default() });
        }
        code.find_byteset("$`*?[{(<^#")?;
        let words = self.expand(code).ok()?;
        if words.is_empty() || words == [Word::value_of(code)] || self.state().taint.read_unknown_since(mark)
        {
            return None;
        }
        let quoted: Vec<_> = words.iter().map(|word| self.whole_word_text(word)).collect();
        let candidate =
            Candidate { text: quoted.join(" "), ends_word: words.len() > 1, ..Candidate::default() };
        Some(Answer { range, candidates: vec![candidate], ..Answer::default() })
    }

    /// A file may have the name of a global alias.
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
        let is_sorted = |found: &Match| self.groups[self.stems[found.stem].group].is_sorted;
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
            headings: explanations.iter().map(|(text, count)| control::explain(text, *count)).collect(),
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
            match self.groups[stem.group].repeats {
                Repeats::Kept => true,
                Repeats::KeptIfApart => previous.replace(key) != Some(key),
                Repeats::Dropped => seen.insert(key),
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
            group.cmp(&other).then_with(|| match self.groups[group].is_sorted {
                false => std::cmp::Ordering::Equal,
                true => order::compare(&left.name, &right.name, numbers),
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
        let quoted = match name.to_str() {
            Ok(text) if stem.is_verbatim && !text.contains(|it| it != ' ' && display::is_unseen(it)) => {
                return [&stem.head, text].concat();
            }
            _ if stem.head.is_empty() && stem.is_of_files && !name.is_empty() => self.whole_word_text(name),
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
