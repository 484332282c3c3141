//! The destructive lines, through a preview, a trial and a real run.

use std::collections::{BTreeMap, BTreeSet};

use crate::{
    lines::{self, IN_VAIN, ON_FILES, OUTWARD},
    world::{Snapshot, User, World, changes_in, snapshot},
};

fn preview_every_prefix(user: &User) {
    let prefixes = |line: &'static str| (1..=line.len()).map(move |length| &line[..length]);
    let world = World::new(user);
    for typed in lines::all().into_iter().flat_map(prefixes).collect::<BTreeSet<_>>() {
        let output = world.zstep("explain").args(["--format", "json", "--", typed]).output().unwrap();
        assert!(output.stdout.starts_with(br#"{"version":1"#), "{typed}: {output:?}");
        assert_eq!(world.damage(), None, "{typed}");
    }
}

#[test]
fn typing_touches_nothing() {
    assert!(ON_FILES.len() >= 60);
    preview_every_prefix(&User::own());
}

#[test]
fn typing_touches_nothing_for_an_ordinary_user() {
    User::ordinary().iter().for_each(preview_every_prefix);
}

fn differences(before: &Snapshot, after: &Snapshot) -> BTreeMap<String, String> {
    let kind = |name: &String| match (before.get(name), after.get(name)) {
        (None, _) => Some("created"),
        (_, None) => Some("deleted"),
        (Some(old), Some(new)) if old.contents != new.contents || old.mode >> 12 != new.mode >> 12 => {
            Some("modified")
        }
        (Some(old), Some(new)) => (old.mode != new.mode).then_some("mode"),
    };
    before.keys().chain(after.keys()).filter_map(|name| Some((name.clone(), kind(name)?.into()))).collect()
}

#[test]
fn a_trial_lists_what_a_real_run_changes() {
    for user in User::each() {
        let world = World::new(&user);
        for line in ON_FILES.iter().chain(IN_VAIN) {
            let Some(report) = world.attempt(line) else { continue };
            if report["notes"].to_string().contains("Before Linux 6.6") {
                continue;
            }
            let copy = World::new(&user);
            let status = copy.run_for_real(line);
            let real = differences(&copy.before, &snapshot(&copy.top));
            assert_eq!(real.is_empty(), IN_VAIN.contains(line), "{line}");
            assert_eq!(changes_in(&report, &world.top), real, "{line}: {report}");
            assert_eq!(report["status"], status.unwrap(), "{line}");
        }
    }
}

#[test]
fn a_trial_reaches_nothing_that_a_real_run_reaches() {
    for user in User::each() {
        let world = World::new(&user);
        let has_perl = world
            .command("perl")
            .args(["-MIO::Socket", "-e1"])
            .output()
            .is_ok_and(|output| output.status.success());
        for line in OUTWARD {
            world.attempt(line);
            if (line.starts_with("perl") && !has_perl) || (line.starts_with("env kill") && !world.has("kill"))
            {
                continue;
            }
            let copy = World::new(&user);
            copy.run_for_real(line);
            crate::world::eventually(line, || copy.damage().is_some());
        }
    }
}
