//! The matches that one set of `compctl` flags gives.

use bstr::{BString, ByteSlice};

use super::Command;
use crate::{
    complete::{files::Wanted, scan, search::Search, word::Word},
    error::Error,
    expand::Expander,
    explain::display,
    options::Opt,
    state::{
        Value,
        compctl::{Asking, Flags},
    },
};

impl Search<'_> {
    pub(super) fn generate(&mut self, flags: &Flags, command: &Command) {
        let (earlier, from) = (self.count(), command.from);
        let asking = Asking {
            line: self.line.into(),
            cursor: self.line[..self.cursor].chars().count(),
            words: command.words.clone(),
            current: command.index.unwrap_or(0),
        };
        self.host.state_mut().compctl.asking = Some(asking);
        self.of_the_shell(flags, from);
        self.of_the_user(flags, from);
        if let Some(name) = flags.value(b'l') {
            self.as_other_command(name, command);
        }
        if let Some(name) = flags.value(b'h') {
            self.in_part_of_word(name, from);
        }
        if self.count() > earlier {
            self.describe(flags, earlier);
        }
        self.host.state_mut().compctl.asking = None;
    }

    fn of_the_shell(&mut self, flags: &Flags, from: usize) {
        let is_path = self.word.sides(from).0.contains(&b'/');
        if !flags.letters.is_empty() {
            let stem = self.plain_stem(flags, from);
            self.names(flags, stem);
        }
        if flags.has(b'f') {
            self.files(flags, from, Wanted::All);
        } else if flags.has(b'c') && (is_path || flags.value(b'W').is_some() || self.runs_programs_here()) {
            self.files(flags, from, Wanted::Programs);
        } else if flags.has(b'/') || (flags.has(b'c') && self.state().on(Opt::AutoCd)) {
            self.files(flags, from, Wanted::Directories);
        }
    }

    fn runs_programs_here(&self) -> bool {
        self.state().special_array("path").iter().any(|directory| directory.is_empty() || directory == ".")
    }

    fn of_the_user(&mut self, flags: &Flags, from: usize) {
        if let Some(patterns) = flags.value(b'g') {
            self.globbed(flags, from, patterns);
        }
        let mut names = Vec::new();
        if let Some(function) = flags.value(b'K') {
            let (before, after) = self.word.sides(self.after_prefix(flags, from));
            let arguments = vec![before.into(), after.into()];
            names.extend(self.reply_of(function, arguments));
        }
        names.extend(flags.value(b'k').and_then(|list| self.list(list)).unwrap_or_default());
        for code in flags.value(b's').map(|text| scan::split(text)).unwrap_or_default() {
            let words = self.expand(code);
            names.extend(self.or_warn(words));
        }
        if let Some((lines, pattern)) = &flags.history {
            names.extend(self.history_words(*lines, pattern));
        }
        let stem = self.plain_stem(flags, from);
        self.add(stem, names);
    }

    /// `(a b,c)`, or the name of a parameter. Nothing if there is no such parameter.
    pub(in crate::complete) fn list(&self, text: &[u8]) -> Option<Vec<BString>> {
        if let Some(inside) = text.strip_prefix(b"(") {
            return Some(literal_list(inside));
        }
        let (state, mark) = (self.state(), self.state().taint.mark());
        let parameter = state.get(text.to_str().ok()?)?;
        Some(match &parameter.value {
            _ if state.taint.read_unknown_since(mark) => Vec::new(),
            Value::Array(elements) => elements.to_vec(),
            Value::Assoc(table) => table.iter().map(|(_, value)| value.clone()).collect(),
            _ => vec![parameter.plain_text(&state.options)?],
        })
    }

    fn reply_of(&mut self, function: &[u8], arguments: Vec<BString>) -> Vec<BString> {
        let unset = self.host.state_mut().unset("reply");
        self.or_warn(unset);
        let status = self
            .host
            .call_function(function, arguments)
            .and_then(|status| status.map(Some).ok_or_else(|| Error::about("no such function", function)));
        self.or_warn(status).and_then(|_| self.list(b"reply")).unwrap_or_default()
    }

    fn history_words(&self, lines: usize, pattern: &[u8]) -> Vec<BString> {
        let events = self.state().history.events().rev().take(if lines == 0 { usize::MAX } else { lines });
        let words = events.flat_map(|(_, text)| scan::split(text).into_iter().rev());
        let is_word = |word: &&[u8]| !b";&|<>()".contains(&word[0]);
        let pattern = (!pattern.is_empty()).then(|| self.pattern(pattern));
        let fits =
            |word: &BString| pattern.as_ref().is_none_or(|it| it.as_ref().is_some_and(|it| it.matches(word)));
        words.filter(is_word).map(Word::value_of).filter(fits).collect()
    }

    /// `-l`
    pub(super) fn as_other_command(&mut self, name: &BString, command: &Command) {
        let Some(index) = command.index.filter(|index| command.arguments.contains(index)) else { return };
        let name = Some(name).filter(|name| !name.is_empty());
        let words = name.into_iter().chain(&command.words[command.arguments.clone()]).cloned().collect();
        let index = index - command.arguments.start + usize::from(name.is_some());
        self.complete_in(&Command::new(words, Some(index), command.from));
    }

    /// `-h`
    fn in_part_of_word(&mut self, name: &BString, from: usize) {
        let typed = self.word.sides(from).0;
        let start = typed.rfind_byte(b' ').map_or(0, |space| space + 1);
        let name = Some(name.as_slice()).filter(|name| !name.is_empty());
        let parts = name.into_iter().chain(typed[..start].fields()).chain([&typed[start..]]);
        let words: Vec<BString> = parts.map(Into::into).collect();
        let index = words.len() - 1;
        self.is_in_part = true;
        self.complete_in(&Command::new(words, Some(index), from + start));
    }

    /// `-y`, `-X` and `-Y`, for the matches since there were `earlier` of them.
    fn describe(&mut self, flags: &Flags, earlier: usize) {
        if let Some(source) = flags.value(b'y') {
            let shown = match source.as_slice() {
                [b'$', name @ ..] => self.list(name).unwrap_or_default(),
                [b'(', ..] => self.list(source).unwrap_or_default(),
                function => self.reply_of(function, self.values_since(earlier)),
            };
            self.answer.display =
                Some(shown.iter().flat_map(|text| text.lines()).map(display::plain).collect());
        }
        let Some(mut text) = flags.value(b'X').cloned() else { return };
        if flags.has(b'Y') {
            let expanded = Expander::new(self.host).substitute_in(&text, None);
            text = self.or_warn(expanded);
        }
        let added = self.count() - earlier;
        match self.explanations.iter_mut().find(|(known, _)| *known == text) {
            Some((_, count)) => *count += added,
            None => self.explanations.push((text, added)),
        }
    }
}

/// `text` is what follows the opening parenthesis.
fn literal_list(text: &[u8]) -> Vec<BString> {
    let (mut bytes, mut words, mut word) = (text.iter().copied(), Vec::new(), BString::default());
    while let Some(byte) = bytes.next().filter(|&byte| byte != b')') {
        match byte {
            b'\\' => word.extend(bytes.next()),
            b',' | b' ' | b'\t' | b'\n' => words.push(std::mem::take(&mut word)),
            _ => word.push(byte),
        }
    }
    words.into_iter().chain([word]).filter(|word| !word.is_empty()).collect()
}

/// An explanation with `%n` filled in. The menu has its own colours, so the escapes for those are dropped.
pub fn explain(mut text: &[u8], count: usize) -> String {
    let mut plain = Vec::new();
    while let Some((before, escape)) = text.split_once_str("%") {
        plain.extend_from_slice(before);
        let escape = &escape[escape.iter().take_while(|byte| byte.is_ascii_digit()).count()..];
        let after = |end: &str| escape.split_once_str(end).map_or(&b""[..], |(_, rest)| rest);
        text = match escape {
            [b'{', ..] => after("%}"),
            [b'F' | b'K', b'{', ..] => after("}"),
            [letter, rest @ ..] => {
                match letter {
                    b'n' => plain.extend(count.to_string().bytes()),
                    b'%' => plain.push(b'%'),
                    _ => {}
                }
                rest
            }
            [] => escape,
        };
    }
    display::plain(&[&plain, text].concat())
}
