//! The shell's parameters, options, aliases and functions, with what the line depends on first.

use bstr::ByteSlice;
use crossterm::event::KeyCode::{Enter, F};
use ratatui::{
    buffer::Buffer,
    layout::{Position, Rect},
    text::{Line, Span},
    widgets::Widget,
};
use unicode_width::UnicodeWidthStr;

use super::{Id, Text, View};
use crate::{
    explain::{display, what_if},
    options::{self, Emulation, Opt},
    session::Request,
    trace::state::{Change, Entry, Kind, Outcome, Reads, Survey, WhatIf},
    tui::{
        app::{
            App,
            layout::{Pane, inset, take_bottom, take_top},
        },
        events::Input,
        field::Field,
        inspect::values,
        keys::{Action, key, letter, when},
        panes::bars::{self, Banner},
        scroll::Motion,
        text::{Flow, Lines, clip_line, draw_lines, pad, wrap},
        theme::Theme,
    },
};

pub static VIEW: View = View {
    name: "State",
    place: "In the state",
    kind: super::Kind::Tool,
    opener: Some(&OPEN),
    actions: &[&WHAT_IF],
    text: Text::Search(search),
    list: Some(|_| "pick"),
    enter: App::leave_run,
    settle,
    draw,
    scroll: |app, motion| app.views.state.go(motion, parts(app.layout.area_of(Id::State)).1.height.into()),
    click: |app, at, area| {
        let list = parts(area).1;
        if list.contains(at) {
            app.views.state.click(usize::from(at.y - list.y), list.height.into());
        }
    },
    ..View::PLAIN
};

static OPEN: Action =
    Action::new("state", &[key(F(2))], "Show the state, and the options that decide the line", |app| {
        app.toggle(Id::State)
    })
    .later(&[letter('7')])
    .only_if(|app| app.shows_preview() && app.has_shell());

static WHAT_IF: Action = Action::new(
    "what-if",
    &[key(Enter)],
    "Preview with the picked option toggled, or stop doing so",
    |app| match app.views.state.take_change() {
        Some(Change::Set(option, _)) if !option.can_be_supposed() => {
            app.notice =
                Some(format!("{} tells how the shell was started, and cannot be tried.", option.name()));
        }
        Some(change) => app.suppose(app.views.state.what_if.toggled(change)),
        None => {}
    },
)
.hinted(|app| when(app.views.state.can_toggle(), "what if"));

pub static END_WHAT_IF: Action = Action::new(
    "end-what-if",
    &[key(F(12))],
    "End the what-if, and go back to the real options",
    App::end_what_if,
)
.only_if(|app| app.views.state.what_if.is_on());

const NAME_WIDTH: usize = 22;
const TYPE_WIDTH: usize = 12;
/// The long lists that every shell has come last.
const GROUPS: [(Kind, bool, &str); 6] = [
    (Kind::Option, false, "Options that differ from the defaults"),
    (Kind::Parameter, false, "Parameters"),
    (Kind::Function, false, "Functions"),
    (Kind::Alias, false, "Aliases"),
    (Kind::Parameter, true, "Special and exported parameters"),
    (Kind::Option, true, "Options"),
];

#[derive(Default)]
pub struct StateView {
    what_if: WhatIf,
    field: Field,
    /// Of the preview for which the shell has been asked.
    ticket: Option<u64>,
    reads: Reads,
    entries: Vec<Entry>,
    /// None while the options are being tried.
    survey: Option<Result<Box<Survey>, String>>,
    /// Kept by name, so that it stays selected when the rows change around it.
    chosen: Option<(Option<Kind>, String)>,
    /// The options that decided the line before the last toggle, which stay in place until the survey is in.
    deciding: Vec<Opt>,
}

#[derive(Clone, Copy)]
enum Row<'a> {
    Heading(&'static str),
    Note(&'a str),
    Entry(&'a Entry),
    Emulation(Emulation),
}

impl Row<'_> {
    fn key(&self) -> Option<(Option<Kind>, String)> {
        match self {
            Self::Entry(entry) => Some((Some(entry.kind), display::plain(&entry.name))),
            Self::Emulation(emulation) => Some((None, what_if::change(Change::Emulate(*emulation)))),
            Self::Heading(_) | Self::Note(_) => None,
        }
    }

    fn change(&self) -> Option<Change> {
        match self {
            Self::Entry(entry) => option_of(entry).map(|option| Change::Set(option, !is_on(entry))),
            Self::Emulation(emulation) => Some(Change::Emulate(*emulation)),
            Self::Heading(_) | Self::Note(_) => None,
        }
    }
}

fn option_of(entry: &Entry) -> Option<Opt> {
    (entry.kind == Kind::Option).then(|| options::lookup(&entry.name))?.map(|(option, _)| option)
}

fn is_on(entry: &Entry) -> bool {
    entry.description == what_if::on_or_off(true)
}

/// Case and underscores do not count, as in the names of options.
fn folded(text: &[u8]) -> Vec<u8> {
    text.iter().filter(|&&byte| byte != b'_').map(u8::to_ascii_lowercase).collect()
}

impl App {
    pub fn end_what_if(&mut self) {
        if self.views.state.what_if.is_on() {
            self.suppose(WhatIf::default());
        }
    }

    fn suppose(&mut self, what_if: WhatIf) {
        self.shell.send(Request::Suppose(what_if.clone()));
        (self.views.state.what_if, self.views.state.survey) = (what_if, None);
        self.ask_for_preview();
    }

    pub fn what_if_banner(&self) -> Option<Banner> {
        let what_if = Some(&self.views.state.what_if).filter(|what_if| what_if.is_on())?;
        let setup = if self.views.setup.is_in_use() { ", with the setup" } else { "" };
        let note = format!("a run ignores this; {} ends it", END_WHAT_IF.key());
        Some(Banner { label: "WHAT-IF", subject: what_if::changes(what_if) + setup, note })
    }
}

/// While the view is open, each preview is followed by a survey. It waits for the preview, since a
/// request ends the one before.
fn settle(app: &mut App) {
    if !app.is_open(Id::State) {
        app.views.state =
            StateView { what_if: std::mem::take(&mut app.views.state.what_if), ..StateView::default() };
        return;
    }
    app.uncover_preview();
    let (state, ticket) = (&mut app.views.state, app.preview.ticket());
    if app.preview.is_waiting() || state.ticket.replace(ticket) == Some(ticket) {
        return;
    }
    let shown = app.preview.shown.as_ref().filter(|_| app.preview.missing.is_none());
    let reads = shown.map(|shown| shown.trace.reads.clone()).unwrap_or_default();
    (state.reads, state.survey) = (reads.clone(), None);
    app.shell.send(Request::Survey { ticket, line: app.editor.text(), reads });
}

fn search(app: &mut App, input: &Input) {
    if app.views.state.field.take(input) {
        app.views.state.chosen = None;
    }
}

/// The search field, the list, and the selected row in full.
fn parts(mut area: Rect) -> (Rect, Rect, Pane) {
    let height = (area.height / 4).min(8);
    let below = Pane::of(take_bottom(&mut area, height));
    (inset(take_top(&mut area, 1)), area, below)
}

fn draw(app: &App, area: Rect, buffer: &mut Buffer) -> Option<Position> {
    let (theme, state, (field, list, below)) = (&app.theme, &app.views.state, parts(area));
    state.draw(theme, list, buffer);
    let (title, lines) = state.detail(theme, below.text().width.into(), below.text().height.into());
    bars::rule(bars::title(&title, "", false, theme), theme, below.rule, buffer);
    draw_lines(&lines, below.text(), buffer);
    state.field.draw_after(("Search", "a name or a value, as it is before this runs"), theme, field, buffer)
}

impl StateView {
    pub fn listed(&mut self, ticket: u64, entries: Vec<Entry>) {
        if self.ticket == Some(ticket) {
            self.entries = entries;
        }
    }

    pub fn surveyed(&mut self, ticket: u64, survey: Result<Box<Survey>, String>) {
        if self.ticket != Some(ticket) {
            return;
        }
        let found = survey.iter().flat_map(|survey| survey.deciding_options());
        self.deciding = found.map(|(option, ..)| option).collect();
        self.survey = Some(survey);
    }

    /// What toggling the selected row would change. The row stays selected.
    fn take_change(&mut self) -> Option<Change> {
        let rows = self.rows();
        let row = rows.get(self.selected(&rows)?)?;
        let change = row.change();
        self.chosen = row.key();
        change
    }

    fn can_toggle(&self) -> bool {
        let rows = self.rows();
        self.selected(&rows).is_some_and(|index| rows[index].change().is_some())
    }

    fn go(&mut self, motion: Motion, page: usize) {
        let rows = self.rows();
        let stops: Vec<_> = (0..rows.len()).filter(|&index| rows[index].key().is_some()).collect();
        let here = stops.iter().position(|&index| Some(index) == self.selected(&rows)).unwrap_or(0);
        let target = stops.get(motion.apply(here, page, stops.len().saturating_sub(1)));
        self.chosen = target.and_then(|&index| rows[index].key());
    }

    fn click(&mut self, row: usize, height: usize) {
        let rows = self.rows();
        let key = rows.get(self.top(&rows, height) + row).and_then(Row::key);
        self.chosen = key.or(self.chosen.take());
    }

    fn selected(&self, rows: &[Row]) -> Option<usize> {
        let chosen = self.chosen.as_ref().and_then(|_| rows.iter().position(|row| row.key() == self.chosen));
        chosen.or_else(|| rows.iter().position(|row| row.key().is_some()))
    }

    fn top(&self, rows: &[Row], height: usize) -> usize {
        let centred = self.selected(rows).unwrap_or(0).saturating_sub(height * 2 / 3);
        centred.min(rows.len().saturating_sub(height))
    }

    fn survey(&self) -> Option<&Survey> {
        self.survey.as_ref()?.as_deref().ok()
    }

    fn rows(&self) -> Vec<Row<'_>> {
        let decides = |entry: &&Entry| {
            option_of(entry)
                .is_some_and(|option| self.deciding.contains(&option) || self.what_if.sets(option))
        };
        let find = |(kind, name): &(Kind, _)| {
            self.entries.iter().find(|entry| entry.kind == *kind && entry.name == *name)
        };
        let is_other = |entry: &&Entry| !decides(entry) && !self.reads.has(entry.kind, &entry.name);
        let mut rows =
            self.section("Read by this line", self.reads.names.iter().filter_map(find).map(Row::Entry));
        let deciding = self.entries.iter().filter(decides).map(Row::Entry);
        rows.extend(
            self.section("Options that decide this line", deciding.chain(self.progress().map(Row::Note))),
        );
        if !self.entries.is_empty() {
            rows.extend(
                self.section("As another shell", [Emulation::Sh, Emulation::Ksh].map(Row::Emulation)),
            );
        }
        for (kind, is_stock, title) in GROUPS {
            let entries = self
                .entries
                .iter()
                .filter(|entry| entry.kind == kind && entry.is_stock == is_stock)
                .filter(is_other);
            rows.extend(self.section(title, entries.map(Row::Entry)));
        }
        let none = if self.entries.is_empty() { "Reading…" } else { "No name or value has this text." };
        rows.extend(rows.is_empty().then_some(Row::Note(none)));
        rows
    }

    fn progress(&self) -> Option<&str> {
        match &self.survey {
            None => self.deciding.is_empty().then_some("Trying them…"),
            Some(Err(problem)) => Some(problem),
            Some(Ok(survey)) => {
                let is_empty = self.deciding.is_empty() && self.what_if.settings.is_empty();
                what_if::caveat(survey.coverage).or(is_empty.then_some("No single option changes it."))
            }
        }
    }

    /// The rows that match the search, under their heading.
    fn section<'a>(&self, title: &'static str, rows: impl IntoIterator<Item = Row<'a>>) -> Vec<Row<'a>> {
        let query = folded(self.field.text().as_bytes());
        let has = |text: &[u8]| folded(text).contains_str(&query);
        let matches = |row: &Row| match row {
            _ if query.is_empty() => true,
            Row::Entry(entry) => has(&entry.name) || entry.values.items.iter().any(|item| has(&item.bytes)),
            _ => row.key().is_some_and(|(_, name)| has(name.as_bytes())),
        };
        let mut rows: Vec<_> = rows.into_iter().filter(matches).collect();
        if !rows.is_empty() {
            rows.insert(0, Row::Heading(title));
        }
        rows
    }

    fn draw(&self, theme: &Theme, area: Rect, buffer: &mut Buffer) {
        let (rows, width) = (self.rows(), usize::from(area.width).saturating_sub(1));
        let (selected, top) = (self.selected(&rows), self.top(&rows, area.height.into()));
        for ((index, row), place) in rows.iter().enumerate().skip(top).zip(area.rows()) {
            clip_line(self.spans(row, theme, width), width).render(place, buffer);
            if Some(index) == selected {
                buffer.set_stringn(place.x, place.y, "❯", width, theme.accent);
                buffer.set_style(place, theme.selected);
            }
        }
    }

    fn spans(&self, row: &Row, theme: &Theme, width: usize) -> Vec<Span<'static>> {
        let name = |name: &str| {
            Span::styled(format!("   {} ", pad(name, NAME_WIDTH.max(width / 4).min(width / 3))), theme.code)
        };
        match (*row, row.key().unwrap_or_default().1) {
            (Row::Heading(title), _) => vec![Span::styled(format!(" {title}"), theme.strong)],
            (Row::Note(note), _) => vec![Span::styled(format!("   {note}"), theme.muted)],
            (Row::Entry(entry), label) if entry.kind != Kind::Option => {
                let kind = entry.description.split('-').next().unwrap_or_default();
                let lead = vec![name(&label), Span::styled(pad(kind, TYPE_WIDTH) + " ", theme.muted)];
                [lead, gist(entry, theme, width)].concat()
            }
            (_, label) => [vec![name(&label)], self.switch(row, theme)].concat(),
        }
    }

    /// The value of an option or emulation, and what toggling it does to the line.
    fn switch(&self, row: &Row, theme: &Theme) -> Vec<Span<'static>> {
        let (is_on, is_supposed) = match row.change() {
            Some(Change::Set(option, on)) => (!on, self.what_if.sets(option)),
            Some(Change::Emulate(emulation)) => [self.what_if.emulation == Some(emulation); 2].into(),
            None => return Vec::new(),
        };
        let mark = match row {
            _ if is_supposed => " what-if",
            Row::Entry(entry) if !entry.is_stock => " changed",
            _ => "",
        };
        let value = what_if::on_or_off(is_on).to_owned() + mark;
        let mut spans = vec![Span::styled(
            pad(&value, TYPE_WIDTH) + " ",
            if is_supposed { theme.unknown } else { theme.base },
        )];
        if let Some((survey, outcome)) = self.variant(row) {
            spans.push(Span::styled(format!("if {}: ", what_if::on_or_off(!is_on)), theme.muted));
            let style = if *outcome == survey.current { theme.muted } else { theme.value };
            spans.push(Span::styled(what_if::difference(outcome, &survey.current), style));
        }
        spans
    }

    fn variant(&self, row: &Row) -> Option<(&Survey, &Outcome)> {
        self.survey().zip(self.survey()?.outcome_of(row.change()?))
    }

    /// The title and the text of the pane below the list.
    fn detail(&self, theme: &Theme, width: usize, height: usize) -> (String, Lines) {
        let rows = self.rows();
        let Some(row) = self.selected(&rows).map(|index| rows[index]) else { return Default::default() };
        match (row, row.change()) {
            (Row::Entry(entry), None) => (
                format!("{}  {}", display::plain(&entry.name), entry.description),
                whole(entry, theme, width, height),
            ),
            (_, change) => self.comparison(&row, change, theme, width),
        }
    }

    fn comparison(&self, row: &Row, change: Option<Change>, theme: &Theme, width: usize) -> (String, Lines) {
        let Some(survey) = self.survey() else { return Default::default() };
        let (title, other) = match (self.variant(row), change) {
            _ if self.what_if.is_on() => (what_if::changes(&self.what_if), &survey.current),
            (Some((_, outcome)), Some(change)) => (what_if::change(change), outcome),
            _ => {
                let note = what_if::caveat(survey.coverage)
                    .unwrap_or("Alone, this option makes no difference to the line.");
                return (row.key().unwrap_or_default().1, wrap(note, theme.muted, width));
            }
        };
        let side = |label: &'static str, text: String| {
            let lines = wrap(&text, theme.value, width.saturating_sub(label.width()));
            crate::tui::text::hang(&Span::styled(label, theme.strong), lines.into_iter().take(2).collect())
        };
        let real = side("really   ", what_if::contrast(&survey.real, other));
        (
            format!("What if {title}"),
            [real, side("what-if  ", what_if::difference(other, &survey.real))].concat(),
        )
    }
}

fn gist(entry: &Entry, theme: &Theme, width: usize) -> Vec<Span<'static>> {
    if entry.kind == Kind::Parameter {
        return values::row(&entry.values, "│", theme, width);
    }
    let rows: Vec<_> =
        entry.values.items.iter().take(width).map(|item| display::plain(item.bytes.trim())).collect();
    vec![Span::styled(rows.join(" ↵ "), theme.value)]
}

fn whole(entry: &Entry, theme: &Theme, width: usize, height: usize) -> Lines {
    let (items, count) = (entry.values.items.iter(), entry.values.count);
    if entry.kind == Kind::Parameter {
        let items = items.map(|item| vec![values::span(item, theme)]);
        return Flow::new(width, " │ ", theme.border).fill(items, count, height.max(1), theme.muted);
    }
    let rows = items.map(|item| vec![Span::styled(display::plain(item.bytes.trim()), theme.value)]);
    let mut lines = Flow::new(width, " ↵ ", theme.border).fill(rows, count, height.max(1), theme.muted);
    lines.retain(|line: &Line| line.width() > 0);
    lines
}
