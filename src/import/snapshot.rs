//! The state that `assets/shell/state.zsh` prints, and reading it from a pipe.
//!
//! After `\0zstep-state VERSION EMULATION\nNONCE\n` come records, each a name and its fields.
//! Fields are separated by `\0NONCE,` and a record ends with `\0NONCE.`; the last record is `end`.

use std::{borrow::Cow, io::Read, ops::Range};

use bstr::{BString, ByteSlice};
use serde::{Deserialize, Serialize};

use super::script;
use crate::{
    explain::display,
    history::zsh_file::{self, Event},
    limits,
    options::Emulation,
    state::Body,
};

/// A shell may hold the functions of an older zstep for months. What follows the version may change with it.
pub const VERSION: &str = "1";
const MAGIC: &[u8] = b"\0zstep-state ";
/// Names past these are only counted.
const MOST_NAMED: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Owner {
    Widget,
    /// The function `zstep`.
    LiveShell,
    StartupFiles,
}

impl Owner {
    pub fn name(self) -> &'static str {
        match self {
            Self::Widget | Self::LiveShell => "your shell",
            Self::StartupFiles => "your .zshrc",
        }
    }
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unreadable {
    #[error(
        "this shell has the functions of another version of zstep (format {0}, not {VERSION}); \
         run eval \"$(command zstep init zsh)\" again"
    )]
    Version(String),
    #[error("the shell did not send all of its state; --clean starts without it")]
    Incomplete,
}

#[derive(Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Snapshot {
    pub owner: Owner,
    pub(super) emulation: Emulation,
    /// zsh reads `$HISTFILE` only after its startup files, so `--rc` reads it here.
    pub(super) history_file: BString,
    /// The first line that the startup files printed.
    pub(super) printed: Option<String>,
    bytes: BString,
    separator: BString,
    records: Vec<Range<usize>>,
}

impl Snapshot {
    /// Reads no further than the last record, since a job of the shell may hold the pipe open.
    pub fn read(mut pipe: impl Read, owner: Owner) -> Result<Self, Unreadable> {
        let (mut bytes, mut buffer) = (Vec::new(), vec![0; 1 << 16]);
        while !is_complete(&bytes) && bytes.len() < limits::BYTES.most() {
            match pipe.read(&mut buffer) {
                Err(error) if error.kind() == std::io::ErrorKind::Interrupted => {}
                Ok(0) | Err(_) => break,
                Ok(length) => bytes.extend_from_slice(&buffer[..length]),
            }
        }
        Self::parse(bytes, owner)
    }

    fn parse(bytes: Vec<u8>, owner: Owner) -> Result<Self, Unreadable> {
        let Header { emulation, nonce, mut start } = Header::of(&bytes)?;
        let (separator, terminator) = (mark(nonce, b',').into(), mark(nonce, b'.'));
        let (first, mut records) = (start, Vec::new());
        for end in bytes[first..].find_iter(&terminator) {
            records.push(start..first + end);
            start = first + end + terminator.len();
        }
        if records.pop().is_none_or(|last| bytes[last] != *b"end") {
            return Err(Unreadable::Incomplete);
        }
        Ok(Self {
            owner,
            emulation,
            history_file: BString::default(),
            printed: None,
            bytes: bytes.into(),
            separator,
            records,
        })
    }

    /// The fields of each record with this name.
    pub(super) fn records(&self, name: &str) -> impl Iterator<Item = Vec<&[u8]>> {
        self.records.iter().filter_map(move |range| {
            let rest = self.bytes.get(range.clone())?.strip_prefix(name.as_bytes())?;
            Some(rest.strip_prefix(self.separator.as_slice())?.split_str(&self.separator).collect())
        })
    }

    pub(super) fn fields(&self, name: &str) -> Vec<&[u8]> {
        self.records(name).next().unwrap_or_default()
    }

    pub(super) fn pairs(&self, name: &str) -> Vec<(&[u8], &[u8])> {
        self.fields(name).as_chunks().0.iter().map(|&[key, value]| (key, value)).collect()
    }

    pub(super) fn scalar(&self, name: &str) -> Option<&[u8]> {
        self.records("parameter").find(|fields| fields[0] == name.as_bytes())?.get(3).copied()
    }

    /// The line in the shell's editor, before and after the cursor.
    pub fn line(&self) -> (&[u8], &[u8]) {
        self.pairs("line").pop().unwrap_or_default()
    }

    pub fn is_in_vi_command_mode(&self) -> bool {
        self.fields("keymap") == [b"vicmd"]
    }

    /// Oldest first, each with its number.
    pub fn history(&self) -> Vec<(usize, Event<'_>)> {
        let live = self.pairs("history").into_iter().filter_map(|(number, text)| {
            Some((
                number.to_str().ok()?.parse::<usize>().ok()?,
                Event { record: b"", text: Cow::Borrowed(text), times: None },
            ))
        });
        let mut events: Vec<_> = live.collect();
        events.sort_by_key(|event| event.0);
        let next = events.last().map_or(1, |event| event.0.saturating_add(1));
        events.extend((next..usize::MAX).zip(zsh_file::events(&self.history_file)));
        let size = self.scalar("HISTSIZE").and_then(|size| size.to_str().ok()?.parse().ok());
        events.drain(..events.len().saturating_sub(size.unwrap_or(usize::MAX)));
        events
    }

    /// Names and bodies, without those of `zstep init zsh`. `table` is `functions` or `dis_functions`.
    pub(super) fn functions(&self, table: &str) -> impl Iterator<Item = (&[u8], &[u8])> {
        let is_ours = |(name, text): &(&[u8], &[u8])| {
            name.starts_with(script::PREFIX)
                || (name.starts_with(b"zstep") && text.contains_str(script::PREFIX))
        };
        self.pairs(table).into_iter().filter(move |function| !is_ours(function))
    }

    /// What the user should know of the import. It takes parsing every function.
    pub fn remarks(&self) -> Vec<String> {
        let printed = self.printed.as_ref().map(|line| format!("Your startup files printed: {line}"));
        self.check_functions().into_iter().chain(printed).collect()
    }

    fn check_functions(&self) -> Option<String> {
        let broken =
            self.functions("functions").filter(|(name, text)| !Body::imported(name, text).is_sound());
        let mut names: Vec<_> = broken.map(|(name, _)| display::word(name)).collect();
        names.sort();
        let (count, rest) = (names.len(), names.len().saturating_sub(MOST_NAMED));
        names.truncate(MOST_NAMED);
        names.extend((rest > 0).then(|| format!("and {rest} more")));
        let noun = if count == 1 { "function" } else { "functions" };
        (count > 0)
            .then(|| format!("Cannot import the {noun} {}: zsh's listing does not parse.", names.join(", ")))
    }
}

struct Header<'a> {
    emulation: Emulation,
    nonce: &'a [u8],
    /// Of the first record.
    start: usize,
}

impl<'a> Header<'a> {
    /// A DEBUG trap may have printed something before it.
    fn of(bytes: &'a [u8]) -> Result<Self, Unreadable> {
        let split = |text: &'a [u8], at: &[u8]| text.split_once_str(at).ok_or(Unreadable::Incomplete);
        let (version, rest) = split(split(bytes, MAGIC)?.1, b" ")?;
        if version != VERSION.as_bytes() {
            return Err(Unreadable::Version(display::plain(version)));
        }
        let (emulation, rest) = split(rest, b"\n")?;
        let (nonce, rest) = split(rest, b"\n")?;
        Ok(Self { emulation: Emulation::named(emulation), nonce, start: bytes.len() - rest.len() })
    }
}

fn mark(nonce: &[u8], last: u8) -> Vec<u8> {
    [b"\0", nonce, &[last]].concat()
}

fn is_complete(bytes: &[u8]) -> bool {
    let ending = |nonce| [mark(nonce, b'.'), b"end".into(), mark(nonce, b'.')].concat();
    bytes.ends_with(b".") && Header::of(bytes).is_ok_and(|header| bytes.ends_with(&ending(header.nonce)))
}

#[cfg(test)]
mod tests {
    use super::*;

    const WHOLE: &[u8] = b"noise\0zstep-state 1 ksh\n42\nline\x0042,a\0b\x0042,\x0042.end\x0042.";

    #[test]
    fn a_state_is_read_whole_or_not_at_all() {
        let snapshot = Snapshot::read(WHOLE, Owner::LiveShell).unwrap();
        assert_eq!((snapshot.line(), snapshot.emulation), ((&b"a\0b"[..], &b""[..]), Emulation::Ksh));
        for length in 0..WHOLE.len() {
            assert_eq!(Snapshot::read(&WHOLE[..length], Owner::LiveShell), Err(Unreadable::Incomplete));
        }
    }

    #[test]
    fn another_version_is_refused() {
        let read = Snapshot::read(&b"\0zstep-state 2 anything"[..], Owner::LiveShell);
        assert_eq!(read, Err(Unreadable::Version("2".into())));
    }
}
