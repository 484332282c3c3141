//! From a trace to words: sentences, text reports and JSON.

pub mod certainty;
pub mod display;
pub mod effects;
mod funnel;
pub mod hints;
pub mod json;
pub mod ladder;
pub mod markdown;
pub mod outline;
pub mod output;
pub mod pipes;
pub mod reference;
pub mod report;
pub mod review;
pub mod sentence;
pub mod startup;
pub mod text;
pub mod trial;
pub mod view;
pub mod what_if;
pub mod why;
