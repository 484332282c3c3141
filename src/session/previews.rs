//! Answering the requests for previews and surveys, of a typed line or of a script's next command.

use std::{
    io,
    os::unix::net::UnixStream,
    time::{Duration, Instant},
};

use super::protocol::{self, Reply};
use crate::{
    complete::{Answer, Question},
    exec::{Preview, PreviewSettings, Shell},
    os::pty,
    trace::{
        Budget, Trace,
        state::{Reads, WhatIf},
    },
};

/// How often the interface hears how far a slow preview has got.
const PROGRESS: Duration = Duration::from_millis(100);

/// Waits for the trace. Fails with `Interrupted`, and kills the preview, if a request comes first.
pub fn await_trace(preview: Preview, socket: &UnixStream, ticket: u64) -> io::Result<Trace> {
    loop {
        if pty::wait_for_either(socket, preview.ready(), Instant::now() + PROGRESS)? {
            return Err(io::ErrorKind::Interrupted.into());
        }
        let is_ready =
            preview.ready().map_or(Ok(true), |ready| pty::wait_for_either(ready, None, Instant::now()))?;
        if is_ready || Instant::now() >= preview.deadline() {
            return Ok(preview.finish());
        }
        if let names @ 1.. = preview.names_read() {
            protocol::send(&mut &*socket, &Reply::Walking { ticket, names })?;
        }
    }
}

/// Sends the state, and then the survey of what `start` previews, unless another request comes first.
pub fn send_survey(
    shell: &mut Shell,
    socket: &UnixStream,
    (ticket, reads): (u64, &Reads),
    what_if: &WhatIf,
    start: impl Fn(&mut Shell, PreviewSettings) -> io::Result<Preview>,
) -> io::Result<()> {
    if pty::wait_for_either(socket, None, Instant::now())? {
        return Ok(());
    }
    let entries = shell.supposing(what_if, |shell| shell.inventory(reads)).unwrap_or_default();
    protocol::send(&mut &*socket, &Reply::Inventory { ticket, entries })?;
    let settings =
        PreviewSettings { budget: Budget { patience: 0, ..Budget::SCREEN }, run_substitutions: false };
    let survey = match shell.survey(what_if, |shell| await_trace(start(shell, settings)?, socket, ticket)) {
        Err(error) if error.kind() == io::ErrorKind::Interrupted => return Ok(()),
        result => result.map(Box::new).map_err(|error| error.to_string()),
    };
    protocol::send(&mut &*socket, &Reply::Surveyed { ticket, survey })
}

/// Sends what can be completed, unless another request comes first.
pub fn send_completion(
    shell: &mut Shell,
    socket: &UnixStream,
    ticket: u64,
    question: &Question,
    what_if: &WhatIf,
) -> io::Result<()> {
    if pty::wait_for_either(socket, None, Instant::now())? {
        return Ok(());
    }
    let answer = match shell.supposing(what_if, |shell| shell.begin_completion(question)) {
        Ok(fork) if pty::wait_for_either(socket, fork.ready(), fork.deadline())? => return Ok(()),
        Ok(fork) => fork.into_completion(),
        Err(error) => Answer::failure(&error),
    };
    protocol::send(&mut &*socket, &Reply::Completed { ticket, answer: Box::new(answer) })
}
