//! The reference of flags, modifiers and qualifiers in `assets/reference.tsv`.

const TABLE: &str = include_str!("../../assets/reference.tsv");

pub struct Entry {
    /// Such as `Parameter flags`.
    pub group: &'static str,
    /// The characters that select it.
    pub key: &'static str,
    /// With its punctuation and arguments.
    pub form: &'static str,
    pub meaning: &'static str,
}

/// In the order of the file.
pub fn entries() -> impl Iterator<Item = Entry> {
    let mut group = "";
    TABLE.lines().filter_map(move |line| {
        let mut fields = line.split('\t');
        match (fields.next()?, fields.next(), fields.next()) {
            (key, Some(form), Some(meaning)) => return Some(Entry { group, key, form, meaning }),
            (other, ..) => group = other.strip_prefix("= ").unwrap_or(group),
        }
        None
    })
}

impl Entry {
    /// Whether `query` is its letter, with or without the punctuation around it.
    pub fn is_named(&self, query: &str) -> bool {
        let opening = query.trim_end_matches([')', ']']);
        let begins =
            [self.form, self.form.trim_start_matches('[')].iter().any(|form| form.starts_with(opening));
        query == self.key || query == self.form || (begins && opening.ends_with(self.key))
    }
}

/// Whether `text` has every word of `query`, in either case. One or two letters are in nearly any text,
/// so they never count.
pub fn mentions(text: &str, query: &str) -> bool {
    let text = text.to_lowercase();
    query.chars().count() > 2 && query.to_lowercase().split_whitespace().all(|word| text.contains(word))
}
