//! Calendar time, as the C library's time zones and locale have it.

use std::{ffi::CString, mem, path::Path, time::Duration};

use super::{descriptor, files, gate};

// SAFETY: this is the signature of POSIX. It reads the environment, which only the shell's one thread changes.
unsafe extern "C" {
    safe fn tzset();
}

/// The most that one conversion may produce.
const LONGEST_CONVERSION: usize = 4096;

#[derive(Clone, Copy, Debug)]
pub struct Moment {
    pub seconds: i64,
    pub nanoseconds: u32,
}

impl Moment {
    pub fn now() -> Self {
        let elapsed: Duration = super::system::since_epoch();
        Self { seconds: elapsed.as_secs() as i64, nanoseconds: elapsed.subsec_nanos() }
    }
}

/// A time zone, as `$TZ` names it.
#[derive(Clone, Copy, Debug)]
pub enum Zone<'a> {
    System,
    Named(&'a [u8]),
    Utc,
}

impl Zone<'_> {
    /// The C library reads the file that a zone names, which in a preview must not be a pipe or a device.
    pub fn is_held(self) -> bool {
        let (Self::Named(name), true) = (self, gate::is_closed()) else { return false };
        let database = std::env::var_os("TZDIR").unwrap_or("/usr/share/zoneinfo".into());
        let path = Path::new(&database).join(files::path(name.strip_prefix(b":").unwrap_or(name)));
        path.metadata().is_ok_and(|found| !found.is_dir())
            && !descriptor::is_harmless_to_read(path.as_os_str().as_encoded_bytes())
    }

    fn select(self) {
        let name = match self {
            Self::System => None,
            Self::Named(name) => CString::new(name).ok(),
            Self::Utc => Some(c"GMT0".into()),
        };
        // SAFETY: the strings are NUL-terminated, and no other thread of the shell process is running.
        unsafe {
            match name {
                Some(name) => libc::setenv(c"TZ".as_ptr(), name.as_ptr(), 1),
                None => libc::unsetenv(c"TZ".as_ptr()),
            }
        };
        tzset();
    }
}

/// A moment split into its date and time of day.
pub struct Calendar(libc::tm);

impl Calendar {
    fn zeroed() -> Self {
        // SAFETY: `tm` holds integers and a pointer that may be null.
        Self(unsafe { mem::zeroed() })
    }

    /// None if the year is out of range.
    pub fn at(seconds: i64, zone: Zone) -> Option<Self> {
        zone.select();
        let mut calendar = Self::zeroed();
        // SAFETY: both pointers are to live values.
        let filled = unsafe { libc::localtime_r(&(seconds as libc::time_t), &mut calendar.0) };
        (!filled.is_null()).then_some(calendar)
    }

    /// From 0 for January.
    pub fn month(&self) -> i32 {
        self.0.tm_mon
    }

    pub fn day(&self) -> i32 {
        self.0.tm_mday
    }

    /// From 0 for Sunday.
    pub fn weekday(&self) -> i32 {
        self.0.tm_wday
    }

    pub fn hour(&self) -> i32 {
        self.0.tm_hour
    }

    pub fn minute(&self) -> i32 {
        self.0.tm_min
    }

    /// One conversion of strftime(3), such as `%Y`.
    pub fn convert(&self, conversion: &[u8]) -> Vec<u8> {
        let Ok(format) = CString::new(conversion) else { return conversion.into() };
        let mut text = vec![0_u8; LONGEST_CONVERSION];
        // SAFETY: the buffer has the size given, and the format is NUL-terminated.
        let length =
            unsafe { libc::strftime(text.as_mut_ptr().cast(), text.len(), format.as_ptr(), &self.0) };
        text.truncate(length);
        text
    }
}

/// Reads `text` as strptime(3) does. Gives the seconds since the epoch, and whether all of it was used.
pub fn parse(text: &[u8], format: &[u8], zone: Zone) -> Option<(i64, bool)> {
    let (text, format) = (CString::new(text).ok()?, CString::new(format).ok()?);
    zone.select();
    let mut fields = Calendar::zeroed().0;
    (fields.tm_mday, fields.tm_isdst) = (1, -1);
    // SAFETY: the strings are NUL-terminated, and a result that is not null points into `text`.
    let next = unsafe { libc::strptime(text.as_ptr(), format.as_ptr(), &mut fields).as_ref() }?;
    // SAFETY: the pointer is to a live value.
    let seconds: libc::time_t = unsafe { libc::mktime(&mut fields) };
    Some((seconds as i64, *next == 0))
}
