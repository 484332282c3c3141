//! zstep in the user's own shell, tested with the installed zsh 5.9 and skipped without one.

#![cfg(test)]

mod history_file;
mod home;
mod lacking;
mod prompt;
mod startup_files;
mod state;
mod widget;
