//! Builtins that read and write: print, printf, echo, read and their relatives.

use super::Builtin;

pub const BUILTINS: &[Builtin] = &[];
