//! A preview's picture of the outside world, and how a fork's changes to it reach its parent.

use std::{
    cell::RefCell,
    collections::{BTreeMap, BTreeSet, HashMap},
    rc::{Rc, Weak},
    time::Instant,
};

use bstr::{BString, ByteSlice};
use serde::{Deserialize, Serialize};

use super::{
    GRACE,
    budget::Spent,
    channel::{Channel, Shared, Tracked},
    outcomes::Earlier,
    parts::names_in,
    progress::Progress,
};
use crate::{
    budgets::preview::{PIPES, TIME, TIME_WITH_PROGRAMS},
    error::Result,
    exec::{Flow, Shell, descriptors::Handle, jobs::Process, messages::failed, traps::Trigger},
    expand::Host,
    os::{
        descriptor::{self, FIRST_PRIVATE},
        gate, isolation,
        process::{Pid, Usage},
    },
    state::{Decision, Log, Premise, Trust, digest},
    syntax::tree::{List, Statement},
    trace::review::Answer,
};

pub(super) struct Simulation {
    pub table: BTreeMap<i32, Channel>,
    pub(super) ledger: Ledger,
    pub(super) progress: Rc<Progress>,
    /// The process's size when the preview began.
    pub(super) inherited_kilobytes: i64,
    pub(super) next_measure: Instant,
    run_substitutions: bool,
    /// Nothing if no other outcome is to be previewed.
    pub earlier: Option<Earlier>,
    /// Whether this is the outcome in which every premise holds.
    is_first: bool,
    pub inherited_traps: Vec<Trigger>,
    /// The streams that this fork shares with its parent, and their counts of changes when it began.
    shared: Vec<(Shared, u64)>,
    /// Streams that are about to be shared with a fork, but are not in the table.
    pipes: RefCell<Vec<Weak<RefCell<Tracked>>>>,
}

/// What all the forks of one preview have done so far.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Ledger {
    /// The real paths of the files that held writes would have changed.
    pub written: BTreeSet<BString>,
    /// How many writes have been held.
    pub writes: usize,
    /// The keys of the deeds and of the pieces of output, each with the number of meetings before it.
    pub moments: HashMap<u64, usize>,
    pub deeds: usize,
    /// How many pieces of output have been kept, and how many bytes.
    pub printed: (usize, usize),
    /// Of the substitutions that have really run.
    pub answers: Vec<Option<Answer>>,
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
    streams: Vec<(usize, Tracked)>,
    log: Log,
}

impl Simulation {
    pub(super) fn new(inherited: impl Iterator<Item = i32>, run_substitutions: bool) -> Self {
        let channel = |number| (number, Channel::inherited(number, descriptor::is_terminal(number)));
        Self {
            table: inherited.map(channel).collect(),
            ledger: Ledger::default(),
            progress: Rc::new(Progress::new(
                if run_substitutions { &TIME_WITH_PROGRAMS } else { &TIME }.duration(),
            )),
            inherited_kilobytes: 0,
            next_measure: Instant::now(),
            run_substitutions,
            earlier: None,
            is_first: true,
            inherited_traps: Vec::new(),
            shared: Vec::new(),
            pipes: Default::default(),
        }
    }

    /// In the fork of one outcome.
    pub fn for_outcome(&mut self, earlier: Earlier, is_first: bool) -> Self {
        let (table, ledger) = (std::mem::take(&mut self.table), Ledger::default());
        let (progress, earlier, (inherited_traps, shared, pipes)) =
            (Rc::clone(&self.progress), Some(earlier), Default::default());
        Self { table, ledger, progress, earlier, is_first, inherited_traps, shared, pipes, ..*self }
    }

    /// A held program has standard input, and all but the two that it is taken to write to.
    pub fn expose_descriptors(&self) {
        self.table
            .iter()
            .filter(|(number, _)| !matches!(number, 1 | 2))
            .for_each(|(_, channel)| channel.expose());
    }

    /// Of all that can still be read. `replaced` is what redirections have put aside.
    pub fn digest(&self, replaced: &[(i32, Option<Handle>)], with_files: bool) -> u64 {
        let aside =
            replaced.iter().filter_map(|(number, handle)| Some((number, handle.as_ref()?.as_channel()?)));
        let numbered = self
            .table
            .iter()
            .chain(aside)
            .flat_map(|(number, channel)| channel.0.iter().map(|shared| (*number, shared.clone())));
        let pipes =
            Vec::from_iter(self.pipes.borrow().iter().filter_map(Weak::upgrade).map(|shared| (-1, shared)));
        let of = |(number, shared): (i32, Shared)| {
            let Tracked { stream, is_exposed, file, changes: _ } = &*shared.borrow();
            digest((number, stream, is_exposed, file.as_ref().map(|(path, _)| path)))
        };
        digest((Vec::from_iter(numbered.chain(pipes).map(of)), with_files.then_some(&self.ledger.written)))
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

    fn changes(&self, log: Log) -> Changes {
        // Once a budget is spent, nothing reads the streams again.
        let streams = self.shared.iter().enumerate().filter(|_| self.ledger.spent.is_none());
        let changed = streams.filter(|(_, (shared, changes))| shared.borrow().changes != *changes);
        Changes {
            ledger: self.ledger.clone(),
            streams: changed.map(|(place, (shared, _))| (place, shared.borrow().clone())).collect(),
            log,
        }
    }
}

/// The streams that a parent and its new fork have in common.
pub(in crate::exec) struct Sharing(Vec<Shared>);

impl Shell {
    /// Called just before a fork; the result is for [`Shell::finish_simulated_child`].
    pub(in crate::exec) fn share_world(&self) -> Option<Sharing> {
        self.world.simulation.as_ref().map(|simulation| Sharing(simulation.reachable()))
    }

    /// What a fork's parent is to take over.
    pub(in crate::exec) fn changes_to_world(&self) -> Option<Changes> {
        Some(self.world.simulation.as_ref()?.changes(self.state.taint.course().log.clone()))
    }

    /// For a command that was held, or a loop of unknown length.
    pub(in crate::exec) fn make_output_unknown(&mut self) {
        let Some(simulation) = &self.world.simulation else { return };
        simulation.table.range(1..=2).for_each(|(_, channel)| channel.make_unknown());
        if simulation.table.get(&1).and_then(Channel::seen_as).is_some() {
            self.note_unknown_output();
        }
    }

    pub(in crate::exec) fn enter_simulated_child(&mut self, parent: Pid, sharing: Sharing) {
        let Some(simulation) = &mut self.world.simulation else { return };
        isolation::bind_life(parent, simulation.progress.last_deadline() + GRACE);
        simulation.shared =
            sharing.0.into_iter().map(|shared| (shared.clone(), shared.borrow().changes)).collect();
    }

    pub(in crate::exec) fn finish_simulated_child(
        &mut self,
        process: &mut Process,
        sharing: Sharing,
    ) -> Result<()> {
        process.status = self.wait_for(process.id);
        let changes = self.receive_report(process).and_then(|report| report.changes);
        let Some(simulation) = &mut self.world.simulation else { return Ok(()) };
        let Some(changes) = changes else {
            simulation.ledger.spent = Some(Spent::Memory);
            return self.check_interrupt();
        };
        (simulation.ledger, self.state.taint.course_mut().log) = (changes.ledger, changes.log);
        for (shared, stream) in
            changes.streams.into_iter().filter_map(|(place, stream)| Some((sharing.0.get(place)?, stream)))
        {
            *shared.borrow_mut() = stream;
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
        self.world.simulation.as_ref().is_some_and(|simulation| {
            simulation.run_substitutions
                && self.parts.allow_running()
                && simulation.table.get(&0).is_none_or(Channel::is_outside)
                && !taint.directory_unknown
                && taint.optional_words == 0
                && !body.statements.iter().any(names_unknown)
                && (self.parts.is_harmless || self.is_same_in_all_outcomes())
                && self.trusts_answers()
        })
    }

    /// Whether every outcome that gets here does so in this state, as after `make &&`.
    fn is_same_in_all_outcomes(&self) -> bool {
        let is_success = |decision: &Decision| {
            decision.key == Trust::Answers.key()
                || (decision.assumption.holds && matches!(decision.assumption.premise, Premise::Succeeds(_)))
        };
        let log = &self.state.taint.course().log;
        !log.has_parted && !log.overflowed && log.decisions.iter().all(is_success)
    }

    /// What a substitution really printed was without the work of the held programs before it.
    pub(super) fn trusts_answers(&self) -> bool {
        let mut course = self.state.taint.course();
        course.log.program_count == 0 || course.trusts(Trust::Answers)
    }

    /// Only the first outcome really runs anything. The others get its answers, for as long as they follow it.
    pub(in crate::exec) fn earlier_answer(&mut self) -> Option<Option<Vec<u8>>> {
        let simulation = self.world.simulation.as_mut().filter(|simulation| !simulation.is_first)?;
        let answer =
            simulation.earlier.as_ref()?.answers.get(simulation.ledger.answers.len()).cloned().flatten();
        simulation.ledger.answers.push(None);
        self.state.status =
            answer.as_ref().map_or_else(|| self.status_of_held_part(), |answer| answer.status.into());
        Some(answer.map(|answer| answer.output))
    }

    fn status_of_held_part(&self) -> crate::state::Status {
        self.state.held_status(Premise::Succeeds("the substitution".into()))
    }

    pub(in crate::exec) fn remember_answer(&mut self, output: &Option<Vec<u8>>) {
        let answer = output.clone().map(|output| Answer { output, status: self.state.status.shown() });
        self.world
            .simulation
            .iter_mut()
            .for_each(|simulation| simulation.ledger.answers.push(answer.clone()));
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
        let simulation = self.world.simulation.take();
        self.descriptors = Default::default();
        gate::open();
        self.process.real_since = Some(self.state.taint.mark());
        let before = self.gather_evidence();
        let captured = capture(self);
        let is_undisturbed = self.is_undisturbed_since(before);
        gate::close();
        self.world.simulation = simulation;
        let is_known = is_undisturbed && !self.has_met_unknown();
        self.state.taint.start_command();
        match captured?.filter(|_| is_known) {
            Some(bytes) => self.write_to(&output, &bytes).map_err(|error| failed("write error", &error))?,
            None => {
                output.make_unknown();
                self.state.status = self.status_of_held_part();
            }
        }
        Ok(Flow::Next)
    }
}
