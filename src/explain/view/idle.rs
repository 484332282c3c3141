//! The flags of one level of `${…}` that had no effect, and why.

use serde::Serialize;

use super::rules::effect;
use crate::{
    explain::{display::plain, sentence::describe},
    trace::{
        Detail, Shape, Step,
        parameter::{Effect, Flag, JoinCause, Parameter, Setting, Unit},
    },
};

/// Of each of these sets only the last flag counts.
const RIVALS: [&[u8]; 5] = [b"jF", b"sf0", b"LUC", b"cwW", b"I"];

#[derive(Serialize)]
pub struct IdleFlag {
    /// As written, without parentheses.
    pub flag: String,
    pub reason: String,
    /// Its rule is a step, whose sentence says as much.
    #[serde(skip)]
    pub has_step: bool,
}

struct Level<'a> {
    step: &'a Step,
    setting: &'a Setting,
    quoted: bool,
}

/// Why a flag did nothing.
enum Reason<'a> {
    /// It ends the sentence "… had no effect: ".
    Because(String),
    /// The rule ran, and its own sentence says why that was in vain.
    InVain(&'a Step),
    /// The rule ran and left the value as it was.
    Unchanged(&'static str),
}

/// Nothing unless `step` is a level whose rules all ran, and all are in the trace.
pub fn flags(step: &Step) -> Vec<IdleFlag> {
    let Detail::Parameter(Parameter::Level { quoted, setting: Some(setting), .. }) = &step.detail else {
        return Vec::new();
    };
    let level = Level { step, setting, quoted: *quoted };
    let flags = setting.flags.iter().enumerate().map(|(index, flag)| (flag, true, level.flag(index, flag)));
    let switches = setting.switches.iter().map(|switch| (switch, false, level.switch(switch)));
    let mut idle: Vec<IdleFlag> = Vec::new();
    for (flag, is_flag, reason) in flags.chain(switches) {
        let flag = plain(&flag.code);
        let name = if is_flag { format!("({flag})") } else { flag.clone() };
        let (reason, has_step) = match reason {
            None => continue,
            Some(Reason::Because(why)) => (format!("{name} had no effect: {why}."), false),
            Some(Reason::Unchanged(why)) => (format!("{name} changed nothing: {why}."), true),
            Some(Reason::InVain(rule)) => (describe(rule).sentence, true),
        };
        if idle.iter().all(|earlier| earlier.reason != reason) {
            idle.push(IdleFlag { flag, reason, has_step });
        }
    }
    idle
}

fn because<'a>(why: &str) -> Option<Reason<'a>> {
    Some(Reason::Because(why.into()))
}

impl<'a> Level<'a> {
    fn flag(&self, index: usize, flag: &Flag) -> Option<Reason<'a>> {
        let later = &self.setting.flags[index + 1..];
        let rivals = RIVALS.into_iter().find(|rivals| rivals.contains(&flag.letter)).unwrap_or_default();
        if let Some(winner) = later.iter().rfind(|other| rivals.contains(&other.letter)) {
            return because(&format!("the later ({}) takes its place", plain(&winner.code)));
        }
        match flag.letter {
            b'@' => self.keeping_apart(),
            b'j' | b'F' => self.joining(),
            b's' | b'f' | b'0' => self.splitting(),
            b'k' | b'v' => self.keys_or_values(flag.letter),
            b'M' | b'R' | b'B' | b'E' | b'N' => self.reporting(flag.letter),
            b'S' | b'I' | b'*' => self.searching(flag.letter),
            b'c' | b'w' | b'W' | b'm' => self.counting(flag.letter),
            b'o' | b'O' | b'a' | b'i' | b'n' | b'-' => self.ordering(flag.letter),
            b'p' | b'~' => self.for_arguments(flag.letter, later),
            b'q' | b'b' | b'Q' if self.rule(14).is_none() => because("(q) and (Q) cancel each other"),
            b'l' | b'r' if self.rule(22).is_none() => {
                because("zsh does not pad an array that (u) or (A) left with one element")
            }
            b't' if !self.has(b"P") && self.rule(2).is_none() => {
                because("only a name has a type, and this level starts from a substitution")
            }
            b'A' if !self.has_effect(|effect| matches!(effect, Effect::MakeArray))
                && !self.assigns()
                && !self.setting.ksh_arrays =>
            {
                because("the value is an array already, and nothing is assigned")
            }
            b'X' if self.has(b"Qe#") => because("there was no error to report"),
            b'X' => because("it reports the errors of (Q), (e) and (#), and none of them is here"),
            b'_' => because("zsh reserves it for later use"),
            letter => self.respelling(letter),
        }
    }

    fn respelling(&self, letter: u8) -> Option<Reason<'a>> {
        let (number, why) = match letter {
            b'L' | b'U' | b'C' => (12, "no letter needed another case"),
            b'g' => {
                return self.unchanged(
                    self.find(|effect| matches!(effect, Effect::Escapes))?,
                    "the value has no escapes",
                );
            }
            b'%' => {
                return self.unchanged(
                    self.find(|effect| matches!(effect, Effect::Prompt))?,
                    "the value has no % escapes",
                );
            }
            b'q' | b'b' | b'Q' if self.has_effect(|effect| matches!(effect, Effect::Unquote)) => {
                (14, "the value has no quotes to remove")
            }
            b'q' | b'b' | b'Q' => (14, "no character needs quoting"),
            b'D' => (15, "the value does not start with a named directory"),
            b'V' => (16, "every character is visible already"),
            b'z' | b'Z' => (17, "there was no more than one word to find"),
            b'u' => (18, "no element is repeated"),
            b'e' => (21, "the value holds no substitution"),
            b'l' | b'r' => (22, "the value has that width already"),
            _ => return None,
        };
        self.unchanged(self.rule(number)?, why)
    }

    fn unchanged(&self, rule: &'a Step, why: &'static str) -> Option<Reason<'a>> {
        match effect(rule)? {
            Effect::NeedsArray { .. } | Effect::NeedsWords => Some(Reason::InVain(rule)),
            _ => (rule.before == rule.after && !rule.after.is_cut()).then_some(Reason::Unchanged(why)),
        }
    }

    fn keeping_apart(&self) -> Option<Reason<'a>> {
        let mut values = self.rules().map(|rule| &rule.after).chain([&self.step.before]);
        // Without (@), the slice of `${+a:1}` or `${${a}[2]:1}` goes back to the whole array.
        let slices_again = self.has_effect(|effect| matches!(effect, Effect::Slice { .. }))
            && self.has_effect(|effect| matches!(effect, Effect::IsSet | Effect::Subscript(_)));
        if slices_again || self.rule(11).is_some() || self.setting.single || self.assigns() || self.has(b"e")
        {
            None
        } else if !self.quoted {
            because("it keeps elements apart inside double quotes, and there are none")
        } else if values.all(|values| values.shape == Shape::Scalar) {
            because(&format!("{}, so there are no elements to keep apart", self.why_scalar()))
        } else {
            None
        }
    }

    fn joining(&self) -> Option<Reason<'a>> {
        let uses_separator = |effect: &Effect| match effect {
            Effect::Join { cause, .. } => matches!(cause, JoinCause::Flag | JoinCause::Quotes),
            Effect::Length(unit) => *unit != Unit::Elements && self.has(b"c"),
            _ => false,
        };
        let earlier =
            self.rules().take_while(|rule| rule.rule().is_some_and(|number| number < 10 || number == 25));
        let value = earlier.last().map_or(&self.step.before, |rule| &rule.after);
        match value.shape {
            _ if self.has_effect(uses_separator) || self.assigns() => None,
            _ if self.rule(9).is_some() => because("# counts first, at rule 9, and leaves one number"),
            // It still makes a scalar for the enclosing level.
            Shape::Array if self.setting.nested => None,
            Shape::Array => because("the array has fewer than two elements to join"),
            _ if self.rule(11).is_some_and(|split| split.after.count > 1) => because(
                "joining, at rule 10, comes before the split at rule 11; nest the split to join afterwards",
            ),
            Shape::Unset => because("the parameter is not set"),
            _ => because(&format!("{}, and only an array can be joined", self.why_scalar())),
        }
    }

    fn splitting(&self) -> Option<Reason<'a>> {
        let rule = self
            .rule(11)
            .filter(|_| !self.has_effect(|effect| matches!(effect, Effect::Length(Unit::Words))))?;
        let joined = self
            .has_effect(|effect| matches!(effect, Effect::Join { cause: JoinCause::BeforeSplitting, .. }));
        let was_array = self.rules().map(|rule| &rule.before).any(|values| values.shape == Shape::Array);
        self.unchanged(rule, "the separator is not in the value")
            .filter(|_| !(joined || (was_array && self.setting.nested)))
    }

    fn keys_or_values(&self, letter: u8) -> Option<Reason<'a>> {
        let picks = |effect: &Effect| match effect {
            Effect::Reference(name) => name.contains(&b'['),
            effect => matches!(effect, Effect::Subscript(_)),
        };
        match (letter, self.setting.is_table) {
            _ if self.has_effect(picks) || self.assigns() => None,
            (b'v', true) if !self.has(b"k") => because("without (k), the values are what is given anyway"),
            (_, true) => None,
            _ if self.rule(1).is_some() && !self.has(b"P") => {
                because("it must stand at the level that names the associative array")
            }
            _ => because(match self.step.before.shape {
                Shape::Unset => "the parameter is not set",
                Shape::Array => "this is a plain array, and only an associative array has keys",
                _ => "only an associative array has keys and values",
            }),
        }
    }

    fn reporting(&self, letter: u8) -> Option<Reason<'a>> {
        match self.pattern_operator() {
            None => because("it needs a pattern after #, % or :#, and there is none"),
            Some(Effect::Replace { .. }) => because("it works with #, % and :#, but not with /"),
            Some(_) if letter == b'R' && !self.has(b"MBEN") => because("the rest is what is given anyway"),
            Some(_) => None,
        }
    }

    fn searching(&self, letter: u8) -> Option<Reason<'a>> {
        match (letter, self.pattern_operator()) {
            (_, None) => because("it needs a pattern after #, % or /, and there is none"),
            (b'S' | b'I', Some(Effect::Filter { .. })) => because(":# always matches a whole element"),
            (b'I', Some(Effect::Strip { anywhere: false, .. })) => {
                because("without (S), # and % have only one place to match")
            }
            _ => None,
        }
    }

    fn counting(&self, letter: u8) -> Option<Reason<'a>> {
        match (letter, self.rule(9)) {
            (b'm', None) if self.has(b"lr") => None,
            (b'm', None) => because("it changes how ${#…}, (l) and (r) measure, and none of them is here"),
            (_, None) => because("it changes what ${#…} counts, and there is no #"),
            (b'c', Some(length)) if length.before.shape == Shape::Scalar && !self.has(b"wW") => {
                because("the length of a scalar is in characters anyway")
            }
            (b'm', Some(length))
                if matches!(effect(length), Some(Effect::Length(Unit::Elements | Unit::Words)))
                    && !self.has(b"lr") =>
            {
                because("# is not counting characters here")
            }
            _ => None,
        }
    }

    fn ordering(&self, letter: u8) -> Option<Reason<'a>> {
        let rule = self.rule(19)?;
        match letter {
            _ if matches!(effect(rule)?, Effect::NeedsArray { .. }) => Some(Reason::InVain(rule)),
            b'o' if self.has(b"O") => because("(O) wins, and sorts in descending order"),
            b'i' | b'n' | b'-' if self.has(b"a") => because("(a) wins, and goes by position"),
            b'a' if !self.has(b"O") => self.unchanged(rule, "without (O), it keeps the array's own order"),
            _ => self.unchanged(rule, "the elements are in that order already"),
        }
    }

    /// `(p)` and `(~)` change how the arguments of later flags are read.
    fn for_arguments(&self, letter: u8, later: &[Flag]) -> Option<Reason<'a>> {
        let mut arguments = later.iter().filter(|flag| b"jslr".contains(&flag.letter)).peekable();
        if arguments.peek().is_none() {
            return because("it applies to a (j), (s), (l) or (r) after it, and there is none");
        }
        let is_plain = arguments.all(|flag| !flag.code.contains(&b'\\') && !flag.code.contains(&b'$'));
        because("the flags after it have no escape and no $name").filter(|_| letter == b'p' && is_plain)
    }

    fn switch(&self, switch: &Flag) -> Option<Reason<'a>> {
        let is_doubled = switch.code.len() > 1;
        let is_on_anyway = self.setting.on_by_option.contains(&switch.letter);
        match (switch.letter, is_doubled) {
            (_, true) if is_on_anyway => None,
            (b'^', true) => because("it turns off RC_EXPAND_PARAM, which is off already"),
            (b'=', true) => because("it turns off SH_WORD_SPLIT, which is off already"),
            (_, true) => because("it turns off GLOB_SUBST, which is off already"),
            (b'^', _) => match self.rule(20)? {
                rule if matches!(effect(rule)?, Effect::NeedsArray { .. }) => Some(Reason::InVain(rule)),
                _ if self.setting.alone && !self.setting.nested && !self.has(b"lr") => {
                    because("there is no text around the substitution to give to each element")
                }
                _ => None,
            },
            (b'=', _) if self.has(b"sf0") && !self.assigns() && self.rule(7).is_none() => {
                because("the flag's separator is used instead of $IFS")
            }
            (b'=', _) => self.splitting().map(|reason| match reason {
                Reason::Unchanged(_) => Reason::Unchanged("the value has no character of $IFS"),
                reason => reason,
            }),
            _ if self.quoted => because("inside double quotes a value is never a pattern"),
            _ => {
                let after = &self.step.after;
                let has_operator = after
                    .items
                    .iter()
                    .flat_map(|item| item.bytes.iter())
                    .any(|byte| b"*?[]()|<>^#~=-!\\".contains(byte));
                because("the value has no pattern characters").filter(|_| !has_operator && !after.is_cut())
            }
        }
    }

    fn why_scalar(&self) -> &'static str {
        let joined_by_quotes = |level: &Step| {
            let mut effects = level.children.iter().filter_map(effect);
            effects.any(|effect| matches!(effect, Effect::Join { cause: JoinCause::Quotes, .. }))
        };
        match self.rule(1).is_some_and(|nested| nested.children.iter().any(joined_by_quotes)) {
            true => "the quotes joined the array at the inner level",
            false => "the value is a scalar",
        }
    }

    fn rules(&self) -> impl Iterator<Item = &'a Step> + use<'a> {
        self.step.children.iter().filter(|child| child.rule().is_some())
    }

    fn rule(&self, number: u8) -> Option<&'a Step> {
        self.rules().find(|rule| rule.rule() == Some(number))
    }

    fn find(&self, is_wanted: impl Fn(&Effect) -> bool) -> Option<&'a Step> {
        self.rules().find(|rule| effect(rule).is_some_and(&is_wanted))
    }

    fn has_effect(&self, is_wanted: impl Fn(&Effect) -> bool) -> bool {
        self.find(is_wanted).is_some()
    }

    fn pattern_operator(&self) -> Option<&'a Effect> {
        effect(self.find(|effect| {
            matches!(effect, Effect::Strip { .. } | Effect::Filter { .. } | Effect::Replace { .. })
        })?)
    }

    /// An assignment gives several flags other meanings.
    fn assigns(&self) -> bool {
        self.has_effect(|effect| matches!(effect, Effect::Assign { used: true, .. }))
    }

    fn has(&self, letters: &[u8]) -> bool {
        self.setting.flags.iter().any(|flag| letters.contains(&flag.letter))
    }
}
