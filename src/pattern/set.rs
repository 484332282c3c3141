//! Sets of characters: `[a-z]`, `[^[:space:]]`.

use super::Settings;
use crate::{
    options::Opt,
    os::locale::Class,
    text::{Char, Charset, Text},
};

#[derive(Debug)]
pub struct Set {
    /// The verdict for each ASCII character, worked out once.
    ascii: [bool; 128],
    negated: bool,
    members: Vec<Member>,
}

#[derive(Debug)]
enum Member {
    Range(Char, Char),
    Class(Class),
    /// An accent or the like, which has no width of its own.
    Combining,
    Incomplete,
    Invalid,
}

impl Set {
    /// Reads the set whose `[` is at `open`, and gives the offset after it. None if it is not closed.
    pub fn read(text: &Text, open: usize, charset: Charset, settings: &Settings) -> Option<(Self, usize)> {
        let negated = matches!(text.active_byte(open + 1), Some(b'^' | b'!'));
        let mut at = open + 1 + usize::from(negated);
        let closes = |at: usize| text.active_byte(at) == Some(b']');
        let mut members = Vec::new();
        // Without a later bracket, `[]` is the empty set and `[^]` is any character.
        if closes(at) && (at + 1..text.len()).any(closes) {
            members.push(Member::single(Char::Valid(']')));
            at += 1;
        }
        while !closes(at) {
            if let Some((name, end)) = class_name(text, at) {
                members.extend(named_class(name, charset, settings));
                at = end;
                continue;
            }
            let (first, length) = charset.first(text.bytes().get(at..)?)?;
            let mut last = first;
            at += length;
            if text.active_byte(at) == Some(b'-') && !closes(at + 1) {
                let (end, length) = charset.first(text.bytes().get(at + 1..)?)?;
                (last, at) = (end, at + 1 + length);
            }
            members.push(Member::Range(first, last));
        }
        Some((Self::new(members, negated), at + 1))
    }

    pub fn digits() -> Self {
        Self::new(vec![Member::Range(Char::Valid('0'), Char::Valid('9'))], false)
    }

    fn new(members: Vec<Member>, negated: bool) -> Self {
        let mut set = Self { ascii: [false; 128], negated, members };
        set.ascii =
            std::array::from_fn(|byte| set.judge(Char::Valid((byte as u8).into()), &[], Charset::Bytes));
        set
    }

    #[inline]
    pub fn has_ascii(&self, byte: u8) -> bool {
        self.ascii[usize::from(byte & 0x7f)]
    }

    /// `rest` is the subject from `found` on, which tells an incomplete character from an invalid one.
    pub fn judge(&self, found: Char, rest: &[u8], charset: Charset) -> bool {
        let is_broken = charset == Charset::Utf8 && matches!(found, Char::Byte(_));
        let is_cut_short =
            || rest.len() < 4 && str::from_utf8(rest).is_err_and(|error| error.error_len().is_none());
        let has = |member: &Member| match *member {
            Member::Range(first, last) => (first..=last).contains(&found),
            Member::Class(class) => found.is(class),
            Member::Combining => {
                matches!(found, Char::Valid(it) if !it.is_ascii() && crate::os::locale::width(it) == Some(0))
            }
            Member::Incomplete => is_broken && is_cut_short(),
            Member::Invalid => is_broken && !is_cut_short(),
        };
        self.members.iter().any(has) != self.negated
    }
}

impl Member {
    fn single(character: Char) -> Self {
        Self::Range(character, character)
    }
}

/// The name in the `[:name:]` at `at`, and the offset after it.
fn class_name(text: &Text, at: usize) -> Option<(&[u8], usize)> {
    text.active_byte(at).filter(|&byte| byte == b'[')?;
    let rest = text.bytes().get(at + 1..)?.strip_prefix(b":")?;
    let length = memchr::memchr(b':', rest)?;
    (text.active_byte(at + length + 3) == Some(b']')).then(|| (&rest[..length], at + length + 4))
}

/// A name that is no class has no members.
fn named_class(name: &[u8], charset: Charset, settings: &Settings) -> Vec<Member> {
    let each =
        |bytes: &[u8]| charset.chars(bytes).map(|(_, found)| Member::single(found)).collect::<Vec<_>>();
    let alphanumeric_or =
        |bytes: &[u8]| each(bytes).into_iter().chain([Member::Class(Class::Alnum)]).collect();
    let range = |first, last| Member::Range(Char::Valid(first), Char::Valid(last));
    match name {
        b"ascii" => vec![range('\0', '\x7f')],
        b"IDENT" if settings.options.on(Opt::PosixIdentifiers) => {
            vec![range('a', 'z'), range('A', 'Z'), range('0', '9'), range('_', '_')]
        }
        b"IDENT" => alphanumeric_or(b"_"),
        b"IFS" => each(&settings.ifs),
        b"IFSSPACE" => each(&blanks_of(&settings.ifs)),
        b"INCOMPLETE" => vec![Member::Incomplete],
        b"INVALID" => vec![Member::Invalid],
        b"WORD" => alphanumeric_or(&settings.word_chars).into_iter().chain([Member::Combining]).collect(),
        _ => locale_class(name).map(Member::Class).into_iter().collect(),
    }
}

/// A blank that is doubled in `$IFS` does not count as one.
fn blanks_of(ifs: &[u8]) -> Vec<u8> {
    let is_single = |blank: &u8| ifs.contains(blank) && !ifs.windows(2).any(|pair| pair == [*blank; 2]);
    b" \t\n".iter().copied().filter(is_single).collect()
}

fn locale_class(name: &[u8]) -> Option<Class> {
    Some(match name {
        b"alnum" => Class::Alnum,
        b"alpha" => Class::Alpha,
        b"blank" => Class::Blank,
        b"cntrl" => Class::Cntrl,
        b"digit" => Class::Digit,
        b"graph" => Class::Graph,
        b"lower" => Class::Lower,
        b"print" => Class::Print,
        b"punct" => Class::Punct,
        b"space" => Class::Space,
        b"upper" => Class::Upper,
        b"xdigit" => Class::Xdigit,
        _ => return None,
    })
}
