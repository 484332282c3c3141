//! Redirections that name a descriptor and not a file.

use bstr::ByteSlice;

use super::{
    Attempt, Opened, Refusal, direction_of,
    multios::{Direction, Multios},
    number_of,
};
use crate::{
    exec::{Shell, descriptors::bad_descriptor, messages::failed},
    syntax::tree::{Descriptor, Redirection},
    trace::execute::Destination,
};

impl Shell {
    /// `>&2`, `<&p` and `>&-`.
    pub(super) fn duplicate(
        &mut self,
        redirection: &Redirection,
        word: &[u8],
        multios: &mut Multios,
    ) -> Attempt {
        let (source, destination) = match (word, direction_of(redirection)) {
            (b"-", _) => return self.close_by(redirection, multios),
            (b"p", Direction::In) => (self.coprocess_output(), Destination::Coprocess),
            (b"p", Direction::Out) => (self.coprocess_input(), Destination::Coprocess),
            _ => {
                let number = word.to_str_lossy().parse().unwrap_or(i32::MAX);
                let is_private = self.is_private(number);
                ((!is_private).then_some(number), Destination::CopyOf(number))
            }
        };
        let handle =
            source.ok_or_else(bad_descriptor).and_then(|source| self.handle_of(source)).map_err(|error| {
                let name = if word == b"p" { "coprocess".into() } else { word.to_str_lossy() };
                Refusal::Skip(failed(&name, &error))
            })?;
        self.attach_opened(redirection, Opened { handle, destination, text: None }, multios)
    }

    fn close_by(&mut self, redirection: &Redirection, multios: &mut Multios) -> Attempt {
        let number = match &redirection.descriptor {
            Descriptor::Named(name) => self.close_named(name).map_err(Refusal::Skip)?,
            _ => {
                let number = number_of(redirection);
                self.keep_replaced(number);
                multios.detach(number);
                self.close(number);
                number
            }
        };
        self.trace_redirection(redirection, number, Destination::Closed, None, false);
        Ok(())
    }
}
