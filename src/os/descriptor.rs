//! Opening, copying, reading and writing file descriptors.

use std::{
    cell::RefCell,
    collections::BTreeSet,
    fs::{File, OpenOptions},
    io::{self, Read, Seek, Write},
    os::{
        fd::{AsRawFd, FromRawFd, IntoRawFd, OwnedFd, RawFd},
        unix::{ffi::OsStringExt, fs::OpenOptionsExt},
    },
};

use bstr::BString;
use nix::{
    errno::Errno,
    fcntl::{self, OFlag},
    sys::stat,
};

use super::{files, gate, sandbox};

/// Descriptors below this are the user's to name, so the shell keeps its own at or above it.
pub const FIRST_PRIVATE: RawFd = 10;

thread_local! {
    /// The user's descriptors that programs do not inherit, which would otherwise pass for the shell's own.
    static WITHHELD: RefCell<BTreeSet<RawFd>> = const { RefCell::new(BTreeSet::new()) };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Read,
    ReadWrite,
    Truncate,
    /// Fails if the file exists.
    CreateNew,
    /// Writes to a file that exists, leaving what it holds.
    Overwrite,
    Append,
    AppendExisting,
}

pub struct Pipe<End = OwnedFd> {
    pub reader: End,
    pub writer: End,
}

pub fn pipe() -> io::Result<Pipe> {
    let (reader, writer) = nix::unistd::pipe()?;
    Ok(Pipe { reader: make_private(reader)?, writer: make_private(writer)? })
}

/// Two connected ends, each of which can be read and written.
pub fn socket_pair() -> io::Result<(OwnedFd, OwnedFd)> {
    let (one, other) = std::os::unix::net::UnixStream::pair()?;
    Ok((make_private(one.into())?, make_private(other.into())?))
}

/// Sends a byte and waits for one in return. Nothing if the other end has gone.
pub fn exchange_byte(socket: &OwnedFd) -> Option<u8> {
    let (number, mut byte) = (socket.as_raw_fd(), [0]);
    // SAFETY: the pointer is to one live byte.
    let sent = unsafe { libc::send(number, byte.as_ptr().cast(), 1, libc::MSG_NOSIGNAL) };
    (sent == 1 && read(number, &mut byte).ok()? == 1).then_some(byte[0])
}

/// A private copy, which programs do not inherit.
pub fn duplicate(descriptor: RawFd) -> io::Result<OwnedFd> {
    // SAFETY: fcntl accepts any number, and touches no memory with this command.
    let copy = Errno::result(unsafe { libc::fcntl(descriptor, libc::F_DUPFD_CLOEXEC, FIRST_PRIVATE) })?;
    // SAFETY: the descriptor is new, so nothing else owns it.
    Ok(unsafe { OwnedFd::from_raw_fd(copy) })
}

fn make_private(descriptor: OwnedFd) -> io::Result<OwnedFd> {
    duplicate(descriptor.as_raw_fd())
}

/// Makes `number` another name for `source`.
pub fn install(source: &OwnedFd, number: RawFd) -> io::Result<()> {
    // SAFETY: dup2 touches no memory. Callers name only descriptors that belong to the user.
    Errno::result(unsafe { libc::dup2(source.as_raw_fd(), number) })?;
    Ok(())
}

/// Hands a descriptor to the user: programs inherit it, and it stays open until [`close`].
pub fn publish(descriptor: OwnedFd) -> RawFd {
    let number = descriptor.into_raw_fd();
    // SAFETY: fcntl touches no memory with this command.
    unsafe { libc::fcntl(number, libc::F_SETFD, 0) };
    number
}

/// Closes one of the user's descriptors in every program that is started.
pub fn withhold_from_programs(number: RawFd) {
    // SAFETY: fcntl touches no memory with this command.
    unsafe { libc::fcntl(number, libc::F_SETFD, libc::FD_CLOEXEC) };
    WITHHELD.with_borrow_mut(|withheld| withheld.insert(number));
}

pub fn close(number: RawFd) {
    WITHHELD.with_borrow_mut(|withheld| withheld.remove(&number));
    // SAFETY: callers name only descriptors that no `OwnedFd` will use again.
    unsafe { libc::close(number) };
}

fn flags(number: RawFd) -> Option<i32> {
    // SAFETY: fcntl accepts any number, and touches no memory with this command.
    Errno::result(unsafe { libc::fcntl(number, libc::F_GETFD) }).ok()
}

pub fn is_open(number: RawFd) -> bool {
    flags(number).is_some()
}

/// Whether the shell holds this descriptor for itself.
pub fn is_private(number: RawFd) -> bool {
    flags(number).is_some_and(|flags| flags & libc::FD_CLOEXEC != 0)
        && !WITHHELD.with_borrow(|withheld| withheld.contains(&number))
}

pub fn are_same_file(one: &OwnedFd, other: &OwnedFd) -> bool {
    let identity = |descriptor| stat::fstat(descriptor).ok().map(|found| (found.st_dev, found.st_ino));
    identity(one).is_some_and(|found| Some(found) == identity(other))
}

/// Whether a read of this pipe waits for just as long as `poll` would. On macOS that misses the end of a named one.
pub fn is_pollable_pipe(number: RawFd) -> bool {
    // SAFETY: fcntl accepts any number, and touches no memory with this command.
    let mode = unsafe { libc::fcntl(number, libc::F_GETFL) };
    let waits = mode >= 0 && mode & libc::O_NONBLOCK == 0 && mode & libc::O_ACCMODE != libc::O_WRONLY;
    let found = duplicate(number).ok().filter(|_| waits).and_then(|copy| stat::fstat(&copy).ok());
    found.is_some_and(|found| {
        found.st_mode & libc::S_IFMT == libc::S_IFIFO && (cfg!(target_os = "linux") || found.st_nlink == 0)
    })
}

pub fn is_terminal(number: RawFd) -> bool {
    // SAFETY: isatty accepts any number and touches no memory.
    unsafe { libc::isatty(number) == 1 }
}

/// The numbers of all open descriptors.
pub fn all_open() -> Vec<RawFd> {
    let listed = files::names_in(b"/dev/fd")
        .map(|names| names.iter().filter_map(|name| str::from_utf8(name).ok()?.parse().ok()).collect());
    let mut numbers: Vec<RawFd> = listed.unwrap_or_else(|_| (0..65_536).collect());
    numbers.retain(|&number| is_open(number));
    numbers
}

/// For a fork that will never return to the owners of the other descriptors.
pub fn close_all_except(kept: &[RawFd]) {
    all_open().into_iter().filter(|number| !kept.contains(number)).for_each(close);
}

/// Unlike the standard library's, this fails if a signal interrupts the wait for the other end of a named pipe.
pub fn open(path: &[u8], mode: Mode) -> io::Result<OwnedFd> {
    let access = match mode {
        Mode::Read => OFlag::O_RDONLY,
        Mode::ReadWrite => OFlag::O_RDWR | OFlag::O_CREAT,
        Mode::Truncate => OFlag::O_WRONLY | OFlag::O_CREAT | OFlag::O_TRUNC,
        Mode::CreateNew => OFlag::O_WRONLY | OFlag::O_CREAT | OFlag::O_EXCL,
        Mode::Overwrite => OFlag::O_WRONLY,
        Mode::Append => OFlag::O_WRONLY | OFlag::O_APPEND | OFlag::O_CREAT,
        Mode::AppendExisting => OFlag::O_WRONLY | OFlag::O_APPEND,
    };
    open_with(path, access, 0o666)
}

/// `permissions` are those of a new file, before the umask.
pub fn open_with(path: &[u8], flags: OFlag, permissions: u32) -> io::Result<OwnedFd> {
    gate::pass()?;
    let (flags, permissions) =
        (flags | OFlag::O_NOCTTY | OFlag::O_CLOEXEC, stat::Mode::from_bits_truncate(permissions as _));
    sandbox::note_opening(files::path(before_nul(path)), flags.bits());
    make_private(fcntl::open(files::path(before_nul(path)), flags, permissions)?)
}

/// Opens a file for writing; if it is new, only this user can read it.
pub fn open_private(path: &[u8], append: bool) -> io::Result<OwnedFd> {
    gate::pass()?;
    let mut options = OpenOptions::new();
    options.write(true).create(true).append(append).truncate(!append).mode(0o600);
    make_private(options.custom_flags(libc::O_NOCTTY).open(files::path(before_nul(path)))?.into())
}

/// What the system sees of a string: `> $'a\0b'` writes to `a`.
pub fn before_nul(text: &[u8]) -> &[u8] {
    &text[..memchr::memchr(0, text).unwrap_or(text.len())]
}

/// Whether reading the file leaves it, and whoever else reads it, as they were.
pub fn is_harmless_to_read(path: &[u8]) -> bool {
    // These look like regular files, but hand out each byte only once.
    const QUEUES: [&[u8]; 3] = [b"/proc/kmsg", b"/sys/kernel/debug/", b"/sys/kernel/tracing/"];
    files::stat(path).is_ok_and(|found| found.is_file())
        && files::real_path(path).is_ok_and(|real| !QUEUES.iter().any(|queue| real.starts_with(queue)))
}

/// At most `most` bytes of a file. In a preview, only of a file that [`is_harmless_to_read`].
pub fn read_file(path: &[u8], most: usize) -> io::Result<Vec<u8>> {
    if gate::is_closed() && files::stat(path).is_ok() && !is_harmless_to_read(path) {
        gate::pass()?;
    }
    let flags = libc::O_NOCTTY | if gate::is_closed() { libc::O_NONBLOCK } else { 0 };
    sandbox::note_opening(files::path(path), flags);
    let file = OpenOptions::new().read(true).custom_flags(flags).open(files::path(path))?;
    let mut contents = Vec::new();
    file.take(most as u64).read_to_end(&mut contents)?;
    Ok(contents)
}

/// A new file that only this user can read, with a name that starts with `prefix`.
pub fn create_temporary(prefix: &[u8]) -> io::Result<(OwnedFd, BString)> {
    gate::pass()?;
    if sandbox::isolation() == Some(sandbox::Isolation::ReadOnly) {
        return sandbox::memory_files::create();
    }
    let (file, path) = nix::unistd::mkstemp(files::path(&[prefix, b"XXXXXX"].concat()))?;
    Ok((make_private(file)?, path.into_os_string().into_vec().into()))
}

pub fn rename(old: &[u8], new: &[u8]) -> io::Result<()> {
    gate::pass()?;
    std::fs::hard_link(files::path(old), files::path(new))?;
    remove(old)
}

pub fn remove(path: &[u8]) -> io::Result<()> {
    gate::pass()?;
    if sandbox::memory_files::remove(path) { Ok(()) } else { std::fs::remove_file(files::path(path)) }
}

/// A descriptor from which `contents` can be read, backed by a file without a name.
pub fn holding(contents: &[u8], prefix: &[u8]) -> io::Result<OwnedFd> {
    let (descriptor, path) = create_temporary(prefix)?;
    remove(&path)?;
    let mut file = File::from(descriptor);
    file.write_all(contents)?;
    file.rewind()?;
    Ok(file.into())
}

/// One read. A signal makes it fail as interrupted.
pub fn read(number: RawFd, buffer: &mut [u8]) -> io::Result<usize> {
    gate::pass()?;
    // SAFETY: the pointer and length describe `buffer`.
    Ok(Errno::result(unsafe { libc::read(number, buffer.as_mut_ptr().cast(), buffer.len()) })? as usize)
}

/// Up to `most` of the bytes that a read would give now, without taking them. Nothing if the system cannot tell.
pub fn peek(number: RawFd, most: usize) -> Option<Vec<u8>> {
    let mut bytes = vec![0; most];
    // SAFETY: lseek accepts any number and touches no memory.
    let offset = unsafe { libc::lseek(number, 0, libc::SEEK_CUR) };
    let length = if offset < 0 {
        super::platform::peek_pipe(number, &mut bytes)?
    } else {
        // SAFETY: the pointer and length describe `bytes`.
        let length = unsafe { libc::pread(number, bytes.as_mut_ptr().cast(), most, offset) };
        usize::try_from(length).ok()?
    };
    bytes.truncate(length);
    Some(bytes)
}

/// One line from a descriptor that can seek, which is left just after it. Nothing if it cannot seek.
/// It gives up on a line once that is longer than `most`.
pub fn read_line_at_once(number: RawFd, most: usize) -> Option<Vec<u8>> {
    // SAFETY: lseek accepts any number and touches no memory.
    let seek = |offset: usize| unsafe { libc::lseek(number, -(offset as libc::off_t), libc::SEEK_CUR) };
    if seek(0) < 0 || is_terminal(number) {
        return None;
    }
    let (mut line, mut block) = (Vec::new(), [0; 512]);
    while line.len() <= most
        && let Ok(length @ 1..) = read(number, &mut block)
    {
        let end = memchr::memchr(b'\n', &block[..length]).map(|newline| newline + 1);
        line.extend_from_slice(&block[..end.unwrap_or(length)]);
        if let Some(end) = end {
            seek(length - end);
            break;
        }
    }
    Some(line)
}

pub fn write_all(number: RawFd, bytes: &[u8]) -> io::Result<()> {
    write_unless(number, bytes, || false)
}

/// Drops the rest of `bytes` if, after a signal has cut a write short, the caller `gives_up`.
pub fn write_unless(number: RawFd, mut bytes: &[u8], gives_up: impl Fn() -> bool) -> io::Result<()> {
    gate::pass()?;
    while !bytes.is_empty() {
        // SAFETY: the pointer and length describe `bytes`.
        match Errno::result(unsafe { libc::write(number, bytes.as_ptr().cast(), bytes.len()) }) {
            Ok(written) => bytes = &bytes[written as usize..],
            Err(Errno::EINTR) => {}
            Err(error) => return Err(error.into()),
        }
        if !bytes.is_empty() && gives_up() {
            break;
        }
    }
    Ok(())
}

/// The system's message as zsh words it: `no such file or directory`.
pub fn describe(error: &io::Error) -> String {
    let mut text = error.to_string();
    text.truncate(text.find(" (os error").unwrap_or(text.len()));
    if let Some(first) = text.get_mut(..1).filter(|_| error.raw_os_error() != Some(libc::EIO)) {
        first.make_ascii_lowercase();
    }
    text
}
