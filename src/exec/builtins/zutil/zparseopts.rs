//! `zparseopts`: picking options out of the positional parameters.

use std::rc::Rc;

use bstr::{BString, ByteSlice};

use super::{Call, Failure, Outcome, set_array, too_few};
use crate::{
    error::Error,
    exec::Shell,
    state::{Type, Value},
    syntax::Context,
};

type Result<T> = std::result::Result<T, Failure>;

#[derive(Default)]
struct Settings {
    /// `-a`
    array: Option<BString>,
    /// `-A`
    table: Option<BString>,
    /// `-D`
    removes: bool,
    /// `-E`
    skips_others: bool,
    /// `-F`
    rejects_others: bool,
    /// `-K`
    keeps_defaults: bool,
    /// `-M`
    maps_names: bool,
}

struct Spec {
    /// Without the first dash.
    name: BString,
    repeats: bool,
    takes: Takes,
    /// What follows the `=`.
    array: Option<BString>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Takes {
    Nothing,
    /// `name:`
    Argument,
    /// `name:-`
    JoinedArgument,
    /// `name::`
    OptionalArgument,
}

/// An option as it is to be stored.
struct Found {
    name: BString,
    /// The index of the spec that says how to store it.
    spec: usize,
    argument: Option<BString>,
}

struct Scan<'a> {
    settings: &'a Settings,
    specs: &'a [Spec],
    /// For each spec, the one under which it is stored.
    targets: Vec<usize>,
    unread: &'a [BString],
    found: Vec<Found>,
}

pub fn run(shell: &mut Shell, call: &mut Call) -> Outcome {
    call.skip_end_of_flags();
    let (mut settings, descriptions) = read_settings(&call.arguments)?;
    let specs = read_specs(descriptions, &settings)?;
    let words = shell.state.positional();
    // Unknown words may be any of the options.
    settings.keeps_defaults &= !shell.state.taint.taints_writes();
    let mut scan = Scan {
        targets: targets(&specs, &settings)?,
        settings: &settings,
        specs: &specs,
        unread: &words,
        found: Vec::new(),
    };
    let remaining = scan.read_all()?;
    scan.store_arrays(shell)?;
    if let Some(name) = &settings.table {
        scan.store_table(shell, name)?;
    }
    if settings.removes {
        shell.state.set_positional(Rc::new(remaining));
    }
    Ok(0)
}

fn read_settings(mut arguments: &[BString]) -> Result<(Settings, &[BString])> {
    if arguments.is_empty() {
        return Err(too_few());
    }
    let mut settings = Settings::default();
    while let [first, rest @ ..] = arguments {
        let mut rest = rest;
        match first.as_bytes() {
            b"-" | b"--" => return Ok((settings, rest)),
            b"-D" => settings.removes = true,
            b"-E" => settings.skips_others = true,
            b"-F" => settings.rejects_others = true,
            b"-K" => settings.keeps_defaults = true,
            b"-M" => settings.maps_names = true,
            [b'-', letter @ (b'a' | b'A'), attached @ ..] => {
                let (slot, kind) = if *letter == b'a' {
                    (&mut settings.array, "default")
                } else {
                    (&mut settings.table, "associative")
                };
                if slot.is_some() {
                    return Err(Failure::new(format!("{kind} array given more than once")));
                }
                let name =
                    if attached.is_empty() { rest.split_off_first().cloned() } else { Some(attached.into()) };
                *slot = Some(name.ok_or_else(|| Failure::new("missing array name"))?);
            }
            _ => return Ok((settings, arguments)),
        }
        arguments = rest;
    }
    Err(Failure::new("missing option descriptions"))
}

fn read_specs(descriptions: &[BString], settings: &Settings) -> Result<Vec<Spec>> {
    let mut specs = Vec::<Spec>::new();
    for description in descriptions {
        let spec = read_spec(description)
            .ok_or_else(|| Failure::about("invalid option description", description))?;
        if spec.array.is_none() && settings.array.is_none() && settings.table.is_none() {
            return Err(Failure::about("no default array defined", description));
        }
        if specs.iter().any(|earlier| earlier.name == spec.name) {
            return Err(Failure::about("option defined more than once", &spec.name));
        }
        specs.push(spec);
    }
    Ok(specs)
}

fn read_spec(mut rest: &[u8]) -> Option<Spec> {
    let mut name = BString::default();
    while let [b'\\', byte, after @ ..] | [byte, after @ ..] = rest
        && (name.is_empty() || !b"+:=".contains(&rest[0]))
    {
        name.push(*byte);
        rest = after;
    }
    let (repeats, rest) = rest.strip_prefix(b"+").map_or((false, rest), |after| (true, after));
    let (takes, rest) = match rest {
        [b':', b':', after @ ..] => (Takes::OptionalArgument, after.strip_prefix(b"-").unwrap_or(after)),
        [b':', b'-', after @ ..] => (Takes::JoinedArgument, after),
        [b':', after @ ..] => (Takes::Argument, after),
        _ => (Takes::Nothing, rest),
    };
    let array = if rest.is_empty() { None } else { Some(rest.strip_prefix(b"=")?.into()) };
    (!name.is_empty()).then_some(Spec { name, repeats, takes, array })
}

/// With `-M`, `a=b` stores `a` as the spec `b` says, if there is one.
fn targets(specs: &[Spec], settings: &Settings) -> Result<Vec<usize>> {
    let next = |&index: &usize| {
        let named = specs.iter().position(|spec| Some(&spec.name) == specs[index].array.as_ref());
        named.filter(|&named| settings.maps_names && named != index)
    };
    let last = |index| {
        let (steps, target) =
            std::iter::successors(Some(index), next).take(specs.len() + 1).enumerate().last()?;
        (steps < specs.len()).then_some(target)
    };
    let cyclic = |index: usize| {
        let closing = specs
            .iter()
            .rfind(|spec| spec.array.as_ref() == Some(&specs[index].name))
            .unwrap_or(&specs[index]);
        Failure::about(
            "cyclic option mapping",
            bstr::join("=", [&closing.name].into_iter().chain(&closing.array)),
        )
    };
    (0..specs.len()).map(|index| last(index).ok_or_else(|| cyclic(index))).collect()
}

impl Scan<'_> {
    /// Gives the words that are not options.
    fn read_all(&mut self) -> Result<Vec<BString>> {
        let mut others = Vec::new();
        while let Some(word) = self.unread.split_off_first() {
            let ends_options = word == "-" || word == "--";
            if !ends_options && self.read_word(word)? {
                continue;
            }
            if !ends_options || self.settings.skips_others {
                others.push(word.clone());
            }
            if ends_options || !self.settings.skips_others {
                break;
            }
        }
        others.extend_from_slice(self.unread);
        Ok(others)
    }

    /// Says whether all of `word` was options.
    fn read_word(&mut self, word: &[u8]) -> Result<bool> {
        let Some(mut rest) = word.strip_prefix(b"-") else { return Ok(false) };
        let fits = |spec: &Spec| {
            if spec.takes == Takes::Nothing { rest == spec.name } else { rest.starts_with(&spec.name) }
        };
        if let Some(index) = self.specs.iter().rposition(fits) {
            return self.read_option(index, &rest[self.specs[index].name.len()..]).map(|()| true);
        }
        while let Some(&letter) = rest.split_off_first() {
            match self.specs.iter().position(|spec| spec.name == [letter]) {
                Some(index) if self.specs[index].takes == Takes::Nothing => self.read_option(index, b"")?,
                Some(index) => return self.read_option(index, rest).map(|()| true),
                None if !self.settings.rejects_others => return Ok(false),
                None if letter == b'-' => return Err(Failure::about("bad option", [b"--", rest].concat())),
                None => return Err(Failure::about("bad option", [b'-', letter])),
            }
        }
        Ok(true)
    }

    fn read_option(&mut self, index: usize, attached: &[u8]) -> Result<()> {
        let name = dashed(&self.specs[index]);
        let argument = match self.specs[index].takes {
            Takes::Nothing => None,
            _ if !attached.is_empty() => Some(attached.into()),
            Takes::OptionalArgument if self.unread.first().is_none_or(|next| next.starts_with(b"-")) => None,
            _ => Some(
                self.unread
                    .split_off_first()
                    .cloned()
                    .ok_or_else(|| Failure::about("missing argument for option", &name))?,
            ),
        };
        let spec = self.targets[index];
        let repeats = self.specs[spec].repeats;
        match self.found.iter_mut().filter(|_| !repeats).find(|earlier| earlier.spec == spec) {
            Some(earlier) => earlier.argument = argument,
            None => self.found.push(Found { name, spec, argument }),
        }
        Ok(())
    }

    fn array_of(&self, index: usize) -> Option<&BString> {
        let spec = &self.specs[self.targets[index]];
        let names_itself = self.settings.maps_names && spec.array.as_ref() == Some(&spec.name);
        spec.array.as_ref().or(self.settings.array.as_ref()).filter(|_| !names_itself)
    }

    fn store_arrays(&self, shell: &mut Shell) -> Result<()> {
        let named =
            (0..self.specs.len()).filter_map(|index| self.array_of(index)).chain(&self.settings.array);
        for name in named.collect::<std::collections::BTreeSet<_>>() {
            let found = self.found.iter().filter(|found| self.array_of(found.spec) == Some(name));
            let elements: Vec<_> = found.flat_map(|found| self.elements(found)).collect();
            if !(elements.is_empty() && self.settings.keeps_defaults) {
                set_array(shell, name, elements)?;
            }
        }
        Ok(())
    }

    fn elements(&self, found: &Found) -> Vec<BString> {
        match (&found.argument, self.specs[found.spec].takes) {
            (Some(argument), Takes::Argument) => vec![found.name.clone(), argument.clone()],
            (Some(argument), Takes::JoinedArgument | Takes::OptionalArgument) => {
                vec![bstr::concat([&found.name, argument]).into()]
            }
            _ => vec![found.name.clone()],
        }
    }

    fn store_table(&self, shell: &mut Shell, name: &[u8]) -> Result<()> {
        if name.first().is_none_or(u8::is_ascii_digit)
            || Context::new(shell.state.grammar()).name_length(name) < name.len()
        {
            return Err(Error::about("not an identifier", name).into());
        }
        let name = name.to_str_lossy();
        let is_table = shell.state.describe(&name).is_some_and(|(kind, _)| kind == Type::Assoc);
        if self.settings.keeps_defaults && self.found.is_empty() {
            return Ok(());
        }
        if !(is_table && self.settings.keeps_defaults) {
            shell.state.set(&name, Value::empty(Type::Assoc))?;
        }
        for (index, spec) in self.specs.iter().enumerate().rev() {
            let mut found = self.found.iter().filter(|found| found.spec == index).peekable();
            if found.peek().is_some() {
                let arguments = bstr::concat(found.filter_map(|found| found.argument.as_ref()));
                shell.state.set_element(&name, &dashed(spec), Some(arguments.into()))?;
            }
        }
        Ok(())
    }
}

fn dashed(spec: &Spec) -> BString {
    [b"-", spec.name.as_bytes()].concat().into()
}
