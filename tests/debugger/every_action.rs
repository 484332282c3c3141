//! Every action that `zstep config` lists, done without a function key or Ctrl-Q.

use std::{collections::BTreeSet, process::Command};

use crate::terminal::*;

const HOME: &str = "\x1b[H";
const END: &str = "\x1b[F";
const PAGE_DOWN: &str = "\x1b[6~";
const BACK_TAB: &str = "\x1b[Z";

#[derive(Default)]
struct Tour {
    done: BTreeSet<String>,
}

#[rustfmt::skip]
impl Tour {
    /// Presses the keys of an action, which must bring `sign` to the screen, or take `!sign` away.
    fn press(&mut self, terminal: &mut Terminal, action: &str, keys: &str, sign: &str) {
        let (text, is_wanted) = sign.strip_prefix('!').map_or((sign, true), |text| (text, false));
        let is_there = |terminal: &Terminal| match text.strip_prefix("view ") {
            Some(name) => terminal.view() == name && !terminal.text().contains("─ Actions"),
            None => terminal.text().contains(text) == is_wanted && !terminal.text().contains("─ Actions"),
        };
        terminal.wait_for(&format!("the screen before {action}"), |terminal| !is_there(terminal));
        terminal.press(keys).wait_for(&format!("{action}: {sign}"), is_there);
        self.done.insert(action.into());
    }

    fn all(&mut self, terminal: &mut Terminal, rows: &[(&str, &str, &str)]) {
        for &(action, keys, sign) in rows {
            // An `a` stands for the palette, and the action's name typed there.
            let through_palette = keys.strip_suffix('a').map(|before| format!("{before}a{action}\r"));
            self.press(terminal, action, through_palette.as_deref().unwrap_or(keys), sign);
        }
    }

    fn views(&mut self) {
        let mut terminal = Terminal::open(&["--setup", "v=(b a); stems=(x y)"]);
        terminal.expect("~/app");
        self.all(&mut terminal, &[
            ("line-down", DOWN, "❯ print -l ${"), ("example-next", "j", "❯ print -l *"), ("example-back", "k", "❯ print -l ${"),
            ("next-view", "\t", "view Args"), ("examples", "a", "view Examples"), ("example-pick", ENTER, "view Steps"),
        ]);
        terminal.press(CTRL_C).press("print x${(o)v}y src/**/*.rs; for n in 1 2; : $n$n").expect("3 commands");
        self.all(&mut terminal, &[
            ("line-arguments", BACK_TAB, "view Args"), ("steps", "1", "view Steps"), ("step-next", "jj", "rule 19 of"),
            ("all-rules", ".", "needs"), ("step-back", "k", "!rule 19 of"), ("step-last", END, "─ pass 2"),
            ("step-into", RIGHT, "▾ pass 2"), ("step-out", &LEFT.repeat(2), "▸ pass 2"), ("step-through", " ", "▾ pass 2"),
            ("step-first", HOME, "─ execute  print"), ("arguments", "\t", "view Args"), ("earlier-view", BACK_TAB, "view Steps"),
            ("effects", "3", "view Effects"), ("line-output", "4", "view Output"), ("all-arguments", "2", "view Args"),
            ("copy", "a", "to copy"),
            ("origin", "6", "Argument 8 in"), ("origin-first-argument", HOME, "Argument 0 in"), ("origin-last-argument", END, "Argument 8 in"),
            ("origin-first-argument", HOME, "Argument 0 in"), ("origin-next-argument", &RIGHT.repeat(2), "Argument 2 in"),
            ("origin-earlier-argument", LEFT, "Argument 1 in"), ("origin-next-piece", "j", "❯ a "), ("origin-earlier-piece", "k", "❯ x "),
            ("origin-step", "j\r", "view Steps"),
            ("files", "5", " all]"), ("list-down", "j", "❯▾ db/"), ("files-fold", LEFT, "❯▸ db/"), ("files-unfold", RIGHT, "❯▾ db/"),
            ("list-bottom", END, "❯  ✗ notes.txt"), ("list-up", "k", "❯  ✓ mod.rs"), ("list-top", HOME, "❯▾ db/"),
            ("files-kind", "f", " matched]"), ("search", "/", "Tab filter"), ("files-filter", "\t", " rejected]"),
        ]);
        terminal.press("README.md").expect("Enter use it");
        self.all(&mut terminal, &[
            ("files-use", ENTER, "view Steps"), ("state", &format!("{DOWN}7"), "if on:"), ("what-if", "/ksh_arrays\r", "WHAT-IF"),
            ("back", ESC, "view Steps"), ("end-what-if", &format!("{DOWN}a"), "!WHAT-IF"),
            ("help", "?", "─ Help"), ("help-close", "q", "!─ Help"), ("save", "a", "Saved"),
            ("setup", "8", "view Setup"),
        ]);
        terminal.press("v=1").expect("SETUP");
        self.all(&mut terminal, &[("next-view", "\t", "view Steps"), ("setup-clear", "a", "!SETUP")]);
        terminal.press("8v=2").expect("SETUP").press("\t").press(ENTER).expect("s add setup");
        self.all(&mut terminal, &[("setup-to-line", "s", "❯ v=2\n")]);
        terminal.press(DOWN).press("a").expect("─ Actions");
        self.done.extend(["palette", "palette-run"].map(String::from));
        assert!(terminal.press("quit\r").finish().success());
        self.done.insert("quit".into());
    }

    fn line(&mut self) {
        let mut terminal = Terminal::open(&["--setup", "stems=(x y)", "print $stems.log"]);
        let palette = format!("{DOWN}a");
        terminal.expect("Hint");
        self.all(&mut terminal, &[
            ("fix", &palette, "1 x.log"), ("undo", &palette, "!1 x.log"), ("expand", &palette, "❯ print x y.log"),
            ("new-row", &palette, "y.log\n\n\n"), ("clear-line", &palette, "view Examples"),
        ]);
        terminal.press("print -l {1..6000}").expect("6002 words").press(BACK_TAB).expect("+ more");
        self.all(&mut terminal, &[
            ("more", "+", "!+ more"), ("page-down", "a", "!   1 -l"), ("page-up", "a", "   1 -l"), ("back", ESC, "↓ a actions"),
        ]);
        terminal.press(CTRL_C).press("print new*(N)").expect("1 word");
        std::fs::write(terminal.file("new1"), "").unwrap();
        self.all(&mut terminal, &[("repaint", &palette, "1 new1"), ("back", ESC, "↓ a actions")]);
        terminal.press(CTRL_C).press("seq 100; read");
        self.all(&mut terminal, &[
            ("ask", ENTER, "Enter run it"), ("run", ENTER, "\n100\n"), ("running-page-up", "\x1b[5;2~", "!\n100\n"),
            ("running-page-down", "\x1b[6;2~", "\n100\n"), ("full-screen", "\x1d", "shrink"), ("full-screen", "\x1d", "full screen"),
        ]);
        terminal.press(ENTER).expect("↓ examples");
        self.all(&mut terminal, &[
            ("output", &palette, "─ Output"), ("as-it-ran", "a", "as it ran: status"), ("back", ESC, "↓ examples"),
            ("line-up", UP, " ❯ seq 100"),
        ]);
        assert!(terminal.press(DOWN).press("q").finish().success());
    }

    fn menu(&mut self) {
        let mut terminal = Terminal::open(&["--setup", "touch f{100..599}", ": f"]);
        terminal.expect("1 f").press("\t").expect("Esc close");
        self.all(&mut terminal, &[
            ("menu-next", "\t", "❯ : f100"), ("menu-down", DOWN, "!❯ : f100"), ("menu-up", UP, "❯ : f100"),
            ("menu-page-down", PAGE_DOWN, "!❯ : f100"), ("menu-page-up", PAGE_UP, "❯ : f100"),
            ("menu-previous", BACK_TAB, "❯ : f599"), ("menu-close", ESC, "❯ : f\n"),
        ]);
        terminal.press("\t").expect("Esc close").press("\t").expect("Enter accept");
        self.all(&mut terminal, &[("menu-accept", ENTER, "!Esc close")]);
    }

    /// Without trials, each of these must say that it is refused.
    fn trials(&mut self) {
        let mut terminal = Terminal::open(&["print x$(expr 6 + 36) | cat"]);
        let palette = format!("{DOWN}a");
        terminal.expect("held").press(ENTER).expect("t try it");
        if crate::live::has_trials() {
            return self.all(&mut terminal, &[
                ("try", "t", "Tab its steps"), ("trial-steps", "\t", "view Pipes"), ("steps", "1", "view Steps"),
                ("pipes", "9", "view Pipes"), ("evaluate", "a", "Evaluated."), ("live-mode", "a", "Live: the line"),
            ]);
        }
        self.all(&mut terminal, &[
            ("try", "t", "No trial is possible"), ("back", ESC, "view Steps"), ("evaluate", &palette, "Run this part"),
            ("back", ESC, "view Steps"), ("live-mode", &palette, "Live mode is off"),
        ]);
        self.done.extend(["trial-steps", "pipes"].map(String::from));
    }

    fn script(&mut self) {
        let script = format!("f() {{\n: in\n: side\n}}\nf\n: two\n: three\nwhile [[ ! -e go ]]; do :; done\n{}", ": x\n".repeat(40));
        let mut terminal = Terminal::among(80, 24, &[("s.zsh", &script)], |command| command.args(["debug", "s.zsh"]));
        terminal.expect("line 1 of");
        self.all(&mut terminal, &[
            ("script-bottom", "a", "48   : x"), ("script-page-up", "\x15\x15", "!48   : x"), ("script-page-down", "\x04\x04", "48   : x"),
            ("script-up", &"k".repeat(9), "!48   : x"), ("script-down", &"j".repeat(9), "48   : x"), ("script-top", "a", "▶ f() {"),
            ("script-next", "n", "line 5 of"), ("script-step", "s", "line 2 of"), ("script-out", "o", "line 6 of"),
            ("script-inspect", "\t", "Esc source"), ("back", ESC, "n next"), ("script-break", "jb", "●"),
            ("script-continue", "c", "line 7 of"), ("script-continue", "c", "Output  running"), ("script-pause", "\x1e", "line 8 of"),
        ]);
        std::fs::write(terminal.file("go"), "").unwrap();
        terminal.press("c").expect("status 0");
        self.all(&mut terminal, &[("script-restart", "r", "line 1 of")]);
        assert!(terminal.press("q").finish().success());
    }

    fn lesson(&mut self) {
        let (mut terminal, palette) = (Terminal::open(&["learn"]), |name| format!("{DOWN}{name}\r"));
        terminal.expect("Enter start");
        self.all(&mut terminal, &[
            ("lesson-open", ENTER, "Task 1 of"), ("lesson-hint", &palette("lesson-hint"), "hint     "),
            ("lesson-check", "wrong\r", "not yet"), ("lesson-answer", &palette("lesson-answer"), "─ Steps"),
            ("lesson-skip", "a", "Task 2 of"),
        ]);
        self.all(&mut terminal, &[("lesson-back", &palette("lesson-back"), "Task 1 of"), ("lesson-list", &palette("lesson-list"), "Enter start")]);
        assert!(terminal.press("q").finish().success());
    }
}

#[test]
fn every_action_is_done_without_a_function_key_or_ctrl_q() {
    let mut tour = Tour::default();
    [Tour::views, Tour::line, Tour::menu, Tour::trials, Tour::script, Tour::lesson]
        .iter()
        .for_each(|part| part(&mut tour));
    let printed =
        Command::new(env!("CARGO_BIN_EXE_zstep")).env_clear().arg("config").output().unwrap().stdout;
    let config: toml::Table = str::from_utf8(&printed).unwrap().parse().unwrap();
    assert_eq!(tour.done, config["keys"].as_table().unwrap().keys().cloned().collect());
}
