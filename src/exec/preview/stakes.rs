//! Which files well-known programs would work on or overwrite, judging by their arguments.

use bstr::ByteSlice;

use crate::{
    exec::Shell,
    os::files,
    text::Text,
    trace::review::{Loss, Named, Review},
};

/// Operands past this many are taken to be files without looking, as each look delays the preview.
const LOOKED_AT: usize = 5_000;
/// Programs that run their arguments, each with its short options that take a value.
const WRAPPERS: [(&str, &str); 5] =
    [("sudo", "CDghpRTUu"), ("doas", "Cu"), ("env", "u"), ("nice", "n"), ("nohup", "")];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Habit {
    /// Works on each operand.
    Each,
    /// The same, after a mode or an owner.
    AllButFirst,
    /// Destroys what each operand holds.
    Overwrites,
    /// Puts its operands in place of the last, or into it.
    Places,
    /// `sed -i`
    Edits,
    /// `dd of=…`
    Converts,
}

/// Each with its short options that take a value.
#[rustfmt::skip]
const PROGRAMS: [(&str, Habit, &str); 15] = [
    ("rm", Habit::Each, ""), ("rmdir", Habit::Each, ""), ("unlink", Habit::Each, ""),
    ("chmod", Habit::AllButFirst, ""), ("chown", Habit::AllButFirst, ""), ("chgrp", Habit::AllButFirst, ""),
    ("shred", Habit::Overwrites, "ns"), ("truncate", Habit::Overwrites, "rs"), ("tee", Habit::Overwrites, ""),
    ("mv", Habit::Places, "St"), ("cp", Habit::Places, "St"), ("ln", Habit::Places, "St"), ("install", Habit::Places, "Stgmo"),
    ("sed", Habit::Edits, "efl"), ("dd", Habit::Converts, ""),
];

/// The long options that matter, as their short ones.
#[rustfmt::skip]
const LONG: [(&str, u8); 16] = [
    ("recursive", b'R'), ("archive", b'a'), ("append", b'a'), ("force", b'f'), ("no-clobber", b'n'),
    ("target-directory", b't'), ("no-target-directory", b'T'), ("suffix", b'S'), ("size", b's'),
    ("reference", b'r'), ("in-place", b'i'), ("expression", b'e'), ("file", b'f'), ("mode", b'm'),
    ("owner", b'o'), ("group", b'g'),
];

#[derive(Default)]
struct Call<'a> {
    letters: Vec<u8>,
    /// The value of `-t`.
    target: Option<Text>,
    operands: Vec<&'a Text>,
}

impl<'a> Call<'a> {
    fn parse(arguments: &'a [Text], valued: &str) -> Self {
        let (mut call, mut rest) = (Self::default(), arguments.iter());
        while let Some(argument) = rest.next() {
            match argument.bytes() {
                b"--" => call.operands.extend(rest.by_ref()),
                [b'-', option @ ..] if !option.is_empty() => match call.take_option(option, valued) {
                    Some((b't', Some(value))) => {
                        call.target =
                            Some(argument.slice(argument.bytes().len() - value.len()..argument.bytes().len()))
                    }
                    Some((b't', None)) => call.target = rest.next().cloned(),
                    Some((_, None)) => drop(rest.next()),
                    _ => {}
                },
                _ => call.operands.push(argument),
            }
        }
        call
    }

    /// Gives the letter that takes a value, if one does, and that value if it is in the same word.
    fn take_option<'b>(&mut self, option: &'b [u8], valued: &str) -> Option<(u8, Option<&'b [u8]>)> {
        let (letters, value) = match option.strip_prefix(b"-") {
            Some(long) => {
                let (name, value) =
                    long.split_once_str("=").map_or((long, None), |(name, value)| (name, Some(value)));
                (std::slice::from_ref(&LONG.iter().find(|(known, _)| known.as_bytes() == name)?.1), value)
            }
            None => {
                let (letters, value) =
                    option.split_at(option.find_byteset(valued).map_or(option.len(), |at| at + 1));
                (letters, Some(value).filter(|value| !value.is_empty()))
            }
        };
        self.letters.extend(letters);
        letters.last().filter(|last| valued.as_bytes().contains(last)).map(|&last| (last, value))
    }

    fn has(&self, letters: &str) -> bool {
        self.letters.find_byteset(letters).is_some()
    }

    fn drop_first(&mut self) {
        self.operands.drain(..self.operands.len().min(1));
    }
}

struct Judge<'a> {
    review: &'a mut Review,
    program: &'static str,
    directory_is_known: bool,
}

impl Shell {
    /// For a program that is held.
    pub(in crate::exec) fn note_stakes(&mut self, arguments: &[Text]) {
        let [name, arguments @ ..] = unwrapped(arguments) else { return };
        let Some(&(program, habit, valued)) =
            PROGRAMS.iter().find(|(known, ..)| known.as_bytes() == last_part(name.bytes()))
        else {
            return;
        };
        let is_new = self.is_first_to_judge((program, Vec::from_iter(arguments.iter().map(Text::bytes))));
        let Some(review) = self.tracer.review().filter(|_| is_new) else { return };
        let directory_is_known = !self.state.taint.directory_unknown;
        Judge { review, program, directory_is_known }.judge(habit, Call::parse(arguments, valued));
    }

    /// For a redirection that is held.
    pub(super) fn note_truncation(&mut self, path: &[u8]) {
        if self.is_first_to_judge(path)
            && let (Some(review), Some(loss)) = (self.tracer.review(), loss_of(path, None))
        {
            review.add_loss(loss);
        }
    }

    /// Another outcome lists only the stakes that no earlier one has.
    fn is_first_to_judge(&mut self, deed: impl std::hash::Hash) -> bool {
        let Some(simulation) = &mut self.world.simulation else { return true };
        let deed = crate::state::digest((deed, &self.state.directories.current));
        simulation.ledger.judged.insert(deed);
        simulation.earlier.as_ref().is_none_or(|earlier| !earlier.judged.contains(&deed))
    }
}

fn unwrapped(mut arguments: &[Text]) -> &[Text] {
    while let [name, rest @ ..] = arguments
        && let Some((_, valued)) =
            WRAPPERS.iter().find(|(known, _)| known.as_bytes() == last_part(name.bytes()))
    {
        let operands = Call::parse(rest, valued).operands;
        let command = operands.into_iter().find(|word| !word.bytes().contains(&b'='));
        let start = command.and_then(|command| rest.iter().position(|word| std::ptr::eq(word, command)));
        arguments = &rest[start.unwrap_or(rest.len())..];
    }
    arguments
}

fn last_part(path: &[u8]) -> &[u8] {
    path.rsplit_str("/").find(|part| !part.is_empty()).unwrap_or_default()
}

fn loss_of(path: &[u8], program: Option<&str>) -> Option<Loss> {
    let file = files::stat(path).ok().filter(|file| file.is_file())?;
    Some(Loss { path: path.into(), size: file.len(), program: program.map(String::from) })
}

impl Judge<'_> {
    fn judge(&mut self, habit: Habit, mut call: Call) {
        match habit {
            Habit::Each => {}
            // The mode of `chmod -x file` looks like an option.
            Habit::AllButFirst if call.has("rwxXst") => {}
            Habit::AllButFirst => call.drop_first(),
            Habit::Overwrites if call.has("a") => return,
            Habit::Overwrites => return self.overwrite_all(&call.operands),
            Habit::Places => self.place(&mut call),
            Habit::Edits if !call.has("i") => return,
            Habit::Edits => {
                if !call.has("ef") {
                    call.drop_first();
                }
                return self.overwrite_all(&call.operands);
            }
            Habit::Converts => {
                let outputs = call
                    .operands
                    .iter()
                    .filter(|word| !word.unknown)
                    .filter_map(|word| word.bytes().strip_prefix(b"of="));
                return outputs.for_each(|path| self.overwrite(path));
            }
        }
        let descends =
            self.program == "mv" || call.has(if habit == Habit::AllButFirst { "R" } else { "rRa" });
        if self.program != "ln" && !call.operands.is_empty() {
            self.count(&call.operands, descends);
        }
    }

    /// Leaves only the sources among the operands.
    fn place(&mut self, call: &mut Call) {
        let last = if call.target.is_none() && call.operands.len() > 1 { call.operands.pop() } else { None };
        let spares = (self.program != "ln" && call.has("n")) || (self.program == "ln" && !call.has("f"));
        let Some(target) = call.target.as_ref().or(last).filter(|target| !target.unknown && !spares) else {
            return;
        };
        if call.has("T") || !files::stat(target.bytes()).is_ok_and(|found| found.is_dir()) {
            return self.overwrite(target.bytes());
        }
        let directory = target.bytes().trim_end_with(|last| last == '/');
        for source in call.operands.iter().take(LOOKED_AT).filter(|source| !source.unknown) {
            self.overwrite(&[directory, b"/", last_part(source.bytes())].concat());
        }
    }

    fn overwrite_all(&mut self, paths: &[&Text]) {
        paths
            .iter()
            .take(LOOKED_AT)
            .filter(|path| !path.unknown)
            .for_each(|path| self.overwrite(path.bytes()));
    }

    fn overwrite(&mut self, path: &[u8]) {
        if let Some(loss) = loss_of(path, Some(self.program)).filter(|_| self.can_find(path)) {
            self.review.add_loss(loss);
        }
    }

    fn can_find(&self, path: &[u8]) -> bool {
        self.directory_is_known || path.starts_with(b"/")
    }

    fn count(&mut self, operands: &[&Text], descends: bool) {
        let mut named = Named { program: self.program.into(), descends, ..Named::default() };
        for (index, operand) in operands.iter().enumerate() {
            let is_findable = !operand.unknown && self.can_find(operand.bytes());
            *match (is_findable && index < LOOKED_AT).then(|| files::lstat(operand.bytes())) {
                None if !is_findable => &mut named.unknown,
                Some(Ok(found)) if found.is_dir() => &mut named.directories,
                Some(Err(_)) => &mut named.missing,
                _ => &mut named.files,
            } += 1;
        }
        self.review.add_named(named);
    }
}
