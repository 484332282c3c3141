//! Brace expansion: a word is parsed into text and groups, measured, and only then multiplied out.

mod parse;
mod range;
#[cfg(test)]
mod tests;

use self::{
    parse::{Kind, Parser, Piece},
    range::Numbers,
};
use super::{Expander, Field};
use crate::{
    error::Result,
    limits,
    options::Options,
    text::{
        Text,
        provenance::{MakerKind, Provenance},
        quote,
    },
    trace::{
        Budget, Detail, Values,
        word::{BraceGroup, BraceKind, Word},
    },
};

/// The longest that a character of a range can be when it is made visible: `\U0010ffff`.
const LONGEST_CHARACTER: usize = 10;
/// What filename expansion and patterns act on.
const LATER_SYNTAX: &[u8] = b"~=*?[]()|<>^#!-\\";
const WORDS_BETWEEN_INTERRUPTS: usize = 1 << 14;

/// How much a piece expands to. The bytes are an upper bound.
#[derive(Clone, Copy)]
struct Size {
    words: usize,
    bytes: usize,
}

/// What a piece can stand for. Numbers are written as they are needed.
enum Factor<'p> {
    Texts(Vec<Text>),
    Numbers(&'p Numbers),
}

impl Expander<'_> {
    /// Appends the words that `field` stands for: itself, if it has no braces to expand.
    #[inline(never)]
    pub(super) fn expand_braces(&mut self, field: Field, words: &mut Vec<Field>) -> Result<()> {
        let (word, options) = (&field.text, self.state().options);
        let mut parser = Parser::new(word, &options)?;
        let pieces = parser.pieces(0..word.len());
        if pieces.iter().all(|piece| matches!(piece.kind, Kind::Text)) {
            if let Some(reason) = parser.near_miss.filter(|_| !word.unknown) {
                let detail = Detail::Word(Word::BracesKept(reason));
                self.tracer().step(&field.span, |budget| (detail, budget.word(word), budget.word(word)));
            }
            words.push(field);
            return Ok(());
        }
        let size = Size::of_product(&pieces);
        limits::WORDS.check(size.words.saturating_add(words.len()))?;
        limits::BYTES.check(size.bytes)?;
        let (mut material, first) = (word.clone(), words.len());
        material.provenance = Provenance::default();
        // Words that no later stage acts on need no marks, which halves their allocations.
        if !word.has_active(LATER_SYNTAX) {
            material.deactivate();
        }
        let factors = Factor::all(&pieces, &material, &options);
        words.reserve(size.words);
        for (index, mut text) in product(&factors).enumerate() {
            if index % WORDS_BETWEEN_INTERRUPTS == 0 {
                self.host.check_interrupt()?;
            }
            text.unknown = word.unknown;
            words.push(Field { text, span: field.span.clone() });
        }
        if let Some(budget) = self.tracer().limits().filter(|_| word.provenance.covers(word.len())) {
            let credited = credited_factors(&pieces, word, &options, budget);
            for (field, text) in words[first..].iter_mut().zip(product(&credited)).take(budget.items) {
                field.text.provenance = text.provenance;
            }
        }
        self.tracer().step(&field.span, |budget| {
            let detail = Detail::Word(Word::Brace(describe(&pieces, &factors, word, budget)));
            (detail, budget.word(word), sample(&factors, budget, word.unknown))
        });
        Ok(())
    }
}

impl Size {
    fn of(piece: &Piece) -> Self {
        let each = |words: usize, length: usize| Self { words, bytes: words.saturating_mul(length) };
        match &piece.kind {
            Kind::Text | Kind::BrokenRange => each(1, piece.range.len()),
            Kind::Numbers(numbers) => each(numbers.count.try_into().unwrap_or(usize::MAX), numbers.longest()),
            Kind::Characters(characters) if piece.range.len() <= "{a..z}".len() => {
                each(characters.count(), 2)
            }
            Kind::Characters(characters) => each(characters.count(), LONGEST_CHARACTER),
            Kind::Class(members) => each(members.len(), 1),
            Kind::List(choices) => {
                choices.iter().map(|choice| Self::of_product(choice)).fold(each(0, 0), Self::plus)
            }
        }
    }

    fn of_product(pieces: &[Piece]) -> Self {
        pieces.iter().map(Self::of).fold(Self { words: 1, bytes: 0 }, Self::times)
    }

    fn plus(self, other: Self) -> Self {
        Self { words: self.words.saturating_add(other.words), bytes: self.bytes.saturating_add(other.bytes) }
    }

    fn times(self, other: Self) -> Self {
        let bytes =
            self.bytes.saturating_mul(other.words).saturating_add(other.bytes.saturating_mul(self.words));
        Self { words: self.words.saturating_mul(other.words), bytes }
    }
}

impl<'p> Factor<'p> {
    fn of(piece: &'p Piece, word: &Text, options: &Options) -> Self {
        Self::Texts(match &piece.kind {
            Kind::Numbers(numbers) => return Self::Numbers(numbers),
            Kind::Text => vec![word.slice(piece.range.clone())],
            Kind::BrokenRange => vec![word.slice(piece.range.start + 1..piece.range.end - 1)],
            Kind::Characters(range) => {
                range.iter().map(|bytes| Text::literal(quote::visible(&bytes, options))).collect()
            }
            Kind::Class(members) => members.iter().map(|&byte| Text::literal([byte])).collect(),
            Kind::List(choices) => {
                let expand =
                    |pieces: &Vec<Piece>| product(&Factor::all(pieces, word, options)).collect::<Vec<_>>();
                choices.iter().flat_map(expand).collect()
            }
        })
    }

    fn all(pieces: &'p [Piece], word: &Text, options: &Options) -> Vec<Self> {
        pieces.iter().map(|piece| Self::of(piece, word, options)).collect()
    }

    fn len(&self) -> usize {
        match self {
            Self::Texts(texts) => texts.len(),
            Self::Numbers(numbers) => numbers.count as usize,
        }
    }

    #[inline]
    fn append(&self, index: usize, text: &mut Text) {
        match self {
            Self::Texts(texts) => text.append(&texts[index]),
            Self::Numbers(numbers) => numbers.write(index as u128, text),
        }
    }
}

/// One word for each combination, with the last factor changing fastest. Even an empty one is an argument.
fn product(factors: &[Factor]) -> impl Iterator<Item = Text> {
    // The start of a word stays the same while the last factor that has a choice goes through its texts.
    let fastest = factors.iter().rposition(|factor| factor.len() > 1).unwrap_or(0);
    let (slow, fast) = factors.split_at(fastest);
    let (mut chosen, mut start) = (vec![0; slow.len()], Text::default());
    let (period, mut index, mut previous_length) = (fast.first().map_or(1, Factor::len), 0, 0);
    (0..factors.iter().map(Factor::len).product()).map(move |_: usize| {
        if index == 0 {
            start = Text::quoted_empty();
            slow.iter().zip(&chosen).for_each(|(factor, &index)| factor.append(index, &mut start));
            advance(&mut chosen, slow);
        }
        let mut text = Text::with_capacity(previous_length);
        text.append(&start);
        for (place, factor) in fast.iter().enumerate() {
            factor.append(if place == 0 { index } else { 0 }, &mut text);
        }
        (index, previous_length) = (if index + 1 < period { index + 1 } else { 0 }, text.len());
        text
    })
}

/// Moves on to the next combination, as an odometer does.
fn advance(chosen: &mut [usize], factors: &[Factor]) {
    for (index, factor) in chosen.iter_mut().zip(factors).rev() {
        *index = (*index + 1) % factor.len();
        if *index > 0 {
            break;
        }
    }
}

/// Factors for the first words of a product, whose texts say which group made them.
fn credited_factors<'p>(pieces: &[Piece], word: &Text, options: &Options, budget: Budget) -> Vec<Factor<'p>> {
    let credited = |piece: &Piece| {
        let factor = Factor::of(piece, word, options);
        let mut texts: Vec<_> = product(std::slice::from_ref(&factor)).take(budget.items).collect();
        let is_group = !matches!(piece.kind, Kind::Text);
        if let Some(maker) = word.derive(piece.range.clone(), MakerKind::Brace).filter(|_| is_group) {
            for (text, ordinal) in texts.iter_mut().zip(1..) {
                let length = text.len();
                text.provenance.take_over(length, &maker, Some(ordinal));
            }
        }
        Factor::Texts(texts)
    };
    pieces.iter().map(credited).collect()
}

/// The first words of a product, for the trace.
fn sample(factors: &[Factor], budget: Budget, unknown: bool) -> Values {
    let mut first: Vec<_> = product(factors).take(budget.items).collect();
    first.iter_mut().for_each(|text| text.unknown = unknown);
    Values { count: factors.iter().map(Factor::len).product(), ..budget.words(&first) }
}

fn describe(pieces: &[Piece], factors: &[Factor], word: &Text, budget: Budget) -> Vec<BraceGroup> {
    let group = |(piece, factor): (&Piece, &Factor)| {
        let kind = match &piece.kind {
            Kind::Text => return None,
            Kind::List(_) => BraceKind::List,
            Kind::Numbers(numbers) => BraceKind::Numbers { step: numbers.step(), width: numbers.width },
            Kind::Characters(_) => BraceKind::Characters,
            Kind::Class(_) => BraceKind::Class,
            Kind::BrokenRange => BraceKind::BrokenRange,
        };
        let code = budget.item(&word.bytes()[piece.range.clone()]).bytes;
        Some(BraceGroup {
            range: piece.range.clone(),
            code,
            kind,
            choices: sample(std::slice::from_ref(factor), budget, word.unknown),
        })
    };
    pieces.iter().zip(factors).filter_map(group).take(budget.items).collect()
}
