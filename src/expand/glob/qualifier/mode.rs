//! The argument of the `f` qualifier: `f644`, `f-100`, `f:gu+w,o-rx:`.

use super::closing;
use crate::trace::glob::Test;

/// The bits that must be set, and those that must not.
#[derive(Default)]
struct Wanted {
    set: u32,
    clear: u32,
}

impl Wanted {
    fn add(&mut self, operator: u8, bits: u32, among: u32) {
        match operator {
            b'+' => self.set |= bits & among,
            b'-' => self.clear |= bits & among,
            _ => (self.set, self.clear) = (self.set | (bits & among), self.clear | (!bits & among)),
        }
    }
}

/// The test at the start of `text`, and what follows it.
pub fn read(text: &[u8]) -> Option<(Test, &[u8])> {
    let mut wanted = Wanted::default();
    let rest = match text.split_first()? {
        (b'=' | b'+' | b'-' | b'?' | b'0'..=b'7', _) => octal(text, &mut wanted),
        (&opening, rest) => {
            let (list, rest) = rest.split_at(memchr::memchr(closing(opening), rest)?);
            list.split(|&byte| byte == b',').try_for_each(|item| list_item(item, &mut wanted))?;
            &rest[1..]
        }
    };
    Some((Test::Mode { set: wanted.set, clear: wanted.clear }, rest))
}

fn operator(text: &[u8]) -> (u8, &[u8]) {
    match text {
        [operator @ (b'=' | b'+' | b'-'), rest @ ..] => (*operator, rest),
        _ => (b'=', text),
    }
}

/// Only the digits that are given count: `f44` says nothing about the owner.
fn octal<'a>(text: &'a [u8], wanted: &mut Wanted) -> &'a [u8] {
    let (operator, mut rest) = operator(text);
    let (mut bits, mut among) = (0, 0);
    while let [digit @ (b'?' | b'0'..=b'7'), after @ ..] = rest {
        (bits, among, rest) = (bits << 3, among << 3, after);
        if *digit != b'?' {
            (bits, among) = (bits | u32::from(digit - b'0'), among | 7);
        }
    }
    wanted.add(operator, bits, among & 0o7777);
    rest
}

fn list_item(item: &[u8], wanted: &mut Wanted) -> Option<()> {
    let whose = |letter: &u8| match letter {
        b'u' => Some(0o4700),
        b'g' => Some(0o2070),
        b'o' => Some(0o1007),
        b'a' => Some(0o7777),
        _ => None,
    };
    let (count, among) =
        item.iter().map_while(whose).fold((0, 0), |(count, all), bits| (count + 1, all | bits));
    if count == 0 {
        return octal(item, wanted).is_empty().then_some(());
    }
    let (operator, rights) = operator(&item[count..]);
    let bits = rights.iter().try_fold(0, |bits, &letter| Some(bits | right(letter)?))?;
    wanted.add(operator, bits, among);
    Some(())
}

fn right(letter: u8) -> Option<u32> {
    Some(match letter {
        b'r' => 0o444,
        b'w' => 0o222,
        b'x' => 0o111,
        b's' => 0o6000,
        b't' => 0o1000,
        b'0'..=b'7' => u32::from(letter - b'0') * 0o111,
        b'?' => 0,
        _ => return None,
    })
}
