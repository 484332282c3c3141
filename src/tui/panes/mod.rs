//! The parts of the screen, one to a file.

pub mod arguments;
pub mod bars;
pub mod detail;
mod editing_keys;
pub mod examples;
mod excerpt;
pub mod files;
pub mod help;
pub mod hints;
pub mod lessons;
pub mod menu;
pub mod origin;
pub mod output;
pub mod pipes;
pub mod question;
pub mod source;
pub mod state;
pub mod steps;
pub mod task;
pub mod trial;
