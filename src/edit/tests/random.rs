//! Random sequences of commands, compared with an installed zsh.

use super::{decode, result, zsh};

const SEQUENCES: u64 = 4000;

const TEXTS: [&str; 7] = [
    "ab cd.ef  gh",
    "a (b c) d-e,f",
    "ab c^V^J  de fg^V^Jh",
    "x \"y z\" é_ü Q",
    "ab^V^J^V^Jcd ",
    "",
    " a1 B",
];

const EMACS: &str = r#"^A ^B ^B ^B ^E ^F ^D ^? ^K ^U ^W ^Y ^T ^P ^P ^N ^@ ^_ ^X^X ^X^K ^X^O ^X^B ^X^J ^X^Fe \eb \eb \ef
    \ed \ec \eu \el \et \ey \ew \e. \e. \e< \e> \ep \en \e2 \e3 \e- \e' \e" \e^_ \e| \eq \eg ^Re ^Rls ^Ro^R ^Se ^R x e _
    \x20 <redo> <kill-region> <backward-kill-line> <emacs-forward-word> <delete-word> <backward-delete-word>
    <gosmacs-transpose-chars> <history-beginning-search-backward> <history-beginning-search-forward>
    <up-line-or-search> <down-line-or-search> <beginning-of-line-hist> <end-of-line-hist> <universal-argument>
    <vi-pound-insert> <delete-char>"#;

const MOTIONS: &str = r"h h l w w b b e W B E ge gE \^ $ fe Fa tc Tb ; , % j k | `a";
const OBJECTS: &str = "iw aw iW aW";
const OPERATORS: &str = "d d d c y y gU g~ > <";
const VI_OTHERS: &str = r#"0 0 x X D p P J ~ rz u u ^R . . Y ma v v V o 2 3 "a "A "1 "0 k + - G gg n N /e^M ?o^M \e
    ix\e ay\e Az\e Ik\e Cq\e Sw\e sv\e Op\e Rmn\e A^W\e a^?\e ax^U\e"#;

/// A linear congruential generator, so that the sequences are the same everywhere.
struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }

    fn pick<'a>(&mut self, lists: &[&'a str]) -> &'a str {
        let all: Vec<_> = lists.iter().flat_map(|list| list.split_whitespace()).collect();
        all[self.below(all.len())]
    }

    fn vi_command(&mut self) -> String {
        let operator = self.pick(&[OPERATORS]);
        match self.below(25) {
            0 => format!("v{}", self.pick(&[OBJECTS])),
            1..=6 => {
                let (count, motion) = (
                    ["2", "", "", "", ""][self.below(5)],
                    self.pick(&[MOTIONS, OBJECTS, operator, operator]),
                );
                format!("{operator}{count}{motion}{}", if operator == "c" { r"N\e" } else { "" })
            }
            _ => self.pick(&[MOTIONS, VI_OTHERS]).into(),
        }
    }

    fn sequence(&mut self) -> (&'static str, String) {
        let (text, length) = (TEXTS[self.below(TEXTS.len())], 1 + self.below(7));
        match self.below(2) {
            0 => ("emacs", (0..length).fold(text.into(), |keys, _| keys + self.pick(&[EMACS]))),
            _ => ("viins", (0..length).fold(format!(r"{text}\e"), |keys, _| keys + &self.vi_command())),
        }
    }
}

#[test]
#[ignore = "a measurement that needs zsh 5.9 and some minutes"]
fn random_keys_agree_with_zsh() {
    let (mut dice, mut compared, mut different) = (Dice(1), 0, 0);
    for (keymap, keys) in (0..SEQUENCES).map(|_| dice.sequence()) {
        let Some(own) = result(keymap, &decode(&keys)) else { continue };
        let Some(real) = zsh::result(keymap, &decode(&keys)) else { continue };
        compared += 1;
        if own != real {
            different += 1;
            println!("{keymap}\t{keys}\tzsh: {real:?}\tzstep: {own:?}");
        }
    }
    println!("{} of {compared} sequences agree", compared - different);
    assert!(different * 50 < compared);
}
