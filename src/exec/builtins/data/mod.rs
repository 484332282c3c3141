//! Builtins that change the state: parameters, options, aliases, tables and directories.

use super::Builtin;

pub const BUILTINS: &[Builtin] = &[];
