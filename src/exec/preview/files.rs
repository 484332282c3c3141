//! Files in a preview: regular ones can be read, and nothing is written.

use std::io::{self, ErrorKind};

use bstr::{BString, ByteSlice};

use super::channel::{Channel, Shared, Stream};
use crate::{
    budgets::preview::PIPES,
    exec::{Shell, descriptors::bad_descriptor},
    os::{
        descriptor::{self, Mode},
        files::{self, Access, identity},
        gate,
    },
    source::Span,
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
    pub(in crate::exec) fn open_simulated(
        &mut self,
        path: &Text,
        mode: Mode,
        span: &Span,
    ) -> io::Result<Channel> {
        let name = descriptor::before_nul(path.bytes());
        let is_known = !path.unknown && (name.starts_with(b"/") || !self.state.taint.directory_unknown);
        if let (Some(number), Some(simulation)) = (descriptor_named(name), &self.simulation) {
            return simulation.table.get(&number).cloned().ok_or_else(|| system(libc::ENOENT));
        }
        match mode {
            _ if name == b"/dev/null" => Ok(Channel::of(Stream::Null)),
            Mode::Read if !is_known => Ok(Channel::outside(name)),
            Mode::Read => self.open_for_reading(name),
            _ => self.hold_write(name, is_known.then_some(mode), span),
        }
    }

    fn was_written(&self, path: &[u8]) -> bool {
        let written = self.simulation.as_ref().map(|simulation| &simulation.ledger.written);
        written.is_some_and(|written| !written.is_empty() && written.contains(&identity(path)))
    }

    fn open_for_reading(&self, path: &[u8]) -> io::Result<Channel> {
        match files::stat(path) {
            _ if self.was_written(path) => Ok(Channel::unknown()),
            // `touch new; read line <new`
            Err(_) if self.has_held() => Ok(Channel::unknown()),
            Err(error) => Err(error),
            Ok(_) if !files::can(path, Access::R_OK) => Err(system(libc::EACCES)),
            Ok(_) if descriptor::is_harmless_to_read(path) => Ok(Channel::of(Stream::Unread(identity(path)))),
            Ok(_) => Ok(Channel::outside(path)),
        }
    }

    /// Without a `mode`, nobody knows which file the path names.
    fn hold_write(&mut self, path: &[u8], mode: Option<Mode>, span: &Span) -> io::Result<Channel> {
        if let Some(mode) = mode.filter(|_| !self.has_held()) {
            check_writable(path, mode)?;
        }
        if mode == Some(Mode::Truncate) {
            self.note_truncation(path);
        }
        self.hold(span, Hold::Write(path.into()));
        if mode.is_some() {
            self.note_written(path);
        }
        Ok(Channel::outside(path))
    }

    pub(super) fn note_written(&mut self, path: &[u8]) {
        if let Some(simulation) = self.simulation.as_mut().filter(|_| path != b"/dev/null") {
            simulation.ledger.written.insert(identity(path));
        }
    }

    /// The real paths of the files that held writes would have changed.
    pub(in crate::exec) fn written_files(&self) -> Vec<BString> {
        self.simulation.iter().flat_map(|simulation| simulation.ledger.written.iter().cloned()).collect()
    }

    /// Notes an unknown read if the disk cannot tell the status of `path`, or with none, of a descriptor.
    /// Writing to a file that exists changes only what `needs_contents`: its size and times.
    pub(in crate::exec) fn note_status_read(&self, path: Option<&[u8]>, needs_contents: bool) {
        let is_simulated =
            self.simulation.is_some() && path.is_none_or(|path| descriptor_named(path).is_some());
        let is_lost = |path: &[u8]| self.state.taint.directory_unknown && !path.starts_with(b"/");
        let is_changed = |path| self.was_written(path) && (needs_contents || files::stat(path).is_err());
        if is_simulated || path.is_some_and(|path| is_lost(path) || is_changed(path)) {
            self.state.taint.note_unknown_read();
        }
    }

    /// All of a file; nothing if that is unknown.
    pub(in crate::exec) fn read_simulated_file(
        &mut self,
        path: &Text,
        span: &Span,
    ) -> io::Result<Option<Vec<u8>>> {
        let mut contents = Vec::new();
        for shared in self.open_simulated(path, Mode::Read, span)?.0 {
            if !self.make_readable(&shared, span) {
                return Ok(None);
            }
            if let (Stream::Buffer { bytes, position }, changes) = &mut *shared.borrow_mut() {
                contents.extend_from_slice(bytes.get(*position..).unwrap_or_default());
                (*position, *changes) = (bytes.len(), *changes + 1);
            }
        }
        Ok(Some(contents))
    }

    pub(in crate::exec) fn read_simulated(&mut self, number: i32, span: &Span) -> io::Result<Option<u8>> {
        let channel = self.simulation.as_ref().and_then(|simulation| simulation.table.get(&number));
        for shared in channel.cloned().ok_or_else(bad_descriptor)?.0 {
            if !self.make_readable(&shared, span) {
                self.state.taint.note_unknown_read();
                gate::pass()?;
            }
            if let (Stream::Buffer { bytes, position }, changes) = &mut *shared.borrow_mut()
                && let Some(&byte) = bytes.get(*position)
            {
                (*position, *changes) = (*position + 1, *changes + 1);
                return Ok(Some(byte));
            }
        }
        Ok(None)
    }

    /// Loads a file that has not been read yet. False if the stream's contents cannot be known.
    fn make_readable(&mut self, shared: &Shared, span: &Span) -> bool {
        let (stream, changes) = &mut *shared.borrow_mut();
        if let Stream::Unread(path) = stream {
            let bytes =
                descriptor::read_file(path, PIPES.get() + 1).ok().filter(|bytes| bytes.len() <= PIPES.get());
            *changes += 1;
            *stream = match bytes.filter(|_| !self.was_written(path)) {
                Some(bytes) => Stream::Buffer { bytes, position: 0 },
                None => Stream::Outside { name: path.clone(), is_terminal: false },
            };
        }
        if let Stream::Outside { name, .. } = stream {
            self.tracer.hold(span, Hold::Read(name.clone()));
        }
        matches!(stream, Stream::Buffer { .. } | Stream::Null)
    }
}
