//! Arithmetic: expressions are parsed once into a tree, kept by their text, and evaluated from it.

mod constant;
mod evaluate;
mod format;
mod functions;
mod integers;
mod operators;
mod parse;
mod plain;
mod record;
mod scan;
#[cfg(test)]
mod tests;
mod tree;
mod variables;

use std::{borrow::Cow, cell::RefCell, rc::Rc};

use self::{
    evaluate::Evaluation,
    record::Recorder,
    scan::Settings,
    tree::{Expression, Notation},
};
use super::{Expander, param};
use crate::{
    error::{At, ErrorKind, Result},
    limits,
    options::Opt,
    source::Span,
    state::{Mark, Number, State},
    syntax::tree::{Part, PartKind, Word},
    text::Text,
    trace::{
        Detail, Values,
        arithmetic::{Arithmetic, NoteKind},
    },
};

const CACHED_EXPRESSIONS: usize = 1024;
const LONGEST_CACHED: usize = 1024;
/// This many levels of nesting use about as much stack as one level of [`limits::RECURSION`].
const NESTING_PER_RECURSION: usize = 4;

type Cache = foldhash::HashMap<Box<[u8]>, (Settings, Rc<Expression>)>;

thread_local! {
    static CACHE: RefCell<Cache> = RefCell::default();
}

#[derive(Clone, Copy)]
struct Evaluated {
    value: Number,
    notation: Notation,
}

#[derive(Clone, Copy)]
enum Input<'a> {
    Word(&'a Word),
    Expanded { text: &'a [u8], known: bool },
}

impl Expander<'_> {
    /// Evaluates text whose substitutions are already done. Leaves no step in the trace.
    pub fn evaluate(&mut self, expression: &[u8]) -> Result<Number> {
        self.evaluate_with_base(expression).map(|(value, _)| value)
    }

    /// Also gives the base of the last constant written with one. An integer parameter that has no output
    /// base takes it on: `integer i=0x10`.
    pub fn evaluate_with_base(&mut self, expression: &[u8]) -> Result<(Number, Option<u32>)> {
        let mark = self.state().taint.mark();
        let outcome = self.evaluate_at_level(expression, 0);
        let is_unknown = self.state().taint.read_unknown_since(mark);
        match outcome {
            Ok(result) => {
                self.state_mut().last_arithmetic = Some(result.value);
                Ok((result.value, result.notation.base))
            }
            Err(error) if error.kind == ErrorKind::Failure && is_unknown => Ok((Number::Integer(0), None)),
            Err(error) => Err(error),
        }
    }

    pub fn integer(&mut self, expression: &[u8]) -> Result<i64> {
        self.evaluate(expression).map(Number::to_integer)
    }

    /// Substitutes in `expression` and evaluates it, as a step at `span`: `((…))`. None if it is unknown.
    pub fn arithmetic(&mut self, expression: &Word, span: &Span) -> Result<Option<Number>> {
        if let Some(value) = self.integer_word_value(expression) {
            return Ok(Some(Number::Integer(value)));
        }
        Ok(self.arithmetic_step(Input::Word(expression), span)?.map(|result| result.value))
    }

    /// As [`Expander::arithmetic`], for an argument of `let`, which is already expanded.
    pub fn arithmetic_argument(&mut self, text: &[u8], known: bool, span: &Span) -> Result<Option<Number>> {
        Ok(self.arithmetic_step(Input::Expanded { text, known }, span)?.map(|result| result.value))
    }

    /// `$((…))`, in the output format that the expression asks for.
    pub(super) fn substitute_arithmetic(&mut self, expression: &Word, span: &Span) -> Result<Text> {
        if let Some(value) = self.integer_word_value(expression) {
            return Ok(Text::literal(itoa::Buffer::new().format(value)));
        }
        let result = self.deeper(|this| this.arithmetic_step(Input::Word(expression), span))?;
        if result.is_none() {
            self.host.may_fail(span)?;
        }
        Ok(self.arithmetic_text(result, span))
    }

    /// The value by way of [`integers`], if there is no trace and substituting has no effects.
    fn integer_word_value(&mut self, expression: &Word) -> Option<i64> {
        let state = self.untraced_state()?;
        let value = match expression.as_unsubstituted() {
            Some(text) => integer_value(text, state),
            None => integer_value(&with_names_kept(expression, state)?, state),
        }?;
        state.last_arithmetic = Some(Number::Integer(value));
        Some(value)
    }

    fn arithmetic_text(&self, result: Option<Evaluated>, span: &Span) -> Text {
        let Some(Evaluated { value, notation }) = result else { return Text::placeholder(span.text()) };
        Text::literal(notation.format.unwrap_or_default().write(value, &self.state().options))
    }

    fn arithmetic_step(&mut self, input: Input, span: &Span) -> Result<Option<Evaluated>> {
        if !self.tracer().omits_step() {
            return self.recorded_step(input, span);
        }
        let mark = self.state().taint.mark();
        let (text, is_unknown) = self.expression_text(input)?;
        self.evaluate_input(input, &text, (mark, is_unknown), None).at(span)
    }

    #[inline(never)]
    fn recorded_step(&mut self, input: Input, span: &Span) -> Result<Option<Evaluated>> {
        let c_precedences = self.on(Opt::CPrecedences);
        let mut recorder = self.tracer().budget().map(|budget| Recorder::new(budget, c_precedences));
        let start = |budget: crate::trace::Budget| -> (Detail, Values) {
            let written = if let Input::Expanded { text, .. } = input { text } else { span.text() };
            (Detail::Arithmetic(Arithmetic::default()), budget.bytes(written))
        };
        let step = self.tracer().open(span, start);
        let mark = self.state().taint.mark();
        let (text, is_unknown) = self.expression_text(input)?;
        let result = self.evaluate_input(input, &text, (mark, is_unknown), recorder.as_mut()).at(span)?;
        if let Some(mut recorder) = recorder {
            if let Some(base) = result.and_then(|result| result.notation.format?.base) {
                recorder.note(&(0..0), NoteKind::OutputBase(base));
            }
            let shown = self.arithmetic_text(result, span);
            self.tracer().close(step, |step, budget| {
                step.after = budget.word(&shown);
                step.detail = Detail::Arithmetic(recorder.finish(&text, result.map(|result| result.value)));
            });
        }
        Ok(result)
    }

    /// The result is unknown if the text is, or if anything unknown is read after `mark`.
    #[inline]
    fn evaluate_input(
        &mut self,
        input: Input,
        text: &[u8],
        (mark, is_unknown): (Mark, bool),
        recorder: Option<&mut Recorder>,
    ) -> Result<Option<Evaluated>> {
        let stand_in = is_unknown.then(|| self.stand_in_for(text)).flatten();
        let mut evaluation = Evaluation::new(self, stand_in.as_deref().unwrap_or(text));
        evaluation.origin = if let Input::Word(word) = input { Some(&word.span) } else { None };
        evaluation.recorder = recorder.filter(|_| stand_in.is_none());
        let outcome = evaluation.run_text();
        let state = self.state_mut();
        let is_unknown = is_unknown || state.taint.read_unknown_since(mark);
        let result = match outcome {
            Err(error) if is_unknown && error.kind == ErrorKind::Failure => None,
            outcome => Some(outcome?).filter(|_| !is_unknown),
        };
        state.last_arithmetic = result.map(|result| result.value);
        Ok(result)
    }

    /// The text after its substitutions, and whether one of them is unknown.
    #[inline]
    fn expression_text<'w>(&mut self, input: Input<'w>) -> Result<(Cow<'w, [u8]>, bool)> {
        let expression = match input {
            Input::Word(word) => word,
            Input::Expanded { text, known } => return Ok((Cow::Borrowed(text), !known)),
        };
        if let Some(text) = expression.as_unsubstituted() {
            return Ok((Cow::Borrowed(text), false));
        }
        let text = self.single(expression)?;
        let unknown = text.unknown;
        Ok((Cow::Owned(text.into_bytes().into()), unknown))
    }

    fn evaluate_at_level(&mut self, text: &[u8], level: usize) -> Result<Evaluated> {
        if let Some(value) = constant::plain_number(text).filter(|_| !self.on(Opt::ForceFloat)) {
            return Ok(Evaluated { value, notation: Notation::default() });
        }
        if let Some(stand_in) = self.stand_in_for(text) {
            return self.evaluate_at_level(&stand_in, level);
        }
        if let Some(value) = self.untraced_state().and_then(|state| integer_value(text, state)) {
            return Ok(Evaluated { value: Number::Integer(value), notation: Notation::default() });
        }
        let mut evaluation = Evaluation::new(self, text);
        evaluation.level = level;
        evaluation.run_text()
    }

    /// An unknown expression with a number for each placeholder, so that its assignments are made, and are unknown.
    #[inline]
    fn stand_in_for(&mut self, text: &[u8]) -> Option<Vec<u8>> {
        let state = self.state_mut();
        if !state.taint.taints_writes() || !Text::has_placeholder(text) {
            return None;
        }
        if state.taint.command_read_unknown_text() {
            state.note_unknown_may_assign();
        }
        state.taint.note_unknown_number();
        Some(Text::with_placeholders_as(text, b"1"))
    }

    /// Counts an expression of this depth against the limit on recursion, and gives the amount to take off.
    #[inline]
    fn nested_arithmetic(&mut self, depth: usize) -> Result<usize> {
        let weight = 1 + depth / NESTING_PER_RECURSION;
        let state = self.state_mut();
        limits::RECURSION.check(state.expansion_depth + weight)?;
        state.expansion_depth += weight;
        Ok(weight)
    }
}

impl Evaluation<'_, '_> {
    fn run_text(&mut self) -> Result<Evaluated> {
        let expression = parsed(self.text, Settings::of(&self.shell.state().options));
        let value = self.run(&expression)?;
        let format = self.inherited_format.or(expression.notation.format);
        Ok(Evaluated { value, notation: Notation { format, ..expression.notation } })
    }
}

fn integer_value(text: &[u8], state: &mut State) -> Option<i64> {
    with_parsed(text, Settings::of(&state.options), |expression| integers::run(expression, state))
}

/// The text of `expression`, with `(+n)` for each `$n` that gives a whole number. Unlike the text with the numbers
/// in it, this is parsed only once in a loop. Where the two would mean different things, as in `1$n` or `$n = 2`,
/// it is not valid, and so not used.
fn with_names_kept(expression: &Word, state: &State) -> Option<Vec<u8>> {
    let [Part { kind: PartKind::DoubleQuoted(parts), .. }] = expression.parts.as_slice() else { return None };
    let mut text = Vec::with_capacity(expression.span.range().len() * 2);
    for part in parts {
        match &part.kind {
            PartKind::Quoted(plain) if !plain.contains(&b'[') => text.extend_from_slice(plain),
            PartKind::Parameter(parameter) => {
                let (name, value) = param::plain_text(parameter, state)?;
                let is_own_value =
                    parameter.switches.length.is_none() && !name.starts_with(|c: char| c.is_ascii_digit());
                constant::plain_integer(&value).filter(|_| !value.starts_with(b"-"))?;
                let pieces: &[&[u8]] = if is_own_value { &[b"(+", name.as_bytes(), b")"] } else { &[&value] };
                pieces.iter().for_each(|piece| text.extend_from_slice(piece));
            }
            _ => return None,
        }
    }
    Some(text)
}

fn parsed(text: &[u8], settings: Settings) -> Rc<Expression> {
    with_parsed(text, settings, Rc::clone)
}

/// `work` must not evaluate other text, since the cache is in use.
#[inline]
fn with_parsed<T>(text: &[u8], settings: Settings, work: impl FnOnce(&Rc<Expression>) -> T) -> T {
    CACHE.with_borrow_mut(|cache| match cache.get(text) {
        Some((parsed_with, expression)) if *parsed_with == settings => work(expression),
        _ => work(&parse_into(cache, text, settings)),
    })
}

#[inline(never)]
fn parse_into(cache: &mut Cache, text: &[u8], settings: Settings) -> Rc<Expression> {
    let expression = Rc::new(parse::expression(text, settings));
    if cache.len() >= CACHED_EXPRESSIONS {
        cache.clear();
    }
    if text.len() <= LONGEST_CACHED {
        cache.insert(text.into(), (settings, Rc::clone(&expression)));
    }
    expression
}
