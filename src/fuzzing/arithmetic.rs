//! An arithmetic expression, evaluated with and without a trace, and the trace explained.

use super::Input;
use crate::{
    error::Result,
    expand::Expander,
    explain::json,
    options::Opt::{self, *},
    source::{Origin, Source},
    state::Value,
    syntax::{Context, word::Mode},
    trace::{Budget, Tracer},
};

const OPTIONS: &[Opt] = &[
    CBases,
    CPrecedences,
    ForceFloat,
    KshArrays,
    KshZeroSubscript,
    Multibyte,
    OctalZeroes,
    PosixIdentifiers,
    Unset,
];

/// The second text is the value of `x`, which is an expression too.
pub fn arithmetic(bytes: &[u8]) {
    let input = Input::of(bytes);
    let [plain, traced] = [None, Some(Budget::SCREEN)]
        .map(|budget| evaluate(&input, budget).map_err(|error| error.message.clone()));
    assert_eq!(plain, traced, "tracing changed the result");
}

/// The result is text so that NaN equals itself.
fn evaluate(input: &Input, budget: Option<Budget>) -> Result<String> {
    let (mut host, source) = (input.host(OPTIONS), Source::new(input.text, Origin::Typed));
    host.state.set("x", Value::scalar(input.other))?;
    host.tracer = budget.map(|budget| Tracer::recording(&source, budget)).unwrap_or_default();
    let word = Context::new(host.state.grammar()).parse_word(&source.whole(), Mode::Arithmetic)?;
    let value = Expander::new(&mut host).arithmetic(&word, &source.whole());
    if let Some(trace) = host.tracer.finish() {
        assert!(json::write(&trace, &mut std::io::sink()).is_ok());
    }
    Ok(format!("{:?}", value?))
}
