//! The actions that belong to no one view or mode, and the table of where every action works.

use crossterm::event::KeyCode::{BackTab, Down, End, Enter, Esc, F, Home, PageDown, PageUp, Tab, Up};

use super::{
    App, Exit, completion, learn, script,
    views::{Id, Kind, Text, View, palette, question, running, setup, state},
};
use crate::{
    edit::Widget,
    tui::{
        editor::Edit,
        keys::{Action, Place, Section, alt, ctrl, key, letter, when},
        scroll::Motion,
    },
};

/// The first action that has the key and is possible wins. Other keys are text.
pub fn sections() -> Vec<Section> {
    let views = |test: fn(Id, &View) -> bool| {
        Id::ALL.iter().filter(move |&&id| test(id, id.view())).map(|&id| Place::View(id))
    };
    let section = |title, own: &[Place], test, actions: &[&'static Action]| Section {
        title,
        places: own.iter().copied().chain(views(test)).collect(),
        actions: actions.into(),
    };
    let nowhere: fn(Id, &View) -> bool = |_, _| false;
    let about_line: fn(Id, &View) -> bool = |id, view| view.kind == Kind::Result || id == Id::Question;
    let idle: fn(Id, &View) -> bool = |id, _| id != Id::Running;
    let (line, homes) = (&[Place::Line], &[Place::Line, Place::Source]);
    let openers: Vec<_> = Id::ALL.iter().filter_map(|id| id.view().opener).collect();
    let of_view = |&id: &Id| section(id.view().place, &[Place::View(id)], nowhere, id.view().actions);
    #[rustfmt::skip]
    let (first, last) = ([
        section("When a hint has a fix", line, about_line, &[&FIX]),
        section("On the line", line, nowhere, &[&LINE_DOWN, &ASK, &LINE_UP, &LINE_ARGUMENTS, &CLEAR_LINE, &UNDO, &NEW_ROW]),
        section("In the menu that Tab opens", &[Place::Menu], nowhere, completion::ACTIONS),
        section("In a script", &[Place::Source], nowhere, script::ACTIONS),
        section("In a lesson", &[Place::Task], nowhere, learn::ACTIONS),
    ], [
        section("In a list", &[], |_, view| view.list.is_some(), &[&LIST_DOWN, &LIST_UP, &LIST_TOP, &LIST_BOTTOM]),
        section("In a view with a search field", &[], |_, view| matches!(view.text, Text::Search(_)), &[&SEARCH]),
        section("In the line's results", &[], |_, view| view.kind == Kind::Result, &[&MORE, &ASK]),
        section("With a line to hand back or evaluate", line, about_line, &[&EXPAND, &question::EVALUATE]),
        section("With a setup in use", line, |id, _| id == Id::Question, &[&setup::TO_LINE, &setup::CLEAR]),
        section("With a line in sight", line, |id, view| view.kind == Kind::Result || matches!(id, Id::Examples | Id::Origin), &[&LIVE]),
        section("Under the bar", &[], |_, view| view.kind != Kind::Dialog, &[&NEXT_VIEW, &EARLIER_VIEW]),
        section("Outside the line and the question", homes, |id, _| !matches!(id, Id::Running | Id::Question), &[&palette::OPEN]),
        section("In every view", &[], |id, _| !matches!(id, Id::Running | Id::Lessons), &[&BACK]),
        section("Whenever nothing runs", homes, idle, &[&PAGE_UP, &PAGE_DOWN, &REPAINT, &state::END_WHAT_IF, &AS_IT_RAN, &COPY, &SAVE]),
        section("To open a view", homes, idle, &openers),
        section("Everywhere", homes, |_, _| true, &[&QUIT]),
    ]);
    let own = Id::ALL.iter().map(of_view).filter(|section| !section.actions.is_empty());
    first.into_iter().chain(own).chain(last).collect()
}

pub static FIX: Action =
    Action::new("fix", &[key(F(4))], "Put the hint's corrected line in place of the line", |app| {
        let Some(fix) = app.preview.hints.fix_for(&app.editor.text()).map(String::from) else { return };
        app.typed_ahead.clear();
        app.edit(|editor| editor.replace(&fix));
        app.notice = Some(format!("Fixed. {} undoes it.", UNDO.key()));
    })
    .only_if(|app| app.has_line() && app.preview.hints.fix_for(&app.editor.text()).is_some())
    .hinted(|_| "fix");

pub static LINE_DOWN: Action =
    Action::new("line-down", &[key(Down)], "Go down from the line into the view", |app| {
        match app.view_below() {
            Some(id) => app.open(id),
            None => app.run_widget(Widget::DownLine),
        }
    })
    .hinted(|app| match app.view_below() {
        Some(Id::Examples) => "examples",
        Some(Id::Palette) => "actions",
        Some(Id::Steps) => "steps",
        _ => "views",
    });

pub static LINE_UP: Action =
    Action::new("line-up", &[key(Up)], "Go up a row, or recall an earlier line", |app| {
        app.run_widget(Widget::UpLineOrHistory)
    })
    .hinted(|app| when(app.editor.is_empty() && !app.editor.core.history.is_empty(), "earlier"));

pub static ASK: Action =
    Action::new("ask", &[key(Enter)], "Show what will run, and ask; continue an open line", App::ask)
        .only_if(App::runs_lines)
        .hinted(|app| {
            when(!app.editor.is_empty(), if app.preview.missing.is_some() { "new row" } else { "run…" })
        });

static LINE_ARGUMENTS: Action =
    Action::new("line-arguments", &[key(BackTab)], "Go from the line to its arguments", |app| {
        app.pick(Id::Arguments)
    })
    .only_if(App::shows_preview);

pub static CLEAR_LINE: Action =
    Action::new("clear-line", &[ctrl('c')], "Clear the line, or give up a search", |app| {
        app.expanding = None;
        app.typed_ahead.clear();
        app.edit(|editor| editor.core.cancel());
    });

pub static UNDO: Action =
    Action::new("undo", &[ctrl('z')], "Undo a change to the line", |app| app.apply(Edit::Undo));

pub static NEW_ROW: Action =
    Action::new("new-row", &[alt(Enter)], "Start a new row of the line", |app| app.apply(Edit::Newline));

pub static LIST_DOWN: Action =
    Action::new("list-down", &[key(Down)], "Go down a row", |app| app.scroll(Motion::Down))
        .later(&[letter('j')])
        .hinted(|app| app.view_in_sight().view().list.map_or("", |hint| hint(app)));

static LIST_UP: Action =
    Action::new("list-up", &[key(Up)], "Go up a row", |app| app.scroll(Motion::Up)).later(&[letter('k')]);

static LIST_TOP: Action =
    Action::new("list-top", &[key(Home)], "Go to the top", |app| app.scroll(Motion::Top));

static LIST_BOTTOM: Action =
    Action::new("list-bottom", &[key(End)], "Go to the bottom", |app| app.scroll(Motion::Bottom));

pub static PAGE_UP: Action =
    Action::new("page-up", &[key(PageUp)], "Scroll up a page", |app| app.scroll(Motion::PageUp)).hinted(
        |app| {
            when(
                app.is_on_line() && app.editor.is_empty() && app.emulator.screen().scrollback_len() > 0,
                "scroll",
            )
        },
    );

pub static PAGE_DOWN: Action =
    Action::new("page-down", &[key(PageDown)], "Scroll down a page", |app| app.scroll(Motion::PageDown));

pub static SEARCH: Action =
    Action::new("search", &[], "Type in the search field", |app| app.focus.is_searching = true)
        .later(&[letter('/')])
        .hinted(|_| "search");

pub static MORE: Action =
    Action::new("more", &[letter('+')], "Show whole lists, and fetch what was left out", |app| match () {
        () if app.runs.shown.is_some() => {
            app.notice = Some("This is all the detail that was kept of the run.".into())
        }
        () if app.preview.deepen() => app.ask_for_preview(),
        () => app.notice = Some("This is all the detail that the debugger keeps.".into()),
    })
    .hinted(|app| {
        let selected = app.views.steps.selected().filter(|_| app.is_in(Id::Steps));
        when(app.preview.shown.as_ref().is_some_and(|shown| shown.is_cut(selected)), "more")
    });

static EXPAND: Action = Action::new(
    "expand",
    &[key(F(9))],
    "Expand the whole line, and return to your prompt if there is one",
    App::ask_to_expand,
)
.only_if(App::runs_lines)
.hinted(|app| when(app.is_from_prompt() && !app.editor.is_empty(), "return expanded"));

pub static LIVE: Action =
    Action::new("live-mode", &[], "Turn live mode on or off: try the line as you type", App::toggle_live)
        .later(&[ctrl(']'), key(F(10))])
        .only_if(App::runs_lines)
        .hinted(|app| when(app.live.is_on, "live off"));

pub static NEXT_VIEW: Action =
    Action::new("next-view", &[], "Go to the next view of the bar", |app| app.move_along_bar(1))
        .later(&[key(Tab)])
        .hinted(|_| "views");

static EARLIER_VIEW: Action =
    Action::new("earlier-view", &[], "Go to the view before", |app| app.move_along_bar(-1))
        .later(&[key(BackTab)]);

pub static BACK: Action = Action::new("back", &[key(Esc), ctrl('c')], "Go back to the line", App::go_back)
    .hinted(|app| match app.focused() {
        Some(Id::Help | Id::Palette) => "close",
        _ if app.script().is_some() => "source",
        _ => "edit",
    });

pub static REPAINT: Action =
    Action::new("repaint", &[ctrl('l')], "Preview again and repaint the screen", |app| {
        #[cfg(debug_assertions)]
        assert!(std::env::var_os("ZSTEP_TEST_PANIC").is_none(), "the panic that a test asked for");
        app.wants_repaint = true;
        app.ask_for_preview();
    })
    .only_if(App::has_shell);

static AS_IT_RAN: Action = Action::new(
    "as-it-ran",
    &[key(F(8))],
    "Show the last line as it really ran; again, the one before",
    App::review_run,
)
.only_if(App::runs_lines)
.hinted(|app| match app.runs.shown {
    Some(_) => "earlier run",
    None => when(!app.runs.is_empty() && app.editor.is_empty(), "as it ran"),
});

static COPY: Action =
    Action::new("copy", &[key(F(6))], "Copy the selected command, expanded and quoted", App::copy)
        .later(&[letter('y')])
        .only_if(App::shows_preview)
        .hinted(|app| when(app.is_in(Id::Arguments), "copy"));

static SAVE: Action =
    Action::new("save", &[ctrl('s')], "Save the trace as JSON, in a new file", App::ask_to_save)
        .only_if(App::has_terminal);

pub static QUIT: Action =
    Action::new("quit", &[ctrl('q')], "Quit, or return to your prompt with the line", |app| {
        if !running::holds_back_quit(app) && !setup::holds_back_quit(app) {
            app.exit = Some(Exit::Quit);
        }
    })
    .later(&[letter('q')])
    .hinted(|app| match () {
        () if app.is_in(Id::Running) => "twice quits",
        () if app.is_in(Id::Help) && !app.is_typing() => "",
        () if app.is_from_prompt() => "to prompt",
        () => "quit",
    });

impl App {
    /// Where ↓ leads from the line; nowhere while it has another row. The palette keeps a lesson's keys in reach.
    pub(super) fn view_below(&self) -> Option<Id> {
        match () {
            () if !self.editor.core.is_on_last_row() => None,
            () if self.editor.is_empty() && self.runs_lines() => Some(Id::Examples),
            () if self.editor.is_empty() || self.hides_preview() => Some(Id::Palette),
            () => Some(self.resting_view()),
        }
    }

    fn apply(&mut self, edit: Edit) {
        self.edit(|editor| editor.apply(edit));
        self.run_editor();
    }

    pub(super) fn scroll(&mut self, motion: Motion) {
        if !self.scrolls_task(motion) {
            (self.view_in_sight().view().scroll)(self, motion);
        }
    }
}
