//! What the interface and the shell process say to each other: postcard messages, each after its length.

use std::io::{self, Read, Write};

use bstr::BString;
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use super::{
    script::Launch,
    setup::Setup,
    trial::{Experiment, Finding},
};
use crate::complete;
use crate::edit::expansion;
use crate::trace::{
    Budget, Trace,
    inquiry::Inquiry,
    script::{Breakpoint, Place, Stop, Stride},
    state::{Entry, Reads, Survey, WhatIf},
};
use crate::{
    exec::Scene,
    learn::{Outcome, Probe},
};

/// Each request ends the preview that is running, which then gets no reply.
#[derive(Debug, Serialize, Deserialize)]
pub enum Request {
    /// `history` is the lines that an earlier shell ran.
    Start {
        setup: Vec<Setup>,
        history: Vec<String>,
    },
    Preview {
        ticket: u64,
        line: String,
        budget: Budget,
    },
    /// A preview whose trace has the fully expanded form as its line.
    Expand {
        ticket: u64,
        line: String,
    },
    /// A preview that answers a question about a glob, and stops there.
    Inquire(Inquiry, Box<Request>),
    /// Sets the options of later previews. A run never has them.
    Suppose(WhatIf),
    /// Sets the code that later previews start with. A run or a trial never has it.
    Sample(String),
    /// A preview of such code by itself.
    PreviewSetup {
        ticket: u64,
        code: String,
    },
    /// Asks for the state, and then for what the line would do under other options.
    Survey {
        ticket: u64,
        line: String,
        reads: Reads,
    },
    /// In place of `Start`: the process runs a script, and ends with it.
    Debug {
        setup: Vec<Setup>,
        launch: Launch,
    },
    Resume {
        stride: Stride,
        breakpoints: Vec<Breakpoint>,
    },
    Pause,
    /// A trial of the line, or the evaluation of a held part. A later request ends it as it ends a preview.
    Experiment {
        ticket: u64,
        line: String,
        experiment: Experiment,
    },
    /// Replaces the shell with that of a lesson, in which nothing really runs.
    Enter(Scene),
    /// Lines of a lesson, each to be previewed in a shell of its own. No later request ends this one.
    Probe {
        ticket: u64,
        probes: Vec<Probe>,
    },
    Complete {
        ticket: u64,
        question: complete::Question,
    },
    /// `expand-word` and its relatives. This one always gets a reply.
    ExpandWord(expansion::Question),
    Cancel,
    Run(String),
    Quit,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Reply {
    Started {
        context: Context,
        problems: Vec<BString>,
    },
    /// The preview is still at work, and its globs have read so many names.
    Walking {
        ticket: u64,
        names: u64,
    },
    Previewed {
        ticket: u64,
        trace: Box<Trace>,
    },
    Found {
        ticket: u64,
        finding: Finding,
    },
    Probed {
        ticket: u64,
        outcomes: Vec<Outcome>,
    },
    Completed {
        ticket: u64,
        answer: Box<complete::Answer>,
    },
    Expanded(expansion::Answer),
    Finished(Finished),
    Inventory {
        ticket: u64,
        entries: Vec<Entry>,
    },
    Surveyed {
        ticket: u64,
        survey: Result<Box<Survey>, String>,
    },
    Stopped {
        stop: Box<Stop>,
        context: Context,
    },
    /// An error has ended the script.
    Failed {
        place: Place,
        message: BString,
    },
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Finished {
    pub status: i32,
    /// The line as the history has it, with `!!` and the like replaced.
    pub recorded: Option<BString>,
    /// The line is not meant for a history file, as under HIST_IGNORE_SPACE.
    pub is_private: bool,
    /// What `print -z` left for the next line.
    pub pushed: Option<BString>,
    pub trace: Option<Box<Trace>>,
    /// `directory` if the line changed that, and then `$name` for each parameter that it changed.
    pub changed: Vec<String>,
    pub context: Context,
}

/// What the header says about the shell, and what the line editor needs of it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Context {
    /// With `~` for the home directory.
    pub directory: BString,
    /// Those that differ from `zsh -f`, as `setopt` spells them.
    pub options: Vec<String>,
    pub editing: Box<crate::edit::Settings>,
}

pub fn send(stream: &mut impl Write, message: &impl Serialize) -> io::Result<()> {
    let body = postcard::to_stdvec(message).map_err(io::Error::other)?;
    let length = u32::try_from(body.len()).map_err(io::Error::other)?;
    stream.write_all(&length.to_le_bytes())?;
    stream.write_all(&body)
}

/// Reads no further than the end of the message, so that polling the stream tells whether another waits.
pub fn receive<T: DeserializeOwned>(stream: &mut impl Read) -> io::Result<T> {
    let mut length = [0; 4];
    stream.read_exact(&mut length)?;
    let mut body = Vec::new();
    stream.take(u32::from_le_bytes(length).into()).read_to_end(&mut body)?;
    postcard::from_bytes(&body).map_err(io::Error::other)
}
