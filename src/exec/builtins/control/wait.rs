//! `wait`.

use std::io::ErrorKind;

use bstr::{BString, ByteSlice};

use super::jobs::NO_SUCH_JOB;
use crate::{
    exec::{
        Shell,
        builtins::{Call, Outcome},
        jobs::Job,
        traps::Trigger,
    },
    options::Opt,
    os::{
        gate,
        process::{Patience, Pid},
        signals,
    },
};

pub fn wait(shell: &mut Shell, call: &mut Call) -> Outcome {
    let outcome = wait_for_operands(shell, call);
    shell.forget_jobs_awaited_in_trap();
    outcome
}

fn wait_for_operands(shell: &mut Shell, call: &mut Call) -> Outcome {
    gate::pass()?;
    let (targets, mut status) = (call.take_operands(), 0);
    if targets.is_empty() {
        return Ok(wait_for_all(shell));
    }
    for target in &targets {
        if !shell.carries_on_after_signals() {
            break;
        }
        status = match process_id(target) {
            Some(id) => wait_for_process(shell, id),
            None => wait_for_job(shell, target),
        }
        .unwrap_or_else(|message| {
            if !shell.on(Opt::PosixBuiltins) {
                shell.complain(call, message);
            }
            NO_SUCH_JOB
        });
    }
    Ok(status)
}

fn process_id(word: &[u8]) -> Option<Pid> {
    word.to_str().ok().filter(|text| !text.starts_with('+'))?.parse().ok().map(Pid::from_raw)
}

/// Also for the jobs that the CHLD trap starts meanwhile.
fn wait_for_all(shell: &mut Shell) -> i32 {
    loop {
        let status = wait_for_each(shell);
        let may_start_more = status == 0 && shell.traps.is_set(Trigger::Signal(signals::SIGCHLD));
        if !may_start_more
            || !shell.carries_on_after_signals()
            || shell.jobs.is_snapshot
            || !shell.jobs.table.values().any(Job::is_running)
        {
            return status;
        }
    }
}

/// A trapped signal ends the wait for one job only, and shows in the status only if that was the last.
fn wait_for_each(shell: &mut Shell) -> i32 {
    let numbers: Vec<_> = shell.jobs.table.keys().copied().filter(|_| !shell.jobs.is_snapshot).collect();
    let mut status = 0;
    for number in numbers {
        if !is_running(shell, number) {
            continue;
        }
        if !shell.carries_on_after_signals() {
            break;
        }
        status = wait_while(shell, |shell| is_running(shell, number)).unwrap_or(0);
    }
    status
}

fn is_running(shell: &Shell, number: usize) -> bool {
    shell.jobs.table.get(&number).is_some_and(Job::is_running)
}

fn wait_for_job(shell: &mut Shell, specifier: &[u8]) -> Result<i32, BString> {
    if shell.state.subshell_depth > 0 && shell.jobs.names_enclosing_command(specifier) {
        return Ok(0);
    }
    let number = shell.jobs.find(specifier)?;
    if shell.jobs.is_snapshot {
        return Err("can't manipulate jobs in subshell".into());
    }
    if let Some(job) = shell.jobs.table.get_mut(&number).filter(|job| job.is_stopped()) {
        let _ = job.resume();
    }
    // While the CHLD trap runs, the job may leave the table, and another take its number.
    let last = shell.jobs.table.get(&number).and_then(last_process);
    let is_listed = |shell: &Shell| shell.jobs.table.get(&number).and_then(last_process) == last;
    let interruption = wait_while(shell, |shell| is_listed(shell) && is_running(shell, number));
    let status = match is_listed(shell) {
        true => shell.jobs.table.get(&number).map(Job::status),
        false => last.and_then(|id| shell.jobs.status_of_ended(id)),
    };
    Ok(interruption.or(status).unwrap_or(0))
}

fn last_process(job: &Job) -> Option<Pid> {
    job.processes.last().map(|process| process.id)
}

fn wait_for_process(shell: &mut Shell, id: Pid) -> Result<i32, BString> {
    let status = |shell: &Shell| {
        let jobs = shell.jobs.table.values().filter(|_| !shell.jobs.is_snapshot);
        jobs.flat_map(|job| &job.processes).find(|process| process.id == id).map(|process| process.status)
    };
    if let Some(interruption) =
        wait_while(shell, |shell| status(shell).is_some_and(|status| !status.has_ended()))
    {
        return Ok(interruption);
    }
    let code = status(shell).map(|status| status.code());
    shell.announce_jobs();
    shell
        .jobs
        .take_status_of_ended(id)
        .or(code)
        .ok_or_else(|| format!("pid {id} is not a child of this shell").into())
}

/// Gives a status if a signal with a trap, or Ctrl-C, ended the wait.
fn wait_while(shell: &mut Shell, is_busy: impl Fn(&Shell) -> bool) -> Option<i32> {
    while is_busy(shell) {
        shell.refuse_suspension();
        if let Some(signal) =
            (1..=signals::LAST).find(|&signal| signal != signals::SIGCHLD && signals::is_pending(signal))
        {
            return Some(128 + signal);
        }
        if shell.heed_ended_jobs() {
            if shell.traps.has_deferred() {
                return Some(128 + signals::SIGCHLD);
            }
        } else if shell
            .jobs
            .collect(Patience::Block)
            .is_err_and(|error| error.kind() != ErrorKind::Interrupted)
        {
            break;
        }
    }
    None
}
