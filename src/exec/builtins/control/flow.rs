//! `eval`, `source`, and the builtins that leave a loop, a function or the shell.

use std::io;

use bstr::{BString, ByteSlice};

use crate::{
    error::ErrorKind,
    exec::{
        Flow, Shell,
        builtins::{Call, Failure, Outcome},
        messages::system_error,
    },
    expand::Host,
    options::Opt,
    os::{files, gate},
};

pub fn succeed(_: &mut Shell, call: &mut Call) -> Outcome {
    call.is_sure = true;
    Ok(0)
}

pub fn fail(_: &mut Shell, call: &mut Call) -> Outcome {
    call.is_sure = true;
    Ok(1)
}

pub fn eval(shell: &mut Shell, call: &mut Call) -> Outcome {
    let code = bstr::join(" ", call.take_operands());
    call.flow = shell.as_nested_job(|shell| shell.eval_text(&code, &call.span))?;
    call.pass_status(shell)
}

pub fn source(shell: &mut Shell, call: &mut Call) -> Outcome {
    let mut arguments = call.take_operands();
    if arguments.is_empty() {
        return Err(Failure::new("not enough arguments"));
    }
    let name = arguments.remove(0);
    let path = find_source(shell, &name, call.name == "source");
    let is_directory = files::stat(&path).is_ok_and(|found| found.is_dir());
    let code = shell.read_code(&path, &call.span);
    let source = match shell.unless_interrupted(code)? {
        Ok(Some(source)) => source,
        Ok(None) => return Err(gate::held().into()),
        Err(error) if is_directory && error.kind() != io::ErrorKind::PermissionDenied => return Ok(0),
        Err(error) => return report_unreadable(shell, call, &name, &error),
    };
    let mark = shell.state.taint.mark();
    let outer = (!arguments.is_empty()).then(|| shell.state.positional());
    let was_unknown = shell.state.taint.read_unknown_since(mark);
    if outer.is_some() {
        shell.state.set_positional(arguments.into());
    }
    let result = shell.named(&name, |shell| shell.as_nested_job(|shell| shell.source(&source, &path)));
    if let Some(outer) = outer {
        shell.state.set_positional(outer);
        if was_unknown {
            shell.state.doubt_positional();
        }
    }
    call.flow = result?;
    call.pass_status(shell)
}

fn report_unreadable(shell: &mut Shell, call: &mut Call, name: &BString, error: &io::Error) -> Outcome {
    if let Some((_, tail)) = name.rsplit_once_str("/")
        && let Some(cause) = shell.only_compiled(tail, std::slice::from_ref(name), &call.span)
    {
        return Err(Failure::new(cause.message.clone()));
    }
    // `$0` is already the file's name, and at the top of a script it starts the message.
    shell.named(name, |shell| shell.complain(call, &system_error(error, name).message));
    Ok(127)
}

/// The file to read; a path that does not exist if there is none. Only `source` looks in the working directory first.
fn find_source(shell: &Shell, name: &BString, starts_here: bool) -> BString {
    let has_slash = name.contains(&b'/');
    let searches = !has_slash || (shell.on(Opt::PathDirs) && !name.starts_with(b"/"));
    let here = (starts_here || has_slash).then(|| name.clone());
    let mut candidates = here.into_iter().chain(if searches { shell.along_path(name) } else { Vec::new() });
    candidates
        .find(|path| files::stat(path).is_ok_and(|found| !found.is_dir()))
        .map(|path| if !has_slash && path.strip_prefix(b"./") == Some(name) { name.clone() } else { path })
        .or_else(|| has_slash.then(|| name.clone()))
        .unwrap_or_default()
}

/// The one optional argument, as arithmetic.
fn number(shell: &mut Shell, call: &mut Call) -> Result<Option<i64>, Failure> {
    match call.take_operands().as_slice() {
        [] => Ok(None),
        [expression] => Ok(Some(shell.expander().integer(expression)?)),
        _ => Err(Failure::new("too many arguments")),
    }
}

pub fn leave_loop(shell: &mut Shell, call: &mut Call) -> Outcome {
    let mark = shell.state.taint.mark();
    let mut levels = number(shell, call)?.unwrap_or(1);
    if !call.known || shell.state.taint.read_unknown_since(mark) {
        levels = 1;
        shell.state.taint.course().assume_harmless();
    }
    if levels <= 0 {
        return Err(Failure::Fatal(format!("argument is not positive: {levels}").into()));
    }
    let levels = usize::try_from(levels).unwrap_or(usize::MAX).min(shell.surroundings.loops);
    if levels == 0 {
        return Err(Failure::Fatal("not in while, until, select, or repeat loop".into()));
    }
    call.flow = if call.name == "break" { Flow::Break(levels) } else { Flow::Continue(levels) };
    Ok(0)
}

pub fn return_from_function(shell: &mut Shell, call: &mut Call) -> Outcome {
    let status = number(shell, call)?;
    leave_with(status, shell, call, Shell::return_or_exit)
}

/// Without a `status`, that of the last command is passed on.
fn leave_with(
    status: Option<i64>,
    shell: &mut Shell,
    call: &mut Call,
    leave: fn(&mut Shell) -> Flow,
) -> Outcome {
    status.into_iter().for_each(|status| shell.set_status(status as i32));
    call.flow = leave(shell);
    if status.is_some() { Ok(shell.state.status.shown()) } else { call.pass_status(shell) }
}

pub fn exit(shell: &mut Shell, call: &mut Call) -> Outcome {
    let status = match number(shell, call) {
        // `exit 'no such file'` reports bad arithmetic, and exits with success.
        Err(Failure::Shell(error)) if error.kind == ErrorKind::Failure => {
            shell.warn(error);
            Some(0)
        }
        status => status?,
    };
    if call.name == "logout" && !shell.on(Opt::Login) {
        return Err(Failure::Fatal("not login shell".into()));
    }
    if shell.warns_of_jobs() {
        return Ok(1);
    }
    leave_with(status, shell, call, Shell::exit_unless_in_function)
}
