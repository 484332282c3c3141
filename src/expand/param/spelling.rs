//! Rules 12 to 16: case, escapes, quoting, directory names and visibility.

use super::level::Level;
use crate::{
    error::Result,
    expand::Expander,
    os::locale::Class,
    syntax::tree::FlagArgument,
    text::{
        Char, Charset, Text,
        escape::{self, Dialect},
        quote::{self, Style},
    },
    trace::parameter::Effect,
};

/// Rule 12.
pub fn change_case(level: &mut Level) -> Result<()> {
    let Some(flag) = level.flags.last(b"LUC") else { return Ok(()) };
    let charset = level.shell.state().charset();
    level.step_words(&flag.span, Effect::Case(flag.letter), |_, word| {
        Ok(match flag.letter {
            b'L' => charset.lower(word),
            b'U' => charset.upper(word),
            _ => capitalize(word, charset),
        })
    })
}

fn capitalize(word: &[u8], charset: Charset) -> Vec<u8> {
    let mut at_start = true;
    if word.is_ascii() {
        let change = |byte: &u8| match std::mem::replace(&mut at_start, !byte.is_ascii_alphanumeric()) {
            true => byte.to_ascii_uppercase(),
            false => byte.to_ascii_lowercase(),
        };
        return word.iter().map(change).collect();
    }
    charset.map(word, |character| {
        let is_combining = matches!(character, Char::Valid('\u{80}'..))
            && character.is(Class::Print)
            && character.width() == 0;
        if is_combining {
            return character;
        }
        match std::mem::replace(&mut at_start, !character.is(Class::Alnum)) {
            true => character.to_upper(),
            false => character.to_lower(),
        }
    })
}

/// Rule 13.
pub fn replace_escapes(level: &mut Level) -> Result<()> {
    if let Some(span) = level.flags.span_of(b"g") {
        let has = |option| level.flags.has_option(b'g', option);
        let dialect = Dialect { bare_octal: has(b'o'), keys: has(b'e'), caret: has(b'c'), stop_at_c: false };
        level.value.words_mut().iter_mut().for_each(Text::deactivate);
        level.step_words(&span, Effect::Escapes, |_, word| Ok(escape::decode(word, dialect)?.bytes))?;
    }
    let Some(span) = level.flags.span_of(b"%") else { return Ok(()) };
    let whole_prompt = level.flags.count(b'%') > 1;
    level.value.words_mut().iter_mut().for_each(Text::deactivate);
    level.step_words(&span, Effect::Prompt, |shell, word| {
        if whole_prompt { shell.prompt(word) } else { shell.percent_escapes(word) }.map(Vec::from)
    })
}

/// Rule 14. Each `Q` cancels a `q`.
pub fn apply_quoting(level: &mut Level) -> Result<()> {
    let Some(span) = level.flags.span_of(b"qbQ") else { return Ok(()) };
    let (quotes, unquotes) = (level.flags.count(b'q') + level.flags.count(b'b'), level.flags.count(b'Q'));
    let options = level.shell.state().options;
    if quotes > unquotes {
        let style = quoting_style(level);
        let effect = if style == Style::Pattern { Effect::QuotePattern } else { Effect::Quote };
        return level.step(&span, |level| {
            level.value.words_mut().iter_mut().for_each(|word| word.quote(style, &options));
            level.note(|| effect);
            crate::limits::BYTES.check(level.value.words_mut().iter().map(|word| word.len()).sum())
        });
    }
    if quotes == unquotes {
        return Ok(());
    }
    let reports_errors = level.flags.has(b'X');
    level.value.words_mut().iter_mut().for_each(Text::deactivate);
    level.step_words(&span, Effect::Unquote, |_, word| match quote::unquote(word, &options) {
        Err(_) if !reports_errors => Ok(word.to_vec()),
        unquoted => unquoted,
    })
}

fn quoting_style(level: &Level) -> Style {
    let signed = level.flags.0.iter().find_map(|flag| match flag.argument {
        FlagArgument::Sign(b'-') => Some(Style::Minimal),
        FlagArgument::Sign(_) if level.flags.count(b'q') > 1 => Some(Style::Single),
        FlagArgument::Sign(_) => Some(Style::Readable),
        _ => None,
    });
    signed.unwrap_or(match level.flags.count(b'q') {
        0 => Style::Pattern,
        1 => Style::Backslash,
        2 => Style::Single,
        3 => Style::Double,
        _ => Style::Dollar,
    })
}

/// Rule 15.
pub fn name_directories(level: &mut Level) -> Result<()> {
    let Some(flag) = level.flags.last(b"D") else { return Ok(()) };
    level.step(&flag.span, |level| {
        level.note(|| Effect::DirectoryName);
        level.value.words_mut().iter_mut().try_for_each(|word| abbreviate(level.shell, word))
    })
}

fn abbreviate(shell: &mut Expander, path: &mut Text) -> Result<()> {
    let (name, length) = shell.directory_name(path.bytes())?.unwrap_or_default();
    let mut rest = path.slice(length.min(path.len())..path.len());
    if !rest.is_empty() {
        rest.quote(Style::Backslash, &shell.state().options);
    }
    *path = name.into();
    path.append(&rest);
    Ok(())
}

/// Rule 16.
pub fn make_visible(level: &mut Level) -> Result<()> {
    let Some(flag) = level.flags.last(b"V") else { return Ok(()) };
    let options = level.shell.state().options;
    level.value.words_mut().iter_mut().for_each(Text::deactivate);
    level.step_words(&flag.span, Effect::Visible, |_, word| Ok(quote::visible(word, &options)))
}
