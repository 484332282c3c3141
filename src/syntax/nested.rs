//! The code inside command and process substitutions: parsed where it is read, and again when it runs if
//! it would then be read differently.

use std::{cell::RefCell, collections::HashMap, rc::Rc};

use super::{
    Context, Grammar,
    error::{blames_substitution, error_line, near},
    lexer::Supply,
    parser::Parser,
    tree::List,
};
use crate::{
    error::{Error, ErrorKind, Result},
    options::Options,
    source::Span,
};

/// The code inside a command or process substitution. Its tree comes from [`Context::body_of`].
#[derive(Clone, Debug)]
pub struct Nested {
    pub code: Span,
    parsed: Box<RefCell<Option<Parsed>>>,
}

type Parsed = (Stamp, Rc<List>);

/// Stands for the [`Grammar`] under which a tree was made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Stamp {
    options: Options,
    aliases: u64,
    disabled_words: usize,
    knows_private: bool,
    comment: Option<u8>,
}

impl Grammar<'_> {
    fn stamp(&self) -> Stamp {
        Stamp {
            options: *self.options,
            aliases: self.aliases.generation(),
            disabled_words: self.disabled_words.len(),
            knows_private: self.knows_private,
            comment: self.comment,
        }
    }
}

/// The substitutions already read, by source and offset, each with the text that it was read from.
/// Some text is read twice, such as the subscript in `a[$(…)]=1`; nested, that would take exponential time.
/// A failure holds only for text with the same end, and `"$a[$(` is read up to two different ends.
#[derive(Default)]
pub(super) struct Seen(RefCell<HashMap<(usize, usize), Vec<Reading>>>);

type Reading = (Span, Result<Nested>);

impl Context<'_> {
    /// Parses the inside of `$(…)` or `<(…)`. `rest` starts after the `(`; gives the offset after the `)`.
    pub(super) fn parse_parenthesised(&self, rest: &Span) -> Result<(Nested, usize)> {
        let key = (Rc::as_ptr(&rest.source).addr(), rest.start);
        let still_holds = |(read_from, result): &&Reading| match result {
            Ok(nested) => nested.code.end < rest.end,
            Err(_) => read_from.end == rest.end,
        };
        let known = self
            .seen
            .0
            .borrow()
            .get(&key)
            .and_then(|readings| Some(readings.iter().find(still_holds)?.1.clone()));
        let nested = known.unwrap_or_else(|| {
            let result = self.read_parenthesised(rest).map_err(|error| inside_substitution(error, rest));
            self.seen.0.borrow_mut().entry(key).or_default().push((rest.clone(), result.clone()));
            result
        })?;
        let end = nested.code.end + 1;
        Ok((nested, end))
    }

    fn read_parenthesised(&self, rest: &Span) -> Result<Nested> {
        let (list, end) = self.nested(|| Parser::new(self, rest, Supply::Complete)?.until_parenthesis())?;
        let parsed = Box::new(RefCell::new(Some((self.grammar.stamp(), Rc::new(list)))));
        Ok(Nested { code: rest.source.span(rest.start..end - 1), parsed })
    }

    /// The inside of backquotes, which zsh does not parse until it runs them.
    pub(super) fn defer(&self, code: Span) -> Nested {
        Nested { code, parsed: Box::default() }
    }

    /// The tree of a substitution. It is parsed anew if aliases or options have changed since it was read,
    /// because zsh parses it when it runs: `alias a=b; print $(a)` runs `b`.
    pub fn body_of(&self, nested: &Nested) -> Result<Rc<List>> {
        let stamp = self.grammar.stamp();
        if let Some((_, list)) =
            nested.parsed.borrow().as_ref().filter(|(made_under, _)| *made_under == stamp)
        {
            return Ok(Rc::clone(list));
        }
        let list = Rc::new(self.parse_all(&nested.code).map_err(when_run)?);
        nested.parsed.replace(Some((stamp, Rc::clone(&list))));
        Ok(list)
    }
}

/// The error of code that is found wanting only when it is to run.
fn when_run(error: Error) -> Error {
    match &error.span {
        Some(span) if error.kind != ErrorKind::Limit => Error::new("parse error in command substitution")
            .at(span)
            .because(error.reason.clone().unwrap_or_default())
            .after(error),
        _ => error,
    }
}

/// zsh blames the whole substitution, after any complaint about its inside.
fn inside_substitution(error: Error, rest: &Span) -> Error {
    let is_unfinished = matches!(error.kind, ErrorKind::Incomplete { .. });
    if !is_unfinished && error.kind != ErrorKind::Syntax {
        return error;
    }
    let whole = rest.source.span(rest.start.saturating_sub(2)..rest.end);
    let span = error.span.clone().unwrap_or(whole.clone());
    let is_arithmetic = whole.text().starts_with(b"$((") && error.open == ["subsh"];
    let open = if is_arithmetic { vec!["mathsubst"] } else { [&error.open[..], &["cmdsubst"]].concat() };
    let mut outer = Error::of_kind(error.kind.clone(), near(whole.text())).at(&span).inside(open);
    if let Some(reason) = &error.reason {
        outer = outer.because(reason);
    }
    let line = error.named_line.or_else(|| error_line(&error)).unwrap_or_default();
    // zsh drops the rest of the line first.
    let drops_line =
        !is_unfinished && !span.text().ends_with(b"\n") && span.source.text[span.end..].contains(&b'\n');
    let outer = outer.on_line(line + usize::from(drops_line));
    let lacks_only_end = is_unfinished && (error.open.is_empty() || is_arithmetic);
    let earlier =
        if lacks_only_end || blames_substitution(&error) { error.earlier.clone() } else { Some(error) };
    earlier.into_iter().fold(outer, Error::after)
}
