//! Which job is the current one, `%+`, and which the previous one, `%-`. Suspended jobs are preferred.

use std::collections::BTreeMap;

use super::Job;

type Table = BTreeMap<usize, Job>;

#[derive(Clone, Copy, Default)]
pub(super) struct Marks {
    pub current: Option<usize>,
    pub previous: Option<usize>,
}

fn is_stopped(number: Option<usize>, table: &Table) -> bool {
    number.and_then(|number| table.get(&number)).is_some_and(Job::is_stopped)
}

impl Marks {
    pub fn started(&mut self, number: usize, table: &Table) {
        if !is_stopped(self.current, table) {
            self.current = Some(number);
            self.previous = self.heir(table, None);
        } else if !is_stopped(self.previous, table) {
            self.previous = Some(number);
        }
    }

    pub fn stopped(&mut self, number: usize, table: &Table) {
        if self.current != Some(number) {
            self.previous = self.current.replace(number);
        }
        self.previous = self.previous.or_else(|| self.heir(table, None));
    }

    /// The job has left the table, or is about to run again.
    pub fn passed_on(&mut self, number: usize, table: &Table) {
        if self.current == Some(number) {
            self.current = self.previous;
        } else if self.previous != Some(number) {
            return;
        }
        self.current = self.current.or_else(|| self.heir(table, Some(number)));
        self.previous = self.heir(table, Some(number));
    }

    /// The suspended job with the highest number, or else any with the highest, apart from the current one.
    fn heir(&self, table: &Table, resumed: Option<usize>) -> Option<usize> {
        let others = table.iter().filter(|(number, _)| Some(**number) != self.current);
        let best = others.max_by_key(|(number, job)| job.is_stopped() && Some(**number) != resumed);
        best.map(|(number, _)| *number)
    }
}
