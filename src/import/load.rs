//! Putting a snapshot into a fresh shell.

use std::{
    collections::{HashMap, HashSet},
    rc::Rc,
};

use bstr::{BString, ByteSlice};

use super::{Snapshot, lacking, parameters};
use crate::{
    exec::Shell,
    options::{self, Opt, Reset},
    state::{Autoload, Body, Function, State, history::Standing, modules::Module},
    syntax::alias::{Alias, AliasKind, AliasTable},
    text::quote,
};

const AUTOLOAD: &[u8] = b"builtin autoload -X";
/// What belongs to the prompt or the session, and so must not act in a debugger that was opened on one line.
const HOOKS: [&str; 6] = ["chpwd", "periodic", "precmd", "preexec", "zshaddhistory", "zshexit"];

impl Snapshot {
    pub fn load_into(&self, shell: &mut Shell) {
        // First, while no alias, function or option of the user's can change what they mean.
        self.load_keymaps(shell);
        self.load_modules(shell);
        self.records("commands").flatten().for_each(|listing| shell.replay_listing(listing));
        let state = &mut shell.state;
        parameters::load(self, state);
        self.load_aliases(state);
        self.load_functions(state);
        self.load_directories(state);
        self.load_disabled(state);
        // A script has its own arguments, and no history.
        let is_interactive = state.on(Opt::Interactive);
        if is_interactive {
            self.load_arguments(state);
        }
        self.load_options(state);
        if is_interactive {
            self.load_history(state);
        }
        lacking::note(self, state);
        silence_hooks(state);
    }

    /// zsh lists only the features in use of a module that loads by itself. The others must stay available.
    fn load_modules(&self, shell: &mut Shell) {
        for line in self.records("modules").flatten().flat_map(ByteSlice::lines) {
            let named = line.fields().find_map(|name| Module::named(name.to_str().ok()?));
            // `zmodload -LF` leaves out a module without features, and `zmodload -L` would switch on all of them.
            let is_exact = |module: &&Module| line.contains_str(" -F ") || module.features().next().is_none();
            let Some(module) = named.filter(is_exact) else { continue };
            match module.features().any(|feature| shell.state.modules.autoloads(module.name, feature)) {
                true => shell.state.modules.autoload(module.name),
                false => shell.replay_listing(line),
            }
        }
    }

    fn load_keymaps(&self, shell: &mut Shell) {
        let Some(names) = self.fields("keymaps").pop() else { return };
        // zsh lists `bindkey -A viins main` before `bindkey -N viins`.
        let (made, linked): (Vec<_>, Vec<_>) =
            names.lines().partition(|line| line.starts_with(b"bindkey -N"));
        shell.replay_listing(&bstr::join("\n", made.into_iter().chain(linked)));
        self.records("bindings").flatten().for_each(|listing| shell.replay_listing(listing));
        shell.state.keymaps_mut().find_presets();
    }

    fn words(&self, name: &str) -> impl Iterator<Item = BString> {
        self.fields(name).into_iter().map(BString::from)
    }

    fn load_aliases(&self, state: &mut State) {
        state.aliases.table_mut(AliasTable::Words).clear();
        for (record, kind, table) in [
            ("aliases", AliasKind::Regular, AliasTable::Words),
            ("galiases", AliasKind::Global, AliasTable::Words),
            ("saliases", AliasKind::Suffix, AliasTable::Suffixes),
        ] {
            for (prefix, disabled) in [("", false), ("dis_", true)] {
                let alias =
                    |(name, text): (&[u8], &[u8])| (name.into(), Alias { text: text.into(), kind, disabled });
                let pairs = self.pairs(&format!("{prefix}{record}"));
                state.aliases.table_mut(table).extend(pairs.into_iter().map(alias));
            }
        }
    }

    /// Straight into the table, so that a `TRAPINT` is a function and no trap.
    fn load_functions(&self, state: &mut State) {
        let files: HashMap<_, _> = self.pairs("functions_source").into_iter().collect();
        let stubs: HashMap<_, _> = self.records("autoloads").flatten().flat_map(stubs_in).collect();
        for (table, disabled) in [("functions", false), ("dis_functions", true)] {
            for (name, text) in self.functions(table) {
                let file = files.get(name).copied().unwrap_or_default();
                let function = match text.strip_prefix(AUTOLOAD) {
                    Some(flags) => stub(stubs.get(name).copied().unwrap_or(flags)),
                    None => {
                        let body = Some(Body::imported(name, text));
                        Function { body, defined_at: (file.into(), 0), ..Function::default() }
                    }
                };
                state.functions.insert(name.into(), Function { disabled, ..function });
            }
        }
        self.mark_functions("traced", state, |function| function.traced = true);
        self.mark_functions("traced_alone", state, |function| function.traced_alone = true);
    }

    fn mark_functions(&self, record: &str, state: &mut State, mark: fn(&mut Function)) {
        for name in self.records(record).flatten().flat_map(ByteSlice::lines) {
            state.functions.get_mut(name.as_bstr()).into_iter().for_each(mark);
        }
    }

    fn load_directories(&self, state: &mut State) {
        let directories = &mut state.directories;
        directories.stack = self.words("dirstack").collect();
        directories
            .named
            .extend(self.pairs("nameddirs").into_iter().map(|(name, path)| (name.into(), path.into())));
        if let Some(previous) = self.scalar("OLDPWD") {
            directories.previous = previous.into();
        }
    }

    fn load_disabled(&self, state: &mut State) {
        state.disabled_builtins = self.words("dis_builtins").collect();
        state.disabled_words = self.words("dis_reswords").collect();
        state.disabled_patterns = self.words("dis_patchars").collect();
    }

    fn load_arguments(&self, state: &mut State) {
        let mut words = self.words("arguments");
        state.status = words.next().and_then(|status| status.to_str().ok()?.parse().ok()).unwrap_or(0).into();
        state.pipe_statuses = vec![state.status];
        state.set_positional(Rc::new(words.collect()));
    }

    fn load_history(&self, state: &mut State) {
        let typed: HashSet<_> = self.listed_events("typed_events").map(|(number, _)| number).collect();
        let foreign: HashSet<_> = self
            .listed_events("recent_events")
            .filter_map(|(number, starred)| starred.then_some(number))
            .collect();
        // The code of an earlier zstep does not tell where events came from.
        let tells = self.records("typed_events").next().is_some();
        for (number, event) in self.history() {
            let standing = match () {
                () if foreign.contains(&number) => Standing::Foreign,
                () if typed.contains(&number) || !tells => Standing::Saved,
                () => Standing::Loaded,
            };
            state.add_event(event, standing).into_iter().for_each(|entry| entry.number = number);
        }
    }

    /// The numbers in a listing of `fc -l`, and whether each has the star of another shell's event.
    fn listed_events(&self, record: &str) -> impl Iterator<Item = (usize, bool)> {
        self.records(record).flatten().flat_map(ByteSlice::lines).filter_map(|line| {
            let first = line.fields().next()?.to_str().ok()?;
            Some((first.trim_end_matches('*').parse().ok()?, first.ends_with('*')))
        })
    }

    fn load_options(&self, state: &mut State) {
        state.options.emulation = self.emulation;
        // With RCS, the shell of a script would go on to run the startup files.
        let is_imported = |option: Opt| option.reset() != Reset::Never && option != Opt::Rcs;
        for (name, value) in self.pairs("options") {
            if let Some((option, on)) = options::lookup(name).filter(|(option, _)| is_imported(*option)) {
                state.options.set(option, on == (value == b"on"));
            }
        }
    }
}

/// Each name in the listing of `autoload`, with what follows its `-X`: `$functions` leaves most of that out.
fn stubs_in(listing: &[u8]) -> Vec<(Vec<u8>, &[u8])> {
    let stubs = listing.split_str("\n}\n").filter_map(|stub| {
        let name = quote::unquote(stub.split_once_str(" () {\n")?.0, &Default::default()).ok()?;
        Some((name, stub.split_once_str(AUTOLOAD)?.1))
    });
    stubs.collect()
}

/// From flags and perhaps a directory, such as `Uz /usr/share/functions`.
fn stub(description: &[u8]) -> Function {
    let (flags, directory) = description.split_once_str(" ").unwrap_or((description, b""));
    let has = |flag| flags.contains(&flag);
    let autoload = Autoload {
        without_aliases: has(b'U'),
        ksh_style: (has(b'k') || has(b'z')).then_some(has(b'k')),
        directory: (!directory.is_empty()).then(|| directory.into()),
        falls_back: has(b'c'),
    };
    Function { autoload, ..Function::default() }
}

fn silence_hooks(state: &mut State) {
    for hook in HOOKS {
        let listed = state.array(&format!("{hook}_functions")).unwrap_or_default();
        for name in listed.iter().map(|name| name.as_bstr()).chain([hook.into()]) {
            state.functions.get_mut(name).into_iter().for_each(|function| function.is_silenced_hook = true);
        }
    }
}
