//! What made each piece of a final argument.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::text::{
    Text,
    provenance::{Maker, MakerKind},
};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Piece {
    /// Bytes of the argument.
    pub range: Range<usize>,
    pub maker: Maker,
    /// Which of the maker's words this is, from one, if it gave several.
    pub ordinal: Option<usize>,
}

/// The pieces of `argument` in order; none if it was past the budget, or put in by the shell itself.
pub fn pieces(argument: &Text) -> Vec<Piece> {
    let is_telling = |piece: &Piece| {
        !piece.range.is_empty()
            || argument.is_empty()
            || matches!(piece.maker.kind, MakerKind::Parameter | MakerKind::Command)
    };
    let runs = argument.provenance.runs().iter();
    let mut pieces: Vec<_> = runs
        .map(|run| Piece { range: run.range.clone(), maker: run.maker(), ordinal: run.ordinal })
        .filter(is_telling)
        .collect();
    match pieces.as_mut_slice() {
        // The value is written in after the name.
        [only] if only.maker.kind == MakerKind::Assignment => only.range.end = argument.len(),
        _ if argument.provenance.covers(argument.len()) => {}
        _ => pieces.clear(),
    }
    pieces
}
