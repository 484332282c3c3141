//! The files that users keep for zstep: where they are, reading them as people save them, and writing them safely.
//!
//! Scripts are not among them. Those keep zsh's byte semantics.

mod decode;
mod document;
mod places;
mod problem;
mod write;

pub use self::{
    document::Document,
    places::{config_directory, state_directory},
    problem::{Problem, nearest},
    write::{create_private_directory, write_private},
};
