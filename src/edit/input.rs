//! From the keyboard's bytes to commands: sequences, their timeout, `bindkey -s` and pastes.

use std::{collections::VecDeque, time::Duration};

use bstr::{BString, ByteSlice};

use super::{
    Editor, Mode, Request, Widget,
    keymap::{self, Binding, Keymap, Preset},
    line::decode,
};
use crate::text::{Char, Charset};

const END_OF_INPUT: u8 = 4;
const ESCAPE: u8 = 0x1b;
const END_OF_PASTE: &[u8] = b"\x1b[201~";
/// How many `bindkey -s` strings may follow each other without a widget between them.
const MOST_REPLACEMENTS: usize = 20;
/// How many may come of one key in all: `bindkey -s a xa` runs a widget each time, and never ends.
const MOST_REPLACEMENTS_OF_A_KEY: usize = 1000;

static COMFORTS: Keymap = Keymap::of(Preset::Comforts);
static SAFE: Keymap = Keymap::of(Preset::Safe);

/// What the editor acts on, and what `.` repeats.
#[derive(Clone, Debug)]
pub enum Command {
    /// With the last character of the keys that were bound to it.
    Widget(Widget, Char),
    /// The answer to a widget that reads a character.
    Character(Char),
    Paste(Vec<Char>),
}

/// What the next keys are, if not a command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Awaited {
    Character(Widget),
    Paste,
    /// The digits after `universal-argument`.
    Digits,
    /// The sequence that `describe-key-briefly` describes.
    Sequence,
}

#[derive(Default)]
pub struct Keyboard {
    queue: VecDeque<u8>,
    /// The keys read for a command that needs more.
    taken: Vec<u8>,
    has_timed_out: bool,
    /// The queue means something as it is, and something else if more follows soon.
    is_ambiguous: bool,
    replacements_in_a_row: usize,
    replacements: usize,
    /// How much of the queue is known not to hold the end of a paste.
    searched: usize,
    /// The widgets in shell code whose keys have been said to keep their presets.
    passed_over: Vec<BString>,
}

impl Keyboard {
    pub fn unfinished(&self) -> Vec<u8> {
        const MOST_SHOWN: usize = 12;
        self.taken.iter().chain(&self.queue).take(MOST_SHOWN).copied().collect()
    }

    fn take(&mut self, length: usize) -> Vec<u8> {
        self.has_timed_out = false;
        let keys: Vec<_> = self.queue.drain(..length).collect();
        self.taken.extend(&keys);
        keys
    }

    /// The length of the character at the front, once all its bytes are there.
    fn character_length(&mut self) -> Option<usize> {
        let start: Vec<_> = self.queue.iter().take(4).copied().collect();
        let is_cut = str::from_utf8(&start)
            .is_err_and(|error| error.valid_up_to() == 0 && error.error_len().is_none());
        self.is_ambiguous = is_cut;
        Charset::Utf8.first(&start).filter(|_| !is_cut || self.has_timed_out).map(|(_, length)| length)
    }

    fn character(&mut self) -> Option<Char> {
        let length = self.character_length()?;
        decode(self.take(length)).pop()
    }

    fn paste(&mut self) -> Option<Vec<u8>> {
        let from = self.searched.saturating_sub(END_OF_PASTE.len());
        self.searched = self.queue.len();
        let length = from + self.queue.make_contiguous().get(from..)?.find(END_OF_PASTE)?;
        let text = self.queue.drain(..length + END_OF_PASTE.len()).take(length).collect();
        self.searched = 0;
        Some(text)
    }
}

impl Editor {
    pub fn feed(&mut self, keys: &[u8]) {
        self.keyboard.queue.extend(keys);
        (self.keyboard.has_timed_out, self.keyboard.replacements, self.message) = (false, 0, None);
    }

    /// For a caller that knows where keys end. Its Escape is never the start of an arrow, and need not wait.
    pub fn feed_whole_key(&mut self, key: &[u8]) {
        self.feed(key);
        let follows = |keymap: &&Keymap| {
            let pairs = (0..=u8::MAX).filter(|next| !b"[O".contains(next)).map(|next| [ESCAPE, next]);
            pairs.into_iter().any(|pair| keymap.get(&pair).is_some() || keymap.continues(&pair))
        };
        self.keyboard.has_timed_out = key == [ESCAPE] && !self.keymaps().iter().any(follows);
    }

    /// Whether keys have been fed that are not yet used.
    pub fn has_keys(&self) -> bool {
        !self.keyboard.queue.is_empty()
    }

    pub fn is_reading_paste(&self) -> bool {
        self.awaited == Some(Awaited::Paste)
    }

    /// Gives back the keys that are not yet used.
    pub fn take_keys(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.keyboard).queue.into()
    }

    /// How long to wait for a key before calling [`Editor::time_out`], if not for ever.
    pub fn patience(&self) -> Option<Duration> {
        (self.keyboard.is_ambiguous && self.has_keys()).then_some(self.settings.key_timeout)
    }

    pub fn time_out(&mut self) {
        self.keyboard.has_timed_out = true;
    }

    /// Uses keys until the caller is needed, or more keys are.
    pub fn advance(&mut self) -> Option<Request> {
        while self.request.is_none() && self.read_and_obey().is_some() {
            if self.awaited.is_none() && !self.vi.has_operator() {
                self.keyboard.taken.clear();
            }
        }
        self.request.take()
    }

    /// Runs a widget as if a key had been pressed for it.
    pub fn run(&mut self, widget: Widget) {
        self.message = None;
        self.obey(Command::Widget(widget, Char::Valid('\0')));
    }

    pub fn paste(&mut self, text: &[u8]) {
        self.awaited = None;
        // Terminals paste a newline as a carriage return.
        self.obey(Command::Paste(decode(text.replace("\r\n", "\n").replace("\r", "\n"))));
    }

    /// Of the ways in which terminals send one key, the one that means most here. Nothing if none is bound.
    pub fn choose<'a>(&self, spellings: &'a [Vec<u8>]) -> Option<&'a [u8]> {
        let keymaps = self.keymaps();
        let first = |test: fn(&Keymap, &[u8]) -> bool| {
            spellings.iter().find(|keys| keymaps.iter().any(|keymap| test(keymap, keys))).map(Vec::as_slice)
        };
        first(Keymap::has_rebound).or_else(|| first(|keymap, keys| keymap.get(keys).is_some()))
    }

    /// The keymaps that read the next key: one for the moment, that of the mode, and the comforts.
    fn keymaps(&self) -> Vec<&Keymap> {
        let named = |name| self.settings.keymaps.get(name);
        let local = match self.mode {
            _ if self.search.is_some() => named(keymap::SEARCH),
            _ if self.prompt.is_some() => self.prompt.as_ref().and_then(|prompt| named(prompt.keymap()?)),
            _ if self.vi.has_operator() => named(keymap::VI_OPERATOR),
            Mode::ViCommand if self.selection.is_some() => named(keymap::VISUAL),
            _ => None,
        };
        let is_asking =
            self.prompt.is_some() || self.search.as_ref().is_some_and(|search| !search.takes_commands);
        let own =
            named(if self.mode == Mode::ViCommand && !is_asking { keymap::VI_COMMAND } else { keymap::MAIN });
        local.into_iter().chain([own.unwrap_or(&SAFE), &COMFORTS]).collect()
    }

    fn read_and_obey(&mut self) -> Option<()> {
        let command = match self.awaited {
            Some(Awaited::Character(_)) => Command::Character(self.keyboard.character()?),
            Some(Awaited::Paste) => return self.keyboard.paste().map(|text| self.paste(&text)),
            Some(Awaited::Digits) => return self.read_digit(),
            Some(Awaited::Sequence) => return self.describe_sequence(),
            None => return self.read_command(),
        };
        self.obey(command);
        Some(())
    }

    fn read_digit(&mut self) -> Option<()> {
        match self.argument.read(char::from(*self.keyboard.queue.front()?)) {
            true => drop(self.keyboard.take(1)),
            false => self.awaited = None,
        }
        Some(())
    }

    fn describe_sequence(&mut self) -> Option<()> {
        let (keys, binding) = self.read_sequence()?;
        self.awaited = None;
        let meaning = match binding.unwrap_or(Widget::UndefinedKey.into()) {
            Binding::Widget(name) => name.to_string(),
            Binding::Keys(keys) => keymap::notation::quoted(&keys),
        };
        self.say(format!("{} is {meaning}", keymap::notation::quoted(&keys)))
    }

    fn read_command(&mut self) -> Option<()> {
        let (keys, binding) = self.read_sequence()?;
        let last = decode(&keys).pop()?;
        match binding.unwrap_or(Widget::UndefinedKey.into()) {
            _ if keys == [END_OF_INPUT] && self.is_empty() && self.question().is_none() => {
                return self.ask(Request::EndOfInput);
            }
            Binding::Keys(replacement) => return self.push_back(&replacement),
            Binding::Widget(name) => match Widget::named(&name) {
                Some(widget) => {
                    let passed_over = self.newly_passed_over(&keys);
                    self.obey_keys(widget, last, &keys);
                    let note = |own| {
                        format!("{own} is shell code, which zstep does not run; the key is {name} here")
                    };
                    self.message = self.message.take().or(passed_over.map(note));
                }
                None => self.lack(&name),
            },
        }
        self.keyboard.replacements_in_a_row = 0;
        Some(())
    }

    /// The widget in shell code that `keys` are bound to, the first time that one of its keys is pressed.
    fn newly_passed_over(&mut self, keys: &[u8]) -> Option<BString> {
        let binding = self.keymaps().into_iter().find_map(|keymap| keymap.get(keys))?;
        let Binding::Widget(name) = binding else { return None };
        let name = (binding.widget().is_none() && !self.keyboard.passed_over.contains(name))
            .then(|| name.clone())?;
        self.keyboard.passed_over.push(name.clone());
        Some(name)
    }

    /// Keys that end a search are read again, in the keymap that then applies.
    fn obey_keys(&mut self, widget: Widget, last: Char, keys: &[u8]) {
        if self.search.is_some() && !super::search::understands(widget) {
            self.end_search();
            return keys.iter().rev().for_each(|&key| self.keyboard.queue.push_front(key));
        }
        self.obey(Command::Widget(widget, last));
    }

    fn lack(&mut self, name: &BString) {
        self.run(Widget::UndefinedKey);
        self.say(format!("{name} is no standard widget, and those in shell code are not supported"));
    }

    fn push_back(&mut self, keys: &[u8]) -> Option<()> {
        let keyboard = &mut self.keyboard;
        keyboard.replacements_in_a_row += 1;
        keyboard.replacements += 1;
        if keyboard.replacements_in_a_row >= MOST_REPLACEMENTS
            || keyboard.replacements > MOST_REPLACEMENTS_OF_A_KEY
        {
            self.take_keys();
            return self.say("string inserting another one too many times".into());
        }
        keys.iter().rev().for_each(|&key| keyboard.queue.push_front(key));
        Some(())
    }

    /// Takes the longest sequence that is bound, or else the keys that start none.
    fn read_sequence(&mut self) -> Option<(Vec<u8>, Option<Binding>)> {
        let (length, binding, can_grow) = self.longest_sequence();
        self.keyboard.is_ambiguous = can_grow && binding.is_some();
        if length == 0 || (can_grow && !(binding.is_some() && self.keyboard.has_timed_out)) {
            return None;
        }
        let inserts = length == 1 && binding.as_ref().and_then(Binding::widget) == Some(Widget::SelfInsert);
        let length = if inserts { self.keyboard.character_length()? } else { length };
        Some((self.keyboard.take(length), binding))
    }

    /// Its length and binding, and whether more keys could make a longer one.
    fn longest_sequence(&self) -> (usize, Option<Binding>, bool) {
        let (keymaps, mut keys, mut found) = (self.keymaps(), Vec::new(), None);
        let has_local = keymaps.len() > 2;
        let mut can_grow = false;
        for &key in &self.keyboard.queue {
            keys.push(key);
            // `iw` in the keymap of an operator hides the `i` that inserts.
            let is_hidden = has_local && keymaps[0].continues(&keys);
            let visible = &keymaps[..if is_hidden { 1 } else { keymaps.len() }];
            found = visible
                .iter()
                .find_map(|keymap| keymap.in_effect(&keys))
                .map(|bound| (keys.len(), bound))
                .or(found);
            can_grow = keymaps.iter().any(|keymap| keymap.continues(&keys));
            if !can_grow {
                break;
            }
        }
        (found.map_or(keys.len(), |(length, _)| length), found.map(|(_, bound)| bound.clone()), can_grow)
    }
}
