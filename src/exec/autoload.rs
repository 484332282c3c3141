//! Finding and reading the definition of an autoloaded function.

use std::rc::Rc;

use bstr::{BString, ByteSlice};

use super::{Lines, Shell, resolve::in_directory};
use crate::{
    error::{Error, Result},
    options::Opt,
    os::files::{self, Access},
    source::{Origin, Source, Span},
    state::{FrameKind, Function},
    syntax::{
        Context, Grammar,
        tree::{Command, CommandKind, FunctionBody, List},
    },
};

pub(super) fn missing_definition(name: &[u8]) -> Error {
    Error::new([name, b": function definition file not found"].concat())
        .because("No directory in $fpath has a file with the function's name.")
}

impl Shell {
    pub(super) fn definition_file(&self, name: &[u8], function: &Function) -> Option<BString> {
        let own = &function.autoload;
        let searches = own.directory.is_none() || own.falls_back;
        let fpath = if searches { self.state.special_array("fpath") } else { Rc::default() };
        let mut paths =
            own.directory.iter().chain(fpath.iter()).map(|directory| in_directory(directory, name));
        paths.find(|path| {
            files::stat(path).is_ok_and(|found| found.is_file()) && files::can(path, Access::R_OK)
        })
    }

    /// Gives the function that a call should run; nothing if it failed to load and the line goes on.
    pub(super) fn load_for_call(
        &mut self,
        name: &[u8],
        function: &Function,
        span: &Span,
    ) -> Result<Option<Function>> {
        let loaded = self.load(name, function, span).map(|()| super::Flow::Next);
        match self.catch(loaded)? {
            Some(_) => Ok(self.function(name).cloned()),
            None => Ok(None),
        }
    }

    /// Replaces the undefined `function` with its definition.
    pub(super) fn load(&mut self, name: &[u8], function: &Function, span: &Span) -> Result<()> {
        let path = self.definition_file(name, function).ok_or_else(|| missing_definition(name))?;
        let source = self.read_code(&path, span).ok().flatten().ok_or_else(|| missing_definition(name))?;
        let is_ksh_style = function.autoload.ksh_style.unwrap_or(self.on(Opt::KshAutoload));
        let mut list = self.parse_definition(name, &source, function)?;
        let mut loaded = Function { defined_at: (path, 0), line_zero: 0, ..function.clone() };
        loaded.body = Some(match sole_definition(&list, name) {
            Some((command, body)) => {
                (loaded.defined_at.1, loaded.line_zero) = (command.span.line(), command.span.line());
                Rc::clone(body)
            }
            None => {
                if is_ksh_style {
                    // The file defines the function, so the first call goes on to that definition.
                    let call = Source::new(
                        [self.readable(name).as_slice(), b" \"$@\""].concat(),
                        Origin::Evaluated { at: None },
                    );
                    list.statements.extend(self.parse_definition(name, &call, function)?.statements);
                    self.check_defines(name, &source)?;
                }
                Rc::new(FunctionBody { list, redirections: Vec::new(), traced: false, span: source.whole() })
            }
        });
        self.define_function(name, loaded);
        Ok(())
    }

    fn check_defines(&self, name: &[u8], source: &Source) -> Result<()> {
        match source.text.contains_str(name) {
            true => Ok(()),
            false => Err(Error::new([name, b": function not defined by file"].concat())),
        }
    }

    fn parse_definition(&mut self, name: &[u8], source: &Rc<Source>, function: &Function) -> Result<List> {
        let mut options = function.sticky.unwrap_or(self.state.options);
        options.set(Opt::Aliases, options.on(Opt::Aliases) && !function.autoload.without_aliases);
        let parsed = super::with_stack(|| {
            Context::new(Grammar { options: &options, ..self.state.grammar() }).parse_all(&source.whole())
        });
        parsed.map_err(|error| {
            let enter = |inside: &mut super::Surroundings| {
                (inside.lines, inside.functions) = (Lines::Absolute, inside.functions + 1)
            };
            self.in_frame(FrameKind::Function, name, Default::default(), |shell| {
                shell.within(enter, |shell| shell.abort_parsing(error.into_failure()))
            })
        })
    }
}

/// The definition of `name`, if that is all that `list` is.
fn sole_definition<'a>(list: &'a List, name: &[u8]) -> Option<(&'a Command, &'a Rc<FunctionBody>)> {
    let [statement] = list.statements.as_slice() else { return None };
    let ([command], []) = (statement.first.commands.as_slice(), statement.rest.as_slice()) else {
        return None;
    };
    let CommandKind::Function { names, body } = &command.kind else { return None };
    matches!(names.as_slice(), [only] if only.as_bare() == Some(name)).then_some((command, body))
}
