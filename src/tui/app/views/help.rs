//! The help: one screen on how to get about, and a search of every key, flag, modifier and qualifier.

use crossterm::event::KeyCode::F;
use ratatui::{
    buffer::Buffer,
    layout::{Position, Rect},
    text::Span,
};

use super::{Id, Text, View, palette, question};
use crate::{
    edit::Editor,
    explain::reference::{self, Entry, mentions},
    tui::{
        app::{
            App,
            actions::{ASK, BACK, LINE_DOWN, LIVE, NEXT_VIEW, QUIT},
            layout::{Pane, inset, take_top},
        },
        events::Input,
        field::Field,
        keys::{self, Action, key, letter, when},
        panes::{
            bars,
            detail::paragraphs,
            editing_keys::{self, KEY_WIDTH},
        },
        scroll::Scroll,
        text::{Lines, hang, pad, wrap},
        theme::Theme,
    },
};

pub static VIEW: View = View {
    place: "In the help",
    opener: Some(&OPEN),
    actions: &[&Action::new("help-close", &[], "Close the help", App::go_back).later(&[letter('q')])],
    text: Text::Search(search),
    list: Some(|app| when(app.views.help.scroll.overflows(), "scroll")),
    enter: |app| app.views.help = Help::default(),
    draw,
    scroll: |app, motion| app.views.help.scroll.go(motion),
    ..View::PLAIN
};

pub static OPEN: Action =
    Action::new("help", &[key(F(1))], "Show the help, and the reference of flags", |app| {
        app.toggle_over(Id::Help)
    })
    .later(&[letter('?')])
    .hinted(|app| when(!app.is_in(Id::Help), "help"));

/// The search that lists everything.
const ALL: &str = "all";

const SIGNS: [(&str, &str); 4] = [
    ("a │ b", "Two separate words or elements"),
    ("\"a b\"  \"\"", "One word with a space in it; an empty word"),
    ("$'a\\nb'", "A word with characters that cannot be seen"),
    ("‹$(date)›", "Unknown, because it needs something that was held"),
];

#[derive(Default)]
pub struct Help {
    field: Field,
    scroll: Scroll,
}

struct Row {
    heading: &'static str,
    term: String,
    meaning: String,
}

fn search(app: &mut App, input: &Input) {
    if app.views.help.field.take(input) {
        app.views.help.scroll = Scroll::default();
    }
}

fn draw(app: &App, area: Rect, buffer: &mut Buffer) -> Option<Position> {
    let (theme, help, Pane { rule, mut content }) = (&app.theme, &app.views.help, Pane::of(area));
    bars::rule(bars::title("Help", "", true, theme), theme, rule, buffer);
    let (field, body) = (inset(take_top(&mut content, 1)), inset(content));
    let rows = match help.field.text().trim() {
        "" => overview(),
        query => found(if query == ALL { "" } else { query }, &app.editor.core),
    };
    help.scroll.draw(&lines(&rows, theme, body.width.into()), body, buffer, theme.muted);
    help.field.draw_after(
        ("Search", "a key, flag, modifier or qualifier: (j), :t, om, size, or all"),
        theme,
        field,
        buffer,
    )
}

fn lines(rows: &[Row], theme: &Theme, width: usize) -> Lines {
    if rows.is_empty() {
        return wrap(
            "Nothing has this. Try one letter, such as j, or a word, such as split.",
            theme.muted,
            width,
        );
    }
    let section = |rows: &[Row]| {
        let heading = rows.iter().take(1).flat_map(|row| wrap(row.heading, theme.strong, width));
        let entries = rows.iter().flat_map(|row| {
            let term = Span::styled(format!("  {}", pad(&row.term, KEY_WIDTH.min(width / 4))), theme.code);
            hang(&term, wrap(&row.meaning, theme.base, width.saturating_sub(term.width())))
        });
        heading.chain(entries).collect()
    };
    paragraphs(rows.chunk_by(|left, right| left.heading == right.heading).map(section))
}

fn overview() -> Vec<Row> {
    let ways = [
        (LINE_DOWN.key(), "Leave the line for the view under it, where letters work"),
        (NEXT_VIEW.key(), "Go to the next view of the bar"),
        (palette::OPEN.all_keys(), "Search every action and its key, and run one"),
        (BACK.key(), "Go back to the line"),
        (format!("{} {}", ASK.key(), question::RUN.key()), "See what will run, and then really run it"),
        (format!("{} {}", ASK.key(), question::TRY.key()), "Try it where nothing really changes"),
        (LIVE.all_keys(), "Live mode: try it at each pause in typing"),
        (QUIT.all_keys(), "Quit, or return to your prompt with the line"),
    ];
    let heading = "Each key previews the line. A preview starts no program and writes no file.";
    ways.into_iter()
        .map(|(term, meaning)| Row { heading, term, meaning: meaning.into() })
        .chain(signs())
        .collect()
}

fn signs() -> impl Iterator<Item = Row> {
    SIGNS.iter().map(|&(sign, meaning)| Row {
        heading: "Reading values",
        term: sign.into(),
        meaning: meaning.into(),
    })
}

/// The rows that `query` names or is mentioned in; all of them if it is empty.
fn found(query: &str, editor: &Editor) -> Vec<Row> {
    let keys = keys::sections().iter().flat_map(|section| {
        let heading = section.title;
        section.actions.iter().map(move |action| Row {
            heading,
            term: action.all_keys(),
            meaning: action.meaning.into(),
        })
    });
    let is_found = |row: &Row| {
        let names_key = row.term.split(' ').any(|key| key.len() > 1 && key.eq_ignore_ascii_case(query));
        let names_mode = row.heading.starts_with("Editing")
            && row.heading.split([' ', ',', '\'']).any(|word| word.eq_ignore_ascii_case(query));
        query.is_empty()
            || names_key
            || names_mode
            || mentions(&format!("{} {}", row.term, row.meaning), query)
    };
    let is_listed = |entry: &Entry| {
        let kind = entry.group.split([',', ';']).next().unwrap_or_default();
        query.is_empty() || entry.is_named(query) || mentions(&format!("{kind} {}", entry.meaning), query)
    };
    let reference = reference::entries().filter(is_listed);
    let reference = reference.map(|entry| Row {
        heading: entry.group,
        term: entry.form.into(),
        meaning: entry.meaning.into(),
    });
    let editing =
        editing_keys::rows(editor).into_iter().map(|(heading, term, meaning)| Row { heading, term, meaning });
    let own = signs().chain(keys).chain(editing).filter(is_found);
    if query.is_empty() { own.chain(reference).collect() } else { reference.chain(own).collect() }
}
