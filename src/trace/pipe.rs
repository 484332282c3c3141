//! The pipelines that really ran: how each stage ended and, in a trial, what it wrote.

use bstr::BString;
use serde::{Deserialize, Serialize};

use super::LineRange;

/// The stages that one trace keeps. In a trial each costs two processes.
pub const MOST_STAGES: usize = 48;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Pipes {
    /// In the order reached.
    pub pipelines: Vec<Pipeline>,
    /// Those past [`MOST_STAGES`].
    pub omitted: usize,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Pipeline {
    pub range: LineRange,
    /// Lower for one that started earlier. It is added when it ends, so after those inside it.
    pub order: u64,
    pub stages: Vec<Stage>,
    /// False if the trial's isolation may have had a part in it.
    pub is_known: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Stage {
    pub range: LineRange,
    pub code: BString,
    /// The `|` after it.
    pub pipe: Option<LineRange>,
    /// None if it had not ended.
    pub status: Option<i32>,
    /// Each is absent if it was not watched.
    pub output: Option<Data>,
    pub errors: Option<Data>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Data {
    pub bytes: u64,
    /// A last line without a newline counts.
    pub lines: u64,
    pub start: BString,
}

impl Pipes {
    pub fn add(&mut self, pipeline: Pipeline) {
        let stages: usize = self.pipelines.iter().chain([&pipeline]).map(|it| it.stages.len()).sum();
        if stages > MOST_STAGES {
            self.omitted += 1;
        } else {
            let place = self.pipelines.partition_point(|earlier| earlier.order <= pipeline.order);
            self.pipelines.insert(place, pipeline);
        }
    }

    pub fn merge(&mut self, other: Self) {
        self.omitted += other.omitted;
        other.pipelines.into_iter().for_each(|pipeline| self.add(pipeline));
    }

    pub fn stages(&self) -> impl Iterator<Item = (&Pipeline, &Stage)> {
        self.pipelines.iter().flat_map(|pipeline| pipeline.stages.iter().map(move |stage| (pipeline, stage)))
    }
}
