//! What `(q)` and its kin write, the shell reads back as the original bytes.

use proptest::{prelude::*, sample::select};

use crate::scratch::{Scratch, seeded, text};

const SPECIAL: &[u8] = b"'\"\\$`!#~=^*?[]{}()<>|&;, \t\n\0-\x1b\x7f\xc3\xa9\xe2\x80\xae\x83";
const OPTIONS: &[&str] = &["", "rcquotes", "extendedglob", "nomultibyte", "kshglob magicequalsubst braceccl"];

/// Prints each way of quoting `$v` that does not read back.
const CHECK: &str = r#"check() {
    for flag in q qq qqq qqqq q- q+; do
        eval "quoted=\${($flag)v}"
        eval "words=( $quoted )"
        [[ $#words = 1 && $words[1] = "$v" ]] || print -r "($flag) as code: $quoted"
        [[ ${(Q)quoted} = "$v" ]] || print -r "($flag) by (Q): $quoted"
    done
    for quoted in "${v:q}" "$(printf %q "$v")"; do
        eval "words=( $quoted )"
        [[ "$words" = "$v" ]] || print -r ":q or %q: $quoted"
    done
    quoted=${(b)v}
    [[ x$v = x$~quoted ]] || print -r "(b): $quoted"
    print -n .
}
"#;

fn assignment(value: &[u8]) -> String {
    format!("v=$'{}'; check\n", value.iter().map(|byte| format!("\\x{byte:02x}")).collect::<String>())
}

fn check(options: &str, values: &[Vec<u8>]) {
    let lines: String = values.iter().map(|value| assignment(value)).collect();
    let output = Scratch::new().feed(&["run", "-f"], format!("{CHECK}setopt unset {options}\n{lines}"));
    assert_eq!(text(&output.stdout) + &text(&output.stderr), ".".repeat(values.len()), "{options}");
}

#[test]
fn every_single_byte_reads_back() {
    check("extendedglob", &(0..=u8::MAX).map(|byte| vec![byte]).collect::<Vec<_>>());
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn any_bytes_read_back(
        options in select(OPTIONS),
        values in prop::collection::vec(prop::collection::vec(prop_oneof![1 => any::<u8>(), 3 => select(SPECIAL)], 0..8), 1..50),
    ) {
        check(options, &values);
    }
}
