//! Doing work in a fork, so that the caller's state is as it was and the work can be done again.

use std::{
    fs::File,
    io::{self, Read, Write},
    os::fd::AsRawFd,
    time::Instant,
};

use nix::{errno::Errno, sys::wait::waitpid};

use super::{descriptor, isolation, process};

/// What `work` returned, or less if its fork died. For use inside [`isolation::Isolated`], whose end is the fork's too.
pub fn answer_of(deadline: Instant, work: impl FnOnce() -> Vec<u8>) -> io::Result<Vec<u8>> {
    let (pipe, parent) = (descriptor::pipe()?, process::own_id());
    let Some(child) = process::fork()? else {
        // A panic must not unwind into the parent's code, which this fork also holds.
        let answered = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            descriptor::close_all_except(&[0, 1, 2, pipe.writer.as_raw_fd()]);
            isolation::bind_life(parent, deadline);
            File::from(pipe.writer).write_all(&work())
        }));
        process::exit(i32::from(!matches!(answered, Ok(Ok(())))))
    };
    drop(pipe.writer);
    let mut answer = Vec::new();
    let read = File::from(pipe.reader).read_to_end(&mut answer);
    while waitpid(child, None) == Err(Errno::EINTR) {}
    read.map(|_| answer)
}
