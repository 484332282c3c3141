//! Builtins that steer execution: flow, functions, jobs, traps and limits.

use super::Builtin;

pub const BUILTINS: &[Builtin] = &[];
