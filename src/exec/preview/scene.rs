//! A shell for a lesson. Its setup is someone else's code, so that never really runs: each preview starts with it.

use std::{ffi::CStr, io};

use bstr::BString;
use serde::{Deserialize, Serialize};

use super::{Preview, PreviewSettings, Simulation};
use crate::{
    exec::Shell,
    options::Opt,
    os::{gate, locale, system},
    source::{Origin, Source},
    state::Value,
};

/// These come from the environment too, but no shell is whole without them.
const KEPT: [&str; 3] = ["_", "SHLVL", "LOGNAME"];

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Scene {
    pub directory: BString,
    pub options: Vec<(Opt, bool)>,
    pub history: Vec<String>,
    pub setup: String,
}

impl Shell {
    /// A shell that has nothing of the user's environment, so that a line gives the same for everyone.
    pub fn in_scene(scene: Scene) -> Self {
        let mut shell = Self::interactive();
        let state = &mut shell.state;
        let inherited = std::env::vars_os().filter_map(|(name, _)| name.into_string().ok());
        inherited.filter(|name| !KEPT.contains(&name.as_str())).for_each(|name| drop(state.unset(&name)));
        let place = scene.directory.as_slice();
        let values = [("HOME", place), ("PWD", place), ("PATH", b"/usr/bin:/bin")];
        values
            .into_iter()
            .chain(locale_settings(locale::is_installed))
            .for_each(|(name, text)| drop(state.set(name, Value::scalar(text))));
        (state.directories.current, state.directories.previous) = (place.into(), place.into());
        scene.options.iter().for_each(|&(option, on)| state.options.set(option, on));
        scene.history.iter().for_each(|line| state.history.add(line.as_str().into()));
        shell.scene = Some(Box::new(scene));
        shell
    }

    pub fn is_in_scene(&self) -> bool {
        self.scene.is_some()
    }

    /// Previews `code` as a scene's setup is evaluated: line by line, with comments and without history.
    pub fn preview_setup(&mut self, code: &str, settings: PreviewSettings) -> io::Result<Preview> {
        let source = Source::new(code, Origin::Typed);
        self.preview_work(source.whole(), settings, |shell| shell.run_lines(&source, |_| false))
    }

    /// Empty `code` ends that.
    pub fn start_previews_with(&mut self, code: &str) {
        code.clone_into(&mut self.sample);
    }

    /// In an isolated fork: goes to the scene's directory, and evaluates its setup or the sample, untraced.
    pub(in crate::exec) fn enter_scene(&mut self) {
        if !gate::is_closed() || self.scene.is_none() && self.sample.is_empty() {
            return;
        }
        self.world.simulation.get_or_insert_with(|| Box::new(Simulation::new(0..3, false)));
        let mut code = std::mem::take(&mut self.sample);
        if let Some(scene) = self.scene.take() {
            self.state.taint.directory_unknown = system::change_directory(&scene.directory).is_err();
            code = scene.setup;
        }
        let tracer = std::mem::take(&mut self.tracer);
        let result = self.run_lines(&Source::new(code, Origin::Typed), |_| false);
        self.settle(result);
        self.set_status(0);
        self.tracer = tracer;
    }
}

/// UTF-8 characters in the order of their bytes. macOS may have no `C.UTF-8`, and takes the two from different locales.
fn locale_settings<'a>(is_installed: impl Fn(&CStr) -> bool) -> Vec<(&'a str, &'a [u8])> {
    match [c"C.UTF-8", c"UTF-8", c"en_US.UTF-8"].into_iter().find(|name| is_installed(name)) {
        Some(name) if name != c"C.UTF-8" => vec![("LANG", b"C"), ("LC_CTYPE", name.to_bytes())],
        _ => vec![("LANG", b"C.UTF-8")],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_system_without_c_utf8_still_reads_characters() {
        let settings = locale_settings(|name| name == c"UTF-8");
        assert_eq!(settings, [("LANG", &b"C"[..]), ("LC_CTYPE", b"UTF-8")]);
        assert!(locale::is_installed(c"C") && !locale::is_installed(c"no such locale"));
    }
}
