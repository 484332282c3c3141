//! `strftime`, the builtin of zsh/datetime.

use std::num::IntErrorKind;

use bstr::{BString, ByteSlice};

use crate::{
    exec::{
        Shell,
        builtins::{Call, Failure, Outcome},
    },
    expand::assign::Assigned,
    os::time::{self, Moment},
    state::Number,
};

const NANOSECONDS: std::ops::Range<u32> = 0..1_000_000_000;

pub fn strftime(shell: &mut Shell, call: &mut Call) -> Outcome {
    let arguments = std::mem::take(&mut call.arguments);
    let (format, rest) = arguments.split_first().ok_or_else(|| Failure::new("not enough arguments"))?;
    if rest.len() > 2 {
        return Err(Failure::new("too many arguments"));
    } else if let Some(name) = call.value(b's').filter(|name| !super::is_target(name)) {
        return Err(Failure::about("not an identifier", name));
    } else if call.has(b'r') {
        return read_time(shell, call, format, rest.first());
    }
    let (state, moment) = (&shell.state, moment(shell, rest)?);
    let text = state.in_zone_named(state.scalar("TZ"), |zone| state.format_time_in(format, moment, zone));
    let text =
        text.ok_or_else(|| complaint(&bstr::join(" ", rest.iter().take(1)), "unable to convert to time"))?;
    match call.value(b's') {
        Some(name) => shell.expander().assign_to(name, Assigned::Scalar(text.into()), false)?,
        None if call.has(b'n') => call.output = text,
        None => call.print_line(text),
    }
    Ok(0)
}

fn read_time(shell: &mut Shell, call: &mut Call, format: &[u8], text: Option<&BString>) -> Outcome {
    let text = text.ok_or_else(|| Failure::new("timestring expected"))?;
    let quiet = call.has(b'q');
    let Some((seconds, all_used)) =
        shell.state.in_zone_named(shell.state.scalar("TZ"), |zone| time::parse(text, format, zone))
    else {
        return if quiet { Ok(1) } else { Err(Failure::new("format not matched")) };
    };
    if !all_used && !quiet {
        shell.complain(call, "warning: input string not completely matched");
    }
    match call.value(b's') {
        Some(name) => shell.expander().assign_number(name, Number::Integer(seconds))?,
        None => call.print_line(seconds.to_string()),
    }
    Ok(0)
}

fn moment(shell: &Shell, arguments: &[BString]) -> Result<Moment, Failure> {
    let Some(seconds) = arguments.first() else { return Ok(shell.state.now()) };
    let seconds = decimal(seconds)?;
    let Some(text) = arguments.get(1) else { return Ok(Moment { seconds, nanoseconds: 0 }) };
    let nanoseconds = u32::try_from(decimal(text)?).ok().filter(|count| NANOSECONDS.contains(count));
    Ok(Moment {
        seconds,
        nanoseconds: nanoseconds.ok_or_else(|| complaint(text, "invalid nanosecond value"))?,
    })
}

fn decimal(text: &[u8]) -> Result<i64, Failure> {
    text.to_str_lossy().trim_start().parse().map_err(|error: std::num::ParseIntError| match error.kind() {
        IntErrorKind::PosOverflow | IntErrorKind::NegOverflow => {
            complaint(text, "numerical result out of range")
        }
        _ => complaint(text, "invalid decimal number"),
    })
}

fn complaint(subject: &[u8], problem: &str) -> Failure {
    Failure::new([subject, b": ", problem.as_bytes()].concat())
}
