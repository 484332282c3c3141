//! The effects that a preview lists, beside the changes that the real programs make in a trial.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::world::{User, World, changes_in};

/// Each with the paths whose contents it replaces.
#[rustfmt::skip]
const LINES: [(&str, &str); 59] = [
    ("mv file new", ""), ("mv file other", "other"), ("mv file other dir", ""), ("mv -t empty file dir", ""),
    ("mv dir moved; mv moved/inner out", ""), ("mv -n file other", ""), ("mv -b file other", ""),
    ("mv file a; mv other a", "a"), ("mv file t; mv other file; mv t other", ""), ("mv gone new", ""),
    ("mv file no/where", ""), ("mv dir dir/deep", ""), ("mv file file", ""), ("mv link file", ""), ("rm link/", ""), ("timeout 9 nice mv file other", "other"), ("mv -T dir empty", ""), ("mv file new/", ""),
    ("for f in file other; mv $f ${f:u}.txt", ""), ("for f in file other; mv $f same", "same"),
    ("cd dir; mv inner deep/innermost", "dir/deep/innermost"), ("f() { command mv -- $1 $1.bak }; f file; f dir", ""),
    ("cp file new", ""), ("cp file other", "other"), ("cp file other empty/", ""), ("cp dir new", ""), ("cp -r dir new", ""),
    ("cp -r dir empty", ""), ("cp -r dir/. empty", ""), ("cp file{,.bak}", ""), ("cp -n file other", ""),
    ("cp other dir/inner; cp -a dir new; rm -r dir", "dir/inner"), ("install -D -m 644 file a/b/c", ""),
    ("ln -s file new", ""), ("ln -s file other", ""), ("ln -sf file other", "other"), ("ln -s dir/inner", ""),
    ("rm file link", ""), ("rm dir", ""), ("rm -r dir", ""), ("rm -f gone dir/**/*(.)", ""), ("rm -d empty dir", ""),
    ("rmdir dir empty", ""), ("unlink dirlink", ""), ("mkdir new dir", ""), ("mkdir a/b", ""), ("mkdir -p dir/a/{b,c}", ""),
    ("mkdir new; mv file other new", ""), ("touch file new{1..3}", ""), ("chmod 600 file other", ""), ("chmod -x script", ""),
    ("print a >new >file", "file"), ("print a >>file >>new", ""), ("print a >new; print b >new", "new"),
    ("print a | tee file new >/dev/null", "file"), ("sed -i.bak s/one/1/ file", ""), ("sed -i s/one/1/ file", "file"),
    ("truncate -s 1 file", "file"), ("(cd dir && touch made) && : $(dd if=other of=file)", "file"),
];

fn explained(world: &World, line: &str) -> Value {
    let output = world.zstep("explain").args(["--format", "json", "--", line]).output().unwrap();
    serde_json::from_slice(&output.stdout).unwrap()
}

/// The changes that `effects` come to, if each path at first has contents of its own.
fn changes_by(effects: &[Value], world: &World) -> BTreeMap<String, String> {
    let before: BTreeMap<_, _> = world.before.keys().map(|name| (name.clone(), name.clone())).collect();
    let (mut after, mut modes) = (before.clone(), Vec::new());
    for effect in effects {
        let path = effect["path"].as_str().unwrap().trim_end_matches('/').to_owned();
        let source = effect["from"].as_str().unwrap_or(&path).replace("/./", "/");
        let is_inside = |name: &String| *name == source || name.starts_with(&format!("{source}/"));
        let carried = after.iter().filter(|(name, _)| is_inside(name));
        let carried: Vec<_> =
            carried.map(|(name, text)| (name.replacen(&source, &path, 1), text.clone())).collect();
        let action = effect["action"].as_str().unwrap();
        after.retain(|name, _| !(matches!(action, "move" | "remove") && is_inside(name)));
        match action {
            "move" | "copy" => after.extend(carried),
            "mode" => modes.push((path, "mode".to_owned())),
            "remove" => {}
            _ => drop(after.insert(path, "new".into())),
        }
    }
    let is_directory = |name: &String| world.top.join(name).symlink_metadata().is_ok_and(|it| it.is_dir());
    let kind = |name: &String| match (before.get(name), after.get(name)) {
        (None, _) => Some("created"),
        (_, None) => Some("deleted"),
        (old, new) => (old != new && !is_directory(name)).then_some("modified"),
    };
    before
        .keys()
        .chain(after.keys())
        .filter_map(|name| Some((name.clone(), kind(name)?.into())))
        .chain(modes)
        .collect()
}

#[test]
fn effects_equal_the_changes_of_a_trial() {
    let user = User::own();
    let world = World::new(&user);
    for (line, lost) in LINES {
        let report = explained(&world, line);
        let effects = report["effects"].as_array().unwrap();
        let losses = effects.iter().filter(|effect| effect["loses_data"] == true);
        assert_eq!(
            Vec::from_iter(losses.map(|effect| effect["path"].as_str().unwrap())).join(" "),
            lost,
            "{line}"
        );
        if let Some(trial) = world.attempt(line) {
            assert_eq!(changes_by(effects, &world), changes_in(&trial, &world.top), "{line}");
        }
    }
}

#[test]
fn an_effect_is_known_only_if_nothing_can_change_it() {
    let user = User::own();
    let world = World::new(&user);
    for (line, known) in [
        ("rm file; cat other", true),
        ("mkdir a || print no; rm file", true),
        ("for f in a b c d; do mkdir $f || s=1; done", true),
        ("mkdir a && rm file", false),
        ("f() { mkdir a || return; rm file }; f", false),
        ("cat other; mv file dir", false),
        ("rm $(<fifo)", false),
        ("mv -i file other", false),
    ] {
        assert_eq!(
            explained(&world, line)["effects"].as_array().unwrap().last().unwrap()["known"],
            known,
            "{line}"
        );
    }
    let report = explained(&world, "grep -q x file || mv file other");
    assert_eq!(report["other_effects"][0]["loses_data"], true);
    assert_eq!(report["all_effects_listed"], false);
    assert_eq!(explained(&world, "env --chdir=dir rm inner")["all_effects_listed"], false);
}

#[test]
fn output_and_status_are_known_only_if_nothing_can_change_them() {
    let user = User::own();
    let world = World::new(&user);
    for (line, pieces, status) in [
        ("print a; print -u2 b; print c >new; (print $(print d)); false", "a\n|b\n|d\n", Some(1)),
        ("print a | read v; cat file; print $v", "?cat file|a\n", Some(0)),
        ("grep -q x file >new && print yes", "?yes\n", None),
        ("grep -q x file >new || v=1; print end", "end\n", Some(0)),
        ("printf %d $(cat file)", "?printf %d $(cat file)", None),
    ] {
        let output = &explained(&world, line)["output"];
        let text = |piece: &Value| {
            if piece["known"] == true { "" } else { "?" }.to_owned() + piece["text"].as_str().unwrap()
        };
        assert_eq!(
            Vec::from_iter(output["pieces"].as_array().unwrap().iter().map(text)).join("|"),
            pieces,
            "{line}"
        );
        assert_eq!(output["status"].as_i64(), status, "{line}");
    }
}

#[test]
fn a_trial_starts_with_the_contents_that_were_destroyed() {
    let user = User::own();
    let world = World::new(&user);
    for (line, destroyed) in
        [("mv file other", "other"), ("mv file a; mv other a", "file"), ("mv other old; mv file other", "")]
    {
        let Some(report) = world.attempt(line) else { return };
        let changes =
            report["changes"].as_array().unwrap().iter().filter(|change| change["destroyed"] == true);
        let names = changes.map(|change| change["path"].as_str().unwrap().rsplit('/').next().unwrap());
        assert_eq!(Vec::from_iter(names).join(" "), destroyed, "{line}");
    }
    let text = String::from_utf8(world.zstep("try").arg("mv file other").output().unwrap().stdout).unwrap();
    assert!(text.starts_with("Contents destroyed\n  other (8 B): file was moved over it\n"), "{text}");
}
