//! Finding and reading the definition of an autoloaded function.

use std::rc::Rc;

use bstr::BString;

use super::{Flow, Lines, Shell, resolve::in_directory};
use crate::{
    error::{Error, Result},
    options::{Emulation, Opt, Options},
    os::files::{self, Access},
    source::{Origin, Source, Span},
    state::{FrameKind, Function, Premise},
    syntax::{
        Context, Grammar,
        tree::{Command, CommandKind, FunctionBody, List},
    },
    trace::execute::Hold,
};

impl Shell {
    fn directories_for(&self, function: &Function) -> impl Iterator<Item = BString> + use<> {
        let own = &function.autoload;
        let searches = own.directory.is_none() || own.falls_back;
        let fpath = if searches { self.state.special_array("fpath") } else { Rc::default() };
        own.directory.clone().into_iter().chain((0..fpath.len()).map(move |index| fpath[index].clone()))
    }

    pub(super) fn definition_file(&self, name: &[u8], function: &Function) -> Option<BString> {
        let mut paths = self.directories_for(function).map(|directory| in_directory(&directory, name));
        let is_readable = |path: &BString| {
            files::stat(path).is_ok_and(|found| found.is_file()) && files::can(path, Access::R_OK)
        };
        paths.find(is_readable).map(|path| self.absolute(&path))
    }

    /// zsh would also look in `directory.zwc` and `directory/name.zwc`.
    pub(super) fn missing_definition(&mut self, name: &[u8], function: &Function, span: &Span) -> Error {
        let places = |directory: BString| [in_directory(&directory, name), directory];
        let places: Vec<_> = self.directories_for(function).flat_map(places).collect();
        self.only_compiled(name, &places, span).unwrap_or_else(|| {
            Error::new([name, b": function definition file not found"].concat())
                .because("No directory in $fpath has a file with the function's name.")
        })
    }

    /// The first call of an autoloaded function. If it cannot be loaded, the status is 1 and the line goes on.
    pub(super) fn load_and_call(
        &mut self,
        name: &[u8],
        function: Function,
        arguments: Vec<BString>,
        span: &Span,
    ) -> Result<Flow> {
        let mark = self.state.taint.mark();
        let (loaded, defines_itself) = match self.read_definition(name, &function, span, false) {
            // `$fpath` is unknown, or the line has written the file.
            _ if self.state.taint.read_unknown_since(mark) => {
                self.skip_unknown_code(span);
                self.hold(span, Hold::Unready(name.into()));
                return Ok(self.assume_success(Premise::Succeeds(name.into())));
            }
            Ok(read) => read,
            Err(error) => {
                return Ok(self.named(name, |shell| shell.catch(Err(error)))?.unwrap_or(Flow::Next));
            }
        };
        if !defines_itself {
            self.define_function(name, loaded.clone());
            return self.call_loaded(name, loaded, arguments, Some("loadautofunc"));
        }
        let flow = self.call_loaded(name, loaded, arguments.clone(), Some("evalautofunc"))?;
        match self.function(name).filter(|defined| defined.body.is_some()).cloned() {
            _ if flow == Flow::Exit => Ok(flow),
            Some(defined) => self.call_loaded(name, defined, arguments, Some("loadautofunc")),
            None => {
                let error = Error::new([name, b": function not defined by file"].concat()).at(span);
                self.named(name, |shell| shell.report(&error));
                Ok(self.finish(1))
            }
        }
    }

    /// Replaces the undefined `function` with its definition, without running anything.
    pub(super) fn load(&mut self, name: &[u8], function: &Function, span: &Span) -> Result<()> {
        let (loaded, _) = self.read_definition(name, function, span, true)?;
        self.define_function(name, loaded);
        Ok(())
    }

    /// The file as a function, and whether running that is meant to define the real one, as in ksh.
    /// If so, `then_calls` adds a call of the real one to the end.
    fn read_definition(
        &mut self,
        name: &[u8],
        function: &Function,
        span: &Span,
        then_calls: bool,
    ) -> Result<(Function, bool)> {
        self.state.note_files_read();
        let path = self.definition_file(name, function);
        path.iter().for_each(|path| self.note_status_read(Some(path), true));
        let found = path.and_then(|path| Some((self.read_code(&path, span).ok().flatten()?, path)));
        let (source, path) = found.ok_or_else(|| self.missing_definition(name, function, span))?;
        let mut list = self.parse_definition(name, &source, function)?;
        if let Some((command, body)) = sole_definition(&list, name) {
            let (body, line) = (Some(Rc::clone(body).into()), command.span.line());
            return Ok((
                Function { body, defined_at: (path, line), line_zero: line, ..function.clone() },
                false,
            ));
        }
        let is_ksh_style =
            function.autoload.ksh_style.unwrap_or(self.options_for(function).on(Opt::KshAutoload));
        if is_ksh_style && then_calls {
            let call = Source::new(
                [self.readable(name).as_slice(), b" \"$@\""].concat(),
                Origin::Evaluated { at: None },
            );
            list.statements.extend(self.parse_definition(name, &call, function)?.statements);
        }
        let body = Some(Rc::new(FunctionBody::from(list)).into());
        Ok((Function { body, defined_at: (path, 0), line_zero: 0, ..function.clone() }, is_ksh_style))
    }

    fn options_for(&self, function: &Function) -> Options {
        function.sticky.map_or(self.state.options, |sticky| sticky.applied_to(self.state.options))
    }

    fn parse_definition(&mut self, name: &[u8], source: &Rc<Source>, function: &Function) -> Result<List> {
        // What zsh takes from a `.zwc` file, such as its own library on Debian, was parsed when that was made.
        let is_compiled = matches!(&source.origin, Origin::File(path) if super::compiled::is_compiled(path));
        let mut options = if is_compiled { Options::of(Emulation::Zsh) } else { self.options_for(function) };
        options.set(
            Opt::Aliases,
            options.on(Opt::Aliases) && !function.autoload.without_aliases && !is_compiled,
        );
        let parsed = super::with_stack(|| {
            Context::new(Grammar { options: &options, ..self.state.grammar() }).parse_all(&source.whole())
        });
        parsed.map_err(|error| {
            let enter = |inside: &mut super::Surroundings| {
                (inside.lines, inside.functions) = (Lines::Absolute, inside.functions + 1)
            };
            self.in_frame(FrameKind::Function, name, Default::default(), |shell| {
                shell.within(enter, |shell| shell.abort_final_parsing(error))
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
