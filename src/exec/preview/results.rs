//! Noting what a line does to files and prints, and what each of those rests on.

use std::collections::BTreeSet;

use bstr::BString;

use super::{
    channel::Channel,
    effects,
    outcomes::{Outcome, Tree},
    verdict::blame,
};
use crate::{
    exec::Shell,
    os::files,
    state::digest,
    text::Text,
    trace::{
        Item, Stage, Trace,
        certainty::Certainty,
        effects::{Deed, Doing, Moment, Print, Printed},
        execute::Ending,
    },
};

/// Of output that is kept.
const MOST_PIECES: usize = 500;
const MOST_BYTES: usize = 64 << 10;
/// Of decisions that one result is said to rest on.
const BLAMED: usize = 4;

fn item(text: &Text) -> Item {
    Item { bytes: text.bytes().into(), length: text.bytes().len(), known: !text.unknown }
}

impl Shell {
    /// For a program that is held.
    pub(in crate::exec) fn note_stakes(&mut self, arguments: &[Text]) {
        self.note_deed(arguments, || Doing::Program(arguments.iter().map(item).collect()));
    }

    /// For a redirection that is held.
    pub(super) fn note_write(&mut self, path: &Text, appends: bool) {
        self.note_deed(std::slice::from_ref(path), || Doing::Redirection { path: item(path), appends });
    }

    fn note_deed(&mut self, words: &[Text], doing: impl FnOnce() -> Doing) {
        let Some(simulation) = &mut self.world.simulation else { return };
        simulation.ledger.deeds += 1;
        // The one past the last tells that there were more.
        if simulation.ledger.deeds > effects::MOST + 1 {
            return;
        }
        let directory = files::current_directory().ok().filter(|_| !self.state.taint.directory_unknown);
        let moment = self.moment(digest((Vec::from_iter(words.iter().map(Text::bytes)), &directory)));
        if let Some(review) = self.tracer.review() {
            review.deeds.push(Deed { doing: doing(), directory, moment });
        }
    }

    pub(super) fn note_printed(&mut self, channel: &Channel, bytes: &[u8], is_known: bool) {
        match channel.seen_as() {
            Some(kind) if is_known && !bytes.is_empty() => self.add_printed(kind, bytes),
            Some(_) if !is_known => self.note_unknown_output(),
            _ => {}
        }
    }

    pub(super) fn note_unknown_output(&mut self) {
        let code = self.state.taint.course().here().1;
        let last = self.tracer.review().and_then(|review| review.output.pieces.last());
        if last.is_none_or(|last| (last.kind, &last.bytes) != (Print::Unknown, &code)) {
            self.add_printed(Print::Unknown, &code);
        }
    }

    fn add_printed(&mut self, kind: Print, bytes: &[u8]) {
        let (Some(simulation), Some(review)) = (&mut self.world.simulation, self.tracer.review()) else {
            return;
        };
        let (pieces, length) = &mut simulation.ledger.printed;
        let room = if *pieces < MOST_PIECES { MOST_BYTES.saturating_sub(*length) } else { 0 };
        review.output.is_cut |= bytes.len() > room;
        let bytes = BString::from(&bytes[..bytes.len().min(room)]);
        if room > 0 {
            (*pieces, *length) = (*pieces + 1, *length + bytes.len());
            let moment = self.moment(digest((kind, &bytes)));
            if let Some(review) = self.tracer.review() {
                review.output.pieces.push(Printed { kind, bytes, moment });
            }
        }
    }

    fn moment(&mut self, what: u64) -> Moment {
        let Some(simulation) = &mut self.world.simulation else { return Moment::default() };
        let course = self.state.taint.course();
        let site = course.command.as_ref().map(|(span, range)| (span.range(), range));
        let mut key = digest((what, site, &course.passes.numbers));
        while simulation.ledger.moments.contains_key(&key) {
            key = digest(key);
        }
        simulation.ledger.moments.insert(key, course.log.meetings.len());
        Moment {
            key,
            decisions: course.log.decisions.len(),
            programs: course.log.programs.len(),
            assumes: course.log.untestable.clone(),
            is_new: simulation.earlier.as_ref().is_none_or(|earlier| !earlier.moments.contains(&key)),
        }
    }

    /// When an outcome has ended. The line began in `start`.
    pub(super) fn add_results(&self, trace: &mut Trace, start: &[u8]) {
        let (review, status) = (&mut trace.review, self.state.status);
        // The shell echoes a line that history expansion has changed. That is no complaint, and a step shows it.
        let is_echo = |first: &Printed| first.kind == Print::Stderr && trace.error.is_none();
        if trace.steps.iter().any(|step| step.stage == Stage::History)
            && review.output.pieces.first().is_some_and(is_echo)
        {
            review.output.pieces.remove(0);
        }
        review.effects = effects::of(std::mem::take(&mut review.deeds), start);
        let certainty = match () {
            () if status.is_held() || self.budget_is_spent() => Certainty::Unknown,
            () if self.state.taint.course().log.untestable.is_empty() => Certainty::Known,
            () => Certainty::Assumed,
        };
        review.output.ending = Ending { status: Some(status.shown()), certainty };
    }
}

/// Adds to the results in the first outcome's `trace` the decisions without which they may not come.
pub(super) fn weigh(trace: &mut Trace, tree: &Tree) {
    let mut rivals: Vec<_> = (1..tree.outcomes.len()).map(|number| Rival::of(number, tree)).collect();
    rivals.sort_by_key(|rival| rival.turned.len());
    let untried: BTreeSet<_> = tree.untried.iter().map(|&turn| tree.root_of(turn)).collect();
    let (review, log) = (&mut trace.review, &tree.outcomes[0].summary.log);
    let effects = review.effects.list.iter_mut().map(|effect| &mut effect.moment);
    for moment in effects.chain(review.output.pieces.iter_mut().map(|piece| &mut piece.moment)) {
        let (mut blamed, is_before) = (BTreeSet::new(), |at: &usize| *at < moment.decisions);
        for rival in rivals.iter().filter(|rival| is_before(&rival.parted_at) && rival.lacks(moment)) {
            blame(&mut blamed, rival.turned.iter().copied().filter(is_before));
        }
        blamed.extend(untried.iter().copied().filter(is_before));
        for mut assumption in blamed.into_iter().take(BLAMED).map(|at| log.decisions[at].assumption.clone()) {
            assumption.premise.keep_programs(moment.programs);
            moment.assumes.push(assumption);
        }
    }
    let ending = &mut review.output.ending;
    let agrees = |rival: &Rival| match rival.rejoined_at {
        Some(meeting) => log.meetings[meeting].commands < log.commands,
        None => rival.outcome.trace.review.output.ending == *ending,
    };
    if !untried.is_empty() || !rivals.iter().all(agrees) {
        ending.certainty = ending.certainty.max(Certainty::Assumed);
    }
}

/// Another outcome, by the numbers of the first one's decisions and meetings.
struct Rival<'a> {
    outcome: &'a Outcome,
    parted_at: usize,
    turned: Vec<usize>,
    rejoined_at: Option<usize>,
    /// It and the outcomes that it goes on as, each with how many meetings that one had had by then.
    course: Vec<(&'a Outcome, usize)>,
}

impl<'a> Rival<'a> {
    fn of(number: usize, tree: &'a Tree) -> Self {
        let outcome = &tree.outcomes[number];
        let (mut rejoined_at, mut course) = (None, vec![(outcome, 0)]);
        for (other, met) in std::iter::successors(outcome.sequel, |&(other, _)| tree.outcomes[other].sequel) {
            let at = tree.outcomes[other].summary.log.meetings.iter().position(|it| it.digest == met.digest);
            rejoined_at = at.filter(|_| other == 0);
            course.extend(at.map(|at| (&tree.outcomes[other], at + 1)));
        }
        let first = &tree.outcomes[0].summary.log.decisions;
        let turned = outcome.summary.log.decisions.iter().filter(|decision| !decision.assumption.holds);
        let turned = turned.filter_map(|own| first.iter().position(|it| it.key == own.key)).collect();
        Self {
            outcome,
            turned,
            parted_at: outcome.parent.map_or(0, |turn| tree.root_of(turn)),
            rejoined_at,
            course,
        }
    }

    fn lacks(&self, moment: &Moment) -> bool {
        let has_it = |(outcome, from): &(&Outcome, usize)| {
            outcome.summary.moments.get(&moment.key).is_some_and(|at| at >= from)
        };
        !self.course.iter().any(has_it)
    }
}
