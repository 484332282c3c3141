//! The module zsh/stat: `zstat`, also called `stat`.

use std::{collections::VecDeque, io, rc::Rc};

use bstr::{BString, ByteSlice};

use super::{Builtin, Call, Failure, Outcome, Reach::Parameters};
use crate::{
    exec::Shell,
    os::{
        descriptor, files,
        listing::{Kind, Moment, Status},
        time::{self, Zone},
        users,
    },
    state::{Assoc, State, Value},
};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("stat", stat).reaches(Parameters).reads_files(),
    Builtin::new("zstat", stat).reaches(Parameters).reads_files(),
];

const DEFAULT_TIME_FORMAT: &[u8] = b"%a %b %e %k:%M:%S %Z %Y";

/// The value of one element for one file.
enum Field {
    Number(i128),
    Mode,
    User,
    Group,
    Time(Moment),
    Link,
}

type Element = (&'static str, fn(&Status) -> Field);

const ELEMENTS: [Element; 14] = [
    ("device", |status| Field::Number(status.device.into())),
    ("inode", |status| Field::Number(status.inode.into())),
    ("mode", |_| Field::Mode),
    ("nlink", |status| Field::Number(status.links.into())),
    ("uid", |_| Field::User),
    ("gid", |_| Field::Group),
    ("rdev", |status| Field::Number(status.special_device.into())),
    ("size", |status| Field::Number(status.size.into())),
    ("atime", |status| Field::Time(status.accessed)),
    ("mtime", |status| Field::Time(status.modified)),
    ("ctime", |status| Field::Time(status.changed)),
    ("blksize", |status| Field::Number(status.block_size.into())),
    ("blocks", |status| Field::Number(status.blocks.into())),
    ("link", |_| Field::Link),
];

#[derive(Default)]
struct Request {
    /// The flags that take no value.
    letters: Vec<u8>,
    element: Option<Element>,
    array: Option<String>,
    hash: Option<String>,
    descriptor: Option<i32>,
    time_format: Option<BString>,
    files: VecDeque<BString>,
}

/// A file's name, unless it was given by descriptor, and its elements.
type Report = (Option<BString>, Vec<(&'static str, BString)>);

fn stat(shell: &mut Shell, call: &mut Call) -> Outcome {
    let request = Request::read(call.take_operands())?;
    if request.has(b"l") {
        let names = ELEMENTS.map(|(name, _)| name);
        match &request.array {
            Some(array) => shell.state.set(array, Value::array(names.map(BString::from).into()))?,
            None => call.print_line(names.join(" ")),
        }
        return Ok(0);
    }
    let (mut reports, mut status) = (Vec::new(), 0);
    let sources = request.sources()?;
    let mark = shell.state.taint.mark();
    sources.iter().for_each(|file| shell.note_status_read(file.map(|path| path.as_slice()), true));
    if shell.state.taint.read_unknown_since(mark) {
        request.array.iter().chain(&request.hash).for_each(|name| shell.state.make_unknown(name));
        shell.make_output_unknown();
        return Ok(0);
    }
    for (index, file) in sources.iter().enumerate() {
        match request.report(&shell.state, *file) {
            Ok(report) if request.prints() => request.print(call, &report, index + 1 == sources.len()),
            Ok(report) => reports.push(report),
            Err(error) => {
                let subject =
                    file.cloned().unwrap_or_else(|| request.descriptor.unwrap_or(0).to_string().into());
                shell.complain(call, [&subject[..], b": ", descriptor::describe(&error).as_bytes()].concat());
                status = 1;
                if !request.prints() {
                    return Ok(status);
                }
            }
        }
    }
    request.assign(shell, reports)?;
    Ok(status)
}

impl Request {
    fn read(arguments: Vec<BString>) -> Result<Self, Failure> {
        let mut request = Self { files: arguments.into(), ..Self::default() };
        while let Some(word) = request.files.pop_front() {
            match &word[..] {
                [b'-' | b'+'] | [b'-' | b'+', b'-' | b'+', ..] => break,
                [b'+', name @ ..] if request.element.is_none() => {
                    request.element = Some(element_named(name)?)
                }
                [b'-', letters @ ..] => request.read_flags(letters)?,
                _ => {
                    request.files.push_front(word);
                    break;
                }
            }
        }
        if request.array.is_some() && request.hash.is_some() {
            return Err(Failure::new("both array and hash requested"));
        }
        Ok(request)
    }

    fn read_flags(&mut self, letters: &[u8]) -> Result<(), Failure> {
        let plain = letters.iter().take_while(|letter| b"glLnNorstT".contains(letter)).count();
        self.letters.extend(&letters[..plain]);
        let [letter, attached @ ..] = &letters[plain..] else { return Ok(()) };
        let mut value = |what: &str| match attached {
            [] => self.files.pop_front().ok_or_else(|| Failure::new(format!("missing {what}"))),
            _ => Ok(attached.into()),
        };
        match letter {
            b'A' => self.array = Some(value("parameter name")?.to_string()),
            b'H' => self.hash = Some(value("parameter name")?.to_string()),
            b'F' => self.time_format = Some(value("time format")?),
            b'f' => {
                let number = value("file descriptor")?.to_str_lossy().parse();
                self.descriptor = Some(number.map_err(|_| Failure::new("bad file descriptor"))?);
            }
            _ => return Err(Failure::about("bad option", [b'-', *letter])),
        }
        Ok(())
    }

    fn has(&self, any_of: &[u8]) -> bool {
        self.letters.iter().any(|letter| any_of.contains(letter))
    }

    fn prints(&self) -> bool {
        self.array.is_none() && self.hash.is_none()
    }

    fn shows_files(&self) -> bool {
        !self.has(b"N") && (self.has(b"n") || (self.prints() && self.files.len() > 1))
    }

    fn shows_elements(&self) -> bool {
        !self.has(b"T") && (self.has(b"t") || (self.prints() && self.element.is_none()))
    }

    fn examines_links(&self) -> bool {
        self.has(b"L") || self.element.is_some_and(|(name, _)| name == "link")
    }

    /// None stands for the descriptor.
    fn sources(&self) -> Result<Vec<Option<&BString>>, Failure> {
        match (self.descriptor, self.files.len()) {
            (Some(_), 0) => Ok(vec![None]),
            (Some(_), _) => Err(Failure::new("no files allowed with -f")),
            (None, 0) => Err(Failure::new("no files given")),
            (None, 2..) if self.hash.is_some() => Err(Failure::new("only one file allowed with -H")),
            (None, _) => Ok(self.files.iter().map(Some).collect()),
        }
    }

    fn report(&self, state: &State, file: Option<&BString>) -> io::Result<Report> {
        let status = match file {
            Some(path) => Status::of(path, !self.examines_links())?,
            None => Status::of_descriptor(self.descriptor.unwrap_or(0))?,
        };
        let elements = if self.element.is_some() { self.element.as_slice() } else { &ELEMENTS };
        let values =
            elements.iter().map(|(name, field)| (*name, self.spell(state, field(&status), &status, file)));
        Ok((file.filter(|_| self.shows_files()).cloned(), values.collect()))
    }

    fn spell(&self, state: &State, field: Field, status: &Status, file: Option<&BString>) -> BString {
        let named = |id: u32, name: fn(u32) -> Option<String>| {
            self.raw_or_text(id.to_string(), || name(id).unwrap_or_else(|| id.to_string()).into())
        };
        match field {
            Field::Number(number) => number.to_string().into(),
            Field::Mode if self.has(b"o") => {
                self.raw_or_text(format!("0{:o}", status.mode), || mode_text(status))
            }
            Field::Mode => self.raw_or_text(status.mode.to_string(), || mode_text(status)),
            Field::User => named(status.user, users::user_name),
            Field::Group => named(status.group, users::group_name),
            Field::Time(moment) => self.raw_or_text(moment.0.to_string(), || self.time_text(state, moment)),
            Field::Link if status.kind() != Kind::Link => BString::default(),
            Field::Link => file.and_then(|path| files::read_link(path).ok()).unwrap_or_default(),
        }
    }

    fn raw_or_text(&self, raw: String, text: impl FnOnce() -> BString) -> BString {
        if self.has(b"r") {
            [raw.as_bytes(), b" (", &text(), b")"].concat().into()
        } else if self.has(b"sg") || self.time_format.is_some() {
            text()
        } else {
            raw.into()
        }
    }

    fn time_text(&self, state: &State, (seconds, nanoseconds): Moment) -> BString {
        let format = self.time_format.as_ref().map_or(DEFAULT_TIME_FORMAT, |format| format);
        let moment = time::Moment { seconds, nanoseconds: nanoseconds as u32 };
        let text = match self.has(b"g") {
            true => state.format_time_in(format, moment, Zone::Utc),
            false => state.format_time(format, moment),
        };
        text.unwrap_or_default().into()
    }

    fn print(&self, call: &mut Call, (file, values): &Report, is_last: bool) {
        let is_listing = self.element.is_none();
        if let Some(file) = file {
            call.output.extend([&file[..], if is_listing { b":\n" } else { b" " }].concat());
        }
        for (name, value) in values {
            if self.shows_elements() {
                call.output.extend(format!("{name:width$} ", width = if is_listing { 7 } else { 0 }).bytes());
            }
            call.print_line(value);
        }
        if is_listing && !is_last {
            call.print_line("");
        }
    }

    fn assign(&self, shell: &mut Shell, reports: Vec<Report>) -> Result<(), Failure> {
        let labelled = |(name, value): (&str, BString)| match self.shows_elements() {
            true => [name.as_bytes(), b" ", &value].concat().into(),
            false => value,
        };
        if let Some(array) = &self.array {
            let words = reports
                .into_iter()
                .flat_map(|(file, values)| file.into_iter().chain(values.into_iter().map(labelled)));
            shell.state.set(array, Value::array(words.collect()))?;
        } else if let (Some(hash), Some((file, values))) = (&self.hash, reports.into_iter().next()) {
            let mut table = Assoc::default();
            for (key, value) in file.map(|file| ("name", file)).into_iter().chain(values) {
                table.insert(key.into(), value);
            }
            shell.state.set(hash, Value::Assoc(Rc::new(table)))?;
        }
        Ok(())
    }
}

/// Any unique beginning of a name will do.
fn element_named(start: &[u8]) -> Result<Element, Failure> {
    let mut fitting = ELEMENTS.iter().filter(|(name, _)| name.as_bytes().starts_with(start));
    match (fitting.next(), fitting.next()) {
        (Some(element), None) => Ok(*element),
        (Some(_), Some(_)) => Err(Failure::new([start, b": ambiguous stat element"].concat())),
        (None, _) => Err(Failure::new([start, b": no such stat element"].concat())),
    }
}

/// As `ls -l` shows it.
fn mode_text(status: &Status) -> BString {
    let mut text = vec![match status.kind() {
        Kind::File => b'-',
        Kind::Directory => b'd',
        Kind::Link => b'l',
        Kind::Pipe => b'p',
        Kind::Socket => b's',
        Kind::BlockDevice => b'b',
        Kind::CharacterDevice => b'c',
    }];
    let letter =
        |(index, &letter): (usize, &u8)| if status.mode & (0o400 >> index) != 0 { letter } else { b'-' };
    text.extend(b"rwxrwxrwx".iter().enumerate().map(letter));
    for (bit, place, letter) in [(0o4000, 3, b's'), (0o2000, 6, b's'), (0o1000, 9, b't')] {
        if status.mode & bit != 0 {
            text[place] = if text[place] == b'x' { letter } else { letter.to_ascii_uppercase() };
        }
    }
    text.into()
}
