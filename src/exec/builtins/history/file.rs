//! Reading history files into the list, in zsh's plain and extended forms; and `fc -R`, `fc -W` and `fc -A`.

use std::{collections::HashSet, io};

use bstr::{BString, ByteSlice};

use super::{Call, Outcome, saving::Saving};
use crate::{
    exec::Shell,
    history::zsh_file::{self, Event},
    limits,
    options::Opt,
    os::{files, gate},
    state::{
        State,
        history::{Bookmark, Standing},
    },
};

pub fn transfer(shell: &mut Shell, call: &Call) -> Outcome {
    let path = call.arguments.first().cloned().or_else(|| shell.state.scalar("HISTFILE"));
    let Some(path) = path.filter(|_| shell.on(Opt::Interactive)) else { return Ok(0) };
    match () {
        () if call.has(b'R') => drop(load(shell, &path, call.has(b'I'))?),
        () if call.has(b'I') => shell.save_history(&path, Saving::New)?,
        () if call.has(b'A') => shell.save_history(&path, Saving::AllAppended)?,
        () => shell.save_history(&path, Saving::All)?,
    }
    Ok(0)
}

/// Says whether that was all of the file. One that cannot be read counts as empty.
pub fn load(shell: &mut Shell, path: &[u8], only_unknown: bool) -> io::Result<bool> {
    let contents = match shell.read_path(path) {
        Ok(contents) => contents,
        Err(error) if gate::was_held(&error) => return Err(error),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
        Err(_) => return Ok(false),
    };
    let state = &mut shell.state;
    let known: HashSet<BString> =
        state.history.events().filter(|_| only_unknown).map(|(_, text)| text.clone()).collect();
    let events = zsh_file::events(&contents).filter(|event| !known.contains(event.text.as_bstr()));
    add(state, events, Standing::Loaded);
    let is_whole = contents.len() < limits::BYTES.most();
    if is_whole {
        place_bookmark(state, path, &contents);
    }
    Ok(is_whole)
}

/// SHARE_HISTORY: adds what other shells have written since the bookmark was placed.
pub fn import(state: &mut State, contents: &[u8], since: Option<&Bookmark>) {
    let events: Vec<_> = zsh_file::events(contents).collect();
    let known = since.map_or(0, |bookmark| count_known(&events, bookmark));
    add(state, events.into_iter().skip(known), Standing::Foreign);
}

/// Another shell may have trimmed the file, and dropped its times.
fn count_known(events: &[Event], bookmark: &Bookmark) -> usize {
    let Some((text, started)) = &bookmark.last else { return 0 };
    let start_of = |event: &Event| event.times.map(|times| times.0);
    let is_last =
        |event: &Event| *event.text == **text && start_of(event).is_none_or(|it| Some(it) == *started);
    let moved = events.iter().take(bookmark.events).rposition(is_last);
    moved.or_else(|| events.iter().rposition(|event| start_of(event) <= *started)).map_or(0, |last| last + 1)
}

/// Notes that the list has seen all of `contents`, if `path` is the list's own file.
pub fn place_bookmark(state: &mut State, path: &[u8], contents: &[u8]) {
    if state.scalar("HISTFILE").is_some_and(|own| own == path) {
        let mut bookmark = Bookmark { path: anchored(path), length: 0, events: 0, last: None };
        advance(&mut bookmark, contents);
        state.history.bookmark = Some(bookmark);
    }
}

/// After a `cd`, a relative name is another file, which the list has not seen.
pub fn anchored(path: &[u8]) -> BString {
    std::path::absolute(files::path(path))
        .map_or(path.into(), |path| path.into_os_string().into_encoded_bytes().into())
}

pub fn advance(bookmark: &mut Bookmark, added: &[u8]) {
    bookmark.length += added.len() as u64;
    if let Some((index, last)) = zsh_file::events(added).enumerate().last() {
        bookmark.events += index + 1;
        bookmark.last = Some((last.text.into_owned().into(), last.times.map(|times| times.0)));
    }
}

fn add<'a>(state: &mut State, events: impl Iterator<Item = Event<'a>>, standing: Standing) {
    for event in events {
        state.add_event(event, standing);
    }
    if state.on(Opt::HistIgnoreAllDups) {
        state.history.drop_duplicates(usize::MAX);
    }
    state.trim_history();
}
