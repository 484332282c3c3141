//! The rest of a `${…}` whose value is unknown. Its result is a placeholder, but it may still assign or fail.

use super::{
    Rule,
    level::{Level, switched},
};
use crate::{
    error::{ErrorKind, Result},
    options::Opt,
    syntax::tree::{Action, OperatorKind},
};

/// Subscripts and the operator: the rules that expand words of their own.
const EXPANDING_RULES: [u8; 3] = [3, 6, 7];
/// These take the value for code, a name with a subscript, arithmetic or a prompt.
const EVALUATING_FLAGS: &[u8] = b"eP#%";

/// Applies those of the `remaining` rules that may assign, for that effect alone. What they assign is unknown.
pub fn finish<'a>(level: &mut Level, remaining: impl Iterator<Item = &'a (u8, Rule)>) -> Result<()> {
    let shown = level.shown.take();
    let aside = level.shell.tracer().for_child();
    let tracer = std::mem::replace(level.shell.tracer(), aside);
    level.shell.state_mut().taint.optional_words += 1;
    let mut results =
        remaining.filter(|(number, _)| EXPANDING_RULES.contains(number)).map(|(_, rule)| rule(level));
    let fatal = results.find(|result| {
        result.as_ref().is_err_and(|error| matches!(error.kind, ErrorKind::Limit | ErrorKind::Aborted))
    });
    level.shell.state_mut().taint.optional_words -= 1;
    if let Some(mut trace) = std::mem::replace(level.shell.tracer(), tracer).finish() {
        trace.steps.clear();
        level.shell.tracer().graft(trace);
    }
    level.shown = shown;
    level.become_unknown();
    fatal.unwrap_or(Ok(()))?;
    // A pattern may end in a qualifier with code.
    let is_pattern =
        switched(&level.switches.pattern, level.on(Opt::GlobSubst)) && level.on(Opt::BareGlobQual);
    if is_pattern || level.flags.last(EVALUATING_FLAGS).is_some() {
        level.shell.state_mut().note_unknown_may_assign();
    }
    match level.body.operator.as_ref().map(|operator| &operator.kind) {
        Some(OperatorKind::Conditional { action: Action::Require, .. }) => {
            level.shell.host.may_fail(level.span)
        }
        _ => Ok(()),
    }
}
