//! A directory records the kind of the file that a mount covers: in a container, `/dev/null` is listed as a
//! plain file. This tells whether the recorded kind of an entry can be trusted.

use foldhash::HashSet;

use crate::os::{listing::Kind, platform};

/// Asking for the status of so many files costs about as much as reading the table of mounts.
const ASKED_SINGLY: usize = 32;

#[derive(Default)]
pub struct Mounts {
    doubted: usize,
    /// The last part of each mount point.
    names: Option<HashSet<Vec<u8>>>,
}

impl Mounts {
    pub fn may_cover(&mut self, name: &[u8], recorded: Kind) -> bool {
        // Only a directory can be mounted on a directory.
        if recorded == Kind::Directory || !platform::MOUNTS_ON_FILES {
            return false;
        }
        self.doubted += 1;
        self.doubted <= ASKED_SINGLY
            || self.names.get_or_insert_with(|| platform::mount_names().into_iter().collect()).contains(name)
    }
}
