//! `functions -M`: shell functions that arithmetic can call.

use bstr::{BString, ByteSlice};

use super::functions::matching;
use crate::{
    exec::{
        Shell,
        builtins::{Call, Failure, Outcome},
    },
    state::MathFunction,
};

pub fn declare(shell: &mut Shell, call: &mut Call) -> Outcome {
    let arguments = std::mem::take(&mut call.arguments);
    let mut all: Vec<_> =
        shell.state.math_functions.iter().map(|(name, function)| (function.serial, name.clone())).collect();
    all.sort_unstable_by(|left, right| right.cmp(left));
    let all: Vec<_> = all.into_iter().map(|(_, name)| name).collect();
    let names = match () {
        () if arguments.is_empty() => all,
        () if call.sign(b'm').is_some() => matching(shell, call, &arguments, &all),
        () if call.has(b'M') => return define(shell, &arguments, call.has(b's')),
        () => arguments.clone(),
    };
    for name in names {
        match shell.state.math_functions.get(&name) {
            Some(function) if call.has(b'M') || arguments.is_empty() => {
                call.print_line(listing(shell, &name, function))
            }
            _ => drop(shell.state.math_functions.remove(&name)),
        }
    }
    Ok(call.complaint.is_some().into())
}

fn define(shell: &mut Shell, arguments: &[BString], takes_text: bool) -> Outcome {
    let name = &arguments[0];
    if shell.state.identifier(name).is_none() {
        return Err(Failure::new([b"-M ", name.as_slice(), b": bad math function name"].concat()));
    }
    let bound = |place: usize, which: &str, is_valid: &dyn Fn(i64) -> bool| {
        let read = |word: &BString| {
            let number = word.to_str_lossy().parse().ok().filter(|&number| is_valid(number));
            number.ok_or_else(|| Failure::about(&format!("-M: invalid {which} number of arguments"), word))
        };
        arguments.get(place).map(read).transpose()
    };
    let least = bound(1, "min", &|least| least >= 0)?.or(takes_text.then_some(1));
    let most = bound(2, "max", &|most| most == -1 || Some(most) >= least)?.or(least);
    if arguments.len() > 4 {
        return Err(Failure::new("-M: too many arguments"));
    }
    if takes_text && (least, most) != (Some(1), Some(1)) {
        return Err(Failure::new("-Ms: must take a single string argument"));
    }
    let function = MathFunction {
        shell_function: arguments.get(3).unwrap_or(name).clone(),
        least_arguments: least.and_then(|least| least.try_into().ok()).unwrap_or(0),
        most_arguments: most.and_then(|most| most.try_into().ok()),
        takes_text,
        serial: shell.state.math_functions.values().map(|function| function.serial + 1).max().unwrap_or(0),
    };
    shell.state.math_functions.insert(name.clone(), function);
    Ok(0)
}

/// The shortest command that declares it.
fn listing(shell: &Shell, name: &BString, function: &MathFunction) -> Vec<u8> {
    let (least, most) = (function.least_arguments, function.most_arguments);
    let shown = match () {
        () if function.shell_function != *name => 3,
        () if (least, most) == (0, None) => 0,
        () if most == Some(least) => 1,
        () => 2,
    };
    let details = [
        least.to_string().into(),
        most.map_or("-1".into(), |most| most.to_string().into()),
        shell.readable(&function.shell_function),
    ];
    let start = [if function.takes_text { "functions -Ms" } else { "functions -M" }.into(), name.clone()];
    bstr::join(" ", start.iter().chain(&details[..shown]))
}
