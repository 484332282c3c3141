//! A trial's changes as a tree: what is in the current directory, and then everything else.

use bstr::ByteSlice;
use unicode_width::UnicodeWidthStr;

use super::{Row, Tone, size, total_size};
use crate::{
    explain::display::{self, counted},
    trial::{Change, File, FileKind, Kind, Outcome},
};

/// Longer names push their own facts to the right, and nobody else's.
const NAME_COLUMN: usize = 36;

pub fn rows(outcome: &Outcome) -> Vec<Row> {
    let mut shown = without_moved_contents(&outcome.changes);
    shown.sort_by_key(|(change, _)| relative(&change.path, outcome).is_none());
    let mut lines = Vec::new();
    // The directories that the next row may be inside of, outermost first.
    let mut above: Vec<&[u8]> = Vec::new();
    for (change, inside) in shown {
        let path = relative(&change.path, outcome).unwrap_or(&change.path);
        let parent = &path[..path.rfind_byte(b'/').map_or(0, |slash| slash + 1)];
        above.retain(|directory| rest_of(parent, directory).is_some());
        let between = above.last().and_then(|last| rest_of(parent, last)).unwrap_or(parent);
        if !between.is_empty() {
            lines.push((
                Tone::Muted,
                format!("{}  {}", "  ".repeat(above.len()), display::word(between)),
                String::new(),
            ));
            above.push(&parent[..parent.len() - 1]);
        }
        let (tone, sign) = appearance(change);
        let (name, slash) =
            (display::word(&path[parent.len()..]), if change.is_directory() { "/" } else { "" });
        lines.push((
            tone,
            format!("{}{sign} {name}{slash}", "  ".repeat(above.len())),
            facts(change, inside, outcome),
        ));
        above.push(path);
    }
    let column = lines.iter().map(|(_, name, _)| name.width()).filter(|&width| width <= NAME_COLUMN).max();
    let aligned = |(tone, name, facts): (Tone, String, String)| {
        let gap = " ".repeat(column.unwrap_or(0).saturating_sub(name.width()) + 2);
        tone.row(if facts.is_empty() { name } else { name + &gap + &facts })
    };
    lines.into_iter().map(aligned).collect()
}

/// A path from the current directory, if it is inside that.
pub fn name(path: &[u8], outcome: &Outcome) -> String {
    display::word(relative(path, outcome).unwrap_or(path))
}

fn relative<'a>(path: &'a [u8], outcome: &Outcome) -> Option<&'a [u8]> {
    rest_of(path, &outcome.directory)
}

fn rest_of<'a>(path: &'a [u8], directory: &[u8]) -> Option<&'a [u8]> {
    path.strip_prefix(directory)?.strip_prefix(b"/")
}

/// Each change with those below it. A rename is shown once, at its old name, and a directory's as a whole.
fn without_moved_contents(mut changes: &[Change]) -> Vec<(&Change, &[Change])> {
    let mut shown = Vec::new();
    while let [change, rest @ ..] = changes {
        let inside = &rest[..rest.partition_point(|other| change.way_to(other).is_some())];
        shown.extend((change.renamed.is_none() || change.kind == Kind::Deleted).then_some((change, inside)));
        changes = if change.renamed.is_some() { &rest[inside.len()..] } else { rest };
    }
    shown
}

fn appearance(change: &Change) -> (Tone, char) {
    match change.kind {
        _ if change.renamed.is_some() => (Tone::Changed, '→'),
        Kind::Created => (Tone::Added, '+'),
        Kind::Deleted => (Tone::Removed, '-'),
        Kind::Modified => (Tone::Changed, '~'),
        Kind::Mode => (Tone::Changed, '%'),
    }
}

fn facts(change: &Change, inside: &[Change], outcome: &Outcome) -> String {
    let amount = || match change.file() {
        Some(file) if file.kind != FileKind::Directory => extent(file),
        _ => contents(inside),
    };
    match ((&change.renamed, &change.moved_to), change.before, change.after) {
        ((Some(new), _), ..) => format!("renamed to {}, {}", name(new, outcome), amount()),
        ((_, Some(new)), _, None) => format!("moved over {}, {}", name(new, outcome), amount()),
        (_, Some(before), Some(after)) => differences(change.kind, before, after),
        (_, None, _) => format!("created, {}", amount()),
        (_, _, None) => format!("deleted, {}", amount()),
    }
}

fn contents(inside: &[Change]) -> String {
    match inside.iter().filter(|change| !change.is_directory()).count() {
        0 => "no files".into(),
        files => format!("{}, {}", counted(files, "file", "files"), size(total_size(inside.iter()))),
    }
}

fn extent(file: File) -> String {
    match file.kind {
        FileKind::File => size(file.size),
        FileKind::Directory => "directory".into(),
        FileKind::Symlink => "symlink".into(),
        FileKind::Special => "special file".into(),
    }
}

fn differences(kind: Kind, before: File, after: File) -> String {
    let (old, new) = (before.access, after.access);
    let parts = [
        (kind == Kind::Modified).then(|| format!("modified, {} → {}", extent(before), extent(after))),
        (old.mode != new.mode && before.kind == after.kind)
            .then(|| format!("mode {:o} → {:o}", old.mode, new.mode)),
        ((old.user, old.group) != (new.user, new.group))
            .then(|| format!("owner {}:{} → {}:{}", old.user, old.group, new.user, new.group)),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}
