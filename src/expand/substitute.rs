//! The first stage: the substitutions of a word, from left to right.

use super::{Expander, builder::Builder};
use crate::{
    error::{At, Result},
    options::Opt,
    source::Span,
    syntax::tree::{Nested, Part, PartKind},
    text::{
        Text,
        escape::{self, Dialect},
        split::{Fields, Ifs},
    },
    trace::{Detail, word::Word as WordStep},
};

/// Where a substitution stands.
#[derive(Clone, Copy, Debug, Default)]
pub struct Place {
    pub quoted: bool,
    /// The result must be one word, as in `name=$value`.
    pub single: bool,
    /// Directly inside another `${…}`, in place of its name.
    pub nested: bool,
    /// Nothing else is in the word.
    pub alone: bool,
    pub splitting: Splitting,
}

/// Whether unquoted parameters are split at `$IFS`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Splitting {
    /// As SH_WORD_SPLIT says.
    #[default]
    ByOption,
    Never,
    /// The word of `${=name:-word}`, whose plain text is split too.
    Everything,
}

/// What a part added to its word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Added {
    Text,
    /// An array with no elements, such as an empty `$@`.
    NoWords,
}

impl Place {
    pub const SINGLE: Self =
        Self { quoted: false, single: true, nested: false, alone: false, splitting: Splitting::Never };
}

impl Expander<'_> {
    pub(super) fn substitute(&mut self, parts: &[Part], place: Place) -> Result<Builder> {
        let mut builder = Builder::default();
        self.substitute_parts(parts, Place { alone: parts.len() == 1, ..place }, &mut builder)?;
        Ok(builder)
    }

    pub(super) fn substitute_parts(
        &mut self,
        parts: &[Part],
        place: Place,
        builder: &mut Builder,
    ) -> Result<Added> {
        parts.iter().try_fold(Added::Text, |last, part| match builder.outcome.abandoned {
            true => Ok(last),
            false => {
                let before = builder.size();
                let added = self.substitute_part(part, place, builder).at(&part.span)?;
                if builder.credits > 0
                    && !matches!(&part.kind, PartKind::DoubleQuoted(inner) if !inner.is_empty())
                {
                    self.credit_part(part, builder, before);
                }
                Ok(added)
            }
        })
    }

    fn substitute_part(&mut self, part: &Part, place: Place, builder: &mut Builder) -> Result<Added> {
        builder.outcome.blank_after = false;
        let splits_text = place.splitting == Splitting::Everything;
        match &part.kind {
            PartKind::Bare(text) if splits_text => self.split_text(&Text::active(text), builder)?,
            PartKind::Bare(text) => builder.open().push_active(text),
            PartKind::Quoted(text) if text.len() != part.span.text().len() => {
                builder.open().push_literal(text);
                builder.open().keep_empty = true;
            }
            PartKind::Quoted(text) if splits_text => self.split_text(&text.clone().into(), builder)?,
            PartKind::Quoted(text) => builder.open().push_literal(text),
            PartKind::Escapes(text) => {
                let decoded = escape::decode(text, Dialect::DOLLAR_QUOTE)?.bytes;
                let end = memchr::memchr(0, &decoded).filter(|_| self.on(Opt::PosixStrings));
                builder.open().push_literal(&decoded[..end.unwrap_or(decoded.len())]);
                builder.open().keep_empty = true;
            }
            PartKind::DoubleQuoted(parts) => {
                let splitting = if splits_text { Splitting::Never } else { place.splitting };
                let inside = Place { quoted: true, alone: false, splitting, ..place };
                let opening = builder.open_quote();
                let last = self.substitute_parts(parts, inside, builder)?;
                builder.close_quote(opening, last == Added::NoWords);
            }
            PartKind::Parameter(parameter) => {
                return self.substitute_parameter(parameter, &part.span, place, builder);
            }
            PartKind::Command(code) => self.substitute_command(code, &part.span, place, builder)?,
            PartKind::Arithmetic(expression) => {
                builder.outcome.is_array |= !place.quoted;
                builder.push(self.substitute_arithmetic(expression, &part.span)?)?;
            }
            PartKind::Process(kind, code) => {
                builder.push(self.host.process_path(*kind, code, &part.span)?)?
            }
            PartKind::Invalid(error) => return Err(self.state().noting_version(error.clone())),
        }
        Ok(Added::Text)
    }

    /// GLOB_SUBST. Under SH_GLOB, groups and number ranges in a value stay ordinary text.
    pub(super) fn make_pattern(&self, word: &mut Text) {
        word.activate_pattern();
        if self.on(Opt::ShGlob) {
            word.deactivate_each(b"(|)<>");
        }
    }

    fn split_text(&mut self, text: &Text, builder: &mut Builder) -> Result<()> {
        let ifs = self.state().ifs();
        for (range, character) in self.state().charset().chars(text.bytes()) {
            let is_separator = ifs.classify(character).is_some();
            if is_separator {
                builder.break_before()
            } else {
                builder.open().append_range(text, range)
            }
            builder.outcome.blank_after = is_separator;
        }
        Ok(())
    }

    fn substitute_command(
        &mut self,
        code: &Nested,
        span: &Span,
        place: Place,
        builder: &mut Builder,
    ) -> Result<()> {
        let mut output = self.deeper(|this| this.host.command_output(code, span))?;
        builder.outcome.is_array |= !place.quoted;
        output.keep_empty |= place.quoted && output.is_empty();
        let mut words = if place.quoted || place.single || output.unknown {
            vec![output]
        } else {
            let words = split_at_ifs(&output, &self.state().ifs());
            if words.len() > 1 {
                self.tracer().step(span, |budget| {
                    (Detail::Word(WordStep::OutputSplit), budget.word(&output), budget.words(&words))
                });
            }
            words
        };
        if !place.quoted && self.on(Opt::GlobSubst) {
            words.iter_mut().for_each(|word| self.make_pattern(word));
        }
        builder.push_words(words)
    }
}

/// An empty field between two separators is kept. Blanks at either end give an empty word that is not:
/// it only stops the field beside it from joining the text around the substitution.
pub(super) fn split_at_ifs(text: &Text, ifs: &Ifs) -> Vec<Text> {
    let Fields { ranges, blank_before, blank_after } = ifs.split(text.bytes());
    let blank_before = blank_before && ranges.first().is_none_or(|first| !first.is_empty());
    let field = |range: std::ops::Range<usize>| {
        let mut field = text.slice(range);
        field.keep_empty = field.is_empty();
        field
    };
    let edge = |present: bool| present.then(Text::default);
    edge(blank_before).into_iter().chain(ranges.into_iter().map(field)).chain(edge(blank_after)).collect()
}
