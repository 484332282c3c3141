//! What a descriptor leads to in a preview.

use std::{cell::RefCell, rc::Rc};

use bstr::BString;
use serde::{Deserialize, Serialize};

use crate::trace::effects::Print;

const STANDARD: [&str; 3] = ["standard input", "standard output", "standard error"];

#[derive(Clone, Debug, Hash, Serialize, Deserialize)]
pub(super) enum Stream {
    /// A terminal, a device or a file that is not really open. Writes vanish and reads are held.
    Outside { name: BString, is_terminal: bool },
    /// `/dev/null`
    Null,
    /// A regular file that has been opened for reading, and is loaded when it is first read.
    Unread,
    /// A pipe, a here-document or a file that has been loaded.
    Buffer { bytes: Vec<u8>, position: usize },
    /// A pipe or file to which something held would have written.
    Unknown,
}

/// A stream, with what has happened to it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Tracked {
    pub stream: Stream,
    pub changes: u64,
    /// A held program has inherited it, and may have read from it or written to it.
    pub is_exposed: bool,
    /// The real path of its file, and how many things had been held when that was last found to be unchanged.
    pub file: Option<(BString, usize)>,
}

pub(super) type Shared = Rc<RefCell<Tracked>>;

/// Several streams under MULTIOS: each gets all that is written, and they are read in turn.
#[derive(Clone, Debug)]
pub(super) struct Channel(pub Vec<Shared>);

impl Channel {
    fn tracking(stream: Stream, file: Option<(BString, usize)>) -> Self {
        Self(vec![Rc::new(RefCell::new(Tracked { stream, changes: 0, is_exposed: false, file }))])
    }

    pub fn of(stream: Stream) -> Self {
        Self::tracking(stream, None)
    }

    pub fn file(path: BString, held_so_far: usize) -> Self {
        Self::tracking(Stream::Unread, Some((path, held_so_far)))
    }

    pub fn outside(name: impl Into<BString>) -> Self {
        Self::of(Stream::Outside { name: name.into(), is_terminal: false })
    }

    pub fn inherited(number: i32, is_terminal: bool) -> Self {
        let name = STANDARD.get(number as usize).map_or(format!("descriptor {number}"), |&name| name.into());
        Self::of(Stream::Outside { name: name.into(), is_terminal })
    }

    /// How the user sees what is written to it, if at all.
    pub fn seen_as(&self) -> Option<Print> {
        self.0.iter().find_map(|shared| match &shared.borrow().stream {
            Stream::Outside { name, .. } if name == STANDARD[1] => Some(Print::Stdout),
            Stream::Outside { name, .. } if name == STANDARD[2] => Some(Print::Stderr),
            _ => None,
        })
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
        matches!(self.0.as_slice(), [only] if matches!(only.borrow().stream, Stream::Outside { is_terminal: true, .. }))
    }

    /// Whether this is a descriptor that the line did not set up.
    pub fn is_outside(&self) -> bool {
        self.0.iter().all(|shared| matches!(shared.borrow().stream, Stream::Outside { .. } | Stream::Null))
    }

    /// Gives the number of bytes that had to be kept.
    pub fn write(&self, text: &[u8]) -> usize {
        let mut kept = 0;
        for shared in &self.0 {
            if let Tracked { stream: Stream::Buffer { bytes, .. }, changes, .. } = &mut *shared.borrow_mut() {
                bytes.extend_from_slice(text);
                (*changes, kept) = (*changes + 1, kept + text.len());
            }
        }
        kept
    }

    pub fn make_unknown(&self) {
        for shared in &self.0 {
            if let Tracked { stream: stream @ (Stream::Buffer { .. } | Stream::Unread), changes, .. } =
                &mut *shared.borrow_mut()
            {
                (*stream, *changes) = (Stream::Unknown, *changes + 1);
            }
        }
    }

    pub fn expose(&self) {
        for mut tracked in self.0.iter().map(|shared| shared.borrow_mut()) {
            if matches!(tracked.stream, Stream::Buffer { .. } | Stream::Unread) && !tracked.is_exposed {
                (tracked.is_exposed, tracked.changes) = (true, tracked.changes + 1);
            }
        }
    }

    /// What was written to a pipe; nothing if that is unknown. `trusts` is asked if a held program had the pipe.
    pub fn take_contents(&self, trusts: impl FnOnce() -> bool) -> Option<Vec<u8>> {
        match &mut *self.0.first()?.borrow_mut() {
            Tracked { stream: Stream::Buffer { bytes, .. }, is_exposed, .. } => {
                (!*is_exposed || trusts()).then(|| std::mem::take(bytes))
            }
            _ => None,
        }
    }
}
