//! Noticing that an outcome has come to the same point, in the same state, as an earlier one.
//!
//! All that follows has then been previewed already, so a loop with a decision in each of 40 passes has 40 other
//! outcomes to try, and not 2^40. It is also how a loop of unknown length comes to an end.

use super::budget::Spent;
use crate::{
    error::Result,
    exec::Shell,
    state::{Digests, Meeting, Premise, State, Trust, digest},
};

/// A loop whose state still changes after this many passes is left unfinished.
const MOST_OPEN_PASSES: usize = 5;
/// Each digest reads every parameter.
const MOST_MEETINGS: usize = 1_000;

/// A list or a loop. Two outcomes are in the same one only if they parted after it began, so the evaluator's own
/// stack is the same in both.
#[derive(Clone, Copy)]
pub(in crate::exec) struct Stretch(u64);

/// One statement of a list, or one pass of a loop.
#[derive(Clone, Copy)]
pub(in crate::exec) struct Part {
    point: u64,
    decisions: usize,
}

/// A loop that makes a number of passes which the preview cannot know.
pub(in crate::exec) struct OpenLoop {
    point: u64,
    before: Digests,
    passes: usize,
}

impl OpenLoop {
    pub fn has_made_one_pass(&self) -> bool {
        self.passes == 1
    }
}

impl Shell {
    /// Nothing in a real run.
    #[inline]
    pub(in crate::exec) fn begin_stretch(&mut self) -> Option<Stretch> {
        self.world.simulation.as_ref()?;
        let log = &mut self.state.taint.course().log;
        log.stretches += 1;
        Some(Stretch(digest((log.stretches, log.turns))))
    }

    pub(in crate::exec) fn begin_part(&self, stretch: Stretch, number: usize) -> Part {
        Part { point: digest((stretch.0, number)), decisions: self.decision_count() }
    }

    /// Fails, and so ends this outcome, if it has met an earlier one. `goes_on` is false if the part was left early.
    pub(in crate::exec) fn end_part(&mut self, part: Part, goes_on: bool) -> Result<()> {
        if self.decision_count() == part.decisions {
            return Ok(());
        }
        if self.has_branched_since(part.decisions) {
            self.state.taint.course().log.has_parted = true;
        }
        if goes_on { self.meet(part.point) } else { Ok(()) }
    }

    /// Notes which pass the innermost loop is in.
    pub(in crate::exec) fn number_pass(&mut self, number: usize) {
        self.state.taint.course().passes.numbers.last_mut().into_iter().for_each(|last| *last = number);
    }

    pub(in crate::exec) fn prepare_open_loop(&mut self) -> OpenLoop {
        let point = self.begin_stretch().map_or(0, |stretch| stretch.0);
        OpenLoop { point, before: self.state.parameter_digests(), passes: 0 }
    }

    /// From here on, a pass of the innermost loop stands for any number of them.
    pub(in crate::exec) fn open_loop(&mut self) {
        self.make_output_unknown();
        let course = &mut *self.state.taint.course();
        course.passes.open.get_or_insert(course.passes.numbers.len().saturating_sub(1));
        course.log.has_parted = true;
    }

    /// Makes unknown all that the pass changed, so that the state settles, and a later pass meets this one.
    pub(in crate::exec) fn end_open_pass(&mut self, open: &mut OpenLoop) -> Result<()> {
        self.state.doubt_changed_since(&open.before);
        if self.state.is_unknown("PWD") {
            self.state.lose_directory();
        }
        (open.before, open.passes) = (self.state.parameter_digests(), open.passes + 1);
        self.meet(open.point)?;
        self.state.status = self.state.held_status(Premise::Succeeds("the loop".into()));
        if open.passes < MOST_OPEN_PASSES { Ok(()) } else { self.spend(Spent::Passes) }
    }

    fn meet(&mut self, point: u64) -> Result<()> {
        let Some(simulation) = &self.world.simulation else { return Ok(()) };
        let (number, is_new) = {
            let course = self.state.taint.course();
            (course.log.meetings.len(), course.is_past_plan())
        };
        let Some(earlier) = simulation.earlier.as_ref().filter(|_| number < MOST_MEETINGS) else {
            return Ok(());
        };
        let found = is_new.then(|| digest((point, self.state_digest())));
        let has_met = found.is_some_and(|found| {
            let log = &self.state.taint.course().log;
            let is_own = log.meetings.iter().any(|meeting| meeting.digest == Some(found));
            (is_own || earlier.met.contains_key(&found))
                && !earlier.spoilt.contains(&point)
                && !log.spoilt.contains(&point)
        });
        let log = &mut self.state.taint.course_mut().log;
        log.meetings.push(Meeting {
            point,
            digest: found,
            commands: log.commands,
            decisions: log.decisions.len(),
        });
        self.state.outlast_meeting(number);
        if has_met { self.spend(Spent::Met) } else { Ok(()) }
    }

    fn state_digest(&self) -> u64 {
        let streams = self.world.simulation.as_ref().map(|simulation| {
            let trusts_files = self.state.taint.course().standing_of(Trust::Files) != Some(false);
            simulation.digest(&self.descriptors.replaced, trusts_files)
        });
        let descriptors = (&self.descriptors.named, self.coprocess_input());
        let failure = (self.traps.failure_handled, self.traps.failure_excused);
        digest((digest_of(&self.state), streams, descriptors, failure))
    }
}

/// Every field is named, so that a new one cannot be forgotten.
fn digest_of(state: &State) -> u64 {
    #[rustfmt::skip]
    let State {
        options, directories, disabled_patterns, option_offset, last_substitution, last_arithmetic, taint,
        expansion_depth, parameters: _,
        // Whatever changes these calls `Course::note_change`.
        aliases: _, functions: _, history: _, suspended_histories: _, styles: _, compctl: _, disabled_words: _,
        disabled_builtins: _, math_functions: _, scheduled: _, editor_buffers: _, keymaps: _, reassigned_traps: _,
        widgets: _, editor_hooks: _,
        // Reading these after a meeting spoils it.
        status: _, pipe_statuses: _, last_argument: _,
        // These follow from the point in the code, or stay as they are in a preview.
        script_name: _, script_file: _, line: _, subshell_depth: _, frames: _, constructs: _, eval_context: _,
        guarded_files: _, is_starting_up: _, builtin_names: _, lacking: _, jobs: _, last_background: _, terminal_size: _,
        warnings: _,
        // These only remember what was looked up, loaded or printed.
        commands: _, modules: _, prompt_style: _,
    } = state;
    let place = (!taint.directory_unknown).then_some((
        &directories.current,
        &directories.previous,
        &directories.stack,
    ));
    let substitution =
        [&last_substitution.old, &last_substitution.new].map(|text| text.as_ref().map(|it| it.bytes()));
    // It matters only as the result of a function of `functions -M`.
    let arithmetic =
        last_arithmetic.filter(|_| *expansion_depth > 0).map(|number| number.to_float().to_bits());
    let parameters = state.parameter_digests().whole;
    let course = taint.course();
    let doubts = (
        taint.ran_unknown_code,
        taint.jobs_unknown,
        state.knows_earlier_directories(),
        course.log.program_count > 0,
        course.log.changes,
    );
    let trusts = Trust::ALL.map(|trust| course.standing_of(trust));
    digest((
        parameters,
        options,
        place,
        disabled_patterns,
        option_offset,
        substitution,
        arithmetic,
        doubts,
        trusts,
    ))
}
