//! Syntax colours for the line. They are only a reading aid: what the line means comes from the trace.

use std::ops::Range;

use ratatui::style::Style;
use syntect::{
    easy::HighlightLines,
    parsing::{ParseState, SyntaxDefinition, SyntaxSet, SyntaxSetBuilder},
};

use super::theme::Theme;

const DEFINITION: &str = include_str!("../../assets/zsh.sublime-syntax");
/// Visits every context of the definition, since syntect compiles each pattern when it first tries it.
const WARM_UP: &str =
    "if a=(b) c 'd' \"e\" $'f' ${(g)h[1]:t} ${i:-j} $(k) `l` $((1)) *(.) {m,n}; for o in p\n";
/// Longer text is left plain, to keep the echo instant.
const LONGEST: usize = 2_000;

pub type Colours = Vec<(Range<usize>, Style)>;

pub struct Syntax(SyntaxSet);

impl Syntax {
    pub fn load() -> Option<Self> {
        let mut builder = SyntaxSetBuilder::new();
        builder.add(SyntaxDefinition::load_from_str(DEFINITION, true, None).ok()?);
        let set = builder.build();
        ParseState::new(set.syntaxes().first()?).parse_line(WARM_UP, &set).ok()?;
        Some(Self(set))
    }

    pub fn colours(&self, text: &str, theme: &Theme) -> Colours {
        if text.len() <= LONGEST { self.colours_by_row(text, theme) } else { Colours::new() }
    }

    /// For text of any length. Only its long rows are left plain.
    pub fn colours_by_row(&self, text: &str, theme: &Theme) -> Colours {
        let Some(syntax) = self.0.syntaxes().first() else { return Colours::new() };
        let mut highlighter = HighlightLines::new(syntax, &theme.syntax);
        let (mut colours, mut start) = (Colours::new(), 0);
        for row in format!("{text}\n").split_inclusive('\n') {
            if row.len() > LONGEST + 1 {
                start += row.len();
                continue;
            }
            let Ok(pieces) = highlighter.highlight_line(row, &self.0) else { break };
            for (style, piece) in pieces {
                colours.push((start..start + piece.len(), theme.syntax_style(style)));
                start += piece.len();
            }
        }
        colours
    }
}

#[cfg(test)]
mod tests {
    use syntect::parsing::ScopeStack;

    use super::*;

    /// The innermost scope at the start of `part`.
    fn scope(line: &str, part: &str) -> String {
        let Syntax(set) = Syntax::load().unwrap();
        let changes = ParseState::new(&set.syntaxes()[0]).parse_line(&format!("{line}\n"), &set).unwrap();
        let mut stack = ScopeStack::new();
        for (_, change) in changes.iter().take_while(|(at, _)| *at <= line.find(part).unwrap()) {
            stack.apply(change).unwrap();
        }
        stack.as_slice().last().unwrap().to_string()
    }

    #[test]
    fn the_parts_of_a_line_have_their_scopes() {
        let line = r#"v=1; for f in *.rs(.om); do print -r "$f:t ${(U)x}" for | sort; done"#;
        for (part, expected) in [
            ("v=", "variable.other"),
            ("for f", "keyword.control"),
            ("*", "keyword.operator.glob"),
            (".om", "storage.modifier"),
            ("print", "entity.name.function"),
            ("\"$", "string.quoted"),
            ("$f", "variable.other"),
            ("(U)", "storage.modifier"),
            ("for |", "source.zsh"),
            ("sort", "entity.name.function"),
            ("done", "keyword.control"),
        ] {
            assert_eq!(scope(line, part), expected, "{part}");
        }
    }
}
