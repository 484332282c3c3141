//! Numbers as text, in the formats of arithmetic substitution and of `typeset -i`, `-E` and `-F`.

use crate::options::{Opt, Options};

/// The digits of `typeset -E` and `-F` when none are given.
const DEFAULT_DIGITS: usize = 10;
/// Enough to read any float back exactly.
const EXACT_DIGITS: usize = 17;
/// A float's decimal expansion has nothing but zeros after this many places.
const LAST_NONZERO_PLACE: usize = 1100;

/// An integer with its base prefix, such as `16#FF`. A base outside 2 to 36 means decimal.
pub fn integer(value: i64, base: u32, options: &Options) -> String {
    if base == 10 || !(2..=36).contains(&base) {
        return value.to_string();
    }
    [sign(value), &base_prefix(base, options), &digits(value.unsigned_abs(), base)].concat()
}

pub fn sign(value: i64) -> &'static str {
    if value < 0 { "-" } else { "" }
}

pub fn base_prefix(base: u32, options: &Options) -> String {
    match base {
        10 => String::new(),
        16 if options.on(Opt::CBases) => "0x".into(),
        8 if options.on(Opt::CBases) && options.on(Opt::OctalZeroes) => "0".into(),
        _ => format!("{base}#"),
    }
}

pub fn digits(magnitude: u64, base: u32) -> String {
    let base = base.clamp(2, 36);
    let shift = |rest: &u64| Some(rest / u64::from(base)).filter(|&rest| rest > 0);
    let digit = |rest: u64| char::from_digit((rest % u64::from(base)) as u32, base);
    let lowest_first: String = std::iter::successors(Some(magnitude), shift).filter_map(digit).collect();
    lowest_first.to_ascii_uppercase().chars().rev().collect()
}

/// A float as `$((…))` writes it: exactly, and with a point or an exponent so that it reads back as a float.
pub fn general(value: f64) -> String {
    if let Some(name) = name_of(value) {
        return name.into();
    }
    let (mantissa, exponent) = split_exponent(value, EXACT_DIGITS - 1);
    if !(-4..EXACT_DIGITS as i32).contains(&exponent) {
        return with_exponent(mantissa.trim_end_matches('0').trim_end_matches('.'), exponent);
    }
    let mut text = mantissa;
    let start = usize::from(text.starts_with('-'));
    text.remove(start + 1);
    text.insert_str(start, &"0000"[..exponent.min(0).unsigned_abs() as usize]);
    text.insert(start + 1 + exponent.max(0) as usize, '.');
    text.truncate(text.trim_end_matches('0').len());
    text
}

/// `typeset -F places`; zero means the default.
pub fn fixed(value: f64, places: usize) -> String {
    let places = if places == 0 { DEFAULT_DIGITS } else { places };
    let exact = places.min(LAST_NONZERO_PLACE);
    name_of(value).map_or_else(|| format!("{value:.exact$}") + &"0".repeat(places - exact), String::from)
}

/// `typeset -E significant`; zero means the default.
pub fn scientific(value: f64, significant: usize) -> String {
    if let Some(name) = name_of(value) {
        return name.into();
    }
    let places = if significant == 0 { DEFAULT_DIGITS } else { significant } - 1;
    let exact = places.min(LAST_NONZERO_PLACE);
    let (mantissa, exponent) = split_exponent(value, exact);
    with_exponent(&(mantissa + &"0".repeat(places - exact)), exponent)
}

/// Puts `_` between groups of `size` digits, counting from the last one.
pub fn group_digits(digits: &str, size: usize) -> String {
    let groups = digits.as_bytes().rchunks(size.max(1)).rev();
    groups.map(String::from_utf8_lossy).collect::<Vec<_>>().join("_")
}

/// Groups the digits of a formatted float, counting away from the point.
pub fn group_float(text: &str, size: usize) -> String {
    let split_digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let (sign, rest) = text.split_at(usize::from(text.starts_with('-')));
    let (whole, rest) = rest.split_at(split_digits(rest));
    let (point, rest) = rest.split_at(usize::from(rest.starts_with('.')));
    let (fraction, exponent) = rest.split_at(split_digits(rest));
    let fraction: Vec<_> = fraction.as_bytes().chunks(size.max(1)).map(String::from_utf8_lossy).collect();
    [sign, &group_digits(whole, size), point, &fraction.join("_"), exponent].concat()
}

fn name_of(value: f64) -> Option<&'static str> {
    match value {
        f64::INFINITY => Some("Inf"),
        f64::NEG_INFINITY => Some("-Inf"),
        _ => value.is_nan().then_some("NaN"),
    }
}

fn split_exponent(value: f64, places: usize) -> (String, i32) {
    let mut text = format!("{value:.places$e}");
    let (mantissa, exponent) = text.rsplit_once('e').unwrap_or((&text, "0"));
    let (length, exponent) = (mantissa.len(), exponent.parse().unwrap_or(0));
    text.truncate(length);
    (text, exponent)
}

fn with_exponent(mantissa: &str, exponent: i32) -> String {
    format!("{mantissa}e{exponent:+03}")
}
