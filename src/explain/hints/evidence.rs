//! A trace, indexed for the questions that the families of hints ask of it.

use std::{borrow::Cow, collections::HashMap};

use bstr::ByteSlice;

use super::rewrite;
use crate::trace::{
    Detail, Failure, LineRange, Step, Trace, Values,
    execute::Execute,
    facts::{Finding, Mention, Piece, PieceKind, Role, Site, Written},
    parameter::{Effect, Parameter},
};

/// Commands that run their arguments as a command.
pub const WRAPPERS: &[&str] =
    &["sudo", "doas", "env", "nohup", "nice", "xargs", "watch", "command", "builtin", "exec", "noglob"];
/// Commands whose operands are all names of files.
const TAKE_FILES: &[&str] = &[
    "ls", "rm", "cp", "mv", "cat", "wc", "head", "tail", "less", "more", "stat", "file", "du", "touch",
    "mkdir", "rmdir", "chmod", "chown", "ln", "cd", "pushd", "source", ".", "diff", "gzip", "vi", "vim",
    "open", "sort",
];
/// Characters of code quoted in a message.
const CODE_LENGTH: usize = 40;

pub struct Evidence<'a> {
    pub trace: &'a Trace,
    /// Has the offsets of the trace's line, even where that is not UTF-8.
    pub line: String,
    /// The steps whose code is on the line and whose values are known, parents first.
    pub steps: Vec<&'a Step>,
    by_range: HashMap<&'a LineRange, Vec<&'a Step>>,
    words: HashMap<&'a LineRange, Spot<'a>>,
    pieces: HashMap<usize, (Spot<'a>, &'a Piece)>,
}

/// A word in its command.
#[derive(Clone, Copy)]
pub struct Spot<'a> {
    pub command: &'a Written,
    pub site: &'a Site,
    pub index: usize,
}

/// One level of `${…}`.
#[derive(Clone, Copy)]
pub struct Level<'a> {
    pub step: &'a Step,
    pub code: &'a str,
    /// Empty for a nested substitution.
    pub name: &'a str,
    pub quoted: bool,
    /// Absent inside another substitution.
    pub spot: Option<Spot<'a>>,
    pub mention: Option<&'a Mention>,
}

impl<'a> Evidence<'a> {
    pub fn of(trace: &'a Trace) -> Self {
        let chunks = <[u8]>::utf8_chunks(&trace.line);
        let line =
            chunks.map(|chunk| chunk.valid().to_owned() + &"\u{1a}".repeat(chunk.invalid().len())).collect();
        let is_usable = |step: &&Step| {
            trace.line.get(step.range.clone()).is_some_and(|typed| *typed == step.code)
                && step.before.is_known()
                && step.after.is_known()
        };
        let steps: Vec<_> = descendants(&trace.steps).filter(is_usable).collect();
        let mut by_range = HashMap::<_, Vec<_>>::new();
        steps.iter().for_each(|step| by_range.entry(&step.range).or_default().push(*step));
        let words = spots(trace).map(|spot| (&spot.site.range, spot)).collect();
        let pieces = spots(trace)
            .flat_map(|spot| spot.site.pieces.iter().map(move |piece| (piece.range.start, (spot, piece))))
            .collect();
        Self { trace, line, steps, by_range, words, pieces }
    }

    pub fn text(&self, range: &LineRange) -> &str {
        self.line.get(range.clone()).unwrap_or_default()
    }

    pub fn before(&self, at: usize) -> &str {
        self.line.get(..at).unwrap_or_default()
    }

    pub fn after(&self, at: usize) -> &str {
        self.line.get(at..).unwrap_or_default()
    }

    /// Characters of the line, shortened for a message.
    pub fn code(&self, range: &LineRange) -> String {
        let text = self.text(range);
        text.char_indices().nth(CODE_LENGTH).map_or(text.into(), |(cut, _)| format!("{}…", &text[..cut]))
    }

    /// The line's error, if its message has `words` in it.
    pub fn error(&self, words: &str) -> Option<&'a Failure> {
        self.trace.error.as_ref().filter(|error| error.message.contains_str(words))
    }

    pub fn at(&self, range: &LineRange) -> impl Iterator<Item = &'a Step> + use<'a, '_> {
        self.by_range.get(range).into_iter().flatten().copied()
    }

    pub fn spots(&self) -> impl Iterator<Item = Spot<'a>> + use<'a> {
        spots(self.trace)
    }

    pub fn word(&self, range: &LineRange) -> Option<Spot<'a>> {
        self.words.get(range).copied()
    }

    /// The innermost word that holds `range`.
    pub fn word_around(&self, range: &LineRange) -> Option<Spot<'a>> {
        let around = || {
            self.spots()
                .filter(|spot| holds(&spot.site.range, range))
                .min_by_key(|spot| spot.site.range.len())
        };
        self.word(range).or_else(around)
    }

    pub fn piece(&self, range: &LineRange) -> Option<(Spot<'a>, &'a Piece)> {
        self.pieces.get(&range.start).copied()
    }

    pub fn findings(&self) -> impl Iterator<Item = (&'a LineRange, &'a Finding)> + use<'a> {
        self.trace.facts.findings.iter().map(|(range, finding)| (range, finding))
    }

    pub fn levels(&self) -> impl Iterator<Item = Level<'_>> {
        self.steps.iter().filter_map(|step| self.level(step))
    }

    pub fn level<'s>(&'s self, step: &'s Step) -> Option<Level<'s>> {
        let Detail::Parameter(Parameter::Level { name, quoted, .. }) = &step.detail else { return None };
        let code = self.text(&step.range);
        let piece = self.piece(&step.range);
        let mention = piece.and_then(|(_, piece)| match &piece.kind {
            PieceKind::Parameter(mention) => Some(mention),
            _ => None,
        });
        let name = name.as_ref().and_then(|name| name.to_str().ok()).unwrap_or_default();
        let spot = piece.map(|(spot, _)| spot);
        (step.code == code).then_some(Level { step, code, name, quoted: *quoted, spot, mention })
    }

    /// The parameters that are pieces of a word, as they were first expanded.
    pub fn levels_in(&self, site: &Site) -> Vec<Level<'_>> {
        site.pieces
            .iter()
            .filter_map(|piece| self.at(&piece.range).find_map(|step| self.level(step)))
            .collect()
    }

    /// The name of a command as written, after `sudo` and the like and without its directory.
    pub fn name(&self, command: &Written) -> &str {
        let words = command.words.iter().filter(|site| matches!(site.role, Role::Name | Role::Argument));
        let name = words.map(|site| self.text(&site.range)).find(|word| !WRAPPERS.contains(word));
        name.and_then(|name| name.rsplit('/').next()).unwrap_or_default()
    }

    pub fn takes_files(&self, spot: Spot) -> bool {
        spot.site.role == Role::Argument && TAKE_FILES.contains(&self.name(spot.command))
    }

    /// Whether the word is an argument of `print` or `echo` that ends up among others on one row.
    pub fn is_prose(&self, spot: Spot) -> bool {
        let lists = |site: &Site| {
            let word = self.text(&site.range);
            word.starts_with('-') && word.contains(['l', 'N', 'c', 'C', 'f'])
        };
        match self.name(spot.command) {
            "echo" | ":" | "eval" => true,
            "print" => !spot.command.words.iter().take(3).any(lists),
            _ => false,
        }
    }

    /// The word before `spot` in its command, as written.
    pub fn previous(&self, spot: Spot) -> &str {
        let site = spot.index.checked_sub(1).and_then(|index| spot.command.words.get(index));
        site.map_or("", |site| self.text(&site.range))
    }

    /// The unquoted text of a word, without its substitutions.
    pub fn bare_text(&self, site: &Site) -> String {
        let bare = site.pieces.iter().filter(|piece| matches!(piece.kind, PieceKind::Bare));
        bare.map(|piece| self.text(&piece.range)).collect()
    }

    /// The text of a word when it was first expanded, before globbing.
    pub fn value(&self, site: &Site) -> Option<String> {
        let text = |piece: &'_ Piece| match &piece.kind {
            PieceKind::Bare => Some(self.text(&piece.range).to_owned()),
            PieceKind::Quoted(text) => Some(text.to_string()),
            _ => self.at(&piece.range).next().map(|step| first(&step.after).into_owned()),
        };
        site.pieces.iter().map(text).collect()
    }

    /// The word with its plain text in quotes.
    pub fn quoted(&self, site: &Site) -> String {
        let text = self.text(&site.range);
        if !text.contains(['$', '`', '\'', '"', '\\']) {
            return rewrite::single_quoted(text);
        }
        let bare = site.pieces.iter().filter(|piece| matches!(piece.kind, PieceKind::Bare));
        let edit = |piece: &Piece| rewrite::Edit {
            range: piece.range.start.saturating_sub(site.range.start)
                ..piece.range.end.saturating_sub(site.range.start),
            text: rewrite::single_quoted(self.text(&piece.range)),
        };
        rewrite::apply(text, bare.map(edit).collect()).unwrap_or_else(|| text.into())
    }

    /// The assignments of the line, with their targets.
    pub fn assignments(&self) -> impl Iterator<Item = (&'a Step, Cow<'a, str>)> + use<'a, '_> {
        self.steps.iter().filter_map(|step| match &step.detail {
            Detail::Execute(Execute::Assignment { target, .. }) => Some((*step, target.to_str_lossy())),
            _ => None,
        })
    }

    /// The last value that the line gives to the scalar `name` before the offset `at`.
    pub fn assigned_before(&self, name: &str, at: usize) -> Option<Spot<'a>> {
        let is_it = |spot: &Spot| {
            spot.site.range.end <= at && matches!(&spot.site.role, Role::Value(target) if target == name)
        };
        self.spots().filter(is_it).last()
    }
}

impl Spot<'_> {
    /// Whether the word can become several.
    pub fn is_in_list(&self) -> bool {
        matches!(self.site.role, Role::Name | Role::Argument | Role::Item | Role::Element)
    }

    /// Whether no neighbour has the same role.
    pub fn is_only(&self) -> bool {
        let differs =
            |index: usize| self.command.words.get(index).is_none_or(|site| site.role != self.site.role);
        differs(self.index.wrapping_sub(1)) && differs(self.index + 1)
    }
}

impl<'a> Level<'a> {
    pub fn range(&self) -> &'a LineRange {
        &self.step.range
    }

    pub fn rules(&self) -> impl Iterator<Item = (&'a Step, &'a Effect)> + use<'a> {
        self.step.children.iter().filter_map(|step| match &step.detail {
            Detail::Parameter(Parameter::Rule(applied)) => Some((step, &applied.effect)),
            _ => None,
        })
    }

    pub fn rule(&self, wanted: impl Fn(&Effect) -> bool) -> Option<&'a Step> {
        self.rules().find(|(_, effect)| wanted(effect)).map(|(step, _)| step)
    }

    pub fn is_plain(&self) -> bool {
        self.mention.is_some_and(|mention| mention.is_plain)
    }

    pub fn is_braced(&self) -> bool {
        self.code.starts_with("${")
    }

    /// Its word, if nothing else is in that.
    pub fn whole_word(&self) -> Option<Spot<'a>> {
        self.spot.filter(|spot| spot.site.pieces.len() == 1)
    }
}

fn spots(trace: &Trace) -> impl Iterator<Item = Spot<'_>> {
    trace.facts.commands.iter().flat_map(|command| {
        command.words.iter().enumerate().map(move |(index, site)| Spot { command, site, index })
    })
}

/// `steps` and all below them, parents first.
pub fn descendants(steps: &[Step]) -> impl Iterator<Item = &Step> {
    let mut pending: Vec<_> = steps.iter().rev().collect();
    std::iter::from_fn(move || pending.pop().inspect(|step| pending.extend(step.children.iter().rev())))
}

pub fn holds(outer: &LineRange, inner: &LineRange) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

pub fn texts(values: &Values) -> impl Iterator<Item = Cow<'_, str>> {
    values.items.iter().map(|item| item.bytes.to_str_lossy())
}

pub fn first(values: &Values) -> Cow<'_, str> {
    texts(values).next().unwrap_or_default()
}

/// A value for use in a message.
pub fn shown(text: &str) -> String {
    crate::explain::display::quoted(text.as_bytes())
}
