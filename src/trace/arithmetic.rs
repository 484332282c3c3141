//! Steps of arithmetic.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Arithmetic {
    Expression,
}
