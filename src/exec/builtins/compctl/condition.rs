//! Reading the conditions of `compctl -x`, such as `s[+] c[-1,-f],s[-f+]`.

use bstr::ByteSlice;

use crate::{
    exec::builtins::Failure,
    state::compctl::{Bracket, Test},
    text::quote,
};

pub fn parse(text: &[u8]) -> Result<Vec<Vec<Test>>, Failure> {
    let (mut choices, mut tests, mut rest) = (Vec::new(), Vec::new(), text.trim_ascii_start());
    while let Some((&letter, after)) = rest.split_first() {
        rest = after;
        tests.push(test(letter, &mut rest)?);
        rest = rest.trim_ascii_start();
        if let Some(after) = rest.strip_prefix(b",") {
            choices.push(std::mem::take(&mut tests));
            rest = after.trim_ascii_start();
        }
    }
    choices.push(tests);
    Ok(choices)
}

fn test(letter: u8, rest: &mut &[u8]) -> Result<Test, Failure> {
    if !b"sSpcCwWnNmrRq".contains(&letter) {
        return Err(Failure::about("unknown condition code", [letter]));
    }
    let mut brackets = Vec::new();
    while rest.starts_with(b"[") {
        let end = closing_bracket(rest).ok_or_else(|| Failure::about("error after condition code", "["))?;
        brackets.push(bracket(letter, &rest[1..end]).ok_or_else(|| Failure::new("error in condition"))?);
        *rest = &rest[end + 1..];
    }
    if brackets.is_empty() {
        return Err(Failure::about("expected condition after condition code", [letter]));
    }
    Ok(Test { letter, brackets })
}

fn closing_bracket(text: &[u8]) -> Option<usize> {
    let (mut depth, mut at) = (0, 0);
    loop {
        match text.get(at)? {
            b'\\' => at += 1,
            b'[' => depth += 1,
            b']' if depth == 1 => return Some(at),
            b']' => depth -= 1,
            _ => {}
        }
        at += 1;
    }
}

fn bracket(letter: u8, inside: &[u8]) -> Option<Bracket> {
    let (first, second) = match quote::closing(inside, 0, b',') {
        Some(comma) => (&inside[..comma], Some(&inside[comma + 1..])),
        None => (inside, None),
    };
    Some(match letter {
        b's' | b'S' | b'q' => Bracket::Text(inside.into()),
        b'p' | b'm' => Bracket::Numbers(number(first), number(second.unwrap_or(first))),
        b'r' | b'R' => Bracket::Texts(first.into(), second.map(Into::into)),
        _ => Bracket::NumberAndText(number(first), second?.into()),
    })
}

/// The integer that `text` starts with, or 0.
pub fn number(text: &[u8]) -> i64 {
    let text = text.trim_ascii_start();
    let sign = usize::from(text.starts_with(b"-") || text.starts_with(b"+"));
    let length = sign + text[sign..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    text[..length].to_str_lossy().parse::<i32>().map_or(0, i64::from)
}
