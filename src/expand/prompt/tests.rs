//! No prompt panics, however its escapes are cut off or nested.

use proptest::{prelude::*, test_runner::RngSeed};

use crate::expand::{Expander, test_host::TestHost};

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "%", "%2", "%-", "%99999999999", "(", "(?.", "(l.", ".", ")", "<", "<<", ">>", "%3>.>", "[", "]", "%{", "%}", "%G", "{", "}",
    "F", "v", "~", "m", "\\", "abc", "日", "\n", "\t",
];

proptest! {
    #![proptest_config(ProptestConfig { cases: 5000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn every_prompt_expands(pieces in prop::collection::vec(prop::sample::select(PIECES), 0..12)) {
        let text = pieces.concat();
        prop_assert!(Expander::new(&mut TestHost::default()).percent_escapes(text.as_bytes()).is_ok());
    }
}
