//! Sentences for the steps in [`crate::trace::glob`].

use super::Description;
use crate::trace::{Step, glob::Glob};

pub fn describe(_step: &Step, _detail: &Glob) -> Description {
    Description { title: "glob".into(), sentence: String::new() }
}
