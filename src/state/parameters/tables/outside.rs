//! The parameters of modules that look outside the shell: at files, the process, the locale and the terminal.

use bstr::{BString, ByteSlice};

use crate::{
    limits,
    os::{
        capabilities::Naming,
        descriptor,
        entries::{self, Entry},
        files, gate, locale, process,
    },
    state::State,
};

pub(super) const PROCESS_KEYS: [&str; 3] = ["pid", "ppid", "procsubstpid"];

impl State {
    /// A preview does not know here which files the line has written, only that it has.
    fn note_mapped_read(&self, path: &[u8]) {
        let is_lost = self.taint.directory_unknown && !path.starts_with(b"/");
        if is_lost || self.taint.course().log.has_written || !self.modules.held_writes.is_empty() {
            self.taint.note_unknown_read();
        }
        self.note_files_read();
    }

    pub(super) fn mapped_names(&self) -> Vec<BString> {
        self.note_mapped_read(b".");
        files::names_in(b".").unwrap_or_default()
    }

    /// An empty file has no value, as in zsh, and neither has anything but a regular file.
    pub(super) fn mapped_file(&self, path: &[u8]) -> Option<BString> {
        self.note_mapped_read(path);
        files::stat(path).ok().filter(|found| found.is_file() && found.len() > 0)?;
        let most =
            if gate::is_closed() { crate::budgets::preview::PIPES.get() } else { limits::BYTES.most() };
        match descriptor::read_file(path, most + 1) {
            Ok(contents) if contents.len() <= most || !gate::is_closed() => return Some(contents.into()),
            Err(error) if !gate::was_held(&error) => {}
            _ => self.taint.note_unknown_read(),
        }
        None
    }

    /// Writes a file, or with no contents removes it. zsh reports no failure.
    pub(super) fn set_mapped_file(&mut self, path: &[u8], contents: Option<BString>) {
        let outcome = match &contents {
            _ if self.taint.taints_writes() => Err(gate::held()),
            Some(contents) => entries::write_file(path, contents),
            None => Entry::at(path).unlink(),
        };
        if outcome.is_err_and(|error| gate::was_held(&error)) {
            self.modules.held_writes.push((path.into(), contents.is_some()));
        }
    }

    /// A preview and the run that follows it are different processes.
    pub(super) fn process_fact(&self, key: &[u8]) -> Option<BString> {
        let id = match key {
            b"pid" => process::own_id().as_raw(),
            b"ppid" => process::parent_id().as_raw(),
            b"procsubstpid" => self.modules.last_substituted_process,
            _ => return None,
        };
        if gate::is_closed() {
            self.taint.note_unknown_number();
        }
        Some(id.to_string().into())
    }

    pub(super) fn locale_fact(&self, key: &[u8]) -> Option<BString> {
        let names = ["LANG", "LC_ALL", "LC_CTYPE", "LC_MESSAGES", "LC_NUMERIC", "LC_TIME"];
        names.into_iter().for_each(|name| self.note_presence_read(name));
        locale::information(key.to_str().ok()?)
    }

    /// The size of a real terminal comes before that of its type, and that before the usual one.
    pub(super) fn capability(&self, naming: Naming, key: &[u8]) -> Option<BString> {
        let (terminal, name) = (self.terminal(), naming.long_name(key.to_str().ok()?)?);
        match (name, self.terminal_size.filter(|_| terminal.is_known())) {
            ("lines", Some((size, _))) | ("columns", Some((_, size))) => Some(size.to_string().into()),
            ("exit_attribute_mode", _) if naming == Naming::Termcap => terminal.plain_text().map(Into::into),
            ("lines", None) if terminal.is_known() => terminal.text(name).or(Some("24".into())),
            ("columns", None) if terminal.is_known() => terminal.text(name).or(Some("80".into())),
            _ => terminal.text(name),
        }
    }
}
