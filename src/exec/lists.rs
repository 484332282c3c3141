//! Lists and their `&&` and `||`, and what follows a failure: the ZERR trap, ERR_EXIT and ERR_RETURN.

use super::{Flow, Shell, command::Afterwards, traps::Trigger};
use crate::{
    error::{At, Result},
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
        for statement in others {
            match self.run_statement(statement, Afterwards::GoOn)? {
                Flow::Next => {}
                flow => return Ok(flow),
            }
        }
        self.run_statement(last, afterwards)
    }

    /// Runs code whose status is about to be tested.
    pub(super) fn tested<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.within(|inside| (inside.ignores_err_exit, inside.ignores_err_return) = (true, true), work)
    }

    /// Runs the code that a status of this certainty chose. After a guess, what it writes is unknown.
    #[inline]
    pub(super) fn chosen_by<T>(&mut self, certainty: Certainty, work: impl FnOnce(&mut Self) -> T) -> T {
        if certainty != Certainty::Known {
            self.make_output_unknown();
        }
        let guesses = usize::from(certainty == Certainty::Guessed);
        self.state.taint.guessed_branches += guesses;
        let result = work(self);
        self.state.taint.guessed_branches -= guesses;
        self.certainty = self.certainty.max(certainty);
        result
    }

    fn run_statement(&mut self, statement: &Statement, afterwards: Afterwards) -> Result<Flow> {
        if !self.on(Opt::Exec) {
            return Ok(Flow::Next);
        }
        self.print_warnings();
        self.check_interrupt().at(&statement.span)?;
        self.poll_children();
        self.mirror_tables();
        self.arrive_at(&statement.span);
        if !self.traps.is_empty()
            && self.on(Opt::DebugBeforeCmd)
            && let Some(flow) = self.debug_before(statement)?
        {
            return Ok(flow);
        }
        self.traps.failure_handled = false;
        let constructs = self.state.constructs.len();
        let result = self.run_chain(statement, afterwards);
        self.state.constructs.truncate(constructs);
        let (mut flow, counts) = result?;
        if !self.traps.is_empty() && !self.on(Opt::DebugBeforeCmd) && flow == Flow::Next {
            flow = self.run_trap(Trigger::Debug)?;
        }
        if counts && self.state.status != 0 && flow != Flow::Exit {
            flow = self.after_failure(flow)?;
        }
        if flow == Flow::Next { self.handle_signals() } else { Ok(flow) }
    }

    /// Also says whether a failure would count: `false && true` and `! true` do not trigger ERR_EXIT.
    fn run_chain(&mut self, statement: &Statement, afterwards: Afterwards) -> Result<(Flow, bool)> {
        let rest = statement.rest.iter().map(|(connector, pipeline)| (Some(*connector), pipeline));
        let mut counts = false;
        for (index, (connector, pipeline)) in
            std::iter::once((None, &statement.first)).chain(rest).enumerate()
        {
            if let Some(connector) = connector {
                self.state.constructs.push(if connector == Connector::And { "cmdand" } else { "cmdor" });
            }
            let certainty = if connector.is_some() { self.certainty } else { Certainty::Known };
            if connector.is_some_and(|connector| (connector == Connector::And) != (self.state.status == 0)) {
                self.skip(pipeline);
                continue;
            }
            let is_last = index == statement.rest.len();
            self.announce(pipeline, if is_last { statement.ending } else { Ending::Wait });
            let flow = self.chosen_by(certainty, |shell| match statement.ending {
                _ if !is_last => shell.tested(|shell| shell.run_pipeline(pipeline, Afterwards::GoOn)),
                Ending::Wait => shell.run_pipeline(pipeline, afterwards),
                ending => shell.run_in_background(pipeline, ending),
            })?;
            let never_began = std::mem::take(&mut self.traps.redirection_failed);
            counts = is_last && !pipeline.negated && (never_began || !checks_its_own_failures(pipeline));
            if flow != Flow::Next {
                return Ok((flow, counts));
            }
        }
        Ok((Flow::Next, counts))
    }

    fn skip(&mut self, pipeline: &Pipeline) {
        let ending = self.ending();
        self.chosen_by(ending.certainty, |_| ());
        if ending.certainty == Certainty::Guessed {
            self.doubt_pipeline(pipeline);
        }
        self.tracer.step(&pipeline.span, |_| {
            (Detail::Execute(Execute::Skipped(ending)), Values::default(), Values::default())
        });
    }

    pub(super) fn after_failure(&mut self, mut flow: Flow) -> Result<Flow> {
        let surroundings = self.surroundings;
        let is_first_notice = !std::mem::replace(&mut self.traps.failure_handled, true);
        if is_first_notice && !surroundings.ignores_err_exit {
            match self.run_trap(Trigger::Error)? {
                Flow::Next => {}
                other => flow = other,
            }
        }
        let returns = self.on(Opt::ErrReturn) && !surroundings.ignores_err_return;
        let can_return = self.on(Opt::Interactive) || surroundings.functions + surroundings.sourced_files > 0;
        let exits = self.on(Opt::ErrExit) && !surroundings.ignores_err_exit;
        Ok(match flow {
            _ if self.state.status == 0 => flow,
            _ if exits || (returns && !can_return) => Flow::Exit,
            Flow::Next if returns => Flow::Return,
            _ => flow,
        })
    }
}

/// The status of `{ false && true }` has already been judged inside the braces.
fn checks_its_own_failures(pipeline: &Pipeline) -> bool {
    use CommandKind::{Case, For, ForArithmetic, Group, If, Repeat, Select, Try, While};
    let [command] = pipeline.commands.as_slice() else { return false };
    matches!(
        command.kind,
        Group(_)
            | Try { .. }
            | If { .. }
            | For { .. }
            | ForArithmetic { .. }
            | While { .. }
            | Repeat { .. }
            | Case { .. }
            | Select { .. }
    )
}
