//! A line that runs in a trial with the trace on: `explain --try`, `t` and live mode.

mod obstacles;
mod pipes;

use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

pub(super) use self::pipes::{Diversion, Watch};
use super::{Shell, trial::GRACE, with_stack};
use crate::{
    os::{descriptor, process, sandbox, signals, tally::Tally, timer},
    state::{Assumption, Premise},
    text::unseen,
    trace::{Budget, Detail, Failure, LineRange, Step, Trace, execute::Execute},
    trial::{Outcome, Refusal, Stop, Trial},
};

/// As the trial's own caps have it.
const STOPPED: i32 = 124;
const ENDED_EARLY: &str = "The trial ended early, at a value that its isolation left unknown. A real run would go on, and may change more.";

/// What the shell and its forks keep while they run such a line.
pub(super) struct Live {
    evidence: obstacles::Evidence,
    /// How many stages of pipelines have started, in all forks.
    stages: Tally<1>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Tried {
    pub trace: Trace,
    pub outcome: Outcome,
}

/// What goes through the trial's side channel.
#[derive(Serialize, Deserialize)]
struct Report {
    trace: Trace,
    end: End,
    assumes: Vec<Assumption>,
}

#[derive(Serialize, Deserialize)]
enum End {
    Reached,
    AtUnknown,
    OutOfTime(Duration),
}

impl Shell {
    /// Starts a trial whose outcome is for [`Tried::of`]. The process must have no other threads.
    pub fn trace_in_trial(&mut self, line: &[u8], budget: Budget, time: Duration) -> Result<Trial, Refusal> {
        self.state.follow_terminal_size();
        self.in_trial(line, time + GRACE, false, |shell| shell.run_live(line, budget, time))
    }

    /// From now on, if this is a trial, what meets its isolation is noticed.
    pub(super) fn gather_evidence(&mut self) -> Option<obstacles::Mark> {
        sandbox::isolation()?;
        self.live = Some(Box::new(Live { evidence: obstacles::Evidence::start(), stages: Tally::zeroed() }));
        self.trial_mark()
    }

    fn run_live(&mut self, line: &[u8], budget: Budget, time: Duration) -> i32 {
        let deadline = Instant::now() + time;
        self.gather_evidence();
        self.process.real_since = Some(self.state.taint.mark());
        // A hangup ends every kind of wait, and leaves the steps so far.
        self.catch_hangup();
        timer::hang_up_after(time);
        let ran = self.run_typed(line, Some(budget));
        let is_late = Instant::now() >= deadline;
        let end = match () {
            () if is_late => End::OutOfTime(time),
            () if self.has_met_unknown() => End::AtUnknown,
            () => End::Reached,
        };
        let assumes = self.state.taint.course().log.untestable.clone();
        let report = Report { trace: ran.trace.unwrap_or_default(), end, assumes };
        let message = with_stack(|| postcard::to_stdvec(&report)).unwrap_or_default();
        let _ = sandbox::side_channel().map(|channel| descriptor::write_all(channel, &message));
        if is_late {
            // The line leads a group of its own, whose programs would otherwise use up the grace.
            let _ = signals::send_to_group(process::own_group(), signals::SIGKILL);
        } else if ran.exited {
            with_stack(|| self.shut_down());
        }
        ran.status
    }
}

impl Tried {
    pub fn of(line: &[u8], mut outcome: Outcome) -> Self {
        let message = std::mem::take(&mut outcome.side_channel).bytes;
        let Ok(Report { mut trace, end, assumes }) = with_stack(|| postcard::from_bytes(&message)) else {
            return Self { trace: without_steps(line, outcome.stop), outcome };
        };
        for Assumption { range, premise, .. } in &assumes {
            if let Premise::ActsAlike { .. } = premise {
                doubt_endings(&mut trace.steps, range);
            }
        }
        match end {
            End::Reached => outcome.notes.extend(assumes.iter().find_map(condition)),
            End::AtUnknown => outcome.notes.insert(0, ENDED_EARLY.into()),
            End::OutOfTime(time) => trace = cut_short(trace, time, &mut outcome),
        }
        Self { trace, outcome }
    }
}

/// The output and the changes rest on it as the arguments do.
fn condition(assumption: &Assumption) -> Option<String> {
    let Premise::ActsAlike { code, given } = &assumption.premise else { return None };
    let code = unseen::written_out(code);
    Some(format!("A real run has this result only if {code} does the same {given}."))
}

/// A command that met the isolation has known arguments, but its status may be the trial's doing.
fn doubt_endings(steps: &mut [Step], range: &LineRange) {
    for step in steps.iter_mut().filter(|step| step.range.start < range.end && range.start < step.range.end) {
        step.is_assumed |=
            matches!(step.detail, Detail::Execute(Execute::Command { .. } | Execute::Compound { .. }));
        doubt_endings(&mut step.children, range);
    }
}

fn cut_short(mut trace: Trace, time: Duration, outcome: &mut Outcome) -> Trace {
    let seconds = time.as_secs_f64();
    (outcome.status, outcome.stop) = (STOPPED, Some(Stop::Time));
    let note =
        format!("The trial was stopped after {seconds} s. A real run would go on, and may change more.");
    outcome.notes.insert(0, note);
    forget_last_endings(&mut trace.steps);
    let range = trace.steps.last().map_or(0..trace.line.len(), |step| step.range.clone());
    let reason = "These are the steps so far. A real run has no limit on its time.".into();
    let message = format!("trial stopped: it took more than {seconds} s").into();
    Trace { error: Some(Failure { message, range, reason: Some(reason), missing: None }), ..trace }
}

/// The steps that were under way have the status of the hangup, which is not the line's.
fn forget_last_endings(steps: &mut [Step]) {
    let Some(last) = steps.last_mut() else { return };
    if let Detail::Execute(Execute::Command { ending, .. } | Execute::Compound { ending, .. }) =
        &mut last.detail
    {
        ending.status = None;
    }
    forget_last_endings(&mut last.children);
}

fn without_steps(line: &[u8], stop: Option<Stop>) -> Trace {
    let message = match stop {
        Some(Stop::Time) => "trial stopped: it took too long",
        Some(Stop::Processes) => "trial stopped: it started too many processes",
        _ => "the trial's shell was killed, or its steps are too large",
    };
    let reason = Some("The steps were lost. What the line printed and changed is still listed.".into());
    let failure = Failure { message: message.into(), range: 0..line.len(), reason, missing: None };
    Trace { line: line.into(), error: Some(failure), ..Trace::default() }
}
