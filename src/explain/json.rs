//! A trace as JSON. The fields are a contract, listed in `docs/command-line.md`.

use std::io::{self, Write};

use base64::{Engine, prelude::BASE64_STANDARD};
use bstr::ByteSlice;
use serde::Serialize;

use super::{
    effects, hints, output,
    sentence::{describe, held_reason},
    view::{Site, Views, origin},
};
use crate::trace::{
    self, LineRange, Shape, Stage, Trace, Values,
    certainty::{self, Certainty},
};

pub(super) const VERSION: u32 = 1;

pub fn write(trace: &Trace, out: &mut impl Write) -> io::Result<()> {
    write_line(&Report::of(trace), out)
}

/// With the fields of `added` after the usual ones.
pub(super) fn write_with(trace: &Trace, added: impl Serialize, out: &mut impl Write) -> io::Result<()> {
    #[derive(Serialize)]
    struct Both<'a, T> {
        #[serde(flatten)]
        usual: Report<'a>,
        #[serde(flatten)]
        added: T,
    }
    write_line(&Both { usual: Report::of(trace), added }, out)
}

/// One line of JSON that is harmless on a terminal.
pub(super) fn write_line(value: &impl Serialize, out: &mut impl Write) -> io::Result<()> {
    value.serialize(&mut serde_json::Serializer::with_formatter(&mut *out, Harmless))?;
    writeln!(out)
}

/// JSON itself escapes only the controls of ASCII, and not the 8-bit ones or the direction marks.
struct Harmless;

impl serde_json::ser::Formatter for Harmless {
    fn write_string_fragment<W: ?Sized + Write>(&mut self, out: &mut W, mut text: &str) -> io::Result<()> {
        while let Some((at, unseen)) = text.match_indices(super::display::is_unseen).next() {
            out.write_all(&text.as_bytes()[..at])?;
            unseen.encode_utf16().try_for_each(|unit| write!(out, "\\u{unit:04x}"))?;
            text = &text[at + unseen.len()..];
        }
        out.write_all(text.as_bytes())
    }
}

#[derive(Serialize)]
struct Report<'a> {
    version: u32,
    line: Word<'a>,
    commands: Vec<Command<'a>>,
    other_commands: Vec<Command<'a>>,
    all_outcomes_previewed: bool,
    effects: Vec<effects::Json<'a>>,
    undone_effects: Vec<effects::Json<'a>>,
    other_effects: Vec<effects::Json<'a>>,
    all_effects_listed: bool,
    output: output::Json<'a>,
    origins: Vec<origin::Argument<'a>>,
    steps: Vec<Step<'a>>,
    held: Vec<Held>,
    other_held: Vec<Held>,
    parameters_read: Vec<Word<'a>>,
    what_if: Option<super::what_if::Json>,
    hints: Vec<Hint>,
    error: Option<Failure<'a>>,
    omitted_steps: usize,
    omitted_commands: usize,
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum Word<'a> {
    Text(&'a str),
    Bytes { base64: String },
}

#[derive(Serialize)]
struct Command<'a> {
    argv: Vec<Word<'a>>,
    known: bool,
    assumes: Vec<Assumption>,
    span: [usize; 2],
}

#[derive(Serialize)]
struct Assumption {
    span: [usize; 2],
    text: String,
}

#[derive(Serialize)]
struct Step<'a> {
    stage: Stage,
    #[serde(skip_serializing_if = "Option::is_none")]
    rule: Option<u8>,
    span: [usize; 2],
    title: String,
    note: String,
    before: Vec<Word<'a>>,
    after: Vec<Word<'a>>,
    shape: &'static str,
    known: bool,
    assumed: bool,
    failed: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    cut: Option<Cut>,
    #[serde(skip_serializing_if = "Option::is_none")]
    glob: Option<super::funnel::Json>,
    #[serde(flatten)]
    views: Views,
    children: Vec<Step<'a>>,
}

/// The true lengths of a step's lists, where the budget cut a list or one of its words.
#[derive(Serialize)]
struct Cut {
    before: usize,
    after: usize,
}

#[derive(Serialize)]
struct Held {
    span: [usize; 2],
    reason: String,
}

#[derive(Serialize)]
struct Hint {
    id: &'static str,
    span: [usize; 2],
    message: String,
    fix: Option<String>,
}

#[derive(Serialize)]
struct Failure<'a> {
    message: String,
    span: [usize; 2],
    reason: Option<&'a str>,
    missing: Option<&'a str>,
    assumes: Vec<Assumption>,
}

impl<'a> Report<'a> {
    fn of(trace: &'a Trace) -> Self {
        let held = |held: &trace::Held| Held { span: span(&held.range), reason: held_reason(&held.what) };
        let (effects, others) = (&trace.review.effects, &trace.outcomes.others);
        Self {
            version: VERSION,
            line: Word::of(&trace.line),
            commands: trace.commands.iter().map(Command::of).collect(),
            other_commands: trace.outcomes.commands().map(Command::of).collect(),
            all_outcomes_previewed: !trace.outcomes.is_partial,
            parameters_read: trace
                .reads
                .of_kind(trace::state::Kind::Parameter)
                .map(|name| Word::of(name))
                .collect(),
            what_if: trace.survey.as_ref().map(super::what_if::Json::of),
            effects: effects.happening().map(effects::Json::of).collect(),
            undone_effects: effects.snags().map(effects::Json::of).collect(),
            other_effects: others
                .iter()
                .flat_map(|other| other.effects.happening())
                .map(effects::Json::of)
                .collect(),
            all_effects_listed: effects.unread.is_empty() && !effects.is_cut,
            output: output::Json::of(&trace.review.output),
            other_held: others.iter().flat_map(|other| &other.held).map(held).collect(),
            origins: origin::all(trace).collect(),
            steps: Step::all(&trace.line, &trace.steps),
            held: trace.held.iter().map(held).collect(),
            hints: hints::hints(trace).into_iter().map(Hint::of).collect(),
            error: trace.error.as_ref().map(|failure| Failure::of(failure, &trace.outcomes.error_assumes)),
            omitted_steps: trace.omitted_steps,
            omitted_commands: trace.omitted_commands,
        }
    }
}

impl<'a> Word<'a> {
    pub fn of(bytes: &'a [u8]) -> Self {
        bytes.to_str().map_or_else(|_| Self::Bytes { base64: BASE64_STANDARD.encode(bytes) }, Self::Text)
    }
}

impl<'a> Command<'a> {
    fn of(command: &'a trace::Command) -> Self {
        Self {
            argv: words(&command.arguments),
            known: command.certainty == Certainty::Known,
            assumes: assumptions(&command.assumes),
            span: span(&command.range),
        }
    }
}

impl<'a> Step<'a> {
    fn all(line: &'a [u8], siblings: &'a [trace::Step]) -> Vec<Self> {
        siblings
            .iter()
            .enumerate()
            .map(|(position, step)| Self::of(step, Site { line, siblings, position }))
            .collect()
    }

    fn of(step: &'a trace::Step, site: Site<'a>) -> Self {
        let description = describe(step);
        let is_cut = step.before.is_cut() || step.after.is_cut();
        Self {
            stage: step.stage,
            rule: step.rule(),
            span: span(&step.range),
            title: description.title,
            note: description.sentence,
            before: words(&step.before),
            after: words(&step.after),
            shape: shape_name(step.after.shape),
            known: step.after.is_known() && !step.is_assumed,
            assumed: step.is_assumed,
            failed: step.failed,
            cut: is_cut.then_some(Cut { before: step.before.count, after: step.after.count }),
            glob: super::funnel::Json::of(step),
            views: Views::of(site),
            children: Self::all(site.line, &step.children),
        }
    }
}

impl Hint {
    fn of(hint: hints::Hint) -> Self {
        Self { id: hint.id, span: span(&hint.range), message: hint.message, fix: hint.fix }
    }
}

impl<'a> Failure<'a> {
    fn of(failure: &'a trace::Failure, assumes: &[certainty::Assumption]) -> Self {
        Self {
            message: failure.message.to_string(),
            span: span(&failure.range),
            reason: failure.reason.as_deref(),
            missing: failure.missing.as_deref(),
            assumes: assumptions(assumes),
        }
    }
}

fn assumptions(all: &[certainty::Assumption]) -> Vec<Assumption> {
    let of = |one: &certainty::Assumption| Assumption {
        span: span(&one.range),
        text: super::certainty::clause(one),
    };
    all.iter().map(of).collect()
}

fn words(values: &Values) -> Vec<Word<'_>> {
    values.items.iter().map(|item| Word::of(&item.bytes)).collect()
}

fn span(range: &LineRange) -> [usize; 2] {
    [range.start, range.end]
}

fn shape_name(shape: Shape) -> &'static str {
    match shape {
        Shape::Words => "words",
        Shape::Scalar => "scalar",
        Shape::Array => "array",
        Shape::Unset => "unset",
    }
}
