//! Byte strings as the shell sees them: characters, escapes, quoting, splitting and order.

mod chars;
pub mod escape;
mod marked;
mod marks;
pub mod number;
pub mod order;
pub mod provenance;
pub mod quote;
mod radix;
pub mod split;
pub mod unseen;

pub use chars::{Char, Charset};
pub use marked::Text;
