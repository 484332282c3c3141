//! The fuzzer's checks on seeded, generated input. `tests/robust/` does the same for the preview.

use proptest::{prelude::*, sample::select, test_runner::RngSeed};

use super::*;

const CODE: &str = "if ·then ·fi·for ·in ·do ·done·case ·esac·function ·[[ · ]]·((·))·(·)·{·}·[·]·;·;;·&·|·<·>·<<·<(·=·\
    a·G·x.s·é· · ·\n·\\·'·\"·`·$·$(·${·$'·#·:·/·!!·!$·!-1·!?a?·!#·^·:s/a/&&/·:h·:q·:2-·*";
const PATTERN: &str = "a·b·é·1·/·.·*·**/·?·[·]·[^·(·)·|·~·^·#·##·<·>·-·\\·@·+·!·[:alpha:]·(#b)·(#i)·(#a1)·(#s)·(#e)·(#c2,3)·(#U)";
const EXPRESSION: &str = "0·1·64·9223372036854775807·1e308·.·0x·36#·[#16]·[##2_3]·x·y·$x·x[·]·(·)·#·##·+·++·-·*·**·/·%·\
    <<·>·&&·^^·!·~·=·+=·?·:·,· ·é";

fn input(pieces: &'static str) -> impl Strategy<Value = Vec<u8>> {
    let text = |most| prop::collection::vec(select(pieces.split('·').collect::<Vec<_>>()), 0..most);
    (text(10), text(5), prop::collection::vec(any::<u8>(), 0..3)).prop_map(|(text, other, flips)| {
        [text.concat().into_bytes(), other.concat().into_bytes(), flips].join(&SEPARATOR)
    })
}

/// The limits are set for the stack that the shell gives itself; a test's own is smaller.
fn with_stack(check: fn(&[u8]), input: &[u8]) {
    stacker::grow(128 << 20, || check(input));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_line_is_parsed_printed_and_coloured(input in input(CODE)) {
        with_stack(parser, &input);
    }

    #[test]
    fn any_pattern_is_refused_or_matches_consistently(input in input(PATTERN)) {
        with_stack(pattern, &input);
    }

    #[test]
    fn any_expression_is_evaluated_and_explained(input in input(EXPRESSION)) {
        with_stack(arithmetic, &input);
    }
}
