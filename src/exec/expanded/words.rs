//! Expanding the words of a command ahead of the command itself, and quoting the results.

use std::rc::Rc;

use bstr::{BString, ByteSlice};

use crate::{
    error::Result,
    exec::Shell,
    expand::assign::{Assigned, KeyedElement, Prepared},
    os::system,
    source::{Source, Span},
    state::{RESERVED_WORDS, Saved, State, Status, Value},
    syntax::{
        alias::AliasTable,
        tree::{AssignedValue, Assignment, Element, Part, PartKind, Word},
    },
    text::{Text, quote},
    trace::Rewrite,
};

/// These will differ in the shell that runs the line.
const PER_PROCESS: [&str; 8] = ["COLUMNS", "HISTCMD", "LINENO", "LINES", "PPID", "SECONDS", "TERM", "TTY"];
/// These look at that process, its terminal or its files.
const ABSENT: [&str; 8] =
    ["errnos", "keymaps", "langinfo", "mapfile", "sysparams", "termcap", "terminfo", "widgets"];
const PER_PROCESS_SIGNS: [&str; 6] = ["$$", "${$", "$!", "${!", "$_", "${_}"];
const STATUS_SIGNS: [&str; 3] = ["$?", "${?", "status"];
/// Matching sets these on the way, and nothing is lost if it does not happen again.
const SCRATCH: [&str; 8] = ["MATCH", "MBEGIN", "MEND", "REPLY", "match", "mbegin", "mend", "reply"];

#[derive(Clone, Copy)]
pub enum Stages {
    All,
    NoGlob,
    Single,
}

/// One command's expansions. What they change is undone before the command really runs.
pub struct Rehearsal<'a> {
    pub shell: &'a mut Shell,
    line: &'a Rc<Source>,
    saved: Vec<Saved>,
}

impl Rehearsal<'_> {
    pub fn of(shell: &mut Shell, line: &Rc<Source>, work: impl FnOnce(&mut Rehearsal)) {
        let ending = (shell.state.status, shell.substitution_status);
        // `n=$RANDOM; print $n` must get the same number both times.
        let seed = system::random() as u32;
        system::seed_random(seed);
        let mut rehearsal = Rehearsal { shell, line, saved: Vec::new() };
        work(&mut rehearsal);
        rehearsal.saved.into_iter().rev().for_each(|saved| shell.state.restore(saved));
        system::seed_random(seed);
        (shell.state.status, shell.substitution_status) = ending;
    }

    /// Nothing if the word must stay as typed.
    pub fn expand(&mut self, word: &Word, stages: Stages) -> Option<Vec<BString>> {
        if has_process(&word.parts) {
            return None;
        }
        let texts = self.if_settled(&word.span, |shell| match stages {
            Stages::All => shell.expander().words(std::slice::from_ref(word)),
            Stages::NoGlob => {
                Ok(shell.expander().fields(&[word])?.into_iter().map(|field| field.text).collect())
            }
            Stages::Single => Ok(vec![shell.expander().single(word)?]),
        })?;
        // `hash -d name=~/$dir` expands its tilde later.
        let is_final = |text: &Text| {
            !(text.unknown || word.span.text().contains_str("=~") && text.bytes().contains_str("=~"))
        };
        texts.iter().all(is_final).then(|| texts.into_iter().map(Text::into_bytes).collect())
    }

    /// A scalar, or an array with keys.
    pub fn whole_value(&mut self, assignment: &Assignment) -> Option<Prepared> {
        let words: Vec<_> = match &assignment.value {
            AssignedValue::Scalar(word) => vec![word],
            AssignedValue::Array(elements) => elements.iter().map(value_of).collect(),
        };
        let prepared = self.if_settled(&assignment.span, |shell| shell.expander().prepare(assignment));
        let prepared = prepared.filter(|_| !words.iter().any(|word| has_process(&word.parts)))?;
        match (&prepared.value, &words[..]) {
            (Assigned::Scalar(value), [word]) => self.replace(word, std::slice::from_ref(value), ""),
            (Assigned::Keyed(elements), _) if elements.iter().all(|element| element.key.is_some()) => {
                for (word, KeyedElement { value, .. }) in words.iter().zip(elements) {
                    self.replace(word, std::slice::from_ref(value), "");
                }
            }
            _ => {}
        }
        Some(prepared)
    }

    /// Makes the assignment until the rehearsal ends. Without a value, its parameter becomes unknown.
    pub fn make(&mut self, assignment: &Assignment, prepared: Option<Prepared>) {
        let name = assignment.name.span.text().to_str_lossy();
        self.saved.push(self.shell.state.save(&name));
        self.shell.state.taint.start_command();
        let prepared = prepared.filter(|_| assignment.subscript.is_none());
        if prepared.is_none_or(|prepared| self.shell.expander().assign(assignment, prepared).is_err()) {
            self.shell.state.make_unknown(&name);
        }
    }

    /// The result of `work`, unless it depends on something held or assigns to a parameter, as `$((n++))` does.
    fn if_settled<T>(&mut self, code: &Span, work: impl FnOnce(&mut Shell) -> Result<T>) -> Option<T> {
        let shell = &mut *self.shell;
        let names = watched_names(code.text(), &shell.state);
        self.saved.extend(names.iter().map(|name| shell.state.save(name)));
        let values =
            |state: &State| names.iter().map(|name| Some(state.get(name)?.value)).collect::<Vec<_>>();
        let (before, can_differ) = (values(&shell.state), can_differ(code.text(), shell.state.status));
        let decisions = shell.decision_count();
        shell.state.taint.start_command();
        let (mark, aside) = (shell.state.taint.mark(), shell.tracer.for_child());
        let tracer = std::mem::replace(&mut shell.tracer, aside);
        let result = work(shell);
        let trace = std::mem::replace(&mut shell.tracer, tracer).finish().unwrap_or_default();
        let is_known = trace.held.is_empty()
            && !shell.state.taint.read_unknown_since(mark)
            && !shell.has_branched_since(decisions);
        let is_unchanged = before.iter().zip(values(&shell.state)).all(|(old, new)| is_same(old, &new));
        result.ok().filter(|_| is_known && is_unchanged && !can_differ)
    }

    pub fn replace(&mut self, word: &Word, values: &[BString], separator: &str) {
        let span = &word.span;
        let is_as_typed = matches!(values, [only] if literal_text(&word.parts).as_ref() == Some(only));
        if is_as_typed || !Rc::ptr_eq(&span.source, self.line) {
            return;
        }
        // In `print $n>file`, a bare 2 would become a descriptor.
        let touches_redirection = matches!(span.source.text.get(span.end), Some(b'<' | b'>'));
        let quoted = |value: &BString| match touches_redirection || means_more(value, &self.shell.state) {
            true => quote::in_portable_quotes(value),
            false => quote::portable(value),
        };
        let code = bstr::join(separator, values.iter().map(quoted)).into();
        self.shell.tracer.rewrite(Rewrite { range: span.range(), code });
    }
}

fn value_of(element: &Element) -> &Word {
    let (Element::Word(value) | Element::Keyed { value, .. }) = element;
    value
}

/// Its path means something only while the command runs.
fn has_process(parts: &[Part]) -> bool {
    parts.iter().any(|part| matches!(part.kind, PartKind::Process(..)))
}

fn literal_text(parts: &[Part]) -> Option<BString> {
    let texts = parts.iter().map(|part| match &part.kind {
        PartKind::Bare(text) | PartKind::Quoted(text) => Some(text.clone()),
        PartKind::DoubleQuoted(inner) => literal_text(inner),
        _ => None,
    });
    Some(bstr::concat(texts.collect::<Option<Vec<_>>>()?).into())
}

/// Whether zsh could take it, bare, for an alias, a reserved word or a history reference.
fn means_more(value: &BString, state: &State) -> bool {
    let suffix = value.rsplit_once_str(".").map(|(_, suffix)| suffix.as_bstr());
    state.aliases.table(AliasTable::Words).contains_key(value)
        || suffix.is_some_and(|suffix| state.aliases.table(AliasTable::Suffixes).contains_key(suffix))
        || RESERVED_WORDS.iter().any(|word| value == word)
        || state.history_characters().iter().flatten().any(|character| value.contains(character))
}

fn names_in(code: &[u8]) -> impl Iterator<Item = &str> {
    let words = code.fields_with(|character| !character.is_alphanumeric() && character != '_');
    words.filter_map(|word| word.to_str().ok())
}

/// The parameters that the code might assign. Special ones may change by merely being read.
fn watched_names<'a>(code: &'a [u8], state: &State) -> Vec<&'a str> {
    let is_watched = |name: &&str| {
        state.identifier(name.as_bytes()).is_some()
            && !SCRATCH.contains(name)
            && state.declaration(name).is_none_or(|declared| !declared.attributes.special)
    };
    names_in(code).filter(is_watched).collect()
}

/// `status` is that of the command before, which a preview only assumes if that was held.
fn can_differ(code: &[u8], status: Status) -> bool {
    let substitutions = code.find_byte(b'$').map_or(&b""[..], |first| &code[first..]);
    let has_any = |signs: &[&str]| signs.iter().any(|sign| substitutions.contains_str(sign));
    has_any(&PER_PROCESS_SIGNS)
        || names_in(substitutions).any(|name| PER_PROCESS.contains(&name) || ABSENT.contains(&name))
        || (status.is_held() && has_any(&STATUS_SIGNS))
}

fn is_same(old: &Option<Value>, new: &Option<Value>) -> bool {
    match (old, new) {
        (None, None) => true,
        (Some(Value::Scalar(old)), Some(Value::Scalar(new))) => old == new,
        (Some(Value::Integer(old)), Some(Value::Integer(new))) => old == new,
        (Some(Value::Float(old)), Some(Value::Float(new))) => old.to_bits() == new.to_bits(),
        (Some(Value::Array(old)), Some(Value::Array(new))) => Rc::ptr_eq(old, new),
        (Some(Value::Assoc(old)), Some(Value::Assoc(new))) => Rc::ptr_eq(old, new),
        _ => false,
    }
}
