//! `for`, `while`, `until` and `repeat`, and what they share with `select`.

use std::ops::ControlFlow;

use super::{Flow, Shell, command::Afterwards, preview::Survey};
use crate::{
    error::{At, Result},
    expand::{Host, assign::Assigned},
    options::Opt,
    source::Span,
    syntax::tree::{List, Word},
    text::Text,
    trace::{
        Budget, Detail, Open, Values,
        execute::{Certainty, Execute},
    },
};

/// One pass through a loop's body.
pub(super) struct Pass<'a> {
    body: &'a List,
    span: &'a Span,
    number: usize,
    certainty: Certainty,
    variables: (&'a [String], &'a [Text]),
    /// Shows a survey the code that would run between passes.
    between: &'a dyn Fn(&mut Survey),
    afterwards: Afterwards,
}

impl<'a> Pass<'a> {
    pub(super) fn new(body: &'a List, span: &'a Span, number: usize, certainty: Certainty) -> Self {
        Self {
            body,
            span,
            number,
            certainty,
            variables: (&[], &[]),
            between: &|_| (),
            afterwards: Afterwards::GoOn,
        }
    }
}

/// Leaves the enclosing function with the loop's flow if the pass ended the loop.
macro_rules! or_leave {
    ($pass:expr) => {
        if let ControlFlow::Break(flow) = $pass {
            return Ok(flow);
        }
    };
}

/// What a body's flow means to the loop around it.
fn absorb(flow: Flow) -> ControlFlow<Flow> {
    match flow {
        Flow::Next | Flow::Continue(..=1) => ControlFlow::Continue(()),
        Flow::Break(..=1) => ControlFlow::Break(Flow::Next),
        Flow::Break(levels) => ControlFlow::Break(Flow::Break(levels - 1)),
        Flow::Continue(levels) => ControlFlow::Break(Flow::Continue(levels - 1)),
        Flow::Return | Flow::Exit => ControlFlow::Break(flow),
    }
}

pub(super) fn certainty_of(is_known: bool) -> Certainty {
    if is_known { Certainty::Known } else { Certainty::Guessed }
}

impl Shell {
    /// Opens a step that covers `body`, or `fallback` if the body is empty.
    pub(super) fn open_body(
        &mut self,
        body: &List,
        fallback: &Span,
        start: impl FnOnce(Budget) -> (Detail, Values),
    ) -> Open {
        match (body.statements.first(), body.statements.last(), self.tracer.budget()) {
            (Some(first), Some(last), Some(_)) => self.tracer.open(&first.span.to(&last.span), start),
            _ => self.tracer.open(fallback, start),
        }
    }

    pub(super) fn run_pass(&mut self, pass: Pass) -> Result<ControlFlow<Flow>> {
        self.check_interrupt()?;
        let (names, values) = pass.variables;
        let open = self.open_body(pass.body, pass.span, |budget| {
            (
                Detail::Execute(Execute::Iteration { number: pass.number, names: names.to_vec() }),
                budget.words(values),
            )
        });
        let flow = self.chosen_by(pass.certainty, |shell| shell.run_list_then(pass.body, pass.afterwards))?;
        self.tracer.close(open, |_, _| ());
        let may_go_on = absorb(flow).is_break() && self.certainty == Certainty::Guessed;
        if may_go_on || pass.certainty == Certainty::Guessed {
            // The real loop may make more passes.
            self.doubt(|survey| {
                survey.list(pass.body);
                (pass.between)(survey);
            });
            names.iter().for_each(|name| self.state.make_unknown(name));
        }
        Ok(absorb(if flow == Flow::Next { self.handle_signals()? } else { flow }))
    }

    pub(super) fn loop_words(&mut self, words: Option<&[Word]>) -> Result<Vec<Text>> {
        let Some(words) = words else {
            let mark = self.state.taint.mark();
            let positional = self.state.array("@").unwrap_or_default();
            if self.state.taint.read_unknown_since(mark) {
                return Ok(vec![Text::placeholder(b"$@")]);
            }
            return Ok(positional.iter().cloned().map(Text::from).collect());
        };
        self.expander().words(words)
    }

    pub(super) fn run_for(
        &mut self,
        names: &[String],
        words: Option<&[Word]>,
        body: &List,
        span: &Span,
        afterwards: Afterwards,
    ) -> Result<Flow> {
        let values = self.loop_words(words)?;
        if values.is_empty() {
            return Ok(self.finish(0));
        }
        for (index, group) in values.chunks(names.len().max(1)).enumerate() {
            self.arrive_at(span);
            for (place, name) in names.iter().enumerate() {
                let none = Text::default();
                let value = group.get(place).unwrap_or(&none);
                if self.on(Opt::Xtrace) {
                    self.xtrace(&[name.as_bytes(), b"=", value.bytes()].concat());
                }
                self.set_loop_variable(name, value)?;
                // An unknown word may be several, or none.
                if group.iter().take(place).any(|earlier| earlier.unknown) {
                    self.state.make_unknown(name);
                }
            }
            let certainty = certainty_of(group.iter().all(|value| !value.unknown));
            or_leave!(self.run_pass(Pass {
                variables: (names, group),
                afterwards: if (index + 1) * names.len() < values.len() {
                    Afterwards::GoOn
                } else {
                    afterwards
                },
                ..Pass::new(body, span, index + 1, certainty)
            })?);
        }
        Ok(Flow::Next)
    }

    pub(super) fn set_loop_variable(&mut self, name: &str, value: &Text) -> Result<()> {
        self.state.taint.start_command();
        if value.unknown {
            self.state.taint.note_unknown_read();
        }
        self.expander().assign_to(name.as_bytes(), Assigned::Scalar(value.bytes().into()), false)
    }

    pub(super) fn run_counting_for(
        &mut self,
        [start, condition, step]: [&Word; 3],
        body: &List,
        span: &Span,
    ) -> Result<Flow> {
        if self.on(Opt::Xtrace) && start.span.text().trim_ascii().is_empty() {
            self.xtrace(b"");
        }
        self.before_construct(|shell| shell.loop_expression(start, span))?;
        for number in 1.. {
            let holds = self.loop_expression(condition, span)?;
            if holds == Some(false) {
                return Ok(if number == 1 { self.finish(0) } else { Flow::Next });
            }
            if number == 1 {
                self.set_status(0);
            }
            let between =
                &|survey: &mut Survey| [condition, step].iter().for_each(|it| survey.doubts.expression(it));
            or_leave!(self.run_pass(Pass {
                between,
                ..Pass::new(body, span, number, certainty_of(holds.is_some()))
            })?);
            if holds.is_none() {
                break;
            }
            self.loop_expression(step, span)?;
        }
        Ok(Flow::Next)
    }

    /// Whether the expression holds, as an empty one does; nothing if that is unknown.
    fn loop_expression(&mut self, expression: &Word, span: &Span) -> Result<Option<bool>> {
        if expression.span.text().iter().all(u8::is_ascii_whitespace) {
            return Ok(Some(true));
        }
        self.arrive_at(span);
        self.state.taint.start_command();
        let value = self.evaluate_traced(expression, &expression.span, ["", ""]).at(&expression.span)?;
        Ok(value.map(|number| number.to_integer() != 0))
    }

    /// A condition that is only assumed would hold for ever, so a preview makes one pass.
    pub(super) fn run_while(
        &mut self,
        until: bool,
        condition: &List,
        body: &List,
        span: &Span,
    ) -> Result<Flow> {
        let mut status = 0;
        for number in 1.. {
            let flow = self.tested(|shell| shell.run_list(condition))?;
            or_leave!(absorb(flow));
            if flow != Flow::Next {
                continue;
            }
            let certainty = self.certainty;
            if (self.state.status == 0) == until && certainty != Certainty::Guessed {
                self.chosen_by(certainty, |shell| shell.set_status(status));
                break;
            }
            // What one pass leaves behind says nothing of what the real number of passes would.
            let is_known = certainty == Certainty::Known;
            let between = &|survey: &mut Survey| survey.list(condition);
            or_leave!(
                self.run_pass(Pass { between, ..Pass::new(body, span, number, certainty_of(is_known)) })?
            );
            status = self.state.status;
            if !is_known {
                break;
            }
        }
        Ok(Flow::Next)
    }

    pub(super) fn run_repeat(&mut self, count: &Word, body: &List, span: &Span) -> Result<Flow> {
        let mark = self.state.taint.mark();
        let text = self.expander().single(count)?;
        let count = if text.unknown { 1 } else { self.expander().integer(text.bytes()).at(&count.span)? };
        let is_known = !self.state.taint.read_unknown_since(mark);
        self.set_status(0);
        for number in 1..=if is_known { usize::try_from(count).unwrap_or(0) } else { 1 } {
            or_leave!(self.run_pass(Pass::new(body, span, number, certainty_of(is_known)))?);
        }
        Ok(Flow::Next)
    }
}
