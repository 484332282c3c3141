//! Writing the history list to a file, and deciding when a file may lose events.

use std::{
    io,
    os::{fd::AsRawFd, unix::fs::MetadataExt},
};

use bstr::ByteSlice;

use super::{Failure, file};
use crate::{
    error::Error,
    exec::Shell,
    history::zsh_file::{self, ESCAPE, FLIPPED_BIT, LAST_ESCAPED},
    options::Opt,
    os::{descriptor, files, gate, shared_file::SharedFile},
    pattern::Pattern,
    state::{
        State,
        history::{Entry, Standing, without_duplicates},
    },
    text::Text,
};

/// Any of these makes a shell add to its file, and not replace it.
const APPENDING: [Opt; 4] =
    [Opt::AppendHistory, Opt::IncAppendHistory, Opt::IncAppendHistoryTime, Opt::ShareHistory];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Saving {
    /// `fc -W`
    All,
    /// `fc -A`
    AllAppended,
    /// `fc -AI`
    New,
    /// `fc -P`
    Popped,
    /// After a line, under INC_APPEND_HISTORY and its relatives.
    Line,
    Exit,
}

impl Saving {
    fn is_automatic(self) -> bool {
        matches!(self, Self::Line | Self::Exit)
    }

    fn follows_options(self) -> bool {
        self.is_automatic() || self == Self::Popped
    }
}

/// One save, with what it depends on.
struct Save<'a> {
    state: &'a mut State,
    path: &'a [u8],
    saving: Saving,
    /// `$SAVEHIST`
    size: usize,
    only_adds: bool,
}

impl Shell {
    /// Nothing is written while `$SAVEHIST` is zero.
    pub(super) fn save_history(&mut self, path: &[u8], saving: Saving) -> Result<(), Failure> {
        let Some(size @ 1..) = self.state.history_setting("SAVEHIST") else { return Ok(()) };
        if self.state.is_starting_up {
            self.state.guard_history_file();
        }
        let only_adds = is_guarded(&self.state, path);
        if only_adds && self.history_keeper.is_none() {
            return Err(Failure::about("zstep never writes the history file of your shell", path));
        }
        if only_adds && saving == Saving::All {
            return Err(Failure::about(
                "zstep never writes over this history file, and only adds to it",
                path,
            ));
        }
        Save { state: &mut self.state, path, saving, size, only_adds }.run()
    }
}

impl Save<'_> {
    fn run(mut self) -> Result<(), Failure> {
        let path = self.path;
        let failure = |action: &str, error: io::Error| match gate::was_held(&error) {
            true => Failure::from(error),
            false => {
                Error::about(&format!("{action} {}", path.as_bstr()), descriptor::describe(&error)).into()
            }
        };
        let written = if path.is_empty() || files::stat(path).is_ok_and(|found| !found.is_file()) {
            self.write_to_device()
        } else {
            self.write(SharedFile::lock(path).map_err(|error| failure("locking failed for", error))?)
        };
        written.map_err(|error| failure("failed to write history file", error))
    }

    /// `HISTFILE=/dev/null` must be neither locked nor replaced.
    fn write_to_device(&mut self) -> io::Result<()> {
        let only_new = !matches!(self.saving, Saving::All | Saving::AllAppended);
        descriptor::write_all(
            descriptor::open_private(self.path, true)?.as_raw_fd(),
            &self.records(only_new),
        )?;
        if only_new {
            self.state.history.mark_saved();
        }
        Ok(())
    }

    fn write(&mut self, mut file: SharedFile) -> io::Result<()> {
        let was_read =
            self.state.history.bookmark.as_ref().is_some_and(|it| it.path == file::anchored(self.path));
        let held = self.catch_up(&mut file)?;
        // A shell with these settings would not have left so many, so they may not be the user's real ones.
        self.only_adds |= self.saving.is_automatic() && held > self.longest();
        let replaces = self.saving.follows_options() && was_read && !self.state.options.any_on(APPENDING);
        if self.saving == Saving::All || (replaces && !self.only_adds) {
            return self.replace(file, &self.records(false));
        }
        let only_new = self.saving != Saving::AllAppended;
        let records = self.records(only_new);
        file.append(&records)?;
        if let Some(bookmark) =
            self.state.history.bookmark.as_mut().filter(|it| it.path == file::anchored(self.path))
        {
            file::advance(bookmark, &records);
        }
        if !only_new {
            return Ok(());
        }
        self.state.history.mark_saved();
        let is_due =
            self.saving != Saving::Line || held + zsh_file::events(&records).count() > self.longest();
        if is_due && !self.only_adds { self.trim(file) } else { Ok(()) }
    }

    /// How far a file grows, line by line, before it is trimmed.
    fn longest(&self) -> usize {
        self.size.saturating_add(self.size / 5 + 1)
    }

    /// Takes note of what others have written, and gives the number of events in the file.
    fn catch_up(&mut self, file: &mut SharedFile) -> io::Result<usize> {
        let (bookmark, length) = (self.state.history.bookmark.clone(), file.length()?);
        let bookmark = bookmark.filter(|bookmark| bookmark.path == file::anchored(self.path));
        if let Some(unchanged) = bookmark.as_ref().filter(|bookmark| bookmark.length == length) {
            return Ok(unchanged.events);
        }
        let contents = file.contents()?;
        let imports = self.state.on(Opt::ShareHistory) && self.saving == Saving::Line;
        if imports {
            file::import(self.state, &contents, bookmark.as_ref());
        }
        if imports || bookmark.is_some() {
            file::place_bookmark(self.state, self.path, &contents);
        }
        Ok(zsh_file::events(&contents).count())
    }

    /// The records that stay are copied as they are, with their times.
    fn trim(&mut self, mut file: SharedFile) -> io::Result<()> {
        let (contents, is_wanted) = (file.contents()?, self.filter());
        let mut events: Vec<_> = zsh_file::events(&contents).collect();
        let count = events.len();
        events.retain(|event| is_wanted(&event.text));
        let duplicates = match () {
            () if self.state.options.any_on([Opt::HistSaveNoDups, Opt::HistIgnoreAllDups]) => usize::MAX,
            () if self.state.on(Opt::HistExpireDupsFirst) => events.len().saturating_sub(self.size),
            () => 0,
        };
        let mut stays = without_duplicates(events.iter().map(|event| &*event.text), duplicates).into_iter();
        events.retain(|_| stays.next().unwrap_or(true));
        let kept = &events[events.len().saturating_sub(self.size)..];
        if kept.len() == count {
            return Ok(());
        }
        self.replace(file, &bstr::concat(kept.iter().flat_map(|event| [event.record, b"\n"])))
    }

    fn replace(&mut self, file: SharedFile, contents: &[u8]) -> io::Result<()> {
        match self.state.on(Opt::HistSaveByCopy) {
            true => file.replace_by_copy(contents)?,
            false => file.replace_in_place(contents)?,
        }
        file::place_bookmark(self.state, self.path, contents);
        Ok(())
    }

    /// What `$HISTORY_IGNORE` lets through.
    fn filter(&self) -> impl Fn(&[u8]) -> bool + use<> {
        let settings = self.state.pattern_settings();
        let text = self.state.scalar("HISTORY_IGNORE");
        let ignored = text.and_then(|text| Pattern::compile(&Text::pattern(text), &settings).ok());
        move |text| !ignored.as_ref().is_some_and(|pattern| pattern.matches(text))
    }

    fn records(&self, only_new: bool) -> Vec<u8> {
        let (state, follows_options, is_wanted) =
            (&*self.state, self.saving.follows_options(), self.filter());
        let is_due = |standing| standing == Standing::New || !(only_new || standing == Standing::Passing);
        let entries: Vec<_> = state
            .history
            .entries()
            .filter(|entry| is_due(entry.standing) && is_wanted(&entry.text))
            .collect();
        let duplicates = if follows_options && state.on(Opt::HistSaveNoDups) { usize::MAX } else { 0 };
        let stays = without_duplicates(entries.iter().map(|entry| entry.text.as_slice()), duplicates);
        let is_extended = state.on(Opt::ExtendedHistory) || (follows_options && state.on(Opt::ShareHistory));
        let kept = entries.into_iter().zip(stays).filter(|(_, stays)| *stays);
        bstr::concat(kept.map(|(entry, _)| record(entry, is_extended)))
    }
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
