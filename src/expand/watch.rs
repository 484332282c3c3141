//! Showing the trace how a pattern met its subjects.

use super::Expander;
use crate::{
    pattern::{
        Settings,
        view::{Aim, Ending, View},
    },
    text::Text,
    trace::{Tracer, aside::Attempt},
};

/// How many matches a step keeps, and how many failures.
const SAMPLES: usize = 3;

/// A pattern in use. With tracing off it holds nothing and does nothing.
#[derive(Default)]
pub struct Watch {
    pattern: Option<Box<(Text, Settings)>>,
    samples: usize,
}

impl Expander<'_> {
    /// Call it under the options with which `pattern` is compiled.
    pub fn watch_pattern(&mut self, pattern: &Text) -> Watch {
        let fits = self.tracer().budget().is_some_and(|budget| pattern.len() <= budget.bytes);
        let watched = (fits && !pattern.unknown).then(|| (pattern.clone(), self.settings_for(pattern)));
        Watch { pattern: watched.map(Box::new), samples: SAMPLES }
    }
}

impl Watch {
    pub fn keeping(self, samples: usize) -> Self {
        Self { samples, ..self }
    }

    /// Adds the attempt to the innermost open step, unless that has enough like it.
    #[inline]
    pub fn note(&self, tracer: &mut Tracer, subject: &[u8], aim: Aim) {
        let Some((pattern, settings)) = self.pattern.as_deref() else { return };
        let matched = matches!(aim, Aim::Found(_));
        tracer.attempt(matched, self.samples, subject, || {
            let view = View::aimed(pattern, settings, subject, aim)?;
            // With (I:9:) a search fails although the pattern matches.
            ((view.ending == Ending::Matched) == matched).then(|| Attempt {
                pattern: pattern.bytes().into(),
                subject: subject.into(),
                view,
            })
        });
    }
}
