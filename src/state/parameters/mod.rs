//! Reading and writing parameters, with dynamic scope.
//!
//! Every read of an unknown parameter is noted in [`super::Taint`], and every write asks it whether
//! the new value is unknown.

mod declare;
mod defaults;
mod environment;
mod plain;
mod private;
mod read;
mod scope;
mod special;
mod store;
mod tables;
#[cfg(test)]
mod tests;
mod unknown;
mod warnings;
mod write;

pub use self::{
    declare::Declaration,
    defaults::DEFAULT_WORD_CHARACTERS,
    scope::Saved,
    store::{Id, Name, Parameters, Presence},
    unknown::Digests,
};
