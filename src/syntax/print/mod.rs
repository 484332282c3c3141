//! Trees as text again, laid out as zsh lays them out for `functions` and for job listings.

mod compound;
mod simple;

use bstr::BString;

use super::tree::{Command, Connector, Ending, FunctionBody, List, Pipeline, Statement};

/// One level of indentation, unless `functions -x` asks for another.
pub const TAB: &[u8] = b"\t";

/// What follows `name () ` in the output of `functions`: the braces, the body and any redirections.
pub fn function(body: &FunctionBody, indent: &[u8]) -> BString {
    let mut printer = Printer::new(Some(indent));
    printer.push("{");
    printer.indented(&body.list);
    printer.line("}");
    printer.redirections(&body.redirections);
    printer.finish()
}

/// The value of `$functions[name]`.
pub fn function_value(body: &FunctionBody) -> BString {
    if !body.redirections.is_empty() {
        return function(body, TAB);
    }
    let mut printer = Printer { depth: 1, ..Printer::new(Some(TAB)) };
    printer.push(TAB);
    body.list.print(&mut printer);
    printer.finish()
}

/// With each statement on a line of its own, as in `$ZSH_DEBUG_CMD` and the listing of `trap`.
pub fn lines(node: &impl Node) -> BString {
    printed(node, Some(TAB))
}

/// On one line and without the bodies of functions, as in `jobs`.
pub fn one_line(node: &impl Node) -> BString {
    printed(node, None)
}

fn printed(node: &impl Node, indent: Option<&[u8]>) -> BString {
    let mut printer = Printer::new(indent);
    node.print(&mut printer);
    printer.finish()
}

/// A list, a statement, a pipeline or a command.
pub trait Node {
    fn print(&self, printer: &mut Printer);
}

pub struct Printer<'a> {
    text: Vec<u8>,
    /// None for the one-line form.
    indent: Option<&'a [u8]>,
    depth: usize,
    /// The here-documents that follow the current line.
    documents: Vec<u8>,
}

impl<'a> Printer<'a> {
    fn new(indent: Option<&'a [u8]>) -> Self {
        Self { text: Vec::new(), indent, depth: 0, documents: Vec::new() }
    }

    fn finish(mut self) -> BString {
        self.text.append(&mut self.documents);
        self.text.into()
    }

    fn push(&mut self, text: impl AsRef<[u8]>) {
        self.text.extend_from_slice(text.as_ref());
    }

    /// Starts a new line, for which the one-line form has `instead`.
    fn break_or(&mut self, instead: &str) {
        let Some(indent) = self.indent else { return self.push(instead) };
        self.text.append(&mut self.documents);
        self.push("\n");
        (0..self.depth).for_each(|_| self.push(indent));
    }

    fn line(&mut self, text: &str) {
        self.break_or("; ");
        self.push(text);
    }

    fn deeper(&mut self, print: impl FnOnce(&mut Self)) {
        self.depth += 1;
        print(self);
        self.depth -= 1;
    }

    /// `list` one level in, from a new line.
    fn indented(&mut self, list: &List) {
        self.deeper(|printer| {
            printer.line("");
            list.print(printer);
        });
    }

    fn separated<T>(&mut self, items: &[T], separator: &str, print: impl Fn(&mut Self, &T)) {
        for (index, item) in items.iter().enumerate() {
            self.push(if index > 0 { separator } else { "" });
            print(self, item);
        }
    }
}

impl Node for List {
    fn print(&self, printer: &mut Printer) {
        let mut previous = None;
        for statement in &self.statements {
            match previous.replace(statement.ending) {
                Some(Ending::Wait) => printer.break_or("; "),
                Some(_) => printer.break_or(" "),
                None => {}
            }
            statement.print(printer);
            printer.push(match statement.ending {
                Ending::Wait => "",
                Ending::Background => " &",
                Ending::Disown => " &|",
            });
        }
    }
}

/// Without its `&`, which belongs to the list.
impl Node for Statement {
    fn print(&self, printer: &mut Printer) {
        self.first.print(printer);
        for (connector, pipeline) in &self.rest {
            printer.push(if *connector == Connector::And { " && " } else { " || " });
            pipeline.print(printer);
        }
    }
}

impl Node for Pipeline {
    fn print(&self, printer: &mut Printer) {
        let keyword = if self.coproc {
            "coproc "
        } else if self.negated {
            "! "
        } else {
            ""
        };
        printer.push(keyword);
        let start = printer.text.len();
        printer.separated(&self.commands, " | ", |printer, command| command.print(printer));
        if printer.text.len() == start && !keyword.is_empty() {
            printer.text.pop();
        }
    }
}

impl Node for Command {
    fn print(&self, printer: &mut Printer) {
        printer.command(&self.kind);
        printer.redirections(&self.redirections);
    }
}
