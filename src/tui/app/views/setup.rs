//! Sample parameters and functions that every preview starts with. The real shell never has them.
//!
//! A run, a trial and an expanded line would therefore differ from what is shown. Each says so instead.

use ratatui::{
    buffer::Buffer,
    layout::{Position, Rect},
    text::Span,
};

use super::{Id, Kind, Text, View};
use crate::{
    explain::display::{self, counted},
    session::Request,
    trace::Trace,
    tui::{
        app::{
            App,
            layout::{inset, rows, take_bottom},
        },
        events::Input,
        field::Field,
        keys::{Action, letter, when},
        panes::{arguments, bars::Banner},
        text::{Lines, clip_line, draw_lines, wrap},
    },
};

const EXAMPLE: &str = "Type sample parameters and functions, such as  files=(a.txt 'b c.md')  Previews of the \
                       line start with them. The real shell never has them.";
const LEAST_ROWS: usize = 3;

pub static VIEW: View = View {
    name: "Setup",
    kind: Kind::Tool,
    opener: Some(&OPEN),
    text: Text::Own(type_in),
    badge,
    settle,
    draw,
    ..View::PLAIN
};

static OPEN: Action =
    Action::new("setup", &[], "Edit the setup: sample parameters and functions", |app| app.pick(Id::Setup))
        .later(&[letter('8')])
        .only_if(App::runs_lines);

pub static TO_LINE: Action = Action::new(
    "setup-to-line",
    &[],
    "Move the setup to the start of the line, so that it runs too",
    |app| {
        let code = std::mem::replace(&mut app.views.setup.field, Field::with_rows()).text();
        app.edit(|editor| editor.replace(&format!("{}\n{}", code.trim_end(), editor.text())));
        app.notice = Some("The setup is now part of the line.".into());
    },
)
.later(&[letter('s')])
.only_if(|app| app.views.setup.is_in_use())
.hinted(|app| when(app.is_in(Id::Question), "add setup"));

pub static CLEAR: Action =
    Action::new("setup-clear", &[], "Empty the setup", |app| app.views.setup.field = Field::with_rows())
        .only_if(|app| app.views.setup.is_in_use());

pub struct Setup {
    field: Field,
    /// What previews start with, and the generation of the shell process that was told so.
    sent: (String, usize),
    /// A text, and the preview of that by itself.
    checked: Option<(String, Trace)>,
    /// The user has been told that their own shell lacks this text.
    is_warned: bool,
}

impl Default for Setup {
    fn default() -> Self {
        Self { field: Field::with_rows(), sent: Default::default(), checked: None, is_warned: false }
    }
}

impl Setup {
    fn code(&self) -> String {
        Some(self.field.text()).filter(|code| !code.trim().is_empty()).unwrap_or_default()
    }

    pub fn is_in_use(&self) -> bool {
        !self.code().is_empty()
    }

    /// The text, if it has yet to be previewed by itself.
    pub fn unchecked(&self) -> Option<String> {
        (self.is_in_use() && self.trace().is_none()).then(|| self.code())
    }

    pub fn receive(&mut self, code: String, trace: Trace) {
        self.checked = Some((code, trace));
    }

    fn trace(&self) -> Option<&Trace> {
        self.checked.as_ref().filter(|(code, _)| *code == self.code()).map(|(_, trace)| trace)
    }
}

impl App {
    /// The question is about a real run, and so is made without the setup.
    fn setup_due(&self) -> String {
        let is_real = self.is_in(Id::Question) || self.is_in(Id::Running);
        if is_real { String::new() } else { self.views.setup.code() }
    }

    fn has_sent_setup(&self) -> bool {
        let (code, generation) = &self.views.setup.sent;
        *code == self.setup_due() && (code.is_empty() || *generation == self.shell.generation)
    }

    pub fn send_setup(&mut self) {
        if !self.has_sent_setup() {
            self.views.setup.sent = (self.setup_due(), self.shell.generation);
            self.shell.send(Request::Sample(self.setup_due()));
        }
    }

    pub fn setup_banner(&self) -> Option<Banner> {
        let code =
            Some(&self.views.setup.sent.0).filter(|code| !code.is_empty() && self.runs.shown.is_none())?;
        let note = if self.live.is_on { "not in a run or in live mode" } else { "a run ignores this" };
        Some(Banner { label: "SETUP", subject: display::plain(code.trim().as_bytes()), note: note.into() })
    }

    /// For what cannot have the setup. Tells whether one is in use.
    pub fn refuses_for_setup(&mut self, what: &str) -> bool {
        let is_in_use = self.views.setup.is_in_use();
        if is_in_use {
            self.notice = Some(format!("{what}: only previews have the setup. Move it to the line first."));
        }
        is_in_use
    }
}

/// At the user's prompt, Enter would run the line without the setup and without a question.
pub fn holds_back_quit(app: &mut App) -> bool {
    let is_due = app.is_from_prompt() && !app.editor.is_empty() && app.views.setup.is_in_use();
    let is_first = is_due && !std::mem::replace(&mut app.views.setup.is_warned, true);
    if is_first {
        app.notice = Some("Your shell does not have the setup. Quit again to return without it.".into());
    }
    is_first
}

fn type_in(app: &mut App, input: &Input) {
    if app.views.setup.field.take(input) {
        app.views.setup.is_warned = false;
        app.ask_for_preview();
    }
}

/// A trial or a run that is on the screen stays there.
fn settle(app: &mut App) {
    let is_preview = !app.preview.is_covered() && app.runs.shown.is_none() && !app.is_in(Id::Running);
    if is_preview && !app.has_sent_setup() {
        app.ask_for_preview();
    }
}

fn badge(app: &App) -> Vec<Span<'static>> {
    match app.views.setup.trace() {
        Some(Trace { error: Some(_), .. }) => vec![Span::styled("✗", app.theme.error)],
        _ if app.views.setup.is_in_use() => vec![Span::styled("on", app.theme.unknown)],
        _ => Vec::new(),
    }
}

pub fn rows_wanted(app: &App) -> u16 {
    rows(app.views.setup.field.rows().max(LEAST_ROWS) + 1)
}

/// What the last preview of the setup by itself came to. It stays until the next, so that the row does not flicker.
fn verdict(app: &App, width: usize) -> Lines {
    let (theme, setup) = (&app.theme, &app.views.setup);
    let Some((code, trace)) = setup.checked.as_ref().filter(|_| setup.is_in_use()) else {
        return Lines::new();
    };
    let Some(failure) = &trace.error else {
        let fine = || {
            wrap(&format!("✓ {} in use", counted(code.lines().count(), "row", "rows")), theme.muted, width)
        };
        return arguments::held_row("held, and never run: ", trace, theme, width)
            .map_or_else(fine, |row| vec![row]);
    };
    let row = code.bytes().take(failure.range.start).filter(|&byte| byte == b'\n').count() + 1;
    vec![clip_line(
        [Span::styled(format!("✗ row {row}: {}", display::plain(&failure.message)), theme.error)],
        width,
    )]
}

fn draw(app: &App, area: Rect, buffer: &mut Buffer) -> Option<Position> {
    let mut area = inset(area);
    let verdict = verdict(app, area.width.into());
    let height = u16::from(!verdict.is_empty() && area.height > 1);
    draw_lines(&verdict, take_bottom(&mut area, height), buffer);
    app.views.setup.field.draw(EXAMPLE, &app.theme, area, buffer)
}
