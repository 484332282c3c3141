//! The tests of one operand, such as `-f` and `-n`.

use crate::{
    error::Result,
    exec::Shell,
    options::{self, Opt},
    os::{
        files::{self, Access},
        listing::{Kind, Status},
        users,
    },
    state::Type,
    text::Text,
    trace::condition::Truth,
};

pub const LETTERS: &[u8] = b"abcdefghknoprstuvwxzGLNOS";

impl Shell {
    /// Also gives the kind of the file that was tested, if any.
    pub(super) fn unary_test(&mut self, letter: u8, operand: &Text) -> Result<(Truth, Option<Kind>)> {
        let text = operand.bytes();
        let truth = match letter {
            // Its subscript, or all of it, is arithmetic.
            b'v' | b't' if operand.unknown => {
                self.state.note_unknown_may_assign();
                self.unknown_truth()
            }
            _ if operand.unknown => self.unknown_truth(),
            b'n' => (!text.is_empty()).into(),
            b'z' => text.is_empty().into(),
            b'o' => self.option_is_on(text),
            b'v' => self.parameter_is_set(text)?.into(),
            b't' => {
                let number = i32::try_from(self.expander().integer(text)?);
                number
                    .inspect(|&number| self.note_terminal_question(number))
                    .is_ok_and(|number| self.is_terminal(number))
                    .into()
            }
            _ => {
                self.note_process_question(text);
                self.note_status_read(Some(text), matches!(letter, b's' | b'N'));
                let status = self.status_for_test(text, !matches!(letter, b'h' | b'L'));
                let holds = status.is_some_and(|status| file_passes(letter, text, &status));
                return Ok((holds.into(), status.map(|status| status.kind())));
            }
        };
        Ok((truth, None))
    }

    pub(super) fn unknown_truth(&self) -> Truth {
        self.state.taint.note_unknown_read();
        Truth::Unknown
    }

    /// `/dev/fd/n` means the open file, whether or not the system has such a directory.
    pub(super) fn status_for_test(&self, path: &[u8], follow_link: bool) -> Option<Status> {
        let descriptor =
            path.strip_prefix(b"/dev/fd/").and_then(|number| str::from_utf8(number).ok()?.parse().ok());
        match descriptor {
            Some(descriptor) if follow_link => Status::of_descriptor(descriptor).ok(),
            _ => Status::of(path, follow_link).ok(),
        }
    }

    fn option_is_on(&self, name: &[u8]) -> Truth {
        let found = match name {
            &[letter] => self.state.options.by_letter(letter),
            _ => options::lookup(name),
        };
        match found {
            Some((option, on)) => (self.state.on(option) == on).into(),
            None if self.state.on(Opt::PosixBuiltins) => Truth::False,
            None => Truth::NoSuchOption,
        }
    }

    /// What is not a parameter's name is not set, and neither is a part of a scalar.
    fn parameter_is_set(&mut self, target: &[u8]) -> Result<bool> {
        let (name, subscript) = target.split_at(memchr::memchr(b'[', target).unwrap_or(target.len()));
        let Ok(name) = str::from_utf8(name) else { return Ok(false) };
        self.expander().check_imported(name)?;
        self.state.note_presence_read(name);
        Ok(match self.state.describe(name) {
            _ if name == "@" => false,
            Some(_) if subscript.is_empty() => !self.state.is_only_declared(name),
            Some((Type::Array | Type::Assoc, _)) => self.expander().has_element(target)?,
            _ => false,
        })
    }
}

fn file_passes(letter: u8, path: &[u8], status: &Status) -> bool {
    match letter {
        b'b' => status.kind() == Kind::BlockDevice,
        b'c' => status.kind() == Kind::CharacterDevice,
        b'd' => status.kind() == Kind::Directory,
        b'f' => status.kind() == Kind::File,
        b'h' | b'L' => status.kind() == Kind::Link,
        b'p' => status.kind() == Kind::Pipe,
        b'S' => status.kind() == Kind::Socket,
        b'u' => status.mode & 0o4000 != 0,
        b'g' => status.mode & 0o2000 != 0,
        b'k' => status.mode & 0o1000 != 0,
        b's' => status.size > 0,
        b'r' => files::can(path, Access::R_OK),
        b'w' => files::can(path, Access::W_OK),
        b'x' => files::can(path, Access::X_OK),
        b'O' => status.user == users::effective_user(),
        b'G' => status.group == users::effective_group(),
        b'N' => status.accessed <= status.modified,
        _ => true,
    }
}
