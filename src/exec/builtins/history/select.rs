//! The events that `fc`'s arguments name.

use bstr::{BString, ByteSlice};

use super::{Call, Failure};
use crate::{
    exec::Shell,
    state::{
        History,
        history::{Entry, Standing},
    },
    text::Text,
};

/// How many events a listing shows by default.
const LISTED: i64 = 16;

pub struct Selection {
    /// In the order asked for, with the substitutions made.
    pub entries: Vec<Entry>,
    /// A complaint that follows the listing, or prevents the run.
    problem: Option<&'static str>,
}

impl Selection {
    pub fn check(&self) -> Result<(), Failure> {
        self.problem.map_or(Ok(()), |problem| Err(Failure::new(problem)))
    }
}

pub fn events(shell: &mut Shell, call: &Call, lists: bool) -> Result<Selection, Failure> {
    let mut arguments = call.arguments.as_slice();
    let filter = if call.has(b'm') { arguments.split_off_first() } else { None };
    let filter = filter.map(|filter| shell.expander().compile(&Text::pattern(filter.to_vec())));
    let filter = filter.transpose().map_err(|_| Failure::new("invalid match pattern"))?;
    let substitutions: Vec<_> = arguments.iter().map_while(|argument| argument.split_once_str("=")).collect();
    let mut entries =
        in_range(&shell.state.history, &arguments[substitutions.len()..], lists, call.has(b'r'))?;
    entries.retain(|entry| {
        let is_excluded = match entry.standing {
            Standing::Loaded => call.has(b'I'),
            Standing::Foreign => call.has(b'I') || call.has(b'L'),
            _ => false,
        };
        !is_excluded && filter.as_ref().is_none_or(|filter| filter.matches(&entry.text))
    });
    let mut has_changed = substitutions.is_empty();
    for entry in &mut entries {
        for (old, new) in substitutions.iter().filter(|(old, _)| !old.is_empty()) {
            has_changed |= entry.text.contains_str(old);
            entry.text = entry.text.replace(old, new).into();
        }
    }
    let problem = if entries.is_empty() {
        Some("no matching events found")
    } else {
        (!has_changed).then_some("no substitutions performed")
    };
    Ok(Selection { entries, problem })
}

fn in_range(history: &History, ends: &[BString], lists: bool, reversed: bool) -> Result<Vec<Entry>, Failure> {
    let newest = history.next_number() as i64 - 1;
    let oldest = history.events().next().map_or(1, |(number, _)| number as i64);
    let current = history.running().map_or(newest, |number| number as i64);
    // The running line is left out of a listing, unless it has added events after itself.
    let last_listed = if history.running().is_some() && current == newest { newest - 1 } else { newest };
    let number = |end: &BString| event_number(history, end, current);
    let (first, last) = match ends {
        [] if lists => ((current - LISTED).max(oldest), last_listed.max(oldest)),
        [] => ((current - 1).max(1), (current - 1).max(1)),
        [first] => number(first).map(|first| (first, if lists { last_listed.max(first) } else { first }))?,
        [first, last] => (number(first)?, number(last)?),
        _ => return Err(Failure::new("too many arguments")),
    };
    let is_backwards = (first > last) != reversed;
    let (low, mut high) = (first.min(last), first.max(last));
    if !lists {
        high = high.min(current - 1);
        if low > high {
            return Err(Failure::new("current history line would recurse endlessly, aborted"));
        }
        if is_backwards && low < high {
            return Err(Failure::new("history events can't be executed backwards, aborted"));
        }
    }
    let mut entries: Vec<_> =
        history.entries().filter(|entry| (low..=high).contains(&(entry.number as i64))).cloned().collect();
    if is_backwards {
        entries.reverse();
    }
    match entries[..] {
        [] if low == high => Err(Failure::about("no such event", low.to_string())),
        [] => Err(Failure::new("no events in that range")),
        _ => Ok(entries),
    }
}

fn event_number(history: &History, end: &BString, current: i64) -> Result<i64, Failure> {
    // `1x` is event 1.
    let length = end.iter().skip(1).take_while(|byte| byte.is_ascii_digit()).count() + 1;
    match end.get(..length).and_then(|digits| digits.to_str().ok()?.parse::<i64>().ok()) {
        Some(offset @ ..0) => Ok(current.saturating_add(offset).max(0)),
        Some(number) => Ok(number),
        None => {
            let mut earlier = history.events().filter(|(number, _)| Some(*number) != history.running());
            let found = earlier.rfind(|(_, text)| text.starts_with(end));
            found.map(|(number, _)| number as i64).ok_or_else(|| Failure::about("event not found", end))
        }
    }
}
