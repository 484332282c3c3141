//! Lessons, without any screen: their files, their scratch directories, the judging of answers, and progress.

mod catalogue;
pub mod check;
mod difference;
mod files;
mod judge;
mod lesson;
mod outcome;
pub mod prediction;
mod progress;
mod scratch;

pub use self::{
    catalogue::Course,
    files::Entry,
    judge::{Mistake, judge, probes},
    lesson::{Kind, Lesson, Set, Task},
    outcome::{Outcome, Probe},
    progress::Progress,
    scratch::Scratch,
};
