//! The grammar, from lists down to pipelines. The parser looks one token ahead, and says in which mode
//! the next is to be read each time that it moves on.

mod case;
mod command;
mod condition;
mod function;
mod loops;
mod simple;

use super::{
    Context,
    error::{line_after, mistake, near, unfinished},
    lexer::{Kind, Lexer, Mode, Supply, Symbol, Token},
    tree::{
        Command, CommandKind, Connector, Descriptor, Ending, List, Part, PartKind, Pipeline, Redirection,
        RedirectionOperator, Simple, Statement, Word,
    },
};
use crate::{
    error::{At, Error, ErrorKind, Result},
    options::Opt,
    source::Span,
};

pub(super) struct Parser<'c> {
    context: &'c Context<'c>,
    lexer: Lexer<'c>,
    token: Token,
    /// The token before it, and the part of that which a message shows.
    previous: Span,
    previous_shown: Span,
    /// Inside the pipeline of `time`, that word is a program's name.
    is_timed: bool,
}

impl<'c> Parser<'c> {
    pub fn new(context: &'c Context<'c>, code: &Span, supply: Supply) -> Result<Self> {
        let mut lexer = Lexer::new(context, code.clone(), supply);
        let token = lexer.next(Mode::Command)?;
        let start = code.source.span(code.start..code.start);
        Ok(Self { context, lexer, token, previous: start.clone(), previous_shown: start, is_timed: false })
    }

    pub fn all(mut self) -> Result<List> {
        let list = self.list()?;
        if self.at(Symbol::EndOfInput) { Ok(list) } else { Err(self.stray()) }
    }

    /// The statements up to the first newline outside any construct, and the offset after it.
    pub fn line(mut self) -> Result<(List, usize)> {
        let mut list = List::default();
        loop {
            if (self.at(Symbol::Newline) || self.at(Symbol::EndOfInput))
                && let Some(offset) = self.lexer.offset()
            {
                return Ok((list, offset));
            }
            if self.at_separator() {
                self.advance(Mode::Command)?;
                continue;
            }
            let mut statement = self.statement()?.ok_or_else(|| self.stray())?;
            if !self.terminate(&mut statement)? && !self.at_separator() && !self.at(Symbol::EndOfInput) {
                return Err(self.stray());
            }
            list.statements.push(statement);
        }
    }

    /// The list before a `)`, and the offset after that.
    pub fn until_parenthesis(mut self) -> Result<(List, usize)> {
        let list = self.list()?;
        self.lexer.abandon_documents();
        let is_in_code = self.lexer.offset() == Some(self.token.span.end);
        if self.at(Symbol::Close) && is_in_code {
            Ok((list, self.token.span.end))
        } else {
            Err(self.expected("a closing )"))
        }
    }

    /// Statements up to the first token that cannot go on with them.
    fn list(&mut self) -> Result<List> {
        let mut list = List::default();
        loop {
            self.skip_separators(Mode::Command)?;
            let Some(mut statement) = self.statement()? else { return Ok(list) };
            let goes_on = self.terminate(&mut statement)? || self.at_separator();
            list.statements.push(statement);
            if !goes_on {
                return Ok(list);
            }
        }
    }

    /// Takes the `;` or `&` after `statement`, and says whether there is one.
    fn terminate(&mut self, statement: &mut Statement) -> Result<bool> {
        let Some(Symbol::Terminator(ending)) = self.token.symbol() else { return Ok(false) };
        statement.ending = ending;
        self.advance(Mode::Command)?;
        Ok(true)
    }

    fn statement(&mut self) -> Result<Option<Statement>> {
        let Some(first) = self.pipeline()? else { return Ok(None) };
        let mut rest = Vec::new();
        loop {
            let connector = match self.token.symbol() {
                Some(Symbol::And) => Connector::And,
                Some(Symbol::Or) => Connector::Or,
                _ => break,
            };
            let connectors = rest.iter().map(|&(connector, _)| connector).chain([connector]);
            let names = connectors.rev().map(|it| if it == Connector::And { "cmdand" } else { "cmdor" });
            // zsh lets the last one be missing: `{ true && }`.
            let Some(pipeline) = self.after_connector().map_err(|error| error.inside(names))? else { break };
            rest.push((connector, pipeline));
        }
        let span = first.span.to(rest.last().map_or(&first.span, |(_, last)| &last.span));
        Ok(Some(Statement { first, rest, ending: Ending::Wait, span }))
    }

    fn after_connector(&mut self) -> Result<Option<Pipeline>> {
        self.advance(Mode::Command)?;
        self.skip_separators(Mode::Command)?;
        self.wait_for("a command after the operator")?;
        self.pipeline()
    }

    fn after_pipe(&mut self) -> Result<Command> {
        self.advance(Mode::Command)?;
        self.skip_separators(Mode::Command)?;
        self.command()?.ok_or_else(|| self.expected("a command after the pipe"))
    }

    fn pipeline(&mut self) -> Result<Option<Pipeline>> {
        let start = self.token.span.clone();
        let coproc = self.eat(Symbol::Coproc, Mode::Command)?;
        let negated = !coproc && self.eat(Symbol::Not, Mode::Command)?;
        let mut command = match self.command()? {
            Some(command) => command,
            None if coproc || negated => {
                let kind = CommandKind::Simple(Simple::default());
                let commands =
                    vec![Command { kind, redirections: Vec::new(), span: start.clone(), is_job: true }];
                return Ok(Some(Pipeline { negated, coproc, commands, span: start }));
            }
            None => return Ok(None),
        };
        command.is_job |= negated;
        let mut commands = Vec::new();
        while self.at(Symbol::Pipe) || self.at(Symbol::PipeBoth) {
            if self.at(Symbol::PipeBoth) {
                command.redirections.push(stderr_to_stdout(&self.token.span));
            }
            let (name, earlier) = (if self.at(Symbol::Pipe) { "pipe" } else { "errpipe" }, commands.len());
            commands.push(command);
            command = self.after_pipe().inside(name).map_err(|error| error.inside(vec!["pipe"; earlier]))?;
        }
        commands.push(command);
        Ok(Some(Pipeline { negated, coproc, commands, span: self.since(&start) }))
    }

    /// Moves on, reading the next token in `mode`, and gives the one that was current.
    fn advance(&mut self, mode: Mode) -> Result<Token> {
        let token = std::mem::replace(&mut self.token, self.lexer.next(mode)?);
        if token.symbol() != Some(Symbol::EndOfInput) {
            (self.previous, self.previous_shown) = (token.span.clone(), token.shown());
        }
        Ok(token)
    }

    fn at(&self, symbol: Symbol) -> bool {
        self.token.symbol() == Some(symbol)
    }

    fn at_separator(&self) -> bool {
        self.at(Symbol::Newline) || self.at(Symbol::Terminator(Ending::Wait))
    }

    /// Whether the token is this unquoted word, which is special here without being reserved.
    fn at_word(&self, word: &str) -> bool {
        self.token.bare() == Some(word.as_bytes())
    }

    fn eat(&mut self, symbol: Symbol, then: Mode) -> Result<bool> {
        let found = self.at(symbol);
        if found {
            self.advance(then)?;
        }
        Ok(found)
    }

    fn expect(&mut self, symbol: Symbol, description: &str, then: Mode) -> Result<()> {
        if self.eat(symbol, then)? { Ok(()) } else { Err(self.expected(description)) }
    }

    /// Takes the token if it is a word.
    fn word(&mut self, then: Mode) -> Result<Option<Word>> {
        if !matches!(self.token.kind, Kind::Word(_)) {
            return Ok(None);
        }
        Ok(match self.advance(then)?.kind {
            Kind::Word(word) => Some(word),
            _ => None,
        })
    }

    fn expect_word(&mut self, description: &str, then: Mode) -> Result<Word> {
        self.word(then)?.ok_or_else(|| self.expected(description))
    }

    fn words(&mut self, mode: Mode) -> Result<Vec<Word>> {
        std::iter::from_fn(|| self.word(mode).transpose()).collect()
    }

    fn skip_separators(&mut self, mode: Mode) -> Result<()> {
        while self.at_separator() {
            self.advance(mode)?;
        }
        Ok(())
    }

    fn skip_newlines(&mut self, mode: Mode) -> Result<()> {
        while self.eat(Symbol::Newline, mode)? {}
        Ok(())
    }

    /// For what the last line of the code may leave out, but a line at the prompt may not.
    fn wait_for(&self, description: &str) -> Result<()> {
        let is_waiting = self.at(Symbol::EndOfInput) && self.lexer.supply == Supply::MayContinue;
        if is_waiting { Err(self.expected(description)) } else { Ok(()) }
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let (context, start) = (self.context, self.token.span.clone());
        context.nested(|| parse(self)).at(&start)
    }

    fn on(&self, option: Opt) -> bool {
        self.context.grammar.options.on(option)
    }

    /// From `start` to the last token that was taken.
    fn since(&self, start: &Span) -> Span {
        start.to(&self.previous)
    }

    fn expected(&self, description: &str) -> Error {
        if self.at(Symbol::EndOfInput) {
            return unfinished(near(self.previous_shown.text()), description, &self.previous);
        }
        self.unexpected().because(format!("zsh expects {description} here."))
    }

    fn unexpected(&self) -> Error {
        mistake(near(&self.token.named()), &self.token.span)
    }

    /// `error` is about the current token, but zsh notices it late, and names the next one.
    fn noticed_at_next(&mut self, error: Error, skips_separators: bool) -> Error {
        if self.at(Symbol::EndOfInput) {
            return error;
        }
        let moved = self.advance(Mode::Command).and_then(|_| match skips_separators {
            true => self.skip_separators(Mode::Command),
            false => Ok(()),
        });
        if let Err(later) = moved {
            return if later.kind == ErrorKind::Limit || self.lexer.supply == Supply::Complete {
                later
            } else {
                error
            };
        }
        let is_at_end = self.at(Symbol::EndOfInput);
        let named = if is_at_end { self.previous_shown.text().to_vec() } else { self.token.named() };
        // It even asks for another line to find it.
        if is_at_end
            && named == b"\n"
            && self.on(Opt::ShinStdin)
            && let Err(waiting) = self.wait_for("the rest of the if")
        {
            return waiting;
        }
        error.reworded(near(&named)).on_line(line_after(&self.token.span))
    }

    /// The error for a token that neither continues a command nor starts one.
    fn stray(&self) -> Error {
        self.unexpected().because(match self.token.symbol() {
            Some(Symbol::CloseBrace) => {
                "This } closes no {. At the end of a word it needs quotes to be plain text."
            }
            Some(Symbol::Close) => "This ) closes no (. It needs quotes to be plain text.",
            Some(Symbol::ArmEnd(_)) => "This operator ends a branch of case, and no case is open.",
            Some(Symbol::Fi | Symbol::Then | Symbol::Else | Symbol::Elif) => {
                "This word belongs to an if, and none is open."
            }
            Some(Symbol::Do | Symbol::Done | Symbol::End) => "This word belongs to a loop, and none is open.",
            Some(Symbol::Esac) => "This word ends a case, and none is open.",
            Some(Symbol::And | Symbol::Or | Symbol::Pipe | Symbol::PipeBoth | Symbol::Terminator(_)) => {
                "This operator needs a command before it."
            }
            _ => "The command before this is complete, so a ; or a newline has to come first.",
        })
    }
}

/// The `2>&1` that `|&` stands for.
fn stderr_to_stdout(span: &Span) -> Redirection {
    let one = Part { kind: PartKind::Bare("1".into()), span: span.clone() };
    Redirection {
        descriptor: Descriptor::Number(2),
        operator: RedirectionOperator::DuplicateOutput,
        target: Word { parts: vec![one], span: span.clone() },
        span: span.clone(),
    }
}
