//! Reading zsh's history file, in its plain and extended forms.

use std::borrow::Cow;

use bstr::ByteSlice;

/// In a file, zsh writes each byte that it uses as a marker as this one and the byte with a bit flipped.
pub const ESCAPE: u8 = 0x83;
pub const LAST_ESCAPED: u8 = 0xa2;
pub const FLIPPED_BIT: u8 = 0x20;

pub struct Event<'a> {
    /// As it stands in the file, without the final newline.
    pub record: &'a [u8],
    pub text: Cow<'a, [u8]>,
    /// When it started, in seconds since the epoch, and how many seconds it took.
    pub times: Option<(i64, i64)>,
}

/// Oldest first.
pub fn events(contents: &[u8]) -> impl Iterator<Item = Event<'_>> {
    records(contents).filter(|record| !record.is_empty()).map(|record| {
        let plain = record.strip_prefix(b"\\").filter(|rest| rest.starts_with(b":")).unwrap_or(record);
        let (times, text) = split_times(record).map_or((None, plain), |(times, text)| (Some(times), text));
        // A space keeps a final backslash from joining the next record to this one.
        let is_padded = text.ends_with(b" ") && text.trim_end_with(|blank| blank == ' ').ends_with(b"\\");
        Event { record, text: decoded(&text[..text.len() - usize::from(is_padded)]), times }
    })
}

/// A record ends at a newline that has no backslash before it.
fn records(contents: &[u8]) -> impl Iterator<Item = &[u8]> {
    let ends = memchr::memchr_iter(b'\n', contents).filter(|&end| !contents[..end].ends_with(b"\\"));
    ends.chain([contents.len()]).scan(0, |start, end| contents.get(std::mem::replace(start, end + 1)..end))
}

fn decoded(text: &[u8]) -> Cow<'_, [u8]> {
    if memchr::memchr2(ESCAPE, b'\n', text).is_none() {
        return text.into();
    }
    let mut bytes = text.replace("\\\n", "\n").into_iter();
    let next = || match bytes.next()? {
        ESCAPE => bytes.next().map(|byte| byte ^ FLIPPED_BIT),
        byte => Some(byte),
    };
    std::iter::from_fn(next).collect()
}

/// `: start:duration;text`
fn split_times(record: &[u8]) -> Option<((i64, i64), &[u8])> {
    let record = record.strip_prefix(b":")?;
    let (times, text) = record.split_at(record.find_byte(b';')?);
    let (started, taken) = times.to_str().ok()?.split_once(':')?;
    let (started, taken): (i64, i64) = (started.trim().parse().ok()?, taken.trim().parse().ok()?);
    // Old files have the time of the end there.
    Some(((started, if taken < started { taken } else { taken.saturating_sub(started) }), &text[1..]))
}
