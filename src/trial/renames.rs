//! Recognising renames. A layer records only that one name went and another came.

use std::collections::{HashMap, HashSet, VecDeque};

use bstr::{BString, ByteSlice};

use super::{
    changes::{Change, Entry, File, FileKind, Kind},
    contents,
};

/// What a deleted and a created file must share to be compared.
#[derive(PartialEq, Eq, Hash)]
struct Likeness {
    fingerprint: u64,
    size: (FileKind, u64),
    modified: Option<(i64, i64)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Evidence {
    /// `mv` keeps the time, which tells files with equal contents apart.
    ContentsAndTime,
    Contents,
}

pub fn pair(entries: &mut [Entry]) {
    const EVIDENCE: [Evidence; 2] = [Evidence::ContentsAndTime, Evidence::Contents];
    for evidence in EVIDENCE {
        matches(entries, evidence, None).into_iter().for_each(|(old, new)| link(entries, old, new));
    }
    pair_directories(entries);
    for evidence in EVIDENCE {
        for (old, new) in matches(entries, evidence, Some(Kind::Modified)) {
            entries[old].change.moved_to = Some(entries[new].change.path.clone());
            entries[new].change.moved_from = Some(entries[old].change.path.clone());
        }
    }
}

/// Deleted files, each with a created one that has its contents. Changes of the kind `also` can be either.
fn matches(entries: &[Entry], evidence: Evidence, also: Option<Kind>) -> Vec<(usize, usize)> {
    let unpaired = |kind, version: fn(&Change) -> Option<File>| -> Vec<(usize, File)> {
        let changes = entries.iter().map(|entry| &entry.change).enumerate();
        let wanted =
            changes.filter(|(_, it)| (it.kind == kind || Some(it.kind) == also) && it.renamed.is_none());
        // All empty files are alike.
        let can_tell = |file: &File| {
            file.kind != FileKind::Directory && (file.size > 0 || evidence == Evidence::ContentsAndTime)
        };
        wanted.filter_map(|(index, change)| Some((index, version(change).filter(can_tell)?))).collect()
    };
    let deleted = unpaired(Kind::Deleted, |change| change.before.filter(|_| change.moved_to.is_none()));
    let created = unpaired(Kind::Created, |change| change.after.filter(|_| change.moved_from.is_none()));
    let sizes = |files: &[(usize, File)]| -> HashSet<_> { files.iter().map(|(_, file)| file.size).collect() };
    let shared = &sizes(&deleted) & &sizes(&created);
    let likeness = |file: File, path: &_| {
        let fingerprint = shared.contains(&file.size).then(|| contents::fingerprint(file.kind, path))??;
        let modified = (evidence == Evidence::ContentsAndTime).then_some(file.modified);
        Some(Likeness { fingerprint, size: (file.kind, file.size), modified })
    };
    let mut sources: HashMap<_, VecDeque<_>> = HashMap::new();
    for (index, file) in deleted {
        if let Some(likeness) = likeness(file, &entries[index].lower) {
            sources.entry(likeness).or_default().push_back(index);
        }
    }
    let mut pairs = Vec::new();
    for (new, file) in created {
        let Some(alike) = likeness(file, &entries[new].upper).and_then(|likeness| sources.get_mut(&likeness))
        else {
            continue;
        };
        let is_same = |&old: &usize| contents::are_equal(file.kind, &entries[old].lower, &entries[new].upper);
        pairs.extend(
            alike.iter().position(is_same).and_then(|place| alike.remove(place)).map(|old| (old, new)),
        );
    }
    pairs
}

/// A directory was renamed if everything in it went to the same place in a new one that has nothing else.
fn pair_directories(entries: &mut [Entry]) {
    let is = |entry: &Entry, kind| entry.change.kind == kind && entry.change.is_directory();
    let created: HashMap<BString, usize> = (0..entries.len())
        .filter(|&index| is(&entries[index], Kind::Created))
        .map(|index| (entries[index].change.path.clone(), index))
        .collect();
    for old in 0..entries.len() {
        if !is(&entries[old], Kind::Deleted) || entries[old].change.renamed.is_some() {
            continue;
        }
        let Some(&new) = destination(entries, old).and_then(|path| created.get(path.as_bstr())) else {
            continue;
        };
        let (before, after) = (inside(entries, old), inside(entries, new));
        let moved_along = |(from, to): (&Entry, &Entry)| {
            entries[old].change.way_to(&from.change) == entries[new].change.way_to(&to.change)
                && (from.change.renamed.as_ref() == Some(&to.change.path)
                    || (from.change.is_directory() && to.change.is_directory()))
        };
        if before.len() == after.len() && before.iter().zip(after).all(moved_along) {
            (0..=before.len()).for_each(|offset| link(entries, old + offset, new + offset));
        }
    }
}

/// Where a directory went, judging by the first file in it that was renamed.
fn destination(entries: &[Entry], directory: usize) -> Option<&[u8]> {
    let moved = &inside(entries, directory).iter().find(|entry| entry.change.renamed.is_some())?.change;
    moved.renamed.as_ref()?.strip_suffix(entries[directory].change.way_to(moved)?)
}

fn inside(entries: &[Entry], directory: usize) -> &[Entry] {
    let rest = &entries[directory + 1..];
    &rest[..rest.partition_point(|entry| entries[directory].change.way_to(&entry.change).is_some())]
}

fn link(entries: &mut [Entry], old: usize, new: usize) {
    entries[old].change.renamed = Some(entries[new].change.path.clone());
    entries[new].change.renamed = Some(entries[old].change.path.clone());
}
