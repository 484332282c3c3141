//! Watching a walk from outside, to answer questions about it.

use crate::{
    os::listing::{Kind, Listing},
    trace::{glob::Verdict, inquiry::Fate},
};

/// Hears each decision of a walk. Directories come with their final slash, and segments by their number.
pub trait Observer {
    /// Whether the walk may leave out an entry, as being of no interest.
    fn passes_over(&self, _directory: &[u8], _name: &[u8]) -> bool {
        false
    }

    fn judged(&mut self, directory: &[u8], entry: (&[u8], Option<Kind>), segment: usize, verdict: Verdict);

    /// A segment without wildcards. `listing` is there if another segment has read the directory.
    fn named(&mut self, directory: &[u8], name: &[u8], segment: usize, listing: Option<&Listing>);

    fn opened(&mut self, directory: &[u8], is_readable: bool);

    fn excluded(&mut self, path: &[u8], fate: Fate);

    /// The file fits the pattern, and `serial` others went to the qualifiers before it.
    fn offered(&mut self, path: &[u8], serial: usize);
}
