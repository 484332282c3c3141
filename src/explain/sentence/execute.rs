//! Sentences for the steps in [`crate::trace::execute`].

use super::Description;
use crate::trace::{Step, execute::Execute};

pub fn describe(_step: &Step, _detail: &Execute) -> Description {
    Description { title: "execute".into(), sentence: String::new() }
}

pub fn held_reason(_hold: &crate::trace::execute::Hold) -> String {
    String::new()
}
