//! Opening the file or the text of a redirection, as the clobber options say.

use crate::{
    error::Result,
    exec::{Shell, descriptors::Handle, messages::system_error},
    options::Opt,
    os::{descriptor::Mode, files},
    source::Span,
    text::Text,
    trace::execute::Destination,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Access {
    Read,
    ReadWrite,
    Write { append: bool, force: bool },
}

impl Shell {
    pub(super) fn open_file(&mut self, path: &Text, access: Access, span: &Span) -> Result<Handle> {
        let mode = self.mode_for(path.bytes(), access);
        let opened = self.open(path, mode, span);
        self.unless_interrupted(opened)?.map_err(|error| {
            let is_directory = mode == Mode::Overwrite && error.kind() == std::io::ErrorKind::IsADirectory;
            let error = if is_directory { std::io::Error::from_raw_os_error(libc::EEXIST) } else { error };
            let reason = match (mode, error.kind()) {
                (Mode::CreateNew, std::io::ErrorKind::AlreadyExists) => {
                    "NO_CLOBBER keeps > from replacing a file; >| replaces it."
                }
                (Mode::AppendExisting, std::io::ErrorKind::NotFound) => {
                    "NO_CLOBBER keeps >> from creating a file; >>| creates it."
                }
                _ => "The file cannot be opened, so the command does not run.",
            };
            system_error(&error, path).because(reason)
        })
    }

    fn mode_for(&self, path: &[u8], access: Access) -> Mode {
        let clobbers = self.on(Opt::Clobber);
        let loses_nothing = || {
            files::stat(path)
                .is_ok_and(|found| !found.is_file() || (found.len() == 0 && self.on(Opt::ClobberEmpty)))
        };
        match access {
            Access::Read => Mode::Read,
            Access::ReadWrite => Mode::ReadWrite,
            Access::Write { append: true, force } if force || clobbers || self.on(Opt::AppendCreate) => {
                Mode::Append
            }
            Access::Write { append: true, .. } => Mode::AppendExisting,
            Access::Write { force, .. } if force || clobbers => Mode::Truncate,
            Access::Write { .. } if loses_nothing() => Mode::Overwrite,
            Access::Write { .. } => Mode::CreateNew,
        }
    }

    /// What the trace says of a file that is about to be opened.
    pub(super) fn file_destination(&self, path: &Text, access: Access) -> Destination {
        match access {
            Access::Read => Destination::ReadFile,
            Access::ReadWrite => Destination::ReadWriteFile,
            Access::Write { append: true, .. } => Destination::AppendFile,
            Access::Write { .. } => {
                let found = self.tracer.budget().and_then(|_| files::stat(path.bytes()).ok());
                Destination::WriteFile {
                    replaces: found.filter(|found| found.is_file()).map(|found| found.len()),
                }
            }
        }
    }
}
