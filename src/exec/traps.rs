//! Traps: on signals, on exit, on failure and around each command.

use std::collections::BTreeMap;

use bstr::BString;

use super::{Flow, Lines, Shell, code::nowhere};
use crate::{
    error::Result,
    options::Opt,
    os::signals::{self, Disposition, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGTTIN, SIGTTOU},
    source::{Origin, Source},
    state::{Function, Value},
    syntax::tree::Statement,
};

/// In the order in which `trap` lists them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Trigger {
    Exit,
    Signal(i32),
    Error,
    Debug,
}

impl Trigger {
    pub fn from_number(number: i32) -> Option<Self> {
        match number - signals::LAST {
            _ if number == 0 => Some(Self::Exit),
            ..=0 if number > 0 => Some(Self::Signal(number)),
            1 => Some(Self::Error),
            2 => Some(Self::Debug),
            _ => None,
        }
    }

    pub fn number(self) -> i32 {
        match self {
            Self::Exit => 0,
            Self::Signal(number) => number,
            Self::Error => signals::LAST + 1,
            Self::Debug => signals::LAST + 2,
        }
    }

    /// From a name without `SIG`.
    pub fn from_name(name: &[u8]) -> Option<Self> {
        match name {
            b"EXIT" => Some(Self::Exit),
            b"ZERR" | b"ERR" => Some(Self::Error),
            b"DEBUG" => Some(Self::Debug),
            _ => signals::number(name).map(Self::Signal),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Exit => "EXIT",
            Self::Signal(number) => signals::name(number).unwrap_or_default(),
            Self::Error => "ZERR",
            Self::Debug => "DEBUG",
        }
    }

    pub fn of_function(name: &[u8]) -> Option<Self> {
        Self::from_name(name.strip_prefix(b"TRAP")?)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Action {
    /// Empty code ignores the signal. `spelled` is the name that the user gave the trigger.
    Code {
        code: BString,
        spelled: BString,
    },
    Function {
        name: BString,
        ignores: bool,
    },
}

#[derive(Clone)]
struct Trap {
    action: Action,
    /// For EXIT: how many calls deep the function is whose return runs it, and in which subshell.
    /// Under POSIX_TRAPS no function owns it.
    owner: (Option<usize>, usize),
}

/// A trap that a function has replaced until it returns.
struct Shadowed {
    depth: usize,
    trigger: Trigger,
    trap: Option<Trap>,
    function: Option<Function>,
}

#[derive(Default)]
pub(super) struct Traps {
    table: BTreeMap<Trigger, Trap>,
    shadowed: Vec<Shadowed>,
    /// Signal traps now running, which their own signal does not interrupt.
    running: Vec<Trigger>,
    /// What a trap that ran during a read asked for, with its status.
    deferred: Option<(Result<Flow>, i32)>,
    /// This process has the dispositions of an interactive shell.
    pub is_interactive: bool,
    /// The ZERR trap has run for the current failure, in a command nested in this one.
    pub failure_handled: bool,
    /// A compound or negated command has ended since a statement last began, so a failure does not count.
    pub failure_excused: bool,
}

impl Traps {
    pub fn is_set(&self, trigger: Trigger) -> bool {
        self.table.contains_key(&trigger)
    }

    /// For a trigger that is no signal.
    pub fn forget(&mut self, trigger: Trigger) {
        self.table.remove(&trigger);
        self.shadowed.retain(|old| old.trigger != trigger);
    }

    /// The EXIT trap was set this many calls deep, or under POSIX_TRAPS.
    pub fn exit_trap_belongs_to(&self, depth: usize) -> bool {
        self.table.get(&Trigger::Exit).is_some_and(|trap| trap.owner.0.is_none_or(|owner| owner == depth))
    }

    pub fn has_deferred(&self) -> bool {
        self.deferred.is_some()
    }

    pub fn is_empty(&self) -> bool {
        self.table.is_empty()
    }

    pub fn actions(&self) -> Vec<(Trigger, Action)> {
        self.table.iter().map(|(trigger, trap)| (*trigger, trap.action.clone())).collect()
    }
}

impl Action {
    fn ignores(&self) -> bool {
        match self {
            Self::Code { code, .. } => code.is_empty(),
            Self::Function { ignores, .. } => *ignores,
        }
    }
}

impl Shell {
    pub(super) fn set_function_trap(&mut self, trigger: Trigger, name: &[u8], function: &Function) {
        let ignores = function.body.as_ref().is_some_and(|body| body.list.statements.is_empty());
        self.set_trap(trigger, Some(Action::Function { name: name.into(), ignores }));
    }

    pub(super) fn set_trap(&mut self, trigger: Trigger, action: Option<Action>) {
        let depth = self.surroundings.functions;
        let is_local =
            if trigger == Trigger::Exit { !self.on(Opt::PosixTraps) } else { self.on(Opt::LocalTraps) };
        self.jobs.has_news_for_trap &= trigger != Trigger::Signal(signals::SIGCHLD);
        let (trap, function) = self.take_trap(trigger);
        let is_first = !self.traps.shadowed.iter().any(|old| (old.depth, old.trigger) == (depth, trigger));
        if is_local && depth > 0 && is_first {
            self.traps.shadowed.push(Shadowed { depth, trigger, trap, function });
        }
        let owner = (is_local.then_some(depth), self.state.subshell_depth);
        self.traps.table.extend(action.map(|action| (trigger, Trap { action, owner })));
        self.update_disposition(trigger);
    }

    fn take_trap(&mut self, trigger: Trigger) -> (Option<Trap>, Option<Function>) {
        let trap = self.traps.table.remove(&trigger);
        let function = match &trap {
            Some(Trap { action: Action::Function { name, .. }, .. }) => self.state.functions.remove(name),
            _ => None,
        };
        (trap, function)
    }

    pub(super) fn update_disposition(&self, trigger: Trigger) {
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
            (None, _) if !self.traps.is_interactive => Disposition::Default,
            (None, SIGINT) => Disposition::Catch,
            (None, SIGHUP) if !self.process.serves_debugger => Disposition::Catch,
            (None, SIGQUIT | SIGTERM | SIGTSTP | SIGTTIN | SIGTTOU) => Disposition::Ignore,
            (None, _) => Disposition::Default,
        };
        signals::set(signal, disposition);
    }

    pub(super) fn take_signals(&mut self) {
        self.traps.is_interactive = true;
        for signal in [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGTTIN, SIGTTOU] {
            self.update_disposition(Trigger::Signal(signal));
        }
    }

    /// Undoes [`Shell::take_signals`]. A process that the shell could not resume must not be `suspendable`.
    pub(super) fn release_signals(&mut self, suspendable: bool) {
        if std::mem::take(&mut self.traps.is_interactive) {
            let stops = if suspendable { &[SIGTSTP, SIGTTIN, SIGTTOU][..] } else { &[] };
            [SIGHUP, SIGINT, SIGQUIT, SIGTERM]
                .iter()
                .chain(stops)
                .for_each(|&signal| self.update_disposition(Trigger::Signal(signal)));
        }
    }

    /// A fork keeps trap functions, ignored signals, ZERR and DEBUG.
    pub(super) fn reset_traps_for_child(&mut self, suspendable: bool) {
        signals::forget_pending();
        self.traps.shadowed.clear();
        self.release_signals(suspendable);
        for (trigger, action) in self.traps.actions() {
            let stays =
                action.ignores() || matches!(action, Action::Function { .. }) || trigger >= Trigger::Error;
            if !stays {
                self.traps.table.remove(&trigger);
                self.update_disposition(trigger);
            }
        }
    }

    /// `(…)` and substitutions stop ignoring signals, unless POSIX_TRAPS is on. Programs go on ignoring them.
    pub(super) fn forget_ignored_signals(&mut self) {
        for (trigger, action) in self.traps.actions() {
            if matches!(&action, Action::Code { code, .. } if code.is_empty()) && !self.on(Opt::PosixTraps) {
                self.traps.table.remove(&trigger);
                self.update_disposition(trigger);
            }
        }
    }

    /// After a function has returned with `result`: restores the traps that it replaced, and runs its EXIT trap.
    pub(super) fn leave_trap_scope(&mut self, result: Result<Flow>) -> Result<Flow> {
        let (depth, mut exit_trap) = (self.surroundings.functions + 1, None);
        while let Some(old) = self.traps.shadowed.pop_if(|old| old.depth >= depth) {
            let (trap, function) = self.take_trap(old.trigger);
            if let (Some(Trap { action: Action::Function { name, .. }, .. }), Some(function)) =
                (&old.trap, old.function)
            {
                self.state.functions.insert(name.clone(), function);
            }
            self.traps.table.extend(old.trap.map(|trap| (old.trigger, trap)));
            self.update_disposition(old.trigger);
            if old.trigger == Trigger::Exit {
                exit_trap = trap.map(|trap| (trap.action, function));
            }
        }
        let (is_left_to_fork, failed) =
            (self.is_abandoning_suspended(), result.is_err() && self.unwinding.is_none());
        let Some((action, function)) =
            exit_trap.filter(|_| !self.surroundings.in_trap && !is_left_to_fork && !failed)
        else {
            return result;
        };
        let (unwinding, status) = (self.unwinding.take(), self.state.status);
        // `exit 4` keeps its status for the end of the shell, and itself succeeds.
        if matches!(result, Ok(Flow::Exit)) {
            self.state.status = 0;
        }
        let flow = self.run_action(Trigger::Exit, action, function)?;
        self.unwinding = unwinding;
        if flow != Flow::Next {
            return Ok(flow);
        }
        self.state.status = status;
        result
    }

    /// At the end of the shell, or of the subshell that set it.
    pub(super) fn run_exit_trap(&mut self) {
        let is_ours = self
            .traps
            .table
            .get(&Trigger::Exit)
            .is_some_and(|trap| trap.owner.1 == self.state.subshell_depth);
        if is_ours && let (Some(trap), function) = self.take_trap(Trigger::Exit) {
            let result = self.run_action(Trigger::Exit, trap.action, function);
            self.settle(result);
        }
    }

    pub(super) fn run_trap(&mut self, trigger: Trigger) -> Result<Flow> {
        let is_blocked = if let Trigger::Signal(_) = trigger {
            self.traps.running.contains(&trigger)
        } else {
            self.surroundings.in_trap
        };
        let Some(trap) = self.traps.table.get(&trigger).filter(|_| !is_blocked) else {
            return Ok(Flow::Next);
        };
        let function = if let Action::Function { name, .. } = &trap.action {
            self.function(name).cloned()
        } else {
            None
        };
        self.run_action(trigger, trap.action.clone(), function)
    }

    /// `$?` survives, unless the trap exits, returns from the enclosing function or, as a function, fails.
    fn run_action(&mut self, trigger: Trigger, action: Action, function: Option<Function>) -> Result<Flow> {
        let outer = (
            self.state.status,
            self.certainty,
            self.state.line,
            (self.traps.failure_handled, self.traps.failure_excused),
            self.substitution_status,
        );
        let (pipe_statuses, is_function) = (self.state.pipe_statuses.clone(), function.is_some());
        self.traps.running.push(trigger);
        let result = self.within(
            |inside| (inside.in_trap, inside.borrowed_code, inside.lines) = (true, true, Lines::Frozen),
            |shell| match (action, function) {
                (Action::Function { name, .. }, Some(function)) => {
                    shell.call(&name, function, vec![trigger.number().to_string().into()], &nowhere())
                }
                (Action::Code { code, .. }, _) => {
                    shell.run_whole(&Source::new(code, Origin::Evaluated { at: None }), "trap")
                }
                _ => Ok(Flow::Next),
            },
        );
        self.traps.running.pop();
        (
            self.state.line,
            (self.traps.failure_handled, self.traps.failure_excused),
            self.substitution_status,
        ) = (outer.2, outer.3, outer.4);
        self.state.pipe_statuses = pipe_statuses;
        match self.catch(result)? {
            Some(flow @ (Flow::Exit | Flow::Return)) => Ok(flow),
            Some(Flow::Next) if is_function && self.state.status != 0 && trigger != Trigger::Exit => {
                Err(self.interrupt(self.state.status))
            }
            flow => {
                (self.state.status, self.certainty) = (outer.0, outer.1);
                Ok(flow.unwrap_or(Flow::Next))
            }
        }
    }

    /// Runs the DEBUG trap. Gives a flow if the statement is not to run, which setting ERR_EXIT asks for.
    pub(super) fn debug_before(&mut self, statement: &Statement) -> Result<Option<Flow>> {
        if self.surroundings.in_trap || !self.traps.is_set(Trigger::Debug) {
            return Ok(None);
        }
        let exits_on_error = self.on(Opt::ErrExit);
        self.state.options.set(Opt::ErrExit, false);
        self.state.set_quietly("ZSH_DEBUG_CMD", Value::Scalar(crate::syntax::print::lines(statement)))?;
        let flow = self.tested(|shell| shell.run_trap(Trigger::Debug));
        let skips = self.on(Opt::ErrExit);
        self.state.options.set(Opt::ErrExit, exits_on_error);
        self.state.unset("ZSH_DEBUG_CMD")?;
        Ok(Some(flow?).filter(|&flow| skips || flow != Flow::Next))
    }

    /// Acts on the signals that have arrived.
    #[inline]
    pub(super) fn handle_signals(&mut self) -> Result<Flow> {
        if signals::any_pending() || self.traps.has_deferred() {
            self.handle_each_signal()
        } else {
            Ok(Flow::Next)
        }
    }

    #[cold]
    fn handle_each_signal(&mut self) -> Result<Flow> {
        if let Some((deferred, status)) = self.traps.deferred.take() {
            self.set_status(status);
            return deferred;
        }
        while signals::any_pending()
            && let Some(signal) = signals::take_pending()
        {
            let flow = match signal {
                signals::SIGCHLD if !self.background_job_changed() => Flow::Next,
                crate::exec::jobs::ALERT if self.jobs.lookout.is_some() => {
                    self.heed_lookout();
                    Flow::Next
                }
                _ if self.traps.is_set(Trigger::Signal(signal)) => self.run_trap(Trigger::Signal(signal))?,
                SIGINT => return Err(self.interrupt(128 + SIGINT)),
                SIGHUP => {
                    self.set_status(SIGHUP);
                    Flow::Exit
                }
                _ => Flow::Next,
            };
            if flow != Flow::Next {
                return Ok(flow);
            }
        }
        Ok(Flow::Next)
    }

    /// The CHLD trap is not for programs in the foreground, nor for substitutions.
    fn background_job_changed(&mut self) -> bool {
        self.poll_children();
        std::mem::take(&mut self.jobs.has_news_for_trap)
    }

    /// Abandons the command as an interrupt would, once the wait that is going on has returned.
    pub(super) fn abandon_after_wait(&mut self, status: i32) {
        self.traps.deferred = Some((Err(self.interrupt(status)), status));
    }

    /// Acts on signals in the middle of a wait. If that ends the command, the end comes after it has returned.
    pub(super) fn carries_on_after_signals(&mut self) -> bool {
        self.refuse_suspension();
        match self.handle_signals() {
            Ok(Flow::Next) => return true,
            other => self.traps.deferred = Some((other, self.state.status)),
        }
        false
    }
}
