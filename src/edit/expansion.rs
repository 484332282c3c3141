//! What the editor asks the shell to expand, and what it does with the answer.

use std::ops::Range;

use bstr::BString;
use serde::{Deserialize, Serialize};

use super::Editor;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Expansion {
    Word,
    /// Shows the word's expansion, and leaves the line alone.
    List,
    History,
    CommandPath,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Question {
    pub kind: Expansion,
    pub line: BString,
    /// The word that is asked about, if there is one.
    pub word: Option<Range<usize>>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub enum Answer {
    #[default]
    Unchanged,
    /// The whole line, with its history references replaced.
    Line(BString),
    /// What the word gives, each quoted.
    Words(Vec<BString>),
    Problem(String),
}

impl Editor {
    pub fn expansion_question(&self, kind: Expansion) -> Question {
        let (line, cursor) = (self.text(), self.cursor());
        let at_cursor = || {
            self.settings
                .shell_words(&line)
                .into_iter()
                .rfind(|word| (word.start..=word.end).contains(&cursor))
        };
        let word = if kind == Expansion::CommandPath { self.command_word() } else { at_cursor() };
        Question { kind, line: line.into(), word }
    }

    /// Does nothing if the line has changed since the question.
    pub fn take_expansion(&mut self, question: &Question, answer: Answer) {
        match (answer, question.word.clone()) {
            _ if question.line != self.text() => {}
            (Answer::Problem(message), _) => self.message = Some(message),
            (Answer::Line(line), _) => self.replace_around_cursor(&question.line, &line),
            (Answer::Words(words), _) if question.kind == Expansion::List => {
                self.message = Some(BString::from(bstr::join("  ", words)).to_string());
            }
            (Answer::Words(words), Some(word)) if question.kind == Expansion::CommandPath => {
                let line =
                    [&question.line[..word.start], &words.concat(), &question.line[word.end..]].concat();
                self.replace_around_cursor(&question.line, &line);
            }
            (Answer::Words(words), Some(word)) => {
                let space: &[u8] = if words.len() > 1 { b" " } else { b"" };
                self.splice(word, &[&bstr::join(" ", words), space].concat());
            }
            (Answer::Words(_) | Answer::Unchanged, _) => {}
        }
    }

    /// A cursor after the first change keeps its distance from the end.
    fn replace_around_cursor(&mut self, old: &[u8], new: &[u8]) {
        let (cursor, same) = (self.cursor(), old.iter().zip(new).take_while(|(old, new)| old == new).count());
        self.splice(0..old.len(), new);
        self.set_cursor(if cursor <= same {
            cursor
        } else {
            new.len().saturating_sub(old.len() - cursor).max(same)
        });
    }
}
