//! The fully expanded form of a line: the same line, with each word replaced by what a preview makes of it.
//!
//! History references and aliases are replaced first, as text. The result is then previewed, and just before
//! each of its pipelines runs, the words of that are expanded and quoted. All else stays as typed: operators,
//! held parts, branches that are not reached, the bodies of loops and functions, and all that another outcome may change.

mod aliases;
mod commands;
mod words;

use std::{io, rc::Rc};

use super::{Flow, Preview, PreviewSettings, Shell, Upcoming, Watcher};
use crate::{
    error::{Error, Result},
    source::{Origin, Source},
    state::Trust,
    trace::{Budget, Rewrite, Tracer},
};

/// zsh's editor takes seconds for each key on a longer line.
const LONGEST: usize = 1 << 20;

impl Shell {
    /// The preview's trace has the expanded form as its line, or else an error.
    pub fn preview_expanded(&mut self, line: &[u8]) -> io::Result<Preview> {
        let typed = Source::new(line, Origin::Typed);
        let settings = PreviewSettings { budget: Budget::BARE, run_substitutions: false };
        self.preview_work(typed.whole(), settings, |shell| {
            let expanded = shell.expand_fully(&typed);
            let line = Source::new(expanded.as_deref().unwrap_or(line), Origin::Typed);
            shell.tracer = Tracer::recording(&line, Budget::BARE);
            expanded.err().iter().for_each(|error| shell.tracer.error(error));
            Ok(Flow::Next)
        })
    }

    fn expand_fully(&mut self, typed: &Rc<Source>) -> Result<Vec<u8>> {
        let with_history = self.expander().expand_history(typed)?;
        let text = &with_history.as_ref().map_or(typed, |expanded| &expanded.source).text;
        let line = Source::new(aliases::replace(text, self.state.prompt_grammar())?, Origin::Typed);
        if self.expander().expand_history(&line).map_or(true, |again| again.is_some()) {
            return Err(Error::new("it would have a history reference, which zsh would expand again"));
        }
        let expanded = apply(&line.text, self.rewrites_of(&line)?);
        if expanded.len() > LONGEST {
            return Err(Error::new(format!(
                "it would have {} bytes, and the limit is {LONGEST}",
                expanded.len()
            )));
        }
        Ok(expanded)
    }

    fn rewrites_of(&mut self, line: &Rc<Source>) -> Result<Vec<Rewrite>> {
        self.tracer = Tracer::recording(line, Budget::BARE);
        // What rests on trust is left as typed.
        self.state.taint.course().plan = Trust::ALL.map(Trust::key).into();
        self.set_watcher(Box::new(Rewriter { line: Rc::clone(line) }));
        let result = self.run_entered(line);
        self.settle(result);
        let trace = self.tracer.finish().unwrap_or_default();
        trace.error.map_or(Ok(trace.rewrites), |failure| Err(Error::new(failure.message)))
    }
}

struct Rewriter {
    line: Rc<Source>,
}

impl Watcher for Rewriter {
    fn before(&mut self, shell: &mut Shell, upcoming: &Upcoming) {
        let is_own =
            Rc::ptr_eq(&upcoming.pipeline.span.source, &self.line) && !shell.surroundings.borrowed_code;
        let is_guesswork = {
            let taint = &shell.state.taint;
            taint.course().log.has_parted || taint.ran_unknown_code
        };
        if is_own && shell.surroundings.loops == 0 && !is_guesswork {
            commands::rewrite(shell, upcoming.pipeline, &self.line);
        }
    }

    fn follows_forks(&self) -> bool {
        true
    }
}

/// Of rewrites that overlap, the first stands.
fn apply(text: &[u8], mut rewrites: Vec<Rewrite>) -> Vec<u8> {
    rewrites.sort_by_key(|rewrite| rewrite.range.start);
    let (mut result, mut copied) = (Vec::new(), 0);
    for Rewrite { range, code } in rewrites {
        if let Some(between) = text.get(copied..range.start) {
            // A word that vanishes takes one space with it.
            result.extend(between.strip_suffix(b" ").filter(|_| code.is_empty()).unwrap_or(between));
            result.extend(code.iter());
            copied = range.end;
        }
    }
    result.extend(text.get(copied..).unwrap_or_default());
    result
}
