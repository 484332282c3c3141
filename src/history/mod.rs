//! History files: zsh's, which is only read, and zstep's own.

pub mod own_file;
pub mod zsh_file;
