//! The status of a command. In a preview it may be that of something held, and reading it is then a decision.

use serde::{Deserialize, Serialize};

use super::{LastArgument, Premise, State};

/// It can be copied and put back freely. To act on it takes [`State::code_of`].
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Status {
    code: i32,
    /// Its number in the course, if it cannot be known.
    held: Option<u32>,
    /// The first meeting of outcomes that it has outlasted.
    outlasted: Option<u32>,
}

impl From<i32> for Status {
    #[inline]
    fn from(code: i32) -> Self {
        Self { code, held: None, outlasted: None }
    }
}

impl Status {
    /// For showing it, and for the exit of a process whose parent gets the status itself.
    #[inline]
    pub fn shown(self) -> i32 {
        self.code
    }

    /// For one that was held: the code that it has if its premise holds.
    pub fn shown_as(self, code: i32) -> Self {
        Self { code, ..self }
    }

    /// Whether its code is all that there is to it, as in every real run.
    #[inline]
    pub fn is_plain(self) -> bool {
        self.held.is_none() && self.outlasted.is_none()
    }

    pub fn is_held(self) -> bool {
        self.held.is_some()
    }
}

impl State {
    /// `$?`, for what depends on whether it is zero.
    #[inline]
    pub fn status(&self) -> i32 {
        self.code_of(self.status)
    }

    /// The one way to act on a status. One that was held is 0, or in another outcome 1, which stands for any failure.
    #[inline]
    pub fn code_of(&self, status: Status) -> i32 {
        if status.is_plain() { status.code } else { self.decide_on(status) }
    }

    #[cold]
    fn decide_on(&self, status: Status) -> i32 {
        let mut course = self.taint.course();
        status.outlasted.into_iter().for_each(|first| course.spoil_meetings_from(first as usize));
        let holds = status.held.is_none_or(|number| course.holds(number as usize));
        if holds { status.code } else { (status.code == 0).into() }
    }

    /// The same, for what needs the number itself.
    pub fn number_of(&self, status: Status) -> i32 {
        let code = self.code_of(status);
        if status.is_held() {
            self.taint.course().log.has_parted = true;
            if code != 0 {
                self.taint.note_unknown_number();
            }
        }
        code
    }

    /// The status of the command now running, which is 0 if `premise` holds.
    pub fn held_status(&self, premise: Premise) -> Status {
        Status { held: Some(self.taint.course().add_status(premise) as u32), ..Status::default() }
    }

    /// Whether it is that of a test of an unknown value.
    pub fn is_guess(&self, status: Status) -> bool {
        let course = self.taint.course();
        status.held.and_then(|number| course.premise_of(number as usize)).is_some_and(Premise::is_guess)
    }

    /// `$_`
    pub(super) fn read_last_argument(&self) -> &bstr::BString {
        let LastArgument { text, unknown, outlasted } = &self.last_argument;
        outlasted.iter().for_each(|&first| self.taint.course().spoil_meetings_from(first as usize));
        if *unknown {
            self.taint.note_unknown_read();
        }
        text
    }

    /// Marks what the last command left behind as older than the meeting with this number.
    pub fn outlast_meeting(&mut self, number: usize) {
        let statuses = std::iter::once(&mut self.status).chain(&mut self.pipe_statuses);
        for outlasted in
            statuses.map(|status| &mut status.outlasted).chain([&mut self.last_argument.outlasted])
        {
            outlasted.get_or_insert(number as u32);
        }
    }
}
