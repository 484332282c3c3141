//! From the text of a pattern to its tree.

use std::sync::Arc;

use super::{
    Operators, Settings,
    flags::{Flags, leading_number},
    operators::number_range,
    set::Set,
    tree::{Branch, Count, Node, Piece, Sequence},
};
use crate::{
    error::{Error, Result},
    limits,
    options::Opt,
    text::{Charset, Text},
};

/// `$match` has room for no more groups than this.
const MOST_CAPTURES: usize = 9;

pub struct Parser<'a> {
    pub text: &'a Text,
    pub at: usize,
    pub flags: Flags,
    pub captures: usize,
    /// A slash ends the pattern, as it does a segment of a glob.
    pub stops_at_slash: bool,
    pub operators: Operators<'a>,
    settings: &'a Settings,
    open_groups: usize,
    depth: usize,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a Text, settings: &'a Settings) -> Self {
        Self {
            text,
            at: 0,
            flags: Flags::new(Charset::of(&settings.options)),
            captures: 0,
            stops_at_slash: false,
            operators: Operators { options: &settings.options, disabled: &settings.disabled },
            settings,
            open_groups: 0,
            depth: 0,
        }
    }

    pub fn bad(&self, reason: &str) -> Error {
        Error::about("bad pattern", self.text).because(reason)
    }

    pub fn is_at(&self, offset: usize, operator: u8) -> bool {
        self.operators.is_at(self.text, self.at + offset, operator)
    }

    pub fn byte(&self, offset: usize) -> Option<u8> {
        self.text.bytes().get(self.at + offset).copied()
    }

    /// Alternatives, up to the end of the text, the group or the segment.
    pub fn branches(&mut self) -> Result<Vec<Branch>> {
        let flags = self.flags;
        let mut branches = vec![self.branch()?];
        while self.at_bar() {
            self.at += 1;
            self.flags = flags;
            branches.push(self.branch()?);
        }
        if self.open_groups == 0 && self.at_close() {
            return Err(self.bad("This `)` closes no group."));
        }
        Ok(branches)
    }

    fn branch(&mut self) -> Result<Branch> {
        let wanted = self.sequence()?;
        // Outside a glob's groups, an exclusion is about the whole path and not about this segment.
        let is_ours = !self.stops_at_slash || self.open_groups > 0;
        Ok(Branch { wanted, excluded: if is_ours { self.exclusions()? } else { Vec::new() } })
    }

    pub fn exclusions(&mut self) -> Result<Vec<Sequence>> {
        let mut excluded = Vec::new();
        while self.at_exclusion() {
            excluded.push(self.exclusion()?);
        }
        Ok(excluded)
    }

    /// Reads a `~` and what it excludes.
    pub fn exclusion(&mut self) -> Result<Sequence> {
        self.at += 1;
        self.flags.errors = 0;
        self.sequence()
    }

    fn at_bar(&self) -> bool {
        self.is_at(0, b'|') && (self.open_groups > 0 || !self.settings.options.on(Opt::ShGlob))
    }

    fn at_close(&self) -> bool {
        self.text.active_byte(self.at) == Some(b')') && (self.open_groups > 0 || self.operators.has(b'('))
    }

    /// A tilde with nothing after it to exclude is ordinary: `*~` matches backup files.
    pub fn at_exclusion(&self) -> bool {
        self.is_at(0, b'~')
            && self.byte(1).is_some()
            && !matches!(self.text.active_byte(self.at + 1), Some(b'|' | b')' | b'~'))
    }

    fn at_end_of_sequence(&self) -> bool {
        self.byte(0).is_none_or(|byte| byte == b'/' && self.stops_at_slash)
            || self.at_bar()
            || self.at_close()
            || self.at_exclusion()
    }

    fn sequence(&mut self) -> Result<Sequence> {
        let mut sequence = Sequence { pieces: Vec::new(), errors_at_end: self.flags.errors };
        while !self.at_end_of_sequence() {
            if !self.lasting_flags()? {
                sequence.pieces.push(self.piece()?);
            } else if self.at == self.text.len() {
                // `(#a1)abc(#a0)` still matches `abcx`.
                break;
            }
            sequence.errors_at_end = self.flags.errors;
        }
        Ok(sequence)
    }

    /// The letters of the `(#…)` or `@(#…)` that starts here, and the offset after it.
    fn flag_group(&self) -> Option<(&'a [u8], usize)> {
        let open = match self.operators.ksh_group_at(self.text, self.at) {
            Some(b'@') => 1,
            _ => self.is_at(0, b'(').then_some(0)?,
        };
        let start = self.is_at(open + 1, b'#').then_some(self.at + open + 2)?;
        let close = (start..self.text.len()).find(|&at| self.text.active_byte(at) == Some(b')'))?;
        Some((&self.text.bytes()[start..close], close + 1))
    }

    /// Reads flags that affect what follows them, if there are any here.
    pub fn lasting_flags(&mut self) -> Result<bool> {
        let Some((letters, end)) = self.flag_group().filter(|(letters, _)| !matches!(letters, [b's' | b'e']))
        else {
            return Ok(false);
        };
        self.flags = self.flags.with(letters).ok_or_else(|| match letters {
            [b'c', ..] => self.bad("`(#c…)` must follow a character, a set or a group that it can repeat."),
            _ => self.bad("`(#…)` holds something that is not a globbing flag."),
        })?;
        self.at = end;
        Ok(true)
    }

    fn piece(&mut self) -> Result<Piece> {
        let (start, flags) = (self.at, self.flags);
        let (node, can_repeat) = self.atom()?;
        let piece = Piece { node, flags, source: start..self.at };
        let Some((count, end)) = self.count() else { return Ok(piece) };
        if !can_repeat {
            return Err(self.bad("What stands before this `#` cannot be repeated."));
        }
        self.at = end;
        Ok(Piece { node: Node::Repeat { piece: Box::new(piece), count }, flags, source: start..end })
    }

    /// The `#`, `##` or `(#cN,M)` that starts here, and the offset after it.
    fn count(&self) -> Option<(Count, usize)> {
        if self.is_at(0, b'#') {
            let least = usize::from(self.is_at(1, b'#'));
            return Some((Count { least, most: None, is_counted: false }, self.at + 1 + least));
        }
        let (letters, end) = self.flag_group().filter(|_| self.is_at(0, b'('))?;
        let size = |number: u64| usize::try_from(number).unwrap_or(usize::MAX);
        let (least, rest) = leading_number(letters.strip_prefix(b"c")?);
        let least = least.map_or(0, size);
        let (most, rest) = match rest.strip_prefix(b",").map(leading_number) {
            Some((most, rest)) => (most.map(|most| size(most).max(least)), rest),
            None => (Some(least), rest),
        };
        rest.is_empty().then_some((Count { least, most, is_counted: true }, end))
    }

    /// The next thing to match, and whether a count may follow it.
    fn atom(&mut self) -> Result<(Node, bool)> {
        if let Some((letters, end)) = self.flag_group() {
            self.at = end;
            return Ok((if letters == b"s" { Node::Start } else { Node::End }, false));
        }
        if let Some(kind) = self.operators.ksh_group_at(self.text, self.at) {
            return Ok((self.ksh_group(kind)?, false));
        }
        let (node, length) = match self.operator() {
            None => return Ok((self.literal(), true)),
            Some(b'(') => return Ok((self.group()?, true)),
            Some(b'^') => return Ok((self.negation()?, false)),
            Some(b'#') => return Err(self.bad("This `#` follows nothing that it could repeat.")),
            Some(b'*') => (Node::Star, 1),
            Some(b'?') => (Node::Any, 1),
            Some(_) => self.set_or_number()?,
        };
        self.at += length;
        let can_repeat = !matches!(node, Node::Star);
        Ok((node, can_repeat))
    }

    /// The operator that starts an atom here.
    fn operator(&self) -> Option<u8> {
        self.text.active_byte(self.at).filter(|&byte| match byte {
            b'<' => self.operators.has(byte) && number_range(self.text, self.at).is_some(),
            b'|' | b'~' => false,
            _ => self.operators.has(byte),
        })
    }

    fn set_or_number(&self) -> Result<(Node, usize)> {
        let found = match self.byte(0) {
            Some(b'<') => {
                number_range(self.text, self.at).map(|(low, high, end)| (Node::Number { low, high }, end))
            }
            _ => Set::read(self.text, self.at, self.flags.charset, self.settings)
                .map(|(set, end)| (Node::Set(Arc::new(set)), end)),
        };
        let (node, end) =
            found.ok_or_else(|| self.bad("A `[` starts a set of characters, and no `]` ends it."))?;
        Ok((node, end - self.at))
    }

    /// A run of ordinary characters. One that a count follows stands alone: `12#` is `1(2#)`.
    fn literal(&mut self) -> Node {
        let mut bytes = Vec::new();
        loop {
            let before = self.at;
            self.at += usize::from(self.text.active_byte(self.at) == Some(b'\\') && self.byte(1).is_some());
            let rest = &self.text.bytes()[self.at..];
            let length = self.flags.charset.first(rest).map_or(0, |(_, length)| length);
            self.at += length;
            if !bytes.is_empty() && self.count().is_some() {
                self.at = before;
                return Node::Literal(bytes);
            }
            bytes.extend_from_slice(&rest[..length]);
            let starts_group = self.operators.ksh_group_at(self.text, self.at).is_some();
            if starts_group || self.at_end_of_sequence() || self.operator().is_some() {
                return Node::Literal(bytes);
            }
        }
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.depth += 1;
        limits::NESTING.check(self.depth)?;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    fn group(&mut self) -> Result<Node> {
        let capture = (self.flags.captures && self.captures < MOST_CAPTURES).then_some(self.captures);
        self.captures += usize::from(capture.is_some());
        let branches = self.inside_parentheses()?;
        match self.byte(0) {
            Some(b')') => self.at += 1,
            Some(_) => return Err(self.bad("In a glob, a group cannot hold a `/`, except as `(…/)#`.")),
            None => return Err(self.bad("A `(` starts a group, and no `)` ends it.")),
        }
        Ok(Node::Group { capture, branches })
    }

    /// Skips a `(` and reads up to what ends the group. Flags set inside do not last.
    pub fn inside_parentheses(&mut self) -> Result<Vec<Branch>> {
        let flags = self.flags;
        self.at += 1;
        self.open_groups += 1;
        let branches = self.nested(Self::branches)?;
        self.open_groups -= 1;
        self.flags = flags;
        Ok(branches)
    }

    fn ksh_group(&mut self, kind: u8) -> Result<Node> {
        let (start, flags) = (self.at, self.flags);
        self.at += 1;
        if kind == b'!' {
            self.flags.errors = 0;
        }
        let piece = Piece { node: self.group()?, flags, source: start..self.at };
        self.flags = flags;
        let (least, most) = match kind {
            b'@' => return Ok(piece.node),
            b'!' => return Ok(self.anything_but(piece.into(), start)),
            b'*' => (0, None),
            b'+' => (1, None),
            _ => (0, Some(1)),
        };
        Ok(Node::Repeat { piece: Box::new(piece), count: Count { least, most, is_counted: false } })
    }

    /// `^` takes in all the rest of its sequence.
    fn negation(&mut self) -> Result<Node> {
        let (start, errors) = (self.at, std::mem::take(&mut self.flags.errors));
        self.at += 1;
        let excluded = self.nested(Self::sequence)?;
        self.flags.errors = errors;
        Ok(self.anything_but(excluded, start))
    }

    fn anything_but(&self, excluded: Sequence, start: usize) -> Node {
        let wanted = Piece { node: Node::Star, flags: self.flags, source: start..start + 1 }.into();
        Node::Group { capture: None, branches: vec![Branch { wanted, excluded: vec![excluded] }] }
    }
}
