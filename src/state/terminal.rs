//! The terminal as prompts see it: its type, its width, and the effects that they have switched on.

use std::rc::Rc;

use super::{State, Value};
use crate::os::{capabilities::Capabilities, system};

/// Switching one effect off may end them all, so prompts remember the others to start them again.
#[derive(Clone, Copy, Debug, Default)]
pub struct PromptStyle {
    pub bold: bool,
    pub standout: bool,
    pub underline: bool,
    pub foreground: Option<Colour>,
    pub background: Option<Colour>,
}

#[derive(Clone, Copy, Debug)]
pub enum Colour {
    Indexed(u8),
    Rgb([u8; 3]),
}

impl State {
    pub fn terminal(&self) -> Rc<Capabilities> {
        Capabilities::of(&self.scalar("TERM").unwrap_or_default())
    }

    /// Sets `$LINES` and `$COLUMNS` if the terminal has been resized.
    pub fn follow_terminal_size(&mut self) {
        let size = system::terminal_size().filter(|size| Some(*size) != self.terminal_size);
        if let Some((lines, columns)) = size {
            self.terminal_size = size;
            self.preset("LINES", Value::Integer(lines.into()));
            self.preset("COLUMNS", Value::Integer(columns.into()));
        }
    }

    /// `$COLUMNS`
    pub fn terminal_columns(&self) -> usize {
        let columns = self.scalar("COLUMNS").and_then(|text| str::from_utf8(&text).ok()?.parse::<u32>().ok());
        columns.map_or(0, |columns| columns as usize)
    }
}
