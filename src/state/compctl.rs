//! The completions that `compctl` has defined.

use std::collections::{BTreeMap, BTreeSet};

use bstr::BString;

pub struct Compctl {
    /// `-C`
    pub command: Definition,
    /// `-D`
    pub default: Definition,
    /// `-T`
    pub first: Definition,
    pub named: BTreeMap<BString, Definition>,
    /// The newest first, as they are tried.
    pub patterns: Vec<(BString, Definition)>,
    /// `compctl -M`: each is tried until one gives a match.
    pub matchers: Vec<BString>,
    /// What `read -c` and `read -l` see while a completion runs shell code.
    pub asking: Option<Asking>,
}

/// The alternatives between `+` signs.
pub type Definition = Vec<Flags>;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Flags {
    /// Those without an argument. `-a` is held as `-RG`; `-V` and `-Y` are here as well as in `-J` and `-X`.
    pub letters: BTreeSet<u8>,
    pub values: BTreeMap<u8, BString>,
    /// `-H`: how many lines, with 0 for all, and the pattern.
    pub history: Option<(usize, BString)>,
    pub onward: Option<Onward>,
    /// `-x`
    pub branches: Vec<Branch>,
}

/// `-t`
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Onward {
    Stop,
    NextAlternative,
    NextBranch,
    FlagsBeforeBranches,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Branch {
    /// It holds if all the tests of any one list hold.
    pub condition: Vec<Vec<Test>>,
    pub definition: Definition,
}

/// Such as `c[-1,-f][-1,-o]`, which holds if any of its brackets does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Test {
    pub letter: u8,
    pub brackets: Vec<Bracket>,
}

/// Texts keep their backslashes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Bracket {
    Text(BString),
    Numbers(i64, i64),
    NumberAndText(i64, BString),
    Texts(BString, Option<BString>),
}

#[derive(Clone, Debug)]
pub struct Asking {
    pub line: BString,
    /// In characters.
    pub cursor: usize,
    pub words: Vec<BString>,
    pub current: usize,
}

impl Default for Compctl {
    fn default() -> Self {
        Self {
            command: Flags::stock(b'c'),
            default: Flags::stock(b'f'),
            first: vec![Flags::default()],
            named: BTreeMap::new(),
            patterns: Vec::new(),
            matchers: Vec::new(),
            asking: None,
        }
    }
}

impl Compctl {
    pub fn has_stock_default(&self) -> bool {
        self.default == Flags::stock(b'f')
    }
}

impl Flags {
    pub fn of(letters: &[u8]) -> Self {
        Self { letters: letters.iter().copied().collect(), ..Self::default() }
    }

    fn stock(letter: u8) -> Definition {
        vec![Self { onward: Some(Onward::Stop), ..Self::of(&[letter]) }]
    }

    pub fn with(mut self, letter: u8, value: impl Into<BString>) -> Self {
        self.values.insert(letter, value.into());
        self
    }

    pub fn has(&self, letter: u8) -> bool {
        self.letters.contains(&letter)
    }

    pub fn value(&self, letter: u8) -> Option<&BString> {
        self.values.get(&letter)
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

impl Onward {
    pub const ALL: [Self; 4] =
        [Self::Stop, Self::NextAlternative, Self::NextBranch, Self::FlagsBeforeBranches];

    pub fn letter(self) -> u8 {
        match self {
            Self::Stop => b'n',
            Self::NextAlternative => b'+',
            Self::NextBranch => b'-',
            Self::FlagsBeforeBranches => b'x',
        }
    }
}

/// `text` with each backslash replaced by the character after it.
pub fn without_backslashes(text: &[u8]) -> BString {
    let (mut bytes, mut plain) = (text.iter().copied(), BString::default());
    while let Some(byte) = bytes.next() {
        plain.push(if byte == b'\\' { bytes.next().unwrap_or(byte) } else { byte });
    }
    plain
}
