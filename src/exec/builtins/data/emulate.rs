//! `emulate`.

use bstr::BString;

use super::{
    Call, Failure, Outcome, for_each,
    setopt::{FlagReader, Setting},
};
use crate::{
    exec::Shell,
    options::{Emulation, Opt, Options, Reset, Sticky},
    state::{FrameKind, State},
};

const LOCAL: [Opt; 3] = [Opt::LocalOptions, Opt::LocalPatterns, Opt::LocalTraps];

pub fn emulate(shell: &mut Shell, call: &mut Call) -> Outcome {
    if call.arguments.is_empty() {
        if call.has(b'L') || call.has(b'R') {
            return Err(Failure::new("not enough arguments"));
        }
        call.print_line(shell.state.options.emulation.name());
        return Ok(0);
    }
    let (before, mut options) = (shell.state.options, shell.state.options);
    options.emulate(Emulation::named(&call.arguments.remove(0)), call.has(b'R'));
    if call.has(b'L') {
        LOCAL.into_iter().for_each(|option| options.set(option, true));
    }
    if call.has(b'l') {
        return list(&options, call);
    }
    let (settings, code) = read_flags(call, &before)?;
    if code.is_some() && call.has(b'L') {
        return Err(Failure::new("option -L incompatible with -c"));
    }
    let mut sticky = Sticky::new(options.emulation, call.has(b'R'));
    settings.iter().for_each(|setting| sticky.set(setting.option, setting.on));
    options.set(Opt::Xtrace, options.on(Opt::Xtrace) || is_in_traced_function(&shell.state));
    shell.state.options = options;
    let disabled_patterns = std::mem::take(&mut shell.state.disabled_patterns);
    for_each(shell, call, settings, |shell, _, setting| match setting.option {
        Opt::Emacs | Opt::Vi => Err(setting.refusal()),
        _ => setting.apply(&mut shell.state),
    })?;
    let Some(code) = code else { return Ok(0) };
    let outcome = run_sticky(shell, call, sticky, &code);
    (shell.state.options, shell.state.disabled_patterns) = (before, disabled_patterns);
    outcome
}

/// The settings after the shell's name, and the code of `-c`. The letters are those of the old `options`.
fn read_flags(call: &mut Call, options: &Options) -> Result<(Vec<Setting>, Option<BString>), Failure> {
    let (mut reader, mut settings, mut has_code) = (FlagReader::new(call), Vec::new(), false);
    while let Some((letter, minus)) = reader.next_flag() {
        let setting = match letter {
            b'c' => {
                has_code = true;
                continue;
            }
            b'b' if !options.on(Opt::ShOptionLetters) => {
                reader.end_after_word();
                continue;
            }
            b' ' => continue,
            b'o' => Setting::by_name(
                reader.value().ok_or_else(|| Failure::new("string expected after -o"))?,
                minus,
            )?,
            b'-' => {
                return Err(Failure::new(format!(
                    "bad option string: '--{}'",
                    reader.value().unwrap_or_default()
                )));
            }
            _ => Setting::by_letter(options, letter, minus)?,
        };
        settings.push(setting);
    }
    let code = has_code
        .then(|| reader.words.pop_front().ok_or_else(|| Failure::new("string expected after -c")))
        .transpose()?;
    match reader.words.front() {
        Some(extra) => Err(Failure::new([b"unknown argument ", extra.as_slice()].concat())),
        None => Ok((settings, code)),
    }
}

/// `functions -t` outlasts the function's own `emulate -R`.
fn is_in_traced_function(state: &State) -> bool {
    let frame = state.frames.last().filter(|frame| frame.kind == FrameKind::Function);
    frame.and_then(|frame| state.functions.get(&frame.name)).is_some_and(|it| it.traced || it.traced_alone)
}

/// Functions that `code` defines keep the emulation.
fn run_sticky(shell: &mut Shell, call: &mut Call, sticky: Sticky, code: &[u8]) -> Outcome {
    let outer = shell.sticky.replace(sticky);
    let flow = shell.eval_text(code, &call.span);
    shell.sticky = outer;
    call.flow = flow?;
    call.pass_status(shell)
}

fn list(options: &Options, call: &mut Call) -> Outcome {
    if !call.arguments.is_empty() {
        return Err(Failure::new("too many arguments for -l"));
    }
    for &option in Opt::ALL {
        if option.reset() == Reset::Portable || (option.reset() == Reset::Full && call.has(b'R')) {
            call.print_line(format!(
                "{}{}",
                if options.on(option) { "" } else { "no" },
                option.listed_name()
            ));
        }
    }
    Ok(0)
}
