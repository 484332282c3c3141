//! The lines that have run. The interface keeps them itself, so that they outlive a shell.

#[derive(Default)]
pub struct Recall {
    pub lines: Vec<String>,
    /// The line being shown, and what had been typed before recalling began.
    browsing: Option<(usize, String)>,
}

impl Recall {
    pub fn add(&mut self, line: String) {
        self.lines.push(line);
        self.stop_browsing();
    }

    pub fn stop_browsing(&mut self) {
        self.browsing = None;
    }

    pub fn earlier(&mut self, typed: String) -> Option<String> {
        let from = self.browsing.as_ref().map_or(self.lines.len(), |(index, _)| *index);
        let index = self.lines[..from].iter().rposition(|line| *line != typed)?;
        self.browsing.get_or_insert((index, typed)).0 = index;
        Some(self.lines[index].clone())
    }

    pub fn later(&mut self) -> Option<String> {
        let (from, draft) = self.browsing.take()?;
        let Some(index) = (from..self.lines.len()).find(|&index| self.lines[index] != self.lines[from])
        else {
            return Some(draft);
        };
        self.browsing = Some((index, draft));
        Some(self.lines[index].clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn recall_skips_repeats_and_comes_back_to_the_draft() {
        let mut recall = Recall::default();
        ["a", "b", "b"].into_iter().for_each(|line| recall.add(line.into()));
        assert_eq!(recall.earlier("draft".into()).as_deref(), Some("b"));
        assert_eq!(recall.earlier("b".into()).as_deref(), Some("a"));
        assert_eq!(recall.earlier("a".into()), None);
        assert_eq!(recall.later().as_deref(), Some("b"));
        assert_eq!(recall.later().as_deref(), Some("draft"));
        assert_eq!(recall.later(), None);
    }
}
