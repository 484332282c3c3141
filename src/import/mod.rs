//! The state of the user's own zsh: the code that prints it there, and loading it here.
//!
//! A live shell and `--rc` both give a [`Snapshot`]. It is data: loading it runs none of the user's code.

mod lacking;
mod load;
mod parameters;
pub mod rc;
pub mod script;
mod snapshot;

pub use self::snapshot::{Owner, Snapshot};
