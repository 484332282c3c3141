//! Waiting for input, and the terminal modes that `read` and the line editor need.

use std::{
    ffi::OsStr,
    fs::File,
    io, mem,
    os::{
        fd::{AsRawFd, OwnedFd, RawFd},
        unix::{ffi::OsStrExt, fs::OpenOptionsExt},
    },
    ptr,
    time::Duration,
};

use nix::errno::Errno;

use super::gate;

/// POSIX promises no longer a wait.
const LONGEST_SELECT: Duration = Duration::from_secs(31 * 24 * 60 * 60);

/// The controlling terminal, whatever standard input is.
pub fn open_terminal() -> io::Result<File> {
    gate::pass()?;
    File::options().read(true).write(true).open("/dev/tty")
}

/// Whether a read would not block. A signal ends the wait with an error.
pub fn wait_for_input(descriptor: RawFd, longest: Duration) -> io::Result<bool> {
    let mut request = libc::pollfd { fd: descriptor, events: libc::POLLIN, revents: 0 };
    let milliseconds = longest.as_micros().div_ceil(1000).try_into().unwrap_or(libc::c_int::MAX);
    // SAFETY: the pointer is to one live request.
    match unsafe { libc::poll(&mut request, 1, milliseconds) } {
        ..0 => Err(io::Error::last_os_error()),
        _ if request.revents & libc::POLLNVAL != 0 => select_input(descriptor, longest),
        ready => Ok(ready > 0),
    }
}

/// On macOS, `poll` takes `/dev/tty` for a closed descriptor. One that really is closed does not block a read.
fn select_input(descriptor: RawFd, longest: Duration) -> io::Result<bool> {
    if !(0..libc::FD_SETSIZE as RawFd).contains(&descriptor) || !super::descriptor::is_open(descriptor) {
        return Ok(true);
    }
    let longest = longest.min(LONGEST_SELECT);
    let mut time = libc::timeval { tv_sec: longest.as_secs() as _, tv_usec: longest.subsec_micros() as _ };
    // SAFETY: an `fd_set` of zeros is empty, the descriptor fits in it, and the pointers are to live values or null.
    let ready = unsafe {
        let mut watched: libc::fd_set = mem::zeroed();
        libc::FD_SET(descriptor, &mut watched);
        libc::select(descriptor + 1, &mut watched, ptr::null_mut(), ptr::null_mut(), &mut time)
    };
    Ok(Errno::result(ready)? > 0)
}

#[derive(Clone, Copy)]
pub struct Mode {
    /// Input arrives key by key, and not line by line.
    pub single_keys: bool,
    pub silent: bool,
}

/// Puts a terminal's mode back when it is dropped.
pub struct SavedMode {
    descriptor: RawFd,
    /// Used if one could be had, since the caller may close its own descriptor first.
    copy: Option<OwnedFd>,
    settings: libc::termios,
}

impl Mode {
    /// Nothing if the descriptor is no terminal.
    pub fn apply(self, descriptor: RawFd) -> Option<SavedMode> {
        gate::pass().ok().filter(|()| self.single_keys || self.silent)?;
        let saved = SavedMode::of(descriptor)?;
        let mut settings = saved.settings;
        if self.silent {
            settings.c_lflag &= !libc::ECHO;
        }
        if self.single_keys {
            settings.c_lflag &= !libc::ICANON;
            (settings.c_cc[libc::VMIN], settings.c_cc[libc::VTIME]) = (1, 0);
        }
        set(descriptor, &settings);
        Some(saved)
    }
}

impl SavedMode {
    fn of(descriptor: RawFd) -> Option<Self> {
        // SAFETY: `termios` holds only integers.
        let mut settings: libc::termios = unsafe { mem::zeroed() };
        // SAFETY: the pointer is to a live value.
        Errno::result(unsafe { libc::tcgetattr(descriptor, &mut settings) }).ok()?;
        Some(Self { descriptor, copy: super::descriptor::duplicate(descriptor).ok(), settings })
    }
}

impl Drop for SavedMode {
    fn drop(&mut self) {
        set(self.copy.as_ref().map_or(self.descriptor, AsRawFd::as_raw_fd), &self.settings);
    }
}

fn set(descriptor: RawFd, settings: &libc::termios) {
    // SAFETY: the pointer is to a live value.
    unsafe { libc::tcsetattr(descriptor, libc::TCSADRAIN, settings) };
}

/// A terminal whose keys all reach the line editor, until this is dropped.
pub struct Editing(SavedMode);

impl Editing {
    /// With `flow_control`, Ctrl-S and Ctrl-Q stay the terminal's.
    pub fn begin(descriptor: RawFd, flow_control: bool) -> io::Result<Self> {
        gate::pass()?;
        let saved = SavedMode::of(descriptor).ok_or_else(io::Error::last_os_error)?;
        let mut settings = saved.settings;
        // Without ISIG, the mode is put back before an interrupt can end the shell.
        settings.c_lflag &= !(libc::ICANON | libc::ECHO | libc::IEXTEN | libc::ISIG);
        settings.c_iflag &= !if flow_control { 0 } else { libc::IXON };
        // Enter and Ctrl-J change places, so that a line typed ahead for a program still ends in a newline.
        settings.c_iflag |= libc::ICRNL | libc::INLCR;
        (settings.c_cc[libc::VMIN], settings.c_cc[libc::VTIME]) = (1, 0);
        set(descriptor, &settings);
        Ok(Self(saved))
    }

    /// The key that was pressed, for a byte that was read.
    pub fn key(&self, byte: u8) -> u8 {
        match byte {
            b'\n' => b'\r',
            b'\r' => b'\n',
            _ => byte,
        }
    }

    pub fn is_interrupt(&self, key: u8) -> bool {
        key == self.0.settings.c_cc[libc::VINTR] && key != libc::_POSIX_VDISABLE
    }
}

/// A terminal that is named, which does not become the controlling one.
pub fn open_device(path: &[u8]) -> io::Result<File> {
    gate::pass()?;
    File::options().read(true).write(true).custom_flags(libc::O_NOCTTY).open(OsStr::from_bytes(path))
}

/// The lines and columns of a terminal that knows them.
pub fn size(descriptor: RawFd) -> Option<(u16, u16)> {
    reported_size(descriptor).filter(|&(lines, columns)| lines > 0 && columns > 0)
}

/// A terminal reports zero for what it does not know.
pub(super) fn reported_size(descriptor: RawFd) -> Option<(u16, u16)> {
    let mut size = libc::winsize { ws_row: 0, ws_col: 0, ws_xpixel: 0, ws_ypixel: 0 };
    // SAFETY: this request writes one `winsize`, and the pointer is to one.
    let status = unsafe { libc::ioctl(descriptor, libc::TIOCGWINSZ, &raw mut size) };
    (status == 0).then_some((size.ws_row, size.ws_col))
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn select_sees_input_only_once_it_is_there() {
        let (reader, mut writer) = io::pipe().unwrap();
        assert!(!select_input(reader.as_raw_fd(), Duration::ZERO).unwrap());
        writer.write_all(b"x").unwrap();
        assert!(select_input(reader.as_raw_fd(), Duration::MAX).unwrap());
    }
}
