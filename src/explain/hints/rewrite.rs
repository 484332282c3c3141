//! Changing pieces of shell code to make a corrected line.

use crate::{text::quote, trace::LineRange};

#[derive(PartialEq, Eq)]
pub struct Edit {
    pub range: LineRange,
    pub text: String,
}

/// The line after `edits`, if that changes it. An edit that overlaps an earlier one is left out.
pub fn apply(line: &str, mut edits: Vec<Edit>) -> Option<String> {
    edits.sort_by_key(|edit| (edit.range.start, edit.range.end));
    edits.dedup();
    let (mut fixed, mut done) = (String::new(), 0);
    for edit in edits {
        if edit.range.start >= done {
            fixed += line.get(done..edit.range.start)?;
            fixed += &edit.text;
            done = edit.range.end;
        }
    }
    fixed += line.get(done..)?;
    (fixed != line).then_some(fixed)
}

/// What stands between `${` and `}`, or after a lone `$`.
pub fn inside(code: &str) -> &str {
    let rest = code.strip_prefix('$').unwrap_or(code);
    rest.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(rest)
}

/// `$name` or `${(f)name}` with one more flag.
pub fn with_flag(code: &str, flag: &str) -> String {
    match inside(code).strip_prefix('(') {
        Some(rest) => format!("${{({flag}{rest}}}"),
        None => format!("${{({flag}){}}}", inside(code)),
    }
}

/// `$name` or `${(f)name}` with one of `=`, `~` and `^`, which go after the flags.
pub fn with_switch(code: &str, switch: char) -> String {
    let inside = inside(code);
    let flags = if inside.starts_with('(') { inside.find(')').map_or(0, |end| end + 1) } else { 0 };
    format!("${{{}{switch}{}}}", &inside[..flags], &inside[flags..])
}

/// Whether the code of a parameter has `switch` before its name.
pub fn has_switch(code: &str, switch: char) -> bool {
    let inside = inside(code);
    let rest =
        if inside.starts_with('(') { inside.split_once(')').map_or("", |(_, rest)| rest) } else { inside };
    rest.chars().take_while(|character| "=~^".contains(*character)).any(|character| character == switch)
}

pub fn single_quoted(text: &str) -> String {
    quote::in_portable_quotes(text.as_bytes())
}

/// `text` for a place where it is to act as a pattern, with a backslash before all else that is syntax.
pub fn as_pattern(text: &str) -> String {
    let escape = |character: char| " \t&;<>'\"$`{}!".contains(character).then_some('\\');
    text.chars().flat_map(|character| escape(character).into_iter().chain([character])).collect()
}

/// Where the parentheses that end a word begin, unless they hold alternatives.
pub fn qualifier_start(word: &str) -> Option<usize> {
    let start = word.strip_suffix(')')?.rfind('(')?;
    (!word[start..].contains('|') && !word[..start].ends_with('$') && start > 0).then_some(start)
}

/// A glob with `letters` first among its qualifiers.
pub fn with_qualifier(word: &str, letters: &str, bare_qualifiers: bool) -> String {
    match qualifier_start(word).map(|start| word.split_at(start)) {
        Some((pattern, rest)) if rest.starts_with("(#q") => format!("{pattern}(#q{letters}{}", &rest[3..]),
        Some((pattern, rest)) if bare_qualifiers => format!("{pattern}({letters}{}", &rest[1..]),
        _ if bare_qualifiers => format!("{word}({letters})"),
        _ => format!("{word}(#q{letters})"),
    }
}

pub fn is_name(text: &str) -> bool {
    !text.is_empty()
        && name_length(text) == text.len()
        && !text.starts_with(|first: char| first.is_ascii_digit())
}

pub fn name_length(text: &str) -> usize {
    text.find(|character: char| !character.is_ascii_alphanumeric() && character != '_').unwrap_or(text.len())
}

/// The name with which `text` ends.
pub fn last_name(text: &str) -> &str {
    &text[text
        .trim_end_matches(|character: char| character.is_ascii_alphanumeric() || character == '_')
        .len()..]
}
