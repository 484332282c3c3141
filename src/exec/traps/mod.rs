//! Traps: on signals, on exit, on failure and around each command. This file has the table of them.

mod arrival;
mod dispositions;
mod running;
mod trigger;

use std::{collections::BTreeMap, rc::Rc};

use bstr::BString;

pub(super) use self::trigger::Trigger;
use super::{Flow, Shell};
use crate::{error::Result, options::Opt, os::signals, state::Function, syntax::tree::List};

#[derive(Clone)]
pub(super) enum Action {
    /// Empty code ignores the signal. `spelled` is the name that the user gave the trigger.
    Code {
        code: Rc<List>,
        spelled: BString,
    },
    Function {
        name: BString,
    },
}

#[derive(Clone)]
struct Trap {
    action: Action,
    /// For EXIT: how many calls deep the function is whose return runs it. Under POSIX_TRAPS none owns it.
    owner: Option<usize>,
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
    /// Signals that arrived while their own trap ran, and wait for its end.
    waiting: Vec<i32>,
    /// The signal whose trap last left a function or a loop.
    leaving_signal: Option<i32>,
    /// How many more runs of the CHLD trap were due when this one began.
    owed_child_traps: usize,
    /// What a trap that ran during a read asked for, with its status.
    deferred: Option<(Result<Flow>, i32)>,
    /// This process has the dispositions of an interactive shell.
    pub is_interactive: bool,
    /// The ZERR trap has run for the current failure, in a command nested in this one.
    pub failure_handled: bool,
    /// A compound or negated command has ended since a statement last began, so a failure does not count.
    pub failure_excused: bool,
    /// The function that ended last did so with `return`.
    pub call_ended_in_return: bool,
    /// QUIT is caught only so that a script outlives it; its programs do not.
    outlives_quit: bool,
    /// HUP is caught even without a trap, so that the `zshexit` hook runs.
    catches_hangup: bool,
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
        self.table.get(&Trigger::Exit).is_some_and(|trap| trap.owner.is_none_or(|owner| owner == depth))
    }

    pub fn has_deferred(&self) -> bool {
        self.deferred.is_some()
    }

    pub fn is_empty(&self) -> bool {
        self.table.is_empty()
    }

    /// Whether any trap has code, which a program in the shell's place could not run.
    pub fn any_acts(&self) -> bool {
        self.acting().next().is_some()
    }

    pub fn acting(&self) -> impl Iterator<Item = Trigger> {
        self.table.iter().filter(|(_, trap)| !trap.action.ignores()).map(|(trigger, _)| *trigger)
    }

    pub fn actions(&self) -> Vec<(Trigger, Action)> {
        self.table.iter().map(|(trigger, trap)| (*trigger, trap.action.clone())).collect()
    }
}

impl Action {
    fn ignores(&self) -> bool {
        // Despite the manual, an empty function does not.
        matches!(self, Self::Code { code, .. } if code.statements.is_empty())
    }
}

impl Shell {
    pub(super) fn set_function_trap(&mut self, trigger: Trigger, name: &[u8]) {
        self.set_trap(trigger, Some(Action::Function { name: name.into() }));
    }

    pub(super) fn set_trap(&mut self, trigger: Trigger, action: Option<Action>) {
        let depth = self.surroundings.functions;
        let is_local =
            if trigger == Trigger::Exit { !self.on(Opt::PosixTraps) } else { self.on(Opt::LocalTraps) };
        if trigger == Trigger::Signal(signals::SIGCHLD) && !self.traps.is_set(trigger) {
            self.jobs.news_for_trap = 0;
        }
        let (trap, function) = self.take_trap(trigger);
        let is_first = !self.traps.shadowed.iter().any(|old| (old.depth, old.trigger) == (depth, trigger));
        if is_local && depth > 0 && is_first {
            self.traps.shadowed.push(Shadowed { depth, trigger, trap, function });
        }
        let owner = is_local.then_some(depth);
        self.traps.table.extend(action.map(|action| (trigger, Trap { action, owner })));
        self.update_disposition(trigger);
    }

    /// A function does not see its caller's EXIT trap, unless that was set under POSIX_TRAPS.
    #[inline]
    pub(super) fn enter_trap_scope(&mut self) {
        let is_local = self.traps.table.get(&Trigger::Exit).is_some_and(|trap| trap.owner.is_some());
        if is_local && !self.on(Opt::PosixTraps) {
            let (depth, (trap, function)) = (self.surroundings.functions + 1, self.take_trap(Trigger::Exit));
            self.traps.shadowed.push(Shadowed { depth, trigger: Trigger::Exit, trap, function });
        }
    }

    fn take_trap(&mut self, trigger: Trigger) -> (Option<Trap>, Option<Function>) {
        let trap = self.traps.table.remove(&trigger);
        let function = match &trap {
            Some(Trap { action: Action::Function { name, .. }, .. }) => self.state.functions.remove(name),
            _ => None,
        };
        (trap, function)
    }
}
