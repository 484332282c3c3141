//! A line's effects on files as a table, as sentences and as JSON.

use serde::Serialize;
use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::{
    certainty::{self, distinct},
    display::{self, counted},
    json::Word,
    trial::size,
    view::figure::{self, Ink, Row, Tone},
};
use crate::trace::{
    certainty::Premise,
    effects::{Action, Arrival, Contents, Effect, Effects, Remark, Snag},
};

/// Names in one sentence.
const NAMES: usize = 12;
/// So many files are named beside their count.
const FEW: usize = 3;
/// Bytes of two names that are compared.
const LONGEST_MARKED: usize = 600;
const CUT: &str = "The line does more to files than was looked at.";

/// For a row, for a count of one and of many, and for a sentence.
fn words(action: Action) -> [&'static str; 4] {
    match action {
        Action::Remove => ["remove", "removal", "removals", "removes"],
        Action::Overwrite => ["overwrite", "overwrite", "overwrites", "overwrites"],
        Action::Move => ["move", "move", "moves", "moves"],
        Action::Copy => ["copy", "copy", "copies", "copies"],
        Action::Link => ["link", "link", "links", "links"],
        Action::Append => ["append", "append", "appends", "appends to"],
        Action::Create => ["create", "new file", "new files", "creates"],
        Action::Mode => ["mode", "change of mode", "changes of mode", "changes the mode or owner of"],
    }
}

fn snag(snag: Snag, effect: &Effect) -> String {
    let (path, source) =
        (display::item(&effect.path), display::item(effect.from.as_ref().unwrap_or(&effect.path)));
    match snag {
        Snag::Missing => format!("{source} does not exist"),
        Snag::NoDirectory => format!("there is no directory for {path}"),
        Snag::Exists => format!("{path} exists"),
        Snag::IsDirectory => format!("{source} is a directory"),
        Snag::IsNoDirectory => format!("{source} is not a directory"),
        Snag::NotEmpty => format!("{path} is not empty"),
        Snag::SameFile => format!("{source} and {path} are the same file"),
        Snag::IntoItself => format!("{path} is inside {source}"),
        Snag::Denied => format!("you may not change {path}"),
        Snag::Dots => "rm refuses . and ..".into(),
        Snag::JustMade => format!("the same command has just made {path}"),
        Snag::Spared => format!("{path} is kept"),
    }
}

/// What was in a file, in words that follow "loses".
fn lost(Contents { size: bytes, arrival }: &Contents) -> String {
    let what = match arrival {
        Arrival::BeforeTheLine => "what is there now".into(),
        Arrival::Moved(name) => format!("{}, moved there before", display::word(name)),
        Arrival::Copied(name) => format!("the copy of {}", display::word(name)),
        Arrival::Written => "what the line wrote there before".into(),
    };
    bytes.map_or(what.clone(), |bytes| format!("{what} ({})", size(bytes)))
}

fn follows_successes(effect: &Effect) -> bool {
    let assumes = &effect.moment.assumes;
    !assumes.is_empty() && assumes.iter().all(|it| it.holds && matches!(it.premise, Premise::Succeeds(_)))
}

/// Whether so many effects need the commands before them to succeed that this is said once.
fn is_chain(effects: &Effects) -> bool {
    effects.list.iter().filter(|effect| follows_successes(effect)).count() > 3
}

fn note(effect: &Effect, is_chain: bool) -> String {
    let remark = effect.remark.as_ref().filter(|_| effect.snag.is_none()).map(|remark| match remark {
        Remark::Descends => "with all that is in it".into(),
        Remark::Asks => "asks first".into(),
        Remark::NotYet => "does not exist yet".into(),
        Remark::Dangles => "the link leads to nothing".into(),
        Remark::Setting(setting) => display::plain(setting),
    });
    let assumes = &effect.moment.assumes;
    let parts = [
        effect.snag.map(|it| format!("not done: {}", snag(it, effect))),
        effect.loss.as_ref().map(|contents| format!("loses {}", lost(contents))),
        remark,
        (!(assumes.is_empty() || is_chain && follows_successes(effect)))
            .then(|| format!("if {}", certainty::conditions(assumes))),
    ];
    Vec::from_iter(parts.into_iter().flatten()).join("; ")
}

/// Both names, with the words in which they differ marked. Red is kept for losses.
fn marked(old: &str, new: &str) -> [Row; 2] {
    let words = |name: &str| -> Vec<String> {
        let characters = Vec::from_iter(name.chars());
        characters
            .chunk_by(|one, next| one.is_alphanumeric() && next.is_alphanumeric())
            .map(String::from_iter)
            .collect()
    };
    let (old, new, mut rows) = (words(old), words(new), [Row::new(), Row::new()]);
    for change in capture_diff_slices(Algorithm::Myers, &old, &new) {
        let tones = if change.tag() == DiffTag::Equal { [Tone::Plain; 2] } else { [Tone::Code, Tone::Added] };
        rows[0].push(tones[0].on(old[change.old_range()].concat()));
        rows[1].push(tones[1].on(new[change.new_range()].concat()));
    }
    rows
}

fn cells(effect: &Effect, has_sources: bool) -> Vec<Row> {
    let sign = match () {
        () if effect.snag.is_some() => Tone::Unknown.on("✗ "),
        () if effect.loss.is_some() => Tone::Error.on("! "),
        () => figure::gap(2),
    };
    let verb =
        if effect.action == Action::Remove { Tone::Error } else { Tone::Muted }.on(words(effect.action)[0]);
    let slash = if effect.is_directory && !effect.path.bytes.ends_with(b"/") { "/" } else { "" };
    let whole = |item| {
        vec![Ink {
            tone: if effect.has_known_paths() { Tone::Plain } else { Tone::Unknown },
            ..figure::item(item)
        }]
    };
    let [old, mut new] = match &effect.from {
        Some(from) if effect.has_known_paths() && from.length + effect.path.length < LONGEST_MARKED => {
            marked(&display::item(from), &display::item(&effect.path))
        }
        Some(from) => [whole(from), whole(&effect.path)],
        None => [Row::new(), whole(&effect.path)],
    };
    new.push(Tone::Muted.on(slash));
    match effect.from {
        Some(_) => vec![vec![sign, verb], old, [vec![Tone::Muted.on("→  ")], new].concat()],
        None if has_sources => vec![vec![sign, verb], new, Row::new()],
        None => vec![vec![sign, verb], new],
    }
}

/// At most `most` effects: the losses, what will not happen, and then the rest in order.
pub fn table(effects: &Effects, width: usize, most: usize) -> Vec<Row> {
    let ordinary = effects.happening().filter(|effect| effect.loss.is_none());
    let listed: Vec<_> = effects.losses().chain(effects.snags()).chain(ordinary).take(most).collect();
    let has_sources = listed.iter().any(|effect| effect.from.is_some());
    let aligned = figure::table(listed.iter().map(|effect| cells(effect, has_sources)).collect(), width);
    let (mut rows, is_chain) = (Vec::new(), is_chain(effects));
    for (mut row, effect) in aligned.into_iter().zip(&listed) {
        let tone = if effect.loss.is_some() { Tone::Error } else { Tone::Muted };
        let note = tone.on(format!("  {}", note(effect, is_chain)));
        let fits = note.text.trim().is_empty()
            || figure::width(&row) + figure::width(std::slice::from_ref(&note)) <= width;
        let below =
            if fits { Vec::new() } else { figure::prose(figure::gap(4), note.text.trim(), tone, width) };
        row.extend(fits.then_some(note));
        rows.extend([figure::clip(row, width)].into_iter().chain(below));
    }
    let left = effects.list.len() - listed.len();
    rows.extend((left > 0).then(|| vec![Tone::Muted.on(format!("  … {left} more"))]));
    rows
}

/// `40 moves · 1 file would be lost`
pub fn summary(effects: &Effects) -> Row {
    let tally = |action: Action| {
        let count = effects.happening().filter(|effect| effect.action == action).count();
        let [_, one, many, _] = words(action);
        Tone::Plain.on(if action == Action::Create {
            format!("{count} created")
        } else {
            counted(count, one, many)
        })
    };
    let (losses, snags) = (effects.losses().count(), effects.snags().count());
    let lost =
        (losses > 0).then(|| Tone::Error.on(format!("{} would be lost", counted(losses, "file", "files"))));
    let undone = (snags > 0).then(|| Tone::Unknown.on(format!("{snags} not done")));
    let parts = distinct(effects.happening().map(|effect| effect.action))
        .into_iter()
        .map(tally)
        .chain(lost)
        .chain(undone);
    parts.flat_map(|part| [Tone::Muted.on(" · "), part]).skip(1).collect()
}

/// What the table leaves out.
pub fn caveats(effects: &Effects) -> Vec<String> {
    let names = Vec::from_iter(effects.unread.iter().map(|name| display::plain(name)));
    let verb = if names.len() == 1 { "does" } else { "do" };
    let rest = match effects.list.iter().any(|effect| effect.follows_unread) {
        true => ", and could change what follows",
        false => "",
    };
    let unread = format!("What {} {verb} to files is not listed{rest}.", display::listed(&names));
    [
        is_chain(effects).then(|| "Later rows assume that the commands before them succeed.".into()),
        (!names.is_empty()).then_some(unread),
        effects.is_cut.then(|| CUT.into()),
    ]
    .into_iter()
    .flatten()
    .collect()
}

/// For the question before a run: the losses, then what is removed, moved or changed, and what will not be.
pub fn sentences(effects: &Effects) -> Vec<String> {
    let losses: Vec<_> = effects.losses().collect();
    let mut sentences: Vec<_> =
        losses.chunk_by(|one, next| one.program == next.program).map(overwrites).collect();
    let counted =
        effects.happening().filter(|it| matches!(it.action, Action::Remove | Action::Move | Action::Mode));
    for kind in distinct(counted.clone().map(|effect| (&effect.program, effect.action))) {
        let alike: Vec<_> =
            counted.clone().filter(|effect| (&effect.program, effect.action) == kind).collect();
        sentences.push(changes(&alike));
    }
    let snags = Vec::from_iter(effects.snags().filter_map(|effect| Some(snag(effect.snag?, effect))));
    sentences
        .extend((!snags.is_empty()).then(|| format!("Not done, as the files are now: {}.", listed(snags))));
    sentences.extend(effects.is_cut.then(|| CUT.into()));
    sentences
}

fn overwrites(alike: &[&Effect]) -> String {
    let file = |effect: &&Effect| {
        let path = display::item(&effect.path);
        match &effect.loss {
            Some(Contents { size: Some(bytes), arrival: Arrival::BeforeTheLine }) => {
                format!("{path} ({})", size(*bytes))
            }
            Some(contents) => format!("{path}, and so loses {}", lost(contents)),
            None => path,
        }
    };
    let files = listed(alike.iter().map(file).collect());
    match alike.first().and_then(|effect| effect.program.as_deref()) {
        None => format!("It truncates {files}."),
        Some("truncate") => format!("truncate changes the size of {files}."),
        Some(program) => format!("{program} overwrites {files}."),
    }
}

/// For effects of one program and action.
fn changes(alike: &[&Effect]) -> String {
    let Effect { program, action, moment, .. } = alike[0];
    let name = |effect: &&Effect| display::item(effect.from.as_ref().unwrap_or(&effect.path));
    let names = if alike.len() <= FEW {
        format!(": {}", listed(alike.iter().map(name).collect()))
    } else {
        String::new()
    };
    let condition = match alike.iter().all(|effect| effect.moment.assumes == moment.assumes) {
        true if !moment.assumes.is_empty() => format!("If {}, ", certainty::conditions(&moment.assumes)),
        _ => String::new(),
    };
    format!(
        "{condition}{} {} {}{names}.",
        program.as_deref().unwrap_or("it"),
        words(*action)[3],
        kinds(alike)
    )
}

fn kinds(alike: &[&Effect]) -> String {
    let kind = |effect: &Effect| match () {
        () if !effect.has_known_paths() => ("word that is not known yet", "words that are not known yet"),
        () if effect.remark == Some(Remark::NotYet) => {
            ("path that does not exist yet", "paths that do not exist yet")
        }
        () if effect.remark == Some(Remark::Descends) => {
            ("directory with all that is in it", "directories with all that is in them")
        }
        () if effect.is_directory => ("directory", "directories"),
        () => ("file", "files"),
    };
    let all = alike.iter().map(|effect| kind(effect));
    let tally = |(one, many)| counted(all.clone().filter(|kind| kind.0 == one).count(), one, many);
    display::listed(&Vec::from_iter(distinct(all.clone()).into_iter().map(tally)))
}

pub(super) fn listed(mut names: Vec<String>) -> String {
    if names.len() > NAMES {
        let left = names.drain(NAMES..).count();
        names.push(format!("{left} more"));
    }
    display::listed(&names)
}

#[derive(Serialize)]
pub(super) struct Json<'a> {
    action: Action,
    path: Word<'a>,
    from: Option<Word<'a>>,
    loses_data: bool,
    note: String,
    known: bool,
}

impl<'a> Json<'a> {
    pub(super) fn of(effect: &'a Effect) -> Self {
        Self {
            action: effect.action,
            path: Word::of(&effect.path.bytes),
            from: effect.from.as_ref().map(|from| Word::of(&from.bytes)),
            loses_data: effect.loss.is_some(),
            note: note(effect, false),
            known: effect.has_known_paths()
                && effect.moment.assumes.is_empty()
                && !effect.follows_unread
                && effect.remark != Some(Remark::Asks),
        }
    }
}
