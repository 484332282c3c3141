//! `fc -p` and `fc -P`: putting the history list aside and getting it back.

use bstr::{BString, ByteSlice};

use super::{Call, Failure, Outcome, file, saving::Saving};
use crate::{
    exec::Shell,
    expand::assign::Assigned,
    options::Opt,
    state::history::{DEFAULT_SIZE, Suspended},
};

const SETTINGS: [&str; 3] = ["HISTFILE", "HISTSIZE", "SAVEHIST"];

pub fn push(shell: &mut Shell, call: &Call) -> Outcome {
    let settings = SETTINGS.map(|name| shell.state.scalar(name));
    let wanted = match &call.arguments[..] {
        [] => [None, Some(DEFAULT_SIZE.to_string().into()), Some("0".into())],
        [path] => [Some(path.clone()), settings[1].clone(), settings[2].clone()],
        [path, size] => [Some(path.clone()), number(size, "HISTSIZE")?, number(size, "SAVEHIST")?],
        [path, size, saved] => [Some(path.clone()), number(size, "HISTSIZE")?, number(saved, "SAVEHIST")?],
        _ => return Err(Failure::new("too many arguments")),
    };
    let state = &mut shell.state;
    let until_level = call.has(b'a').then(|| state.parameters.level());
    let history = std::mem::take(&mut state.history);
    state.suspended_histories.push(Suspended { history, settings, until_level });
    apply(shell, wanted)?;
    if let Some(path) = call.arguments.first().filter(|_| shell.state.on(Opt::Interactive)) {
        file::load(shell, path, false)?;
    }
    Ok(0)
}

pub fn pop(shell: &mut Shell, call: &Call) -> Outcome {
    if !call.arguments.is_empty() {
        return Err(Failure::new("too many arguments"));
    }
    resume(shell)
}

impl Shell {
    /// Drops, unsaved, the lists that `zshaddhistory` pushed for one line.
    pub(in crate::exec) fn drop_histories_above(&mut self, count: usize) {
        while self.state.suspended_histories.len() > count {
            let restored = restore(self);
            self.mention_failure(restored);
        }
    }

    /// Brings back the lists that `fc -ap` put aside in the function that is returning.
    pub(in crate::exec) fn resume_histories(&mut self) {
        let level = self.state.parameters.level();
        while self.state.suspended_histories.last().is_some_and(|last| last.until_level >= Some(level)) {
            if let Err(Failure::Shell(error)) = resume(self) {
                self.state.warnings.push(error);
            }
        }
    }
}

fn resume(shell: &mut Shell) -> Outcome {
    if shell.state.suspended_histories.is_empty() {
        return Ok(1);
    }
    let path = shell.state.scalar("HISTFILE").filter(|_| shell.on(Opt::Interactive));
    let saved = path.map_or(Ok(()), |path| shell.save_history(&path, Saving::Popped));
    restore(shell).and(saved).map(|()| 0)
}

/// Drops the current list for the one that was last put aside.
pub fn restore(shell: &mut Shell) -> Result<(), Failure> {
    let Some(Suspended { history, settings, .. }) = shell.state.suspended_histories.pop() else {
        return Ok(());
    };
    shell.state.history = history;
    apply(shell, settings)
}

fn number(text: &BString, name: &str) -> Result<Option<BString>, Failure> {
    let is_number = text.to_str().is_ok_and(|text| text.parse::<i64>().is_ok());
    if is_number { Ok(Some(text.clone())) } else { Err(Failure::new(format!("{name} must be an integer"))) }
}

fn apply(shell: &mut Shell, settings: [Option<BString>; 3]) -> Result<(), Failure> {
    for (name, value) in SETTINGS.into_iter().zip(settings) {
        match value {
            Some(value) => shell.expander().assign_to(name.as_bytes(), Assigned::Scalar(value), false)?,
            None => shell.state.unset(name)?,
        }
    }
    Ok(())
}
