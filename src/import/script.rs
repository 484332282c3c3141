//! The zsh code of `zstep init zsh` and of `--rc`, wrapped so that the user's options and aliases cannot change it.

use super::snapshot::VERSION;

const STATE: &str = include_str!("../../assets/shell/state.zsh");
const WIDGET: &str = include_str!("../../assets/shell/widget.zsh");

/// The start of every name that the code defines for itself.
pub const PREFIX: &[u8] = b"__zstep_";
/// The first arguments with which the code starts zstep, each followed by a descriptor.
pub const STATE_FLAG: &str = "--state-from";
pub const LINE_FLAG: &str = "--line-to";

/// Backslashes keep aliases off the words. `emulate -c` would be shorter, but its options would stick
/// to the functions and hide the user's.
const OPENING: &str = r#"() {
  \builtin \emulate \-L \zsh \+o \aliases
  \builtin \eval "${(F)@}"
}"#;

/// `key` is in the notation of `bindkey`, or empty for none.
pub fn init(program: &[u8], key: &[u8]) -> String {
    let widget = WIDGET.replace("@PROGRAM@", &word(program)).replace("@KEY@", &word(key));
    shielded(&(state() + &widget))
}

/// Prints the state to `descriptor`, and ends the shell before it can run exit hooks or save its history.
pub fn for_startup_files(descriptor: i32) -> String {
    let call = format!(r#"(\__zstep_state \0 "$@") >&{descriptor} 2>/dev/null"#);
    format!("{}{call}\n\\builtin \\kill \\-KILL \"$$\"\n", shielded(&state()))
}

/// What the widget reads as the new line.
pub fn answer(before_cursor: &[u8], after_cursor: &[u8]) -> Vec<u8> {
    [b"\0zstep-line", before_cursor, b"\0zstep-cursor", after_cursor, b"\0zstep-end"].concat()
}

fn state() -> String {
    STATE.replace("@VERSION@", VERSION)
}

/// Each line is a word of its own, for CSH_JUNKIE_QUOTES. Comments go, since `$histchars` may have no `#`.
fn shielded(code: &str) -> String {
    let is_code = |line: &&str| !line.is_empty() && !line.trim_start().starts_with('#');
    let lines: String = code.lines().filter(is_code).map(|line| format!(" \\\n'{line}'")).collect();
    format!("{OPENING}{lines}\n")
}

/// Quotes without single quotes, which RC_QUOTES would read differently in the shielded code.
fn word(text: &[u8]) -> String {
    let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || b"/._-^+ ".contains(byte);
    let escape = |byte: &u8| match is_plain(byte) {
        true => char::from(*byte).to_string(),
        false => format!("\\x{byte:02x}"),
    };
    let escaped: String = text.iter().map(escape).collect();
    if text.iter().all(is_plain) { format!("\"{escaped}\"") } else { format!("\"${{(g::):-{escaped}}}\"") }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_shield_has_single_quotes() {
        let script = init(b"/it's/zstep", b"'");
        let mut shielded = script.lines().skip(OPENING.lines().count());
        assert!(shielded.all(|line| line.matches('\'').count() == 2));
        assert!(script.contains(STATE_FLAG) && script.contains(LINE_FLAG));
    }
}
