//! Comparing the outcomes of a line. What is the same in all that reach it is known; the rest is assumed.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::{
    budget::Spent,
    outcomes::{Outcome, Tree},
    results,
};
use crate::{
    state::{Decision, Trust, digest},
    trace::{
        Command, Held, Trace,
        certainty::{Assumption, Certainty, Other, Outcomes},
        effects::Effects,
    },
};

/// Of other arguments for one command, and of untried decisions that one is said to rest on.
const LISTED: usize = 3;

/// The first outcome's trace, with what the others tell.
pub(super) fn of(mut tree: Tree) -> Trace {
    let judge = Judge::of(&tree);
    let commands = judge.judged(0, judge.views[0].commands.iter().copied());
    let outcomes = Outcomes {
        others: judge.others(),
        is_partial: !tree.untried.is_empty(),
        error_assumes: judge.error_assumes(),
    };
    let untried: Vec<_> =
        judge.untried.iter().map(|&at| judge.decisions(0)[at].assumption.range.start).collect();
    let mut trace = Trace { commands, outcomes, ..std::mem::take(&mut tree.outcomes[0].trace) };
    results::weigh(&mut trace, &tree);
    let others: Vec<_> = tree.outcomes[1..].iter().map(|outcome| &outcome.trace).collect();
    trace.mark_steps_that_differ(&others);
    // An outcome that could not follow some code has the same values only by assumption.
    let untestable = tree.outcomes.iter().flat_map(|outcome| &outcome.summary.log.untestable);
    trace.mark_steps_from(untestable.map(|assumption| assumption.range.start).chain(untried).min());
    trace
}

/// All the commands of an outcome: those that it shares with its parent, its own, and those of its sequel.
struct View<'a> {
    commands: Vec<&'a Command>,
    decisions: Vec<&'a Decision>,
    by_place: HashMap<u64, Vec<&'a Command>>,
    /// Those in a loop of unknown length.
    open: Vec<&'a Command>,
    /// It is known to the end of the line.
    is_whole: bool,
}

fn place_of(command: &Command) -> u64 {
    digest((&command.range, command.position.offset, &command.position.passes.numbers))
}

impl<'a> View<'a> {
    fn of(outcome: &'a Outcome, earlier: &[Self]) -> Self {
        let shared = outcome.parent.map_or(&[][..], |(parent, _)| {
            let all = &earlier[parent].commands;
            &all[..first_own_command(outcome).min(all.len())]
        });
        let sequel = outcome.sequel.and_then(|(other, from)| earlier[other].commands.get(from.commands..));
        let commands: Vec<_> = shared
            .iter()
            .copied()
            .chain(own_commands(outcome))
            .chain(sequel.unwrap_or_default().iter().copied())
            .collect();
        let mut by_place: HashMap<_, Vec<_>> = HashMap::new();
        commands.iter().for_each(|&command| by_place.entry(place_of(command)).or_default().push(command));
        let open =
            commands.iter().copied().filter(|command| command.position.passes.open.is_some()).collect();
        let is_whole = match (outcome.summary.spent, outcome.sequel) {
            (Some(Spent::Met), Some((other, _))) => earlier[other].is_whole,
            (spent, _) => spent.is_none() && outcome.trace.omitted_commands == 0,
        };
        let later = outcome.sequel.and_then(|(other, from)| earlier[other].decisions.get(from.decisions..));
        let decisions =
            outcome.summary.log.decisions.iter().chain(later.unwrap_or_default().iter().copied()).collect();
        Self { commands, decisions, by_place, open, is_whole }
    }

    /// What this outcome has in the place of `command`.
    fn counterparts(&self, command: &Command) -> Vec<&'a Command> {
        let covers = |other: &&Command| {
            let (own, others) = (&command.position.passes.numbers, &other.position.passes);
            let depth = others.open.unwrap_or(0);
            (&other.range, other.position.offset) == (&command.range, command.position.offset)
                && own.get(..depth) == others.numbers.get(..depth)
                && own.get(depth) >= others.numbers.get(depth)
        };
        let exact = self.by_place.get(&place_of(command)).cloned();
        exact.unwrap_or_else(|| self.open.iter().copied().filter(covers).collect())
    }
}

fn first_own_command(outcome: &Outcome) -> usize {
    outcome.parent.map_or(0, |(_, decision)| outcome.summary.log.decisions[decision].commands)
}

fn own_commands(outcome: &Outcome) -> &[Command] {
    outcome.trace.commands.get(first_own_command(outcome)..).unwrap_or_default()
}

struct Judge<'a> {
    outcomes: &'a [Outcome],
    views: Vec<View<'a>>,
    /// The first outcome's decisions below which something was not tried.
    untried: BTreeSet<usize>,
}

impl<'a> Judge<'a> {
    fn of(tree: &'a Tree) -> Self {
        let mut views = Vec::new();
        tree.outcomes.iter().for_each(|outcome| views.push(View::of(outcome, &views)));
        let untried = tree.untried.iter().map(|&turn| tree.root_of(turn)).collect();
        Self { outcomes: &tree.outcomes, views, untried }
    }

    fn decisions(&self, outcome: usize) -> &'a [Decision] {
        &self.outcomes[outcome].summary.log.decisions
    }

    /// For each other outcome, the decisions of `own` that it makes the other way. The nearest come first.
    fn differences(&self, own: usize) -> Vec<(usize, Vec<usize>)> {
        let numbers: HashMap<_, _> =
            self.decisions(own).iter().enumerate().map(|(at, it)| (it.key, at)).collect();
        let differing = |other: &Decision| {
            numbers
                .get(&other.key)
                .copied()
                .filter(|&at| self.decisions(own)[at].assumption.holds != other.assumption.holds)
        };
        let others = (0..self.outcomes.len()).filter(|&other| other != own);
        let mut all: Vec<(_, Vec<_>)> = others
            .map(|other| (other, self.views[other].decisions.iter().copied().filter_map(differing).collect()))
            .collect();
        all.sort_by_key(|(_, decisions)| decisions.len());
        all
    }

    fn judged(&self, own: usize, commands: impl Iterator<Item = &'a Command>) -> Vec<Command> {
        let differences = self.differences(own);
        commands.map(|command| self.judge(own, command.clone(), &differences)).collect()
    }

    fn judge(&self, own: usize, mut command: Command, differences: &[(usize, Vec<usize>)]) -> Command {
        let decisions = self.decisions(own);
        let number = command.position.number;
        let is_before = |at: &usize| decisions[*at].commands <= number;
        let (mut for_arguments, mut for_reaching, mut is_steady) = (BTreeSet::new(), BTreeSet::new(), true);
        for (other, turned) in differences {
            let counterparts = self.views[*other].counterparts(&command);
            if counterparts.is_empty() && self.views[*other].is_whole {
                blame(&mut for_reaching, turned.iter().copied().filter(is_before));
            }
            for counterpart in counterparts {
                if !confirms(counterpart, &command) {
                    is_steady = false;
                    blame(&mut for_arguments, turned.iter().copied());
                    self.add_alternative(&mut command, counterpart, *other);
                }
            }
        }
        let untried = self.untried_before(own, &command);
        if (!is_steady || untried.is_some()) && !command.position.is_literal {
            command.certainty = command.certainty.max(Certainty::Assumed);
        }
        let blamed: BTreeSet<_> =
            for_arguments.into_iter().chain(for_reaching).chain(untried.into_iter().flatten()).collect();
        command.assumes.splice(..0, blamed.into_iter().map(|at| decisions[at].assumption.clone()));
        command
            .assumes
            .iter_mut()
            .for_each(|assumption| assumption.premise.keep_programs(command.position.programs));
        command
    }

    fn add_alternative(&self, command: &mut Command, counterpart: &Command, outcome: usize) {
        let is_remote = self.decisions(outcome).iter().any(|decision| decision.assumption.is_remote());
        let is_telling = !is_remote && counterpart.arguments.is_known();
        let alternative = is_telling.then(|| counterpart.arguments.clone());
        let is_new = counterpart.arguments != command.arguments && !command.otherwise.contains(&alternative);
        if is_new && command.otherwise.len() < LISTED {
            command.otherwise.push(alternative);
        }
    }

    /// The decisions of `own` to name, if an outcome that was not tried may reach `command`.
    fn untried_before(&self, own: usize, command: &Command) -> Option<Vec<usize>> {
        let decisions = self.decisions(own);
        if own > 0 {
            let turned = (0..decisions.len()).filter(|&at| !decisions[at].assumption.holds);
            return (!self.untried.is_empty() || !self.views[0].is_whole).then(|| turned.collect());
        }
        let repeats = command.position.passes.open.is_some();
        let before = self
            .untried
            .iter()
            .copied()
            .filter(|&at| repeats || decisions[at].commands <= command.position.number);
        Some(Vec::from_iter(before.rev().take(LISTED))).filter(|before| !before.is_empty())
    }

    fn others(&self) -> Vec<Other> {
        let first = &self.outcomes[0].trace;
        let mut listed: HashMap<u64, Vec<&Command>> = self.views[0].by_place.clone();
        let mut held: HashSet<&Held> = first.held.iter().collect();
        let mut others = Vec::new();
        for (number, outcome) in self.outcomes.iter().enumerate().skip(1) {
            let (mut commands, mut variants) = (Vec::new(), Vec::new());
            for command in own_commands(outcome) {
                let alike = listed.entry(place_of(command)).or_default();
                // With outcomes left untried the list is not whole anyway, and a few variants make the point.
                let has_enough = alike.len() > LISTED && !self.untried.is_empty();
                if !has_enough && alike.iter().all(|other| other.arguments != command.arguments) {
                    variants.push(!alike.is_empty());
                    alike.push(command);
                    commands.push(command);
                }
            }
            let mut commands =
                if commands.is_empty() { Vec::new() } else { self.judged(number, commands.into_iter()) };
            commands
                .iter_mut()
                .zip(variants)
                .for_each(|(command, is_variant)| command.is_variant = is_variant);
            let held = outcome.trace.held.iter().filter(|it| held.insert(it)).cloned().collect();
            others.push(self.other(outcome, commands, held));
        }
        others.retain(|it| !(it.commands.is_empty() && it.held.is_empty() && it.effects.list.is_empty()));
        others
    }

    fn other(&self, outcome: &Outcome, commands: Vec<Command>, held: Vec<Held>) -> Other {
        let turned: Vec<_> = outcome.summary.log.decisions.iter().filter(|it| !it.assumption.holds).collect();
        // Such an outcome has the same commands with unknown arguments, which tell nothing more of the stakes.
        let only_distrusts = turned.last().is_some_and(|last| Trust::is_key(last.key))
            && held.is_empty()
            && commands.iter().all(|command| command.is_variant);
        let new = outcome.trace.review.effects.list.iter().filter(|it| it.moment.is_new && !only_distrusts);
        let effects = Effects { list: new.cloned().collect(), ..Effects::default() };
        Other { assumes: turned.iter().map(|it| it.assumption.clone()).collect(), commands, held, effects }
    }

    fn error_assumes(&self) -> Vec<Assumption> {
        let Some(error) =
            self.outcomes[0].trace.error.as_ref().filter(|_| self.outcomes[0].summary.spent.is_none())
        else {
            return Vec::new();
        };
        let mut blamed = BTreeSet::new();
        for (other, turned) in self.differences(0) {
            let mut course = std::iter::successors(Some(other), |&at| Some(self.outcomes[at].sequel?.0));
            let has_it = |at: usize| {
                self.outcomes[at]
                    .trace
                    .error
                    .as_ref()
                    .is_some_and(|it| it.range == error.range && it.message == error.message)
            };
            if self.views[other].is_whole && !course.any(has_it) {
                blame(&mut blamed, turned.into_iter());
            }
        }
        blamed.into_iter().map(|at| self.decisions(0)[at].assumption.clone()).collect()
    }
}

/// Whether another outcome's command is evidence that `command` has the right arguments.
fn confirms(other: &Command, command: &Command) -> bool {
    other.arguments == command.arguments && other.certainty <= command.certainty
}

/// Adds the decisions in which an outcome differs, unless one of them is enough to explain the difference.
pub(super) fn blame(blamed: &mut BTreeSet<usize>, turned: impl Iterator<Item = usize> + Clone) {
    if !turned.clone().any(|at| blamed.contains(&at)) {
        blamed.extend(turned);
    }
}
