//! A preview never shows a guess as a fact, and still shows what it can.

#![cfg(test)]

mod examples;
mod lines;
mod property;

use std::{
    fs,
    path::Path,
    process::{Command, Output, Stdio},
};

use serde_json::Value;

/// `ZSTEP_BINARY` puts another build to the test.
fn zstep() -> String {
    std::env::var("ZSTEP_BINARY").unwrap_or(env!("CARGO_BIN_EXE_zstep").into())
}

/// Makes `directory` hold `file`, `list`, `src/` and `sub/in`, and nothing else.
fn furnish(directory: &Path) {
    let _ = fs::remove_dir_all(directory);
    ["sub", "src"].iter().for_each(|name| fs::create_dir_all(directory.join(name)).unwrap());
    for (name, text) in [("file", "one\ntwo\n"), ("list", "p\nq\nr\n"), ("sub/in", "in\n")] {
        fs::write(directory.join(name), text).unwrap();
    }
}

fn command(program: &str, directory: &Path) -> Command {
    let mut command = Command::new(program);
    command.env_clear().envs([("PATH", "/usr/bin:/bin"), ("LANG", "C.UTF-8"), ("HOME", "/home/h")]);
    // A busy machine must not leave outcomes untried.
    command.env("ZSTEP_CONFIG", concat!(env!("CARGO_MANIFEST_DIR"), "/tests/certainty/patient.toml"));
    command.current_dir(directory).stdin(Stdio::null());
    command
}

fn json_of(output: &Output) -> Value {
    serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{output:?}"))
}

fn argv(command: &Value) -> Vec<&str> {
    command["argv"].as_array().unwrap().iter().map(|word| word.as_str().unwrap()).collect()
}

fn list<'a>(value: &'a Value, field: &str) -> &'a [Value] {
    value[field].as_array().map_or(&[], Vec::as_slice)
}
