//! The parameters of a snapshot, with their types and attributes.

use std::{collections::HashSet, rc::Rc};

use bstr::{BString, ByteSlice};

use super::Snapshot;
use crate::{
    state::{Assoc, Attributes, Case, FloatStyle, Justify, Presence, State, Type, Value},
    text::quote,
};

/// These describe the process, its terminal or the code that is running, and so stay this shell's own.
const OWN: &[&str] = &[
    "COLUMNS",
    "EGID",
    "ERRNO",
    "EUID",
    "GID",
    "LINES",
    "OPTIND",
    "PWD",
    "RANDOM",
    "SECONDS",
    "TERM",
    "TRY_BLOCK_ERROR",
    "TRY_BLOCK_INTERRUPT",
    "TTY",
    "UID",
    "USERNAME",
    "ZSH_ARGZERO",
    "ZSH_EXECUTION_STRING",
    "ZSH_SCRIPT",
    "_",
    "argv",
    "pipestatus",
];

struct Imported<'a> {
    name: &'a str,
    value: Value,
    attributes: Attributes,
    /// For the array of a tied pair: the scalar and the separator.
    tie: Option<(&'a str, u8)>,
}

pub fn load(snapshot: &Snapshot, state: &mut State) {
    let parameters: Vec<_> =
        snapshot.records("parameter").filter_map(|fields| Imported::read(&fields)).collect();
    let names: HashSet<_> = parameters.iter().map(|parameter| parameter.name).collect();
    for name in state.parameter_names() {
        if !names.contains(&*name) && !is_own(&name, state) {
            let _ = state.unset(&name);
        }
    }
    let mut parameters: Vec<_> =
        parameters.into_iter().filter(|parameter| parameter.belongs_in(state)).collect();
    // Of a tied pair the array comes last, since an empty `$CDPATH` would give `$cdpath` one element.
    parameters.sort_by_key(|parameter| parameter.value.kind() == Type::Array);
    // A parameter that cannot be assigned here, such as an array where this shell has a special scalar, stays as it is.
    parameters.iter().for_each(|parameter| drop(parameter.assign(state)));
    parameters.iter().for_each(|parameter| parameter.finish(state));
}

/// Whether zsh 5.9 has a type such as `scalar-export`.
pub fn is_representable(description: &[u8]) -> bool {
    let (mut words, mut attributes) = (description.split_str("-"), Attributes::NONE);
    words.next().is_some_and(|kind| value_of(kind, &[b"0"]).is_some())
        && words.all(|word| note_attribute(word, &mut attributes).is_some())
}

fn is_own(name: &str, state: &State) -> bool {
    let is_computed = |it: Attributes| it.special && (it.readonly || it.hide);
    OWN.contains(&name)
        || state.identifier(name.as_bytes()).is_none() && name.is_ascii()
        || state.declaration(name).is_some_and(|old| old.awaits_module || is_computed(old.attributes))
}

impl<'a> Imported<'a> {
    /// The fields are the name, the type as `${(t)name}` gives it, the output of `typeset -p` and the values.
    fn read(fields: &[&'a [u8]]) -> Option<Self> {
        let [name, description, listing, values @ ..] = fields else { return None };
        let mut words = description.split_str("-");
        let value = value_of(words.next()?, values)?;
        let mut attributes = Attributes::NONE;
        words.try_for_each(|word| note_attribute(word, &mut attributes))?;
        note_numbers(listing, &mut attributes);
        if let (Type::Float, [_, shown]) = (value.kind(), values) {
            attributes.base = float_digits(shown, attributes.float_style);
        }
        let tie = (attributes.tied && value.kind() == Type::Array).then(|| tie_in(listing)).flatten();
        Some(Self { name: name.to_str().ok()?, value, attributes, tie })
    }

    /// Not if it is special only there, as `$BUFFER` is in a widget.
    fn belongs_in(&self, state: &State) -> bool {
        let is_special_here = || state.declaration(self.name).is_some_and(|own| own.attributes.special);
        !is_own(self.name, state) && (!self.attributes.special || is_special_here())
    }

    fn assign(&self, state: &mut State) -> crate::error::Result<()> {
        if state.declaration(self.name).is_none_or(|old| !old.attributes.special) {
            let attributes = Attributes { readonly: false, ..self.attributes };
            state.declare(self.name, self.value.kind(), attributes, false, Presence::Set);
        }
        state.set_quietly(self.name, self.value.clone())
    }

    /// What would have been in the way of assigning.
    fn finish(&self, state: &mut State) {
        if let Some((scalar, separator)) = self.tie {
            state.tie(scalar, self.name, separator);
        }
        if let Some(own) = state.attributes_mut(self.name) {
            let Attributes { readonly, exported, unique, tagged, hide_value, .. } = self.attributes;
            *own = Attributes { readonly, exported, unique, tagged, hide_value, ..*own };
        }
    }
}

fn value_of(kind: &[u8], values: &[&[u8]]) -> Option<Value> {
    let number = || values.first()?.to_str().ok();
    Some(match kind {
        b"scalar" => Value::scalar(*values.first()?),
        b"integer" => Value::Integer(number()?.parse().ok()?),
        b"float" => Value::Float(number()?.parse().ok()?),
        b"array" => Value::array(values.iter().copied().map(BString::from).collect()),
        b"association" => {
            let pairs = values.as_chunks().0.iter().map(|&[key, value]| (key.into(), value.into()));
            Value::Assoc(Rc::new(Assoc::listed_as(&pairs.collect::<Vec<_>>())))
        }
        _ => return None,
    })
}

/// Nothing for a word that zsh 5.9 does not have.
fn note_attribute(word: &[u8], attributes: &mut Attributes) -> Option<()> {
    match word {
        b"left" => attributes.justify = Some(Justify::Left),
        b"right_blanks" => attributes.justify = Some(Justify::Right),
        b"right_zeros" => attributes.zeros = true,
        b"lower" => attributes.case = Some(Case::Lower),
        b"upper" => attributes.case = Some(Case::Upper),
        b"readonly" => attributes.readonly = true,
        b"export" => attributes.exported = true,
        b"unique" => attributes.unique = true,
        b"tag" => attributes.tagged = true,
        b"special" => attributes.special = true,
        b"tied" => attributes.tied = true,
        b"hide" => attributes.hide = true,
        b"hideval" => attributes.hide_value = true,
        b"local" => {}
        _ => return None,
    }
    Some(())
}

/// The base and the width in flags such as `-i16 -Z5`, where a number belongs to the letter before it.
fn note_numbers(listing: &[u8], attributes: &mut Attributes) {
    for flags in listing.fields().skip(1).take_while(|word| word.starts_with(b"-")) {
        let letters = flags.trim_end_with(|last| last.is_ascii_digit());
        let number = flags[letters.len()..].to_str_lossy().parse::<u32>();
        match (letters.last(), number) {
            (Some(b'i'), Ok(base)) => attributes.base = base,
            (Some(b'L' | b'R' | b'Z'), Ok(width)) => attributes.width = width as usize,
            _ => {}
        }
        if letters.contains(&b'E') {
            attributes.float_style = FloatStyle::Scientific;
        }
    }
}

/// No listing has the precision, so it is counted in the value as shown.
fn float_digits(shown: &[u8], style: FloatStyle) -> u32 {
    let fraction = shown.split_once_str(".").map_or(&b""[..], |(_, fraction)| fraction);
    let digits = fraction.iter().take_while(|byte| byte.is_ascii_digit()).count() as u32;
    if shown.iter().any(u8::is_ascii_digit) { digits + u32::from(style == FloatStyle::Scientific) } else { 0 }
}

/// From `typeset -aT SCALAR array=( a b ) +`, where the value and the separator may each be missing.
fn tie_in(listing: &[u8]) -> Option<(&str, u8)> {
    let listing = listing.strip_suffix(b"\n")?;
    let mut words = listing.fields().skip(1).skip_while(|word| word.starts_with(b"-"));
    let (scalar, array) = (words.next()?.to_str().ok()?, words.next()?);
    let separator = match listing.rsplit_once_str(" ")?.1 {
        b")" => return Some((scalar, b':')),
        last if last == array => return Some((scalar, b':')),
        // What is left of `' '`.
        b"'" => return Some((scalar, b' ')),
        last => quote::unquote(last, &Default::default()).ok()?,
    };
    Some((scalar, separator.first().copied().unwrap_or(0)))
}
