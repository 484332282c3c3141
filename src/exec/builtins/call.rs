//! What a builtin declares, what it is given and what it returns.

use std::io;

use bstr::BString;

use crate::{
    error::Error,
    exec::{Flow, Shell},
    expand::assign::Prepared,
    source::Span,
    state::Status,
    syntax::print,
};

pub struct Builtin {
    pub name: &'static str,
    pub run: fn(&mut Shell, &mut Call) -> Outcome,
    /// Its flag letters, or none if it reads its own arguments. After a letter, `:` means that it takes
    /// a value and `%` that it may take a number. A leading `+` allows `+x` as well as `-x`.
    pub flags: Option<&'static str>,
    pub when_unknown: WhenUnknown,
    pub reach: Reach,
    /// Its result depends on what is on the disk.
    pub reads_files: bool,
}

/// The most that a builtin can change. A preview that cannot run it, or must compare two outcomes, goes by this.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// Nothing in the shell: it prints, and has a status.
    Output,
    /// Parameters, options and the directory. For anything more it calls `Course::note_change` itself.
    Parameters,
    /// It runs other code, which answers for itself.
    Code,
    Anything,
}

/// What a preview does with a builtin that has an unknown argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WhenUnknown {
    /// Does not run it, and assumes that it succeeds.
    Hold,
    /// Runs it; what it prints and assigns is unknown. It must itself doubt what other values would have changed.
    Run,
}

impl Builtin {
    pub const fn new(name: &'static str, run: fn(&mut Shell, &mut Call) -> Outcome) -> Self {
        Self {
            name,
            run,
            flags: None,
            when_unknown: WhenUnknown::Hold,
            reach: Reach::Anything,
            reads_files: false,
        }
    }

    pub const fn flags(self, letters: &'static str) -> Self {
        Self { flags: Some(letters), ..self }
    }

    pub const fn reaches(self, reach: Reach) -> Self {
        Self { reach, ..self }
    }

    pub const fn reads_files(self) -> Self {
        Self { reads_files: true, ..self }
    }

    pub const fn runs_on_unknown(self) -> Self {
        Self { when_unknown: WhenUnknown::Run, ..self }
    }

    /// Whether POSIX_BUILTINS makes its failed redirections fatal, and the assignments before it last.
    pub fn is_special(&self) -> bool {
        const SPECIAL: [&str; 20] = [
            ".", ":", "break", "continue", "declare", "eval", "exit", "export", "float", "integer", "local",
            "readonly", "return", "set", "shift", "source", "times", "trap", "typeset", "unset",
        ];
        SPECIAL.contains(&self.name)
    }

    /// Reads the flags and runs the builtin. `call.arguments` starts after the builtin's name.
    pub fn invoke(&self, shell: &mut Shell, call: &mut Call) -> Outcome {
        if let Some(letters) = self.flags {
            call.read_flags(letters)?;
        }
        (self.run)(shell, call)
    }
}

pub struct Call {
    pub name: &'static str,
    /// What is left after the flags.
    pub arguments: Vec<BString>,
    /// For `typeset` and its family: the assignments that the parser recognised. Each stands in
    /// `arguments` as its bare target, at the position given here counted from the end.
    pub assignments: Vec<(usize, Prepared)>,
    /// False in a preview if a held value went into the arguments.
    pub known: bool,
    /// An unknown argument may really be several.
    pub may_have_more_words: bool,
    /// Its status is the same whatever the unknown values are.
    pub is_sure: bool,
    /// It was given a flag that it does not have.
    pub has_bad_flag: bool,
    /// The status of other code, which is the builtin's too.
    pub passed_status: Option<Status>,
    pub span: Span,
    /// Written to standard output when the builtin returns, also if it fails.
    pub output: Vec<u8>,
    /// Set by `break`, `return`, `eval` and the like.
    pub flow: Flow,
    /// The first thing that it printed as an error, for the trace.
    pub complaint: Option<BString>,
    flags: Vec<Flag>,
}

struct Flag {
    letter: u8,
    minus: bool,
    value: Option<BString>,
}

/// The builtin's status.
pub type Outcome = Result<i32, Failure>;

pub enum Failure {
    /// Printed after the builtin's name; the line goes on.
    Message { text: BString, status: i32 },
    /// Printed after the builtin's name; the line is abandoned.
    Fatal(BString),
    /// An error of the shell itself; the line is abandoned.
    Shell(Error),
    /// A system call failed, or the gate held it back.
    System(io::Error),
}

impl Failure {
    pub fn new(text: impl Into<BString>) -> Self {
        Self::Message { text: text.into(), status: 1 }
    }

    /// zsh's usual form, `problem: subject`.
    pub fn about(problem: &str, subject: impl AsRef<[u8]>) -> Self {
        Self::new(Error::about(problem, subject).message.clone())
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Shell(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::System(error)
    }
}

impl Call {
    pub fn new(name: &'static str, arguments: Vec<BString>, span: Span) -> Self {
        let (assignments, output, flags) = Default::default();
        Self {
            name,
            arguments,
            assignments,
            known: true,
            may_have_more_words: false,
            is_sure: false,
            has_bad_flag: false,
            passed_status: None,
            span,
            output,
            flow: Flow::Next,
            complaint: None,
            flags,
        }
    }

    /// Ends with the status that the shell has now, without reading it.
    pub fn pass_status(&mut self, shell: &Shell) -> Outcome {
        Ok(self.passed_status.insert(shell.state.status).shown())
    }

    /// Whether `-x` was given.
    pub fn has(&self, letter: u8) -> bool {
        self.sign(letter) == Some(true)
    }

    /// True for `-x`, false for `+x`; the last one counts.
    pub fn sign(&self, letter: u8) -> Option<bool> {
        self.flag(letter).map(|flag| flag.minus)
    }

    pub fn value(&self, letter: u8) -> Option<&BString> {
        self.flag(letter)?.value.as_ref()
    }

    /// One level of indentation in the listing of a function: a tab, or the spaces of `-x`.
    pub fn indent(&self) -> Result<Vec<u8>, Failure> {
        let Some(width) = self.value(b'x') else { return Ok(print::TAB.to_vec()) };
        let width = str::from_utf8(width).ok().and_then(|width| width.trim_start().parse::<i16>().ok());
        let width = width.ok_or_else(|| Failure::new("number expected after -x"))?;
        Ok(vec![b' '; width.try_into().unwrap_or(0)])
    }

    /// For a builtin without flags: the arguments, less a first `--`.
    pub fn take_operands(&mut self) -> Vec<BString> {
        self.skip_end_of_flags();
        std::mem::take(&mut self.arguments)
    }

    pub fn print_line(&mut self, line: impl AsRef<[u8]>) {
        self.output.extend_from_slice(line.as_ref());
        self.output.push(b'\n');
    }

    fn flag(&self, letter: u8) -> Option<&Flag> {
        self.flags.iter().rfind(|flag| flag.letter == letter)
    }

    /// Takes a leading `--` off the arguments of a builtin that has no flags.
    pub fn skip_end_of_flags(&mut self) {
        if self.arguments.first().is_some_and(|first| first == "--") {
            self.arguments.remove(0);
        }
    }

    /// Takes the flags off the front of the arguments, up to any signed number. See [`Builtin::flags`].
    pub fn read_flags(&mut self, letters: &str) -> Result<(), Failure> {
        let mut words = std::mem::take(&mut self.arguments).into_iter().peekable();
        let starts_flags = |word: &BString| match word.as_slice() {
            [_, b'0'..=b'9', ..] => false,
            word => word.starts_with(b"-") || (word.starts_with(b"+") && letters.starts_with('+')),
        };
        while let Some(word) = words.next_if(starts_flags) {
            if word.len() == 1 || word == "--" {
                self.flags.push(Flag { letter: word[0], minus: word[0] == b'-', value: None });
                break;
            }
            self.read_cluster(&word, letters.trim_start_matches('+').as_bytes(), &mut words)?;
        }
        self.arguments = words.collect();
        Ok(())
    }

    fn read_cluster(&mut self, word: &[u8], letters: &[u8], words: &mut Words) -> Result<(), Failure> {
        // `--help` is read as `-help`.
        let (sign, mut rest) = (word[0], word.strip_prefix(b"--").unwrap_or(&word[1..]));
        let is_number = |text: &[u8]| text.first().is_some_and(u8::is_ascii_digit);
        while let [letter, after @ ..] = rest {
            let place = letters.iter().position(|known| known == letter && !b":%".contains(known));
            self.has_bad_flag = place.is_none();
            let place = place.ok_or_else(|| Failure::about("bad option", [sign, *letter]))?;
            rest = after;
            let value = match letters.get(place + 1) {
                Some(b':') if rest.is_empty() => {
                    Some(words.next().ok_or_else(|| Failure::about("argument expected", [sign, *letter]))?)
                }
                Some(b':') => Some(std::mem::take(&mut rest).into()),
                Some(b'%') if is_number(rest) => Some(std::mem::take(&mut rest).into()),
                // The letters after the one that takes the next word are lost: `typeset -LZ 3` is `-L 3`.
                Some(b'%') => words.next_if(|next| is_number(next)).inspect(|_| rest = &[]),
                _ => None,
            };
            self.flags.push(Flag { letter: *letter, minus: sign == b'-', value });
        }
        Ok(())
    }
}

type Words = std::iter::Peekable<std::vec::IntoIter<BString>>;
