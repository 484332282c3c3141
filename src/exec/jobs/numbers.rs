//! Job numbers. A foreground command holds one while it runs, so the job of `f() { sleep 9 & }; f` is `%2`.

use super::Jobs;
use crate::{
    exec::Shell,
    syntax::tree::{Command, CommandKind},
};

impl Jobs {
    pub(super) fn free_number(&self) -> usize {
        // Deep recursion holds many numbers, nearly always without gaps.
        let is_packed = self.held.last() == Some(&self.held.len()) && self.table.is_empty();
        let first = if is_packed { self.held.len() + 1 } else { 1 };
        let is_listed = |number: &usize| !self.is_snapshot && self.table.contains_key(number);
        (first..).find(|number| !is_listed(number) && !self.held.contains(number)).unwrap_or(first)
    }

    /// Whether `specifier` names the outermost command, which `kill` and a subshell's `wait` accept and ignore.
    pub fn names_enclosing_command(&self, specifier: &[u8]) -> bool {
        let is_free = |number: &&usize| !self.table.contains_key(number);
        self.held.first().filter(is_free).is_some_and(|number| format!("%{number}").as_bytes() == specifier)
    }
}

impl Shell {
    /// Runs `work` with a number taken, if `holds`.
    #[inline]
    pub(in crate::exec) fn holding_number<T>(&mut self, holds: bool, work: impl FnOnce(&mut Self) -> T) -> T {
        if !holds {
            return work(self);
        }
        let outer = self.jobs.held.len();
        self.jobs.held.push(self.jobs.free_number());
        let result = work(self);
        self.jobs.held.truncate(outer);
        result
    }

    /// Inside another command, braces and function calls do without a number. `eval` and `source` take theirs
    /// when they run.
    pub(in crate::exec) fn needs_number(&self, commands: &[Command]) -> bool {
        let [command] = commands else { return true };
        match &command.kind {
            _ if !command.is_job => false,
            CommandKind::Simple(_) | CommandKind::Group(_) | CommandKind::Anonymous { .. } => {
                self.jobs.held.is_empty()
            }
            _ => true,
        }
    }

    /// For a builtin that runs code. An outermost one has its number already.
    pub(in crate::exec) fn as_nested_job<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.holding_number(self.surroundings.pipelines > 1, work)
    }
}
