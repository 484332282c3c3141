//! Rules 1 to 4, 6 and 25: getting the value that the other rules work on.

use std::rc::Rc;

use bstr::{BString, ByteSlice};

use super::level::{Level, Origin, OriginKind};
use crate::{
    error::{At, Error, ErrorKind, Result},
    expand::{
        subscript::{Picked, Wanted},
        substitute::{Place, Splitting},
        value::{Elements, Form, Value},
    },
    options::{Emulation, Opt},
    source::Span,
    state::{self, Presence, Type},
    syntax::tree::{Subject, Subscript},
    text::Text,
    trace::parameter::Effect,
};

const SHORTEST_LEFT_IN_PLACE: usize = 256;

pub fn load_subject(level: &mut Level) -> Result<()> {
    let body = Rc::clone(&level.body);
    match &body.subject {
        Subject::Name(name) => match long_text(level, name) {
            Some(origin) => {
                level.shell.note_read(name);
                level.origin = Some(origin);
            }
            None => {
                level.shell.check_imported(name).at(&body.subject_span)?;
                load(level, name)
            }
        },
        Subject::Nothing => level.is_set = false,
        Subject::Nested { inner, .. } => level.value = Value::literal(inner.span.text().as_bytes()),
    }
    level.refresh_shown();
    Ok(())
}

/// A long scalar of which only a part is wanted, by position. Copying it would make a loop over `$s[i]` quadratic.
fn long_text(level: &Level, name: &str) -> Option<Origin> {
    let wants_part = match level.body.subscripts.first() {
        Some(subscript) => subscript.is_by_position(),
        None => level.body.has_slice() && level.switches.is_set.is_none(),
    };
    if !wants_part || level.shown.is_some() || !level.flags.0.is_empty() {
        return None;
    }
    let state = level.shell.state();
    let (state::Value::Scalar(text), &attributes) = state.plain(state.parameters.find(name)?)? else {
        return None;
    };
    (text.len() >= SHORTEST_LEFT_IN_PLACE && !attributes.changes_text())
        .then(|| Origin { attributes, kind: OriginKind::LongText(name.into()) })
}

fn load(level: &mut Level, name: &str) {
    level.shell.note_read(name);
    let state = level.shell.state();
    (level.value, level.origin, level.is_set, level.is_table) = (Value::default(), None, false, false);
    if let Some((Type::Assoc, attributes)) = state.describe(name)
        && state.declaration(name).is_some_and(|declared| declared.presence == Presence::Set)
    {
        (level.origin, level.is_set, level.is_table) =
            (Some(Origin { attributes, kind: OriginKind::Table(name.into()) }), true, true);
        return;
    }
    let Some(parameter) = state.get(name) else { return };
    let attributes = parameter.attributes;
    let (value, kind) = match parameter.value {
        state::Value::Scalar(text) => (Value::literal(text), OriginKind::Text),
        state::Value::Array(list) => {
            let form = if name == "@" { Form::Separate } else { Form::Joinable };
            (Value::Array(Elements::Stored(list), form), OriginKind::Array)
        }
        _ => (Value::literal(parameter.plain_text(&state.options).unwrap_or_default()), OriginKind::Number),
    };
    (level.value, level.origin, level.is_set) = (value, Some(Origin { attributes, kind }), true);
}

/// Rule 1.
pub fn nested_substitution(level: &mut Level) -> Result<()> {
    let body = Rc::clone(&level.body);
    let Subject::Nested { inner, quoted } = &body.subject else { return Ok(()) };
    level.step(&inner.span, |level| {
        level.note(|| Effect::Nested);
        let place =
            Place { quoted: *quoted, nested: true, splitting: Splitting::ByOption, ..Place::default() };
        let inner = level.shell.inner_words(std::slice::from_ref(inner), &inner.span, place);
        let Some((mut words, outcome)) = unless_forgotten(level, inner.map(Some))? else {
            level.value = Value::default();
            return Ok(());
        };
        level.value = match words.len() {
            _ if replaces_name(level) => {
                Value::Scalar(Elements::Own(words).join(&level.shell.state().joiner().into())?)
            }
            0 if *quoted && !outcome.is_array => Value::array(words, Form::Separate),
            0 | 1 if !outcome.is_array => {
                Value::Scalar(words.pop().filter(|word| !word.is_empty()).unwrap_or_default())
            }
            _ => Value::array(words, Form::Joinable),
        };
        level.outcome = crate::expand::builder::Outcome { is_array: false, ..outcome };
        Ok(())
    })
}

/// Reading a further subscript or a slice makes zsh forget an error that it has already printed:
/// `print ${${s:z}[1]} x` goes on to print x.
fn unless_forgotten<T: Default>(level: &mut Level, result: Result<T>) -> Result<T> {
    let reads_on = level.subscripts_used < level.body.subscripts.len() || level.body.has_slice();
    match result {
        Err(error) if error.kind == ErrorKind::Failure && reads_on && !level.is_unknown() => {
            level.shell.host.warn(error);
            Ok(T::default())
        }
        result => result,
    }
}

/// Rule 25: an inner `(P)` has given a name, and this level reads as if that name were written in it.
pub fn nested_name_replacement(level: &mut Level) -> Result<()> {
    if !std::mem::take(&mut level.outcome.is_name) {
        return Ok(());
    }
    let written = Rc::clone(&level.body);
    level.step(&written.subject_span, |level| {
        let mut words = level.take_value().into_words();
        if words.len() > 1 {
            return Err(Error::new("parameter name reference used with array")
                .because("The inner (P) needs one name, and it was given several."));
        }
        let name = words.pop().unwrap_or_default().into_bytes();
        let (code, quoted) = ([name.as_slice(), written.tail.text()].concat(), level.place.quoted);
        let body = level
            .shell
            .parse_with(&code, Some(level.span), |context, code| context.parse_body(code, quoted))?;
        if matches!(body.subject, Subject::Nested { .. }) {
            return Err(Error::new("bad substitution").because("The value that (P) was given is not a name."));
        }
        level.body = Rc::new(body);
        load_subject(level)?;
        level.note(|| Effect::Reference(name));
        Ok(())
    })
}

/// Whether rule 4 applies; in a nested level, `(P)` waits for rule 25.
fn replaces_name(level: &Level) -> bool {
    level.flags.has(b'P') && !level.place.nested
}

/// Rule 2, and the `(t)` flag, which reports the attributes instead of applying them.
pub fn internal_flags(level: &mut Level) -> Result<()> {
    if replaces_name(level) {
        return Ok(());
    }
    let body = Rc::clone(&level.body);
    let Subject::Name(name) = &body.subject else { return Ok(()) };
    if let Some(flag) = level.flags.last(b"t") {
        return level.step(&flag.span, |level| {
            level.note(|| Effect::Type);
            describe_type(level, name);
            Ok(())
        });
    }
    match &level.origin {
        Some(Origin { attributes, kind: OriginKind::Text | OriginKind::Number })
            if attributes.changes_text() =>
        {
            level.step(&body.subject_span, |level| {
                let description = level.shell.state().get(name).map(|parameter| parameter.type_description());
                level.note(|| Effect::Attributes(description.unwrap_or_default()));
                present(level);
                Ok(())
            })
        }
        _ => Ok(()),
    }
}

fn present(level: &mut Level) {
    if let (Some(origin), Value::Scalar(text)) = (&mut level.origin, &mut level.value)
        && origin.attributes.changes_text()
    {
        let is_number = matches!(origin.kind, OriginKind::Number);
        let plain = std::mem::take(text).into_bytes();
        origin.kind = OriginKind::Padded(Value::literal(plain.clone()));
        *text = origin.attributes.present(plain, is_number, &level.shell.state().options).into();
    }
}

fn is_positional(name: &str) -> bool {
    name != "0" && name.bytes().all(|byte| byte.is_ascii_digit())
}

fn describe_type(level: &mut Level, name: &str) {
    let described = level.shell.state().describe(if is_positional(name) { "argv" } else { name });
    let described = described.filter(|_| level.shell.state().presence_of(name) != Presence::Marked);
    level.is_set = described.is_some();
    level.value =
        Value::literal(described.map(|(kind, attributes)| attributes.describe(kind)).unwrap_or_default());
    level.origin = None;
}

/// Rule 3. Under `(P)`, only the first subscript applies to the name, and none to a positional one: `${(P)1[2]}`.
pub fn parameter_subscripts(level: &mut Level) -> Result<()> {
    let body = Rc::clone(&level.body);
    let Subject::Name(name) = &body.subject else { return Ok(()) };
    if body.subscripts.is_empty() {
        return whole_parameter(level, name, &body.subject_span);
    }
    let count = if replaces_name(level) {
        usize::from(level.is_set && !is_positional(name))
    } else {
        body.subscripts.len()
    };
    apply_subscripts(level, count)
}

/// Rule 6.
pub fn nested_subscripts(level: &mut Level) -> Result<()> {
    apply_subscripts(level, level.body.subscripts.len())
}

fn apply_subscripts(level: &mut Level, up_to: usize) -> Result<()> {
    let is_for_effect = level.shell.state().taint.optional_words > 0;
    while level.subscripts_used < up_to && (is_for_effect || !level.is_unknown()) {
        let body = Rc::clone(&level.body);
        let subscript = &body.subscripts[level.subscripts_used];
        level.subscripts_used += 1;
        level.step(&subscript.span, |level| {
            let picked = subscript_value(level, subscript);
            level.origin = None;
            unless_forgotten(level, picked)
        })?;
    }
    Ok(())
}

fn subscript_value(level: &mut Level, subscript: &Subscript) -> Result<()> {
    let wanted = if level.origin.is_some() { wanted(level) } else { level.wanted };
    let was_array = level.value.is_array();
    // As the name for (P), a range of an array stands for all of it.
    let whole = (was_array && replaces_name(level) && level.referent.is_none()).then(|| level.value.clone());
    if level.origin.is_none() {
        level.remember_elements();
    }
    let Picked { value, is_set, pick, wanted } = match level.origin.as_mut().map(|origin| &mut origin.kind) {
        Some(OriginKind::Table(name)) => level.shell.pick_from_table(name, subscript, wanted)?,
        Some(OriginKind::LongText(name)) => level.shell.pick_from_text(name, subscript)?,
        kind => {
            let plain =
                if let Some(OriginKind::Padded(plain)) = kind { Some(std::mem::take(plain)) } else { None };
            let value = if level.is_set { level.take_value() } else { Value::default() };
            level.shell.pick(value, plain, subscript, wanted)?
        }
    };
    // An index of zero unsets the value only where it is applied to the parameter itself.
    level.is_set &= is_set || (level.origin.is_none() && (value.is_array() || !was_array));
    level.value = match value.is_array() {
        true => whole.unwrap_or(value),
        false if level.is_set => value,
        false => Value::default(),
    };
    level.wanted = if level.value.is_array() { wanted } else { Wanted::default() };
    level.origin = None;
    level.note(|| Effect::Subscript(pick));
    Ok(())
}

fn wanted(level: &Level) -> Wanted {
    if replaces_name(level) && level.referent.is_none() {
        return Wanted::default();
    }
    Wanted { keys: level.flags.has(b'k'), values: level.flags.has(b'v') }
}

/// Without a subscript, `(k)` and `(v)` choose what an associative array gives, and KSH_ARRAYS takes one element.
fn whole_parameter(level: &mut Level, name: &str, span: &Span) -> Result<()> {
    let takes_first = level.on(Opt::KshArrays) && !level.flags.has(b'A') && !matches!(name, "@" | "*");
    // Under rule 4 this happens within that rule's step.
    let is_own_step = level.rule == 3;
    if let Some(Origin { kind: OriginKind::Table(_), .. }) = level.origin {
        let wanted = if takes_first { Wanted::default() } else { wanted(level) };
        let list = |level: &mut Level| {
            (level.value, level.origin) = (level.shell.whole_table(name, wanted), None);
            level.note(|| Effect::Keys { with_values: wanted.values });
            Ok(())
        };
        match level.flags.span_of(b"kv").filter(|_| wanted.keys && is_own_step) {
            Some(flags) => level.step(&flags, list)?,
            None => list(level)?,
        }
        if takes_first && level.shell.state().options.emulation == Emulation::Ksh {
            let value = level.shell.state().element(name, b"0").map(Text::from);
            level.value = Value::array(value.into_iter().collect(), Form::Joinable);
        }
    }
    match takes_first && level.value.is_array() {
        true if is_own_step => level.step(span, first_element),
        true => first_element(level),
        false => Ok(()),
    }
}

fn first_element(level: &mut Level) -> Result<()> {
    level.is_set &= !level.value.is_empty() || level.origin.is_none();
    level.value = Value::Scalar(level.take_value().into_words().into_iter().next().unwrap_or_default());
    level.note(|| Effect::FirstElement);
    Ok(())
}

/// Rule 4.
pub fn name_replacement(level: &mut Level) -> Result<()> {
    let Some(flag) = level.flags.last(b"P") else { return Ok(()) };
    if level.place.nested {
        level.outcome.is_name = true;
        return Ok(());
    }
    level.step(&flag.span, |level| {
        let text = level.take_value().joined(&level.shell.state().joiner().into())?.into_bytes();
        load_reference(level, &text)?;
        level.note(|| Effect::Reference(text));
        Ok(())
    })
}

fn load_reference(level: &mut Level, text: &BString) -> Result<()> {
    let (name, subscript, _) =
        level.shell.parse_with(text, Some(level.span), |context, code| context.parse_reference(code))?;
    level.referent = Some(text.clone());
    let Some(name) = name else {
        (level.is_set, level.origin) = (false, None);
        return Ok(());
    };
    level.shell.check_imported(&name)?;
    if level.flags.has(b't') {
        describe_type(level, &name);
        return Ok(());
    }
    load(level, &name);
    present(level);
    match subscript {
        Some(subscript) if level.is_set => subscript_value(level, &subscript)?,
        _ => whole_parameter(level, &name, level.span)?,
    }
    level.origin = None;
    Ok(())
}
