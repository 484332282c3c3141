//! Crediting the parts of a traced command's words with the text that they make.

use std::sync::Arc;

use super::{Expander, builder::Builder};
use crate::{
    source::{Origin, Span},
    syntax::tree::{Part, PartKind},
    text::{
        Text,
        provenance::{Maker, MakerKind},
    },
};

/// Bytes that may be syntax in a glob.
const GLOB_SYNTAX: &[u8] = b"*?[]()|<>^#~\\";

impl Expander<'_> {
    /// Credits `part` with what it added to `builder` since that had the size `before`.
    pub(super) fn credit_part(&mut self, part: &Part, builder: &mut Builder, before: (usize, usize, usize)) {
        let kind = match &part.kind {
            PartKind::Bare(_) => kind_of_text(&part.span),
            PartKind::Quoted(_) | PartKind::Escapes(_) | PartKind::DoubleQuoted(_) => MakerKind::Quoted,
            PartKind::Parameter(_) | PartKind::Invalid(_) => MakerKind::Parameter,
            PartKind::Command(_) => MakerKind::Command,
            PartKind::Arithmetic(_) => MakerKind::Arithmetic,
            PartKind::Process(..) => MakerKind::Process,
        };
        if let Some(maker) = self.maker(kind, &part.span) {
            builder.credit(&maker, before);
        }
    }

    /// Credits the code at `span` with all of `text`.
    pub fn credit(&mut self, text: &mut Text, kind: MakerKind, span: &Span) {
        if let Some(maker) = self.maker(kind, span) {
            text.credit(&maker, None);
        }
    }

    fn maker(&mut self, kind: MakerKind, span: &Span) -> Option<Arc<Maker>> {
        let (budget, range) = (self.tracer().limits()?, self.tracer().range_of(span)?);
        Some(Arc::new(Maker { kind, range, code: budget.item(span.text()).bytes }))
    }

    /// The plain ends of a pattern keep their makers in each match that has them; the rest is the glob's.
    pub(super) fn credit_matches(&mut self, pattern: &Text, matches: &mut [Text]) {
        let Some(budget) = self.tracer().limits() else { return };
        let is_syntax = |&at: &usize| pattern.active_byte(at).is_some_and(|byte| GLOB_SYNTAX.contains(&byte));
        let (bytes, all) = (pattern.bytes(), 0..pattern.len());
        let head = all.clone().find(is_syntax).unwrap_or(0);
        // What follows `~` or `^` is what a match does not have.
        let tail = all.clone().rfind(is_syntax).filter(|_| !pattern.has_active(b"~^"));
        let tail = tail.map_or(all.end, |last| last + 1);
        let several = matches.len() > 1;
        for (index, found) in matches.iter_mut().take(budget.items).enumerate() {
            let middle = found.bytes().strip_prefix(&bytes[..head]);
            let (range, middle) = match middle.and_then(|rest| rest.strip_suffix(&bytes[tail..])) {
                Some(middle) if !found.unknown => (head..tail, middle),
                _ => (all.clone(), found.bytes()),
            };
            let Some(maker) = pattern.derive(range.clone(), MakerKind::Glob) else { return };
            let mut credited = pattern.slice(0..range.start);
            credited.push_literal(middle);
            credited.credit(&maker, several.then_some(index + 1));
            credited.append_range(pattern, range.end..all.end);
            found.provenance = credited.provenance;
        }
    }
}

/// Text without quotes is typed, unless an alias or a history reference brought it.
fn kind_of_text(span: &Span) -> MakerKind {
    match (&span.source.origin, span.parent()) {
        (Origin::Alias { .. }, _) => MakerKind::Alias,
        (Origin::Edited { .. }, Some(typed)) if typed.text() != span.text() => MakerKind::History,
        _ => MakerKind::Typed,
    }
}
