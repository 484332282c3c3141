//! Ctrl-C and Ctrl-Z while the shell itself runs the last stage of a pipeline.
//!
//! The other stages have a process group of their own, so that they can be suspended, and the terminal sends
//! its signals there and not to the shell. A small process in that group, the lookout, notes them and alerts
//! the shell. It also keeps the group alive for the programs that the last stage starts.

use std::{
    io,
    os::fd::{AsRawFd, OwnedFd, RawFd},
    time::Duration,
};

use bstr::BString;

use super::Job;
use crate::{
    exec::{Shell, traps::Trigger},
    os::{
        descriptor, keyboard,
        process::{self, Pid},
        signals::{self, Disposition, Postponed, SIGCONT, SIGINT, SIGKILL, SIGQUIT, SIGTSTP},
    },
};

/// How the lookout tells the shell to ask. The shell has no other use for this signal.
pub(in crate::exec) const ALERT: i32 = SIGTSTP;

/// A signal that comes just before the lookout starts to wait is noticed after this time.
const NAP: Duration = Duration::from_millis(50);

pub(in crate::exec) struct Lookout {
    id: Pid,
    pub group: Pid,
    /// The pipeline, to name it if it is suspended between programs.
    pub text: BString,
    /// A byte written here is answered with the keys pressed since the last one.
    line: OwnedFd,
    /// The stages are suspended, and the shell has yet to follow or to refuse.
    pub wants_suspension: bool,
    has_passed_on_interrupt: bool,
}

#[derive(Clone, Copy, Default)]
struct Keys {
    interrupt: bool,
    suspend: bool,
}

impl Keys {
    fn to_byte(self) -> u8 {
        u8::from(self.interrupt) | u8::from(self.suspend) << 1
    }

    fn from_byte(byte: u8) -> Self {
        Self { interrupt: byte & 1 != 0, suspend: byte & 2 != 0 }
    }
}

impl Lookout {
    /// The answer covers every signal whose effect on a stage the shell can have seen. Waiting for the alert
    /// instead would let `slow | { read x; rm $x* }` go on after Ctrl-C has ended `slow`.
    fn ask(&self) -> Keys {
        let postponed = Postponed::all();
        // A program may stop its whole group with a signal that cannot be caught.
        let _ = signals::send(self.id, SIGCONT);
        let answer = descriptor::exchange_byte(&self.line).map(Keys::from_byte).unwrap_or_default();
        drop(postponed);
        signals::forget(ALERT);
        answer
    }
}

/// The whole life of the lookout. It ends when the shell's end of `line` closes.
fn keep_watch(line: RawFd, shell: Pid, postponed: Postponed) -> ! {
    descriptor::close_all_except(&[line]);
    signals::forget_pending();
    [SIGINT, SIGTSTP].into_iter().for_each(|signal| signals::set(signal, Disposition::Catch));
    signals::set(SIGQUIT, Disposition::Ignore);
    drop(postponed);
    let mut keys = Keys::default();
    loop {
        let is_asked = keyboard::wait_for_input(line, NAP).unwrap_or(false);
        for signal in signals::take_pending() {
            keys.interrupt |= signal == SIGINT;
            keys.suspend |= signal == SIGTSTP;
        }
        if is_asked {
            let answer = [std::mem::take(&mut keys).to_byte()];
            if !matches!(descriptor::read(line, &mut [0]), Ok(1))
                || descriptor::write_all(line, &answer).is_err()
            {
                process::exit(0);
            }
        } else if keys.to_byte() != 0 {
            // Again after each nap, since the shell may have been just about to block.
            let _ = signals::send(shell, ALERT);
        }
    }
}

impl Shell {
    /// For a foreground `job` whose last stage is about to run. False if none is needed, or one is there.
    pub(in crate::exec) fn post_lookout(&mut self, job: &Job, text: impl FnOnce() -> BString) -> bool {
        let (Some(group), None, Some(_)) = (job.group, &self.jobs.lookout, &self.jobs.terminal) else {
            return false;
        };
        let Ok((line, theirs)) = descriptor::socket_pair() else { return false };
        let (shell, postponed) = (process::own_id(), Postponed::all());
        let Ok(forked) = process::fork() else { return false };
        let _ = process::join_group(forked.unwrap_or_else(process::own_id), group);
        let Some(id) = forked else { keep_watch(theirs.as_raw_fd(), shell, postponed) };
        signals::set(ALERT, Disposition::Catch);
        self.jobs.lookout = Some(Lookout {
            id,
            group,
            text: text(),
            line,
            wants_suspension: false,
            has_passed_on_interrupt: false,
        });
        true
    }

    /// Ends the lookout, if there is one. Says whether it ever saw Ctrl-C.
    pub(in crate::exec) fn recall_lookout(&mut self) -> bool {
        self.heed_lookout();
        let Some(lookout) = self.jobs.lookout.take() else { return false };
        let _ = signals::send(lookout.id, SIGKILL);
        self.wait_for(lookout.id);
        self.update_disposition(Trigger::Signal(ALERT));
        signals::forget(ALERT);
        lookout.has_passed_on_interrupt
    }

    /// Makes the keys that the lookout has seen the shell's own.
    pub(in crate::exec) fn heed_lookout(&mut self) {
        self.heed_keys(true);
    }

    pub(in crate::exec) fn heed_alert(&mut self) {
        if signals::is_pending(ALERT) {
            self.heed_lookout();
        }
    }

    /// A program that took Ctrl-C and then succeeded, as an editor does, has dealt with it.
    pub(super) fn heed_lookout_after(&mut self, job: &Job) {
        self.heed_keys(job.status() != 0);
    }

    fn heed_keys(&mut self, heeds_interrupt: bool) {
        let Some(lookout) = &mut self.jobs.lookout else { return };
        let keys = lookout.ask();
        lookout.wants_suspension |= keys.suspend;
        if keys.interrupt && heeds_interrupt {
            lookout.has_passed_on_interrupt = true;
            signals::simulate(SIGINT);
        }
    }

    /// In the middle of a read or a substitution there is no rest of the command to hand to a fork.
    pub(in crate::exec) fn refuse_suspension(&mut self) {
        self.heed_lookout();
        let Some(lookout) = self.jobs.lookout.as_mut().filter(|lookout| lookout.wants_suspension) else {
            return;
        };
        lookout.wants_suspension = false;
        let _ = signals::send_to_group(lookout.group, SIGCONT);
        self.print_job_news(b"zsh: job can't be suspended\n");
    }

    /// One read, for which the shell takes the terminal back from the stages if it has to.
    pub(in crate::exec) fn read_beside_stages(
        &mut self,
        number: RawFd,
        block: &mut [u8],
    ) -> io::Result<usize> {
        let result = descriptor::read(number, block);
        let (Some(lookout), Some(terminal)) = (&self.jobs.lookout, &self.jobs.terminal) else {
            return result;
        };
        match result {
            Err(error) if error.raw_os_error() == Some(libc::EIO) && descriptor::is_terminal(number) => {
                // The stages keep the terminal while nothing is typed, so that Ctrl-C reaches them.
                while !keyboard::wait_for_input(number, Duration::MAX)? {}
                terminal.give_to(process::own_group())?;
                let result = descriptor::read(number, block);
                terminal.give_to(lookout.group).and(result)
            }
            Ok(0) => {
                self.heed_lookout();
                let is_interrupted = signals::is_pending(SIGINT) && !self.traps.has_deferred();
                if is_interrupted { Err(io::ErrorKind::Interrupted.into()) } else { Ok(0) }
            }
            other => other,
        }
    }
}
