//! The ways out of a shell or a fork, and which of the EXIT trap and the `zshexit` hook each of them runs.
//!
//! zsh leaves from where it stands, so both see the redirections and parameters of that place. Here they run
//! at once too, and [`Flow::Exit`] then only unwinds.

use super::{Flow, Shell, Unwinding, traps::Trigger};
use crate::{
    error::{Error, Result},
    options::Opt,
    os::signals::SIGHUP,
};

impl Shell {
    /// Whether a function is running that this process called itself, and not its parent.
    pub(super) fn is_in_own_function(&self) -> bool {
        self.surroundings.functions > self.process.inherited_functions
    }

    /// For `exit`, which first returns from every function.
    pub(super) fn exit_unless_in_function(&mut self) -> Flow {
        if !self.is_in_own_function() && !self.process.is_dying {
            self.say_last_words();
        }
        Flow::Exit
    }

    /// Outside every function and file, `return` ends a script.
    pub(super) fn return_or_exit(&mut self) -> Flow {
        if self.can_return() { Flow::Return } else { self.exit_unless_in_function() }
    }

    pub(super) fn can_return(&self) -> bool {
        self.on(Opt::Interactive) || self.surroundings.functions + self.surroundings.sourced_files > 0
    }

    /// For ERR_EXIT. No function returns, so `set -e; trap cleanup EXIT; f() { false }; f` does not clean up.
    pub(super) fn exit_on_failure(&mut self) -> Flow {
        if self.traps.exit_trap_belongs_to(self.surroundings.functions) {
            self.run_exit_trap();
        }
        self.exit_silently()
    }

    /// For HUP without a trap. No function returns, and no `always` block runs.
    pub(super) fn exit_on_hangup(&mut self) -> Flow {
        if self.process.exit_status.is_some() {
            return Flow::Next;
        }
        self.set_status(SIGHUP);
        // At the prompt, the line editor first has to give the terminal back.
        if self.surroundings.pipelines > 0 {
            self.say_last_words();
            self.traps.forget(Trigger::Exit);
            (self.process.is_dying, self.process.is_hung_up) = (true, true);
        }
        Flow::Exit
    }

    /// Whether a [`Flow::Exit`] from here only unwinds, since zsh would be gone already.
    pub(super) fn exit_is_immediate(&self) -> bool {
        self.process.is_dying || !self.is_in_own_function()
    }

    /// Whether a command that ended in `result` leaves the processes beside it running: `sleep 9 | exit`.
    /// A trace needs their reports, and so still waits.
    pub(super) fn leaves_processes_behind(&self, result: &Result<Flow>) -> bool {
        let is_cut_short = match result {
            Ok(flow) => *flow == Flow::Exit && self.exit_is_immediate(),
            Err(_) => matches!(self.unwinding, None | Some(Unwinding::Exit)),
        };
        is_cut_short && !self.wants_reports()
    }

    /// After `exec` of a builtin or a function.
    pub(super) fn exit_as_if_replaced(&mut self) -> Flow {
        if self.process.exit_status.is_none() {
            self.save_history_at_end();
        }
        self.exit_silently()
    }

    /// POSIX_BUILTINS: an error of a special builtin ends a script on the spot, even inside `eval`.
    pub(super) fn fail_strictly(&mut self, error: Error) -> Error {
        let passed_on = self.abort(error);
        if !self.on(Opt::Interactive) && self.unwinding.is_none() {
            self.set_status(1);
            self.exit_silently();
            self.unwinding = Some(Unwinding::Exit);
        }
        passed_on
    }

    /// For `${name?}`, which returns from no function either. In a fork it runs no trap.
    pub(super) fn exit_for_missing_parameter(&mut self) {
        let (depth, is_fork) = (self.surroundings.functions, self.state.subshell_depth > 0);
        if depth > 0 && !is_fork && self.traps.exit_trap_belongs_to(depth) {
            self.run_exit_trap();
        }
        if depth > 0 || is_fork {
            self.traps.forget(Trigger::Exit);
        }
        self.process.is_dying = true;
    }

    /// Nothing more runs: no trap, hook or `always` block.
    pub(super) fn exit_silently(&mut self) -> Flow {
        self.traps.forget(Trigger::Exit);
        self.process.is_dying = true;
        if let Some(status) = self.process.exit_status.replace(self.state.status.shown()) {
            self.set_status(status);
        }
        Flow::Exit
    }

    pub fn shut_down(&mut self) {
        self.say_last_words();
        self.release_leftovers(0, &Ok(Flow::Exit));
    }

    /// Hangs up on running jobs, and runs the EXIT trap and the hooks. It acts only once.
    fn say_last_words(&mut self) {
        if self.process.exit_status.is_some() {
            return;
        }
        let status = *self.process.exit_status.insert(self.state.status.shown());
        if self.state.subshell_depth == 0 && self.is_real() {
            self.hang_up_jobs();
            self.save_history_at_end();
            self.log_out();
            self.set_status(status);
        }
        self.run_exit_trap();
        let result = self.run_hook("zshexit", Vec::new()).map(|_| Flow::Next);
        self.settle(result);
    }

    /// For a new fork, and for the shell that outlives an `exit` in `--setup` or `--source`.
    pub(super) fn forget_exit(&mut self) {
        (self.process.is_dying, self.process.is_hung_up, self.process.exit_status) = (false, false, None);
    }
}
