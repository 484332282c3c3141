//! Collecting a trace while the evaluator runs. With tracing off, none of the closures is called.

mod facts;
mod recording;

use std::rc::Rc;

use self::recording::Recording;
use super::{
    Budget, Command, Detail, Failure, Held, LineRange, Step, Trace, Values,
    aside::{Aside, Attempt, Redirections},
    certainty::{Assumption, Certainty, Position},
    execute::Hold,
    inquiry::{Answer, Inquiry},
    origin,
    review::Review,
    state::Kind,
};
use crate::{
    error::{Error, ErrorKind},
    pattern::view::Ending,
    source::{Source, Span},
    text::Text,
};

#[derive(Default)]
pub struct Tracer {
    recording: Option<Box<Recording>>,
    inquiry: Option<Box<Inquiry>>,
}

/// A step that collects children. If an error prevents [`Tracer::close`], the step is kept as failed.
#[must_use]
#[derive(Clone, Copy)]
pub struct Open {
    depth: Option<usize>,
}

impl Tracer {
    pub fn recording(line: &Rc<Source>, budget: Budget) -> Self {
        Self::recording_part(line.whole(), budget)
    }

    /// Takes a part of some code for the line.
    pub fn recording_part(line: Span, budget: Budget) -> Self {
        let trace = Trace { line: line.text().into(), ..Trace::default() };
        let inherited = (0, 0..line.range().len());
        Self {
            recording: Some(Box::new(Recording {
                line,
                budget,
                trace,
                open: Vec::new(),
                inherited,
                steps_left: budget.steps,
                searches: 0,
                scope: 0,
                attempts_left: budget.steps,
            })),
            inquiry: None,
        }
    }

    /// Sets the question that previews are to answer.
    pub fn ask(&mut self, inquiry: Option<Inquiry>) {
        self.inquiry = inquiry.map(Box::new);
    }

    pub fn inquiry(&self) -> Option<Inquiry> {
        self.inquiry.as_deref().cloned()
    }

    /// Counts a glob that has the range of the inquiry's subject, and tells how many came before it.
    pub fn pass_subject(&mut self) -> usize {
        let Some(recording) = &mut self.recording else { return 0 };
        recording.trace.inquiry.passed += 1;
        recording.trace.inquiry.passed - 1
    }

    pub fn answer(&mut self, answer: Answer) {
        self.inquiry = None;
        if let Some(recording) = &mut self.recording {
            recording.trace.inquiry.answer = Some(answer);
        }
    }

    /// For a command of a script, which is `scope` function calls deep.
    pub fn begin_in_script(&mut self, scope: usize) {
        if let Some(recording) = &mut self.recording {
            (recording.trace.was_parsed, recording.scope) = (true, scope);
        }
    }

    /// How many function calls were in progress when the trace began.
    #[inline]
    pub fn scope(&self) -> Option<usize> {
        self.recording.as_ref().map(|recording| recording.scope)
    }

    /// Notes that the code used a parameter, an alias or a function.
    pub fn read(&mut self, kind: Kind, name: &[u8]) {
        if let Some(recording) = &mut self.recording {
            recording.trace.reads.add(kind, name);
        }
    }

    /// The range that a step at `span` would have.
    pub fn range_of(&self, span: &Span) -> Option<LineRange> {
        self.recording.as_ref().map(|recording| recording.range_of(span))
    }

    /// The budget, if a step added now would be kept: for detail that is gathered as the work goes.
    #[inline]
    pub fn budget(&self) -> Option<Budget> {
        self.recording.as_ref().filter(|recording| recording.has_room()).map(|recording| recording.budget)
    }

    /// The budget, even if no more steps fit: for finishing those that are open.
    #[inline]
    pub fn limits(&self) -> Option<Budget> {
        self.recording.as_ref().map(|recording| recording.budget)
    }

    /// Starts a step; `start` gives its detail and its values before.
    #[inline]
    pub fn open(&mut self, span: &Span, start: impl FnOnce(Budget) -> (Detail, Values)) -> Open {
        match self.omits_step() {
            true => Open { depth: None },
            false => Open { depth: self.recording.as_mut().map(|recording| recording.open(span, start)) },
        }
    }

    /// Ends a step; `finish` fills in its values after, and may complete its detail.
    #[inline]
    pub fn close(&mut self, open: Open, finish: impl FnOnce(&mut Step, Budget)) {
        if open.depth.is_some() {
            self.close_kept(open, finish);
        }
    }

    #[inline(never)]
    fn close_kept(&mut self, open: Open, finish: impl FnOnce(&mut Step, Budget)) {
        let Some((recording, mut step)) = self.take(open) else { return };
        step.failed = false;
        finish(&mut step, recording.budget);
        recording.siblings().push(step);
    }

    /// Whether a step that starts now would not be kept. If so it counts as left out, and must not be opened.
    #[inline]
    pub fn omits_step(&mut self) -> bool {
        let Some(recording) = &mut self.recording else { return true };
        recording.trace.omitted_steps += usize::from(!recording.has_room());
        !recording.has_room()
    }

    /// Drops a step that turned out to do nothing. Its children take its place.
    pub fn discard(&mut self, open: Open) {
        let Some((recording, step)) = self.take(open) else { return };
        recording.steps_left += 1;
        recording.siblings().extend(step.children);
    }

    /// Adds a step without children; `make` gives its detail and its values before and after.
    pub fn step(&mut self, span: &Span, make: impl FnOnce(Budget) -> (Detail, Values, Values)) {
        let mut after = Values::default();
        let open = self.open(span, |budget| {
            let made = make(budget);
            after = made.2;
            (made.0, made.1)
        });
        self.close(open, |step, _| step.after = after);
    }

    /// Adds a pattern's attempt on `subject` to the innermost open step, unless that has `most` which ended alike.
    pub fn attempt(
        &mut self,
        matched: bool,
        most: usize,
        subject: &[u8],
        make: impl FnOnce() -> Option<Attempt>,
    ) {
        let fits = |recording: &&mut Recording| {
            recording.has_room() && recording.attempts_left > 0 && subject.len() <= recording.budget.bytes
        };
        let Some(recording) = self.recording.as_deref_mut().filter(fits) else { return };
        let Some(Step { aside: Aside { attempts, .. }, .. }) = recording.open.last_mut() else { return };
        if attempts.iter().filter(|attempt| (attempt.view.ending == Ending::Matched) == matched).count()
            < most
        {
            recording.attempts_left -= 1;
            attempts.extend(make());
        }
    }

    /// How many steps the innermost open one has so far.
    pub fn sibling_count(&mut self) -> usize {
        self.recording.as_mut().map_or(0, |recording| recording.siblings().len())
    }

    /// Notes that the siblings from the `first` on are all of one command's redirections.
    pub fn end_redirections(&mut self, first: usize, reads_pipe: bool, writes_pipe: bool) {
        let Some(recording) = self.recording.as_mut().filter(|recording| recording.has_room()) else {
            return;
        };
        let own = recording.siblings().get_mut(first..).unwrap_or_default();
        let redirections = Redirections { steps: own.len(), reads_pipe, writes_pipe };
        own.last_mut().into_iter().for_each(|last| last.aside.redirections = Some(redirections));
    }

    /// Adds one of the line's own simple commands.
    pub fn command(
        &mut self,
        span: &Span,
        arguments: &[Text],
        standing: (Certainty, Vec<Assumption>),
        position: Position,
    ) {
        let Some(recording) = &mut self.recording else { return };
        let whole = Budget { items: recording.budget.arguments, bytes: usize::MAX, ..recording.budget };
        recording.add_command(Command {
            range: recording.range_of(span),
            arguments: whole.words(arguments),
            origins: arguments.iter().take(recording.budget.items).map(origin::pieces).collect(),
            certainty: standing.0,
            assumes: standing.1,
            otherwise: Vec::new(),
            is_variant: false,
            position,
        });
    }

    pub fn hold(&mut self, span: &Span, what: Hold) {
        let Some(recording) = &mut self.recording else { return };
        let held = Held { range: recording.range_of(span), what };
        recording.add_held(held);
    }

    pub fn rewrite(&mut self, rewrite: super::Rewrite) {
        if let Some(recording) = &mut self.recording {
            recording.trace.rewrites.push(rewrite);
        }
    }

    pub fn review(&mut self) -> Option<&mut Review> {
        self.recording.as_mut().map(|recording| &mut recording.trace.review)
    }

    pub fn pipes(&mut self) -> Option<&mut super::pipe::Pipes> {
        self.recording.as_mut().map(|recording| &mut recording.trace.pipes)
    }

    /// Records the line's error. The first one stays.
    pub fn error(&mut self, error: &Error) {
        let Some(recording) = &mut self.recording else { return };
        let range =
            error.span.as_ref().map_or_else(|| recording.enclosing_range(), |span| recording.range_of(span));
        let missing = match &error.kind {
            ErrorKind::Incomplete { missing } => Some(missing.clone()),
            _ => None,
        };
        let failure =
            Failure { message: error.message.clone(), range, reason: error.reason.clone(), missing };
        recording.trace.error.get_or_insert(failure);
    }

    /// A tracer for a forked child, whose trace the parent then takes in with [`Tracer::graft`].
    pub fn for_child(&self) -> Self {
        let Some(recording) = &self.recording else { return Self::default() };
        let mut child = Self::recording_part(recording.line.clone(), recording.budget);
        if let Some(fresh) = &mut child.recording {
            fresh.steps_left = recording.steps_left;
            fresh.scope = recording.scope;
            fresh.trace.inquiry.passed = recording.trace.inquiry.passed;
            fresh.inherited = (recording.depth(), recording.enclosing_range());
        }
        child.ask(self.inquiry());
        child
    }

    pub fn graft(&mut self, child: Trace) {
        let Some(recording) = &mut self.recording else { return };
        recording.steps_left = recording.steps_left.saturating_sub(count_steps(&child.steps));
        recording.siblings().extend(child.steps);
        child.commands.into_iter().for_each(|command| recording.add_command(command));
        child.held.into_iter().for_each(|held| recording.add_held(held));
        recording.trace.reads.merge(child.reads);
        recording.trace.review.merge(child.review);
        recording.trace.pipes.merge(child.pipes);
        recording.trace.rewrites.extend(child.rewrites);
        recording.trace.omitted_steps += child.omitted_steps;
        recording.trace.omitted_commands += child.omitted_commands;
        recording.trace.error = recording.trace.error.take().or(child.error);
        recording.trace.inquiry.passed = recording.trace.inquiry.passed.max(child.inquiry.passed);
        self.graft_facts(child.facts);
        child.inquiry.answer.into_iter().for_each(|answer| self.answer(answer));
    }

    /// The trace so far, if there is one. Tracing is off afterwards.
    pub fn finish(&mut self) -> Option<Trace> {
        let mut recording = self.recording.take()?;
        recording.fail_steps_from(0);
        recording.trace.reads.options.extend(crate::options::consulted::so_far());
        Some(recording.trace)
    }

    fn take(&mut self, open: Open) -> Option<(&mut Recording, Step)> {
        let (depth, recording) = (open.depth?, self.recording.as_deref_mut()?);
        recording.fail_steps_from(depth + 1);
        let step = if recording.open.len() > depth { recording.open.pop() } else { None }?;
        Some((recording, step))
    }
}

fn count_steps(steps: &[Step]) -> usize {
    steps.iter().map(|step| 1 + count_steps(&step.children)).sum()
}
