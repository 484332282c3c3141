//! The files that a lesson declares, and the rules that keep every one of them inside its directory.

use std::{collections::BTreeMap, fmt, path::Path, time::Duration};

use serde::{
    Deserialize, Deserializer,
    de::{self, MapAccess, Visitor, value::MapAccessDeserializer},
};
use toml::Spanned;

use crate::{
    explain::display::{self, counted},
    os::scratch::{Content, Node},
};

const MOST_FILES: usize = 1_000;
/// Of all the files together. They are sparse where the file system allows.
const MOST_BYTES: u64 = 1 << 30;
const OLDEST: u64 = 50 * 365 * DAY;
const DAY: u64 = 24 * 3600;

/// A letter, its worth, and its name.
type Unit = (&'static str, u64, &'static str);
const SIZES: [Unit; 4] = [("G", 1 << 30, "GB"), ("M", 1 << 20, "MB"), ("K", 1 << 10, "KB"), ("", 1, "B")];
const AGES: [Unit; 5] =
    [("w", 7 * DAY, "week"), ("d", DAY, "day"), ("h", 3600, "hour"), ("m", 60, "minute"), ("s", 1, "second")];

#[derive(Clone, Debug)]
pub struct Entry(pub(super) Node);

/// A path alone, or a table.
pub(super) struct Declared(Table);

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct Table {
    path: String,
    text: Option<String>,
    size: Option<Size>,
    link: Option<String>,
    age: Option<String>,
    mode: Option<String>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a size is a number of bytes, or like \"20K\" or \"3M\"")]
enum Size {
    Bytes(u64),
    Text(String),
}

impl<'de> Deserialize<'de> for Declared {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(PathOrTable).map(Self)
    }
}

/// An untagged enum would lose the message about a wrong key in the table.
struct PathOrTable;

impl<'de> Visitor<'de> for PathOrTable {
    type Value = Table;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a path, or a table with `path`")
    }

    fn visit_str<E: de::Error>(self, path: &str) -> Result<Table, E> {
        Ok(Table { path: path.into(), ..Table::default() })
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Table, A::Error> {
        Table::deserialize(MapAccessDeserializer::new(map))
    }
}

/// The error is an offset in the file, and a cause.
pub(super) fn entries(declared: Vec<Spanned<Declared>>) -> Result<Vec<Entry>, (usize, String)> {
    let (mut tree, mut entries) = (Tree::default(), Vec::new());
    for file in declared {
        let at = file.span().start;
        let node = file.into_inner().0.node().and_then(|node| tree.add(&node).map(|()| node));
        entries.push(Entry(node.map_err(|cause| (at, cause))?));
    }
    Ok(entries)
}

impl Table {
    fn node(self) -> Result<Node, String> {
        let (path, is_directory) =
            self.path.strip_suffix('/').map_or((&*self.path, false), |path| (path, true));
        if !path.split('/').all(is_name) {
            return Err(format!("`{}` must be a relative path without `.`, `..` or empty parts", self.path));
        }
        let content = match (is_directory, self.text, self.size, self.link) {
            (true, None, None, None) => Content::Directory,
            (true, ..) => {
                return Err(format!("the directory `{path}/` cannot have a `text`, `size` or `link`"));
            }
            (_, text, None, None) => Content::Text(text.unwrap_or_default()),
            (_, None, Some(size), None) => Content::Zeros(size.bytes()?),
            (_, None, None, Some(_)) if self.mode.is_some() => return Err("a link has no `mode`".into()),
            (_, None, None, Some(target)) if stays_inside(path, &target) => Content::Link(target),
            (_, None, None, Some(target)) => {
                return Err(format!(
                    "the link to `{target}` must stay inside the lesson's directory, with `..` only at its start"
                ));
            }
            _ => return Err(format!("`{path}` can have only one of `text`, `size` and `link`")),
        };
        let (age, mode) =
            (self.age.as_deref().map(age).transpose()?, self.mode.as_deref().map(mode).transpose()?);
        Ok(Node { path: path.into(), content, age, mode })
    }
}

fn is_name(part: &str) -> bool {
    !matches!(part, "" | "." | "..") && !part.contains('\0') && part.len() <= 255
}

/// A `..` after a name could climb out through another link: `a -> .` and then `b -> a/..`.
fn stays_inside(link: &str, target: &str) -> bool {
    let parts = || target.strip_suffix('/').unwrap_or(target).split('/').filter(|part| *part != ".");
    let climbs = parts().take_while(|part| *part == "..").count();
    climbs <= link.matches('/').count() && parts().skip(climbs).all(is_name)
}

impl Size {
    fn bytes(self) -> Result<u64, String> {
        match self {
            Self::Bytes(bytes) => Ok(bytes),
            Self::Text(text) => amount(text.to_uppercase().trim_end_matches('B'), &SIZES).ok_or_else(|| {
                format!("the size `{text}` must be a whole number, with K, M or G if you like")
            }),
        }
    }
}

fn age(text: &str) -> Result<Duration, String> {
    let seconds = amount(text, &AGES).filter(|seconds| *seconds <= OLDEST);
    seconds.map(Duration::from_secs).ok_or_else(|| {
        format!("the age `{text}` must be a whole number with s, m, h, d or w, of 50 years at most")
    })
}

fn mode(text: &str) -> Result<u32, String> {
    let bits = u32::from_str_radix(text, 8).ok().filter(|bits| *bits <= 0o777);
    bits.ok_or_else(|| format!("the mode `{text}` must be three octal digits, such as \"755\""))
}

fn amount(text: &str, units: &[Unit]) -> Option<u64> {
    let with = |(letter, worth, _): &Unit| {
        text.strip_suffix(letter)?.trim().parse::<u64>().ok()?.checked_mul(*worth)
    };
    units.iter().find_map(with)
}

/// `value` in the largest unit that divides it.
fn in_units(value: u64, units: &[Unit]) -> (u64, &'static str) {
    let unit = units.iter().find(|(_, worth, _)| *worth <= value.max(1) && value.is_multiple_of(*worth));
    unit.map_or((value, ""), |(_, worth, name)| (value / worth, name))
}

#[derive(Default)]
struct Tree {
    paths: BTreeMap<String, Use>,
    bytes: u64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Parent,
    Directory,
    Other,
}

impl Tree {
    fn add(&mut self, node: &Node) -> Result<(), String> {
        let path = &node.path;
        for parent in Path::new(path).ancestors().skip(1).filter_map(Path::to_str).filter(|it| !it.is_empty())
        {
            if *self.paths.entry(parent.into()).or_insert(Use::Parent) == Use::Other {
                return Err(format!("`{path}` is inside `{parent}`, which is not a directory"));
            }
            self.check_limits()?;
        }
        let own = if matches!(node.content, Content::Directory) { Use::Directory } else { Use::Other };
        match (self.paths.insert(path.clone(), own), own) {
            (None, _) | (Some(Use::Parent), Use::Directory) => {}
            (Some(Use::Parent), _) => {
                return Err(format!("`{path}` holds other files, so it must end in `/`"));
            }
            (Some(_), _) => return Err(format!("`{path}` is declared twice")),
        }
        self.bytes =
            self.bytes.saturating_add(if let Content::Zeros(size) = node.content { size } else { 0 });
        self.check_limits()
    }

    fn check_limits(&self) -> Result<(), String> {
        let fits = self.paths.len() <= MOST_FILES && self.bytes <= MOST_BYTES;
        fits.then_some(()).ok_or_else(|| format!("a lesson can have {MOST_FILES} files, of 1G together"))
    }
}

impl Entry {
    /// With `/` after a directory.
    pub fn name(&self) -> String {
        let mark = if matches!(self.0.content, Content::Directory) { "/" } else { "" };
        display::word([self.0.path.as_str(), mark].concat().as_bytes())
    }

    /// All that the lesson says about the file; empty if that is only its name.
    pub fn facts(&self) -> String {
        let content = match &self.0.content {
            Content::Text(text) if !text.is_empty() => {
                Some(format!("holds {}", display::quoted(text.as_bytes())))
            }
            Content::Text(_) | Content::Directory => None,
            Content::Link(target) => Some(format!("link to {}", display::word(target.as_bytes()))),
            Content::Zeros(size) => {
                Some(in_units(*size, &SIZES)).map(|(count, unit)| format!("{count} {unit}"))
            }
        };
        // Weeks are left out, since the qualifiers count in days unless told otherwise.
        let age = self.0.age.map(|age| in_units(age.as_secs(), &AGES[1..]));
        let age = age.map(|(count, unit)| counted(count as usize, unit, &format!("{unit}s")) + " old");
        let mode = self.0.mode.map(|mode| format!("mode {mode:03o}"));
        [content, age, mode].into_iter().flatten().collect::<Vec<_>>().join(", ")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(list: &str) -> Result<Vec<Entry>, String> {
        let mut table: BTreeMap<String, _> = toml::from_str(&format!("files = [{list}]")).unwrap();
        entries(table.remove("files").unwrap()).map_err(|(_, cause)| cause)
    }

    #[test]
    fn no_path_leads_outside() {
        for path in ["/etc/x", "../x", "a/../../x", "a//b", "", "/", ".", r"a\u0000"] {
            assert!(read(&format!("\"{path}\"")).unwrap_err().contains("relative path"), "{path}");
        }
        for (path, target) in
            [("l", "/etc"), ("l", "/"), ("l", ".."), ("d/l", "../.."), ("l", "a/.."), ("l", "")]
        {
            let problem = read(&format!("{{ path = '{path}', link = '{target}' }}")).unwrap_err();
            assert!(problem.contains("must stay inside"), "{target}");
        }
        assert!(read("{ path = 'l', link = '.' }, 'l/x'").unwrap_err().contains("not a directory"));
        assert!(read("'l/x', { path = 'l', link = '.' }").unwrap_err().contains("must end in `/`"));
        assert!(read("{ path = 'd/l', link = '../a/' }, { path = 'loop', link = '.' }, 'd/'").is_ok());
    }

    #[test]
    fn facts_are_read_and_told() {
        let files =
            read("{ path = 'a', size = '2048 kb', age = '1w', mode = '0640' }, { path = 'b', size = 0 }");
        let facts: Vec<_> = files.unwrap().iter().map(Entry::facts).collect();
        assert_eq!(facts, ["2 MB, 7 days old, mode 640", "0 B"]);
        for wrong in ["size = '2G'", "size = '1.5M'", "age = '3'", "age = '9999w'", "mode = '4755'"] {
            assert!(read(&format!("{{ path = 'a', {wrong} }}")).is_err(), "{wrong}");
        }
    }
}
