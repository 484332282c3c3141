//! Files in a preview: regular ones can be read, and nothing is written.

use std::{
    io::{self, ErrorKind},
    os::unix::fs::MetadataExt,
};

use bstr::{BString, ByteSlice};

use super::channel::{Channel, Shared, Stream, Tracked};
use crate::{
    budgets::preview::PIPES,
    exec::{Shell, descriptors::bad_descriptor},
    os::{
        descriptor::{self, Mode},
        files::{self, Access, identity},
        gate,
    },
    source::Span,
    state::{Premise, Trust},
    text::Text,
    trace::execute::Hold,
};

fn system(code: i32) -> io::Error {
    io::Error::from_raw_os_error(code)
}

/// The descriptor that a path such as `/dev/stdout` stands for.
fn descriptor_named(path: &[u8]) -> Option<i32> {
    let standard =
        ["/dev/stdin", "/dev/stdout", "/dev/stderr"].iter().position(|name| name.as_bytes() == path);
    let numbered = || {
        path.strip_prefix(b"/dev/fd/").or(path.strip_prefix(b"/proc/self/fd/"))?.to_str().ok()?.parse().ok()
    };
    standard.map(|number| number as i32).or_else(numbered)
}

fn split_directory(path: &[u8]) -> (&[u8], &[u8]) {
    path.rfind_byte(b'/').map_or((b".", path), |slash| (&path[..=slash], &path[slash + 1..]))
}

/// Fails as opening the file for writing would.
fn check_writable(path: &[u8], mode: Mode) -> io::Result<()> {
    let allowed = |path| if files::can(path, Access::W_OK) { Ok(()) } else { Err(system(libc::EACCES)) };
    match files::stat(path) {
        Ok(found) if found.is_dir() => Err(system(libc::EISDIR)),
        Ok(_) if mode == Mode::CreateNew => Err(system(libc::EEXIST)),
        Ok(_) => allowed(path),
        Err(error)
            if error.kind() != ErrorKind::NotFound || mode == Mode::AppendExisting || path.is_empty() =>
        {
            Err(error)
        }
        Err(_) => files::stat(split_directory(path).0).and_then(|_| allowed(split_directory(path).0)),
    }
}

impl Shell {
    pub(super) fn open_simulated(&mut self, path: &Text, mode: Mode, span: &Span) -> io::Result<Channel> {
        let name = descriptor::before_nul(path.bytes());
        let is_known = !path.unknown && (name.starts_with(b"/") || !self.state.taint.directory_unknown);
        if let (Some(number), Some(simulation)) = (descriptor_named(name), &self.world.simulation) {
            return simulation.table.get(&number).cloned().ok_or_else(|| system(libc::ENOENT));
        }
        if name == b"/dev/null" {
            return Ok(Channel::of(Stream::Null));
        }
        let opened = match mode {
            _ if !is_known || !self.state.files_are_as_found() => None,
            Mode::Read => self.open_for_reading(name).transpose(),
            Mode::CreateNew if self.was_written(name) => return Err(system(libc::EEXIST)),
            _ if self.was_written(name) => Some(Ok(Channel::outside(name))),
            _ => Some(check_writable(name, mode).map(|()| Channel::outside(name))),
        };
        // `mkdir new; print >new/file`
        let has_programs = self.state.taint.course().log.program_count > 0;
        let channel = match opened.filter(|opened| opened.is_ok() || !has_programs) {
            Some(opened) => opened?,
            None if !self.decide(span, Premise::Opens(name.into())) => return Err(system(libc::ENOENT)),
            None if mode == Mode::Read && is_known => Channel::unknown(),
            None => Channel::outside(name),
        };
        if mode != Mode::Read {
            self.note_write(&path.slice(0..name.len()), !matches!(mode, Mode::Truncate | Mode::CreateNew));
            self.hold_write(name, is_known.then_some(mode), span);
        }
        Ok(channel)
    }

    /// How many things have been held that may have changed a file.
    fn held_so_far(&self) -> usize {
        let writes = self.world.simulation.as_ref().map_or(0, |simulation| simulation.ledger.writes);
        writes + self.state.taint.course().log.program_count
    }

    fn was_written(&self, path: &[u8]) -> bool {
        let written = self.world.simulation.as_ref().map(|simulation| &simulation.ledger.written);
        written.is_some_and(|written| !written.is_empty() && written.contains(&identity(path)))
    }

    fn open_for_reading(&self, path: &[u8]) -> io::Result<Option<Channel>> {
        match files::stat(path) {
            _ if self.was_written(path) => Ok(Some(Channel::unknown())),
            Err(error) => Err(error),
            Ok(_) if !files::can(path, Access::R_OK) => Err(system(libc::EACCES)),
            // A write under another of its names would change it too.
            Ok(found) if found.is_file() && found.nlink() > 1 && !self.writes_have_no_side_effect() => {
                Ok(None)
            }
            Ok(_) if descriptor::is_harmless_to_read(path) => {
                Ok(Some(Channel::file(identity(path), self.held_so_far())))
            }
            Ok(_) => Ok(Some(Channel::outside(path))),
        }
    }

    /// Lists what assignments to `$mapfile` would have written, and what `unset` would have removed.
    #[cold]
    pub(in crate::exec) fn hold_mapped_writes(&mut self, span: &Span) {
        for (path, has_contents) in std::mem::take(&mut self.state.modules.held_writes) {
            let is_known = !Text::has_placeholder(&path) && !self.state.taint.directory_unknown;
            let mut path = Text::literal(path.as_slice());
            path.unknown = !is_known;
            if has_contents {
                self.note_write(&path, false);
                self.hold_write(path.bytes(), is_known.then_some(Mode::Truncate), span);
            } else {
                self.note_stakes(&[Text::literal("rm"), Text::literal("--"), path.clone()]);
                self.hold_write(path.bytes(), None, span);
            }
        }
    }

    /// Without a `mode`, nobody knows which file the path names.
    fn hold_write(&mut self, path: &[u8], mode: Option<Mode>, span: &Span) {
        self.hold(span, Hold::Write(path.into()));
        self.state.taint.course().log.has_written = true;
        match (mode, &mut self.world.simulation) {
            (Some(_), Some(simulation)) => {
                simulation.ledger.written.insert(identity(path));
                simulation.ledger.writes += 1;
            }
            _ => {
                // It may be `/dev/stdout`.
                self.make_output_unknown();
                self.state.taint.course().note_program(&[b"writing ", path].concat());
            }
        }
    }

    /// A write also changes the times of its directory, and the file's other names.
    pub(in crate::exec) fn writes_have_no_side_effect(&self) -> bool {
        let written = self.world.simulation.as_ref().and_then(|simulation| simulation.ledger.written.first());
        written.is_none_or(|path| self.state.taint.course().trusts_write(split_directory(path).1))
    }

    pub(super) fn trusts_descriptors(&self) -> bool {
        self.state.taint.course().trusts(Trust::Input)
    }

    /// The real paths of the files that held writes would have changed.
    pub(in crate::exec) fn written_files(&self) -> Vec<BString> {
        self.world
            .simulation
            .iter()
            .flat_map(|simulation| simulation.ledger.written.iter().cloned())
            .collect()
    }

    /// Notes an unknown read if the disk cannot tell the status of `path`, or with none, of a descriptor.
    /// Writing to a file that exists changes only what `needs_contents`: its size and times.
    pub(in crate::exec) fn note_status_read(&self, path: Option<&[u8]>, needs_contents: bool) {
        let is_simulated =
            self.world.simulation.is_some() && path.is_none_or(|path| descriptor_named(path).is_some());
        let is_lost = |path: &[u8]| self.state.taint.directory_unknown && !path.starts_with(b"/");
        let is_changed = |path| self.was_written(path) && (needs_contents || files::stat(path).is_err());
        let is_trusted =
            || self.state.files_are_as_found() && (!needs_contents || self.writes_have_no_side_effect());
        if is_simulated || path.is_some_and(|path| is_lost(path) || is_changed(path)) || !is_trusted() {
            self.state.taint.note_unknown_read();
        }
    }

    /// All of a file; nothing if that is unknown.
    pub(super) fn read_simulated_file(&mut self, path: &Text, span: &Span) -> io::Result<Option<Vec<u8>>> {
        let mut contents = Vec::new();
        for shared in self.open_simulated(path, Mode::Read, span)?.0 {
            if !self.make_readable(&shared, span) {
                return Ok(None);
            }
            if let Stream::Buffer { bytes, position } = &mut shared.borrow_mut().stream {
                contents.extend_from_slice(bytes.get(*position..).unwrap_or_default());
                *position = bytes.len();
            }
        }
        Ok(Some(contents))
    }

    pub(super) fn read_simulated(&mut self, number: i32, span: &Span) -> io::Result<Option<u8>> {
        let channel = self.world.simulation.as_ref().and_then(|simulation| simulation.table.get(&number));
        for shared in channel.cloned().ok_or_else(bad_descriptor)?.0 {
            if !self.make_readable(&shared, span) {
                self.state.taint.note_unknown_read();
                gate::pass()?;
            }
            if let Stream::Buffer { bytes, position } = &mut shared.borrow_mut().stream
                && let Some(&byte) = bytes.get(*position)
            {
                *position += 1;
                return Ok(Some(byte));
            }
        }
        Ok(None)
    }

    /// Loads a file that has not been read yet. False if the stream's contents cannot be known.
    fn make_readable(&mut self, shared: &Shared, span: &Span) -> bool {
        let Tracked { stream, changes, is_exposed, file } = &mut *shared.borrow_mut();
        let mut is_in_doubt = std::mem::take(is_exposed) && !self.trusts_descriptors();
        if let Some((path, checked_at)) =
            file.as_mut().filter(|(_, checked_at)| *checked_at != self.held_so_far())
        {
            is_in_doubt |= self.was_written(path) || !self.state.files_are_as_found();
            *checked_at = self.held_so_far();
        }
        *changes += 1;
        match (&stream, file) {
            _ if is_in_doubt => *stream = Stream::Unknown,
            (Stream::Unread, Some((path, _))) => {
                let bytes = descriptor::read_file(path, PIPES.get() + 1)
                    .ok()
                    .filter(|bytes| bytes.len() <= PIPES.get());
                let outside = || Stream::Outside { name: path.clone(), is_terminal: false };
                *stream = bytes.map_or_else(outside, |bytes| Stream::Buffer { bytes, position: 0 });
            }
            _ => {}
        }
        if let Stream::Outside { name, .. } = stream {
            self.tracer.hold(span, Hold::Read(name.clone()));
        }
        matches!(stream, Stream::Buffer { .. } | Stream::Null)
    }
}
