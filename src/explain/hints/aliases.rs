//! Aliases that were replaced where that was not meant, or were not where it was.

use super::{
    Trap,
    evidence::{Evidence, Spot, WRAPPERS, first, holds, shown, texts},
    rewrite::single_quoted,
};
use crate::{
    syntax::alias::AliasKind,
    text::quote,
    trace::{
        Detail, LineRange, Step,
        execute::{Execute, Target},
        facts::{Finding, Role},
        input::Input,
    },
};

/// Words that only the shell understands, and only at the start of a command.
const PRECOMMANDS: [&str; 4] = ["nocorrect", "noglob", "builtin", "command"];

pub(super) fn find(evidence: &Evidence) -> Vec<Trap> {
    let baked = evidence.findings().filter_map(|(range, finding)| baked(range, finding));
    let replaced = evidence.steps.iter().filter_map(|step| replaced(evidence, step));
    let too_early = evidence.steps.iter().filter_map(|step| used_too_early(evidence, step));
    let wrapped = evidence.spots().filter_map(|spot| after_wrapper(evidence, spot));
    baked.chain(replaced).chain(too_early).chain(wrapped).collect()
}

fn baked(range: &LineRange, finding: &Finding) -> Option<Trap> {
    let Finding::BakedAlias(baked) = finding else { return None };
    let message = format!(
        "The global alias {} was replaced by {} when {} was defined, and is part of its body now. Quote the word and define the function again.",
        baked.name,
        shown(&baked.text.to_string()),
        baked.function
    );
    let body = str::from_utf8(&baked.quoted_body).ok();
    Some(Trap::new("alias-in-function", range, message).or_mended(body, |trap, body| {
        trap.inserting(0, format!("function {} {{ {body} }}; ", quote::portable(&baked.function)))
    }))
}

fn replaced(evidence: &Evidence, step: &Step) -> Option<Trap> {
    let Detail::Input(Input::Alias { name, kind, after_space, inside: None, .. }) = &step.detail else {
        return None;
    };
    let (text, range) = (first(&step.after), &step.range);
    let head = text.split_whitespace().next().unwrap_or_default();
    let became = format!("{name} became {}", shown(&text));
    if evidence.after(range.end).trim_start().starts_with("()") {
        let message = format!(
            "{name} is an alias, so {became} before the definition was read. After the word function, a name is left alone."
        );
        let end = range.end + evidence.after(range.end).find(')')? + 1;
        let whole = evidence.trace.error.as_ref().map_or(end, |error| error.range.end.max(end));
        let trap = Trap::new("alias-as-function-name", &(range.start..whole), message);
        Some(trap.replacing(&(range.start..end), format!("function {name}")))
    } else if *after_space && PRECOMMANDS.contains(&head) && is_argument(evidence, head, range) {
        let message = format!(
            "The alias before it ends in a space, so {became}. There {head} is an ordinary argument."
        );
        Some(Trap::new("alias-after-space", range, message).inserting(range.start, "\\"))
    } else if *kind == AliasKind::Global && is_accident(evidence, range) {
        let message = format!("{became}: a global alias is replaced in every unquoted word.");
        Some(Trap::new("alias-global", range, message).becoming(single_quoted(evidence.text(range))))
    } else if *kind == AliasKind::Regular && takes_arguments(&text) {
        let message = format!(
            "{became}. An alias has no arguments: $1 is the shell's own, and the words after {name} go at the end. A function has arguments."
        );
        let trap = Trap::new("alias-arguments", range, message)
            .inserting(0, format!("function {name} {{ {text} }}; "));
        Some(trap.inserting(range.start, "\\"))
    } else {
        None
    }
}

fn is_argument(evidence: &Evidence, word: &str, range: &LineRange) -> bool {
    let commands = evidence.trace.commands.iter().filter(|command| holds(&command.range, range));
    commands.flat_map(|command| texts(&command.arguments).skip(1)).any(|argument| argument == word)
}

fn takes_arguments(text: &str) -> bool {
    text.contains("$1") && !text.contains(['\'', '{', '\\'])
}

/// In `print A B C` the alias is one of a series; in `ls G txt` it stands out. A syntax error settles it too.
fn is_accident(evidence: &Evidence, range: &LineRange) -> bool {
    let name = evidence.text(range);
    let is_alike = |word: &str| {
        word.len() == name.len()
            && word != name
            && [word, name].iter().all(|word| word.bytes().all(|byte| byte.is_ascii_uppercase()))
    };
    let is_alias = |word: &str| {
        evidence
            .steps
            .iter()
            .any(|step| matches!(&step.detail, Detail::Input(Input::Alias { name, .. }) if *name == word))
    };
    let neighbours = [
        evidence.before(range.start).split_whitespace().next_back(),
        evidence.after(range.end).split_whitespace().next(),
    ];
    neighbours.into_iter().flatten().any(|word| is_alike(word) && !is_alias(word))
        || evidence.error("parse error").is_some_and(|error| error.range == *range)
}

fn used_too_early(evidence: &Evidence, step: &Step) -> Option<Trap> {
    let Detail::Execute(Execute::Command { target, .. }) = &step.detail else { return None };
    let name = first(&step.after);
    let command = evidence.trace.facts.commands.iter().find(|command| command.range == step.range)?;
    let site = command.words.iter().find(|site| site.role == Role::Name && site.alias.is_some())?;
    let prefix = format!("{name}=");
    let defines = |earlier: &crate::trace::Command| {
        earlier.range.end <= step.range.start
            && first(&earlier.arguments) == "alias"
            && texts(&earlier.arguments).any(|word| word.starts_with(&prefix))
    };
    (*target != Target::Function && evidence.trace.commands.iter().any(defines)).then(|| {
        let message = format!("The alias {name} was not replaced: the whole line is parsed before the alias command runs. It works from the next line on, or in eval.");
        Trap::new("alias-same-line", &site.range, message)
            .replacing(&step.range, format!("eval {}", single_quoted(evidence.text(&step.range))))
    })
}

fn after_wrapper(evidence: &Evidence, spot: Spot) -> Option<Trap> {
    let (text, name) = (spot.site.alias.as_ref()?.to_string(), evidence.text(&spot.site.range));
    let wrapper = evidence.previous(spot);
    let is_program = WRAPPERS.contains(&wrapper) && !PRECOMMANDS.contains(&wrapper);
    (spot.index == 1 && is_program && !text.split_whitespace().any(|word| word == name)).then(|| {
        let message = format!(
            "{wrapper} gets the word {name}, not {}: an alias is replaced only at the start of a command.",
            shown(&text)
        );
        Trap::new("alias-not-first", &spot.site.range, message).becoming(text)
    })
}
