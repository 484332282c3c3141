//! Reading the two parts of a reference that say which event and which of its words.

use bstr::{BString, ByteSlice};

use crate::trace::input::EventChoice;

/// The characters with which a word designator may follow the event directly.
const STARTS_WORDS: &[u8] = b":^$*%";

/// One end of a range of words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    Number(usize),
    Last,
    /// The missing end of `x-`.
    BeforeLast,
    /// `%`
    Searched,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Words {
    pub first: Bound,
    pub last: Bound,
}

/// Whether the history character starts a reference when `after` follows it.
pub fn starts_reference(after: &[u8], bang: u8) -> bool {
    match after.first() {
        None | Some(b'=' | b'(') => false,
        Some(first) => STARTS_WORDS.contains(first) || event_length(after, bang) > 0,
    }
}

/// The event designator at the start of `text`, with its length.
pub fn event(text: &[u8], bang: u8) -> (EventChoice, usize) {
    if let [b'?', after @ ..] = text {
        let length = after.find_byteset("?\n").unwrap_or(after.len());
        let closed = usize::from(after.get(length) == Some(&b'?'));
        return (EventChoice::Containing(after[..length].into()), 1 + length + closed);
    }
    let name = &text[..event_length(text, bang)];
    let choice = match name {
        [] => EventChoice::Implied,
        [b'#'] => EventChoice::CurrentLine,
        [only] if *only == bang => EventChoice::Back(1),
        [b'-', digits @ ..] if number(digits) > 0 => EventChoice::Back(number(digits)),
        [b'0'..=b'9', ..] if number(name) > 0 => EventChoice::Number(number(name)),
        _ => EventChoice::StartingWith(BString::from(name)),
    };
    (choice, name.len())
}

fn event_length(text: &[u8], bang: u8) -> usize {
    if let [b'-' | b'0'..=b'9', after @ ..] = text {
        return 1 + digits(after).len();
    }
    let ends = |byte: &u8| b" \t\n;-}'\"`".contains(byte) || STARTS_WORDS.contains(byte);
    let name = &text[..text.iter().position(ends).unwrap_or(text.len())];
    name.iter().position(|&byte| byte == bang || byte == b'#').map_or(name.len(), |at| at + 1)
}

/// The word designator at the start of `text`, with its length.
pub fn words(text: &[u8]) -> Option<(Words, usize)> {
    let colon = usize::from(text.starts_with(b":"));
    let text = &text[colon..];
    let (first, length) = match text {
        // Despite the manual, zsh takes `*` as `1*` and refuses it for a line without arguments.
        [b'*', ..] => (Bound::Number(1), 0),
        [b'-', ..] => (Bound::Number(0), 0),
        _ => bound(text)?,
    };
    let (last, more) = match &text[length..] {
        [b'*', ..] => (Bound::Last, 1),
        [b'-', after @ ..] => {
            bound(after).map_or((Bound::BeforeLast, 1), |(last, length)| (last, 1 + length))
        }
        _ => (first, 0),
    };
    Some((Words { first, last }, colon + length + more))
}

fn bound(text: &[u8]) -> Option<(Bound, usize)> {
    match text.first()? {
        b'^' => Some((Bound::Number(1), 1)),
        b'$' => Some((Bound::Last, 1)),
        b'%' => Some((Bound::Searched, 1)),
        b'0'..=b'9' => Some((Bound::Number(number(text)), digits(text).len())),
        _ => None,
    }
}

fn digits(text: &[u8]) -> &[u8] {
    &text[..text.iter().take_while(|byte| byte.is_ascii_digit()).count()]
}

fn number(text: &[u8]) -> usize {
    digits(text)
        .iter()
        .fold(0, |number: usize, digit| number.saturating_mul(10).saturating_add(usize::from(digit - b'0')))
}
