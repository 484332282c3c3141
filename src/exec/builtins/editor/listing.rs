//! What `bindkey` prints: the names of keymaps and their bindings, plain or as commands.

use bstr::BString;

use crate::{
    edit::{
        Widget,
        keymap::{self, Binding, Keymap, notation::quoted},
    },
    exec::{
        Shell,
        builtins::{Call, Outcome},
    },
    options::Options,
    text::quote::{self, Style},
};

pub fn names(shell: &mut Shell, call: &mut Call) -> Outcome {
    let (keymaps, options) = (shell.state.keymaps_mut().clone(), shell.state.options);
    let all = || keymaps.names().into_iter().cloned().collect();
    let (names, mut status) = (if call.arguments.is_empty() { all() } else { call.arguments.clone() }, 0);
    let word = |name: &BString| BString::from(quote::quote(name, Style::Readable, &options));
    let dashes = |name: &BString| if name.starts_with(b"-") { "-- " } else { "" };
    for name in &names {
        match keymaps.first_name(name) {
            None => {
                shell.complain(call, format!("no such keymap: `{name}'"));
                status = 1;
            }
            Some(_) if !call.has(b'L') => call.print_line(quote::visible(name, &options)),
            Some(_) if name == keymap::SAFE => {}
            Some(first) if first == name => {
                call.print_line(format!("bindkey -N {}{}", dashes(name), word(name)))
            }
            Some(first) => {
                call.print_line(format!("bindkey -A {}{} {}", dashes(first), word(first), word(name)))
            }
        }
    }
    Ok(status)
}

pub struct Listing<'a> {
    pub keymap: &'a Keymap,
    pub name: &'a BString,
    pub as_commands: bool,
    pub options: Options,
}

impl Listing<'_> {
    pub fn one(&self, keys: &[u8]) -> Vec<u8> {
        self.line(keys, keys, self.keymap.get(keys).unwrap_or(&Widget::UndefinedKey.into()))
    }

    /// Neighbouring keys with one binding make a range.
    pub fn all_after(&self, prefix: &[u8]) -> Vec<u8> {
        let mut bindings = self.in_order();
        bindings.retain(|(keys, _)| keys.len() > prefix.len() && keys.starts_with(prefix));
        let ranges = bindings.chunk_by(|left, right| {
            matches!((left.0, right.0), (&[key], &[next]) if key.checked_add(1) == Some(next))
                && left.1 == right.1
        });
        ranges.flat_map(|range| self.line(range[0].0, range[range.len() - 1].0, range[0].1)).collect()
    }

    /// zsh sorts sequences and strings by signed bytes, and lists before each the single keys up to its first.
    fn in_order(&self) -> Vec<(&[u8], &Binding)> {
        let is_simple = |&(keys, binding): &(&[u8], &Binding)| {
            keys.len() == 1 && matches!(binding, Binding::Widget(_)) && !self.keymap.continues(keys)
        };
        let (simple, mut others): (Vec<_>, Vec<_>) = self.keymap.bindings().into_iter().partition(is_simple);
        others.sort_by_cached_key(|(keys, _)| keys.iter().map(|key| key.cast_signed()).collect::<Vec<_>>());
        let (mut simple, mut all) = (simple.into_iter().peekable(), Vec::new());
        for other in others {
            all.extend(std::iter::from_fn(|| simple.next_if(|(key, _)| key[0] <= other.0[0])));
            all.push(other);
        }
        all.into_iter().chain(simple).collect()
    }

    fn line(&self, first: &[u8], last: &[u8], binding: &Binding) -> Vec<u8> {
        let mut words =
            if self.as_commands { self.command(first, first != last, binding) } else { Vec::new() };
        words.push(
            if first == last { quoted(first) } else { format!("{}-{}", quoted(first), quoted(last)) }.into(),
        );
        words.push(match binding {
            Binding::Keys(keys) => quoted(keys).into(),
            Binding::Widget(name) if self.as_commands => quote::quote(name, Style::Readable, &self.options),
            Binding::Widget(name) => quote::visible(name, &self.options),
        });
        [bstr::join(" ", words), b"\n".into()].concat()
    }

    fn command(&self, first: &[u8], is_range: bool, binding: &Binding) -> Vec<Vec<u8>> {
        let mut words: Vec<Vec<u8>> = vec!["bindkey".into()];
        words.extend(is_range.then(|| "-R".into()));
        words.extend(matches!(binding, Binding::Keys(_)).then(|| "-s".into()));
        match self.name.as_slice() {
            keymap::MAIN => {}
            keymap::VI_COMMAND => words.push("-a".into()),
            name => words.extend(["-M".into(), quote::quote(name, Style::Readable, &self.options)]),
        }
        words.extend(first.starts_with(b"-").then(|| "--".into()));
        words
    }
}
