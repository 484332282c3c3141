//! The builtins of the module zsh/zutil.

mod zformat;
mod zparseopts;
mod zstyle;

use bstr::BString;

use super::{Builtin, Call, Failure, Outcome, Reach::Parameters};
use crate::{error::Result, exec::Shell, expand::assign::Assigned};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("zformat", zformat::run).reaches(Parameters).runs_on_unknown(),
    Builtin::new("zparseopts", zparseopts::run).reaches(Parameters).runs_on_unknown(),
    Builtin::new("zregexparse", super::control::absent),
    Builtin::new("zstyle", zstyle::run),
];

fn too_few() -> Failure {
    Failure::new("not enough arguments")
}

fn set_scalar(shell: &mut Shell, name: &[u8], value: Vec<u8>) -> Result<()> {
    shell.expander().assign_to(name, Assigned::Scalar(value.into()), false)
}

fn set_array(shell: &mut Shell, name: &[u8], values: Vec<BString>) -> Result<()> {
    shell.expander().assign_to(name, Assigned::Array(values), false)
}
