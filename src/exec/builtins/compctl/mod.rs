//! `compctl`: defining, removing and listing completions. `complete/control` carries them out.

mod condition;
mod context;
mod listing;
mod parse;

use bstr::BString;

pub use self::context::read_context;
use self::{
    listing::Listing,
    parse::{Parsed, Special},
};
use super::{Builtin, Call, Failure, Outcome};
use crate::{
    complete::Matcher,
    exec::Shell,
    state::{
        State,
        compctl::{Compctl, Definition, without_backslashes},
    },
    text::Text,
};

pub const BUILTINS: &[Builtin] = &[Builtin::new("compctl", compctl)];

fn compctl(shell: &mut Shell, call: &mut Call) -> Outcome {
    let arguments = std::mem::take(&mut call.arguments);
    let is_flag = |word: &BString| word.starts_with(b"-");
    match arguments.as_slice() {
        [first, rest @ ..] if first == "-M" && !rest.iter().any(is_flag) => set_matchers(shell, rest),
        [first, names @ ..] if first == "+" && names.first().is_some_and(|name| !is_flag(name)) => {
            names.iter().for_each(|name| define(&mut shell.state, name, None));
            Ok(0)
        }
        [first] if first == "+" => carry_out(shell, call, parse::parse(&[])?),
        [first, rest @ ..] if first == "--" => carry_out(shell, call, parse::parse(rest)?),
        all => carry_out(shell, call, parse::parse(all)?),
    }
}

fn set_matchers(shell: &mut Shell, specifications: &[BString]) -> Outcome {
    for specification in specifications {
        Matcher::parse(specification).map_err(Failure::new)?;
    }
    shell.state.compctl.matchers = specifications.to_vec();
    // zsh gives this status although all is well.
    Ok(1)
}

fn carry_out(shell: &mut Shell, call: &mut Call, parsed: Parsed) -> Outcome {
    if parsed.lists || (parsed.names.is_empty() && parsed.specials.is_empty()) {
        return Ok(list(shell, call, &parsed));
    }
    match parsed.specials.as_slice() {
        [] => parsed.names.iter().for_each(|name| define(&mut shell.state, name, Some(&parsed.definition))),
        [special] => define_special(shell, *special, parsed.definition, &parsed.names),
        _ => return Err(Failure::new("can't set -D, -T, and -C simultaneously")),
    }
    Ok(0)
}

fn define_special(shell: &mut Shell, special: Special, mut definition: Definition, names: &[BString]) {
    if special == Special::Default
        && definition.len() > 1
        && definition.pop_if(|last| last.is_empty()).is_some()
    {
        shell.print_message(Some("compctl"), b"recursive xor'd default completions not allowed");
    }
    if !names.is_empty() {
        shell.print_message(Some("compctl"), b"extraneous commands ignored");
    }
    let table = &mut shell.state.compctl;
    match special {
        Special::Command => table.command = definition,
        Special::Default => table.default = definition,
        Special::First => table.first = definition,
    }
}

fn is_pattern(state: &State, name: &[u8]) -> bool {
    crate::complete::has_wildcards(state, &Text::pattern(name))
}

/// With no definition, removes the one that there is.
fn define(state: &mut State, name: &BString, definition: Option<&Definition>) {
    if is_pattern(state, name) {
        state.compctl.patterns.retain(|(pattern, _)| pattern != name);
        state.compctl.patterns.splice(..0, definition.map(|definition| (name.clone(), definition.clone())));
        return;
    }
    match definition {
        Some(definition) => state.compctl.named.insert(without_backslashes(name), definition.clone()),
        None => state.compctl.named.remove(&without_backslashes(name)),
    };
}

fn list(shell: &mut Shell, call: &mut Call, parsed: &Parsed) -> i32 {
    let (table, options) = (&shell.state.compctl, &shell.state.options);
    let mut listing = Listing { as_commands: parsed.lists, options, output: &mut call.output };
    if parsed.names.is_empty() && parsed.specials.is_empty() && !parsed.lists_matchers {
        list_all(table, parsed, &mut listing);
        return 0;
    }
    let mut missing = Vec::new();
    for name in &parsed.names {
        let plain = without_backslashes(name);
        match (table.patterns.iter().find(|(pattern, _)| pattern == name), table.named.get(&plain)) {
            (Some((pattern, definition)), _) => listing.pattern(pattern, definition),
            (None, Some(definition)) => listing.named(&plain, definition),
            (None, None) => missing.push([b"no compctl defined for ", name.as_slice()].concat()),
        }
    }
    for special in Special::ALL.into_iter().filter(|special| parsed.specials.contains(special)) {
        listing.special(special, special.definition(table));
    }
    if parsed.lists_matchers {
        listing.matchers(&table.matchers);
    }
    missing.iter().for_each(|message| shell.print_message(Some("compctl"), message));
    (!missing.is_empty()).into()
}

/// Letters select the definitions that have any of them.
fn list_all(table: &Compctl, parsed: &Parsed, listing: &mut Listing) {
    let wanted = parsed.definition.first().map(|flags| &flags.letters).filter(|letters| !letters.is_empty());
    let is_wanted = |definition: &Definition| {
        wanted.zip(definition.first()).is_none_or(|(wanted, flags)| !wanted.is_disjoint(&flags.letters))
    };
    for (pattern, definition) in table.patterns.iter().filter(|(_, definition)| is_wanted(definition)) {
        listing.pattern(pattern, definition);
    }
    for (name, definition) in table.named.iter().filter(|(_, definition)| is_wanted(definition)) {
        listing.named(name, definition);
    }
    for special in Special::ALL.into_iter().filter(|special| is_wanted(special.definition(table))) {
        listing.special(special, special.definition(table));
    }
    listing.matchers(&table.matchers);
}
