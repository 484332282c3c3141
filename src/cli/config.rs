//! `zstep config`: prints the configuration in effect, or its mistakes.

use std::{io, os::unix::ffi::OsStrExt, process::ExitCode};

use clap::Args;

use super::{print, refuse, refuse_all};
use crate::{
    config::{self, Config},
    tui::Theme,
};

pub const EXAMPLES: &str = "\
The output is a configuration file itself. Exits with 2, and lists the mistakes, if the file has any.

Examples:
  zstep config                     see every setting, and check the file
  zstep config | grep '# line'     see what the file changes
  $EDITOR \"$(zstep config --path)\"";

#[derive(Args)]
pub struct Show {
    /// Print only where the file is, or would be
    #[arg(long)]
    path: bool,
    /// Print the defaults, without reading the file
    #[arg(long, conflicts_with = "path")]
    default: bool,
}

pub fn main(arguments: &Show) -> io::Result<ExitCode> {
    if arguments.path {
        let absent = || {
            io::Error::other(format!("no file is read: ${} is empty, or $HOME is not set", config::VARIABLE))
        };
        return print(&[config::path().ok_or_else(absent)?.as_os_str().as_bytes(), b"\n"].concat());
    }
    let config = match if arguments.default { Ok(Config::default()) } else { Config::load() } {
        Ok(config) => config,
        Err(problems) => return Ok(refuse_all(&problems)),
    };
    match Theme::load(config.theme().as_os_str(), false) {
        Ok(_) => print(config.to_string().as_bytes()),
        Err(problem) => Ok(refuse(problem)),
    }
}
