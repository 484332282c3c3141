//! The C library's POSIX extended regular expressions, which are what zsh uses for `=~`.

use std::{
    ffi::{CStr, CString},
    mem::MaybeUninit,
    ops::Range,
};

pub struct Regex {
    /// Boxed, as the library may keep pointers into it.
    compiled: Box<MaybeUninit<libc::regex_t>>,
}

impl Regex {
    /// The error is the library's message.
    pub fn new(expression: &[u8], ignore_case: bool) -> Result<Self, String> {
        let mut compiled = Box::new(MaybeUninit::<libc::regex_t>::zeroed());
        let flags = libc::REG_EXTENDED | if ignore_case { libc::REG_ICASE } else { 0 };
        // SAFETY: there is room for a `regex_t`, and the expression is NUL-terminated.
        let code = unsafe { libc::regcomp(compiled.as_mut_ptr(), up_to_nul(expression).as_ptr(), flags) };
        if code == 0 {
            return Ok(Self { compiled });
        }
        let mut message = [0u8; 256];
        // SAFETY: the code came from compiling this `regex_t`, and the length is the buffer's.
        unsafe { libc::regerror(code, compiled.as_ptr(), message.as_mut_ptr().cast(), message.len()) };
        Err(CStr::from_bytes_until_nul(&message).unwrap_or_default().to_string_lossy().into_owned())
    }

    /// The range of the first match, followed by those of its first `groups` groups.
    pub fn find(&self, subject: &[u8], groups: usize) -> Option<Vec<Option<Range<usize>>>> {
        let mut found = vec![libc::regmatch_t { rm_so: -1, rm_eo: -1 }; groups + 1];
        let subject = up_to_nul(subject);
        // SAFETY: the expression is compiled, the subject is NUL-terminated, and the count is the array's.
        let code = unsafe {
            libc::regexec(self.compiled.as_ptr(), subject.as_ptr(), found.len(), found.as_mut_ptr(), 0)
        };
        let range = |part: &libc::regmatch_t| {
            Some(part.rm_so.try_into().ok()?..part.rm_eo.try_into().ok()?)
                .filter(|range| range.start <= range.end)
        };
        (code == 0).then(|| found.iter().map(range).collect())
    }
}

impl Drop for Regex {
    fn drop(&mut self) {
        // SAFETY: a `Regex` exists only after `regcomp` succeeded, and is freed once.
        unsafe { libc::regfree(self.compiled.as_mut_ptr()) }
    }
}

/// The library stops at a NUL, and so does zsh.
fn up_to_nul(bytes: &[u8]) -> CString {
    CString::new(bytes.split(|&byte| byte == 0).next().unwrap_or_default()).unwrap_or_default()
}
