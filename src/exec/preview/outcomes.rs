//! Previewing the other outcomes of a line: the one evaluator runs it again, with some decisions turned.

use std::{
    collections::{HashMap, HashSet, VecDeque},
    time::{Duration, Instant},
};

use serde::{Deserialize, Serialize};

use super::{Simulation, budget::Spent, verdict};
use crate::{
    budgets::preview::OUTCOMES,
    exec::{Shell, with_stack},
    os::rerun,
    state::{Log, Meeting},
    trace::{Budget, Trace, review::Answer},
};

/// So many are tried however slow they are, so that an ordinary line reads the same on a busy machine.
const UNHURRIED: usize = 8;
/// Of all the outcomes together, as each is compared with each.
const MOST_COMMANDS: usize = 500_000;

/// What an outcome knows of those before it.
#[derive(Clone, Default)]
pub(super) struct Earlier {
    /// For the digest of each meeting: the first outcome to come to it, and where in that one it is.
    pub met: HashMap<u64, (usize, Meeting)>,
    pub spoilt: HashSet<u64>,
    /// The keys of their deeds and pieces of output.
    pub moments: HashSet<u64>,
    /// Of the substitutions that really ran, which must not run again.
    pub answers: Vec<Option<Answer>>,
    /// When this outcome gives up, if that is before the preview does.
    pub deadline: Option<Instant>,
}

/// What an outcome's fork sends ahead of its trace.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Summary {
    pub log: Log,
    pub spent: Option<Spent>,
    pub moments: HashMap<u64, usize>,
    answers: Vec<Option<Answer>>,
}

pub(super) struct Outcome {
    /// The outcome that it parts from, and at which of that one's decisions.
    pub parent: Option<(usize, usize)>,
    pub summary: Summary,
    pub trace: Trace,
    /// The earlier outcome that it goes on as, and from where.
    pub sequel: Option<(usize, Meeting)>,
}

/// The outcomes in the order previewed, and the decisions whose opposites were not, each by outcome and number.
#[derive(Default)]
pub(super) struct Tree {
    pub outcomes: Vec<Outcome>,
    pub untried: Vec<(usize, usize)>,
}

impl Tree {
    /// The first outcome's decision from which a turn descends.
    pub fn root_of(&self, turn: (usize, usize)) -> usize {
        std::iter::successors(Some(turn), |&(outcome, _)| self.outcomes[outcome].parent)
            .last()
            .unwrap_or(turn)
            .1
    }
}

impl Shell {
    /// The trace, in postcard's form, that `evaluate` gives in its first outcome, judged by the others.
    pub(super) fn preview_outcomes(
        &mut self,
        simulation: Simulation,
        budget: Budget,
        evaluate: impl Fn(&mut Self, Simulation, Budget) -> Trace,
    ) -> Vec<u8> {
        let mut search = Search { shell: self, simulation, evaluate: &evaluate, earlier: Earlier::default() };
        let mut first = search.run(Vec::new(), budget);
        let Ok((summary, rest)) = postcard::take_from_bytes::<Summary>(&first) else { return Vec::new() };
        if summary.log.decisions.is_empty() {
            first.drain(..first.len() - rest.len());
            return first;
        }
        let Ok(trace) = postcard::from_bytes(rest) else { return Vec::new() };
        let tree = search.grow(Outcome { parent: None, summary, trace, sequel: None }, budget);
        postcard::to_stdvec(&verdict::of(tree)).unwrap_or_default()
    }
}

struct Search<'a> {
    shell: &'a mut Shell,
    simulation: Simulation,
    evaluate: &'a dyn Fn(&mut Shell, Simulation, Budget) -> Trace,
    earlier: Earlier,
}

impl Search<'_> {
    /// Breadth first, so that what one decision changes is found before what takes two.
    fn grow(&mut self, mut first: Outcome, budget: Budget) -> Tree {
        // The other half is for comparing them.
        let end = Instant::now()
            + self.simulation.progress.deadline().saturating_duration_since(Instant::now()) / 2;
        let hurry = end.min(Instant::now() + Duration::from_millis(budget.patience.into()));
        let most = OUTCOMES.get().min(MOST_COMMANDS / first.trace.commands.len().max(1));
        let budget = Budget { commands: budget.commands.saturating_mul(4), ..budget };
        let (mut tree, mut waiting) = (Tree::default(), VecDeque::new());
        self.earlier.answers = std::mem::take(&mut first.summary.answers);
        self.take_in(first, &mut tree, &mut waiting);
        while let Some(turn) = waiting.pop_front() {
            let deadline =
                *self.earlier.deadline.insert(if tree.outcomes.len() > UNHURRIED { hurry } else { end });
            let has_room = budget.patience > 0 && tree.outcomes.len() <= most && Instant::now() < deadline;
            match has_room.then(|| self.try_turning(turn, &tree, budget)).flatten() {
                Some(outcome) => self.take_in(outcome, &mut tree, &mut waiting),
                None => tree.untried.push(turn),
            }
        }
        // An outcome may have ended at a meeting before a later one showed that to be no real one.
        let is_unfinished =
            |outcome: &&Outcome| match (outcome.summary.spent, outcome.summary.log.meetings.last()) {
                _ if outcome.trace.omitted_commands > 0 => true,
                (Some(Spent::Met), Some(meeting)) => self.earlier.spoilt.contains(&meeting.point),
                (spent, _) => spent.is_some(),
            };
        let unfinished = tree.outcomes.iter().filter(is_unfinished).filter_map(|outcome| outcome.parent);
        tree.untried.extend(Vec::from_iter(unfinished));
        tree
    }

    /// Nothing if its fork died, or the line took another course by itself, as one that reads the clock may.
    fn try_turning(
        &mut self,
        (parent, decision): (usize, usize),
        tree: &Tree,
        budget: Budget,
    ) -> Option<Outcome> {
        let (turned, before) = tree.outcomes[parent].summary.log.decisions[..=decision].split_last()?;
        let plan = before.iter().filter(|decision| !decision.assumption.holds).chain([turned]);
        let answer = self.run(plan.map(|decision| decision.key).collect(), budget);
        let (summary, trace): (Summary, Trace) = postcard::from_bytes(&answer).ok()?;
        summary.log.decisions.get(decision).filter(|made| made.key == turned.key)?;
        let meeting = summary.log.meetings.last().filter(|_| summary.spent == Some(Spent::Met));
        let sequel = meeting.and_then(|meeting| self.earlier.met.get(&meeting.digest?)).copied();
        Some(Outcome { parent: Some((parent, decision)), summary, trace, sequel })
    }

    fn take_in(&mut self, outcome: Outcome, tree: &mut Tree, waiting: &mut VecDeque<(usize, usize)>) {
        let (number, log) = (tree.outcomes.len(), &outcome.summary.log);
        let first_own = outcome.parent.map_or(0, |(_, decision)| decision + 1);
        waiting.extend((first_own..log.decisions.len()).map(|decision| (number, decision)));
        tree.untried.extend(log.overflowed.then(|| (number, log.decisions.len() - 1)));
        // Nothing is known of what follows a meeting in an outcome that a budget stopped.
        let is_whole = matches!(outcome.summary.spent, None | Some(Spent::Met)) || outcome.parent.is_none();
        for meeting in log.meetings.iter().filter(|_| is_whole) {
            meeting.digest.map(|digest| self.earlier.met.entry(digest).or_insert((number, *meeting)));
        }
        self.earlier.spoilt.extend(&log.spoilt);
        self.earlier.moments.extend(outcome.summary.moments.keys());
        tree.outcomes.push(outcome);
    }

    /// A [`Summary`] and then a trace.
    fn run(&mut self, plan: Vec<u64>, budget: Budget) -> Vec<u8> {
        let deadline = self.simulation.progress.last_deadline() + super::GRACE;
        let work = || {
            let simulation = self.simulation.for_outcome(std::mem::take(&mut self.earlier), plan.is_empty());
            self.shell.state.taint.course().plan = plan;
            let trace = (self.evaluate)(self.shell, simulation, budget);
            let ledger = self.shell.world.simulation.take().map(|it| it.ledger).unwrap_or_default();
            let log = std::mem::take(&mut self.shell.state.taint.course().log);
            let summary =
                Summary { log, spent: ledger.spent, moments: ledger.moments, answers: ledger.answers };
            postcard::to_stdvec(&(summary, trace)).unwrap_or_default()
        };
        rerun::answer_of(deadline, || with_stack(work)).unwrap_or_default()
    }
}
