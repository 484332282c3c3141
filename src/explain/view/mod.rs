//! The inspectors' views. Each is made once from the trace, as data that the JSON report prints as it is
//! and as rows that the debugger and the other reports draw.

pub mod chain;
pub mod changes;
pub mod descriptors;
pub mod figure;
pub mod idle;
pub mod origin;
pub mod pattern;
pub mod product;
pub mod rules;
pub mod tree;

use std::ops::Deref;

use bstr::BString;
use serde::{Serialize, Serializer};

use self::{
    chain::Link,
    changes::Changes,
    descriptors::Descriptor,
    figure::{Row, Tone},
    idle::IdleFlag,
    pattern::Match,
    product::Product,
    tree::Tree,
};
use super::json::Word;
use crate::trace::Step;

/// The columns that a view may take in a report.
pub const REPORT_WIDTH: usize = 92;

/// A step among its siblings.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub line: &'a [u8],
    pub siblings: &'a [Step],
    pub position: usize,
}

/// Users' bytes, which are a word in JSON.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Bytes(BString);

/// All the views of one step. The names are fields of the JSON report.
#[derive(Default, Serialize)]
pub struct Views {
    #[serde(skip_serializing_if = "Option::is_none")]
    trigger: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    changes: Option<Changes>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    idle_flags: Vec<IdleFlag>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    matches: Vec<Match>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tree: Option<Tree>,
    #[serde(skip_serializing_if = "Option::is_none")]
    product: Option<Product>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    chain: Vec<Link>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    descriptors: Vec<Descriptor>,
}

impl<'a> Site<'a> {
    pub fn step(&self) -> Option<&'a Step> {
        self.siblings.get(self.position)
    }
}

impl Views {
    pub fn of(site: Site) -> Self {
        let Some(step) = site.step() else { return Self::default() };
        Self {
            trigger: rules::trigger(step),
            changes: Changes::of(step),
            idle_flags: idle::flags(step),
            matches: pattern::matches(step),
            tree: Tree::of(step),
            product: Product::of(step),
            chain: chain::own_links(site),
            descriptors: descriptors::ending_at(site),
        }
    }

    /// For a report, which leaves out what the step's own row and sentence say already.
    pub fn compact(&self, step: &Step) -> Vec<Row> {
        let idle = self.idle_flags.iter().filter(|flag| !flag.has_step);
        let mut rows: Vec<_> =
            idle.map(|flag| vec![Tone::Unknown.on("! "), Tone::Plain.on(&flag.reason)]).collect();
        if self.matches.iter().all(Match::is_obvious) {
            rows.extend(self.changes.as_ref().and_then(|changes| changes.in_one_row(step, REPORT_WIDTH)));
        } else {
            rows.extend(pattern::rows(pattern::sample(&self.matches), REPORT_WIDTH));
        }
        rows.extend(self.tree.iter().flat_map(|tree| tree.rows(REPORT_WIDTH)));
        rows.extend(
            self.product
                .iter()
                .filter(|product| product.has_several_factors())
                .flat_map(|product| product.in_line(REPORT_WIDTH)),
        );
        rows.extend(chain::in_brief(&self.chain, REPORT_WIDTH));
        if descriptors::has_several_changes(&self.descriptors) {
            rows.extend(descriptors::rows(&self.descriptors, REPORT_WIDTH));
        }
        rows
    }
}

impl Bytes {
    /// Nothing if `range` is not within `bytes`.
    fn within(bytes: &[u8], range: std::ops::Range<usize>) -> Self {
        bytes.get(range).unwrap_or_default().into()
    }
}

impl From<&[u8]> for Bytes {
    fn from(bytes: &[u8]) -> Self {
        Self(bytes.into())
    }
}

impl Deref for Bytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.0
    }
}

impl Serialize for Bytes {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Word::of(self).serialize(serializer)
    }
}
