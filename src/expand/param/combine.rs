//! Rule 7 for `${a:|b}`, `${a:*b}`, `${a:^b}` and `${a:^^b}`.

use bstr::{BString, ByteSlice};
use foldhash::HashSet;

use super::{level::Level, operator::require_set};
use crate::{
    error::{Error, Result},
    expand::value::{Form, Value},
    limits::Tally,
    syntax::{Context, tree::Combination},
    text::Text,
    trace::parameter::Effect,
};

pub fn apply(level: &mut Level, how: Combination, other: &BString) -> Result<()> {
    if Context::new(level.shell.state().grammar()).name_length(other) != other.len() {
        return Err(Error::about("not an identifier", other)
            .because("This operator takes the name of an array, without a $."));
    }
    require_set(level)?;
    level.note(|| match how {
        Combination::Difference => Effect::Difference(other.clone()),
        Combination::Intersection => Effect::Intersection(other.clone()),
        Combination::ZipShortest | Combination::ZipLongest => Effect::Zip(other.clone()),
    });
    let name = other.to_str_lossy();
    match how {
        _ if !level.is_set => {}
        Combination::Difference | Combination::Intersection => {
            filter(level, &name, how == Combination::Intersection)
        }
        Combination::ZipShortest | Combination::ZipLongest => {
            zip(level, &name, how == Combination::ZipLongest)?
        }
    }
    Ok(())
}

fn filter(level: &mut Level, name: &str, keep_shared: bool) {
    let others = level.shell.state().array(name).unwrap_or_default();
    let others: HashSet<&[u8]> = others.iter().map(|other| other.as_slice()).collect();
    let stays = |word: &Text| others.contains(word.bytes()) == keep_shared;
    match &mut level.value {
        Value::Array(elements, _) => elements.own().retain(stays),
        Value::Scalar(text) if !stays(text) => *text = Text::default(),
        Value::Scalar(_) => {}
    }
}

fn zip(level: &mut Level, name: &str, longest: bool) -> Result<()> {
    let state = level.shell.state();
    let others = match (state.array(name), state.scalar(name)) {
        (Some(list), _) => list.iter().cloned().map(Text::from).collect(),
        (None, Some(text)) => vec![Text::from(text)],
        (None, None) => return Ok(()),
    };
    let form = if let Value::Array(_, form) = level.value { form } else { Form::Joinable };
    let own = level.take_value().into_words();
    let count = if longest { own.len().max(others.len()) } else { own.len().min(others.len()) };
    let words = match (own.is_empty(), others.is_empty()) {
        (false, false) => {
            let zipped = own.iter().cycle().zip(others.iter().cycle()).take(count).flat_map(|(a, b)| [a, b]);
            Tally::default().add(zipped.clone().map(Text::len))?;
            zipped.cloned().collect()
        }
        _ if !longest => Vec::new(),
        _ => [own, others].concat(),
    };
    level.value = Value::array(words, form);
    Ok(())
}
