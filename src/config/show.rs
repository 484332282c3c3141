//! The configuration in effect, as TOML that says where each value came from and can be read back.

use std::{fmt, os::unix::ffi::OsStrExt, path::Path};

use super::{Config, VARIABLE, VERSION, numbers};
use crate::explain::display;

/// The column of the comments.
const WIDTH: usize = 37;

impl fmt::Display for Config {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let theme = row(
            "theme",
            &quoted(&self.theme().to_string_lossy()),
            self.theme.as_ref().map(|theme| theme.line),
        );
        let live = row("live", &self.starts_live().to_string(), self.live.as_ref().map(|live| live.line));
        let top =
            vec![self.heading(), format!("version = {VERSION}"), theme, live, self.editing.keymap_row()];
        let parts = [top]
            .into_iter()
            .chain(self.number_tables())
            .chain([self.key_table()])
            .chain(self.editing.widget_tables());
        writeln!(formatter, "{}", parts.map(|rows| rows.join("\n")).collect::<Vec<_>>().join("\n\n"))
    }
}

impl Config {
    fn heading(&self) -> String {
        let shown = |path: &Path| display::plain(path.as_os_str().as_bytes());
        match (&self.file, super::path()) {
            (Some(file), _) if std::env::var_os(VARIABLE).is_some() => {
                format!("# From {}, which ${VARIABLE} names.", shown(file))
            }
            (Some(file), _) => format!("# From {}.", shown(file)),
            (None, Some(path)) => format!("# The defaults. A file at {} changes them.", shown(&path)),
            (None, None) => "# The defaults.".into(),
        }
    }

    fn number_tables(&self) -> impl Iterator<Item = Vec<String>> {
        numbers::TABLES.iter().map(|(table, numbers)| {
            let rows = numbers.iter().map(|number| {
                let set = self.numbers.iter().find(|setting| std::ptr::eq(setting.number, *number));
                let value = numbers::spelled(set.map_or(number.default, |set| set.value.value), number.unit);
                row(number.name, &value, set.map(|set| set.value.line))
            });
            [format!("[{table}]")].into_iter().chain(rows).collect()
        })
    }

    fn key_table(&self) -> Vec<String> {
        let (mut rows, mut title) = (vec!["[keys]".to_owned()], "");
        for action in self.keys.actions() {
            if std::mem::replace(&mut title, action.place) != action.place {
                rows.push(format!("# {title}"));
            }
            let keys: Vec<_> = action.keys.iter().map(|key| quoted(&key.spelling())).collect();
            let value = if let [key] = &keys[..] { key.clone() } else { format!("[{}]", keys.join(", ")) };
            let line = self.rebound.iter().find(|named| named.value == action.name).map(|named| named.line);
            rows.push(format!("{}: {}", row(action.name, &value, line), action.meaning));
        }
        rows
    }
}

pub fn row(name: &str, value: &str, line: Option<usize>) -> String {
    let source = line.map_or("default".into(), |line| format!("line {line}"));
    format!("{:WIDTH$} # {source}", format!("{name} = {value}"))
}

/// A TOML string with nothing in it that could steer a terminal.
pub fn quoted(text: &str) -> String {
    let escaped = text.chars().map(|character| match character {
        '"' | '\\' => format!("\\{character}"),
        _ if display::is_unseen(character) => format!("\\U{:08X}", u32::from(character)),
        _ => character.to_string(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}
