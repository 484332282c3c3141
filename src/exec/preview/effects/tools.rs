//! The programs that work on each of their operands.

use bstr::ByteSlice;

use super::{
    Play,
    call::{Call, Tool, last_part},
    disk::{Kind, Node},
};
use crate::trace::{
    Item,
    effects::{Action, Remark, Snag},
};

impl Play<'_> {
    pub(super) fn run(&mut self, call: &Call) {
        let all = call.operands.as_slice();
        // The first is a mode, an owner or a script.
        let rest = all.get(1..).unwrap_or_default();
        match call.tool {
            Tool::Remove => all.iter().for_each(|path| self.remove(path, call)),
            Tool::RemoveDirectory => all.iter().for_each(|path| self.remove_directories(path, call.has("p"))),
            Tool::MakeDirectory => all.iter().for_each(|path| self.make_directories(path, call.has("p"))),
            Tool::Install if call.has("d") => all.iter().for_each(|path| self.make_directories(path, true)),
            Tool::Move | Tool::Copy | Tool::Link | Tool::Install => self.place_all(call),
            Tool::Touch if call.has("ch") => {}
            Tool::Touch => all.iter().for_each(|path| self.touch(path)),
            Tool::Permit => rest.iter().for_each(|path| self.permit(path, all[0], call.has("R"))),
            Tool::Tee => all.iter().for_each(|path| self.write(path, call.has("a"))),
            Tool::Truncate => {
                let grows =
                    call.value(b's').is_some_and(|size| matches!(size.bytes.first(), Some(b'+' | b'>')));
                all.iter().for_each(|path| self.write(path, grows));
            }
            Tool::Shred => all.iter().for_each(|path| self.rewrite(path, call)),
            Tool::Sed if !call.has("i") => {}
            Tool::Sed => {
                if call.has("ef") { all } else { rest }.iter().for_each(|path| self.rewrite(path, call))
            }
            Tool::Dd => {
                let appends = all.iter().any(|word| word.bytes == "oflag=append")
                    && all.iter().any(|word| word.bytes == "conv=notrunc");
                let outputs =
                    all.iter().filter_map(|word| Some(word.with_bytes(word.bytes.strip_prefix(b"of=")?)));
                outputs.for_each(|path| self.write(&path, appends));
            }
        }
    }

    fn remove(&mut self, path: &Item, call: &Call) {
        self.attempt(Action::Remove, (None, path), |play, effect| {
            if matches!(last_part(&path.bytes), b"." | b"..") {
                return Err(Snag::Dots);
            }
            let place = play.existing(path, false, effect)?;
            let is_empty = |play: &mut Self| play.disk.get(&place).is_none_or(|node| node.names().is_empty());
            match effect.is_directory {
                true if call.has("rR") => effect.remark = Some(Remark::Descends),
                true if !call.has("d") => return Err(Snag::IsDirectory),
                true if !is_empty(play) => return Err(Snag::NotEmpty),
                _ if call.last_of("if") == Some(b'i') => effect.remark = Some(Remark::Asks),
                _ => {}
            }
            // What is inside may go even where the directory itself cannot.
            if !effect.is_directory {
                play.may_rename(&place)?;
            }
            play.disk.take(&place);
            Ok(true)
        });
    }

    fn remove_directories(&mut self, path: &Item, with_parents: bool) {
        for path in lineage(path, with_parents).iter().rev() {
            self.attempt(Action::Remove, (None, path), |play, effect| {
                let place = play.existing(path, false, effect)?;
                match play.disk.get(&place) {
                    Some(node) if !node.is_directory() && effect.remark.is_none() => Err(Snag::IsNoDirectory),
                    Some(node) if !node.names().is_empty() && !effect.follows_unread => Err(Snag::NotEmpty),
                    _ => play.may_rename(&place).map(|()| play.disk.take(&place).is_some()),
                }
            });
            if self.effects.list.last().is_some_and(|effect| effect.snag.is_some()) {
                break;
            }
        }
    }

    pub(super) fn make_directories(&mut self, path: &Item, with_parents: bool) {
        for path in &lineage(path, with_parents) {
            self.attempt(Action::Create, (None, path), |play, effect| {
                effect.is_directory = true;
                if with_parents && play.kind_at(path, true) == Some(Kind::Directory) {
                    return Ok(false);
                }
                let place = play.locate(path, false)?;
                if play.disk.get(&place).is_some() {
                    return Err(Snag::Exists);
                }
                play.may_rename(&place)?;
                play.disk.put(&place, Node::new(Kind::Directory));
                Ok(true)
            });
        }
    }

    fn touch(&mut self, path: &Item) {
        self.attempt(Action::Create, (None, path), |play, _| {
            let place = play.locate(path, true)?;
            if let Some(node) = play.disk.get(&place) {
                node.modified = None;
                return Ok(false);
            }
            play.may_rename(&place)?;
            play.disk.put(&place, Node::new(Kind::File));
            Ok(true)
        });
    }

    fn permit(&mut self, path: &Item, setting: &Item, descends: bool) {
        self.attempt(Action::Mode, (None, path), |play, effect| {
            let place = play.existing(path, true, effect)?;
            play.disk.get(&place).into_iter().for_each(Node::assume_writable);
            let remark = if descends && effect.is_directory {
                Remark::Descends
            } else {
                Remark::Setting(setting.bytes.clone())
            };
            effect.remark.get_or_insert(remark);
            Ok(true)
        });
    }

    /// `sed -i` and `shred`, which need the file to exist.
    fn rewrite(&mut self, path: &Item, call: &Call) {
        if self.shown(path).known && !self.disk.is_unsure && self.kind_at(path, true).is_none() {
            return self.attempt(Action::Overwrite, (None, path), |_, _| Err(Snag::Missing));
        }
        match call.value(b'i') {
            Some(suffix) => {
                self.back_up(path, &suffix.bytes);
                self.write(path, false);
            }
            None if call.tool == Tool::Shred && call.has("u") => self.remove(path, call),
            None => self.write(path, false),
        }
    }
}

/// The path, after those of the directories above it if they are wanted.
pub(super) fn lineage(path: &Item, with_parents: bool) -> Vec<Item> {
    let whole = path.bytes.trim_end_with(|last| last == '/');
    let slashes = whole.find_iter("/").filter(|&at| with_parents && path.known && at > 0);
    slashes.map(|at| path.with_bytes(&whole[..at])).chain([path.clone()]).collect()
}
