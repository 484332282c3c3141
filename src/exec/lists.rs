//! Lists and their `&&` and `||`, and what follows a failure: the ZERR trap, ERR_EXIT and ERR_RETURN.

use super::{Flow, Shell, Unwinding, command::Afterwards, preview::Stretch, traps::Trigger};
use crate::{
    error::{At, Error, Result},
    expand::Host,
    options::Opt,
    syntax::tree::{CommandKind, Connector, Ending, List, Pipeline, Statement},
    trace::{
        Detail, Values,
        execute::{Certainty, Execute},
    },
};

impl Shell {
    pub(super) fn run_list(&mut self, list: &List) -> Result<Flow> {
        self.run_list_then(list, Afterwards::GoOn)
    }

    pub(super) fn run_list_then(&mut self, list: &List, afterwards: Afterwards) -> Result<Flow> {
        let Some((last, others)) = list.statements.split_last() else { return Ok(self.finish(0)) };
        let stretch = self.begin_stretch();
        for (index, statement) in others.iter().enumerate() {
            let flow = self.run_part(stretch, index, statement, Afterwards::GoOn)?;
            if flow != Flow::Next {
                return Ok(flow);
            }
        }
        self.run_part(stretch, others.len(), last, afterwards)
    }

    /// In a preview, outcomes that part within a statement may meet again after it.
    #[inline]
    fn run_part(
        &mut self,
        list: Option<Stretch>,
        index: usize,
        statement: &Statement,
        afterwards: Afterwards,
    ) -> Result<Flow> {
        let Some(list) = list else { return self.run_statement(statement, afterwards) };
        let part = self.begin_part(list, index);
        let result = self.run_statement(statement, afterwards);
        self.end_part(part, matches!(result, Ok(Flow::Next))).and(result)
    }

    /// Runs code whose status is about to be tested.
    pub(super) fn tested<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.within(|inside| (inside.ignores_err_exit, inside.ignores_err_return) = (true, true), work)
    }

    fn run_statement(&mut self, statement: &Statement, afterwards: Afterwards) -> Result<Flow> {
        if !self.on(Opt::Exec) {
            return self.check_unexecuted(statement);
        }
        self.print_warnings();
        self.check_interrupt().at(&statement.span)?;
        self.poll_children();
        self.suspend_if_stages_are()?;
        self.mirror_tables();
        self.arrive_at(&statement.span);
        let debugs_before = self.traps.is_set(Trigger::Debug) && self.on(Opt::DebugBeforeCmd);
        if debugs_before && let Some(flow) = self.debug_before(statement)? {
            return Ok(flow);
        }
        (self.traps.failure_handled, self.traps.failure_excused) = (false, false);
        let constructs = self.state.constructs.len();
        let (result, reached_last) = self.run_chain(statement, afterwards);
        self.state.constructs.truncate(constructs);
        let counts = reached_last && !self.traps.failure_excused;
        let mut flow = match result {
            Ok(flow) => flow,
            Err(error) => return Err(self.after_error(error, counts)),
        };
        if !self.traps.is_empty() && !debugs_before && !self.on(Opt::DebugBeforeCmd) && flow == Flow::Next {
            let last = statement.rest.last().filter(|_| reached_last);
            self.arrive_at(last.map_or(&statement.span, |(_, pipeline)| &pipeline.span));
            flow = self.run_trap(Trigger::Debug)?;
        }
        if counts && flow != Flow::Exit && self.has_heeded_failure() {
            flow = self.after_failure(flow)?;
        }
        if flow == Flow::Next { self.handle_signals() } else { Ok(flow) }
    }

    /// Also says whether it reached the last pipeline: `false && true` does not trigger ERR_EXIT.
    fn run_chain(&mut self, statement: &Statement, afterwards: Afterwards) -> (Result<Flow>, bool) {
        let rest = statement.rest.iter().map(|(connector, pipeline)| (Some(*connector), pipeline));
        let (mut counts, decisions) =
            (false, if statement.rest.is_empty() { 0 } else { self.decision_count() });
        for (index, (connector, pipeline)) in
            std::iter::once((None, &statement.first)).chain(rest).enumerate()
        {
            if let Some(connector) = connector {
                self.state.constructs.push(if connector == Connector::And { "cmdand" } else { "cmdor" });
            }
            if connector.is_some_and(|connector| (connector == Connector::And) != (self.state.status() == 0))
            {
                self.skip(pipeline, decisions);
                continue;
            }
            let is_last = index == statement.rest.len();
            let is_watched = self.announce(pipeline, if is_last { statement.ending } else { Ending::Wait });
            // A function forgets this again, so `set -e; ! f` exits if `f` succeeds.
            self.traps.failure_excused |= is_last && pipeline.negated;
            let result = match statement.ending {
                _ if !is_last => self.run_before_connector(pipeline),
                Ending::Wait => self.run_pipeline(pipeline, afterwards),
                ending => self.run_in_background(pipeline, ending),
            };
            if is_watched {
                self.tell_watcher(|watcher, shell| watcher.after(shell, matches!(result, Ok(Flow::Exit))));
            }
            counts = is_last;
            match result {
                Ok(Flow::Next) => {}
                _ if is_last => return (result, true),
                _ => return self.leave_chain(&statement.rest[index..], result),
            }
        }
        (Ok(Flow::Next), counts)
    }

    /// In a function whose own status is tested, `&&` and `||` no longer hold back ERR_RETURN.
    fn run_before_connector(&mut self, pipeline: &Pipeline) -> Result<Flow> {
        let flow = match self.surroundings.ignores_err_exit {
            true => self.run_pipeline(pipeline, Afterwards::GoOn),
            false => self.tested(|shell| shell.run_pipeline(pipeline, Afterwards::GoOn)),
        }?;
        if flow == Flow::Next { self.handle_signals() } else { Ok(flow) }
    }

    /// zsh follows the `rest` of a chain even after `return` or `break`, and still runs what is no job:
    /// `return 1 || x=2` assigns, and returns 0.
    #[cold]
    fn leave_chain(
        &mut self,
        rest: &[(Connector, Pipeline)],
        mut result: Result<Flow>,
    ) -> (Result<Flow>, bool) {
        let mut reached = false;
        for (connector, pipeline) in rest {
            reached = (*connector == Connector::And) == (result.is_ok() && self.state.status() == 0);
            let is_leaving = matches!(result, Ok(Flow::Return | Flow::Break(_) | Flow::Continue(_)));
            if reached && is_leaving && is_test_or_assignment(pipeline) {
                result = self.run_pipeline(pipeline, Afterwards::GoOn).and(result);
            }
        }
        (result, reached)
    }

    /// `decisions` is how many there were when the chain began.
    fn skip(&mut self, pipeline: &Pipeline, decisions: usize) {
        if self.tracer.limits().is_none() {
            return;
        }
        let ending = self.ending_since(decisions);
        self.state.taint.course().log.has_parted |= ending.certainty != Certainty::Known;
        self.tracer.step(&pipeline.span, |_| {
            (Detail::Execute(Execute::Skipped(ending)), Values::default(), Values::default())
        });
    }

    /// An error that abandons the line is a failure too, but no trap can run after it.
    fn after_error(&mut self, error: Error, counts: bool) -> Error {
        let error = self.abort(error);
        if self.unwinding.is_some() || !counts || self.traps.failure_handled {
            return error;
        }
        self.traps.failure_handled = self.traps_failure();
        if self.exits_on_failure() {
            self.exit_silently();
            self.unwinding = Some(Unwinding::Exit);
        }
        error
    }

    /// A failure that ran the ZERR trap has no effect on the commands around it.
    fn after_failure(&mut self, mut flow: Flow) -> Result<Flow> {
        if self.traps.failure_handled {
            return Ok(flow);
        }
        self.traps.failure_handled = self.traps_failure();
        if self.traps.failure_handled {
            flow = Some(self.run_trap(Trigger::Error)?).filter(|&asked| asked != Flow::Next).unwrap_or(flow);
        }
        Ok(match flow {
            _ if self.state.status() == 0 || flow == Flow::Exit => flow,
            _ if self.exits_on_failure() => self.exit_on_failure(),
            Flow::Next if self.returns_on_failure() => Flow::Return,
            _ => flow,
        })
    }

    /// The status is read only if it has an effect, since in a preview reading it may be a decision.
    #[inline]
    fn has_heeded_failure(&self) -> bool {
        let may_have_failed = !self.is_real() || self.state.status.shown() != 0;
        may_have_failed
            && (self.traps_failure() || self.exits_on_failure() || self.returns_on_failure())
            && self.state.status() != 0
    }

    fn traps_failure(&self) -> bool {
        !self.surroundings.ignores_err_exit && self.traps.is_set(Trigger::Error)
    }

    fn returns_on_failure(&self) -> bool {
        self.on(Opt::ErrReturn) && !self.surroundings.ignores_err_return
    }

    fn exits_on_failure(&self) -> bool {
        (self.on(Opt::ErrExit) && !self.surroundings.ignores_err_exit)
            || (self.returns_on_failure() && !self.can_return())
    }
}

fn is_test_or_assignment(pipeline: &Pipeline) -> bool {
    use CommandKind::{Arithmetic, Condition, Simple};
    !pipeline.is_job()
        && pipeline.commands.iter().all(|it| matches!(it.kind, Simple(_) | Condition(_) | Arithmetic(_)))
}

/// The status of `{ false && true }` has already been judged inside the braces. zsh remembers that until
/// the next statement begins, so `{ true } && false` is excused too, and a function that ends that way
/// without `return`.
pub(super) fn excuses_failure(kind: &CommandKind) -> bool {
    use CommandKind::{Case, For, ForArithmetic, Group, If, Repeat, Select, While};
    matches!(
        kind,
        Group(_)
            | If { .. }
            | For { .. }
            | ForArithmetic { .. }
            | While { .. }
            | Repeat { .. }
            | Case { .. }
            | Select { .. }
    )
}
