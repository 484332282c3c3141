//! What an editor left in code that came from a file: a byte-order mark, CRLF line ends or a wide encoding.

use super::{Trap, evidence::Evidence};
use crate::user_files::script::{BYTE_ORDER_MARK, Oddity, carriage_returns};

pub(super) fn find(evidence: &Evidence) -> Vec<Trap> {
    let line = evidence.trace.line.as_slice();
    let traps = |oddity| {
        let message = format!("This code {oddity}.");
        match oddity {
            Oddity::Wide(_) => {
                vec![Trap::new("wide-encoding", &(0..line.len()), message + " Save it as UTF-8.")]
            }
            Oddity::ByteOrderMark => {
                vec![Trap::new("byte-order-mark", &(0..BYTE_ORDER_MARK.len()), message).becoming("")]
            }
            Oddity::CarriageReturns => carriage_returns(line)
                .map(|at| Trap::new("crlf", &(at..at + 1), &message).becoming(""))
                .collect(),
        }
    };
    Oddity::all_in(line).into_iter().flat_map(traps).collect()
}
