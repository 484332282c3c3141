//! Running commands: lists, pipelines, redirections, functions, jobs and traps.
//!
//! `break`, `return` and `exit` travel as a [`Flow`]. An error travels as `Err`: the innermost command
//! prints it, while its redirections and its place in the code still hold, and passes on `Aborted`.

mod assignments;
mod autoload;
mod branches;
mod builtins;
mod code;
mod command;
mod compiled;
mod condition;
mod descriptors;
mod editing;
mod exiting;
mod expanded;
mod facts;
mod fork;
mod functions;
mod host;
mod inventory;
mod invoke;
mod jobs;
mod listing;
mod lists;
mod live;
mod loops;
mod mail;
mod messages;
mod mirror;
mod pipeline;
mod preview;
mod program;
mod reader;
mod redirect;
mod removal;
mod resolve;
mod select;
mod simple;
mod startup;
mod streams;
mod substitution;
mod timing;
mod traps;
mod trial;
mod typed;
mod unexecuted;
mod watch;
mod what_if;
mod xtrace;

pub use self::{
    live::Tried,
    preview::{Preview, PreviewSettings, Scene},
    startup::{Input, Invocation},
    watch::{Upcoming, Watcher},
};
use crate::{
    error::Error,
    expand::Expander,
    options::{Opt, Options, Sticky},
    state::{State, Status},
    trace::Tracer,
};

pub struct Shell {
    pub state: State,
    tracer: Tracer,
    watcher: Option<Box<dyn Watcher>>,
    surroundings: Surroundings,
    /// The status of the last command substitution in the current command, which `x=$(false)` takes on.
    substitution_status: Option<Status>,
    /// Why the error on its way out may not be caught.
    unwinding: Option<Unwinding>,
    /// The error that was last printed and passed on as `Aborted`.
    last_error: Option<Error>,
    /// The emulation of an `emulate -c` in progress, which functions defined now will keep.
    sticky: Option<Sticky>,
    /// The `$0` of the function about to be called, if that is not its name.
    next_argument_zero: Option<bstr::BString>,
    descriptors: descriptors::Descriptors,
    leftovers: Vec<substitution::Leftover>,
    jobs: jobs::Jobs,
    traps: traps::Traps,
    process: fork::ThisProcess,
    /// When the hook `periodic` last ran.
    last_periodic: Option<std::time::Instant>,
    started: std::time::Instant,
    editing: editing::Editing,
    /// The process of `zstep run`, which alone reads and writes `$HISTFILE` without being asked.
    history_keeper: Option<crate::os::process::Pid>,
    /// A message about an error has been printed.
    has_complained: bool,
    /// The error that is being passed on has left `$?` as it was.
    error_keeps_status: bool,
    /// When `$TMOUT` runs out at the prompt of `zstep run`.
    idle_deadline: Option<std::time::Instant>,
    /// In seconds since the epoch.
    last_mail_check: Option<i64>,
    /// From standard input.
    lines_read: usize,
    /// The start of an XTRACE line whose end is still being expanded.
    unfinished_xtrace: Vec<u8>,
    /// Where XTRACE writes while a builtin runs code, until that code calls a function.
    xtrace_stream: Option<std::rc::Rc<descriptors::Handle>>,
    world: preview::World,
    parts: preview::Parts,
    /// In a trial with the trace on.
    live: Option<Box<live::Live>>,
    /// Of a lesson.
    scene: Option<Box<Scene>>,
    /// Code that previews start with, and that never really runs.
    sample: String,
}

/// How a command ended. Its status is in `State::status`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Next,
    Break(usize),
    Continue(usize),
    Return,
    Exit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Unwinding {
    /// Code that an expansion ran has called `exit`.
    Exit,
    /// Ctrl-C, or the end of a preview's budget.
    Interrupt,
    /// Ctrl-Z has left the rest of the command to a fork.
    Suspension,
}

/// What the code now running is inside of. See [`Shell::within`].
#[derive(Clone, Copy, Debug, Default)]
struct Surroundings {
    pipelines: usize,
    loops: usize,
    functions: usize,
    sourced_files: usize,
    lines: Lines,
    /// In a function, `eval` or substitution, whose commands are not the line's own.
    borrowed_code: bool,
    /// The status is being tested, so a failure triggers neither ERR_EXIT nor the ZERR trap.
    ignores_err_exit: bool,
    ignores_err_return: bool,
    in_trap: bool,
    /// In the first block of `{ … } always { … }`.
    in_try: bool,
    /// XTRACE is on because of `functions -T`, which called functions do not inherit.
    traced_locally: bool,
    /// The same for WARN_NESTED_VAR and `functions -W`.
    warns_locally: bool,
}

/// How `$LINENO` follows the code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Lines {
    #[default]
    Absolute,
    /// Counted from the line on which a function's definition starts.
    After(usize),
    /// It keeps the value that it had outside, as in a trap.
    Frozen,
}

impl Shell {
    fn new(options: Options) -> Self {
        let mut state = State::starting_with(options);
        state.builtin_names = builtins::all().map(|builtin| builtin.name).collect();
        (state.script_name, state.script_file) = ("zsh".into(), "zsh".into());
        Self {
            state,
            tracer: Tracer::default(),
            watcher: None,
            surroundings: Surroundings::default(),
            substitution_status: None,
            unwinding: None,
            last_error: None,
            sticky: None,
            next_argument_zero: None,
            descriptors: Default::default(),
            leftovers: Vec::new(),
            jobs: Default::default(),
            traps: Default::default(),
            process: Default::default(),
            last_periodic: None,
            started: std::time::Instant::now(),
            editing: Default::default(),
            history_keeper: None,
            has_complained: false,
            error_keeps_status: false,
            idle_deadline: None,
            last_mail_check: None,
            lines_read: 0,
            unfinished_xtrace: Vec::new(),
            xtrace_stream: None,
            world: Default::default(),
            parts: Default::default(),
            live: None,
            scene: None,
            sample: String::new(),
        }
    }

    fn expander(&mut self) -> Expander<'_> {
        Expander::new(self)
    }

    fn on(&self, option: Opt) -> bool {
        self.state.on(option)
    }

    fn set_status(&mut self, status: i32) {
        self.state.status = status.into();
    }

    /// Sets the status and goes on.
    fn finish(&mut self, status: i32) -> Flow {
        self.set_status(status);
        Flow::Next
    }

    /// Runs `work` with `construct` on the list that `%_` shows.
    fn inside<T>(&mut self, construct: &'static str, work: impl FnOnce(&mut Self) -> T) -> T {
        self.state.constructs.push(construct);
        let result = work(self);
        self.state.constructs.pop();
        result
    }

    /// Runs the part of a construct that `%_` does not yet count as inside it.
    fn before_construct<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let construct = self.state.constructs.pop();
        let result = work(self);
        self.state.constructs.extend(construct);
        result
    }

    /// Runs `work` in changed surroundings.
    fn within<T>(&mut self, change: impl FnOnce(&mut Surroundings), work: impl FnOnce(&mut Self) -> T) -> T {
        let outside = self.surroundings;
        change(&mut self.surroundings);
        let result = work(self);
        self.surroundings = outside;
        result
    }
}

/// Runs `work` with enough stack for the deepest parse and expansion that [`crate::limits`] allows.
/// The stack is only address space until it is used.
fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 20, 128 << 20, work)
}
