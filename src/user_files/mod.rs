//! The files that users keep for zstep: where they are, reading them as people save them, and writing them safely.
//!
//! Scripts keep zsh's byte semantics, and only get a hint from [`script`].

mod decode;
mod document;
mod places;
mod problem;
pub mod script;
mod write;

pub use self::{
    document::Document,
    places::{config_directory, state_directory},
    problem::{Problem, nearest},
    write::{create_private_directory, write_private},
};
