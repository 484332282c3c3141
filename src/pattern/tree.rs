//! A parsed pattern.

use std::{ops::Range, sync::Arc};

use super::{flags::Flags, set::Set};

/// One alternative: `wanted~excluded~excluded`.
#[derive(Clone, Debug)]
pub struct Branch {
    pub wanted: Sequence,
    pub excluded: Vec<Sequence>,
}

#[derive(Clone, Debug, Default)]
pub struct Sequence {
    pub pieces: Vec<Piece>,
    /// The `(#a)` limit that applies to characters left over after the last piece.
    pub errors_at_end: u8,
}

#[derive(Clone, Debug)]
pub struct Piece {
    pub node: Node,
    pub flags: Flags,
    /// Where it is in the pattern's text.
    pub source: Range<usize>,
}

#[derive(Clone, Debug)]
pub enum Node {
    Literal(Vec<u8>),
    /// `?`
    Any,
    Set(Arc<Set>),
    Star,
    /// `<low-high>`
    Number {
        low: u64,
        high: u64,
    },
    /// `(#s)`
    Start,
    /// `(#e)`
    End,
    Group {
        capture: Option<usize>,
        branches: Vec<Branch>,
    },
    Repeat {
        piece: Box<Piece>,
        count: Count,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Count {
    pub least: usize,
    pub most: Option<usize>,
    /// Written as `(#cN,M)`.
    pub is_counted: bool,
}

impl From<Sequence> for Branch {
    fn from(wanted: Sequence) -> Self {
        Self { wanted, excluded: Vec::new() }
    }
}

impl From<Piece> for Sequence {
    fn from(piece: Piece) -> Self {
        Self { pieces: vec![piece], errors_at_end: 0 }
    }
}
