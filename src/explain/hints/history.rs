//! A `!` that was meant as text.

use super::{
    Trap,
    evidence::{Evidence, first, shown},
    rewrite::single_quoted,
    substitutions,
};
use crate::trace::{
    Detail, LineRange, Step,
    input::{EventChoice, Input},
};

pub(super) fn find(evidence: &Evidence) -> Vec<Trap> {
    evidence.steps.iter().filter_map(|step| spliced(evidence, step)).chain(not_found(evidence)).collect()
}

fn spliced(evidence: &Evidence, step: &Step) -> Option<Trap> {
    let Detail::Input(input) = &step.detail else { return None };
    let word = Lexed::around(&evidence.line, step.range.start);
    let follows_text = evidence.before(step.range.start).ends_with(char::is_alphanumeric);
    let (id, message) = match input {
        Input::HistoryOff if word.in_double_quotes => (
            "history-ate-quote",
            "!\" switches history expansion off and is removed, so the closing quote went with it (BANG_HIST).".into(),
        ),
        Input::History(reference) => {
            let is_search = !matches!(reference.choice, EventChoice::Implied | EventChoice::Back(_) | EventChoice::CurrentLine);
            if let Some(trap) = substitutions::indirection(evidence, step.range.start) {
                return Some(trap);
            } else if !(follows_text || (is_search && word.in_double_quotes)) {
                return None;
            }
            let place = if word.in_double_quotes { "inside double quotes" } else { "in the middle of a word" };
            let message = format!(
                "{} was replaced by {} from the history: BANG_HIST works {place}. Single quotes stop it.",
                evidence.code(&step.range),
                shown(&first(&step.after)),
            );
            ("history-in-text", message)
        }
        _ => return None,
    };
    Some(word.protect(Trap::new(id, &step.range, message), evidence))
}

fn not_found(evidence: &Evidence) -> Option<Trap> {
    let error = ["event not found", "no such event"]
        .iter()
        .find_map(|words| evidence.error(words))
        .filter(|error| evidence.text(&error.range).starts_with('!'))?;
    let start = error.range.start;
    if let Some(trap) = substitutions::indirection(evidence, start) {
        return Some(trap);
    }
    let message = format!(
        "{} was read as a history reference (BANG_HIST), and the history has no such entry, so the line is dropped. Single quotes keep a ! as text.",
        evidence.code(&error.range)
    );
    let trap = Trap::new("history-not-found", &error.range, message);
    let word = Lexed::around(&evidence.line, start);
    let is_class = evidence.before(start).ends_with('[') && !word.in_double_quotes;
    let is_deliberate =
        word.range.start == start && evidence.after(start + 1).starts_with(['!', '$', '^', '*', ':', '-']);
    Some(match () {
        () if is_class => trap.replacing(&(start..start + 1), "^"),
        () if is_deliberate => trap,
        () => word.protect(trap, evidence),
    })
}

/// History expansion comes before parsing, so there is no tree to tell where its word is.
struct Lexed {
    range: LineRange,
    in_double_quotes: bool,
}

impl Lexed {
    fn around(line: &str, at: usize) -> Self {
        let (mut word, mut quote, mut escaped) =
            (Self { range: 0..line.len(), in_double_quotes: false }, None, false);
        for (index, byte) in line.bytes().enumerate() {
            word.in_double_quotes |= index == at && quote == Some(b'"');
            match (quote, byte) {
                _ if std::mem::take(&mut escaped) => {}
                (None | Some(b'"'), b'\\') => escaped = true,
                (None, b'"' | b'\'') => quote = Some(byte),
                (Some(open), _) if open == byte => quote = None,
                (None, b' ' | b'\t' | b'\n' | b';' | b'|' | b'&' | b'<' | b'>') if index < at => {
                    word.range.start = index + 1
                }
                (None, b' ' | b'\t' | b'\n' | b';' | b'|' | b'&' | b'<' | b'>') => {
                    word.range.end = index;
                    break;
                }
                _ => {}
            }
        }
        word
    }

    fn protect(&self, trap: Trap, evidence: &Evidence) -> Trap {
        let text = evidence.text(&self.range);
        let content = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(text);
        if !content.contains(['$', '`', '\\', '"', '\''])
            && (self.in_double_quotes || !content.contains(['=', '(', ')']))
        {
            return trap.replacing(&self.range, single_quoted(content));
        }
        let start = trap.range.start;
        let bangs = evidence.after(start).bytes().take_while(|&byte| byte == b'!').count();
        let quote = if self.in_double_quotes { "\"" } else { "" };
        trap.replacing(&(start..start + bangs), format!("{quote}'{}'{quote}", "!".repeat(bangs)))
    }
}
