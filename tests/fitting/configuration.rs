//! The configuration file and themes, through `zstep config` and the commands that obey them.

use crate::home::{CONFIG, Home, utf16};

const THEME: &str = include_str!("../../themes/light.tmTheme");

fn example() -> &'static str {
    let (_, rest) = include_str!("../../docs/configuration.md").split_once("```toml\n").unwrap();
    rest.split_once("```").unwrap().0
}

/// The rows of `zstep config` without their comments, in which `mark` is.
fn settings(home: &Home, mark: &str) -> Vec<String> {
    let said = home.zstep(&["config"]);
    assert_eq!((said.status, said.errors.as_str()), (0, ""));
    let rows = said.output.lines().filter(|row| row.contains(mark) && !row.starts_with('#'));
    rows.map(|row| row.split(" # ").next().unwrap().trim().to_owned()).collect()
}

#[test]
fn the_example_is_shown_with_its_lines() {
    let home = Home::configured(example());
    assert!(home.zstep(&["config"]).output.starts_with("# From ~/.config/zstep/config.toml.\n"));
    assert_eq!(settings(&home, "# line").len(), 10);
    assert_eq!(settings(&home, "# line 7:"), [r#"step-next = ["Down", "n"]"#]);
    assert_eq!(settings(&home, "# line 18"), [r#"time = "5 s""#]);
}

#[test]
fn what_is_printed_reads_back() {
    for home in [Home::new(), Home::configured(example())] {
        assert_eq!(settings(&Home::configured(home.zstep(&["config"]).output), "="), settings(&home, "="));
    }
}

#[test]
fn files_load_however_they_were_saved() {
    let forms: [fn(&str) -> Vec<u8>; 4] = [
        |text| format!("\u{feff}{text}").into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| utf16(&text.replace('\n', "\r\n")),
        |text| text.replace('\n', "\r").into(),
    ];
    let text = example().replace("\"light\"", "\"mine\" # é");
    let saved = |save: fn(&str) -> Vec<u8>| {
        let home = Home::configured(save(&text));
        home.write(".config/zstep/themes/mine.tmTheme", save(THEME));
        home.zstep(&["config"])
    };
    let plain = saved(|text| text.into());
    assert!(plain.output.contains("theme = \"~/.config/zstep/themes/mine.tmTheme\""), "{plain:?}");
    forms.into_iter().for_each(|save| assert_eq!(saved(save), plain));
}

#[test]
fn a_mistake_has_its_file_line_and_cause() {
    for (text, message) in [
        ("\nthme = 'dark'", "2: unknown key `thme`; did you mean `theme`?"),
        ("theme = 'ligth'", "1: unknown theme `ligth`; did you mean `light`?"),
        ("theme = 3", "1: `theme` must be a string, such as \"light\", and is an integer"),
        ("[keys]\ntheme = 'dark'", "2: unknown key `theme` in [keys]; it belongs at the top"),
        ("words = 5000", "1: unknown key `words`; it belongs in [limits]"),
        ("version = 2\nnew = 1", "1: the file has version 2, and this zstep reads up to 1"),
        ("keymap = 'vim'", "1: unknown keymap `vim`; did you mean `vi`?"),
        ("keys = 'vi'", "1: `keys` must be a table"),
        ("[keys]\nqiut = 'F10'", "2: unknown key `qiut` in [keys]; did you mean `quit`?"),
        ("[keys]\nquit = 'Ctlr-X'", "2: bad key `Ctlr-X`: did you mean `Ctrl-X`?"),
        ("[keys]\nquit = 'F1'", "2: `F1` is already the key of `help`"),
        ("[keys]\ncopy = 'Alt-C'\nsave = 'M-c'", "2: `Alt-C` is already the key of `save`"),
        ("[keys]\nquit = 'q'", "2: `quit` works where text is typed"),
        ("[keys]\nquit = []", "2: `quit` needs a key"),
        ("[widgets]\nCtrl-T = 'kil-word'", "2: unknown widget `kil-word`; did you mean `kill-word`?"),
        ("[widgets]\nCtrl-Q = 'kill-word'", "2: `Ctrl-Q` is already the key of `quit`"),
        ("[widgets]\nCtrl-T = 'undo'\n'^T' = 'yank'", "3: `^T` is already bound on line 2"),
        ("[widgets.vicdm]", "1: unknown key `vicdm` in [widgets]; did you mean `vicmd`?"),
        ("[limits]\nwords = -1", "2: `words` must be between 1_000 and 1_000_000_000"),
        ("[limits]\nwords = 1.5", "2: `words` must be a whole number"),
        ("[preview]\ntime = 'soon'", "2: `time` must be a time, such as \"2 s\", and is \"soon\""),
        ("[trial]\ntime = nan", "2: `time` must be between"),
        ("\n\ntheme = dark", "3: "),
    ] {
        let said = Home::configured(text).zstep(&["explain", ":"]);
        assert_eq!((said.status, said.errors.lines().count()), (2, 1), "{text}: {said:?}");
        assert!(said.errors.starts_with(&format!("zstep: ~/{CONFIG}:{message}")), "{text}: {}", said.errors);
    }
}

#[test]
fn all_mistakes_are_listed_at_once() {
    let said = Home::configured("a = 1\n[keys]\nhelp = 'F2'\n[limits]\nb = 2").zstep(&["config"]);
    let lines: Vec<_> = said.errors.lines().map(|message| message.split(':').nth(2).unwrap()).collect();
    assert_eq!(lines, ["1", "3", "5"]);
}

#[test]
fn two_actions_can_swap_their_keys() {
    assert_eq!(settings(&Home::configured("[keys]\nhelp = 'F2'\nstate = 'F1'"), "# line").len(), 2);
}

#[test]
fn a_theme_file_is_found_from_the_configuration_or_the_home() {
    for (name, file) in [("a.tmTheme", ".config/zstep/a.tmTheme"), ("~/b.tmTheme", "b.tmTheme")] {
        let home = Home::configured(format!("theme = '{name}'"));
        home.write(file, THEME.replacen("<string>#", "<string>#zz", 1));
        let line = 1 + THEME.lines().position(|line| line.contains("<string>#")).unwrap();
        assert!(home.zstep(&["config"]).errors.starts_with(&format!("zstep: ~/{file}:{line}: `#zz")));
    }
}

#[test]
fn variables_choose_the_file() {
    let home = Home::configured("broken");
    home.write("other/zstep/config.toml", "theme = 'light'");
    let from_other = "# From ~/other/zstep/config.toml";
    assert!(
        home.zstep_with("XDG_CONFIG_HOME", home.path("other"), &["config"]).output.starts_with(from_other)
    );
    let other = home.path("other/zstep/config.toml");
    assert!(home.zstep_with("ZSTEP_CONFIG", other, &["config"]).output.starts_with(from_other));
    assert!(home.zstep_with("ZSTEP_CONFIG", "", &["config"]).output.starts_with("# The defaults.\n"));
    assert_eq!(
        home.zstep_with("ZSTEP_CONFIG", "no", &["config"]).errors,
        "zstep: no: no such file or directory\n"
    );
    assert_eq!(home.zstep(&["config", "--path"]).output, format!("~/{CONFIG}\n"));
}

#[test]
fn limits_and_budgets_take_effect() {
    let home = Home::configured("[limits]\nwords = 1000\n[preview]\nsubshells = 2\ntime = 60");
    assert!(home.zstep(&["run", "-fc", ": {1..1001}"]).errors.contains("more than 1000 words"));
    assert!(home.zstep(&["explain", ": {1..1001}"]).output.contains("more than 1000 words"));
    assert!(home.zstep(&["explain", "repeat 3 (:)"]).output.contains("more than 2 subshells"));
}

#[test]
fn run_and_init_survive_any_mistake() {
    for text in
        ["theme = 'none'\n[keys]\nquit = 'Hyper-Q'", "[limits]\nwords = 'many'", "= not TOML", "version = 9"]
    {
        let home = Home::configured(text);
        let said = home.zstep(&["run", "-fc", "print {1..3}"]);
        assert_eq!((said.status, said.output.as_str(), said.errors.as_str()), (0, "1 2 3\n", ""));
        assert_eq!(home.zstep(&["init", "zsh"]).status, 0);
    }
}

#[test]
fn run_tells_a_person_only_of_what_bears_on_it() {
    let said =
        Home::configured("theme = 3\n[limits]\nwords = 1").zstep_on_terminal(&["run", "-fc", "print done"]);
    assert!(
        said.contains("config.toml:3: `words` must be") && !said.contains("theme") && said.contains("done"),
        "{said}"
    );
}
