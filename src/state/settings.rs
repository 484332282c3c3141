//! Changing an option, with the refusals and side effects that some have.

use super::{State, Value};
use crate::{
    options::Opt,
    os::{gate, keyboard, sandbox, system, users},
};

/// A preview and a trial have none, but stand for a shell that does.
fn has_terminal() -> bool {
    gate::is_closed()
        || sandbox::isolation().is_some()
        || system::terminal_name().is_some()
        || keyboard::open_terminal().is_ok()
}

impl State {
    /// Sets or unsets an option as `setopt` does. False if it cannot be changed.
    pub fn change_option(&mut self, option: Opt, on: bool) -> bool {
        let is_change = self.on(option) != on;
        let possible = match option {
            Opt::Interactive | Opt::ShinStdin | Opt::SingleCommand => !is_change,
            Opt::Restricted => on || !is_change,
            Opt::Exec => on || !self.on(Opt::Interactive),
            Opt::Zle => !on || (self.on(Opt::Interactive) && has_terminal()),
            Opt::Monitor => !on || !is_change || system::terminal_name().is_some(),
            Opt::Privileged => on || users::drop_privileges().is_ok(),
            _ => true,
        };
        if possible {
            self.options.set(option, on);
            self.follow_option(option, on);
        }
        possible
    }

    fn follow_option(&mut self, option: Opt, on: bool) {
        match option {
            Opt::Emacs | Opt::Vi if on => {
                self.options.set(if option == Opt::Vi { Opt::Emacs } else { Opt::Vi }, false);
                self.choose_keymap(option);
            }
            Opt::SunKeyboardHack => {
                let outcome = self.set_quietly("KEYBOARD_HACK", Value::scalar(if on { "`" } else { "" }));
                self.warnings.extend(outcome.err());
            }
            _ => {}
        }
    }
}
