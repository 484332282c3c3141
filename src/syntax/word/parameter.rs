//! `$name` and `${…}`: the switches, the subject and its subscripts.

use std::rc::Rc;

use bstr::ByteSlice;

use super::{Cursor, Quoting};
use crate::{
    error::{Error, ErrorKind, Result},
    options::Opt,
    source::Span,
    syntax::{
        Context,
        tree::{
            Body, Flags, Operator, OperatorKind, Parameter, Part, PartKind, Subject, Subscript, Switch,
            Switches,
        },
    },
};

const ONE_CHARACTER_NAMES: &[u8] = b"@*#?-$!";

pub(super) fn bad_substitution(span: &Span, reason: &str) -> Error {
    Error::new("bad substitution").at(span).because(reason)
}

/// Keeps a mistake for the time when it is expanded. Passing a limit is no mistake, and stops the parse.
fn deferred<T>(parsed: Result<T>, invalid: impl FnOnce(Error) -> T) -> Result<T> {
    match parsed {
        Err(error) if error.kind != ErrorKind::Limit => Ok(invalid(error.into_failure())),
        other => other,
    }
}

impl Context<'_> {
    pub(super) fn braced_parameter(&self, cursor: &mut Cursor, quoted: bool) -> Result<PartKind> {
        let start = cursor.at;
        self.skip_to_closing_brace(cursor, quoted)?;
        let inside = cursor.since(start + 2);
        cursor.at += 1;
        let parsed = self.inside_braces(&inside, &cursor.since(start), quoted);
        deferred(parsed.map(|parameter| PartKind::Parameter(Box::new(parameter))), PartKind::Invalid)
    }

    fn inside_braces(&self, inside: &Span, whole: &Span, quoted: bool) -> Result<Parameter> {
        let mut cursor = Cursor::new(inside);
        cursor.skip_continuations();
        let flags = self.flags(&mut cursor, whole)?;
        cursor.skip_continuations();
        let switches = self.switches(&mut cursor, Some(&flags));
        if cursor.peek() == Some(b'+') {
            return Err(bad_substitution(
                &cursor.remainder(),
                "A + here must be followed by the name of a parameter.",
            ));
        }
        let body = self.parse_body(&cursor.remainder(), quoted)?;
        Ok(Parameter { flags, switches, body: Rc::new(body), braced: true })
    }

    /// Reads what stands between the switches and the closing brace.
    pub fn parse_body(&self, text: &Span, quoted: bool) -> Result<Body> {
        let mut cursor = Cursor::new(text);
        let subject = self.subject(&mut cursor, quoted)?;
        let subject_span = cursor.since(text.start);
        cursor.skip_continuations();
        let tail = cursor.remainder();
        let mut subscripts = Vec::new();
        while cursor.peek() == Some(b'[') {
            subscripts.push(self.subscript_at(&mut cursor, quoted)?);
            cursor.skip_continuations();
        }
        let span = cursor.remainder();
        let kind = deferred(self.operator(&span, quoted), |error| Some(OperatorKind::Invalid(error)))?;
        Ok(Body {
            subject,
            subject_span,
            subscripts,
            operator: kind.map(|kind| Operator { kind, span }),
            tail,
        })
    }

    /// Reads `name` or `name[subscript]` from the start of a value, and gives what follows it.
    pub fn parse_reference(&self, text: &Span) -> Result<(Option<String>, Option<Subscript>, Span)> {
        let mut cursor = Cursor::new(text);
        let name = self.name(&mut cursor);
        let has_subscript = name.is_some() && cursor.peek() == Some(b'[');
        let subscript = if has_subscript { Some(self.subscript_at(&mut cursor, false)?) } else { None };
        Ok((name, subscript, cursor.remainder()))
    }

    /// A `$` without braces. Leaves the cursor alone if the `$` is ordinary text.
    pub(super) fn bare_parameter(
        &self,
        at: &mut Cursor,
        quoting: Option<Quoting>,
    ) -> Result<Option<PartKind>> {
        let mut cursor = at.clone();
        cursor.at += 1;
        let switches = self.switches(&mut cursor, None);
        let start = cursor.at;
        let has_switches = start > at.at + 1;
        let subject = if has_switches && starts_substitution(cursor.rest()) {
            self.subject(&mut cursor, quoting.is_some())?
        } else {
            self.name(&mut cursor).map_or(Subject::Nothing, Subject::Name)
        };
        let (subject_span, tail_start) = (cursor.since(start), cursor.at);
        let (subscripts, operator) = match &subject {
            Subject::Nothing if !has_switches => return Ok(None),
            Subject::Name(name) => self.bare_tail(&mut cursor, name, quoting)?,
            _ => (Vec::new(), None),
        };
        let body = Body { subject, subject_span, subscripts, operator, tail: cursor.since(tail_start) };
        *at = cursor;
        let parameter = Parameter { flags: Flags::default(), switches, body: Rc::new(body), braced: false };
        Ok(Some(PartKind::Parameter(Box::new(parameter))))
    }

    /// Without braces there is at most one subscript, and then modifiers.
    fn bare_tail(
        &self,
        cursor: &mut Cursor,
        name: &str,
        quoting: Option<Quoting>,
    ) -> Result<(Vec<Subscript>, Option<Operator>)> {
        let mut subscripts = Vec::new();
        let is_positional = name != "0" && name.starts_with(|first: char| first.is_ascii_digit());
        let gap = cursor.continuations_at(0);
        if cursor.rest().get(gap) == Some(&b'[') && !is_positional {
            cursor.at += gap;
            let start = cursor.at;
            let word = cursor.span(start..self.end_of_word(cursor, quoting));
            let mut inner = Cursor::new(&word);
            match self.subscript_at(&mut inner, quoting.is_some()) {
                Ok(subscript) => subscripts.push(subscript),
                Err(error) => {
                    let kind = deferred(Err(error), OperatorKind::Invalid)?;
                    return Ok((subscripts, Some(Operator { kind, span: cursor.take(1) })));
                }
            }
            cursor.at = inner.at;
        }
        Ok((subscripts, self.bare_modifiers(cursor, quoting)))
    }

    /// How far a subscript or modifier without braces can reach: to the end of the word or of its quotes.
    pub(super) fn end_of_word(&self, from: &Cursor, quoting: Option<Quoting>) -> usize {
        let (mut cursor, mut parentheses, mut brackets) = (from.clone(), 0_usize, 0_usize);
        while let Some(byte) = cursor.peek() {
            match (byte, quoting) {
                (b'[', _) => brackets += 1,
                // Nothing can follow the subscript but modifiers.
                (b']', _) if brackets == 1 && from.peek() == Some(b'[') => return cursor.at + 1,
                (b']', _) => brackets = brackets.saturating_sub(1),
                (b'"', Some(Quoting::Double)) => match quoted_key_length(cursor.rest()) {
                    Some(length) if brackets > 0 => cursor.at += length - 1,
                    _ => break,
                },
                (b'(', None) => parentheses += 1,
                (b')', None) if parentheses > 0 => parentheses -= 1,
                (b'<', None) if is_number_range(cursor.rest()) => {
                    cursor.at += cursor.rest().find_byte(b'>').unwrap_or(0)
                }
                (b' ' | b'\t' | b'\n' | b'|' | b'<' | b'>' | b')' | b';' | b'&', None)
                    if parentheses == 0 =>
                {
                    break;
                }
                _ => {}
            }
            if self.skip_one(&mut cursor, quoting.is_some()).is_err() {
                break;
            }
        }
        cursor.at
    }

    /// `flags` is none without braces.
    fn switches(&self, cursor: &mut Cursor, flags: Option<&Flags>) -> Switches {
        let mut switches = Switches::default();
        loop {
            let start = cursor.at;
            let [byte, ref after @ ..] = *cursor.rest() else { return switches };
            let switch = match byte {
                b'^' => &mut switches.distribute,
                b'=' => &mut switches.split,
                b'~' => &mut switches.pattern,
                b'#' if self.hash_means_length(after, flags.is_some()) => {
                    switches.length = Some(cursor.take(1));
                    continue;
                }
                b'+' if self.name_length(after) > 0
                    || (flags.is_some_and(|flags| flags.has(b'P')) && starts_substitution(after)) =>
                {
                    switches.is_set = Some(cursor.take(1));
                    continue;
                }
                _ => return switches,
            };
            cursor.at += 1;
            let on = !cursor.eat(byte);
            *switch = Some(Switch { on, span: cursor.since(start) });
        }
    }

    /// Otherwise the `#` is the name of the number of positional parameters, as in `${##1}`.
    fn hash_means_length(&self, after: &[u8], braced: bool) -> bool {
        if !braced && self.grammar.options.on(Opt::PosixIdentifiers) {
            return false;
        }
        match after {
            [b'*' | b'@' | b'?' | b'$' | b'-', ..] | [b':', b'-', ..] => true,
            [b'#'] => braced,
            _ => self.name_length(after) > 0,
        }
    }

    fn subject(&self, cursor: &mut Cursor, quoted: bool) -> Result<Subject> {
        let own_quotes = cursor.rest().strip_prefix(b"\"").is_some_and(starts_substitution);
        if !own_quotes && !starts_substitution(cursor.rest()) {
            // Stray quotes around a name mean nothing: `${"name"}`.
            while cursor.eat(b'"') {}
            let name = self.name(cursor);
            while cursor.eat(b'"') {}
            return Ok(name.map_or(Subject::Nothing, Subject::Name));
        }
        cursor.at += usize::from(own_quotes);
        let (start, quoted) = (cursor.at, quoted || own_quotes);
        let kind = self.dollar(cursor, quoted.then_some(Quoting::Double))?;
        let inner = Part { kind, span: cursor.since(start) };
        if own_quotes && cursor.peek() == Some(b'}') {
            // Quotes hide an opening brace, so in `${"${u:-{a}}"…}` this one ends the outer level.
            cursor.at = cursor.within.end;
        } else if own_quotes && !cursor.eat(b'"') {
            return Err(bad_substitution(&cursor.remainder(), "Text cannot follow a nested substitution."));
        }
        Ok(Subject::Nested { inner, quoted })
    }

    fn name(&self, cursor: &mut Cursor) -> Option<String> {
        let rest = cursor.rest();
        let length = match rest.first()? {
            b'0'..=b'9' => rest.iter().take_while(|byte| byte.is_ascii_digit()).count(),
            byte if ONE_CHARACTER_NAMES.contains(byte) => 1,
            _ => Some(self.name_length(rest)).filter(|&length| length > 0)?,
        };
        let mut name = cursor.take(length).text().to_str_lossy().into_owned();
        let is_word = !rest[0].is_ascii_digit() && !ONE_CHARACTER_NAMES.contains(&rest[0]);
        while let gap @ 1.. = cursor.continuations_at(0)
            && let more @ 1.. = self.name_length(&cursor.rest()[gap..])
            && is_word
        {
            cursor.at += gap;
            name.push_str(&cursor.take(more).text().to_str_lossy());
        }
        Some(name)
    }
}

fn starts_substitution(text: &[u8]) -> bool {
    text.starts_with(b"${") || text.starts_with(b"$(")
}

/// In `"$table["key"]"` the inner quotes do not end the subscript.
fn quoted_key_length(text: &[u8]) -> Option<usize> {
    let inside = text[1..].iter().take_while(|byte| !b"\" \t\n;&|<>()".contains(byte)).count();
    (text.get(1 + inside) == Some(&b'"')).then_some(inside + 2)
}

/// `<1-9>` is part of a word, not a redirection.
fn is_number_range(text: &[u8]) -> bool {
    let mut signs = text.iter().filter(|byte| !byte.is_ascii_digit());
    b"<->".iter().all(|wanted| signs.next() == Some(wanted))
}
