//! `zcompile`. Only zsh reads the code in a `.zwc` file, so an installed zsh writes it.

use bstr::{BString, ByteSlice, ByteVec};

use crate::{
    exec::{
        Shell,
        builtins::{Call, Failure, Outcome},
    },
    options::Opt,
    os::{descriptor, files, gate, helper},
    state::{Function, State},
    syntax::alias::{AliasKind, AliasTable},
    text::quote::{self, Style},
};

/// The options that decide how code is parsed, and which names a pattern of `-m` matches.
const OPTIONS: [Opt; 19] = [
    Opt::AliasFuncDef,
    Opt::Aliases,
    Opt::CshJunkieLoops,
    Opt::CshJunkieQuotes,
    Opt::ExtendedGlob,
    Opt::IgnoreBraces,
    Opt::IgnoreCloseBraces,
    Opt::KshAutoload,
    Opt::KshGlob,
    Opt::MultiFuncDef,
    Opt::Multibyte,
    Opt::PosixAliases,
    Opt::PosixBuiltins,
    Opt::PosixIdentifiers,
    Opt::PosixStrings,
    Opt::RcQuotes,
    Opt::ShGlob,
    Opt::ShortLoops,
    Opt::ShortRepeat,
];

pub fn zcompile(shell: &mut Shell, call: &mut Call) -> Outcome {
    let zsh =
        installed_zsh(shell).ok_or_else(|| Failure::new("needs an installed zsh, and there is none"))?;
    gate::pass()?;
    let script = descriptor::holding(&script(shell, call), &shell.temporary_prefix())?;
    let ended = helper::run(&zsh, &["-fs"], &shell.state.environment(), script)?;
    for line in ended.stderr.lines() {
        match line.strip_prefix(b"zcompile: ") {
            Some(message) => shell.complain(call, message),
            None => shell.print_message(None, line.strip_prefix(b"zsh: ").unwrap_or(line)),
        }
    }
    call.output = ended.stdout;
    Ok(ended.status.code().unwrap_or(1))
}

fn installed_zsh(shell: &mut Shell) -> Option<BString> {
    let usual = ["/bin/zsh", "/usr/bin/zsh"].map(BString::from);
    shell.along_path(b"zsh").into_iter().chain(usual).find(|path| files::is_executable_file(path))
}

/// One block, so that all of it is parsed before its aliases and options take effect.
fn script(shell: &Shell, call: &Call) -> BString {
    let state = &shell.state;
    let mut script = Script("{\n".into());
    script.command("set -A fpath", state.special_array("fpath").iter());
    if call.has(b'a') || call.has(b'c') {
        for (name, function) in state.functions.iter().filter(|(_, function)| !function.disabled) {
            match function.body {
                Some(_) => script.0.extend(shell.function_source(name).unwrap_or_default()),
                None => script.autoload(name, function),
            }
        }
    }
    script.aliases(state);
    for option in OPTIONS {
        script.command(if state.on(option) { "setopt" } else { "unsetopt" }, [option.listed_name()]);
    }
    let flags =
        b"MRUacktmz".iter().filter(|&&letter| call.has(letter)).map(|&letter| BString::from([b'-', letter]));
    script.command("zcompile", flags.chain(["--".into()]).chain(call.arguments.iter().cloned()));
    script.0.push_str("}\n");
    script.0
}

struct Script(BString);

impl Script {
    fn command(&mut self, start: &str, words: impl IntoIterator<Item = impl AsRef<[u8]>>) {
        self.0.push_str(format!("builtin {start}"));
        for word in words {
            self.0.push(b' ');
            self.0.extend(quote::quote(word.as_ref(), Style::Dollar, &Default::default()));
        }
        self.0.push(b'\n');
    }

    fn autoload(&mut self, name: &BString, function: &Function) {
        let style = function.autoload.ksh_style.map_or("", |is_ksh| if is_ksh { " -k" } else { " -z" });
        let aliases = if function.autoload.without_aliases { " -U" } else { "" };
        self.command(
            &format!("autoload{style}{aliases} --"),
            [function.source_file(name).unwrap_or(name.clone())],
        );
    }

    fn aliases(&mut self, state: &State) {
        self.command("unalias -m", ["*"]);
        let all = [AliasTable::Words, AliasTable::Suffixes]
            .into_iter()
            .flat_map(|table| state.aliases.table(table));
        for (name, alias) in all.filter(|(_, alias)| !alias.disabled) {
            let start = match alias.kind {
                AliasKind::Regular => "alias --",
                AliasKind::Global => "alias -g --",
                AliasKind::Suffix => "alias -s --",
            };
            self.command(start, [bstr::join("=", [name, &alias.text])]);
        }
    }
}
