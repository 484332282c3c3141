//! `$name` and `$#name` where none of the rules would change the text, and no trace is there to show them.

use std::borrow::Cow;

use crate::{
    error::Result,
    expand::{
        Expander,
        builder::Builder,
        substitute::{Place, Splitting},
    },
    options::Opt,
    state::{Attributes, Id, State, Value},
    syntax::tree::{Body, Parameter, Subject, Switches},
    text::Text,
};

/// Under these, even a bare name may be split, be a pattern or be read in another way.
const CHANGING_OPTIONS: [Opt; 4] = [Opt::ShWordSplit, Opt::GlobSubst, Opt::KshArrays, Opt::PosixIdentifiers];

impl Expander<'_> {
    /// False, with nothing done, if the rules are needed.
    pub(super) fn substitute_plain(
        &mut self,
        parameter: &Parameter,
        place: Place,
        builder: &mut Builder,
    ) -> Result<bool> {
        if place.splitting == Splitting::Everything
            || bare_name(parameter).is_none()
            || self.tracer().budget().is_some()
        {
            return Ok(false);
        }
        let Some((name, text)) = plain_text(parameter, self.state()) else { return Ok(false) };
        let text = Text::literal(text);
        self.note_read(name);
        self.tracer().omits_step();
        builder.outcome.is_array = false;
        builder.push(text).map(|()| true)
    }
}

/// The name and what it gives. That is never empty, since whether an empty word stays is for rule 24 to say.
pub fn plain_text<'p, 's>(parameter: &'p Parameter, state: &'s State) -> Option<(&'p str, Cow<'s, [u8]>)> {
    let name = bare_name(parameter).filter(|_| !state.options.any_on(CHANGING_OPTIONS))?;
    let text = match (state.parameters.find(name), &parameter.switches.length) {
        (Some(id), Some(_)) => decimal(length(state, id)?),
        (Some(id), None) => text(state, id)?,
        (None, None) => Vec::from(state.known_position(name)?).into(),
        (None, Some(_)) => return None,
    };
    (!text.is_empty()).then_some((name, text))
}

#[inline]
fn bare_name(parameter: &Parameter) -> Option<&str> {
    let Switches { distribute: None, split: None, pattern: None, is_set: None, .. } = parameter.switches
    else {
        return None;
    };
    let Body { subject: Subject::Name(name), subscripts, operator: None, .. } = &*parameter.body else {
        return None;
    };
    (parameter.flags.0.is_empty() && subscripts.is_empty()).then_some(name)
}

fn text(state: &State, id: Id) -> Option<Cow<'_, [u8]>> {
    match state.plain(id).filter(|(_, attributes)| !attributes.changes_text())? {
        (Value::Scalar(text), _) => Some(Cow::Borrowed(text)),
        (&Value::Integer(value), Attributes { base: 0, .. }) => Some(decimal(value)),
        _ => None,
    }
}

fn length(state: &State, id: Id) -> Option<usize> {
    match state.plain(id).filter(|(_, attributes)| !attributes.changes_text())?.0 {
        Value::Scalar(text) => {
            Some(state.one_byte_text(id).map_or_else(|| state.charset().count(text), <[u8]>::len))
        }
        Value::Array(list) => Some(list.len()),
        Value::Assoc(table) => Some(table.len()),
        Value::Integer(_) | Value::Float(_) => None,
    }
}

fn decimal(number: impl itoa::Integer) -> Cow<'static, [u8]> {
    Vec::from(itoa::Buffer::new().format(number)).into()
}
