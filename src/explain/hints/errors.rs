//! The hint for an error that no family of traps has explained.

use bstr::ByteSlice;

use super::{Trap, evidence::Evidence};
use crate::trace::Failure;

/// Words of zsh's message, the id, and what to do about it. The first that fits wins.
#[rustfmt::skip]
const KINDS: &[(&str, &str, &str)] = &[
    ("preview stopped", "preview-limit", "Only the preview stopped; running the line has no such budget."),
    ("limit exceeded: more", "limit", "Running the line meets the same limit; `zstep config` lists them all."),
    ("not supported by zstep", "unsupported", "zsh can do this, and zstep cannot show it."),
    ("parse error", "syntax", "If the marked characters are meant as text, put them in quotes."),
    ("no match", "no-match", "With (N) a glob may be empty; in quotes it is passed on as text."),
    ("bad pattern", "bad-pattern", "A backslash or quotes make a bracket or a parenthesis plain text."),
    ("division by zero", "arithmetic-error", "An unset or empty parameter counts as 0."),
    ("math", "arithmetic-error", "Values in arithmetic are read as expressions, so each must be a number or valid arithmetic."),
    ("bad substitution", "bad-substitution", "The order inside ${…} is flags in parentheses, name, subscript, operator."),
    ("error in flags", "bad-substitution", "Flags such as s, j and l take their argument between delimiters, as in (s:,:)."),
    ("modifier", "bad-modifier", "A colon and a letter start a modifier; ${name}: keeps the colon as text."),
    ("substitution failed", "bad-modifier", "^old^new and :s/old/new/ look for plain text, in the same case."),
    ("subscript", "bad-subscript", "Arrays count from 1, and keys need typeset -A."),
    ("read-only", "read-only", "Use another name; zsh keeps some, such as status, for itself."),
    ("parameter not set", "unset-parameter", "${name:-default} gives a value to use where there is none."),
    ("key/value", "bad-table", "An associative array takes pairs; quote a value that may be empty, so that it is not dropped."),
    ("event", "history-not-found", "A history reference needs an earlier line that has the words it asks for."),
    ("condition", "syntax", "Each operator of a test is a word of its own, with an operand on each side that needs one."),
    ("no such file", "no-such-file", "A redirection creates no directories, and a file to read must exist."),
    ("permission denied", "permission", "The shell opens a redirection itself, with your rights, even after sudo."),
];

pub(super) fn explain(evidence: &Evidence) -> Option<Trap> {
    let error = evidence.trace.error.as_ref()?;
    if let Some(missing) = &error.missing {
        return Some(unfinished(evidence, error, missing));
    }
    let kind = KINDS.iter().find(|(words, ..)| error.message.contains_str(words));
    let (id, advice) = kind.map_or(("error", ""), |(_, id, advice)| (*id, *advice));
    let fallback = || format!("zsh gives up at {}: {}.", evidence.code(&error.range), error.message);
    let reason = error.reason.clone().unwrap_or_else(fallback);
    Some(Trap::new(id, &error.range, format!("{reason} {advice}").trim_end()))
}

fn unfinished(evidence: &Evidence, error: &Failure, missing: &str) -> Trap {
    let line = evidence.line.trim_end();
    let trap = Trap::new(
        "unfinished",
        &error.range,
        format!("The line ends without {missing}, so zsh would wait for more."),
    );
    let is_apostrophe = |at: &usize| {
        evidence.before(*at).ends_with(char::is_alphabetic)
            && evidence.after(at + 1).starts_with(char::is_alphabetic)
    };
    match missing.trim_start_matches("a closing ") {
        "'" => match line.rfind('\'').filter(is_apostrophe) {
            Some(at) => trap.inserting(at, "\\"),
            None => trap.inserting(line.len(), "'"),
        },
        sign @ ("\"" | ")" | "))" | "`") => trap.inserting(line.len(), sign),
        "]]" => trap.inserting(line.len(), " ]]"),
        word @ ("done" | "fi" | "esac") => {
            trap.inserting(line.len(), format!("{} {word}", if line.ends_with(';') { "" } else { ";" }))
        }
        _ => trap,
    }
}
