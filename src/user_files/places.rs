//! zstep's directories, by the XDG rules on every system: people who use a terminal on macOS expect them too.

use std::{env, ffi::OsString, path::PathBuf};

/// `$XDG_CONFIG_HOME/zstep`, or `~/.config/zstep`. It need not exist.
pub fn config_directory() -> Option<PathBuf> {
    directory(env::var_os("XDG_CONFIG_HOME"), env::var_os("HOME"), ".config")
}

/// `$XDG_STATE_HOME/zstep`, or `~/.local/state/zstep`. It need not exist.
pub fn state_directory() -> Option<PathBuf> {
    directory(env::var_os("XDG_STATE_HOME"), env::var_os("HOME"), ".local/state")
}

/// A relative value counts as none, or else the files would follow the working directory.
fn directory(chosen: Option<OsString>, home: Option<OsString>, usual: &str) -> Option<PathBuf> {
    let absolute = |value: Option<OsString>| value.map(PathBuf::from).filter(|path| path.is_absolute());
    absolute(chosen).or_else(|| Some(absolute(home)?.join(usual))).map(|base| base.join("zstep"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_absolute_values_count() {
        let of = |chosen: &str, home: &str| directory(Some(chosen.into()), Some(home.into()), ".config");
        assert_eq!(of("/x", "/home/u"), Some("/x/zstep".into()));
        assert_eq!(of("", "/home/u"), Some("/home/u/.config/zstep".into()));
        assert_eq!(of("x", "/home/u"), Some("/home/u/.config/zstep".into()));
        assert_eq!(of("x", ""), None);
    }
}
