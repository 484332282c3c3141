//! Finding the directory that an argument of `cd` means, and entering it.

use std::io;

use bstr::{BString, ByteSlice};
use nix::errno::Errno;

use super::Failure;
use crate::{
    options::Opt,
    os::{descriptor, files, system},
    state::State,
};

/// What to do about symbolic links on the way.
#[derive(Clone, Copy)]
pub struct Links {
    resolve: bool,
    /// `-s`
    refuse: bool,
}

impl Links {
    pub fn of(flags: &[u8], state: &State) -> Self {
        let resolve = flags.contains(&b'P') || (state.on(Opt::ChaseLinks) && !flags.contains(&b'L'));
        Self { resolve, refuse: flags.contains(&b's') }
    }
}

pub struct Arrival {
    pub path: BString,
    /// It was found through `$cdpath` or a name.
    pub announces: bool,
}

pub fn enter(state: &mut State, target: &[u8], links: Links) -> Result<Arrival, Failure> {
    let mut problem = io::Error::from(Errno::ENOENT);
    for (path, announces) in candidates(state, target) {
        match try_entering(state, &path, links) {
            Ok(path) => return Ok(Arrival { path, announces }),
            Err(error) if error.kind() != io::ErrorKind::NotFound => problem = error,
            Err(_) => {}
        }
    }
    let (name, rest) = target.split_at(target.find_byte(b'/').unwrap_or(target.len()));
    let named =
        (state.on(Opt::CdableVars) && !name.is_empty()).then(|| state.named_directory(name)).flatten();
    named
        .and_then(|directory| try_entering(state, &[&directory, rest].concat(), links).ok())
        .map(|path| Arrival { path, announces: true })
        .ok_or_else(|| Failure::about(&descriptor::describe(&problem), target))
}

/// The paths to try in order, and for each whether it comes from `$cdpath`.
fn candidates(state: &State, target: &[u8]) -> Vec<(BString, bool)> {
    let here = (BString::from(target), false);
    if matches!(target.split_str("/").next(), Some(b"" | b"." | b"..")) {
        return vec![here];
    }
    let (search, posix) = (state.special_array("cdpath"), state.on(Opt::PosixCd));
    let is_here = |directory: &BString| directory.is_empty() || directory == ".";
    let under = |directory: &BString| match is_here(directory) {
        true => (target.into(), posix != directory.is_empty()),
        false => ([directory, &b"/"[..], target].concat().into(), true),
    };
    let mut paths: Vec<_> = search.iter().map(under).collect();
    if !search.iter().any(is_here) {
        paths.insert(if posix { paths.len() } else { 0 }, here);
    }
    paths
}

/// Gives the new value of `$PWD`.
fn try_entering(state: &State, path: &[u8], links: Links) -> io::Result<BString> {
    let full = if path.starts_with(b"/") {
        path.to_vec()
    } else {
        [&state.directories.current, &b"/"[..], path].concat()
    };
    let chases = links.resolve || (state.on(Opt::ChaseDots) && path.split_str("/").any(|part| part == b".."));
    if links.refuse && has_link(state, path, &full, chases) {
        return Err(Errno::ENOTDIR.into());
    }
    // The working directory may have been removed, and `cd ..` still leaves it.
    let is_directory = |path: &[u8]| {
        state.directories.current.starts_with(path) || files::stat(path).is_ok_and(|found| found.is_dir())
    };
    if let Some(logical) = tidy(&full, is_directory).filter(|_| !chases && full.starts_with(b"/"))
        && system::change_directory(&logical).is_ok()
    {
        return Ok(logical);
    }
    system::change_directory(if path.is_empty() { b"." } else { path })?;
    Ok(files::current_directory().ok().or_else(|| tidy(&full, |_| true)).unwrap_or_default())
}

/// `-s`. Neither a link that `..` takes back nor one that led to the working directory counts.
fn has_link(state: &State, typed: &[u8], full: &[u8], chases: bool) -> bool {
    let path = tidy(full, |_| true).filter(|_| !chases).unwrap_or_else(|| full.into());
    let here = [&state.directories.current, &b"/"[..]].concat();
    let is_behind = |part: &[u8]| !typed.starts_with(b"/") && here.starts_with(&[part, b"/"].concat());
    let mut parts = path.find_iter("/").chain([path.len()]).map(|end| &path[..end]);
    parts.any(|part| !is_behind(part) && files::read_link(part).is_ok())
}

/// An absolute path without `.`, `..` or doubled slashes. None if a `..` follows what is not a directory.
pub fn tidy(path: &[u8], is_directory: impl Fn(&[u8]) -> bool) -> Option<BString> {
    let mut tidied = Vec::new();
    for part in path.split_str("/") {
        match part {
            b"" | b"." => {}
            b".." if tidied.is_empty() || is_directory(&tidied) => {
                tidied.truncate(tidied.rfind_byte(b'/').unwrap_or(0))
            }
            b".." => return None,
            _ => tidied.extend(b"/".iter().chain(part)),
        }
    }
    Some(if tidied.is_empty() { "/".into() } else { tidied.into() })
}
