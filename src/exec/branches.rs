//! `if` and `case`.

use super::{Flow, Shell, command::Afterwards};
use crate::{
    error::{At, Result},
    options::Opt,
    pattern::view::Aim,
    source::Span,
    syntax::tree::{ArmEnding, Branch, CaseArm, List, Word},
    text::Text,
    trace::{
        Detail, Values,
        execute::{Certainty, Choice, Execute},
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
        let mut certainty = Certainty::Known;
        let mut chosen = otherwise.map(|body| (Choice::Else, body));
        for (index, branch) in branches.iter().enumerate() {
            let word = if index == 0 { "if" } else { "elif" };
            match self.inside(word, |shell| shell.tested(|shell| shell.run_list(&branch.condition)))? {
                Flow::Next => certainty = certainty.max(self.certainty),
                flow => return Ok(flow),
            }
            if self.state.status == 0 {
                chosen = Some((Choice::Condition(index + 1), &branch.body));
                break;
            }
        }
        let taken = chosen.as_ref().map(|(_, body)| *body);
        let flow = match chosen {
            Some((choice, body)) => {
                let word = match choice {
                    Choice::Condition(1) => "then",
                    Choice::Condition(_) => "elif-then",
                    _ => "else",
                };
                self.inside(word, |shell| shell.run_branch(body, span, certainty, afterwards, || choice))?
            }
            None => self.chosen_by(certainty, |shell| shell.finish(0)),
        };
        if certainty == Certainty::Guessed {
            let lists = branches.iter().flat_map(|branch| [&branch.condition, &branch.body]).chain(otherwise);
            let is_taken = |list: &List| taken.is_some_and(|taken| std::ptr::eq(taken, list));
            // The first condition is the only one that is sure to have run.
            self.doubt(|survey| {
                lists.skip(1).filter(|list| !is_taken(list)).for_each(|list| survey.list(list))
            });
        }
        Ok(flow)
    }

    fn run_branch(
        &mut self,
        body: &List,
        fallback: &Span,
        certainty: Certainty,
        afterwards: Afterwards,
        choice: impl FnOnce() -> Choice,
    ) -> Result<Flow> {
        let open = self.open_body(body, fallback, |_| {
            (Detail::Execute(Execute::Branch { choice: choice(), certainty }), Values::default())
        });
        let flow = self.chosen_by(certainty, |shell| shell.run_list_then(body, afterwards))?;
        self.tracer.close(open, |_, _| ());
        Ok(flow)
    }

    pub(super) fn run_case(
        &mut self,
        subject: &Word,
        arms: &[CaseArm],
        afterwards: Afterwards,
    ) -> Result<Flow> {
        let mark = self.state.taint.mark();
        let text = self.before_construct(|shell| shell.expander().single(subject))?;
        let (mut falls_through, mut ran, mut flow) = (false, false, Flow::Next);
        let mut is_guess = self.state.taint.read_unknown_since(mark);
        for arm in arms {
            let mark = self.state.taint.mark();
            let pattern = if falls_through { None } else { self.matching_pattern(arm, &text)? };
            is_guess |= self.state.taint.read_unknown_since(mark);
            if pattern.is_none() && !falls_through {
                continue;
            }
            let choice =
                || pattern.map_or(Choice::FallThrough, |pattern| Choice::Pattern(pattern.into_bytes()));
            let certainty = if is_guess { Certainty::Guessed } else { Certainty::Known };
            let afterwards = if arm.ending == ArmEnding::Stop { afterwards } else { Afterwards::GoOn };
            flow = self.run_branch(&arm.body, &subject.span, certainty, afterwards, choice)?;
            (ran, falls_through) = (true, arm.ending == ArmEnding::FallThrough);
            if flow != Flow::Next || arm.ending == ArmEnding::Stop {
                break;
            }
        }
        if !ran {
            self.set_status(0);
        }
        if is_guess {
            self.chosen_by(Certainty::Guessed, |shell| shell.doubt(|survey| survey.arms(arms)));
        }
        Ok(flow)
    }

    fn matching_pattern(&mut self, arm: &CaseArm, subject: &Text) -> Result<Option<Text>> {
        let (is_traced, mut found) = (self.on(Opt::Xtrace), None);
        for (index, word) in arm.patterns.iter().enumerate() {
            if is_traced && index == 0 {
                self.arrive_at(&word.span);
                self.xtrace_arm(subject);
            }
            let text = self.expander().single(word)?;
            if is_traced {
                self.xtrace_pattern(&text, index == 0);
            }
            let pattern = self.expander().compile(&text).at(&word.span)?;
            let matches = self.expander().test(&pattern, subject.bytes())?;
            if !subject.unknown {
                let aim = if matches { Aim::Found(0..subject.len()) } else { Aim::Whole };
                self.expander().watch_pattern(&text).keeping(WATCHED_PATTERNS).note(
                    &mut self.tracer,
                    subject.bytes(),
                    aim,
                );
            }
            if matches {
                found = Some(text);
                break;
            }
        }
        if is_traced {
            self.xtrace_part(b")\n");
        }
        Ok(found)
    }
}
