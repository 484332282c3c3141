//! The code of a function. One that was imported stays text until it is needed, since a shell may have thousands.

use std::{cell::OnceCell, collections::BTreeSet, ops::Deref, rc::Rc};

use bstr::BString;

use crate::{
    error::{Error, Result},
    options::{Emulation, Opt, Options},
    source::{Origin, Source},
    syntax::{
        Context, Grammar,
        alias::Aliases,
        tree::{Argument, CommandKind, FunctionBody, List, PartKind},
    },
};

#[derive(Clone, Debug)]
pub enum Body {
    Parsed(Rc<FunctionBody>),
    Imported(Rc<Imported>),
}

#[derive(Debug)]
pub struct Imported {
    name: BString,
    text: BString,
    tree: OnceCell<Rc<FunctionBody>>,
}

impl Body {
    /// `text` is as `$functions` has it.
    pub fn imported(name: &[u8], text: &[u8]) -> Self {
        Self::Imported(Rc::new(Imported { name: name.into(), text: text.into(), tree: OnceCell::new() }))
    }

    /// What `$functions` had for an imported function, which saves parsing and printing it.
    pub fn imported_text(&self) -> Option<&BString> {
        if let Self::Imported(imported) = self { Some(&imported.text) } else { None }
    }

    /// False for imported text that does not parse. Calling such a function is an error.
    pub fn is_sound(&self) -> bool {
        self.imported_text().is_none_or(|text| parse(text).is_ok())
    }
}

impl From<Rc<FunctionBody>> for Body {
    fn from(tree: Rc<FunctionBody>) -> Self {
        Self::Parsed(tree)
    }
}

impl Deref for Body {
    type Target = FunctionBody;

    fn deref(&self) -> &FunctionBody {
        match self {
            Self::Parsed(tree) => tree,
            Self::Imported(it) => {
                it.tree.get_or_init(|| parse(&it.text).unwrap_or_else(|error| failing(&it.name, &error)))
            }
        }
    }
}

/// Nothing tells under which options zsh read the function, but it was most likely its own or those of sh.
fn parse(text: &[u8]) -> Result<Rc<FunctionBody>> {
    parse_as(text, Emulation::Zsh).or_else(|error| parse_as(text, Emulation::Sh).map_err(|_| error))
}

fn parse_as(text: &[u8], emulation: Emulation) -> Result<Rc<FunctionBody>> {
    // Only a function with redirections is listed with its braces.
    if !text.starts_with(b"{") {
        return parse_list(text, emulation).map(plain_body);
    }
    let list = parse_list(&[b"f () ", text].concat(), emulation)?;
    match list.statements.first().and_then(|statement| statement.first.commands.first()).map(|it| &it.kind) {
        Some(CommandKind::Function { body, .. }) => Ok(Rc::clone(body)),
        _ => Err(Error::new("invalid function definition")),
    }
}

/// Without aliases, which zsh replaced when it read the function.
fn parse_list(text: &[u8], emulation: Emulation) -> Result<List> {
    let mut options = Options::of(emulation);
    options.set(Opt::Aliases, false);
    let (aliases, disabled_words) = (&Aliases::default(), &BTreeSet::new());
    let grammar =
        Grammar { options: &options, aliases, disabled_words, knows_private: true, comment: Some(b'#') };
    Context::new(grammar).parse_all(&Source::new(text, Origin::Evaluated { at: None }).whole())
}

fn plain_body(list: List) -> Rc<FunctionBody> {
    Rc::new(FunctionBody::from(list))
}

/// A body of one word, which is an error when it is reached.
fn failing(name: &[u8], cause: &Error) -> Rc<FunctionBody> {
    let error = Error::new([b"cannot import the function ", name, b": ", &cause.message].concat()).because(
        "zsh lists the function as code that does not parse, as it does for 'it''s' under RC_QUOTES.",
    );
    let mut list = parse_list(b"not-imported", Emulation::Zsh).unwrap_or_default();
    let command = list.statements.first_mut().and_then(|statement| statement.first.commands.first_mut());
    if let Some(CommandKind::Simple(simple)) = command.map(|command| &mut command.kind)
        && let Some(Argument::Word(word)) = simple.arguments.first_mut()
        && let Some(part) = word.parts.first_mut()
    {
        part.kind = PartKind::Invalid(error);
    }
    plain_body(list)
}
