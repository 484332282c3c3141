//! `mv`, `cp`, `ln` and `install`, which put their operands in the place of the last, or into it.

use bstr::BString;

use super::{
    Done, Play,
    call::{Call, Tool, last_part},
    disk::{Kind, Node, Place},
    tools::lineage,
    within,
};
use crate::trace::{
    Item,
    effects::{Action, Arrival, Contents, Effect, Remark, Snag},
};

/// Directories that are copied into existing ones are followed so deep.
const DEEPEST: usize = 64;

fn action_of(call: &Call) -> Action {
    match call.tool {
        Tool::Move => Action::Move,
        Tool::Link => Action::Link,
        Tool::Copy if call.has("ls") => Action::Link,
        _ => Action::Copy,
    }
}

impl Play<'_> {
    pub(super) fn place_all(&mut self, call: &Call) {
        let here = Item { bytes: ".".into(), length: 1, known: true };
        let (sources, target, is_directory) = match (call.value(b't'), call.operands.as_slice()) {
            (Some(target), all) => (all, target, true),
            (None, only @ [_]) if call.tool == Tool::Link => (only, &here, true),
            (None, [sources @ .., target]) => (sources, *target, sources.len() > 1),
            (None, []) => return,
        };
        if call.tool == Tool::Install && call.has("D") {
            let above = lineage(target, true).into_iter().rev().nth(usize::from(!is_directory));
            above.iter().for_each(|directory| self.make_directories(directory, true));
        }
        let follows = !(call.tool == Tool::Link && call.has("nh"));
        let may_be_made = self.disk.is_unsure && target.bytes.ends_with(b"/");
        let enters = !call.has("T")
            && (is_directory || may_be_made || self.kind_at(target, follows) == Some(Kind::Directory));
        let mut made = std::collections::HashSet::new();
        for source in sources {
            let name = source.with_bytes(last_part(&source.bytes));
            let path = match enters && name.bytes != "." {
                true if target.bytes == "." => name,
                true => within(target, &name),
                false => target.clone(),
            };
            let is_repeated =
                !made.insert(path.bytes.clone()) && self.kind_at(&path, false) == Some(Kind::File);
            match is_repeated && cfg!(target_os = "linux") && !call.has("bn") {
                true => self.attempt(action_of(call), (Some(source), &path), |_, _| Err(Snag::JustMade)),
                false => self.place(source, &path, call, 0),
            }
        }
    }

    fn place(&mut self, source: &Item, path: &Item, call: &Call, depth: usize) {
        let descends = call.tool == Tool::Copy && call.has("rRa");
        let follows = match call.tool {
            Tool::Copy => call.has("L") || !(descends || call.has("dP")),
            tool => tool == Tool::Install,
        };
        if descends
            && depth < DEEPEST
            && let Some(names) = self.names_to_merge(source, path, follows)
        {
            for name in names.iter().map(|name| source.with_bytes(name)) {
                self.place(&within(source, &name), &within(path, &name), call, depth + 1);
            }
            return;
        }
        if call.has("bS") && self.kind_at(path, false).is_some_and(|kind| kind != Kind::Directory) {
            self.back_up(path, call.value(b'S').map_or(b"~", |suffix| &suffix.bytes));
        }
        self.attempt(action_of(call), (Some(source), path), |play, effect| {
            let is_symbolic = effect.action == Action::Link && call.has("s");
            let from = match is_symbolic || !effect.has_known_paths() {
                true => None,
                false => Some(play.existing(source, follows, effect)?),
            };
            if effect.is_directory && call.tool != Tool::Move && !descends {
                return Err(Snag::IsDirectory);
            }
            if path.bytes.ends_with(b"/") && !effect.is_directory {
                return Err(Snag::NoDirectory);
            }
            let place = play.locate(path, effect.action == Action::Copy && follows)?;
            if call.tool == Tool::Move
                && play.locate(source, true).as_ref() == Ok(&place)
                && play.disk.get(&place).is_some()
            {
                return Err(Snag::SameFile);
            }
            play.make_room(from.as_ref(), &place, call, effect)?;
            let node = match &from {
                Some(from) => play.carry(from, effect)?,
                None if is_symbolic => Node::new(Kind::Link(source.bytes.clone())),
                None => Node::new(Kind::File),
            };
            play.disk.put(&place, node);
            if is_symbolic {
                effect.from = Some(source.clone());
                let dangles = source.known && !effect.follows_unread && play.kind_at(path, true).is_none();
                effect.remark = dangles.then_some(Remark::Dangles);
            }
            Ok(true)
        });
    }

    /// What is in `source`, if both are directories and neither is in the other.
    fn names_to_merge(&mut self, source: &Item, path: &Item, follows: bool) -> Option<Vec<BString>> {
        let (from, to) = (self.locate(source, follows).ok()?, self.locate(path, true).ok()?);
        self.disk.get(&to).filter(|node| node.is_directory() && !to.starts_with(&from))?;
        self.disk
            .get(&from)
            .filter(|node| node.is_directory() && !self.effects.is_cut)
            .map(|node| node.names())
    }

    /// Judges what is at `place`, where the file at `from` is to go.
    fn make_room(&mut self, from: Option<&Place>, place: &Place, call: &Call, effect: &mut Effect) -> Done {
        let source = from.and_then(|from| self.disk.get(from)).map(|node| (node.identity, node.modified));
        match from {
            Some(from) if from == place => return Err(Snag::SameFile),
            Some(from) if place.starts_with(from) => {
                // It copies a part before it notices.
                if call.tool == Tool::Copy {
                    self.give_up(b"cp");
                }
                return Err(Snag::IntoItself);
            }
            _ => {}
        }
        let Some(old) = self.disk.get(place) else { return self.may_rename(place) };
        let (identity, modified) = source.unwrap_or_default();
        if identity.is_some() && identity == old.identity {
            // Where case makes no difference, a file can be renamed to itself.
            let is_respelt = from.is_some_and(|from| from.concat().eq_ignore_ascii_case(&place.concat()));
            return if is_respelt && call.tool == Tool::Move { Ok(()) } else { Err(Snag::SameFile) };
        }
        let is_stale = call.has("u") && modified.zip(old.modified).is_some_and(|(new, old)| new <= old);
        let choice = call.last_of(match call.tool {
            Tool::Move => "fin",
            Tool::Copy => "in",
            _ => "fi",
        });
        match (effect.is_directory, old.is_directory()) {
            _ if choice == Some(b'n') || is_stale => return Err(Snag::Spared),
            _ if effect.action == Action::Link && !call.has("fi") => return Err(Snag::Exists),
            (true, true) if !old.names().is_empty() => return Err(Snag::NotEmpty),
            (true, false) | (false, true) => return Err(Snag::Exists),
            _ => effect.loss = old.contents.clone(),
        }
        if choice == Some(b'i') {
            effect.remark = Some(Remark::Asks);
        }
        Ok(())
    }

    /// The file at `from` as it arrives elsewhere.
    fn carry(&mut self, from: &Place, effect: &Effect) -> Result<Node, Snag> {
        let name = effect.from.as_ref().map(|from| from.bytes.clone()).unwrap_or_default();
        let mut node = match effect.action {
            Action::Move => self.may_rename(from).map(|()| self.disk.take(from))?,
            _ => self.disk.get(from).cloned(),
        }
        .ok_or(Snag::Missing)?;
        if effect.action == Action::Copy {
            (node.identity, node.modified) = (None, None);
            node.assume_writable();
        }
        if let Some(Contents { arrival, .. }) = &mut node.contents {
            match (effect.action, &arrival) {
                (Action::Move, Arrival::BeforeTheLine) => *arrival = Arrival::Moved(name),
                (Action::Move, _) => {}
                _ => *arrival = Arrival::Copied(name),
            }
        }
        Ok(node)
    }

    pub(super) fn back_up(&mut self, path: &Item, suffix: &[u8]) {
        let backup = path.with_bytes(&[&path.bytes, suffix].concat());
        self.attempt(Action::Move, (Some(path), &backup), |play, effect| {
            let (from, place) = (play.existing(path, false, effect)?, play.locate(&backup, false)?);
            let node = play.carry(&from, effect)?;
            effect.loss = play.disk.take(&place).and_then(|old| old.contents);
            play.disk.put(&place, node);
            Ok(true)
        });
    }
}
