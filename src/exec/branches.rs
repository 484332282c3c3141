//! `if` and `case`.

use super::{Flow, Shell, command::Afterwards};
use crate::{
    error::{At, Error, ErrorKind, Result},
    options::Opt,
    pattern::view::Aim,
    source::Span,
    state::Premise,
    syntax::tree::{ArmEnding, Branch, CaseArm, List, Word},
    text::Text,
    trace::{
        Detail, Values,
        execute::{Choice, Execute},
    },
};

/// How many of the patterns that a `case` tries in vain are shown.
const WATCHED_PATTERNS: usize = 16;

impl Shell {
    pub(super) fn run_if(
        &mut self,
        branches: &[Branch],
        otherwise: Option<&List>,
        span: &Span,
        afterwards: Afterwards,
    ) -> Result<Flow> {
        let decisions = self.decision_count();
        let mut chosen = otherwise.map(|body| (Choice::Else, body));
        for (index, branch) in branches.iter().enumerate() {
            let word = if index == 0 { "if" } else { "elif" };
            let flow = self.inside(word, |shell| shell.tested(|shell| shell.run_list(&branch.condition)))?;
            if flow != Flow::Next {
                return Ok(flow);
            }
            if self.state.status() == 0 {
                chosen = Some((Choice::Condition(index + 1), &branch.body));
                break;
            }
        }
        let Some((choice, body)) = chosen else { return Ok(self.finish(0)) };
        let word = match choice {
            Choice::Condition(1) => "then",
            Choice::Condition(_) => "elif-then",
            _ => "else",
        };
        self.inside(word, |shell| shell.run_branch(body, span, decisions, afterwards, || choice))
    }

    /// `decisions` is how many there were before the tests that chose it.
    fn run_branch(
        &mut self,
        body: &List,
        fallback: &Span,
        decisions: usize,
        afterwards: Afterwards,
        choice: impl FnOnce() -> Choice,
    ) -> Result<Flow> {
        let certainty = self.ending_since(decisions).certainty;
        let open = self.open_body(body, fallback, |_| {
            (Detail::Execute(Execute::Branch { choice: choice(), certainty }), Values::default())
        });
        let flow = self.run_list_then(body, afterwards)?;
        self.tracer.close(open, |_, _| ());
        Ok(flow)
    }

    pub(super) fn run_case(
        &mut self,
        subject: &Word,
        arms: &[CaseArm],
        afterwards: Afterwards,
    ) -> Result<Flow> {
        let decisions = self.decision_count();
        let text = self.before_construct(|shell| shell.expander().single(subject));
        let text = text.map_err(|error| self.abort_in_case(error.at(&subject.span)))?;
        let (mut falls_through, mut ran, mut flow) = (false, false, Flow::Next);
        for arm in arms {
            let pattern = if falls_through { None } else { self.matching_pattern(arm, &text)? };
            if pattern.is_none() && !falls_through {
                continue;
            }
            let choice =
                || pattern.map_or(Choice::FallThrough, |pattern| Choice::Pattern(pattern.into_bytes()));
            let afterwards = if arm.ending == ArmEnding::Stop { afterwards } else { Afterwards::GoOn };
            flow = self.run_branch(&arm.body, &subject.span, decisions, afterwards, choice)?;
            (ran, falls_through) = (true, arm.ending == ArmEnding::FallThrough);
            if flow != Flow::Next || arm.ending == ArmEnding::Stop {
                break;
            }
        }
        if !ran {
            self.set_status(0);
        }
        Ok(flow)
    }

    /// `(false; case $((1/0)) in *) esac)` succeeds.
    fn abort_in_case(&mut self, error: Error) -> Error {
        if error.kind == ErrorKind::Failure {
            self.set_status(0);
        }
        self.abort_keeping_status(error)
    }

    fn matching_pattern(&mut self, arm: &CaseArm, subject: &Text) -> Result<Option<Text>> {
        let (is_traced, mut found) = (self.on(Opt::Xtrace), None);
        for (index, word) in arm.patterns.iter().enumerate() {
            if is_traced && index == 0 {
                self.arrive_at(&word.span);
                self.xtrace_arm(subject);
            }
            let text =
                self.expander().single(word).map_err(|error| self.abort_in_case(error.at(&word.span)))?;
            if is_traced {
                self.xtrace_pattern(&text, index == 0);
            }
            if self.arm_matches(subject, &text, &word.span)? {
                found = Some(text);
                break;
            }
        }
        if is_traced {
            self.xtrace_part(b")\n");
        }
        Ok(found)
    }

    fn arm_matches(&mut self, subject: &Text, text: &Text, span: &Span) -> Result<bool> {
        if subject.unknown || text.unknown {
            self.pattern_test(subject, text, span)?;
            self.state.taint.course().log.has_parted = true;
            let premise = Premise::Matches { subject: subject.bytes().into(), pattern: span.text().into() };
            return Ok((span.text() == "*" && !text.is_plain()) || self.decide(span, premise));
        }
        let pattern = self.expander().compile(text).at(span)?;
        let matches = self.expander().test(&pattern, subject.bytes())?;
        let aim = if matches { Aim::Found(0..subject.len()) } else { Aim::Whole };
        self.expander().watch_pattern(text).keeping(WATCHED_PATTERNS).note(
            &mut self.tracer,
            subject.bytes(),
            aim,
        );
        Ok(matches)
    }
}
