//! Dates and times in the shell's time zone, with zsh's additions to strftime(3).

use bstr::{BString, ByteSlice};

use super::State;
use crate::os::time::{Calendar, Moment, Zone};

const DEFAULT_FRACTION_DIGITS: u32 = 3;
const NANOSECOND_DIGITS: u32 = 9;

impl State {
    /// None if the year is out of range.
    pub fn format_time(&self, format: &[u8], moment: Moment) -> Option<Vec<u8>> {
        self.in_time_zone(|zone| self.format_time_in(format, moment, zone))
    }

    pub fn format_time_in(&self, mut format: &[u8], moment: Moment, zone: Zone) -> Option<Vec<u8>> {
        let calendar = Calendar::at(moment.seconds, zone)?;
        let mut text = Vec::new();
        while let Some(start) = format.find_byte(b'%') {
            text.extend_from_slice(&format[..start]);
            let letter = format[start + 1..].find_not_byteset("-_^#0123456789EO");
            let end = letter.map_or(format.len(), |letter| start + letter + 2);
            text.extend(convert(&format[start..end], &calendar, moment.nanoseconds));
            format = &format[end..];
        }
        text.extend_from_slice(format);
        Some(text)
    }

    pub fn now(&self) -> Moment {
        self.note_clock_read();
        Moment::now()
    }

    /// `$TZ` counts only if it is exported.
    pub fn in_time_zone<T>(&self, work: impl FnOnce(Zone) -> T) -> T {
        let name =
            self.describe("TZ").filter(|(_, attributes)| attributes.exported).and_then(|_| self.scalar("TZ"));
        self.in_zone_named(name, work)
    }

    /// For `strftime`, which takes `$TZ` even if it is not exported.
    pub fn in_zone_named<T>(&self, name: Option<BString>, work: impl FnOnce(Zone) -> T) -> T {
        match name.as_ref().map_or(Zone::System, |name| Zone::Named(name)) {
            zone if zone.is_held() => {
                self.taint.note_unknown_read();
                work(Zone::Utc)
            }
            zone => work(zone),
        }
    }
}

fn convert(conversion: &[u8], calendar: &Calendar, nanoseconds: u32) -> Vec<u8> {
    match &conversion[1..] {
        b"f" | b"-f" => calendar.day().to_string().into(),
        b"K" | b"-K" => calendar.hour().to_string().into(),
        b"L" | b"-L" => ((calendar.hour() + 11) % 12 + 1).to_string().into(),
        b"N" | b"-N" => fraction(nanoseconds, NANOSECOND_DIGITS),
        b"." | b"-." => fraction(nanoseconds, DEFAULT_FRACTION_DIGITS),
        [b'-', digits @ .., b'.'] | [digits @ .., b'.'] if digits.iter().all(u8::is_ascii_digit) => {
            fraction(nanoseconds, digits.to_str_lossy().parse().unwrap_or(NANOSECOND_DIGITS))
        }
        // Not every C library knows this flag.
        [b'-', letter @ (b'd' | b'H' | b'k' | b'l' | b'm' | b'M' | b'S' | b'y')] => {
            let padded = calendar.convert(&[b'%', *letter]);
            padded[usize::from(matches!(padded[..], [b'0' | b' ', _]))..].into()
        }
        _ => calendar.convert(conversion),
    }
}

/// Rounds, but never up to a whole second.
fn fraction(nanoseconds: u32, digits: u32) -> Vec<u8> {
    let digits = digits.min(NANOSECOND_DIGITS);
    let unit = 10_u32.pow(NANOSECOND_DIGITS - digits);
    let rounded = ((nanoseconds + unit / 2) / unit).min(10_u32.pow(digits) - 1);
    if digits == 0 { Vec::new() } else { format!("{rounded:0width$}", width = digits as usize).into() }
}
