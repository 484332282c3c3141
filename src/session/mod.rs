//! The shell behind `explain` and the debugger.

pub mod setup;
