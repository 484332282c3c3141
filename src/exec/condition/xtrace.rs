//! The line that XTRACE prints for a condition. It shows the tests that were reached, with their values.

use super::{binary::OPERATORS, is_pattern_match};
use crate::{
    exec::{Shell, xtrace::spell_pattern},
    options::Opt,
    syntax::tree::Comparison,
    text::{
        Text,
        quote::{self, Style},
    },
};

/// What has not been printed yet; none if XTRACE is off.
pub struct Line(Option<Vec<u8>>);

impl Line {
    pub fn start(shell: &mut Shell) -> Self {
        Self(shell.state.on(Opt::Xtrace).then(|| [&shell.opening_xtrace_prefix()[..], b"[["].concat()))
    }

    fn word(&mut self, word: &[u8]) {
        if let Some(line) = &mut self.0 {
            line.push(b' ');
            line.extend_from_slice(word);
        }
    }

    pub fn operator(&mut self, operator: &str) {
        self.word(operator.as_bytes());
    }

    pub fn unary(&mut self, letter: u8, operand: &Text, shell: &Shell) {
        if self.0.is_some() {
            self.word(&[b'-', letter]);
            self.word(&quote::quote(operand.bytes(), Style::Readable, &shell.state.options));
        }
    }

    pub fn binary(&mut self, [left, right]: &[Text; 2], test: Comparison, shell: &Shell) {
        if self.0.is_none() {
            return;
        }
        let options = &shell.state.options;
        self.word(&quote::quote(left.bytes(), Style::Readable, options));
        let written = OPERATORS.iter().find(|(_, known)| *known == test && test != Comparison::Regex);
        self.operator(written.map_or("-regex-match", |(name, _)| name));
        self.word(&match is_pattern_match(test) {
            true => spell_pattern(right, options),
            false => quote::quote(right.bytes(), Style::Readable, options),
        });
    }

    /// Hands over what there is so far, ahead of a message or the trace of a substitution.
    pub fn flush(&mut self, shell: &mut Shell) {
        if let Some(line) = &mut self.0 {
            shell.unfinished_xtrace.append(line);
        }
    }

    pub fn finish(&mut self, shell: &mut Shell) {
        self.flush(shell);
        if self.0.is_some() {
            shell.xtrace_part(b" ]]\n");
        }
    }
}
