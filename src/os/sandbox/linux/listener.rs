//! Receiving the system calls that a trial's filter asks about, and answering them.

use std::{
    fs::{self, File},
    io::{self, IoSlice, IoSliceMut},
    os::{
        fd::{AsFd, AsRawFd, BorrowedFd, FromRawFd, OwnedFd},
        unix::fs::FileExt,
    },
    path::PathBuf,
};

use bstr::ByteSlice;
use nix::{
    errno::Errno,
    sys::{
        signal::{Signal, kill},
        socket::{ControlMessage, ControlMessageOwned, MsgFlags, recvmsg, sendmsg},
    },
};

use super::filter;
use crate::os::{
    descriptor, files,
    process::Pid,
    sandbox::{Obstacle, interference},
};

pub enum Reply {
    /// The kernel carries the call out. It reads the caller's memory anew, so no safety may rest on what was
    /// found there.
    Proceed,
    /// The call has been carried out for the caller, or fails as it would outside a trial.
    Done(nix::Result<()>),
    Refuse(Obstacle, Errno),
    /// The call gives a copy of this descriptor.
    Opened {
        file: OwnedFd,
        closes_on_exec: bool,
    },
}

/// A system call whose thread waits for the reply.
pub struct Call {
    pub thread: Pid,
    pub number: i64,
    pub arguments: [u64; 6],
}

/// What a call of the `open` family asks for.
pub struct Opening {
    /// Where a relative path starts, as a link in `/proc`.
    pub start: PathBuf,
    pub path: Vec<u8>,
    pub flags: i32,
}

/// The calls that open files, each with the argument that has its flags. The path is just before them.
pub const OPENING: &[(i64, usize)] = &[
    (libc::SYS_openat, 2),
    #[cfg(target_arch = "x86_64")]
    (libc::SYS_open, 1),
];

impl Call {
    pub fn integer(&self, argument: usize) -> i32 {
        self.arguments[argument] as i32
    }

    /// The caller's entry of this name in `/proc`.
    pub fn entry(&self, name: &str) -> PathBuf {
        format!("/proc/{}/{name}", self.thread).into()
    }

    /// The process of which the caller is a thread.
    pub fn process(&self) -> Option<Pid> {
        let status = fs::read(self.entry("status")).ok()?;
        let id = status.lines().find_map(|line| line.strip_prefix(b"Tgid:"))?;
        id.to_str().ok()?.trim().parse().ok().map(Pid::from_raw)
    }

    /// Up to `most` bytes at the address in an argument. Nothing if the caller hides its memory.
    fn memory(&self, argument: usize, most: usize) -> Option<Vec<u8>> {
        let mut bytes = vec![0; most];
        let length =
            File::open(self.entry("mem")).ok()?.read_at(&mut bytes, self.arguments[argument]).ok()?;
        bytes.truncate(length);
        Some(bytes)
    }

    pub fn path(&self, argument: usize) -> Option<Vec<u8>> {
        Some(descriptor::before_nul(&self.memory(argument, libc::PATH_MAX as usize)?).to_vec())
    }

    pub fn opening(&self) -> Option<Opening> {
        let &(_, flags) = OPENING.iter().find(|(number, _)| *number == self.number)?;
        Some(Opening {
            start: self.start_of(flags - 1),
            path: self.path(flags - 1)?,
            flags: self.integer(flags),
        })
    }

    /// Where the path in an argument starts if it is relative. One that is not the first follows its directory.
    pub fn start_of(&self, path: usize) -> PathBuf {
        match path.checked_sub(1).map(|directory| self.integer(directory)) {
            None | Some(libc::AT_FDCWD) => self.entry("cwd"),
            Some(directory) => self.entry(&format!("fd/{directory}")),
        }
    }

    /// Bash opens and closes the terminal whenever it starts, and runs a script the same if that fails.
    pub fn is_greeting_of_bash(&self, opening: &Opening) -> bool {
        opening.path == b"/dev/tty"
            && opening.flags & libc::O_NONBLOCK != 0
            && self.entry("exe").read_link().is_ok_and(|program| program.ends_with("bash"))
    }

    /// For `connect`: whether the address may be that of a Unix socket whose absence would matter. The C library
    /// tries its name cache for each `ls -l`, and gets the same answers without it.
    pub fn names_local_service(&self) -> bool {
        let Some(address) = self.memory(1, size_of::<libc::sockaddr_un>().min(self.arguments[2] as usize))
        else {
            return true;
        };
        let Some(name) = address.strip_prefix(&(libc::AF_UNIX as u16).to_ne_bytes()) else { return false };
        // An abstract name starts with a NUL, and so stands for the directory here, which exists.
        let path = files::path(descriptor::before_nul(name));
        !path.ends_with("nscd/socket") && self.entry("cwd").join(path).exists()
    }

    /// For `execve`.
    pub fn starts_privileged_program(&self) -> bool {
        self.path(0)
            .is_some_and(|path| interference::is_privileged(&self.entry("cwd").join(files::path(&path))))
    }
}

pub struct Listener(OwnedFd);

impl Listener {
    /// Tells the other end of `socket` that the filter is in place, with its listener if it has one.
    pub fn hand_over(listener: io::Result<Option<OwnedFd>>, socket: &OwnedFd) -> nix::Result<usize> {
        let error = listener.as_ref().map_or_else(|error| error.raw_os_error().unwrap_or(libc::EIO), |_| 0);
        let numbers: Vec<_> = listener.iter().flatten().map(AsRawFd::as_raw_fd).collect();
        let rights = [ControlMessage::ScmRights(&numbers)];
        let message = [error as u8];
        sendmsg::<()>(socket.as_raw_fd(), &[IoSlice::new(&message)], &rights, MsgFlags::MSG_NOSIGNAL, None)
    }

    pub fn take_over(socket: &OwnedFd) -> io::Result<Option<Self>> {
        let (mut error, mut room) = ([libc::EPIPE as u8], nix::cmsg_space!(i32));
        let mut parts = [IoSliceMut::new(&mut error)];
        let message = recvmsg::<()>(socket.as_raw_fd(), &mut parts, Some(&mut room), MsgFlags::empty())?;
        let number = message.cmsgs()?.find_map(|extra| match extra {
            ControlMessageOwned::ScmRights(numbers) => numbers.first().copied(),
            _ => None,
        });
        // SAFETY: the descriptor has just been received, so nothing else owns it.
        let listener = number.map(|number| Self(unsafe { OwnedFd::from_raw_fd(number) }));
        listener.iter().for_each(Self::stay_on_one_processor);
        if error == [0] { Ok(listener) } else { Err(io::Error::from_raw_os_error(error[0].into())) }
    }

    /// From Linux 6.6 on, caller and listener can take turns without waking another processor.
    fn stay_on_one_processor(&self) {
        const SYNC_WAKE_UP: libc::c_ulong = 1;
        // SAFETY: this request takes only an integer.
        unsafe { libc::ioctl(self.0.as_raw_fd(), libc::SECCOMP_IOCTL_NOTIF_SET_FLAGS, SYNC_WAKE_UP) };
    }

    /// Becomes readable when [`Listener::answer_one`] would not block.
    pub fn ready(&self) -> BorrowedFd<'_> {
        self.0.as_fd()
    }

    pub fn answer_one(&self, decide: impl FnOnce(&Call) -> Reply) {
        // SAFETY: it holds only integers, and the kernel wants them zeroed.
        let mut notice: libc::seccomp_notif = unsafe { std::mem::zeroed() };
        // SAFETY: the request fills in a value of this type.
        if unsafe { libc::ioctl(self.0.as_raw_fd(), libc::SECCOMP_IOCTL_NOTIF_RECV, &raw mut notice) } != 0 {
            return;
        }
        let thread = Pid::from_raw(notice.pid as i32);
        if filter::is_native(&notice.data) {
            let call = Call { thread, number: notice.data.nr.into(), arguments: notice.data.args };
            return self.reply(notice.id, decide(&call));
        }
        // With every call refused, it could not even exit.
        interference::count(Obstacle::ForeignProgram);
        let _ = kill(thread, Signal::SIGKILL);
    }

    fn reply(&self, id: u64, reply: Reply) {
        let (result, flags) = match reply {
            Reply::Proceed => (Ok(()), libc::SECCOMP_USER_NOTIF_FLAG_CONTINUE as u32),
            Reply::Done(result) => (result, 0),
            Reply::Refuse(obstacle, error) => {
                interference::count(obstacle);
                (Err(error), 0)
            }
            Reply::Opened { file, closes_on_exec } => match self.give(id, &file, closes_on_exec) {
                Ok(()) => return,
                failure => (failure, 0),
            },
        };
        let error = result.map_or_else(|error| -(error as i32), |()| 0);
        let response = libc::seccomp_notif_resp { id, val: 0, error, flags };
        // SAFETY: the request reads a value of this type. It fails only if the caller has stopped waiting.
        unsafe { libc::ioctl(self.0.as_raw_fd(), libc::SECCOMP_IOCTL_NOTIF_SEND, &raw const response) };
    }

    fn give(&self, id: u64, file: &OwnedFd, closes_on_exec: bool) -> nix::Result<()> {
        let gift = libc::seccomp_notif_addfd {
            id,
            flags: libc::SECCOMP_ADDFD_FLAG_SEND as u32,
            srcfd: file.as_raw_fd() as u32,
            newfd: 0,
            newfd_flags: if closes_on_exec { libc::O_CLOEXEC as u32 } else { 0 },
        };
        // SAFETY: the request reads a value of this type.
        Errno::result(unsafe {
            libc::ioctl(self.0.as_raw_fd(), libc::SECCOMP_IOCTL_NOTIF_ADDFD, &raw const gift)
        })
        .map(drop)
    }
}
