//! `hash`, `rehash` and `unhash`.

use bstr::{BString, ByteSlice};

use super::{
    Call, Failure, Outcome,
    alias::as_assignment,
    for_each_argument,
    names::{self, Table},
    quoted, require_arguments, split_assignment,
};
use crate::{error::Error, exec::Shell, options::Opt, os::users, state::State, syntax::alias::AliasTable};

pub fn hash(shell: &mut Shell, call: &mut Call) -> Outcome {
    let table = if call.has(b'd') { Table::Directories } else { Table::Commands };
    let empties = call.name == "rehash" || call.has(b'r');
    if empties || call.has(b'f') {
        if !call.arguments.is_empty() {
            return Err(Failure::new("too many arguments"));
        }
        rebuild(&mut shell.state, table, empties, call.has(b'f'));
        return Ok(0);
    }
    if call.arguments.is_empty() {
        table
            .names(&shell.state)
            .iter()
            .for_each(|name| print(&shell.state, call, table, name, call.has(b'L')));
    }
    for_each_argument(shell, call, |shell, call, word| {
        if call.has(b'm') {
            let pattern = names::compile(shell, &word)?;
            let names = table.matching(&shell.state, &pattern);
            names.iter().for_each(|name| print(&shell.state, call, table, name, call.has(b'L')));
            return Ok(0);
        }
        let (name, path) = split_assignment(&word);
        match path {
            Some(_) if name.is_empty() => return Err(Error::new("bad assignment").into()),
            Some(path) => define(&mut shell.state, table, name, path)?,
            None => look_up(&mut shell.state, table, name)?,
        }
        if call.has(b'v') {
            print(&shell.state, call, table, name, false);
        }
        Ok(0)
    })
}

fn rebuild(state: &mut State, table: Table, empties: bool, fills: bool) {
    match table {
        Table::Commands if empties => state.commands.clear(),
        _ if empties => state.directories.forget_all_names(),
        _ => {}
    }
    match table {
        Table::Commands if fills => state.hash_all_commands(),
        _ if fills && state.on(Opt::Interactive) => {
            for (name, home) in users::all_homes() {
                state.directories.named.entry(name).or_insert(home);
            }
        }
        _ => {}
    }
}

fn define(state: &mut State, table: Table, name: &[u8], path: &[u8]) -> Result<(), Failure> {
    let is_name_byte = |byte: &u8| byte.is_ascii_alphanumeric() || !byte.is_ascii() || b"_-.".contains(byte);
    match table {
        _ if state.on(Opt::Restricted) => return Err(Failure::about("restricted", path)),
        Table::Commands => state.commands.insert(name, path.into()),
        _ if name.iter().all(is_name_byte) => drop(state.directories.named.insert(name.into(), path.into())),
        _ => return Err(Failure::about("invalid character in directory name", name)),
    }
    Ok(())
}

fn look_up(state: &mut State, table: Table, name: &[u8]) -> Result<(), Failure> {
    if table == Table::Commands {
        let found = (!name.starts_with(b"/")).then(|| state.hash_command(name)).flatten();
        return found.map(drop).ok_or_else(|| Failure::about("no such command", name));
    }
    state.named_directory(name).map(drop).ok_or_else(|| Failure::about("no such directory name", name))
}

fn print(state: &State, call: &mut Call, table: Table, name: &[u8], as_command: bool) {
    let (command, path): (_, Option<BString>) = match table {
        Table::Commands => ("hash ", state.commands.get(name).map(|hashed| hashed.path)),
        _ => ("hash -d ", state.directories.named.get(name.as_bstr()).cloned()),
    };
    let Some(path) = path else { return };
    if as_command {
        call.output.extend(command.bytes().chain(if name.starts_with(b"-") { "-- " } else { "" }.bytes()));
    }
    let is_found =
        table == Table::Commands && state.commands.get(name).is_some_and(|hashed| !hashed.explicit);
    call.print_line(match path.rsplit_once_str("/").filter(|_| is_found) {
        Some((directory, _)) => {
            [as_assignment(name, directory, &state.options), quoted(name, &state.options)].join(&b'/')
        }
        None => as_assignment(name, &path, &state.options),
    });
}

pub fn unhash(shell: &mut Shell, call: &mut Call) -> Outcome {
    require_arguments(call)?;
    let tables = [
        (b'd', Table::Directories),
        (b'f', Table::Functions),
        (b's', Table::Aliases(AliasTable::Suffixes)),
        (b'a', Table::Aliases(AliasTable::Words)),
    ];
    let table = tables.into_iter().find(|entry| call.has(entry.0)).map_or(Table::Commands, |entry| entry.1);
    remove_chosen(shell, call, table)
}

pub fn unfunction(shell: &mut Shell, call: &mut Call) -> Outcome {
    require_arguments(call)?;
    remove_chosen(shell, call, Table::Functions)
}

pub fn remove_chosen(shell: &mut Shell, call: &mut Call, table: Table) -> Outcome {
    table.for_each_chosen(shell, call, |shell, name| match table {
        Table::Aliases(table) => drop(shell.state.aliases.table_mut(table).remove(name.as_bstr())),
        Table::Commands => drop(shell.state.commands.remove(name)),
        Table::Directories => shell.state.directories.forget_name(name),
        Table::Functions => drop(shell.remove_function(name)),
        Table::Builtins | Table::ReservedWords => {}
    })
}
