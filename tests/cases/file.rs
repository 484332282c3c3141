//! Reading and writing case files.

use std::{fs, path::PathBuf};

use bstr::ByteSlice;

use crate::shell::Outcome;

pub struct CaseFile {
    path: PathBuf,
    /// Runs before every case.
    prelude: String,
    pub cases: Vec<Case>,
}

#[derive(Default)]
pub struct Case {
    pub title: String,
    pub line: usize,
    pub code: String,
    /// The result, as [`render`] writes it.
    pub recorded: String,
}

impl CaseFile {
    pub fn read(path: PathBuf) -> Self {
        let text = fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        let (mut prelude, mut cases) = (String::new(), Vec::new());
        for (index, line) in text.split_terminator('\n').enumerate() {
            if let Some(title) = line.strip_prefix("## ") {
                cases.push(Case { title: title.into(), line: index + 1, ..Case::default() });
                continue;
            }
            let part = match cases.last_mut() {
                Some(case) if is_result(line) => &mut case.recorded,
                Some(case) => &mut case.code,
                None => &mut prelude,
            };
            part.extend([line, "\n"]);
        }
        cases.iter_mut().for_each(|case| drop_final_blank_lines(&mut case.code));
        drop_final_blank_lines(&mut prelude);
        Self { path, prelude, cases }
    }

    pub fn write(&self) {
        let cases =
            self.cases.iter().map(|case| format!("## {}\n{}{}", case.title, case.code, case.recorded));
        let prelude = Some(self.prelude.clone()).filter(|prelude| !prelude.is_empty());
        fs::write(&self.path, prelude.into_iter().chain(cases).collect::<Vec<_>>().join("\n")).unwrap();
    }

    pub fn name(&self) -> String {
        format!("tests/cases/{}", self.path.file_name().unwrap().display())
    }

    pub fn script(&self, case: &Case) -> String {
        format!("{}{}", self.prelude, case.code)
    }
}

impl Case {
    pub fn is_interactive(&self) -> bool {
        self.title.ends_with("[interactive]")
    }
}

fn is_result(line: &str) -> bool {
    matches!(line.as_bytes(), [b'#', b'>' | b'!' | b'?'] | [b'#', b'>' | b'!' | b'?', b' ', ..])
}

fn drop_final_blank_lines(text: &mut String) {
    text.truncate(text.trim_end_matches('\n').len());
    if !text.is_empty() {
        text.push('\n');
    }
}

/// The lines that record an outcome.
pub fn render(outcome: &Outcome) -> String {
    let stream = |mark: &str, bytes: &[u8]| -> String {
        bytes.lines_with_terminator().map(|line| render_line(mark, line, &outcome.scratch)).collect()
    };
    let status = match &outcome.status {
        Ok(0) => String::new(),
        Ok(status) => format!("#? {status}\n"),
        Err(problem) => format!("#? {problem}\n"),
    };
    stream("#>", &outcome.stdout) + &stream("#!", &outcome.stderr) + &status
}

fn render_line(mark: &str, line: &[u8], scratch: &str) -> String {
    let (content, ending) =
        line.strip_suffix(b"\n").map_or((line, "‹no newline›"), |content| (content, ""));
    let mut text = escape(content).replace(scratch, "‹scratch›") + ending;
    // Editors strip a space at the end of a line.
    if text.ends_with(' ') {
        text.replace_range(text.len() - 1.., "‹20›");
    }
    if text.is_empty() { format!("{mark}\n") } else { format!("{mark} {text}\n") }
}

/// Writes control characters, invalid bytes and the escape's own bracket in hexadecimal.
fn escape(bytes: &[u8]) -> String {
    let piece = |(start, end, character): (usize, usize, char)| match character {
        _ if character.is_control() || matches!(character, '‹' | char::REPLACEMENT_CHARACTER) => {
            bytes[start..end].iter().map(|byte| format!("‹{byte:02x}›")).collect()
        }
        _ => character.to_string(),
    };
    bytes.char_indices().map(piece).collect()
}
