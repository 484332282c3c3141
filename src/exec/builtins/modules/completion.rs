//! The builtins of completion functions. None of those is ever running, so each fails as in zsh outside one.

use std::ops::RangeInclusive;

use super::{ANY, expect_arguments};
use crate::exec::builtins::{Builtin, Call, Failure, Outcome, Reach::Output};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("compadd", |_, call| refuse(call, 0..=ANY)).reaches(Output),
    Builtin::new("comparguments", |_, call| refuse(call, 1..=ANY)).reaches(Output),
    Builtin::new("compcall", |_, call| refuse(call, 0..=0)).reaches(Output).flags("DT"),
    Builtin::new("compdescribe", |_, call| refuse(call, 3..=ANY)).reaches(Output),
    Builtin::new("compfiles", |_, call| refuse(call, 1..=ANY)).reaches(Output),
    Builtin::new("compgroups", |_, call| refuse(call, 1..=ANY)).reaches(Output),
    Builtin::new("compquote", |_, call| refuse(call, 1..=ANY)).reaches(Output).flags("p"),
    Builtin::new("compset", |_, call| refuse(call, 1..=3)).reaches(Output),
    Builtin::new("comptags", |_, call| refuse(call, 1..=ANY)).reaches(Output),
    Builtin::new("comptry", |_, call| refuse(call, 0..=ANY)).reaches(Output),
    Builtin::new("compvalues", |_, call| refuse(call, 1..=ANY)).reaches(Output),
];

fn refuse(call: &Call, counts: RangeInclusive<usize>) -> Outcome {
    expect_arguments(call, counts)?;
    Err(Failure::new("can only be called from completion function"))
}
