//! A user's text file, read as people save it, and as versioned TOML with errors that name the line.

use std::{
    fmt::Display,
    fs::File,
    io::{self, Read},
    ops::Range,
    path::{Path, PathBuf},
};

use serde::de::DeserializeOwned;
use toml::de::{DeTable, DeValue, Deserializer};

use super::{
    Problem,
    decode::{Decoded, UNDECODED, decode},
    nearest,
};

/// Far above any real file; it ends a read of the wrong one, such as `/dev/zero`.
const MOST_BYTES: u64 = 8 << 20;

pub struct Document {
    path: PathBuf,
    decoded: Decoded,
}

impl Document {
    pub fn read(path: &Path) -> Result<Self, Problem> {
        Self::load(path).map_err(|error| Problem::of_io(path, &error))
    }

    /// Gives `None` if there is no such file.
    pub fn read_if_present(path: &Path) -> Result<Option<Self>, Problem> {
        match Self::load(path) {
            Ok(document) => Ok(Some(document)),
            Err(error) if matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) => {
                Ok(None)
            }
            Err(error) => Err(Problem::of_io(path, &error)),
        }
    }

    /// For a file that is already in memory; `name` is for messages.
    pub fn of_bytes(name: &Path, bytes: &[u8]) -> Self {
        Self { path: name.into(), decoded: decode(bytes) }
    }

    fn load(path: &Path) -> io::Result<Self> {
        let mut bytes = Vec::new();
        if File::open(path)?.take(MOST_BYTES + 1).read_to_end(&mut bytes)? as u64 > MOST_BYTES {
            return Err(io::Error::other(format!("larger than {} MiB", MOST_BYTES >> 20)));
        }
        Ok(Self::of_bytes(path, &bytes))
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn text(&self) -> &str {
        &self.decoded.text
    }

    /// A problem at an offset in [`Self::text`], such as the start of a `toml::Spanned`.
    pub fn problem_at(&self, offset: usize, cause: impl Display) -> Problem {
        Problem::new(&self.path, Some(self.line_at(offset)), cause)
    }

    pub fn line_at(&self, offset: usize) -> usize {
        1 + self.text().bytes().take(offset).filter(|byte| *byte == b'\n').count()
    }

    /// Reads TOML whose `version`, which `T` does not see, is at most `newest`. Without one, it is 1.
    pub fn parse<T: DeserializeOwned>(&self, newest: u32) -> Result<T, Problem> {
        let table = toml::Spanned::new(0..0, self.table(newest)?);
        T::deserialize(Deserializer::from(table)).map_err(|error| {
            self.problem_at(error.span().unwrap_or_default().start, in_plain_words(error.message()))
        })
    }

    /// As [`Self::parse`], for a caller that walks the values itself.
    pub fn table(&self, newest: u32) -> Result<DeTable<'_>, Problem> {
        let mut table =
            DeTable::parse(self.text()).map_err(|error| self.syntax_problem(&error))?.into_inner();
        if let Some(version) = table.remove("version") {
            check_version(version.get_ref(), newest)
                .map_err(|cause| self.problem_at(version.span().start, cause))?;
        }
        match self.decoded.is_damaged.then(|| self.damage_in(&DeValue::Table(table.clone()), 0..0)).flatten()
        {
            Some(offset) => Err(self.damage_problem(offset)),
            None => Ok(table),
        }
    }

    /// Bytes of some old code page do no harm in a comment. In a value, their meaning would be a guess.
    fn damage_in(&self, value: &DeValue<'_>, span: Range<usize>) -> Option<usize> {
        let within = |span: Range<usize>| Some(span.start + self.text().get(span)?.find(UNDECODED)?);
        match value {
            DeValue::Table(table) => table
                .iter()
                .filter_map(|(key, value)| {
                    within(key.span()).or_else(|| self.damage_in(value.get_ref(), value.span()))
                })
                .min(),
            DeValue::Array(items) => {
                items.iter().find_map(|item| self.damage_in(item.get_ref(), item.span()))
            }
            _ => within(span),
        }
    }

    fn damage_problem(&self, offset: usize) -> Problem {
        self.problem_at(
            offset,
            format!("this line is not valid {}; save the file as UTF-8", self.decoded.encoding),
        )
    }

    fn syntax_problem(&self, error: &toml::de::Error) -> Problem {
        let offset = error.span().unwrap_or_default().start;
        let line = self.text().lines().nth(self.line_at(offset) - 1).unwrap_or_default();
        if self.decoded.is_damaged && line.contains(UNDECODED) {
            return self.damage_problem(offset);
        }
        match advice(line) {
            Some(advice) => self.problem_at(offset, format!("{}; {advice}", error.message())),
            None => self.problem_at(offset, error.message()),
        }
    }
}

fn check_version(value: &DeValue<'_>, newest: u32) -> Result<(), String> {
    let number =
        value.as_integer().and_then(|number| u64::from_str_radix(number.as_str(), number.radix()).ok());
    match number {
        None | Some(0) => Err(format!("`version` must be a whole number, such as {newest}")),
        Some(version) if version > newest.into() => {
            Err(format!("the file has version {version}, and this zstep reads up to {newest}; update zstep"))
        }
        Some(_) => Ok(()),
    }
}

/// What word processors, web pages and other formats leave in a line that is not TOML.
fn advice(line: &str) -> Option<&'static str> {
    let start = line.trim_start();
    Some(match () {
        () if line.contains(['“', '”', '‘', '’', '„']) => {
            "the line has curly quotes, and TOML takes only straight ones"
        }
        () if line.contains(['\u{a0}', '\u{202f}', '\u{200b}', '\u{3000}']) => {
            "the line has a no-break or other special space; type a plain one"
        }
        () if start.starts_with("//") || start.starts_with("/*") || start.starts_with(';') => {
            "a comment starts with #"
        }
        () if start.starts_with("```") => "remove the Markdown fence that was copied with the text",
        () if line.contains(':') && !line.contains('=') => "write `name = value`",
        () => return None,
    })
}

/// Adds a suggestion to serde's "unknown field `x`, expected one of `a`, `b`".
fn in_plain_words(message: &str) -> String {
    let reworded =
        message.replacen("unknown field", "unknown key", 1).replacen("missing field", "missing key", 1);
    let reworded = reworded.replacen("unknown variant", "unknown value", 1);
    let mut names = message.split('`').skip(1).step_by(2);
    let near = names.next().filter(|_| message.starts_with("unknown ")).and_then(|word| nearest(word, names));
    match (near, reworded.split_once(", expected")) {
        (Some(near), Some((start, _))) => format!("{start}; did you mean `{near}`?"),
        _ => reworded,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Debug, serde::Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Sample {
        title: String,
    }

    fn title(bytes: &[u8]) -> String {
        let sample = Document::of_bytes(Path::new("f"), bytes).parse::<Sample>(1);
        sample.map_or_else(|problem| problem.to_string(), |sample| sample.title)
    }

    #[test]
    fn problems_name_the_line_and_the_cause() {
        assert_eq!(title(b"# a\r\ntitel = 'x'"), "f:2: unknown key `titel`; did you mean `title`?");
        assert_eq!(title(b"\n\ntitle = 3"), "f:3: invalid type: integer `3`, expected a string");
        assert!(title("title = “x”".as_bytes()).contains("curly quotes"));
    }

    #[test]
    fn a_newer_version_is_named_before_its_new_keys() {
        let message = "f:2: the file has version 2, and this zstep reads up to 1; update zstep";
        assert_eq!(title(b"new = 1\nversion = 2"), message);
        assert_eq!(title(b"version = 1\ntitle = 'x'"), "x");
    }

    #[test]
    fn an_old_code_page_is_harmless_only_in_comments() {
        assert_eq!(title(b"# caf\xe9\ntitle = 'x' # \xe9"), "x");
        assert_eq!(
            title(b"\ntitle = 'caf\xe9'"),
            "f:2: this line is not valid UTF-8; save the file as UTF-8"
        );
    }
}
