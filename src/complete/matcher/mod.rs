//! Match specifications such as `m:{a-z}={A-Z} r:|.=*`, which widen what a typed word matches.
//! As in zsh, they work on bytes.

mod parse;

use std::borrow::Cow;

use bstr::ByteSlice;
use foldhash::HashSet;

/// The default has no rules, and matches by prefix.
#[derive(Clone, Debug, Default)]
pub struct Matcher {
    rules: Vec<Rule>,
    /// `x:` has cut off whatever is added later.
    is_closed: bool,
}

#[derive(Clone, Debug)]
struct Rule {
    side: Side,
    /// An upper-case letter: the typed text stays on the line.
    keeps_typed: bool,
    anchor: Sequence,
    coanchor: Sequence,
    typed: Sequence,
    offered: Offered,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Side {
    Anywhere,
    Beginning,
    End,
    Left,
    Right,
}

#[derive(Clone, Debug)]
enum Offered {
    Fixed(Sequence),
    /// `*`
    UpToAnchor,
    /// `**`
    Anything,
}

type Sequence = Vec<Element>;

#[derive(Clone, Debug)]
struct Element {
    bytes: Vec<u8>,
    /// `{…}`: each byte stands for the one at the same place in the braces on the other side.
    corresponds: bool,
}

/// How far the typed word and the name have been matched, and what goes on the line for that much.
struct Progress {
    typed: usize,
    name: usize,
    text: Vec<u8>,
}

fn starts(sequence: &Sequence, text: &[u8]) -> bool {
    text.len() >= sequence.len()
        && sequence.iter().zip(text).all(|(element, byte)| element.bytes.contains(byte))
}

fn ends(sequence: &Sequence, text: &[u8]) -> bool {
    text.len().checked_sub(sequence.len()).is_some_and(|start| starts(sequence, &text[start..]))
}

fn repeats(sequence: &Sequence, text: &[u8]) -> bool {
    text.chunks(sequence.len().max(1)).all(|chunk| !sequence.is_empty() && starts(sequence, chunk))
}

impl Matcher {
    /// The rules of `self`, and then those of `other`.
    pub fn and(mut self, other: &Self) -> Self {
        if !self.is_closed {
            self.rules.extend_from_slice(&other.rules);
        }
        self
    }

    /// What goes on the line for `name`, if it matches a word with `before` and `after` around the cursor.
    pub fn apply<'n>(&self, before: &[u8], after: &[u8], name: &'n [u8]) -> Option<Cow<'n, [u8]>> {
        let is_open_ended = || self.rules.iter().any(Rule::opens_end);
        let ends_well = |rest: &[u8]| rest.ends_with(after) || (is_open_ended() && rest.contains_str(after));
        if name.strip_prefix(before).is_some_and(ends_well) {
            return Some(name.into());
        }
        if self.rules.is_empty() {
            return None;
        }
        let (mut pending, mut seen) =
            (vec![Progress { typed: 0, name: 0, text: Vec::new() }], HashSet::default());
        while let Some(progress) = pending.pop() {
            if progress.typed == before.len() && ends_well(&name[progress.name..]) {
                return Some([&progress.text, &name[progress.name..]].concat().into());
            }
            if seen.insert((progress.typed, progress.name)) {
                pending.extend(self.steps(&progress, before, name).into_iter().rev());
            }
        }
        None
    }

    /// The ways to go on, the preferred one first.
    fn steps(&self, from: &Progress, typed: &[u8], name: &[u8]) -> Vec<Progress> {
        let step = |typed_length: usize, name_length: usize, keeps_typed: bool| {
            let (typed_end, name_end) = (from.typed + typed_length, from.name + name_length);
            let piece = if keeps_typed { &typed[from.typed..typed_end] } else { &name[from.name..name_end] };
            Progress { typed: typed_end, name: name_end, text: [&from.text, piece].concat() }
        };
        let is_same = typed.get(from.typed).is_some_and(|byte| name.get(from.name) == Some(byte));
        let mut steps = Vec::from_iter(is_same.then(|| step(1, 1, false)));
        for keeps_typed in [false, true] {
            let applies = |rule: &&Rule| rule.keeps_typed == keeps_typed && rule.applies(typed, from.typed);
            for rule in self.rules.iter().filter(applies) {
                let lengths = rule.lengths(&typed[from.typed..], name, from.name);
                steps.extend(lengths.into_iter().map(|length| step(rule.typed.len(), length, keeps_typed)));
            }
        }
        steps
    }
}

impl Rule {
    /// `r:|=*`
    fn opens_end(&self) -> bool {
        self.side == Side::Right
            && self.anchor.is_empty()
            && self.typed.is_empty()
            && !matches!(self.offered, Offered::Fixed(_))
    }

    fn applies(&self, typed: &[u8], at: usize) -> bool {
        let (before, here) = typed.split_at(at);
        let after = here.get(self.typed.len()..).unwrap_or_default();
        starts(&self.typed, here)
            && match self.side {
                Side::Anywhere => true,
                Side::Beginning => repeats(&self.typed, before),
                Side::End => repeats(&self.typed, after),
                Side::Left if self.anchor.is_empty() => before.is_empty(),
                Side::Left => ends(&self.anchor, before) && starts(&self.coanchor, after),
                Side::Right if self.anchor.is_empty() => after.is_empty(),
                Side::Right => starts(&self.anchor, after) && ends(&self.coanchor, before),
            }
    }

    /// The lengths of what the start of `typed` can stand for in `name` at `at`.
    fn lengths(&self, typed: &[u8], name: &[u8], at: usize) -> Vec<usize> {
        let rest = &name[at..];
        let is_anchor = |length: &usize| !self.anchor.is_empty() && starts(&self.anchor, &rest[*length..]);
        let lengths = match &self.offered {
            Offered::Fixed(offered) if starts(offered, rest) && self.corresponds(typed, offered, rest) => {
                offered.len()..=offered.len()
            }
            Offered::Fixed(_) => return Vec::new(),
            Offered::UpToAnchor => 0..=(0..rest.len()).find(is_anchor).unwrap_or(rest.len()),
            Offered::Anything => 0..=rest.len(),
        };
        let needs_anchor = self.side == Side::Right && !self.anchor.is_empty();
        lengths.filter(|length| !needs_anchor || is_anchor(length)).collect()
    }

    fn corresponds(&self, typed: &[u8], offered: &Sequence, name: &[u8]) -> bool {
        let left = self.typed.iter().zip(typed).filter(|(element, _)| element.corresponds);
        let right = offered.iter().zip(name).filter(|(element, _)| element.corresponds);
        left.zip(right).all(|((left, typed), (right, offered))| {
            left.bytes.iter().zip(&right.bytes).any(|pair| pair == (typed, offered))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_examples_of_the_manual() {
        for (specification, typed, name, expected) in [
            ("m:{[:lower:]}={[:upper:]}", "fo", "FOO", Some("FOO")),
            ("m:{a-z}={A-Z}", "fo", "FPO", None),
            ("M:_=", "f_o", "foo", Some("f_oo")),
            ("b:-=+", "--a", "++ab", Some("++ab")),
            ("b:-=+", "a-", "a+", None),
            ("B:0=", "00a", "ab", Some("00ab")),
            ("L:|-=", "-f", "foo", Some("-foo")),
            ("r:|.=*", "..u", "comp.sources.unix", Some("comp.sources.unix")),
            ("r:|.=*", ".u", "comp.sources.unix", None),
            ("r:|.=**", ".u", "comp.sources.unix", Some("comp.sources.unix")),
            ("L:--|no-=", "--no-", "--foo", Some("--no-foo")),
            ("r:?||[[:upper:]]=*", "fB", "fooBar", Some("fooBar")),
            ("r:?||[[:upper:]]=*", "fB", "fooHooBar", None),
            ("r:?||[[:upper:]]=*", "B", "fooBar", None),
            ("L:.||[[:alpha:]]=by", "pass.n", "pass.byname", Some("pass.name")),
            ("l:|=*", "oba", "foobar", Some("foobar")),
            ("x: m:a=b", "a", "b", None),
        ] {
            let matcher = Matcher::parse(specification.as_bytes()).unwrap();
            let found = matcher.apply(typed.as_bytes(), b"", name.as_bytes());
            assert_eq!(found.as_deref(), expected.map(str::as_bytes), "{specification} on {typed}");
        }
    }
}
