//! The lists of names that the shell keeps: commands, parameters, options, jobs and the like.

use bstr::{BString, ByteSlice};

use super::search::{Search, StemId};
use crate::{
    edit::Widget,
    explain::display,
    options::{ALIASES, Opt},
    os::{files, process::Status, users},
    state::{Attributes, JobSummary, State, Type, compctl::Flags},
    syntax::alias::{AliasKind, AliasTable},
};

/// A name and what to say of it.
type Names = Vec<(BString, String)>;

impl Search<'_> {
    /// What the simple flags of `compctl` ask for, files aside. Of two equal names the first stays,
    /// so commands come in the order in which the shell looks for them.
    pub(super) fn names(&mut self, flags: &Flags, stem: StemId) {
        let sources: [fn(&State, &Flags) -> Names; 8] =
            [aliases, reserved_words, functions, builtins, parameters, options, jobs, others];
        for source in sources {
            self.add_described(stem, source(self.state(), flags));
        }
        if flags.has(b'c') || flags.has(b'm') {
            self.programs(stem);
        }
    }

    pub(super) fn add_described(&mut self, stem: StemId, names: Names) {
        for (name, meaning) in names {
            let mut found = self.matching(stem, &name);
            found.iter_mut().for_each(|found| found.meaning.clone_from(&meaning));
            self.keep(found);
        }
    }

    fn programs(&mut self, stem: StemId) {
        self.state().hash_all_commands();
        let is_wanted =
            |name: &[u8], path: &[u8]| self.matching(stem, name).is_some() && files::is_executable_file(path);
        let programs = (self.state().commands.entries().iter())
            .filter(|(name, hashed)| is_wanted(name, &hashed.path))
            .map(|(name, hashed)| (name.clone(), display::plain(&hashed.path)))
            .collect();
        self.add_described(stem, programs);
    }
}

/// Whether the flags ask for a command of the kind that `letter` names.
fn wants(flags: &Flags, letter: u8, is_disabled: bool) -> bool {
    let by_standing = if is_disabled { flags.has(b'd') } else { flags.has(b'e') || !flags.has(b'd') };
    (flags.has(letter) && by_standing) || (flags.has(b'c') && !is_disabled)
}

fn described(names: impl Iterator<Item = impl AsRef<[u8]>>, meaning: &str) -> Names {
    names.map(|name| (name.as_ref().into(), meaning.into())).collect()
}

fn aliases(state: &State, flags: &Flags) -> Names {
    let letter = |kind| if kind == AliasKind::Global { b'G' } else { b'R' };
    (state.aliases.table(AliasTable::Words).iter())
        .filter(|(_, alias)| wants(flags, letter(alias.kind), alias.disabled))
        .map(|(name, alias)| (name.clone(), format!("alias for {}", display::plain(&alias.text))))
        .collect()
}

fn reserved_words(state: &State, flags: &Flags) -> Names {
    let is_wanted =
        |word: &&str| wants(flags, b'w', state.disabled_words.contains(word.as_bytes().as_bstr()));
    described(state.reserved_words().filter(is_wanted), "reserved word")
}

fn functions(state: &State, flags: &Flags) -> Names {
    let wanted = state.functions.iter().filter(|(_, function)| wants(flags, b'F', function.disabled));
    described(wanted.map(|(name, _)| name), "function")
}

fn builtins(state: &State, flags: &Flags) -> Names {
    let is_wanted = |name: &&&str| {
        wants(flags, b'B', state.disabled_builtins.contains(name.as_bytes().as_bstr()))
            && state.modules.offers_builtin(name)
    };
    described(state.builtin_names.iter().filter(is_wanted), "builtin")
}

pub fn parameters(state: &State, flags: &Flags) -> Names {
    let has_kind = |letter: &u8, kind: Type, attributes: &Attributes| match letter {
        b'v' => true,
        b'p' => !attributes.exported,
        b'N' => kind == Type::Scalar,
        b'A' => kind == Type::Array,
        b'I' => kind == Type::Integer,
        b'O' => attributes.readonly,
        b'Z' => attributes.special,
        b'E' => attributes.exported,
        _ => false,
    };
    let entry = |name: std::rc::Rc<str>| {
        let (kind, attributes) = state.describe(&name)?;
        let is_wanted = flags.letters.iter().any(|letter| has_kind(letter, kind, &attributes));
        is_wanted.then(|| {
            (
                name.as_bytes().into(),
                Attributes { hide: false, hide_value: false, ..attributes }.describe(kind),
            )
        })
    };
    state.parameter_names().into_iter().filter_map(entry).collect()
}

fn options(state: &State, flags: &Flags) -> Names {
    if flags.has(b'o') { option_names(state) } else { Names::new() }
}

/// Each says how the option stands now.
pub fn option_names(state: &State) -> Names {
    let standing = |is_on: bool| if is_on { "on" } else { "off" }.to_owned();
    let own = Opt::ALL.iter().map(|&option| (option.listed_name().into(), standing(state.on(option))));
    let borrowed = ALIASES.iter().map(|&(name, option, value)| {
        (name.replace('_', "").to_lowercase().into(), standing(state.on(option) == value))
    });
    own.chain(borrowed).collect()
}

fn jobs(state: &State, flags: &Flags) -> Names {
    let is_wanted = |job: &&JobSummary| {
        let is_running = job.processes.iter().any(|(_, status)| *status == Status::Running);
        flags.has(b'j') || flags.has(if is_running { b'r' } else { b'z' })
    };
    let entry = |job: &JobSummary| Some((job.text.fields().next()?.into(), display::plain(&job.text)));
    state.jobs.iter().filter(is_wanted).filter_map(entry).collect()
}

fn others(state: &State, flags: &Flags) -> Names {
    let mut names = Names::new();
    if flags.has(b'b') {
        names.extend(Widget::all().map(|widget| (widget.name().into(), widget.meaning().into())));
    }
    if flags.has(b'n') {
        names.extend(state.directories.named.iter().map(|(name, path)| (name.clone(), display::plain(path))));
    }
    if flags.has(b'u') || flags.has(b'n') {
        names.extend(users::all_homes().into_iter().map(|(name, home)| (name, display::plain(&home))));
    }
    names
}
