//! Answering the requests for previews and surveys, of a typed line or of a script's next command.

use std::{io, os::unix::net::UnixStream, time::Instant};

use super::protocol::{self, Reply};
use crate::{
    exec::{Preview, PreviewSettings, Shell},
    os::pty,
    trace::{
        Budget, Trace,
        state::{Reads, WhatIf},
    },
};

/// Waits for the trace. Fails with `Interrupted`, and kills the preview, if a request comes first.
pub fn await_trace(preview: Preview, socket: &UnixStream) -> io::Result<Trace> {
    match pty::wait_for_either(socket, preview.ready(), preview.deadline())? {
        true => Err(io::ErrorKind::Interrupted.into()),
        false => Ok(preview.finish()),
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
    let settings = PreviewSettings { budget: Budget::SCREEN, run_substitutions: false };
    let survey = match shell.survey(what_if, |shell| await_trace(start(shell, settings)?, socket)) {
        Err(error) if error.kind() == io::ErrorKind::Interrupted => return Ok(()),
        result => result.map(Box::new).map_err(|error| error.to_string()),
    };
    protocol::send(&mut &*socket, &Reply::Surveyed { ticket, survey })
}
