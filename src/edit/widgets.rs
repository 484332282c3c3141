//! What each widget's name stands for, after the changes that `zle` has recorded.

use std::collections::BTreeMap;

use bstr::{BString, ByteSlice};

use super::Widget;

/// The widget of zsh/complist, which has no counterpart here.
pub const MENU_SELECT: &str = "menu-select";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Definition {
    /// One of zsh's own, by its first name.
    Standard(&'static str),
    /// `zle -N`
    Function(BString),
    /// `zle -C`: the standard widget that it acts like, as that was written, and its function.
    Completion { model: BString, function: BString },
}

impl Definition {
    /// The value in `$widgets`.
    pub fn summary(&self) -> BString {
        match self {
            Self::Standard(_) => "builtin".into(),
            Self::Function(function) => bstr::join(":", [b"user", function.as_slice()]).into(),
            Self::Completion { model, function } => {
                bstr::join(":", [b"completion", model.as_slice(), function]).into()
            }
        }
    }

    /// Whether a widget of `zle -C` can act like it.
    pub fn completes(&self) -> bool {
        const MODELS: [&str; 9] = [
            "complete-word",
            "delete-char-or-list",
            "expand-or-complete",
            "expand-or-complete-prefix",
            "list-choices",
            "menu-complete",
            "menu-expand-or-complete",
            "reverse-menu-complete",
            MENU_SELECT,
        ];
        matches!(self, Self::Standard(name) if MODELS.contains(name))
    }
}

/// Only the changes to the standard widgets are kept. A deleted one has no definition.
#[derive(Default)]
pub struct Widgets(BTreeMap<BString, Option<Definition>>);

impl Widgets {
    pub fn get(&self, name: &[u8]) -> Option<Definition> {
        let standard = || Widget::named(name).map(|widget| Definition::Standard(widget.name()));
        self.0.get(name.as_bstr()).cloned().unwrap_or_else(standard)
    }

    pub fn set(&mut self, name: &[u8], definition: Option<Definition>) {
        self.0.insert(name.into(), definition);
    }

    /// A standard widget can always be reached by its name after a dot.
    pub fn is_protected(&self, name: &[u8]) -> bool {
        matches!(self.get(name), Some(Definition::Standard(own)) if name.strip_prefix(b".") == Some(own.as_bytes()))
    }

    /// In the order of their names' bytes.
    pub fn all(&self) -> BTreeMap<BString, Definition> {
        let standard =
            Widget::all().flat_map(|widget| [widget.name().into(), format!(".{}", widget.name()).into()]);
        standard
            .chain(self.0.keys().cloned())
            .filter_map(|name| Some(self.get(&name)?).map(|it| (name, it)))
            .collect()
    }

    /// The names that `zle -A` has given to standard widgets.
    pub fn aliases(&self) -> impl Iterator<Item = (&BString, Widget)> {
        self.0.iter().filter_map(|(name, definition)| match definition {
            Some(Definition::Standard(own)) => Some((name, Widget::named(own.as_bytes())?)),
            _ => None,
        })
    }
}
