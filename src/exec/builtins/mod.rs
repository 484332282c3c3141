//! The builtin commands, declared as data in one table for each family.

mod call;
mod compctl;
mod control;
mod data;
mod editor;
mod history;
mod io;
mod modules;
mod stat;
mod zutil;

use std::sync::LazyLock;

pub use self::{
    call::{Builtin, Call, Failure, Outcome, Reach, WhenUnknown},
    modules::files::program_for,
};

const FAMILIES: &[&[Builtin]] = &[
    control::BUILTINS,
    data::BUILTINS,
    editor::BUILTINS,
    history::BUILTINS,
    io::BUILTINS,
    modules::BUILTINS,
    modules::COMPLETION_BUILTINS,
    modules::files::BUILTINS,
    zutil::BUILTINS,
    stat::BUILTINS,
    compctl::BUILTINS,
    super::condition::builtin::BUILTINS,
];

pub fn all() -> impl Iterator<Item = &'static Builtin> {
    FAMILIES.iter().copied().flatten()
}

pub fn find(name: &[u8]) -> Option<&'static Builtin> {
    static BY_NAME: LazyLock<foldhash::HashMap<&[u8], &Builtin>> =
        LazyLock::new(|| all().map(|builtin| (builtin.name.as_bytes(), builtin)).collect());
    BY_NAME.get(name).copied()
}
