//! Globs over trees that a recorded case cannot set up: large, deep, unreadable or changing.
//! Where zsh is installed, it must say the same.

#![cfg(test)]

use std::{
    fs::{self, File, Permissions},
    os::unix::{
        fs::{PermissionsExt, symlink},
        process::CommandExt,
    },
    path::PathBuf,
    process::{Command, Output},
};

use tempfile::TempDir;

const NOBODY: u32 = 65534;

struct Tree(TempDir);

impl Tree {
    fn new() -> Self {
        let tree = Self(tempfile::tempdir().unwrap());
        fs::create_dir(tree.path("")).unwrap();
        [tree.0.path(), &tree.path("")]
            .into_iter()
            .for_each(|path| fs::set_permissions(path, Permissions::from_mode(0o755)).unwrap());
        tree
    }

    /// Enough directories for threads, with links, hidden names and sizes that tie.
    fn wide() -> Self {
        let tree = Self::new();
        for number in 0..900 {
            let directory =
                format!("d{}/{}/e{}", number % 7, ["src", "doc", ".git"][number % 3], number % 20);
            tree.add(&format!("{directory}/f{number}.{}", ["rs", "c"][number % 2]), number * 37 % 50);
        }
        symlink("../d1", tree.path("d0/link")).unwrap();
        symlink("nowhere", tree.path("d2/broken")).unwrap();
        tree
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join("tree").join(name)
    }

    fn add(&self, name: &str, size: usize) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        File::create(self.path(name)).unwrap().set_len(size as u64).unwrap();
    }

    fn command(&self, program: impl Into<PathBuf>) -> Command {
        let mut command = Command::new(program.into());
        command.env_clear().envs([("PATH", "/usr/bin:/bin"), ("LC_ALL", "C")]).env("HOME", self.0.path());
        command.current_dir(self.path(""));
        command
    }

    fn zstep(&self, code: &str) -> String {
        text(self.command(env!("CARGO_BIN_EXE_zstep")).args(["run", "-fc", code]).output().unwrap())
    }

    /// What zstep prints, which must be what zsh does.
    fn agreed(&self, code: &str) -> String {
        let ours = self.zstep(code);
        compare(&ours, self.command("zsh").args(["-fc", code]), code);
        ours
    }
}

fn text(output: Output) -> String {
    String::from_utf8([output.stderr, output.stdout].concat()).unwrap()
}

fn compare(ours: &str, zsh: &mut Command, code: &str) {
    let version = Command::new("zsh").arg("--version").output();
    match version.is_ok_and(|version| version.stdout.starts_with(b"zsh 5.9 ")) {
        true => assert_eq!(ours, text(zsh.output().unwrap()), "{code}"),
        false => eprintln!("no zsh 5.9 to compare with"),
    }
}

#[test]
fn threads_leave_the_matches_and_their_order_as_they_are() {
    let tree = Tree::wide();
    for glob in [
        "**/*7.c",
        "**/*(oN)",
        "***/*(DoN)",
        "**/*(.L+20oLon[2,40])",
        "**/*(.OL)",
        "**/(#qoN)",
        "**/*(-@)",
        "**/*(T)",
        "*/*/*/*.c(Y200)",
        "**/src/*/*(L-9)",
        "**/**/e1/*(oN)",
        "(*/)##f1*(oN)",
        "**/*~*/doc/*(On)",
        "(#a1)**/sr/*/f1?.rs(oN)",
    ] {
        let code = format!("setopt extended_glob; print -rl -- {glob}");
        let found = tree.agreed(&code);
        assert!(!found.contains("zsh:"), "{found}");
        // With no descriptors to spare there are no threads.
        assert_eq!(found, tree.zstep(&format!("ulimit -n 6; {code}")), "{glob}");
    }
}

#[test]
fn a_fork_and_a_preview_can_follow_a_large_walk() {
    let tree = Tree::wide();
    let code = "a=(**/*.rs(L+0)); b=$(print -l **/*.c | wc -l); print $#a $((b))";
    assert_eq!(tree.agreed(code), "288 300\n");
    let mut explain = tree.command(env!("CARGO_BIN_EXE_zstep"));
    let report = explain.args(["explain", "--format", "json", ": **/*(.oL)"]).output().unwrap();
    let report: serde_json::Value = serde_json::from_slice(&report.stdout).unwrap();
    let arguments = report["commands"][0]["argv"].as_array().unwrap();
    let previewed: Vec<_> = arguments.iter().map(|word| word.as_str().unwrap()).collect();
    assert_eq!(previewed.join(" ") + "\n", tree.zstep("print : **/*(.oL)"));
}

#[test]
fn a_directory_of_several_batches_is_examined_whole() {
    let tree = Tree::new();
    (0..9_500).for_each(|number| tree.add(&format!("f{number}"), number));
    assert_eq!(tree.agreed("a=(*(L+99)); print $#a *(OL[1,2]) *7(oL[1])"), "9400 f9499 f9498 f7\n");
}

#[test]
fn a_tree_deeper_than_a_path_can_be_is_walked_with_few_descriptors() {
    let (tree, name) = (Tree::new(), "d".repeat(200));
    // Each level is made on top, since no path reaches the bottom.
    for _ in 0..30 {
        tree.add("new/f", 1);
        let _ = fs::rename(tree.path(&name), tree.path("new").join(&name));
        fs::rename(tree.path("new"), tree.path(&name)).unwrap();
    }
    assert_eq!(
        tree.zstep("ulimit -n 8; a=(**/f) b=(**/*(.L1)) c=(**/*(F)); print $#a $#b $#c"),
        "30 30 30\n"
    );
}

/// This would outlast any test run if each way to share out the directories were walked.
#[test]
fn many_recursions_do_not_multiply_the_walk() {
    let tree = Tree::new();
    tree.add(&("a/".repeat(60) + "f"), 0);
    tree.add("a/g", 0);
    let stars = "**/".repeat(12);
    assert_eq!(tree.zstep(&format!("a=({stars}b(N) {stars}f(N/)) b=({stars}g); print $#a $#b")), "0 12\n");
}

#[test]
fn loops_of_links_end_with_a_warning_each() {
    let tree = Tree::new();
    tree.add("a/f", 0);
    tree.add("b/g", 0);
    [("../b", "a/to_b"), ("../a", "b/to_a"), ("me", "me")]
        .into_iter()
        .for_each(|(target, link)| symlink(target, tree.path(link)).unwrap());
    let said = tree.agreed("a=(***/f); print $(($#a > 10))");
    assert!(
        said.starts_with("zsh:1: too many levels of symbolic links: me\n") && said.ends_with("\n1\n"),
        "{said}"
    );
    assert_eq!(said.lines().count(), 4);
}

#[test]
fn a_loop_of_links_with_long_names_ends_too() {
    let tree = Tree::new();
    symlink(".", tree.path(&"l".repeat(250))).unwrap();
    assert!(tree.zstep("print ***/x").contains("limit exceeded: more than 65536 bytes in the path"));
}

#[test]
fn directories_that_cannot_be_read_or_searched() {
    let tree = Tree::new();
    ["unread/f", "unsearched/f", "open/f"].into_iter().for_each(|name| tree.add(name, 0));
    let set_mode = |name, mode| fs::set_permissions(tree.path(name), Permissions::from_mode(mode)).unwrap();
    [("unread", 0o311), ("unsearched", 0o644), ("open", 0o755)]
        .into_iter()
        .for_each(|(name, mode)| set_mode(name, mode));
    // Root reads everything, and another user may not reach the build directory.
    let program = tree.0.path().join("zstep");
    let copy =
        Command::new("install").args(["-m", "755", env!("CARGO_BIN_EXE_zstep")]).arg(&program).status();
    assert!(copy.unwrap().success());
    let [mut zstep, mut zsh] = [program, "zsh".into()].map(|program| tree.command(program));
    if nix::unistd::geteuid().is_root() {
        [&mut zstep, &mut zsh].into_iter().for_each(|command| _ = command.uid(NOBODY).gid(NOBODY));
    }
    let code = "print **/*; print */f; print */*(.)";
    match zstep.args(["run", "-fc", code]).output() {
        Err(error) => eprintln!("skipped: cannot run as another user: {error}"),
        Ok(output) => {
            let said = text(output);
            let expected = "open open/f unread unsearched unsearched/f\nopen/f unread/f\nopen/f\n";
            assert_eq!(said, format!("zsh:1: permission denied: f\n{expected}"));
            compare(&said, zsh.args(["-fc", code]), code);
        }
    }
    ["unread", "unsearched"].into_iter().for_each(|name| set_mode(name, 0o755));
}

#[test]
fn what_vanishes_during_a_walk_is_left_out() {
    let tree = Tree::new();
    let fill = "mkdir -p a b c; touch {a,b,c}/{f,g}";
    assert_eq!(tree.agreed(&format!("{fill}; a=(**/[fg](e:'rm -rf a b c':)); print $#a")), "1\n");
    assert_eq!(tree.agreed(&format!("{fill}; a=(*/*(e:'rm -f ${{REPLY%/*}}/[fg]':)); print $#a")), "3\n");
}

#[test]
fn a_deleted_working_directory_is_empty() {
    let code = "mkdir gone; cd gone; rmdir ../gone; print x *(N) **/*(N) **/(N); print *";
    assert_eq!(Tree::new().agreed(code), "zsh:1: no matches found: *\nx\n");
}

#[test]
fn a_device_mounted_on_a_file_is_a_device() {
    let tree = Tree::new();
    (0..100).for_each(|number| tree.add(&format!("f {number}"), 0));
    let mount =
        "for n in 1 2 3 4 5 6 7 8 9; do mount --bind /dev/null \"f ${n}0\" || exit 77; done; exec \"$@\"";
    let mut command = tree.command("unshare");
    command.args(["-rm", "sh", "-c", mount, "sh", env!("CARGO_BIN_EXE_zstep"), "run", "-fc"]);
    match command.arg("a=(*(%)) b=(*(.)); print $#a $#b").output() {
        Ok(output) if !output.stdout.is_empty() => assert_eq!(output.stdout, b"9 91\n"),
        _ => eprintln!("skipped: this system has no mounts for users"),
    }
}
