//! What a match has already tried in vain. Never trying it again is what keeps matching polynomial.

use std::collections::HashMap;

/// Words of the dense table; marks further out go in a hash table, which costs only what is used.
const DENSE_WORDS: usize = 4 << 20;

/// One bit for each row at each position of the subject.
#[derive(Default)]
pub struct Memory {
    rows: usize,
    /// The block of 64 positions with which the table starts.
    first_block: usize,
    dense: Vec<u64>,
    sparse: HashMap<usize, u64>,
}

impl Memory {
    /// Forgets everything. No position before `start` will be asked about.
    pub fn reset(&mut self, rows: usize, start: usize) {
        (self.rows, self.first_block) = (rows, start / 64);
        self.dense.clear();
        if !self.sparse.is_empty() {
            self.sparse = HashMap::new();
        }
    }

    /// Frees the table if all that it holds lies before `start`, so that a long search stays small.
    pub fn move_to(&mut self, start: usize) {
        if self.sparse.is_empty() && self.word(0, start) >= self.dense.len() {
            self.reset(self.rows, start);
        }
    }

    fn word(&self, row: usize, at: usize) -> usize {
        (at / 64 - self.first_block) * self.rows + row
    }

    #[inline]
    pub fn has(&self, row: usize, at: usize) -> bool {
        let word = self.word(row, at);
        let bits = if word < DENSE_WORDS { self.dense.get(word) } else { self.sparse.get(&word) };
        bits.is_some_and(|bits| bits >> (at % 64) & 1 != 0)
    }

    /// Sets a mark, and says whether it is new.
    #[inline]
    pub fn mark(&mut self, row: usize, at: usize) -> bool {
        let word = self.word(row, at);
        if (self.dense.len()..DENSE_WORDS).contains(&word) {
            self.dense.resize(word + 1, 0);
        }
        let bits = self.dense.get_mut(word).unwrap_or_else(|| self.sparse.entry(word).or_default());
        let before = *bits;
        *bits |= 1 << (at % 64);
        *bits != before
    }
}
