//! Taking words through the stages, as each place in the grammar requires.

use bstr::BString;

use super::{
    Expander, Field,
    builder::{self, Builder, Outcome},
    filename::Places,
    substitute::Place,
};
use crate::{
    error::{At, Result},
    limits,
    options::Opt,
    source::{Origin, Source, Span},
    syntax::{
        Context,
        tree::{Part, PartKind, Word},
        word::Mode,
    },
    text::{Text, provenance::MakerKind},
    trace::{Detail, Values, word::Word as WordStep},
};

/// What braces, filename expansion and globbing start from.
const LATER_SYNTAX: &[u8] = b"{~=*?[(|<^#";

/// What the first stage made of some words.
struct Substituted {
    texts: Vec<Text>,
    /// How many of the texts each word gave.
    counts: Vec<usize>,
    /// The last word that is counted was cut short. See [`super::abandon`].
    abandoned: bool,
}

fn is_argument(text: &Text) -> bool {
    text.keep_empty || !text.is_empty()
}

impl Expander<'_> {
    /// Every stage, for the words of a `for` loop or an array.
    pub fn words(&mut self, words: &[Word]) -> Result<Vec<Text>> {
        self.words_at(&words.iter().collect::<Vec<_>>(), self.usual_places())
    }

    pub(super) fn words_at(&mut self, words: &[&Word], places: Places) -> Result<Vec<Text>> {
        let mut substituted = self.substitute_each(words, places)?;
        let is_final = |text: &Text| !text.has_active(LATER_SYNTAX);
        if !substituted.abandoned && self.untraced_state().is_some() && substituted.texts.iter().all(is_final)
        {
            substituted.texts.retain(is_argument);
            return Ok(substituted.texts);
        }
        let fields = self.fields_of(words, substituted, places)?;
        self.glob_fields(fields)
    }

    /// Every stage before globbing, which must wait until a command is known not to be `noglob`.
    pub fn fields(&mut self, words: &[&Word]) -> Result<Vec<Field>> {
        let places = self.usual_places();
        let substituted = self.substitute_each(words, places)?;
        self.fields_of(words, substituted, places)
    }

    fn usual_places(&self) -> Places {
        if self.on(Opt::MagicEqualSubst) { Places::AfterEquals } else { Places::Start }
    }

    fn substitute_each(&mut self, words: &[&Word], places: Places) -> Result<Substituted> {
        let (mut texts, mut counts) = (Vec::with_capacity(words.len()), Vec::with_capacity(words.len()));
        let mut tally = limits::Tally::default();
        for word in words {
            if let Some(text) = self.plain_word(word) {
                tally.add(std::iter::once(text.len())).at(&word.span)?;
                texts.push(text);
                counts.push(1);
                continue;
            }
            let builder = self.substitute_word(word, Place::default(), places)?;
            let abandoned = builder.outcome.abandoned;
            let more = builder.finish().at(&word.span)?;
            counts.push(more.len());
            tally.add(more.iter().map(Text::len)).at(&word.span)?;
            builder::extend(&mut texts, more);
            if abandoned {
                return Ok(Substituted { texts, counts, abandoned });
            }
        }
        Ok(Substituted { texts, counts, abandoned: false })
    }

    /// The stages between substitution and globbing.
    fn fields_of(&mut self, words: &[&Word], substituted: Substituted, places: Places) -> Result<Vec<Field>> {
        let Substituted { texts, counts, abandoned } = substituted;
        let (mut fields, mut texts) = (Vec::with_capacity(texts.len()), texts.into_iter());
        if abandoned {
            let each = counts.into_iter().map(|count| texts.by_ref().take(count).collect());
            return self.abandoned_fields(words, each.collect());
        }
        for (word, count) in words.iter().zip(counts) {
            let first = fields.len();
            self.trace_empty_words(&texts.as_slice()[..count], &word.span);
            for text in texts.by_ref().take(count).filter(is_argument) {
                self.braces(Field { text, span: word.span.clone() }, &mut fields)?;
            }
            limits::WORDS.check(fields.len())?;
            self.trace_quote_removal(word, &fields[first..]);
        }
        fields.iter_mut().try_for_each(|field| self.late_filename(field, places))?;
        Ok(fields)
    }

    pub fn glob_fields(&mut self, fields: Vec<Field>) -> Result<Vec<Text>> {
        // The trace has things to say even of words that are no globs.
        if self.tracer().limits().is_some() || fields.iter().any(|field| self.is_glob(&field.text)) {
            return self.generate_filenames(fields);
        }
        Ok(fields.into_iter().map(|field| field.text).collect())
    }

    /// One word, with no splitting, braces or globbing: an operand of `[[ ]]`, a `case` subject or pattern,
    /// a here-string or a here-document. Its pattern operators are still active.
    pub fn single(&mut self, word: &Word) -> Result<Text> {
        self.single_at(word, Place::SINGLE, Places::Start)
    }

    pub(super) fn single_at(&mut self, word: &Word, place: Place, places: Places) -> Result<Text> {
        let text = match (self.plain_word(word), word.parts.as_slice()) {
            (Some(text), _) => text,
            // `$((…))` alone is always one word.
            (_, [Part { kind: PartKind::Arithmetic(expression), span }]) => {
                self.substitute_arithmetic(expression, span).at(span)?
            }
            _ => self.substitute_word(word, place, places)?.finish_as_one(|| self.state().joiner().into())?,
        };
        if !text.has_active(b"~=") {
            return Ok(text);
        }
        let mut field = Field { text, span: word.span.clone() };
        self.late_filename(&mut field, places)?;
        Ok(field.text)
    }

    /// The inside of `${…}` in place of a name, or the word of `${name:-word}`: every stage but globbing.
    pub(super) fn inner_words(
        &mut self,
        parts: &[Part],
        span: &Span,
        place: Place,
    ) -> Result<(Vec<Text>, Outcome)> {
        let builder = self.substitute(parts, place)?;
        let outcome = Outcome { abandoned: false, ..builder.outcome };
        let abandoned = builder.outcome.abandoned;
        let mut words = builder.finish()?;
        words.retain(|text| text.keep_empty || !text.is_empty() || abandoned);
        words.iter_mut().for_each(|text| text.keep_empty &= text.is_empty());
        if words.iter().all(Text::is_plain) {
            return Ok((words, outcome));
        }
        let mut fields = Vec::new();
        for text in words {
            let (first, keep_empty) = (fields.len(), text.keep_empty);
            let field = Field { text, span: span.clone() };
            if place.single {
                fields.push(field)
            } else {
                self.braces(field, &mut fields)?
            }
            for field in &mut fields[first..] {
                // `{a,${u:-b,c}}` is two words, and `${u:-{,a}}` one.
                field.text.deactivate_each(b"{,}");
                field.text.keep_empty = keep_empty;
            }
        }
        fields.iter_mut().try_for_each(|field| self.filename(field, Places::Start))?;
        Ok((fields.into_iter().map(|field| field.text).collect(), outcome))
    }

    /// Performs the substitutions in a value, as PROMPT_SUBST does.
    pub fn substitute_in(&mut self, value: &[u8], at: Option<&Span>) -> Result<BString> {
        let word = self.parse_value(value, Mode::Document, at)?;
        self.deeper(|this| this.single(&word)).map(Text::into_bytes)
    }

    /// Reads a value as a word.
    pub(super) fn parse_value(&self, value: &[u8], mode: Mode, at: Option<&Span>) -> Result<Word> {
        self.parse_with(value, at, |context, code| context.parse_word(code, mode))
    }

    pub(super) fn parse_with<T>(
        &self,
        value: &[u8],
        at: Option<&Span>,
        parse: impl FnOnce(&Context, &Span) -> Result<T>,
    ) -> Result<T> {
        let source = Source::new(value, Origin::Evaluated { at: at.cloned() });
        parse(&Context::new(self.state().grammar()), &source.whole())
            .map_err(crate::error::Error::into_failure)
    }

    fn substitute_word(&mut self, word: &Word, place: Place, places: Places) -> Result<Builder> {
        let (mut builder, mut parts) = (Builder::default(), word.parts.as_slice());
        builder.credits = self.tracer().budget().filter(|_| !place.single).map_or(0, |budget| budget.items);
        if self.on(Opt::ShFileExpansion)
            && let [Part { kind: PartKind::Bare(text), span }, rest @ ..] = parts
            && (rest.is_empty() || text.contains(&b'/'))
        {
            let mut field = Field { text: Text::active(text), span: span.clone() };
            if builder.credits > 0 {
                self.credit(&mut field.text, MakerKind::Typed, span);
            }
            self.filename(&mut field, places)?;
            builder.push(field.text)?;
            parts = rest;
        }
        self.substitute_parts(parts, Place { alone: word.parts.len() == 1, ..place }, &mut builder)?;
        Ok(builder)
    }

    /// The removal of a lone empty word is already shown by the step that made it.
    fn trace_empty_words(&mut self, texts: &[Text], span: &Span) {
        if texts.len() > 1 && self.tracer().limits().is_some() && !texts.iter().all(is_argument) {
            self.tracer().step(span, |budget| {
                let kept = || texts.iter().filter(|text| is_argument(text));
                let first: Vec<_> = kept().take(budget.items).cloned().collect();
                let after = Values { count: kept().count(), ..budget.words(&first) };
                (Detail::Word(WordStep::EmptyRemoved), budget.words(texts), after)
            });
        }
    }

    #[inline(always)]
    fn braces(&mut self, field: Field, fields: &mut Vec<Field>) -> Result<()> {
        if !field.text.has_active(b"{") || self.on(Opt::IgnoreBraces) {
            fields.push(field);
            return Ok(());
        }
        let span = field.span.clone();
        self.expand_braces(field, fields).at(&span)
    }

    /// Under SH_FILE_EXPANSION this stage has already happened.
    #[inline]
    fn late_filename(&mut self, field: &mut Field, places: Places) -> Result<()> {
        if !field.text.has_active(b"~=") || self.on(Opt::ShFileExpansion) {
            Ok(())
        } else {
            self.filename(field, places)
        }
    }

    fn filename(&mut self, field: &mut Field, places: Places) -> Result<()> {
        if field.text.has_active(b"~=") {
            self.expand_filename(field, places).at(&field.span)
        } else {
            Ok(())
        }
    }

    pub(super) fn trace_quote_removal(&mut self, word: &Word, fields: &[Field]) {
        if self.tracer().budget().is_none() || !word.parts.iter().any(Part::is_quoted) {
            return;
        }
        self.tracer().step(&word.span, |budget| {
            let texts: Vec<_> = fields.iter().take(budget.items).map(|field| field.text.clone()).collect();
            let after = Values { count: fields.len(), ..budget.words(&texts) };
            let mut protected = Vec::new();
            collect_protected(&word.parts, &mut protected);
            (Detail::Word(WordStep::QuotesRemoved { protected }), budget.bytes(word.span.text()), after)
        });
    }
}

fn collect_protected(parts: &[Part], protected: &mut Vec<u8>) {
    for part in parts {
        match &part.kind {
            PartKind::Quoted(text) | PartKind::Escapes(text) => {
                for byte in text.iter().filter(|byte| b" \t\n*?[(){|&;<>$`~#^".contains(byte)) {
                    protected.extend((!protected.contains(byte)).then_some(byte));
                }
            }
            PartKind::DoubleQuoted(inner) => collect_protected(inner, protected),
            _ => {}
        }
    }
}
