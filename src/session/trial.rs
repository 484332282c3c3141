//! The shell process's side of trials, and of evaluating a held part.

use std::{
    io,
    os::{fd::BorrowedFd, unix::net::UnixStream},
    time::Instant,
};

use serde::{Deserialize, Serialize};

use crate::{
    budgets,
    exec::{Shell, Tried},
    os::pty,
    trace::{
        Budget, LineRange,
        review::{Part, Standing},
    },
    trial::{Refusal, Trial, Verdict},
};

#[derive(Debug, Serialize, Deserialize)]
pub enum Experiment {
    Line(Budget),
    Part(LineRange),
    /// Outside any trial. The user has agreed to that.
    PartForReal(LineRange),
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Finding {
    Line(Box<Result<Tried, Refusal>>),
    Part(Evaluation),
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Evaluation {
    /// Previews now use the answer.
    Kept,
    /// It printed nothing and had this status, which may be the trial's doing.
    Failed(i32),
    /// It needs something else that is held, met the isolation, or did not end in time.
    StillUnknown,
    Refused(Refusal),
}

/// Gives nothing if a request on `socket` comes first, which ends the experiment.
pub fn carry_out(
    experiment: Experiment,
    line: &[u8],
    shell: &mut Shell,
    socket: &UnixStream,
) -> io::Result<Option<Finding>> {
    let is_overtaken =
        |ready: Option<BorrowedFd>, deadline: Instant| pty::wait_for_either(socket, ready, deadline);
    let see_out = |started: Result<Trial, Refusal>| match started {
        Ok(trial) if is_overtaken(Some(trial.ready()), trial.deadline())? => io::Result::Ok(None),
        started => Ok(Some(started.and_then(Trial::finish))),
    };
    Ok(match experiment {
        Experiment::Line(budget) => {
            see_out(shell.trace_in_trial(line, budget, budgets::trial::TIME.duration()))?
                .map(|verdict| Finding::Line(verdict.map(|outcome| Tried::of(line, outcome)).into()))
        }
        Experiment::Part(range) => {
            see_out(shell.try_part(line, range))?.map(|verdict| Finding::Part(keep_tried(verdict, shell)))
        }
        Experiment::PartForReal(range) => match shell.evaluate_part(line, range) {
            Ok(preview) if is_overtaken(preview.ready(), preview.deadline())? => None,
            Ok(preview) => Some(Finding::Part(keep(preview.finish().review.parts, shell))),
            Err(_) => Some(Finding::Part(Evaluation::StillUnknown)),
        },
    })
}

/// `rm -r $(curl …)/x` must not turn into `rm -r /x` because a trial has no network.
fn keep_tried(verdict: Verdict, shell: &mut Shell) -> Evaluation {
    let parts: Vec<Part> = match verdict {
        Ok(outcome) => postcard::from_bytes(&outcome.stdout.bytes).unwrap_or_default(),
        Err(refusal) => return Evaluation::Refused(refusal),
    };
    let failure = parts.iter().find_map(|part| match &part.standing {
        Standing::Evaluated(answer) if answer.status != 0 && answer.output.is_empty() => Some(answer.status),
        _ => None,
    });
    failure.map_or_else(|| keep(parts, shell), Evaluation::Failed)
}

fn keep(parts: Vec<Part>, shell: &mut Shell) -> Evaluation {
    let mut evaluation = Evaluation::StillUnknown;
    for part in parts {
        if let Standing::Evaluated(answer) = part.standing {
            shell.keep_answer(part.key, answer);
            evaluation = Evaluation::Kept;
        }
    }
    evaluation
}
