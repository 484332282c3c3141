//! Following unknown values through a preview.
//!
//! Every read of something unknown is counted. Comparing the count before and after a computation
//! says whether its result is unknown, so the computation itself needs no special cases.

use std::cell::{Cell, RefCell, RefMut};

use super::{Course, State, Trust};

#[derive(Debug, Default)]
pub struct Taint {
    reads: Cell<u64>,
    reads_at_command_start: u64,
    /// The count at the latest read of something that may be any text, and not just a number.
    last_text_read: Cell<u64>,
    /// How many enclosing words are being expanded although a real run may skip them.
    pub optional_words: usize,
    /// A `cd` was held, so relative paths lead nobody knows where.
    pub directory_unknown: bool,
    pub(super) has_lost_directory: bool,
    /// A job was started, which a preview does not keep.
    pub jobs_unknown: bool,
    /// Unknown code, or an assignment to an unknown name, may have set any parameter.
    pub ran_unknown_code: bool,
    pub(super) made_unknown: bool,
    /// Reading `$?` is a decision, so this changes where the rest of the state is only read.
    course: RefCell<Course>,
}

#[derive(Clone, Copy, Debug)]
pub struct Mark(u64);

impl Taint {
    pub fn course(&self) -> RefMut<'_, Course> {
        self.course.borrow_mut()
    }

    pub fn course_mut(&mut self) -> &mut Course {
        self.course.get_mut()
    }

    pub fn note_unknown_read(&self) {
        self.note_unknown_number();
        self.last_text_read.set(self.reads.get());
    }

    /// For a value that arithmetic cannot take for an expression.
    pub fn note_unknown_number(&self) {
        self.reads.set(self.reads.get() + 1);
    }

    pub fn note_jobs_read(&self) {
        if self.jobs_unknown {
            self.note_unknown_read();
        }
    }

    /// False in every real run.
    #[inline]
    pub fn has_doubts(&self) -> bool {
        self.reads.get() > 0 || self.made_unknown
    }

    pub fn mark(&self) -> Mark {
        Mark(self.reads.get())
    }

    pub fn read_unknown_since(&self, mark: Mark) -> bool {
        self.reads.get() != mark.0
    }

    pub fn command_read_unknown_text(&self) -> bool {
        self.last_text_read.get() > self.reads_at_command_start
    }

    /// Starts a command or an assignment: what was read before does not taint what it writes.
    pub fn start_command(&mut self) {
        self.reads_at_command_start = self.reads.get();
    }

    /// For code that runs in the middle of a command, which then goes on with [`Taint::resume_command`].
    pub fn command_start(&self) -> Mark {
        Mark(self.reads_at_command_start)
    }

    pub fn resume_command(&mut self, start: Mark) {
        self.reads_at_command_start = start.0;
    }

    /// Whether a parameter that is written now becomes unknown.
    pub fn taints_writes(&self) -> bool {
        self.optional_words > 0 || self.reads.get() != self.reads_at_command_start
    }
}

impl State {
    /// Whether the disk shows the files that a real run would find now. After a held program, that is an assumption.
    pub fn files_are_as_found(&self) -> bool {
        let mut course = self.taint.course();
        course.log.program_count == 0 || course.trusts(Trust::Files)
    }

    /// For a result that depends on what is on the disk.
    pub fn note_files_read(&self) {
        if !self.files_are_as_found() {
            self.taint.note_unknown_read();
        }
    }

    /// A held program may take any time: `t=$SECONDS; make; print $((SECONDS - t))`.
    pub fn note_clock_read(&self) {
        if self.taint.course().log.program_count > 0 {
            self.taint.note_unknown_number();
        }
    }

    /// An unknown text has come to a place where it could assign to any parameter, though it seldom does.
    #[cold]
    pub fn note_unknown_may_assign(&mut self) {
        if !self.taint.course().trusts(Trust::Data) {
            self.doubt_all_parameters();
            self.doubt_special_parameters();
        }
    }

    /// A preview no longer knows where it is.
    pub fn lose_directory(&mut self) {
        (self.taint.directory_unknown, self.taint.has_lost_directory) = (true, true);
        ["PWD", "OLDPWD", "dirstack"].into_iter().for_each(|name| self.make_unknown(name));
    }
}
