//! The debugger's two processes.
//!
//! The interface has threads and must never wait; a shell forks, and so may have no threads. The shell
//! therefore runs in a process of its own ([`server`]), which the interface holds by a [`Session`].

mod client;
mod previews;
mod protocol;
mod script;
pub mod server;
pub mod setup;
mod trial;

pub use self::{
    client::{News, Session},
    protocol::{Context, Finished, Reply, Request},
    script::Launch,
    trial::{Evaluation, Experiment, Finding},
};
