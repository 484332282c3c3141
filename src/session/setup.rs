//! The state that a shell is given before its first line: the user's own, `--setup`, `--source` and `--option`.

use std::sync::Arc;

use bstr::BString;
use serde::{Deserialize, Serialize};

use crate::{
    edit::keymap,
    error::{Error, Result},
    exec::Shell,
    import::Snapshot,
    options,
    user_files::script,
};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Setup {
    Import(Arc<Snapshot>),
    Code(BString),
    File(BString),
    Option(BString),
    /// From the configuration, as `bindkey -A NAME main`.
    MainKeymap(BString),
    /// From the configuration, as `bindkey -M`.
    Binding {
        keymap: BString,
        keys: BString,
        widget: BString,
    },
}

impl Setup {
    /// An error comes back as a message that names the flag.
    pub fn apply(&self, shell: &mut Shell) -> std::result::Result<(), BString> {
        shell.state.is_starting_up = true;
        let result = self.run(shell);
        shell.state.finish_starting_up();
        result.map_err(|error| [self.flag().as_bytes(), b": ", &error.message].concat().into())
    }

    pub fn snapshot(&self) -> Option<&Arc<Snapshot>> {
        if let Self::Import(snapshot) = self { Some(snapshot) } else { None }
    }

    /// What an editor left in the file, if this is one.
    pub fn hint(&self) -> Option<String> {
        if let Self::File(path) = self { script::hint_for_file(path) } else { None }
    }

    fn run(&self, shell: &mut Shell) -> Result<()> {
        match self {
            Self::Import(snapshot) => {
                snapshot.load_into(shell);
                Ok(())
            }
            Self::Code(code) => shell.run_setup(code),
            Self::File(path) => shell.run_file(path),
            Self::MainKeymap(name) => {
                let linked = shell.state.keymaps_mut().link(name, keymap::MAIN);
                linked.then_some(()).ok_or_else(|| Error::about("no such keymap", name))
            }
            Self::Binding { keymap, keys, widget } => {
                let found = shell
                    .state
                    .keymaps_mut()
                    .get_mut(keymap)
                    .ok_or_else(|| Error::about("no such keymap", keymap))?;
                found.bind(keys, keymap::Binding::Widget(widget.clone()));
                Ok(())
            }
            Self::Option(name) => {
                let (option, on) =
                    options::lookup(name).ok_or_else(|| Error::about("no such option", name))?;
                let changed = shell.state.change_option(option, on);
                changed.then_some(()).ok_or_else(|| Error::about("can't change option", name))
            }
        }
    }

    fn flag(&self) -> &'static str {
        match self {
            Self::Import(snapshot) => snapshot.owner.name(),
            Self::Code(_) => "--setup",
            Self::File(_) => "--source",
            Self::Option(_) => "--option",
            Self::MainKeymap(_) | Self::Binding { .. } => "the configuration",
        }
    }
}
