//! History references and aliases as a chain of replacements in the line.

use std::ops::Range;

use bstr::{BString, ByteSlice};
use serde::Serialize;

use super::{
    Bytes, Site,
    figure::{self, Row, Tone},
};
use crate::{
    explain::display::plain,
    trace::{
        Detail, Step,
        input::{Input, Reference},
    },
};

/// Only so many of a line's replacements are followed.
const LONGEST: usize = 64;

#[derive(Clone, Serialize)]
pub struct Link {
    /// What gave this text.
    by: String,
    text: Bytes,
    /// The bytes of `text` that are new.
    span: [usize; 2],
    /// It is the whole line, and not a stage on the way to a replacement.
    is_line: bool,
    /// Of its step among the siblings.
    #[serde(skip)]
    position: usize,
}

/// The line, as it is rewritten.
struct Rewriting {
    text: BString,
    /// How much history references have lengthened it so far.
    history_growth: isize,
    /// The line and the aliases that are being read, outermost first, each with how far its offsets have moved.
    reading: Vec<(Option<BString>, isize)>,
}

/// The links that the step at `site` adds.
pub fn own_links(site: Site) -> Vec<Link> {
    let is_input = site.step().is_some_and(|step| matches!(step.detail, Detail::Input(_)));
    let mut links = if is_input && site.position < LONGEST { links(site) } else { Vec::new() };
    links.retain(|link| link.position == site.position);
    links
}

fn links(site: Site) -> Vec<Link> {
    let mut line = Rewriting { text: site.line.into(), history_growth: 0, reading: vec![(None, 0)] };
    let mut links = Vec::new();
    for (position, step) in site.siblings.iter().enumerate().take(LONGEST) {
        let Detail::Input(input) = &step.detail else { continue };
        if let Input::History(reference) = input {
            links.extend(stages(reference, position));
        }
        let by = match input {
            Input::Alias { name, .. } => format!("alias {}", plain(name)),
            _ => plain(&step.code),
        };
        let new = step.after.items.first().map(|item| item.bytes.as_slice()).unwrap_or_default();
        // Code that is not on the line, as in `eval`, has only its own replacement to show.
        links.push(match line.replace(step, input, new) {
            Some(range) => Link {
                by,
                text: line.text.as_slice().into(),
                span: [range.start, range.end],
                is_line: true,
                position,
            },
            None => Link { by, text: new.into(), span: [0, new.len()], is_line: false, position },
        });
    }
    links
}

/// The event, the words taken from it, and the result of each modifier.
fn stages(reference: &Reference, position: usize) -> Vec<Link> {
    let link = |by: String, text: &BString| Link {
        by,
        text: text.as_slice().into(),
        span: [0, 0],
        is_line: false,
        position,
    };
    let words = reference.words.as_ref().map(|words| match words.len() {
        0 | 1 => format!("word {}", words.start),
        _ => format!("words {}-{}", words.start, words.end - 1),
    });
    let mut links = vec![link(format!("line {}", reference.number), &reference.event.bytes)];
    links.extend(words.map(|words| link(words, &reference.selected.bytes)));
    links.extend(
        reference
            .modifiers
            .iter()
            .map(|modifier| link(format!(":{}", plain(&modifier.code.bytes)), &modifier.result.bytes)),
    );
    links
}

impl Rewriting {
    /// Gives where `new` now stands, or nothing if the step's word is not where it should be.
    fn replace(&mut self, step: &Step, input: &Input, new: &[u8]) -> Option<Range<usize>> {
        let old = &step.before.items.first().filter(|_| !step.before.is_cut() && !step.after.is_cut())?.bytes;
        let start = match input {
            Input::Alias { inside, at, .. } => {
                let outer = self.reading.iter().rposition(|(name, _)| name == inside)?;
                self.reading.truncate(outer + 1);
                at.checked_add_signed(self.reading[outer].1)?
            }
            _ => step.range.start.checked_add_signed(self.history_growth)?,
        };
        self.text.get(start..).filter(|rest| rest.starts_with(old))?;
        self.text.splice(start..start + old.len(), new.iter().copied());
        let growth = new.len().cast_signed() - old.len().cast_signed();
        if let Input::Alias { name, .. } = input {
            self.reading.iter_mut().for_each(|(_, shift)| *shift += growth);
            self.reading.push((Some(name.clone()), start.cast_signed()));
        } else {
            self.history_growth += growth;
        }
        Some(start..start + new.len())
    }
}

/// The whole chain from the typed line on, with the stages of the step at `site`, and which row is that step's.
pub fn rows(site: Site, width: usize) -> Option<(Vec<Row>, usize)> {
    site.step().filter(|step| matches!(step.detail, Detail::Input(_)) && site.position < LONGEST)?;
    let mut links = links(site);
    links.retain(|link| link.is_line || link.position == site.position);
    let typed = Link {
        by: "typed".into(),
        text: site.line.into(),
        span: [0, 0],
        is_line: true,
        position: usize::MAX,
    };
    links.insert(0, typed);
    let current = links.iter().rposition(|link| link.position == site.position)?;
    let room = width.saturating_sub(links.iter().map(|link| figure::width(&link.label())).max()? + 3);
    let cells = |(index, link): (usize, &Link)| {
        let marker = if index == current { Tone::Strong.on("❯") } else { figure::gap(1) };
        vec![
            [vec![marker], link.label()].concat(),
            link.shown(if index == current { Tone::Chosen } else { Tone::Value }, room),
        ]
    };
    Some((figure::with_signs(figure::table(links.iter().enumerate().map(cells).collect(), width)), current))
}

/// The line after one step, for a report, whose sentence has the stages.
pub fn in_brief(links: &[Link], width: usize) -> Option<Row> {
    let link = links.last().filter(|link| link.is_line)?;
    let lead = vec![Tone::Muted.on("the line is now  ")];
    let room = width - figure::width(&lead);
    Some([lead, figure::clip(link.shown(Tone::Value, room), room)].concat())
}

impl Link {
    fn label(&self) -> Row {
        vec![if self.is_line { Tone::Plain.on(&self.by) } else { Tone::Muted.on(format!("  {}", self.by)) }]
    }

    /// The start of a long line gives way, to keep what is new within `room`.
    fn shown(&self, new: Tone, room: usize) -> Row {
        let [start, end] = self.span;
        let [head, middle, tail] =
            [0..start, start..end, end..self.text.len()].map(|range| Bytes::within(&self.text, range));
        let (middle, count) = (new.on(plain(&middle)), head.chars().count());
        let kept = room.saturating_sub(figure::width(std::slice::from_ref(&middle))).max(room / 4);
        let head = match head.char_indices().nth((count + 1).saturating_sub(kept)).filter(|_| count > kept) {
            Some((cut, ..)) => format!("…{}", plain(&head[cut..])),
            None => plain(&head),
        };
        let tone = if self.is_line { Tone::Code } else { Tone::Value };
        vec![tone.on(head), middle, tone.on(plain(&tail))]
    }
}
