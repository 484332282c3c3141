//! How two lists of words differ, in a sentence.

use bstr::BString;

use crate::{
    explain::display::{self, counted},
    trace::{Budget, Shape},
};

/// For a line that the learner wrote, where the wanted words are on the screen.
pub fn of_line(given: &[BString], wanted: &[BString]) -> String {
    of_arrangement(given, wanted).unwrap_or_else(|| {
        let part = |lead: &str, words: Vec<&BString>| {
            let named = display::some_of(&Budget::SCREEN.list(Shape::Words, &words));
            (!words.is_empty()).then(|| format!("{lead}: {named}."))
        };
        let parts = [part("Missing", without(wanted, given)), part("Not wanted", without(given, wanted))];
        parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
    })
}

/// Says where a prediction goes wrong, and leaves the right words for the learner to find.
pub fn of_prediction(given: &[BString], wanted: &[BString]) -> String {
    of_arrangement(given, wanted).unwrap_or_else(|| {
        let agreed = given.iter().zip(wanted).take_while(|(given, wanted)| given == wanted).count();
        let Some(word) = given.get(agreed).map(|word| display::quoted(word)) else {
            return format!(
                "So far so good, but zsh gives {}.",
                counted(wanted.len() - agreed, "more word", "more words")
            );
        };
        let count = match wanted.len() {
            count if count == agreed => return format!("zsh's words end before your word {agreed}, {word}."),
            count if count == given.len() => "The number of words is right.".into(),
            count => format!("zsh gives {}, and you have {}.", counted(count, "word", "words"), given.len()),
        };
        format!("The first difference is at your word {agreed}, {word}. {count}")
    })
}

/// For lists that hold the same text.
fn of_arrangement(given: &[BString], wanted: &[BString]) -> Option<String> {
    let text = |words: &[BString]| -> Vec<u8> {
        words
            .iter()
            .flat_map(|word| word.iter().copied())
            .filter(|byte| !byte.is_ascii_whitespace())
            .collect()
    };
    let filled =
        |words: &[BString]| words.iter().filter(|word| !word.is_empty()).cloned().collect::<Vec<_>>();
    if wanted.get(1..) == Some(given) {
        Some("Start with the command's name, which is word 0.".into())
    } else if given.len() == wanted.len() && without(given, wanted).is_empty() {
        Some("The words are right, but not their order.".into())
    } else if filled(given) == filled(wanted) {
        let fault = if given.len() < wanted.len() { "missing" } else { "too much" };
        Some(format!("The text is right, but an empty word is {fault}."))
    } else if given.len() != wanted.len() && text(given) == text(wanted) {
        let count = counted(given.len(), "word", "words");
        Some(format!("The text is right, but you have it in {count}, and it should be in {}.", wanted.len()))
    } else {
        None
    }
}

/// `words` less one for each of `others`.
fn without<'a>(words: &'a [BString], others: &[BString]) -> Vec<&'a BString> {
    let mut others: Vec<_> = others.iter().collect();
    let mut is_left = |word: &&BString| {
        others.iter().position(|other| other == word).map(|at| others.swap_remove(at)).is_none()
    };
    words.iter().filter(&mut is_left).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::learn::prediction::words;

    #[test]
    fn a_line_is_told_what_it_lacks() {
        let told = |given, wanted| of_line(&words(given), &words(wanted));
        assert_eq!(told("rm a a x", "rm a b"), r#"Missing: "b". Not wanted: "a" and "x"."#);
        assert!(told("a b", "rm a b").starts_with("Start with the command's name"));
        assert_eq!(told("rm b a", "rm a b"), "The words are right, but not their order.");
        assert_eq!(told("rm a", "rm a ''"), "The text is right, but an empty word is missing.");
        assert!(told("rm a b", "rm 'a b'").ends_with("in 3 words, and it should be in 2."));
    }

    #[test]
    fn a_prediction_is_not_told_the_answer() {
        let told = |given| of_prediction(&words(given), &words("rm a secret"));
        assert_eq!(told("rm a"), "So far so good, but zsh gives 1 more word.");
        assert_eq!(
            told("rm a b"),
            r#"The first difference is at your word 2, "b". The number of words is right."#
        );
        assert_eq!(told("rm a secret x"), r#"zsh's words end before your word 3, "x"."#);
        assert!(told("rm b").ends_with("zsh gives 3 words, and you have 2."));
    }
}
