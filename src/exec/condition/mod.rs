//! Conditions: `[[ … ]]`, `test` and `[`.

use super::Shell;
use crate::{
    error::{Error, Result},
    source::Span,
    syntax::tree::Condition,
};

impl Shell {
    /// Evaluates `[[ … ]]` and gives its status. Prints the XTRACE line and adds the trace steps.
    pub(super) fn run_condition(&mut self, _condition: &Condition, _span: &Span) -> Result<i32> {
        Err(Error::unsupported("a condition"))
    }
}
