//! Keeping what the isolation may have caused from passing for known: `$(curl …)/x` must not become `/x`.
//!
//! The evidence is counted for the whole trial. A command is judged by what has been added while it ran.

use std::sync::atomic::Ordering::SeqCst;

use bstr::ByteSlice;

use crate::{
    exec::Shell,
    os::{
        descriptor::{self, Mode},
        empty_input::{EmptyInput, Stamp},
        sandbox,
        tally::Tally,
    },
    source::Span,
    state::Premise,
    syntax::tree::{Command, CommandKind, Pipeline},
    trial::{Interference, Obstacle},
};

/// Their work is to ask about the terminal, which leaves no trace.
const ASK_TERMINAL: [&str; 3] = ["tty", "stty", "tput"];
/// They search their input if that is a file, and the directory if it is a device such as the terminal.
const PREFER_INPUT: [&str; 5] = ["rg", "ag", "ack", "ug", "ugrep"];

pub(super) struct Evidence {
    input: Option<EmptyInput>,
    terminal_questions: Tally<1>,
    programs: Tally<1>,
    /// What this process has already made assumptions about.
    noticed: Mark,
}

/// The evidence at one moment.
#[derive(Clone, Copy, Default)]
pub(in crate::exec) struct Mark {
    refused: Option<Interference>,
    input_read: Stamp,
    terminal_questions: u64,
    programs: u64,
}

/// Something that a real run has and the trial lacked.
#[derive(Clone, Copy)]
struct Lack {
    /// Completes "… does the same".
    words: &'static str,
    /// Many programs try this in passing and do as well without, as `ps` does with the terminal.
    is_often_harmless: bool,
}

impl Lack {
    const INPUT: Self = Self { words: "with your input", is_often_harmless: false };
    const TERMINAL: Self = Self { words: "at a terminal", is_often_harmless: false };
    const UNSEEN: Self = Self { words: "outside the trial", is_often_harmless: true };

    fn of(obstacle: Obstacle) -> Self {
        let (words, is_often_harmless) = match obstacle {
            Obstacle::Network => ("with a network", false),
            Obstacle::LocalSocket => ("where it can reach its service", false),
            Obstacle::Process => ("where it can reach other processes", false),
            Obstacle::Privilege => ("with its privileges", false),
            Obstacle::Cap => ("without the trial's caps", false),
            Obstacle::ForeignProgram => (Self::UNSEEN.words, false),
            Obstacle::Write => ("where it may write", true),
            Obstacle::Lock => ("where it may lock files", true),
            Obstacle::Device => ("with the terminal and other devices", true),
            Obstacle::OtherCall => (Self::UNSEEN.words, true),
        };
        Self { words, is_often_harmless }
    }
}

impl Evidence {
    pub fn start() -> Self {
        let (input, noticed) = (EmptyInput::install().ok(), Mark::default());
        let evidence =
            Self { input, terminal_questions: Tally::zeroed(), programs: Tally::zeroed(), noticed };
        Self { noticed: evidence.mark(), ..evidence }
    }

    fn mark(&self) -> Mark {
        Mark {
            refused: sandbox::interference().filter(|_| self.input.is_some()),
            input_read: self.input.as_ref().map(EmptyInput::last_read).unwrap_or_default(),
            terminal_questions: self.terminal_questions[0].load(SeqCst),
            programs: self.programs[0].load(SeqCst),
        }
    }
}

impl Mark {
    /// The gravest. Where the system counts nothing, every program is in doubt.
    fn lack_since(self, earlier: Self) -> Option<Lack> {
        let refused = self.refused.zip(earlier.refused).into_iter().flat_map(|(now, then)| now.since(then));
        let others = [
            (self.input_read != earlier.input_read, Lack::INPUT),
            (self.terminal_questions > earlier.terminal_questions, Lack::TERMINAL),
            (self.refused.is_none() && self.programs > earlier.programs, Lack::UNSEEN),
        ];
        let others = others.into_iter().filter_map(|(was_met, lack)| was_met.then_some(lack));
        refused.map(Lack::of).chain(others).min_by_key(|lack| lack.is_often_harmless)
    }
}

impl Shell {
    fn evidence(&self) -> Option<&Evidence> {
        self.live.as_ref().map(|live| &live.evidence)
    }

    /// Nothing outside a traced trial.
    #[inline]
    pub(in crate::exec) fn trial_mark(&self) -> Option<Mark> {
        self.evidence().map(Evidence::mark)
    }

    fn lack_since(&self, before: Option<Mark>) -> Option<Lack> {
        before.and_then(|before| self.trial_mark()?.lack_since(before))
    }

    pub(in crate::exec) fn is_undisturbed_since(&self, before: Option<Mark>) -> bool {
        self.lack_since(before).is_none()
    }

    /// After each pipeline. The line stops where it uses an unknown value, but not where it only stores one.
    #[inline]
    pub(in crate::exec) fn account_for_trial(&mut self, pipeline: &Pipeline, goes_on: bool) {
        if self.live.is_none() {
            return;
        }
        self.notice_isolation(&pipeline.span);
        if goes_on && pipeline.commands.last().is_some_and(has_only_words) {
            self.process.real_since = Some(self.state.taint.mark());
            if self.state.status.is_held() && !self.has_met_unknown() {
                // It is that of a `read`, which found the end of its input.
                self.set_status(1);
            }
        }
    }

    /// What follows rests on an assumption, if the code at `span` has met the isolation.
    fn notice_isolation(&mut self, span: &Span) {
        let Some(live) = &mut self.live else { return };
        let now = live.evidence.mark();
        let lack = now.lack_since(std::mem::replace(&mut live.evidence.noticed, now));
        // The hooks of the prompt are not traced, and are no part of the line.
        if let Some(lack) = lack.filter(|_| self.tracer.limits().is_some()) {
            // It may as well have been a job in the background.
            let code =
                if self.jobs.table.is_empty() { span.as_written().text().into() } else { "the line".into() };
            self.assume(span, Premise::ActsAlike { code, given: lack.words.into() });
        }
    }

    /// Whether the `output` of the substitution at `span`, which began at `before`, says nothing of a real run's.
    pub(in crate::exec) fn is_spoilt(&mut self, output: &[u8], span: &Span, before: Option<Mark>) -> bool {
        let is_cut_short = before.is_some() && self.process.met_unknown;
        let Some(lack) = self.lack_since(before) else { return is_cut_short };
        self.notice_isolation(span);
        is_cut_short || !lack.is_often_harmless || output.trim().is_empty() || self.state.status.shown() != 0
    }

    /// The shell has read to the end of a descriptor, where a real run may find more.
    pub(in crate::exec) fn doubt_end_of_input(&self) {
        let lack = self.lack_since(self.evidence().map(|evidence| evidence.noticed));
        if lack.is_some_and(|lack| !lack.is_often_harmless) {
            self.state.taint.note_unknown_read();
        }
    }

    /// For `[[ -t number ]]`.
    pub(in crate::exec) fn note_terminal_question(&self, number: i32) {
        if let Some(evidence) = self.evidence().filter(|_| (0..=2).contains(&number)) {
            evidence.terminal_questions[0].fetch_add(1, SeqCst);
        }
    }

    /// For `[[ -d /proc/$pid ]]`, which opens nothing. Under the overlay, the processes outside are not there.
    pub(in crate::exec) fn note_process_question(&self, path: &[u8]) {
        if path.starts_with(b"/proc/") && self.evidence().is_some() {
            sandbox::note_opening(crate::os::files::path(path), libc::O_RDONLY);
        }
    }

    /// In the process that is about to become the program.
    pub(in crate::exec) fn prepare_trial_for(&self, program: &[u8]) {
        let Some(evidence) = self.evidence() else { return };
        let name = program.rsplit(|&byte| byte == b'/').next().unwrap_or_default();
        let is_among = |names: &[&str]| names.iter().any(|known| known.as_bytes() == name);
        evidence.programs[0].fetch_add(1, SeqCst);
        evidence.terminal_questions[0].fetch_add(is_among(&ASK_TERMINAL).into(), SeqCst);
        if is_among(&PREFER_INPUT) && evidence.input.as_ref().is_some_and(|input| input.is_at(0)) {
            let _ = descriptor::open(b"/dev/null", Mode::Read).and_then(|null| descriptor::install(&null, 0));
        }
    }
}

/// Such a command stops by itself at an unknown argument. `read x <<<$unknown` would take the placeholder for text.
fn has_only_words(command: &Command) -> bool {
    matches!(command.kind, CommandKind::Simple(_)) && command.redirections.is_empty()
}
