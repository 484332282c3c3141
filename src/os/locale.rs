//! The C library's locale, which decides character classes, case, widths and collation in zsh.
//!
//! The locale is global to the process. Only the single-threaded shell process changes it.

use std::{
    cmp::Ordering,
    ffi::{CStr, CString, c_char, c_int},
    sync::atomic::{AtomicBool, Ordering::Relaxed},
};

use bstr::BString;
use nix::NixPath;

static IS_UTF8: AtomicBool = AtomicBool::new(false);
static COLLATES_BY_BYTE: AtomicBool = AtomicBool::new(true);

// SAFETY: these are the C standard's signatures, with `wint_t` and `wchar_t` as 32 bits. The functions
// that take a character accept every Unicode scalar value.
unsafe extern "C" {
    safe fn iswalnum(character: u32) -> c_int;
    safe fn iswalpha(character: u32) -> c_int;
    safe fn iswblank(character: u32) -> c_int;
    safe fn iswcntrl(character: u32) -> c_int;
    safe fn iswdigit(character: u32) -> c_int;
    safe fn iswgraph(character: u32) -> c_int;
    safe fn iswlower(character: u32) -> c_int;
    safe fn iswprint(character: u32) -> c_int;
    safe fn iswpunct(character: u32) -> c_int;
    safe fn iswspace(character: u32) -> c_int;
    safe fn iswupper(character: u32) -> c_int;
    safe fn iswxdigit(character: u32) -> c_int;
    safe fn towlower(character: u32) -> u32;
    safe fn towupper(character: u32) -> u32;
    safe fn wcwidth(character: u32) -> c_int;
    fn strcoll(left: *const c_char, right: *const c_char) -> c_int;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Category {
    Collate,
    Ctype,
    Messages,
    Numeric,
    Time,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Alnum,
    Alpha,
    Blank,
    Cntrl,
    Digit,
    Graph,
    Lower,
    Print,
    Punct,
    Space,
    Upper,
    Xdigit,
}

/// Selects a locale by name. One that is not installed changes nothing.
pub fn set(category: Category, name: &[u8]) {
    let Ok(c_name) = CString::new(name) else { return };
    let code = match category {
        Category::Collate => libc::LC_COLLATE,
        Category::Ctype => libc::LC_CTYPE,
        Category::Messages => libc::LC_MESSAGES,
        Category::Numeric => libc::LC_NUMERIC,
        Category::Time => libc::LC_TIME,
    };
    // SAFETY: the name is NUL-terminated, and no other thread of the shell process is running.
    if unsafe { libc::setlocale(code, c_name.as_ptr()) }.is_null() {
        return;
    }
    if category == Category::Collate {
        COLLATES_BY_BYTE.store(matches!(name, b"C" | b"POSIX") || name.starts_with(b"C."), Relaxed);
    }
    // SAFETY: `nl_langinfo` returns a NUL-terminated string that lasts until the locale next changes.
    IS_UTF8.store(unsafe { CStr::from_ptr(libc::nl_langinfo(libc::CODESET)) } == c"UTF-8", Relaxed);
}

/// Whether the system has character classes under this name.
pub fn is_installed(name: &CStr) -> bool {
    // SAFETY: the name is NUL-terminated, and the new locale is freed once and never used.
    unsafe {
        let locale = libc::newlocale(libc::LC_CTYPE_MASK, name.as_ptr(), std::ptr::null_mut());
        if !locale.is_null() {
            libc::freelocale(locale);
        }
        !locale.is_null()
    }
}

macro_rules! items {
    ($($name:ident)*) => { &[$((stringify!($name), libc::$name)),*] };
}

/// The keys of `$langinfo`, in zsh's order.
pub const ITEMS: &[(&str, libc::nl_item)] = items![
    CODESET D_T_FMT D_FMT T_FMT RADIXCHAR THOUSEP YESEXPR NOEXPR CRNCYSTR ABDAY_1 ABDAY_2 ABDAY_3 ABDAY_4
    ABDAY_5 ABDAY_6 ABDAY_7 DAY_1 DAY_2 DAY_3 DAY_4 DAY_5 DAY_6 DAY_7 ABMON_1 ABMON_2 ABMON_3 ABMON_4
    ABMON_5 ABMON_6 ABMON_7 ABMON_8 ABMON_9 ABMON_10 ABMON_11 ABMON_12 MON_1 MON_2 MON_3 MON_4 MON_5 MON_6
    MON_7 MON_8 MON_9 MON_10 MON_11 MON_12 T_FMT_AMPM AM_STR PM_STR ERA ERA_D_FMT ERA_D_T_FMT ERA_T_FMT
    ALT_DIGITS
];

pub fn information(name: &str) -> Option<BString> {
    let &(_, item) = ITEMS.iter().find(|entry| entry.0 == name)?;
    // SAFETY: `nl_langinfo` returns a NUL-terminated string that lasts until the locale next changes.
    Some(unsafe { CStr::from_ptr(libc::nl_langinfo(item)) }.to_bytes().into())
}

pub fn is_utf8() -> bool {
    IS_UTF8.load(Relaxed)
}

pub fn is(class: Class, character: char) -> bool {
    let test = match class {
        Class::Alnum => iswalnum,
        Class::Alpha => iswalpha,
        Class::Blank => iswblank,
        Class::Cntrl => iswcntrl,
        Class::Digit => iswdigit,
        Class::Graph => iswgraph,
        Class::Lower => iswlower,
        Class::Print => iswprint,
        Class::Punct => iswpunct,
        Class::Space => iswspace,
        Class::Upper => iswupper,
        Class::Xdigit => iswxdigit,
    };
    test(character.into()) != 0
}

pub fn to_lower(character: char) -> char {
    char::from_u32(towlower(character.into())).unwrap_or(character)
}

pub fn to_upper(character: char) -> char {
    char::from_u32(towupper(character.into())).unwrap_or(character)
}

/// Columns on a terminal; none for a character that cannot be printed.
pub fn width(character: char) -> Option<usize> {
    wcwidth(character.into()).try_into().ok()
}

pub fn collates_by_byte() -> bool {
    COLLATES_BY_BYTE.load(Relaxed)
}

/// Puts in `key` bytes that sort as `text` collates, up to its first NUL.
pub fn collation_key(text: &[u8], key: &mut Vec<u8>) {
    const USUAL_GROWTH: usize = 12;
    let text = text.split(|&byte| byte == 0).next().unwrap_or_default();
    key.clear();
    key.resize(text.len() * USUAL_GROWTH + 16, 0);
    let length = text.with_nix_path(|text| {
        // SAFETY: the text is NUL-terminated, and no more than `key.len()` bytes are written.
        unsafe { libc::strxfrm(key.as_mut_ptr().cast(), text.as_ptr(), key.len()) }
    });
    key.truncate(length.unwrap_or(0));
}

/// Compares by the locale's collation. NUL sorts before everything else.
pub fn collate(left: &[u8], right: &[u8]) -> Ordering {
    if COLLATES_BY_BYTE.load(Relaxed) {
        return left.cmp(right);
    }
    let compare = |(left, right): (&[u8], &[u8])| {
        // SAFETY: both pointers are to NUL-terminated strings that outlive the call.
        let compare = |left: &CStr, right: &CStr| unsafe { strcoll(left.as_ptr(), right.as_ptr()) };
        left.with_nix_path(|left| right.with_nix_path(|right| compare(left, right)))
            .flatten()
            .unwrap_or(0)
            .cmp(&0)
    };
    let pieces = || [left, right].map(|text| text.split(|&byte| byte == 0));
    let [left_pieces, right_pieces] = pieces();
    left_pieces.zip(right_pieces).map(compare).find(|order| order.is_ne()).unwrap_or_else(|| {
        let [left_count, right_count] = pieces().map(Iterator::count);
        left_count.cmp(&right_count)
    })
}
