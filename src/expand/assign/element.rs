//! Assigning to, and unsetting, what a subscript selects.

use std::{ops::Range, rc::Rc};

use bstr::BString;

use super::Assigned;
use crate::{
    error::{Error, Result},
    expand::{Expander, subscript::Bounds},
    limits,
    options::Opt,
    state::{Type, Value},
    syntax::tree::{Subscript, SubscriptKind},
};

fn refusal(name: &str, problem: &str) -> Error {
    Error::new(format!("{name}: {problem}"))
}

impl Expander<'_> {
    pub(super) fn store_elements(
        &mut self,
        name: &str,
        subscript: &Subscript,
        value: Assigned,
        append: bool,
    ) -> Result<()> {
        if subscript.span.text() == b"[]" {
            return Err(
                Error::about("not an identifier", format!("{name}[]")).because("The subscript is empty.")
            );
        }
        let kind = self.type_of(name);
        let first =
            if let SubscriptKind::Select { first, .. } = &subscript.kind { Some(first) } else { None };
        match (kind, value) {
            (Some(Type::Array), Assigned::Scalar(text)) if append && first.is_none() => {
                self.store_scalar(name, kind, text, true)
            }
            (Some(Type::Scalar | Type::Array), value)
                if first.is_some_and(|first| first.asks_for_index()) =>
            {
                self.store_at_found_index(name, subscript, value, append)
            }
            (Some(Type::Assoc), value) => self.store_in_table(name, subscript, value, append),
            (Some(Type::Array) | None, Assigned::Keyed(elements)) => {
                let list = self.indexed(name, elements, append)?;
                self.store_elements(name, subscript, Assigned::Array(list), false)
            }
            (_, Assigned::Keyed(_)) => Err(Error::new("invalid use of [key]=value assignment syntax")),
            (Some(Type::Integer | Type::Float), Assigned::Scalar(_)) if append => {
                Err(Error::new("attempt to add to slice of a numeric variable"))
            }
            (Some(Type::Integer | Type::Float), Assigned::Scalar(text)) => {
                self.assignable_bounds(name, subscript)?;
                self.store_scalar(name, kind, text, append)
            }
            (Some(Type::Scalar), Assigned::Scalar(text)) => {
                let bounds = self.assignable_bounds(name, subscript)?;
                self.splice_text(name, bounds, &text, append)
            }
            (Some(Type::Array), value) => {
                let bounds = self.assignable_bounds(name, subscript)?;
                self.splice_array(name, bounds, value, append)
            }
            (None, value) => {
                self.state_mut().set(name, Value::array(Vec::new()))?;
                let bounds = self.assignable_bounds(name, subscript)?;
                self.splice_array(name, bounds, value, append)
            }
            (Some(_), Assigned::Array(_)) => {
                self.state().check_assignable(name)?;
                Err(refusal(name, "attempt to assign array value to non-array"))
            }
        }
    }

    /// `(i)` and `(I)` act as `(r)` and `(R)` do, except that a failed `(I)` is no error, and that `+=`
    /// appends to the index that they would have given.
    fn store_at_found_index(
        &mut self,
        name: &str,
        subscript: &Subscript,
        value: Assigned,
        append: bool,
    ) -> Result<()> {
        let old = self.stored_value(name);
        let (found, _) = self.bounds(&old, subscript, true)?;
        let from_zero = self.on(Opt::KshArrays);
        let at = found.first.max(from_zero.into());
        match value {
            Assigned::Scalar(text) if !old.is_array() => {
                let bounds =
                    Bounds { first: if at == 0 { -1 } else { at }, counts_bytes: true, ..Bounds::at(at) };
                self.splice_text(name, bounds, &text, append)
            }
            Assigned::Scalar(text) if append => {
                let text = [(at - i64::from(from_zero)).to_string().as_bytes(), &text].concat();
                self.splice_array(name, Bounds::at(at), Assigned::Scalar(text.into()), false)
            }
            _ if !old.is_array() => Err(refusal(name, "attempt to assign array value to non-array")),
            value if append && at == 0 => self.splice_array(name, Bounds::ALL, value, false),
            value => self.splice_array(name, Bounds::at(at), value, append),
        }
    }

    fn store_in_table(
        &mut self,
        name: &str,
        subscript: &Subscript,
        value: Assigned,
        append: bool,
    ) -> Result<()> {
        match (&subscript.kind, value) {
            (SubscriptKind::Select { first, rest }, Assigned::Scalar(text))
                if first.flags.search.is_none() =>
            {
                let key = self.key(first, rest)?;
                self.store_key(name, &key, text, append)
            }
            _ => Err(refusal(name, "attempt to set slice of associative array")
                .because("An associative array is assigned one key at a time, or whole.")),
        }
    }

    fn assignable_bounds(&mut self, name: &str, subscript: &Subscript) -> Result<Bounds> {
        // Reading the value notes whether it is known; a plain one that no flag searches need not be copied.
        let state = self.state();
        let is_plain = state.parameters.find(name).and_then(|id| state.plain(id)).is_some();
        let old =
            if is_plain && subscript.is_by_position() { Default::default() } else { self.stored_value(name) };
        let (bounds, _) = self.bounds(&old, subscript, false)?;
        if bounds.is_zero() {
            let reason = "Without KSH_ARRAYS, the first element is number 1.";
            return Err(refusal(name, "assignment to invalid subscript range")
                .at(&subscript.span)
                .because(reason));
        }
        Ok(bounds)
    }

    /// A range that runs backwards repeats the text between its ends, as in zsh.
    fn splice_text(&mut self, name: &str, bounds: Bounds, text: &[u8], append: bool) -> Result<()> {
        if self.splice_in_place(name, bounds, text, append).is_some() {
            return Ok(());
        }
        let (old, charset) =
            (self.state().scalar(name).unwrap_or_default(), bounds.charset(self.state().charset()));
        let Range { start, end } = bounds.offsets(charset.count(&old));
        let offset = |position: i64| charset.offset(&old, position.max(0) as usize);
        let kept = offset(if append { end } else { start });
        self.state_mut().set(name, Value::scalar([&old[..kept], text, &old[offset(end)..]].concat()))
    }

    /// Nothing unless the scalar is plain, with one byte for each character.
    fn splice_in_place(&mut self, name: &str, bounds: Bounds, text: &[u8], append: bool) -> Option<()> {
        let state = self.state_mut();
        let id = state.parameters.find(name)?;
        let length = state.one_byte_text(id)?.len();
        let Range { start, end } = bounds.offsets(length);
        let offset = |position: i64| length.min(position.max(0) as usize);
        state.splice_plain_text(id, offset(if append { end } else { start })..offset(end), text)
    }

    pub(super) fn splice_array(
        &mut self,
        name: &str,
        bounds: Bounds,
        value: Assigned,
        append: bool,
    ) -> Result<()> {
        self.state_mut().update(name, |stored| {
            let Value::Array(list) = stored else { return Ok(()) };
            let (Range { start, end }, list) = (bounds.offsets(list.len()), Rc::make_mut(list));
            let (start, end) =
                (start.max(0) as usize, end.max(if append { 0 } else { start }).max(0) as usize);
            match value {
                Assigned::Scalar(text) if append && end > 0 => {
                    grow(list, end)?;
                    list[end - 1].extend_from_slice(&text);
                    Ok(())
                }
                Assigned::Scalar(text) if append => splice(list, 0..0, vec![text]),
                Assigned::Scalar(text) if end == start + 1 && end <= list.len() => {
                    list[start] = text;
                    Ok(())
                }
                Assigned::Scalar(text) => splice(list, start..end, vec![text]),
                Assigned::Array(new) => splice(list, if append { end } else { start }..end, new),
                Assigned::Keyed(_) => Ok(()),
            }
        })
    }

    /// An array keeps its length: the range becomes one empty element.
    pub(super) fn unset_elements(&mut self, name: &str, subscript: &Subscript) -> Result<()> {
        match self.type_of(name) {
            None => Ok(()),
            Some(Type::Scalar) => {
                self.store_elements(name, subscript, Assigned::Scalar(BString::default()), false)
            }
            Some(Type::Array) => {
                let bounds = self.assignable_bounds(name, subscript)?;
                let count = self.state().array(name).map_or(0, |list| list.len());
                if bounds.offsets(count).start >= count as i64 {
                    return Ok(());
                }
                self.splice_array(name, bounds, Assigned::Scalar(BString::default()), false)
            }
            Some(_) => Err(refusal(name, "invalid element for unset")),
        }
    }
}

fn grow(list: &mut Vec<BString>, length: usize) -> Result<()> {
    limits::WORDS.check(length)?;
    list.resize(list.len().max(length), BString::default());
    Ok(())
}

fn splice(list: &mut Vec<BString>, range: Range<usize>, new: Vec<BString>) -> Result<()> {
    grow(list, range.start)?;
    limits::WORDS.check(list.len() + new.len())?;
    list.splice(range.start..range.end.min(list.len()), new);
    Ok(())
}
