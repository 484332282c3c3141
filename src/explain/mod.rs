//! From a trace to words: sentences, text reports and JSON.

pub mod display;
pub mod sentence;
