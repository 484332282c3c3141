//! The single-letter forms of options, and `$-`.

use super::{Opt, Options};

/// A letter, its option, and the value that `-letter` gives it.
type Letter = (u8, Opt, bool);

const NATIVE: &[Letter] = &[
    (b'0', Opt::Correct, true),
    (b'1', Opt::PrintExitValue, true),
    (b'2', Opt::BadPattern, false),
    (b'3', Opt::Nomatch, false),
    (b'4', Opt::GlobDots, true),
    (b'5', Opt::Notify, true),
    (b'6', Opt::BgNice, true),
    (b'7', Opt::IgnoreEof, true),
    (b'8', Opt::MarkDirs, true),
    (b'9', Opt::AutoList, true),
    (b'B', Opt::Beep, false),
    (b'C', Opt::Clobber, false),
    (b'D', Opt::PushdToHome, true),
    (b'E', Opt::PushdSilent, true),
    (b'F', Opt::Glob, false),
    (b'G', Opt::NullGlob, true),
    (b'H', Opt::RmStarSilent, true),
    (b'I', Opt::IgnoreBraces, true),
    (b'J', Opt::AutoCd, true),
    (b'K', Opt::BangHist, false),
    (b'L', Opt::SunKeyboardHack, true),
    (b'M', Opt::SingleLineZle, true),
    (b'N', Opt::AutoPushd, true),
    (b'O', Opt::CorrectAll, true),
    (b'P', Opt::RcExpandParam, true),
    (b'Q', Opt::PathDirs, true),
    (b'R', Opt::LongListJobs, true),
    (b'S', Opt::RecExact, true),
    (b'T', Opt::CdableVars, true),
    (b'U', Opt::MailWarning, true),
    (b'V', Opt::PromptCr, false),
    (b'W', Opt::AutoResume, true),
    (b'X', Opt::ListTypes, true),
    (b'Y', Opt::MenuComplete, true),
    (b'Z', Opt::Zle, true),
    (b'a', Opt::AllExport, true),
    (b'd', Opt::GlobalRcs, false),
    (b'e', Opt::ErrExit, true),
    (b'f', Opt::Rcs, false),
    (b'g', Opt::HistIgnoreSpace, true),
    (b'h', Opt::HistIgnoreDups, true),
    (b'i', Opt::Interactive, true),
    (b'k', Opt::InteractiveComments, true),
    (b'l', Opt::Login, true),
    (b'm', Opt::Monitor, true),
    (b'n', Opt::Exec, false),
    (b'p', Opt::Privileged, true),
    (b'r', Opt::Restricted, true),
    (b's', Opt::ShinStdin, true),
    (b't', Opt::SingleCommand, true),
    (b'u', Opt::Unset, false),
    (b'v', Opt::Verbose, true),
    (b'w', Opt::ChaseLinks, true),
    (b'x', Opt::Xtrace, true),
    (b'y', Opt::ShWordSplit, true),
];

const BOURNE: &[Letter] = &[
    (b'C', Opt::Clobber, false),
    (b'T', Opt::TrapsAsync, true),
    (b'X', Opt::MarkDirs, true),
    (b'a', Opt::AllExport, true),
    (b'b', Opt::Notify, true),
    (b'e', Opt::ErrExit, true),
    (b'f', Opt::Glob, false),
    (b'i', Opt::Interactive, true),
    (b'l', Opt::Login, true),
    (b'm', Opt::Monitor, true),
    (b'n', Opt::Exec, false),
    (b'p', Opt::Privileged, true),
    (b'r', Opt::Restricted, true),
    (b's', Opt::ShinStdin, true),
    (b't', Opt::SingleCommand, true),
    (b'u', Opt::Unset, false),
    (b'v', Opt::Verbose, true),
    (b'x', Opt::Xtrace, true),
];

impl Options {
    fn letters(&self) -> &'static [Letter] {
        if self.on(Opt::ShOptionLetters) { BOURNE } else { NATIVE }
    }

    /// The option that `-letter` sets and the value that it gets: `-F` is `(Glob, false)`.
    pub fn by_letter(&self, letter: u8) -> Option<(Opt, bool)> {
        self.letters().iter().find(|entry| entry.0 == letter).map(|&(_, option, on)| (option, on))
    }

    /// `$-`
    pub fn active_letters(&self) -> Vec<u8> {
        self.letters().iter().filter(|&&(_, option, on)| self.on(option) == on).map(|entry| entry.0).collect()
    }
}
