//! What only Linux has, with harmless stand-ins for other systems.

pub use self::system::*;

#[cfg(all(target_os = "linux", feature = "linux"))]
mod system {
    use std::{
        collections::BTreeMap,
        ffi::CStr,
        fs, io,
        mem::{MaybeUninit, offset_of},
        os::{
            fd::{AsRawFd, OwnedFd, RawFd},
            unix::fs::FileExt,
        },
    };

    use bstr::ByteSlice;
    use landlock::{ABI, AccessFs, Ruleset, RulesetAttr, RulesetError};
    use libc::dirent64;
    use nix::sys::{prctl, signal::Signal};
    use seccompiler::{
        BpfProgram, SeccompAction, SeccompCmpArgLen, SeccompCmpOp, SeccompCondition, SeccompFilter,
        SeccompRule,
    };

    use crate::os::{
        descriptor, gate, listing,
        resources::{Kind, Unit},
    };

    /// Where a process finds its own descriptors by number.
    pub const DESCRIPTOR_DIRECTORY: &str = "/proc/self/fd";

    /// Still leads to this version of the program after an upgrade has replaced its file.
    pub const OWN_PROGRAM: Option<&str> = Some("/proc/self/exe");

    /// The resource limits that other systems lack.
    pub const MORE_LIMITS: &[Kind] = &[
        Kind::new(libc::RLIMIT_RSS as _, "resident", b'm', "resident set size (kbytes)", Unit::Kilobytes),
        Kind::new(libc::RLIMIT_LOCKS as _, "maxfilelocks", b'x', "file locks", Unit::Plain("")),
        Kind::new(libc::RLIMIT_SIGPENDING as _, "sigpending", b'i', "pending signals", Unit::Plain("")),
        Kind::new(libc::RLIMIT_MSGQUEUE as _, "msgqueue", b'q', "bytes in POSIX msg queues", Unit::Plain("")),
        Kind::new(libc::RLIMIT_NICE as _, "nice", b'e', "max nice", Unit::Plain("")),
        Kind::new(libc::RLIMIT_RTPRIO as _, "rt_priority", b'r', "max rt priority", Unit::Plain("")),
        Kind::new(libc::RLIMIT_RTTIME as _, "rt_time", b'N', "rt cpu time (microseconds)", Unit::Plain("us")),
    ];

    /// Calls that start programs or reach other processes, and those that write through what is open already.
    #[rustfmt::skip]
    const FORBIDDEN: &[i64] = &[
        libc::SYS_execve, libc::SYS_execveat,
        libc::SYS_kill, libc::SYS_tkill, libc::SYS_rt_sigqueueinfo, libc::SYS_rt_tgsigqueueinfo,
        libc::SYS_pidfd_send_signal, libc::SYS_ptrace, libc::SYS_process_vm_writev,
        libc::SYS_ftruncate, libc::SYS_io_uring_setup,
    ];

    /// Calls that change files without opening them for writing.
    #[rustfmt::skip]
    pub const CHANGING_FILES: [&[i64]; 3] = [
        &[
            libc::SYS_unlinkat, libc::SYS_renameat2, libc::SYS_mkdirat, libc::SYS_mknodat, libc::SYS_linkat,
            libc::SYS_symlinkat, libc::SYS_truncate, libc::SYS_fchmod, libc::SYS_fchmodat, libc::SYS_fchown,
            libc::SYS_fchownat, libc::SYS_utimensat, libc::SYS_setxattr, libc::SYS_lsetxattr, libc::SYS_fsetxattr,
            libc::SYS_removexattr, libc::SYS_lremovexattr, libc::SYS_fremovexattr, libc::SYS_mount, libc::SYS_umount2,
        ],
        CHANGING_FILES_OLDER,
        // fchmodat2, setxattrat, removexattrat and file_setattr have these numbers on every architecture.
        &[452, 463, 466, 469],
    ];

    #[cfg(target_arch = "x86_64")]
    #[rustfmt::skip]
    const CHANGING_FILES_OLDER: &[i64] = &[
        libc::SYS_unlink, libc::SYS_rename, libc::SYS_renameat, libc::SYS_mkdir, libc::SYS_rmdir, libc::SYS_mknod,
        libc::SYS_link, libc::SYS_symlink, libc::SYS_creat, libc::SYS_chmod, libc::SYS_chown, libc::SYS_lchown,
        libc::SYS_utime, libc::SYS_utimes, libc::SYS_futimesat,
    ];
    /// renameat, which the `libc` crate does not name here.
    #[cfg(target_arch = "aarch64")]
    const CHANGING_FILES_OLDER: &[i64] = &[38];
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    const CHANGING_FILES_OLDER: &[i64] = &[];

    /// Asks the kernel to refuse outside effects for good. A kernel that cannot leaves it to the gate.
    pub fn forbid_effects() {
        let _ = forbid_file_changes();
        let _ = forbid_calls();
    }

    fn forbid_file_changes() -> Result<(), RulesetError> {
        let rights = AccessFs::from_write(ABI::V5) | AccessFs::Execute;
        Ruleset::default().handle_access(rights)?.create()?.restrict_self().map(drop)
    }

    fn forbid_calls() -> Result<(), Box<dyn std::error::Error>> {
        let rule = |argument, test, value: i32| {
            SeccompRule::new(vec![SeccompCondition::new(
                argument,
                SeccompCmpArgLen::Dword,
                test,
                value as u64,
            )?])
        };
        let mut rules: BTreeMap<_, _> = FORBIDDEN
            .iter()
            .chain(CHANGING_FILES.into_iter().flatten())
            .map(|&call| (call, vec![]))
            .collect();
        let writing = [libc::O_WRONLY, libc::O_RDWR, libc::O_CREAT, libc::O_TRUNC];
        let writing = writing.map(|flag| rule(2, SeccompCmpOp::MaskedEq(flag as u64), flag));
        rules.insert(libc::SYS_openat, writing.into_iter().collect::<Result<_, _>>()?);
        // The C library may ask a local daemon for `~user`.
        rules.insert(libc::SYS_socket, vec![rule(0, SeccompCmpOp::Ne, libc::AF_UNIX)?]);
        let refuse = SeccompAction::Errno(libc::EPERM as u32);
        let filter =
            SeccompFilter::new(rules, SeccompAction::Allow, refuse, std::env::consts::ARCH.try_into()?)?;
        Ok(seccompiler::apply_filter(&BpfProgram::try_from(filter)?)?)
    }

    /// Copies what waits in a pipe and leaves it there. Gives its length.
    pub fn peek_pipe(number: RawFd, buffer: &mut [u8]) -> Option<usize> {
        let copy = descriptor::pipe().ok()?;
        // SAFETY: tee accepts any numbers and touches no memory of this process.
        let length =
            unsafe { libc::tee(number, copy.writer.as_raw_fd(), buffer.len(), libc::SPLICE_F_NONBLOCK) };
        (length > 0).then(|| descriptor::read(copy.reader.as_raw_fd(), buffer).ok())?
    }

    /// Changes what `ps` shows. The name is cut to the room that the arguments had.
    pub fn rename_process(name: &[u8]) -> io::Result<()> {
        const ARGUMENTS_FIELD: usize = 45;
        gate::pass()?;
        fs::write("/proc/self/comm", name)?;
        let status = fs::read("/proc/self/stat")?;
        // The fields are counted from the end of the name, which may hold anything.
        let fields = status.rsplit_str(")").next().unwrap_or_default().fields().skip(ARGUMENTS_FIELD);
        let mut addresses = fields.filter_map(|field| field.to_str().ok()?.parse::<u64>().ok());
        let (start, end) = addresses.next().zip(addresses.next()).ok_or(io::ErrorKind::Unsupported)?;
        let mut text = vec![0; end.saturating_sub(start) as usize];
        let length = name.len().min(text.len().saturating_sub(1));
        text[..length].copy_from_slice(&name[..length]);
        fs::File::options().write(true).open("/proc/self/mem")?.write_all_at(&text, start)
    }

    /// Gives `take` each name in a directory and its recorded kind, until it answers false. `readdir` would
    /// add a large allocation and four more system calls to each directory.
    pub fn each_entry(directory: &OwnedFd, mut take: impl FnMut(&[u8], Option<listing::Kind>) -> bool) {
        let mut room = [MaybeUninit::<u8>::uninit(); 32 << 10];
        loop {
            // SAFETY: the kernel writes no more than `room.len()` bytes.
            let filled = unsafe {
                libc::syscall(libc::SYS_getdents64, directory.as_raw_fd(), room.as_mut_ptr(), room.len())
            };
            let Ok(filled @ 1..) = usize::try_from(filled) else { return };
            let mut at = 0;
            while at < filled {
                // SAFETY: a whole record starts at `at`. Its padding may be unwritten, and is not read.
                let (length, recorded, name) = unsafe {
                    let field = |offset| room.as_ptr().add(at + offset);
                    (
                        field(offset_of!(dirent64, d_reclen)).cast::<u16>().read_unaligned(),
                        field(offset_of!(dirent64, d_type)).cast::<u8>().read(),
                        CStr::from_ptr(field(offset_of!(dirent64, d_name)).cast()),
                    )
                };
                if !take(name.to_bytes(), kind_of(recorded)) {
                    return;
                }
                at += usize::from(length);
            }
        }
    }

    fn kind_of(recorded: u8) -> Option<listing::Kind> {
        use listing::Kind;
        Some(match recorded {
            libc::DT_REG => Kind::File,
            libc::DT_DIR => Kind::Directory,
            libc::DT_LNK => Kind::Link,
            libc::DT_FIFO => Kind::Pipe,
            libc::DT_SOCK => Kind::Socket,
            libc::DT_BLK => Kind::BlockDevice,
            libc::DT_CHR => Kind::CharacterDevice,
            _ => return None,
        })
    }

    pub const MOUNTS_ON_FILES: bool = true;

    /// The last part of each mount point.
    pub fn mount_names() -> Vec<Vec<u8>> {
        let escapes = [("\\040", " "), ("\\011", "\t"), ("\\012", "\n"), ("\\134", "\\")];
        let name = |line: &[u8]| {
            let name = line.split_str(" ").nth(1)?.rsplit_str("/").next()?;
            Some(escapes.iter().fold(name.to_vec(), |name, (escape, byte)| name.replace(escape, byte)))
        };
        fs::read("/proc/self/mounts").unwrap_or_default().lines().filter_map(name).collect()
    }

    /// Its state follows its name.
    pub fn is_zombie(process: nix::unistd::Pid) -> bool {
        let says_so = |stat: Vec<u8>| {
            stat.rsplit(|&byte| byte == b')').next().is_some_and(|rest| rest.starts_with(b" Z"))
        };
        std::fs::read(format!("/proc/{process}/stat")).is_ok_and(says_so)
    }

    pub fn die_with_parent() {
        let _ = prctl::set_pdeathsig(Signal::SIGKILL);
    }

    /// While on, descendants that lose their parent become children of this process, which can reap them.
    pub fn adopt_orphans(on: bool) {
        let _ = prctl::set_child_subreaper(on);
    }

    #[cfg(test)]
    mod tests {
        use std::{fs, process::Command};

        /// The restrictions bind only the thread that asks for them.
        #[test]
        fn the_kernel_refuses_what_gets_past_the_gate() {
            let directory = tempfile::tempdir().unwrap();
            let (old, new) = (directory.path().join("old"), directory.path().join("new"));
            fs::write(&old, "text").unwrap();
            let confined = std::thread::spawn(move || {
                // An emulator may have no seccomp.
                if super::forbid_calls().is_err() {
                    return;
                }
                super::forbid_effects();
                assert!(fs::write(&old, "").is_err() && fs::write(&new, "").is_err());
                assert!(
                    fs::rename(&old, &new).is_err()
                        && fs::remove_file(&old).is_err()
                        && fs::create_dir(&new).is_err()
                );
                assert!(Command::new("/bin/sh").args(["-c", ":"]).status().is_err());
                assert!(nix::sys::signal::kill(nix::unistd::getpid(), None).is_err());
                assert_eq!(fs::read(&old).unwrap(), b"text");
            });
            confined.join().unwrap();
        }
    }
}

#[cfg(not(all(target_os = "linux", feature = "linux")))]
mod system {
    pub const DESCRIPTOR_DIRECTORY: &str = "/dev/fd";
    pub const OWN_PROGRAM: Option<&str> = None;
    pub const MORE_LIMITS: &[crate::os::resources::Kind] = &[];

    pub fn forbid_effects() {}

    pub fn peek_pipe(_number: std::os::fd::RawFd, _buffer: &mut [u8]) -> Option<usize> {
        None
    }

    pub fn rename_process(_name: &[u8]) -> std::io::Result<()> {
        Err(std::io::ErrorKind::Unsupported.into())
    }

    /// Gives `take` each name in a directory and its recorded kind, until it answers false.
    pub fn each_entry(
        directory: &std::os::fd::OwnedFd,
        mut take: impl FnMut(&[u8], Option<crate::os::listing::Kind>) -> bool,
    ) {
        use nix::dir::{Dir, Type};

        use crate::os::listing::Kind;
        let kind_of = |recorded| match recorded {
            Type::File => Kind::File,
            Type::Directory => Kind::Directory,
            Type::Symlink => Kind::Link,
            Type::Fifo => Kind::Pipe,
            Type::Socket => Kind::Socket,
            Type::BlockDevice => Kind::BlockDevice,
            Type::CharacterDevice => Kind::CharacterDevice,
        };
        let Some(mut stream) = directory.try_clone().ok().and_then(|copy| Dir::from_fd(copy).ok()) else {
            return;
        };
        let mut entries = stream.iter().map_while(Result::ok);
        entries.all(|entry| take(entry.file_name().to_bytes(), entry.file_type().map(kind_of)));
    }

    pub const MOUNTS_ON_FILES: bool = false;

    pub fn mount_names() -> Vec<Vec<u8>> {
        Vec::new()
    }

    pub fn is_zombie(_process: nix::unistd::Pid) -> bool {
        false
    }

    pub fn die_with_parent() {}

    pub fn adopt_orphans(_on: bool) {}
}
