//! `enable` and `disable`.

use std::collections::BTreeSet;

use bstr::{BString, ByteSlice};

use super::{Call, Outcome, alias::as_assignment, fatal, names::Table};
use crate::{exec::Shell, state::PATTERN_CHARACTERS, syntax::alias::AliasTable};

pub fn enable(shell: &mut Shell, call: &mut Call) -> Outcome {
    switch(shell, call, true)
}

pub fn disable(shell: &mut Shell, call: &mut Call) -> Outcome {
    switch(shell, call, false)
}

fn switch(shell: &mut Shell, call: &mut Call, on: bool) -> Outcome {
    if call.has(b'p') {
        return switch_patterns(shell, call, on);
    }
    let tables = [
        (b'f', Table::Functions),
        (b'r', Table::ReservedWords),
        (b's', Table::Aliases(AliasTable::Suffixes)),
        (b'a', Table::Aliases(AliasTable::Words)),
    ];
    let table = tables.into_iter().find(|entry| call.has(entry.0)).map_or(Table::Builtins, |entry| entry.1);
    if !call.arguments.is_empty() {
        return table.for_each_chosen(shell, call, |shell, name| switch_entry(shell, table, name, on));
    }
    for name in table.names(&shell.state) {
        if table.standing(&shell.state, &name) == Some(on) {
            print(shell, call, table, &name);
        }
    }
    Ok(0)
}

fn switch_entry(shell: &mut Shell, table: Table, name: &[u8], on: bool) {
    let (state, name) = (&mut shell.state, name.as_bstr());
    let switch_in = |disabled: &mut BTreeSet<BString>| {
        if on { disabled.remove(name) } else { disabled.insert(name.into()) }
    };
    match table {
        Table::Aliases(table) => {
            state.aliases.table_mut(table).get_mut(name).into_iter().for_each(|alias| alias.disabled = !on)
        }
        Table::Functions => shell.switch_function(name, on),
        Table::Builtins => drop(switch_in(&mut state.disabled_builtins)),
        Table::ReservedWords => drop(switch_in(&mut state.disabled_words)),
        Table::Commands | Table::Directories => {}
    }
}

fn print(shell: &Shell, call: &mut Call, table: Table, name: &BString) {
    let state = &shell.state;
    let line = match table {
        Table::Aliases(table) => {
            state.aliases.table(table).get(name).map(|alias| as_assignment(name, &alias.text, &state.options))
        }
        Table::Functions => shell.function_source(name),
        _ => Some(name.to_vec()),
    };
    line.into_iter().for_each(|line| call.print_line(line.strip_suffix(b"\n").unwrap_or(&line)));
}

fn switch_patterns(shell: &mut Shell, call: &mut Call, on: bool) -> Outcome {
    if call.arguments.is_empty() {
        let listed: Vec<_> = shell.state.pattern_characters(!on).map(|name| format!("'{name}'")).collect();
        if !listed.is_empty() {
            call.print_line(listed.join(" "));
        }
    }
    for name in std::mem::take(&mut call.arguments) {
        if !PATTERN_CHARACTERS.iter().any(|known| *known == name) {
            return Err(fatal("invalid pattern", name));
        }
        shell.state.disabled_patterns.retain(|other| *other != name);
        shell.state.disabled_patterns.extend((!on).then_some(name));
    }
    Ok(0)
}
