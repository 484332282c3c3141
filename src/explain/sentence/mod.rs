//! A short title and one plain sentence for each step, about the values that it really had.

pub(super) mod arithmetic;
mod condition;
mod execute;
pub mod glob;
mod input;
mod parameter;
mod word;

pub use self::execute::held_reason;
pub(super) use self::parameter::written as written_rule;
use crate::trace::{Detail, Step};

/// Safe to print: users' bytes have been through [`super::display`].
pub struct Description {
    /// A word or two for a list of steps, such as `unique` or `size`.
    pub title: String,
    pub sentence: String,
}

pub fn describe(step: &Step) -> Description {
    let mut description = match &step.detail {
        Detail::Input(detail) => input::describe(step, detail),
        Detail::Parameter(detail) => parameter::describe(step, detail),
        Detail::Arithmetic(detail) => arithmetic::describe(step, detail),
        Detail::Word(detail) => word::describe(step, detail),
        Detail::Glob(detail) => glob::describe(step, detail),
        Detail::Condition(detail) => condition::describe(step, detail),
        Detail::Execute(detail) => execute::describe(step, detail),
    };
    if step.is_assumed {
        description.sentence += " This is assumed: a real run may have another value.";
    }
    description
}
