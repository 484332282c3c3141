//! Real or simulated: the one place that chooses. The evaluator reaches descriptors and files through here.

use std::{
    io,
    os::fd::{AsRawFd, OwnedFd},
    time::Instant,
};

use super::{Simulation, channel::Channel};
use crate::{
    error::Result,
    exec::{Shell, descriptors::bad_descriptor, messages::failed},
    os::{
        descriptor::{self, Mode, Pipe},
        files, gate,
        low_level::{self, Flags},
        signals::SIGHUP,
    },
    source::Span,
    text::Text,
};

#[derive(Default)]
pub(in crate::exec) struct World {
    pub(super) simulation: Option<Box<Simulation>>,
}

/// Something open that has no number of the user's.
pub(in crate::exec) struct Handle(pub(super) Opened);

pub(super) enum Opened {
    Real(OwnedFd),
    Simulated(Channel),
}

impl From<OwnedFd> for Handle {
    fn from(real: OwnedFd) -> Self {
        Self(Opened::Real(real))
    }
}

impl From<Channel> for Handle {
    fn from(channel: Channel) -> Self {
        Self(Opened::Simulated(channel))
    }
}

impl Handle {
    pub fn as_real(&self) -> Option<&OwnedFd> {
        if let Opened::Real(real) = &self.0 { Some(real) } else { None }
    }

    pub fn try_clone(&self) -> io::Result<Self> {
        match &self.0 {
            Opened::Real(real) => descriptor::duplicate(real.as_raw_fd()).map(Self::from),
            Opened::Simulated(channel) => Ok(channel.clone().into()),
        }
    }

    pub(super) fn as_channel(&self) -> Option<&Channel> {
        if let Opened::Simulated(channel) = &self.0 { Some(channel) } else { None }
    }

    /// For a pipe whose reader a preview runs before its writer.
    pub fn make_unknown(&self) {
        self.as_channel().into_iter().for_each(Channel::make_unknown);
    }
}

impl Shell {
    /// False in a preview, which has no jobs, terminal or prompt, and starts no program.
    #[inline]
    pub(in crate::exec) fn is_real(&self) -> bool {
        self.world.simulation.is_none()
    }

    pub(in crate::exec) fn is_open(&self, number: i32) -> bool {
        match &self.world.simulation {
            Some(simulation) => simulation.table.contains_key(&number),
            None => descriptor::is_open(number),
        }
    }

    pub(in crate::exec) fn is_terminal(&self, number: i32) -> bool {
        match &self.world.simulation {
            Some(simulation) => simulation.table.get(&number).is_some_and(Channel::is_terminal),
            None => descriptor::is_terminal(number),
        }
    }

    /// Whether the shell keeps a descriptor for itself.
    pub(in crate::exec) fn is_private(&self, number: i32) -> bool {
        self.is_real() && descriptor::is_private(number)
    }

    pub(in crate::exec) fn handle_of(&self, number: i32) -> io::Result<Handle> {
        match &self.world.simulation {
            Some(simulation) => {
                simulation.table.get(&number).cloned().map(Handle::from).ok_or_else(bad_descriptor)
            }
            None => descriptor::duplicate(number).map(Handle::from),
        }
    }

    /// Makes `number` lead to `handle`, or closes it.
    pub(in crate::exec) fn install(&mut self, number: i32, handle: Option<&Handle>) -> io::Result<()> {
        match (&mut self.world.simulation, handle.map(|handle| &handle.0)) {
            (Some(simulation), Some(Opened::Simulated(channel))) => {
                drop(simulation.table.insert(number, channel.clone()))
            }
            (Some(simulation), _) => drop(simulation.table.remove(&number)),
            (None, Some(Opened::Real(source))) => descriptor::install(source, number)?,
            (None, _) => descriptor::close(number),
        }
        Ok(())
    }

    /// Makes `number` lead to all of `members`, if that takes no process to copy between them.
    pub(in crate::exec) fn install_joined(
        &mut self,
        number: i32,
        members: &[Handle],
    ) -> Option<io::Result<()>> {
        let joined = Channel::joined(members.iter().filter_map(Handle::as_channel));
        (!self.is_real()).then(|| self.install(number, Some(&joined.into())))
    }

    /// Gives `handle` a number of 10 or more, which programs inherit.
    pub(in crate::exec) fn publish(&mut self, handle: Handle) -> i32 {
        match (handle.0, &mut self.world.simulation) {
            (Opened::Real(real), _) => descriptor::publish(real),
            (Opened::Simulated(channel), Some(simulation)) => simulation.add(channel),
            (Opened::Simulated(_), None) => -1,
        }
    }

    /// Takes the number that zsh has for the code that it is reading, so that `{name}>file` gets the same one as there.
    pub(in crate::exec) fn reserve_descriptor(&self) -> Option<OwnedFd> {
        self.is_real().then(|| descriptor::open(b"/dev/null", Mode::Read).ok()).flatten()
    }

    pub(in crate::exec) fn make_pipe(&self) -> Result<Pipe<Handle>> {
        if let Some(simulation) = &self.world.simulation {
            let buffer = simulation.pipe();
            return Ok(Pipe { reader: buffer.clone().into(), writer: buffer.into() });
        }
        let pipe = descriptor::pipe().map_err(|error| failed("pipe failed", &error))?;
        Ok(Pipe { reader: pipe.reader.into(), writer: pipe.writer.into() })
    }

    /// The shell's ends of a new coprocess's pipes, which it closes by number, and the coprocess's own.
    pub(in crate::exec) fn make_coprocess_pipes(&mut self) -> Result<(Pipe<i32>, Pipe<Handle>)> {
        if let Some(simulation) = &mut self.world.simulation {
            let end = || Channel::outside("the coprocess");
            let ours = Pipe { reader: simulation.add(end()), writer: simulation.add(end()) };
            return Ok((ours, Pipe { reader: end().into(), writer: end().into() }));
        }
        let pipe = || descriptor::pipe().map_err(|error| failed("pipe failed", &error));
        let (to, from) = (pipe()?, pipe()?);
        let ours = Pipe { reader: from.reader.as_raw_fd(), writer: to.writer.as_raw_fd() };
        std::mem::forget((from.reader, to.writer));
        Ok((ours, Pipe { reader: to.reader.into(), writer: from.writer.into() }))
    }

    pub(in crate::exec) fn open(&mut self, path: &Text, mode: Mode, span: &Span) -> io::Result<Handle> {
        match self.world.simulation {
            Some(_) => self.open_simulated(path, mode, span).map(Handle::from),
            None if path.unknown => Err(io::Error::other("unknown file name")),
            None => self.open_path(path.bytes(), mode).map(Handle::from),
        }
    }

    /// `sysopen`, which chooses the system's own flags.
    pub(in crate::exec) fn open_with(
        &mut self,
        path: &Text,
        flags: Flags,
        permissions: u32,
        span: &Span,
    ) -> io::Result<Handle> {
        if self.is_real() && !path.unknown {
            return descriptor::open_with(path.bytes(), flags, permissions).map(Handle::from);
        }
        let found = files::lstat(path.bytes());
        let mode = match (flags.contains(Flags::O_CREAT), flags.contains(Flags::O_TRUNC)) {
            _ if flags.contains(Flags::O_NOFOLLOW)
                && found.as_ref().is_ok_and(|found| found.is_symlink()) =>
            {
                self.note_status_read(Some(path.bytes()), false);
                return Err(io::Error::from_raw_os_error(libc::ELOOP));
            }
            _ if flags.contains(Flags::O_EXCL) => Mode::CreateNew,
            (creates, true) if creates || found.is_ok() => Mode::Truncate,
            (true, _) => Mode::Append,
            _ if flags.intersects(Flags::O_WRONLY | Flags::O_RDWR) => Mode::AppendExisting,
            _ => Mode::Read,
        };
        self.open(path, mode, span)
    }

    /// A preview keeps no offsets, so it no longer knows what the descriptor would give.
    pub(in crate::exec) fn seek(&mut self, number: i32, offset: i64, whence: i32) -> io::Result<()> {
        if self.is_real() {
            return low_level::seek(number, offset, whence).map(drop);
        }
        self.handle_of(number)?.make_unknown();
        self.state.taint.note_unknown_number();
        Ok(())
    }

    /// What one read gives. How much of a pipe's data that is depends on timing, which a preview cannot know.
    pub(in crate::exec) fn read_once(
        &mut self,
        number: i32,
        most: usize,
        span: &Span,
    ) -> io::Result<Vec<u8>> {
        if self.is_real() {
            let mut block = vec![0; most];
            let length = self.read_block(number, &mut block)?;
            block.truncate(length);
            return Ok(block);
        }
        let bytes = std::iter::from_fn(|| self.read_simulated(number, span).transpose()).take(most);
        let (bytes, handle) = (bytes.collect::<io::Result<Vec<_>>>()?, self.handle_of(number)?);
        let is_file =
            |channel: &Channel| matches!(channel.0.as_slice(), [only] if only.borrow().file.is_some());
        if bytes.is_empty() || handle.as_channel().is_some_and(is_file) {
            return Ok(bytes);
        }
        handle.make_unknown();
        self.state.taint.note_unknown_read();
        Err(gate::held())
    }

    /// A here-document or here-string.
    pub(in crate::exec) fn open_text(&mut self, text: &Text) -> Result<Handle> {
        match self.world.simulation {
            Some(_) if text.unknown => Ok(Channel::unknown().into()),
            Some(_) => Ok(Channel::holding(text.bytes().to_vec()).into()),
            None => descriptor::holding(text.bytes(), &self.temporary_prefix())
                .map(Handle::from)
                .map_err(|error| failed("can't create temp file for here document", &error)),
        }
    }

    /// All of a file; nothing if that is unknown.
    pub(in crate::exec) fn read_file(&mut self, path: &Text, span: &Span) -> io::Result<Option<Vec<u8>>> {
        match self.world.simulation {
            Some(_) => self.read_simulated_file(path, span),
            None => self.read_path(path.bytes()).map(Some),
        }
    }

    /// All that a substitution writes to its pipe; nothing if that is unknown.
    pub(in crate::exec) fn read_output(&mut self, pipe: &Handle) -> Result<Option<Vec<u8>>> {
        match &pipe.0 {
            Opened::Real(real) => self.read_all(real.as_raw_fd()).map(Some),
            Opened::Simulated(channel) => Ok(channel.take_contents(|| self.trusts_descriptors())),
        }
    }

    pub(in crate::exec) fn next_byte(&mut self, number: i32, span: &Span) -> io::Result<Option<u8>> {
        if !self.is_real() {
            return self.read_simulated(number, span);
        }
        let mut byte = [0];
        if self.read_block(number, &mut byte)? == 0 {
            self.doubt_end_of_input();
            return Ok(None);
        }
        Ok(Some(byte[0]))
    }

    /// Up to `most` bytes that are waiting to be read, if looking is quicker than reading them one by one.
    pub(in crate::exec) fn peek(&self, number: i32, most: usize) -> Option<Vec<u8>> {
        self.is_real().then(|| descriptor::peek(number, most))?
    }

    pub(in crate::exec) fn write(&mut self, number: i32, bytes: &[u8]) -> io::Result<()> {
        match self.world.simulation {
            Some(_) => self.write_to(&self.handle_of(number)?, bytes),
            // A full pipe must not keep the shell from ending.
            None => descriptor::write_unless(number, bytes, || self.is_pending_untrapped(SIGHUP)),
        }
    }

    pub(in crate::exec) fn write_to(&mut self, handle: &Handle, bytes: &[u8]) -> io::Result<()> {
        match (&handle.0, &mut self.world.simulation) {
            (Opened::Real(real), _) => descriptor::write_all(real.as_raw_fd(), bytes),
            (Opened::Simulated(channel), Some(simulation)) => {
                let is_known = !self.state.taint.taints_writes();
                simulation.write(channel, bytes, is_known);
                self.note_printed(channel, bytes, is_known);
                Ok(())
            }
            (Opened::Simulated(_), None) => Err(bad_descriptor()),
        }
    }

    /// In a preview, what stands for the output of `<(…)`, which has already been written in full.
    pub(in crate::exec) fn pipe_holding(output: Option<Vec<u8>>) -> Handle {
        output.map_or_else(Channel::unknown, Channel::holding).into()
    }

    /// Fails if the user has interrupted, or a preview has used its budget.
    #[inline]
    pub(in crate::exec) fn heed_interrupt(&mut self) -> Result<()> {
        if !self.is_real() {
            return self.check_budget();
        }
        if self.must_handle_signals() {
            let flow = self.handle_signals()?;
            self.status_after(flow)?;
        }
        Ok(())
    }

    /// See [`crate::expand::Host::note_walk`].
    pub(in crate::exec) fn heed_walk(&mut self, names: usize, began: Option<Instant>) -> Result<bool> {
        match self.world.simulation {
            Some(_) => self.count_walk(names, began).map(|()| false),
            None => Ok(self.must_handle_signals()),
        }
    }
}
