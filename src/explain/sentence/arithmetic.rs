//! Sentences for the steps in [`crate::trace::arithmetic`].

use super::Description;
use crate::trace::{Step, arithmetic::Arithmetic};

pub fn describe(_step: &Step, _detail: &Arithmetic) -> Description {
    Description { title: "arithmetic".into(), sentence: String::new() }
}
