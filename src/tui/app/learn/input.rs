//! The keys and clicks of the lessons, which come before the debugger's own.

use crossterm::event::{KeyEvent, KeyEventKind, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::{App, Open, Phase};
use crate::tui::{
    app::layout::Body,
    events::Input,
    keys::{self, Action, Binding, Focus, LessonKey},
    panes::lessons,
    scroll::Motion,
};

impl App {
    /// Acts on `input` if it is for the lessons, and tells whether it was.
    pub(in crate::tui::app) fn lesson_takes(&mut self, input: &Input) -> bool {
        match input {
            _ if self.learning.is_none() || self.is_searching() => false,
            // The second key of Ctrl-X Ctrl-O is the editor's.
            Input::Key(key) if key.code.as_char().is_some() && self.editor.core.is_in_the_middle() => false,
            Input::Key(key) if key.kind != KeyEventKind::Release => self.press_in_lesson(*key),
            Input::Mouse(mouse) if self.focus == Focus::Lessons => {
                self.point_at_lessons(*mouse);
                true
            }
            _ => self.focus == Focus::Lessons,
        }
    }

    fn press_in_lesson(&mut self, key: KeyEvent) -> bool {
        let is_in_list = self.focus == Focus::Lessons;
        let own = keys::action(if is_in_list { Focus::Lessons } else { Focus::Task }, key);
        let action = match (own.filter(|action| self.lesson_allows(*action)), keys::action(self.focus, key)) {
            (Some(action), _) => action,
            (None, Some(scroll @ Action::Scroll(Motion::PageUp | Motion::PageDown)))
                if self.scrolls_task() =>
            {
                scroll
            }
            (None, _) => return is_in_list,
        };
        self.notice = None;
        match action {
            Action::Scroll(motion) => self.scroll_lesson(motion),
            _ => self.act(action),
        }
        true
    }

    fn scrolls_task(&self) -> bool {
        self.layout.body == Body::Task
            || self.open_task().is_some_and(|open| open.sitting.task_scroll.overflows())
    }

    fn point_at_lessons(&mut self, mouse: MouseEvent) {
        let (area, at) = (self.layout.list.content, Position::new(mouse.column, mouse.row));
        let Some(learning) = &mut self.learning else { return };
        match mouse.kind {
            MouseEventKind::ScrollUp => self.scroll_lesson(Motion::Up),
            MouseEventKind::ScrollDown => self.scroll_lesson(Motion::Down),
            MouseEventKind::Down(MouseButton::Left) if area.contains(at) => {
                let top = lessons::top(learning.picked, learning.lessons.len(), area.height.into());
                let clicked = top + usize::from(at.y - area.y);
                if clicked < learning.lessons.len() {
                    learning.picked = clicked;
                    self.open_lesson();
                }
            }
            _ => {}
        }
    }

    fn scroll_lesson(&mut self, motion: Motion) {
        let page = self.layout.list.content.height.into();
        let Some(learning) = &mut self.learning else { return };
        match &mut learning.sitting {
            Some(sitting) => sitting
                .scrolls
                .iter_mut()
                .chain([&mut sitting.task_scroll])
                .for_each(|scroll| scroll.go(motion)),
            None => {
                learning.picked =
                    motion.apply(learning.picked, page, learning.lessons.len().saturating_sub(1))
            }
        }
    }

    pub(in crate::tui::app) fn act_on_lesson(&mut self, key: LessonKey) {
        let Some(open) = self.open_task() else { return self.open_lesson() };
        let task = open.sitting.task;
        match key {
            LessonKey::Submit if open.is_answered() => self.begin_task(task + 1),
            LessonKey::Submit if open.sitting.phase == Phase::Answering => self.check_answer(),
            LessonKey::Submit | LessonKey::Open => {}
            LessonKey::Hint => self.sitting().into_iter().for_each(|sitting| sitting.shows_hint = true),
            LessonKey::Reveal => self.review(Phase::Revealed),
            LessonKey::Next => self.begin_task(task + 1),
            LessonKey::Previous => self.begin_task(task.saturating_sub(1)),
            LessonKey::List => self.show_lessons(),
        }
    }

    /// Nothing runs in a lesson, and nothing shows a line's result while that is the question.
    pub(in crate::tui::app) fn lesson_allows(&self, action: Action) -> bool {
        let open = self.open_task();
        match action {
            _ if self.learning.is_none() => true,
            Action::Lesson(LessonKey::Hint) => {
                open.is_some_and(|open| !open.is_answered() && !open.task.hint.is_empty())
            }
            Action::Lesson(LessonKey::Reveal) => !open.is_some_and(Open::is_answered),
            Action::Lesson(LessonKey::Submit) => self.focus != Focus::Origin,
            Action::Lesson(_) | Action::Go(Focus::Help) => true,
            Action::Ask | Action::Run | Action::Try | Action::Evaluate | Action::Review | Action::Save => {
                false
            }
            Action::Go(Focus::Output) | Action::Up | Action::Expand | Action::Live => false,
            Action::Down if self.editor.is_empty() => false,
            Action::Down | Action::Go(_) | Action::ShowOrigin | Action::Copy => !self.hides_preview(),
            _ => true,
        }
    }

    /// The keys of a task, for the start of the footer.
    pub(in crate::tui::app) fn task_hints(&self) -> Vec<(&'static Binding, &'static str)> {
        let Some(open) = self.open_task().filter(|_| !self.is_searching()) else { return Vec::new() };
        let is_last = open.sitting.task + 1 == open.lesson.tasks.len();
        let hint = |binding: &Binding| match binding.action {
            action if !self.lesson_allows(action) => "",
            Action::Lesson(LessonKey::Submit) if open.is_answered() && is_last => "finish",
            Action::Lesson(LessonKey::Submit) if open.is_answered() => "next task",
            Action::Lesson(LessonKey::Hint) if open.sitting.shows_hint => "",
            Action::Lesson(LessonKey::Next) if open.is_answered() || self.layout.body != Body::Task => "",
            // The debugger's own keys need the room.
            Action::Lesson(LessonKey::List) if self.layout.body != Body::Task && !open.is_answered() => "",
            _ => binding.hint,
        };
        keys::bindings(Focus::Task).map(|binding| (binding, hint(binding))).collect()
    }
}
