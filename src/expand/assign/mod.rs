//! Assignment: to whole parameters, to elements and to ranges.

mod element;
mod whole;

use std::borrow::Cow;

use bstr::{BString, ByteSlice};

use super::{Expander, Field, filename::Places, subscript::Wanted, substitute::Place, value::Value};
use crate::{
    error::{At, Error, ErrorKind, Result},
    options::Opt,
    state::{self, Type},
    syntax::tree::{AssignedValue, Assignment, Element, Subscript, Word},
    text::Text,
};

/// The expanded right side of an assignment.
#[derive(Clone, Debug)]
pub enum Assigned {
    Scalar(BString),
    Array(Vec<BString>),
    /// An array in which some elements were written `[key]=value`.
    Keyed(Vec<KeyedElement>),
}

#[derive(Clone, Debug)]
pub struct KeyedElement {
    pub key: Option<BString>,
    pub append: bool,
    pub value: BString,
}

/// An assignment that is expanded but not yet made.
#[derive(Clone, Debug)]
pub struct Prepared {
    /// The name, followed by its subscript as written.
    pub target: BString,
    pub append: bool,
    /// The parameter is made anew, without its type and attributes, as after a pattern under GLOB_ASSIGN.
    pub replaces: bool,
    pub value: Assigned,
}

impl Expander<'_> {
    /// Expands the name and the value of `name=value`, alone or before a command.
    pub fn prepare(&mut self, assignment: &Assignment) -> Result<Prepared> {
        self.prepare_with(assignment, self.on(Opt::GlobAssign))
    }

    /// The same for an argument of `typeset`, which ignores GLOB_ASSIGN.
    pub fn prepare_declaration(&mut self, assignment: &Assignment) -> Result<Prepared> {
        self.prepare_with(assignment, false)
    }

    fn prepare_with(&mut self, assignment: &Assignment, globs: bool) -> Result<Prepared> {
        let subscript =
            assignment.subscript.as_ref().map(|subscript| subscript.span.text()).unwrap_or_default();
        let mut target = BString::from(assignment.name.span.text());
        target.extend_from_slice(subscript);
        let mut replaces = false;
        let value = match &assignment.value {
            AssignedValue::Scalar(word) => match self.scalar_field(word)? {
                field if globs && self.is_glob(&field.text) => {
                    replaces = subscript.is_empty();
                    self.matches_to_assign(field)?
                }
                field => Assigned::Scalar(field.text.into_bytes()),
            },
            AssignedValue::Array(elements) => self.array_value(elements)?,
        };
        Ok(Prepared { target, append: assignment.append && !replaces, replaces, value })
    }

    /// Makes an assignment that [`Expander::prepare`] has expanded.
    pub fn assign(&mut self, assignment: &Assignment, prepared: Prepared) -> Result<()> {
        let Prepared { target, append, replaces, value } = prepared;
        if replaces {
            self.state_mut().unset(&target.to_str_lossy()).at(&assignment.span)?;
        }
        match assignment.name.as_bare().and_then(|name| name.to_str().ok()) {
            Some(name) => self.store(name, assignment.subscript.as_ref(), value, append),
            None => self.assign_to(&target, value, append),
        }
        .at(&assignment.span)
    }

    /// Assigns to `name` or `name[subscript]` given as text, as `read` and `typeset` do. Text for a numeric
    /// parameter is evaluated, and an array for an associative one is taken as keys and values.
    pub fn assign_to(&mut self, target: &[u8], value: Assigned, append: bool) -> Result<()> {
        let (name, subscript) = self.target(target)?;
        self.store(&name, subscript.as_ref(), value, append)
    }

    /// The value of `name` or `name[subscript]` given as text, joined if it is an array. None if it is unset.
    pub fn value_of(&mut self, target: &[u8]) -> Result<Option<BString>> {
        let (name, subscript) = self.target(target)?;
        let Some(subscript) = subscript else { return Ok(self.state().scalar(&name)) };
        let picked = match self.state().describe(&name) {
            None => return Ok(None),
            Some((Type::Assoc, _)) => self.pick_from_table(&name, &subscript, Wanted::default())?,
            Some(_) => self.pick(self.stored_value(&name), None, &subscript, Wanted::default())?,
        };
        let text = picked.value.joined(&self.state().joiner().into())?;
        Ok(picked.is_set.then(|| text.into_bytes()))
    }

    /// `[[ -v name[subscript] ]]`, which is false if any text follows.
    pub fn has_element(&mut self, target: &[u8]) -> Result<bool> {
        match self.parse_with(target, None, |context, code| context.parse_reference(code))? {
            (Some(name), Some(subscript), rest) if rest.text().is_empty() => {
                self.names_elements(&name, &self.stored_value(&name), &subscript)
            }
            _ => Ok(false),
        }
    }

    /// `unset name` or `unset 'name[subscript]'`.
    pub fn unset(&mut self, target: &[u8]) -> Result<()> {
        match target.find_byte(b'[').filter(|_| target.ends_with(b"]")) {
            // The key is taken as it stands, so `unset "table[$key]"` works for any key.
            Some(at) if self.type_of(&target[..at].to_str_lossy()) == Some(Type::Assoc) => self
                .state_mut()
                .set_element(&target[..at].to_str_lossy(), &target[at + 1..target.len() - 1], None),
            _ => match self.target(target)? {
                (name, Some(subscript)) => self.unset_elements(&name, &subscript),
                (name, None) => self.state_mut().unset(&name),
            },
        }
    }

    /// `${(AA)name=…}`
    pub(super) fn assign_table(
        &mut self,
        target: &[u8],
        pairs: Vec<BString>,
        keys: bool,
        values: bool,
    ) -> Result<Value> {
        let (name, None) = self.target(target)? else {
            return Err(Error::new("nested associative arrays not yet supported"));
        };
        self.store_pairs(&name, pairs, false)?;
        Ok(self.whole_table(&name, Wanted { keys, values }))
    }

    fn store(
        &mut self,
        name: &str,
        subscript: Option<&Subscript>,
        value: Assigned,
        append: bool,
    ) -> Result<()> {
        let kind = if matches!(value, Assigned::Scalar(_)) { Type::Scalar } else { Type::Array };
        if append || subscript.is_some() {
            self.state().note_presence_read(name);
        }
        self.state_mut().begin_assignment(name, kind, subscript.is_some());
        let stored = match subscript {
            Some(subscript) => self.store_elements(name, subscript, value, append),
            None => self.store_whole(name, value, append),
        };
        self.state_mut().end_assignment();
        stored.or_else(|error| {
            if error.kind != ErrorKind::Failure || !self.state().taint.taints_writes() {
                return Err(error);
            }
            // The error came of a placeholder, as in `integer n=$(date +%s)`. The write marks the parameter unknown.
            let empty = state::Value::empty(self.type_of(name).unwrap_or(kind));
            self.state_mut().set(name, empty)
        })
    }

    fn type_of(&self, name: &str) -> Option<Type> {
        self.state().describe(name).map(|(kind, _)| kind)
    }

    fn stored_value(&self, name: &str) -> Value {
        match self.state().array(name) {
            Some(list) => Value::Array(super::value::Elements::Stored(list), super::value::Form::Joinable),
            None => Value::literal(self.state().scalar(name).unwrap_or_default()),
        }
    }

    fn target<'t>(&self, text: &'t [u8]) -> Result<(Cow<'t, str>, Option<Subscript>)> {
        let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
        if text.first().is_some_and(|first| !first.is_ascii_digit()) && text.iter().all(is_plain) {
            return Ok((text.to_str_lossy(), None));
        }
        match self.parse_with(text, None, |context, code| context.parse_reference(code)) {
            Ok((Some(name), subscript, rest))
                if rest.text().is_empty() && (subscript.is_none() || !text[0].is_ascii_digit()) =>
            {
                Ok((name.into(), subscript))
            }
            Err(error) if error.message == "invalid subscript" && text.ends_with(b"]") => Err(error),
            _ => Err(Error::about("not an identifier", text)
                .because("A parameter's name is made of letters, digits and _.")),
        }
    }

    fn scalar_field(&mut self, word: &Word) -> Result<Field> {
        let field =
            Field { text: self.single_at(word, Place::SINGLE, Places::Value)?, span: word.span.clone() };
        self.trace_quote_removal(word, std::slice::from_ref(&field));
        Ok(field)
    }

    fn matches_to_assign(&mut self, field: Field) -> Result<Assigned> {
        let mut matches: Vec<_> = self.glob_fields(vec![field])?.into_iter().map(Text::into_bytes).collect();
        Ok(if matches.len() > 1 {
            Assigned::Array(matches)
        } else {
            Assigned::Scalar(matches.pop().unwrap_or_default())
        })
    }

    fn array_value(&mut self, elements: &[Element]) -> Result<Assigned> {
        if let Some(words) = elements.iter().map(Element::as_word).collect::<Option<Vec<_>>>() {
            return self.plain_elements(&words).map(Assigned::Array);
        }
        let mut keyed = Vec::new();
        for element in elements {
            match element {
                Element::Word(word) => {
                    let unkeyed = |value| KeyedElement { key: None, append: false, value };
                    keyed.extend(self.plain_elements(&[word])?.into_iter().map(unkeyed));
                }
                Element::Keyed { key, append, value } => keyed.push(KeyedElement {
                    key: Some(self.single(key)?.into_bytes()),
                    append: *append,
                    value: self.single(value)?.into_bytes(),
                }),
            }
        }
        Ok(Assigned::Keyed(keyed))
    }

    fn plain_elements(&mut self, words: &[&Word]) -> Result<Vec<BString>> {
        Ok(self.words_at(words, Places::Value)?.into_iter().map(Text::into_bytes).collect())
    }
}
