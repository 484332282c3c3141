//! `zstep learn`: the debugger with a task above the line, and Enter to check an answer in place of running it.

mod draw;
mod input;

pub use self::{draw::TaskPanes, input::ACTIONS};
use super::{App, mode::Mode, views::Id};
use crate::{
    learn::{self, Course, Kind, Lesson, Mistake, Outcome, Probe, Progress, Scratch, Set, Task},
    session::Request,
    tui::scroll::Scroll,
};

pub struct Learning {
    pub lessons: Vec<Lesson>,
    pub progress: Progress,
    /// The lesson that is open, or picked in the list.
    pub picked: usize,
    /// Absent while the list is shown.
    sitting: Option<Sitting>,
    /// Of the latest request for outcomes.
    ticket: u64,
}

/// One task, while the learner works on it.
struct Sitting {
    task: usize,
    scratch: Scratch,
    /// The generation of the shell process that has been given the lesson's state.
    told: Option<usize>,
    wanted: Option<Outcome>,
    phase: Phase,
    /// The last wrong answer.
    attempt: Option<(String, Mistake)>,
    shows_hint: bool,
    /// Of the lesson's text, its state and the feedback.
    scrolls: [Scroll; 3],
    task_scroll: Scroll,
}

#[derive(Clone, PartialEq, Eq)]
enum Phase {
    Answering,
    Checking(String),
    /// With the answer that was right.
    Solved(String),
    Revealed,
}

/// The open task, with all that surrounds it.
#[derive(Clone, Copy)]
struct Open<'a> {
    learning: &'a Learning,
    lesson: &'a Lesson,
    task: &'a Task,
    sitting: &'a Sitting,
}

impl Learning {
    fn open(&self) -> Option<Open<'_>> {
        let (lesson, sitting) = (self.lessons.get(self.picked)?, self.sitting.as_ref()?);
        Some(Open { learning: self, lesson, task: lesson.tasks.get(sitting.task)?, sitting })
    }

    /// The first lesson from `start` on that has an open task.
    fn next_unfinished(&self, start: usize) -> Option<usize> {
        let mut lessons = self.lessons.iter().enumerate().skip(start);
        lessons.find(|(_, lesson)| self.progress.first_open(lesson).is_some()).map(|(index, _)| index)
    }
}

impl Open<'_> {
    fn is_answered(self) -> bool {
        matches!(self.sitting.phase, Phase::Solved(_) | Phase::Revealed)
    }

    /// The field then holds words and no line, and nothing may be previewed.
    fn awaits_prediction(self) -> bool {
        matches!(self.task.kind, Kind::Predict) && !self.is_answered()
    }
}

impl App {
    pub fn begin_lessons(&mut self, Course { lessons, named }: Course, progress: Progress) {
        let mut learning = Learning { lessons, progress, picked: 0, sitting: None, ticket: 0 };
        learning.picked = named.or(learning.next_unfinished(0)).unwrap_or(0);
        let trouble = learning.progress.trouble.clone();
        self.mode = Mode::Lesson(learning.into());
        if named.is_some() {
            self.open_lesson();
            self.notice = self.notice.take().or(trouble);
        }
    }

    fn open_task(&self) -> Option<Open<'_>> {
        self.learning()?.open()
    }

    fn sitting(&mut self) -> Option<&mut Sitting> {
        self.mode.learning_mut()?.sitting.as_mut()
    }

    pub(super) fn hides_preview(&self) -> bool {
        self.learning().is_some() && self.open_task().is_none_or(Open::awaits_prediction)
    }

    pub(super) fn has_open_task(&self) -> bool {
        self.open_task().is_some()
    }

    pub(super) fn open_lesson(&mut self) {
        let Some(learning) = self.learning() else { return };
        let first_open =
            learning.lessons.get(learning.picked).and_then(|it| learning.progress.first_open(it));
        self.begin_task(first_open.unwrap_or(0));
    }

    /// The files are made anew for each task, so that their ages stay as declared.
    fn begin_task(&mut self, task: usize) {
        let Some(learning) = self.mode.learning_mut() else { return };
        let Some(lesson) = learning.lessons.get(learning.picked) else { return };
        let Some(start) = lesson.tasks.get(task).map(|task| task.start.clone()) else {
            return self.end_lesson();
        };
        let scratch = match Scratch::of(lesson) {
            Ok(scratch) => scratch,
            Err(message) => return self.notice = Some(message),
        };
        let (told, wanted, attempt, shows_hint, scrolls, task_scroll) = Default::default();
        learning.sitting = Some(Sitting {
            task,
            scratch,
            told,
            wanted,
            phase: Phase::Answering,
            attempt,
            shows_hint,
            scrolls,
            task_scroll,
        });
        self.put_on_line(&start);
        self.keep_lesson_current();
    }

    fn end_lesson(&mut self) {
        let Some(learning) = self.mode.learning_mut() else { return };
        let Some(lesson) = learning.lessons.get(learning.picked) else { return };
        let (solved, tasks) = (learning.progress.count(lesson), lesson.tasks.len());
        self.notice =
            Some(format!("{}: {solved} of {tasks} solved.", super::display::plain(lesson.title.as_bytes())));
        learning.picked = learning.next_unfinished(learning.picked + 1).unwrap_or(learning.picked);
        self.show_lessons();
    }

    fn show_lessons(&mut self) {
        self.mode.learning_mut().into_iter().for_each(|learning| learning.sitting = None);
        self.put_on_line("");
        self.give_keys(Some(Id::Lessons));
    }

    /// Nothing of the line before stays: not its steps, its what-if, or its text for undo.
    fn put_on_line(&mut self, text: &str) {
        self.end_what_if();
        self.edit(|editor| editor.core.begin_with(b""));
        self.edit(|editor| editor.core.begin_with(text.as_bytes()));
    }

    /// Keeps the focus on what a lesson has, and gives the lesson's state to a shell that lacks it.
    pub(super) fn keep_lesson_current(&mut self) {
        let Some(learning) = self.mode.learning_mut() else { return };
        let Some(sitting) = &mut learning.sitting else {
            return self.give_keys(self.focused().or(Some(Id::Lessons)));
        };
        if sitting.told.replace(self.shell.generation) != Some(self.shell.generation) {
            self.shell.send(Request::Enter(sitting.scratch.scene(Set::First).clone()));
            self.ask_for_outcomes();
        }
    }

    fn check_answer(&mut self) {
        self.editor.core.conclude();
        let answer = self.editor.text();
        let Some(sitting) = self.sitting() else { return };
        sitting.phase = Phase::Checking(answer);
        self.ask_for_outcomes();
    }

    fn ask_for_outcomes(&mut self) {
        let Some(Open { lesson, task, sitting, .. }) = self.open_task() else { return };
        let probes = match &sitting.phase {
            Phase::Checking(answer) => learn::probes(lesson, &sitting.scratch, task, answer),
            _ => vec![Probe { scene: sitting.scratch.scene(Set::First).clone(), line: task.line.clone() }],
        };
        let Some(learning) = self.mode.learning_mut() else { return };
        learning.ticket += 1;
        self.shell.send(Request::Probe { ticket: learning.ticket, probes });
        // That request has ended any preview that was running.
        self.ask_for_preview();
    }

    pub(super) fn take_outcomes(&mut self, ticket: u64, outcomes: &[Outcome]) {
        let Some(open) = self.open_task().filter(|open| open.learning.ticket == ticket) else { return };
        let judged = match &open.sitting.phase {
            Phase::Checking(answer) => Some((answer.clone(), learn::judge(open.task, answer, outcomes))),
            _ => None,
        };
        let Some(sitting) = self.sitting() else { return };
        sitting.wanted = outcomes.first().cloned();
        match judged {
            Some((answer, Ok(()))) => self.solved(answer),
            Some((answer, Err(mistake))) => {
                (sitting.phase, sitting.attempt) = (Phase::Answering, Some((answer, mistake)))
            }
            None => {}
        }
    }

    fn solved(&mut self, answer: String) {
        let Some(Open { lesson, task, .. }) = self.open_task() else { return };
        let (name, line) = (lesson.name.clone(), task.line.clone());
        self.review(Phase::Solved(answer));
        let Some(learning) = self.mode.learning_mut() else { return };
        learning.progress.record(&name, &line);
        self.notice = learning.progress.trouble.clone();
    }

    /// Opens the steps: of the learner's own line if they wrote a right one, or else of the task's.
    fn review(&mut self, phase: Phase) {
        let Some(Open { task, .. }) = self.open_task() else { return };
        let line = match (&phase, &task.kind) {
            (Phase::Solved(answer), Kind::Write { .. }) => answer.clone(),
            _ => task.line.clone(),
        };
        let Some(sitting) = self.sitting() else { return };
        (sitting.phase, sitting.task_scroll) = (phase, Scroll::default());
        self.put_on_line(&line);
        self.open(Id::Steps);
    }
}
