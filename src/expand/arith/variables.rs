//! Reading and assigning parameters in arithmetic.

use std::ops::Range;

use bstr::{BString, ByteSlice};

use super::{
    constant::plain_integer,
    evaluate::Evaluation,
    tree::{Assignment, Change, Notation, Variable},
};
use crate::{
    error::{Error, Result},
    expand::{Expander, assign::Assigned},
    options::Opt,
    state::{Name, Number, Type, Value},
    trace::arithmetic::{NodeKind, NoteKind},
};

/// How many parameters may refer to one another in a row, as in zsh.
const MOST_LEVELS: usize = 256;

/// A variable with its subscript evaluated, so that `a[i++] += 1` steps `i` once.
#[derive(Clone, Copy)]
pub struct Place<'v> {
    pub name: &'v Name,
    pub subscript: Option<Subscript<'v>>,
}

#[derive(Clone, Copy)]
pub enum Subscript<'v> {
    Index(i64),
    Text(&'v [u8]),
}

impl Place<'_> {
    fn written(&self) -> BString {
        let name = self.name.as_str();
        match self.subscript {
            None => name.into(),
            Some(Subscript::Index(index)) => format!("{name}[{index}]").into(),
            Some(Subscript::Text(text)) => [name.as_bytes(), b"[", text, b"]"].concat().into(),
        }
    }
}

impl Evaluation<'_, '_> {
    pub fn variable(&mut self, variable: &Variable, range: &Range<usize>) -> Result<Number> {
        let value = self.place(variable).and_then(|place| self.read(place, range));
        value.map_err(|error| self.blame(error, range))
    }

    pub fn first_character(&self, name: &str) -> Number {
        let state = self.shell.state();
        let first = state.scalar(name).and_then(|text| state.charset().first(&text));
        Number::Integer(first.map_or(0, |(character, _)| character.code().into()))
    }

    pub fn special(&self, name: &str) -> Number {
        Number::Integer(self.shell.state().scalar(name).and_then(|text| plain_integer(&text)).unwrap_or(0))
    }

    #[inline(never)]
    pub fn assign(&mut self, assignment: &Assignment, range: &Range<usize>) -> Result<Number> {
        let Assignment { target, target_range, change, notation } = assignment;
        // As elsewhere, the right side comes first: `x += x += 2`.
        let right = match change {
            Change::Combine(operator, _) if operator.short_circuits() => Number::Integer(0),
            Change::Set(node) | Change::Combine(_, node) => self.value(node)?,
            Change::Step { .. } => Number::Integer(1),
        };
        let place = self.place(target)?;
        let old = match change {
            Change::Set(_) => right,
            _ => self.read(place, target_range).inspect_err(|_| self.step_from_zero(place, change, range))?,
        };
        self.record(target_range, old, 0, || NodeKind::Parameter);
        let new = match change {
            Change::Set(_) => right,
            Change::Combine(operator, node) if operator.short_circuits() => {
                self.combine(*operator, old, node, range)?
            }
            Change::Combine(operator, _) | Change::Step { by: operator, .. } => {
                self.apply(*operator, old, right, range)?
            }
        };
        let notation = Notation { format: self.inherited_format.or(notation.format), ..*notation };
        let stored = self.write(place, new, notation, !matches!(change, Change::Set(_)), range)?;
        let (value, operands) = match change {
            Change::Set(_) => (stored, 2),
            Change::Combine(..) => (new, 2),
            Change::Step { gives_old_value, .. } => (if *gives_old_value { old } else { new }, 1),
        };
        self.record(range, value, operands, || NodeKind::Operator(symbol(change)));
        Ok(value)
    }

    /// `set -u; (( n++ ))` complains, and still counts.
    #[cold]
    fn step_from_zero(&mut self, place: Place, change: &Change, range: &Range<usize>) {
        if let Change::Step { by, .. } = change
            && let Ok(value) = self.apply(*by, Number::Integer(0), Number::Integer(1), range)
        {
            let _ = self.shell.update_at(place, value, Notation::default());
        }
    }

    #[inline]
    fn place<'v>(&mut self, variable: &'v Variable) -> Result<Place<'v>> {
        let subscript = variable.subscript.as_ref().map(|text| self.subscript(variable, text)).transpose()?;
        Ok(Place { name: &variable.name, subscript })
    }

    #[inline(never)]
    fn subscript<'v>(&mut self, variable: &Variable, text: &'v [u8]) -> Result<Subscript<'v>> {
        let name = &variable.name;
        if variable.is_unclosed {
            return Err(
                crate::error::Error::new("invalid subscript").because("The `[` has no `]` to close it.")
            );
        }
        if text.is_empty() {
            return Err(crate::error::Error::new("invalid subscript")
                .because("Nothing is left between the brackets when the arithmetic is parsed."));
        }
        let is_index = !matches!(text, [b'(', ..] | b"@" | b"*")
            && !text.iter().any(|byte| matches!(byte, b',' | b'$' | b'`' | b'\\' | b'\'' | b'"'))
            && !matches!(self.shell.state().describe(name.as_str()), Some((Type::Assoc, _)));
        Ok(if is_index {
            Subscript::Index(self.shell.evaluate_at_level(text, self.level + 1)?.value.to_integer())
        } else {
            Subscript::Text(text)
        })
    }

    #[inline]
    fn read(&mut self, place: Place, range: &Range<usize>) -> Result<Number> {
        self.read_plain(place).map_or_else(|| self.read_any(place, range), Ok)
    }

    #[inline(never)]
    fn read_any(&mut self, place: Place, range: &Range<usize>) -> Result<Number> {
        let mark = self.shell.state().taint.mark();
        self.shell.check_imported(place.name.as_str())?;
        let stored = self.shell.stored_at(place)?;
        let state = self.shell.state_mut();
        if state.taint.read_unknown_since(mark) && state.taint.command_read_unknown_text() {
            state.note_unknown_may_assign();
        }
        let value = match stored {
            Some(Value::Integer(value)) => Number::Integer(value),
            Some(Value::Float(value)) => Number::Float(value),
            Some(Value::Scalar(text)) => self.evaluate_text(&text, range)?,
            _ if !self.shell.on(Opt::Unset) && self.shell.state().describe(place.name.as_str()).is_none() => {
                let message = [&place.written()[..], b": parameter not set"].concat();
                return Err(
                    Error::new(message).because("NO_UNSET forbids reading a parameter that is not set.")
                );
            }
            _ => {
                self.note(range, || NoteKind::Unset);
                Number::Integer(0)
            }
        };
        Ok(if self.shell.on(Opt::ForceFloat) { Number::Float(value.to_float()) } else { value })
    }

    fn evaluate_text(&mut self, text: &[u8], range: &Range<usize>) -> Result<Number> {
        if self.level + 1 >= MOST_LEVELS {
            let reason = "The parameter's value is an expression that leads back to the parameter.";
            return Err(Error::about("math recursion limit exceeded", text).because(reason));
        }
        self.shell.host.check_interrupt()?;
        let result = self.shell.evaluate_at_level(text, self.level + 1)?;
        self.inherited_format = result.notation.format.or(self.inherited_format);
        if self.recorder.is_some() && !text.is_empty() && text.to_str_lossy().parse::<f64>().is_err() {
            self.note(range, || NoteKind::Evaluated { text: text.into() });
        }
        Ok(result.value)
    }

    #[inline]
    fn write(
        &mut self,
        place: Place,
        value: Number,
        notation: Notation,
        is_update: bool,
        range: &Range<usize>,
    ) -> Result<Number> {
        let created = self.recorder.is_some()
            && place.subscript.is_none()
            && self.shell.state().describe(place.name.as_str()).is_none();
        let stored = match self.write_plain(place, value, notation) {
            Some(stored) => stored,
            None if is_update => self.shell.update_at(place, value, notation)?,
            None => self.shell.store_at(place, value, notation)?,
        };
        self.note(range, || match (value, stored) {
            (Number::Float(value), Number::Integer(stored)) if value != stored as f64 => {
                NoteKind::Truncated { name: place.written(), value, stored }
            }
            _ => NoteKind::Assigned { name: place.written(), value: stored, created },
        });
        Ok(stored)
    }
}

impl Expander<'_> {
    /// Assigns to `name` or `name[subscript]` as `(( target = value ))` does.
    pub fn assign_number(&mut self, target: &[u8], value: Number) -> Result<()> {
        let settings = super::scan::Settings::of(&self.state().options);
        if settings.name_length(target) < target.len() || target.first().is_none_or(u8::is_ascii_digit) {
            return self.assign_as_text(target, value, Notation::default());
        }
        let place = Place { name: &Name::new(target.to_str_lossy()), subscript: None };
        self.store_at(place, value, Notation::default()).map(drop)
    }

    /// A number or a scalar; arrays are joined.
    fn stored_at(&mut self, place: Place) -> Result<Option<Value>> {
        let scalar =
            |text: &BString| plain_integer(text).map_or_else(|| Value::Scalar(text.clone()), Value::Integer);
        if !matches!(place.subscript, Some(Subscript::Text(_))) {
            let value = self.state().peek(place.name.as_str()).map(|(value, _)| value);
            match (value.as_deref(), place.subscript) {
                (None, None) => return Ok(None),
                (Some(&Value::Integer(value)), None) => return Ok(Some(Value::Integer(value))),
                (Some(&Value::Float(value)), None) => return Ok(Some(Value::Float(value))),
                (Some(Value::Scalar(text)), None) => return Ok(Some(scalar(text))),
                (Some(Value::Array(elements)), None) if self.on(Opt::KshArrays) => {
                    return Ok(elements.first().map(scalar));
                }
                (Some(Value::Array(elements)), Some(Subscript::Index(index @ 1..)))
                    if !self.on(Opt::KshArrays) =>
                {
                    return Ok(elements.get(index as usize - 1).map(scalar));
                }
                _ => {}
            }
        }
        Ok(self.value_of(&place.written())?.map(Value::Scalar))
    }

    /// `(( a++ ))` and `(( a += 1 ))` leave a parameter its type, and earn no warning about its scope.
    #[inline(never)]
    fn update_at(&mut self, place: Place, value: Number, notation: Notation) -> Result<Number> {
        let (name, is_whole) = (place.name.as_str(), place.subscript.is_none() && !self.on(Opt::KshArrays));
        match self.state().describe(name) {
            None => self.store_at(place, value, notation),
            Some((Type::Assoc, _)) if is_whole => Ok(value),
            Some((Type::Array, _)) if is_whole => {
                let text = notation.format.unwrap_or_default().write(value, &self.state().options);
                self.state_mut().set_quietly(name, Value::array(vec![text.into()])).map(|()| value)
            }
            Some(_) => {
                self.state_mut().exempt_from_scope_warning(name);
                self.store_at(place, value, notation)
            }
        }
    }

    #[inline(never)]
    fn store_at(&mut self, place: Place, value: Number, notation: Notation) -> Result<Number> {
        self.state_mut().begin_assignment(place.name.as_str(), Type::Integer, false);
        let stored = self.store_by_type(place, value, notation);
        self.state_mut().end_assignment();
        stored
    }

    /// Gives the value as the parameter's type has it.
    fn store_by_type(&mut self, place: Place, value: Number, notation: Notation) -> Result<Number> {
        let existing = self.state().describe(place.name.as_str());
        let (stored, base) = match existing {
            _ if place.subscript.is_some() => (None, None),
            Some((Type::Integer, attributes)) => {
                (Some(Number::Integer(value.to_integer())), notation.base.filter(|_| attributes.base == 0))
            }
            Some((Type::Float, _)) => (Some(Number::Float(value.to_float())), None),
            Some((Type::Scalar, _)) => (None, None),
            Some((_, attributes)) if self.on(Opt::KshArrays) || attributes.special || attributes.tied => {
                (None, None)
            }
            _ if self.on(Opt::PosixIdentifiers) => (None, None),
            _ => (Some(value), notation.format.and_then(|format| format.base).or(notation.base)),
        };
        match stored {
            Some(Number::Integer(value)) => {
                self.state_mut().set(place.name.as_str(), Value::Integer(value))?
            }
            Some(Number::Float(value)) => self.state_mut().set(place.name.as_str(), Value::Float(value))?,
            None => self.assign_as_text(&place.written(), value, notation)?,
        }
        if let (Some(base), Some(Number::Integer(_))) = (base, stored)
            && let Some(attributes) = self.state_mut().attributes_mut(place.name.as_str())
        {
            attributes.base = base;
            attributes.inferred_base = notation.format.is_none();
            attributes.bare_digits =
                existing.is_none() && notation.format.is_some_and(|format| format.without_prefix);
        }
        Ok(stored.unwrap_or(value))
    }

    fn assign_as_text(&mut self, target: &[u8], value: Number, notation: Notation) -> Result<()> {
        let text = notation.format.unwrap_or_default().write(value, &self.state().options);
        self.assign_to(target, Assigned::Scalar(text.into()), false)
    }
}

fn symbol(change: &Change) -> String {
    match change {
        Change::Set(_) => "=".into(),
        Change::Combine(operator, _) => format!("{}=", operator.symbol()),
        Change::Step { by, .. } => by.symbol().repeat(2),
    }
}
