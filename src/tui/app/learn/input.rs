//! The actions of a lesson's task, which come before the debugger's own.

use crossterm::event::KeyCode::{Enter, F};

use super::{App, Open, Phase};
use crate::tui::{
    app::views::Id,
    keys::{Action, ctrl, key, when},
    scroll::Motion,
};

pub static ACTIONS: &[&Action] = &[&CHECK, &HINT, &ANSWER, &LIST, &SKIP, &BACK];

static CHECK: Action =
    Action::new("lesson-check", &[key(Enter)], "Check the answer; after it, go to the next task", |app| {
        match app.open_task() {
            Some(open) if open.is_answered() => app.move_on(1),
            Some(open) if open.sitting.phase == Phase::Answering => app.check_answer(),
            _ => {}
        }
    })
    .only_if(|app| !app.is_in(Id::Origin))
    .hinted(|app| match app.open_task().filter(|open| open.is_answered()) {
        Some(open) if open.sitting.task + 1 == open.lesson.tasks.len() => "finish",
        Some(_) => "next task",
        None => "check",
    });

static HINT: Action = Action::new("lesson-hint", &[key(F(4))], "Show the task's hint", |app| {
    app.sitting().into_iter().for_each(|sitting| sitting.shows_hint = true);
    app.give_keys(None);
})
.only_if(|app| app.open_task().is_some_and(|open| !open.is_answered() && !open.task.hint.is_empty()))
.hinted(|app| when(app.open_task().is_some_and(|open| !open.sitting.shows_hint), "hint"));

static ANSWER: Action = Action::new(
    "lesson-answer",
    &[key(F(5))],
    "Show the answer and its steps; the task stays unsolved",
    |app| app.review(Phase::Revealed),
)
.only_if(|app| !app.open_task().is_some_and(Open::is_answered))
.hinted(|_| "answer");

static LIST: Action =
    Action::new("lesson-list", &[ctrl('o')], "Go to the list of lessons", App::show_lessons)
        .hinted(|app| when(app.open_task().is_some_and(Open::is_answered), "lessons"));

static SKIP: Action = Action::new("lesson-skip", &[key(F(9))], "Skip to the next task", |app| app.move_on(1))
    .hinted(|app| when(app.is_answering(), "skip"));

static BACK: Action =
    Action::new("lesson-back", &[key(F(8))], "Go to the task before", |app| app.move_on(-1));

impl App {
    fn move_on(&mut self, by: isize) {
        if let Some(task) = self.open_task().map(|open| open.sitting.task) {
            self.begin_task(task.saturating_add_signed(by));
        }
    }

    /// Whether the task and its feedback fill the screen, with no view.
    pub(super) fn is_answering(&self) -> bool {
        self.focused().is_none() && self.open_task().is_some_and(|open| !open.is_answered())
    }

    /// Scrolls the task if that is what `motion` is for, and tells whether it did.
    pub(in crate::tui::app) fn scrolls_task(&mut self, motion: Motion) -> bool {
        let is_page = matches!(motion, Motion::PageUp | Motion::PageDown) && !self.layout.task.is_absent();
        let is_answering = self.is_answering();
        let sitting = self.sitting().filter(|it| is_answering || is_page && it.task_scroll.overflows());
        let Some(sitting) = sitting else { return false };
        sitting.scrolls.iter_mut().chain([&mut sitting.task_scroll]).for_each(|scroll| scroll.go(motion));
        true
    }
}
