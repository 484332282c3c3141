//! The builtins of the line editor.

mod bindkey;
mod listing;
mod vared;
mod zle;

use super::Builtin;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("bindkey", bindkey::bindkey).flags("evaM:ldDANmrsLRp"),
    Builtin::new("vared", vared::vared).flags("aAcef:ghi:M:m:p:r:t:"),
    Builtin::new("zle", zle::zle).flags("aAcCDfFgGIKlLmMNrRTUw"),
];
