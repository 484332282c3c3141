//! The assignments before a command, and those that stand alone.

use std::rc::Rc;

use bstr::{BString, ByteSlice};

use super::{
    Flow, Shell,
    command::Pipes,
    descriptors::Handle,
    messages::aborted,
    resolve::{Modifiers, Only},
};
use crate::{
    error::Result,
    expand::assign::{Assigned, KeyedElement},
    options::Opt,
    state::{Saved, Type},
    syntax::tree::{Assignment, Command, Simple},
    trace::{Budget, Detail, Shape, Values, execute::Execute},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Lifetime {
    Lasting,
    /// Before a function, under POSIX_BUILTINS.
    LastingExported,
    /// Exported to the program, and undone after it.
    OneProgram,
    OneFunction,
    /// Undone too, but not exported: `x=1 eval printenv x` prints nothing.
    OneBuiltin,
}

impl Lifetime {
    /// The shell itself keeps what `a[1]=x command` and `1=x command` assign.
    fn is_temporary(self, is_element: bool) -> bool {
        self == Self::OneProgram || (matches!(self, Self::OneFunction | Self::OneBuiltin) && !is_element)
    }

    fn exports(self) -> bool {
        matches!(self, Self::OneProgram | Self::OneFunction | Self::LastingExported)
    }
}

impl Shell {
    /// A command with no name. After `exec`, its redirections stay.
    pub(super) fn run_assignments_alone(
        &mut self,
        command: &Command,
        simple: &Simple,
        pipes: Pipes,
        modifiers: &Modifiers,
    ) -> Result<Flow> {
        let is_exec = modifiers.exec;
        let is_strict = is_exec && self.on(Opt::PosixBuiltins) && modifiers.only != Some(Only::Command);
        let xtrace_output = self.xtrace_output();
        // `x=1 exec 3>file` does not set `x`.
        let is_temporary = is_exec && !command.redirections.is_empty() && !is_strict;
        let lifetime = if is_temporary { Lifetime::OneProgram } else { Lifetime::Lasting };
        let mut ran = false;
        let assign = |shell: &mut Self| {
            ran = true;
            shell.with_assignments(&simple.assignments, lifetime, xtrace_output.as_deref(), |shell| {
                if !simple.assignments.is_empty() {
                    shell.xtrace_to(xtrace_output.as_deref(), b"\n");
                }
                shell.state.last_argument.set(None);
                shell.state.status = shell.substitution_status.unwrap_or_default();
                Ok(Flow::Next)
            })
        };
        if !is_exec {
            return self.redirected(&command.redirections, pipes, assign);
        }
        let flow = self.redirected_for_good(&command.redirections, pipes, assign)?;
        if !ran && is_strict { Err(self.fail_strictly(aborted())) } else { Ok(flow) }
    }

    pub(super) fn with_assignments(
        &mut self,
        assignments: &[Assignment],
        lifetime: Lifetime,
        xtrace_output: Option<&Handle>,
        work: impl FnOnce(&mut Self) -> Result<Flow>,
    ) -> Result<Flow> {
        if assignments.is_empty() {
            return work(self);
        }
        self.xtrace_prefix(xtrace_output);
        let mut saved = Vec::new();
        let result = assignments
            .iter()
            .try_for_each(|assignment| self.assign(assignment, lifetime, &mut saved, xtrace_output))
            .map_err(|error| self.abort_xtraced(error, xtrace_output))
            .and_then(|()| work(self));
        saved.into_iter().rev().for_each(|parameter| self.state.restore(parameter));
        result
    }

    fn assign(
        &mut self,
        assignment: &Assignment,
        lifetime: Lifetime,
        saved: &mut Vec<Saved>,
        xtrace_output: Option<&Handle>,
    ) -> Result<()> {
        self.state.taint.start_command();
        let mark = self.state.taint.mark();
        self.xtrace_target(assignment, xtrace_output);
        let mut prepared = self.expander().prepare(assignment)?;
        self.xtrace_value(&prepared.value, xtrace_output);
        let is_element =
            assignment.subscript.is_some() || matches!(prepared.target.first(), Some(b'1'..=b'9'));
        let (temporary, known) =
            (lifetime.is_temporary(is_element), !self.state.taint.read_unknown_since(mark));
        let mut after = Values::default();
        let open = self.tracer.open(&assignment.span, |budget| {
            after = shown(&prepared.value, known, budget);
            let detail =
                Execute::Assignment { target: prepared.target.clone(), append: prepared.append, temporary };
            (Detail::Execute(detail), Values::default())
        });
        let name = || assignment.name.span.text().to_str_lossy();
        let exported = (lifetime.exports() && !is_element)
            .then(|| self.exported_name(&name(), &prepared.value))
            .flatten();
        if temporary {
            saved.extend(
                exported.iter().filter(|other| ***other != *name()).map(|other| self.state.save(other)),
            );
            saved.push(self.state.save(&name()));
        }
        // Under KSH_ARRAYS, text would otherwise go into the first element of an array.
        prepared.replaces |= exported.is_some()
            && self.on(Opt::KshArrays)
            && self
                .state
                .declaration(&name())
                .is_some_and(|old| !old.attributes.special && old.tie.is_none());
        self.expander().assign(assignment, prepared)?;
        if let Some(attributes) = exported.and_then(|name| self.state.attributes_mut(&name)) {
            attributes.exported = true;
        }
        self.tracer.close(open, |step, _| step.after = after);
        Ok(())
    }

    /// A list is not exported, and `cdpath=/a command` exports `$CDPATH`.
    fn exported_name(&self, name: &str, value: &Assigned) -> Option<Rc<str>> {
        let Assigned::Scalar(_) = value else { return None };
        let tie = self
            .state
            .declaration(name)
            .filter(|found| found.kind == Type::Array)
            .and_then(|array| array.tie);
        Some(tie.map_or_else(|| name.into(), |(scalar, _)| scalar))
    }
}

/// `[key]=value`
pub(super) fn keyed_text(element: &KeyedElement) -> BString {
    let sign: &[u8] = if element.append { b"]+=" } else { b"]=" };
    element.key.as_ref().map_or_else(
        || element.value.clone(),
        |key| [b"[", key.as_slice(), sign, &element.value].concat().into(),
    )
}

fn shown(value: &Assigned, known: bool, budget: Budget) -> Values {
    let mut values = match value {
        Assigned::Scalar(text) => budget.list(Shape::Scalar, &[text]),
        Assigned::Array(elements) => budget.list(Shape::Array, elements),
        Assigned::Keyed(elements) => {
            budget.list(Shape::Array, &elements.iter().map(keyed_text).collect::<Vec<_>>())
        }
    };
    values.items.iter_mut().for_each(|item| item.known = known);
    values
}
