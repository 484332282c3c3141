//! History files, in zsh's plain and extended forms: `fc -R`, `fc -W` and `fc -A`.

use std::{
    collections::HashSet,
    io,
    ops::Range,
    os::{fd::AsRawFd, unix::fs::MetadataExt},
};

use bstr::{BString, ByteSlice};

use super::{Call, Failure, Outcome};
use crate::{
    error::Error,
    history::zsh_file::{self, ESCAPE, Event, FLIPPED_BIT, LAST_ESCAPED},
    limits,
    options::Opt,
    os::{descriptor, files, gate},
    pattern::Pattern,
    state::{
        State,
        history::{Entry, Standing},
    },
    text::Text,
};

/// How events are to be written.
#[derive(Clone, Copy)]
pub struct Saving {
    pub appends: bool,
    pub only_new: bool,
    pub skips_duplicates: bool,
    pub most: usize,
}

pub fn transfer(state: &mut State, call: &Call) -> Outcome {
    let path = call.arguments.first().cloned().or_else(|| state.scalar("HISTFILE"));
    let Some(path) = path.filter(|_| state.on(Opt::Interactive)) else { return Ok(0) };
    if call.has(b'R') {
        load(state, &path, call.has(b'I'))?;
    } else {
        save(
            state,
            &path,
            Saving {
                appends: call.has(b'A') || call.has(b'I'),
                only_new: call.has(b'I'),
                skips_duplicates: false,
                most: usize::MAX,
            },
        )?;
    }
    Ok(0)
}

/// A file that cannot be read counts as empty.
pub fn load(state: &mut State, path: &[u8], only_unknown: bool) -> io::Result<()> {
    let contents = match descriptor::read_file(path, limits::BYTES.most()) {
        Err(error) if gate::was_held(&error) => return Err(error),
        contents => contents.unwrap_or_default(),
    };
    let known: HashSet<BString> =
        state.history.events().filter(|_| only_unknown).map(|(_, text)| text.clone()).collect();
    for Event { text, times } in zsh_file::events(&contents) {
        let words = (!state.on(Opt::HistLexWords)).then(|| between_blanks(&text));
        if !known.contains(text.as_bstr())
            && let Some(entry) = state.history.push(text.into_owned().into(), Standing::Loaded)
        {
            (entry.started, entry.seconds_taken) = times.unwrap_or((entry.started, 0));
            entry.words = words;
        }
    }
    state.trim_history();
    Ok(())
}

fn between_blanks(text: &[u8]) -> Vec<Range<usize>> {
    let ranges = text.split(u8::is_ascii_whitespace).scan(0, |start, word| {
        let range = *start..*start + word.len();
        *start = range.end + 1;
        Some(range)
    });
    ranges.filter(|range| !range.is_empty()).collect()
}

/// Nothing is written while `$SAVEHIST` is zero.
pub fn save(state: &mut State, path: &[u8], saving: Saving) -> Result<(), Failure> {
    if state.history_setting("SAVEHIST").unwrap_or(0) == 0 {
        return Ok(());
    }
    if state.is_starting_up {
        state.guard_history_file();
    }
    if is_guarded(state, path) {
        return Err(Failure::about("zstep never writes the history file of your shell", path));
    }
    let is_extended = state.on(Opt::ExtendedHistory);
    let records = entries_to_save(state, saving).into_iter().map(|entry| record(entry, is_extended));
    let contents = bstr::concat(records);
    let written = descriptor::open_private(path, saving.appends)
        .and_then(|file| descriptor::write_all(file.as_raw_fd(), &contents));
    match written {
        Ok(()) => state.history.mark_saved(),
        Err(error) if gate::was_held(&error) => return Err(error.into()),
        Err(error) => {
            return Err(Error::about(
                &format!("locking failed for {}", path.as_bstr()),
                descriptor::describe(&error),
            )
            .into());
        }
    }
    Ok(())
}

fn entries_to_save(state: &State, saving: Saving) -> Vec<&Entry> {
    let ignored = state
        .scalar("HISTORY_IGNORE")
        .and_then(|text| Pattern::compile(&Text::pattern(text), &state.pattern_settings()).ok());
    let mut seen = HashSet::new();
    let newest_first = state.history.entries().rev().filter(|entry| {
        let is_due =
            entry.standing == Standing::New || !(saving.only_new || entry.standing == Standing::Passing);
        let is_ignored = ignored.as_ref().is_some_and(|pattern| pattern.matches(&entry.text));
        is_due && !is_ignored && (!saving.skips_duplicates || seen.insert(&entry.text))
    });
    let mut entries: Vec<_> = newest_first.take(saving.most).collect();
    entries.reverse();
    entries
}

fn record(entry: &Entry, is_extended: bool) -> Vec<u8> {
    let mut record = match is_extended {
        true => format!(": {}:{};", entry.started, entry.seconds_taken).into_bytes(),
        false if entry.text.starts_with(b":") => vec![b'\\'],
        false => Vec::new(),
    };
    for &byte in entry.text.iter() {
        match byte {
            b'\n' => record.extend_from_slice(b"\\\n"),
            0 | ESCAPE..=LAST_ESCAPED => record.extend([ESCAPE, byte ^ FLIPPED_BIT]),
            _ => record.push(byte),
        }
    }
    // A space keeps a final backslash from joining the next record to this one.
    record.extend(entry.text.trim_end_with(|blank| blank == ' ').ends_with(b"\\").then_some(b' '));
    record.push(b'\n');
    record
}

/// Whether `path` is, or would become, one of the history files of the user's own zsh.
fn is_guarded(state: &State, path: &[u8]) -> bool {
    let identity = |path: &[u8]| files::stat(path).ok().map(|found| (found.dev(), found.ino()));
    let absolute = std::path::absolute(files::path(path)).ok();
    state.guarded_files.iter().any(|guarded| {
        absolute.as_deref() == Some(files::path(guarded))
            || identity(path).is_some_and(|it| identity(guarded) == Some(it))
    })
}
