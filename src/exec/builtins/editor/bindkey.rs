//! `bindkey`: making, naming and changing keymaps.

use bstr::BString;

use super::listing::{self, Listing};
use crate::{
    edit::{
        Keymaps, Widget,
        keymap::{self, Binding, Keymap, Preset},
    },
    exec::{
        Shell,
        builtins::{Call, Failure, Outcome},
    },
    text::escape::{self, Dialect},
};

struct Operation {
    letter: u8,
    takes_keymap: bool,
    arguments: std::ops::RangeInclusive<usize>,
    run: fn(&mut Shell, &mut Call) -> Outcome,
}

const ANY: usize = usize::MAX;

const OPERATIONS: [Operation; 8] = [
    Operation { letter: b'l', takes_keymap: false, arguments: 0..=ANY, run: listing::names },
    Operation { letter: b'd', takes_keymap: false, arguments: 0..=0, run: reset },
    Operation { letter: b'D', takes_keymap: false, arguments: 1..=ANY, run: delete },
    Operation { letter: b'A', takes_keymap: false, arguments: 2..=2, run: link },
    Operation { letter: b'N', takes_keymap: false, arguments: 1..=2, run: create },
    Operation { letter: b'm', takes_keymap: true, arguments: 0..=0, run: bind_meta_keys },
    Operation { letter: b'r', takes_keymap: true, arguments: 1..=ANY, run: unbind },
    Operation { letter: b's', takes_keymap: true, arguments: 2..=ANY, run: bind },
];

pub fn bindkey(shell: &mut Shell, call: &mut Call) -> Outcome {
    let mut operations = OPERATIONS.iter().filter(|operation| call.has(operation.letter));
    let (operation, selections) =
        (operations.next(), b"evaM".iter().filter(|&&letter| call.has(letter)).count());
    if operations.next().is_some() {
        return Err(Failure::new("incompatible operation selection options"));
    }
    if let Some(operation) = operation.filter(|operation| !operation.takes_keymap && selections > 0) {
        return Err(refusal("keymap cannot be selected with", operation));
    } else if selections > 1 {
        return Err(Failure::new("incompatible keymap selection options"));
    }
    let links_main = call.has(b'e') || call.has(b'v');
    if operation.is_none_or(|operation| operation.takes_keymap) {
        let (name, keymaps) = (selected(call), shell.state.keymaps_mut());
        existing(keymaps, &name)?;
        if links_main {
            keymaps.link(&name, keymap::MAIN);
        }
    }
    match (operation, call.arguments.len()) {
        (None, 0) if links_main => Ok(0),
        (None, 0 | 1) => list(shell, call),
        (None, _) => bind(shell, call),
        (Some(operation), count) if operation.arguments.contains(&count) => (operation.run)(shell, call),
        (Some(operation), count) if count < *operation.arguments.start() => {
            Err(refusal("not enough arguments for", operation))
        }
        (Some(operation), _) => Err(refusal("too many arguments for", operation)),
    }
}

fn refusal(problem: &str, operation: &Operation) -> Failure {
    Failure::new(format!("{problem} -{}", char::from(operation.letter)))
}

fn selected(call: &Call) -> BString {
    let by_letter = [(b'e', keymap::EMACS), (b'v', keymap::VI_INSERT), (b'a', keymap::VI_COMMAND)];
    let name =
        by_letter.into_iter().find(|&(letter, _)| call.has(letter)).map_or(keymap::MAIN, |(_, name)| name);
    call.value(b'M').cloned().unwrap_or_else(|| name.into())
}

pub fn existing<'a>(keymaps: &'a Keymaps, name: &BString) -> Result<&'a Keymap, Failure> {
    keymaps.get(name).ok_or_else(|| no_such_keymap(name))
}

fn no_such_keymap(name: &BString) -> Failure {
    Failure::new(format!("no such keymap `{name}'"))
}

fn unprotected(name: &BString) -> Result<&BString, Failure> {
    if name == keymap::SAFE {
        Err(Failure::new(format!("keymap name `{name}' is protected")))
    } else {
        Ok(name)
    }
}

fn changeable<'a>(shell: &'a mut Shell, call: &Call) -> Result<&'a mut Keymap, Failure> {
    let (name, keymaps) = (selected(call), shell.state.keymaps_mut());
    if keymaps.first_name(&name).is_some_and(|first| first == keymap::SAFE) {
        return Err(Failure::new(format!("keymap `{name}' is protected")));
    }
    keymaps.get_mut(&name).ok_or_else(|| no_such_keymap(&name))
}

/// Goes on past an argument that is wrong, and gives the status of them all.
fn for_each<T>(
    shell: &mut Shell,
    call: &mut Call,
    items: impl IntoIterator<Item = T>,
    act: impl Fn(&mut Shell, &Call, T) -> Result<(), Failure>,
) -> Outcome {
    let mut status = 0;
    for item in items {
        match act(shell, call, item) {
            Err(Failure::Message { text, .. }) => {
                shell.complain(call, text);
                status = 1;
            }
            other => other?,
        }
    }
    Ok(status)
}

fn decode(written: &[u8]) -> Result<Vec<u8>, Failure> {
    Ok(escape::decode(written, Dialect::BINDKEY)?.bytes)
}

fn list(shell: &mut Shell, call: &mut Call) -> Outcome {
    let (name, options) = (selected(call), shell.state.options);
    let keymap = existing(shell.state.keymaps_mut(), &name)?;
    let listing = Listing { keymap, name: &name, as_commands: call.has(b'L'), options };
    let lines = match (call.arguments.first().map(|keys| decode(keys)).transpose()?, call.has(b'p')) {
        (Some(keys), false) => listing.one(&keys),
        (None, true) => return Err(Failure::new("option -p requires a prefix string")),
        (prefix, _) => listing.all_after(&prefix.unwrap_or_default()),
    };
    call.output.extend(lines);
    Ok(0)
}

fn reset(shell: &mut Shell, _: &mut Call) -> Outcome {
    shell.state.keymaps = Some(shell.state.first_keymaps());
    Ok(0)
}

fn delete(shell: &mut Shell, call: &mut Call) -> Outcome {
    for_each(shell, call, call.arguments.clone(), |shell, _, name| {
        existing(shell.state.keymaps_mut(), &name)?;
        unprotected(&name).map(|name| shell.state.keymaps_mut().remove(name))
    })
}

fn link(shell: &mut Shell, call: &mut Call) -> Outcome {
    let keymaps = shell.state.keymaps_mut();
    existing(keymaps, &call.arguments[0])?;
    keymaps.link(&call.arguments[0], unprotected(&call.arguments[1])?);
    Ok(0)
}

fn create(shell: &mut Shell, call: &mut Call) -> Outcome {
    let (keymaps, name) = (shell.state.keymaps_mut(), unprotected(&call.arguments[0])?);
    let model = call.arguments.get(1).map(|old| existing(keymaps, old).cloned()).transpose()?;
    keymaps.add(name, model.unwrap_or(Keymap::of(Preset::Empty)));
    Ok(0)
}

/// Gives each key with its high bit set what the emacs keymap has for it after an escape.
fn bind_meta_keys(shell: &mut Shell, call: &mut Call) -> Outcome {
    changeable(shell, call)?;
    shell.complain(call, "warning: `bindkey -m' disables multibyte support");
    let (keymap, emacs) = (changeable(shell, call)?, Keymap::of(Preset::Emacs));
    for key in 0x80..=0xff {
        let is_free = keymap.get(&[key]).is_none_or(|binding| binding.widget() == Some(Widget::SelfInsert));
        if let Some(binding) = emacs.get(&[0x1b, key & 0x7f]).filter(|_| is_free) {
            keymap.bind(&[key], binding.clone());
        }
    }
    Ok(0)
}

fn bind(shell: &mut Shell, call: &mut Call) -> Outcome {
    if !call.arguments.len().is_multiple_of(2) {
        return Err(Failure::new("even number of arguments required"));
    }
    changeable(shell, call)?;
    for_each(shell, call, call.arguments.clone().chunks(2), |shell, call, pair| {
        let binding = if call.has(b's') {
            Binding::Keys(decode(&pair[1])?.into())
        } else {
            Binding::Widget(pair[1].clone())
        };
        let keymap = changeable(shell, call)?;
        sequences(call, &pair[0])?.iter().for_each(|keys| keymap.bind(keys, binding.clone()));
        Ok(())
    })
}

fn unbind(shell: &mut Shell, call: &mut Call) -> Outcome {
    changeable(shell, call)?;
    for_each(shell, call, call.arguments.clone(), |shell, call, written| {
        let keymap = changeable(shell, call)?;
        let sequences =
            if call.has(b'p') { longer_than(keymap, &decode(&written)?) } else { sequences(call, &written)? };
        sequences.iter().for_each(|keys| keymap.bind(keys, Widget::UndefinedKey.into()));
        Ok(())
    })
}

fn longer_than(keymap: &Keymap, prefix: &[u8]) -> Vec<Vec<u8>> {
    let bound = keymap.bindings().into_keys();
    bound.filter(|keys| keys.len() > prefix.len() && keys.starts_with(prefix)).map(Vec::from).collect()
}

/// The sequence that an argument spells, or with `-R` each key of its range.
fn sequences(call: &Call, written: &BString) -> Result<Vec<Vec<u8>>, Failure> {
    match (decode(written)?.as_slice(), call.has(b'R')) {
        ([], false) => Err(Failure::new("cannot bind to an empty key sequence")),
        (keys, false) => Ok(vec![keys.into()]),
        (&[first, last] | &[first, b'-', last], true) if first <= last => {
            Ok((first..=last).map(|key| vec![key]).collect())
        }
        (_, true) => Err(Failure::new(format!("malformed key range `{written}'"))),
    }
}
