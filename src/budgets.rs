//! What one preview and one trial may spend. Each module here is a table of the configuration file.

const HOUR: usize = 3_600_000;

pub mod preview {
    use super::HOUR;
    use crate::tunable::{Tunable, Unit};

    pub static TIME: Tunable = Tunable::new("time", Unit::Milliseconds, 2_000, 50..=HOUR);
    /// When substitutions really run.
    pub static TIME_WITH_PROGRAMS: Tunable =
        Tunable::new("time-with-programs", Unit::Milliseconds, 30_000, 50..=HOUR);
    /// On top of that, for globs that are getting on through a large tree.
    pub static WALKING: Tunable = Tunable::new("walking", Unit::Milliseconds, 30_000, 0..=HOUR);
    pub static MEMORY: Tunable = Tunable::new("memory", Unit::Bytes, 1 << 30, 16 << 20..=1 << 40);
    /// Kept in pipes and loaded from files. A subshell hands them back through an `os::mailbox`, which bounds this.
    pub static PIPES: Tunable = Tunable::new("pipes", Unit::Bytes, 16 << 20, 1 << 20..=32 << 20);
    pub static SUBSHELLS: Tunable = Tunable::new("subshells", Unit::Count, 500, 1..=100_000);
    /// Besides the first.
    pub static OUTCOMES: Tunable = Tunable::new("outcomes", Unit::Count, 200, 1..=2_000);

    pub static ALL: [&Tunable; 7] =
        [&TIME, &TIME_WITH_PROGRAMS, &WALKING, &MEMORY, &PIPES, &SUBSHELLS, &OUTCOMES];
}

pub mod trial {
    use super::HOUR;
    use crate::tunable::{Tunable, Unit};

    pub static TIME: Tunable = Tunable::new("time", Unit::Milliseconds, 10_000, 100..=18 * HOUR);
    /// New and changed files, which are held in memory.
    pub static DISK: Tunable = Tunable::new("disk", Unit::Bytes, 512 << 20, 1 << 20..=1 << 40);
    /// Kept of each of the two output streams.
    pub static OUTPUT: Tunable = Tunable::new("output", Unit::Bytes, 4 << 20, 1 << 10..=64 << 20);
    /// The kernel takes no cap on process ids much below four times the least of this.
    pub static PROCESSES: Tunable = Tunable::new("processes", Unit::Count, 256, 100..=8_000);
    /// From the last key to the trial of live mode.
    pub static PAUSE: Tunable = Tunable::new("pause", Unit::Milliseconds, 150, 0..=60_000);

    pub static ALL: [&Tunable; 5] = [&TIME, &DISK, &OUTPUT, &PROCESSES, &PAUSE];
}
