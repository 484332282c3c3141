//! Sentences for the steps in [`crate::trace::word`].

use super::Description;
use crate::trace::{Step, word::Word};

pub fn describe(_step: &Step, _detail: &Word) -> Description {
    Description { title: "word".into(), sentence: String::new() }
}
