//! Previews under other options, and the search for the options that decide a line.

use std::{
    io,
    time::{Duration, Instant},
};

use super::Shell;
use crate::{
    options::{Emulation, Opt},
    trace::{
        Trace,
        state::{Change, Coverage, Outcome, Survey, WhatIf},
    },
};

/// No further option is tried after this long.
const PATIENCE: Duration = Duration::from_secs(10);

impl Shell {
    /// Runs `start`, which is to fork a preview, under other options. The shell's own are back afterwards.
    pub fn supposing<T>(&mut self, what_if: &WhatIf, start: impl FnOnce(&mut Self) -> T) -> T {
        let real = self.state.options;
        self.state.options = what_if.applied_to(real);
        // `emulate` also enables the patterns again.
        let patterns = what_if.emulation.map(|_| std::mem::take(&mut self.state.disabled_patterns));
        let started = start(self);
        self.state.options = real;
        patterns.into_iter().for_each(|patterns| self.state.disabled_patterns = patterns);
        started
    }

    /// Previews a line again for each option that it consults, and for each emulation.
    pub fn survey(
        &mut self,
        what_if: &WhatIf,
        mut preview: impl FnMut(&mut Self) -> io::Result<Trace>,
    ) -> io::Result<Survey> {
        let (started, options) = (Instant::now(), what_if.applied_to(self.state.options));
        let trace = self.supposing(what_if, &mut preview)?;
        let mut outcome =
            |what_if: &WhatIf| self.supposing(what_if, &mut preview).map(|trace| Outcome::of(&trace));
        let current = Outcome::of(&trace);
        let real = if what_if.is_on() { outcome(&WhatIf::default())? } else { current.clone() };
        let mut survey = Survey { real, current, ..Survey::default() };
        // Without EXEC no line does anything, which says nothing about this one.
        let consulted =
            trace.reads.options.into_iter().filter(|&option| option.can_be_supposed() && option != Opt::Exec);
        let flips = consulted.map(|option| Change::Set(option, !options.on(option)));
        for change in [Emulation::Sh, Emulation::Ksh].map(Change::Emulate).into_iter().chain(flips) {
            if started.elapsed() > PATIENCE {
                survey.coverage = Coverage::Partial;
                break;
            }
            let other = outcome(&what_if.toggled(change))?;
            // A line that reads the clock differs whatever is changed.
            if other != survey.current && outcome(what_if)? != survey.current {
                return Ok(Survey { variants: Vec::new(), coverage: Coverage::Unsteady, ..survey });
            }
            if other != survey.current || matches!(change, Change::Emulate(_)) {
                survey.variants.push((change, other));
            }
        }
        Ok(survey)
    }
}
