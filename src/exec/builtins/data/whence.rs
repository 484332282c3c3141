//! `whence`, `type`, `which`, `where` and `command -v`: what a name would mean as a command.

use bstr::{BString, ByteSlice};

use super::{
    Call, Failure, Outcome,
    alias::as_command,
    delegate,
    directory::tidy,
    for_each_argument,
    names::{self, Table},
    quoted,
};
use crate::{
    exec::{
        Shell,
        resolve::{STANDARD_PATH, in_directory},
    },
    os::files,
    pattern::Pattern,
    state::State,
    syntax::alias::{Alias, AliasKind, AliasTable},
    text::quote::visible,
};

/// Symbolic links that one path may go through.
const MOST_LINKS: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    Plain,
    Verbose,
    Csh,
    Word,
}

enum Meaning {
    Alias(Alias),
    ReservedWord,
    Function,
    Builtin,
    Hashed(BString),
    Program(BString),
    /// An entry of the command table that `-m` matched, which is shown as it stands.
    Listed(BString),
}

/// The tables that a command word is looked up in, in order.
const TABLES: [Table; 4] =
    [Table::Aliases(AliasTable::Words), Table::ReservedWords, Table::Functions, Table::Builtins];

pub fn whence(shell: &mut Shell, call: &mut Call) -> Outcome {
    let style = match call.name {
        _ if call.has(b'w') => Style::Word,
        "command" if call.has(b'V') => Style::Verbose,
        "command" => Style::Plain,
        "which" | "where" => Style::Csh,
        _ if call.has(b'c') => Style::Csh,
        _ if call.name == "type" || call.has(b'v') => Style::Verbose,
        _ => Style::Plain,
    };
    call.indent()?;
    let (all, mut informed) = (call.has(b'a') || call.name == "where", false);
    let status = for_each_argument(shell, call, |shell, call, word| {
        let found = if call.has(b'm') {
            let pattern = names::compile(shell, &word)?;
            shell.state.hash_all_commands();
            // The table also holds what cannot be run, which -a leaves out.
            informed |= all && !Table::Commands.matching(&shell.state, &pattern).is_empty();
            matches(&shell.state, &pattern, call.has(b'p'), all)
        } else if call.name == "command" && call.has(b'p') {
            standard_meaning(&shell.state, &word).into_iter().collect()
        } else {
            meanings(&shell.state, &word, call.has(b'p'), all)
        };
        informed |= !found.is_empty();
        // With -a, zsh stops reporting names that are missing once it has found one.
        if found.is_empty() && !call.has(b'm') && !(all && informed) {
            report_missing(call, &word, style);
            return Ok((!all || style != Style::Plain).into());
        }
        found.into_iter().try_for_each(|(name, meaning)| report(shell, call, &name, meaning, style))?;
        Ok(0)
    })?;
    Ok(if informed { status } else { 1 })
}

fn meaning_in(state: &State, table: Table, name: &[u8]) -> Option<(BString, Meaning)> {
    let meaning = match table {
        _ if !table.is_enabled(state, name) => return None,
        Table::Aliases(table) => Meaning::Alias(state.aliases.table(table).get(name.as_bstr())?.clone()),
        Table::ReservedWords => Meaning::ReservedWord,
        Table::Functions => Meaning::Function,
        Table::Builtins => Meaning::Builtin,
        Table::Commands | Table::Directories => {
            Meaning::Hashed(state.commands.get(name).filter(|hashed| hashed.explicit)?.path)
        }
    };
    Some((name.into(), meaning))
}

fn meanings(state: &State, name: &[u8], only_programs: bool, all: bool) -> Vec<(BString, Meaning)> {
    let mut found = Vec::new();
    if !only_programs {
        let suffix = name.rsplit_once_str(".").filter(|(stem, _)| !stem.is_empty()).map(|parts| parts.1);
        found.extend(meaning_in(state, TABLES[0], name));
        found.extend(
            suffix.and_then(|suffix| meaning_in(state, Table::Aliases(AliasTable::Suffixes), suffix)),
        );
        found.extend(
            TABLES[1..].iter().chain(&[Table::Commands]).filter_map(|&table| meaning_in(state, table, name)),
        );
    }
    let program = |path| (BString::from(name), Meaning::Program(path));
    if all && !name.starts_with(b"/") {
        found.extend(state.programs_named(name).map(program));
    } else if all || found.is_empty() {
        found.extend(state.find_program(name).map(program));
    }
    found.truncate(if all { usize::MAX } else { 1 });
    found
}

/// `command -pv` knows only builtins and the standard utilities.
fn standard_meaning(state: &State, name: &[u8]) -> Option<(BString, Meaning)> {
    let mut paths = STANDARD_PATH.iter().map(|directory| in_directory(directory.as_bytes(), name));
    let program =
        || Some((name.into(), Meaning::Program(paths.find(|path| files::is_executable_file(path))?)));
    meaning_in(state, Table::Builtins, name).or_else(program)
}

fn matches(state: &State, pattern: &Pattern, only_programs: bool, all: bool) -> Vec<(BString, Meaning)> {
    let mut found = Vec::new();
    for &table in TABLES.iter().filter(|_| !only_programs) {
        found.extend(table.matching(state, pattern).iter().filter_map(|name| meaning_in(state, table, name)));
    }
    for name in Table::Commands.matching(state, pattern) {
        let program = |path| (name.clone(), Meaning::Program(path));
        match state.commands.get(&name) {
            _ if all => found.extend(state.programs_named(&name).map(program)),
            Some(hashed) if hashed.explicit => found.push((name.clone(), Meaning::Hashed(hashed.path))),
            hashed => found.extend(hashed.map(|hashed| (name.clone(), Meaning::Listed(hashed.path)))),
        }
    }
    found
}

fn report_missing(call: &mut Call, name: &[u8], style: Style) {
    match style {
        Style::Plain => {}
        Style::Word => call.print_line([name, b": none"].concat()),
        Style::Verbose | Style::Csh => call.print_line([name, b" not found"].concat()),
    }
}

impl Meaning {
    /// What follows the name in the styles `-w`, `-v` and `-c`.
    fn wordings(&self) -> [&'static str; 3] {
        match self {
            Self::Alias(alias) => match alias.kind {
                AliasKind::Regular => [": alias", " is an alias for ", ": aliased to "],
                AliasKind::Global => [": global alias", " is a global alias for ", ": globally aliased to "],
                AliasKind::Suffix => [": suffix alias", " is a suffix alias for ", ": suffix aliased to "],
            },
            Self::ReservedWord => [": reserved", " is a reserved word", ": shell reserved word"],
            Self::Function => [": function", " is ", ""],
            Self::Builtin => [": builtin", " is a shell builtin", ": shell built-in command"],
            Self::Hashed(_) => [": hashed", " is hashed to ", ""],
            Self::Program(_) | Self::Listed(_) => [": command", " is ", ""],
        }
    }
}

fn report(
    shell: &mut Shell,
    call: &mut Call,
    name: &[u8],
    meaning: Meaning,
    style: Style,
) -> Result<(), Failure> {
    let shows_source = style == Style::Csh || call.has(b'f');
    if matches!(meaning, Meaning::Function) && shows_source {
        let flags = call.value(b'x').map(|width| vec!["-x".into(), width.clone()]).unwrap_or_default();
        call.arguments = vec![name.into()];
        return delegate(shell, call, "functions", flags).map(drop);
    }
    let (state, [word, verbose, csh]) = (&shell.state, meaning.wordings());
    let detail = match &meaning {
        Meaning::Alias(alias)
            if style == Style::Plain && call.name == "command" && alias.kind != AliasKind::Suffix =>
        {
            as_command(name, alias, &state.options)
        }
        Meaning::Alias(alias) if style == Style::Plain => alias.text.to_vec(),
        Meaning::Alias(alias) => visible(&alias.text, &state.options),
        Meaning::Function if style == Style::Verbose => function_origin(state, name),
        Meaning::Hashed(path) | Meaning::Listed(path) => path.to_vec(),
        Meaning::Program(path) if style == Style::Verbose => {
            [quoted(path, &state.options), links(call, path)].concat()
        }
        Meaning::Program(path) => [path.to_vec(), links(call, path)].concat(),
        _ if style == Style::Plain => name.to_vec(),
        _ => Vec::new(),
    };
    let is_alias = matches!(meaning, Meaning::Alias(_));
    let name = &if is_alias { visible(name, &state.options) } else { name.to_vec() }[..];
    call.print_line(match style {
        Style::Word => [name, word.as_bytes()].concat(),
        Style::Verbose => [name, verbose.as_bytes(), &detail].concat(),
        Style::Csh if !csh.is_empty() => [name, csh.as_bytes(), &detail].concat(),
        Style::Csh | Style::Plain => detail,
    });
    Ok(())
}

fn function_origin(state: &State, name: &[u8]) -> Vec<u8> {
    let Some(function) = state.functions.get(name.as_bstr()) else { return Vec::new() };
    let kind = if function.body.is_some() { "a shell function" } else { "an autoload shell function" };
    match function.source_file(name) {
        Some(file) => [kind.as_bytes(), b" from ", &quoted(&file, &state.options)].concat(),
        None => kind.into(),
    }
}

/// ` -> target` for `-s`, and with `-S` for each step on the way.
fn links(call: &Call, path: &[u8]) -> Vec<u8> {
    let steps = match (call.has(b'S'), call.has(b's')) {
        _ if !path.starts_with(b"/") => Vec::new(),
        (true, _) => std::iter::successors(follow_one_link(path), |path| follow_one_link(path))
            .take(MOST_LINKS)
            .collect(),
        (_, true) => files::real_path(path).into_iter().collect(),
        _ => Vec::new(),
    };
    steps.iter().flat_map(|step| [b" -> ", step.as_slice()].concat()).collect()
}

/// `path` with its first symbolic link replaced by what that points to.
fn follow_one_link(path: &[u8]) -> Option<BString> {
    let ends = path.find_iter("/").skip(1).chain([path.len()]);
    let (end, target) = ends.into_iter().find_map(|end| Some((end, files::read_link(&path[..end]).ok()?)))?;
    let directory = if target.starts_with(b"/") { 0 } else { path[..end].rfind_byte(b'/')? };
    let directory = tidy(&path[..directory], |_| true)?;
    let target = target.strip_prefix(b"/").unwrap_or(&target);
    Some([directory.strip_suffix(b"/").unwrap_or(&directory), b"/", target, &path[end..]].concat().into())
}
