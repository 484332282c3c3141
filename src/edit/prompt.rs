//! The questions that a widget asks below the line, and what widgets say there.

use bstr::ByteSlice;

use super::{
    Done, Editor, Mode, Widget,
    dispatch::without_meta,
    input::Command,
    keymap::{self, notation},
    line::{Line, decode},
};
use crate::text::Char;

/// `where-is` names this many sequences.
const MOST_SEQUENCES: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// vi's `/` and `?`.
    Search {
        forwards: bool,
    },
    Execute,
    WhereIs,
}

pub struct Prompt {
    purpose: Purpose,
    answer: Line,
}

impl Prompt {
    pub fn caption(&self) -> String {
        let label = match self.purpose {
            Purpose::Search { forwards: true } => "?",
            Purpose::Search { forwards: false } => "/",
            Purpose::Execute => "execute: ",
            Purpose::WhereIs => "Where is: ",
        };
        format!("{label}{}", self.answer.bytes().as_bstr())
    }

    /// The keymap that comes before the main one.
    pub fn keymap(&self) -> Option<&'static [u8]> {
        self.wants_widget().then_some(keymap::COMMAND)
    }

    fn wants_widget(&self) -> bool {
        matches!(self.purpose, Purpose::Execute | Purpose::WhereIs)
    }

    fn candidates(&self) -> Vec<Widget> {
        let start = self.answer.bytes();
        Widget::all().filter(|widget| widget.name().as_bytes().starts_with(&start)).collect()
    }

    fn delete_word(&mut self) {
        let line = &self.answer;
        let start = line
            .skip_back(line.skip_back(line.len(), |letter| !letter.is_alphanumeric()), char::is_alphanumeric);
        self.answer.remove(start..self.answer.len());
    }
}

impl Editor {
    pub(super) fn open_prompt(&mut self, purpose: Purpose) -> Done {
        self.prompt = Some(Prompt { purpose, answer: Line::default() });
        Some(())
    }

    pub(super) fn answer_prompt(&mut self, command: Command) -> Done {
        use Widget::*;
        let prompt = self.prompt.as_mut()?;
        let length = prompt.answer.len();
        match command {
            Command::Widget(SelfInsert | MagicSpace, Char::Valid(' ' | '\t'))
            | Command::Widget(
                CompleteWord | ExpandOrComplete | ExpandOrCompletePrefix | ListChoices | DeleteCharOrList,
                _,
            ) if prompt.wants_widget() => {
                return self.complete_name();
            }
            Command::Character(key) | Command::Widget(SelfInsert | MagicSpace, key) => {
                prompt.answer.insert(&[key])
            }
            Command::Widget(SelfInsertUnmeta, key) => prompt.answer.insert(&[without_meta(key)]),
            Command::Paste(text) => prompt.answer.insert(&text),
            Command::Widget(BackwardDeleteChar | ViBackwardDeleteChar, _) => {
                prompt.answer.remove(length.saturating_sub(1)..length);
            }
            Command::Widget(BackwardKillWord | ViBackwardKillWord | KillRegion, _) => prompt.delete_word(),
            Command::Widget(KillWholeLine | ViKillLine | BackwardKillLine, _) if prompt.wants_widget() => {
                prompt.answer = Line::default();
            }
            Command::Widget(AcceptLine | ViCmdMode, _) => return self.take_answer(),
            Command::Widget(SendBreak, _) => {
                self.prompt = None;
                self.finish(SendBreak, None);
            }
            Command::Widget(..) => return None,
        }
        Some(())
    }

    /// Adds what all the names that fit have in common, and lists them.
    fn complete_name(&mut self) -> Done {
        let prompt = self.prompt.as_mut()?;
        let names: Vec<_> = prompt.candidates().into_iter().map(Widget::name).collect();
        let (first, last) = (names.first()?, names.last()?);
        let shared = first.bytes().zip(last.bytes()).take_while(|(left, right)| left == right).count();
        prompt.answer.set(decode(&first[..shared]));
        self.message = (names.len() > 1).then(|| names.join("  "));
        Some(())
    }

    fn take_answer(&mut self) -> Done {
        let prompt = self.prompt.as_ref()?;
        let (purpose, answer) = (prompt.purpose, prompt.answer.bytes());
        if let Purpose::Search { forwards } = purpose {
            let earlier = self.browsing.vi_search.take().map(|(text, _)| text);
            self.browsing.vi_search =
                Some(answer).filter(|text| !text.is_empty()).or(earlier).map(|text| (text, forwards));
            self.prompt = None;
            self.obey(Command::Widget(Widget::ViRepeatSearch, Char::Valid('\r')));
            return Some(());
        }
        let only = || if let [only] = prompt.candidates()[..] { Some(only) } else { None };
        let Some(widget) = Widget::named(&answer).or_else(only) else { return self.complete_name() };
        self.prompt = None;
        if purpose == Purpose::WhereIs {
            self.finish(Widget::WhereIs, Some(()));
            return self.say(self.whereabouts(widget));
        }
        self.last_named =
            Some(widget).filter(|&widget| widget != Widget::ExecuteLastNamedCmd).or(self.last_named);
        self.obey(Command::Widget(widget, Char::Valid('\r')));
        Some(())
    }

    fn whereabouts(&self, widget: Widget) -> String {
        let keymap = self.settings.keymaps.get(if self.mode == Mode::Main {
            keymap::MAIN
        } else {
            keymap::VI_COMMAND
        });
        let bindings = keymap.map(|keymap| keymap.bindings()).unwrap_or_default();
        let bound = bindings.into_iter().filter(|(_, binding)| binding.widget() == Some(widget));
        let sequences: Vec<_> = bound.map(|(keys, _)| notation::quoted(keys)).collect();
        match sequences.len() {
            0 => format!("{} is not bound to any key", widget.name()),
            1..=MOST_SEQUENCES => format!("{} is on {}", widget.name(), sequences.join(" ")),
            _ => format!("{} is on {} et al", widget.name(), sequences[..MOST_SEQUENCES].join(" ")),
        }
    }

    pub(super) fn describe_cursor(&mut self) -> Done {
        let (cursor, length) = (self.line.cursor, self.line.len());
        let character = match self.line.chars.get(cursor) {
            None => "EOF".into(),
            Some(&character) => {
                let (code, bytes) = (character.code(), super::line::encode(&[character]));
                let shown = match character {
                    Char::Valid(' ') => "SPC".into(),
                    Char::Valid('\t') => "TAB".into(),
                    Char::Valid('\n') => "LFD".into(),
                    Char::Valid(letter) if !letter.is_control() => letter.to_string(),
                    _ => notation::spell(&bytes),
                };
                format!("Char: {shown} (0{code:o}, {code}, 0x{code:x})")
            }
        };
        let (share, column) =
            ((100 * cursor).checked_div(length).unwrap_or(0), cursor - self.line.row().start);
        self.say(format!("{character}  point {} of {}({share}%)  column {column}", cursor + 1, length + 1))
    }
}
