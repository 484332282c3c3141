//! `for`, `while`, `until`, `repeat` and `select`.

use std::ops::ControlFlow;

use bstr::{BString, ByteSlice, ByteVec};

use super::{Flow, Shell};
use crate::{
    error::{At, Result},
    expand::{Host, assign::Assigned},
    options::Opt,
    os::gate,
    source::Span,
    state::Value,
    syntax::tree::{List, Word},
    text::Text,
    trace::{
        Budget, Detail, Open, Values,
        execute::{Certainty, Execute},
    },
};

/// One pass through a loop's body.
struct Pass<'a> {
    body: &'a List,
    span: &'a Span,
    number: usize,
    certainty: Certainty,
    variables: (&'a [String], &'a [Text]),
}

impl<'a> Pass<'a> {
    fn new(body: &'a List, span: &'a Span, number: usize, certainty: Certainty) -> Self {
        Self { body, span, number, certainty, variables: (&[], &[]) }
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

fn certainty_of(is_known: bool) -> Certainty {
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

    fn run_pass(&mut self, pass: Pass) -> Result<ControlFlow<Flow>> {
        self.check_interrupt()?;
        let (names, values) = pass.variables;
        let open = self.open_body(pass.body, pass.span, |budget| {
            (
                Detail::Execute(Execute::Iteration { number: pass.number, names: names.to_vec() }),
                budget.words(values),
            )
        });
        let flow = self.chosen_by(pass.certainty, |shell| shell.run_list(pass.body))?;
        self.tracer.close(open, |_, _| ());
        Ok(absorb(if flow == Flow::Next { self.handle_signals()? } else { flow }))
    }

    fn loop_words(&mut self, words: Option<&[Word]>) -> Result<Vec<Text>> {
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
            }
            let certainty = certainty_of(group.iter().all(|value| !value.unknown));
            or_leave!(self.run_pass(Pass {
                variables: (names, group),
                ..Pass::new(body, span, index + 1, certainty)
            })?);
        }
        Ok(Flow::Next)
    }

    fn set_loop_variable(&mut self, name: &str, value: &Text) -> Result<()> {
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
        if self.on(Opt::Xtrace) && start.span.text().trim().is_empty() {
            self.xtrace(b"");
        }
        self.before_construct(|shell| shell.loop_expression(start, span))?;
        for number in 1.. {
            let holds = self.loop_expression(condition, span)?;
            if holds == Some(false) {
                return Ok(if number == 1 { self.finish(0) } else { Flow::Next });
            }
            or_leave!(self.run_pass(Pass::new(body, span, number, certainty_of(holds.is_some())))?);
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
            or_leave!(self.run_pass(Pass::new(body, span, number, certainty_of(is_known)))?);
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

    pub(super) fn run_select(
        &mut self,
        name: &str,
        words: Option<&[Word]>,
        body: &List,
        span: &Span,
    ) -> Result<Flow> {
        let choices = self.loop_words(words)?;
        self.set_status(0);
        if choices.is_empty() {
            return Ok(Flow::Next);
        }
        self.print_menu(&choices);
        for number in 1.. {
            let Some(reply) = self.read_choice(&choices, span)? else { break };
            let index = reply.bytes().trim().to_str().ok().and_then(|digits| digits.parse::<usize>().ok());
            let chosen =
                index.and_then(|index| choices.get(index.checked_sub(1)?)).cloned().unwrap_or_default();
            self.state.set("REPLY", Value::scalar(reply.bytes()))?;
            self.set_loop_variable(name, if reply.unknown { &reply } else { &chosen })?;
            or_leave!(self.run_pass(Pass::new(body, span, number, certainty_of(!reply.unknown)))?);
            if reply.unknown {
                break;
            }
        }
        Ok(Flow::Next)
    }

    /// The next line that is not empty; nothing at the end of the input.
    fn read_choice(&mut self, choices: &[Text], span: &Span) -> Result<Option<Text>> {
        loop {
            self.print_prompt("PS3");
            match self.read_line(0, span) {
                Ok(line) if line == b"\n" => self.print_menu(choices),
                Ok(line) if !line.is_empty() => {
                    return Ok(Some(Text::literal(line.strip_suffix(b"\n").unwrap_or(&line))));
                }
                Err(error) if gate::was_held(&error) => return Ok(Some(Text::placeholder(b"the reply"))),
                _ => {
                    self.check_interrupt()?;
                    self.print_error_text(b"\n");
                    return Ok(None);
                }
            }
        }
    }

    /// Numbers the choices down each column, in as many columns as fit.
    fn print_menu(&mut self, choices: &[Text]) {
        let charset = self.state.charset();
        let width_of =
            |text: &[u8]| charset.chars(text).map(|(_, character)| character.width()).sum::<usize>();
        let screen =
            self.integer_parameter("COLUMNS").and_then(|columns| usize::try_from(columns).ok()).unwrap_or(80);
        let screen = screen.min(u16::MAX.into());
        let widest = choices.iter().map(|choice| width_of(choice.bytes())).max().unwrap_or(0).max(1);
        let narrowest_cell = widest + 1 + choices.len().to_string().len() + 3;
        let (columns, cell) = match screen.checked_sub(1).map(|room| (room, room / narrowest_cell)) {
            None => (usize::MAX, narrowest_cell),
            Some((_, 0)) => (1, 0),
            Some((room, columns)) => (columns, room / columns),
        };
        let rows = choices.len().div_ceil(columns);
        let mut menu = BString::default();
        for row in 0..rows {
            for (index, choice) in choices.iter().enumerate().skip(row).step_by(rows) {
                let entry = [format!("{}) ", index + 1).as_bytes(), choice.bytes()].concat();
                menu.push_str(&entry);
                menu.push_str(" ".repeat(cell.saturating_sub(width_of(&entry))));
            }
            menu.push(b'\n');
        }
        self.print_error_text(&menu);
    }
}
