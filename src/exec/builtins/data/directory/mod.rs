//! `cd`, `pushd`, `popd`, `dirs` and `pwd`.

mod search;

use bstr::{BString, ByteSlice};

pub use self::search::tidy;
use self::search::{Arrival, Links};
use super::{Call, Failure, Outcome, take_known_flags};
use crate::{
    exec::Shell,
    options::Opt,
    os::files,
    state::{Premise, State, Value},
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Command {
    Cd,
    Pushd,
    Popd,
}

/// Where a command leads.
struct Plan {
    /// None if the working directory stays, as for `popd +1`.
    target: Option<BString>,
    stack: Vec<BString>,
    /// The user did not spell out the destination, so an interactive shell prints it.
    announces: bool,
}

pub fn cd(shell: &mut Shell, call: &mut Call) -> Outcome {
    change(shell, call, Command::Cd)
}

pub fn pushd(shell: &mut Shell, call: &mut Call) -> Outcome {
    change(shell, call, Command::Pushd)
}

pub fn popd(shell: &mut Shell, call: &mut Call) -> Outcome {
    change(shell, call, Command::Popd)
}

fn change(shell: &mut Shell, call: &mut Call, command: Command) -> Outcome {
    let flags = take_known_flags(call, if command == Command::Popd { b"q" } else { b"qsLP" });
    if shell.state.on(Opt::Restricted) {
        return Err(Failure::new("restricted"));
    }
    let is_absolute = matches!(&call.arguments[..], [path] if path.starts_with(b"/"));
    let is_named = matches!(&call.arguments[..], [path] if !matches!(path.first(), Some(b'-' | b'+')));
    let needs_earlier =
        command == Command::Popd || (!is_named && (command == Command::Pushd || !call.arguments.is_empty()));
    let is_lost = (shell.state.taint.directory_unknown && !is_absolute)
        || (needs_earlier && !shell.state.knows_earlier_directories());
    let quiet = flags.contains(&b'q');
    if !call.known || is_lost || !shell.state.files_are_as_found() {
        return lose_track(shell, call, quiet);
    }
    let swaps = command == Command::Pushd && call.arguments.is_empty() && can_swap(&shell.state);
    let Plan { target, stack, announces } = plan(&shell.state, command, &call.arguments)?;
    let stay = || Ok(Arrival { path: shell.state.directories.current.clone(), announces: false });
    let links = Links::of(&flags, &shell.state);
    let arrival = match target {
        Some(target) => search::enter(&mut shell.state, &target, links),
        None => stay(),
    };
    let arrival = match arrival {
        // What was held might have made the directory: `mkdir new; cd new`.
        Err(_) if shell.state.taint.course().log.program_count > 0 => return lose_track(shell, call, quiet),
        // The entry that led nowhere is dropped.
        Err(failure) if command == Command::Popd || swaps => {
            shell.state.directories.stack = stack;
            return Err(failure);
        }
        arrival => arrival?,
    };
    arrive(&mut shell.state, arrival.path, stack)?;
    report(shell, call, command, announces || arrival.announces, quiet)?;
    if !quiet {
        call.is_sure = !shell.state.taint.directory_unknown;
        shell.run_hook("chpwd", Vec::new())?;
    }
    Ok(0)
}

/// A preview no longer knows where it is, or whether the change succeeded.
fn lose_track(shell: &mut Shell, call: &mut Call, quiet: bool) -> Outcome {
    shell.state.lose_directory();
    shell.assume_success(Premise::Succeeds(call.name.into()));
    if !quiet && shell.has_hook("chpwd") && shell.state.status() == 0 {
        shell.run_hook("chpwd", Vec::new())?;
    }
    call.pass_status(shell)
}

/// Whether `pushd` alone exchanges the top two directories, rather than going home.
fn can_swap(state: &State) -> bool {
    !state.directories.stack.is_empty() && !state.on(Opt::PushdToHome)
}

fn plan(state: &State, command: Command, arguments: &[BString]) -> Result<Plan, Failure> {
    let directories = &state.directories;
    let mut list: Vec<BString> =
        std::iter::once(&directories.current).chain(&directories.stack).cloned().collect();
    let position = if let [word] = arguments { stack_position(state, word, list.len())? } else { None };
    let (target, announces) = match (command, arguments, position) {
        (Command::Popd, ..) => return plan_pop(list, arguments, position),
        (Command::Pushd, _, Some(position)) => {
            list.rotate_left(position);
            (list.remove(0), true)
        }
        (_, _, Some(position)) => (list.remove(position), true),
        (Command::Pushd, [], _) if can_swap(state) => (list.remove(1), false),
        (_, [], _) => (state.special_text("HOME").cloned().unwrap_or_default(), false),
        (_, [word], _) if word == "-" => (directories.previous.clone(), true),
        (_, [word], _) => (word.clone(), false),
        (_, [old, new], _) if directories.current.contains_str(old) => {
            (directories.current.replacen(old, new, 1).into(), true)
        }
        (_, [old, _], _) => return Err(Failure::about("string not in pwd", old)),
        _ => return Err(Failure::new("too many arguments")),
    };
    if command == Command::Cd && !state.on(Opt::AutoPushd) && !list.is_empty() {
        list.remove(0);
    }
    Ok(Plan { target: Some(target), stack: list, announces })
}

fn plan_pop(mut list: Vec<BString>, arguments: &[BString], position: Option<usize>) -> Result<Plan, Failure> {
    let position = match arguments {
        [] if list.len() == 1 => return Err(Failure::new("directory stack empty")),
        [] => Some(0),
        [_] => position.filter(|_| list.len() > 1),
        _ => return Err(Failure::new("too many arguments")),
    };
    position.into_iter().for_each(|position| drop(list.remove(position)));
    let top = list.remove(0);
    Ok(Plan { target: (position == Some(0)).then_some(top), stack: list, announces: false })
}

/// The place in the list of `dirs` that `+n` or `-n` names; none for any other word.
fn stack_position(state: &State, word: &[u8], length: usize) -> Result<Option<usize>, Failure> {
    let [sign @ (b'+' | b'-'), digits @ ..] = word else { return Ok(None) };
    if digits.is_empty() || !digits.iter().all(u8::is_ascii_digit) || state.on(Opt::PosixCd) {
        return Ok(None);
    }
    let count = digits.to_str_lossy().parse::<usize>().ok().filter(|&count| count < length);
    let count = count.ok_or_else(|| Failure::new("no such entry in dir stack"))?;
    Ok(Some(if (*sign == b'+') != state.on(Opt::PushdMinus) { count } else { length - 1 - count }))
}

fn arrive(state: &mut State, path: BString, mut stack: Vec<BString>) -> Result<(), Failure> {
    if let Some(twin) =
        stack.iter().position(|entry| *entry == path).filter(|_| state.on(Opt::PushdIgnoreDups))
    {
        stack.remove(twin);
    }
    if let Some(most @ 1..) =
        state.scalar("DIRSTACKSIZE").and_then(|size| size.to_str().ok()?.parse::<usize>().ok())
    {
        stack.truncate(most.max(2) - 1);
    }
    let directories = &mut state.directories;
    (directories.previous, directories.stack) = (std::mem::replace(&mut directories.current, path), stack);
    for (name, path) in [("PWD", directories.current.clone()), ("OLDPWD", directories.previous.clone())] {
        state.set_quietly(name, Value::Scalar(path))?;
        state.attributes_mut(name).into_iter().for_each(|attributes| attributes.exported = true);
    }
    if std::mem::replace(&mut state.taint.directory_unknown, false) {
        state.make_unknown("OLDPWD");
    }
    if state.taint.taints_writes() {
        state.lose_directory();
    }
    Ok(())
}

fn report(
    shell: &mut Shell,
    call: &mut Call,
    command: Command,
    announces: bool,
    quiet: bool,
) -> Result<(), Failure> {
    let state = &shell.state;
    if command != Command::Cd && state.on(Opt::Interactive) {
        if !quiet && !state.on(Opt::PushdSilent) {
            call.print_line(bstr::join(" ", shown_list(shell, false)?));
        }
    } else if announces && !state.on(Opt::CdSilent) && (state.on(Opt::Interactive) || state.on(Opt::PosixCd))
    {
        call.print_line(abbreviated(shell, shell.state.directories.current.clone())?);
    }
    // The hooks come next, and may print too.
    shell.finish_output(call, &[]);
    Ok(())
}

pub fn abbreviated(shell: &mut Shell, path: BString) -> Result<BString, Failure> {
    Ok(match shell.expander().directory_name(&path)? {
        Some((name, length)) => [name.as_slice(), &path[length..]].concat().into(),
        None => path,
    })
}

fn shown_list(shell: &mut Shell, in_full: bool) -> Result<Vec<BString>, Failure> {
    shell.state.note_presence_read("dirstack");
    let list = std::iter::once(shell.state.read_directories().current.clone())
        .chain(shell.state.directories.stack.clone());
    list.map(|path| if in_full { Ok(path) } else { abbreviated(shell, path) }).collect()
}

pub fn dirs(shell: &mut Shell, call: &mut Call) -> Outcome {
    let by_line = call.has(b'v') || call.has(b'p');
    if !by_line && (call.has(b'c') || !call.arguments.is_empty()) {
        shell.state.directories.stack = std::mem::take(&mut call.arguments);
        return Ok(0);
    }
    let mut list = shown_list(shell, call.has(b'l'))?;
    if call.has(b'v') {
        list.iter_mut()
            .enumerate()
            .for_each(|(number, path)| *path = [format!("{number}\t").as_bytes(), path].concat().into());
    }
    call.print_line(bstr::join(if by_line { "\n" } else { " " }, list));
    Ok(0)
}

pub fn pwd(shell: &mut Shell, call: &mut Call) -> Outcome {
    if !call.arguments.is_empty() {
        return Err(Failure::new("too many arguments"));
    }
    let physical = call.has(b'r') || call.has(b'P') || (shell.state.on(Opt::ChaseLinks) && !call.has(b'L'));
    if physical {
        shell.state.note_files_read();
    }
    let logical = &shell.state.read_directories().current;
    call.print_line(physical.then(files::current_directory).and_then(Result::ok).as_ref().unwrap_or(logical));
    Ok(0)
}
