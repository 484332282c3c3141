//! Key sequences as `bindkey` writes them.

/// `^A`, `\M-a` and the like.
pub fn spell(keys: &[u8]) -> String {
    let one = |&key: &u8| {
        let meta = if key.is_ascii() { "" } else { r"\M-" };
        let (control, plain) = match key & 0x7f {
            key if key.is_ascii_control() => ("^", key ^ 0x40),
            key => ("", key),
        };
        let escape = if matches!(plain, b'\\' | b'^') { r"\" } else { "" };
        format!("{meta}{control}{escape}{}", char::from(plain))
    };
    keys.iter().map(one).collect()
}

/// The spelling in double quotes, so that the shell reads it back.
pub fn quoted(keys: &[u8]) -> String {
    let (spelling, mut quoted) = (spell(keys), String::from('"'));
    let mut characters = spelling.chars().peekable();
    while let Some(character) = characters.next() {
        let is_special = |character: &char| "\"$`".contains(*character);
        let escapes = characters.peek().is_none_or(|next| *next == '\\' || is_special(next));
        if is_special(&character) || (character == '\\' && escapes) {
            quoted.push('\\');
        }
        quoted.push(character);
    }
    quoted + "\""
}
