//! Writing files that only the user can read, and that a kill never leaves half written.

use std::{
    fs::{self, DirBuilder, File},
    io::{self, Write},
    os::unix::fs::{DirBuilderExt, OpenOptionsExt},
    path::{Path, PathBuf},
    sync::atomic::{AtomicU32, Ordering},
};

use crate::os::gate;

/// Makes `directory` and whatever is missing above it, with mode 700.
pub fn create_private_directory(directory: &Path) -> io::Result<()> {
    gate::pass()?;
    DirBuilder::new().recursive(true).mode(0o700).create(directory)
}

/// Replaces the file at once, with mode 600, and makes its directory if need be. A symbolic link stays one.
pub fn write_private(path: &Path, contents: &[u8]) -> io::Result<()> {
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    create_private_directory(path.parent().ok_or(io::ErrorKind::IsADirectory)?)?;
    let (draft, mut file) = create_draft(&path)?;
    let outcome =
        file.write_all(contents).and_then(|()| file.sync_data()).and_then(|()| fs::rename(&draft, &path));
    outcome.inspect_err(|_| drop(fs::remove_file(&draft)))
}

/// Beside the file, since a rename cannot cross file systems.
fn create_draft(path: &Path) -> io::Result<(PathBuf, File)> {
    static DRAFTS: AtomicU32 = AtomicU32::new(0);
    loop {
        let number = DRAFTS.fetch_add(1, Ordering::Relaxed);
        let draft = path.with_added_extension(format!("{}-{number}.new", std::process::id()));
        match File::options().write(true).create_new(true).mode(0o600).open(&draft) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            file => return Ok((draft, file?)),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::os::unix::fs::{MetadataExt, symlink};

    use super::*;

    #[test]
    fn a_file_is_private_and_replaced_through_a_link() {
        let scratch = tempfile::tempdir().unwrap();
        let (file, link) = (scratch.path().join("state/file"), scratch.path().join("link"));
        write_private(&file, b"old").unwrap();
        symlink(&file, &link).unwrap();
        write_private(&link, b"new").unwrap();
        assert_eq!(fs::read(&file).unwrap(), b"new");
        assert_eq!(fs::metadata(&file).unwrap().mode() & 0o077, 0);
        assert_eq!(fs::metadata(scratch.path().join("state")).unwrap().mode() & 0o077, 0);
        assert_eq!(fs::read_dir(scratch.path().join("state")).unwrap().count(), 1);
    }
}
