//! `getopts`. Its place is `$OPTIND`, and within that word `State::option_offset`.

use bstr::{BString, ByteSlice};

use crate::{
    error::Error,
    exec::{
        Shell,
        builtins::{Call, Failure, Outcome},
    },
    expand::{Host, assign::Assigned},
    options::Opt,
    state::Value,
};

struct Scan<'a> {
    words: &'a [BString],
    /// From 0, unlike `$OPTIND`.
    index: usize,
    offset: usize,
}

enum Found {
    Known(BString),
    Unknown,
    ValueMissing,
}

pub fn getopts(shell: &mut Shell, call: &mut Call) -> Outcome {
    call.skip_end_of_flags();
    let [letters, name, words @ ..] = call.arguments.as_slice() else {
        return Err(Failure::new("not enough arguments"));
    };
    let positional = shell.state.array("@").unwrap_or_default();
    let words = if words.is_empty() { &positional } else { words };
    let mut scan = match shell.state.kept_integer("OPTIND") {
        number @ 1.. => Scan { words, index: number as usize - 1, offset: shell.state.option_offset },
        _ => Scan { words, index: 0, offset: 0 },
    };
    let (quiet, letters) =
        letters.strip_prefix(b":").map_or((false, letters.as_slice()), |letters| (true, letters));
    let next = scan.next_letter().map(|option| (option, scan.classify(option[1], letters)));
    if matches!(next, Some((_, Found::Unknown | Found::ValueMissing))) && shell.state.on(Opt::PosixBuiltins) {
        scan.next_word();
    }
    shell.state.option_offset = scan.offset;
    shell.state.set_for_shell("OPTIND", Value::Integer(scan.index as i64 + 1));
    if shell.state.taint.taints_writes() {
        [&*name.to_str_lossy(), "OPTARG"].into_iter().for_each(|name| shell.state.make_unknown(name));
    }
    let Some((option, found)) = next else { return Ok(1) };
    let (result, argument) = report(shell, option, found, quiet);
    shell.state.set_for_shell("OPTARG", Value::Scalar(argument));
    shell.expander().assign_to(name, Assigned::Scalar(result), false)?;
    Ok(0)
}

/// The values of the named parameter and of `$OPTARG`.
fn report(shell: &mut Shell, option: [u8; 2], found: Found, quiet: bool) -> (BString, BString) {
    let spelled = BString::from(option.strip_prefix(b"-").unwrap_or(&option));
    let complaint = match found {
        Found::Known(value) => return (spelled, value),
        Found::Unknown if quiet => return ("?".into(), spelled),
        Found::ValueMissing if quiet => return (":".into(), spelled),
        Found::Unknown => Error::about("bad option", option),
        Found::ValueMissing => Error::new([&b"argument expected after "[..], &option, b" option"].concat()),
    };
    shell.warn(complaint);
    ("?".into(), BString::default())
}

impl Scan<'_> {
    fn next_word(&mut self) {
        (self.index, self.offset) = (self.index + 1, 0);
    }

    /// The sign and letter of the next option. A word is left only by the call after its last letter.
    fn next_letter(&mut self) -> Option<[u8; 2]> {
        if self.offset > 0 && self.offset >= self.words.get(self.index).filter(|it| !it.is_empty())?.len() {
            self.next_word();
        }
        let word = self.words.get(self.index)?;
        if self.offset == 0 {
            match word.as_slice() {
                b"--" => self.next_word(),
                [b'-' | b'+', _, ..] => self.offset = 1,
                _ => {}
            }
        }
        let letter = *word.get(self.offset).filter(|_| self.offset > 0)?;
        self.offset += 1;
        Some([if word[0] == b'+' { b'+' } else { b'-' }, letter])
    }

    fn classify(&mut self, letter: u8, letters: &[u8]) -> Found {
        let Some(place) = letters.find_byte(letter).filter(|_| letter != b':') else { return Found::Unknown };
        if letters.get(place + 1) != Some(&b':') {
            return Found::Known(BString::default());
        }
        let value = match (&self.words[self.index][self.offset..], self.words.get(self.index + 1)) {
            ([], None) => return Found::ValueMissing,
            ([], Some(next)) => {
                self.next_word();
                next.clone()
            }
            (attached, _) => attached.into(),
        };
        self.next_word();
        Found::Known(value)
    }
}
