//! What a line would do to files, worked out by playing its held programs and redirections on a picture of the disk.

mod call;
mod disk;
mod placing;
mod tools;

use bstr::{BString, ByteSlice};

use self::{
    call::Call,
    disk::{Disk, Kind, Node, Place},
};
use crate::trace::{
    Item,
    effects::{Action, Arrival, Contents, Deed, Doing, Effect, Effects, Moment, Remark, Snag},
};

/// Of deeds, and of effects: each look at a file delays the preview.
pub const MOST: usize = 5_000;
const MOST_UNREAD: usize = 8;

type Done = Result<(), Snag>;

/// The line began in `start`. An outcome that does nothing new has none.
pub fn of(deeds: Vec<Deed>, start: &[u8]) -> Effects {
    if deeds.iter().all(|deed| !deed.moment.is_new) {
        return Effects::default();
    }
    let (effects, directory, moment, program, is_privileged) = Default::default();
    let mut play = Play { disk: Disk::new(), effects, start, directory, moment, program, is_privileged };
    play.effects.is_cut = deeds.len() > MOST;
    deeds.into_iter().take(MOST).for_each(|deed| play.deed(deed));
    play.effects
}

struct Play<'a> {
    disk: Disk,
    effects: Effects,
    start: &'a [u8],
    /// These are of the deed being played.
    directory: Option<BString>,
    moment: Moment,
    program: Option<&'static str>,
    is_privileged: bool,
}

impl Play<'_> {
    fn deed(&mut self, Deed { doing, directory, moment }: Deed) {
        (self.directory, self.moment, self.program, self.is_privileged) = (directory, moment, None, false);
        match &doing {
            Doing::Redirection { path, appends } => self.write(path, *appends),
            Doing::Program(words) => match Call::of(words) {
                Ok(call) => {
                    (self.program, self.is_privileged) = (Some(call.program), call.is_privileged);
                    self.run(&call);
                }
                Err(name) => self.give_up(name),
            },
        }
    }

    /// Notes a program whose effects are not known.
    fn give_up(&mut self, name: &[u8]) {
        self.disk.is_unsure = true;
        let unread = &mut self.effects.unread;
        if unread.len() < MOST_UNREAD && !unread.iter().any(|other| other == name) {
            unread.push(name.into());
        }
    }

    /// Lists an effect. `change` makes it so on the disk, and tells the rest; it gives false if nothing changes.
    fn attempt(
        &mut self,
        action: Action,
        (from, path): (Option<&Item>, &Item),
        change: impl FnOnce(&mut Self, &mut Effect) -> Result<bool, Snag>,
    ) {
        if self.effects.list.len() >= MOST {
            self.effects.is_cut = true;
            return;
        }
        let mut effect = Effect {
            action,
            path: self.shown(path),
            from: from.map(|from| self.shown(from)),
            program: self.program.map(String::from),
            is_directory: false,
            loss: None,
            snag: None,
            remark: None,
            follows_unread: self.disk.is_unsure,
            moment: self.moment.clone(),
        };
        self.disk.is_unsure |= !effect.has_known_paths();
        match if effect.path.known { change(self, &mut effect) } else { Ok(true) } {
            Ok(false) => return,
            Ok(true) => {}
            Err(snag) => (effect.snag, effect.loss) = (Some(snag), None),
        }
        self.effects.list.push(effect);
    }

    /// As seen from where the line starts.
    fn shown(&self, path: &Item) -> Item {
        match &self.directory {
            _ if path.bytes.starts_with(b"/") => path.clone(),
            None => {
                Item { known: false, ..path.with_bytes(&["‹$PWD›/".as_bytes(), &path.bytes].concat()) }
            }
            Some(directory) if directory == self.start => path.clone(),
            Some(directory) => {
                let below = directory.strip_prefix(self.start).and_then(|rest| rest.strip_prefix(b"/"));
                within(&path.with_bytes(below.unwrap_or(directory)), path)
            }
        }
    }

    fn locate(&mut self, path: &Item, follows: bool) -> Result<Place, Snag> {
        let absolute = match (&self.directory, path.bytes.first()) {
            (_, Some(b'/')) if path.known => path.bytes.to_vec(),
            (Some(directory), Some(_)) if path.known => [directory.as_slice(), b"/", &path.bytes].concat(),
            _ => return Err(Snag::Missing),
        };
        self.disk.locate(&absolute, follows || path.bytes.ends_with(b"/"))
    }

    fn kind_at(&mut self, path: &Item, follows: bool) -> Option<Kind> {
        let place = self.locate(path, follows).ok()?;
        self.disk.get(&place).map(|node| node.kind.clone())
    }

    /// A file that has to exist. One that an unread program may have made is taken to.
    fn existing(&mut self, path: &Item, follows: bool, effect: &mut Effect) -> Result<Place, Snag> {
        let place = self.locate(path, follows).map_err(|_| Snag::Missing)?;
        match self.disk.get(&place) {
            Some(node) if path.bytes.ends_with(b"/") && !node.is_directory() => {
                return Err(Snag::IsNoDirectory);
            }
            Some(node) => effect.is_directory = node.is_directory(),
            None if effect.follows_unread => {
                let contents = Some(Contents { size: None, arrival: Arrival::Written });
                let mut node = Node::new(Kind::File);
                node.contents = contents;
                self.disk.put(&place, node);
                effect.remark = Some(Remark::NotYet);
            }
            None => return Err(Snag::Missing),
        }
        Ok(place)
    }

    fn may_write(&mut self, place: &[BString]) -> Done {
        let is_allowed =
            self.is_privileged || self.disk.is_unsure || self.disk.get(place).is_none_or(Node::is_writable);
        if is_allowed { Ok(()) } else { Err(Snag::Denied) }
    }

    /// Whether a name can be added or removed there.
    fn may_rename(&mut self, place: &[BString]) -> Done {
        self.may_write(&place[..place.len().saturating_sub(1)])
    }

    fn write(&mut self, path: &Item, appends: bool) {
        self.attempt(
            if appends { Action::Append } else { Action::Overwrite },
            (None, path),
            |play, effect| {
                let place = play.locate(path, true)?;
                match play.disk.get(&place).map(|node| node.kind.clone()) {
                    Some(Kind::Directory) => return Err(Snag::IsDirectory),
                    Some(Kind::File) => play.may_write(&place)?,
                    Some(_) => return Ok(false),
                    None => {
                        play.may_rename(&place)?;
                        play.disk.put(&place, Node::new(Kind::File));
                        effect.action = Action::Create;
                    }
                }
                let Some(node) = play.disk.get(&place) else { return Ok(true) };
                let old = node.contents.take();
                let arrival =
                    old.as_ref().filter(|_| appends).map_or(Arrival::Written, |old| old.arrival.clone());
                (node.contents, node.modified) = (Some(Contents { size: None, arrival }), None);
                effect.loss = old.filter(|_| !appends);
                Ok(true)
            },
        );
    }
}

/// `directory/name`
fn within(directory: &Item, name: &Item) -> Item {
    let bytes = [directory.bytes.trim_end_with(|last| last == '/'), b"/", &name.bytes].concat();
    Item { known: directory.known && name.known, ..name.with_bytes(&bytes) }
}
