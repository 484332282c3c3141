//! Associative arrays, which list their keys in the same order as zsh.

use bstr::BString;

#[derive(Clone, Debug, Default)]
pub struct Assoc {
    entries: Vec<(BString, BString)>,
}

impl Assoc {
    pub fn get(&self, key: &[u8]) -> Option<&BString> {
        self.entries.iter().find(|(name, _)| name == key).map(|(_, value)| value)
    }

    pub fn insert(&mut self, key: BString, value: BString) {
        self.remove(&key);
        self.entries.push((key, value));
    }

    pub fn remove(&mut self, key: &[u8]) {
        self.entries.retain(|(name, _)| name != key);
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&BString, &BString)> {
        self.entries.iter().map(|(key, value)| (key, value))
    }
}
