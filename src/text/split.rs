//! Splitting text into fields at the characters of `$IFS`.

use std::ops::Range;

use super::{Char, Charset};

pub const DEFAULT_IFS: &[u8] = b" \t\n\0";

pub struct Ifs {
    separators: Vec<(Char, Separator)>,
    charset: Charset,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    /// Space, tab or newline: a run of these is one break.
    Blank,
    /// Any other character, or a doubled blank: each one ends a field, even an empty one.
    Hard,
}

/// The result of [`Ifs::split`].
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Fields {
    pub ranges: Vec<Range<usize>>,
    /// Blanks come first, so the first field does not join the text before it.
    pub blank_before: bool,
    pub blank_after: bool,
}

impl Ifs {
    pub fn new(ifs: &[u8], charset: Charset) -> Self {
        let mut separators: Vec<(Char, Separator)> = Vec::new();
        for (_, character) in charset.chars(ifs) {
            let is_blank = matches!(character, Char::Valid(' ' | '\t' | '\n'));
            match separators.last_mut() {
                Some((last, kind)) if *last == character => *kind = Separator::Hard,
                _ => separators.push((character, if is_blank { Separator::Blank } else { Separator::Hard })),
            }
        }
        Self { separators, charset }
    }

    pub fn classify(&self, character: Char) -> Option<Separator> {
        self.separators.iter().find(|(separator, _)| *separator == character).map(|&(_, kind)| kind)
    }

    pub fn split(&self, text: &[u8]) -> Fields {
        let mut at = self.skip_blanks(text, 0);
        let mut fields = Fields { blank_before: at > 0, ..Fields::default() };
        if at == text.len() {
            fields.blank_after = fields.blank_before;
            return fields;
        }
        loop {
            let mut rest = self.charset.chars(&text[at..]);
            let end =
                rest.find(|&(_, c)| self.classify(c).is_some()).map_or(text.len(), |(r, _)| at + r.start);
            fields.ranges.push(at..end);
            at = self.skip_blanks(text, end);
            match self.charset.first(&text[at..]) {
                None => return Fields { blank_after: at > end, ..fields },
                Some((next, length)) if self.classify(next).is_some() => {
                    at = self.skip_blanks(text, at + length)
                }
                Some(_) => {}
            }
        }
    }

    fn skip_blanks(&self, text: &[u8], from: usize) -> usize {
        let is_blank = |&&byte: &&u8| self.classify(Char::Valid(byte.into())) == Some(Separator::Blank);
        from + text[from..].iter().take_while(is_blank).count()
    }
}
