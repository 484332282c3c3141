//! `alias` and `unalias`.

use bstr::ByteSlice;

use super::{
    Call, Failure, Outcome, for_each_argument, hash,
    names::{self, Table},
    quoted, require_arguments, split_assignment,
};
use crate::{
    error::Error,
    exec::Shell,
    expand::Host,
    options::Options,
    syntax::alias::{Alias, AliasKind, AliasTable},
    text::order,
};

const KINDS: [(u8, AliasKind); 3] =
    [(b'r', AliasKind::Regular), (b'g', AliasKind::Global), (b's', AliasKind::Suffix)];

fn table_of(call: &Call) -> AliasTable {
    if call.sign(b's').is_some() { AliasTable::Suffixes } else { AliasTable::Words }
}

pub fn alias(shell: &mut Shell, call: &mut Call) -> Outcome {
    let mut kinds = KINDS.iter().filter(|(letter, _)| call.sign(*letter).is_some()).map(|entry| entry.1);
    let (kind, table) = (kinds.next(), table_of(call));
    if kinds.next().is_some() {
        return Err(Failure::new("illegal combination of options"));
    }
    if call.arguments.is_empty() {
        list(shell, call, kind, |_| true);
        return Ok(0);
    }
    for_each_argument(shell, call, |shell, call, word| {
        if call.sign(b'm').is_some() {
            let pattern = names::compile(shell, &word)?;
            list(shell, call, kind, |name| pattern.matches(name));
            return Ok(0);
        }
        match split_assignment(&word) {
            (b"", Some(_)) => return Err(Error::new("bad assignment").into()),
            (name, Some(text)) if call.sign(b'L').is_none() => {
                let alias =
                    Alias { text: text.into(), kind: kind.unwrap_or(AliasKind::Regular), disabled: false };
                shell.state.aliases.table_mut(table).insert(name.into(), alias);
            }
            (name, _) if Table::Aliases(table).is_enabled(&shell.state, name) => {
                list(shell, call, kind, |other| other == name)
            }
            _ => return Ok(1),
        }
        Ok(0)
    })
}

fn list(shell: &mut Shell, call: &mut Call, kind: Option<AliasKind>, wanted: impl Fn(&[u8]) -> bool) {
    let names_only = b"+gmrs".iter().any(|&letter| call.sign(letter) == Some(false));
    let mut unprintable = Vec::new();
    let mut aliases: Vec<_> =
        shell.state.aliases.table(table_of(call)).iter().filter(|(name, _)| wanted(name)).collect();
    aliases.sort_by(|(left, _), (right, _)| order::compare_names(left, right));
    for (name, alias) in aliases {
        if alias.disabled || kind.is_some_and(|kind| kind != alias.kind) {
            continue;
        }
        match call.sign(b'L') {
            Some(_) if name.contains(&b'=') => {
                unprintable
                    .push([b"invalid alias '", &name[..], b"' encountered while printing aliases"].concat());
            }
            Some(_) => call.print_line(as_command(name, alias, &shell.state.options)),
            None if names_only => call.print_line(name),
            None => call.print_line(as_assignment(name, &alias.text, &shell.state.options)),
        }
    }
    unprintable.into_iter().for_each(|message| shell.warn(Error::new(message)));
}

pub fn as_assignment(name: &[u8], value: &[u8], options: &Options) -> Vec<u8> {
    [quoted(name, options), quoted(value, options)].join(&b'=')
}

pub fn as_command(name: &[u8], alias: &Alias, options: &Options) -> Vec<u8> {
    let flag = match alias.kind {
        AliasKind::Regular => "",
        AliasKind::Global => "-g ",
        AliasKind::Suffix => "-s ",
    };
    let guard = if name.starts_with_str("-") || name.starts_with_str("+") { "-- " } else { "" };
    [format!("alias {flag}{guard}").into_bytes(), as_assignment(name, &alias.text, options)].concat()
}

pub fn unalias(shell: &mut Shell, call: &mut Call) -> Outcome {
    if !call.has(b'a') {
        require_arguments(call)?;
        return hash::remove_chosen(shell, call, Table::Aliases(table_of(call)));
    }
    if !call.arguments.is_empty() {
        return Err(Failure::new("-a: too many arguments"));
    }
    shell.state.aliases.table_mut(table_of(call)).clear();
    Ok(0)
}
