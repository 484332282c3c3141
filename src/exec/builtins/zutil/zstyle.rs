//! `zstyle`: defining, listing and looking up styles.

use std::rc::Rc;

use bstr::{BString, ByteSlice};

use super::{Call, Failure, Outcome, set_array, set_scalar, too_few};
use crate::{
    error::Result,
    exec::Shell,
    expand::Host,
    pattern::Pattern,
    source::Span,
    state::{Value, styles::Definition},
    syntax::tree::List,
    text::{
        Text,
        quote::{self, Style},
    },
};

const TRUE_WORDS: [&str; 4] = ["yes", "true", "on", "1"];
const MATCH_PARAMETERS: [&str; 3] = ["match", "mbegin", "mend"];

pub fn run(shell: &mut Shell, call: &mut Call) -> Outcome {
    let arguments = call.take_operands();
    let Some((first, rest)) = arguments.split_first() else { return Ok(list(shell, call)) };
    let letter = match first.as_bytes() {
        b"-" | b"--" => return define(shell, rest, false, &call.span),
        [b'-', letter] => *letter,
        [b'-', ..] => return Err(Failure::about("invalid argument", first)),
        _ => return define(shell, &arguments, false, &call.span),
    };
    let (least, most) = match letter {
        b'e' => return define(shell, rest, true, &call.span),
        b'd' => (0, usize::MAX),
        b'L' => (0, 2),
        b'g' => (1, 3),
        b's' => (3, 4),
        b'a' | b'b' | b'm' => (3, 3),
        b't' | b'T' => (2, usize::MAX),
        _ => return Err(Failure::about("invalid option", first)),
    };
    match (letter, rest) {
        _ if rest.len() < least => Err(too_few()),
        _ if rest.len() > most => Err(Failure::new("too many arguments")),
        (b'd', _) => Ok(delete(shell, rest)),
        (b'L', _) => list_as_commands(shell, call, rest.first(), rest.get(1)),
        (b'g', [name, wanted @ ..]) => retrieve(shell, name, wanted),
        (_, [context, style, operands @ ..]) => {
            let values = look_up(shell, context, style)?;
            answer(shell, letter, values, operands)
        }
        _ => Err(too_few()),
    }
}

fn compile(shell: &mut Shell, pattern: &[u8]) -> std::result::Result<Rc<Pattern>, Failure> {
    shell.expander().compile(&Text::pattern(pattern)).map_err(|_| Failure::about("invalid pattern", pattern))
}

fn define(shell: &mut Shell, arguments: &[BString], is_code: bool, span: &Span) -> Outcome {
    let [contexts, style, values @ ..] = arguments else { return Err(too_few()) };
    let pattern = compile(shell, contexts)?;
    let code = match is_code.then(|| shell.parse_code(&bstr::join(" ", values), span)).transpose() {
        Ok(code) => code.map(Rc::new),
        Err(error) => {
            shell.warn(error);
            return Ok(1);
        }
    };
    let definition = Definition { contexts: contexts.clone(), pattern, values: values.to_vec(), code };
    definition.add_to(shell.state.styles.entry(style.clone()).or_default());
    Ok(0)
}

fn delete(shell: &mut Shell, arguments: &[BString]) -> i32 {
    shell.state.styles.retain(|style, definitions| {
        let Some((contexts, styles)) = arguments.split_first() else { return false };
        if styles.is_empty() || styles.contains(style) {
            definitions.retain(|definition| definition.contexts != *contexts);
        }
        !definitions.is_empty()
    });
    0
}

fn quoted<'a>(shell: &Shell, words: impl IntoIterator<Item = &'a BString>) -> Vec<u8> {
    bstr::join(" ", words.into_iter().map(|word| quote::quote(word, Style::Readable, &shell.state.options)))
}

fn list(shell: &Shell, call: &mut Call) -> i32 {
    for (style, definitions) in &shell.state.styles {
        call.print_line(quoted(shell, [style]));
        for Definition { contexts, values, code, .. } in definitions {
            let margin: &[u8] = if code.is_some() { b"(eval)  " } else { b"        " };
            let space: &[u8] = if values.is_empty() { b"" } else { b" " };
            call.print_line([margin, contexts, space, &quoted(shell, values)].concat());
        }
    }
    0
}

fn list_as_commands(
    shell: &mut Shell,
    call: &mut Call,
    filter: Option<&BString>,
    only: Option<&BString>,
) -> Outcome {
    let filter = filter.map(|filter| compile(shell, filter)).transpose()?;
    for (style, definitions) in
        shell.state.styles.iter().filter(|(style, _)| only.is_none_or(|only| only == *style))
    {
        for Definition { contexts, values, code, .. } in definitions {
            if filter.as_ref().is_none_or(|filter| filter.matches(contexts)) {
                let command: &[u8] = if code.is_some() { b"zstyle -e " } else { b"zstyle " };
                call.print_line(
                    [command, &quoted(shell, [contexts, style].into_iter().chain(values))].concat(),
                );
            }
        }
    }
    Ok(only.is_some_and(|only| !shell.state.styles.contains_key(only)).into())
}

/// `-g`: all patterns, the styles of one pattern, or the values of one definition.
fn retrieve(shell: &mut Shell, name: &[u8], wanted: &[BString]) -> Outcome {
    let styles = shell.state.styles.iter();
    let mut all =
        styles.flat_map(|(style, definitions)| definitions.iter().map(move |definition| (style, definition)));
    let found = match wanted {
        [] => {
            let mut seen = std::collections::HashSet::new();
            Some(
                all.map(|(_, definition)| &definition.contexts)
                    .filter(|contexts| seen.insert(*contexts))
                    .cloned()
                    .collect(),
            )
        }
        [contexts] => Some(
            all.filter(|(_, definition)| definition.contexts == *contexts)
                .map(|(style, _)| style.clone())
                .collect(),
        ),
        [contexts, wanted, ..] => all
            .find(|(style, definition)| *style == wanted && definition.contexts == *contexts)
            .map(|(_, definition)| definition.values.clone()),
    };
    let status = found.is_none().into();
    set_array(shell, name, found.unwrap_or_default())?;
    Ok(status)
}

fn look_up(shell: &mut Shell, context: &[u8], style: &BString) -> Result<Option<Vec<BString>>> {
    let mut definitions = shell.state.styles.get(style).into_iter().flatten();
    let Some(definition) = definitions.find(|definition| definition.pattern.matches(context)).cloned() else {
        return Ok(None);
    };
    let Some(code) = &definition.code else { return Ok(Some(definition.values)) };
    // The code sees the pattern's backreferences, but the caller keeps its own.
    let saved = MATCH_PARAMETERS.map(|name| shell.state.save(name));
    let values = evaluate(shell, &definition.pattern, code, context);
    saved.into_iter().for_each(|saved| shell.state.restore(saved));
    values
}

/// An error in the code is reported, and leaves the style unset.
fn evaluate(
    shell: &mut Shell,
    pattern: &Rc<Pattern>,
    code: &List,
    context: &[u8],
) -> Result<Option<Vec<BString>>> {
    shell.expander().test(pattern, context)?;
    shell.state.unset("reply")?;
    if let Err(error) = shell.run_parsed(code, "style") {
        let error = shell.abort(error);
        return if shell.unwinding.is_some() || shell.process.is_dying { Err(error) } else { Ok(None) };
    }
    let values = match shell.state.get("reply").map(|reply| reply.value) {
        Some(Value::Array(values)) => Some(values.to_vec()),
        _ => shell.state.scalar("reply").map(|value| vec![value]),
    };
    shell.state.unset("reply")?;
    Ok(values)
}

/// Does what the flag `letter` asks with the values of a style.
fn answer(shell: &mut Shell, letter: u8, values: Option<Vec<BString>>, operands: &[BString]) -> Outcome {
    let (is_defined, values) = (values.is_some(), values.unwrap_or_default());
    let starts_true = values.first().is_some_and(|first| TRUE_WORDS.iter().any(|word| first == word));
    let succeeds = match (letter, operands) {
        (b's', [name, separator @ ..]) => {
            set_scalar(
                shell,
                name,
                bstr::join(separator.first().map_or(&b" "[..], |separator| separator), &values),
            )?;
            !values.is_empty()
        }
        (b'b', [name]) => {
            let is_true = starts_true && values.len() == 1;
            set_scalar(shell, name, if is_true { "yes" } else { "no" }.into())?;
            is_true
        }
        (b'a', [name]) => set_array(shell, name, values).map(|()| is_defined)?,
        (b'm', [pattern]) => {
            compile(shell, pattern).is_ok_and(|pattern| values.iter().any(|value| pattern.matches(value)))
        }
        (b't', _) if !is_defined => return Ok(2),
        (b'T', _) if values.is_empty() => true,
        (_, []) => starts_true,
        _ => operands.iter().any(|operand| values.contains(operand)),
    };
    Ok((!succeeds).into())
}
