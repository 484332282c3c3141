//! `mv` and `ln`, which put their operands in the place of the last, or into it.

use std::io::{self, ErrorKind};

use bstr::{BString, ByteSlice};

use super::{ANY, expect_arguments, failure, in_quotes, is_agreed};
use crate::{
    exec::{
        Shell,
        builtins::{Call, Failure, Outcome, data::for_each_argument},
    },
    os::{
        entries::{self, Entry},
        files,
    },
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Way {
    Move,
    Link,
    SymbolicLink,
}

pub fn mv(shell: &mut Shell, call: &mut Call) -> Outcome {
    expect_arguments(call, 2..=ANY)?;
    place_all(shell, call, Way::Move)
}

pub fn ln(shell: &mut Shell, call: &mut Call) -> Outcome {
    expect_arguments(call, 1..=ANY)?;
    place_all(shell, call, if call.has(b's') { Way::SymbolicLink } else { Way::Link })
}

fn last_part(path: &[u8]) -> &[u8] {
    path.rsplit_str("/").next().unwrap_or(path)
}

fn place_all(shell: &mut Shell, call: &mut Call, way: Way) -> Outcome {
    let last = call.arguments.pop().unwrap_or_default();
    if call.arguments.is_empty() {
        return place(shell, call, way, &last, last_part(&last));
    }
    let is_directory = files::stat(&last).is_ok_and(|found| found.is_dir());
    let is_kept_link =
        (call.has(b'h') || call.has(b'n')) && files::lstat(&last).is_ok_and(|it| it.is_symlink());
    match call.arguments.as_slice() {
        _ if is_directory && !is_kept_link => for_each_argument(shell, call, |shell, call, source| {
            place(shell, call, way, &source, &bstr::join("/", [&last, last_part(&source)]))
        }),
        [_] if is_directory && !call.has(b'f') => {
            Err(failure(last, io::Error::from_raw_os_error(libc::EEXIST)))
        }
        [source] => place(shell, call, way, source, &last),
        _ if is_directory => Err(failure(last, io::Error::from_raw_os_error(libc::ENOTDIR))),
        _ => Err(Failure::new("last of many arguments must be a directory")),
    }
}

fn place(shell: &mut Shell, call: &Call, way: Way, source: &BString, destination: &[u8]) -> Outcome {
    if way == Way::Link
        && !call.has(b'd')
        && files::lstat(source).map_err(|error| failure(source, error))?.is_dir()
    {
        return Err(failure(source, io::Error::from_raw_os_error(libc::EISDIR)));
    }
    let old = Entry::at(destination);
    match old.status() {
        Ok(status) if status.is_directory => {
            return Err(Failure::new([destination, b": cannot overwrite directory"].concat()));
        }
        Ok(status) if way == Way::Move || call.has(b'f') || call.has(b'i') => {
            if !is_agreed(shell, call, "replace", &old, &status)? {
                return Ok(0);
            } else if way != Way::Move {
                // If it stays, making the link says so.
                let _ = old.unlink();
            }
        }
        _ => {}
    }
    let placed = match way {
        Way::Move => entries::rename(source, destination),
        Way::Link => entries::link(source, destination),
        Way::SymbolicLink => entries::link_symbolically(source, destination),
    };
    placed.map(|()| 0).map_err(|error| {
        let lacks_directory = error.kind() == ErrorKind::NotFound && files::lstat(source).is_ok();
        failure(in_quotes("", if lacks_directory { destination } else { source }), error)
    })
}
