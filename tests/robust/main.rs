//! Runaway and awkward input, through the real binary. `tests/debugger/awkward.rs` has the same for the screen.

#![cfg(test)]

mod compiled;
mod limits;
mod named_pipes;
mod pipes;
mod previews;
mod quoting;
mod scratch;
mod text;
