//! What a prompt can say about the shell, and what its ternary expressions can test.

use bstr::{BString, ByteSlice};

use super::Prompt;
use crate::{
    error::Result,
    os::{system, time::Calendar, users},
    state::{FrameKind, State},
    text::quote,
};

impl Prompt<'_, '_> {
    /// An escape that does not exist shows nothing.
    pub(super) fn fact(&mut self, letter: u8, number: i64) -> Result<()> {
        let state = self.shell.state();
        let at_least_one = if number == 0 { 1 } else { number };
        let text: BString = match letter {
            b'/' | b'd' => path_part(&self.directory(false)?, number),
            b'~' => path_part(&self.directory(true)?, number),
            b'C' => path_part(&self.directory(false)?, at_least_one),
            b'c' | b'.' => path_part(&self.directory(true)?, at_least_one),
            b'N' => path_part(&state.script_name, number),
            b'x' => path_part(&state.script_file, number),
            b'M' => state.scalar("HOST").unwrap_or_default(),
            b'm' => host_part(&state.scalar("HOST").unwrap_or_default(), at_least_one),
            b'n' => users::user_name(users::effective_user()).unwrap_or_default().into(),
            b'l' => terminal_name(&["/dev/tty", "/dev/"]),
            b'y' => terminal_name(&["/dev/"]),
            b'#' => if is_privileged() { "#" } else { "%" }.into(),
            b'j' => self.shell.host.job_count().to_string().into(),
            b'v' => psvar(state, at_least_one).unwrap_or_default(),
            b'_' => bstr::join(" ", constructs(state, number)).into(),
            b'^' => bstr::join(" ", constructs(state, number).iter().rev()).into(),
            _ => match (count(state, letter), time_format(letter)) {
                (Some(count), _) => count.to_string().into(),
                (_, Some(format)) => {
                    state.format_time(format.as_bytes(), state.now()).unwrap_or_default().into()
                }
                _ => return Ok(()),
            },
        };
        self.show(&text);
        Ok(())
    }

    pub(super) fn time(&mut self, format: &[u8]) {
        let text = self.shell.state().format_time(format, self.shell.state().now());
        self.show(&text.unwrap_or_default());
    }

    /// None if there is no such test.
    pub(super) fn test(&mut self, letter: u8, signed: i64) -> Result<Option<bool>> {
        let (state, number) = (self.shell.state(), signed.abs());
        let reaches = |amount: usize| amount as i64 >= number;
        let is_now = |field: fn(&Calendar) -> i32| {
            let now = state.in_time_zone(|zone| Calendar::at(state.now().seconds, zone));
            now.is_some_and(|now| i64::from(field(&now)) == number)
        };
        Ok(Some(match letter {
            b'!' => is_privileged(),
            b'#' => i64::from(users::effective_user()) == number,
            b'g' => i64::from(users::effective_group()) == number,
            b'?' => count(state, letter) == Some(number),
            b'j' => reaches(self.shell.host.job_count()),
            b'e' | b'L' => count(state, letter) >= Some(number),
            b'S' => integer(state, "SECONDS") >= number,
            b'_' => reaches(state.constructs.len()),
            b'/' | b'C' => reaches(component_count(&self.directory(false)?)),
            b'~' | b'c' | b'.' => reaches(component_count(&self.directory(true)?)),
            b'l' if signed < 0 => reaches(self.columns_left()),
            b'l' => reaches(self.column()),
            b'v' => reaches(state.special_array("psvar").len()),
            b'V' => psvar(state, number.max(1)).is_some_and(|element| !element.is_empty()),
            b'D' => is_now(Calendar::month),
            b'd' => is_now(Calendar::day),
            b'w' => is_now(Calendar::weekday),
            b'T' => is_now(Calendar::hour),
            b't' => is_now(Calendar::minute),
            _ => return Ok(None),
        }))
    }

    /// Control characters other than tab and newline are written out.
    fn show(&mut self, text: &[u8]) {
        for piece in text.split_inclusive(|byte| b"\t\n".contains(byte)) {
            let (body, blank) = piece.split_at(piece.find_byteset("\t\n").unwrap_or(piece.len()));
            self.line.push(&quote::visible(body, &self.shell.state().options));
            self.line.push(blank);
        }
    }

    fn directory(&mut self, abbreviated: bool) -> Result<BString> {
        let state = self.shell.state();
        if state.taint.directory_unknown {
            state.taint.note_unknown_read();
        }
        let mut path = state.read_directories().current.clone();
        if abbreviated && let Some((name, length)) = self.shell.directory_name(&path)? {
            path.splice(..length, name.iter().copied());
        }
        Ok(path)
    }
}

fn count(state: &State, letter: u8) -> Option<i64> {
    Some(match letter {
        b'?' => integer(state, "?"),
        b'L' => integer(state, "SHLVL"),
        b'e' => state.frames.len() as i64,
        b'h' | b'!' => integer(state, "HISTCMD"),
        b'i' => state.line as i64,
        b'I' => {
            let frame = state.frames.last().filter(|frame| frame.kind != FrameKind::Source);
            (state.line + frame.map_or(0, |frame| frame.defined_at.1)) as i64
        }
        _ => return None,
    })
}

fn integer(state: &State, name: &str) -> i64 {
    state.scalar(name).and_then(|text| text.to_str().ok()?.parse::<f64>().ok()).unwrap_or(0.0) as i64
}

fn time_format(letter: u8) -> Option<&'static str> {
    Some(match letter {
        b'D' => "%y-%m-%d",
        b'T' => "%K:%M",
        b't' | b'@' => "%l:%M%p",
        b'*' => "%K:%M:%S",
        b'w' => "%a %f",
        b'W' => "%m/%d/%y",
        _ => return None,
    })
}

fn is_privileged() -> bool {
    users::effective_user() == 0
}

fn terminal_name(prefixes: &[&str]) -> BString {
    let Some(path) = system::terminal_name() else { return "()".into() };
    prefixes.iter().find_map(|prefix| path.strip_prefix(prefix.as_bytes())).unwrap_or(&path).into()
}

fn psvar(state: &State, position: i64) -> Option<BString> {
    let elements = state.special_array("psvar");
    let index = if position < 0 { elements.len() as i64 + position } else { position - 1 };
    elements.get(usize::try_from(index).ok()?).cloned()
}

/// The innermost `number` of them, or if it is negative the outermost.
fn constructs(state: &State, number: i64) -> &[&'static str] {
    let all = state.constructs.as_slice();
    let wanted = all.len().min(number.unsigned_abs() as usize);
    match number {
        0 => all,
        1.. => &all[all.len() - wanted..],
        _ => &all[..wanted],
    }
}

/// The last `number` components, or if it is negative the first. The root is part of the first one.
fn path_part(path: &[u8], number: i64) -> BString {
    let slashes: Vec<usize> = path.find_iter("/").filter(|&at| at > 0).collect();
    let wanted = number.unsigned_abs() as usize;
    match number {
        _ if wanted == 0 || wanted > slashes.len() => path.into(),
        1.. => path[slashes[slashes.len() - wanted] + 1..].into(),
        _ => path[..slashes[wanted - 1]].into(),
    }
}

fn component_count(path: &[u8]) -> usize {
    path.split_str("/").filter(|component| !component.is_empty()).count()
}

/// The first `number` components, or if it is negative the last.
fn host_part(host: &[u8], number: i64) -> BString {
    let parts: Vec<&[u8]> = host.split_str(".").collect();
    let wanted = parts.len().min(number.unsigned_abs() as usize);
    bstr::join(".", if number < 0 { &parts[parts.len() - wanted..] } else { &parts[..wanted] }).into()
}
