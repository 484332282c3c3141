//! Finding an option by any spelling of its name.

use super::Opt;

/// Other shells' names: the name, its option, and the value that setting the name gives it.
pub const ALIASES: &[(&str, Opt, bool)] = &[
    ("braceexpand", Opt::IgnoreBraces, false),
    ("dotglob", Opt::GlobDots, true),
    ("hashall", Opt::HashCmds, true),
    ("histappend", Opt::AppendHistory, true),
    ("histexpand", Opt::BangHist, true),
    ("log", Opt::HistNoFunctions, false),
    ("mailwarn", Opt::MailWarning, true),
    ("onecmd", Opt::SingleCommand, true),
    ("physical", Opt::ChaseLinks, true),
    ("promptvars", Opt::PromptSubst, true),
    ("stdin", Opt::ShinStdin, true),
    ("trackall", Opt::HashCmds, true),
];

fn significant(name: &[u8]) -> impl Iterator<Item = u8> + Clone {
    name.iter().filter(|&&byte| byte != b'_').map(u8::to_ascii_lowercase)
}

impl Opt {
    /// The name as `setopt` lists it, such as `extendedglob`.
    pub fn listed_name(self) -> String {
        significant(self.name().as_bytes()).map(char::from).collect()
    }
}

/// The option that a user's spelling names, and the value that setting it gives: `no_glob` is `(Glob, false)`.
pub fn lookup(spelling: &[u8]) -> Option<(Opt, bool)> {
    let mut letters = significant(spelling);
    find(letters.clone()).or_else(|| {
        let negated = letters.next() == Some(b'n') && letters.next() == Some(b'o');
        find(letters).filter(|_| negated).map(|(option, on)| (option, !on))
    })
}

fn find(letters: impl Iterator<Item = u8> + Clone) -> Option<(Opt, bool)> {
    match Opt::ALL.binary_search_by(|option| significant(option.name().as_bytes()).cmp(letters.clone())) {
        Ok(index) => Some((Opt::ALL[index], true)),
        Err(_) => ALIASES
            .iter()
            .find(|alias| alias.0.bytes().eq(letters.clone()))
            .map(|&(_, option, on)| (option, on)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_option_is_found_by_both_of_its_names() {
        for &option in Opt::ALL {
            assert_eq!(lookup(option.name().as_bytes()), Some((option, true)));
            assert_eq!(lookup(format!("no{}", option.listed_name()).as_bytes()), Some((option, false)));
        }
    }
}
