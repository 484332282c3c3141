//! `for`, `while`, `until` and `repeat`, and what they share with `select`.

use std::ops::ControlFlow;

use super::{
    Flow, Shell,
    command::Afterwards,
    preview::{OpenLoop, Stretch},
};
use crate::{
    error::{At, Result},
    expand::{Host, assign::Assigned},
    options::Opt,
    source::Span,
    state::Premise,
    syntax::tree::{List, Word},
    text::Text,
    trace::{Budget, Detail, Open, Values, execute::Execute},
};

/// One pass through a loop's body.
#[derive(Clone, Copy)]
pub(super) struct Pass<'a> {
    body: &'a List,
    span: &'a Span,
    pub number: usize,
    /// The loop, in a preview that knows how many passes it makes.
    stretch: Option<Stretch>,
    variables: (&'a [String], &'a [Text]),
    afterwards: Afterwards,
}

/// A preview's view of a loop that tests a condition before each pass.
struct Testing {
    /// Only something in the body can end the loop.
    is_endless: bool,
    /// How many decisions there were when the test began.
    decisions: usize,
    is_open: bool,
    open: Option<OpenLoop>,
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

    pub(super) fn first_pass<'a>(&mut self, body: &'a List, span: &'a Span) -> Pass<'a> {
        let stretch = self.begin_stretch();
        Pass { body, span, number: 1, stretch, variables: (&[], &[]), afterwards: Afterwards::GoOn }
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
        let part = pass.stretch.map(|stretch| {
            self.number_pass(pass.number);
            self.begin_part(stretch, pass.number)
        });
        let flow = self.run_list_then(pass.body, pass.afterwards)?;
        self.tracer.close(open, |_, _| ());
        let next = absorb(if flow == Flow::Next { self.handle_signals()? } else { flow });
        part.map_or(Ok(()), |part| self.end_part(part, next.is_continue())).map(|()| next)
    }

    /// The passes, none or many, that the unknown `word` gives a loop. `prepare` sets the variables for one.
    pub(super) fn run_unknown_passes(
        &mut self,
        pass: Pass,
        word: &[u8],
        prepare: impl Fn(&mut Self) -> Result<()>,
    ) -> Result<ControlFlow<Flow>> {
        self.number_pass(pass.number);
        if !self.decide(pass.span, Premise::GivesPass(word.into())) {
            if pass.number == 1 {
                self.set_status(0);
            }
            return Ok(ControlFlow::Continue(()));
        }
        let outer = self.state.taint.course().passes.open;
        let mut open = self.prepare_open_loop();
        self.open_loop();
        loop {
            prepare(self)?;
            let next = self.run_pass(Pass { stretch: None, afterwards: Afterwards::GoOn, ..pass })?;
            if next.is_continue() {
                self.end_open_pass(&mut open)?;
            }
            if next.is_break() || self.decide(pass.span, Premise::LoopEnds) {
                self.state.taint.course().passes.open = outer;
                return Ok(next);
            }
        }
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
        let first = self.first_pass(body, span);
        for (index, group) in values.chunks(names.len().max(1)).enumerate() {
            let is_last = (index + 1) * names.len() >= values.len();
            let afterwards = if is_last { afterwards } else { Afterwards::GoOn };
            let pass = Pass { number: index + 1, variables: (names, group), afterwards, ..first };
            let Some(unknown) = group.iter().find(|value| value.unknown) else {
                self.set_loop_variables(names, group, span)?;
                or_leave!(self.run_pass(pass)?);
                continue;
            };
            // An unknown word may be several, or none, which shifts all the rest among the names.
            let shifted = vec![unknown.clone(); names.len()];
            let prepare = |shell: &mut Self| shell.set_loop_variables(names, &shifted, span);
            or_leave!(self.run_unknown_passes(
                Pass { variables: (names, &shifted), ..pass },
                unknown.bytes(),
                prepare
            )?);
            if names.len() > 1 {
                break;
            }
        }
        Ok(Flow::Next)
    }

    fn set_loop_variables(&mut self, names: &[String], values: &[Text], span: &Span) -> Result<()> {
        self.arrive_at(span);
        for (place, name) in names.iter().enumerate() {
            let none = Text::default();
            let value = values.get(place).unwrap_or(&none);
            if self.on(Opt::Xtrace) {
                self.xtrace(&[name.as_bytes(), b"=", value.bytes()].concat());
            }
            self.set_loop_variable(name, value)?;
        }
        Ok(())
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
        let first = self.first_pass(body, span);
        let mut testing = self.begin_testing(&first, condition.span.text());
        for number in 1.. {
            self.before_test(&mut testing, number);
            let holds = self.loop_expression(condition, span)?.unwrap_or_else(|| {
                self.decide(&condition.span, Premise::IsTrue(condition.span.text().trim_ascii().into()))
            });
            if number == 1 {
                self.set_status(0);
            }
            if !holds {
                break;
            }
            let pass = self.after_test(&mut testing, Pass { number, ..first });
            or_leave!(self.run_pass(pass)?);
            self.loop_expression(step, span)?;
            if self.is_taken_to_end(&mut testing, span)? {
                break;
            }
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

    pub(super) fn run_while(
        &mut self,
        until: bool,
        condition: &List,
        body: &List,
        span: &Span,
    ) -> Result<Flow> {
        let (first, mut status) = (self.first_pass(body, span), 0.into());
        let code = if let [only] = condition.statements.as_slice() { only.span.text() } else { span.text() };
        let mut testing = self.begin_testing(&first, code);
        for number in 1.. {
            self.before_test(&mut testing, number);
            let flow = self.tested(|shell| shell.run_list(condition))?;
            or_leave!(absorb(flow));
            if flow != Flow::Next {
                continue;
            }
            if (self.state.status() == 0) == until {
                self.state.status = status;
                break;
            }
            let pass = self.after_test(&mut testing, Pass { number, ..first });
            or_leave!(self.run_pass(pass)?);
            if self.is_taken_to_end(&mut testing, span)? {
                break;
            }
            status = self.state.status;
        }
        Ok(Flow::Next)
    }

    /// Nothing in a real run.
    fn begin_testing(&mut self, first: &Pass, condition: &[u8]) -> Option<Testing> {
        first.stretch?;
        let bare = condition.iter().filter(|byte| !b" \t()".contains(byte));
        let is_endless =
            matches!(Vec::from_iter(bare.copied()).as_slice(), b"" | b":" | b"1" | b"true" | b"false");
        let open = is_endless.then(|| self.prepare_open_loop());
        Some(Testing { is_endless, decisions: 0, is_open: false, open })
    }

    #[inline]
    fn before_test(&mut self, testing: &mut Option<Testing>, number: usize) {
        if let Some(testing) = testing.as_mut().filter(|testing| !testing.is_open) {
            testing.decisions = self.decision_count();
            self.number_pass(number);
        }
    }

    /// A condition that was only assumed to hold may hold any number of times.
    #[inline]
    fn after_test<'a>(&mut self, testing: &mut Option<Testing>, pass: Pass<'a>) -> Pass<'a> {
        let Some(testing) = testing else { return pass };
        if !testing.is_open && self.has_branched_since(testing.decisions) {
            (testing.is_open, testing.open) = (true, Some(self.prepare_open_loop()));
            self.open_loop();
        }
        Pass { stretch: pass.stretch.filter(|_| !testing.is_open), ..pass }
    }

    /// The first outcome leaves a loop of unknown length after one pass. Another goes on until its state settles.
    #[inline]
    fn is_taken_to_end(&mut self, testing: &mut Option<Testing>, span: &Span) -> Result<bool> {
        let Some(testing) = testing else { return Ok(false) };
        if !testing.is_open && testing.is_endless && self.has_branched_since(testing.decisions) {
            testing.is_open = true;
            self.open_loop();
        }
        let Some(open) = testing.open.as_mut().filter(|_| testing.is_open) else { return Ok(false) };
        self.end_open_pass(open)?;
        Ok(open.has_made_one_pass() && self.decide(span, Premise::LoopEnds))
    }

    pub(super) fn run_repeat(&mut self, count: &Word, body: &List, span: &Span) -> Result<Flow> {
        let mark = self.state.taint.mark();
        let text = self.expander().single(count)?;
        let passes = self.expander().integer(text.bytes()).at(&count.span)?;
        self.set_status(0);
        let first = self.first_pass(body, span);
        if self.state.taint.read_unknown_since(mark) {
            or_leave!(self.run_unknown_passes(first, count.span.text(), |_| Ok(()))?);
            return Ok(Flow::Next);
        }
        for number in 1..=usize::try_from(passes).unwrap_or(0) {
            or_leave!(self.run_pass(Pass { number, ..first })?);
        }
        Ok(Flow::Next)
    }
}
