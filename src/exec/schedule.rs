//! Commands that `sched` has set for later. They run before the first prompt after their time.

use std::time::Instant;

use bstr::BString;

use super::{Shell, code::nowhere};
use crate::{error::Result, os::system};

#[derive(Default)]
pub(super) struct Schedule {
    /// Earliest first.
    pub events: Vec<Event>,
    /// When the hook `periodic` last ran.
    pub last_periodic: Option<Instant>,
}

pub(super) struct Event {
    /// In seconds since the epoch.
    pub due: i64,
    pub code: BString,
    /// `-o`
    pub clears_prompt: bool,
}

pub(super) fn now() -> i64 {
    system::since_epoch().as_secs() as i64
}

impl Shell {
    pub(super) fn run_scheduled(&mut self) -> Result<()> {
        let due = self.schedule.events.partition_point(|event| event.due <= now());
        for event in self.schedule.events.drain(..due).collect::<Vec<_>>() {
            let flow = self.eval_text(&event.code, &nowhere())?;
            self.status_after(flow)?;
        }
        Ok(())
    }
}
