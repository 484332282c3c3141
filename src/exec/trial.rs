//! Trying a line: a fork of the shell really runs it, inside a [`Trial`].

use std::{path::PathBuf, time::Duration};

use super::{Shell, with_stack};
use crate::{
    options::Opt,
    os::{descriptor, files, process, signals, timer},
    trial::{Refusal, Settings, Trial},
};

/// The shell stops the work itself when its time is up, and has this long to hand over what it found.
pub(super) const GRACE: Duration = Duration::from_secs(2);

impl Shell {
    /// Starts a trial of a typed line. The process must have no other threads.
    pub fn try_line(&mut self, line: &[u8], time: Duration) -> Result<Trial, Refusal> {
        self.in_trial(line, time, true, |shell| {
            let ran = shell.run_typed(line, None);
            if ran.exited {
                with_stack(|| shell.shut_down());
            }
            ran.status
        })
    }

    /// Starts a trial of `work`, which needs no list of changes. A hangup ends the shell code when the time is up.
    pub fn try_work(&mut self, time: Duration, work: impl FnOnce(&mut Self)) -> Result<Trial, Refusal> {
        self.in_trial(b"", time + GRACE, false, |shell| {
            shell.catch_hangup();
            timer::hang_up_after(time);
            work(shell);
            // What it left running in the background would only make the trial linger.
            let _ = signals::send_to_group(process::own_group(), signals::SIGKILL);
            0
        })
    }

    pub(super) fn in_trial(
        &mut self,
        line: &[u8],
        time: Duration,
        needs_changes: bool,
        work: impl FnOnce(&mut Self) -> i32,
    ) -> Result<Trial, Refusal> {
        let is_users = |&number: &i32| number > 2 && !descriptor::is_private(number);
        let closed = descriptor::all_open().into_iter().filter(is_users).collect();
        Trial::start(&Settings { time, needs_changes, places: self.likely_places(line), closed }, || {
            self.leave_outside_behind();
            work(self)
        })
    }

    /// The usual places for files, and whatever on the line looks like an absolute path.
    fn likely_places(&self, line: &[u8]) -> Vec<PathBuf> {
        let named = ["HOME", "TMPDIR", "OLDPWD"].map(|name| self.state.scalar(name).unwrap_or_default());
        let written = line.split(|byte| b" \t\n'\"<>|&;()=".contains(byte));
        let places = named.iter().map(|path| path.as_slice()).chain([&b"/var/tmp"[..]]).chain(written);
        places.filter(|path| path.starts_with(b"/")).map(|path| files::path(path).into()).collect()
    }

    /// The fork has none of the shell's descriptors, children or signal handlers.
    fn leave_outside_behind(&mut self) {
        std::mem::forget((self.jobs.terminal.take(), std::mem::take(&mut self.descriptors)));
        self.jobs = Default::default();
        self.state.options.set(Opt::Monitor, false);
        self.traps.is_interactive = false;
        self.traps.actions().into_iter().for_each(|(trigger, _)| self.update_disposition(trigger));
    }
}
