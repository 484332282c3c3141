//! Forks of the shell: what changes in the child, and what it tells its parent.
//!
//! A child resets its traps and job control, closes what its parent keeps for undoing redirections, runs
//! its work, posts a [`Report`] if one is wanted, and exits without returning to the parent's code.
//! In a preview the parent waits at once, so the stages of a pipeline run one after another.

use serde::{Deserialize, Serialize};

use super::{
    Flow, Shell,
    command::Afterwards,
    jobs::{Job, Placement, Process},
    messages::failed,
    preview::Changes,
};
use crate::{
    error::Result,
    options::Opt,
    os::{
        descriptor::{self, Mode},
        mailbox::Mailbox,
        process::{self, Status},
        resources::{Bounds, Kind},
        signals::{self, Disposition, Postponed},
    },
    state::{self, Assumption},
    syntax::tree::{Command, CommandKind},
    trace::{Detail, Trace, execute::Execute},
};

/// What a fork is for, which decides the traps that it keeps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Command,
    Stage,
    Substitution,
}

#[derive(Default)]
pub(super) struct ThisProcess {
    /// The debugger talks to this process, so no program may replace it.
    pub serves_debugger: bool,
    /// Set by `limit` without `-s`.
    pub limits_for_children: Vec<(Kind, Bounds)>,
    /// A substitution that `--allow-run` let out of the preview met something unknown.
    pub met_unknown: bool,
    /// When it was let out.
    pub real_since: Option<crate::state::Mark>,
    /// `${name?}` or ERR_EXIT is ending it, without `always` blocks.
    pub is_dying: bool,
    /// HUP is ending it, and its hooks have run.
    pub is_hung_up: bool,
    /// The status with which it began to shut down. ERR_EXIT in the EXIT trap keeps that.
    pub exit_status: Option<i32>,
    /// How many function calls were under way when it was forked.
    pub inherited_functions: usize,
    /// It runs the rest of a command that was suspended.
    pub is_continuation: bool,
    /// Where this fork's report goes.
    mailbox: Option<Mailbox>,
}

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Report {
    pub trace: Option<Trace>,
    pub status: state::Status,
    pub changes: Option<Changes>,
    /// What a traced run in a trial has assumed.
    pub assumptions: Vec<Assumption>,
    pub met_unknown: bool,
}

impl Report {
    /// A program's step was recorded before the program ran.
    fn complete_with(&mut self, status: Status) {
        let last = self.trace.as_mut().and_then(|trace| trace.steps.last_mut());
        if let Some(Detail::Execute(Execute::Command { ending, .. })) = last.map(|step| &mut step.detail) {
            ending.status.get_or_insert(status.code());
        }
    }
}

impl Shell {
    pub(super) fn fork_command(
        &mut self,
        command: &Command,
        job: &mut Job,
        work: impl FnOnce(&mut Self) -> Result<Flow>,
    ) -> Result<()> {
        self.fork_into_job(Purpose::Command, command, job, work)
    }

    /// For a stage of a pipeline that is not the last.
    pub(super) fn fork_stage(
        &mut self,
        command: &Command,
        job: &mut Job,
        work: impl FnOnce(&mut Self) -> Result<Flow>,
    ) -> Result<()> {
        let is_subshell =
            job.placement == Placement::Background || matches!(command.kind, CommandKind::Subshell(_));
        self.fork_into_job(if is_subshell { Purpose::Command } else { Purpose::Stage }, command, job, work)
    }

    fn fork_into_job(
        &mut self,
        purpose: Purpose,
        command: &Command,
        job: &mut Job,
        work: impl FnOnce(&mut Self) -> Result<Flow>,
    ) -> Result<()> {
        let process = self.fork(purpose, job, work)?;
        job.processes.push(Process { text: crate::syntax::print::one_line(command), ..process });
        Ok(())
    }

    /// Runs `work` in a child that belongs with `job`.
    pub(super) fn fork(
        &mut self,
        purpose: Purpose,
        job: &mut Job,
        work: impl FnOnce(&mut Self) -> Result<Flow>,
    ) -> Result<Process> {
        self.count_fork()?;
        let mailbox = self
            .wants_reports()
            .then(Mailbox::new)
            .transpose()
            .map_err(|error| failed("fork failed", &error))?;
        self.decide_placement(job);
        let sharing = self.share_world();
        let (parent, postponed) = (process::own_id(), Postponed::all());
        let Some(child) = process::fork().map_err(|error| failed("fork failed", &error))? else {
            self.process.mailbox = mailbox;
            self.place_in_group(process::own_id(), job);
            self.enter_child(purpose, job);
            if let Some(sharing) = sharing {
                self.enter_simulated_child(parent, sharing);
            }
            drop(postponed);
            self.live_as_child(work)
        };
        self.place_in_group(child, job);
        drop(postponed);
        // A key from before the child joined the group is not the child's to deal with.
        self.heed_lookout();
        let mut process = Process::new(child, mailbox);
        if let Some(sharing) = sharing {
            self.finish_simulated_child(&mut process, sharing)?;
        }
        Ok(process)
    }

    pub(super) fn wants_reports(&self) -> bool {
        !self.is_real() || self.tracer.limits().is_some()
    }

    /// Whether this process has nothing to do after its last command, so that the command may have it.
    pub(super) fn has_no_duties(&self) -> bool {
        !self.traps.any_acts() && !self.has_helpers() && !self.has_substituted_paths()
    }

    /// What follows the last command inside a compound one, so that `kill $!` reaches the program of
    /// `{ cd /; sleep 9 } &`. A program in this process's place would leave the steps of a trace open.
    pub(super) fn after_body(&self, afterwards: Afterwards) -> Afterwards {
        let goes_on = afterwards == Afterwards::GoOn || self.wants_reports() || self.watcher.is_some();
        if goes_on { Afterwards::GoOn } else { Afterwards::Exit }
    }

    /// Runs a subshell, without a new fork if it is the last thing that an idle fork does.
    pub(super) fn fork_subshell(
        &mut self,
        command: &Command,
        afterwards: Afterwards,
        job: &mut Job,
        work: impl FnOnce(&mut Self) -> Result<Flow>,
    ) -> Result<()> {
        let is_last = self.after_body(afterwards) == Afterwards::Exit && self.state.subshell_depth > 0;
        if is_last && self.has_no_duties() && !self.jobs.has_children() {
            self.enter_child(Purpose::Command, job);
            self.live_as_child(|shell| work(shell).inspect(|_| shell.await_substitutions(0, false)))
        }
        self.fork_command(command, job, work)
    }

    fn live_as_child(&mut self, work: impl FnOnce(&mut Self) -> Result<Flow>) -> ! {
        // A panic must not unwind into the parent's code, which this fork also holds.
        let status = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            let result = work(self);
            let flow = self.settle_keeping_status(result);
            if flow.is_some() {
                self.run_exit_trap();
            }
            self.release_leftovers(0, &Ok(flow.unwrap_or(Flow::Exit)));
            self.post_report();
            self.state.status.shown()
        }));
        process::exit(status.unwrap_or(101))
    }

    fn enter_child(&mut self, purpose: Purpose, job: &Job) {
        let controls_jobs = self.on(Opt::Monitor);
        // Rust's runtime ignores it, and a fork of the debugger's shell must not.
        self.update_disposition(super::traps::Trigger::Signal(signals::SIGPIPE));
        self.tracer = self.tracer.for_child();
        self.watcher.take_if(|watcher| !watcher.follows_forks());
        self.state.subshell_depth += 1;
        self.forget_exit();
        self.process.inherited_functions = self.surroundings.functions;
        self.state.stop_warning_about_running_functions();
        (self.process.serves_debugger, self.process.is_continuation) = (false, false);
        self.descriptors.errors_were_redirected = self.is_redirected(2);
        self.descriptors.replaced.clear();
        self.descriptors.helpers.clear();
        self.leftovers.clear();
        self.close_coprocess_in(job);
        // The list goes down through nested forks, for `$(jobs | wc -l)`.
        let lists_jobs = controls_jobs || self.jobs.is_snapshot;
        let had_current = self.jobs.had_current || self.jobs.current().is_some();
        self.jobs.enter_subshell(!lists_jobs || self.state.on(Opt::PosixJobs));
        self.jobs.had_current = had_current && !matches!(purpose, Purpose::Stage);
        self.state.options.set(Opt::Monitor, false);
        self.state.options.set(Opt::Zle, false);
        self.reset_traps_for_child(purpose, job.placement != Placement::WithShell);
        if job.placement == Placement::Background {
            self.enter_background(controls_jobs);
        }
    }

    /// Unlike other forks it goes on with the parent's code, and so keeps what undoes the redirections around it.
    pub(super) fn enter_continuation(&mut self) {
        self.tracer = Default::default();
        (self.process.serves_debugger, self.process.is_continuation) = (false, true);
        self.descriptors.helpers.clear();
        self.jobs.enter_subshell(true);
        self.state.options.set(Opt::Monitor, false);
        self.release_signals(true);
    }

    /// A coprocess that held its own input open would never see the end of it.
    fn close_coprocess_in(&mut self, job: &Job) {
        if job.is_coprocess {
            self.close_coprocess();
        }
    }

    fn enter_background(&mut self, controls_jobs: bool) {
        if self.on(Opt::BgNice) && self.is_real() {
            process::lower_priority();
        }
        if controls_jobs {
            return;
        }
        ignore_keyboard_signals();
        if descriptor::is_terminal(0)
            && let Ok(null) = descriptor::open(b"/dev/null", Mode::Read)
        {
            let _ = descriptor::install(&null, 0);
        }
    }

    /// The last things that this process does as a shell.
    pub(super) fn prepare_for_program(&mut self) {
        if self.state.subshell_depth == 0 && self.process.mailbox.is_none() {
            self.leave_pipeline();
            self.release_signals(true);
        }
        for (kind, bounds) in std::mem::take(&mut self.process.limits_for_children) {
            let _ = kind.set(bounds);
        }
        self.post_report();
    }

    fn post_report(&mut self) {
        let Some(mailbox) = self.process.mailbox.take() else { return };
        let changes = self.changes_to_world();
        let mut report = Report {
            trace: self.tracer.finish(),
            status: self.state.status,
            assumptions: self.state.taint.course().log.untestable.clone(),
            changes,
            met_unknown: self.has_met_unknown(),
        };
        let post = |report: &Report| postcard::to_stdvec(report).is_ok_and(|message| mailbox.post(&message));
        if !post(&report)
            && let Some(trace) = &mut report.trace
        {
            trace.omitted_steps += std::mem::take(&mut trace.steps).len();
            trace.omitted_commands += std::mem::take(&mut trace.commands).len();
            post(&report);
        }
    }

    /// Takes in what a child reported, if it has. Gives nothing if it has not, or died before it could.
    pub(super) fn receive_report(&mut self, process: &mut Process) -> Option<Report> {
        let mut report: Report = postcard::from_bytes(process.mailbox.take()?.message()).ok()?;
        if process.status != Status::Running {
            report.complete_with(process.status);
        }
        if let Some(trace) = report.trace.take() {
            self.tracer.graft(trace);
        }
        process.reported = Some(report.status).filter(|_| report.changes.is_some());
        for Assumption { range, premise, .. } in report.assumptions.drain(..) {
            self.state.taint.course().assume(range, premise);
        }
        self.process.met_unknown |= report.met_unknown;
        Some(report)
    }
}

/// For a fork that runs beside a shell without job control, and so shares its process group.
pub(super) fn ignore_keyboard_signals() {
    signals::set(signals::SIGINT, Disposition::Ignore);
    signals::set(signals::SIGQUIT, Disposition::Ignore);
}
