//! The hook by which `zstep debug` stops a script before each command, and `zstep startup` times it.

use std::{io, ops::RangeInclusive};

use bstr::BString;

use super::{Preview, PreviewSettings, Shell, command::Afterwards};
use crate::{
    error::{Error, ErrorKind},
    source::{Origin, Source, Span},
    syntax::{
        Context,
        tree::{CommandKind, Ending, Pipeline},
    },
    trace::{Budget, Trace, Tracer, script::Forks},
};

pub trait Watcher {
    /// The script goes on when this returns.
    fn before(&mut self, shell: &mut Shell, command: &Upcoming);

    /// The command that was last announced, of those still running, has ended.
    fn after(&mut self, _shell: &mut Shell, _exits: bool) {}

    /// A file is about to be sourced.
    fn entering(&mut self, _shell: &Shell, _name: &[u8]) {}

    fn leaving(&mut self, _shell: &Shell) {}

    /// The shell has printed a message that the code did not hide, at about this file and line.
    fn complained(&mut self, _position: (BString, usize), _message: &[u8]) {}

    /// An error has ended the script.
    fn failed(&mut self, _error: &Error) {}

    /// Whether it goes on watching in a subshell.
    fn follows_forks(&self) -> bool {
        false
    }
}

/// A pipeline that is about to run.
pub struct Upcoming<'a> {
    pub(super) pipeline: &'a Pipeline,
    ending: Ending,
}

impl Upcoming<'_> {
    /// As it is written: an alias is its name.
    pub fn span(&self) -> Span {
        self.pipeline.span.as_written()
    }

    /// The lines that have no later stop of their own.
    pub fn lines(&self) -> RangeInclusive<usize> {
        let span = self.span();
        let end = match self.pipeline.commands.last() {
            Some(last) if self.ending == Ending::Wait && !is_one_stop(&last.kind) => last.span.as_written(),
            _ => span.source.span(span.end.saturating_sub(1)..span.end),
        };
        span.line()..=end.line()
    }

    pub fn forks(&self) -> Option<Forks> {
        match self.pipeline.commands.as_slice() {
            _ if self.ending != Ending::Wait || self.pipeline.coproc => Some(Forks::Background),
            [_, _, ..] => Some(Forks::Pipeline),
            [only] if matches!(only.kind, CommandKind::Subshell(_)) => Some(Forks::Subshell),
            _ => None,
        }
    }

    /// `if`, `while` and braces expand nothing themselves, and the first command in them is the next stop.
    fn is_mere_frame(&self) -> bool {
        use CommandKind::{Group, If, Try, While};
        let [only] = self.pipeline.commands.as_slice() else { return false };
        self.forks().is_none()
            && only.redirections.is_empty()
            && matches!(only.kind, If { .. } | While { .. } | Group(_) | Try { .. })
    }
}

fn is_one_stop(kind: &CommandKind) -> bool {
    use CommandKind::{Arithmetic, Condition, Simple, Subshell};
    matches!(kind, Simple(_) | Subshell(_) | Condition(_) | Arithmetic(_))
}

impl Shell {
    pub fn set_watcher(&mut self, watcher: Box<dyn Watcher>) {
        self.watcher = Some(watcher);
    }

    #[inline]
    pub(super) fn tell_watcher(&mut self, tell: impl FnOnce(&mut dyn Watcher, &mut Self)) {
        let Some(mut watcher) = self.watcher.take() else { return };
        tell(&mut *watcher, self);
        self.watcher = Some(watcher);
    }

    /// Tells whether a watcher has heard of it, and so is to hear of its end.
    #[inline]
    pub(super) fn announce(&mut self, pipeline: &Pipeline, ending: Ending) -> bool {
        let upcoming = Upcoming { pipeline, ending };
        let is_heard = self.watcher.is_some() && !upcoming.is_mere_frame();
        if is_heard {
            self.tell_watcher(|watcher, shell| watcher.before(shell, &upcoming));
        }
        is_heard
    }

    /// Gives the command at `span` a trace of its own, or with no budget none. The result is for [`Shell::end_own_trace`].
    pub fn begin_own_trace(&mut self, span: &Span, budget: Option<Budget>) -> Tracer {
        let mut own = budget.map(|budget| Tracer::recording_part(span.clone(), budget)).unwrap_or_default();
        own.begin_in_script(self.state.parameters.level());
        std::mem::replace(&mut self.tracer, own)
    }

    pub fn end_own_trace(&mut self, outer: Tracer) -> Option<Trace> {
        std::mem::replace(&mut self.tracer, outer).finish()
    }

    pub(super) fn announce_failure(&mut self) {
        if let (Some(watcher), Some(error)) = (&mut self.watcher, &self.last_error) {
            watcher.failed(error);
        }
    }

    /// Previews the command in a fork of the shell as it is at this very point.
    pub fn preview_upcoming(&mut self, command: &Upcoming, settings: PreviewSettings) -> io::Result<Preview> {
        self.preview_work(command.span(), settings, |shell| {
            shell.surroundings.borrowed_code = false;
            shell.tracer.begin_in_script(shell.state.parameters.level());
            match command.ending {
                Ending::Wait => shell.run_pipeline(command.pipeline, Afterwards::GoOn),
                ending => shell.run_in_background(command.pipeline, ending),
            }
        })
    }

    /// The first syntax error under the present options and aliases, which the script may yet change.
    pub fn syntax_error_in(&mut self, path: &[u8]) -> Option<Error> {
        let text = crate::os::descriptor::read_file(path, crate::limits::BYTES.most()).ok()?;
        let source = Source::new(text, Origin::File(path.into()));
        let error =
            super::with_stack(|| Context::new(self.state.grammar()).parse_all(&source.whole()).err())?;
        matches!(error.kind, ErrorKind::Syntax | ErrorKind::Incomplete { .. }).then_some(error)
    }
}
