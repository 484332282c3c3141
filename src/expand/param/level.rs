//! One level of `${…}` while the rules work on it.

use std::rc::Rc;

use bstr::BString;

use crate::{
    error::{At, Result},
    expand::{
        Expander,
        builder::Outcome,
        subscript::Wanted,
        substitute::{Place, Splitting},
        value::Value,
    },
    options::Opt,
    source::Span,
    state::{Attributes, Mark},
    syntax::tree::{Body, FlagArgument, FlagText, Flags, Parameter, Switch, Switches},
    text::{
        Text,
        escape::{self, Dialect},
    },
    trace::{
        self, Budget, Detail, Shape, Values,
        parameter::{Applied, Effect, Flag, Setting},
    },
};

pub struct Level<'l, 'h> {
    pub shell: &'l mut Expander<'h>,
    pub flags: &'l Flags,
    pub switches: &'l Switches,
    pub body: Rc<Body>,
    pub span: &'l Span,
    pub place: Place,
    pub value: Value,
    pub is_set: bool,
    /// The parameter read last is an associative array.
    pub is_table: bool,
    /// The parameter that the value came from, until rules 2 and 3 have used it.
    pub origin: Option<Origin>,
    /// The name that `(P)` put in place of the written one.
    pub referent: Option<BString>,
    pub subscripts_used: usize,
    /// What the last subscript gave, keys or values, which holds for the next one too.
    pub wanted: Wanted,
    pub outcome: Outcome,
    pub collapsed: Option<Collapsed>,
    /// The word of `:-` or `:=` has done its own splitting.
    pub already_split: bool,
    /// An assignment by `(A)` has used the `(j)` and `(s)` flags.
    pub separators_used: bool,
    /// The value is the word of `:-`, which GLOB_SUBST leaves alone.
    pub is_operand: bool,
    /// A `:s` modifier has put substitutions into the value.
    pub holds_code: bool,
    /// The array that a scalar value was made from at this level. A slice goes back to it, which is meant
    /// for `"${a:1}"` but happens in `${${a}[2]:1}` too.
    pub unjoined: Option<Value>,
    pub joined_at: Option<u8>,
    /// Where quoted empty elements went into the joined value. Splitting at `$IFS` brings them back.
    pub joined_empties: Vec<usize>,
    /// The number of the rule being applied.
    pub rule: u8,
    /// The value as the trace last showed it, while there is a trace.
    pub shown: Option<Values>,
    effect: Option<Effect>,
    mark: Mark,
}

pub struct Origin {
    pub attributes: Attributes,
    pub kind: OriginKind,
}

pub enum OriginKind {
    Text,
    Number,
    /// Rule 2 has changed the text. Subscripts still search the value as it is stored.
    Padded(Value),
    Array,
    /// An associative array by its name, so that one key can be read without listing them all.
    Table(String),
    /// A scalar by its name, so that a part can be read without copying the rest.
    LongText(String),
}

/// From rule 10 on, zsh treats an array of one or no elements as a scalar, though it stays an array for
/// an enclosing level.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Collapsed {
    NoElements,
    OneElement,
}

impl<'l, 'h> Level<'l, 'h> {
    pub fn new(
        shell: &'l mut Expander<'h>,
        syntax: &'l Parameter,
        body: Rc<Body>,
        span: &'l Span,
        place: Place,
    ) -> Self {
        Self {
            mark: shell.state().taint.mark(),
            shown: shell.tracer().budget().map(|_| Values::default()),
            shell,
            flags: &syntax.flags,
            switches: &syntax.switches,
            body,
            span,
            place,
            value: Value::default(),
            is_set: true,
            is_table: false,
            origin: None,
            referent: None,
            subscripts_used: 0,
            wanted: Wanted::default(),
            holds_code: false,
            outcome: Outcome::default(),
            collapsed: None,
            already_split: false,
            separators_used: false,
            is_operand: false,
            unjoined: None,
            joined_at: None,
            joined_empties: Vec::new(),
            rule: 0,
            effect: None,
        }
    }

    /// Applies the current rule as one step of the trace. `span` is the flag or operator that asked for it.
    pub fn step(&mut self, span: &Span, apply: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let Some(before) = self.shown.take() else { return apply(self).at(span) };
        let detail =
            |number, effect| Detail::Parameter(trace::parameter::Parameter::Rule(Applied { number, effect }));
        let number = self.rule;
        self.shown = Some(Values::default());
        let open = self.shell.tracer().open(span, |_| (detail(number, Effect::Unfinished), before));
        let applied = apply(self).at(span);
        let effect =
            self.effect.take().filter(|effect| !self.is_unknown() || matches!(effect, Effect::Nested));
        if self.is_unknown() {
            self.become_unknown();
        } else {
            applied.clone()?;
            self.refresh_shown();
        }
        let after = self.shown.clone().unwrap_or_default();
        self.shell.tracer().close(open, |step, _| {
            step.detail = detail(number, effect.unwrap_or(Effect::Unfinished));
            step.after = after;
        });
        applied
    }

    /// A step that replaces the text of each word.
    pub fn step_words(
        &mut self,
        span: &Span,
        effect: Effect,
        mut change: impl FnMut(&mut Expander, &[u8]) -> Result<Vec<u8>>,
    ) -> Result<()> {
        self.step(span, |level| {
            level.note(|| effect);
            let (shell, mut total) = (&mut *level.shell, 0);
            level.value.rewrite_words(|word| {
                let changed = change(shell, word)?;
                total += changed.len();
                crate::limits::BYTES.check(total).map(|()| changed)
            })
        })
    }

    /// Says what the current step did.
    pub fn note(&mut self, effect: impl FnOnce() -> Effect) {
        if self.shown.is_some() {
            self.effect = Some(effect());
        }
    }

    pub fn setting(&self) -> Setting {
        let Switches { distribute, split, pattern, .. } = self.switches;
        let switches = [
            (b'^', distribute, self.on(Opt::RcExpandParam)),
            (b'=', split, self.splits_by_default()),
            (b'~', pattern, self.on(Opt::GlobSubst)),
        ];
        let flag = |letter, span: &Span| Flag { letter, code: span.text().into() };
        let Place { single, alone, nested, .. } = self.place;
        Setting {
            flags: self.flags.0.iter().map(|written| flag(written.letter, &written.span)).collect(),
            switches: switches
                .iter()
                .filter_map(|(letter, switch, _)| Some(flag(*letter, &switch.as_ref()?.span)))
                .collect(),
            single,
            alone,
            nested,
            is_table: self.is_table,
            ksh_arrays: self.on(Opt::KshArrays),
            on_by_option: switches.iter().filter(|(.., is_on)| *is_on).map(|(letter, ..)| *letter).collect(),
        }
    }

    pub fn refresh_shown(&mut self) {
        if self.shown.is_some() {
            self.shown = self.shell.tracer().limits().map(|budget| self.show(budget));
        }
    }

    fn show(&self, budget: Budget) -> Values {
        if let Some(Origin { kind: OriginKind::Table(name), .. }) = &self.origin {
            return self.shell.whole_table(name, Default::default()).shown(budget);
        }
        let values = self.value.shown(budget);
        match self.collapsed {
            _ if !self.is_set && self.value.is_empty() => Values { shape: Shape::Unset, ..Values::default() },
            Some(Collapsed::NoElements) if self.value.is_empty() => {
                Values { shape: Shape::Array, ..Values::default() }
            }
            Some(_) => Values { shape: Shape::Array, ..values },
            None => values,
        }
    }

    pub fn is_unknown(&self) -> bool {
        self.shell.state().taint.read_unknown_since(self.mark)
    }

    pub fn become_unknown(&mut self) {
        self.value = Value::Scalar(Text::placeholder(self.span.text()));
        (self.is_set, self.origin, self.collapsed, self.outcome) = (true, None, None, Outcome::default());
        self.refresh_shown();
    }

    /// If a word could not be read, nothing is left of the value.
    pub fn finish_abandoning(&mut self) {
        if self.outcome.abandoned {
            self.value = Value::default();
            self.note(|| Effect::Abandoned);
        }
    }

    pub fn remember_elements(&mut self) {
        if self.value.is_array() && self.body.has_slice() {
            self.unjoined = Some(self.value.clone());
        }
    }

    pub fn take_value(&mut self) -> Value {
        std::mem::take(&mut self.value)
    }

    pub fn on(&self, option: Opt) -> bool {
        self.shell.on(option)
    }

    /// Whether the value is to be split at `$IFS`.
    pub fn splits_at_ifs(&self) -> bool {
        let by_default = self.splits_by_default() && !self.place.single && !self.place.quoted;
        !self.already_split && switched(&self.switches.split, by_default)
    }

    fn splits_by_default(&self) -> bool {
        match self.place.splitting {
            Splitting::ByOption => self.on(Opt::ShWordSplit),
            Splitting::Never => false,
            Splitting::Everything => true,
        }
    }

    /// Whether an array's elements must stay apart: with `(@)`, or when splitting could not undo a join
    /// because `$IFS` is empty.
    pub fn keeps_elements_apart(&self) -> bool {
        let would_split = switched(&self.switches.split, self.splits_by_default() && !self.place.quoted);
        self.flags.has(b'@')
            || (would_split && self.shell.state().scalar("IFS").is_none_or(|ifs| ifs.is_empty()))
    }

    pub fn distributes(&self) -> bool {
        switched(&self.switches.distribute, self.on(Opt::RcExpandParam))
    }

    /// The argument of the last of these flags.
    pub fn separator(&mut self, letters: &[u8]) -> Result<Option<Text>> {
        match self.flags.last(letters).map(|flag| &flag.argument) {
            Some(FlagArgument::Text(text)) if !self.separators_used => self.shell.flag_text(text).map(Some),
            _ => Ok(None),
        }
    }

    /// What joins an array: the `(j)` flag, or the first character of `$IFS`.
    pub fn joiner(&mut self) -> Result<Text> {
        Ok(self.separator(b"jF")?.unwrap_or_else(|| self.shell.state().joiner().into()))
    }
}

pub fn switched(switch: &Option<Switch>, default: bool) -> bool {
    switch.as_ref().map_or(default, |switch| switch.on)
}

impl Expander<'_> {
    pub(in crate::expand) fn flag_text(&self, argument: &FlagText) -> Result<Text> {
        let name = argument.text.strip_prefix(b"$").and_then(|name| str::from_utf8(name).ok());
        let bytes = match name.filter(|_| argument.escapes).and_then(|name| self.state().scalar(name)) {
            Some(value) => value.into(),
            None if argument.escapes => escape::decode(&argument.text, Dialect::DOLLAR_QUOTE)?.bytes,
            None => argument.text.to_vec(),
        };
        Ok(if argument.is_pattern { Text::pattern(bytes) } else { Text::literal(bytes) })
    }
}
