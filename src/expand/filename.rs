//! Filename expansion: `~` and `=` at the start of a word.

use std::rc::Rc;

use bstr::{BString, ByteSlice};

use super::{Expander, Field};
use crate::{
    error::{Error, Result},
    options::Opt,
    os::{files, locale::Class},
    state::Type,
    text::{Char, Text, provenance::MakerKind},
    trace::{
        Detail,
        word::{Lookup, LookupKind, Word},
    },
};

/// Where in a word `~` and `=` are looked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Places {
    Start,
    /// The value of an assignment: at the start and after each colon.
    Value,
    /// An argument under MAGIC_EQUAL_SUBST: at the start, after the first `=`, and after each later colon.
    AfterEquals,
}

impl Places {
    /// The offsets of the active `~` and `=` that may start an expansion.
    fn candidates(self, word: &Text) -> impl Iterator<Item = usize> {
        let list_start = match self {
            Self::Start => None,
            Self::Value => Some(0),
            Self::AfterEquals => {
                (1..word.len()).find(|&at| word.active_byte(at) == Some(b'=')).map(|at| at + 1)
            }
        };
        let in_list = list_start.into_iter().flat_map(move |start| {
            (start.max(1)..word.len()).filter(move |&at| at == start || word.bytes()[at - 1] == b':')
        });
        std::iter::once(0).chain(in_list).filter(|&at| matches!(word.active_byte(at), Some(b'~' | b'=')))
    }

    /// Where the name that starts at `from` ends. Qualifiers are not part of it: `=ls(:t)`.
    fn name_end(self, word: &Text, from: usize, ends_at_slash: bool) -> usize {
        let ends = |&at: &usize| match word.bytes()[at] {
            b'/' => ends_at_slash,
            b':' => self != Self::Start,
            byte => byte == b'(' && word.is_active(at),
        };
        (from..word.len()).find(ends).unwrap_or(word.len())
    }
}

impl Expander<'_> {
    pub fn expand_filename(&mut self, field: &mut Field, places: Places) -> Result<()> {
        let (word, mark) = (&field.text, self.state().taint.mark());
        let mut candidates = places.candidates(word).peekable();
        if candidates.peek().is_none() {
            return Ok(());
        }
        let step = self
            .tracer()
            .open(&field.span, |budget| (Detail::Word(Word::Filename(Vec::new())), budget.word(word)));
        let (mut expanded, mut copied, mut lookups) = (Text::default(), 0, Vec::new());
        for at in candidates {
            let Some(lookup) = (if at < copied { None } else { self.look_up(word, at, places)? }) else {
                continue;
            };
            if let Some(path) = &lookup.path {
                expanded.append_range(word, copied..at);
                match self.state().taint.read_unknown_since(mark) {
                    true => expanded.push_literal(Text::placeholder(&lookup.code).bytes()),
                    false => expanded.push_literal(path),
                }
                copied = at + lookup.code.len();
                word.derive(at..copied, MakerKind::Filename).inspect(|maker| expanded.credit(maker, None));
            } else if self.on(Opt::Nomatch) && !word.unknown && !self.state().taint.read_unknown_since(mark) {
                return Err(not_found(&lookup));
            }
            lookups.push(lookup);
        }
        expanded.append_range(word, copied..word.len());
        expanded.keep_empty = true;
        expanded.unknown |= self.state().taint.read_unknown_since(mark);
        if copied == 0 && (lookups.is_empty() || expanded.unknown) {
            self.tracer().discard(step);
        } else {
            self.tracer().close(step, |step, budget| {
                lookups.truncate(budget.items);
                (step.detail, step.after) = (Detail::Word(Word::Filename(lookups)), budget.word(&expanded));
            });
        }
        field.text = expanded;
        Ok(())
    }

    /// The `~name` that best abbreviates `path`, and how many bytes of `path` it stands for.
    pub fn directory_name(&mut self, path: &[u8]) -> Result<Option<(BString, usize)>> {
        let state = self.state();
        let home = state.special_text("HOME").filter(|home| home.len() > 1).map(|home| (&b""[..], home));
        let named = state.directories.named.iter().map(|(name, directory)| (name.as_slice(), directory));
        let saving = |(name, directory): &(&[u8], &BString)| directory.len().saturating_sub(name.len());
        let fits = |entry: &(&[u8], &BString)| {
            matches!(path.strip_prefix(entry.1.as_slice()), Some([] | [b'/', ..]))
                && saving(entry) > 0
                && !matches!(entry.0, b"PWD" | b"OLDPWD")
        };
        let best = named.chain(home).filter(fits).max_by_key(saving);
        let saved = best.as_ref().map_or(0, saving);
        let fixed = best.map(|(name, directory)| ([b"~", name].concat().into(), directory.len()));
        let dynamic = self.ask_directory_functions("d", path)?.and_then(|reply| {
            let length: usize = reply.get(1)?.to_str().ok()?.parse().ok()?;
            (length > saved)
                .then(|| ([b"~[", reply[0].as_slice(), b"]"].concat().into(), length.min(path.len())))
        });
        Ok(dynamic.or(fixed))
    }

    /// Nothing if the text at `at` has no form that expands.
    fn look_up(&mut self, word: &Text, at: usize, places: Places) -> Result<Option<Lookup>> {
        let bytes = word.bytes();
        let (end, found) = if bytes[at] == b'=' {
            let end = places.name_end(word, at + 1, false);
            let applies =
                self.on(Opt::Equals) && at + 1 < word.len() && word.active_byte(at + 1) != Some(b'(');
            (
                end,
                applies.then(|| {
                    self.state().note_files_read();
                    let path = self.state().find_program(&bytes[at + 1..end]);
                    (LookupKind::Command, path.filter(|path| files::is_executable_file(path)))
                }),
            )
        } else if word.active_byte(at + 1) == Some(b'[') {
            let close = (at..word.len()).find(|&at| word.active_byte(at) == Some(b']'));
            let Some(close) = close else { return Ok(None) };
            let reply = self.ask_directory_functions("n", &bytes[at + 2..close])?;
            (close + 1, Some((LookupKind::Dynamic, reply.and_then(|reply| reply.first().cloned()))))
        } else {
            let end = places.name_end(word, at + 1, true);
            (end, self.directory(&bytes[at + 1..end]))
        };
        Ok(found.map(|(kind, path)| Lookup { code: bytes[at..end].into(), kind, path }))
    }

    fn directory(&mut self, name: &[u8]) -> Option<(LookupKind, Option<BString>)> {
        let state = self.state();
        let in_name = |(_, character): (_, Char)| {
            matches!(character, Char::Valid('_' | '-' | '.')) || character.is(Class::Alnum)
        };
        let (kind, path) = match (name, stack_position(name)) {
            (b"", _) => {
                return Some((
                    LookupKind::Home,
                    Some(state.special_text("HOME").cloned().unwrap_or_default()),
                ));
            }
            (b"+", _) => (LookupKind::Current, Some(&state.directories.current)),
            (b"-", _) => (LookupKind::Previous, Some(&state.directories.previous)),
            (_, Some(position)) => {
                let from_bottom = name[0] == if state.on(Opt::PushdMinus) { b'+' } else { b'-' };
                let mut stack = std::iter::once(&state.directories.current).chain(&state.directories.stack);
                let path = if from_bottom { stack.nth_back(position) } else { stack.nth(position) };
                (LookupKind::Stack { position, from_bottom }, path)
            }
            _ => return state.charset().chars(name).all(in_name).then(|| self.named_directory(name)),
        };
        if state.taint.directory_unknown || (name != b"+" && !state.knows_earlier_directories()) {
            state.taint.note_unknown_read();
        }
        Some((kind, path.cloned()))
    }

    fn named_directory(&mut self, name: &[u8]) -> (LookupKind, Option<BString>) {
        let is_named = self.state().directories.named.contains_key(name.as_bstr());
        let path = self.state_mut().named_directory(name);
        let kind = match &path {
            _ if is_named => LookupKind::Named,
            Some(_) if self.state().scalar(&name.to_str_lossy()) == path => LookupKind::Parameter,
            _ => LookupKind::User,
        };
        (kind, path)
    }

    /// The `$reply` of the first directory-name function that succeeds.
    fn ask_directory_functions(&mut self, mode: &str, subject: &[u8]) -> Result<Option<Rc<Vec<BString>>>> {
        let others = self.state().array("zsh_directory_name_functions").unwrap_or_default();
        let names =
            std::iter::once(&b"zsh_directory_name"[..]).chain(others.iter().map(|name| name.as_slice()));
        for name in names {
            let status = self.state().status;
            let outcome = self.host.call_function(name, vec![mode.into(), subject.into()])?;
            self.state_mut().status = status;
            if outcome == Some(0) && matches!(self.state().describe("reply"), Some((Type::Array, _))) {
                return Ok(self.state().array("reply"));
            }
        }
        Ok(None)
    }
}

/// Without a sign, three digits or more are a user's name.
fn stack_position(name: &[u8]) -> Option<usize> {
    let digits = match name {
        [b'+' | b'-', digits @ ..] => digits,
        [_] | [_, _] => name,
        _ => return None,
    };
    let is_number = !digits.is_empty() && digits.iter().all(u8::is_ascii_digit);
    is_number.then(|| digits.to_str_lossy().parse().unwrap_or(usize::MAX))
}

fn not_found(Lookup { code, kind, .. }: &Lookup) -> Error {
    let name = &code[1..];
    match kind {
        LookupKind::Command => Error::new([name, b" not found"].concat())
            .because("A word that starts with = stands for the path of a program. Quote the = to keep it."),
        LookupKind::Stack { .. } => Error::new("not enough directory stack entries.")
            .because("A tilde and a number name an entry of the stack that dirs -v lists."),
        LookupKind::Dynamic => Error::about("no directory expansion", code)
            .because("~[name] asks zsh_directory_name and its hook functions, and none gave a directory."),
        _ => Error::about("no such user or named directory", name).because(
            "After ~ comes a user, a name from hash -d, or a parameter that holds an absolute path.",
        ),
    }
}
