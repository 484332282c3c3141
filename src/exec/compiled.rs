//! The index of a `.zwc` file, which zsh's `zcompile` writes. The code after the index is never read.
//!
//! The file is 32-bit words in the byte order of the machine that wrote it, which its first word shows. After
//! a word of flags and 40 bytes for zsh's version, there is an entry for each function: the word at which its
//! code starts, three more words, the entry's length in words, flags, and the path that it was compiled from.

use std::os::unix::fs::MetadataExt;

use bstr::{BString, ByteSlice};

use super::Shell;
use crate::{
    error::Error,
    limits,
    os::{descriptor, files},
    source::Span,
};

const SUFFIX: &[u8] = b".zwc";
const MAGIC: u32 = 0x0405_0607;
const VERSION: &[u8] = b"5.9";
const WORD: usize = 4;

/// Places in the file, in words.
const VERSION_AT: usize = 2;
const FIRST_ENTRY_AT: usize = 12;

/// Places in an entry, in words.
const LENGTH_AT: usize = 4;
const PATH_AT: usize = 6;

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Flaw {
    Malformed,
    Version(BString),
}

pub(super) fn with_suffix(path: &[u8]) -> BString {
    [path.strip_suffix(SUFFIX).unwrap_or(path), SUFFIX].concat().into()
}

fn byte_order(words: &[[u8; WORD]]) -> Option<fn([u8; WORD]) -> u32> {
    let orders: [fn([u8; WORD]) -> u32; 2] = [u32::from_le_bytes, u32::from_be_bytes];
    orders.into_iter().find(|order| words.first().is_some_and(|&first| order(first) == MAGIC))
}

/// The names of the functions or scripts in a compiled file.
pub(super) fn names(contents: &[u8]) -> Result<Vec<BString>, Flaw> {
    let (words, _) = contents.as_chunks::<WORD>();
    let order = byte_order(words).ok_or(Flaw::Malformed)?;
    let number = |at: usize| words.get(at).map(|&word| order(word) as usize).ok_or(Flaw::Malformed);
    let text = |from: usize, to: usize| {
        let bytes = words.get(from..to).ok_or(Flaw::Malformed)?.as_flattened();
        Ok(&bytes[..bytes.find_byte(0).unwrap_or(bytes.len())])
    };
    let (mut entry, end) = (FIRST_ENTRY_AT, number(FIRST_ENTRY_AT)?);
    match text(VERSION_AT, FIRST_ENTRY_AT)? {
        VERSION => {}
        other => return Err(Flaw::Version(other.into())),
    }
    let mut names = Vec::new();
    while entry < end {
        let next = entry.saturating_add(number(entry + LENGTH_AT)?);
        names.extend(text(entry + PATH_AT, next)?.rsplit_str("/").next().map(BString::from));
        entry = next;
    }
    Ok(names)
}

/// The start of a compiled file, up to the end of its index.
fn read_index(path: &[u8]) -> Option<Vec<u8>> {
    let head = descriptor::read_file(path, (FIRST_ENTRY_AT + 1) * WORD).ok()?;
    let (words, _) = head.as_chunks::<WORD>();
    let end = byte_order(words)?(*words.get(FIRST_ENTRY_AT)?) as usize;
    descriptor::read_file(path, end.saturating_mul(WORD).min(limits::BYTES.most())).ok()
}

/// Whether zsh would take the function in the file `source` from `directory.zwc` or `source.zwc` instead.
pub(super) fn is_compiled(source: &[u8]) -> bool {
    let Some((directory, name)) = source.rsplit_once_str("/") else { return false };
    let changed =
        |path: &[u8]| files::stat(path).ok().filter(|found| found.is_file()).map(|found| found.mtime());
    [directory, source].map(with_suffix).iter().any(|file| {
        changed(file).is_some_and(|compiled| Some(compiled) >= changed(source))
            && read_index(file)
                .is_some_and(|index| names(&index).is_ok_and(|all| all.iter().any(|it| it == name)))
    })
}

impl Shell {
    /// Why `name` cannot be read, if it is compiled in one of the files that `places` lead to.
    pub(super) fn only_compiled(&mut self, name: &[u8], places: &[BString], span: &Span) -> Option<Error> {
        let file = places.iter().map(|place| with_suffix(place)).find(|file| {
            let is_file = files::stat(file).is_ok_and(|found| found.is_file());
            let source = is_file.then(|| self.read_code(file, span).ok().flatten()).flatten();
            source.is_some_and(|source| names(&source.text).is_ok_and(|all| all.iter().any(|it| it == name)))
        })?;
        let what =
            format_args!("{}: found only in {file}, and the compiled code of zcompile", name.as_bstr());
        Some(Error::unsupported(what).because("zstep needs the source file that it was compiled from."))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn index(encode: fn(u32) -> [u8; WORD], length: u32) -> Vec<u8> {
        let mut version = VERSION.to_vec();
        version.resize(40, 0);
        let entry = [20, 0, 0, 0, length, 0].map(encode).concat();
        [&encode(MAGIC)[..], &[0; WORD], &version, &entry, b"dir/fn\0?"].concat()
    }

    #[test]
    fn either_byte_order_is_read() {
        assert_eq!(names(&index(u32::to_le_bytes, 8)), Ok(vec!["fn".into()]));
        assert_eq!(names(&index(u32::to_be_bytes, 8)), Ok(vec!["fn".into()]));
    }

    #[test]
    fn a_cut_file_or_an_impossible_length_is_malformed() {
        let whole = index(u32::to_le_bytes, 8);
        (0..whole.len()).for_each(|cut| assert_eq!(names(&whole[..cut]), Err(Flaw::Malformed)));
        for length in [0, 5, 9, u32::MAX] {
            assert_eq!(names(&index(u32::to_le_bytes, length)), Err(Flaw::Malformed));
        }
    }
}
