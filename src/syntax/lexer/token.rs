//! Tokens, and the modes that decide which of them the same characters make.

use crate::{
    source::Span,
    syntax::tree::{ArmEnding, AssignedValue, Assignment, Ending, Word},
};

/// What the parser expects next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Command position: aliases, reserved words and assignments count, and `(` and `{` open commands.
    Command,
    Argument,
    /// An argument of `typeset` or its family, which may be an assignment.
    Declaration,
    /// After `for`, where `((` is arithmetic.
    LoopHead,
    /// After a loop's variable: command position, but without aliases.
    LoopName,
    /// Inside `[[ … ]]`, where `(` groups tests.
    Test,
    /// The right side of a comparison, where `(` starts a pattern.
    TestOperand,
}

impl Mode {
    pub fn is_command_position(self) -> bool {
        matches!(self, Self::Command | Self::LoopName)
    }
}

#[derive(Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Debug)]
pub enum Kind {
    Word(Word),
    /// An array assignment stops after its `(`, and has no elements yet.
    Assignment(Box<Assignment>),
    /// The text between `((` and `))`.
    Arithmetic(Span),
    Redirect(Option<u8>, Redirect),
    Symbol(Symbol),
}

/// The tokens that carry no text: operators and reserved words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    EndOfInput,
    Newline,
    Comment,
    /// `;`, `&` or `&|`
    Terminator(Ending),
    ArmEnd(ArmEnding),
    And,
    Or,
    Pipe,
    PipeBoth,
    Open,
    Close,
    /// `()`
    EmptyParentheses,
    OpenBrace,
    CloseBrace,
    OpenTest,
    CloseTest,
    Not,
    Case,
    Coproc,
    /// `typeset` and its family.
    Declare,
    Do,
    Done,
    Elif,
    Else,
    End,
    Esac,
    Fi,
    For,
    Foreach,
    Function,
    If,
    Nocorrect,
    Repeat,
    Select,
    Then,
    Time,
    Until,
    While,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Redirect {
    Read,
    ReadWrite,
    Write { append: bool, force: bool, with_stderr: bool },
    DuplicateInput,
    DuplicateOutput,
    HereString,
    HereDocument { strip_tabs: bool },
}

impl Token {
    pub fn symbol(&self) -> Option<Symbol> {
        match self.kind {
            Kind::Symbol(symbol) => Some(symbol),
            _ => None,
        }
    }

    /// The part of the token that an error message shows.
    pub fn shown(&self) -> Span {
        let (span, source) = (&self.span, &self.span.source);
        match &self.kind {
            Kind::Arithmetic(inside) => inside.clone(),
            Kind::Redirect(Some(_), _) => source.span(span.start + 1..span.end),
            Kind::Assignment(assignment) if matches!(assignment.value, AssignedValue::Array(_)) => {
                source.span(span.start..span.end.saturating_sub("=(".len()))
            }
            _ => span.clone(),
        }
    }

    /// How a message names the token: an operator has one spelling there.
    pub fn named(&self) -> Vec<u8> {
        match self.kind {
            Kind::Symbol(Symbol::Terminator(Ending::Disown)) => b"&|".into(),
            Kind::Redirect(_, Redirect::Write { append, force, with_stderr }) => {
                let operator = match (append, with_stderr) {
                    (false, false) => ">",
                    (false, true) => "&>",
                    (true, false) => ">>",
                    (true, true) => ">>&",
                };
                [operator, if force { "|" } else { "" }].concat().into()
            }
            _ => self.shown().text().to_vec(),
        }
    }

    /// The text of a word without quotes or substitutions.
    pub fn bare(&self) -> Option<&[u8]> {
        match &self.kind {
            Kind::Word(word) => word.as_bare(),
            _ => None,
        }
    }
}

pub fn reserved_word(word: &[u8]) -> Option<Symbol> {
    Some(match word {
        b"!" => Symbol::Not,
        b"[[" => Symbol::OpenTest,
        b"{" => Symbol::OpenBrace,
        b"}" => Symbol::CloseBrace,
        b"case" => Symbol::Case,
        b"coproc" => Symbol::Coproc,
        b"declare" | b"export" | b"float" | b"integer" | b"local" | b"readonly" | b"typeset" => {
            Symbol::Declare
        }
        b"do" => Symbol::Do,
        b"done" => Symbol::Done,
        b"elif" => Symbol::Elif,
        b"else" => Symbol::Else,
        b"end" => Symbol::End,
        b"esac" => Symbol::Esac,
        b"fi" => Symbol::Fi,
        b"for" => Symbol::For,
        b"foreach" => Symbol::Foreach,
        b"function" => Symbol::Function,
        b"if" => Symbol::If,
        b"nocorrect" => Symbol::Nocorrect,
        b"repeat" => Symbol::Repeat,
        b"select" => Symbol::Select,
        b"then" => Symbol::Then,
        b"time" => Symbol::Time,
        b"until" => Symbol::Until,
        b"while" => Symbol::While,
        _ => return None,
    })
}

/// The control operator at the start of `text`, with its length. `(` depends on the mode, so it is not here.
pub fn control_operator(text: &[u8]) -> Option<(Symbol, usize)> {
    Some(match text {
        [b'\n', ..] => (Symbol::Newline, 1),
        [b';', b';', ..] => (Symbol::ArmEnd(ArmEnding::Stop), 2),
        [b';', b'&', ..] => (Symbol::ArmEnd(ArmEnding::FallThrough), 2),
        [b';', b'|', ..] => (Symbol::ArmEnd(ArmEnding::KeepTesting), 2),
        [b';', ..] => (Symbol::Terminator(Ending::Wait), 1),
        [b'&', b'&', ..] => (Symbol::And, 2),
        [b'&', b'!' | b'|', ..] => (Symbol::Terminator(Ending::Disown), 2),
        [b'&', ..] => (Symbol::Terminator(Ending::Background), 1),
        [b'|', b'|', ..] => (Symbol::Or, 2),
        [b'|', b'&', ..] => (Symbol::PipeBoth, 2),
        [b'|', ..] => (Symbol::Pipe, 1),
        [b')', ..] => (Symbol::Close, 1),
        _ => return None,
    })
}

/// The redirection operator at the start of `text`, with its length.
pub fn redirect_operator(text: &[u8]) -> Option<(Redirect, usize)> {
    let write = |append, with_stderr, length: usize| {
        let force = matches!(text.get(length), Some(b'|' | b'!'));
        (Redirect::Write { append, force, with_stderr }, length + usize::from(force))
    };
    Some(match text {
        [b'<' | b'>', b'(', ..] => return None,
        [b'<', ..] if number_range_length(text).is_some() => return None,
        [b'<', b'<', b'(', ..] => (Redirect::Read, 1),
        [b'<', b'<', b'<', ..] => (Redirect::HereString, 3),
        [b'<', b'<', b'-', ..] => (Redirect::HereDocument { strip_tabs: true }, 3),
        [b'<', b'<', ..] => (Redirect::HereDocument { strip_tabs: false }, 2),
        [b'<', b'>', ..] => (Redirect::ReadWrite, 2),
        [b'<', b'&', ..] => (Redirect::DuplicateInput, 2),
        [b'<', ..] => (Redirect::Read, 1),
        [b'>', b'>', b'(', ..] => write(false, false, 1),
        [b'>', b'>', b'&', ..] | [b'&', b'>', b'>', ..] => write(true, true, 3),
        [b'>', b'>', ..] => write(true, false, 2),
        [b'>', b'&', b'|' | b'!', ..] | [b'&', b'>', ..] => write(false, true, 2),
        [b'>', b'&', ..] => (Redirect::DuplicateOutput, 2),
        [b'>', ..] => write(false, false, 1),
        _ => return None,
    })
}

/// The length of the pattern `<1-9>` at the start of `text`; either number may be missing.
pub fn number_range_length(text: &[u8]) -> Option<usize> {
    let after_digits =
        |from: usize| from + text[from..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let sign_at = |at: usize, sign: u8| (text.get(at) == Some(&sign)).then_some(at + 1);
    let low = sign_at(0, b'<')?;
    let high = sign_at(after_digits(low), b'-')?;
    sign_at(after_digits(high), b'>')
}
