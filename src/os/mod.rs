//! Every system call, and all unsafe code.
//!
//! A function here that changes anything outside this process first asks [`gate`].

#![allow(unsafe_code)]

mod allocator;
pub mod capabilities;
#[cfg(fuzzing)]
pub mod coverage;
pub mod descriptor;
pub mod detached;
pub mod empty_input;
pub mod entries;
pub mod files;
pub mod gate;
pub mod helper;
pub mod isolation;
pub mod keyboard;
pub mod listing;
pub mod locale;
pub mod low_level;
pub mod mailbox;
pub mod numbers;
pub mod platform;
pub mod process;
pub mod pty;
pub mod regex;
pub mod rerun;
pub mod resources;
pub mod sandbox;
pub mod scratch;
pub mod shared_file;
pub mod signals;
pub mod system;
pub mod tally;
pub mod tap;
pub mod terminal;
pub mod threads;
pub mod time;
pub mod timer;
pub mod users;
