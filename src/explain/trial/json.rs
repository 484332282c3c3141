//! A trial as JSON. The fields are a contract, listed in `docs/command-line.md`.

use std::io::{self, Write};

use serde::Serialize;

use crate::{
    explain::json::{self, VERSION, Word},
    trace::{
        Trace,
        pipe::{Pipeline, Stage},
    },
    trial::{self, FileKind, Isolation, Kind, Outcome, Refusal, Stop, Verdict},
};

pub fn write(verdict: &Verdict, out: &mut impl Write) -> io::Result<()> {
    json::write_line(&Report::of(verdict.as_ref()), out)
}

/// For `explain --try`. After a refusal the trace has only the line and the error.
pub fn write_with_steps(
    trace: &Trace,
    verdict: Result<&Outcome, &Refusal>,
    out: &mut impl Write,
) -> io::Result<()> {
    let pipes = trace.pipes.stages().filter_map(|(pipeline, stage)| Pipe::after(stage, pipeline)).collect();
    json::write_with(
        trace,
        Added { trial: Report::of(verdict), pipes, omitted_pipelines: trace.pipes.omitted },
        out,
    )
}

#[derive(Serialize)]
struct Added<'a> {
    trial: Report<'a>,
    pipes: Vec<Pipe<'a>>,
    omitted_pipelines: usize,
}

#[derive(Serialize)]
struct Pipe<'a> {
    span: [usize; 2],
    bytes: u64,
    lines: u64,
    text: Word<'a>,
    known: bool,
    /// Of the stage that wrote it.
    status: Option<i32>,
    errors: Option<Word<'a>>,
}

#[derive(Serialize)]
struct Report<'a> {
    version: u32,
    isolation: Option<Isolation>,
    status: Option<i32>,
    stdout: Word<'a>,
    stderr: Word<'a>,
    changes: Vec<Change<'a>>,
    omitted_output: u64,
    stopped: Option<Stop>,
    read_only: Vec<Word<'a>>,
    notes: &'a [String],
    error: Option<&'a Refusal>,
}

#[derive(Serialize)]
struct Change<'a> {
    path: Word<'a>,
    kind: Kind,
    before: Option<File>,
    after: Option<File>,
    #[serde(skip_serializing_if = "Option::is_none")]
    renamed_from: Option<Word<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    renamed_to: Option<Word<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    contents_from: Option<Word<'a>>,
    destroyed: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    diff: Option<&'a str>,
}

#[derive(Serialize)]
struct File {
    r#type: FileKind,
    size: u64,
    mode: String,
    uid: u32,
    gid: u32,
}

impl<'a> Report<'a> {
    fn of(verdict: Result<&'a Outcome, &'a Refusal>) -> Self {
        let outcome = verdict.ok();
        Self {
            version: VERSION,
            isolation: outcome.map(|outcome| outcome.isolation),
            status: outcome.map(|outcome| outcome.status),
            stdout: Word::of(outcome.map_or(&[], |outcome| &outcome.stdout.bytes)),
            stderr: Word::of(outcome.map_or(&[], |outcome| &outcome.stderr.bytes)),
            changes: outcome.iter().flat_map(|outcome| &outcome.changes).map(Change::of).collect(),
            omitted_output: outcome.map_or(0, |outcome| outcome.stdout.omitted + outcome.stderr.omitted),
            stopped: outcome.and_then(|outcome| outcome.stop),
            read_only: outcome
                .iter()
                .flat_map(|outcome| &outcome.read_only)
                .map(|path| Word::of(path))
                .collect(),
            notes: outcome.map_or(&[], |outcome| &outcome.notes),
            error: verdict.err(),
        }
    }
}

impl<'a> Pipe<'a> {
    fn after(stage: &'a Stage, pipeline: &Pipeline) -> Option<Self> {
        let (range, data) = (stage.pipe.as_ref()?, stage.output.as_ref()?);
        Some(Self {
            span: [range.start, range.end],
            bytes: data.bytes,
            lines: data.lines,
            text: Word::of(&data.start),
            known: pipeline.is_known,
            status: stage.status,
            errors: stage.errors.as_ref().map(|errors| Word::of(&errors.start)),
        })
    }
}

impl<'a> Change<'a> {
    fn of(change: &'a trial::Change) -> Self {
        let other_name =
            |kind| change.renamed.as_ref().filter(|_| change.kind == kind).map(|path| Word::of(path));
        Self {
            path: Word::of(&change.path),
            kind: change.kind,
            before: change.before.map(File::of),
            after: change.after.map(File::of),
            renamed_from: other_name(Kind::Created),
            renamed_to: other_name(Kind::Deleted),
            contents_from: change.moved_from.as_ref().map(|path| Word::of(path)),
            destroyed: change.is_destroyed(),
            diff: change.diff.as_deref(),
        }
    }
}

impl File {
    fn of(trial::File { kind, size, access, .. }: trial::File) -> Self {
        Self { r#type: kind, size, mode: format!("{:04o}", access.mode), uid: access.user, gid: access.group }
    }
}
