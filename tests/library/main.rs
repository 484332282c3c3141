//! zstep beside zsh on the function library that zsh installs, which is read in place.
//! Where zsh 5.9 is not installed, there is nothing to compare with and the tests pass.
#![cfg(test)]

mod expressions;
mod functions;
#[path = "../cases/shell.rs"]
mod shell;
mod syntax;
