//! Every action with its key, found by a few letters and run with Enter.

use crossterm::event::KeyCode::Enter;
use ratatui::{
    buffer::Buffer,
    layout::{Position, Rect},
    text::{Line, Span},
    widgets::Widget,
};

use super::{Id, Text, View};
use crate::tui::{
    app::{
        App,
        actions::{CLEAR_LINE, NEW_ROW, UNDO},
        layout::{Pane, inset, take_top},
    },
    events::Input,
    field::Field,
    keys::{self, Action, Place, key, letter},
    panes::bars,
    scroll::Motion,
    text::{clip_line, draw_lines, pad, wrap},
};

const KEY_WIDTH: usize = 12;
static EDITS: [&Action; 3] = [&CLEAR_LINE, &UNDO, &NEW_ROW];

pub static VIEW: View = View {
    place: "In the palette",
    actions: &[&RUN],
    text: Text::Own(search),
    list: Some(|_| "pick"),
    enter: |app| app.views.palette = Palette::default(),
    draw,
    scroll,
    click,
    ..View::PLAIN
};

pub static OPEN: Action =
    Action::new("palette", &[], "Search all the actions, and run one", |app| app.toggle_over(Id::Palette))
        .later(&[letter('a'), letter(':')])
        .hinted(|_| "actions");

static RUN: Action =
    Action::new("palette-run", &[], "Run the picked action", run).later(&[key(Enter)]).hinted(|_| "do it");

#[derive(Default)]
pub struct Palette {
    field: Field,
    picked: usize,
}

#[derive(Clone, Copy)]
struct Entry {
    action: &'static Action,
    reach: Reach,
}

#[derive(Clone, Copy, PartialEq)]
enum Reach {
    Here,
    /// In a view that the palette can open.
    In(Id),
    NotNow,
    /// Under this heading of the help. The answer to the run question is among these.
    Elsewhere(&'static str),
}

fn reach(app: &App, action: &Action, section: &keys::Section) -> Reach {
    let mut near = app.places_at(app.focus.beneath).chain(app.places_at(None));
    let opens = |place: &Place| match *place {
        Place::View(id) if app.is_in_bar(id) => Some(Reach::In(id)),
        _ => None,
    };
    let is_near =
        near.any(|place| section.places.contains(&place) && (place != Place::Line || app.has_line()));
    match is_near.then_some(Reach::Here).or_else(|| section.places.iter().find_map(opens)) {
        Some(reach) if action.is_possible(app) => reach,
        Some(_) => Reach::NotNow,
        None => Reach::Elsewhere(section.title),
    }
}

/// Those that have every word of the search: first what can be done now, and moving and editing last.
fn entries(app: &App) -> Vec<Entry> {
    let query = app.views.palette.field.text().to_lowercase();
    let is_found = |action: &Action| {
        let text = format!("{} {} {}", action.name, action.meaning, action.all_keys()).to_lowercase();
        query.split_whitespace().all(|word| text.contains(word))
    };
    let mut entries: Vec<Entry> = Vec::new();
    for section in keys::sections() {
        let actions =
            section.actions.iter().filter(|action| ![&OPEN, &RUN].contains(action) && is_found(action));
        entries.extend(actions.map(|&action| Entry { action, reach: reach(app, action, section) }));
    }
    entries.sort_by_key(|&Entry { action, reach }| {
        let is_opener = Id::ALL.iter().any(|id| id.view().opener == Some(action));
        let is_out_of_reach = matches!(reach, Reach::NotNow | Reach::Elsewhere(_));
        let is_named = !query.trim().is_empty() && action.name.starts_with(query.trim());
        let is_everyday = action.keys().next().is_some_and(|key| key.moves()) || EDITS.contains(&action);
        (
            action.name != query.trim(),
            is_out_of_reach,
            !is_named,
            is_everyday,
            reach != Reach::Here,
            !is_opener,
        )
    });
    let mut seen = Vec::new();
    entries.retain(|entry| {
        !seen.contains(&entry.action.name) && {
            seen.push(entry.action.name);
            true
        }
    });
    entries
}

fn search(app: &mut App, input: &Input) {
    if app.views.palette.field.take(input) {
        app.views.palette.picked = 0;
    }
}

fn scroll(app: &mut App, motion: Motion) {
    let (page, last) =
        (parts(app.layout.area_of(Id::Palette)).2.height, entries(app).len().saturating_sub(1));
    app.views.palette.picked = motion.apply(app.views.palette.picked, page.into(), last);
}

fn run(app: &mut App) {
    let Some(&Entry { action, reach }) = entries(app).get(app.views.palette.picked) else { return };
    match reach {
        Reach::NotNow => app.notice = Some("That is not possible just now.".into()),
        Reach::Elsewhere(place) => app.notice = Some(format!("That works only {}.", place.to_lowercase())),
        Reach::Here | Reach::In(_) => {
            app.go_back();
            if let Reach::In(id) = reach {
                app.pick(id);
                (id.view().settle)(app);
            }
            // An opener would close a view that has the keys.
            if app.focused_view().is_none_or(|view| view.opener != Some(action)) {
                action.run(app);
            }
        }
    }
}

fn click(app: &mut App, at: Position, area: Rect) {
    let list = parts(area).2;
    if list.contains(at) {
        let clicked = top(app, list) + usize::from(at.y - list.y);
        if clicked < entries(app).len() {
            app.views.palette.picked = clicked;
            run(app);
        }
    }
}

/// The title, the search field and the list.
fn parts(area: Rect) -> (Rect, Rect, Rect) {
    let Pane { rule, mut content } = Pane::of(area);
    (rule, inset(take_top(&mut content, 1)), inset(content))
}

fn top(app: &App, list: Rect) -> usize {
    (app.views.palette.picked + 1).saturating_sub(list.height.into())
}

fn draw(app: &App, area: Rect, buffer: &mut Buffer) -> Option<Position> {
    let (theme, palette, (rule, field, list)) = (&app.theme, &app.views.palette, parts(area));
    let entries = entries(app);
    let position = format!("{} of {}", (palette.picked + 1).min(entries.len()), entries.len());
    bars::rule(bars::title("Actions", &position, true, theme), theme, rule, buffer);
    for ((index, entry), place) in entries.iter().enumerate().skip(top(app, list)).zip(list.rows()) {
        row(app, entry, index == palette.picked, list.width.into()).render(place, buffer);
    }
    if entries.is_empty() {
        draw_lines(&wrap("No action has these words.", theme.muted, list.width.into()), list, buffer);
    }
    palette.field.draw_after(("Search", "a word, such as live, copy or quit"), theme, field, buffer)
}

fn row(app: &App, &Entry { action, reach }: &Entry, is_picked: bool, width: usize) -> Line<'static> {
    let theme = &app.theme;
    let (key_style, style, place) = match reach {
        Reach::Here => (theme.accent, theme.base, ""),
        Reach::In(id) => (theme.accent, theme.base, id.view().name),
        Reach::NotNow => (theme.muted, theme.muted, "not now"),
        Reach::Elsewhere(place) => (theme.muted, theme.muted, place),
    };
    let spans = [
        Span::styled(if is_picked { "❯ " } else { "  " }, theme.accent),
        Span::styled(pad(&action.all_keys(), KEY_WIDTH) + " ", key_style),
        Span::styled(action.meaning, if is_picked { theme.selected } else { style }),
        Span::styled(
            if place.is_empty() { String::new() } else { format!("  {place}") },
            theme.muted.italic(),
        ),
    ];
    clip_line(spans, width)
}
