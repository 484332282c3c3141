//! Sentences for the steps in [`crate::trace::parameter`].

use super::Description;
use crate::trace::{Step, parameter::Parameter};

pub fn describe(_step: &Step, _detail: &Parameter) -> Description {
    Description { title: "parameter".into(), sentence: String::new() }
}
