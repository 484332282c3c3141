//! The parts of a lesson as rows: its prose, its state, and lists of words.

use ratatui::{
    style::Style,
    text::{Line, Span},
};

use crate::{
    explain::display,
    learn::{Entry, Lesson, Outcome, Set, prediction},
    tui::{
        text::{Flow, Lines, hang, wrap},
        theme::Theme,
    },
};

const LABEL_WIDTH: usize = "you said ".len();
/// Longer lists of words end in a count.
const WORD_ROWS: usize = 2;

#[derive(Clone, Copy)]
pub struct Writer<'a> {
    pub theme: &'a Theme,
    pub width: usize,
}

impl Writer<'_> {
    /// Paragraphs are parted by an empty line, and code stands between backquotes.
    pub fn prose(self, text: &str) -> Lines {
        let paragraphs = text.split("\n\n").filter(|paragraph| !paragraph.trim().is_empty());
        super::detail::paragraphs(paragraphs.map(|paragraph| self.paragraph(paragraph)))
    }

    fn paragraph(self, text: &str) -> Lines {
        let mut flow = Flow::new(self.width, " ", Style::new());
        let mut word = Vec::new();
        for (piece, is_code) in pieces(&text.trim().replace('\n', " ")) {
            if is_code {
                word.push(self.code_span(piece));
                continue;
            }
            for (index, part) in piece.split(' ').enumerate() {
                if index > 0 && !word.is_empty() {
                    flow.push(std::mem::take(&mut word));
                }
                word.extend(
                    (!part.is_empty())
                        .then(|| Span::styled(display::plain(part.as_bytes()), self.theme.base)),
                );
            }
        }
        flow.push(word);
        flow.finish()
    }

    /// Without colour, only the backquotes could show where the code ends.
    fn code_span(self, code: &str) -> Span<'static> {
        let (code, style) = (display::plain(code.as_bytes()), self.theme.code);
        Span::styled(if style.fg.is_some() { code } else { format!("`{code}`") }, style)
    }

    pub fn state(self, lesson: &Lesson, set: Set) -> Lines {
        let world = lesson.world(set);
        let options = lesson.options.iter().map(|(name, _)| vec![self.code_row(name)]);
        let history = world.history.iter().zip(1..);
        let history = history.map(|(line, number)| self.numbered(number, self.code_row(line)));
        [
            self.items("options", options.collect()),
            self.code("setup", &world.setup),
            self.items("history", history.collect()),
            self.items("files", world.files.iter().map(|entry| self.file(entry)).collect()),
        ]
        .concat()
    }

    fn file(self, entry: &Entry) -> Vec<Span<'static>> {
        let facts = Some(entry.facts()).filter(|facts| !facts.is_empty());
        let facts = facts.map(|facts| Span::styled(format!(" ({facts})"), self.theme.muted));
        [Span::styled(entry.name(), self.theme.value)].into_iter().chain(facts).collect()
    }

    pub fn code(self, label: &str, code: &str) -> Lines {
        let row = |row| {
            let mut flow = self.flow();
            flow.push(vec![self.code_row(row)]);
            flow.finish()
        };
        self.labelled(label, code.lines().filter(|row| !row.trim().is_empty()).flat_map(row).collect())
    }

    fn code_row(self, code: &str) -> Span<'static> {
        Span::styled(display::plain(code.as_bytes()), self.theme.code)
    }

    pub fn how_to_predict(self) -> Lines {
        let error = prediction::ERROR;
        let text = format!("Type the final words ('a b' is one, '' is empty), or {error} if zsh refuses.");
        wrap(&text, self.theme.muted, self.width)
    }

    /// An outcome that is not yet known leaves its row empty.
    pub fn outcome(self, label: &str, outcome: Option<&Outcome>) -> Lines {
        let theme = self.theme;
        let lines = match outcome {
            Some(Outcome::Words(words)) => {
                let word = |(number, word): (usize, &bstr::BString)| {
                    self.numbered(number, Span::styled(display::word(word), theme.value))
                };
                self.flow().fill(words.iter().enumerate().map(word), words.len(), WORD_ROWS, theme.muted)
            }
            Some(Outcome::Refused(message)) => {
                wrap(&format!("error: {message}"), theme.error, self.narrow().width)
            }
            Some(Outcome::Unusable(reason)) => {
                wrap(&format!("the line {reason}"), theme.unknown, self.narrow().width)
            }
            None => vec![Line::default()],
        };
        self.labelled(label, lines)
    }

    /// It fades once the answer has been changed.
    pub fn verdict(self, sentence: &str, is_current: bool) -> Lines {
        let (lead, style) = if is_current {
            (self.theme.error, self.theme.base)
        } else {
            (self.theme.muted, self.theme.muted)
        };
        hang(
            &Span::styled(format!("{:LABEL_WIDTH$}", "not yet"), lead),
            wrap(sentence, style, self.narrow().width),
        )
    }

    pub fn hint(self, hint: &str) -> Lines {
        self.labelled("hint", self.narrow().prose(hint))
    }

    fn numbered(self, number: usize, span: Span<'static>) -> Vec<Span<'static>> {
        vec![Span::styled(format!("{number} "), self.theme.muted), span]
    }

    fn items(self, label: &str, items: Vec<Vec<Span<'static>>>) -> Lines {
        let (mut flow, is_empty) = (self.flow(), items.is_empty());
        items.into_iter().for_each(|item| flow.push(item));
        if is_empty { Lines::new() } else { self.labelled(label, flow.finish()) }
    }

    fn labelled(self, label: &str, lines: Lines) -> Lines {
        hang(&Span::styled(format!("{label:LABEL_WIDTH$}"), self.theme.muted), lines)
    }

    fn flow(self) -> Flow {
        Flow::new(self.narrow().width, "   ", Style::new())
    }

    /// For the room beside a label.
    fn narrow(self) -> Self {
        Self { width: self.width.saturating_sub(LABEL_WIDTH), ..self }
    }
}

/// The stretches of `text`, each with whether it is code. A backquote without a partner is text.
fn pieces(mut text: &str) -> Vec<(&str, bool)> {
    let mut pieces = Vec::new();
    while let Some((before, rest)) = text.split_once('`')
        && let Some((code, after)) = rest.split_once('`')
    {
        pieces.extend([(before, false), (code, true)]);
        text = after;
    }
    pieces.push((text, false));
    pieces
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prose_is_wrapped_anew_but_not_inside_code() {
        let theme = Theme::load("dark".as_ref(), true).unwrap();
        let lines = Writer { theme: &theme, width: 14 }.prose("One\ntwo three `a  b`, and\n\nthen ` \x1b\n");
        let rows: Vec<_> = lines.iter().map(Line::to_string).collect();
        assert_eq!(rows, ["One two three", "a  b, and", "", "then `", "⟨U+001B⟩"]);
    }
}
