//! One command with its redirections; and the compound commands that are not loops, `case` or `[[`.

use super::Parser;
use crate::{
    error::{At, Result},
    options::Opt,
    syntax::{
        lexer::{Kind, Mode, Symbol},
        tree::{Branch, Command, CommandKind, List, Redirection, Word},
        word,
    },
};

impl Parser<'_> {
    /// Nothing if no command starts here.
    pub(super) fn command(&mut self) -> Result<Option<Command>> {
        self.nested(|parser| {
            let (start, mut redirections) = (parser.token.span.clone(), Vec::new());
            parser.redirections(&mut redirections, Mode::Command)?;
            let kind = match parser.compound(&mut redirections)? {
                Some(kind) => Some(kind),
                None => parser.simple(&mut redirections)?,
            };
            let Some(kind) = kind else { return Ok(None) };
            parser.redirections(&mut redirections, Mode::Command)?;
            let is_job = !redirections.is_empty() || kind.is_job();
            Ok(Some(Command { kind, redirections, span: parser.since(&start), is_job }))
        })
    }

    fn compound(&mut self, redirections: &mut Vec<Redirection>) -> Result<Option<CommandKind>> {
        let kind = match &self.token.kind {
            Kind::Arithmetic(inside) => {
                let expression = self.context.parse_word(inside, word::Mode::Arithmetic)?;
                self.advance(Mode::Command).map(|_| CommandKind::Arithmetic(expression))
            }
            Kind::Symbol(Symbol::Open) => self.subshell().inside("subsh"),
            Kind::Symbol(Symbol::OpenBrace) => self.group(),
            Kind::Symbol(Symbol::OpenTest) => self.test().inside("cond"),
            Kind::Symbol(Symbol::If) => {
                let mut part = "if";
                self.if_command(&mut part).inside(part)
            }
            Kind::Symbol(Symbol::Case) => self.case().inside("case"),
            Kind::Symbol(Symbol::For) => self.for_loop().inside("for"),
            Kind::Symbol(Symbol::Foreach) => self.for_loop().inside("foreach"),
            Kind::Symbol(Symbol::Select) => self.select().inside("select"),
            Kind::Symbol(Symbol::While) => self.while_loop().inside("while"),
            Kind::Symbol(Symbol::Until) => self.while_loop().inside("until"),
            Kind::Symbol(Symbol::Repeat) => self.repeat().inside("repeat"),
            Kind::Symbol(Symbol::Function) => self.function_keyword(redirections).inside("function"),
            Kind::Symbol(Symbol::Time) if self.is_timed => {
                self.token.kind = Kind::Word(Word::bare(self.token.span.clone()));
                return Ok(None);
            }
            Kind::Symbol(Symbol::Time) => self.time(),
            _ => return Ok(None),
        };
        kind.map(Some)
    }

    fn subshell(&mut self) -> Result<CommandKind> {
        self.list_until(Symbol::Close, "a closing )", Mode::Command).map(CommandKind::Subshell)
    }

    fn group(&mut self) -> Result<CommandKind> {
        let body = self.braced_list(Mode::Command).inside("cursh")?;
        if !self.at_word("always") {
            return Ok(CommandKind::Group(body));
        }
        self.advance(Mode::Command)?;
        self.skip_separators(Mode::Command)?;
        if !self.at(Symbol::OpenBrace) {
            return Err(self.expected("a { after always"));
        }
        Ok(CommandKind::Try { body, always: self.braced_list(Mode::Command).inside("always")? })
    }

    pub(super) fn braced_list(&mut self, then: Mode) -> Result<List> {
        self.list_until(Symbol::CloseBrace, "a closing }", then)
    }

    /// The list between the current token and `closer`.
    pub(super) fn list_until(&mut self, closer: Symbol, description: &str, then: Mode) -> Result<List> {
        self.advance(Mode::Command)?;
        let list = self.list()?;
        self.expect(closer, description, then)?;
        Ok(list)
    }

    /// The one statement, if any, that is the body of a short form.
    pub(super) fn short_body(&mut self) -> Result<List> {
        Ok(List { statements: self.statement()?.into_iter().collect() })
    }

    fn time(&mut self) -> Result<CommandKind> {
        self.advance(Mode::Command)?;
        self.is_timed = true;
        let pipeline = self.pipeline();
        self.is_timed = false;
        Ok(CommandKind::Time(pipeline?.map(Box::new)))
    }

    /// Keeps `part` at the name that `%_` has for what is being read.
    fn if_command(&mut self, part: &mut &'static str) -> Result<CommandKind> {
        let mut branches = Vec::new();
        loop {
            let (in_condition, in_body) =
                if branches.is_empty() { ("if", "then") } else { ("elif", "elif-then") };
            *part = in_condition;
            self.advance(Mode::Command)?;
            let condition = self.list()?;
            *part = if self.at(Symbol::EndOfInput) { in_condition } else { in_body };
            let (body, form) = self.branch_body()?;
            branches.push(Branch { condition, body });
            let otherwise = match (self.token.symbol(), form) {
                (_, Form::Short) => None,
                (Some(Symbol::Elif), _) => continue,
                (Some(Symbol::Else), _) => {
                    *part = "else";
                    Some(self.else_body(form)?)
                }
                (Some(Symbol::Fi), _) => self.advance(Mode::Argument).map(|_| None)?,
                (_, Form::Long) => return Err(self.noticed_at_next(self.expected("fi"), true)),
                (Some(Symbol::EndOfInput), Form::Braces) => None,
                (_, Form::Braces) if self.at_separator() => None,
                (_, Form::Braces) => {
                    let reason = "Only elif, else, a ; or a newline can follow the braces of an if.";
                    return Err(self.noticed_at_next(self.unexpected().because(reason), true));
                }
            };
            return Ok(CommandKind::If { branches, otherwise });
        }
    }

    fn branch_body(&mut self) -> Result<(List, Form)> {
        if self.eat(Symbol::Then, Mode::Command)? {
            Ok((self.list()?, Form::Long))
        } else if self.at(Symbol::OpenBrace) {
            Ok((self.braced_list(Mode::Command)?, Form::Braces))
        } else if self.on(Opt::ShortLoops) && !self.at(Symbol::EndOfInput) {
            Ok((self.short_body()?, Form::Short))
        } else {
            Err(self.expected("then"))
        }
    }

    fn else_body(&mut self, form: Form) -> Result<List> {
        self.advance(Mode::Command)?;
        self.skip_separators(Mode::Command)?;
        if form == Form::Braces && self.at(Symbol::OpenBrace) {
            return self.braced_list(Mode::Argument);
        }
        let list = self.list()?;
        self.expect(Symbol::Fi, "fi", Mode::Argument)?;
        Ok(list)
    }
}

/// How a branch of `if` was written.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Long,
    Braces,
    Short,
}
