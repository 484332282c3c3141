//! Finding the files of one glob, tracing how, and saying why there were none.

use std::{io, ops::Range};

use super::{
    matches::Matches,
    qualifier::Qualifiers,
    record::{TestLog, WalkLog},
    select::Selection,
    walk::walk,
};
use crate::{
    error::Result,
    expand::{Expander, Field},
    pattern::path::PathPattern,
    source::Span,
    trace::{
        Detail, Values,
        glob::{Funnel, Glob, Walk},
    },
};

pub struct Search {
    pub found: Matches,
    pub is_unknown: bool,
    log: WalkLog,
}

impl Expander<'_> {
    pub(super) fn search_files(
        &mut self,
        pattern: &PathPattern,
        field: &Field,
        qualifiers: &Qualifiers,
    ) -> Result<Search> {
        let spans: Vec<_> = qualifiers.tests.iter().map(|test| field.span_of(test.source.clone())).collect();
        let mut log = WalkLog::new(self.tracer().budget());
        let open = self.tracer().open(&field.span_of(0..qualifiers.start), |budget| {
            (Detail::Glob(Glob::Walk(Walk::default())), budget.bytes(&field.text.bytes()[..qualifiers.start]))
        });
        let mut selection = Selection::new(self, qualifiers, &spans);
        walk(pattern, &mut selection, &mut log, None)?;
        log.walk.stopped_early = selection.is_full() && !selection.is_unknown;
        log.walk.cut_short_by_unknown = selection.is_unknown;
        let Selection { found, logs, passed, renamed, is_unknown, .. } = selection;
        log.misjudged.take().into_iter().for_each(|finding| self.tracer().note(&field.span, finding));
        let attempts = self.view_segments(pattern, &field.text, &log.walk);
        self.tracer().close(open, |step, _| {
            step.aside.attempts = attempts;
            let code = |source: &Range<usize>| field.text.bytes()[source.clone()].into();
            log.walk.segments = pattern.segment_sources.iter().map(code).collect();
            step.detail = Detail::Glob(Glob::Walk(log.take_walk()));
            step.after = Values { items: std::mem::take(&mut log.matches.items), ..log.matches };
        });
        if is_unknown {
            return Ok(Search { found, is_unknown, log });
        }
        self.trace_tests(qualifiers, logs, &spans);
        if renamed {
            let detail = Detail::Glob(Glob::Renamed { by_code: qualifiers.run_code() });
            let span = if qualifiers.lists.is_empty() {
                field.span.clone()
            } else {
                field.span_of(qualifiers.start..field.text.len())
            };
            self.tracer().step(&span, |budget| (detail, passed, found.values(budget)));
        }
        Ok(Search { found, is_unknown, log })
    }

    fn trace_tests(&mut self, qualifiers: &Qualifiers, mut logs: Vec<TestLog>, spans: &[Span]) {
        let alternatives = qualifiers.lists.iter().rev().flat_map(|list| list.iter().enumerate());
        for (alternative, tests) in alternatives {
            for index in tests.clone() {
                let TestLog { seen, kept, tested } = std::mem::take(&mut logs[index]);
                self.note_skipped_links(&qualifiers.tests[index].value, &tested, &spans[index]);
                self.tracer().step(&spans[index], |_| {
                    let qualifier = qualifiers.tests[index].value.clone();
                    let funnel = Funnel {
                        qualifier,
                        is_alternative: alternative > 0,
                        is_first: index == tests.start,
                        tested,
                    };
                    (Detail::Glob(Glob::Qualifier(funnel)), seen, kept)
                });
            }
        }
    }
}

impl Search {
    /// Why nothing was found, by what came closest. `qualifiers` is their text.
    pub fn reason(&self, qualifiers: &[u8]) -> String {
        let log = &self.log;
        let shown = |path: &[u8]| {
            if path.is_empty() { "./".into() } else { crate::text::unseen::written_out(path) }
        };
        let files =
            |count: usize| if count == 1 { "1 file fits".into() } else { format!("{count} files fit") };
        match &log.failure {
            _ if log.matches.count > 0 => format!("{} the pattern, but the qualifiers kept none.", files(log.matches.count)),
            _ if log.excluded > 0 => format!("{} the pattern, but also what follows its `~`.", files(log.excluded)),
            Some((path, io::ErrorKind::PermissionDenied)) => {
                format!("Nothing fits, though the directory {} could not be read.", shown(path))
            }
            Some((path, _)) if log.walk.directory_count == 0 => format!("There is no directory {}.", shown(path)),
            _ if log.walk.directory_count == 0 && !qualifiers.is_empty() => format!(
                "{} was read as glob qualifiers, and what stands before it names no file; quote the word if it is text.",
                shown(qualifiers)
            ),
            _ if log.hidden > 0 => "No visible name fits; wildcards skip names that start with a dot unless `(D)` is added.".into(),
            _ => "No file fits this pattern; quote the word if it is meant as text, or add `(N)` to let it vanish.".into(),
        }
    }
}
