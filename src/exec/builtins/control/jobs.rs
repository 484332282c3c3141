//! `jobs`, `fg`, `bg`, `disown`, `suspend` and `ttyctl`.

use bstr::BString;

use crate::{
    exec::{
        Shell,
        builtins::{Call, Failure, Outcome, data::abbreviated},
        jobs::{Job, Placement, Style},
        traps::Trigger,
    },
    options::Opt,
    os::{
        gate, platform, process,
        signals::{self, Disposition, SIGTSTP},
    },
};

pub(super) const NO_SUCH_JOB: i32 = 127;

fn find(shell: &Shell, specifier: &[u8]) -> Result<usize, Failure> {
    shell.jobs.find(specifier).map_err(|text| Failure::Message { text, status: NO_SUCH_JOB })
}

/// Applies `act` to each job named, or to the current one. Gives the last status.
fn for_each_job(
    shell: &mut Shell,
    call: &mut Call,
    act: fn(&mut Shell, &mut Call, usize) -> Outcome,
) -> Outcome {
    gate::pass()?;
    shell.poll_children();
    let specifiers = call.take_operands();
    if shell.jobs.is_snapshot && !shell.jobs.table.is_empty() {
        return Err(Failure::new("can't manipulate jobs in subshell"));
    }
    if specifiers.is_empty() {
        return act(shell, call, shell.jobs.current().ok_or_else(|| Failure::new("no current job"))?);
    }
    specifiers.iter().try_fold(0, |_, specifier| act(shell, call, find(shell, specifier)?))
}

fn name_process(call: &Call) -> Outcome {
    let [name] = call.arguments.as_slice() else { return Err(Failure::new("-Z requires one argument")) };
    match platform::rename_process(name) {
        Err(error) if !gate::was_held(&error) => Err(Failure::new(format!("-Z: {error}"))),
        _ => Ok(0),
    }
}

pub fn jobs(shell: &mut Shell, call: &mut Call) -> Outcome {
    shell.state.taint.note_jobs_read();
    if call.has(b'Z') {
        if shell.on(Opt::Restricted) {
            return Err(Failure::new("-Z is restricted"));
        }
        return name_process(call);
    }
    shell.poll_children();
    let style = match () {
        () if call.has(b'p') => Style::WithGroup,
        () if call.has(b'l') => Style::WithIds,
        () => Style::Short,
    };
    let is_wanted = |job: &Job| call.has(b'r') == call.has(b's') || job.is_stopped() == call.has(b's');
    let all: Vec<_> =
        shell.jobs.table.iter().filter(|(_, job)| is_wanted(job)).map(|(number, _)| *number).collect();
    let specifiers = std::mem::take(&mut call.arguments);
    for number in all.into_iter().filter(|_| specifiers.is_empty()) {
        list_job(shell, call, number, style)?;
    }
    for specifier in &specifiers {
        list_job(shell, call, find(shell, specifier)?, style)?;
    }
    shell.jobs.user_knows = 2;
    Ok(0)
}

fn list_job(shell: &mut Shell, call: &mut Call, number: usize, style: Style) -> Result<(), Failure> {
    call.output.extend_from_slice(&shell.job_listing(number, style));
    let Some(job) = shell.jobs.table.get_mut(&number) else { return Ok(()) };
    job.has_news &= job.has_ended();
    let directory = job.directory.clone();
    if call.has(b'd') { print_directory(shell, call, "(pwd : ", directory) } else { Ok(()) }
}

fn print_directory(shell: &mut Shell, call: &mut Call, label: &str, path: BString) -> Result<(), Failure> {
    call.print_line([label.as_bytes(), abbreviated(shell, path)?.as_slice(), b")"].concat());
    Ok(())
}

fn check_job_control(shell: &Shell) -> Result<(), Failure> {
    gate::pass()?;
    if shell.on(Opt::Monitor) { Ok(()) } else { Err(Failure::new("no job control in this shell.")) }
}

/// Says that a job goes on.
fn announce_resumption(shell: &mut Shell, call: &mut Call, number: usize) {
    shell.jobs.pass_mark_on(number);
    let Some(job) = shell.jobs.table.get(&number) else { return };
    let listing = if shell.on(Opt::PosixJobs) {
        [job.text().as_slice(), b"\n"].concat().into()
    } else {
        shell.resumption_listing(number)
    };
    call.output.extend_from_slice(&listing);
}

pub fn foreground(shell: &mut Shell, call: &mut Call) -> Outcome {
    check_job_control(shell)?;
    for_each_job(shell, call, |shell, call, number| {
        announce_resumption(shell, call, number);
        let mut job =
            Job { placement: Placement::Foreground, ..shell.jobs.remove(number).unwrap_or_default() };
        let is_elsewhere = job.directory != shell.state.directories.current && !shell.on(Opt::PosixJobs);
        if is_elsewhere {
            print_directory(shell, call, "(pwd : ", job.directory.clone())?;
        }
        let _ = shell.flush(call);
        shell.give_terminal_to(&mut job);
        // A job that has just ended cannot be signalled, but is still waited for.
        let _ = job.resume();
        shell.wait_as(&mut job, Some(number))?;
        if is_elsewhere {
            print_directory(shell, call, "(pwd now: ", shell.state.directories.current.clone())?;
        }
        Ok(shell.state.status())
    })
}

pub fn background(shell: &mut Shell, call: &mut Call) -> Outcome {
    check_job_control(shell)?;
    for_each_job(shell, call, |shell, call, number| {
        if shell.jobs.table.get(&number).is_some_and(Job::is_running) {
            return Err(Failure::new("job already in background"));
        }
        announce_resumption(shell, call, number);
        let _ = shell.flush(call);
        let Some(job) = shell.jobs.table.get_mut(&number) else { return Ok(0) };
        shell.state.last_background = job.processes.last().map_or(0, |process| process.id.as_raw());
        Ok(job.resume().map(|()| 0)?)
    })
}

pub fn disown(shell: &mut Shell, call: &mut Call) -> Outcome {
    for_each_job(shell, call, |shell, call, number| {
        if shell.on(Opt::AutoContinue) && shell.jobs.table.get(&number).is_some_and(Job::is_stopped) {
            call.output.extend_from_slice(&shell.resumption_listing(number));
        }
        let mut job = shell.jobs.remove(number).unwrap_or_default();
        job.processes
            .iter()
            .filter(|process| !process.status.has_ended())
            .for_each(|process| shell.jobs.abandon(process.id));
        if job.is_stopped() && shell.on(Opt::AutoContinue) {
            job.resume()?;
        } else if job.is_stopped() {
            let ids = || job.processes.iter().map(|process| format!(" {}", process.id)).collect();
            let targets: String = job.group.map_or_else(ids, |group| format!(" -{group}"));
            shell.complain(call, format!("warning: job is suspended, use `kill -CONT{targets}' to resume"));
        }
        Ok(0)
    })
}

pub fn suspend(shell: &mut Shell, call: &mut Call) -> Outcome {
    if !call.arguments.is_empty() {
        return Err(Failure::new("too many arguments"));
    }
    if shell.on(Opt::Login) && !call.has(b'f') {
        return Err(Failure::new("can't suspend login shell"));
    }
    gate::pass()?;
    if shell.process.serves_debugger {
        return Err(Failure::new("can't suspend the debugger's shell"));
    }
    signals::set(SIGTSTP, Disposition::Default);
    signals::send(process::own_id(), SIGTSTP)?;
    shell.update_disposition(Trigger::Signal(SIGTSTP));
    Ok(0)
}

pub fn ttyctl(shell: &mut Shell, call: &mut Call) -> Outcome {
    match (call.has(b'f'), call.has(b'u')) {
        _ if !call.arguments.is_empty() => return Err(Failure::new("too many arguments")),
        (false, false) => {
            call.print_line(if shell.jobs.terminal_is_frozen { "tty is frozen" } else { "tty is not frozen" })
        }
        (freezes, _) => shell.jobs.terminal_is_frozen = freezes,
    }
    Ok(0)
}
