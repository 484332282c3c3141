//! The one table of key bindings. It feeds dispatch, the footer, the help, the configuration and `docs/debugger.md`.

mod names;
mod spelling;
mod table;

use std::fmt;

use crossterm::event::{
    KeyCode::{self, BackTab, Char, Down, End, Enter, Esc, F, Home, Left, PageDown, PageUp, Right, Tab, Up},
    KeyEvent, KeyModifiers,
};

pub use self::table::{KeyTable, sections};
use super::{
    editor::Edit,
    panes::{files::Browse, origin::Choose, steps::Move},
    scroll::Motion,
};
use crate::{complete::MenuKey, trace::script::Stride};

/// Stands for the key of an action that the configuration left without one.
const UNBOUND: &str = "(no key)";

/// Where the keys go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Focus {
    Line,
    Examples,
    Steps,
    Arguments,
    Pipes,
    Question,
    Running,
    Output,
    Help,
    Files,
    State,
    /// The source of a script, which takes the place of the line.
    Source,
    Origin,
    /// The list of lessons.
    Lessons,
    /// Never has the focus: while a task is open, its keys come before those of what has.
    Task,
    /// Never has the focus either: the same for the menu of completions.
    Menu,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Edit(Edit),
    Up,
    Down,
    ClearLine,
    Step(Move),
    Scroll(Motion),
    More,
    Pick,
    AcceptHint,
    Ask,
    Run,
    Try,
    TrialSteps,
    Live,
    Evaluate,
    Go(Focus),
    Back,
    Browse(Browse),
    AllRules,
    ShowOrigin,
    Choose(Choose),
    Save,
    Copy,
    Expand,
    Toggle,
    EndWhatIf,
    Review,
    Script(ScriptKey),
    Lesson(LessonKey),
    Menu(MenuKey),
    Zoom,
    Repaint,
    Quit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScriptKey {
    Go(Stride),
    Breakpoint,
    Cursor(Motion),
    Inspect,
    Pause,
    Restart,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LessonKey {
    Open,
    Submit,
    Hint,
    Reveal,
    Next,
    Previous,
    List,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key(KeyCode, KeyModifiers);

pub struct Binding {
    pub keys: &'static [Key],
    pub action: Action,
    /// For the footer; empty for a key that is only in the help.
    pub hint: &'static str,
    pub meaning: &'static str,
}

pub struct Section {
    pub title: &'static str,
    applies: &'static [Focus],
    pub bindings: &'static [Binding],
}

const fn key(code: KeyCode) -> Key {
    Key(code, KeyModifiers::NONE)
}

const fn ctrl(code: KeyCode) -> Key {
    Key(code, KeyModifiers::CONTROL)
}

const fn alt(code: KeyCode) -> Key {
    Key(code, KeyModifiers::ALT)
}

const fn shift(code: KeyCode) -> Key {
    Key(code, KeyModifiers::SHIFT)
}

const fn bind(keys: &'static [Key], action: Action, hint: &'static str, meaning: &'static str) -> Binding {
    Binding { keys, action, hint, meaning }
}

/// The first binding that applies wins. Other text goes to the line, or to the running program.
#[rustfmt::skip]
const SECTIONS: &[Section] = {
    use Action as A;
    use Focus::{Arguments, Examples, Files, Help, Lessons, Line, Menu, Origin, Output, Pipes, Question, Running, Source, State, Steps, Task};
    &[
        Section { title: "When a hint has a fix", applies: &[Line, Steps, Arguments, Pipes, Question], bindings: &[
            bind(&[key(F(4))], A::AcceptHint, "fix", "Put the corrected line in place of the line"),
        ] },
        Section { title: "On the line", applies: &[Line], bindings: &[
            bind(&[key(Down)], A::Down, "steps", "Go down to the steps, or to the examples"),
            bind(&[key(Enter)], A::Ask, "run…", "Show what will run, and ask; continue an open line"),
            bind(&[key(Up)], A::Up, "earlier", "Go up a row, or recall an earlier line"),
            bind(&[key(BackTab)], A::Go(Arguments), "", "List all the arguments"),
            bind(&[ctrl(Char('c'))], A::ClearLine, "", "Clear the line, or give up a search"),
            bind(&[ctrl(Char('z'))], A::Edit(Edit::Undo), "", "Undo"),
            bind(&[alt(Enter)], A::Edit(Edit::Newline), "", "Start a new row"),
        ] },
        Section { title: "In the menu that Tab opens", applies: &[Menu], bindings: &[
            bind(&[key(Tab), key(Right)], A::Menu(MenuKey::Next), "pick", "Put the next completion on the line; typing narrows them"),
            bind(&[key(BackTab), key(Left)], A::Menu(MenuKey::Previous), "", "Put the one before on the line"),
            bind(&[key(Down)], A::Menu(MenuKey::Down), "", "Pick the completion below"),
            bind(&[key(Up)], A::Menu(MenuKey::Up), "", "Pick the completion above"),
            bind(&[key(PageDown)], A::Menu(MenuKey::PageDown), "", "Go down a page of completions"),
            bind(&[key(PageUp)], A::Menu(MenuKey::PageUp), "", "Go up a page of completions"),
            bind(&[key(Enter)], A::Menu(MenuKey::Accept), "accept", "Keep the picked or only completion, and close the menu"),
            bind(&[key(Esc), ctrl(Char('c'))], A::Menu(MenuKey::Close), "close", "Close the menu, and put back what was typed"),
        ] },
        Section { title: "In the steps", applies: &[Steps], bindings: &[
            bind(&[key(Down)], A::Step(Move::Forward), "next", "Step forward"),
            bind(&[key(Up)], A::Step(Move::Back), "back", "Step back; from the first step, go to the line"),
            bind(&[key(Right)], A::Step(Move::Into), "into", "Step into the parts of a step"),
            bind(&[key(Left)], A::Step(Move::Out), "out", "Step out, and fold"),
            bind(&[key(Char(' '))], A::Step(Move::Through), "", "Step forward through every part"),
            bind(&[key(Home)], A::Step(Move::First), "", "Go to the first step"),
            bind(&[key(End)], A::Step(Move::Last), "", "Go to the last step"),
            bind(&[key(Char('.'))], A::AllRules, "rules", "Show or hide the rules of `${…}` that did not apply"),
        ] },
        Section { title: "In the origin of an argument", applies: &[Origin], bindings: &[
            bind(&[key(Right)], A::Choose(Choose::NextArgument), "argument", "Pick the next argument"),
            bind(&[key(Left)], A::Choose(Choose::EarlierArgument), "", "Pick the argument before"),
            bind(&[key(Home)], A::Choose(Choose::FirstArgument), "", "Pick the command's name"),
            bind(&[key(End)], A::Choose(Choose::LastArgument), "", "Pick the command's last argument"),
            bind(&[key(Down)], A::Choose(Choose::NextPiece), "piece", "Pick the next piece of the argument"),
            bind(&[key(Up)], A::Choose(Choose::EarlierPiece), "", "Pick the piece before"),
            bind(&[key(Enter)], A::Choose(Choose::Step), "go to its step", "Go to the step that made the piece"),
            bind(&[key(Char('+'))], A::More, "", "Fetch the origins that were left out"),
        ] },
        Section { title: "In the steps, arguments or pipes", applies: &[Steps, Arguments, Pipes], bindings: &[
            bind(&[key(Char('+'))], A::More, "", "Show whole lists, and fetch what was left out"),
            bind(&[key(Enter)], A::Ask, "run…", "Show what will run, and ask"),
            bind(&[key(Tab)], A::Go(Arguments), "arguments", "List all the arguments, or go back to the line"),
        ] },
        Section { title: "With a line to hand back", applies: &[Line, Steps, Arguments, Pipes, Question], bindings: &[
            bind(&[key(F(9))], A::Expand, "return expanded", "Expand the whole line; opened from your prompt, go back there with it"),
        ] },
        Section { title: "Where a part is held", applies: &[Line, Steps, Arguments, Pipes, Question], bindings: &[
            bind(&[key(F(5))], A::Evaluate, "evaluate", "Evaluate a held $(…) in a trial, or else ask to run it"),
        ] },
        Section { title: "With a line in sight", applies: &[Line, Examples, Steps, Arguments, Pipes, Origin], bindings: &[
            bind(&[ctrl(Char(']')), key(F(10))], A::Live, "live off", "Turn live mode on or off: the line runs in a trial at each pause in typing"),
        ] },
        Section { title: "In the examples", applies: &[Examples], bindings: &[
            bind(&[key(Enter), key(Right)], A::Pick, "pick", "Put the example on the line"),
            bind(&[key(Down)], A::Down, "next", "Choose the next example"),
            bind(&[key(Up)], A::Up, "back", "Choose the example before"),
        ] },
        Section { title: "At the question", applies: &[Question], bindings: &[
            bind(&[key(Enter)], A::Run, "run it", "Really run the line"),
            bind(&[key(Char('t'))], A::Try, "try it", "Run it over a throwaway copy of the files, and show the changes"),
            bind(&[key(Tab)], A::TrialSteps, "its steps", "Go to the steps of that trial"),
        ] },
        Section { title: "While a line runs", applies: &[Running], bindings: &[
            bind(&[ctrl(Char(']'))], A::Zoom, "full screen", "Fill the screen with the output, or stop doing so"),
            bind(&[key(F(9))], A::Script(ScriptKey::Pause), "pause", "Stop a script before its next command"),
            bind(&[shift(PageUp)], A::Scroll(Motion::PageUp), "", "Scroll up a page"),
            bind(&[shift(PageDown)], A::Scroll(Motion::PageDown), "", "Scroll down a page"),
            bind(&[ctrl(Char('q'))], A::Quit, "twice quits", "Pressed twice, hang up on the program and quit"),
        ] },
        Section { title: "In the output", applies: &[Output], bindings: &[
            bind(&[ctrl(Char(']'))], A::Zoom, "full screen", "Fill the screen with the output, or stop doing so"),
        ] },
        Section { title: "In the files of a glob", applies: &[Files], bindings: &[
            bind(&[key(Enter)], A::Browse(Browse::TakeFix), "use it", "Put the changed glob on the line"),
            bind(&[key(Down)], A::Scroll(Motion::Down), "pick", "Pick the next entry, and say why it is in or out"),
            bind(&[key(Up)], A::Scroll(Motion::Up), "", "Pick the entry before; from the first, ask about the typed path"),
            bind(&[key(Right)], A::Browse(Browse::Unfold), "unfold", "Unfold a directory, or go into it"),
            bind(&[key(Left)], A::Browse(Browse::Fold), "fold", "Fold a directory, or go out of it"),
            bind(&[key(Tab)], A::Browse(Browse::NextKind), "filter", "List all entries, the matched or the rejected"),
            bind(&[key(Home)], A::Scroll(Motion::Top), "", "Pick the first entry"),
            bind(&[key(End)], A::Scroll(Motion::Bottom), "", "Pick the last entry"),
        ] },
        Section { title: "In the state", applies: &[State], bindings: &[
            bind(&[key(Enter)], A::Toggle, "what if", "Preview with the option or emulation toggled, or stop doing so"),
            bind(&[key(Down)], A::Scroll(Motion::Down), "pick", "Pick the next row"),
            bind(&[key(Up)], A::Scroll(Motion::Up), "", "Pick the row before"),
        ] },
        Section { title: "In a script", applies: &[Source], bindings: &[
            bind(&[key(Char('n'))], A::Script(ScriptKey::Go(Stride::Next)), "next", "Run the command, with any function that it calls"),
            bind(&[key(Char('s'))], A::Script(ScriptKey::Go(Stride::Step)), "step", "Run to the next command, also inside a function"),
            bind(&[key(Char('c'))], A::Script(ScriptKey::Go(Stride::Continue)), "continue", "Run to a breakpoint, or to the end"),
            bind(&[key(Char('r'))], A::Script(ScriptKey::Restart), "restart", "After the end, start again with the same breakpoints"),
            bind(&[key(Char('b'))], A::Script(ScriptKey::Breakpoint), "break", "Set or remove a breakpoint on the cursor's line"),
            bind(&[key(Char('o'))], A::Script(ScriptKey::Go(Stride::Out)), "out", "Run to the end of this function or file"),
            bind(&[key(Tab), key(Right)], A::Script(ScriptKey::Inspect), "inspect", "Go to the steps of the command"),
            bind(&[key(Down)], A::Script(ScriptKey::Cursor(Motion::Down)), "", "Move the cursor down a line"),
            bind(&[key(Up)], A::Script(ScriptKey::Cursor(Motion::Up)), "", "Move it up a line"),
            bind(&[ctrl(Char('d'))], A::Script(ScriptKey::Cursor(Motion::PageDown)), "", "Move it down a page"),
            bind(&[ctrl(Char('u'))], A::Script(ScriptKey::Cursor(Motion::PageUp)), "", "Move it up a page"),
            bind(&[key(Home)], A::Script(ScriptKey::Cursor(Motion::Top)), "", "Move it to the first line"),
            bind(&[key(End)], A::Script(ScriptKey::Cursor(Motion::Bottom)), "", "Move it to the last line"),
        ] },
        Section { title: "In the list of lessons", applies: &[Lessons], bindings: &[
            bind(&[key(Enter)], A::Lesson(LessonKey::Open), "start", "Open the lesson at its first unsolved task"),
            bind(&[key(Down)], A::Scroll(Motion::Down), "pick", "Pick the next lesson"),
            bind(&[key(Up)], A::Scroll(Motion::Up), "", "Pick the lesson before"),
            bind(&[key(Home)], A::Scroll(Motion::Top), "", "Pick the first lesson"),
            bind(&[key(End)], A::Scroll(Motion::Bottom), "", "Pick the last lesson"),
        ] },
        Section { title: "In a lesson", applies: &[Task], bindings: &[
            bind(&[key(Enter)], A::Lesson(LessonKey::Submit), "check", "Check the answer; after it, go to the next task"),
            bind(&[key(F(4))], A::Lesson(LessonKey::Hint), "hint", "Show the task's hint"),
            bind(&[key(F(5))], A::Lesson(LessonKey::Reveal), "answer", "Show the answer and its steps; the task stays unsolved"),
            bind(&[ctrl(Char('o'))], A::Lesson(LessonKey::List), "lessons", "Go to the list of lessons"),
            bind(&[key(F(9))], A::Lesson(LessonKey::Next), "skip", "Go to the next task"),
            bind(&[key(F(8))], A::Lesson(LessonKey::Previous), "", "Go to the task before"),
        ] },
        Section { title: "In a long list", applies: &[Arguments, Pipes, Question, Output, Help], bindings: &[
            bind(&[key(Up)], A::Scroll(Motion::Up), "", "Scroll up a row"),
            bind(&[key(Down)], A::Scroll(Motion::Down), "scroll", "Scroll down a row"),
            bind(&[key(Home)], A::Scroll(Motion::Top), "", "Go to the top"),
            bind(&[key(End)], A::Scroll(Motion::Bottom), "", "Go to the bottom"),
        ] },
        Section { title: "Away from the line", applies: &[Origin, State, Files, Examples, Steps, Arguments, Pipes, Question, Output, Help], bindings: &[
            bind(&[key(Esc), ctrl(Char('c'))], A::Back, "edit", "Go back to the line; so does typing, where there is no search field"),
        ] },
        Section { title: "Whenever nothing runs", applies: &[Lessons, Origin, State, Source, Files, Line, Examples, Steps, Arguments, Pipes, Question, Output, Help], bindings: &[
            bind(&[key(PageUp)], A::Scroll(Motion::PageUp), "", "Scroll the detail, list or output up a page"),
            bind(&[key(PageDown)], A::Scroll(Motion::PageDown), "", "Scroll it down a page"),
            bind(&[ctrl(Char('o'))], A::Go(Output), "output", "Show or leave the output of earlier lines"),
            bind(&[ctrl(Char('l'))], A::Repaint, "", "Preview again and repaint the screen"),
            bind(&[key(F(12))], A::EndWhatIf, "end what-if", "Go back to the real options"),
            bind(&[key(F(8))], A::Review, "as it ran", "Show the steps of the last line as it really ran; again, of the one before"),
            bind(&[key(F(2))], A::Go(State), "state", "Show or leave the state, and the options that decide the line"),
            bind(&[key(F(3))], A::Go(Files), "why not?", "Show or leave the files of the selected glob, and why each is in or out"),
            bind(&[key(F(6))], A::Copy, "copy", "Copy the selected command, expanded and quoted"),
            bind(&[key(F(7))], A::ShowOrigin, "origin", "Show or leave what made each piece of an argument"),
            bind(&[ctrl(Char('s'))], A::Save, "save", "Save the trace as JSON, in a new file"),
            bind(&[key(F(1))], A::Go(Help), "help", "Show or leave the help; typing there searches it"),
            bind(&[ctrl(Char('q'))], A::Quit, "quit", "Quit"),
        ] },
    ]
};

/// The bindings that work at `focus`, in order of precedence.
pub fn bindings(focus: Focus) -> impl Iterator<Item = &'static Binding> {
    sections()
        .iter()
        .filter(move |section| section.applies.contains(&focus))
        .flat_map(|section| section.bindings)
}

pub fn action(focus: Focus, event: KeyEvent) -> Option<Action> {
    let pressed = Key::of(event);
    bindings(focus).find(|binding| binding.keys.contains(&pressed)).map(|binding| binding.action)
}

/// The key that a sentence should name for `action`.
pub fn name_of(action: Action) -> String {
    name_among(sections().iter().flat_map(|section| section.bindings), action)
}

/// As [`name_of`], for an action that has other keys elsewhere.
pub fn name_at(focus: Focus, action: Action) -> String {
    name_among(bindings(focus), action)
}

fn name_among(mut bindings: impl Iterator<Item = &'static Binding>, action: Action) -> String {
    let binding = bindings.find(|binding| binding.action == action && !binding.keys.is_empty());
    binding.map_or_else(|| UNBOUND.into(), Binding::short_name)
}

impl Binding {
    pub fn names(&self) -> Vec<String> {
        if self.keys.is_empty() {
            vec![UNBOUND.into()]
        } else {
            self.keys.iter().map(Key::to_string).collect()
        }
    }

    pub fn short_name(&self) -> String {
        self.keys.first().map(|key| key.to_string().replace("Ctrl-", "^")).unwrap_or_default()
    }
}

impl Key {
    fn of(event: KeyEvent) -> Self {
        match (event.code, event.modifiers) {
            // Terminals send one byte for both keys of each pair, and crossterm picks the digit.
            (Char(digit @ '4'..='7'), modifiers) if modifiers.contains(KeyModifiers::CONTROL) => {
                Self(Char(char::from(digit as u8 - b'4' + b'\\')), modifiers)
            }
            (code @ (Char(_) | BackTab), modifiers) => Self(code, modifiers - KeyModifiers::SHIFT),
            (code, modifiers) => Self(code, modifiers),
        }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let arrow = [(Up, "Up", "↑"), (Down, "Down", "↓"), (Left, "Left", "←"), (Right, "Right", "→")]
            .into_iter()
            .find(|(code, ..)| *code == self.0);
        formatter.write_str(
            &arrow.map_or_else(|| self.spelling(), |(_, name, sign)| self.spelling().replace(name, sign)),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_docs_list_every_key() {
        let mut table = String::from("| where | keys | what they do |\n|---|---|---|\n");
        for section in SECTIONS {
            for (index, binding) in section.bindings.iter().enumerate() {
                let place = if index == 0 { section.title } else { "" };
                table += &format!("| {place} | `{}` | {} |\n", binding.names().join("` `"), binding.meaning);
            }
        }
        assert!(include_str!("../../docs/debugger.md").contains(&table), "docs/debugger.md needs:\n{table}");
    }

    #[test]
    fn job_control_keys_reach_a_running_program() {
        for letter in ['c', 'z', 'd', 'o', 'l'] {
            assert_eq!(action(Focus::Running, KeyEvent::new(Char(letter), KeyModifiers::CONTROL)), None);
        }
    }
}
