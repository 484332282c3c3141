//! Sentences for the steps in [`crate::trace::input`].

use super::Description;
use crate::trace::{Step, input::Input};

pub fn describe(_step: &Step, _detail: &Input) -> Description {
    Description { title: "input".into(), sentence: String::new() }
}
