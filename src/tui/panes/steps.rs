//! The steps as a folding tree.

use std::ops::Range;

use ratatui::{
    buffer::Buffer,
    layout::Rect,
    text::{Line, Span},
    widgets::Widget,
};
use unicode_width::UnicodeWidthStr;

use crate::{
    explain::{
        display,
        outline::{Role, is_simple_command},
    },
    trace::{Detail, Stage, Step, execute::Execute},
    tui::{
        keys::{self, Action},
        preview::Shown,
        text::{clip, clip_line, pad},
        theme::Theme,
    },
};

/// Labels of siblings are padded to the longest, up to this.
const LABEL_WIDTH: usize = 14;
/// Columns kept for a row's own text, however deep it lies.
const LEAST_TEXT: usize = 20;
/// From this width on, each level is indented by two columns.
const WIDE: usize = 44;
/// More words than any row has room for.
const GIST_WORDS: usize = 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Forward,
    Back,
    Into,
    Out,
    Through,
    First,
    Last,
}

#[derive(Default)]
pub struct Steps {
    /// An index into the outline.
    pub selected: Option<usize>,
    open: Vec<bool>,
    /// The first row in sight.
    top: usize,
}

impl Steps {
    /// Commands start unfolded, and the inner workings of their expansions folded.
    pub fn of(shown: &Shown) -> Self {
        let starts_open = |index: usize| match (shown.outline.nodes[index].role, shown.step(index)) {
            (Role::Step, Some(step)) => match step.detail {
                Detail::Execute(Execute::Iteration { number, .. }) => number == 1,
                _ => step.stage == Stage::Execute && !is_simple_command(step),
            },
            _ => true,
        };
        Self { selected: None, open: (0..shown.outline.nodes.len()).map(starts_open).collect(), top: 0 }
    }

    /// Keeps the place in `earlier`, a tree for the same line.
    pub fn resume(&mut self, earlier: &Self) {
        self.open.iter_mut().zip(&earlier.open).for_each(|(open, earlier)| *open = *earlier);
        self.selected = earlier.selected.filter(|&index| index < self.open.len());
        self.top = earlier.top;
    }

    /// Selects the step that says most about what is being typed at `cursor`.
    pub fn follow(&mut self, shown: &Shown, cursor: usize) {
        let interest = |&index: &usize| {
            let step = shown.step(index);
            let expansion = step.filter(|step| step.stage != Stage::Execute);
            let nearness = expansion.map(|step| (step.range.start <= cursor).then_some(step.range.start));
            (shown.outline.nodes[index].role == Role::Error, nearness, shown.outline.has_children(index))
        };
        self.selected = self.stops(shown).max_by_key(interest);
    }

    /// Tells whether there was anywhere to go.
    pub fn go(&mut self, shown: &Shown, to: Move) -> bool {
        let (outline, here) = (&shown.outline, self.selected.unwrap_or(0));
        let has_children = outline.has_children(here);
        let target = match to {
            Move::First => self.stops(shown).next(),
            Move::Last => self.stops(shown).last(),
            Move::Back => self.stops(shown).take_while(|&index| index < here).last(),
            Move::Into if !has_children => None,
            Move::Forward | Move::Into | Move::Through => {
                if to != Move::Forward && has_children {
                    self.open[here] = true;
                }
                self.stops(shown).find(|&index| index > here)
            }
            Move::Out => {
                let is_open = has_children && self.open[here];
                let outer = if is_open { Some(here) } else { shown.node(here).and_then(|node| node.parent) };
                outer.inspect(|&outer| self.open[outer] = false)
            }
        };
        self.selected = target.or(self.selected);
        target.is_some()
    }

    /// Selects a node, and unfolds what hides it.
    pub fn select(&mut self, shown: &Shown, index: usize) {
        shown.outline.lineage(index).skip(1).for_each(|outer| self.open[outer] = true);
        self.selected = Some(index);
    }

    /// Selects the step in `row`; a click on the selected one folds or unfolds it.
    pub fn click(&mut self, shown: &Shown, row: usize) {
        let Some(index) = self.rows(shown).nth(self.top + row) else { return };
        if self.selected.replace(index) == Some(index) {
            self.open[index] ^= true;
        }
    }

    /// The characters of the line that the selected step is about.
    pub fn range(&self, shown: &Shown) -> Option<Range<usize>> {
        self.selected.and_then(|index| shown.step(index)).map(|step| step.range.clone())
    }

    /// Scrolls as little as shows the selected row with a neighbour on each side.
    pub fn reveal(&mut self, shown: &Shown, height: usize) {
        let count = self.rows(shown).count() + usize::from(shown.trace.omitted_steps > 0);
        let row = self.rows(shown).position(|index| Some(index) == self.selected).unwrap_or(0);
        let margin = if height > 6 { 2 } else { 0 };
        self.top = self.top.max((row + margin + 1).saturating_sub(height)).min(row.saturating_sub(margin));
        self.top = self.top.min(count.saturating_sub(height));
    }

    /// Which rows are in sight, if not all are.
    pub fn extent(&self, shown: &Shown, height: usize) -> String {
        let count = self.rows(shown).count();
        let last = count.min(self.top + height);
        if count > height { format!("{}–{last} of {count}", self.top + 1) } else { String::new() }
    }

    pub fn draw(&self, shown: &Shown, has_focus: bool, theme: &Theme, area: Rect, buffer: &mut Buffer) {
        let rows: Vec<_> = self.rows(shown).skip(self.top).take(area.height.into()).collect();
        let width = usize::from(area.width).saturating_sub(1);
        for ((&index, label), place) in rows.iter().zip(aligned_labels(shown, &rows)).zip(area.rows()) {
            let indent = self.indent(shown, index, width);
            clip_line(self.row(shown, index, label, indent, theme), width).render(place, buffer);
            if Some(index) == self.selected {
                buffer.set_stringn(place.x, place.y, if has_focus { "❯" } else { "·" }, width, theme.accent);
                buffer.set_style(place, if has_focus { theme.selected } else { theme.strong });
            }
        }
        if let Some(place) = area.rows().nth(rows.len()).filter(|_| shown.trace.omitted_steps > 0) {
            let note =
                format!("   … {} more steps ({})", shown.trace.omitted_steps, keys::name_of(Action::More));
            Line::styled(clip(&note, width), theme.muted).render(place, buffer);
        }
    }

    /// The whole tree slides left when the selected row lies too deep to be read.
    fn indent(&self, shown: &Shown, index: usize, width: usize) -> usize {
        let stride = if width >= WIDE { 2 } else { 1 };
        let columns = |index| shown.node(index).map_or(0, |node| node.depth * stride);
        let slide = self.selected.map_or(0, columns).saturating_sub(width.saturating_sub(LEAST_TEXT));
        columns(index).saturating_sub(slide)
    }

    fn row(
        &self,
        shown: &Shown,
        index: usize,
        label: String,
        indent: usize,
        theme: &Theme,
    ) -> [Span<'static>; 3] {
        let node = &shown.outline.nodes[index];
        let fold = match (shown.outline.has_children(index), self.open[index]) {
            _ if node.role == Role::Error => '✗',
            (true, true) => '▾',
            (true, false) => '▸',
            (false, _) if shown.step(index).is_some_and(|step| step.failed) => '✗',
            (false, _) => ' ',
        };
        let lead = format!(" {}{fold} ", " ".repeat(indent));
        let (label, text) = match (node.role, &shown.trace.error) {
            (Role::Unchanged(_), _) => {
                (Span::styled(label, theme.muted), Span::styled("no change", theme.muted))
            }
            (Role::Error, Some(failure)) => {
                (Span::styled(label, theme.error), display::plain(&failure.message).into())
            }
            (Role::Command, _) => (label.into(), Span::styled(node.code(&shown.trace), theme.strong)),
            _ => (label.into(), shown.step(index).map(|step| gist(step, theme)).unwrap_or_default()),
        };
        [Span::styled(lead, if fold == '✗' { theme.error } else { theme.muted }), label, text]
    }

    /// The nodes that are not folded away.
    fn rows(&self, shown: &Shown) -> impl Iterator<Item = usize> {
        let next =
            |&index: &usize| Some(if *self.open.get(index)? { index + 1 } else { shown.node(index)?.end });
        std::iter::successors(Some(0), next).take_while(|&index| index < self.open.len())
    }

    /// The rows at which stepping stops.
    fn stops(&self, shown: &Shown) -> impl Iterator<Item = usize> {
        self.rows(shown).filter(|&index| !matches!(shown.outline.nodes[index].role, Role::Unchanged(_)))
    }
}

fn aligned_labels(shown: &Shown, rows: &[usize]) -> Vec<String> {
    let labels: Vec<_> =
        rows.iter().map(|&index| (shown.outline.nodes[index].parent, shown.label(index))).collect();
    let align = |(parent, label): &(_, String)| {
        let siblings = labels.iter().filter(|(other, _)| other == parent);
        let widest = siblings.map(|(_, label)| label.width()).max().unwrap_or(0).min(LABEL_WIDTH);
        if label.is_empty() { String::new() } else { pad(label, widest) + " " }
    };
    labels.iter().map(align).collect()
}

/// The step's code, or its values where the code would only repeat the row above.
fn gist(step: &Step, theme: &Theme) -> Span<'static> {
    let values = match step.detail {
        Detail::Execute(Execute::Iteration { .. }) => &step.before,
        Detail::Execute(Execute::Command { .. }) => &step.after,
        _ => return Span::styled(display::plain(&step.code), theme.code),
    };
    let words: Vec<_> = values.items.iter().take(GIST_WORDS).map(display::item).collect();
    Span::styled(words.join(" "), theme.value)
}
