//! Process 1 of a trial: it moves into the view, starts the line and watches the caps.

use std::{
    env,
    fs::{self, File},
    io::{self, Write},
    os::fd::{AsFd, AsRawFd, OwnedFd},
    path::Path,
    time::{Duration, Instant},
};

use nix::{
    mount::{MntFlags, umount2},
    poll::{PollFd, PollFlags, PollTimeout, poll},
    sched::{CloneFlags, unshare},
    sys::{
        signal::{SigSet, Signal},
        time::TimeSpec,
    },
    unistd::{pivot_root, setsid},
};
use serde::{Deserialize, Serialize};

use super::{KERNEL, OrRefuse, mounts, privileges, view::NEW};
use crate::os::{
    descriptor, gate, platform,
    process::{self, Patience, Pid},
    sandbox::{INSIDE, Isolation, LINGER, Refusal, Stop},
};

const BETWEEN_COUNTS: Duration = Duration::from_millis(10);

/// The writing ends of the pipes to the supervisor.
pub struct Ends {
    pub stdout: OwnedFd,
    pub stderr: OwnedFd,
    pub side: OwnedFd,
    pub report: OwnedFd,
}

#[derive(Serialize, Deserialize)]
pub struct Ending {
    pub status: Option<i32>,
    pub stop: Option<Stop>,
}

pub fn live(ends: Ends, directory: &Path, time: Duration, work: impl FnOnce() -> i32) -> ! {
    let ending = confine(&ends, directory).and_then(|()| start(&ends, work)).map(|line| watch(line, time));
    let report = postcard::to_stdvec(&ending).unwrap_or_default();
    process::exit(File::from(ends.report).write_all(&report).is_err().into())
}

fn confine(ends: &Ends, directory: &Path) -> Result<(), Refusal> {
    const UNMASK: &str = "Parts of /proc are hidden here. A container must leave it whole (for Docker: \
                          --security-opt systempaths=unconfined; for Podman: --security-opt unmask=ALL).";
    // The supervisor keeps the layers in sight.
    unshare(CloneFlags::CLONE_NEWNS).or_refuse("create a second mount namespace", KERNEL)?;
    mount_processes().or_refuse("mount /proc", UNMASK)?;
    leave_real_tree().or_refuse("make the view the root", KERNEL)?;
    replace_descriptors(ends).or_refuse("close the inherited descriptors", KERNEL)?;
    privileges::give_up().or_refuse("give up privileges", KERNEL)?;
    env::set_current_dir(directory).or_refuse(
        "enter the current directory in the trial",
        "Change to a directory that can be reached from /.",
    )?;
    die_with_supervisor(&ends.report);
    Ok(())
}

fn mount_processes() -> io::Result<()> {
    let proc = Path::new(NEW).join("proc");
    mounts::fresh("proc", &proc, "")?;
    privileges::cap_process_ids(&proc)?;
    // Root needs no capability to write to most of `/proc/sys`.
    mounts::restrict(&proc, mounts::READ_ONLY)
}

fn leave_real_tree() -> io::Result<()> {
    env::set_current_dir(NEW)?;
    pivot_root(".", ".")?;
    umount2(".", MntFlags::MNT_DETACH)?;
    env::set_current_dir("/")
}

fn replace_descriptors(ends: &Ends) -> io::Result<()> {
    descriptor::install(&File::open("/dev/null")?.into(), 0)?;
    descriptor::install(&ends.stdout, 1)?;
    descriptor::install(&ends.stderr, 2)?;
    descriptor::close_all_except(&[0, 1, 2, ends.side.as_raw_fd(), ends.report.as_raw_fd()]);
    Ok(())
}

/// The supervisor has no id in this namespace, so only its pipe can show that it has died already.
fn die_with_supervisor(report: &OwnedFd) {
    platform::die_with_parent();
    if poll(&mut [PollFd::new(report.as_fd(), PollFlags::empty())], PollTimeout::ZERO) != Ok(0) {
        process::exit(1);
    }
}

fn start(ends: &Ends, work: impl FnOnce() -> i32) -> Result<Pid, Refusal> {
    if let Some(line) = process::fork().or_refuse("start a process", "Free some processes.")? {
        return Ok(line);
    }
    descriptor::close_all_except(&[0, 1, 2, ends.side.as_raw_fd()]);
    INSIDE.set(Some((Isolation::Overlay, ends.side.as_raw_fd())));
    // `kill 0` reaches a whole process group, even its members in other namespaces.
    if setsid().is_err() {
        process::exit(1);
    }
    gate::open();
    process::exit(work())
}

fn watch(line: Pid, time: Duration) -> Ending {
    let children = SigSet::from(Signal::SIGCHLD);
    let _ = children.thread_block();
    let (mut status, mut deadline) = (None, Instant::now() + time);
    loop {
        let stop = match process::next_change(Patience::Poll) {
            Err(_) => None,
            Ok(Some((child, change, _))) if child == line && change.has_ended() => {
                (status, deadline) = (Some(change.code()), deadline.min(Instant::now() + LINGER));
                continue;
            }
            _ if count_processes() > crate::budgets::trial::PROCESSES.get() => Some(Stop::Processes),
            _ if Instant::now() >= deadline => {
                Some(if status.is_some() { Stop::Background } else { Stop::Time })
            }
            Ok(Some(_)) => continue,
            Ok(None) => {
                let pause = TimeSpec::from(BETWEEN_COUNTS);
                // SAFETY: both pointers are to live values, and the signal's details may be left out.
                unsafe { libc::sigtimedwait(children.as_ref(), std::ptr::null_mut(), pause.as_ref()) };
                continue;
            }
        };
        return Ending { status, stop };
    }
}

fn count_processes() -> usize {
    let is_process =
        |entry: &fs::DirEntry| entry.file_name().as_encoded_bytes().iter().all(u8::is_ascii_digit);
    fs::read_dir("/proc").into_iter().flatten().flatten().filter(is_process).count()
}
