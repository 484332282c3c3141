//! The modifiers that take a path apart or make it absolute.

use std::ops::Range;

use bstr::ByteSlice;

use crate::os::files;

fn without_final_slashes(path: &[u8]) -> &[u8] {
    &path[..path.iter().rposition(|&byte| byte != b'/').map_or(0, |last| last + 1)]
}

/// `:h`. Nothing if the path has no directory part.
pub fn head(path: &[u8]) -> Option<Range<usize>> {
    let trimmed = without_final_slashes(path);
    let Some(slash) = trimmed.rfind_byte(b'/') else {
        return path.starts_with(b"/").then_some(0..1);
    };
    match without_final_slashes(&path[..slash]).len() {
        // POSIX lets exactly two leading slashes mean something of their own.
        0 if slash == 1 => Some(0..2),
        0 => Some(0..1),
        end => Some(0..end),
    }
}

/// `:h2`. A leading slash is the first component.
pub fn leading(path: &[u8], count: usize) -> Range<usize> {
    let starts_separator = |&at: &usize| path[at] == b'/' && (at == 0 || path[at - 1] != b'/');
    0..(0..path.len()).filter(starts_separator).nth(count - 1).map_or(path.len(), |end| end.max(1))
}

/// `:t` and `:t2`. Nothing if no slash is involved.
pub fn tail(path: &[u8], count: usize) -> Option<Range<usize>> {
    let trimmed = without_final_slashes(path);
    let ends_separator = |&at: &usize| path[at] == b'/' && path[at + 1] != b'/';
    let start = (0..trimmed.len()).rev().filter(ends_separator).nth(count.max(1) - 1);
    (start.is_some() || path.contains(&b'/')).then_some(start.map_or(0, |slash| slash + 1)..trimmed.len())
}

/// The dot that starts the extension.
pub fn extension_dot(path: &[u8]) -> Option<usize> {
    path.iter().rposition(|byte| matches!(byte, b'.' | b'/')).filter(|&at| path[at] == b'.')
}

/// `:a`: resolves `.` and `..` without looking at any file.
pub fn absolute(path: &[u8], directory: &[u8]) -> Vec<u8> {
    if path.is_empty() {
        return Vec::new();
    }
    let base = if path.starts_with(b"/") { &[][..] } else { directory };
    let mut components = Vec::new();
    for component in base.split_str("/").chain(path.split_str("/")) {
        match component {
            b"" | b"." => {}
            b".." => drop(components.pop()),
            _ => components.push(component),
        }
    }
    [b"/".to_vec(), bstr::join("/", components)].concat()
}

/// Resolves the links in as much of an absolute path as exists, and leaves the rest as it is.
pub fn resolved(path: &[u8]) -> Vec<u8> {
    let mut ends = [path.len()].into_iter().chain(path.rfind_iter("/").filter(|&slash| slash > 0));
    let found = ends.find_map(|end| Some([&files::real_path(&path[..end]).ok()?[..], &path[end..]].concat()));
    found.unwrap_or_else(|| path.to_vec())
}
