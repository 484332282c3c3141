//! The editor against results recorded from zsh in `tests/editing/keys.tsv`, and what no recording shows.

mod random;
mod zsh;

use std::{env, fs};

use proptest::prelude::*;

use super::{
    Editor, Keymaps, Request, Widget,
    keymap::{self, Binding},
};
use crate::text::escape::{self, Dialect};

const RECORDINGS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/editing/keys.tsv");
/// The key after the last of a case, at which zsh reports its line.
const REPORT: &[u8] = b"\x1e";
const EVENTS: [&str; 6] = [
    "echo one two three",
    "ls -l /usr/bin/*.sh | sort",
    "for x in a b; do\n  echo \"$x y\"\ndone",
    "Echo \"four five\" six.seven",
    "ls -a",
    "echo (eight) nine",
];

/// Each widget has a sequence of its own, in zsh as here.
fn keys_of(widget: Widget) -> String {
    format!("\x1b[{}z", widget as usize)
}

/// Keys as `bindkey` spells them, where `<name>` runs a widget.
fn decode(written: &str) -> Vec<u8> {
    let with_widgets = Widget::all().fold(written.to_owned(), |keys, widget| {
        keys.replace(&format!("<{}>", widget.name()), &keys_of(widget))
    });
    escape::decode(with_widgets.as_bytes(), Dialect::BINDKEY).unwrap().bytes
}

fn editor(main: &str) -> Editor {
    let mut editor = Editor { history: EVENTS.map(Into::into).into(), ..Editor::default() };
    editor.settings.keymaps = Keymaps::with_main(main.as_bytes());
    for name in [keymap::EMACS, keymap::VI_INSERT, keymap::VI_COMMAND] {
        let keymap = editor.settings.keymaps.get_mut(name).unwrap();
        Widget::all().for_each(|widget| keymap.bind(keys_of(widget).as_bytes(), widget.into()));
        keymap.bind(REPORT, Widget::Beep.into());
    }
    editor.begin();
    editor
}

fn bind(editor: &mut Editor, keys: &str, binding: Binding) {
    editor.settings.keymaps.get_mut(keymap::MAIN).unwrap().bind(&decode(keys), binding);
}

/// Gives what the editor asked for, apart from beeps.
fn press(editor: &mut Editor, keys: &[u8]) -> Vec<Request> {
    editor.feed(keys);
    std::iter::from_fn(|| editor.advance()).filter(|&request| request != Request::Beep).collect()
}

fn shown(editor: &Editor) -> String {
    let mut text = editor.text();
    text.splice(editor.cursor()..editor.cursor(), "‸".bytes());
    String::from_utf8_lossy(&text).into()
}

/// Nothing if the keys end the line, or end in the middle of a command.
fn result(keymap: &str, keys: &[u8]) -> Option<String> {
    let mut editor = editor(keymap);
    let is_whole =
        press(&mut editor, keys).is_empty() && !editor.vi.has_operator() && editor.awaited.is_none();
    press(&mut editor, REPORT);
    (is_whole && !editor.is_in_the_middle()).then(|| shown(&editor))
}

/// The file with the result of each case from `source`.
fn with_results(file: &str, source: fn(&str, &[u8]) -> Option<String>) -> String {
    let row = |row: &str| match row.split('\t').collect::<Vec<_>>()[..] {
        [keymap, keys, ..] => {
            format!("{keymap}\t{keys}\t{:?}\n", source(keymap, &decode(keys)).unwrap_or_default())
        }
        _ => format!("{row}\n"),
    };
    file.lines().map(row).collect()
}

#[test]
fn keys_do_what_zsh_recorded() {
    if env::var_os("ZSTEP_RECORD").is_some() {
        fs::write(RECORDINGS, with_results(&fs::read_to_string(RECORDINGS).unwrap(), zsh::result)).unwrap();
    }
    let recorded = fs::read_to_string(RECORDINGS).unwrap();
    let own = with_results(&recorded, result);
    let different = recorded.lines().zip(own.lines()).filter(|(real, own)| real != own);
    let report: String = different.map(|(real, own)| format!("zsh:   {real}\nzstep: {own}\n")).collect();
    assert!(report.is_empty(), "{report}");
}

#[test]
fn a_key_that_starts_a_sequence_waits_only_if_it_means_something_alone() {
    let mut editor = editor("viins");
    press(&mut editor, b"ab\x1b");
    assert_eq!((editor.patience(), editor.mode_name()), (Some(editor.settings.key_timeout), Some("insert")));
    editor.time_out();
    assert_eq!((editor.advance(), editor.mode_name()), (None, Some("normal")));
    press(&mut editor, b"3dg");
    assert_eq!((editor.patience(), editor.unfinished().as_str()), (None, "3dg"));
}

#[test]
fn a_character_may_arrive_byte_by_byte_and_a_stray_byte_is_kept() {
    let mut editor = editor("emacs");
    b"\xc3\xa9\xff\xe2".iter().for_each(|&byte| drop(press(&mut editor, &[byte])));
    assert_eq!(editor.text(), b"\xc3\xa9\xff");
    editor.time_out();
    editor.advance();
    assert_eq!(editor.text(), b"\xc3\xa9\xff\xe2");
}

#[test]
fn a_string_that_types_itself_comes_to_an_end() {
    for replacement in ["a", "xa", "aa"] {
        let mut editor = editor("emacs");
        bind(&mut editor, "a", Binding::Keys(replacement.into()));
        press(&mut editor, b"a");
        assert_eq!(editor.message(), Some("string inserting another one too many times"));
    }
}

#[test]
fn a_key_bound_to_shell_code_keeps_its_preset_or_says_why_not() {
    let mut editor = editor("emacs");
    ["^A", "^Xz"].into_iter().for_each(|keys| bind(&mut editor, keys, Binding::Widget("mine".into())));
    press(&mut editor, &decode("ab^A^Xz"));
    assert_eq!(shown(&editor), "‸ab");
    assert!(editor.message().unwrap().starts_with("mine is no standard widget"));
}

#[test]
fn the_next_line_starts_with_what_was_put_aside() {
    for (keys, next) in
        [(r"ab^B\eqc^M", "a‸b"), (r"ab\ea", "ab‸"), ("^P^P^O", "echo (eight) nine‸"), (r"ab x\e?", "ab x‸")]
    {
        let mut editor = editor("emacs");
        assert_eq!(press(&mut editor, &decode(keys)), [Request::Accept]);
        editor.begin();
        assert_eq!(shown(&editor), next);
    }
}

#[test]
fn counts_cannot_fill_the_memory() {
    let mut editor = editor("viins");
    press(&mut editor, &decode(r"abcdefgh\e0y$99999999999999p"));
    assert_eq!(editor.text(), b"abcdefgh");
    assert!(editor.message().unwrap().contains("more than"));
}

fn any_keys() -> impl Strategy<Value = Vec<u8>> {
    let widget = prop::sample::select(Widget::all().collect::<Vec<_>>())
        .prop_map(|widget| keys_of(widget).into_bytes());
    let piece = prop::sample::select(vec!["\x1b", "\x16\n", " ", "é", "a b", "\x1b-", "d", "v", "iw"])
        .prop_map(Vec::from);
    let byte = any::<u8>()
        .prop_filter("counts would take long", |byte| !byte.is_ascii_digit())
        .prop_map(|byte| vec![byte]);
    prop::collection::vec(prop_oneof![widget, piece, byte], 0..40).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_keys_leave_the_cursor_in_the_line(keys in any_keys(), is_vi: bool) {
        let mut editor = editor(if is_vi { "viins" } else { "emacs" });
        for key in keys {
            press(&mut editor, &[key]);
            let length = editor.text().len();
            prop_assert!(editor.cursor() <= length && editor.highlight().is_none_or(|range| range.end <= length));
        }
    }
}
