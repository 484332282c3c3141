//! Parts of the screen that several views or modes draw, one to a file.

pub mod arguments;
pub mod bars;
pub mod detail;
pub mod editing_keys;
pub mod emulator;
mod excerpt;
pub mod hints;
pub mod lessons;
pub mod menu;
pub mod question;
pub mod source;
pub mod tabs;
pub mod task;
pub mod trial;
