//! The visual effects of prompts: bold, standout, underline and colours.

use bstr::ByteSlice;

use super::Prompt;
use crate::{
    error::Result,
    state::{Colour, PromptStyle},
};

/// In the order of their numbers.
const COLOUR_NAMES: [&str; 8] = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];

#[derive(Clone, Copy)]
enum Layer {
    Foreground,
    Background,
}

impl Prompt<'_, '_> {
    pub(super) fn effect(&mut self, letter: u8, number: i64) -> Result<()> {
        let colour = if matches!(letter, b'F' | b'K') { self.colour(number)? } else { None };
        let on = letter.is_ascii_uppercase();
        let style = &mut self.shell.state_mut().prompt_style;
        match letter.to_ascii_uppercase() {
            b'B' => style.bold = on,
            b'S' => style.standout = on,
            b'U' => style.underline = on,
            b'F' => style.foreground = colour,
            b'K' => style.background = colour,
            _ => {}
        }
        let style = *style;
        match letter {
            b'F' | b'f' => self.paint(Layer::Foreground, colour),
            b'K' | b'k' => self.paint(Layer::Background, colour),
            b'B' => self.send_and_restore("bold", PromptStyle { bold: false, ..style }),
            b'b' => self.send_and_restore("sgr0", style),
            b's' => self.send_and_restore("rmso", style),
            b'u' => self.send_and_restore("rmul", style),
            b'S' => self.send("smso"),
            b'U' => self.send("smul"),
            _ => self.send("el"),
        }
        Ok(())
    }

    fn send(&mut self, capability: &str) {
        let terminal = self.shell.state().terminal();
        let sequence =
            if capability == "sgr0" { terminal.plain_text() } else { terminal.sequence(capability, &[]) };
        self.line.push_hidden(&sequence.unwrap_or_default(), 0);
    }

    /// On some terminals these capabilities end every other effect.
    fn send_and_restore(&mut self, capability: &str, style: PromptStyle) {
        if self.shell.state().terminal().get(capability).is_none() {
            return;
        }
        let sent =
            [(true, capability), (style.bold, "bold"), (style.standout, "smso"), (style.underline, "smul")];
        sent.into_iter().filter(|&(on, _)| on).for_each(|(_, capability)| self.send(capability));
        let layers = [(Layer::Foreground, style.foreground), (Layer::Background, style.background)];
        layers
            .into_iter()
            .filter(|(_, colour)| colour.is_some())
            .for_each(|(layer, colour)| self.paint(layer, colour));
    }

    /// The colour in braces, or else the escape's number. None for the default.
    fn colour(&mut self, number: i64) -> Result<Option<Colour>> {
        if !self.eat(b'{') {
            return Ok(u8::try_from(number).ok().map(Colour::Indexed));
        }
        let written = self.take(self.rest.find_byte(b'}').unwrap_or(self.rest.len()));
        self.eat(b'}');
        Ok(read_colour(&self.shell.percent_escapes(written)?))
    }

    fn paint(&mut self, layer: Layer, colour: Option<Colour>) {
        let (prefix, start, capability) = match layer {
            Layer::Foreground => ("fg", "\x1b[3", "setaf"),
            Layer::Background => ("bg", "\x1b[4", "setab"),
        };
        let terminal = self.shell.state().terminal();
        let exists = |index: u8| terminal.number("colors").is_none_or(|count| i32::from(index) < count);
        let code =
            |part: &str, usual: &str| self.highlight_code(prefix, part).unwrap_or_else(|| usual.into());
        let framed = |middle: Vec<u8>| [code("start", start), middle, code("end", "m")].concat();
        let sequence = match colour {
            Some(Colour::Rgb([red, green, blue])) => format!("{start}8;2;{red};{green};{blue}m").into(),
            Some(Colour::Indexed(index)) if exists(index) => terminal
                .sequence(capability, &[index.into()])
                .unwrap_or_else(|| framed(index.to_string().into())),
            _ => framed(code("default", "9")),
        };
        self.line.push_hidden(&sequence, 0);
    }

    /// An entry such as `fg_start_code:…` of `$zle_highlight`.
    fn highlight_code(&self, prefix: &str, part: &str) -> Option<Vec<u8>> {
        let (entries, key) = (self.shell.state().array("zle_highlight")?, format!("{prefix}_{part}_code:"));
        let written = entries.iter().rev().find_map(|entry| entry.strip_prefix(key.as_bytes()))?;
        crate::text::escape::decode(written, crate::text::escape::Dialect::BINDKEY)
            .ok()
            .map(|code| code.bytes)
    }
}

/// A name or the start of one, a number, `#rgb` or `#rrggbb`.
fn read_colour(text: &[u8]) -> Option<Colour> {
    let run = |text: &[u8], belongs: fn(&u8) -> bool| text.iter().take_while(|byte| belongs(byte)).count();
    match text {
        [] => Some(Colour::Indexed(0)),
        [b'#', digits @ ..] => {
            let digits = digits[..run(digits, u8::is_ascii_hexdigit)].to_str().ok()?;
            let value = u32::from_str_radix(digits, 16).ok()?;
            match digits.len() {
                3 => Some(Colour::Rgb([8, 4, 0].map(|shift| (value >> shift & 0xf) as u8 * 0x11))),
                6 => Some(Colour::Rgb([16, 8, 0].map(|shift| (value >> shift) as u8))),
                _ => None,
            }
        }
        [first, ..] if first.is_ascii_alphabetic() => {
            let word = &text[..run(text, u8::is_ascii_alphabetic)];
            let index = COLOUR_NAMES.iter().position(|name| name.as_bytes().starts_with(word))?;
            Some(Colour::Indexed(index as u8))
        }
        _ => text[..run(text, u8::is_ascii_digit)].to_str().ok()?.parse().ok().map(Colour::Indexed),
    }
}
