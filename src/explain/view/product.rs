//! Brace expansion as a product of choices.

use serde::Serialize;

use super::{
    Bytes,
    figure::{self, Row, Tone},
};
use crate::{
    explain::display::counted,
    trace::{Detail, Step, word::Word},
};

/// Choices named for each factor, where all stand in one line.
const IN_LINE: usize = 4;

#[derive(Serialize)]
pub struct Product {
    factors: Vec<Factor>,
    count: usize,
}

/// A group in braces, or the text between two groups, which is one choice.
#[derive(Serialize)]
struct Factor {
    code: Bytes,
    /// The first of `count`.
    choices: Vec<Bytes>,
    count: usize,
}

impl Product {
    pub fn of(step: &Step) -> Option<Self> {
        let Detail::Word(Word::Brace(groups)) = &step.detail else { return None };
        let word =
            &step.before.items.first().filter(|_| step.before.is_known() && !step.before.is_cut())?.bytes;
        let fixed = |text: &[u8]| {
            (!text.is_empty()).then(|| Factor { code: text.into(), choices: vec![text.into()], count: 1 })
        };
        let (mut factors, mut at) = (Vec::new(), 0);
        for group in groups {
            factors.extend(fixed(word.get(at..group.range.start)?));
            let choices = group.choices.items.iter().map(|item| item.bytes.as_slice().into()).collect();
            factors.push(Factor { code: group.code.as_slice().into(), choices, count: group.choices.count });
            at = group.range.end;
        }
        factors.extend(fixed(word.get(at..)?));
        Some(Self { factors, count: step.after.count })
    }

    pub fn has_several_factors(&self) -> bool {
        self.factors.len() > 1
    }

    /// A column for each factor with up to `most` choices, if the columns fit.
    pub fn rows(&self, width: usize, most: usize) -> Vec<Row> {
        let columns: Vec<_> = self.factors.iter().map(|factor| factor.listed(most)).collect();
        let height = columns.iter().map(Vec::len).max().unwrap_or(0);
        let widths: Vec<_> = columns
            .iter()
            .map(|column| column.iter().map(|cell| figure::width(cell)).max().unwrap_or(0))
            .collect();
        let row = |index: usize| {
            let cells = columns
                .iter()
                .zip(&widths)
                .map(|(column, &width)| figure::pad(column.get(index).cloned().unwrap_or_default(), width));
            cells.collect::<Vec<_>>().join(&Tone::Muted.on(if index == 0 { " × " } else { "   " }))
        };
        let mut rows: Vec<_> = (0..height).map(row).collect();
        if rows.iter().any(|row| figure::width(row) > width) {
            return self.in_line(width);
        }
        rows.extend(figure::prose(figure::gap(0), &self.sum(), Tone::Strong, width));
        rows
    }

    pub fn in_line(&self, width: usize) -> Vec<Row> {
        let term = |(index, factor): (usize, &Factor)| {
            let choices = factor.listed(IN_LINE).join(&Tone::Muted.on(" │ "));
            let (open, close) = if factor.count > 1 { ("(", ")") } else { ("", "") };
            let times = if index > 0 { "× " } else { "" };
            [vec![Tone::Muted.on(format!("{times}{open}"))], choices, vec![Tone::Muted.on(close)]].concat()
        };
        let total = vec![Tone::Strong.on(format!("= {}", counted(self.count, "word", "words")))];
        figure::flow(
            figure::gap(0),
            self.factors.iter().enumerate().map(term).chain([total]),
            &figure::gap(1),
            width,
        )
    }

    /// `3 × 2 = 6 words`
    fn sum(&self) -> String {
        let counts: Vec<_> = self
            .factors
            .iter()
            .filter(|factor| factor.count > 1)
            .map(|factor| factor.count.to_string())
            .collect();
        let terms = if counts.len() > 1 { counts.join(" × ") + " " } else { String::new() };
        format!("{terms}= {}", counted(self.count, "word", "words"))
    }
}

impl Factor {
    fn listed(&self, most: usize) -> Vec<Row> {
        let shown = if self.count > most { most - 1 } else { most }.min(self.choices.len());
        let rest = (shown < self.count).then(|| Tone::Muted.on(format!("… {} more", self.count - shown)));
        self.choices[..shown]
            .iter()
            .map(|choice| figure::value(choice))
            .chain(rest)
            .map(|ink| vec![ink])
            .collect()
    }
}
