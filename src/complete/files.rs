//! Names of files and directories, and what can follow a `~`.

use bstr::{BString, ByteSlice};

use super::{
    scan,
    search::{Ending, Match, Search, StemId},
};
use crate::{
    options::Opt,
    os::{
        files,
        listing::{Kind, Listing},
        users,
    },
    state::{Value, compctl::Flags},
    text::quote,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    All,
    Directories,
    /// And the directories that may lead to them.
    Programs,
}

pub fn is_directory(path: &[u8]) -> bool {
    files::stat(path).is_ok_and(|status| status.is_dir())
}

impl Search<'_> {
    /// The directories to look in, each empty or with its final slash, and the stem for the names there.
    fn directories(&mut self, flags: &Flags, from: usize) -> (Vec<BString>, StemId) {
        let start = self.after_prefix(flags, from);
        let end = self.word.sides(start).0.rfind_byte(b'/').map_or(start, |slash| start + slash + 1);
        let typed = match self.expand(&self.word.code(self.line, start..end)) {
            _ if start == end => Some(BString::default()),
            Ok(mut paths) if paths.len() == 1 => paths.pop(),
            _ => None,
        };
        let roots = flags.value(b'W').map_or_else(|| vec![BString::default()], |roots| self.roots(roots));
        let below = |root: &BString| {
            let slash: &[u8] = if root.is_empty() { b"" } else { b"/" };
            typed.as_ref().map(|typed| [root, slash, typed].concat().into())
        };
        (roots.iter().filter_map(below).collect(), self.stem(flags, from, end))
    }

    /// The argument of `-W`: a list, the name of an array, or a directory.
    fn roots(&mut self, text: &BString) -> Vec<BString> {
        let roots = self.list(text).unwrap_or_else(|| vec![text.clone()]);
        let expand = |root: BString| match root.starts_with(b"~") {
            true => self.expand(&root).unwrap_or_default(),
            false => vec![root],
        };
        roots.into_iter().flat_map(expand).collect()
    }

    pub(super) fn files(&mut self, flags: &Flags, from: usize, wanted: Wanted) {
        let (directories, stem) = self.directories(flags, from);
        let wanted = if self.word.goes_on { Wanted::Directories } else { wanted };
        for directory in directories {
            let Ok(listing) = Listing::read(&directory) else { continue };
            let parent = (self.typed(stem) == b"..").then_some((&b".."[..], Some(Kind::Directory)));
            let matches = self.matching_files(stem, &directory, listing.entries().chain(parent), wanted);
            self.keep(matches);
        }
    }

    fn matching_files<'e>(
        &self,
        stem: StemId,
        directory: &[u8],
        entries: impl Iterator<Item = (&'e [u8], Option<Kind>)>,
        wanted: Wanted,
    ) -> Vec<Match> {
        let shows_hidden = self.typed(stem).starts_with(b".") || self.state().on(Opt::GlobDots);
        let ignored = self.state().array("fignore").unwrap_or_default();
        let matching = |(name, kind): (&[u8], Option<Kind>)| {
            let mut found = self.matching(stem, name)?;
            let path = || [directory, name].concat();
            match kind {
                Some(Kind::Directory) => found.ending = Ending::Directory,
                None | Some(Kind::Link) if is_directory(&path()) => found.ending = Ending::Directory,
                _ if wanted == Wanted::Directories => return None,
                _ if wanted == Wanted::Programs && !files::is_executable_file(&path()) => return None,
                _ => {}
            }
            found.is_last_resort = ignored.iter().any(|end| name.len() > end.len() && name.ends_with(end));
            Some(found)
        };
        entries.filter(|(name, _)| shows_hidden || !name.starts_with(b".")).filter_map(matching).collect()
    }

    /// `-g`. A relative pattern is matched in the directory that the word names.
    pub(super) fn globbed(&mut self, flags: &Flags, from: usize, patterns: &[u8]) {
        for pattern in scan::split(patterns) {
            let (directories, stem) = match pattern {
                [b'/' | b'~' | b'$', ..] => (vec![BString::default()], self.plain_stem(flags, from)),
                _ => self.directories(flags, from),
            };
            for directory in directories {
                let quoted =
                    if directory.is_empty() { String::new() } else { quote::in_portable_quotes(&directory) };
                let paths = self.expand(&[quoted.as_bytes(), pattern].concat());
                let paths = self.or_warn(paths);
                self.add_paths(stem, &directory, &paths);
            }
        }
    }

    fn add_paths(&mut self, stem: StemId, directory: &[u8], paths: &[BString]) {
        let matching = |path: &BString| {
            let name = path.strip_prefix(directory).unwrap_or(path);
            let mut found = self.matching(stem, name)?;
            found.ending = match files::stat(&[directory, name].concat()) {
                Ok(_) if name.ends_with(b"/") => Ending::Open,
                Ok(status) if status.is_dir() => Ending::Directory,
                Ok(_) => Ending::Word,
                // A modifier has made something else of the name.
                Err(_) => Ending::Open,
            };
            Some(found)
        };
        let matches: Vec<_> = paths.iter().filter_map(matching).collect();
        self.keep(matches);
    }

    /// GLOB_COMPLETE: the word is a pattern, to which a `*` is added.
    pub(super) fn matches_of_pattern(&mut self) {
        let code = [&self.word.code(self.line, 0..self.word.value.len())[..], b"*"].concat();
        let (paths, stem) = (self.expand(&code).unwrap_or_default(), self.plain_stem(&Flags::of(b"U"), 0));
        self.add_paths(stem, b"", &paths);
    }

    /// The names after a `~` that ends at `start`.
    pub(super) fn tildes(&mut self, start: usize) {
        let (stem, state) = (self.plain_stem(&Flags::default(), start), self.state());
        let named = state.directories.named.iter().map(|(name, path)| (name.clone(), path.clone()));
        let parameters =
            state.parameter_names().into_iter().filter_map(|name| match state.glance(&name)? {
                (Value::Scalar(path), _) if path.starts_with(b"/") && is_directory(path) => {
                    Some((name.as_bytes().into(), path.clone()))
                }
                _ => None,
            });
        let matching = |(name, path): (BString, BString)| {
            let mut found = self.matching(stem, &name)?;
            (found.ending, found.meaning) = (Ending::Directory, crate::explain::display::plain(&path));
            Some(found)
        };
        let mut matches: Vec<_> = named.chain(users::all_homes()).filter_map(matching).collect();
        if matches.is_empty() {
            matches.extend(parameters.filter_map(matching));
        }
        self.keep(matches);
    }
}
