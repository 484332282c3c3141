//! Reading a TextMate theme: the parts that a terminal can show, with a line number for each mistake.

use roxmltree::{Node, ParsingOptions};
use syntect::highlighting::{Color, FontStyle, StyleModifier, Theme, ThemeItem};

use crate::user_files::{Document, Problem, nearest};

/// The XML parser recurses into elements, so their number and the stack go together.
const MOST_NODES: u32 = 100_000;
const STACK: usize = 256 << 20;

/// Editors have more styles than are shown here; those are accepted and do nothing.
const FONT_STYLES: [(&str, FontStyle); 10] = [
    ("bold", FontStyle::BOLD),
    ("italic", FontStyle::ITALIC),
    ("underline", FontStyle::UNDERLINE),
    ("normal", FontStyle::empty()),
    ("regular", FontStyle::empty()),
    ("none", FontStyle::empty()),
    ("glow", FontStyle::empty()),
    ("strikethrough", FontStyle::empty()),
    ("stippled_underline", FontStyle::empty()),
    ("squiggly_underline", FontStyle::empty()),
];

/// The offset in the text, and the cause.
type Mistake = (usize, String);

pub fn read(document: &Document) -> Result<Theme, Problem> {
    if !document.text().trim_start().starts_with('<') {
        return Err(document.problem_at(0, "not a .tmTheme file, which is XML"));
    }
    let text = without_declaration(document.text());
    stacker::grow(STACK, || {
        let options =
            ParsingOptions { allow_dtd: true, nodes_limit: MOST_NODES, ..ParsingOptions::default() };
        let tree = roxmltree::Document::parse_with_options(&text, options)
            .map_err(|error| not_xml(document, &error))?;
        theme(tree.root_element()).map_err(|(offset, cause)| document.problem_at(offset, cause))
    })
}

/// The text is decoded already, and XML would refuse a blank line or a licence above its declaration.
fn without_declaration(text: &str) -> String {
    let blanked = |start: usize| {
        let declaration = text[start..].split_inclusive("?>").next()?;
        let blank: String = declaration.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect();
        Some(text.replacen(declaration, &blank, 1))
    };
    text.find("<?xml ").and_then(blanked).unwrap_or_else(|| text.into())
}

fn not_xml(document: &Document, error: &roxmltree::Error) -> Problem {
    use roxmltree::Error::{NoRootNode, UnclosedRootNode, UnexpectedEndOfStream};
    let cause = format!("bad XML: {}", error.to_string().replace(&format!(" at {}", error.pos()), ""));
    match error {
        NoRootNode | UnclosedRootNode | UnexpectedEndOfStream => {
            document.problem_at(document.text().trim_end().len(), cause)
        }
        _ => Problem { line: Some(error.pos().row as usize), ..document.problem_at(0, cause) },
    }
}

fn theme(root: Node) -> Result<Theme, Mistake> {
    let top = root.first_element_child().filter(|_| root.has_tag_name("plist")).unwrap_or(root);
    let rules = value_of(top, "settings")?
        .ok_or_else(|| mistake(top, "a theme needs <key>settings</key> and an <array>"))?;
    let mut theme = Theme::default();
    for rule in elements(rules, "array")? {
        let Some(settings) = value_of(rule, "settings")? else { continue };
        let style = style(settings)?;
        if let Some(scope) = value_of(rule, "scope")? {
            let scope =
                string(scope)?.parse().map_err(|error| mistake(scope, format!("bad scope: {error}")))?;
            theme.scopes.push(ThemeItem { scope, style });
        } else {
            theme.settings.foreground = theme.settings.foreground.or(style.foreground);
            theme.settings.background = theme.settings.background.or(style.background);
        }
    }
    Ok(theme)
}

fn style(settings: Node) -> Result<StyleModifier, Mistake> {
    let colour_of = |key| Ok::<_, Mistake>(value_of(settings, key)?.map(colour).transpose()?.flatten());
    Ok(StyleModifier {
        foreground: colour_of("foreground")?,
        background: colour_of("background")?,
        font_style: value_of(settings, "fontStyle")?.map(font_style).transpose()?,
    })
}

/// Theme editors leave an empty string for a colour that is not set.
fn colour(node: Node) -> Result<Option<Color>, Mistake> {
    let text = string(node)?;
    let digits =
        |text: &str| text.chars().map(|digit| Some(digit.to_digit(16)? as u8)).collect::<Option<Vec<_>>>();
    let bytes = match text.strip_prefix('#').and_then(digits) {
        _ if text.is_empty() => return Ok(None),
        Some(digits) if matches!(digits.len(), 3 | 4) => digits.iter().map(|digit| digit * 0x11).collect(),
        Some(digits) if matches!(digits.len(), 6 | 8) => {
            digits.as_chunks().0.iter().map(|[high, low]| high << 4 | low).collect()
        }
        _ => Vec::new(),
    };
    match bytes[..] {
        [r, g, b] => Ok(Some(Color { r, g, b, a: u8::MAX })),
        [r, g, b, a] => Ok(Some(Color { r, g, b, a })),
        _ => Err(mistake(node, format!("`{text}` is not a colour; write #RRGGBB or #RRGGBBAA"))),
    }
}

fn font_style(node: Node) -> Result<FontStyle, Mistake> {
    let known = |word: &str| {
        let style = FONT_STYLES.iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
        style.map(|(_, style)| *style).ok_or_else(|| match nearest(word, FONT_STYLES.map(|(name, _)| name)) {
            Some(near) => mistake(node, format!("unknown font style `{word}`; did you mean `{near}`?")),
            None => mistake(node, format!("unknown font style `{word}`; there are bold and italic")),
        })
    };
    string(node)?.split([' ', ',', '\n', '\t']).filter(|word| !word.is_empty()).map(known).collect()
}

/// The element after `<key>name</key>` in a `<dict>`.
fn value_of<'a, 'text>(dictionary: Node<'a, 'text>, name: &str) -> Result<Option<Node<'a, 'text>>, Mistake> {
    let mut children = elements(dictionary, "dict")?;
    while let Some(key) = children.next() {
        let found = text_in(expect(key, "key")?);
        let value = children.next().filter(|value| !value.has_tag_name("key"));
        let value = value.ok_or_else(|| mistake(key, format!("the key `{found}` has no value")))?;
        if found == name {
            return Ok(Some(value));
        }
    }
    Ok(None)
}

fn elements<'a, 'text>(
    node: Node<'a, 'text>,
    tag: &str,
) -> Result<impl Iterator<Item = Node<'a, 'text>> + use<'a, 'text>, Mistake> {
    Ok(expect(node, tag)?.children().filter(Node::is_element))
}

fn string(node: Node) -> Result<String, Mistake> {
    expect(node, "string").map(text_in)
}

fn text_in(node: Node) -> String {
    node.children().filter(Node::is_text).filter_map(|part| part.text()).collect::<String>().trim().into()
}

fn expect<'a, 'text>(node: Node<'a, 'text>, tag: &str) -> Result<Node<'a, 'text>, Mistake> {
    let found = node.tag_name().name();
    if found == tag { Ok(node) } else { Err(mistake(node, format!("expected <{tag}>, found <{found}>"))) }
}

fn mistake(node: Node, cause: impl Into<String>) -> Mistake {
    (node.range().start, cause.into())
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;

    fn with_rule(settings: &str) -> Result<Theme, String> {
        let text = format!(
            "<!-- A licence -->\n<?xml version='1.0' encoding='UTF-16'?>\n<plist><dict><key>settings</key><array>\n\
             <dict><key>scope</key><string>comment</string><key>settings</key>\n<dict>{settings}</dict></dict>\n\
             </array></dict></plist>"
        );
        read(&Document::of_bytes(Path::new("t"), text.as_bytes())).map_err(|problem| problem.to_string())
    }

    #[test]
    fn colours_are_read_in_their_short_and_long_forms() {
        let colour = |text| {
            with_rule(&format!("<key>foreground</key><string>{text}</string>")).unwrap().scopes[0]
                .style
                .foreground
        };
        assert_eq!(colour(" #f80 "), Some(Color { r: 0xff, g: 0x88, b: 0, a: 0xff }));
        assert_eq!(colour("#01020304<!-- x -->"), Some(Color { r: 1, g: 2, b: 3, a: 4 }));
        assert_eq!(colour(""), None);
    }

    #[test]
    fn mistakes_have_their_line() {
        for (settings, message) in [
            (
                "<key>foreground</key><string>red</string>",
                "`red` is not a colour; write #RRGGBB or #RRGGBBAA",
            ),
            ("<key>fontStyle</key><string>blod</string>", "unknown font style `blod`; did you mean `bold`?"),
            ("<key>foreground</key>", "the key `foreground` has no value"),
            ("<key>foreground</key><true/>", "expected <string>, found <true>"),
            ("<key>foreground</string>", "bad XML: expected 'key' tag, not 'string'"),
        ] {
            assert_eq!(with_rule(settings).unwrap_err(), format!("t:5: {message}"));
        }
    }

    #[test]
    fn endless_nesting_is_an_error() {
        assert!(with_rule(&"<a>".repeat(200_000)).is_err());
    }
}
