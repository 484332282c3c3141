//! Names of parameters after a `$`, and what can stand in a subscript.

use std::ops::Range;

use bstr::{BString, ByteSlice};

use super::{
    Answer, Candidate, files, letters, names,
    scan::{self, Spelling},
    search::Search,
    word::Word,
};
use crate::{
    explain::display,
    options::Opt,
    state::{
        Value,
        compctl::{Flags, without_backslashes},
    },
};

pub const TITLE: &str = "Parameters";

impl Search<'_> {
    pub(super) fn parameter(&mut self, name: Range<usize>, spelling: Spelling) -> Answer {
        let next = self.line.get(name.end).copied();
        let mut answer = self.parameter_names(name);
        let is_closed = next.is_some_and(|next| !b" \t\n\")".contains(&next));
        for candidate in &mut answer.candidates {
            candidate.ends_word = false;
            if !is_closed {
                self.close_parameter(candidate, spelling);
            }
        }
        answer
    }

    fn parameter_names(&mut self, name: Range<usize>) -> Answer {
        let mut names = names::parameters(self.state(), &Flags::of(b"v"));
        names.retain(|(name, _)| scan::name_length(name) > 0 && !name[0].is_ascii_digit());
        self.choose(name, &Flags::default(), &names, TITLE)
    }

    /// Completes the text at `range` from `names` alone.
    pub(super) fn choose(
        &mut self,
        range: Range<usize>,
        flags: &Flags,
        names: &[(BString, String)],
        title: &str,
    ) -> Answer {
        let matchers = self.state().compctl.matchers.iter().flat_map(|text| super::Matcher::parse(text));
        for matcher in std::iter::once(Default::default()).chain(matchers).collect::<Vec<_>>() {
            for cursor in [range.end, self.cursor] {
                if self.count() == 0 {
                    (self.word, self.matcher) =
                        (Word::read(self.line, range.clone(), cursor), matcher.clone());
                    let stem = self.plain_stem(flags, 0);
                    self.add_described(stem, names.to_vec());
                }
            }
        }
        self.conclude(title)
    }

    fn close_parameter(&self, candidate: &mut Candidate, spelling: Spelling) {
        let state = self.state();
        let is_directory = state.on(Opt::AutoParamSlash)
            && spelling != Spelling::Arithmetic
            && matches!(state.glance(&candidate.text), Some((Value::Scalar(path), _)) if files::is_directory(path));
        let brace = if spelling == Spelling::Braced { "}" } else { "" };
        candidate.text += brace;
        if is_directory {
            candidate.text.push('/');
        }
        candidate.ends_word = spelling == Spelling::Bare && !is_directory;
        if state.on(Opt::AutoParamKeys) {
            candidate.removable = brace.len() + usize::from(is_directory || candidate.ends_word);
            candidate.removed_by = if brace.is_empty() { ":[/" } else { ":[}#%-+?" }.into();
        }
    }

    pub(super) fn subscript(&mut self, name: &[u8], inside: Range<usize>) -> Answer {
        let typed = &self.line[inside.start..self.cursor];
        let flags_length = typed.strip_prefix(b"(").map(|flags| 1 + letters::subscript_flags_length(flags));
        if flags_length == Some(typed.len()) {
            return letters::subscript_flags(&typed[1..]).at(self.cursor);
        }
        let start = inside.start + flags_length.map_or(0, |length| length + 1);
        let is_closed = self.line.get(inside.end) == Some(&b']');
        let range = start..if is_closed { inside.end } else { self.cursor };
        let mut answer = match self.state().get(&name.to_str_lossy()).map(|parameter| parameter.value) {
            Some(Value::Assoc(table)) => self.keys(range, table.iter().map(|(key, _)| key), is_closed),
            _ if typed.is_empty() => letters::opening_subscript_flags().at(self.cursor),
            _ => {
                let length = typed.iter().rev().take_while(|byte| scan::name_length(&[**byte]) > 0).count();
                self.parameter_names(self.cursor - length..self.cursor)
            }
        };
        answer.candidates.iter_mut().for_each(|candidate| candidate.ends_word = false);
        answer
    }

    fn keys<'k>(
        &mut self,
        range: Range<usize>,
        keys: impl Iterator<Item = &'k BString>,
        is_closed: bool,
    ) -> Answer {
        let typed = &self.line[range.clone()];
        let start = without_backslashes(typed);
        let matching = keys.filter(|key| key.starts_with(&start));
        let mut written: Vec<_> = matching.map(|key| (key_text(key), display::plain(key))).collect();
        written.sort_unstable();
        let candidate = |(text, label): (String, String)| Candidate {
            label,
            text: text + if is_closed { "" } else { "]" },
            ..Candidate::default()
        };
        let common = common_start(&written).filter(|common| common.len() > typed.len());
        let common = common.map(|text| Candidate { text, ..Candidate::default() });
        let omitted = written.split_off(written.len().min(super::search::MOST_CANDIDATES)).len();
        let candidates = written.into_iter().map(candidate).collect();
        Answer { title: "Keys".into(), range, candidates, common, omitted, ..Answer::default() }
    }
}

/// What sorted texts all start with, up to any escape.
fn common_start(sorted: &[(String, String)]) -> Option<String> {
    let pairs = sorted.first()?.0.chars().zip(sorted.last()?.0.chars());
    Some(
        pairs
            .take_while(|(left, right)| left == right && !r"\$".contains(*left))
            .map(|pair| pair.0)
            .collect(),
    )
}

/// In a subscript, quotes are part of the key and a backslash protects only a few characters.
/// Any other key is written as a substitution that gives it.
fn key_text(key: &[u8]) -> String {
    const ESCAPABLE: &str = r"[](){}$\";
    let consists_of = |others: &str| {
        let is_plain =
            |it: char| (it.is_alphanumeric() && !display::is_unseen(it)) || "_-./:+=%".contains(it);
        key.to_str()
            .ok()
            .filter(|text| !text.is_empty() && text.chars().all(|it| is_plain(it) || others.contains(it)))
    };
    if let Some(text) = consists_of(ESCAPABLE) {
        return text
            .chars()
            .flat_map(|it| ESCAPABLE.contains(it).then_some('\\').into_iter().chain([it]))
            .collect();
    }
    if let Some(text) = consists_of(" *?@#,") {
        return format!("${{:-{text}}}");
    }
    let escape = |&byte: &u8| match byte {
        _ if byte.is_ascii_alphanumeric() => char::from(byte).to_string(),
        _ => format!(r"\x{byte:02x}"),
    };
    format!("${{(g::):-{}}}", key.iter().map(escape).collect::<String>())
}
