//! What a preview and a trial promise, for root and for an ordinary user. Where the system allows no
//! trials, the tests check that they are refused.

#![cfg(test)]

mod effects;
mod harmless;
#[cfg(all(target_os = "linux", feature = "linux"))]
mod interference;
#[cfg(all(target_os = "linux", feature = "linux"))]
mod isolation;
mod lines;
#[cfg(all(target_os = "linux", feature = "linux"))]
mod live;
#[cfg(all(target_os = "linux", feature = "linux"))]
mod read_only;
mod report;
mod world;
