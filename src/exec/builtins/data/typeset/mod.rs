//! `typeset`, `declare`, `local`, `export`, `readonly`, `integer` and `float`.

mod declare;
mod flags;
pub mod listing;
mod tie;

use bstr::{BString, ByteSlice};

use self::{
    declare::Request,
    flags::{Flags, Letters},
    listing::Form,
};
use super::{Call, Failure, Outcome, delegate, fatal, for_each, names, split_assignment};
use crate::{
    error::Error,
    exec::Shell,
    expand::assign::Assigned,
    options::{Emulation, Opt},
    state::{Declaration, Presence},
    text::Text,
};

/// A name, with or without a value.
struct Operand {
    target: BString,
    value: Option<Assigned>,
}

pub fn typeset(shell: &mut Shell, call: &mut Call) -> Outcome {
    // `export $(cat .env)` may give any parameter any value and type.
    let names_unknown =
        |word: &BString| Text::has_placeholder(word.split_str("=").next().unwrap_or_default());
    if !call.known && call.arguments.iter().any(names_unknown) {
        shell.skip_unknown_code(&call.span);
    } else if call.may_have_more_words {
        shell.state.note_unknown_may_assign();
    } else {
        call.is_sure = !call.assignments.is_empty();
    }
    if call.sign(b'f').is_some() {
        return functions(shell, call);
    }
    let flags = Flags::read(call)?;
    let request = Request { flags, local: is_local(shell, call, &flags) };
    let (operands, command) = (take_operands(call), command_form(shell, call)?);
    if operands.is_empty() {
        list(shell, call, &flags, command, |_| true);
        return Ok(0);
    }
    if operands.iter().find(|operand| operand.value.is_some()).is_some_and(|first| first.target.is_empty()) {
        let reason = "An assignment has no spaces around its =.";
        shell.set_status(0);
        return Err(shell
            .abort_keeping_status(Error::new("bad assignment").at(&call.span).because(reason))
            .into());
    }
    if command.is_none() && (flags.on | flags.off).has(b'T') {
        return tie::tie(shell, call, request, operands);
    }
    if call.sign(b'm').is_some() {
        return for_each(shell, call, operands, |shell, call, operand| {
            by_pattern(shell, call, request, command, operand)
        });
    }
    for_each(shell, call, operands, |shell, call, operand| match command {
        // In zsh the POSIX form lists everything or nothing.
        Some(Form::Posix(_)) => Ok(0),
        Some(form) => print_named(shell, call, &operand.target, form),
        None => declare::declare(shell, call, request, operand),
    })
}

/// `typeset -f` is `functions` with fewer flags.
fn functions(shell: &mut Shell, call: &mut Call) -> Outcome {
    if call.name == "export" || b"AEFHLRZahilrx".iter().any(|&letter| call.sign(letter).is_some()) {
        return Err(Failure::new("invalid option(s)"));
    }
    let flag = |&letter: &u8| {
        call.sign(letter).map(|minus| BString::from([if minus { b'-' } else { b'+' }, letter]))
    };
    let mut flags: Vec<_> = b"TUkmtuz".iter().filter_map(flag).collect();
    if call.sign(b'f') == Some(false) || call.sign(b'+').is_some() {
        flags.push("+".into());
    }
    delegate(shell, call, "functions", flags)
}

fn is_local(shell: &Shell, call: &Call, flags: &Flags) -> bool {
    let exports = (flags.on | flags.negated).has(b'x');
    match (call.name, call.sign(b'g')) {
        ("local" | "private", _) | (_, Some(false)) => true,
        ("export", _) | (_, Some(true)) => false,
        ("readonly", _) if shell.state.on(Opt::PosixBuiltins) => false,
        _ if !shell.state.on(Opt::GlobalExport) => true,
        _ => !exports && call.sign(b'm').is_none(),
    }
}

fn take_operands(call: &mut Call) -> Vec<Operand> {
    let is_assignment = |from_end: usize| call.assignments.iter().any(|entry| entry.0 == from_end);
    let (words, mut operands) = (std::mem::take(&mut call.arguments), Vec::new());
    let count = words.len();
    for (index, mut target) in words.into_iter().enumerate() {
        let (name, value) =
            if is_assignment(count - 1 - index) { (&target[..], None) } else { split_assignment(&target) };
        let (length, value) = (name.len(), value.map(|text| Assigned::Scalar(text.into())));
        target.truncate(length);
        operands.push(Operand { target, value });
    }
    for (from_end, prepared) in std::mem::take(&mut call.assignments) {
        if let Some(operand) = count.checked_sub(from_end + 1).and_then(|index| operands.get_mut(index)) {
            operand.target.extend(prepared.append.then_some(b'+'));
            operand.value = Some(prepared.value);
        }
    }
    operands
}

/// The form of listing that `-p` asks for.
fn command_form(shell: &Shell, call: &Call) -> Result<Option<Form>, Failure> {
    if call.sign(b'p').is_none() {
        return Ok(None);
    }
    let is_posix = shell.state.on(Opt::PosixBuiltins) && shell.state.options.emulation != Emulation::Ksh;
    if is_posix && matches!(call.name, "export" | "readonly") {
        return Ok(Some(Form::Posix(call.name)));
    }
    match call.value(b'p').map(|number| number.as_slice()) {
        None | Some(b"0") => Ok(Some(Form::Command { by_line: false })),
        Some(b"1") => Ok(Some(Form::Command { by_line: true })),
        Some(other) => Err(Failure::about("bad argument to -p", other)),
    }
}

/// Lists the parameters that have any of the attributes named.
fn list(shell: &Shell, call: &mut Call, flags: &Flags, command: Option<Form>, wanted: impl Fn(&str) -> bool) {
    let names_only = !flags.negated.is_empty()
        || call.sign(b'+').is_some()
        || (call.sign(b'm') == Some(false) && flags.on.is_empty());
    let form = command.unwrap_or(Form::Plain { attributes: flags.is_empty(), values: !names_only });
    let has_attribute = |found: &Declaration| {
        !found.awaits_module
            && Letters::describing(found.kind, &found.attributes).overlaps(flags.on | flags.negated)
    };
    listing::print_all(&shell.state, call, form, |name, found| {
        wanted(name) && (flags.is_empty() || has_attribute(found))
    });
}

fn print_named(shell: &Shell, call: &mut Call, name: &[u8], form: Form) -> Outcome {
    let text = name.to_str_lossy();
    let found = shell
        .state
        .declaration(&text)
        .filter(|found| found.presence != Presence::Unset || found.attributes.special || found.level > 0);
    let found = found.ok_or_else(|| Failure::about("no such variable", name))?;
    listing::print(&shell.state, call, &text, &found, form);
    Ok(0)
}

fn by_pattern(
    shell: &mut Shell,
    call: &mut Call,
    request: Request,
    command: Option<Form>,
    operand: Operand,
) -> Outcome {
    let pattern = names::compile(shell, &operand.target)?;
    let matches = |name: &str| pattern.matches(name.as_bytes());
    if command.is_some() || (call.sign(b'm') == Some(false) && operand.value.is_none()) {
        // Where `+m` would make parameters local, zsh finds none to list.
        if command.is_some() || !request.local || !request.flags.is_empty() {
            list(shell, call, &request.flags, command, matches);
        }
        return Ok(0);
    }
    let mut names = shell.state.parameter_names();
    names.retain(|name| matches(name) && !shell.state.is_only_declared(name));
    for_each(shell, call, names, |shell, call, name| {
        declare::declare(
            shell,
            call,
            request,
            Operand { target: name.as_bytes().into(), value: operand.value.clone() },
        )
    })
}

/// The name in `target`, if a new parameter may have it.
fn valid_name<'a>(shell: &Shell, target: &'a [u8]) -> Result<&'a str, Failure> {
    let problem = if target.first().is_some_and(u8::is_ascii_digit) {
        "not an identifier"
    } else {
        "not valid in this context"
    };
    shell.state.identifier(target).ok_or_else(|| fatal(problem, target))
}
