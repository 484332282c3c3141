//! `let`.

use crate::{
    error::ErrorKind,
    exec::{
        Shell,
        builtins::{Call, Failure, Outcome},
    },
    expand::Host,
};

/// A bad expression skips those after it, but not the rest of the line.
pub fn evaluate(shell: &mut Shell, call: &mut Call) -> Outcome {
    call.skip_end_of_flags();
    let mut last = None;
    for expression in &call.arguments {
        match shell.expander().arithmetic_argument(expression, call.known, &call.span) {
            Ok(value) => last = Some(value.is_some_and(|value| value.to_float() == 0.0)),
            Err(error) if error.kind == ErrorKind::Failure => {
                shell.warn(error);
                return Ok(1);
            }
            Err(error) => return Err(error.into()),
        }
    }
    last.map(i32::from).ok_or_else(|| Failure::new("not enough arguments"))
}
