//! Colours, from TextMate themes. The interface's own roles are the scopes `ui.…`.

use std::{ffi::OsStr, io::Cursor, path::Path};

use ratatui::style::{Color, Modifier, Style};
use syntect::{
    highlighting::{self, FontStyle, Highlighter, ThemeSet},
    parsing::Scope,
};

const EMBEDDED: [(&str, &str); 3] = [
    ("dark", include_str!("../../themes/dark.tmTheme")),
    ("light", include_str!("../../themes/light.tmTheme")),
    ("high-contrast", include_str!("../../themes/high-contrast.tmTheme")),
];

/// As in bat's themes, `#NN000000` is colour NN of the terminal's palette and `#00000001` its default.
const PALETTE_ALPHA: u8 = 0;
const DEFAULT_ALPHA: u8 = 1;

pub struct Theme {
    pub base: Style,
    pub muted: Style,
    pub border: Style,
    pub accent: Style,
    pub code: Style,
    pub value: Style,
    pub unknown: Style,
    pub error: Style,
    /// The characters of the selected step.
    pub lit: Style,
    pub selected: Style,
    pub strong: Style,
    pub syntax: highlighting::Theme,
    coloured: bool,
}

impl Theme {
    /// `name` is an embedded theme or a file. The error is a message for the user.
    pub fn load(name: &OsStr, coloured: bool) -> Result<Self, String> {
        let shown = Path::new(name).display();
        let text = match EMBEDDED.iter().find(|(known, _)| name == *known) {
            Some((_, text)) => text.as_bytes().to_vec(),
            None => std::fs::read(name).map_err(|error| {
                format!("theme {shown}: {error}; the built-in themes are dark, light and high-contrast")
            })?,
        };
        let syntax = ThemeSet::load_from_reader(&mut Cursor::new(text))
            .map_err(|error| format!("theme {shown} is not a .tmTheme file: {error}"))?;
        Ok(Self::of(syntax, coloured))
    }

    fn of(syntax: highlighting::Theme, coloured: bool) -> Self {
        let highlighter = Highlighter::new(&syntax);
        // Themes made for editors have no `ui` scopes, so each role names a common scope to fall back on.
        let role = |fallback: &str, own: &str| {
            let scopes: Vec<_> = [fallback, own].into_iter().flat_map(Scope::new).collect();
            convert(highlighter.style_for_stack(&scopes), coloured)
        };
        let colour_of = |colour: Option<_>| colour.filter(|_| coloured).map_or(Color::Reset, to_colour);
        let settings = &syntax.settings;
        let faint = if coloured { Modifier::empty() } else { Modifier::DIM };
        Self {
            base: Style::new().fg(colour_of(settings.foreground)).bg(colour_of(settings.background)),
            muted: role("comment", "ui.muted").add_modifier(faint),
            border: role("comment", "ui.border").add_modifier(faint),
            accent: role("keyword", "ui.accent").bold(),
            code: role("variable", "ui.code"),
            value: role("string", "ui.value"),
            unknown: role("constant.numeric", "ui.unknown"),
            error: role("keyword", "ui.error").bold(),
            lit: role("keyword", "ui.lit").reversed().underlined(),
            selected: role("keyword", "ui.accent").reversed(),
            strong: Style::new().fg(colour_of(settings.foreground)).bold(),
            coloured,
            syntax,
        }
    }

    pub fn syntax_style(&self, style: highlighting::Style) -> Style {
        convert(style, self.coloured)
    }
}

/// Underlining is left out: on the line it is kept for the selected step and for errors.
fn convert(style: highlighting::Style, coloured: bool) -> Style {
    let mut converted = if coloured { Style::new().fg(to_colour(style.foreground)) } else { Style::new() };
    for (font, modifier) in [(FontStyle::BOLD, Modifier::BOLD), (FontStyle::ITALIC, Modifier::ITALIC)] {
        if style.font_style.contains(font) {
            converted = converted.add_modifier(modifier);
        }
    }
    converted
}

fn to_colour(colour: highlighting::Color) -> Color {
    match colour.a {
        PALETTE_ALPHA => Color::Indexed(colour.r),
        DEFAULT_ALPHA => Color::Reset,
        _ => Color::Rgb(colour.r, colour.g, colour.b),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_embedded_theme_tells_values_from_errors() {
        for (name, _) in EMBEDDED {
            let theme = Theme::load(name.as_ref(), true).unwrap();
            assert_ne!(theme.value.fg, theme.error.fg, "{name}");
            assert_ne!(theme.value.fg, theme.unknown.fg, "{name}");
            assert_eq!(Theme::load(name.as_ref(), false).unwrap().value.fg, None);
        }
    }
}
