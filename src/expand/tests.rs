//! Properties of the trace, over generated words.

use bstr::BString;
use proptest::{prelude::*, sample::select, test_runner::RngSeed};

use super::{Expander, test_host::TestHost};
use crate::{
    explain::view::{Site, Views, changes::Changes, idle, origin::Argument, pattern, product::Product},
    options::Opt,
    source::{Origin, Source},
    syntax::{Context, word::Mode},
    trace::{Budget, Step, Trace, Tracer},
};

const SETUP: &str = r#"${s::=Hello,wörld.tar.gz}${e::=}${r::=a}${c::='$s x\t"q" *'}${(A)=o::=one}${(AA)=h::=k v K2 b,a}${(As.:.)a::=b 10:a/x.c::b 9:a/x.c}${(A)=n::=}"#;
#[rustfmt::skip]
const FLAGS: &[&str] = &[
    "@", "@", "A", "j:,:", "F", "s:,:", "s:/:", "f", "k", "v", "L", "U", "C", "u", "o", "O", "a", "n", "i", "M", "R", "B", "E",
    "N", "S", "I:2:", "*", "c", "w", "W", "m", "p", "~", "X", "q", "Q", "b", "t", "P", "V", "D", "z", "e", "%", "g::", "l:3:",
    "r:18::.:",
];
const SWITCHES: &[&str] = &["", "", "", "", "", "", "#", "^", "^^", "=", "==", "~", "~~", "+"];
const NAMES: &[&str] = &["s", "s", "a", "a", "a", "e", "r", "c", "o", "h", "n", "unset"];
const SUBSCRIPTS: &[&str] = &["", "", "", "", "", "", "[@]", "[2]", "[2,-2]", "[(i)b*]", "[k]"];
#[rustfmt::skip]
const OPERATORS: &[&str] = &[
    "", "", "", "", "", "", ":t", ":r:u", ":s/l/L/", "#*[,/]", "%%.*", ":#b*", "//[lx]/_", "/#(#b)(?)/$match", ":-d f", ":+$a",
    ":1:2", ":|o", ":^a", "::=x,y",
];
const SURROUNDINGS: &[(&str, &str)] = &[
    ("", ""),
    ("", ""),
    ("\"", "\""),
    ("\"", "\""),
    ("<", ">"),
    ("\"<", ">\""),
    ("{1,2}", "'.'$o"),
    ("${#", "}"),
];
const OPTIONS: &[Opt] = &[Opt::ShWordSplit, Opt::RcExpandParam, Opt::KshArrays, Opt::ExtendedGlob];

/// One level of `${…}`.
#[derive(Clone, Debug)]
struct Level {
    flags: Vec<&'static str>,
    switch: &'static str,
    body: String,
}

impl Level {
    fn code(&self) -> String {
        let flags = if self.flags.is_empty() { String::new() } else { format!("({})", self.flags.concat()) };
        format!("${{{flags}{}{}}}", self.switch, self.body)
    }

    /// None if the flag is there twice, when each could stand in for the other.
    fn without(&self, flag: &str, is_switch: bool) -> Option<Self> {
        let mut level = self.clone();
        if is_switch {
            level.switch = ""
        } else {
            level.flags.retain(|other| *other != flag)
        }
        (level.flags.len() + 1 >= self.flags.len()).then_some(level)
    }
}

fn level(subject: impl Strategy<Value = String>) -> impl Strategy<Value = Level> {
    let flags = prop::collection::vec(select(FLAGS), 0..4);
    (flags, select(SWITCHES), subject, select(SUBSCRIPTS), select(OPERATORS)).prop_map(
        |(flags, switch, subject, subscript, operator)| Level {
            flags,
            switch,
            body: subject + subscript + operator,
        },
    )
}

fn levels() -> impl Strategy<Value = Level> {
    let name = || select(NAMES).prop_map(String::from);
    level(prop_oneof![2 => name(), 1 => level(name()).prop_map(|inner| inner.code())])
}

fn option() -> impl Strategy<Value = Option<Opt>> {
    prop::option::weighted(0.3, select(OPTIONS))
}

/// The words that `code` gives before globbing, or its error; then what it left in the parameters.
type Outcome = (Result<Vec<BString>, BString>, Vec<BString>);

fn expand(code: &str, option: Option<Opt>, budget: Option<Budget>) -> (Outcome, Trace) {
    let mut host = TestHost::default();
    let words = |host: &mut TestHost, source: &std::rc::Rc<Source>| {
        let word = Context::new(host.state.grammar()).parse_word(&source.whole(), Mode::Unquoted)?;
        let texts: Vec<_> =
            Expander::new(host).fields(&[&word])?.into_iter().map(|field| field.text).collect();
        host.tracer.command(&word.span, &texts, Default::default(), Default::default());
        crate::error::Result::Ok(texts.into_iter().map(|text| text.into_bytes()).collect::<Vec<_>>())
    };
    words(&mut host, &Source::new(SETUP, Origin::Typed)).unwrap();
    option.into_iter().for_each(|option| host.state.options.set(option, true));
    let line = Source::new(code, Origin::Typed);
    host.tracer = budget.map(|budget| Tracer::recording(&line, budget)).unwrap_or_default();
    let result = words(&mut host, &line).map_err(|error| error.message.clone());
    let trace = host.tracer.finish().unwrap_or_default();
    let state =
        words(&mut host, &Source::new("\"$s $a[*] $e $r $c $o $n $unset $match\"", Origin::Typed)).unwrap();
    ((result, state), trace)
}

fn families(steps: &[Step]) -> Vec<&[Step]> {
    [steps].into_iter().chain(steps.iter().flat_map(|step| families(&step.children))).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 600, max_global_rejects: 100_000, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn tracing_changes_no_result(level in levels(), (open, close) in select(SURROUNDINGS), option in option()) {
        let code = format!("{open}{}{close}", level.code());
        let tiny = Budget { steps: 2, items: 1, bytes: 3, ..Budget::SCREEN };
        let untraced = expand(&code, option, None).0;
        for budget in [Budget::SCREEN, tiny] {
            prop_assert_eq!(&expand(&code, option, Some(budget)).0, &untraced, "{}", code);
        }
    }

    #[test]
    fn each_rule_starts_from_what_the_one_before_left(level in levels(), (open, close) in select(SURROUNDINGS), option in option()) {
        let code = format!("{open}{}{close}", level.code());
        let (_, trace) = expand(&code, option, Some(Budget::SCREEN));
        for level in families(&trace.steps).into_iter().flatten().filter(|step| !step.failed) {
            let rules: Vec<_> = level.children.iter().filter(|step| step.rule().is_some()).collect();
            for pair in rules.windows(2) {
                prop_assert_eq!(&pair[1].before, &pair[0].after, "{}", code);
            }
            if let (Some(first), Some(last)) = (rules.first(), rules.last()) {
                prop_assert!(first.rule() == Some(1) || first.before == level.before, "{}", code);
                prop_assert_eq!(&last.after, &level.after, "{}", code);
            }
        }
    }

    #[test]
    fn a_flag_said_to_be_idle_can_be_left_out(level in levels(), (open, close) in select(SURROUNDINGS), option in option()) {
        let code = |level: &Level| format!("{open}{}{close}", level.code());
        let (outcome, trace) = expand(&code(&level), option, Some(Budget::SCREEN));
        let own = families(&trace.steps).into_iter().flatten().find(|step| step.code == level.code());
        let idle = own.map(idle::flags).unwrap_or_default();
        // Several may be idle only together, as in (qQ).
        prop_assume!(idle.len() == 1 && !idle[0].reason.contains("cancel"));
        let shorter = level.without(&idle[0].flag, !idle[0].reason.starts_with('('));
        prop_assume!(shorter.is_some());
        prop_assert_eq!(expand(&code(&shorter.unwrap()), option, None).0, outcome, "{}: {}", code(&level), idle[0].reason);
    }

    #[test]
    fn every_argument_has_an_origin_and_every_view_fits_any_width(
        level in levels(), (open, close) in select(SURROUNDINGS), option in option(), width in 0..50usize,
    ) {
        let code = format!("{open}{}{close}", level.code());
        let (_, trace) = expand(&code, option, Some(Budget::SCREEN));
        let is_abandoned = format!("{:?}", trace.steps).contains("Abandoned");
        for command in trace.commands.iter().filter(|_| !is_abandoned) {
            for (number, (argument, pieces)) in command.arguments.items.iter().zip(&command.origins).enumerate() {
                let texts = pieces.iter().map(|piece| &argument.bytes[piece.range.clone()]);
                prop_assert_eq!(bstr::concat(texts), argument.bytes.to_vec(), "{}", code);
                prop_assert!(Argument::of(&trace, 0, number).is_some_and(|origin| !origin.whole(0, width).is_empty()), "{}", code);
            }
        }
        for siblings in families(&trace.steps) {
            for (position, step) in siblings.iter().enumerate() {
                let mut rows = Views::of(Site { line: &trace.line, siblings, position }).compact(step);
                rows.extend(pattern::rows(pattern::matches(step).iter().collect(), width));
                rows.extend(Changes::of(step).iter().flat_map(|changes| changes.rows(step, width, 4)));
                rows.extend(Product::of(step).iter().flat_map(|product| product.rows(width, 3)));
                prop_assert!(rows.iter().flatten().all(|ink| !ink.text.contains(char::is_control)), "{}", code);
            }
        }
    }
}
