//! Which signals the process catches or ignores, given its traps and whether it is interactive.

use super::{Action, Trigger};
use crate::{
    exec::{Shell, fork::Purpose},
    options::Opt,
    os::signals::{self, Disposition, SIGHUP, SIGINT, SIGPIPE, SIGQUIT, SIGTERM, SIGTSTP, SIGTTIN, SIGTTOU},
};

impl Shell {
    pub(in crate::exec) fn update_disposition(&self, trigger: Trigger) {
        let signal = match trigger {
            Trigger::Signal(signal) => signal,
            Trigger::Exit if self.traps.is_set(trigger) => SIGHUP,
            _ => return,
        };
        let disposition = match (self.traps.table.get(&Trigger::Signal(signal)), signal) {
            // Ignoring SIGCHLD would lose the statuses of children.
            (Some(trap), signals::SIGCHLD) if trap.action.ignores() => Disposition::Default,
            (Some(trap), _) if trap.action.ignores() => Disposition::Ignore,
            (Some(_), _) => Disposition::Catch,
            // A hangup runs the EXIT trap.
            (None, SIGHUP) if trigger == Trigger::Exit && !self.process.serves_debugger => Disposition::Catch,
            (None, SIGHUP) if self.traps.catches_hangup => Disposition::Catch,
            (None, _) if !self.traps.is_interactive => Disposition::Default,
            (None, SIGINT) => Disposition::Catch,
            // A builtin that writes to a closed pipe must not end the shell of a terminal.
            (None, SIGPIPE) if self.jobs.terminal.is_some() => Disposition::Catch,
            (None, SIGHUP) if !self.process.serves_debugger => Disposition::Catch,
            (None, SIGQUIT | SIGTERM | SIGTSTP | SIGTTIN | SIGTTOU) => Disposition::Ignore,
            (None, _) => Disposition::Default,
        };
        signals::set(signal, disposition);
    }

    pub(in crate::exec) fn take_signals(&mut self) {
        self.traps.is_interactive = true;
        for signal in [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGTTIN, SIGTTOU] {
            self.update_disposition(Trigger::Signal(signal));
        }
    }

    /// Undoes [`Shell::take_signals`]. A process that the shell could not resume must not be `suspendable`.
    pub(in crate::exec) fn release_signals(&mut self, suspendable: bool) {
        if std::mem::take(&mut self.traps.is_interactive) {
            let stops = if suspendable { &[SIGTSTP, SIGTTIN, SIGTTOU][..] } else { &[] };
            [SIGHUP, SIGINT, SIGPIPE, SIGQUIT, SIGTERM]
                .iter()
                .chain(stops)
                .for_each(|&signal| self.update_disposition(Trigger::Signal(signal)));
        }
    }

    /// QUIT does not end a script. Catching it, unlike ignoring it, leaves its programs the default.
    pub(in crate::exec) fn outlive_quit(&mut self) {
        if !signals::is_ignored(SIGQUIT) {
            self.traps.outlives_quit = true;
            signals::set(SIGQUIT, Disposition::Catch);
        }
    }

    /// Forks do not follow: one that is about to become a program would lose the signal.
    pub(in crate::exec) fn catch_hangup(&mut self) {
        if !signals::is_ignored(SIGHUP) {
            self.traps.catches_hangup = true;
            signals::set(SIGHUP, Disposition::Catch);
        }
    }

    /// Every fork keeps trap functions, ignored signals, ZERR and DEBUG.
    pub(in crate::exec) fn reset_traps_for_child(&mut self, purpose: Purpose, suspendable: bool) {
        signals::forget_pending();
        self.traps.shadowed.clear();
        self.traps.deferred = None;
        if std::mem::take(&mut self.traps.catches_hangup) {
            self.update_disposition(Trigger::Signal(SIGHUP));
        }
        self.release_signals(suspendable);
        if std::mem::take(&mut self.traps.outlives_quit) {
            self.update_disposition(Trigger::Signal(SIGQUIT));
        }
        for (trigger, action) in self.traps.actions() {
            let is_function = matches!(action, Action::Function { .. });
            let stays = match trigger {
                Trigger::Exit => {
                    is_function
                        && purpose == Purpose::Substitution
                        && self.traps.exit_trap_belongs_to(self.surroundings.functions)
                }
                Trigger::Signal(_) => is_function || action.ignores() || purpose == Purpose::Stage,
                Trigger::Error | Trigger::Debug => true,
            };
            if !stays {
                self.traps.table.remove(&trigger);
                self.update_disposition(trigger);
            }
        }
    }

    /// `(…)` and substitutions stop ignoring signals, unless POSIX_TRAPS is on. Programs go on ignoring them.
    pub(in crate::exec) fn forget_ignored_signals(&mut self) {
        for (trigger, action) in self.traps.actions() {
            if action.ignores() && !self.on(Opt::PosixTraps) {
                self.traps.table.remove(&trigger);
                self.update_disposition(trigger);
            }
        }
    }
}
