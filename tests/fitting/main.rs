//! How zstep fits into a user's system: its configuration, files from other systems, and its own documentation.

#![cfg(test)]

mod configuration;
mod documentation;
mod home;
mod scripts;
