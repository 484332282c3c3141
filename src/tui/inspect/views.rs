//! Drawing the views of [`crate::explain::view`]: patterns, changes, arithmetic, braces, chains and descriptors.

use ratatui::text::{Line, Span};

use super::{Inspection, Subject};
use crate::{
    explain::{
        sentence::describe,
        view::{
            Site, chain,
            changes::Changes,
            descriptors,
            figure::{Ink, Row, Tone},
            pattern,
            product::Product,
            tree::Tree,
        },
    },
    trace::{
        Detail, Stage, Step,
        execute::{Construct, Execute},
        parameter::Parameter,
    },
    tui::{
        panes::detail::paragraphs,
        text::{Lines, wrap},
        theme::Theme,
    },
};

/// From this height on, a glob's segments are shown with all their names.
const TALL: usize = 24;
/// With fewer rows left, a product stands in one line instead of in columns.
const COLUMN_ROWS: usize = 8;

pub fn lines(rows: Vec<Row>, theme: &Theme) -> Lines {
    let span = |Ink { text, tone }| {
        let style = match tone {
            Tone::Plain => theme.base,
            Tone::Muted => theme.muted,
            Tone::Strong => theme.strong,
            Tone::Code => theme.code,
            Tone::Value => theme.value,
            Tone::Unknown => theme.unknown,
            Tone::Error | Tone::Removed => theme.error,
            Tone::Added | Tone::Moved | Tone::Chosen => theme.accent,
        };
        Span::styled(text, style)
    };
    rows.into_iter().map(|row| row.into_iter().map(span).collect::<Line>()).collect()
}

/// Adds the selected step's views to what another inspector shows of it.
pub fn add(subject: &Subject, inspection: &mut Inspection) {
    let Subject { shown, index, theme, width, .. } = *subject;
    let Some(site) = shown.node(index).and_then(|node| node.site(&shown.trace)) else { return };
    let Some(step) = site.step() else { return };
    if let Some((rows, current)) = chain::rows(site, width) {
        inspection.above = subject.window(lines(rows, theme), Some(current));
        inspection.replaces_values = true;
    }
    let matches = lines(matches(subject, step), theme);
    let blocks =
        [inspection.above.len(), wrap(&describe(step).sentence, theme.base, width).len(), matches.len()];
    let rows_left =
        subject.height.saturating_sub(blocks.iter().filter(|rows| **rows > 0).map(|rows| rows + 1).sum());
    let (view, replaces_values) = own_view(subject, site, step, rows_left);
    inspection.replaces_values |=
        replaces_values || matches!(step.detail, Detail::Condition(_)) && !matches.is_empty();
    inspection.middle = paragraphs([matches, lines(view, theme)]);
}

/// `[[ … ]]` and a level of `${…}` show those of their parts, so that they appear while the line is typed.
fn matches(subject: &Subject, step: &Step) -> Vec<Row> {
    let gathers = matches!(
        step.detail,
        Detail::Parameter(Parameter::Level { .. })
            | Detail::Execute(Execute::Compound { construct: Construct::Condition, .. })
    );
    let steps = if gathers { step.children.as_slice() } else { std::slice::from_ref(step) };
    let matches: Vec<_> = steps.iter().flat_map(pattern::matches).collect();
    // A walk has its files to list as well.
    if step.stage == Stage::Glob && subject.height < TALL && !subject.in_full {
        return pattern::rows(pattern::sample(&matches), subject.width);
    }
    [pattern::rows(matches.iter().collect(), subject.width), pattern::legend(&matches).into_iter().collect()]
        .concat()
}

/// With whether it shows the step's values too.
fn own_view(subject: &Subject, site: Site, step: &Step, rows: usize) -> (Vec<Row>, bool) {
    let most = |wanted: usize| if subject.in_full { usize::MAX } else { wanted };
    if let Some(changes) = Changes::of(step) {
        (changes.rows(step, subject.width, most(rows)), true)
    } else if let Some(tree) = Tree::of(step) {
        (tree.rows(subject.width), false)
    } else if let Some(product) = Product::of(step).filter(Product::has_several_factors) {
        let is_low = most(rows) < COLUMN_ROWS;
        (
            if is_low { product.in_line(subject.width) } else { product.rows(subject.width, most(rows / 2)) },
            false,
        )
    } else {
        (descriptors::rows(&descriptors::around(site), subject.width), false)
    }
}
