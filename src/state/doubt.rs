//! What code that a preview did not run might have changed, and marking that as unknown.
//!
//! This reads words and arithmetic; `exec/preview/doubt.rs` reads commands. Too much doubt only hides a value,
//! and too little shows a wrong one.

use std::collections::BTreeSet;

use bstr::ByteSlice;

use super::{State, Store};
use crate::{
    syntax::tree::{
        Action, Body, Flags, OperatorKind, Parameter, Part, PartKind, Subject, Subscript, SubscriptKind, Word,
    },
    text::Text,
};

/// What a match with `(#b)` or `(#m)`, or of a regular expression, sets.
const REFERENCES: [&str; 7] = ["match", "mbegin", "mend", "MATCH", "MBEGIN", "MEND", "BASH_REMATCH"];
/// Reading an expression can take quadratic time.
const LONGEST_EXPRESSION: usize = 4096;
const ASSIGNING_OPERATORS: [&str; 17] = [
    "<<=", ">>=", "&&=", "||=", "^^=", "**=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "++", "--", "=",
];

#[derive(Default)]
pub struct Doubts {
    pub names: BTreeSet<String>,
    /// A parameter is assigned, and nobody knows which.
    pub any_name: bool,
    pub positional: bool,
    pub directory: bool,
    pub stores: BTreeSet<Store>,
}

/// The text of a word without its quotes, and with a placeholder for each substitution.
pub fn outline(word: &Word) -> Vec<u8> {
    outline_with(&word.parts, &|_| None)
}

/// The same, with what `value` gives for a parameter.
pub fn outline_with(parts: &[Part], value: &dyn Fn(&Parameter) -> Option<Vec<u8>>) -> Vec<u8> {
    let text = |part: &Part| match &part.kind {
        PartKind::Bare(text) | PartKind::Quoted(text) => Some(text.to_vec()),
        PartKind::DoubleQuoted(inner) => Some(outline_with(inner, value)),
        PartKind::Parameter(parameter) => value(parameter),
        _ => None,
    };
    bstr::concat(
        parts.iter().map(|part| text(part).unwrap_or_else(|| Text::placeholder(b"").into_bytes().into())),
    )
}

/// The name at the start of `text`, and the rest.
fn split_name(text: &[u8]) -> (&[u8], &[u8]) {
    let is_in_name =
        |&(_, _, character): &(usize, usize, char)| character == '_' || character.is_alphanumeric();
    text.split_at(text.char_indices().take_while(is_in_name).last().map_or(0, |(_, end, _)| end))
}

/// What follows the subscript at the start of `text`, if there is one.
fn after_subscript(text: &[u8]) -> &[u8] {
    let mut depth = 0;
    let is_outside = |&byte: &u8| {
        depth += i32::from(byte == b'[') - i32::from(byte == b']');
        depth == 0
    };
    if text.starts_with(b"[") {
        text.iter().position(is_outside).map_or(&[], |end| &text[end + 1..])
    } else {
        text
    }
}

impl Doubts {
    pub fn add(&mut self, other: &Self) {
        self.names.extend(other.names.iter().cloned());
        self.any_name |= other.any_name;
        self.positional |= other.positional;
        self.directory |= other.directory;
        self.stores.extend(&other.stores);
    }

    /// A word that names a parameter: `x`, `x[1]`, `x=value` or `x?prompt`. Anything else could name any.
    pub fn target(&mut self, word: &[u8]) {
        match split_name(word) {
            (name @ [_, ..], [] | [b'[' | b'=' | b'?', ..] | [b'+', b'=', ..]) => self.name(name),
            _ => self.any_name = true,
        }
    }

    pub fn name(&mut self, name: &[u8]) {
        if name == b"argv" || name.iter().all(u8::is_ascii_digit) {
            self.positional = true;
        } else {
            self.names.insert(name.to_str_lossy().into_owned());
        }
    }

    pub fn references(&mut self) {
        self.names.extend(REFERENCES.map(String::from));
    }

    /// The text need not be valid, since a placeholder is not.
    pub fn arithmetic(&mut self, mut text: &[u8]) {
        if text.len() > LONGEST_EXPRESSION {
            self.any_name = true;
            return;
        }
        let mut is_stepped = false;
        while let [_, after_first @ ..] = text {
            let mut rest = split_name(text).1;
            while let Some(after) = Text::after_placeholder(rest) {
                rest = split_name(after).1;
            }
            if rest.len() == text.len() {
                let steps = text.starts_with(b"++") || text.starts_with(b"--");
                is_stepped = steps || (is_stepped && text[0].is_ascii_whitespace());
                text = if steps { &text[2..] } else { after_first };
                continue;
            }
            let next = after_subscript(rest).trim_ascii_start();
            let assigns = ASSIGNING_OPERATORS.iter().any(|operator| next.starts_with_str(operator));
            if (is_stepped || (assigns && !next.starts_with(b"=="))) && !text[0].is_ascii_digit() {
                self.target(&text[..text.len() - rest.len()]);
            }
            (text, is_stepped) = (rest, false);
        }
    }

    pub fn expression(&mut self, word: &Word) {
        self.word(word);
        self.arithmetic(&outline(word));
    }

    pub fn pattern(&mut self, word: &Word) {
        self.word(word);
        let text = outline(word);
        let mut flags = text.split_str("(#").skip(1).filter_map(|rest| rest.split_str(")").next());
        if flags.any(|letters| letters.find_byteset("bm").is_some()) {
            self.references();
        }
    }

    /// Substitutions of commands are forks, and change nothing.
    pub fn word(&mut self, word: &Word) {
        word.parts.iter().for_each(|part| self.part(part));
    }

    fn part(&mut self, part: &Part) {
        match &part.kind {
            PartKind::DoubleQuoted(parts) => parts.iter().for_each(|part| self.part(part)),
            PartKind::Arithmetic(expression) => self.expression(expression),
            PartKind::Parameter(parameter) => {
                if let Subject::Nested { inner, .. } = &parameter.body.subject {
                    self.part(inner);
                }
                self.parameter_tail(&parameter.flags, &parameter.body);
            }
            _ => {}
        }
    }

    pub fn subscript(&mut self, subscript: &Subscript) {
        if let (SubscriptKind::Select { first, rest }, true) = (&subscript.kind, subscript.is_by_position()) {
            std::iter::once(&**first).chain(rest).for_each(|index| self.expression(&index.word));
        }
    }

    /// The subscripts and the operator of `${…}`.
    pub fn parameter_tail(&mut self, flags: &Flags, body: &Body) {
        body.subscripts.iter().for_each(|subscript| self.subscript(subscript));
        match body.operator.as_ref().map(|operator| &operator.kind) {
            Some(OperatorKind::Conditional { action, word, .. }) => {
                self.word(word);
                match &body.subject {
                    _ if *action != Action::Assign => {}
                    Subject::Name(name) if !flags.has(b'P') => self.name(name.as_bytes()),
                    _ => self.any_name = true,
                }
            }
            Some(OperatorKind::Strip { pattern, .. } | OperatorKind::Filter { pattern }) => {
                self.pattern(pattern)
            }
            Some(OperatorKind::Replace { pattern, replacement, .. }) => {
                self.pattern(pattern);
                self.word(replacement);
            }
            _ => {}
        }
    }
}

impl State {
    /// Makes unknown all that `find` names.
    #[cold]
    pub fn doubt(&mut self, find: impl FnOnce(&mut Doubts)) {
        let mut doubts = Doubts::default();
        find(&mut doubts);
        doubts.names.iter().for_each(|name| self.make_unknown(name));
        if doubts.any_name {
            self.doubt_all_parameters();
        }
        if doubts.positional {
            self.doubt_positional();
        }
        if doubts.directory {
            self.lose_directory();
        }
        self.taint.unknown_stores.extend(doubts.stores);
    }

    /// A preview no longer knows where it is.
    pub fn lose_directory(&mut self) {
        self.taint.directory_unknown = true;
        ["PWD", "OLDPWD", "dirstack"].into_iter().for_each(|name| self.make_unknown(name));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assigned(text: &str) -> String {
        let mut doubts = Doubts::default();
        doubts.arithmetic(text.as_bytes());
        bstr::join(" ", doubts.names.into_iter().chain(doubts.any_name.then(|| "any".into())))
            .as_bstr()
            .to_string()
    }

    #[test]
    fn arithmetic_doubts_what_it_assigns_and_not_what_it_reads() {
        for (text, names) in [
            ("a = b + 1, c <<= d", "a c"),
            ("a == b || c <= d || e != f || g >= 1", ""),
            ("a[i++] += b[j]", "a i"),
            ("++ a - b--", "a b"),
            ("t += ‹$(count x=1 --all)›", "t"),
            ("‹$name› = 1", "any"),
            ("n_‹$name›++", "any"),
            ("1 -- 2 + a[", ""),
        ] {
            assert_eq!(assigned(text), names, "{text}");
        }
    }
}
