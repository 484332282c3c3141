//! Patterns that failed to match, and would have matched if read as they were meant.

use super::{
    Trap,
    evidence::{Evidence, Level, Spot, holds, shown, texts},
    rewrite::{as_pattern, has_switch, with_switch},
};
use crate::{
    options::{Opt, Options},
    pattern::{Extent, Pattern, Settings},
    text::Text,
    trace::{
        Detail, LineRange, Step,
        condition::{Condition, Test, Truth},
        execute::{Choice, Construct, Execute},
        facts::{PieceKind, Role},
        parameter::Effect,
    },
};

/// Longer patterns and subjects are not tried again.
const LONGEST: usize = 300;
const SUBJECTS: usize = 50;

/// A pattern that matched none of its subjects.
struct Miss<'a> {
    range: LineRange,
    pattern: String,
    subjects: Vec<String>,
    reach: Reach,
    parameters: Vec<Level<'a>>,
    /// Absent inside `${…}`.
    word: Option<Spot<'a>>,
    extended_glob: bool,
}

/// Which part of a subject a pattern has to match.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    Whole,
    Start,
    End,
    Anywhere,
}

pub(super) fn find(evidence: &Evidence) -> Vec<Trap> {
    let mut misses: Vec<_> = evidence.levels().filter_map(|level| in_parameter(evidence, level)).collect();
    misses.extend(evidence.steps.iter().filter_map(|step| in_condition(evidence, step)));
    misses.extend(evidence.steps.iter().flat_map(|step| in_case(evidence, step)));
    // Of a long loop, only the first passes are tried again.
    let mut tries = std::collections::HashMap::<LineRange, usize>::new();
    misses.retain(|miss| {
        let count = tries.entry(miss.range.clone()).or_default();
        *count += 1;
        *count <= SUBJECTS && miss.pattern.len() <= LONGEST
    });
    let finders = [from_parameter, quoted, bare_bar, regular_expression, needs_option];
    let traps = misses.iter().filter_map(|miss| finders.iter().find_map(|find| find(evidence, miss)));
    traps.chain(evidence.levels().filter_map(|level| anchor(evidence, level))).collect()
}

fn in_parameter<'a>(evidence: &'a Evidence, level: Level<'a>) -> Option<Miss<'a>> {
    let (step, pattern, reach) = level.rules().find_map(|(step, effect)| match effect {
        Effect::Filter { pattern, matched: 0, .. } => Some((step, pattern, Reach::Whole)),
        Effect::Strip { pattern, matched: 0, anywhere: true, .. }
        | Effect::Replace { pattern, replaced: 0 } => Some((step, pattern, Reach::Anywhere)),
        Effect::Strip { pattern, matched: 0, from_end, .. } => {
            Some((step, pattern, if *from_end { Reach::End } else { Reach::Start }))
        }
        _ => None,
    })?;
    let command = evidence.word_around(level.range()).map(|spot| spot.command);
    Some(Miss {
        range: step.range.clone(),
        pattern: pattern.to_string(),
        subjects: texts(&step.before).take(SUBJECTS).map(String::from).collect(),
        reach,
        parameters: step.children.iter().filter_map(|child| evidence.level(child)).collect(),
        word: None,
        extended_glob: command.is_none_or(|command| command.extended_glob),
    })
}

fn in_word<'a>(evidence: &'a Evidence, word: Spot<'a>, pattern: String, subject: String) -> Miss<'a> {
    Miss {
        range: word.site.range.clone(),
        pattern,
        subjects: vec![subject],
        reach: Reach::Whole,
        parameters: evidence.levels_in(word.site),
        word: Some(word),
        extended_glob: word.command.extended_glob,
    }
}

fn in_condition<'a>(evidence: &'a Evidence, step: &Step) -> Option<Miss<'a>> {
    let Detail::Condition(Condition { test: Test::Pattern { negated, .. }, truth }) = &step.detail else {
        return None;
    };
    if *truth != Truth::from(*negated) {
        return None;
    }
    let word = evidence
        .spots()
        .find(|spot| spot.site.role == Role::Pattern && spot.site.range.end == step.range.end)?;
    let mut operands = texts(&step.before).map(String::from);
    let subject = operands.next()?;
    Some(in_word(evidence, word, operands.next()?, subject))
}

/// The patterns before the arm that was taken.
fn in_case<'a>(evidence: &'a Evidence, step: &Step) -> Vec<Miss<'a>> {
    let Detail::Execute(Execute::Compound { construct: Construct::Case, .. }) = &step.detail else {
        return Vec::new();
    };
    // The values of words are known for their first expansion only.
    if !evidence.at(&step.range).next().is_some_and(|first| std::ptr::eq(first, step)) {
        return Vec::new();
    }
    let taken = step.children.iter().find_map(|child| match &child.detail {
        Detail::Execute(Execute::Branch { choice: Choice::Pattern(pattern), .. }) => {
            Some((&child.range, pattern))
        }
        _ => None,
    });
    let mut words = evidence.spots().filter(|spot| spot.command.range == step.range);
    let Some(subject) = words.next().and_then(|spot| evidence.value(spot.site)) else { return Vec::new() };
    let patterns = words
        .filter(|spot| spot.site.role == Role::Pattern)
        .map_while(|spot| Some((spot, evidence.value(spot.site)?)));
    let is_taken = |spot: &Spot, value: &str| {
        taken.is_some_and(|(range, pattern)| {
            holds(range, &spot.site.range) || *pattern == value || *pattern == evidence.text(&spot.site.range)
        })
    };
    patterns
        .take_while(|(spot, value)| !is_taken(spot, value))
        .map(|(spot, value)| in_word(evidence, spot, value, subject.clone()))
        .collect()
}

impl Miss<'_> {
    /// The first subject that `pattern` matches with all its operators active.
    fn matched_by(&self, pattern: &str, reach: Reach, extended_glob: bool) -> Option<String> {
        let mut options = Options::default();
        options.set(Opt::ExtendedGlob, extended_glob);
        let settings = Settings { options, disabled: Vec::new(), ifs: " \t\n".into(), word_chars: "".into() };
        let pattern = Pattern::compile(&Text::pattern(pattern), &settings).ok()?;
        let matches = |subject: &[u8]| match reach {
            Reach::Whole => pattern.matches(subject),
            Reach::Start => {
                pattern.match_from(subject, 0, Extent::Longest).is_some_and(|found| !found.range.is_empty())
            }
            Reach::End => {
                pattern.match_suffix(subject, Extent::Longest).is_some_and(|found| !found.range.is_empty())
            }
            Reach::Anywhere => (0..subject.len()).any(|at| {
                pattern.match_from(subject, at, Extent::Longest).is_some_and(|found| !found.range.is_empty())
            }),
        };
        self.subjects
            .iter()
            .find(|subject| subject.len() <= LONGEST && matches(subject.as_bytes()))
            .map(|subject| shown(subject))
    }

    /// Where the pattern is, if it was typed out in full.
    fn typed(&self, evidence: &Evidence) -> Option<LineRange> {
        let start = self.range.start + evidence.text(&self.range).find(&self.pattern)?;
        Some(start..start + self.pattern.len())
    }
}

fn has_operators(text: &str) -> bool {
    text.contains(['*', '?', '[', '(', '|', '<'])
}

fn from_parameter(evidence: &Evidence, miss: &Miss) -> Option<Trap> {
    let is_inert = |level: &&Level| {
        let is_quoted = evidence.before(level.range().start).ends_with('"');
        !is_quoted
            && !has_switch(level.code, '~')
            && texts(&level.step.after).any(|value| has_operators(&value) && miss.pattern.contains(&*value))
    };
    let level = miss.parameters.iter().find(is_inert)?;
    let subject = miss.matched_by(&miss.pattern, miss.reach, miss.extended_glob)?;
    let message = format!(
        "{} was compared as plain text and did not match {subject}: without GLOB_SUBST, pattern characters from a parameter are literal.",
        shown(&miss.pattern)
    );
    Some(Trap::new("pattern-in-value", level.range(), message).becoming(with_switch(level.code, '~')))
}

fn quoted(evidence: &Evidence, miss: &Miss) -> Option<Trap> {
    let site = miss.word?.site;
    let is_inert = |kind: &PieceKind| matches!(kind, PieceKind::Quoted(text) if text.len() > 1 && has_operators(&text.to_string()));
    let is_wild = miss.pattern.contains(char::is_alphanumeric) && miss.pattern.contains(['*', '?', '[', '|']);
    let has_bare_operators = has_operators(&evidence.bare_text(site));
    site.pieces.iter().find(|piece| {
        is_wild
            && !has_bare_operators
            && (is_inert(&piece.kind)
                || (piece.in_double_quotes
                    && site.pieces.len() > 1
                    && matches!(&piece.kind, PieceKind::Quoted(text) if text == "*")))
    })?;
    let subject = miss.matched_by(&miss.pattern, miss.reach, false)?;
    let message = format!(
        "{} did not match {subject}: in quotes, pattern characters are plain text.",
        shown(&miss.pattern)
    );
    let unquoted = site.pieces.iter().map(|piece| match &piece.kind {
        PieceKind::Quoted(text) => as_pattern(&text.to_string()),
        PieceKind::Parameter(_) => format!("${{{}}}", super::rewrite::inside(evidence.text(&piece.range))),
        _ => evidence.text(&piece.range).into(),
    });
    Some(Trap::new("pattern-quoted", &site.range, message).becoming(unquoted.collect::<String>()))
}

/// `${files:#*.c|*.h}`, where the bar was meant as "or".
fn bare_bar(evidence: &Evidence, miss: &Miss) -> Option<Trap> {
    let pattern = &miss.pattern;
    let is_list = pattern.contains('|')
        && !pattern.contains(['(', '['])
        && pattern.split('|').all(|side| side.contains(char::is_alphanumeric));
    let is_meant_as_text = miss.word.is_some() || miss.subjects.iter().any(|subject| subject.contains('|'));
    let range = miss.typed(evidence).filter(|_| is_list && !is_meant_as_text)?;
    let grouped = format!("({pattern})");
    let subject = miss.matched_by(&grouped, miss.reach, miss.extended_glob)?;
    let message = format!(
        "{} did not match {subject}: inside ${{…}}, a | separates alternatives only within parentheses.",
        shown(pattern)
    );
    Some(Trap::new("bar-needs-group", &range, message).becoming(grouped))
}

fn regular_expression(evidence: &Evidence, miss: &Miss) -> Option<Trap> {
    let range = miss.typed(evidence)?;
    let pattern = miss.pattern.as_str();
    let (at_start, rest) = pattern.strip_prefix('^').map_or((false, pattern), |rest| (true, rest));
    let (at_end, core) = rest.strip_suffix('$').map_or((false, rest), |core| (true, core));
    let repeats = core.contains("]+");
    if !(at_start || at_end || repeats)
        || core.is_empty()
        || (at_start && miss.extended_glob && miss.reach == Reach::Whole && !at_end && !repeats)
    {
        return None;
    }
    let core = core.replace(".*", "*").replace("]+", "]##");
    let (open, close) = (if at_start { "" } else { "*" }, if at_end { "" } else { "*" });
    let is_anchored = at_start || at_end;
    let whole =
        if is_anchored || miss.reach != Reach::Whole { format!("{open}{core}{close}") } else { core.clone() };
    let subject = miss.matched_by(&whole, Reach::Whole, true)?;
    let message = format!(
        "{} did not match {subject}: it is a pattern, not a regular expression, so ^ and $ are no anchors and + repeats nothing.",
        shown(pattern)
    );
    let is_replacement = evidence.text(&miss.range).starts_with('/');
    let fix = match miss.reach {
        Reach::Whole => whole,
        _ if is_replacement => {
            format!("{}{}{core}", if at_start { "#" } else { "" }, if at_end { "%" } else { "" })
        }
        _ => core,
    };
    Some(
        Trap::new("regex-as-pattern", &range, message)
            .becoming(fix)
            .with_extended_glob(!repeats || miss.extended_glob),
    )
}

fn needs_option(evidence: &Evidence, miss: &Miss) -> Option<Trap> {
    let pattern = &miss.pattern;
    let is_extended = ["(#", "##", "]#", ")#", "*~"].iter().any(|operator| pattern.contains(operator))
        || pattern.starts_with("^*");
    let range = miss.typed(evidence).filter(|_| is_extended && !miss.extended_glob)?;
    let subject = miss.matched_by(pattern, miss.reach, true)?;
    let message = format!(
        "{} did not match {subject}: #, ^ and ~ are pattern operators only under EXTENDED_GLOB.",
        shown(pattern)
    );
    Some(Trap::new("needs-extended-glob", &range, message).with_extended_glob(false))
}

/// `${text//#/x}`, where the `#` was the thing to replace.
fn anchor(evidence: &Evidence, level: Level) -> Option<Trap> {
    let step = level.rule(|effect| matches!(effect, Effect::Replace { .. }))?;
    let operator = evidence.text(&step.range);
    let rest = operator.trim_start_matches('/');
    let sign = rest.chars().next().filter(|sign| "#%".contains(*sign))?;
    let (_, effect) = level.rules().find(|(rule, _)| std::ptr::eq(*rule, step))?;
    let Effect::Replace { pattern, replaced } = effect else { return None };
    let literal = format!("{sign}{pattern}");
    ((pattern.is_empty() || *replaced == 0) && texts(&step.before).any(|value| value.contains(&literal))).then(|| {
        let place = if sign == '#' { "start" } else { "end" };
        let message = format!("A {sign} right after the slash anchors the pattern at the {place}, so {} in the value was not replaced. A backslash makes it text.", shown(&literal));
        Trap::new("accidental-anchor", &step.range, message).inserting(step.range.end - rest.len(), "\\")
    })
}
