//! Reading a match specification. The errors are zsh's messages.

use bstr::ByteSlice;

use super::{Element, Matcher, Offered, Rule, Sequence, Side};

type Result<T> = std::result::Result<T, String>;

struct Reader<'a>(&'a [u8]);

impl Matcher {
    pub fn parse(text: &[u8]) -> Result<Self> {
        let (mut reader, mut matcher) = (Reader(text.trim_ascii_start()), Self::default());
        while let Some(letter) = reader.next() {
            let Some(rule) = reader.rule(letter)? else {
                return Ok(Self { is_closed: true, ..matcher });
            };
            matcher.rules.push(rule);
            reader.0 = reader.0.trim_ascii_start();
        }
        Ok(matcher)
    }
}

impl Reader<'_> {
    fn next(&mut self) -> Option<u8> {
        self.0.split_off_first().copied()
    }

    fn skip(&mut self, text: &str) -> bool {
        self.0.strip_prefix(text.as_bytes()).map(|rest| self.0 = rest).is_some()
    }

    fn expect(&mut self, text: &str, complaint: &str) -> Result<()> {
        if self.skip(text) { Ok(()) } else { Err(complaint.into()) }
    }

    fn is_at_end(&self) -> bool {
        self.0.first().is_none_or(u8::is_ascii_whitespace)
    }

    /// Nothing for `x:`.
    fn rule(&mut self, letter: u8) -> Result<Option<Rule>> {
        let side = match letter.to_ascii_lowercase() {
            b'm' => Some(Side::Anywhere),
            b'b' => Some(Side::Beginning),
            b'e' => Some(Side::End),
            b'l' => Some(Side::Left),
            b'r' => Some(Side::Right),
            _ if letter == b'x' => None,
            _ => return Err(format!("unknown match specification character `{}'", [letter].as_bstr())),
        };
        self.expect(":", "missing `:'")?;
        match side {
            None if self.is_at_end() => Ok(None),
            None => Err("unexpected pattern following x: specification".into()),
            Some(_) if self.0.is_empty() => Err("missing patterns".into()),
            Some(side) => self.patterns(side, letter.is_ascii_uppercase()).map(Some),
        }
    }

    fn patterns(&mut self, side: Side, keeps_typed: bool) -> Result<Rule> {
        let (anchor, coanchor, typed) = match side {
            Side::Left => self.left()?,
            Side::Right => self.right()?,
            _ => (Vec::new(), Vec::new(), self.sequence(b'=')?),
        };
        self.expect("=", "missing word pattern")?;
        let offered = match self.0.first().copied() {
            Some(b'*') if side == Side::Anywhere => return Err("need anchor for `*'".into()),
            _ if self.skip("**") => Offered::Anything,
            _ if self.skip("*") => Offered::UpToAnchor,
            _ => Offered::Fixed(self.sequence(b' ')?),
        };
        if typed.is_empty() && matches!(&offered, Offered::Fixed(fixed) if fixed.is_empty()) {
            return Err("need non-empty word or line pattern".into());
        }
        Ok(Rule { side, keeps_typed, anchor, coanchor, typed, offered })
    }

    /// The anchor, the coanchor and the typed pattern of `l:`.
    fn left(&mut self) -> Result<(Sequence, Sequence, Sequence)> {
        let (anchor, has_coanchor, second) = self.around_bars("missing line pattern")?;
        Ok(if has_coanchor { (anchor, second, Vec::new()) } else { (anchor, Vec::new(), second) })
    }

    /// The same for `r:`.
    fn right(&mut self) -> Result<(Sequence, Sequence, Sequence)> {
        let (first, has_coanchor, anchor) = self.around_bars("missing right anchor")?;
        Ok(if has_coanchor { (anchor, first, Vec::new()) } else { (anchor, Vec::new(), first) })
    }

    /// What stands on each side of `|` or `||`, and whether the bar is doubled.
    fn around_bars(&mut self, if_missing: &'static str) -> Result<(Sequence, bool, Sequence)> {
        let before = self.sequence(b'|')?;
        if !self.skip("|") || self.0.is_empty() {
            return Err(if_missing.into());
        }
        let is_doubled = self.skip("|");
        Ok((before, is_doubled, self.sequence(b'=')?))
    }

    fn sequence(&mut self, end: u8) -> Result<Sequence> {
        let mut sequence = Vec::new();
        while !self.is_at_end()
            && !self.0.starts_with(&[end])
            && let Some(byte) = self.next()
        {
            let bytes = match byte {
                b'?' => (0..=u8::MAX).collect(),
                b'[' if self.skip("!") || self.skip("^") => {
                    let excluded = self.class(b']')?;
                    (0..=u8::MAX).filter(|byte| !excluded.contains(byte)).collect()
                }
                b'[' => self.class(b']')?,
                b'{' => self.class(b'}')?,
                b'*' | b'(' | b')' | b'=' => {
                    return Err(format!("invalid pattern character `{}'", char::from(byte)));
                }
                b'\\' => vec![self.next().unwrap_or(byte)],
                _ => vec![byte],
            };
            sequence.push(Element { bytes, corresponds: byte == b'{' });
        }
        Ok(sequence)
    }

    fn class(&mut self, end: u8) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        loop {
            if let Some((name, rest)) = self.0.strip_prefix(b"[:").and_then(|rest| rest.split_once_str(":]"))
            {
                bytes.extend((0..128).filter(|&byte| is_in_class(byte, name)));
                self.0 = rest;
                continue;
            }
            match (self.next().ok_or("unterminated character class")?, self.0) {
                (byte, _) if byte == end && !bytes.is_empty() => return Ok(bytes),
                (first, [b'-', last, rest @ ..]) if *last != end => {
                    bytes.extend(first..=*last);
                    self.0 = rest;
                }
                (byte, _) => bytes.push(byte),
            }
        }
    }
}

fn is_in_class(byte: u8, name: &[u8]) -> bool {
    match name {
        b"alnum" => byte.is_ascii_alphanumeric(),
        b"alpha" => byte.is_ascii_alphabetic(),
        b"ascii" => byte.is_ascii(),
        b"blank" => b" \t".contains(&byte),
        b"cntrl" => byte.is_ascii_control(),
        b"digit" => byte.is_ascii_digit(),
        b"graph" => byte.is_ascii_graphic(),
        b"lower" => byte.is_ascii_lowercase(),
        b"print" => byte.is_ascii_graphic() || byte == b' ',
        b"punct" => byte.is_ascii_punctuation(),
        b"space" => byte.is_ascii_whitespace(),
        b"upper" => byte.is_ascii_uppercase(),
        b"xdigit" => byte.is_ascii_hexdigit(),
        _ => false,
    }
}
