//! Each way to run away ends at a limit that the error names, in `run` and in `explain`.

use std::fs::File;

use crate::scratch::{Scratch, text};

const NESTING: &str = "limit exceeded: more than 256 levels of nesting";
const RECURSION: &str = "limit exceeded: more than 1000 levels of recursion";
const WORDS: &str = "limit exceeded: more than 10000000 words";
const BYTES: &str = "limit exceeded: more than 268435456 bytes";
const FUNCNEST: &str = "maximum nested function level reached";

/// What grows step by step takes a debug build too long to bring to the default limits.
const LOWERED: &str = "words = 5000\nbytes = '1 MiB'\naliases = 1000";
const LOWERED_WORDS: &str = "limit exceeded: more than 5000 words";
const LOWERED_BYTES: &str = "limit exceeded: more than 1048576 bytes";

fn brief(text: &str) -> String {
    text.chars().take(300).collect()
}

fn run_stops(scratch: &Scratch, code: &str, message: &str) {
    let output = scratch.feed(&["run", "-f"], code);
    let errors = text(&output.stderr);
    assert!(errors.contains(message), "{}: {}", brief(code), brief(&errors));
    assert!(matches!(output.status.code(), Some(1..128)), "{}: {}", brief(code), output.status);
}

fn both_stop(scratch: &Scratch, code: &str, message: &str) {
    run_stops(scratch, code, message);
    let output = scratch.feed(&["explain", "-"], code);
    assert!(text(&output.stdout).contains(message), "explain {}: {}", brief(code), text(&output.stderr));
    assert!(matches!(output.status.code(), Some(0 | 1)), "explain {}: {}", brief(code), output.status);
}

#[test]
fn nesting() {
    let scratch = Scratch::new();
    for (before, open, close, after) in [
        (": ", "${", "}", ""),
        (": ", "\"${a:-", "}\"", ""),
        (": ", "${a/", "}", ""),
        (": ", "$(", ")", ""),
        (": ", "$((", "))", ""),
        (": ", "<(", ")", ""),
        (": ", "{a,", "}", ""),
        (": ", "(", ")", ""),
        ("", "(", ")", ""),
        ("", "( ", " )", ""),
        ("", "{ ", " }", ""),
        ("[[ ", "( ", " )", " ]]"),
        ("[[ ", "! ", "", " ]]"),
        ("[[ a =~ '", "(", ")", "' ]]"),
        ("setopt extendedglob; [[ a = ", "^", "", " ]]"),
        ("print -P '", "%(?.", "", "'"),
    ] {
        both_stop(
            &scratch,
            &format!("{before}{}a{}{after}", open.repeat(20_000), close.repeat(20_000)),
            NESTING,
        );
    }
}

#[test]
fn recursion() {
    let scratch = Scratch::new();
    std::fs::write(scratch.path().join("itself"), ". ./itself").unwrap();
    for (code, message) in [
        ("f() { f }; f", FUNCNEST),
        ("f() { : .(e:f:) }; f", FUNCNEST),
        ("f() { (( f(1) )) }; functions -M f; f", FUNCNEST),
        ("chpwd() { cd . }; cd .", FUNCNEST),
        ("f() { f }; trap f ZERR; false", FUNCNEST),
        ("FUNCNEST=-1; f() { f }; f", RECURSION),
        ("a='${(e)a}'; echo ${(e)a}", RECURSION),
        ("a='a[${(P)a}]'; : ${(P)a}", RECURSION),
        ("a='eval $a'; eval $a", RECURSION),
        ("alias a='eval a'\na", RECURSION),
        (". ./itself", RECURSION),
        ("setopt promptsubst; a='${(%%)a}'; print -P $a", RECURSION),
        ("a=a; : $((a))", "math recursion limit exceeded"),
    ] {
        both_stop(&scratch, code, message);
    }
}

#[test]
fn sizes_that_are_known_in_advance() {
    let scratch = Scratch::new();
    for (code, message) in [
        (": {1..99999999999}", WORDS),
        (&format!(": {}", "{a,b}".repeat(60)), WORDS),
        ("a=({1..9999}); : ${^a}${^a}${^a}", WORDS),
        ("a[99999999999]=x", WORDS),
        ("a=([99999999999]=x)", WORDS),
        ("99999999999=x", WORDS),
        (": ${(l:9999999999:)a}", BYTES),
        ("printf %9999999999s x", BYTES),
        ("printf %.9999999999f 1", BYTES),
        ("typeset -Z 2000000000 a=1", BYTES),
        ("a=x; : ${a:fs/x/xx/}", "rounds of a modifier"),
        ("setopt extendedglob; [[ a = (((ab)(#c999))(#c999))(#c999) ]]", "steps in a pattern"),
        ("[[ a =~ '((a{999}){999}){999}' ]]", "steps in a pattern"),
        (&format!("[[ a =~ 'a{}' ]]", "+".repeat(60)), "steps in a pattern"),
    ] {
        both_stop(&scratch, code, message);
    }
}

#[test]
fn doubling() {
    let scratch = Scratch::with_limits(LOWERED);
    let aliases: String = (0..60).map(|level| format!("alias a{level}='a{0};a{0}'\n", level + 1)).collect();
    for (code, message) in [
        ("a=x; repeat 99 a=$a$a", LOWERED_BYTES),
        ("a=x; repeat 99 a+=$a", LOWERED_BYTES),
        ("a=x; repeat 99 a[1]=$a$a", LOWERED_BYTES),
        ("a=xx; repeat 99 a=${a//x/$a}", LOWERED_BYTES),
        (r"a=\\; repeat 99 a=${(q)a}", LOWERED_BYTES),
        ("a=xx; : ${a:fgs/x/&&/}", LOWERED_BYTES),
        ("a='b c'; : $a:fq", LOWERED_BYTES),
        ("a=(x); repeat 99 a=($a $a)", LOWERED_WORDS),
        ("a=(x); repeat 99 a+=($a)", LOWERED_WORDS),
        ("f() { f $@ $@ }; f x", LOWERED_WORDS),
        (&(aliases + "a0"), "aliases in one word"),
    ] {
        both_stop(&scratch, code, message);
    }
}

#[test]
fn many_copies_of_a_large_value() {
    let scratch = Scratch::with_limits(LOWERED);
    for code in [
        ": $a$^b",
        ": ${(pj:$a:)b}",
        ": ${(l:100000:)b}",
        "print -C 99 $a $b",
        ": ${#b/*/$a}",
        ": ${#b:^^a}",
        "b=(${b/*/\\$a}); : ${#${(e)b}}",
        "b=(${b/*/x}); : ${b:s/x/$a/}",
        &format!("c=({})", "$a ".repeat(99)),
    ] {
        both_stop(&scratch, &format!("a=${{(l:100000:)}} b=({{1..99}}); {code}"), LOWERED_BYTES);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn values_that_outgrow_the_memory_together() {
    let code = "ulimit -v 800000; a=x; repeat 24 a+=$a; repeat 999 b+=($a)";
    run_stops(&Scratch::new(), code, "limit exceeded: out of memory");
}

#[test]
#[cfg(target_os = "linux")]
fn the_allocator_leaves_room_under_a_limit_just_above_its_reserve() {
    let code = "ulimit -v 1100000; exec $0 run -fc 'print started'";
    let output = Scratch::new().command(&["run", "-fc", code, env!("CARGO_BIN_EXE_zstep")]).output().unwrap();
    assert_eq!(output.stdout, b"started\n", "{output:?}");
}

/// A preview holds these reads.
#[test]
fn input_without_end() {
    let scratch = Scratch::with_limits(LOWERED);
    for code in [": $(yes)", ": $(</dev/zero)", "read a </dev/zero", "cat /dev/zero | read a", ". /dev/zero"]
    {
        run_stops(&scratch, code, LOWERED_BYTES);
    }
    for arguments in [["run", "-f"], ["explain", "-"]] {
        let output = scratch.command(&arguments).stdin(File::open("/dev/zero").unwrap()).output().unwrap();
        assert!(text(&output.stderr).contains(LOWERED_BYTES) && !output.status.success(), "{arguments:?}");
    }
}

#[test]
fn a_long_line_is_read_up_to_its_end_and_no_further() {
    let code = r#"
        lines() { print -r "${(l:9999::é:)}\\ ${(l:511::a:)}\\"; print -l b next }
        two() { read a; read b; print $#a $b }
        lines >file; two <file; lines | two"#;
    assert_eq!(text(&Scratch::new().feed(&["run", "-f"], code).stdout), "10512 next\n10512 next\n");
}

#[test]
fn long_chains_need_no_limit() {
    let scratch = Scratch::new();
    for (before, link, after) in [
        (":", " && :", ""),
        ("f() { :", " | :", " }; functions f >/dev/null"),
        ("[[ a", " && a", " ]]"),
        ("test a", " -a a", ""),
        ("(( 1", " + 1", " ))"),
        ("if false; then :", "; elif false; then :", "; fi"),
        ("a=x; : ${a", ":h", "}"),
    ] {
        let code = format!("{before}{}{after}; print $(( $? + 4200 ))", link.repeat(5_000));
        assert_eq!(text(&scratch.feed(&["run", "-f"], &code).stdout), "4200\n", "{link}");
        assert!(scratch.feed(&["explain", "-"], &code).status.success(), "{link}");
    }
}

#[test]
fn subshells_inside_one_another_fit_under_the_cap() {
    let code = "FUNCNEST=50; f() { : $(f) }; f";
    assert!(text(&Scratch::new().feed(&["explain", "-"], code).stdout).contains(FUNCNEST));
}

#[test]
fn a_pattern_that_backtracks_is_answered() {
    let code = "setopt extendedglob; s=${(l:200::a:)} p='(a#)#(a|aa)#*a*a*a*a*b'
        [[ $s = $~p ]] || print ${#s//$~p/x} ${(S)#s%%$~p} ${#s:#(#a2)${~p}bbb} $s[(I)$p]";
    let scratch = Scratch::new();
    assert_eq!(text(&scratch.feed(&["run", "-f"], code).stdout), "200 200 200 0\n");
    assert!(scratch.feed(&["explain", "-"], code).status.success());
}
