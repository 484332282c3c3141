//! What each colon modifier does, in words.

use crate::{
    explain::display::{counted, quoted},
    trace::parameter::ModifierEffect,
};

/// Follows the modifier's code in a sentence.
pub fn action(effect: &ModifierEffect) -> String {
    let components = |count: &usize| counted(*count, "component", "components");
    match effect {
        ModifierEffect::Absolute => "made the path absolute, without following links".into(),
        ModifierEffect::Resolved => "made the path absolute and followed its links".into(),
        ModifierEffect::Command => "looked the name up in $PATH".into(),
        ModifierEffect::Extension => "kept the extension".into(),
        ModifierEffect::Head(0) => "dropped the last component of the path".into(),
        ModifierEffect::Head(count) => format!("kept the first {} of the path", components(count)),
        ModifierEffect::Tail(0 | 1) => "kept the last component of the path".into(),
        ModifierEffect::Tail(count) => format!("kept the last {} of the path", components(count)),
        ModifierEffect::Root => "dropped the extension".into(),
        ModifierEffect::Lower => "changed to lower case".into(),
        ModifierEffect::Upper => "changed to upper case".into(),
        ModifierEffect::Quote => "added quoting".into(),
        ModifierEffect::Unquote => "removed one level of quotes".into(),
        ModifierEffect::Substitute { old, new, global } => {
            format!(
                "replaced {} {} with {}",
                if *global { "every" } else { "the first" },
                quoted(old),
                quoted(new)
            )
        }
    }
}
