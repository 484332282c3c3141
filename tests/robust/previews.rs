//! Any line gets a report in every format. The preview forks, so this goes through the binary.

use proptest::{prelude::*, sample::select};

use crate::{
    scratch::{Scratch, seeded, text},
    text::assert_harmless,
};

const SETUP: &str =
    r"setopt extendedglob; s=$'a,\e[2J\u202e\xff' a=(b '' $s); typeset -A h=($s $s); alias -g G='| :'";
const COMMANDS: &str =
    ": ·print -r ·printf ·x=·typeset -i x=·cd ·eval ·nosuch ·read x <<<·[[ -n ·for x in ·case ·(( ";
const PIECES: &str = " · · ·a·1·é·$s·$a·$h·$^a·${(kv)h}·${s:h}·${(s:,:)s}·${a[(r)*]}·${s//(#m)?/$MATCH}·${(P)s}·${x:?$s}·$~s·\
    $((s))·$(: $s)·$(date)·<(:)·{1..3}·{,$s}·*·**/·(N)·(e:$s:)·~·=·!!·!$·G·'·\"·\\·${·}·(·)·[·]· ]]· ))·;·|·&&·>·<·\n·\x1b";

fn line() -> impl Strategy<Value = String> {
    let one_of = |pieces: &'static str| select(pieces.split('·').collect::<Vec<_>>());
    (one_of(COMMANDS), prop::collection::vec(one_of(PIECES), 1..6))
        .prop_map(|(command, pieces)| command.to_owned() + &pieces.concat())
}

fn check(line: &str, format: &str) {
    let output = Scratch::new().feed(&["explain", "--setup", SETUP, "--format", format, "-"], line);
    assert!(matches!(output.status.code(), Some(0 | 1)), "{line}: {}", text(&output.stderr));
    assert!(!text(&output.stdout).contains("its process died"), "{line}");
    assert_harmless(&output.stdout, line);
    assert!(
        format != "json" || serde_json::from_slice::<serde_json::Value>(&output.stdout).is_ok(),
        "{line}"
    );
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_line_is_explained(line in line(), format in select(&["text", "markdown", "json"][..])) {
        check(&line, format);
    }
}
