//! The C library's number formatting, which follows the locale, and the functions that Rust's floats lack.

use std::ffi::{CString, c_char, c_int, c_longlong};

// SAFETY: these are the signatures of POSIX, and each function accepts every value.
unsafe extern "C" {
    pub safe fn acosh(x: f64) -> f64;
    pub safe fn asinh(x: f64) -> f64;
    pub safe fn atanh(x: f64) -> f64;
    pub safe fn cbrt(x: f64) -> f64;
    pub safe fn erf(x: f64) -> f64;
    pub safe fn erfc(x: f64) -> f64;
    pub safe fn ilogb(x: f64) -> c_int;
    pub safe fn j0(x: f64) -> f64;
    pub safe fn j1(x: f64) -> f64;
    pub safe fn jn(order: c_int, x: f64) -> f64;
    pub safe fn ldexp(x: f64, exponent: c_int) -> f64;
    pub safe fn lgamma(x: f64) -> f64;
    pub safe fn logb(x: f64) -> f64;
    pub safe fn nextafter(x: f64, towards: f64) -> f64;
    pub safe fn tgamma(x: f64) -> f64;
    pub safe fn y0(x: f64) -> f64;
    pub safe fn y1(x: f64) -> f64;
    pub safe fn yn(order: c_int, x: f64) -> f64;
}

/// The flags, width and precision of a conversion of `printf`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Layout<'a> {
    pub flags: &'a [u8],
    /// Negative to pad on the right.
    pub width: i32,
    pub precision: Option<i32>,
}

impl Layout<'_> {
    /// A C format that takes the width, the precision and one value. Nothing else can get into it.
    fn c_format(&self, size: &[u8], conversion: u8) -> CString {
        let flags: Vec<u8> = self.flags.iter().copied().filter(|flag| b"-+ #0'".contains(flag)).collect();
        CString::new([b"%", &flags[..], b"*.*", size, &[conversion]].concat()).unwrap_or_default()
    }
}

/// `conversion` is one of `diouxX`.
pub fn format_integer(layout: Layout, conversion: u8, value: i64) -> Vec<u8> {
    let format = layout.c_format(b"ll", if b"ouxX".contains(&conversion) { conversion } else { b'd' });
    let (precision, value): (c_int, c_longlong) = (layout.precision.unwrap_or(-1), value);
    // SAFETY: the format takes two ints and a long long, and `buffer` has room for `size` bytes.
    collect(|buffer, size| unsafe {
        libc::snprintf(buffer, size, format.as_ptr(), layout.width, precision, value)
    })
}

/// `conversion` is one of `eEfgG`.
pub fn format_float(layout: Layout, conversion: u8, value: f64) -> Vec<u8> {
    let format = layout.c_format(b"", if b"eEgG".contains(&conversion) { conversion } else { b'f' });
    let precision = layout.precision.unwrap_or(-1);
    // SAFETY: the format takes two ints and a double, and `buffer` has room for `size` bytes.
    collect(|buffer, size| unsafe {
        libc::snprintf(buffer, size, format.as_ptr(), layout.width, precision, value)
    })
}

fn collect(print: impl Fn(*mut c_char, usize) -> c_int) -> Vec<u8> {
    let mut bytes = vec![0_u8; 64];
    let length = usize::try_from(print(bytes.as_mut_ptr().cast(), bytes.len())).unwrap_or(0);
    if length >= bytes.len() {
        bytes.resize(length + 1, 0);
        print(bytes.as_mut_ptr().cast(), bytes.len());
    }
    bytes.truncate(length);
    bytes
}
