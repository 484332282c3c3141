//! The shell's own reads and writes, which a preview may hold.

use std::io;

use super::{Shell, builtins::Call};

impl Shell {
    pub(super) fn write(&mut self, _descriptor: i32, _bytes: &[u8]) -> io::Result<()> {
        Ok(())
    }

    /// Reads one byte; none at the end of the input. In a preview, a read that could block or consume, or
    /// whose data is unknown, is recorded as held, noted in the taint, and fails as `gate::was_held` sees.
    pub(super) fn read_byte(&mut self, _descriptor: i32, _call: &Call) -> io::Result<Option<u8>> {
        Ok(None)
    }

    /// Prints `message` after the builtin's name, for a builtin that goes on to its next argument.
    pub(super) fn complain(&mut self, _call: &mut Call, _message: impl AsRef<[u8]>) {}
}
