//! `trap` and `kill`.

use std::rc::Rc;

use bstr::{BString, ByteSlice};

use crate::{
    exec::{
        Flow, Shell,
        builtins::{Call, Failure, Outcome},
        jobs::Job,
        traps::{Action, Trigger},
    },
    os::{
        descriptor, gate,
        process::Pid,
        signals::{self, SIGCONT, SIGINT, SIGKILL, SIGQUIT, SIGSTOP, SIGTERM, SIGTSTP, SIGTTIN, SIGTTOU},
    },
    source::{Origin, Source},
    syntax::{Context, print, tree::List},
};

fn integer(word: &[u8]) -> Option<i32> {
    word.to_str().ok()?.parse().ok()
}

fn without_prefix(word: &[u8]) -> &[u8] {
    word.strip_prefix(b"SIG").unwrap_or(word)
}

fn trigger(word: &[u8]) -> Option<Trigger> {
    integer(word).map_or_else(|| Trigger::from_name(without_prefix(word)), Trigger::from_number)
}

pub fn trap(shell: &mut Shell, call: &mut Call) -> Outcome {
    let words = call.take_operands();
    let Some((first, rest)) = words.split_first() else { return Ok(list_traps(shell, call)) };
    if first == "-" && rest.is_empty() {
        shell.traps.actions().into_iter().for_each(|(trigger, _)| shell.set_trap(trigger, None));
        return Ok(0);
    }
    let (code, names) = match trigger(first) {
        Some(_) => (None, words.as_slice()),
        None if first == "-" => (None, rest),
        None => (Some(parsed(shell, first)?), rest),
    };
    for name in names {
        let trigger = trigger(name).ok_or_else(|| Failure::about("undefined signal", name))?;
        let spelled = BString::from(if integer(name).is_some() {
            trigger.name().as_bytes()
        } else {
            without_prefix(name)
        });
        shell.set_trap(trigger, code.clone().map(|code| Action::Code { code, spelled }));
    }
    Ok(0)
}

/// The code as the parser understands it now, with today's aliases.
fn parsed(shell: &mut Shell, code: &[u8]) -> Result<Rc<List>, Failure> {
    let source = Source::new(code, Origin::Evaluated { at: None });
    let parsed = Context::new(shell.state.grammar()).parse_all(&source.whole());
    parsed.map(Rc::new).map_err(|error| {
        shell.print_message(None, &error.message);
        Failure::new("couldn't parse trap command")
    })
}

fn list_traps(shell: &Shell, call: &mut Call) -> i32 {
    for (_, action) in shell.traps.actions() {
        match action {
            Action::Code { code, spelled } => call.print_line(
                [b"trap -- ", shell.readable(&print::lines(&*code)).as_slice(), b" ", &spelled].concat(),
            ),
            Action::Function { name, .. } => {
                call.output.extend(shell.function_source(&name).unwrap_or_default())
            }
        }
    }
    0
}

pub fn kill(shell: &mut Shell, call: &mut Call) -> Outcome {
    let words = std::mem::take(&mut call.arguments);
    let (signal, targets) = match words.as_slice() {
        [flag, names @ ..] if flag == "-l" => return Ok(list_signals(shell, call, names)),
        [flag] if flag == "-s" || flag == "-n" => {
            return Err(Failure::new(format!("{flag}: argument expected")));
        }
        [flag, number, rest @ ..] if flag == "-n" => {
            (integer(number).ok_or_else(|| Failure::about("invalid signal number", number))?, rest)
        }
        [flag, name, rest @ ..] if flag == "-s" => (signal_named(shell, call, name)?, rest),
        [flag, rest @ ..] if flag != "--" && flag.starts_with(b"-") => match flag
            .get(1)
            .is_some_and(u8::is_ascii_digit)
        {
            true => (integer(&flag[1..]).ok_or_else(|| Failure::about("invalid signal number", flag))?, rest),
            false => (signal_named(shell, call, &flag[1..])?, rest),
        },
        targets => (SIGTERM, targets),
    };
    let targets =
        targets.strip_prefix(&["--".into()]).or(targets.strip_prefix(&["-".into()])).unwrap_or(targets);
    if targets.is_empty() {
        return Err(Failure::new("not enough arguments"));
    }
    gate::pass()?;
    let mut failures = 0;
    for target in targets {
        if let Err(message) = send(shell, target, signal) {
            shell.complain(call, message);
            failures += 1;
        }
    }
    heed_own_signal(shell, call, signal, failures.min(126))
}

/// A trap runs before `kill` has ended, so it sees the status from before, and `kill` has the last word on it.
fn heed_own_signal(shell: &mut Shell, call: &mut Call, signal: i32, status: i32) -> Outcome {
    match shell.handle_signals() {
        Ok(flow) => call.flow = flow,
        Err(error) => {
            if !matches!(signal, SIGINT | SIGQUIT) {
                shell.set_status(status);
            }
            return Err(error.into());
        }
    }
    Ok(if call.flow == Flow::Exit { shell.state.status() } else { status })
}

fn signal_named(shell: &mut Shell, call: &mut Call, name: &[u8]) -> Result<i32, Failure> {
    if name.is_empty() {
        return Err(Failure::new("-: signal name expected"));
    }
    let upper = name.to_ascii_uppercase();
    let name = without_prefix(&upper);
    signals::number(name).or((name == b"0").then_some(0)).ok_or_else(|| {
        shell.complain(call, [b"unknown signal: SIG", name].concat());
        Failure::new("type kill -l for a list of signals")
    })
}

fn send(shell: &mut Shell, target: &BString, signal: i32) -> Result<(), BString> {
    let is_forgotten = matches!(&target[..], b"%" | b"%%" | b"%+")
        && shell.jobs.had_current
        && shell.jobs.current().is_none();
    let sent =
        if is_forgotten || shell.jobs.names_enclosing_command(target) && shell.surroundings.pipelines > 1 {
            Ok(())
        } else if target.starts_with(b"%") {
            let number = shell.jobs.find(target)?;
            // A subshell can list its parent's jobs, but a signal to one goes nowhere.
            let job = shell.jobs.table.get(&number).filter(|_| !shell.jobs.is_snapshot);
            job.map_or(Ok(()), |job| signal_job(job, signal))
        } else {
            let id = integer(target).ok_or_else(|| [b"illegal pid: ", target.as_slice()].concat())?;
            signals::send(Pid::from_raw(id), signal)
        };
    sent.map_err(|error| format!("kill {target} failed: {}", descriptor::describe(&error)).into())
}

/// A suspended job cannot act on a signal until it runs again.
fn signal_job(job: &Job, signal: i32) -> std::io::Result<()> {
    job.signal(signal)?;
    let needs_waking =
        job.is_stopped() && ![0, SIGKILL, SIGCONT, SIGSTOP, SIGTSTP, SIGTTIN, SIGTTOU].contains(&signal);
    if needs_waking { job.signal(SIGCONT) } else { Ok(()) }
}

fn list_signals(shell: &mut Shell, call: &mut Call, words: &[BString]) -> i32 {
    if words.is_empty() {
        call.print_line((1..=signals::LAST).filter_map(signals::name).collect::<Vec<_>>().join(" "));
    }
    let mut failures = 0;
    for word in words {
        let name = without_prefix(word);
        // The status of a process that a signal ended stands for that signal.
        match (integer(word).map(|status| status & 0x7f), signals::number(&name.to_ascii_uppercase())) {
            (Some(number), _) => {
                call.print_line(signals::name(number).map_or_else(|| number.to_string(), String::from))
            }
            (None, Some(number)) => call.print_line(number.to_string()),
            (None, None) => {
                shell.complain(call, [b"unknown signal: SIG", name].concat());
                failures += 1;
            }
        }
    }
    failures
}
