//! The process in which a preview runs: cut off from the terminal, and gone when its parent is done with it.

use std::{
    fs::File,
    io::{self, Read, Write},
    os::fd::{AsFd, AsRawFd, BorrowedFd, OwnedFd},
    time::{Duration, Instant},
};

use nix::{
    errno::Errno,
    poll::{PollFd, PollFlags, PollTimeout, poll},
    sys::{
        resource::{Resource, getrlimit, setrlimit},
        signal::{SigSet, Signal, kill, killpg},
        wait::waitpid,
    },
    unistd::{alarm, setsid},
};

use super::{
    descriptor, gate, platform,
    process::{self, Pid, Usage},
    signals::{self, Disposition},
};

/// The kernel refuses the fork this many times its budget of memory, on top of what it inherits.
const MEMORY_SLACK: u64 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Enforcement {
    /// The kernel refuses effects too, where it can.
    Kernel,
    /// Only the gate refuses them, so that a fork of the fork can open it again.
    GateOnly,
}

/// The parent's hold on an isolated fork. Dropping it kills and reaps the fork and all that it started.
pub struct Isolated {
    leader: Pid,
    answer: File,
}

impl Isolated {
    /// Runs `work` in a fork with the gate closed. Whatever happens, the fork dies at `deadline`.
    pub fn start(
        deadline: Instant,
        enforcement: Enforcement,
        work: impl FnOnce() -> Vec<u8>,
    ) -> io::Result<Self> {
        let (pipe, parent) = (descriptor::pipe()?, process::own_id());
        if let Some(leader) = process::fork()? {
            return Ok(Self { leader, answer: pipe.reader.into() });
        }
        // A panic must not unwind into the parent's code, which this fork also holds.
        let answered = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            isolate(&pipe.writer, enforcement)?;
            bind_life(parent, deadline);
            File::from(pipe.writer).write_all(&work())
        }));
        process::exit(i32::from(!matches!(answered, Ok(Ok(())))))
    }

    pub fn answer_descriptor(&self) -> BorrowedFd<'_> {
        self.answer.as_fd()
    }

    /// Sends SIGTERM to the fork's group, and gives it so long to begin its answer or die.
    pub fn ask_to_end(&self, patience: Duration) {
        if is_unreaped_child(self.leader) && killpg(self.leader, Signal::SIGTERM).is_ok() {
            let timeout = PollTimeout::try_from(patience).unwrap_or(PollTimeout::MAX);
            let _ = poll(&mut [PollFd::new(self.answer.as_fd(), PollFlags::POLLIN)], timeout);
        }
    }

    /// What `work` returned, or as much of it as came before the deadline or the fork's death.
    pub fn read_answer(&mut self, deadline: Instant) -> Vec<u8> {
        let mut answer = Vec::new();
        self.read_more(&mut answer, deadline);
        answer
    }

    /// Adds to `answer` what comes before the deadline, and tells whether that is all.
    pub fn read_more(&mut self, answer: &mut Vec<u8>, deadline: Instant) -> bool {
        let mut block = vec![0; 1 << 16];
        loop {
            let left = deadline.saturating_duration_since(Instant::now());
            let timeout = PollTimeout::try_from(left).unwrap_or(PollTimeout::MAX);
            match poll(&mut [PollFd::new(self.answer.as_fd(), PollFlags::POLLIN)], timeout) {
                Err(Errno::EINTR) => continue,
                Ok(0) => return false,
                Err(_) => return true,
                Ok(_) => {}
            }
            match self.answer.read(&mut block) {
                Ok(0) | Err(_) => return true,
                Ok(length) => answer.extend_from_slice(&block[..length]),
            }
        }
    }
}

impl Drop for Isolated {
    fn drop(&mut self) {
        // Once the fork has been reaped, its id may be another process's.
        if !is_unreaped_child(self.leader) {
            return;
        }
        platform::adopt_orphans(true);
        // The fork may not have made its group yet.
        let _ = kill(self.leader, Signal::SIGKILL);
        let _ = killpg(self.leader, Signal::SIGKILL);
        while waitpid(self.leader, None) == Err(Errno::EINTR) {}
        let group = Pid::from_raw(-self.leader.as_raw());
        while matches!(waitpid(group, None), Ok(_) | Err(Errno::EINTR)) {}
        platform::adopt_orphans(false);
    }
}

fn is_unreaped_child(child: Pid) -> bool {
    let flags = libc::WEXITED | libc::WNOHANG | libc::WNOWAIT;
    let mut information = std::mem::MaybeUninit::zeroed();
    // SAFETY: the pointer is to room for a `siginfo_t`.
    unsafe { libc::waitid(libc::P_PID, child.as_raw() as libc::id_t, information.as_mut_ptr(), flags) == 0 }
}

fn isolate(kept: &OwnedFd, enforcement: Enforcement) -> io::Result<()> {
    setsid()?;
    (1..=signals::LAST).for_each(|signal| signals::set(signal, Disposition::Default));
    signals::forget_pending();
    SigSet::empty().thread_set_mask()?;
    descriptor::close_all_except(&[kept.as_raw_fd()]);
    for _standard_stream in 0..3 {
        descriptor::publish(File::options().read(true).write(true).open("/dev/null")?.into());
    }
    lower_limit(Resource::RLIMIT_CORE, 0)?;
    gate::close();
    if enforcement == Enforcement::Kernel {
        // Not every system lets this limit be set; the budget on memory is also polled.
        let _ = lower_limit(
            Resource::RLIMIT_DATA,
            MEMORY_SLACK * crate::budgets::preview::MEMORY.get() as u64
                + Usage::of_shell().peak_kilobytes as u64 * 1024,
        );
        platform::forbid_effects();
    }
    Ok(())
}

fn lower_limit(resource: Resource, most: u64) -> io::Result<()> {
    let (soft, hard) = getrlimit(resource)?;
    Ok(setrlimit(resource, soft.min(most), hard)?)
}

/// Makes this fork die at `deadline`, or with `parent` on a system that can arrange it.
pub fn bind_life(parent: Pid, deadline: Instant) {
    let left = deadline.saturating_duration_since(Instant::now()) + Duration::from_secs(1);
    alarm::set(left.as_secs() as u32);
    platform::die_with_parent();
    if nix::unistd::getppid() != parent {
        process::exit(1);
    }
}
