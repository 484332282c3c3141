//! Function definitions and anonymous functions.

use std::rc::Rc;

use super::Parser;
use crate::{
    error::{Error, ErrorKind, Result},
    options::Opt,
    source::{Origin, Span},
    syntax::{
        error::in_function,
        lexer::{Kind, Mode, Symbol},
        tree::{CommandKind, Ending, FunctionBody, List, Pipeline, Redirection, Statement, Word},
    },
};

/// What comes before a function's body.
struct Head {
    names: Vec<Word>,
    traced: bool,
    has_keyword: bool,
    line: usize,
}

impl Parser<'_> {
    /// `function [-T] name… [()] body`
    pub(super) fn function_keyword(&mut self, redirections: &mut Vec<Redirection>) -> Result<CommandKind> {
        let line = self.token.span.line();
        self.named_function(line, redirections).map_err(|error| in_function(error, line))
    }

    fn named_function(&mut self, line: usize, redirections: &mut Vec<Redirection>) -> Result<CommandKind> {
        self.advance(Mode::Argument)?;
        let traced = self.at_word("-T") && self.word(Mode::Argument)?.is_some();
        if self.at_word("--") {
            self.advance(Mode::Argument)?;
        }
        let mut names = Vec::new();
        while !self.at_word("{")
            && let Some(name) = self.word(Mode::Argument)?
        {
            names.push(name);
        }
        if self.at_word("{") {
            self.token.kind = Kind::Symbol(Symbol::OpenBrace);
        }
        self.eat(Symbol::EmptyParentheses, Mode::Command)?;
        self.function(Head { names, traced, has_keyword: true, line }, redirections)
    }

    /// `name… () body`, at the parentheses.
    pub(super) fn function_parentheses(
        &mut self,
        names: Vec<Word>,
        redirections: &mut Vec<Redirection>,
    ) -> Result<CommandKind> {
        if names.len() > 1 && !self.on(Opt::MultiFuncDef) {
            return Err(self
                .unexpected()
                .because("Without MULTI_FUNC_DEF, only one name may come before ()."));
        }
        names.first().map_or(Ok(()), |name| self.check_not_alias(&name.span))?;
        let line = self.token.span.line();
        let head = Head { names, traced: false, has_keyword: false, line };
        let function = self.advance(Mode::Command).and_then(|_| self.function(head, redirections));
        function.map_err(|error| in_function(error, line))
    }

    /// An alias may hold a whole definition, but not just the name.
    fn check_not_alias(&self, name: &Span) -> Result<()> {
        let Origin::Alias { name: alias, .. } = &name.source.origin else { return Ok(()) };
        if self.on(Opt::AliasFuncDef) || self.token.span.within(&name.source).is_some() {
            return Ok(());
        }
        let warning = [b"defining function based on alias `", &alias[..], b"'"].concat();
        Err(self.unexpected().after(Error::of_kind(ErrorKind::Syntax, warning).at(name)).because(format!(
            "{alias} is an alias, and was replaced before zsh saw that it names a function; `function {alias} {{ … }}` avoids that."
        )))
    }

    fn function(&mut self, head: Head, redirections: &mut Vec<Redirection>) -> Result<CommandKind> {
        self.skip_separators(Mode::Command)?;
        let has_braces = self.at(Symbol::OpenBrace);
        let list = self.function_list(&head)?;
        let is_one_command = !has_braces && !head.has_keyword && has_no_lists(&list);
        let body = FunctionBody { traced: head.traced, is_one_command, ..list.into() };
        if !head.names.is_empty() {
            self.redirections(redirections, Mode::Command)?;
            let body = FunctionBody { redirections: std::mem::take(redirections), ..body };
            return Ok(CommandKind::Function { names: head.names, body: Rc::new(body) });
        }
        let mut arguments = Vec::new();
        loop {
            if !head.has_keyword {
                self.redirections(redirections, Mode::Argument)?;
            }
            let Some(word) = self.word(Mode::Argument)? else { break };
            arguments.push(word);
        }
        Ok(CommandKind::Anonymous { body: Rc::new(body), arguments })
    }

    fn function_list(&mut self, head: &Head) -> Result<List> {
        const BODY: &str = "the function's body";
        if self.at(Symbol::OpenBrace) {
            return self.braced_list(if head.names.is_empty() { Mode::Argument } else { Mode::Command });
        }
        if head.has_keyword {
            self.wait_for(BODY)?;
            return if self.on(Opt::ShortLoops) { self.short_body() } else { Err(self.expected("a {")) };
        }
        let command = self.command()?.ok_or_else(|| self.expected(BODY).counted_from(head.line))?;
        let span = command.span.clone();
        let first = Pipeline { negated: false, coproc: false, commands: vec![command], span: span.clone() };
        Ok(List { statements: vec![Statement { first, rest: Vec::new(), ending: Ending::Wait, span }] })
    }
}

fn has_no_lists(list: &List) -> bool {
    let mut commands = list.statements.iter().flat_map(|statement| &statement.first.commands);
    commands.all(|it| {
        matches!(it.kind, CommandKind::Simple(_) | CommandKind::Condition(_) | CommandKind::Arithmetic(_))
    })
}
