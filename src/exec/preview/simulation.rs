//! A preview's picture of the outside world, and how a fork's changes to it reach its parent.

use std::{
    cell::RefCell,
    collections::{BTreeMap, BTreeSet},
    rc::{Rc, Weak},
    time::Instant,
};

use bstr::{BString, ByteSlice};
use serde::{Deserialize, Serialize};

use super::{
    GRACE,
    budget::Spent,
    channel::{Channel, Counted, Shared, Stream},
    parts::names_in,
    progress::Progress,
};
use crate::{
    budgets::preview::{PIPES, TIME, TIME_WITH_PROGRAMS},
    error::Result,
    exec::{Flow, Shell, descriptors::Handle, jobs::Process, messages::failed},
    expand::Host,
    os::{
        descriptor::{self, FIRST_PRIVATE},
        gate, isolation,
        process::{Pid, Usage},
    },
    source::Span,
    syntax::tree::{List, Statement},
    trace::execute::Hold,
};

pub(in crate::exec) struct Simulation {
    pub table: BTreeMap<i32, Channel>,
    pub(super) ledger: Ledger,
    pub(super) progress: Rc<Progress>,
    /// The process's size when the preview began.
    pub(super) inherited_kilobytes: i64,
    pub(super) next_measure: Instant,
    run_substitutions: bool,
    /// The streams that this fork shares with its parent, and their counts of changes when it began.
    shared: Vec<(Shared, u64)>,
    /// Streams that are about to be shared with a fork, but are not in the table.
    pipes: RefCell<Vec<Weak<Counted>>>,
}

/// What all the forks of one preview have done so far.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Ledger {
    /// The real paths of the files that held writes would have changed.
    pub written: BTreeSet<BString>,
    pub has_held: bool,
    /// A digest of the commands reached in the latest substitution.
    pub commands: u64,
    pub forks: usize,
    pub bytes: usize,
    pub spent: Option<Spent>,
}

#[derive(Serialize, Deserialize)]
pub(in crate::exec) struct Changes {
    ledger: Ledger,
    /// By their place in [`Simulation::reachable`].
    streams: Vec<(usize, Stream)>,
}

impl Simulation {
    pub(super) fn new(inherited: impl Iterator<Item = i32>, run_substitutions: bool) -> Self {
        let channel = |number| {
            let name =
                if number == 0 { "standard input".into() } else { format!("descriptor {number}").into() };
            (number, Channel::of(Stream::Outside { name, is_terminal: descriptor::is_terminal(number) }))
        };
        Self {
            table: inherited.map(channel).collect(),
            ledger: Ledger::default(),
            progress: Rc::new(Progress::new(
                if run_substitutions { &TIME_WITH_PROGRAMS } else { &TIME }.duration(),
            )),
            inherited_kilobytes: 0,
            next_measure: Instant::now(),
            run_substitutions,
            shared: Vec::new(),
            pipes: Default::default(),
        }
    }

    pub(super) fn start_counting_memory(&mut self) {
        self.inherited_kilobytes = Usage::of_shell().peak_kilobytes;
    }

    /// Gives `channel` the lowest free number of 10 or more.
    pub fn add(&mut self, channel: Channel) -> i32 {
        let number =
            (FIRST_PRIVATE..).find(|number| !self.table.contains_key(number)).unwrap_or(FIRST_PRIVATE);
        self.table.insert(number, channel);
        number
    }

    pub fn pipe(&self) -> Channel {
        let (channel, mut pipes) = (Channel::holding(Vec::new()), self.pipes.borrow_mut());
        pipes.retain(|pipe| pipe.strong_count() > 0);
        pipes.extend(channel.0.iter().map(Rc::downgrade));
        channel
    }

    pub fn write(&mut self, channel: &Channel, bytes: &[u8], is_known: bool) {
        if !is_known || self.ledger.bytes > PIPES.get() {
            channel.make_unknown();
        }
        self.ledger.bytes += channel.write(bytes);
    }

    /// Every stream that a fork made now could touch, in an order on which it and its parent agree.
    fn reachable(&self) -> Vec<Shared> {
        let in_table = self.table.values().flat_map(|channel| channel.0.iter().cloned());
        in_table.chain(self.pipes.borrow().iter().filter_map(Weak::upgrade)).collect()
    }

    /// Called just before a fork; the result is for [`Shell::finish_simulated_child`].
    pub fn share(&self) -> Sharing {
        Sharing(self.reachable())
    }

    pub fn changes(&self) -> Changes {
        // Once a budget is spent, nothing reads the streams again.
        let streams = self.shared.iter().enumerate().filter(|_| self.ledger.spent.is_none());
        let changed = streams.filter(|(_, (shared, changes))| shared.borrow().1 != *changes);
        Changes {
            ledger: self.ledger.clone(),
            streams: changed.map(|(place, (shared, _))| (place, shared.borrow().0.clone())).collect(),
        }
    }
}

/// The streams that a parent and its new fork have in common.
pub(in crate::exec) struct Sharing(Vec<Shared>);

impl Shell {
    /// Lists something that the preview did not do.
    pub(in crate::exec) fn hold(&mut self, span: &Span, what: Hold) {
        match &mut self.simulation {
            Some(simulation) => simulation.ledger.has_held = true,
            None => self.process.met_unknown = true,
        }
        self.tracer.hold(span, what);
    }

    /// Whether something was held that could have made or removed files.
    pub(in crate::exec) fn has_held(&self) -> bool {
        self.simulation.as_ref().is_some_and(|simulation| simulation.ledger.has_held)
    }

    /// For a command that was held, or a branch that may not be the real one.
    pub(in crate::exec) fn make_output_unknown(&mut self) {
        let Some(simulation) = &self.simulation else { return };
        simulation.table.range(1..=2).for_each(|(_, channel)| channel.make_unknown());
    }

    pub(in crate::exec) fn enter_simulated_child(&mut self, parent: Pid, sharing: Sharing) {
        let Some(simulation) = &mut self.simulation else { return };
        isolation::bind_life(parent, simulation.progress.last_deadline() + GRACE);
        simulation.shared = sharing.0.into_iter().map(|shared| (shared.clone(), shared.borrow().1)).collect();
    }

    pub(in crate::exec) fn finish_simulated_child(
        &mut self,
        process: &mut Process,
        sharing: Sharing,
    ) -> Result<()> {
        process.status = self.wait_for(process.id);
        let changes = self.receive_report(process).and_then(|report| report.changes);
        let Some(simulation) = &mut self.simulation else { return Ok(()) };
        let Some(changes) = changes else {
            simulation.ledger.spent = Some(Spent::Memory);
            return self.check_interrupt();
        };
        simulation.ledger = changes.ledger;
        for (shared, stream) in
            changes.streams.into_iter().filter_map(|(place, stream)| Some((sharing.0.get(place)?, stream)))
        {
            let (old, count) = &mut *shared.borrow_mut();
            (*old, *count) = (stream, *count + 1);
        }
        self.check_interrupt()
    }

    /// `--allow-run` applies only where the real run would be sure to do the same.
    pub(in crate::exec) fn may_run_substitution(&self, body: &List) -> bool {
        let taint = &self.state.taint;
        let names_unknown = |statement: &Statement| {
            let code = statement.span.text();
            (code.contains(&b'$') || code.contains_str("(("))
                && names_in(code).any(|name| self.state.is_unknown(name))
        };
        self.simulation.as_ref().is_some_and(|simulation| {
            simulation.run_substitutions
                && self.parts.allow_running()
                && simulation.table.get(&0).is_none_or(Channel::is_outside)
                && !taint.directory_unknown
                && taint.guessed_branches == 0
                && !body.statements.iter().any(names_unknown)
        })
    }

    /// Whether a substitution that really runs has come to something unknown, after which it must do no more.
    #[inline]
    pub(in crate::exec) fn has_met_unknown(&self) -> bool {
        self.process.met_unknown
            || self.process.real_since.is_some_and(|mark| self.state.taint.read_unknown_since(mark))
    }

    /// In a fork of the preview: leaves the simulation for `capture`, and writes what that gives to `output`.
    pub(in crate::exec) fn capture_for_real(
        &mut self,
        output: Handle,
        capture: impl FnOnce(&mut Self) -> Result<Option<Vec<u8>>>,
    ) -> Result<Flow> {
        let simulation = self.simulation.take();
        self.descriptors = Default::default();
        gate::open();
        self.process.real_since = Some(self.state.taint.mark());
        let captured = capture(self);
        gate::close();
        self.simulation = simulation;
        let is_known = !self.has_met_unknown();
        self.state.taint.start_command();
        match (captured?, &output) {
            (Some(bytes), _) if is_known => {
                self.write_to(&output, &bytes).map_err(|error| failed("write error", &error))?
            }
            (_, Handle::Simulated(channel)) => channel.make_unknown(),
            (_, Handle::Real(_)) => {}
        }
        Ok(Flow::Next)
    }
}
