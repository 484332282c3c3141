//! The tables of numbers: `[preview]`, `[trial]` and `[limits]`, with times and sizes in their units.

use std::ffi::OsString;

use toml::de::DeValue;

use super::reader::{Entry, Placed, Reader};
use crate::{
    budgets, limits,
    tunable::{Tunable, Unit},
};

pub(super) const LIMITS: &str = "limits";
pub(super) static TABLES: [(&str, &[&Tunable]); 3] =
    [("preview", &budgets::preview::ALL), ("trial", &budgets::trial::ALL), (LIMITS, limits::ALL)];

/// The largest comes first. `MB` and its like are taken as `MiB`, which is what people mean by them here.
const SIZES: [(&str, usize); 5] =
    [("TiB", 1 << 40), ("GiB", 1 << 30), ("MiB", 1 << 20), ("KiB", 1 << 10), ("B", 1)];
const TIMES: [(&str, usize); 4] = [("h", 3_600_000), ("min", 60_000), ("s", 1_000), ("ms", 1)];

pub(super) struct Setting {
    pub number: &'static Tunable,
    pub value: Placed<usize>,
}

impl Setting {
    pub(super) fn apply(&self) {
        self.number.set(self.value.value);
    }
}

pub(super) fn is_table(name: &str) -> bool {
    TABLES.iter().any(|(table, _)| *table == name)
}

pub(super) fn read(table: &Entry, reader: &mut Reader) -> Vec<Setting> {
    let numbers = TABLES.iter().filter(|(name, _)| *name == table.name).flat_map(|(_, numbers)| *numbers);
    let mut settings = Vec::new();
    for entry in reader.table(table) {
        match numbers.clone().find(|number| number.name == entry.name) {
            Some(&number) => settings
                .extend(reader.take(&entry, value(&entry, number)).map(|value| Setting { number, value })),
            None => {
                reader.unknown(&entry, table.name, &Vec::from_iter(numbers.clone().map(|number| number.name)))
            }
        }
    }
    settings
}

fn value(entry: &Entry, number: &Tunable) -> Result<usize, String> {
    let example = spelled(number.default, number.unit);
    let expected = match number.unit {
        Unit::Count => format!("a whole number, such as {example}"),
        Unit::Bytes => format!("a size, such as {example}"),
        Unit::Milliseconds => format!("a time, such as {example}"),
    };
    let plain_unit = if number.unit == Unit::Milliseconds { 1_000.0 } else { 1.0 };
    let amount = match entry.value {
        DeValue::Integer(digits) => i128::from_str_radix(digits.as_str(), digits.radix())
            .map_or(f64::INFINITY, |whole| whole as f64 * plain_unit),
        DeValue::Float(digits) if number.unit == Unit::Milliseconds => {
            digits.as_str().parse().unwrap_or(f64::NAN) * plain_unit
        }
        DeValue::String(text) if number.unit != Unit::Count => with_unit(text, number.unit)
            .ok_or_else(|| format!("`{}` must be {expected}, and is \"{text}\"", entry.name))?,
        _ => return Err(entry.wrong_type(&expected)),
    };
    let [least, most] =
        [number.allowed.start(), number.allowed.end()].map(|bound| spelled(*bound, number.unit));
    let allowed =
        (amount >= 0.0).then(|| amount.round() as usize).filter(|amount| number.allowed.contains(amount));
    allowed.ok_or_else(|| format!("`{}` must be between {least} and {most}", entry.name))
}

fn with_unit(text: &str, unit: Unit) -> Option<f64> {
    let (digits, name) = text.split_at(text.find(char::is_alphabetic)?);
    let name = name.trim().to_lowercase();
    let is_named = |known: &str| match unit {
        Unit::Bytes => [known, &known.replace('i', ""), &known.replace("iB", "")]
            .iter()
            .any(|form| form.eq_ignore_ascii_case(&name)),
        _ => known == name,
    };
    let (_, factor) = units(unit).iter().find(|(known, _)| is_named(known))?;
    Some(digits.trim().parse::<f64>().ok()? * *factor as f64)
}

fn units(unit: Unit) -> &'static [(&'static str, usize)] {
    match unit {
        Unit::Count => &[],
        Unit::Bytes => &SIZES,
        Unit::Milliseconds => &TIMES,
    }
}

/// As TOML that reads back as `amount`.
pub(super) fn spelled(amount: usize, unit: Unit) -> String {
    if let Some((name, factor)) =
        units(unit).iter().find(|(_, factor)| amount > 0 && amount.is_multiple_of(*factor))
    {
        return format!("\"{} {name}\"", amount / factor);
    }
    match amount {
        ..1_000 => amount.to_string(),
        _ => format!("{}_{:03}", spelled(amount / 1_000, Unit::Count), amount % 1_000),
    }
}

fn all() -> impl Iterator<Item = (String, &'static Tunable)> {
    TABLES.iter().flat_map(|(table, numbers)| {
        numbers.iter().map(move |number| (format!("{table}.{}", number.name), *number))
    })
}

/// The numbers that differ from their defaults, for the debugger's shell process. That does not read the
/// file, which may have changed by the time it is started again.
pub fn as_arguments() -> impl Iterator<Item = String> {
    all()
        .filter(|(_, number)| number.get() != number.default)
        .map(|(name, number)| format!("{name}={}", number.get()))
}

pub fn take_from_arguments(arguments: impl Iterator<Item = OsString>) {
    let take = |argument: OsString| {
        let (name, value) = argument.to_str()?.split_once('=')?;
        let (_, number) = all().find(|(known, _)| known == name)?;
        value.parse().ok().filter(|value| number.allowed.contains(value)).map(|value| number.set(value))
    };
    arguments.for_each(|argument| take(argument).unwrap_or_default());
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_are_read_as_people_write_them() {
        for text in ["1.5 MiB", "1.5MB", "1536k", " 1.5 m ", "1572864 B"] {
            assert_eq!(with_unit(text, Unit::Bytes), Some(1_572_864.0), "{text}");
        }
        assert_eq!(with_unit("0.5s", Unit::Milliseconds), with_unit("500 ms", Unit::Milliseconds));
        for text in ["1,5 s", "2", "s", "2 m", "2 MiB"] {
            assert_eq!(with_unit(text, Unit::Milliseconds), None, "{text}");
        }
    }

    #[test]
    fn the_docs_give_every_default_and_range() {
        for (name, number) in all() {
            let [default, least, most] = [number.default, *number.allowed.start(), *number.allowed.end()]
                .map(|amount| spelled(amount, number.unit).replace('"', "").replace('_', ","));
            let row = format!("| `{name}` | {default} | {least} to {most} |");
            assert!(
                include_str!("../../docs/configuration.md").contains(&row),
                "docs/configuration.md needs: {row}"
            );
        }
    }
}
