//! `zstep why`, through the real binary. Every glob that it offers is run, and must give the path.

#![cfg(test)]

use std::{
    fs::{self, File, Permissions},
    os::unix::{
        fs::{PermissionsExt, symlink},
        process::CommandExt,
    },
    path::PathBuf,
    process::{Command, Output},
    time::{Duration, SystemTime},
};

use serde_json::{Value, json};
use tempfile::TempDir;

const NOBODY: u32 = 65534;

/// Each with its size; each is a day older than the one before.
const FILES: [(&str, usize); 10] = [
    ("a.txt", 10),
    ("b.txt", 3000),
    ("c d.txt", 0),
    ("NOTES.md", 5),
    (".env", 5),
    (".git/hook.rs", 5),
    ("src/main.rs", 5),
    ("src/ui/app.rs", 5),
    ("src/ui/.old.rs", 5),
    ("../outside/far.rs", 5),
];

struct Project(TempDir);

impl Project {
    fn new() -> Self {
        let project = Self(tempfile::tempdir().unwrap());
        fs::create_dir(project.path("")).unwrap();
        for (days, (name, size)) in (0..).zip(FILES) {
            let path = project.path(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(&path, "x".repeat(size)).unwrap();
            File::open(path)
                .unwrap()
                .set_modified(SystemTime::now() - Duration::from_secs(days * 86_400 + 60))
                .unwrap();
        }
        for (link, target) in
            [("link", "../outside"), ("alias.txt", "a.txt"), ("broken", "nowhere"), ("../door", "app")]
        {
            symlink(target, project.path(link)).unwrap();
        }
        project
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join("app").join(name)
    }

    fn command(&self, program: impl Into<PathBuf>, arguments: &[&str]) -> Command {
        let mut command = Command::new(program.into());
        command.env_clear().envs([("PATH", "/usr/bin:/bin"), ("LANG", "C.UTF-8")]).env("HOME", self.0.path());
        command.args(arguments).current_dir(self.path(""));
        command
    }

    fn zstep(&self, arguments: &[&str]) -> Output {
        self.command(env!("CARGO_BIN_EXE_zstep"), arguments).output().unwrap()
    }

    fn why(&self, glob: &str, path: &str) -> Value {
        let output = self.zstep(&["why", "--option", "extendedglob", "--format", "json", "--", glob, path]);
        let answer: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!(answer["matched"], answer["reason"] == "matched");
        assert_eq!(output.status.code(), Some(i32::from(answer["matched"] == false)));
        if let Some(fix) = answer["fix"].as_str() {
            let script = format!("for f in {fix}; [[ $f -ef $1 ]] && exit; exit 1");
            assert!(
                self.zstep(&["run", "-f", "-o", "extendedglob", "-c", &script, "zsh", path]).status.success(),
                "{fix}"
            );
        }
        answer
    }

    /// Each case is a glob, a path, and the glob that is offered.
    fn check(&self, reason: &str, cases: &[(&str, &str, &str)]) {
        let found = |&(glob, path, _): &(&str, &str, &str)| {
            let answer = self.why(glob, path);
            format!("{glob} {path}: {} {}", answer["reason"], answer["fix"].as_str().unwrap_or_default())
        };
        let wanted = |(glob, path, fix): &(&str, &str, &str)| format!("{glob} {path}: \"{reason}\" {fix}");
        let wrong: Vec<_> =
            cases.iter().map(|case| (found(case), wanted(case))).filter(|(a, b)| a != b).collect();
        assert!(wrong.is_empty(), "{wrong:#?}");
    }
}

#[test]
fn matched() {
    Project::new().check(
        "matched",
        &[
            ("*.txt", "c d.txt", ""),
            ("a.txt", "a.txt", ""),
            ("*(@)", "broken", ""),
            ("*.{md,txt}", "b.txt", ""),
            ("[!b]*.txt", "a.txt", ""),
            ("***/*.rs", "link/far.rs", ""),
            ("*/*.rs", "link/far.rs", ""),
            ("**/main.rs", "src/main.rs", ""),
            ("*.txt(.om[2]:r)", "b.txt", ""),
            ("*/../a.txt", "a.txt", ""),
            ("**/*(D)", ".git/hook.rs", ""),
            ("*(e:'REPLY=x':)", "a.txt", ""),
        ],
    );
}

#[test]
fn the_spelling_of_the_path_and_of_the_glob_does_not_matter() {
    let project = Project::new();
    let (absolute, by_link) = (project.path("src/ui"), project.path("../door/src/ui"));
    let paths = ["src/ui", "./src/ui", "src/ui/", "src//./ui/.", "../app/src/ui", "src/ui/../ui"];
    for path in paths.into_iter().chain([absolute.to_str().unwrap(), by_link.to_str().unwrap()]) {
        for glob in ["**/u*", "./src/*/", "$PWD/*/ui", "~/door/**/", "../app/src/*(/)", "src/ui/"] {
            assert_eq!(project.why(glob, path)["reason"], "matched", "{glob} {path}");
        }
        assert_eq!(project.why("**/*(.)", path)["reason"], "qualifier", "{path}");
    }
}

#[test]
fn missing() {
    Project::new().check(
        "missing",
        &[("*", "z.txt", ""), ("*.rs", "z.txt", ""), ("*/*", "a.txt/b", ""), ("*", "", "")],
    );
}

#[test]
fn segment() {
    Project::new().check(
        "segment",
        &[
            ("*.txt", "NOTES.md", "*.(txt|md)"),
            ("*.(txt|rs)", "NOTES.md", "*.(txt|rs|md)"),
            ("notes*", "NOTES.md", "(#i)notes*"),
            ("*.rs", "src/ui/app.rs", "**/*.rs"),
            ("src/*.rs", "src/ui/app.rs", "src/**/*.rs"),
            ("*/*.txt", "a.txt", "**/*.txt"),
            ("src/*.txt", "b.txt", "*.txt"),
            ("*.rs", "../outside/far.rs", "../outside/*.rs"),
            ("*/", "a.txt", "*"),
            ("(*/)##*.txt", "a.txt", "*.txt"),
            ("(*/)##*.txt", "alias.txt", "*.txt"),
            ("t*/*.rs", "src/main.rs", "(t*|src)/*.rs"),
            ("**/db/*.rs", "src/ui/app.rs", "**/(db|ui)/*.rs"),
            ("**/*.rs", ".env", "**/(*.rs|.env)"),
            ("^*.txt", "c d.txt", "(^*.txt|'c d.txt')"),
        ],
    );
}

#[test]
fn hidden() {
    Project::new().check(
        "hidden",
        &[
            ("*", ".env", "*(D)"),
            ("**/*.rs(.)", ".git/hook.rs", "**/*.rs(D.)"),
            ("**/*.rs(#q.)", "src/ui/.old.rs", "**/*.rs(#qD.)"),
            ("~/app/*", ".env", "~/app/*(D)"),
            ("**/", ".git/", "**/(D)"),
            ("**/*.{c,rs}", ".git/hook.rs", "**/*.rs(D)"),
            ("**/*.{md,rs}", ".git/hook.rs", "**/*.{md,rs}(D)"),
            ("*(/)", ".env", "*(D)"),
        ],
    );
}

#[test]
fn symlink_not_followed() {
    Project::new().check(
        "symlink",
        &[("**/*.rs", "link/far.rs", "***/*.rs"), ("(*/)#far.rs", "link/far.rs", "***/far.rs")],
    );
}

#[test]
fn unreadable() {
    let project = Project::new();
    // Root reads everything, and the user that stands in for it may not reach the build directory.
    let program = project.path("../zstep");
    assert!(Command::new("cp").arg(env!("CARGO_BIN_EXE_zstep")).arg(&program).status().unwrap().success());
    fs::set_permissions(project.0.path(), Permissions::from_mode(0o755)).unwrap();
    for (mode, glob) in [
        (0o000, "**/*.rs"),
        (0o111, "**/*.rs"),
        (0o000, "src/ui/app.rs"),
        (0o000, "*/*/app.rs"),
        (0o444, "**/*.rs"),
    ] {
        fs::set_permissions(project.path("src"), Permissions::from_mode(mode)).unwrap();
        let mut command = project.command(&program, &["why", glob, "src/ui/app.rs"]);
        if nix::unistd::geteuid().is_root() {
            command.uid(NOBODY).gid(NOBODY);
        }
        let answer = String::from_utf8(command.output().unwrap().stdout).unwrap();
        fs::set_permissions(project.path("src"), Permissions::from_mode(0o755)).unwrap();
        let wanted =
            "not matched (unreadable): The directory \"src\" cannot be read: permission is denied.\n";
        assert_eq!(answer, wanted, "{mode:o} {glob}");
    }
}

#[test]
fn excluded() {
    Project::new().check(
        "excluded",
        &[("*.txt~a*", "a.txt", "*.txt"), ("**/*.rs~*main*~*/ui/*(.)", "src/ui/app.rs", "**/*.rs~*main*(.)")],
    );
}

#[test]
fn excluded_by_a_shorter_alternative() {
    Project::new().check("excluded", &[("*.(t|txt)~*.t", "a.txt", "*.(t|txt)")]);
}

#[test]
fn qualifier() {
    let project = Project::new();
    project.check(
        "qualifier",
        &[
            ("*(Lk-1)", "a.txt", "*(Lk-2)"),
            ("*(.m-1)", "NOTES.md", "*(.m-4)"),
            ("*(.)", "alias.txt", "*(-.)"),
            ("*(^.)", "a.txt", "*"),
            ("*(/,@)", "a.txt", "*"),
            ("*(e:'[[ $REPLY = b* ]]':om)", "a.txt", "*(om)"),
            ("*(e:'reply=()':)", "a.txt", "*"),
            ("*(/[1])", "a.txt", "*"),
        ],
    );
    let message = project.why("*(Lk-1)", "a.txt")["message"].to_string();
    assert!(message.contains("10 B rounds up to 1 KiB, which is not below 1"), "{message}");
}

#[test]
fn range() {
    let project = Project::new();
    project.check(
        "range",
        &[
            ("*.txt(.om[1,2])", "c d.txt", "*.txt(.om)"),
            ("*.txt([-1])", "a.txt", "*.txt"),
            ("**/*.rs(Y1)", "src/ui/app.rs", "**/*.rs"),
        ],
    );
    assert!(
        project.why("*.txt(.om[1])", "b.txt")["message"].to_string().contains("number 2 of 3, outside [1]")
    );
}

#[test]
fn a_tree_past_the_budget_of_a_trace() {
    let project = Project::new();
    for directory in 0..1100 {
        fs::create_dir_all(project.path(&format!("big/{directory:04}"))).unwrap();
        for name in ["a.c", "b.c", ".c.c"] {
            File::create(project.path(&format!("big/{directory:04}/{name}"))).unwrap();
        }
    }
    project.check("matched", &[("**/*.c", "big/1099/b.c", ""), ("**/*.c([2199])", "big/1099/a.c", "")]);
    project.check("range", &[("**/*.c([1,2199])", "big/1099/b.c", "**/*.c")]);
    project.check("hidden", &[("**/*.c", "big/1099/.c.c", "**/*.c(D)")]);
}

#[test]
fn nothing_is_run_and_what_was_held_is_unknown() {
    let project = Project::new();
    project.check(
        "unknown",
        &[("$(touch made)*", "a.txt", ""), ("*(e:'[[ $(rm $REPLY) = x ]]':)", "a.txt", "")],
    );
    project.why("*(e:'rm $REPLY; : >made':); touch made", "a.txt");
    assert!(project.path("a.txt").exists() && !project.path("made").exists());
}

#[test]
fn errors_and_wrong_usage() {
    let project = Project::new();
    project.check(
        "error",
        &[("*(Z)", "a.txt", ""), ("[a", "a.txt", ""), ("'*", "a.txt", ""), ("", "a.txt", "")],
    );
    assert_eq!(project.zstep(&["why", "*"]).status.code(), Some(2));
    assert_eq!(project.zstep(&["why", "--format", "markdown", "*", "a.txt"]).status.code(), Some(2));
}

#[test]
fn both_formats() {
    let project = Project::new();
    let message = "The name \".env\" starts with a dot, which wildcards skip without (D) or GLOB_DOTS.";
    let text = String::from_utf8(project.zstep(&["why", "*", ".env"]).stdout).unwrap();
    assert_eq!(text, format!("not matched (hidden): {message}\nThis matches it: *(D)\n"));
    let wanted =
        json!({ "version": 1, "matched": false, "reason": "hidden", "message": message, "fix": "*(D)" });
    assert_eq!(project.why("*", ".env"), wanted);
    assert!(
        project.zstep(&["why", "--setup", "setopt globdots; cd src", "*/*", "ui/.old.rs"]).status.success()
    );
}
