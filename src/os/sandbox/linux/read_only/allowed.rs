//! The system calls that a read-only trial may make unasked. No other reaches the kernel without an
//! [answer](super::calls), so a call that a later Linux adds is refused.
//!
//! Writing is among them because a process can only ever have pipes, pairs of sockets, files in memory and
//! harmless devices open for it.

use libc::*;
use nix::errno::Errno;

use crate::os::sandbox::linux::{
    filter::{Action, Filter, Program, Test, equals},
    listener::OPENING,
};

#[rustfmt::skip]
const DESCRIPTORS: &[i64] = &[
    SYS_read, SYS_write, SYS_close, SYS_lseek, SYS_readv, SYS_writev, SYS_pread64, SYS_pwrite64, SYS_preadv,
    SYS_pwritev, SYS_preadv2, SYS_pwritev2, SYS_sendfile, SYS_splice, SYS_tee, SYS_vmsplice, SYS_copy_file_range,
    SYS_ftruncate, SYS_fallocate, SYS_fsync, SYS_fdatasync, SYS_fadvise64, SYS_readahead, SYS_dup, SYS_dup3,
    SYS_close_range, SYS_pipe2, SYS_memfd_create, SYS_eventfd2, SYS_signalfd4, SYS_ppoll, SYS_pselect6,
    SYS_epoll_create1, SYS_epoll_ctl, SYS_epoll_pwait, SYS_epoll_pwait2, SYS_inotify_init1, SYS_inotify_add_watch,
    SYS_inotify_rm_watch, SYS_sendto, SYS_sendmsg, SYS_sendmmsg, SYS_recvfrom, SYS_recvmsg, SYS_recvmmsg,
    SYS_shutdown, SYS_getsockname, SYS_getpeername, SYS_getsockopt, SYS_setsockopt,
];

#[rustfmt::skip]
const LOOKING_AT_FILES: &[i64] = &[
    SYS_fstat, SYS_newfstatat, SYS_statx, SYS_statfs, SYS_fstatfs, SYS_getdents64, SYS_readlinkat, SYS_faccessat,
    SYS_faccessat2, SYS_getxattr, SYS_lgetxattr, SYS_fgetxattr, SYS_listxattr, SYS_llistxattr, SYS_flistxattr,
    SYS_getcwd, SYS_chdir, SYS_fchdir, SYS_umask,
];

#[rustfmt::skip]
const MEMORY: &[i64] = &[
    SYS_brk, SYS_mmap, SYS_munmap, SYS_mremap, SYS_mprotect, SYS_madvise, SYS_msync, SYS_mincore, SYS_mlock,
    SYS_mlock2, SYS_munlock, SYS_mlockall, SYS_munlockall, SYS_mseal, SYS_membarrier, SYS_mbind, SYS_get_mempolicy,
    SYS_set_mempolicy, SYS_pkey_alloc, SYS_pkey_free, SYS_pkey_mprotect,
];

/// Without capabilities, the calls that set ids can only choose among those that the process has.
#[rustfmt::skip]
const OWN_PROCESS: &[i64] = &[
    SYS_exit, SYS_exit_group, SYS_wait4, SYS_waitid, SYS_execveat, SYS_futex, SYS_futex_waitv, SYS_set_tid_address,
    SYS_set_robust_list, SYS_rseq, SYS_prctl, SYS_personality, SYS_seccomp, SYS_sched_yield, SYS_restart_syscall,
    SYS_rt_sigaction, SYS_rt_sigprocmask, SYS_rt_sigreturn, SYS_rt_sigpending, SYS_rt_sigsuspend,
    SYS_rt_sigtimedwait, SYS_sigaltstack, SYS_setuid, SYS_setgid, SYS_setreuid, SYS_setregid, SYS_setresuid,
    SYS_setresgid, SYS_setfsuid, SYS_setfsgid, SYS_capset, SYS_nanosleep, SYS_clock_nanosleep, SYS_setitimer,
    SYS_getitimer, SYS_timer_create, SYS_timer_settime, SYS_timer_gettime, SYS_timer_getoverrun, SYS_timer_delete,
    SYS_timerfd_create, SYS_timerfd_settime, SYS_timerfd_gettime,
];

#[rustfmt::skip]
const QUESTIONS: &[i64] = &[
    SYS_getpid, SYS_getppid, SYS_gettid, SYS_getpgid, SYS_getsid, SYS_getuid, SYS_geteuid, SYS_getgid, SYS_getegid,
    SYS_getresuid, SYS_getresgid, SYS_getgroups, SYS_capget, SYS_getpriority, SYS_ioprio_get, SYS_getrusage,
    SYS_times, SYS_uname, SYS_sysinfo, SYS_getcpu, SYS_getrandom, SYS_clock_gettime, SYS_clock_getres,
    SYS_gettimeofday, SYS_sched_getaffinity, SYS_sched_getparam, SYS_sched_getscheduler, SYS_sched_getattr,
    SYS_sched_get_priority_max, SYS_sched_get_priority_min, SYS_sched_rr_get_interval,
];

#[cfg(target_arch = "x86_64")]
#[rustfmt::skip]
const OLDER: &[i64] = &[
    SYS_stat, SYS_lstat, SYS_access, SYS_readlink, SYS_getdents, SYS_dup2, SYS_pipe, SYS_poll, SYS_select,
    SYS_epoll_create, SYS_epoll_wait, SYS_eventfd, SYS_signalfd, SYS_inotify_init, SYS_fork, SYS_vfork,
    SYS_arch_prctl, SYS_pause, SYS_alarm, SYS_time, SYS_getpgrp, SYS_getrlimit, SYS_setrlimit,
];
#[cfg(not(target_arch = "x86_64"))]
const OLDER: &[i64] = &[];

/// Programs do the same in an older way where the kernel lacks these, so refusing them is no interference.
const DISPENSABLE: &[i64] = &[SYS_clone3, SYS_openat2, SYS_io_uring_setup, SYS_pidfd_open];

/// Not locks and leases, which hold up others, nor the owner of a descriptor, who gets signals.
#[rustfmt::skip]
const FILE_CONTROLS: &[i32] = &[
    F_DUPFD, F_DUPFD_CLOEXEC, F_GETFD, F_SETFD, F_GETFL, F_SETFL, F_GETLK, F_OFD_GETLK, F_GETOWN, F_GETPIPE_SZ,
    F_SETPIPE_SZ, F_GET_SEALS, F_ADD_SEALS,
];

/// No terminal can be open, so those for one only say so.
#[rustfmt::skip]
const DEVICE_CONTROLS: &[Ioctl] = &[
    TCGETS, TCGETS2, TIOCGWINSZ, TIOCGPGRP, FIONREAD, FIONBIO, FIOCLEX, FIONCLEX, FS_IOC_GETFLAGS, FS_IOC_GETVERSION,
];

const NAMESPACES: i32 =
    CLONE_NEWUSER | CLONE_NEWNS | CLONE_NEWPID | CLONE_NEWNET | CLONE_NEWIPC | CLONE_NEWUTS | CLONE_NEWCGROUP;

pub fn program() -> Program {
    let mut filter = Filter::new(Action::Ask);
    filter.always(
        &[DESCRIPTORS, LOOKING_AT_FILES, MEMORY, OWN_PROCESS, QUESTIONS, OLDER].concat(),
        Action::Allow,
    );
    filter.always(DISPENSABLE, Action::Fail(Errno::ENOSYS));
    let mut allow = |call, tests: &[Test]| filter.when(call, tests, Action::Allow);
    FILE_CONTROLS.iter().for_each(|&command| allow(SYS_fcntl, &[equals(1, command)]));
    DEVICE_CONTROLS.iter().for_each(|&request| allow(SYS_ioctl, &[equals(1, request as i32)]));
    allow(SYS_clone, &[Test { argument: 0, mask: NAMESPACES, value: 0 }]);
    // A process's own group is always one of the trial's.
    allow(SYS_kill, &[equals(0, 0)]);
    allow(SYS_prlimit64, &[equals(0, 0)]);
    for &(call, argument) in OPENING {
        allow(call, &[Test { argument, mask: O_PATH, value: O_PATH }]);
        allow(
            call,
            &[Test { argument, mask: O_TMPFILE | O_ACCMODE | O_CREAT | O_TRUNC, value: O_DIRECTORY }],
        );
    }
    // Unlike a socket for datagrams, these reach nobody without `connect`.
    for kind in [SOCK_STREAM, SOCK_SEQPACKET] {
        let local =
            [equals(0, AF_UNIX), Test { argument: 1, mask: !(SOCK_CLOEXEC | SOCK_NONBLOCK), value: kind }];
        allow(SYS_socket, &local);
        allow(SYS_socketpair, &local);
    }
    filter.otherwise(Action::Ask)
}
