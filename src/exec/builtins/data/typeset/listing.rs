//! Printing parameters, for `typeset` and `set`.

use super::{super::quoted, Call, flags::Letters};
use crate::{
    options::Options,
    state::{
        Declaration, Parameter, Presence, State, Type, Value,
        modules::{MODULES, Module},
    },
    text::order,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// `array unique name=( … )`
    Plain { attributes: bool, values: bool },
    /// `name=value` for a parameter that was named, even with `-H`.
    Asked,
    /// `typeset -aU name=( … )`
    Command { by_line: bool },
    /// `export name=value` or `readonly name=value`
    Posix(&'static str),
}

/// Each flag in the order of listing, and its wording.
const ATTRIBUTES: &[(u8, &str)] = &[
    (b'i', "integer"),
    (b'E', "float"),
    (b'F', "float"),
    (b'a', "array"),
    (b'A', "association"),
    (LOCAL, "local"),
    (b'L', "left justified"),
    (b'R', "right justified"),
    (b'Z', "zero filled"),
    (b'l', "lowercase"),
    (b'u', "uppercase"),
    (b'r', "readonly"),
    (b't', "tagged"),
    (b'x', "exported"),
    (b'U', "unique"),
    (b'T', "tied"),
];

/// Being local has a word but no flag.
const LOCAL: u8 = b'_';

pub fn print_all(state: &State, call: &mut Call, form: Form, wanted: impl Fn(&str, &Declaration) -> bool) {
    for name in state.parameter_names() {
        if let Some(found) = state.declaration(&name).filter(|found| wanted(&name, found)) {
            print(state, call, &name, &found, form);
        }
    }
}

pub fn print(state: &State, call: &mut Call, name: &str, found: &Declaration, form: Form) {
    // What cannot be assigned is left out of a listing that is meant to be read back.
    let is_fixed = found.awaits_module
        || found.attributes.private
        || (found.attributes.special
            && found.attributes.readonly
            && found.level == 0
            && !is_listed_anyway(name));
    let has_value = found.presence == Presence::Set
        && !found.awaits_module
        && (form == Form::Asked || !found.attributes.hide_value);
    let entry = |name: &str, has_value, by_line| assignment(state, name, has_value, by_line);
    let line = match form {
        _ if found.presence == Presence::Unset => return,
        _ if found.presence == Presence::Marked && !matches!(form, Form::Posix(_)) => return,
        Form::Command { .. } | Form::Posix(_) if is_fixed => return,
        Form::Posix(_) if found.kind.has_elements() => return,
        Form::Asked => entry(name, has_value, false),
        Form::Plain { attributes: false, values } => entry(name, has_value && values, false),
        Form::Plain { values, .. } => {
            [words(found).into_bytes(), entry(name, has_value && values, false)].concat()
        }
        Form::Posix(command) => [format!("{command} ").into_bytes(), entry(name, has_value, false)].concat(),
        Form::Command { by_line } => {
            let operands = match found.tie.as_ref().filter(|_| found.attributes.tied) {
                Some((partner, separator)) => {
                    let (scalar, array) =
                        if found.kind == Type::Array { (&**partner, name) } else { (name, &**partner) };
                    let separator = (*separator != b':').then(|| {
                        quoted(
                            if *separator == 0 { &[] } else { std::slice::from_ref(separator) },
                            &state.options,
                        )
                    });
                    let has_value = found.presence == Presence::Set
                        && state.declaration(array).is_some_and(|it| !it.attributes.hide_value);
                    bstr::join(
                        " ",
                        [scalar.into(), entry(array, has_value, by_line)].into_iter().chain(separator),
                    )
                }
                None => entry(name, has_value, by_line),
            };
            [command(found, state.parameters.level()).into_bytes(), operands].concat()
        }
    };
    call.print_line(line);
}

/// Of the modules, only zsh/parameter keeps its read-only parameters out of `typeset -p`.
fn is_listed_anyway(name: &str) -> bool {
    let modules = MODULES.iter().filter(|module| module.name != "zsh/parameter");
    modules.flat_map(Module::features).any(|feature| feature.strip_prefix("p:") == Some(name))
}

/// The attributes that a listing shows, each with its base or width, or zero.
fn shown(found: &Declaration) -> impl Iterator<Item = (u8, &'static str, usize)> {
    let (attributes, letters) = (found.attributes, Letters::describing(found.kind, &found.attributes));
    let is_shown = move |letter| match letter {
        LOCAL => attributes.local,
        b'x' => attributes.exported && (attributes.local || found.kind.has_elements()),
        _ => letters.has(letter),
    };
    ATTRIBUTES.iter().filter(move |entry| is_shown(entry.0)).map(move |&(letter, word)| match letter {
        b'i' => (letter, word, attributes.base as usize),
        b'L' | b'R' | b'Z' => (letter, word, attributes.width),
        _ => (letter, word, 0),
    })
}

fn words(found: &Declaration) -> String {
    if found.awaits_module {
        return "undefined ".into();
    }
    let word = |(letter, word, number)| match (letter, number, &found.tie) {
        (b'T', _, Some((partner, _))) => format!("{word} {partner} "),
        (_, 0, _) => format!("{word} "),
        _ => format!("{word} {number} "),
    };
    shown(found).map(word).collect()
}

/// The command and flags that would declare the parameter from a function `level` calls deep.
fn command(found: &Declaration, level: usize) -> String {
    let is_outer = found.level < level;
    let mut command = String::from(match found.attributes.exported && !found.kind.has_elements() {
        true if is_outer || level == 0 => "export",
        false if is_outer => "typeset -g",
        _ => "typeset",
    });
    let mut starts_word = true;
    for (letter, _, number) in shown(found).filter(|entry| entry.0 != LOCAL) {
        command.push_str(if starts_word { " -" } else { "" });
        command.push(letter.into());
        starts_word = number != 0;
        command.extend(starts_word.then(|| number.to_string()));
    }
    command + " "
}

fn assignment(state: &State, name: &str, has_value: bool, by_line: bool) -> Vec<u8> {
    let value = has_value
        .then(|| state.get(name))
        .flatten()
        .map(|parameter| value_text(&parameter, by_line, &state.options));
    bstr::join("=", [quoted(name.as_bytes(), &state.options)].into_iter().chain(value))
}

fn value_text(parameter: &Parameter, by_line: bool, options: &Options) -> Vec<u8> {
    let items: Vec<Vec<u8>> = match &parameter.value {
        Value::Integer(number) => return number.to_string().into_bytes(),
        Value::Float(number) if !number.is_finite() => return number.to_string().to_lowercase().into_bytes(),
        Value::Scalar(_) | Value::Float(_) => {
            return quoted(&parameter.plain_text(options).unwrap_or_default(), options);
        }
        Value::Array(list) => list.iter().map(|element| quoted(element, options)).collect(),
        Value::Assoc(table) if table.len() == 0 && !by_line => return b"( )".into(),
        Value::Assoc(table) => {
            let mut entries: Vec<_> = table.iter().collect();
            entries.sort_unstable_by(|(left, _), (right, _)| order::compare_names(left, right));
            entries
                .iter()
                .map(|(key, value)| {
                    [b"[", &quoted(key, options)[..], b"]=", &quoted(value, options)].concat()
                })
                .collect()
        }
    };
    match by_line {
        true if items.is_empty() => b"()".into(),
        true => [b"(\n  ", &bstr::join("\n  ", items)[..], b"\n)"].concat(),
        false => [b"( ", &items.join(&b' ')[..], b" )"].concat(),
    }
}
