//! The syntax tree. Every node that can be pointed at has a [`Span`](crate::source::Span).

mod command;
mod jobs;
mod parameter;
mod word;

pub use command::*;
pub use parameter::*;
pub use word::*;
