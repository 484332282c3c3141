//! `$name` and `$#name` where none of the rules would change the text, and no trace is there to show them.

use bstr::BString;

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
        let Some(name) = bare_name(parameter).filter(|_| place.splitting != Splitting::Everything) else {
            return Ok(false);
        };
        if self.tracer().budget().is_some() || self.state().options.any_on(CHANGING_OPTIONS) {
            return Ok(false);
        }
        let state = self.state();
        let text = match (state.parameters.find(name), &parameter.switches.length) {
            (Some(id), Some(_)) => length(state, id).map(decimal),
            (Some(id), None) => text(state, id),
            (None, None) => state.known_position(name),
            (None, Some(_)) => None,
        };
        // Whether an empty word stays is for rule 24 to say.
        let Some(text) = text.filter(|text| !text.is_empty()) else { return Ok(false) };
        self.note_read(name);
        self.tracer().omits_step();
        builder.outcome.is_array = false;
        builder.push(Text::from(text)).map(|()| true)
    }
}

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

fn text(state: &State, id: Id) -> Option<BString> {
    match state.plain(id).filter(|(_, attributes)| !attributes.changes_text())? {
        (Value::Scalar(text), _) => Some(text.clone()),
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

fn decimal(number: impl itoa::Integer) -> BString {
    itoa::Buffer::new().format(number).into()
}
