//! The flags in `${(…)name}`.

use bstr::BString;

use super::{Cursor, Mode};
use crate::{
    error::{Error, Result},
    options::Emulation,
    source::Span,
    syntax::{
        Context,
        tree::{Flag, FlagArgument, FlagText, Flags, Word},
    },
};

const WITHOUT_ARGUMENT: &[u8] = b"#%@AaCcDeikLmn-OoPQtUuVvWwXzSBEMNR*p~";

/// The error says why a flag is wrong, and the cursor is left at the character at fault.
type Checked<T> = std::result::Result<T, &'static str>;

impl Context<'_> {
    /// `whole` is the substitution, which zsh's message quotes.
    pub(super) fn flags(&self, cursor: &mut Cursor, whole: &Span) -> Result<Flags> {
        let mut flags = Flags::default();
        if self.grammar.options.emulation == Emulation::Ksh && matches!(cursor.rest(), [b'!', _, ..]) {
            // ksh's way to ask for the keys.
            return Ok(Flags(vec![Flag {
                letter: b'k',
                argument: FlagArgument::None,
                span: cursor.take(1),
            }]));
        }
        if !cursor.eat(b'(') {
            return Ok(flags);
        }
        while !cursor.eat(b')') {
            let start = cursor.at;
            let (letter, argument) = self.flag(cursor, &flags).map_err(|mistake| {
                let position = cursor.at - whole.start + 1;
                let lead = format!("error in flags near position {position} in '");
                Error::new([lead.as_bytes(), whole.text(), b"'"].concat())
                    .at(&cursor.span(start..cursor.at + 1))
                    .because(mistake)
            })?;
            flags.0.push(Flag { letter, argument, span: cursor.since(start) });
        }
        Ok(flags)
    }

    fn flag(&self, cursor: &mut Cursor, earlier: &Flags) -> Checked<(u8, FlagArgument)> {
        let letter = cursor.peek().ok_or("The list of flags has no closing parenthesis.")?;
        if !WITHOUT_ARGUMENT.contains(&letter) && !b"qbfF0jslrIgZ_".contains(&letter) {
            return Err("There is no parameter flag with this letter.");
        }
        if matches!(letter, b'q' | b'b') {
            return Ok((letter, quoting_flag(cursor, earlier)?));
        }
        cursor.at += 1;
        let fixed = |text: &str| FlagText { text: text.into(), escapes: false, is_pattern: false };
        let argument = match letter {
            b'f' | b'F' => FlagArgument::Text(fixed("\n")),
            b'0' => FlagArgument::Text(fixed("\0")),
            b'j' | b's' => FlagArgument::Text(flag_text(&argument(cursor)?, earlier)),
            b'l' | b'r' => self.padding(cursor, earlier)?,
            b'I' => FlagArgument::Number(self.number_argument(cursor)?),
            b'g' => FlagArgument::Letters(letters(cursor, b"ceo")?),
            b'Z' => FlagArgument::Letters(letters(cursor, b"cCn")?),
            b'_' => FlagArgument::Letters(letters(cursor, b"")?),
            _ => FlagArgument::None,
        };
        Ok((letter, argument))
    }

    fn number_argument(&self, cursor: &mut Cursor) -> Checked<Word> {
        self.parse_word(&argument(cursor)?, Mode::Arithmetic).map_err(|_| "The flag's number does not parse.")
    }

    fn padding(&self, cursor: &mut Cursor, earlier: &Flags) -> Checked<FlagArgument> {
        let delimiter = cursor.peek();
        let width = self.number_argument(cursor)?;
        let mut further = || match cursor.peek() == delimiter {
            true => argument(cursor).map(|text| Some(flag_text(&text, earlier))),
            false => Ok(None),
        };
        Ok(FlagArgument::Padding { width, fill: further()?, once: further()? })
    }
}

fn argument(cursor: &mut Cursor) -> Checked<Span> {
    cursor.argument().ok_or("This flag needs an argument between two delimiters, as in (s:,:).")
}

fn flag_text(text: &Span, earlier: &Flags) -> FlagText {
    FlagText {
        text: text.text().into(),
        escapes: earlier.has(b'p'),
        is_pattern: earlier.count(b'~') % 2 == 1,
    }
}

fn letters(cursor: &mut Cursor, allowed: &[u8]) -> Checked<BString> {
    let text = argument(cursor)?;
    if let Some(wrong) = text.text().iter().position(|letter| !allowed.contains(letter)) {
        cursor.at = text.start + wrong;
        return Err("The flag has no option with this letter.");
    }
    Ok(text.text().into())
}

/// `q` may be repeated four times; `q-`, `q+` and `b` stand alone.
fn quoting_flag(cursor: &mut Cursor, earlier: &Flags) -> Checked<FlagArgument> {
    let style = earlier.last(b"qb");
    let cancelled = earlier.count(b'q') + earlier.count(b'b') == earlier.count(b'Q');
    let stands_alone =
        style.is_some_and(|flag| flag.letter == b'b' || matches!(flag.argument, FlagArgument::Sign(b'-')));
    let (argument, length, allowed) = match *cursor.rest() {
        [b'b', ..] => (FlagArgument::None, 1, cancelled && style.is_none()),
        [_, sign @ (b'-' | b'+'), ..] => (FlagArgument::Sign(sign), 2, cancelled && !earlier.has(b'b')),
        _ => (FlagArgument::None, 1, !stands_alone && earlier.count(b'q') < 4),
    };
    if !allowed {
        return Err("This kind of quoting cannot be combined with the one before it.");
    }
    cursor.at += length;
    Ok(argument)
}
