//! A trace while it grows: the steps that are open, and what is left of the budget.

use crate::{
    source::Span,
    trace::{Budget, Command, Detail, Held, LineRange, Step, Trace, Values, aside::Aside, excerpt::Excerpt},
};

pub struct Recording {
    pub line: Span,
    pub budget: Budget,
    pub trace: Trace,
    /// Outermost first.
    pub open: Vec<Step>,
    pub steps_left: usize,
    pub searches: usize,
    pub scope: usize,
    pub attempts_left: usize,
    /// In a forked child: how many of its parent's steps are open, and the range of the innermost.
    pub inherited: (usize, LineRange),
}

/// Deeper steps are left out. Common JSON readers stop at 128 levels, and each step takes two.
const DEEPEST: usize = 60;

impl Recording {
    /// Gives the depth of the new step. Not inlined, so that the evaluator's own code stays compact.
    #[inline(never)]
    pub fn open(&mut self, span: &Span, start: impl FnOnce(Budget) -> (Detail, Values)) -> usize {
        let (detail, before) = start(self.budget);
        self.begin(span, detail, before)
    }

    fn begin(&mut self, span: &Span, detail: Detail, before: Values) -> usize {
        self.steps_left -= 1;
        let step = Step {
            stage: detail.stage(),
            range: self.range_of(span),
            code: self.budget.item(span.text()).bytes,
            excerpt: Excerpt::around(span, &self.line),
            before,
            after: Values::default(),
            detail,
            aside: Aside::default(),
            failed: true,
            is_assumed: false,
            children: Vec::new(),
        };
        self.open.push(step);
        self.open.len() - 1
    }

    pub fn depth(&self) -> usize {
        self.inherited.0 + self.open.len()
    }

    pub fn has_room(&self) -> bool {
        self.steps_left > 0 && self.depth() < DEEPEST
    }

    pub fn siblings(&mut self) -> &mut Vec<Step> {
        self.open.last_mut().map_or(&mut self.trace.steps, |parent| &mut parent.children)
    }

    pub fn fail_steps_from(&mut self, depth: usize) {
        while self.open.len() > depth
            && let Some(step) = self.open.pop()
        {
            self.siblings().push(step);
        }
    }

    pub fn range_of(&self, span: &Span) -> LineRange {
        let (line, from_start) = (&self.line, |offset: usize| offset - self.line.start);
        let range =
            span.within(&line.source).filter(|range| line.start <= range.start && range.end <= line.end);
        range.map_or_else(|| self.enclosing_range(), |range| from_start(range.start)..from_start(range.end))
    }

    pub fn enclosing_range(&self) -> LineRange {
        self.open.last().map_or(&self.inherited.1, |step| &step.range).clone()
    }

    pub fn add_command(&mut self, command: Command) {
        if self.trace.commands.len() < self.budget.commands {
            self.trace.commands.push(command);
        } else {
            self.trace.omitted_commands += 1;
        }
    }

    pub fn add_held(&mut self, held: Held) {
        if self.trace.held.len() < self.budget.items && !self.trace.held.contains(&held) {
            self.trace.held.push(held);
        }
    }
}
