//! The preview: evaluating a line in a fork that cannot reach the outside world.
//!
//! The fork's real descriptors all lead to `/dev/null`. The evaluator works on a [`Simulation`] of them
//! instead, which is how it can tell output that is unknown from output that is empty.

mod budget;
mod channel;
mod completion;
mod effects;
mod expansion;
mod files;
mod held;
mod meetings;
mod outcomes;
mod parts;
mod progress;
mod results;
mod scene;
mod simulation;
mod verdict;
mod world;

use std::{
    io,
    os::fd::BorrowedFd,
    rc::Rc,
    time::{Duration, Instant},
};

use bstr::BString;

pub use self::scene::Scene;
pub(super) use self::{
    meetings::{OpenLoop, Stretch},
    parts::Parts,
    simulation::Changes,
    world::{Handle, World},
};
use self::{progress::Progress, simulation::Simulation};
use super::Shell;
use crate::{
    options::Opt,
    os::{
        descriptor,
        isolation::{Enforcement, Isolated},
    },
    source::{Origin, Source, Span},
    trace::{Budget, Failure, Trace, Tracer, inquiry::Inquiry},
};

/// How long a fork that has passed its budget gets to say so.
const GRACE: Duration = Duration::from_secs(3);

#[derive(Clone, Copy, Debug)]
pub struct PreviewSettings {
    pub budget: Budget,
    /// `--allow-run`: substitutions run for real.
    pub run_substitutions: bool,
}

/// A preview running in a fork. Dropping it kills the fork and everything that the fork started.
pub struct Preview {
    fork: Isolated,
    line: BString,
    progress: Rc<Progress>,
}

impl Preview {
    /// Becomes readable when [`Preview::finish`] would not block.
    pub fn ready(&self) -> Option<BorrowedFd<'_>> {
        Some(self.fork.answer_descriptor())
    }

    /// When [`Preview::finish`] stops waiting for a fork that is stuck. A long walk moves it on.
    pub fn deadline(&self) -> Instant {
        self.progress.deadline() + GRACE
    }

    /// How many names its globs have read so far.
    pub fn names_read(&self) -> u64 {
        self.progress.names_read()
    }

    /// Waits for the trace. A fork that dies or passes the deadline gives a trace with an error.
    pub fn finish(mut self) -> Trace {
        let mut answer = Vec::new();
        while !self.fork.read_more(&mut answer, self.deadline()) && Instant::now() < self.deadline() {}
        super::with_stack(|| postcard::from_bytes(&answer)).unwrap_or_else(|_| {
            let message = match Instant::now() >= self.deadline() {
                true => "preview stopped: it took too long",
                false => "preview stopped: its process died, perhaps for lack of memory",
            };
            let failure = Failure {
                message: message.into(),
                range: 0..self.line.len(),
                reason: Some(budget::REASON.into()),
                missing: None,
            };
            Trace { line: self.line, error: Some(failure), ..Trace::default() }
        })
    }
}

impl Shell {
    /// Sets a question about a glob, which the following previews answer instead of going on to their end.
    pub fn inquire(&mut self, inquiry: Option<Inquiry>) {
        self.tracer.ask(inquiry);
    }

    /// Starts to preview a typed line. The process must have no other threads.
    pub fn preview(&mut self, line: &[u8], settings: PreviewSettings) -> io::Result<Preview> {
        self.state.follow_terminal_size();
        let source = Source::new(line, Origin::Typed);
        self.preview_work(source.whole(), settings, |shell| shell.run_entered(&source))
    }

    /// Starts to preview `run`, which evaluates the code at `line`.
    pub(super) fn preview_work(
        &mut self,
        line: Span,
        settings: PreviewSettings,
        run: impl Fn(&mut Self) -> crate::error::Result<super::Flow>,
    ) -> io::Result<Preview> {
        // An inquiry ends the line at its answer.
        let patience = if self.tracer.inquiry().is_some() { 0 } else { settings.budget.patience };
        self.fork_isolated(&line, settings, |shell, simulation| {
            let evaluate =
                |shell: &mut Self, simulation, budget| shell.simulate(&line, simulation, budget, &run);
            shell.preview_outcomes(simulation, Budget { patience, ..settings.budget }, evaluate)
        })
    }

    /// Starts the fork, whose answer is what `work` gives.
    fn fork_for<T: serde::Serialize>(
        &mut self,
        line: &Span,
        settings: PreviewSettings,
        work: impl FnOnce(&mut Self, Simulation) -> T,
    ) -> io::Result<Preview> {
        self.fork_isolated(line, settings, |shell, simulation| {
            postcard::to_stdvec(&work(shell, simulation)).unwrap_or_default()
        })
    }

    fn fork_isolated(
        &mut self,
        line: &Span,
        settings: PreviewSettings,
        work: impl FnOnce(&mut Self, Simulation) -> Vec<u8>,
    ) -> io::Result<Preview> {
        let inherited = descriptor::all_open().into_iter().filter(|&number| !descriptor::is_private(number));
        let inherited = inherited.chain(self.coprocess_input()).chain(self.coprocess_output());
        let simulation = Simulation::new(inherited, settings.run_substitutions);
        let progress = Rc::clone(&simulation.progress);
        let enforcement =
            if settings.run_substitutions { Enforcement::GateOnly } else { Enforcement::Kernel };
        let work = || {
            self.state.doubt_what_is_lacking();
            super::with_stack(|| work(self, simulation))
        };
        Ok(Preview {
            fork: Isolated::start(progress.last_deadline() + GRACE, enforcement, work)?,
            line: line.text().into(),
            progress,
        })
    }

    fn simulate(
        &mut self,
        line: &Span,
        mut simulation: Simulation,
        budget: Budget,
        run: impl FnOnce(&mut Self) -> crate::error::Result<super::Flow>,
    ) -> Trace {
        // Its descriptor is already closed.
        std::mem::forget(self.jobs.terminal.take());
        self.jobs.enter_subshell(false);
        self.state.options.set(Opt::Monitor, false);
        self.traps.is_interactive = false;
        // Real runs have counted their commands there.
        self.state.taint.course_mut().log = Default::default();
        simulation.start_counting_memory();
        simulation.inherited_traps = self.traps.acting().collect();
        self.world.simulation = Some(Box::new(simulation));
        self.enter_scene();
        crate::options::consulted::watch();
        let inquiry = self.tracer.inquiry();
        self.tracer = Tracer::recording_part(line.clone(), budget);
        self.tracer.ask(inquiry);
        self.last_error = None;
        let start = crate::os::files::current_directory().unwrap_or_default();
        let result = run(self);
        self.settle(result);
        let mut trace = self.finish_trace().unwrap_or_default();
        self.add_results(&mut trace, &start);
        trace
    }
}
