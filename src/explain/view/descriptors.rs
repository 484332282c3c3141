//! Where each descriptor of a command ends up, once all its redirections are made.

use std::collections::BTreeMap;

use serde::Serialize;

use super::{
    Bytes, Site,
    figure::{self, Row, Tone},
};
use crate::{
    explain::display,
    trace::{
        Detail, Stage, Step,
        aside::Redirections,
        execute::{Destination, Execute},
    },
};

const STREAMS: [&str; 3] = ["input", "output", "errors"];
/// Each `>&1` doubles the targets of standard output.
const MOST_TARGETS: usize = 1_000;
/// Targets drawn for one descriptor.
const LISTED: usize = 8;

#[derive(Serialize)]
pub struct Descriptor {
    descriptor: i32,
    /// Several under MULTIOS.
    targets: Vec<Target>,
    /// The descriptor with several targets that this one is a copy of. It shares those added later too.
    #[serde(skip)]
    follows: Option<i32>,
}

#[derive(Clone, Serialize)]
struct Target {
    #[serde(flatten)]
    end: End,
    /// The redirection that led here.
    by: Option<Bytes>,
}

#[derive(Clone, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum End {
    /// Where this descriptor led before the command.
    Inherited {
        from: i32,
    },
    Pipe,
    Read {
        path: Bytes,
    },
    Write {
        path: Bytes,
    },
    Append {
        path: Bytes,
    },
    ReadWrite {
        path: Bytes,
    },
    Text {
        text: Bytes,
    },
    Coprocess,
    Closed,
}

/// The table for the redirections whose last is at `site`.
pub fn ending_at(site: Site) -> Vec<Descriptor> {
    let Some(Redirections { steps, reads_pipe, writes_pipe }) =
        site.step().and_then(|step| step.aside.redirections)
    else {
        return Vec::new();
    };
    let mut table = Table::default();
    for (number, is_piped) in [(0, reads_pipe), (1, writes_pipe), (2, false)] {
        table.set(
            number,
            vec![Target {
                end: if is_piped { End::Pipe } else { End::Inherited { from: number } },
                by: None,
            }],
            None,
        );
    }
    site.siblings[(site.position + 1).saturating_sub(steps)..=site.position]
        .iter()
        .for_each(|step| table.redirect(step));
    table.0.into_values().collect()
}

/// The table for one of a command's redirections, or for the command itself.
pub fn around(site: Site) -> Vec<Descriptor> {
    let ends = |position: &usize| site.siblings[*position].aside.redirections.is_some();
    let is_preparation = |position: &usize| {
        let step = &site.siblings[*position];
        step.stage != Stage::Execute
            || matches!(
                step.detail,
                Detail::Execute(Execute::Assignment { temporary: true, .. } | Execute::Redirection { .. })
            )
    };
    let last = match site.step().map(|step| &step.detail) {
        Some(Detail::Execute(Execute::Redirection { .. })) => {
            (site.position..site.siblings.len()).take_while(is_preparation).find(ends)
        }
        Some(Detail::Execute(Execute::Command { .. } | Execute::Compound { .. })) => {
            // `x=1 >file; next` leaves redirections before a command that are not its own.
            let is_own =
                |last: &usize| site.siblings[*last].range.end > site.siblings[site.position].range.start;
            (0..site.position).rev().take_while(is_preparation).find(ends).filter(is_own)
        }
        _ => None,
    };
    last.map(|position| ending_at(Site { position, ..site })).unwrap_or_default()
}

#[derive(Default)]
struct Table(BTreeMap<i32, Descriptor>);

impl Table {
    fn redirect(&mut self, step: &Step) {
        let Detail::Execute(Execute::Redirection { descriptor, destination, shared }) = step.detail else {
            return;
        };
        let path = step.after.items.first().map(|item| item.bytes.as_slice().into()).unwrap_or_default();
        let (ends, follows) = match destination {
            Destination::CopyOf(source) => self.copy_of(source),
            Destination::ReadFile => (vec![End::Read { path }], None),
            Destination::ReadWriteFile => (vec![End::ReadWrite { path }], None),
            Destination::WriteFile { .. } => (vec![End::Write { path }], None),
            Destination::AppendFile => (vec![End::Append { path }], None),
            Destination::Text => (vec![End::Text { text: path }], None),
            Destination::Coprocess => (vec![End::Coprocess], None),
            Destination::Closed => (vec![End::Closed], None),
        };
        let targets: Vec<_> =
            ends.into_iter().map(|end| Target { end, by: Some(step.code.as_slice().into()) }).collect();
        if !shared {
            return self.set(descriptor, targets, follows);
        }
        let sharing =
            self.0.values_mut().filter(|row| row.descriptor == descriptor || row.follows == Some(descriptor));
        for row in sharing {
            row.targets.extend_from_slice(&targets);
            row.targets.truncate(MOST_TARGETS);
        }
    }

    fn copy_of(&self, source: i32) -> (Vec<End>, Option<i32>) {
        let Some(Descriptor { targets, .. }) = self.0.get(&source) else {
            return (vec![End::Inherited { from: source }], None);
        };
        (targets.iter().map(|target| target.end.clone()).collect(), (targets.len() > 1).then_some(source))
    }

    fn set(&mut self, descriptor: i32, targets: Vec<Target>, follows: Option<i32>) {
        self.0.insert(descriptor, Descriptor { descriptor, targets, follows });
    }
}

pub fn has_several_changes(table: &[Descriptor]) -> bool {
    let targets = table.iter().flat_map(|row| &row.targets);
    targets.filter(|target| target.by.is_some() || matches!(target.end, End::Pipe)).count() > 1
}

pub fn rows(table: &[Descriptor], width: usize) -> Vec<Row> {
    let mut cells = Vec::new();
    for Descriptor { descriptor, targets, .. } in table {
        for (index, Target { end, by }) in targets.iter().enumerate().take(LISTED) {
            let name = if index == 0 {
                format!("{descriptor} {}", stream(*descriptor).unwrap_or_default())
            } else {
                String::new()
            };
            let lead = Tone::Muted.on(if index == 0 { "" } else { "and " });
            let by = by.iter().map(|code| figure::code(code)).collect();
            cells.push(vec![
                vec![Tone::Strong.on(name.trim_end())],
                [vec![lead], end.shown(*descriptor)].concat(),
                by,
            ]);
        }
        let rest = targets.len().saturating_sub(LISTED);
        cells.extend((rest > 0).then(|| vec![Row::new(), vec![Tone::Muted.on(format!("… {rest} more"))]]));
    }
    figure::table(cells, width)
}

fn stream(descriptor: i32) -> Option<&'static str> {
    STREAMS.get(usize::try_from(descriptor).ok()?).copied()
}

impl End {
    fn shown(&self, descriptor: i32) -> Row {
        let file = |action: &str, path: &Bytes| vec![Tone::Plain.on(action), figure::value(path)];
        let words = |text: &str| vec![Tone::Plain.on(text)];
        match self {
            Self::Inherited { from } if *from == descriptor => vec![Tone::Muted.on("unchanged")],
            Self::Inherited { from } => words(&format!(
                "the original {}",
                stream(*from).map_or(format!("descriptor {from}"), String::from)
            )),
            Self::Pipe => words("the pipe"),
            Self::Read { path } => file("reads ", path),
            Self::Write { path } => file("writes ", path),
            Self::Append { path } => file("appends to ", path),
            Self::ReadWrite { path } => file("reads and writes ", path),
            Self::Text { text } => vec![Tone::Plain.on("the text "), Tone::Value.on(display::quoted(text))],
            Self::Coprocess => words("the coprocess"),
            Self::Closed => words("closed"),
        }
    }
}
