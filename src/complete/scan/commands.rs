//! Splitting a half-typed line into commands and words.

use std::ops::Range;

use bstr::ByteSlice;

use super::{Role, Scanner, name_length};

/// After these, a command starts.
const OPENERS: [&str; 14] = [
    "if",
    "then",
    "elif",
    "else",
    "while",
    "until",
    "do",
    "!",
    "{",
    "}",
    "always",
    "time",
    "coproc",
    "nocorrect",
];
const DECLARATIONS: [&str; 7] = ["typeset", "declare", "local", "export", "readonly", "integer", "float"];

#[derive(Default)]
struct Command {
    words: Vec<Range<usize>>,
    has_cursor: bool,
    redirection: Option<Redirection>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Redirection {
    File,
    Document,
}

/// The length of the `name=`, `name+=` or `name[…]=` that `word` starts with.
pub fn target_length(word: &[u8]) -> Option<usize> {
    let mut length = Some(name_length(word)).filter(|&length| length > 0)?;
    if word[length..].starts_with(b"[") {
        length += word[length..].find_byte(b']')? + 1;
    }
    ["=", "+="]
        .iter()
        .find(|sign| word[length..].starts_with(sign.as_bytes()))
        .map(|sign| length + sign.len())
}

impl Scanner<'_> {
    /// Reads commands, or with [`Role::File`] the elements of an array, up to and including `closer`.
    pub(super) fn list(&mut self, closer: Option<u8>, role: Role) {
        let mut command = Command::default();
        loop {
            self.gap(&mut command, role);
            let Some(byte) = self.peek().filter(|&byte| Some(byte) != closer) else { break };
            if self.starts_word(&command, role) {
                self.item(&mut command, role);
            } else if !self.operator(byte, &mut command) {
                self.end_command(&mut command);
                self.separator(byte);
            }
        }
        self.end_command(&mut command);
        self.advance(1);
    }

    fn name<'t>(&'t self, command: &Command) -> &'t [u8] {
        command.words.first().map_or(b"", |first| &self.text[first.clone()])
    }

    fn gap(&mut self, command: &mut Command, role: Role) {
        let start = self.at;
        while self.skip(" ") || self.skip("\t") || self.skip("\\\n") {}
        if self.has_cursor(start) && (self.cursor < self.at || !self.starts_word(command, role)) {
            let role = if command.redirection.is_some() { Role::File } else { role };
            self.claim(command, self.cursor..self.cursor, role);
            command.words.extend((role == Role::Word).then_some(self.cursor..self.cursor));
        }
    }

    fn claim(&mut self, command: &mut Command, word: Range<usize>, role: Role) {
        (self.is_claimed, command.has_cursor) = (true, true);
        (self.place.word, self.place.role) = (word, role);
        (self.place.index, self.place.in_backticks) = (command.words.len(), self.in_backticks);
    }

    fn end_command(&mut self, command: &mut Command) {
        let Command { words, has_cursor, .. } = std::mem::take(command);
        if has_cursor {
            self.place.words = words;
        }
    }

    fn starts_word(&self, command: &Command, role: Role) -> bool {
        let takes_list = matches!(self.name(command), b"" | b"for" | b"foreach" | b"select" | b"[[");
        let digits = self.rest().iter().take_while(|byte| byte.is_ascii_digit()).count();
        match self.rest() {
            [b'<' | b'>', b'(', ..] => true,
            [b'<', ..] => self.number_range_length().is_some(),
            [] | [b';' | b'&' | b'|' | b'>' | b')' | b'\n', ..] => false,
            [b'`', ..] => !self.in_backticks,
            [b'(', b'#', ..] => true,
            [b'(', ..] => role == Role::File || !takes_list || command.redirection.is_some(),
            [first, ..] if Some(*first) == self.marks.comment => false,
            rest => !(digits == 1 && matches!(rest.get(1), Some(b'<' | b'>'))),
        }
    }

    /// Reads what is no word and does not end the command.
    fn operator(&mut self, byte: u8, command: &mut Command) -> bool {
        if self.name(command) == b"[[" && b"&|()<>\n".contains(&byte) {
            self.advance(1);
        } else if byte.is_ascii_digit() || b"<>".contains(&byte) || self.rest().starts_with(b"&>") {
            let start = self.at;
            self.advance(1);
            self.skip_while(|byte| b"<>".contains(&byte));
            let is_document =
                self.text[start..self.at].ends_with(b"<<") && !self.text[..self.at].ends_with(b"<<<");
            self.skip_while(|byte| b"&|!".contains(&byte) || (is_document && byte == b'-'));
            command.redirection = Some(if is_document { Redirection::Document } else { Redirection::File });
        } else if self.skip("((") {
            self.nested(|this| this.arithmetic(b')'));
            self.skip(")");
            self.end_command(command);
        } else if self.skip("(") {
            let role = if command.words.is_empty() { Role::Word } else { Role::File };
            self.nested(|this| this.list(Some(b')'), role));
            self.end_command(command);
        } else {
            return false;
        }
        true
    }

    fn separator(&mut self, byte: u8) {
        self.advance(1);
        if Some(byte) == self.marks.comment {
            self.pass_over_line();
        } else if byte == b'\n' {
            for delimiter in std::mem::take(&mut self.documents) {
                self.document(delimiter);
            }
        }
    }

    fn pass_over_line(&mut self) -> Range<usize> {
        let start = self.at;
        self.skip_while(|byte| byte != b'\n');
        self.is_claimed |= self.has_cursor(start);
        start..self.at
    }

    fn document(&mut self, delimiter: Range<usize>) {
        let end: Vec<_> =
            self.text[delimiter].iter().copied().filter(|byte| !br#"'"\"#.contains(byte)).collect();
        loop {
            let line = self.pass_over_line();
            if !self.skip("\n") || self.text[line].trim_ascii_start() == end {
                return;
            }
        }
    }

    fn item(&mut self, command: &mut Command, list_role: Role) {
        let (start, redirection) = (self.at, command.redirection.take());
        let is_word = list_role == Role::Word && redirection.is_none();
        let is_first = is_word && command.words.is_empty();
        let may_assign = is_first || DECLARATIONS.iter().any(|name| name.as_bytes() == self.name(command));
        self.word(is_first, may_assign);
        let (word, text) = (start..self.at, &self.text[start..self.at]);
        let role = match () {
            () if may_assign && target_length(text).is_some() => Role::Assignment,
            () if redirection == Some(Redirection::Document) => Role::None,
            () if is_word => Role::Word,
            () => Role::File,
        };
        self.documents.extend((role == Role::None).then(|| word.clone()));
        if self.has_cursor(start) {
            self.claim(command, word.clone(), role);
        } else if role == Role::Word && self.leads_to_command(command, text) {
            return self.end_command(command);
        }
        command.words.extend((role == Role::Word).then_some(word));
    }

    fn leads_to_command(&self, command: &Command, word: &[u8]) -> bool {
        match self.name(command) {
            _ if word == b"()" => true,
            b"" => OPENERS.iter().any(|opener| opener.as_bytes() == word) || word.ends_with(b"()"),
            b"[[" => word == b"]]",
            b"function" => word == b"{",
            name => name == b"repeat",
        }
    }
}
