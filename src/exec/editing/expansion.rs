//! The shell's side of `expand-word`, `expand-history` and their relatives.

use crate::{
    edit::expansion::{Answer, Expansion, Question},
    error::Result,
    exec::Shell,
    source::{Origin, Source},
    syntax::{Context, word::Mode},
    text::quote::{self, Style},
};

/// More than this is of no use on a command line.
const MOST_BYTES: usize = 1 << 20;

impl Shell {
    pub(in crate::exec) fn answer_expansion(&mut self, question: &Question) -> Answer {
        self.expansion_of(question).unwrap_or_else(|error| Answer::Problem(error.message.to_string()))
    }

    /// As in zsh, history references go first, and the word waits for the next key.
    fn expansion_of(&mut self, question: &Question) -> Result<Answer> {
        let line = Source::new(question.line.as_slice(), Origin::Typed);
        if matches!(question.kind, Expansion::Word | Expansion::History)
            && let Some(expanded) = self.expander().expand_history(&line)?
        {
            return Ok(Answer::Line(expanded.source.text.clone()));
        }
        let word = question.word.clone().filter(|word| word.end <= line.text.len());
        let Some(word) = word.filter(|_| question.kind != Expansion::History).map(|word| line.span(word))
        else {
            return Ok(Answer::Unchanged);
        };
        let (options, literal) = (self.state.options, quote::unquote(word.text(), &self.state.options)?);
        let values = if question.kind == Expansion::CommandPath {
            self.state.find_program(&literal).into_iter().collect()
        } else {
            let parsed = Context::new(self.state.grammar()).parse_word(&word, Mode::Unquoted)?;
            let texts = self.expander().words(&[parsed])?;
            if texts.iter().any(|text| text.unknown) {
                return Ok(Answer::Problem("Not expanded: the word needs something that is held.".into()));
            }
            texts.into_iter().map(|text| text.into_bytes()).collect::<Vec<_>>()
        };
        Ok(match values.as_slice() {
            [] => Answer::Unchanged,
            [only] if *only == literal && question.kind != Expansion::List => Answer::Unchanged,
            _ if values.iter().map(|value| value.len() + 1).sum::<usize>() > MOST_BYTES => {
                Answer::Problem(format!("Not expanded: the word gives more than {MOST_BYTES} bytes."))
            }
            _ => Answer::Words(
                values.iter().map(|value| quote::quote(value, Style::Backslash, &options).into()).collect(),
            ),
        })
    }
}
