//! What a shell line cannot show about the parser: spans, unfinished input, limits, and that nothing panics.

use proptest::{prelude::*, test_runner::RngSeed};

use super::{
    alias::{Alias, AliasKind, AliasTable},
    *,
};
use crate::{error::ErrorKind, source::Origin};

fn with_context<T>(aliases: &[(&str, &str, AliasKind)], test: impl FnOnce(&Context) -> T) -> T {
    let (options, disabled_words, mut table) = (Options::default(), BTreeSet::new(), Aliases::default());
    for &(name, text, kind) in aliases {
        table
            .table_mut(AliasTable::Words)
            .insert(name.into(), Alias { text: text.into(), kind, disabled: false });
    }
    test(&Context::new(Grammar {
        options: &options,
        aliases: &table,
        disabled_words: &disabled_words,
        knows_private: false,
        comment: Some(b'#'),
    }))
}

/// The limit on nesting is set for the stack of a main thread; a test's own is smaller.
fn on_main_sized_stack(test: fn()) {
    std::thread::Builder::new().stack_size(8 << 20).spawn(test).unwrap().join().unwrap();
}

fn typed(code: &str) -> Rc<Source> {
    Source::new(code, Origin::Typed)
}

fn failure(code: &str) -> Option<ErrorKind> {
    with_context(&[], |context| context.parse_line(&typed(code), 0).err().map(|error| error.kind.clone()))
}

#[test]
fn unfinished_lines_say_what_is_missing() {
    for (code, missing) in [
        ("if a; then b", "fi"),
        ("for a in b; do c\n", "done"),
        ("while a\n", "the loop's body"),
        ("a &&\n", "a command after the operator"),
        ("a $(b", "a closing )"),
        ("a=(1\n", "a closing )"),
        ("(( 1 <\n", "a closing ))"),
        ("[[ a = b", "a closing ]]"),
        ("case a in b) c;;", "a pattern or esac"),
        ("f()\n", "the function's body"),
        ("a \\\n", "the line after the backslash"),
        ("cat <<A\nb\n", "the line A that ends the here-document"),
    ] {
        assert_eq!(failure(code), Some(ErrorKind::Incomplete { missing: missing.into() }), "{code}");
    }
    assert_eq!(failure("if a; done"), Some(ErrorKind::Syntax));
}

#[test]
fn a_line_ends_after_its_here_documents() {
    let source = typed("a; cat <<A\nb\nA\n'");
    let (list, end) = with_context(&[], |context| context.parse_line(&source, 0)).unwrap().unwrap();
    assert_eq!((list.statements.len(), &source.text[end..]), (2, &b"'"[..]));
}

#[test]
fn each_alias_is_logged_once_with_its_place_on_the_line() {
    let source = typed("ll x[1]; v[$(ll)]=${a:-$(ll)}");
    let uses =
        with_context(&[("ll", "l -l", AliasKind::Regular), ("l", "ls", AliasKind::Regular)], |context| {
            context.parse_line(&source, 0).unwrap();
            context.take_alias_uses()
        });
    let places: Vec<_> = uses.iter().map(|used| used.word.within(&source).unwrap().start).collect();
    assert_eq!(places, [0, 0, 13, 13, 25, 25]);
}

#[test]
fn runaway_input_meets_a_limit() {
    on_main_sized_stack(|| {
        for opening in ["( ", "{ ", "$(", "if ", "repeat 1 ", "f() ", "a=($(", "a[$(", "(( $("] {
            assert_eq!(failure(&opening.repeat(2_000)), Some(ErrorKind::Limit), "{opening}");
        }
        assert_eq!(failure(&format!("[[ {}", "! ( ".repeat(2_000))), Some(ErrorKind::Limit));
        assert_eq!(failure(&format!("[[ a {}]]", "&& a ".repeat(50_000))), None);
        assert_eq!(failure(&("a[$(".repeat(40) + &")]=1".repeat(40))), None);
        // Each `$(` fails twice, in texts with different ends.
        assert!(failure(&r#""$a[ $a[ $(b; "#.repeat(40)).is_some_and(|kind| kind != ErrorKind::Limit));
    });
}

#[test]
fn aliases_that_double_meet_a_limit() {
    let texts: Vec<_> = (0..40).map(|level| (format!("a{level}"), format!("a{0} a{0}", level + 1))).collect();
    let aliases: Vec<_> =
        texts.iter().map(|(name, text)| (name.as_str(), text.as_str(), AliasKind::Global)).collect();
    let error = with_context(&aliases, |context| context.parse_all(&typed("a0").whole())).unwrap_err();
    assert_eq!(error.kind, ErrorKind::Limit);
}

const FRAGMENTS: &str = "if ·then ·else ·fi·for ·in ·do ·done·case ·esac·while ·repeat ·function ·time ·typeset ·\
    [[ · ]]·((·))·(·)·()·{·}·[·]·;·;;·&·&&·|·!·<·>·<<·<<-·<(·2·-·=·+=·a·G·open·é· · ·\t·\n·\\·\\\n·'·\"·`·$·$(·${·#·-n ";

fn code() -> impl Strategy<Value = String> {
    let fragment = prop::sample::select(FRAGMENTS.split('·').collect::<Vec<_>>());
    prop::collection::vec(fragment, 0..14).prop_map(|fragments| fragments.concat())
}

fn check_any_text(code: &str, alias: &str) {
    let source = typed(code);
    with_context(&[("G", alias, AliasKind::Global), ("open", "a=([\"", AliasKind::Regular)], |context| {
        match context.parse_line(&source, 0) {
            Ok(None) => assert_eq!(code, ""),
            Ok(Some((list, end))) => {
                assert!(0 < end && end <= code.len());
                assert_eq!(print::lines(&list).is_empty(), print::one_line(&list).is_empty());
            }
            Err(error) => {
                assert!(error.span.as_ref().and_then(|span| span.within(&source)).is_some(), "{error}")
            }
        }
        let ranges = word_ranges(code.as_bytes(), context.grammar);
        assert!(ranges.is_sorted_by(|left, right| left.end <= right.start));
        assert!(ranges.iter().all(|range| range.start < range.end && range.end <= code.len()));
    });
}

#[test]
fn any_text_is_parsed_or_refused_with_a_place() {
    on_main_sized_stack(|| {
        let settings = ProptestConfig {
            cases: 20_000,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        };
        proptest!(settings, |(code in code(), alias in code())| check_any_text(&code, &alias));
    });
}
