//! The stages of expansion, in zsh's order: substitutions, braces, quote removal, filenames, globs.
//!
//! Expansion needs execution for `$(…)` and for shell code in qualifiers. It asks through [`Host`], so
//! this module does not import `exec`.

mod abandon;
pub mod arith;
pub mod assign;
mod brace;
mod builder;
pub mod filename;
mod glob;
pub mod history;
pub mod matching;
pub mod modifier;
mod origin;
mod param;
mod plain;
pub mod prompt;
mod subscript;
mod substitute;
#[cfg(any(test, fuzzing))]
pub mod test_host;
#[cfg(test)]
mod tests;
mod value;
mod watch;
mod words;

use bstr::BString;

use crate::{
    error::{Error, Result},
    limits,
    options::Opt,
    source::Span,
    state::State,
    syntax::tree::{Nested, ProcessKind},
    text::Text,
    trace::Tracer,
};

/// What expansion asks of the shell that runs it. In a preview, a result that depends on something
/// held is a [`Text::placeholder`], and the read is noted in the state's taint.
pub trait Host {
    fn state(&self) -> &State;
    fn state_mut(&mut self) -> &mut State;
    fn tracer(&mut self) -> &mut Tracer;

    /// The output of `$(…)` without its final newlines. Traces the substitution and sets `$?`.
    fn command_output(&mut self, code: &Nested, span: &Span) -> Result<Text>;

    /// The path that a process substitution stands for. Traces the substitution.
    fn process_path(&mut self, kind: ProcessKind, code: &Nested, span: &Span) -> Result<Text>;

    /// Runs `code` in this shell and gives its status. `context` goes on `$zsh_eval_context`.
    fn run_code(&mut self, code: &[u8], context: &'static str, span: &Span) -> Result<i32>;

    /// Calls a shell function and gives its status; nothing if there is no such function.
    fn call_function(&mut self, name: &[u8], arguments: Vec<BString>) -> Result<Option<i32>>;

    /// The same for a function of `functions -M`, whose `$0` is the name that arithmetic knows it by.
    fn call_function_as(
        &mut self,
        name: &[u8],
        _zero: &[u8],
        arguments: Vec<BString>,
    ) -> Result<Option<i32>> {
        self.call_function(name, arguments)
    }

    /// In a preview, the real paths of the files that the line would have written by now.
    fn held_writes(&self) -> Vec<BString> {
        Vec::new()
    }

    /// In a preview, whether those writes are taken to change no other file's size or times.
    fn writes_are_contained(&self) -> bool {
        true
    }

    /// For an unknown word that may be an error. Fails in an outcome of the preview in which it is.
    fn may_fail(&mut self, _span: &Span) -> Result<()> {
        Ok(())
    }

    /// `%j`
    fn job_count(&self) -> usize;

    /// Prints an error that does not end the line.
    fn warn(&mut self, error: Error);

    /// Fails if the user has interrupted, or a preview has used its budget. Long loops call it.
    fn check_interrupt(&mut self) -> Result<()>;

    /// A glob has read `names` more names. `began` is when its walk did, unless that may never end. This runs no
    /// shell code, so other threads may be at work; it tells whether [`Host::check_interrupt`] has some to run.
    fn note_walk(&mut self, _names: usize, _began: Option<std::time::Instant>) -> Result<bool> {
        Ok(true)
    }
}

/// A word between two stages, with the characters that it came from.
#[derive(Clone, Debug)]
pub struct Field {
    pub text: Text,
    pub span: Span,
}

pub struct Expander<'a> {
    host: &'a mut dyn Host,
}

impl<'a> Expander<'a> {
    pub fn new(host: &'a mut dyn Host) -> Self {
        Self { host }
    }

    fn state(&self) -> &State {
        self.host.state()
    }

    fn state_mut(&mut self) -> &mut State {
        self.host.state_mut()
    }

    fn tracer(&mut self) -> &mut Tracer {
        self.host.tracer()
    }

    #[inline]
    fn on(&self, option: Opt) -> bool {
        self.state().on(option)
    }

    /// The state, if no trace is being made. The short ways ask for it, since they record nothing.
    #[inline]
    fn untraced_state(&mut self) -> Option<&mut State> {
        self.tracer().limits().is_none().then(|| self.state_mut())
    }

    /// Before reading a parameter that only the user's own zsh may have. A preview says why it is unknown.
    pub fn check_imported(&mut self, name: &str) -> Result<()> {
        let state = self.state();
        let Some(lack) = state.lack_of(name).cloned() else { return Ok(()) };
        if !state.lacking.is_doubted() {
            return Err(lack.error(name));
        }
        state.taint.note_unknown_read();
        let command = state.taint.course().command.clone();
        if let Some((span, _)) = command {
            self.tracer().hold(&span, crate::trace::execute::Hold::Lacking(name.into(), lack));
        }
        Ok(())
    }

    /// Lists a parameter as read, unless it belongs to a function that the line called.
    fn note_read(&mut self, name: &str) {
        let state = self.state();
        if state.taint.ran_unknown_code
            && state.identifier(name.as_bytes()).is_some()
            && state.declaration(name).is_none()
        {
            state.taint.note_unknown_read();
        }
        let Some(scope) = self.tracer().scope() else { return };
        let state = self.state();
        if state.parameters.level() <= scope || state.scope_of(name) <= scope {
            self.tracer().read(crate::trace::state::Kind::Parameter, name.as_bytes());
        }
    }

    /// Runs an expansion that may start itself again, within the limit on recursion.
    fn deeper<T>(&mut self, expand: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        limits::RECURSION.check(self.state().expansion_depth + 1)?;
        self.state_mut().expansion_depth += 1;
        let result = expand(self);
        self.state_mut().expansion_depth -= 1;
        result
    }
}
