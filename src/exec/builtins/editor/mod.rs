//! The builtins of the line editor.

mod bindkey;
mod listing;
mod zle;

use super::Builtin;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("bindkey", bindkey::bindkey).flags("evaM:ldDANmrsLRp"),
    Builtin::new("zle", zle::zle).flags("aAcCDfFgGIKlLmMNrRTUw"),
];
