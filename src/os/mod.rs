//! Every system call, and all unsafe code.
//!
//! A function here that changes anything outside this process first asks [`gate`].

#![allow(unsafe_code)]

pub mod files;
pub mod gate;
pub mod listing;
pub mod locale;
pub mod numbers;
pub mod regex;
pub mod system;
pub mod terminal;
pub mod time;
pub mod users;
