//! zstep shows what zsh will do with a command line, and why, before it runs.
//!
//! The crate is a program first: its stable interface is the command line and its JSON, so the
//! library exposes only the entry point. `docs/architecture.md` describes the modules.

mod budgets;
mod cli;
mod complete;
mod config;
mod edit;
mod error;
mod exec;
mod expand;
mod explain;
#[cfg(fuzzing)]
pub mod fuzzing;
#[cfg(all(test, not(fuzzing)))]
mod fuzzing;
mod history;
mod import;
mod learn;
mod limits;
mod options;
mod os;
mod pattern;
mod session;
mod source;
mod startup;
mod state;
mod syntax;
mod text;
mod trace;
mod trial;
mod tui;
mod tunable;
mod user_files;

pub use cli::main;
