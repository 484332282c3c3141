//! Reading a prediction: words with quotes, in which nothing is expanded.
//!
//! It takes the forms in which the debugger shows a word, so `it's` and `a\b` need no quoting.

use bstr::BString;

/// The word with which a learner says that zsh will refuse the line.
pub const ERROR: &str = "error";

pub fn words(text: &str) -> Vec<BString> {
    let (mut words, mut rest) = (Vec::new(), text.trim_start());
    while !rest.is_empty() {
        let mut word = String::new();
        while let Some((part, after)) = piece(rest) {
            word += &part;
            rest = after;
        }
        words.push(word.into());
        rest = rest.trim_start();
    }
    words
}

/// `error` may follow the command's name, which the field holds from the start.
pub fn is_error(words: &[BString]) -> bool {
    matches!(words, [last] | [_, last] if last.eq_ignore_ascii_case(ERROR.as_bytes()))
}

/// The next piece of a word, and what follows it.
fn piece(text: &str) -> Option<(String, &str)> {
    let mut characters = text.chars();
    let first = characters.next().filter(|first| !first.is_whitespace())?;
    let rest = characters.as_str();
    let quoted = match first {
        '\'' | '"' => rest.split_once(first).map(|(inside, after)| (inside.into(), after)),
        '$' => rest.strip_prefix('\'').and_then(with_escapes),
        '\\' => rest
            .split_at_checked(1)
            .filter(|(next, _)| " '\"".contains(next))
            .map(|(next, after)| (next.into(), after)),
        _ => None,
    };
    Some(quoted.unwrap_or((first.into(), rest)))
}

/// The inside of `$'…'`.
fn with_escapes(text: &str) -> Option<(String, &str)> {
    let (mut inside, mut characters) = (String::new(), text.chars());
    loop {
        inside.push(match characters.next()? {
            '\'' => return Some((inside, characters.as_str())),
            '\\' => match characters.next()? {
                'n' => '\n',
                't' => '\t',
                'r' => '\r',
                'e' => '\x1b',
                other => other,
            },
            other => other,
        });
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::explain::display;

    #[test]
    fn only_quotes_mean_anything() {
        assert_eq!(words(r#" rm  *.c $a {b,c} a\.b it's"#), ["rm", "*.c", "$a", "{b,c}", r"a\.b", "it's"]);
        assert_eq!(words(r#"'a b' "" --x="c d" e\ f $'g\n'"#), ["a b", "", "--x=c d", "e f", "g\n"]);
    }

    proptest! {
        #[test]
        fn a_word_can_be_typed_as_it_is_shown(word in "[a\\\\ '\"$\n\t*é]{0,6}") {
            prop_assert_eq!(words(&display::word(word.as_bytes())), [word]);
        }
    }
}
