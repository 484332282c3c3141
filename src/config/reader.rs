//! Walking the file's values, and gathering its mistakes with their lines.

use toml::de::{DeTable, DeValue};

use super::numbers;
use crate::{
    tui::KeyTable,
    user_files::{Document, Problem, nearest},
};

/// More names than this are not listed in a message.
const MOST_LISTED: usize = 10;

/// A value, and the line that set it.
pub struct Placed<T> {
    pub value: T,
    pub line: usize,
}

/// One `name = value`, or one table.
pub struct Entry<'a> {
    pub name: &'a str,
    pub value: &'a DeValue<'a>,
    offset: usize,
}

/// In the order of the file.
pub fn entries<'a>(table: &'a DeTable<'a>) -> impl Iterator<Item = Entry<'a>> {
    let entries = table.iter().map(|(key, value)| Entry {
        name: key.get_ref(),
        value: value.get_ref(),
        offset: key.span().start,
    });
    let mut entries: Vec<_> = entries.collect();
    entries.sort_by_key(|entry| entry.offset);
    entries.into_iter()
}

pub fn top_level() -> Vec<&'static str> {
    ["version", "theme", "live", "keymap", "keys", "widgets"]
        .into_iter()
        .chain(numbers::TABLES.map(|(name, _)| name))
        .collect()
}

impl<'a> Entry<'a> {
    pub fn string(&self, example: &str) -> Result<&'a str, String> {
        self.value.as_str().ok_or_else(|| self.wrong_type(&format!("a string, such as {example}")))
    }

    /// One string, or a list of them.
    pub fn strings(&self, example: &str) -> Result<Vec<&'a str>, String> {
        let strings = match self.value {
            DeValue::Array(items) => items.iter().map(|item| item.get_ref().as_str()).collect(),
            value => value.as_str().map(|text| vec![text]),
        };
        strings.ok_or_else(|| {
            format!("`{}` must be a string, such as {example}, or a list of strings", self.name)
        })
    }

    pub fn wrong_type(&self, expected: &str) -> String {
        let found = self.value.type_str();
        let article = if found.starts_with(['a', 'i']) { "an" } else { "a" };
        format!("`{}` must be {expected}, and is {article} {found}", self.name)
    }
}

pub struct Reader<'a> {
    document: &'a Document,
    problems: Vec<Problem>,
}

impl<'a> Reader<'a> {
    pub fn new(document: &'a Document) -> Self {
        Self { document, problems: Vec::new() }
    }

    pub fn finish(mut self) -> Vec<Problem> {
        self.problems.sort_by_key(|problem| problem.line);
        self.problems
    }

    pub fn note(&mut self, line: Option<usize>, cause: String) {
        self.problems.push(Problem::new(self.document.path(), line, cause));
    }

    /// Gives what was read from `entry` its line, or notes why it could not be read.
    pub fn take<T>(&mut self, entry: &Entry, read: Result<T, String>) -> Option<Placed<T>> {
        let line = self.document.line_at(entry.offset);
        read.map(|value| Placed { value, line }).map_err(|cause| self.note(Some(line), cause)).ok()
    }

    pub fn table<'value>(&mut self, entry: &Entry<'value>) -> Vec<Entry<'value>> {
        let expected = || entry.wrong_type(&format!("a table, written [{}]", entry.name));
        let table = self.take(entry, entry.value.as_table().ok_or_else(expected));
        table.into_iter().flat_map(|table| entries(table.value)).collect()
    }

    /// Notes that `table`, which is empty for the top level, has only the `known` keys.
    pub fn unknown(&mut self, entry: &Entry, table: &str, known: &[&str]) {
        let place = if table.is_empty() { String::new() } else { format!(" in [{table}]") };
        let advice = home_of(entry.name).unwrap_or_else(|| suggestion(entry.name, known));
        self.take::<()>(entry, Err(format!("unknown key `{}`{place}; {advice}", entry.name)));
    }
}

/// For a key that is right but misplaced, as a `theme` that was added at the end of the file is.
fn home_of(name: &str) -> Option<String> {
    if top_level().contains(&name) {
        return Some("it belongs at the top, above the first [table]".into());
    }
    let has_it =
        numbers::TABLES.iter().filter(|(_, numbers)| numbers.iter().any(|number| number.name == name));
    let tables = has_it.map(|(table, _)| *table).chain(KeyTable::names().contains(&name).then_some("keys"));
    let tables: Vec<_> = tables.map(|table| format!("[{table}]")).collect();
    (!tables.is_empty()).then(|| format!("it belongs in {}", tables.join(" or ")))
}

pub fn suggestion(word: &str, known: &[&str]) -> String {
    match nearest(word, known.iter().copied()) {
        Some(near) => format!("did you mean `{near}`?"),
        None if known.len() <= MOST_LISTED => format!("there are {}", known.join(", ")),
        None => "`zstep config --default` lists them".into(),
    }
}
