//! What a descriptor leads to in a preview.

use std::{cell::RefCell, rc::Rc};

use bstr::BString;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(in crate::exec) enum Stream {
    /// A terminal, a device or a file that is not really open. Writes vanish and reads are held.
    Outside { name: BString, is_terminal: bool },
    /// `/dev/null`
    Null,
    /// A regular file that has been opened for reading, and is loaded when it is first read.
    Unread(BString),
    /// A pipe, a here-document or a file that has been loaded.
    Buffer { bytes: Vec<u8>, position: usize },
    /// A pipe or file to which something held would have written.
    Unknown,
}

/// A stream, and how often it has changed.
pub(super) type Counted = RefCell<(Stream, u64)>;
pub(super) type Shared = Rc<Counted>;

/// Several streams under MULTIOS: each gets all that is written, and they are read in turn.
#[derive(Clone, Debug)]
pub(in crate::exec) struct Channel(pub(super) Vec<Shared>);

impl Channel {
    pub fn of(stream: Stream) -> Self {
        Self(vec![Rc::new(RefCell::new((stream, 0)))])
    }

    pub fn outside(name: impl Into<BString>) -> Self {
        Self::of(Stream::Outside { name: name.into(), is_terminal: false })
    }

    pub fn holding(bytes: Vec<u8>) -> Self {
        Self::of(Stream::Buffer { bytes, position: 0 })
    }

    pub fn unknown() -> Self {
        Self::of(Stream::Unknown)
    }

    pub fn joined<'a>(channels: impl Iterator<Item = &'a Self>) -> Self {
        Self(channels.flat_map(|channel| channel.0.iter().cloned()).collect())
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self.0.as_slice(), [only] if matches!(only.borrow().0, Stream::Outside { is_terminal: true, .. }))
    }

    /// Whether this is a descriptor that the line did not set up.
    pub fn is_outside(&self) -> bool {
        self.0.iter().all(|shared| matches!(shared.borrow().0, Stream::Outside { .. } | Stream::Null))
    }

    /// Gives the number of bytes that had to be kept.
    pub fn write(&self, text: &[u8]) -> usize {
        let mut kept = 0;
        for shared in &self.0 {
            if let (Stream::Buffer { bytes, .. }, changes) = &mut *shared.borrow_mut() {
                bytes.extend_from_slice(text);
                (*changes, kept) = (*changes + 1, kept + text.len());
            }
        }
        kept
    }

    pub fn make_unknown(&self) {
        for shared in &self.0 {
            if let (stream @ Stream::Buffer { .. }, changes) = &mut *shared.borrow_mut() {
                (*stream, *changes) = (Stream::Unknown, *changes + 1);
            }
        }
    }

    /// What was written to a pipe; nothing if that is unknown.
    pub fn take_contents(&self) -> Option<Vec<u8>> {
        match &mut self.0.first()?.borrow_mut().0 {
            Stream::Buffer { bytes, .. } => Some(std::mem::take(bytes)),
            _ => None,
        }
    }
}
