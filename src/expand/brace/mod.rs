//! Brace expansion: a word is parsed into text and groups, measured, and only then multiplied out.

mod parse;
mod range;
#[cfg(test)]
mod tests;

use self::parse::{Kind, Parser, Piece};
use super::{Expander, Field};
use crate::{
    error::Result,
    limits,
    options::Options,
    text::{Text, quote},
    trace::{
        Budget, Detail, Values,
        word::{BraceGroup, BraceKind, Word},
    },
};

/// The longest that a character of a range can be when it is made visible: `\U0010ffff`.
const LONGEST_CHARACTER: usize = 10;
const WORDS_BETWEEN_INTERRUPTS: usize = 1 << 14;

/// How much a piece expands to. The bytes are an upper bound.
#[derive(Clone, Copy)]
struct Size {
    words: usize,
    bytes: usize,
}

impl Expander<'_> {
    /// Appends the words that `field` stands for: itself, if it has no braces to expand.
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
        let factors: Vec<_> = pieces.iter().map(|piece| choices(piece, word, &options)).collect();
        words.reserve(size.words);
        for (index, text) in product(&factors, word).enumerate() {
            if index % WORDS_BETWEEN_INTERRUPTS == 0 {
                self.host.check_interrupt()?;
            }
            words.push(Field { text, span: field.span.clone() });
        }
        self.tracer().step(&field.span, |budget| {
            let first: Vec<_> = product(&factors, word).take(budget.items).collect();
            let after = Values { count: size.words, ..budget.words(&first) };
            (Detail::Word(Word::Brace(describe(&pieces, &factors, word, budget))), budget.word(word), after)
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

fn choices(piece: &Piece, word: &Text, options: &Options) -> Vec<Text> {
    match &piece.kind {
        Kind::Text => vec![word.slice(piece.range.clone())],
        Kind::BrokenRange => vec![word.slice(piece.range.start + 1..piece.range.end - 1)],
        Kind::Numbers(numbers) => (0..numbers.count).map(|index| Text::literal(numbers.get(index))).collect(),
        Kind::Characters(range) => {
            range.iter().map(|bytes| Text::literal(quote::visible(&bytes, options))).collect()
        }
        Kind::Class(members) => members.iter().map(|&byte| Text::literal([byte])).collect(),
        Kind::List(alternatives) => {
            let expand = |pieces: &Vec<Piece>| -> Vec<Text> {
                let factors: Vec<_> = pieces.iter().map(|piece| choices(piece, word, options)).collect();
                product(&factors, word).collect()
            };
            alternatives.iter().flat_map(expand).collect()
        }
    }
}

/// One word for each combination, with the last factor changing fastest. Even an empty one is an argument.
fn product(factors: &[Vec<Text>], word: &Text) -> impl Iterator<Item = Text> {
    let mut chosen = vec![0; factors.len()];
    (0..factors.iter().map(Vec::len).product()).map(move |_: usize| {
        let parts = || factors.iter().zip(&chosen).map(|(factor, &index)| &factor[index]);
        let mut text = Text::literal(Vec::with_capacity(parts().map(Text::len).sum()));
        parts().for_each(|part| text.append(part));
        (text.keep_empty, text.unknown) = (true, word.unknown);
        for (index, factor) in chosen.iter_mut().zip(factors).rev() {
            *index = (*index + 1) % factor.len();
            if *index > 0 {
                break;
            }
        }
        text
    })
}

fn describe(pieces: &[Piece], factors: &[Vec<Text>], word: &Text, budget: Budget) -> Vec<BraceGroup> {
    let group = |(piece, choices): (&Piece, &Vec<Text>)| {
        let kind = match &piece.kind {
            Kind::Text => return None,
            Kind::List(_) => BraceKind::List,
            Kind::Numbers(numbers) => BraceKind::Numbers { step: numbers.step(), width: numbers.width },
            Kind::Characters(_) => BraceKind::Characters,
            Kind::Class(_) => BraceKind::Class,
            Kind::BrokenRange => BraceKind::BrokenRange,
        };
        let code = budget.item(&word.bytes()[piece.range.clone()]).bytes;
        Some(BraceGroup { code, kind, choices: budget.words(choices) })
    };
    pieces.iter().zip(factors).filter_map(group).take(budget.items).collect()
}
