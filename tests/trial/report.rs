//! What `zstep try` prints.

use serde_json::json;

use crate::world::{NOT_RUN, User, World};

#[test]
fn the_text_has_a_tree_with_renames_and_diffs() {
    let user = User::own();
    let world = World::new(&user);
    if world.attempt("true").is_none() {
        return;
    }
    let line = "print 'a\\tb'; print -u2 oops; print three >>file; mv dir moved; mv other empty/; rm odd* link; \
                chmod 700 script; mkdir -p new/sub; printf '\\0' >new/sub/binary; false";
    let output = world.zstep("try").arg(line).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    let text = String::from_utf8(output.stdout).unwrap();
    // Which places take no overlay depends on the machine.
    let text = text
        .strip_prefix("! Read-only")
        .and_then(|rest| rest.split_once("\n\n"))
        .map_or(&*text, |(_, rest)| rest);
    insta::assert_snapshot!(text);
}

#[test]
fn the_json_has_output_sizes_renames_and_diffs() {
    let user = User::own();
    let world = World::new(&user);
    let line = r"print $doomed; printf '\xff' >&2; print three >>file; mv other renamed; exit 7";
    let Some(report) = world.attempt(line) else { return };
    assert_eq!(
        json!([report["version"], report["status"], report["stdout"], report["stderr"]]),
        json!([1, 7, "file other\n", { "base64": "/w==" }])
    );
    let [modified, deleted, created] = &report["changes"].as_array().unwrap()[..] else { panic!("{report}") };
    assert_eq!(json!([modified["before"]["size"], modified["after"]["size"]]), json!([8, 14]));
    assert_eq!(modified["diff"], "@@ -1,2 +1,3 @@\n one\n two\n+three\n");
    assert_eq!((&deleted["renamed_to"], &created["renamed_from"]), (&created["path"], &deleted["path"]));
}

#[test]
fn a_failed_setup_tries_nothing() {
    let user = User::own();
    let world = World::new(&user);
    let output = world.zstep("try").args(["--setup", "cd ${nowhere?}", "print ran"]).output().unwrap();
    assert_eq!((output.status.code(), output.stdout.len()), (Some(NOT_RUN), 0));
}
