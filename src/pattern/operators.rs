//! Which characters are operators, given the options and `disable -p`.

use bstr::BString;

use super::flags::leading_number;
use crate::{
    options::{Opt, Options},
    text::Text,
};

#[derive(Clone, Copy)]
pub struct Operators<'a> {
    pub options: &'a Options,
    pub disabled: &'a [BString],
}

impl Operators<'_> {
    pub fn has(self, operator: u8) -> bool {
        let allowed = match operator {
            b'*' | b'?' | b'[' | b'|' => true,
            b'(' | b'<' => !self.options.on(Opt::ShGlob),
            b'^' | b'~' | b'#' => self.options.on(Opt::ExtendedGlob),
            _ => false,
        };
        allowed && !self.is_disabled(&[operator])
    }

    /// Whether `text` has `operator` at `at`, unquoted and switched on.
    pub fn is_at(self, text: &Text, at: usize, operator: u8) -> bool {
        text.active_byte(at) == Some(operator) && self.has(operator)
    }

    /// The character before the parenthesis, if one of ksh's groups starts at `at`. It may be quoted.
    pub(super) fn ksh_group_at(self, text: &Text, at: usize) -> Option<u8> {
        let &kind = text.bytes().get(at)?;
        let is_group = self.options.on(Opt::KshGlob)
            && text.active_byte(at + 1) == Some(b'(')
            && (b"@+!".contains(&kind) || (b"*?".contains(&kind) && self.is_at(text, at, kind)))
            && !self.is_disabled(&[kind, b'(']);
        is_group.then_some(kind)
    }

    /// Whether `text` holds an operator that makes a word a glob.
    pub fn occur_in(self, text: &Text) -> bool {
        // A lone bracket is the name of a command.
        if !text.has_active(b"*?[(|<^#") || matches!(text.bytes(), b"[") {
            return false;
        }
        (0..text.len()).any(|at| match text.active_byte(at) {
            Some(b'~') | None => false,
            Some(b'<') => self.has(b'<') && number_range(text, at).is_some(),
            Some(b'|') => self.has(b'|') && !self.options.on(Opt::ShGlob),
            Some(b'(') => self.has(b'(') || (at > 0 && self.ksh_group_at(text, at - 1).is_some()),
            Some(other) => self.has(other),
        })
    }

    fn is_disabled(self, name: &[u8]) -> bool {
        self.disabled.iter().any(|disabled| disabled == name)
    }
}

/// The bounds of the `<low-high>` at `at`, and the offset after it.
pub(super) fn number_range(text: &Text, at: usize) -> Option<(u64, u64, usize)> {
    let (low, rest) = leading_number(text.bytes().get(at + 1..)?);
    let (high, rest) = leading_number(rest.strip_prefix(b"-")?);
    let close = text.len() - rest.len();
    (text.active_byte(close) == Some(b'>')).then(|| (low.unwrap_or(0), high.unwrap_or(u64::MAX), close + 1))
}
