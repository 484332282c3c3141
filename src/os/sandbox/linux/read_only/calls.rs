//! Answering the system calls that a read-only trial may not make unasked.
//!
//! A call proceeds only for what its registers say, which cannot change while it waits, or if it is harmless
//! whatever it says.

#![allow(non_upper_case_globals)]

use libc::*;
use nix::{errno::Errno, unistd::getpgid};

use super::{groups::Groups, opening::Opener};
use crate::os::{
    platform::CHANGING_FILES,
    process::Pid,
    sandbox::{
        Obstacle, interference,
        linux::{
            init::all_processes,
            listener::{Call, OPENING, Reply},
        },
    },
};

const OUT_OF_REACH: Reply = Reply::Refuse(Obstacle::Process, Errno::EPERM);
const IOPRIO_WHO_PROCESS: i32 = 1;

pub fn answer(call: &Call, groups: &mut Groups, opener: &Opener) -> Reply {
    let on_itself =
        |argument| if is_own(call, call.integer(argument)) { Reply::Proceed } else { OUT_OF_REACH };
    match call.number {
        number if OPENING.iter().any(|&(opening, _)| opening == number) => opener.open(call),
        SYS_execve => {
            call.starts_privileged_program().then(|| interference::count(Obstacle::Privilege));
            Reply::Proceed
        }
        SYS_kill => signal(call, groups),
        SYS_setsid => lead_group(call.process(), groups),
        SYS_setpgid => join_group(call, groups),
        SYS_tkill | SYS_tgkill | SYS_rt_sigqueueinfo | SYS_rt_tgsigqueueinfo | SYS_prlimit64 => on_itself(0),
        SYS_sched_setaffinity | SYS_sched_setscheduler | SYS_sched_setparam | SYS_sched_setattr => {
            on_itself(0)
        }
        SYS_setpriority if call.integer(0) == PRIO_PROCESS as i32 => on_itself(1),
        SYS_ioprio_set if call.integer(0) == IOPRIO_WHO_PROCESS => on_itself(1),
        SYS_connect if !call.names_local_service() => Reply::Done(Err(Errno::ENOENT)),
        _ => {
            let (obstacle, error) = refusal(call);
            Reply::Refuse(obstacle, error)
        }
    }
}

fn refusal(call: &Call) -> (Obstacle, Errno) {
    match call.number {
        number if CHANGING_FILES.iter().any(|calls| calls.contains(&number)) => {
            (Obstacle::Write, Errno::EROFS)
        }
        SYS_flock => (Obstacle::Lock, Errno::ENOLCK),
        SYS_fcntl => match call.integer(1) {
            F_SETLK | F_SETLKW | F_OFD_SETLK | F_OFD_SETLKW | F_SETLEASE => (Obstacle::Lock, Errno::ENOLCK),
            _ => (Obstacle::OtherCall, Errno::EINVAL),
        },
        SYS_ioctl => (Obstacle::Device, Errno::ENOTTY),
        SYS_socket if call.integer(0) != AF_UNIX => (Obstacle::Network, Errno::EACCES),
        SYS_socket | SYS_socketpair | SYS_connect | SYS_bind => (Obstacle::LocalSocket, Errno::EACCES),
        SYS_setpriority | SYS_ioprio_set | SYS_ptrace | SYS_process_vm_readv | SYS_process_vm_writev => {
            (Obstacle::Process, Errno::EPERM)
        }
        _ => (Obstacle::OtherCall, Errno::ENOSYS),
    }
}

/// Whether `target` is the caller or another of its threads.
fn is_own(call: &Call, target: i32) -> bool {
    target == 0 || call.entry(&format!("task/{target}")).exists()
}

/// The id of any process but the waiting caller could pass to an outsider before the call proceeds, so the
/// signal is sent from here. That needs no Landlock that can scope signals.
fn signal(call: &Call, groups: &Groups) -> Reply {
    let (target, signal) = (call.integer(0), call.integer(1));
    let group = Pid::from_raw(target.wrapping_neg());
    let recipients: Vec<_> = match target {
        -1 => return OUT_OF_REACH,
        _ if is_own(call, target) || getpgid(Some(call.thread)) == Ok(group) => return Reply::Proceed,
        0.. => vec![Pid::from_raw(target)],
        _ => all_processes().filter(|&process| getpgid(Some(process)) == Ok(group)).collect(),
    };
    let results = recipients.into_iter().map(|process| groups.signal(process, signal));
    match results.reduce(Result::or).unwrap_or(Err(Errno::ESRCH)) {
        Err(Errno::EPERM) => OUT_OF_REACH,
        result => Reply::Done(result),
    }
}

fn join_group(call: &Call, groups: &mut Groups) -> Reply {
    let process = if call.integer(0) == 0 { call.process() } else { Some(Pid::from_raw(call.integer(0))) };
    match call.integer(1) {
        // The kernel wants a group of the same session, which is the trial's already.
        group if group != 0 && process.is_some_and(|process| process.as_raw() != group) => Reply::Proceed,
        _ => lead_group(process, groups),
    }
}

fn lead_group(leader: Option<Pid>, groups: &mut Groups) -> Reply {
    match leader.ok_or(Errno::ESRCH).and_then(|leader| groups.tie(leader, |groups| groups.have(leader))) {
        Ok(()) => Reply::Proceed,
        Err(Errno::ESRCH) => Reply::Done(Err(Errno::ESRCH)),
        Err(_) => Reply::Refuse(Obstacle::Cap, Errno::EPERM),
    }
}
