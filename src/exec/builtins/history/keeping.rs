//! What an interactive `zstep run` does with `$HISTFILE` by itself: at its start, around each line and at its end.
//!
//! No other shell of zstep's has a `history_keeper`, so the debugger, previews and trials do none of this.

use super::{Failure, file, saving::Saving, stack};
use crate::{exec::Shell, options::Opt, os::process};

impl Shell {
    /// Not in a fork, whose list is a copy.
    fn keeps_history(&self) -> bool {
        self.on(Opt::Interactive) && self.history_keeper.is_some_and(|keeper| keeper == process::own_id())
    }

    /// After a complaint, a startup file may not have got as far as the user's `SAVEHIST=…`. The file then stays
    /// guarded, as it does when it is not read.
    pub(in crate::exec) fn load_history(&mut self) {
        let path = self.state.scalar("HISTFILE").filter(|_| self.keeps_history() && self.on(Opt::Rcs));
        let is_whole = path.is_some_and(|path| file::load(self, &path, false).unwrap_or(false));
        if is_whole && !self.has_complained {
            self.state.stop_guarding_history_file();
        }
    }

    pub(in crate::exec) fn save_history_before_entry(&mut self) {
        if self.on(Opt::ShareHistory) {
            self.save_by_itself(Saving::Line);
        }
    }

    pub(in crate::exec) fn save_history_after_entry(&mut self) {
        if self.state.options.any_on([Opt::IncAppendHistory, Opt::ShareHistory]) {
            self.save_by_itself(Saving::Line);
        }
    }

    pub(in crate::exec) fn save_history_after_run(&mut self) {
        if self.on(Opt::IncAppendHistoryTime) {
            self.save_by_itself(Saving::Line);
        }
    }

    /// At an exit or an `exec`. The lists that `fc -p` put aside are saved too.
    pub(in crate::exec) fn save_history_at_end(&mut self) {
        if !self.on(Opt::Rcs) || !self.keeps_history() {
            return;
        }
        while !self.state.suspended_histories.is_empty() {
            self.save_by_itself(Saving::Exit);
            let restored = stack::restore(self);
            self.mention_failure(restored);
        }
        self.save_by_itself(Saving::Exit);
    }

    fn save_by_itself(&mut self, saving: Saving) {
        if let Some(path) = self.state.scalar("HISTFILE").filter(|_| self.keeps_history()) {
            let saved = self.save_history(&path, saving);
            self.mention_failure(saved);
        }
    }

    pub(super) fn mention_failure(&mut self, outcome: Result<(), Failure>) {
        if let Err(Failure::Shell(error)) = outcome {
            self.print_message(None, &error.message);
        }
    }
}
