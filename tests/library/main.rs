//! zstep beside an installed zsh: on its function library, which is read in place, and under other locales.
//! Where zsh 5.9 is not installed, there is nothing to compare with and the tests pass.
#![cfg(test)]

mod expressions;
mod functions;
mod locale;
#[path = "../cases/shell.rs"]
mod shell;
mod syntax;
