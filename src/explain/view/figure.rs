//! Rows of text with meanings instead of colours, which the debugger and the reports both draw.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::{explain::display, trace::Item};

/// No column is narrowed below this.
const NARROWEST: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Plain,
    Muted,
    Strong,
    Code,
    Value,
    Unknown,
    Error,
    Removed,
    Added,
    Moved,
    /// The part of a text that is being talked about.
    Chosen,
}

/// Its text has been through [`display`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ink {
    pub text: String,
    pub tone: Tone,
}

pub type Row = Vec<Ink>;

impl Tone {
    pub fn on(self, text: impl Into<String>) -> Ink {
        Ink { text: text.into(), tone: self }
    }

    /// What stands under text of this tone, so that it can be told without colour.
    fn sign(self) -> Option<&'static str> {
        match self {
            Self::Removed => Some("-"),
            Self::Added => Some("+"),
            Self::Moved => Some("~"),
            Self::Chosen => Some("▔"),
            _ => None,
        }
    }
}

pub fn code(bytes: &[u8]) -> Ink {
    Tone::Code.on(display::plain(bytes))
}

pub fn value(bytes: &[u8]) -> Ink {
    Tone::Value.on(display::word(bytes))
}

pub fn item(item: &Item) -> Ink {
    (if item.known { Tone::Value } else { Tone::Unknown }).on(display::item(item))
}

pub fn gap(width: usize) -> Ink {
    Tone::Plain.on(" ".repeat(width))
}

pub fn width(row: &[Ink]) -> usize {
    row.iter().map(|ink| ink.text.width()).sum()
}

pub fn text(row: &[Ink]) -> String {
    row.iter().map(|ink| ink.text.as_str()).collect::<String>().trim_end().into()
}

/// The longest start of `row` that fits in `room`, and the rest.
fn split(row: Row, mut room: usize) -> (Row, Row) {
    let (mut fitting, mut rest) = (Row::new(), row.into_iter());
    while let Some(ink) = rest.next() {
        let overflows = |(_, character): &(usize, char)| {
            room.checked_sub(character.width().unwrap_or(0)).map(|left| room = left).is_none()
        };
        if let Some((cut, _)) = ink.text.char_indices().find(overflows) {
            fitting.push(ink.tone.on(&ink.text[..cut]));
            return (fitting, [ink.tone.on(&ink.text[cut..])].into_iter().chain(rest).collect());
        }
        fitting.push(ink);
    }
    (fitting, Row::new())
}

/// `row`, ending in `…` if it had to be cut.
pub fn clip(row: Row, room: usize) -> Row {
    if width(&row) <= room {
        return row;
    }
    let mut fitting = split(row, room.saturating_sub(1)).0;
    fitting.push(Tone::Muted.on("…"));
    fitting
}

/// `row` in exactly `room` columns.
pub fn pad(row: Row, room: usize) -> Row {
    let mut row = clip(row, room);
    row.push(gap(room.saturating_sub(width(&row))));
    row
}

/// Lays out `items` after `lead`, breaking one only if no row could hold it. Later rows are indented.
pub fn flow(lead: Ink, items: impl IntoIterator<Item = Row>, between: &Ink, room: usize) -> Vec<Row> {
    let indent = lead.text.width();
    let room = room.saturating_sub(indent).max(2);
    let mut rows: Vec<Row> = Vec::new();
    for mut item in items {
        match rows.last_mut().filter(|row| width(row) + between.text.width() + width(&item) <= room) {
            Some(row) => row.extend([between.clone()].into_iter().chain(item)),
            None => loop {
                let (fitting, rest) = split(item, room);
                let is_stuck = width(&fitting) == 0;
                rows.push(fitting);
                if rest.is_empty() || is_stuck {
                    break;
                }
                item = rest;
            },
        }
    }
    let leads = [lead].into_iter().chain(std::iter::repeat(gap(indent)));
    rows.iter_mut().zip(leads).for_each(|(row, lead)| row.insert(0, lead));
    rows
}

pub fn prose(lead: Ink, sentence: &str, tone: Tone, room: usize) -> Vec<Row> {
    flow(lead, sentence.split(' ').map(|word| vec![tone.on(word)]), &gap(1), room)
}

/// How wide each column of `cells` wants to be.
pub fn column_widths(cells: &[Vec<Row>]) -> Vec<usize> {
    let count = cells.iter().map(Vec::len).max().unwrap_or(0);
    let widest = |column| cells.iter().filter_map(|row| row.get(column)).map(|cell: &Row| width(cell)).max();
    (0..count).map(|column| widest(column).unwrap_or(0)).collect()
}

/// Aligns `cells` in columns two apart, narrowing the widest until all fit in `room`.
pub fn table(cells: Vec<Vec<Row>>, room: usize) -> Vec<Row> {
    const BETWEEN: usize = 2;
    let mut widths: Vec<_> = column_widths(&cells).into_iter().map(|width| width.min(room)).collect();
    while widths.iter().map(|width| width + BETWEEN).sum::<usize>() > room + BETWEEN
        && let Some(widest) = widths.iter_mut().max().filter(|widest| **widest > NARROWEST)
    {
        *widest -= 1;
    }
    let align = |row: Vec<Row>| {
        let padded = row.into_iter().zip(&widths).map(|(cell, &width)| pad(cell, width));
        padded.collect::<Vec<_>>().join(&gap(BETWEEN))
    };
    cells.into_iter().map(align).collect()
}

/// Each row, and under one that has marked text a row of signs.
pub fn with_signs(rows: Vec<Row>) -> Vec<Row> {
    let signs = |ink: &Ink| match ink.tone.sign() {
        Some(sign) => Tone::Muted.on(sign.repeat(ink.text.width())),
        None => gap(ink.text.width()),
    };
    let under =
        |row: &Row| Some(row.iter().map(signs).collect::<Row>()).filter(|signs| !text(signs).is_empty());
    rows.into_iter()
        .flat_map(|row| under(&row).map_or_else(|| vec![row.clone()], |signs| vec![row.clone(), signs]))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(rows: &[Row]) -> Vec<String> {
        rows.iter().map(|row| text(row)).collect()
    }

    #[test]
    fn signs_stay_under_wide_characters_across_rows() {
        let item = vec![Tone::Value.on("日本"), Tone::Removed.on("語です")];
        let rows = with_signs(flow(Tone::Plain.on("> "), [item], &gap(1), 9));
        assert_eq!(texts(&rows), ["> 日本語", "      --", "  です", "  ----"]);
    }

    #[test]
    fn a_table_narrows_its_widest_column() {
        let row = |cells: [&str; 2]| cells.map(|cell| vec![Tone::Plain.on(cell)]).to_vec();
        let rows = table(vec![row(["a-rather-long-cell", "1"]), row(["b", "22"])], 12);
        assert_eq!(texts(&rows), ["a-rathe…  1", "b         22"]);
    }
}
