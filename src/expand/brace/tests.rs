//! What a shell line cannot show: that sizes are known before the words are built, and that nothing panics.

use proptest::{prelude::*, test_runner::RngSeed};

use super::*;
use crate::{
    error::ErrorKind,
    expand::test_host::TestHost,
    options::Opt,
    source::{Origin, Source},
};

fn expand(code: &[u8], host: &mut TestHost) -> Result<Vec<Field>> {
    let field = Field { text: Text::active(code), span: Source::new(code, Origin::Typed).whole() };
    let mut words = Vec::new();
    Expander::new(host).expand_braces(field, &mut words).map(|()| words)
}

#[test]
fn runaway_braces_fail_at_once() {
    let whole_range = format!("{{{}..{}}}", i64::MIN, i64::MAX);
    let long_words = "x".repeat(1000) + "{1..1000000}";
    for code in ["{1..99999999999}".into(), "{a,b}".repeat(60), "{a,".repeat(20_000), whole_range, long_words]
    {
        assert_eq!(expand(code.as_bytes(), &mut TestHost::default()).unwrap_err().kind, ErrorKind::Limit);
    }
}

const PIECES: &[&[u8]] =
    &[b"{", b"{", b"}", b"}", b",", b"..", b"-", b"0", b"3", b"a", b"\xc3\xa9", b"\xff", b"{1..", b"2}"];

proptest! {
    #![proptest_config(ProptestConfig { cases: 5000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_measured_count_is_the_real_one(pieces in prop::collection::vec(prop::sample::select(PIECES), 0..10), classes: bool) {
        let (code, mut host) = (pieces.concat(), TestHost::default());
        host.state.options.set(Opt::BraceCcl, classes);
        let word = Text::active(&code);
        let size = Size::of_product(&Parser::new(&word, &host.state.options).unwrap().pieces(0..word.len()));
        prop_assert_eq!(expand(&code, &mut host).unwrap().len(), size.words);
    }
}
