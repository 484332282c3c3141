//! Searching the history while the text is typed.

use std::{borrow::Cow, ops::Range};

use bstr::ByteSlice;

use super::{
    Done, Editor, Widget,
    dispatch::without_meta,
    input::Command,
    line::{decode, encode},
    settings::Finder,
};
use crate::text::Char;

/// The search after one key. Deleting goes back to the place before.
#[derive(Clone)]
struct Place {
    text: Vec<u8>,
    event: usize,
    /// In bytes, as `found` is.
    cursor: usize,
    found: Option<Range<usize>>,
    forwards: bool,
    standing: Standing,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    Found,
    Failing,
    BadPattern,
}

pub struct Search {
    now: Place,
    earlier: Vec<Place>,
    widget: Widget,
    is_pattern: bool,
    /// A count makes the search mind the case of letters.
    minds_case: bool,
    /// `vi-cmd-mode` has switched to the keymap of vi's commands.
    pub takes_commands: bool,
}

impl Search {
    pub fn found(&self) -> Option<Range<usize>> {
        self.now.found.clone()
    }

    pub fn caption(&self) -> String {
        let standing = match self.now.standing {
            Standing::Found => "",
            Standing::Failing => "failing ",
            Standing::BadPattern => "invalid ",
        };
        format!(
            "{standing}{}-i-search: {}",
            if self.now.forwards { "fwd" } else { "bck" },
            self.now.text.as_bstr()
        )
    }
}

/// Whether a widget acts on a search. Any other ends it first.
pub fn understands(widget: Widget) -> bool {
    use Widget::*;
    let types = matches!(widget, SelfInsert | SelfInsertUnmeta | MagicSpace | QuotedInsert | ViQuotedInsert);
    let deletes = matches!(
        widget,
        BackwardDeleteChar
            | ViBackwardDeleteChar
            | BackwardDeleteWord
            | BackwardKillWord
            | ViBackwardKillWord
    );
    let steers = matches!(widget, ViCmdMode | ViRepeatSearch | ViRevRepeatSearch | AcceptSearch | SendBreak);
    let other = matches!(widget, BracketedPaste | ClearScreen | Redisplay | UndefinedKey);
    types || deletes || steers || other || direction(widget).is_some()
}

/// Whether the widget searches forwards.
fn direction(widget: Widget) -> Option<bool> {
    use Widget::*;
    match widget {
        HistoryIncrementalSearchForward | HistoryIncrementalPatternSearchForward => Some(true),
        HistoryIncrementalSearchBackward | HistoryIncrementalPatternSearchBackward => Some(false),
        _ => None,
    }
}

impl Editor {
    pub(super) fn start_search(&mut self, widget: Widget) -> Done {
        let (event, cursor, forwards) = (self.event(), self.cursor(), direction(widget)?);
        self.search = Some(Search {
            now: Place { text: Vec::new(), event, cursor, found: None, forwards, standing: Standing::Found },
            earlier: Vec::new(),
            widget,
            is_pattern: matches!(
                widget,
                Widget::HistoryIncrementalPatternSearchForward
                    | Widget::HistoryIncrementalPatternSearchBackward
            ),
            minds_case: self.count() != 1,
            takes_commands: false,
        });
        Some(())
    }

    /// Keeps the line that was found.
    pub(super) fn end_search(&mut self) {
        let Some(search) = self.search.take() else { return };
        if !search.now.text.is_empty() {
            self.last_search = search.now.text;
        }
        self.finish(search.widget, Some(()));
    }

    /// Goes back to the line from which the search began.
    pub(super) fn abandon_search(&mut self) {
        if let Some(first) = self.search.as_ref().and_then(|search| search.earlier.first()) {
            self.show_place(first.clone());
        }
        self.end_search();
    }

    pub(super) fn answer_search(&mut self, command: Command) -> Done {
        use Widget::*;
        let search = self.search.as_mut()?;
        let first_direction = direction(search.widget)?;
        match command {
            Command::Character(key) | Command::Widget(SelfInsert, key) => {
                return self.search_for_more(&[key]);
            }
            Command::Paste(text) => return self.search_for_more(&text),
            Command::Widget(SelfInsertUnmeta, key) => return self.search_for_more(&[without_meta(key)]),
            Command::Widget(MagicSpace, _) => return self.search_for_more(&decode(" ")),
            Command::Widget(BackwardDeleteChar | ViBackwardDeleteChar, _) => {
                return self.search_back_up(false);
            }
            Command::Widget(BackwardDeleteWord | BackwardKillWord | ViBackwardKillWord, _) => {
                return self.search_back_up(true);
            }
            Command::Widget(ViRepeatSearch, _) => return self.search_again(first_direction),
            Command::Widget(ViRevRepeatSearch, _) => return self.search_again(!first_direction),
            Command::Widget(ViCmdMode, _) => search.takes_commands ^= true,
            Command::Widget(SendBreak | UndefinedKey, _) => self.abandon_search(),
            Command::Widget(AcceptSearch, _) => self.end_search(),
            Command::Widget(widget, _) => match direction(widget) {
                Some(forwards) => return self.search_again(forwards),
                None => {
                    self.end_search();
                    self.obey(command);
                }
            },
        }
        Some(())
    }

    fn search_back_up(&mut self, whole_character: bool) -> Done {
        let search = self.search.as_mut()?;
        let mut place = search.earlier.pop()?;
        while whole_character
            && place.text == search.now.text
            && let Some(earlier) = search.earlier.pop()
        {
            place = earlier;
        }
        self.show_place(place)
    }

    fn search_for_more(&mut self, more: &[Char]) -> Done {
        let mut place = self.search.as_ref()?.now.clone();
        place.text.extend(encode(more));
        self.search_from(place, false)
    }

    fn search_again(&mut self, forwards: bool) -> Done {
        let mut place = self.search.as_ref()?.now.clone();
        let moves_on = place.forwards == forwards;
        if moves_on && place.text.is_empty() {
            place.text.clone_from(&self.last_search);
        }
        place.forwards = forwards;
        self.search_from(place, moves_on)
    }

    fn search_from(&mut self, mut place: Place, moves_on: bool) -> Done {
        let search = self.search.as_mut()?;
        search.earlier.push(search.now.clone());
        let is_anchored = place.text.starts_with(b"^");
        let text = &place.text[is_anchored.into()..];
        if text.is_empty() {
            return self.show_place(place);
        }
        let minds_case = search.minds_case || text.chars().any(char::is_uppercase);
        let finder =
            if search.is_pattern { self.settings.finder(text) } else { Some(finder_of(text.into())) };
        let sought =
            finder.map(|finder| Sought { finder, is_anchored, minds_case, forwards: place.forwards });
        place.standing = match sought.map(|sought| self.next_match(&place, moves_on, &sought)) {
            None => Standing::BadPattern,
            Some(None) => Standing::Failing,
            Some(Some((event, found))) => {
                (place.event, place.cursor) = (event, if place.forwards { found.end } else { found.start });
                place.found = Some(found);
                Standing::Found
            }
        };
        let is_failing = place.standing == Standing::Failing;
        self.show_place(place).filter(|()| !is_failing)
    }

    /// The event, and the place in it.
    fn next_match(&self, place: &Place, moves_on: bool, sought: &Sought) -> Option<(usize, Range<usize>)> {
        let (shown, from) =
            (self.event_text(place.event), place.found.as_ref().map_or(place.cursor, |found| found.start));
        let is_ahead =
            |start: usize| if start == from { !moves_on } else { (start > from) == place.forwards };
        let in_other_line = |event| {
            let line = self.event_text(event);
            let found = sought.nearest(&line, |_| true).filter(|_| line != shown)?;
            let comes_again = || self.history.iter().skip(event + 1).any(|later| *later == *line);
            (!self.settings.finds_once || !comes_again()).then_some((event, found))
        };
        let in_this_line = sought.nearest(&shown, is_ahead).map(|found| (place.event, found));
        in_this_line.or_else(|| self.events_from(place.event, place.forwards).find_map(in_other_line))
    }

    fn show_place(&mut self, place: Place) -> Done {
        if place.event != self.event() {
            self.show_event(place.event);
        }
        self.line.cursor = self.line.place(place.cursor);
        self.search.as_mut().map(|search| search.now = place)
    }
}

struct Sought {
    finder: Finder,
    is_anchored: bool,
    minds_case: bool,
    forwards: bool,
}

impl Sought {
    /// Of the matches whose start is allowed, the first in the direction of the search.
    fn nearest(&self, line: &[u8], is_allowed: impl Fn(usize) -> bool) -> Option<Range<usize>> {
        let line = if self.minds_case { Cow::from(line) } else { in_lower_case(line).into() };
        let all = std::iter::successors((self.finder)(&line, 0), |last| {
            (self.finder)(&line, Some(last.start + 1).filter(|&from| from < line.len())?)
        });
        let all = all.take_while(|found| found.start == 0 || !self.is_anchored);
        let mut allowed = all.filter(|found| is_allowed(found.start));
        if self.forwards { allowed.next() } else { allowed.last() }
    }
}

fn finder_of(text: Vec<u8>) -> Finder {
    Box::new(move |line, from| {
        line.get(from..)?.find(&text).map(|start| from + start..from + start + text.len())
    })
}

/// Leaves alone a letter whose lower case has another length, so that offsets stay true.
fn in_lower_case(line: &[u8]) -> Vec<u8> {
    let mut lower = line.to_ascii_lowercase();
    if line.is_ascii() {
        return lower;
    }
    for (start, end, letter) in
        line.char_indices().filter(|(.., letter)| !letter.is_ascii() && letter.is_uppercase())
    {
        let small = letter.to_lowercase().to_string();
        if small.len() == end - start {
            lower[start..end].copy_from_slice(small.as_bytes());
        }
    }
    lower
}
