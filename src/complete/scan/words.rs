//! Reading through one half-typed word, with its quotes and substitutions.

use std::ops::Range;

use super::{Modified, Role, Scanner, Site, Spelling, name_length, target_length};

impl Scanner<'_> {
    /// Reads at least one byte.
    pub(super) fn word(&mut self, is_first: bool, may_assign: bool) {
        let start = self.at;
        if self.skip("<(") || self.skip(">(") || self.skip("=(") {
            self.commands();
        } else if is_first && name_length(self.rest()) > 0 {
            let name = self.identifier();
            self.subscripts(name);
        }
        while let Some(byte) = self.peek() {
            match byte {
                b'(' if may_assign && target_length(&self.text[start..]) == Some(self.at - start) => {
                    self.advance(1);
                    self.nested(|this| this.list(Some(b')'), Role::File));
                }
                b'(' => self.group(),
                b'<' if let Some(length) = self.number_range_length() => self.advance(length),
                b' ' | b'\t' | b'\n' | b';' | b'&' | b'|' | b'<' | b'>' | b')' if self.at > start => return,
                b'`' if self.in_backticks && self.at > start => return,
                _ => self.piece(),
            }
        }
    }

    /// `<1-9>`
    pub(super) fn number_range_length(&self) -> Option<usize> {
        let inside = self.rest().get(1..)?;
        let length = inside.iter().take_while(|&&byte| byte.is_ascii_digit() || byte == b'-').count();
        (inside[..length].contains(&b'-') && inside.get(length) == Some(&b'>')).then_some(length + 2)
    }

    /// Reads one character, or all of the quotes or the substitution that it starts.
    fn piece(&mut self) {
        match self.rest() {
            [b'\\', ..] => self.advance(2),
            [b'\'', ..] => {
                self.advance(1);
                self.skip_while(|byte| byte != b'\'');
                self.advance(1);
            }
            [b'$', b'\'', ..] => {
                self.at =
                    crate::text::quote::closing(self.text, self.at + 2, b'\'').unwrap_or(self.text.len());
                self.advance(1);
            }
            [b'"', ..] => self.nested(Self::double_quotes),
            [b'$' | b'`', ..] => self.substitution(Spelling::Bare),
            [first, ..] if Some(*first) == self.marks.history => self.history(),
            _ => self.advance(1),
        }
    }

    fn double_quotes(&mut self) {
        self.advance(1);
        while let Some(byte) = self.peek().filter(|&byte| byte != b'"') {
            match byte {
                b'\\' => self.advance(2),
                b'$' | b'`' => self.substitution(Spelling::Quoted),
                _ if Some(byte) == self.marks.history => self.history(),
                _ => self.advance(1),
            }
        }
        self.advance(1);
    }

    /// Reads up to a `closer` that no `opener` matches.
    fn balanced(&mut self, opener: u8, closer: u8, read: impl Fn(&mut Self)) {
        let mut open = 0_usize;
        while let Some(byte) = self.peek().filter(|&byte| byte != closer || open > 0) {
            open = open + usize::from(byte == opener) - usize::from(byte == closer);
            read(self);
        }
    }

    fn group(&mut self) {
        self.advance(1);
        let start = self.at;
        self.nested(|this| {
            while let Some(byte) = this.peek().filter(|&byte| byte != b')') {
                if byte == b'(' { this.group() } else { this.piece() }
            }
        });
        self.offer(start, Site::Group(start));
        self.advance(1);
    }

    fn history(&mut self) {
        self.advance(1);
        match self.peek() {
            byte if byte == self.marks.history || matches!(byte, Some(b'$' | b'^' | b'*' | b'#')) => {
                self.advance(1)
            }
            Some(b':') => {}
            Some(byte) if byte.is_ascii_alphanumeric() || byte == b'-' => {
                self.skip_while(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte));
            }
            _ => return,
        }
        self.skip_while(|byte| b"$^*".contains(&byte));
        self.bare_modifiers(Modified::History);
    }

    /// Modifiers that no brace ends. What follows the last one is the rest of the word: `$file:h/other`.
    fn bare_modifiers(&mut self, modified: Modified) {
        let start = self.at;
        while self.skip(":") {
            if modified == Modified::History {
                self.skip_while(|byte| byte.is_ascii_digit() || b"$^*-%".contains(&byte));
            }
            self.skip_while(|byte| b"gfw".contains(&byte));
            match self.rest() {
                [b's', delimiter, ..] if delimiter.is_ascii_punctuation() && *delimiter != b'"' => {
                    self.advance(2);
                    for _ in 0..2 {
                        self.skip_while(|byte| byte != *delimiter && !b" \t\n\"".contains(&byte));
                        self.advance(usize::from(self.peek() == Some(*delimiter)));
                    }
                }
                [letter, ..] if b"aAPcerhtluqQspx&".contains(letter) => self.advance(1),
                _ => {}
            }
        }
        self.offer(start + 1, Site::Modifiers(start, modified));
    }

    fn commands(&mut self) {
        let outside = std::mem::take(&mut self.in_backticks);
        self.nested(|this| this.list(Some(b')'), Role::Word));
        self.in_backticks = outside;
    }

    pub(super) fn substitution(&mut self, spelling: Spelling) {
        if self.skip("`") {
            let outside = std::mem::replace(&mut self.in_backticks, true);
            self.nested(|this| this.list(Some(b'`'), Role::Word));
            self.in_backticks = outside;
        } else if self.skip("$((") {
            self.nested(|this| this.arithmetic(b')'));
            self.skip(")");
        } else if self.skip("$(") {
            self.commands();
        } else if self.skip("$[") {
            self.nested(|this| this.arithmetic(b']'));
        } else if self.skip("${") {
            self.nested(Self::braces);
        } else {
            self.advance(1);
            self.bare_parameter(spelling);
        }
    }

    fn bare_parameter(&mut self, spelling: Spelling) {
        self.skip_while(|byte| b"^=~#+".contains(&byte));
        if self.parameter(spelling) {
            self.bare_modifiers(Modified::Parameter);
        }
    }

    /// A name and its subscripts. False if there is no name.
    fn parameter(&mut self, spelling: Spelling) -> bool {
        let mut name = self.identifier();
        if name.is_empty() && self.peek().is_some_and(|byte| b"@*?$!-".contains(&byte)) {
            self.advance(1);
            name.end = self.at;
        }
        self.offer(name.start, Site::Parameter(name.clone(), spelling));
        if !name.is_empty() {
            self.subscripts(name.clone());
        }
        !name.is_empty()
    }

    fn identifier(&mut self) -> Range<usize> {
        let start = self.at;
        self.advance(name_length(self.rest()));
        start..self.at
    }

    fn subscripts(&mut self, mut name: Range<usize>) {
        while self.skip("[") {
            let start = self.at;
            let mut open = 0_usize;
            // A quote or brace that closes here belongs to what is around an unfinished subscript.
            while let Some(byte) = self.peek().filter(|&byte| open > 0 || !b"]}\"\n".contains(&byte)) {
                open = (open + usize::from(byte == b'[')).saturating_sub(usize::from(byte == b']'));
                self.nested(Self::piece);
            }
            self.offer(start, Site::Subscript { name: std::mem::take(&mut name), inside: start..self.at });
            self.skip("]");
        }
    }

    fn braces(&mut self) {
        if self.skip("(") {
            let start = self.at;
            self.advance(crate::complete::letters::parameter_flags_length(self.rest()));
            self.offer(start, Site::ParameterFlags(start));
            self.skip(")");
        }
        self.skip_while(|byte| b"^=~#+".contains(&byte));
        if matches!(self.rest(), [b'$', b'{' | b'(', ..] | [b'"', ..]) {
            self.piece();
            self.subscripts(0..0);
        } else {
            self.parameter(Spelling::Braced);
        }
        let (start, has_colon) = (self.at, self.peek() == Some(b':'));
        self.balanced(b'{', b'}', Self::piece);
        if has_colon {
            self.offer(start + 1, Site::Modifiers(start, Modified::BracedParameter));
        }
        self.offer(start, Site::Nothing);
        self.advance(1);
    }

    pub(super) fn arithmetic(&mut self, closer: u8) {
        let start = self.at;
        self.balanced(if closer == b')' { b'(' } else { b'[' }, closer, |this| match this.peek() {
            Some(b'$' | b'`') => this.substitution(Spelling::Arithmetic),
            _ if name_length(this.rest()) > 0 => _ = this.parameter(Spelling::Arithmetic),
            _ => this.advance(1),
        });
        self.offer(start, Site::Parameter(self.cursor..self.cursor, Spelling::Arithmetic));
        self.advance(1);
    }
}
