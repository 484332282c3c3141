//! A lesson's files on the disk, for as long as they are needed.

use std::{io, os::unix::ffi::OsStringExt};

use super::{Lesson, Set};
use crate::{
    exec::Scene,
    os::{descriptor, scratch::Directory},
};

pub struct Scratch {
    _directory: Directory,
    first: Scene,
    second: Scene,
}

impl Scratch {
    /// The error is a message for the user.
    pub fn of(lesson: &Lesson) -> Result<Self, String> {
        Self::make(lesson).map_err(|error| {
            format!("cannot make the lesson's files in $TMPDIR: {}", descriptor::describe(&error))
        })
    }

    fn make(lesson: &Lesson) -> io::Result<Self> {
        let directory = Directory::create()?;
        let scene = |set, name| -> io::Result<Scene> {
            let world = lesson.world(set);
            let nodes: Vec<_> = world.files.iter().map(|entry| &entry.0).collect();
            Ok(Scene {
                directory: directory.furnish(name, &nodes)?.into_os_string().into_vec().into(),
                options: lesson.options.iter().map(|(_, setting)| *setting).collect(),
                history: world.history.clone(),
                setup: world.setup.clone(),
            })
        };
        let (first, second) = (scene(Set::First, "first")?, scene(Set::Second, "second")?);
        Ok(Self { _directory: directory, first, second })
    }

    pub fn scene(&self, set: Set) -> &Scene {
        match set {
            Set::First => &self.first,
            Set::Second => &self.second,
        }
    }
}
