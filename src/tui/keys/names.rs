//! What the configuration's `[keys]` calls each action. Users' files hold these names, so they do not change.

use super::{Action, Focus, LessonKey, ScriptKey};
use crate::{
    complete::MenuKey,
    trace::script::Stride,
    tui::{
        editor::Edit,
        panes::{files::Browse, origin::Choose, steps::Move},
        scroll::Motion,
    },
};

/// An action has a name for each place in which it has other keys, or in which typing limits the choice of them.
pub fn name(action: Action, applies: &[Focus]) -> &'static str {
    let is_in = |focus| applies.first() == Some(&focus);
    match action {
        Action::Edit(Edit::Undo) => "undo",
        Action::Edit(Edit::Newline) => "new-row",
        Action::Up if is_in(Focus::Examples) => "example-back",
        Action::Down if is_in(Focus::Examples) => "example-next",
        Action::Up => "line-up",
        Action::Down => "line-down",
        Action::ClearLine => "clear-line",
        Action::Step(step) => of_step(step),
        Action::Scroll(Motion::PageUp) if is_in(Focus::Running) => "running-page-up",
        Action::Scroll(Motion::PageDown) if is_in(Focus::Running) => "running-page-down",
        Action::Scroll(motion) => of_scroll(motion),
        Action::More => "more",
        Action::Pick => "example-pick",
        Action::AcceptHint => "fix",
        Action::Ask => "ask",
        Action::Run => "run",
        Action::Try => "try",
        Action::TrialSteps => "trial-steps",
        Action::Live => "live-mode",
        Action::Evaluate => "evaluate",
        Action::Go(Focus::Arguments) if is_in(Focus::Line) => "line-arguments",
        Action::Go(Focus::Arguments) => "arguments",
        Action::Go(Focus::Output) => "output",
        Action::Go(Focus::State) => "state",
        Action::Go(Focus::Files) => "files",
        Action::Go(Focus::Help) => "help",
        Action::Go(_) | Action::Back => "back",
        Action::Browse(Browse::TakeFix) => "files-use",
        Action::Browse(Browse::Unfold) => "files-unfold",
        Action::Browse(Browse::Fold) => "files-fold",
        Action::Browse(Browse::NextKind) => "files-filter",
        Action::AllRules => "all-rules",
        Action::ShowOrigin => "origin",
        Action::Choose(choice) => of_origin(choice),
        Action::Save => "save",
        Action::Copy => "copy",
        Action::Expand => "expand",
        Action::Toggle => "what-if",
        Action::EndWhatIf => "end-what-if",
        Action::Review => "as-it-ran",
        Action::Script(key) => of_script(key),
        Action::Lesson(key) => of_lesson(key),
        Action::Menu(key) => of_menu(key),
        Action::Zoom => "full-screen",
        Action::Repaint => "repaint",
        Action::Quit => "quit",
    }
}

fn of_step(step: Move) -> &'static str {
    match step {
        Move::Forward => "step-next",
        Move::Back => "step-back",
        Move::Into => "step-into",
        Move::Out => "step-out",
        Move::Through => "step-through",
        Move::First => "step-first",
        Move::Last => "step-last",
    }
}

fn of_scroll(motion: Motion) -> &'static str {
    match motion {
        Motion::Up => "list-up",
        Motion::Down => "list-down",
        Motion::Top => "list-top",
        Motion::Bottom => "list-bottom",
        Motion::PageUp => "page-up",
        Motion::PageDown => "page-down",
    }
}

fn of_origin(choice: Choose) -> &'static str {
    match choice {
        Choose::NextArgument => "origin-next-argument",
        Choose::EarlierArgument => "origin-earlier-argument",
        Choose::FirstArgument => "origin-first-argument",
        Choose::LastArgument => "origin-last-argument",
        Choose::NextPiece => "origin-next-piece",
        Choose::EarlierPiece => "origin-earlier-piece",
        Choose::Step => "origin-step",
    }
}

fn of_script(key: ScriptKey) -> &'static str {
    match key {
        ScriptKey::Go(Stride::Next) => "script-next",
        ScriptKey::Go(Stride::Step) => "script-step",
        ScriptKey::Go(Stride::Out) => "script-out",
        ScriptKey::Go(Stride::Continue) => "script-continue",
        ScriptKey::Breakpoint => "script-break",
        ScriptKey::Inspect => "script-inspect",
        ScriptKey::Pause => "script-pause",
        ScriptKey::Restart => "script-restart",
        ScriptKey::Cursor(Motion::Up) => "script-up",
        ScriptKey::Cursor(Motion::Down) => "script-down",
        ScriptKey::Cursor(Motion::PageUp) => "script-page-up",
        ScriptKey::Cursor(Motion::PageDown) => "script-page-down",
        ScriptKey::Cursor(Motion::Top) => "script-top",
        ScriptKey::Cursor(Motion::Bottom) => "script-bottom",
    }
}

fn of_menu(key: MenuKey) -> &'static str {
    match key {
        MenuKey::Next => "menu-next",
        MenuKey::Previous => "menu-previous",
        MenuKey::Down => "menu-down",
        MenuKey::Up => "menu-up",
        MenuKey::PageDown => "menu-page-down",
        MenuKey::PageUp => "menu-page-up",
        MenuKey::Accept => "menu-accept",
        MenuKey::Close => "menu-close",
    }
}

fn of_lesson(key: LessonKey) -> &'static str {
    match key {
        LessonKey::Open => "lesson-open",
        LessonKey::Submit => "lesson-check",
        LessonKey::Hint => "lesson-hint",
        LessonKey::Reveal => "lesson-answer",
        LessonKey::Next => "lesson-skip",
        LessonKey::Previous => "lesson-back",
        LessonKey::List => "lesson-list",
    }
}
