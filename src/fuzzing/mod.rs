//! The checks that `fuzz/` feeds with bytes, and that the property tests feed with generated text.
//!
//! Each takes any input, and panics if it finds a defect.

mod arithmetic;
mod parser;
mod pattern;
#[cfg(fuzzing)]
mod preview;
#[cfg(test)]
mod tests;

#[cfg(fuzzing)]
pub use self::preview::preview;
pub use self::{arithmetic::arithmetic, parser::parser, pattern::pattern};
use crate::{expand::test_host::TestHost, options::Opt};

/// Parts the fields of an input, so that any shell code is an input as it stands.
const SEPARATOR: u8 = 0x1f;

/// An input: the text under test, a second text, and bytes that each flip an option.
struct Input<'a> {
    text: &'a [u8],
    other: &'a [u8],
    flips: &'a [u8],
}

impl<'a> Input<'a> {
    fn of(bytes: &'a [u8]) -> Self {
        let mut fields = bytes.splitn(3, |&byte| byte == SEPARATOR);
        let [text, other, flips] = std::array::from_fn(|_| fields.next().unwrap_or_default());
        Self { text, other, flips }
    }

    /// A shell with the input's choice of `options` flipped.
    fn host(&self, options: &[Opt]) -> TestHost {
        #[cfg(fuzzing)]
        adopt_locale();
        let mut host = TestHost::default();
        for &flip in self.flips {
            let option = options[usize::from(flip) % options.len()];
            host.state.options.set(option, !host.state.on(option));
        }
        host
    }
}

/// The locale belongs to the whole process, so tests, which share one, leave it alone.
#[cfg(fuzzing)]
fn adopt_locale() {
    static ONCE: std::sync::Once = std::sync::Once::new();
    ONCE.call_once(|| drop(crate::state::State::starting_with(Default::default())));
}
