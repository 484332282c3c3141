//! The overlay isolation: namespaces over a copy-on-write view of the file system.
//!
//! The supervisor enters the namespaces and builds the view. The first process is process 1 in them, whose end
//! takes every other with it. The mounts exist only in these namespaces, so nothing is left to clean up.

mod calls;
mod mounts;
mod namespaces;
mod plan;
mod view;

use std::{
    env, fs, io,
    os::fd::OwnedFd,
    path::{Path, PathBuf},
};

use nix::{
    errno::Errno,
    mount::{MntFlags, umount2},
    sched::{CloneFlags, unshare},
    sys::{prctl, utsname::uname},
    unistd::{Uid, geteuid, getppid, pivot_root, seteuid},
};

pub use self::{calls::note_opening, mounts::mark_of, view::is_full};
use super::{
    init::{self, Confinement},
    listener::{Call, Reply},
    privileges,
};
use crate::os::{
    platform, process,
    sandbox::{Isolation, OrRefuse, Refusal, View},
};

const KERNEL: &str = "A trial needs Linux 5.12 or later with overlayfs and seccomp, and no security policy \
                      that forbids mounts in a user namespace.";
/// What makes root root to a file or a process: CHOWN, DAC_OVERRIDE, FOWNER, FSETID, KILL, SETGID and SETUID.
const ROOT_KEEPS: u64 = 0b1111_1011;
const SYS_ADMIN: u64 = 1 << 21;

pub struct Overlay {
    directory: PathBuf,
}

impl Overlay {
    /// The supervisor's part. It never gets its own view of the system back.
    pub fn prepare(places: &[PathBuf]) -> Result<(Self, View), Refusal> {
        let directory = env::current_dir()
            .or_refuse("find the current directory", "Change to a directory that exists.")?;
        let parent = getppid();
        let identities = namespaces::enter()?;
        // A change of credentials can cancel the earlier request.
        platform::die_with_parent();
        if getppid() != parent {
            process::exit(1);
        }
        let places: Vec<_> =
            places.iter().chain([&directory]).filter_map(|place| plan::nearest_directory(place)).collect();
        Ok((Self { directory }, view::build(identities, &places)?))
    }
}

impl Confinement for Overlay {
    const ISOLATION: Isolation = Isolation::Overlay;
    const NEEDS: &str = KERNEL;

    fn enter(&mut self) -> Result<(), Refusal> {
        const UNMASK: &str = "Parts of /proc are hidden here. A container must leave it whole (for Docker: \
                              --security-opt systempaths=unconfined; for Podman: --security-opt unmask=ALL).";
        // The supervisor keeps the layers in sight.
        unshare(CloneFlags::CLONE_NEWNS).or_refuse("create a second mount namespace", KERNEL)?;
        mount_processes().or_refuse("mount /proc", UNMASK)?;
        leave_real_tree().or_refuse("make the view the root", KERNEL)?;
        give_up_privileges().or_refuse("give up privileges", KERNEL)?;
        env::set_current_dir(&self.directory).or_refuse(
            "enter the current directory in the trial",
            "Change to a directory that can be reached from /.",
        )
    }

    fn confine_line(&self) -> io::Result<Option<OwnedFd>> {
        calls::install_filter()
    }

    fn answer(&mut self, call: &Call) -> Reply {
        calls::answer(call)
    }

    fn count_processes(&self) -> usize {
        init::all_processes().count()
    }
}

fn mount_processes() -> io::Result<()> {
    let proc = Path::new(view::NEW).join("proc");
    mounts::fresh("proc", &proc, "")?;
    cap_process_ids(&proc)?;
    // Root needs no capability to write to most of `/proc/sys`.
    mounts::restrict(&proc, mounts::READ_ONLY)
}

/// Root is exempt from RLIMIT_NPROC, but from Linux 6.14 on a process namespace has its own highest id.
fn cap_process_ids(proc: &Path) -> io::Result<()> {
    const NOBODY: Uid = Uid::from_raw(65534);
    // On an older kernel the setting is the whole machine's. That one only root may write, so it is written
    // as someone else, whom the capability entitles to this namespace's alone.
    if !geteuid().is_root() || kernel_version() < vec![6, 14] || seteuid(NOBODY).is_err() {
        return Ok(());
    }
    let _ = privileges::set_capabilities(SYS_ADMIN, u64::MAX)
        .and_then(|()| fs::write(proc.join("sys/kernel/pid_max"), privileges::most_tasks().to_string()));
    Ok(seteuid(Uid::from_raw(0))?)
}

fn kernel_version() -> Vec<u32> {
    let release = uname().map(|system| system.release().to_string_lossy().into_owned()).unwrap_or_default();
    release.split(|character: char| !character.is_ascii_digit()).map_while(|part| part.parse().ok()).collect()
}

fn leave_real_tree() -> io::Result<()> {
    env::set_current_dir(view::NEW)?;
    pivot_root(".", ".")?;
    umount2(".", MntFlags::MNT_DETACH)?;
    env::set_current_dir("/")
}

fn give_up_privileges() -> io::Result<()> {
    for capability in (0..64).filter(|capability| ROOT_KEEPS >> capability & 1 == 0) {
        // SAFETY: this request takes only integers.
        match Errno::result(unsafe {
            libc::prctl(libc::PR_CAPBSET_DROP, capability as libc::c_ulong, 0, 0, 0)
        }) {
            Ok(_) | Err(Errno::EINVAL) => {}
            Err(error) => return Err(error.into()),
        }
    }
    privileges::give_up(ROOT_KEEPS, 0)?;
    // `/proc/1/exe` leads to the real program, and from now on no other process may follow it.
    Ok(prctl::set_dumpable(false)?)
}
