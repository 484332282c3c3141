//! What a shell line cannot show: that no pattern panics or takes exponential time, and that the
//! searches agree with plain matching.

use proptest::{prelude::*, test_runner::RngSeed};

use super::{path::PathPattern, view::View, *};
use crate::options::Opt;

fn settings(ksh: bool) -> Settings {
    let mut options = Options::default();
    options.set(Opt::ExtendedGlob, true);
    options.set(Opt::KshGlob, ksh);
    Settings { options, disabled: Vec::new(), ifs: " \t\n".into(), word_chars: "-_".into() }
}

fn compile(text: &str) -> Pattern {
    Pattern::compile(&Text::active(text.as_bytes()), &settings(false)).unwrap()
}

fn joined(pieces: &'static [&'static [u8]], most: usize) -> impl Strategy<Value = Vec<u8>> {
    prop::collection::vec(prop::sample::select(pieces), 0..most).prop_map(|pieces| pieces.concat())
}

#[rustfmt::skip]
const ANY_SYNTAX: &[&[u8]] = &[
    b"a", b"b", b"1", b"/", b".", b"*", b"?", b"[", b"]", b"(", b")", b"|", b"~", b"^", b"#", b"<", b">", b"-", b"\\",
    b"!", b"@", b"+", b"[:alpha:]", b"[:INVALID:]", b"(#b)", b"(#i)", b"(#a2)", b"(#s)", b"(#e)", b"(#c2,3)", b"(#U)",
    b"(#u)", b"(#q", b"<1-20>", b"(a|b)", b"\xc3\xa9", b"\xc3", b"\xa9", b"\0",
];

#[rustfmt::skip]
const VALID_PARTS: &[&[u8]] = &[
    b"a", b"b", b"ab", b"*", b"?", b"[ab]#", b"a##", b"(a|ab)", b"(ab|)", b"(a*b)#", b"(^a)", b"(*~*b)", b"<1-12>",
    b"?(#c1,2)", b"(ab)(#c,2)", b"(#s)", b"(#e)", b"(b#a|1)##",
];

#[rustfmt::skip]
const SIMPLE_PARTS: &[&[u8]] = &[
    b"a", b"b", b"ab", b"*", b"*", b".", b"\xc3\xa9", b"\xa9", b"?", b"[ab]", b"[^a]#", b"a##", b"?(#c,2)", b"(#i)A", b"(#U)", b"(a)",
];

#[rustfmt::skip]
const REGULAR_PARTS: &[&[u8]] = &[
    b"a", b"b", b"ab", b".", b"*", b"?", b"[ab]#", b"a##", b"(a|ab)", b"(ab|)", b"(a*b)#", b"(a|)##", b"(^a)", b"^", b"~", b"|",
    b"<1-12>", b"<->", b"?(#c1,2)", b"(ab)(#c,2)", b"(b#a|1)##", b"(#i)B", b"(#b)", b"\xc3\xa9",
];

const SUBJECT_PARTS: &[&[u8]] = &[b"a", b"a", b"b", b"b", b"1", b"3", b".", b"\xc3\xa9", b"\xa9"];

fn in_utf8(text: &[u8]) -> Option<Pattern> {
    let (text, settings) = (Text::active(text), settings(false));
    let mut parser = Parser::new(&text, &settings);
    parser.flags.charset = Charset::Utf8;
    Pattern::build(&parser.branches().ok()?, &parser).ok()
}

fn without_shortcuts(pattern: Pattern) -> Pattern {
    Pattern { simple: None, ends: Ends::default(), starts: Starts::Anywhere.into(), ..pattern }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn compiling_and_matching_never_panic(text in joined(ANY_SYNTAX, 9), subject in joined(ANY_SYNTAX, 5), ksh: bool) {
        let (text, settings) = (Text::active(&text), settings(ksh));
        let is_path = PathPattern::compile(&text, &settings).map(|path| !path.segments.is_empty());
        prop_assert!(is_path.unwrap_or(true));
        let Ok(pattern) = Pattern::compile(&text, &settings) else { return Ok(()) };
        prop_assert_eq!(pattern.matches(&subject), pattern.match_name(&subject, false, 0).is_some());
        if let Some(view) = View::of(&text, &settings, &subject) {
            prop_assert_eq!(view.ending == view::Ending::Matched, pattern.matches(&subject));
        }
        for extent in [Extent::Shortest, Extent::Longest] {
            for found in [pattern.find(&subject, 0, extent), pattern.match_suffix(&subject, extent)].into_iter().flatten() {
                prop_assert!(found.groups.into_iter().flatten().chain([found.range]).all(|range| subject.get(range).is_some()));
            }
        }
    }

    /// Short subjects take another way through nested exclusions than long ones.
    #[test]
    fn nested_exclusions_ignore_what_lies_beyond_the_range(
        [outer, wanted, excluded] in prop::array::uniform3(joined(VALID_PARTS, 3)), subject in joined(&[b"a", b"b", b"1"], 6),
    ) {
        let text = [b"(#b)(", &outer[..], b"(", &wanted, b"~(^", &excluded, b"))~*1)(*)"].concat();
        let Ok(pattern) = Pattern::compile(&Text::active(&text), &settings(false)) else { return Ok(()) };
        let [short, long] = [1, 2_000].map(|more| [&subject[..], &b"-".repeat(more)].concat());
        prop_assert_eq!(pattern.match_range(&short, 0..subject.len()), pattern.match_range(&long, 0..subject.len()));
    }

    #[test]
    fn shortcuts_agree_with_the_machine(text in joined(SIMPLE_PARTS, 6), subjects in prop::collection::vec(joined(SUBJECT_PARTS, 7), 8)) {
        let Some((quick, slow)) = in_utf8(&text).zip(in_utf8(&text).map(without_shortcuts)) else { return Ok(()) };
        for subject in &subjects {
            prop_assert_eq!(quick.match_name(subject, true, 0), slow.match_name(subject, true, 0));
            prop_assert_eq!(quick.matches(subject), slow.matches(subject));
            for extent in [Extent::Shortest, Extent::Longest] {
                prop_assert_eq!(quick.match_from(subject, 0, extent), slow.match_from(subject, 0, extent));
                prop_assert_eq!(quick.find(subject, 0, extent), slow.find(subject, 0, extent));
                prop_assert_eq!(quick.match_suffix(subject, extent), slow.match_suffix(subject, extent));
            }
        }
    }

    #[test]
    fn the_automaton_agrees_with_the_machine(text in joined(REGULAR_PARTS, 6), subjects in prop::collection::vec(joined(SUBJECT_PARTS, 6), 20)) {
        let Some(pattern) = in_utf8(&text).map(without_shortcuts) else { return Ok(()) };
        let Some(automaton) = automaton::Automaton::of(&pattern.program) else { return Ok(()) };
        for subject in &subjects {
            let Some(decided) = automaton.decide(subject) else { continue };
            prop_assert_eq!(decided, pattern.fewest_errors(subject, false, 0).is_some());
            prop_assert!(decided || pattern.fewest_errors(subject, true, 0).is_none());
        }
    }

    #[test]
    fn searches_agree_with_trying_every_range(text in joined(VALID_PARTS, 5), subject in joined(&[b"a", b"b", b"1"], 8)) {
        let Ok(pattern) = Pattern::compile(&Text::active(&text), &settings(false)) else { return Ok(()) };
        let end = subject.len();
        let mut ranges = (0..=end).flat_map(|start| (start..=end).map(move |end| start..end));
        let fits = |range: &Range<usize>| pattern.match_range(&subject, range.clone()).is_some();
        let first = ranges.find(fits);
        prop_assert_eq!(pattern.find(&subject, 0, Extent::Longest).map(|found| found.range.start), first.clone().map(|range| range.start));
        prop_assert_eq!(pattern.find(&subject, 0, Extent::Shortest).map(|found| found.range), first);
        let suffixes = (0..=end).map(|start| start..end).filter(fits);
        prop_assert_eq!(pattern.match_suffix(&subject, Extent::Longest).map(|found| found.range), suffixes.clone().next());
        prop_assert_eq!(pattern.match_suffix(&subject, Extent::Shortest).map(|found| found.range), suffixes.clone().next_back());
    }
}

/// Each of these would outlast any test run if matching were exponential.
#[test]
fn hostile_patterns_are_answered() {
    let nested_negations = format!("{}b{}", "(^".repeat(30), ")".repeat(30));
    let nested_loops = format!("{}a{}[b]", "(".repeat(30), ")#".repeat(30));
    let options = format!("{}[b]", "(a|a)".repeat(100));
    for text in
        ["(a#)#(a|aa)#*a*a*a*a*[b]", "(#a9)(a|aa)#(a#)#[b]", "((a#~b)#~c)#[b]", &nested_loops, &options]
    {
        assert!(!compile(text).matches(&[b'a'; 200]), "{text}");
    }
    assert!(!compile(&nested_negations).matches(&[b'a'; 30]));
    for text in ["(^(^(^(^(^a#)#)#)#)#)#[b]", "(((((a#~b)#~c)#~d)#~e)#~f)#[b]", "((a|aa)(#c1,9))(#c1,9)[b]"] {
        assert!(!compile(text).matches(&[b'a'; 100]), "{text}");
        assert_eq!(compile(text).find(&[b'a'; 100], 0, Extent::Shortest), None, "{text}");
    }
}

/// And each of these if a search were quadratic, or recursed on the subject.
#[test]
fn long_subjects_are_searched_in_one_pass() {
    let subject = b"ab".repeat(200_000);
    for text in ["a*[c]", "[ab]##c", "(ab)##c", "*c"] {
        for extent in [Extent::Shortest, Extent::Longest] {
            assert_eq!(compile(text).find(&subject, 0, extent), None, "{text}");
        }
    }
    let pattern = compile("a*b");
    let after = |last: &Match| pattern.find(&subject, last.range.end, Extent::Shortest);
    assert_eq!(std::iter::successors(pattern.find(&subject, 0, Extent::Shortest), after).count(), 200_000);
    assert!(compile("(a|b)#").matches(&subject));
}

#[test]
fn counts_that_multiply_hit_a_limit() {
    let error =
        Pattern::compile(&Text::active(b"(((ab)(#c999))(#c999))(#c999)"), &settings(false)).unwrap_err();
    assert_eq!(error.kind, crate::error::ErrorKind::Limit);
}

#[test]
fn a_view_says_which_part_took_what_and_where_a_match_stuck() {
    let view = |subject: &[u8]| View::of(&Text::active(b"*.[ch]"), &settings(false), subject).unwrap();
    assert_eq!(
        view(b"a.b.c").parts.iter().map(|part| part.subject.clone()).collect::<Vec<_>>(),
        [0..3, 3..4, 4..5]
    );
    assert_eq!(view(b"a.o").ending, view::Ending::Stuck(2..6));
    assert_eq!((view(b"a.cc").ending, view(b"a.cc").reached()), (view::Ending::Leftover, 3));
}

#[test]
fn a_pattern_can_be_shared_between_threads() {
    let pattern = compile("(a|b)##");
    assert!(std::thread::scope(|scope| scope.spawn(|| pattern.matches(b"abba")).join().unwrap()));
}
