//! The link to the user's zsh: `zstep init zsh`, the pipes that its functions pass, and `--rc`.

use std::{
    env,
    ffi::OsString,
    fs::File,
    io::{self, ErrorKind, Write},
    os::unix::ffi::{OsStrExt, OsStringExt},
    process::ExitCode,
    sync::Arc,
    time::Duration,
};

use super::{
    arguments::{Arguments, Command, Init, Start},
    complain,
};
use crate::{
    import::{Owner, Snapshot, rc, script},
    os::{descriptor, detached},
    session::setup::Setup,
};

/// Checking functions recurses as deep as they nest.
const STACK: usize = 64 << 20;

#[derive(Default)]
pub struct Link {
    state: Option<File>,
    /// Only from the widget.
    line: Option<File>,
}

impl Link {
    /// Takes the flags that the functions of `zstep init zsh` put before the user's own arguments.
    pub fn take_from(words: &mut Vec<OsString>) -> io::Result<Self> {
        Ok(Self {
            state: pipe_after(script::STATE_FLAG, words)?,
            line: pipe_after(script::LINE_FLAG, words)?,
        })
    }

    /// Puts the state that was asked for before all other setup.
    pub fn add_state(self, arguments: &mut Arguments) -> Result<(), String> {
        let (own, has_screen) = match &arguments.command {
            None => (&arguments.state, true),
            Some(Command::Debug(script)) => (&script.state, true),
            Some(Command::Explain(explain)) => (&explain.state, false),
            Some(Command::Why(why)) => (&why.state, false),
            Some(Command::Try(trial)) => (&trial.state, false),
            Some(_) => return Ok(()),
        };
        let owner = if self.line.is_some() { Owner::Widget } else { Owner::LiveShell };
        // A script starts as zsh would start it, without the aliases and options of an interactive shell.
        let state = match &arguments.command {
            Some(Command::Debug(script)) if !script.my_shell => None,
            Some(Command::Debug(_)) if self.state.is_none() => {
                return Err("--my-shell needs a shell that has run `eval \"$(zstep init zsh)\"`".into());
            }
            _ => self.state,
        };
        let snapshot = match (own.start.or(arguments.state.start), state) {
            (Some(Start::StartupFiles { seconds }), _) => rc::read(Duration::from_secs(seconds.into()))?,
            (None, Some(pipe)) => Snapshot::read(pipe, owner).map_err(|problem| problem.to_string())?,
            (Some(Start::Clean), _) | (None, None) => return Ok(()),
        };
        if !has_screen {
            stacker::grow(STACK, || snapshot.remarks()).into_iter().for_each(complain);
        }
        arguments.state.setup.insert(0, Setup::Import(Arc::new(snapshot)));
        arguments.widget = self.line;
        Ok(())
    }
}

fn pipe_after(flag: &str, words: &mut Vec<OsString>) -> io::Result<Option<File>> {
    if words.len() < 2 || words[0] != flag {
        return Ok(None);
    }
    let number = words.drain(..2).next_back().and_then(|word| word.to_str()?.parse().ok());
    let refusal = |error| io::Error::other(format!("{flag}: {}", descriptor::describe(&error)));
    detached::adopt(number.unwrap_or(-1)).map(Some).map_err(refusal)
}

pub fn init(arguments: &Init) -> io::Result<ExitCode> {
    match io::stdout().write_all(script::init(&program(), arguments.key.as_bytes()).as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error),
        _ => Ok(ExitCode::SUCCESS),
    }
}

/// As it was called. A name stays a name, since an upgrade may move the file that it stands for.
fn program() -> Vec<u8> {
    let called = env::args_os().next().unwrap_or_else(|| "zstep".into());
    match std::path::absolute(&called) {
        Ok(path) if called.as_bytes().contains(&b'/') => path.into_os_string().into_vec(),
        _ => called.into_vec(),
    }
}
