//! Cutting code into tokens, one at a time, in the mode that the parser asks for.

mod alias;
mod document;
mod input;
mod token;
mod word;

use self::{document::PendingDocument, input::Input};
pub(super) use self::{
    document::delimiter_of,
    token::{Kind, Mode, Redirect, Symbol, Token, reserved_word},
};
use super::{
    Context,
    error::{around_substitution, near, unfinished},
};
use crate::{error::Result, options::Opt, source::Span};

/// What the end of the code means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Supply {
    /// There is no more, so what zsh forgives there is forgiven: a last `&&`, an open here-document.
    Complete,
    /// Another line can be asked for.
    MayContinue,
}

pub struct Lexer<'c> {
    context: &'c Context<'c>,
    input: Input,
    pub supply: Supply,
    /// Comments become tokens instead of being skipped.
    pub keeps_comments: bool,
    /// Here-documents whose bodies start after the next newline.
    documents: Vec<PendingDocument>,
    /// Aliases replaced on behalf of one word of the code.
    replacements: usize,
}

impl<'c> Lexer<'c> {
    pub fn new(context: &'c Context<'c>, code: Span, supply: Supply) -> Self {
        Self {
            context,
            input: Input::new(code),
            supply,
            keeps_comments: false,
            documents: Vec::new(),
            replacements: 0,
        }
    }

    /// The offset in the code of what comes next; nothing while there is text of an alias to read.
    pub fn offset(&mut self) -> Option<usize> {
        self.input.leave_finished_aliases();
        (!self.input.in_alias()).then(|| self.input.offset())
    }

    pub fn next(&mut self, mode: Mode) -> Result<Token> {
        loop {
            self.skip_blanks()?;
            let token = self.scan(mode)?;
            if self.replace_alias(&token, mode)? {
                continue;
            }
            self.input.after_space = false;
            if matches!(token.symbol(), Some(Symbol::Newline | Symbol::EndOfInput)) {
                self.read_documents()?;
            }
            return Ok(self.recognise(token, mode));
        }
    }

    fn on(&self, option: Opt) -> bool {
        self.context.grammar.options.on(option)
    }

    pub fn skip_blanks(&mut self) -> Result<()> {
        loop {
            self.input.leave_finished_aliases();
            match *self.input.rest() {
                [b' ' | b'\t', ..] => self.input.skip(1),
                [b'\\', b'\n', ..] => self.skip_continuation()?,
                [first, ..] if self.starts_comment(first) && !self.keeps_comments => self.input.skip_line(),
                _ => return Ok(()),
            }
        }
    }

    fn starts_comment(&self, byte: u8) -> bool {
        self.context.grammar.comment == Some(byte)
    }

    /// Skips a backslash and the newline after it.
    fn skip_continuation(&mut self) -> Result<()> {
        let backslash = self.input.take(2);
        if self.supply == Supply::MayContinue && self.input.rest().is_empty() && !self.input.in_alias() {
            return Err(unfinished("parse error near `\\'", "the line after the backslash", &backslash));
        }
        Ok(())
    }

    fn scan(&mut self, mode: Mode) -> Result<Token> {
        let rest = self.input.rest();
        let Some(&first) = rest.first() else { return Ok(self.symbol(Symbol::EndOfInput, 0)) };
        if self.starts_comment(first) {
            let length = rest.iter().take_while(|&&byte| byte != b'\n').count();
            return Ok(self.symbol(Symbol::Comment, length));
        }
        let descriptor = first.is_ascii_digit().then(|| first - b'0');
        let digits = usize::from(descriptor.is_some());
        if let Some((redirect, length)) = token::redirect_operator(&rest[digits..]) {
            return Ok(Token {
                kind: Kind::Redirect(descriptor, redirect),
                span: self.input.take(digits + length),
            });
        }
        match token::control_operator(rest) {
            Some((symbol, length)) => Ok(self.symbol(symbol, length)),
            None => {
                let start = self.input.unread().clone();
                let token = if first == b'(' { self.scan_parenthesis(mode) } else { self.scan_word(mode) };
                token.map_err(|error| around_substitution(error, || near(start.text())))
            }
        }
    }

    fn symbol(&mut self, symbol: Symbol, length: usize) -> Token {
        Token { kind: Kind::Symbol(symbol), span: self.input.take(length) }
    }

    fn scan_parenthesis(&mut self, mode: Mode) -> Result<Token> {
        let opens_command = mode.is_command_position();
        if self.input.rest().starts_with(b"((")
            && (opens_command || mode == Mode::LoopHead)
            && let Some(token) = self.scan_arithmetic()?
        {
            return Ok(token);
        }
        if self.input.rest().starts_with(b"()") {
            return Ok(self.symbol(Symbol::EmptyParentheses, 2));
        }
        if opens_command || mode == Mode::Test || self.on(Opt::ShGlob) {
            return Ok(self.symbol(Symbol::Open, 1));
        }
        self.scan_word(mode)
    }

    /// Nothing if the parentheses turn out to be two subshells, as in `((a); b)`.
    fn scan_arithmetic(&mut self) -> Result<Option<Token>> {
        let context = self.context;
        self.input.read(|rest| {
            let after = rest.source.span(rest.start + 2..rest.end);
            match context.find_arithmetic_end(&after)? {
                Some(end) => {
                    let kind = Kind::Arithmetic(rest.source.span(after.start..end));
                    Ok((end + 2, Some(Token { kind, span: rest.source.span(rest.start..end + 2) })))
                }
                None if context.closes_parenthesis(&after)? => Ok((rest.start, None)),
                None => Err(unfinished(
                    near(after.text().strip_prefix(b"\n").map_or(after.text(), |_| b"")),
                    "a closing ))",
                    &rest.source.span(rest.start..after.start),
                )
                .inside(["math"])),
            }
        })
    }

    /// Turns a word into the reserved word that it is in this mode.
    fn recognise(&self, token: Token, mode: Mode) -> Token {
        let symbol = token.bare().and_then(|word| match (word, mode) {
            (b"]]", Mode::Test | Mode::TestOperand) => Some(Symbol::CloseTest),
            (b"!", Mode::Test) => Some(Symbol::Not),
            _ if mode.is_command_position() || (word == b"}" && self.closes_braces_anywhere()) => {
                self.enabled_reserved_word(word)
            }
            _ => None,
        });
        match symbol {
            Some(symbol) => Token { kind: Kind::Symbol(symbol), span: token.span },
            None => token,
        }
    }

    fn enabled_reserved_word(&self, word: &[u8]) -> Option<Symbol> {
        let grammar = &self.context.grammar;
        let private = || (grammar.knows_private && word == b"private").then_some(Symbol::Declare);
        reserved_word(word)
            .or_else(private)
            .filter(|_| !grammar.disabled_words.contains(bstr::BStr::new(word)))
    }

    fn closes_braces_anywhere(&self) -> bool {
        !self.on(Opt::IgnoreBraces) && !self.on(Opt::IgnoreCloseBraces)
    }
}
