//! Giving up whatever could undo the isolation or reach around it, and capping what a trial can use.

use std::{collections::BTreeMap, error::Error, fs, io, path::Path};

use nix::{
    errno::Errno,
    sys::{
        prctl,
        resource::{Resource, getrlimit, setrlimit},
        utsname::uname,
    },
    unistd::{Uid, geteuid, seteuid},
};
use seccompiler::{
    BpfProgram, SeccompAction, SeccompCmpArgLen, SeccompCmpOp, SeccompCondition, SeccompFilter, SeccompRule,
};

use crate::budgets::trial::PROCESSES;

/// What makes root root to a file or a process: CHOWN, DAC_OVERRIDE, FOWNER, FSETID, KILL, SETGID and SETUID.
const ROOT_KEEPS: u64 = 0b1111_1011;
const SYS_ADMIN: u64 = 1 << 21;
const MEMORY_OF_A_PROCESS: u64 = 4 << 30;

/// Key rings and kernel logs have no namespace, and io_uring can open sockets unseen by this filter.
const FORBIDDEN: [i64; 5] =
    [libc::SYS_keyctl, libc::SYS_add_key, libc::SYS_request_key, libc::SYS_syslog, libc::SYS_io_uring_setup];
/// The families that a network namespace confines. VSOCK, for one, would reach a virtual machine's host.
const CONFINED: [i32; 4] = [libc::AF_UNIX, libc::AF_INET, libc::AF_INET6, libc::AF_NETLINK];

/// Where the kernel refuses a new process or thread, in case they multiply faster than they are counted.
fn most_tasks() -> u64 {
    4 * PROCESSES.get() as u64
}

/// Root is exempt from RLIMIT_NPROC, but from Linux 6.14 on a process namespace has its own highest id.
pub fn cap_process_ids(proc: &Path) -> io::Result<()> {
    const NOBODY: Uid = Uid::from_raw(65534);
    // On an older kernel the setting is the whole machine's. That one only root may write, so it is written
    // as someone else, whom the capability entitles to this namespace's alone.
    if !geteuid().is_root() || kernel_version() < vec![6, 14] || seteuid(NOBODY).is_err() {
        return Ok(());
    }
    let _ = set_capabilities(SYS_ADMIN, u64::MAX)
        .and_then(|()| fs::write(proc.join("sys/kernel/pid_max"), most_tasks().to_string()));
    Ok(seteuid(Uid::from_raw(0))?)
}

fn kernel_version() -> Vec<u32> {
    let release = uname().map(|system| system.release().to_string_lossy().into_owned()).unwrap_or_default();
    release.split(|character: char| !character.is_ascii_digit()).map_while(|part| part.parse().ok()).collect()
}

pub fn give_up() -> io::Result<()> {
    for (resource, most) in [
        (Resource::RLIMIT_NPROC, most_tasks()),
        (Resource::RLIMIT_DATA, MEMORY_OF_A_PROCESS),
        (Resource::RLIMIT_CORE, 0),
    ] {
        let (soft, hard) = getrlimit(resource)?;
        setrlimit(resource, soft.min(most as _), hard.min(most as _))?;
    }
    let kept = if geteuid().is_root() { ROOT_KEEPS } else { 0 };
    for capability in (0..64).filter(|capability| kept >> capability & 1 == 0) {
        // SAFETY: this request takes only integers.
        match Errno::result(unsafe {
            libc::prctl(libc::PR_CAPBSET_DROP, capability as libc::c_ulong, 0, 0, 0)
        }) {
            Ok(_) | Err(Errno::EINVAL) => {}
            Err(error) => return Err(error.into()),
        }
    }
    set_capabilities(kept, kept)?;
    // `/proc/1/exe` leads to the real program, and from now on no other process may follow it.
    prctl::set_dumpable(false)?;
    prctl::set_no_new_privs()?;
    filter_calls().map_err(|error| io::Error::other(error.to_string()))
}

fn set_capabilities(effective: u64, permitted: u64) -> io::Result<()> {
    const VERSION: u32 = 0x2008_0522;
    let mut header = [VERSION, 0];
    let halves = [0, 32].map(|shift| [(effective >> shift) as u32, (permitted >> shift) as u32, 0]);
    // SAFETY: this version of the call takes a header of two words, and two sets of three.
    Errno::result(unsafe { libc::syscall(libc::SYS_capset, header.as_mut_ptr(), halves.as_ptr()) })?;
    Ok(())
}

fn filter_calls() -> Result<(), Box<dyn Error>> {
    let differs = |family| SeccompCondition::new(0, SeccompCmpArgLen::Dword, SeccompCmpOp::Ne, family as u64);
    let unconfined = SeccompRule::new(CONFINED.into_iter().map(differs).collect::<Result<_, _>>()?)?;
    let mut rules: BTreeMap<_, _> = FORBIDDEN.into_iter().map(|call| (call, vec![])).collect();
    rules.insert(libc::SYS_socket, vec![unconfined]);
    let refuse = SeccompAction::Errno(libc::EPERM as u32);
    let filter = SeccompFilter::new(rules, SeccompAction::Allow, refuse, std::env::consts::ARCH.try_into()?)?;
    Ok(seccompiler::apply_filter(&BpfProgram::try_from(filter)?)?)
}
