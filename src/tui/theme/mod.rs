//! Colours, from TextMate themes. The interface's own roles are the scopes `ui.…`.

mod background;
mod file;

use std::{
    ffi::OsStr,
    fs,
    os::unix::ffi::OsStrExt,
    path::{Path, PathBuf},
};

use ratatui::style::{Color, Modifier, Style};
use syntect::{
    highlighting::{self, FontStyle, Highlighter},
    parsing::Scope,
};

use crate::{
    explain::display,
    user_files::{self, Document, nearest},
};

const EXTENSION: &str = "tmTheme";

const EMBEDDED: [(&str, &str); 3] = [
    ("dark", include_str!("../../../themes/dark.tmTheme")),
    ("light", include_str!("../../../themes/light.tmTheme")),
    ("high-contrast", include_str!("../../../themes/high-contrast.tmTheme")),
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
    nesting: [Style; 4],
    pub syntax: highlighting::Theme,
    coloured: bool,
}

impl Theme {
    /// `dark` or `light`, to suit the terminal.
    pub const AUTO: &str = "auto";

    /// `name` is as for [`Theme::locate`]. The error is a message for the user.
    pub fn load(name: &OsStr, coloured: bool) -> Result<Self, String> {
        let is_auto = name == Self::AUTO;
        let name = if is_auto && coloured && background::is_light() {
            "light".as_ref()
        } else if is_auto {
            "dark".as_ref()
        } else {
            name
        };
        let place = Self::locate(Path::new(name), Path::new(""))?;
        let document = match EMBEDDED.iter().find(|(known, _)| place.as_os_str() == *known) {
            Some((_, text)) => Ok(Document::of_bytes(&place, text.as_bytes())),
            None => Document::read(&place),
        };
        let syntax =
            document.and_then(|document| file::read(&document)).map_err(|problem| problem.to_string())?;
        Ok(Self::of(syntax, coloured))
    }

    /// Finds a built-in theme, one in the user's `themes` directory, or a file by its path from `base`.
    pub fn locate(name: &Path, base: &Path) -> Result<PathBuf, String> {
        if Self::built_in().iter().any(|known| name.as_os_str() == *known) {
            return Ok(name.into());
        }
        let own = own_directory().map(|directory| directory.join(name).with_added_extension(EXTENSION));
        let found = own.into_iter().chain([base.join(name)]).find(|path| path.exists() && !path.is_dir());
        found.ok_or_else(|| unknown(name, base))
    }

    /// The built-in themes, and then the user's.
    fn names() -> Vec<String> {
        let files = own_directory()
            .and_then(|directory| fs::read_dir(directory).ok())
            .into_iter()
            .flatten()
            .flatten();
        let name = |file: fs::DirEntry| {
            Some(file.file_name().to_str()?.strip_suffix(EXTENSION)?.strip_suffix('.')?.to_owned())
        };
        let mut own: Vec<_> = files.filter_map(name).collect();
        own.sort();
        Self::built_in().map(String::from).into_iter().chain(own).collect()
    }

    pub fn built_in() -> [&'static str; 4] {
        let [dark, light, high_contrast] = EMBEDDED.map(|(name, _)| name);
        [Self::AUTO, dark, light, high_contrast]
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
            nesting: [("keyword", 1), ("string", 2), ("constant.numeric", 3), ("variable", 4)]
                .map(|(fallback, level)| role(fallback, &format!("ui.nesting.{level}"))),
            coloured,
            syntax,
        }
    }

    /// For the braces and rows of one level of `${…}`, counted from 0.
    pub fn nesting(&self, level: usize) -> Style {
        self.nesting[level % self.nesting.len()]
    }

    pub fn syntax_style(&self, style: highlighting::Style) -> Style {
        convert(style, self.coloured)
    }
}

fn own_directory() -> Option<PathBuf> {
    Some(user_files::config_directory()?.join("themes"))
}

fn unknown(name: &Path, base: &Path) -> String {
    let shown = |path: &Path| display::plain(path.as_os_str().as_bytes());
    let names = Theme::names();
    let advice = match nearest(&name.to_string_lossy(), names.iter().map(String::as_str)) {
        Some(near) => format!("did you mean `{near}`?"),
        None if name.as_os_str().is_empty() => format!("the themes are {}", names.join(", ")),
        None => {
            let own = own_directory().map(|directory| directory.join(name).with_extension("tmTheme"));
            let is_path = name.extension().is_some() || name.components().count() > 1;
            let file = own.filter(|_| !is_path).unwrap_or_else(|| base.join(name));
            format!("there is no file {}, and the themes are {}", shown(&file), names.join(", "))
        }
    };
    format!("unknown theme `{}`; {}", shown(name), display::plain(advice.as_bytes()))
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

    /// The relative luminance of WCAG. The first 16 colours of the palette differ from terminal to terminal.
    fn luminance(colour: Color) -> f64 {
        let level = |step: u8| if step == 0 { 0 } else { 55 + 40 * step };
        let [red, green, blue] = match colour {
            Color::Rgb(red, green, blue) => [red, green, blue],
            Color::Indexed(grey @ 232..) => [8 + 10 * (grey - 232); 3],
            Color::Indexed(cube @ 16..) => {
                [(cube - 16) / 36, (cube - 16) / 6 % 6, (cube - 16) % 6].map(level)
            }
            other => panic!("{other:?} has no fixed value"),
        }
        .map(|byte| f64::from(byte) / 255.0)
        .map(|part| if part <= 0.04045 { part / 12.92 } else { ((part + 0.055) / 1.055).powf(2.4) });
        0.2126 * red + 0.7152 * green + 0.0722 * blue
    }

    #[test]
    fn every_embedded_theme_can_be_read() {
        // Black and white, and the backgrounds of One Dark and Solarized Light.
        let dark = [Color::Rgb(0, 0, 0), Color::Rgb(0x28, 0x2c, 0x34)];
        let light = [Color::Rgb(0xff, 0xff, 0xff), Color::Rgb(0xfd, 0xf6, 0xe3)];
        for (name, _) in EMBEDDED {
            let theme = Theme::load(name.as_ref(), true).unwrap();
            let own = theme.base.bg.filter(|&colour| colour != Color::Reset);
            let backgrounds = own.map_or(if name == "light" { light } else { dark }, |own| [own; 2]);
            // Borders are not text.
            let rules = theme.syntax.scopes.iter().filter(|rule| rule.scope != "ui.border".parse().unwrap());
            let colours =
                rules.filter_map(|rule| rule.style.foreground).chain(theme.syntax.settings.foreground);
            for colour in colours.map(to_colour).filter(|&colour| colour != Color::Reset) {
                for background in backgrounds {
                    let (one, other) = (luminance(colour) + 0.05, luminance(background) + 0.05);
                    assert!(one.max(other) / one.min(other) >= 4.5, "{name}: {colour:?} on {background:?}");
                }
            }
        }
    }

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
