//! Running a trap, and what it leaves of the status and the flow of control.

use super::{Action, Trap, Trigger};
use crate::{
    error::Result,
    exec::{Flow, Lines, Shell, code::nowhere},
    options::Opt,
    os::signals,
    state::{Function, Value},
    syntax::tree::Statement,
};

impl Shell {
    /// After a function has returned with `result`: restores the traps that it replaced, and runs its EXIT trap.
    pub(in crate::exec) fn leave_trap_scope(&mut self, result: Result<Flow>) -> Result<Flow> {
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
                exit_trap = trap.filter(|trap| trap.owner.is_some()).map(|trap| (trap.action, function));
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
            self.set_status(0);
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
    pub(in crate::exec) fn run_exit_trap(&mut self) {
        if let (Some(trap), function) = self.take_trap(Trigger::Exit) {
            let result = self.run_action(Trigger::Exit, trap.action, function);
            self.settle(result);
        }
    }

    pub(in crate::exec) fn run_trap(&mut self, trigger: Trigger) -> Result<Flow> {
        let is_blocked = match trigger {
            Trigger::Signal(signal) if self.traps.running.contains(&trigger) => {
                if !self.traps.waiting.contains(&signal) {
                    self.traps.waiting.push(signal);
                }
                true
            }
            Trigger::Signal(_) => false,
            _ => self.surroundings.in_trap,
        };
        let Some(trap) = self.traps.table.get(&trigger).filter(|_| !is_blocked) else {
            return Ok(Flow::Next);
        };
        let function = if let Action::Function { name, .. } = &trap.action {
            self.function(name).cloned()
        } else {
            None
        };
        let result = self.run_action(trigger, trap.action.clone(), function);
        if let (Trigger::Signal(signal), false) = (trigger, matches!(result, Ok(Flow::Next))) {
            self.traps.leaving_signal = Some(signal);
        }
        result
    }

    /// `$?` survives, unless the trap exits, returns from the enclosing function or, as a function, returns a failure.
    fn run_action(&mut self, trigger: Trigger, action: Action, function: Option<Function>) -> Result<Flow> {
        let outer = (
            self.state.status,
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
                (Action::Code { code, .. }, _) => shell.in_context("trap", |shell| shell.run_list(&code)),
                _ => Ok(Flow::Next),
            },
        );
        self.traps.running.pop();
        self.traps.waiting.drain(..).for_each(signals::simulate);
        (
            self.state.line,
            (self.traps.failure_handled, self.traps.failure_excused),
            self.substitution_status,
        ) = (outer.1, outer.2, outer.3);
        if is_function {
            self.state.pipe_statuses = pipe_statuses;
        }
        let returned_failure = is_function && self.traps.call_ended_in_return && self.state.status() != 0;
        match self.catch(result)? {
            Some(flow @ (Flow::Exit | Flow::Return)) => Ok(flow),
            Some(Flow::Next) if returned_failure && trigger != Trigger::Exit => {
                Err(self.interrupt(self.state.status()))
            }
            None if matches!(trigger, Trigger::Signal(_) | Trigger::Error) => Ok(self.finish(1)),
            flow => {
                self.state.status = outer.0;
                Ok(flow.unwrap_or(Flow::Next))
            }
        }
    }

    /// Runs the DEBUG trap. Gives a flow if the statement is not to run, which setting ERR_EXIT asks for.
    pub(in crate::exec) fn debug_before(&mut self, statement: &Statement) -> Result<Option<Flow>> {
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
}
