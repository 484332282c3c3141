//! `print`, `echo` and `pushln`.

use bstr::{BString, ByteSlice};

use super::{
    layout::{ColumnCount, Columns, Tabs},
    printf::{self, Reuse},
};
use crate::{
    exec::{
        Shell,
        builtins::{Call, Failure, Outcome},
    },
    expand::assign::Assigned,
    limits,
    options::Opt,
    os::descriptor,
    text::{
        Text,
        escape::{self, Dialect},
        order::{self, Numbers},
    },
};

const PRINT_FLAGS: &str = "-abcC:Df:ilmnNoOpPrRsSu:v:x:X:z";

/// The flags of `echo`, which `print -R` takes too.
#[derive(Clone, Copy, Default)]
struct EchoFlags {
    no_newline: bool,
    escapes: bool,
    no_escapes: bool,
}

enum Destination {
    Descriptor(i32),
    Parameter(BString),
    History,
    EditorBuffers,
}

pub fn echo(shell: &mut Shell, call: &mut Call) -> Outcome {
    call.is_sure = true;
    let mut words = std::mem::take(&mut call.arguments);
    let flags = take_echo_flags(&mut words, b"neE");
    let decodes = flags.escapes || !(flags.no_escapes || shell.state.on(Opt::BsdEcho));
    let stopped = decodes && decode_all(&mut words, Dialect::ECHO)?;
    write_joined(&words, b' ', &mut call.output);
    call.output.extend((!flags.no_newline && !stopped).then_some(b'\n'));
    Ok(0)
}

pub fn pushln(shell: &mut Shell, call: &mut Call) -> Outcome {
    call.skip_end_of_flags();
    decode_all(&mut call.arguments, Dialect::PRINT)?;
    shell.state.editor_buffers.push(bstr::join(" ", &call.arguments).into());
    Ok(0)
}

pub fn print(shell: &mut Shell, call: &mut Call) -> Outcome {
    let echo_flags = read_print_flags(call)?;
    check_combination(call)?;
    let columns = columns(shell, call)?;
    let destination = destination(shell, call)?;
    doubt_unknown_words(shell, call, &destination);
    let mut words = std::mem::take(&mut call.arguments);
    if call.has(b'm') {
        words = matching(shell, words)?;
    }
    let stopped = match dialect(call, echo_flags) {
        Some(dialect) => decode_all(&mut words, dialect)?,
        None => false,
    };
    let words = rewritten(shell, call, words)?;
    let words = sorted(shell, call, words);
    let mut output = Vec::new();
    if let Some(format) = call.value(b'f').cloned() {
        if words.is_empty() && b"moO".iter().any(|&letter| call.has(letter)) {
            return Ok(0);
        }
        let reuse = if call.has(b'r') { Reuse::Never } else { Reuse::UntilDone };
        let formatted = printf::format(shell, call, &format, &words, reuse)?;
        let status = formatted.status;
        match destination {
            Destination::Parameter(name) => formatted.assign(shell, &name)?,
            _ => deliver(shell, call, destination, formatted.output)?,
        }
        return Ok(status);
    } else if let Some(columns) = columns {
        columns.write(&words, shell.state.charset(), &mut output)?;
    } else if call.has(b'S') && words.len() > 1 {
        return Err(Failure::new("option -S takes a single argument"));
    } else if matches!(destination, Destination::History) && !call.has(b'S') {
        shell.state.history.add_words(&words);
        return Ok(0);
    } else if matches!(destination, Destination::History | Destination::EditorBuffers) {
        write_joined(&words, b' ', &mut output);
    } else {
        write_words(shell, call, words, &mut output)?;
        let stored_line = matches!(destination, Destination::Parameter(_)) && !call.has(b'l');
        let terminated = !(stopped || stored_line || echo_flags.no_newline || call.has(b'n'));
        output.extend(terminated.then_some(terminator(call)));
    }
    deliver(shell, call, destination, output)?;
    Ok(0)
}

/// An unknown first word may be `-v name`, and the history and the buffer stack cannot hold an unknown one.
fn doubt_unknown_words(shell: &mut Shell, call: &mut Call, destination: &Destination) {
    if matches!(destination, Destination::History | Destination::EditorBuffers) {
        let course = shell.state.taint.course_mut();
        if call.known { course.note_change() } else { course.assume_harmless() }
    }
    let may_be_flag =
        !call.has(b'-') && !call.has(b'R') && call.arguments.first().is_some_and(|first| may_be_flags(first));
    let runs_code = call.has(b'P') && shell.state.on(Opt::PromptSubst);
    match !call.known && (may_be_flag || runs_code) && shell.state.taint.command_read_unknown_text() {
        true => shell.state.note_unknown_may_assign(),
        false => call.is_sure = !call.has(b'f'),
    }
}

/// The matches of `*.o` cannot name a parameter, even if one starts with `-v`.
fn may_be_flags(word: &[u8]) -> bool {
    let is_file_name = |code: &[u8]| code.find_byteset("$`(").is_none() && code.find_byteset("./").is_some();
    Text::starts_with_placeholder(word) && !Text::code_of_placeholder(word).is_some_and(is_file_name)
}

/// Anything but a cluster of `letters` is the first word to print. A lone `-` ends the flags.
fn take_echo_flags(words: &mut Vec<BString>, letters: &[u8]) -> EchoFlags {
    let is_cluster = |word: &&BString| {
        word.len() > 1 && word[0] == b'-' && word[1..].iter().all(|letter| letters.contains(letter))
    };
    let clusters = words.iter().take_while(is_cluster).count();
    let has = |letter| words[..clusters].iter().any(|cluster| cluster.contains(&letter));
    let flags = EchoFlags { no_newline: has(b'n'), escapes: has(b'e'), no_escapes: has(b'E') };
    words.drain(..clusters + usize::from(words.get(clusters).is_some_and(|word| word == "-")));
    flags
}

/// The flags of `print` end before a negative number, and turn into those of `echo` after `-R`.
fn read_print_flags(call: &mut Call) -> Result<EchoFlags, Failure> {
    let (mut end, mut has_format) = (0, false);
    while let Some([b'-', cluster @ ..]) = call.arguments.get(end).map(|word| word.as_slice())
        && !cluster.first().is_some_and(u8::is_ascii_digit)
    {
        let value_flag = cluster.find_byteset("CfuvxX");
        let letters = &cluster[..value_flag.map_or(cluster.len(), |at| at + 1)];
        end += 1 + usize::from(value_flag.is_some_and(|at| at + 1 == cluster.len()));
        has_format |= letters.contains(&b'f');
        if matches!(cluster, b"" | b"-") || (letters.contains(&b'R') && !has_format) {
            break;
        }
    }
    let mut words = call.arguments.split_off(end.min(call.arguments.len()));
    call.read_flags(PRINT_FLAGS)?;
    let is_echo = call.has(b'R') && !call.has(b'f');
    let flags = if is_echo { take_echo_flags(&mut words, b"ne") } else { EchoFlags::default() };
    call.arguments = words;
    Ok(flags)
}

fn check_combination(call: &Call) -> Result<(), Failure> {
    let count = |letters: &[u8]| letters.iter().filter(|&&letter| call.has(letter)).count();
    if count(b"sSvz") > 1 {
        return Err(Failure::new("only one of -s, -S, -v, or -z allowed"));
    } else if count(b"sSz") > 0 && count(b"cC") > 0 {
        return Err(Failure::new("-c or -C not allowed with -s, -S, or -z"));
    } else if count(b"sSvz") > 0 && count(b"pu") > 0 {
        return Err(Failure::new("-p or -u not allowed with -s, -S, -v, or -z"));
    }
    Ok(())
}

fn destination(shell: &Shell, call: &Call) -> Result<Destination, Failure> {
    Ok(match call.value(b'v') {
        Some(name) => Destination::Parameter(name.clone()),
        None if call.has(b's') || (call.has(b'S') && !call.has(b'f')) => Destination::History,
        None if call.has(b'z') => Destination::EditorBuffers,
        None => Destination::Descriptor(descriptor(shell, call)?),
    })
}

fn descriptor(shell: &Shell, call: &Call) -> Result<i32, Failure> {
    match super::chosen_descriptor(call, shell.coprocess_input())? {
        Some(number) if !shell.is_open(number) => Err(Failure::about("bad file number", number.to_string())),
        chosen => Ok(chosen.unwrap_or(1)),
    }
}

fn deliver(shell: &mut Shell, call: &mut Call, to: Destination, output: Vec<u8>) -> Result<(), Failure> {
    match to {
        Destination::Descriptor(1) => call.output = output,
        Destination::Descriptor(number) => shell.write(number, &output).map_err(|error| {
            let read_only = error.raw_os_error() == Some(libc::EBADF);
            match read_only {
                true => Failure::new(format!("bad mode on fd {number}")),
                false => Failure::about("write error", descriptor::describe(&error)),
            }
        })?,
        Destination::Parameter(name) => {
            shell.expander().assign_to(&name, Assigned::Scalar(output.into()), false)?;
        }
        Destination::History => {
            shell.state.history.add(output.into());
            shell.state.trim_history();
        }
        Destination::EditorBuffers => shell.state.editor_buffers.push(output.into()),
    }
    Ok(())
}

fn matching(shell: &mut Shell, words: Vec<BString>) -> Result<Vec<BString>, Failure> {
    let mut words = words.into_iter();
    let text = words.next().ok_or_else(|| Failure::new("no pattern specified"))?;
    let compiled = shell.expander().compile(&Text::pattern(text.clone()));
    let pattern = compiled.map_err(|_| Failure::about("bad pattern", text))?;
    Ok(words.filter(|word| pattern.matches(word)).collect())
}

fn dialect(call: &Call, echo_flags: EchoFlags) -> Option<Dialect> {
    if echo_flags.escapes {
        Some(Dialect::ECHO)
    } else if b"rRf".iter().any(|&letter| call.has(letter)) {
        None
    } else {
        Some(if call.has(b'b') { Dialect::BINDKEY } else { Dialect::PRINT })
    }
}

/// Decodes the escapes of each word. True if `\c` cut the words short.
fn decode_all(words: &mut Vec<BString>, dialect: Dialect) -> Result<bool, Failure> {
    for (index, word) in words.iter_mut().enumerate() {
        if !dialect.caret && !word.contains(&b'\\') {
            continue;
        }
        let decoded = escape::decode(word, dialect)?;
        *word = decoded.bytes.into();
        if decoded.stopped {
            words.truncate(index + 1);
            return Ok(true);
        }
    }
    Ok(false)
}

/// `-P` and `-D`
fn rewritten(shell: &mut Shell, call: &Call, mut words: Vec<BString>) -> Result<Vec<BString>, Failure> {
    let (as_prompt, as_directory) = (call.has(b'P'), call.has(b'D'));
    for word in &mut words {
        if as_prompt {
            *word = shell.expander().prompt(word)?;
        }
        if as_directory && let Some((name, length)) = shell.expander().directory_name(word)? {
            word.splice(..length, name.iter().copied());
        }
    }
    Ok(words)
}

fn sorted(shell: &Shell, call: &Call, words: Vec<BString>) -> Vec<BString> {
    if !call.has(b'o') && !call.has(b'O') {
        return words;
    }
    let charset = shell.state.charset();
    let keyed = words.into_iter().map(|word| (call.has(b'i').then(|| charset.lower(&word)), word)).collect();
    let descending = call.has(b'O');
    let keyed = order::sort_by(keyed, |(left_key, left), (right_key, right)| {
        let (left, right) = (left_key.as_ref().unwrap_or(left), right_key.as_ref().unwrap_or(right));
        let order = order::compare(left, right, Numbers::AsText);
        if descending { order.reverse() } else { order }
    });
    keyed.into_iter().map(|(_, word)| word).collect()
}

fn columns(shell: &Shell, call: &Call) -> Result<Option<Columns>, Failure> {
    let count = match call.value(b'C') {
        Some(text) => {
            let count =
                super::decimal(text).ok_or_else(|| Failure::about("number expected after -C", text))?;
            let positive = usize::try_from(count).ok().filter(|&count| count > 0);
            ColumnCount::Exactly(positive.ok_or_else(|| Failure::about("invalid number of columns", text))?)
        }
        None if call.has(b'c') => ColumnCount::Fitting(shell.state.terminal_columns()),
        None => return Ok(None),
    };
    Ok(Some(Columns { count, across: call.has(b'a'), terminator: terminator(call) }))
}

fn tabs(call: &Call) -> Result<Option<Tabs>, Failure> {
    let letter = if call.has(b'X') { b'X' } else { b'x' };
    let Some(text) = call.value(letter) else { return Ok(None) };
    let problem = format!("positive integer expected after -{}", char::from(letter));
    let stop = super::decimal(text).and_then(|stop| usize::try_from(stop).ok()).filter(|&stop| stop > 0);
    let stop = stop.ok_or_else(|| Failure::about(&problem, text))?;
    let count: usize = call.arguments.iter().map(|word| word.find_iter("\t").count()).sum();
    limits::BYTES.check(stop.saturating_mul(count))?;
    Ok(Some(Tabs::new(stop, letter == b'X')))
}

fn write_words(
    shell: &Shell,
    call: &mut Call,
    words: Vec<BString>,
    output: &mut Vec<u8>,
) -> Result<(), Failure> {
    let separator = match (call.has(b'l'), call.has(b'N')) {
        (true, _) => b'\n',
        (_, true) => 0,
        _ => b' ',
    };
    call.arguments = words;
    if let Some(mut tabs) = tabs(call)? {
        for word in &mut call.arguments {
            *word = tabs.expand(word, shell.state.charset());
            tabs.pass_separator(separator);
        }
    }
    write_joined(&call.arguments, separator, output);
    Ok(())
}

fn terminator(call: &Call) -> u8 {
    if call.has(b'N') { 0 } else { b'\n' }
}

fn write_joined(words: &[BString], separator: u8, output: &mut Vec<u8>) {
    output.reserve(words.iter().map(|word| word.len() + 1).sum());
    for (index, word) in words.iter().enumerate() {
        output.extend((index > 0).then_some(separator));
        output.extend_from_slice(word);
    }
}
