//! Pipelines: in the foreground, in the background and as a coprocess.

use super::{
    Flow, Shell,
    command::{Afterwards, Pipes, Place},
    descriptors::Handle,
    jobs::{Job, Placement},
    live::{Diversion, Watch},
};
use crate::{
    error::Result,
    options::{Emulation, Opt},
    os::descriptor::Pipe,
    syntax::{
        print,
        tree::{Argument, Command, CommandKind, Ending, Pipeline},
    },
    trace::execute::Construct,
};

impl Shell {
    pub(super) fn run_pipeline(&mut self, pipeline: &Pipeline, afterwards: Afterwards) -> Result<Flow> {
        if pipeline.coproc {
            return self.run_in_background(pipeline, Ending::Background);
        }
        if !pipeline.negated {
            return self.run_in_foreground(pipeline, afterwards, &mut Job::default());
        }
        let flow =
            self.tested(|shell| shell.run_in_foreground(pipeline, Afterwards::GoOn, &mut Job::default()))?;
        if flow != Flow::Exit {
            self.set_status((self.state.status() == 0).into());
        }
        Ok(flow)
    }

    /// Leaves the processes that it started, and waited for, in `job`.
    pub(super) fn run_in_foreground(
        &mut self,
        pipeline: &Pipeline,
        afterwards: Afterwards,
        job: &mut Job,
    ) -> Result<Flow> {
        let leftovers = self.leftovers.len();
        self.surroundings.pipelines += 1;
        let commands = pipeline.commands.as_slice();
        let result = self.holding_number(self.needs_number(commands), |shell| match commands {
            [] => Ok(shell.finish(0)),
            [command] => shell.run_alone(command, afterwards, job),
            stages => {
                let construct = Construct::Pipeline { stages: stages.len() };
                shell.traced(&pipeline.span, construct, |shell| shell.run_stages(pipeline, job))
            }
        });
        self.surroundings.pipelines -= 1;
        if self.leftovers.len() > leftovers {
            self.release_leftovers(leftovers, &result);
        }
        self.end_continuation();
        self.account_for_trial(pipeline, matches!(result, Ok(Flow::Next)));
        result
    }

    fn run_alone(&mut self, command: &Command, afterwards: Afterwards, job: &mut Job) -> Result<Flow> {
        let flow = self.run_command(command, Place { pipes: Pipes::default(), afterwards, job })?;
        if !job.processes.is_empty() {
            self.wait_in_foreground(job)?;
        }
        if command.is_job {
            self.state.pipe_statuses.clear();
            self.state.pipe_statuses.push(self.state.status);
        }
        Ok(flow)
    }

    /// The last stage runs in this shell, so `print a | read x` sets `x`, except in the emulation of sh.
    fn run_stages(&mut self, pipeline: &Pipeline, job: &mut Job) -> Result<Flow> {
        let Some((last, first)) = pipeline.commands.split_last() else { return Ok(self.finish(0)) };
        let was_continuation = self.process.is_continuation;
        let mut watch = self.watch_pipeline(pipeline);
        let result = self.start_stages(first, None, job, &mut watch).and_then(|input| {
            let _diversions = self.tap_stage(&mut watch, None);
            let has_lookout = self.post_lookout(job, || print::one_line(pipeline));
            let pipes = Pipes { input, ..Pipes::default() };
            let result = self.run_last_stage(last, Place { pipes, afterwards: Afterwards::GoOn, job });
            job.interrupt_is_known = has_lookout && self.recall_lookout();
            result
        });
        if self.is_abandoning_suspended() {
            // They are in the group of the suspended job, whose fork waits for them.
            job.processes.drain(..).for_each(|process| self.jobs.abandon(process.id));
            return result;
        }
        let in_shell = (job.processes.len() <= first.len()).then_some(self.state.status);
        if self.process.is_continuation != was_continuation {
            job.outlast_inherited();
        } else if in_shell.is_some() && self.lets_go_of(job, &result) {
            return result;
        }
        let waited = self.wait_in_foreground(job);
        self.record_pipeline(pipeline, watch, job, in_shell.map(|status| status.shown()));
        self.state.pipe_statuses = job.statuses();
        if let Some(status) = in_shell.filter(|_| waited.is_ok() || result.is_err()) {
            self.state.status = status;
            self.state.pipe_statuses.push(self.state.status);
        }
        if self.on(Opt::PipeFail) && !matches!(result, Ok(Flow::Exit)) {
            let failure = self.state.pipe_statuses.iter().rfind(|&&status| self.state.code_of(status) != 0);
            self.state.status = failure.copied().unwrap_or_default();
        }
        waited.and(result)
    }

    /// Its steps must follow those of the other stages, which arrive only when those have ended.
    fn run_last_stage(&mut self, command: &Command, place: Place) -> Result<Flow> {
        let Place { pipes, afterwards, job } = place;
        if self.state.options.emulation == Emulation::Sh {
            let pipes = Pipes { in_fork: true, ..pipes };
            return self
                .fork_command(command, job, |shell| shell.run_forked(command, pipes))
                .map(|()| Flow::Next);
        }
        let (stages_before, own_tracer) = (job.processes.len(), self.tracer.for_child());
        let outer_tracer = std::mem::replace(&mut self.tracer, own_tracer);
        let result = self.run_command(command, Place { pipes, afterwards, job });
        job.own_steps = std::mem::replace(&mut self.tracer, outer_tracer)
            .finish()
            .map(|trace| (stages_before, Box::new(trace)));
        result
    }

    /// Forks each of `commands` with a pipe after it. Gives the end from which the next stage reads.
    fn start_stages(
        &mut self,
        commands: &[Command],
        mut input: Option<Handle>,
        job: &mut Job,
        watch: &mut Watch,
    ) -> Result<Option<Handle>> {
        for command in commands {
            let Pipe { reader, mut writer } = self.make_pipe()?;
            let mut diversions = self.tap_stage(watch, Some(&mut writer));
            let pipes = Pipes { input: input.replace(reader), output: Some(writer), in_fork: true };
            self.fork_stage(command, job, |shell| {
                // A writer that held the reading end too would never get SIGPIPE.
                input = None;
                diversions.drain(..).for_each(Diversion::keep);
                shell.run_forked(command, pipes)
            })?;
        }
        Ok(input)
    }

    fn run_forked(&mut self, command: &Command, pipes: Pipes) -> Result<Flow> {
        self.run_command(command, Place { pipes, afterwards: Afterwards::Forked, job: &mut Job::default() })
    }

    pub(super) fn run_in_background(&mut self, pipeline: &Pipeline, ending: Ending) -> Result<Flow> {
        let Some((last, first)) = pipeline.commands.split_last() else { return Ok(self.finish(0)) };
        if let (Some(specifier), [], false) = (job_specifier(last), first, pipeline.coproc) {
            let builtin = if ending == Ending::Disown { "disown" } else { "bg" };
            return self.run_implied(builtin, specifier, last).inspect(|_| self.set_status(0));
        }
        let construct = if pipeline.coproc { Construct::Coprocess } else { Construct::Background };
        self.traced(&pipeline.span, construct, |shell| {
            let mut job =
                Job { placement: Placement::Background, is_coprocess: pipeline.coproc, ..Job::default() };
            let ends = if pipeline.coproc { shell.open_coprocess()? } else { Pipes::default() };
            let started =
                shell.start_stages(first, ends.input, &mut job, &mut Watch::default()).and_then(|input| {
                    let pipes = Pipes { input, output: ends.output, in_fork: true };
                    shell.fork_command(last, &mut job, |shell| shell.run_forked(last, pipes))
                });
            shell.leave_running(job, ending);
            shell.set_status(0);
            started.map(|()| Flow::Next)
        })
    }
}

/// The `%1` of `%1 &`, which means `bg %1`.
fn job_specifier(command: &Command) -> Option<&[u8]> {
    let CommandKind::Simple(simple) = &command.kind else { return None };
    let [Argument::Word(word)] = simple.arguments.as_slice() else { return None };
    word.as_bare().filter(|name| name.starts_with(b"%"))
}
