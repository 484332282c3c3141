//! The shell process as the interface knows it: what it is doing, and its replacement when it ends.

use std::{io, os::unix::process::ExitStatusExt, process::ExitStatus, sync::Arc};

use super::events::{self, Event, Sender};
use crate::{
    import::{Owner, Snapshot},
    os::pty::Size,
    session::{Context, Launch, Request, Session, setup::Setup},
};

pub struct Shell {
    pub context: Context,
    /// Whose state it was asked to start with.
    pub owner: Option<Owner>,
    pub is_ready: bool,
    pub generation: usize,
    pub script: Option<Launch>,
    session: Option<Session>,
    setup: Vec<Setup>,
    events: Sender,
}

impl Shell {
    pub fn new(setup: Vec<Setup>, script: Option<Launch>, events: Sender) -> Self {
        Self {
            context: Context::default(),
            owner: snapshot_in(&setup).map(|snapshot| snapshot.owner),
            is_ready: false,
            generation: 0,
            script,
            session: None,
            setup,
            events,
        }
    }

    pub fn start(&mut self, size: Size, history: &[String]) -> io::Result<()> {
        self.generation += 1;
        self.is_ready = false;
        let (generation, events) = (self.generation, self.events.clone());
        let session = Session::start(size, move |news| drop(events.send(Event::Shell { generation, news })))?;
        let setup = self.setup.clone();
        session.send(match self.script.clone() {
            Some(launch) => Request::Debug { setup, launch },
            None => Request::Start { setup, history: history.to_vec() },
        });
        self.session = Some(session);
        Ok(())
    }

    /// Replaces a shell that has ended, and gives a sentence that says so.
    pub fn restart(
        &mut self,
        ending: Option<ExitStatus>,
        size: Size,
        history: &[String],
    ) -> io::Result<String> {
        let ending = describe(ending);
        let sentence = match self.is_ready {
            true => format!("The shell {ending}. This is a new one; only the history is kept."),
            false if self.setup.is_empty() => {
                return Err(io::Error::other(format!("the shell {ending} at start")));
            }
            false => {
                self.setup.clear();
                format!("The shell {ending} during its setup. This one has no setup.")
            }
        };
        self.start(size, history)?;
        Ok(sentence)
    }

    pub fn snapshot(&self) -> Option<Arc<Snapshot>> {
        snapshot_in(&self.setup).cloned()
    }

    /// Whose state it has, for the header.
    pub fn name(&self) -> String {
        let has_setup = self.setup.iter().any(|setup| matches!(setup, Setup::Code(_) | Setup::File(_)));
        let name = snapshot_in(&self.setup).map_or("zsh -f", |snapshot| snapshot.owner.name());
        format!("{name}{}", if has_setup { " + setup" } else { "" })
    }

    /// Has the interface told of what could not be imported.
    pub fn check_import(&self) -> io::Result<()> {
        self.snapshot().map_or(Ok(()), |snapshot| events::check_import(snapshot, self.events.clone()))
    }

    /// What an editor left in the script or in a file of the setup.
    pub fn hint(&self) -> Option<String> {
        let of_script =
            self.script.as_ref().and_then(|launch| crate::user_files::script::hint_for_file(&launch.path));
        of_script.or_else(|| self.setup.iter().find_map(Setup::hint))
    }

    pub fn send(&self, request: Request) {
        if let Some(session) = &self.session {
            session.send(request);
        }
    }

    pub fn type_in(&self, keys: Vec<u8>) {
        if let Some(session) = self.session.as_ref().filter(|_| !keys.is_empty()) {
            session.type_in(keys);
        }
    }

    pub fn resize(&self, size: Size) {
        self.session.iter().for_each(|session| session.resize(size));
    }

    pub fn close(&self) {
        self.session.iter().for_each(Session::close);
    }
}

fn snapshot_in(setup: &[Setup]) -> Option<&Arc<Snapshot>> {
    setup.iter().find_map(Setup::snapshot)
}

pub fn describe(ending: Option<ExitStatus>) -> String {
    let signal = ending.and_then(|ending| ending.signal()).and_then(signal_hook::low_level::signal_name);
    match (signal, ending.and_then(|ending| ending.code())) {
        (Some(signal), _) => format!("was killed by {signal}"),
        (None, Some(status)) => format!("exited with status {status}"),
        (None, None) => "ended".into(),
    }
}
