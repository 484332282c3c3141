//! The budgets that end a preview which would otherwise run on.

use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use crate::{
    budgets::preview::{MEMORY, PIPES, SUBSHELLS},
    error::{Error, ErrorKind, Result},
    exec::{Shell, Unwinding},
    os::process::Usage,
};

/// Asking for the size of the process is a system call, so only some checks do.
const TIME_BETWEEN_MEASURES: Duration = Duration::from_millis(1);

pub(super) const REASON: &str = "A preview has a budget, so that a line which never ends cannot hold up typing. Running the line has none.";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Spent {
    Time,
    Forks,
    Output,
    Memory,
    /// The state of a loop of unknown length does not settle.
    Passes,
    /// No budget, but it ends an outcome in the same way: it has met an earlier one.
    Met,
}

impl Spent {
    fn error(self) -> Error {
        let what = match self {
            Self::Time | Self::Passes | Self::Met => "it took too long".to_owned(),
            Self::Forks => format!("it needs more than {} subshells", SUBSHELLS.get()),
            Self::Output => format!("it passes more than {} MB through pipes", PIPES.get() >> 20),
            Self::Memory => format!("it needs more than {} MB of memory", MEMORY.get() >> 20),
        };
        Error::of_kind(ErrorKind::Limit, format!("preview stopped: {what}")).because(REASON)
    }
}

impl Shell {
    pub(in crate::exec) fn budget_is_spent(&self) -> bool {
        self.world.simulation.as_ref().is_some_and(|simulation| simulation.ledger.spent.is_some())
    }

    pub(in crate::exec) fn count_fork(&mut self) -> Result<()> {
        let Some(simulation) = &mut self.world.simulation else { return Ok(()) };
        simulation.ledger.forks += 1;
        self.check_budget()
    }

    pub(in crate::exec) fn count_walk(&mut self, names: usize, began: Option<Instant>) -> Result<()> {
        let Some(simulation) = &self.world.simulation else { return Ok(()) };
        simulation.progress.count(names);
        began.into_iter().for_each(|began| simulation.progress.earn(began, Instant::now()));
        self.check_budget()
    }

    pub(super) fn spend(&mut self, spent: Spent) -> Result<()> {
        self.world
            .simulation
            .iter_mut()
            .for_each(|simulation| _ = simulation.ledger.spent.get_or_insert(spent));
        self.check_budget()
    }

    /// Once a budget is spent, this fails for good, and nothing catches the error.
    pub(in crate::exec) fn check_budget(&mut self) -> Result<()> {
        let Some(simulation) = &mut self.world.simulation else { return Ok(()) };
        let now = Instant::now();
        let measures = now >= simulation.next_measure;
        if measures {
            simulation.next_measure = now + TIME_BETWEEN_MEASURES;
        }
        let hurry = simulation.earlier.as_ref().and_then(|earlier| earlier.deadline);
        let ledger = &mut simulation.ledger;
        ledger.spent = ledger.spent.or_else(|| match () {
            () if ledger.forks > SUBSHELLS.get() => Some(Spent::Forks),
            () if ledger.bytes > PIPES.get() => Some(Spent::Output),
            () if now > simulation.progress.deadline() || hurry.is_some_and(|hurry| now > hurry) => {
                Some(Spent::Time)
            }
            () if measures
                && Usage::of_shell().peak_kilobytes - simulation.inherited_kilobytes
                    > (MEMORY.get() >> 10) as i64 =>
            {
                Some(Spent::Memory)
            }
            () => None,
        });
        let Some(spent) = ledger.spent else { return Ok(()) };
        self.unwinding = Some(Unwinding::Interrupt);
        Err(spent.error())
    }
}
