//! Values as a trace keeps them: exact counts, and as much content as the budget allows.

use bstr::BString;
use serde::{Deserialize, Serialize};

use crate::text::Text;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Values {
    pub shape: Shape,
    /// The first of `count` items.
    pub items: Vec<Item>,
    pub count: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Shape {
    /// Words of the command line.
    #[default]
    Words,
    Scalar,
    Array,
    Unset,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Item {
    /// The first of `length` bytes.
    pub bytes: BString,
    pub length: usize,
    /// If false, the bytes are a placeholder such as `‹$(date)›.log`.
    pub known: bool,
}

/// How much detail a trace keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Budget {
    pub steps: usize,
    pub commands: usize,
    /// In one list of a step.
    pub items: usize,
    /// In one item of a step.
    pub bytes: usize,
    /// Of one command; these are never cut short.
    pub arguments: usize,
    /// Milliseconds for previewing other outcomes, once the first few are done. With none, no other is previewed.
    pub patience: u32,
}

impl Budget {
    pub const SCREEN: Self =
        Self { steps: 3_000, commands: 500, items: 200, bytes: 2_000, arguments: 5_000, patience: 250 };
    pub const REPORT: Self = Self {
        steps: 10_000,
        commands: 100_000,
        items: 1_000,
        bytes: 10_000,
        arguments: usize::MAX,
        patience: u32::MAX,
    };
    /// For a preview of which only errors and held parts are of interest.
    pub const BARE: Self = Self { steps: 0, commands: 0, items: 1, bytes: 0, arguments: 0, patience: 0 };

    pub fn item(self, bytes: &[u8]) -> Item {
        let mut kept = bytes.len().min(self.bytes);
        // Cutting a character in two would make valid text look invalid.
        while kept < bytes.len() && kept + 3 > self.bytes && kept > 0 && bytes[kept] & 0xc0 == 0x80 {
            kept -= 1;
        }
        Item { bytes: bytes[..kept].into(), length: bytes.len(), known: true }
    }

    pub fn texts(self, shape: Shape, texts: &[Text]) -> Values {
        let item = |text: &Text| Item { known: !text.unknown, ..self.item(text.bytes()) };
        Values { shape, items: texts.iter().take(self.items).map(item).collect(), count: texts.len() }
    }

    pub fn list(self, shape: Shape, list: &[impl AsRef<[u8]>]) -> Values {
        let items = list.iter().take(self.items).map(|bytes| self.item(bytes.as_ref())).collect();
        Values { shape, items, count: list.len() }
    }

    pub fn words(self, words: &[Text]) -> Values {
        self.texts(Shape::Words, words)
    }

    pub fn word(self, word: &Text) -> Values {
        self.words(std::slice::from_ref(word))
    }

    /// One word that is known.
    pub fn bytes(self, bytes: &[u8]) -> Values {
        self.list(Shape::Words, &[bytes])
    }
}

impl Item {
    /// Other text that is as well known.
    pub fn with_bytes(&self, bytes: &[u8]) -> Self {
        Self { bytes: bytes.into(), length: bytes.len(), known: self.known }
    }
}

impl Values {
    /// Whether the budget left out an item, or the end of one.
    pub fn is_cut(&self) -> bool {
        self.items.len() < self.count || self.items.iter().any(|item| item.bytes.len() < item.length)
    }

    pub fn is_known(&self) -> bool {
        self.items.iter().all(|item| item.known)
    }
}
