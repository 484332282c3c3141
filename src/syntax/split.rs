//! Splitting a line into words without parsing it, for the `(z)` flag and for history.

use std::ops::Range;

use bstr::{BString, ByteSlice};

use super::{
    Context, Grammar,
    lexer::{Kind, Lexer, Mode, Redirect, Supply, Symbol, Token},
    tree::{AssignedValue, Ending},
};
use crate::{
    options::Opt,
    source::{Origin, Source, Span},
};

/// How [`split_words`] treats comments and newlines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SplitMode {
    pub comments: Comments,
    /// `(Z+n+)`; otherwise a newline becomes the word `;`.
    pub newline_is_blank: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Comments {
    #[default]
    Ordinary,
    Keep,
    Drop,
}

/// The words and operators of `line` with their quotes, as the `(z)` flag gives them. Never fails.
pub fn split_words(line: &[u8], grammar: Grammar, mode: SplitMode) -> Vec<BString> {
    split(line, grammar, mode).into_iter().map(|(_, text)| text).collect()
}

/// Where the words of `line` are, as history counts them.
pub fn word_ranges(line: &[u8], grammar: Grammar) -> Vec<Range<usize>> {
    let mode = SplitMode { comments: Comments::Drop, newline_is_blank: false };
    split(line, grammar, mode).into_iter().map(|(range, _)| range).collect()
}

fn split(line: &[u8], grammar: Grammar, mode: SplitMode) -> Vec<(Range<usize>, BString)> {
    let mut options = *grammar.options;
    options.set(Opt::Aliases, false);
    options.set(Opt::RcQuotes, false);
    let comment = grammar.comment.filter(|_| mode.comments != Comments::Ordinary);
    let context = Context::new(Grammar { options: &options, comment, ..grammar });
    let mut lexer =
        Lexer::new(&context, Source::new(line, Origin::Evaluated { at: None }).whole(), Supply::Complete);
    lexer.keeps_comments = mode.comments == Comments::Keep;
    let (mut words, mut position) = (Vec::new(), Position::default());
    while lexer.skip_blanks().is_ok()
        && let Some(start) = lexer.offset().filter(|&start| start < line.len())
    {
        let Ok(token) = lexer.next(position.mode) else {
            // Whatever is left open takes the rest of the line.
            words.push((start..line.len(), line[start..].into()));
            break;
        };
        match &token.kind {
            Kind::Symbol(Symbol::Newline) if mode.newline_is_blank => {}
            Kind::Arithmetic(inside) if position.mode == Mode::LoopHead => {
                words.extend(loop_head(inside).map(|range| (range.clone(), line[range].into())));
            }
            _ => words.push((token.span.range(), spelling(&token))),
        }
        position.pass(&token);
    }
    words
}

/// `((a; b; c))` after `for` is five words.
fn loop_head(inside: &Span) -> impl Iterator<Item = Range<usize>> {
    let text = inside.text();
    let ends = text.find_iter(";").take(2).map(|at| at + 1).chain([text.len()]);
    let expressions = ends.scan(0, |start, end| {
        let blanks = text[*start..end].iter().take_while(|byte| b" \t".contains(byte)).count();
        Some(inside.start + std::mem::replace(start, end) + blanks..inside.start + end)
    });
    let (opening, closing) = (inside.start - 2..inside.start, inside.end..inside.end + 2);
    [opening].into_iter().chain(expressions).chain([closing]).filter(|range| !range.is_empty())
}

/// Operators that can be written in several ways come out in one.
fn spelling(token: &Token) -> BString {
    match &token.kind {
        Kind::Symbol(Symbol::Newline) => ";".into(),
        Kind::Symbol(Symbol::Terminator(Ending::Disown)) => "&|".into(),
        Kind::Redirect(number, Redirect::Write { append, force, with_stderr }) => {
            let number = number.map(|number| number.to_string()).unwrap_or_default();
            let arrow = match (append, with_stderr) {
                (false, false) => ">",
                (true, false) => ">>",
                (false, true) => "&>",
                (true, true) => ">>&",
            };
            format!("{number}{arrow}{}", if *force { "|" } else { "" }).into()
        }
        Kind::Word(word) if word.span.text().contains_str("\\\n") => word.written(),
        _ => token.span.text().into(),
    }
}

/// A guess, from the tokens alone, at the mode that a parser would ask for.
struct Position {
    mode: Mode,
    /// The mode to return to after the next token.
    resume: Option<Mode>,
    in_array: bool,
    in_test: bool,
}

impl Default for Position {
    fn default() -> Self {
        Self { mode: Mode::Command, resume: None, in_array: false, in_test: false }
    }
}

impl Position {
    fn pass(&mut self, token: &Token) {
        let resume = self.resume.take();
        self.mode = match &token.kind {
            Kind::Symbol(Symbol::CloseTest) => {
                self.in_test = false;
                Mode::Command
            }
            Kind::Symbol(Symbol::OpenTest) => {
                self.in_test = true;
                Mode::Test
            }
            Kind::Symbol(Symbol::And | Symbol::Or | Symbol::Open | Symbol::Not) if self.in_test => Mode::Test,
            _ if self.in_test => Mode::TestOperand,
            Kind::Symbol(Symbol::Close) if std::mem::take(&mut self.in_array) => Mode::Command,
            _ if self.in_array => Mode::Argument,
            Kind::Assignment(assignment) if matches!(assignment.value, AssignedValue::Array(_)) => {
                self.in_array = true;
                Mode::Argument
            }
            Kind::Symbol(Symbol::For) => self.for_one_token(Mode::LoopHead),
            Kind::Redirect(..) | Kind::Symbol(Symbol::Foreach | Symbol::Select | Symbol::Repeat) => {
                self.for_one_token(Mode::Argument)
            }
            Kind::Word(_) | Kind::Symbol(Symbol::Case | Symbol::Function | Symbol::Declare) => {
                resume.unwrap_or(Mode::Argument)
            }
            Kind::Arithmetic(_)
            | Kind::Assignment(_)
            | Kind::Symbol(Symbol::Close | Symbol::CloseBrace | Symbol::Comment) => {
                resume.unwrap_or(self.mode)
            }
            Kind::Symbol(_) => Mode::Command,
        };
    }

    fn for_one_token(&mut self, mode: Mode) -> Mode {
        self.resume = Some(self.mode);
        mode
    }
}
