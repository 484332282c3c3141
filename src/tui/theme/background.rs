//! Whether the terminal's background is light.

use std::{
    env,
    io::{self, IsTerminal},
    time::Duration,
};

use crossterm::terminal::{disable_raw_mode, enable_raw_mode};
use terminal_colorsaurus::{QueryOptions, ThemeMode, theme_mode};

use crate::os::keyboard;

/// Only a terminal that answers nothing at all makes the start wait this long.
const PATIENCE: Duration = Duration::from_millis(100);
/// An answer that came too late would be taken for typing.
const REMOTE_PATIENCE: Duration = Duration::from_secs(1);

pub fn is_light() -> bool {
    ask_terminal().or_else(|| is_light_by(&env::var("COLORFGBG").ok()?)).unwrap_or(false)
}

fn ask_terminal() -> Option<bool> {
    if !io::stdout().is_terminal() {
        return None;
    }
    // Reading the answer would swallow keys that were typed ahead. Only raw mode shows those before an Enter.
    enable_raw_mode().ok()?;
    let has_keys = io::stdin().is_terminal() && keyboard::wait_for_input(0, Duration::ZERO).unwrap_or(true);
    let mut options = QueryOptions::default();
    options.timeout = if env::var_os("SSH_CONNECTION").is_some() { REMOTE_PATIENCE } else { PATIENCE };
    let mode = (!has_keys).then(|| theme_mode(options).ok()).flatten();
    let _ = disable_raw_mode();
    mode.map(|mode| mode == ThemeMode::Light)
}

/// `$COLORFGBG` ends in the number of the background among the 16 basic colours.
fn is_light_by(colours: &str) -> Option<bool> {
    Some(matches!(colours.rsplit(';').next()?.parse::<u8>().ok()?, 7 | 9..=15))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_last_number_is_the_background() {
        let found = ["0;15", "0;default;7", "15;0", "15;8", "0;default", ""].map(super::is_light_by);
        assert_eq!(found, [Some(true), Some(true), Some(false), Some(false), None, None]);
    }
}
