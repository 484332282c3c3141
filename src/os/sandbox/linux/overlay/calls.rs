//! The few system calls that namespaces do not confine, and those that show a program meeting the isolation.

use std::{
    fs::Metadata,
    io,
    os::{
        fd::OwnedFd,
        unix::fs::{FileTypeExt, MetadataExt},
    },
    path::Path,
};

use libc::*;
use nix::{
    errno::Errno,
    sys::{
        signal::kill,
        statvfs::{FsFlags, statvfs},
    },
};

use crate::os::{
    files,
    process::Pid,
    sandbox::{
        Obstacle, interference,
        linux::{
            filter::{Action, Filter, Test, equals},
            listener::{Call, OPENING, Reply},
        },
    },
};

/// Key rings and kernel logs have no namespace.
const FORBIDDEN: &[i64] = &[SYS_keyctl, SYS_add_key, SYS_request_key, SYS_syslog];
/// The families that a network namespace confines. VSOCK, for one, would reach a virtual machine's host.
const CONFINED: [i32; 4] = [AF_UNIX, AF_INET, AF_INET6, AF_NETLINK];
/// These find nothing that was made outside.
const SHARING: &[i64] =
    &[SYS_shmget, SYS_shmctl, SYS_msgget, SYS_msgctl, SYS_semget, SYS_semctl, SYS_mq_open];
/// Even root has lost the right to these.
#[rustfmt::skip]
const PRIVILEGED: &[i64] = &[
    SYS_mount, SYS_umount2, SYS_fsopen, SYS_chroot, SYS_setns, SYS_sethostname, SYS_clock_settime, SYS_settimeofday,
    SYS_swapon, SYS_swapoff, SYS_reboot, SYS_finit_module, SYS_delete_module, SYS_bpf, SYS_perf_event_open,
];
/// Calls that change a file or its directory, each with the argument that has its path.
#[rustfmt::skip]
const CHANGING: &[(i64, usize, Change)] = &[
    (SYS_renameat2, 1, Change::Rename), (SYS_mkdirat, 1, Change::Make), (SYS_mknodat, 1, Change::Make),
    (SYS_symlinkat, 2, Change::Make), (SYS_unlinkat, 1, Change::Other), (SYS_fchmodat, 1, Change::Other),
    (SYS_fchownat, 1, Change::Other), (SYS_linkat, 1, Change::Other), (SYS_utimensat, 1, Change::Other),
];
#[cfg(target_arch = "x86_64")]
#[rustfmt::skip]
const CHANGING_OLDER: &[(i64, usize, Change)] = &[
    (SYS_rename, 0, Change::Rename), (SYS_renameat, 1, Change::Rename), (SYS_mkdir, 0, Change::Make),
    (SYS_unlink, 0, Change::Other), (SYS_rmdir, 0, Change::Other), (SYS_chmod, 0, Change::Other),
];
#[cfg(not(target_arch = "x86_64"))]
const CHANGING_OLDER: &[(i64, usize, Change)] = &[];
/// The owner or group of a file, if that has no id in the namespace.
const UNMAPPED: u32 = 65534;

#[derive(Clone, Copy, PartialEq)]
enum Change {
    Make,
    Rename,
    Other,
}

/// Where the system gives no listener, the same calls are refused and nothing is counted.
pub fn install_filter() -> io::Result<Option<OwnedFd>> {
    let mut filter = Filter::new(Action::Ask);
    filter.when(SYS_socket, &[equals(0, AF_UNIX)], Action::Allow);
    forbid(&mut filter, Action::Ask);
    for &(call, argument) in OPENING {
        // Walking a tree stays as fast as it is outside.
        filter.when(
            call,
            &[Test { argument, mask: O_DIRECTORY | O_PATH, value: O_DIRECTORY }],
            Action::Allow,
        );
        filter.always(&[call], Action::Ask);
    }
    filter.always(&[&[SYS_connect, SYS_execve, SYS_kill], SHARING, PRIVILEGED].concat(), Action::Ask);
    CHANGING.iter().chain(CHANGING_OLDER).for_each(|&(call, ..)| filter.always(&[call], Action::Ask));
    // Its paths can no longer be read.
    filter.when(SYS_prctl, &[equals(0, PR_SET_DUMPABLE), equals(1, 0)], Action::Ask);
    filter.otherwise(Action::Allow).install_with_listener().map(Some).or_else(|_| {
        let mut filter = Filter::new(Action::Kill);
        CONFINED.iter().for_each(|&family| filter.when(SYS_socket, &[equals(0, family)], Action::Allow));
        forbid(&mut filter, Action::Fail(Errno::EPERM));
        filter.otherwise(Action::Allow).install().map(|()| None)
    })
}

fn forbid(filter: &mut Filter, action: Action) {
    // It could open sockets unseen by the filter. Those who try it do as well without.
    filter.always(&[SYS_io_uring_setup], Action::Fail(Errno::EPERM));
    filter.always(&[FORBIDDEN, &[SYS_socket]].concat(), action);
}

#[allow(non_upper_case_globals)]
pub fn answer(call: &Call) -> Reply {
    let met = match call.number {
        number if FORBIDDEN.contains(&number) => return Reply::Refuse(Obstacle::OtherCall, Errno::EPERM),
        SYS_socket if !CONFINED.contains(&call.integer(0)) => {
            return Reply::Refuse(Obstacle::Network, Errno::EPERM);
        }
        SYS_socket => Some(Obstacle::Network),
        SYS_connect => call.names_local_service().then_some(Obstacle::LocalSocket),
        SYS_kill => misses(call.integer(0)).then_some(Obstacle::Process),
        SYS_execve => call.starts_privileged_program().then_some(Obstacle::Privilege),
        number if SHARING.contains(&number) => Some(Obstacle::Process),
        number if PRIVILEGED.contains(&number) || number == SYS_prctl => Some(Obstacle::OtherCall),
        number
            if let Some(&(_, path, change)) =
                CHANGING.iter().chain(CHANGING_OLDER).find(|(call, ..)| *call == number) =>
        {
            obstacle_to_change(call, path, change)
        }
        _ => call.opening().filter(|opening| !call.is_greeting_of_bash(opening)).and_then(|opening| {
            obstacle_to_opening(&opening.start, files::path(&opening.path), opening.flags)
        }),
    };
    met.into_iter().for_each(interference::count);
    Reply::Proceed
}

/// Whether a signal to `target` may be meant for a process outside.
fn misses(target: i32) -> bool {
    target == -1 || (target != 0 && kill(Pid::from_raw(target), None).is_err())
}

pub fn note_opening(path: &Path, flags: i32) {
    obstacle_to_opening(Path::new("."), path, flags).into_iter().for_each(interference::count);
}

fn obstacle_to_opening(start: &Path, path: &Path, flags: i32) -> Option<Obstacle> {
    // `pidof` goes to `/proc`, and opens `1/stat`.
    let is_numbered = path.as_os_str().as_encoded_bytes().first().is_some_and(u8::is_ascii_digit);
    let whole = is_numbered.then(|| start.read_link().ok()).flatten().unwrap_or_default().join(path);
    let names: Vec<_> = whole.iter().take(4).map(|name| name.as_encoded_bytes()).collect();
    match names[..] {
        [b"/", b"dev", b"fd" | b"stdin" | b"stdout" | b"stderr", ..] | [b"/", b"proc", b"self", b"fd"] => {
            None
        }
        [b"/", b"dev", name, ..] if name != b"shm" => {
            (name == b"tty" || !path.exists()).then_some(Obstacle::Device)
        }
        [b"/", b"proc", [b'0'..=b'9', ..], ..] => Some(Obstacle::Process),
        [b"/", b"proc", b"net", ..] | [b"/", b"proc", b"self" | b"sys", b"net"] => Some(Obstacle::Network),
        _ => {
            let path = start.join(path);
            if path.metadata().is_ok_and(|file| file.file_type().is_fifo() || file.rdev() != 0) {
                return Some(Obstacle::Device);
            }
            (flags & O_ACCMODE != O_RDONLY && resists_change(&path)).then_some(Obstacle::Write)
        }
    }
}

fn obstacle_to_change(call: &Call, argument: usize, change: Change) -> Option<Obstacle> {
    let path = call.start_of(argument).join(files::path(&call.path(argument)?));
    // `mkdir -p` tries each directory on its way.
    let parent = path.parent().filter(|_| !(change == Change::Make && path.exists()))?;
    // An overlay cannot move a directory of its lower layer, and nothing removes a mount.
    let is_fixed = |file: Metadata| {
        file.is_dir()
            && (change == Change::Rename || parent.metadata().is_ok_and(|above| above.dev() != file.dev()))
    };
    (resists_change(&path) || resists_change(parent) || path.symlink_metadata().is_ok_and(is_fixed))
        .then_some(Obstacle::Write)
}

/// Whether the file, or the directory that it would be made in, is read-only or cannot be copied to the upper layer.
fn resists_change(path: &Path) -> bool {
    let Some((path, file)) = path.ancestors().take(2).find_map(|path| Some((path, path.metadata().ok()?)))
    else {
        return false;
    };
    [file.uid(), file.gid()].contains(&UNMAPPED)
        || statvfs(path).is_ok_and(|mount| mount.flags().contains(FsFlags::ST_RDONLY))
}
