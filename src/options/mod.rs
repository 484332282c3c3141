//! Shell options, which both the parser and the evaluator read.

mod table;

pub use table::Opt;

/// The shell that zsh is imitating, which decides a few things that no option does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Emulation {
    #[default]
    Zsh,
    Sh,
    Ksh,
    Csh,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    bits: [u64; 3],
    pub emulation: Emulation,
}

impl Default for Options {
    fn default() -> Self {
        let mut options = Self { bits: [0; 3], emulation: Emulation::Zsh };
        for &option in Opt::ALL {
            options.set(option, option.is_on_by_default());
        }
        options
    }
}

impl Options {
    pub fn on(&self, option: Opt) -> bool {
        self.bits[option as usize / 64] & (1 << (option as usize % 64)) != 0
    }

    pub fn set(&mut self, option: Opt, on: bool) {
        let (word, bit) = (&mut self.bits[option as usize / 64], 1 << (option as usize % 64));
        *word = if on { *word | bit } else { *word & !bit };
    }
}

/// The option that a user's spelling names, and the value that setting it gives: `no_glob` is `(Glob, false)`.
pub fn lookup(spelling: &[u8]) -> Option<(Opt, bool)> {
    let letters =
        |name: &[u8]| name.iter().filter(|&&b| b != b'_').map(u8::to_ascii_lowercase).collect::<Vec<_>>();
    let find =
        |name: &[u8]| Opt::ALL.iter().copied().find(|option| letters(option.name().as_bytes()) == name);
    let wanted = letters(spelling);
    find(&wanted).map(|option| (option, true)).or_else(|| Some((find(wanted.strip_prefix(b"no")?)?, false)))
}
