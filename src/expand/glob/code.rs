//! Running the shell code of the qualifiers `e`, `+`, `oe` and `o+`.

use crate::{
    error::{ErrorKind, Result},
    expand::Expander,
    source::Span,
    state::Value,
};

/// Later runs leave no steps, or a large directory would use up the budget before the qualifiers' own steps.
const TRACED_RUNS: usize = 5;

/// What has happened so far to code that runs for one file after another.
#[derive(Default)]
pub struct Runs {
    count: usize,
    /// Code that does not parse is reported once.
    has_warned: bool,
}

impl Expander<'_> {
    /// Runs `code` with `name` in `$REPLY`, leaving `$?` alone. None if the code does not parse.
    pub(super) fn run_for_file(
        &mut self,
        code: &[u8],
        name: &[u8],
        context: &'static str,
        span: &Span,
        runs: &mut Runs,
    ) -> Result<Option<i32>> {
        self.host.check_interrupt()?;
        self.state_mut().set("REPLY", Value::scalar(name))?;
        let status = self.state().status;
        let run = |this: &mut Self| this.deeper(|this| this.host.run_code(code, context, span));
        runs.count += 1;
        match if runs.count > TRACED_RUNS { self.without_steps(run) } else { run(self) } {
            Err(error) if matches!(error.kind, ErrorKind::Syntax | ErrorKind::Incomplete { .. }) => {
                if !std::mem::replace(&mut runs.has_warned, true) {
                    self.host.warn(error.into_failure());
                }
                Ok(None)
            }
            result => result.map(Some).inspect(|_| self.state_mut().status = status),
        }
    }

    /// What `work` holds back, and its error, still reach the trace.
    fn without_steps<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let aside = self.tracer().for_child();
        let outer = std::mem::replace(self.tracer(), aside);
        let result = work(self);
        if let Some(mut trace) = std::mem::replace(self.tracer(), outer).finish() {
            trace.omitted_steps += std::mem::take(&mut trace.steps).len();
            self.tracer().graft(trace);
        }
        result
    }
}
