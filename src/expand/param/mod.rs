//! Parameter expansion: the 25 rules of `man zshexpn`, applied in turn to one value.

mod arrange;
mod combine;
mod conditional;
mod fetch;
mod fields;
mod finish;
mod level;
mod matching;
mod measure;
mod operator;
mod padding;
mod plain;
mod spelling;
mod unknown;

use std::rc::Rc;

pub(super) use self::fields::pieces;
use self::level::Level;
pub(super) use self::matching::Replacing;
pub use self::plain::plain_text;
use super::{
    Expander,
    builder::Builder,
    substitute::{Added, Place},
};
use crate::{
    error::{ErrorKind, Result},
    options::{Emulation, Opt},
    source::Span,
    syntax::{
        Context,
        tree::{Body, Parameter, Subject},
    },
    trace::{self, Detail, Values},
};

type Rule = fn(&mut Level) -> Result<()>;

/// In the order in which zsh really applies them, which in four places is not the manual's.
const RULES: &[(u8, Rule)] = &[
    (1, fetch::nested_substitution),
    (25, fetch::nested_name_replacement),
    (2, fetch::internal_flags),
    (3, fetch::parameter_subscripts),
    (4, fetch::name_replacement),
    // "${${(@)a}[1]}" is an element, so this subscript comes before the quotes join.
    (6, fetch::nested_subscripts),
    (5, fields::join_in_quotes),
    (7, operator::modifiers),
    (8, measure::characters_from_codes),
    (9, measure::length),
    (10, fields::forced_joining),
    (11, fields::simple_splitting),
    (12, spelling::change_case),
    (13, spelling::replace_escapes),
    (14, spelling::apply_quoting),
    (15, spelling::name_directories),
    (16, spelling::make_visible),
    (17, fields::lexical_splitting),
    // x=${(zo)line} is not sorted, so the words are joined before rules 18 and 19.
    (23, fields::semantic_joining),
    (18, arrange::unique),
    (19, arrange::order),
    (20, arrange::distribute),
    // With z=007 m='$z', ${(el:5::.:)m} is ...007.
    (22, padding::pad),
    (21, finish::reevaluate),
    (24, finish::remove_empty),
];

/// The rules that do nothing unless a flag asks for it, as bits.
const FLAG_RULES: u32 =
    1 << 4 | 1 << 8 | 1 << 12 | 1 << 13 | 1 << 14 | 1 << 15 | 1 << 16 | 1 << 17 | 1 << 18 | 1 << 19 | 1 << 22;

impl Expander<'_> {
    pub(super) fn substitute_parameter(
        &mut self,
        parameter: &Parameter,
        span: &Span,
        place: Place,
        builder: &mut Builder,
    ) -> Result<Added> {
        if self.substitute_plain(parameter, place, builder)? {
            return Ok(Added::Text);
        }
        if self.reads_differently_now(parameter, span) {
            let word = Context::new(self.state().grammar()).parse_operand(span, place.quoted)?;
            return self.substitute_parts(&word.parts, Place { alone: false, ..place }, builder);
        }
        if !parameter.braced && !parameter.body.tail.text().is_empty() && self.on(Opt::KshArrays) {
            return self.substitute_without_tail(parameter, span, place, builder);
        }
        self.deeper(|this| this.substitute_level(parameter, Rc::clone(&parameter.body), span, place, builder))
    }

    /// Whether the emulation or an option has changed the meaning of `${!name}` or `$#name` since it was parsed.
    fn reads_differently_now(&self, parameter: &Parameter, span: &Span) -> bool {
        match parameter.braced {
            true => {
                self.state().options.emulation == Emulation::Ksh
                    && parameter.flags.0.is_empty()
                    && matches!(**span.text(), [b'$', b'{', b'!', _, _, ..])
            }
            false => parameter.switches.length.is_some() && self.on(Opt::PosixIdentifiers),
        }
    }

    /// Under KSH_ARRAYS, a subscript or modifier without braces is ordinary text. The option can change
    /// after a line is parsed, so this is decided here.
    fn substitute_without_tail(
        &mut self,
        parameter: &Parameter,
        span: &Span,
        place: Place,
        builder: &mut Builder,
    ) -> Result<Added> {
        let Body { subject_span, tail, .. } = &*parameter.body;
        let context = Context::new(self.state().grammar());
        let (head, rest) =
            (context.parse_body(subject_span, place.quoted)?, context.parse_operand(tail, place.quoted)?);
        let (place, span) = (Place { alone: false, ..place }, span.source.span(span.start..tail.start));
        self.substitute_level(parameter, Rc::new(head), &span, place, builder)?;
        self.substitute_parts(&rest.parts, place, builder)
    }

    fn substitute_level(
        &mut self,
        parameter: &Parameter,
        body: Rc<Body>,
        span: &Span,
        place: Place,
        builder: &mut Builder,
    ) -> Result<Added> {
        let open = self.tracer().open(span, |_| {
            let name =
                if let Subject::Name(name) = &body.subject { Some(name.as_str().into()) } else { None };
            (
                Detail::Parameter(trace::parameter::Parameter::Level {
                    name,
                    quoted: place.quoted,
                    setting: None,
                }),
                Values::default(),
            )
        });
        let mut level = Level::new(self, parameter, body, span, place);
        fetch::load_subject(&mut level)?;
        let before = level.shown.clone();
        apply_rules(&mut level)?;
        let after = level.shown.take();
        let is_whole =
            level.shell.tracer().budget().is_some() && !level.is_unknown() && !level.outcome.abandoned;
        let asked = is_whole.then(|| level.setting());
        level.shell.tracer().close(open, |step, _| {
            if let Detail::Parameter(trace::parameter::Parameter::Level { setting, .. }) = &mut step.detail {
                *setting = asked;
            }
            let inner = step.children.first().filter(|first| first.rule() == Some(1));
            step.before = inner.map(|first| first.after.clone()).or(before).unwrap_or_default();
            step.after = after.unwrap_or_default();
        });
        finish::insert(level, builder)
    }
}

fn apply_rules(level: &mut Level) -> Result<()> {
    let idle = if level.flags.0.is_empty() { FLAG_RULES } else { 0 };
    let mut rules = RULES.iter().filter(|(number, _)| idle & 1 << number == 0);
    while !level.is_unknown()
        && !level.outcome.abandoned
        && let Some(&(number, rule)) = rules.next()
    {
        level.rule = number;
        match rule(level) {
            // An error that came of a placeholder would not happen with the real value.
            Err(error) if level.is_unknown() && error.kind != ErrorKind::Limit => break,
            other => other?,
        }
    }
    if level.is_unknown() { unknown::finish(level, rules) } else { Ok(()) }
}
