//! What a shell line cannot show: the trace, the place of an error, and that nothing panics.

use proptest::{prelude::*, test_runner::RngSeed};

use super::*;
use crate::{
    expand::test_host::TestHost,
    source::{Origin, Source},
    syntax::{Context, word::Mode},
    trace::{Budget, Tracer, arithmetic::NodeKind},
};

fn run(code: &[u8], traced: bool) -> (Result<Option<Number>>, Option<Arithmetic>) {
    let (mut host, source) = (TestHost::default(), Source::new(code, Origin::Typed));
    if traced {
        host.tracer = Tracer::recording(&source, Budget::SCREEN);
    }
    let word = Context::new(host.state.grammar()).parse_word(&source.whole(), Mode::Arithmetic);
    let value = word.and_then(|word| Expander::new(&mut host).arithmetic(&word, &source.whole()));
    let step = host.tracer.finish().and_then(|mut trace| trace.steps.pop());
    (
        value,
        step.and_then(|step| if let Detail::Arithmetic(detail) = step.detail { Some(detail) } else { None }),
    )
}

fn outline(detail: &Arithmetic, index: usize) -> String {
    let node = &detail.nodes[index];
    let operands: Vec<_> = node.operands.iter().map(|&operand| outline(detail, operand)).collect();
    match (&node.kind, node.value) {
        (NodeKind::Operator(symbol), Some(value)) => format!("[{} {symbol} {value:?}]", operands.join(" ")),
        (NodeKind::Skipped, _) => "skipped".into(),
        _ => String::from_utf8_lossy(&detail.text[node.range.clone()]).into(),
    }
}

#[test]
fn the_tree_has_each_value_and_type() {
    let detail = run(b"x + 7/2 * 1.5 || y++", true).1.unwrap();
    assert_eq!(
        outline(&detail, detail.nodes.len() - 1),
        "[[x [[7 2 / Integer(3)] 1.5 * Float(4.5)] + Float(4.5)] skipped || Integer(1)]"
    );
}

#[test]
fn precedence_is_noted_only_where_c_differs() {
    let is_noted = |code: &[u8]| {
        run(code, true).1.unwrap().notes.iter().any(|note| matches!(note.kind, NoteKind::Precedence { .. }))
    };
    assert!(is_noted(b"1 + 2 << 3") && is_noted(b"1 & 2 == 2"));
    assert!(!is_noted(b"1 + (2 << 3)") && !is_noted(b"(1 & 2) == 2") && !is_noted(b"1 + 2 * 3"));
}

#[test]
fn an_error_points_at_its_characters() {
    let blamed = |code: &[u8]| run(code, false).0.unwrap_err().span.clone().unwrap().text().to_owned();
    assert_eq!(blamed(b"1 + 4/0 + 2"), "4/0");
    assert_eq!(blamed(b"1 + 2 three"), "three");
}

#[test]
fn an_unknown_value_hides_errors() {
    assert_eq!(run(b"1 / $(date)", true).0.unwrap(), None);
}

#[test]
fn deep_nesting_is_an_error() {
    for opener in ["(", "- ", "x=", "2**", "1?"] {
        let error =
            Expander::new(&mut TestHost::default()).evaluate(opener.repeat(20_000).as_bytes()).unwrap_err();
        assert_eq!(error.kind, ErrorKind::Limit);
    }
}

#[rustfmt::skip]
const PIECES: &[&[u8]] = &[
    b"0", b"1", b"7", b"64", b"9223372036854775807", b"1e308", b".", b"e", b"_", b"0x", b"x", b"y", b"a[", b"f(", b"[",
    b"]", b"[#", b"(", b")", b"#", b"##", b"\\", b"\\M-", b"+", b"-", b"*", b"**", b"/", b"%", b"<<", b">", b"&", b"||",
    b"^", b"!", b"~", b"=", b"?", b":", b",", b" ", b"\xc3\xa9", b"\xff", b"\0",
];

proptest! {
    #![proptest_config(ProptestConfig { cases: 5000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn nothing_panics_and_tracing_changes_no_result(pieces in prop::collection::vec(prop::sample::select(PIECES), 0..8)) {
        let [plain, traced] = [false, true].map(|traced| format!("{:?}", run(&pieces.concat(), traced).0));
        prop_assert_eq!(plain, traced);
    }
}
