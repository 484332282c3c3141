//! Rule 7 for the operators that take a pattern: `#`, `%`, `:#` and `/`.

use std::{ops::Range, rc::Rc};

use super::{level::Level, operator::require_set};
use crate::{
    error::{At, Result},
    expand::{Expander, filename::Places, substitute::Place, value::Value, watch::Watch},
    limits,
    options::Opt,
    pattern::{Extent, Match, Pattern, view::Aim},
    syntax::tree::{FlagArgument, Scope, Side, Word},
    text::{Charset, Text},
    trace::parameter::Effect,
};

/// The flags that choose what `#` and `%` give instead of the rest of the word.
const REPORT_FLAGS: &[u8] = b"MRBEN";

fn compile(level: &mut Level, word: &Word) -> Result<(Rc<Pattern>, Text, Watch)> {
    require_set(level)?;
    let text = level.shell.single(word)?;
    let options = level.shell.state().options;
    if level.flags.has(b'*') {
        level.shell.state_mut().options.set(Opt::ExtendedGlob, true);
    }
    let pattern = level.shell.compile(&text).at(&word.span);
    let watch = level.shell.watch_pattern(&text);
    level.shell.state_mut().options = options;
    let pattern = pattern?;
    if level.is_unknown() {
        let all = Match { range: 0..0, groups: vec![Some(0..0); pattern.captures()] };
        level.shell.set_references(&pattern, b"", &all)?;
    }
    Ok((pattern, text, watch))
}

/// The `(I)` flag: which match to take, from one.
fn nth(level: &mut Level) -> Result<usize> {
    match level.flags.last(b"I").map(|flag| &flag.argument) {
        Some(FlagArgument::Number(word)) => {
            Ok(level.shell.integer_word(word)?.unsigned_abs().max(1) as usize)
        }
        _ => Ok(1),
    }
}

/// Replaces each word by what `change` makes of it. Nothing removes an element, or empties a scalar.
fn change_words(
    level: &mut Level,
    mut change: impl FnMut(&mut Level, &[u8]) -> Result<Option<Vec<u8>>>,
) -> Result<()> {
    level.value = match level.take_value() {
        Value::Scalar(text) => Value::literal(change(level, text.bytes())?.unwrap_or_default()),
        Value::Array(elements, form) => {
            let (mut words, mut tally) = (Vec::with_capacity(elements.len()), limits::Tally::default());
            for bytes in elements.iter() {
                let changed = change(level, bytes)?;
                tally.add(changed.as_ref().map(Vec::len))?;
                words.extend(changed.map(Text::literal));
            }
            Value::array(words, form)
        }
    };
    Ok(())
}

pub fn strip(level: &mut Level, side: Side, longest: bool, word: &Word) -> Result<()> {
    let ((pattern, text, watch), nth) = (compile(level, word)?, nth(level)?);
    let extent = if longest { Extent::Longest } else { Extent::Shortest };
    let (anywhere, charset, mut matched) = (level.flags.has(b'S'), level.shell.state().charset(), 0);
    let report = Report::of(level);
    change_words(level, |level, subject| {
        let found = match (side, anywhere) {
            (Side::Start, false) => pattern.match_from(subject, 0, extent),
            (Side::End, false) => pattern.match_suffix(subject, extent),
            (Side::Start, true) => nth_from_start(&pattern, subject, extent, nth, charset),
            (Side::End, true) => nth_from_end(&pattern, subject, extent, nth, charset),
        };
        let missed = if anywhere { Aim::Anywhere } else { aim_at(side) };
        let aim = found.as_ref().map_or(missed, |found| Aim::Found(found.range.clone()));
        watch.note(level.shell.tracer(), subject, aim);
        if let Some(found) = &found {
            matched += 1;
            level.shell.set_references(&pattern, subject, found)?;
        }
        Ok(Some(report.on(subject, found.map_or(0..0, |found| found.range))))
    })?;
    let (from_end, reports) = (side == Side::End, level.flags.last(b"MBEN").is_some());
    level.note(|| Effect::Strip {
        pattern: text.into_bytes(),
        from_end,
        longest,
        anywhere,
        matched,
        reports,
    });
    Ok(())
}

fn aim_at(side: Side) -> Aim {
    if side == Side::Start { Aim::Start } else { Aim::End }
}

/// Matches may overlap: each starting position counts once.
fn matches_by_start<'a>(
    pattern: &'a Pattern,
    subject: &'a [u8],
    extent: Extent,
    charset: Charset,
) -> impl Iterator<Item = Match> + 'a {
    std::iter::successors(pattern.find(subject, 0, extent), move |last| {
        let (_, width) = charset.first(&subject[last.range.start..])?;
        pattern.find(subject, last.range.start + width, extent)
    })
}

/// A pattern that can match nothing has that as its first shortest match.
fn nth_from_start(
    pattern: &Pattern,
    subject: &[u8],
    extent: Extent,
    nth: usize,
    charset: Charset,
) -> Option<Match> {
    let empty = (extent == Extent::Shortest)
        .then(|| pattern.match_range(subject, subject.len()..subject.len()))
        .flatten();
    let empty = empty.map(|found| Match { range: 0..0, ..found });
    empty.into_iter().chain(matches_by_start(pattern, subject, extent, charset)).nth(nth - 1)
}

/// Counting past the first match gives the last one again.
fn nth_from_end(
    pattern: &Pattern,
    subject: &[u8],
    extent: Extent,
    nth: usize,
    charset: Charset,
) -> Option<Match> {
    let all: Vec<_> = matches_by_start(pattern, subject, extent, charset).collect();
    all.iter().nth_back(nth - 1).or(all.last()).cloned()
}

/// What the `M`, `R`, `B`, `E` and `N` flags ask for, in that order.
struct Report {
    flags: Vec<u8>,
    charset: Charset,
}

impl Report {
    fn of(level: &Level) -> Self {
        let flags = REPORT_FLAGS.iter().copied().filter(|&flag| level.flags.has(flag)).collect();
        Self { flags, charset: level.shell.state().charset() }
    }

    fn on(&self, subject: &[u8], found: Range<usize>) -> Vec<u8> {
        let number = |bytes: &[u8], more: usize| (self.charset.count(bytes) + more).to_string().into_bytes();
        let item = |flag: &u8| match (flag, &subject[..found.start], &subject[found.end..]) {
            (b'M', ..) => subject[found.clone()].to_vec(),
            (b'R', rest, []) | (b'R', [], rest) => rest.to_vec(),
            (b'R', before, after) => [before, after].concat(),
            (b'B', before, _) => number(before, 1),
            (b'E', ..) => number(&subject[..found.end], 1),
            _ => number(&subject[found.clone()], 0),
        };
        match self.flags.as_slice() {
            [_, _, ..] => bstr::join(" ", self.flags.iter().map(item)),
            only => item(only.first().unwrap_or(&b'R')),
        }
    }
}

pub fn filter(level: &mut Level, word: &Word) -> Result<()> {
    let (pattern, text, watch) = compile(level, word)?;
    let keeps_matches = level.flags.has(b'M');
    let drops_matches = level.flags.has(b'R') || level.flags.last(REPORT_FLAGS).is_none();
    let (report, mut matched) = (Report::of(level), 0);
    change_words(level, |level, subject| {
        let matches = level.shell.test(&pattern, subject)?;
        matched += usize::from(matches);
        watch.note(
            level.shell.tracer(),
            subject,
            if matches { Aim::Found(0..subject.len()) } else { Aim::Whole },
        );
        let word = report.on(subject, 0..if matches { subject.len() } else { 0 });
        let dropped = word.is_empty() && if matches { drops_matches } else { keeps_matches };
        Ok((!dropped).then_some(word))
    })?;
    level.note(|| Effect::Filter { pattern: text.into_bytes(), keeps_matches, matched });
    Ok(())
}

pub fn replace(level: &mut Level, scope: Scope, word: &Word, replacement: &Word) -> Result<()> {
    let (pattern, text, watch) = compile(level, word)?;
    if level.is_unknown() {
        return level.shell.single(replacement).map(drop);
    }
    let extent = if level.flags.has(b'S') { Extent::Shortest } else { Extent::Longest };
    let mut replacing = Replacing { nth: nth(level)?, extent, ..Replacing::new(pattern, scope, replacement) };
    (replacing.quoted, replacing.watch) = (level.place.quoted, watch);
    replacing.prepare(level.shell)?;
    change_words(level, |level, subject| {
        let before = replacing.count;
        let word = replacing.apply(level.shell, subject)?;
        Ok((scope != Scope::Whole || replacing.count == before || !word.is_empty()).then_some(word))
    })?;
    level.note(|| Effect::Replace { pattern: text.into_bytes(), replaced: replacing.count });
    Ok(())
}

/// A replacement by pattern, for `${name/…/…}` and for `:s` under HIST_SUBST_PATTERN.
pub struct Replacing<'w> {
    pattern: Rc<Pattern>,
    scope: Scope,
    extent: Extent,
    nth: usize,
    replacement: &'w Word,
    quoted: bool,
    /// The replacement's text, unless it must be expanded again for each match.
    fixed: Option<Text>,
    watch: Watch,
    pub count: usize,
}

impl<'w> Replacing<'w> {
    pub fn new(pattern: Rc<Pattern>, scope: Scope, replacement: &'w Word) -> Self {
        Self {
            pattern,
            scope,
            extent: Extent::Longest,
            nth: 1,
            replacement,
            quoted: false,
            fixed: None,
            watch: Watch::default(),
            count: 0,
        }
    }

    /// Expands the replacement once, unless it may refer to what the pattern matched.
    pub fn prepare(&mut self, shell: &mut Expander) -> Result<()> {
        if !self.pattern.has_references() {
            self.fixed = Some(self.expand_replacement(shell)?);
        }
        Ok(())
    }

    pub fn apply(&mut self, shell: &mut Expander, subject: &[u8]) -> Result<Vec<u8>> {
        let (mut result, mut copied) = (Vec::with_capacity(subject.len()), 0);
        let mut counted = crate::expand::matching::Counted::default();
        let mut next = self.first_match(subject, shell.state().charset());
        if next.is_none() {
            self.watch.note(shell.tracer(), subject, self.aim());
        }
        while let Some(found) = next {
            self.watch.note(shell.tracer(), subject, Aim::Found(found.range.clone()));
            result.extend_from_slice(&subject[copied..found.range.start]);
            match &self.fixed {
                Some(text) => result.extend_from_slice(text.bytes()),
                None => {
                    shell.set_references_after(&self.pattern, subject, &found, &mut counted)?;
                    result.extend_from_slice(self.expand_replacement(shell)?.bytes());
                }
            }
            limits::BYTES.check(result.len())?;
            (copied, self.count) = (found.range.end, self.count + 1);
            next = (self.scope == Scope::All)
                .then(|| self.match_after(&found, subject, shell.state().charset()))
                .flatten();
        }
        result.extend_from_slice(&subject[copied..]);
        Ok(result)
    }

    fn aim(&self) -> Aim {
        match self.scope {
            Scope::First | Scope::All => Aim::Anywhere,
            Scope::Anchored(side) => aim_at(side),
            Scope::BothEnds | Scope::Whole => Aim::Whole,
        }
    }

    fn expand_replacement(&self, shell: &mut Expander) -> Result<Text> {
        shell.single_at(self.replacement, Place { quoted: self.quoted, ..Place::SINGLE }, Places::Start)
    }

    fn first_match(&self, subject: &[u8], charset: Charset) -> Option<Match> {
        match self.scope {
            Scope::First => nth_from_start(&self.pattern, subject, self.extent, self.nth, charset),
            Scope::All => {
                // An empty match that is skipped counts again, so (I) never gets past it.
                let after = |last: &Match| {
                    if last.range.is_empty() {
                        Some(last.clone())
                    } else {
                        self.match_after(last, subject, charset)
                    }
                };
                std::iter::successors(self.pattern.find(subject, 0, self.extent), after)
                    .nth((self.nth - 1).min(subject.len() + 1))
            }
            Scope::Anchored(Side::Start) => self.pattern.match_from(subject, 0, self.extent),
            Scope::Anchored(Side::End) => self.pattern.match_suffix(subject, self.extent),
            Scope::BothEnds | Scope::Whole => self.pattern.match_range(subject, 0..subject.len()),
        }
    }

    /// No search starts at the very end, so `${s//*/x}` makes one replacement, not two.
    fn match_after(&self, last: &Match, subject: &[u8], charset: Charset) -> Option<Match> {
        let step = if last.range.is_empty() { charset.first(&subject[last.range.end..])?.1 } else { 0 };
        let from = last.range.end + step;
        if from < subject.len() { self.pattern.find(subject, from, self.extent) } else { None }
    }
}
