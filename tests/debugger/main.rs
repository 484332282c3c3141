//! The debugger, driven through a pseudo-terminal as a user drives it.

#![cfg(test)]

mod any_terminal;
mod awkward;
mod completion;
mod configured;
mod device;
mod editing;
mod ending;
mod every_action;
mod globs;
mod hints;
mod history;
mod inspectors;
mod jobs;
mod keymaps;
mod lessons;
mod live;
mod picture;
mod question;
mod running;
mod screens;
mod scripts;
mod setup;
mod state;
mod terminal;
mod views;
