//! Seccomp filters that hand calls to a [listener](super::listener), which seccompiler cannot express.

use std::{
    io,
    mem::offset_of,
    os::fd::{FromRawFd, OwnedFd},
};

use libc::{
    BPF_ABS, BPF_ALU, BPF_AND, BPF_JEQ, BPF_JGE, BPF_JMP, BPF_LD, BPF_RET, seccomp_data, sock_filter,
};
use nix::errno::Errno;

/// As the kernel's audit numbers them: 64 bits, little-endian, and the machine of an ELF header.
const ARCHITECTURE: u32 = 0xC000_0000
    | if cfg!(target_arch = "x86_64") {
        62
    } else if cfg!(target_arch = "aarch64") {
        183
    } else {
        243
    };
/// The x32 calls share the architecture of x86-64, and are numbered from here.
const FIRST_X32_CALL: u32 = 1 << 30;

pub fn is_native(call: &seccomp_data) -> bool {
    call.arch == ARCHITECTURE && (call.nr as u32) < FIRST_X32_CALL
}

#[derive(Clone, Copy)]
pub enum Action {
    Allow,
    Fail(Errno),
    /// The listener decides. Without one, the call fails.
    Ask,
    Kill,
}

impl Action {
    fn instruction(self) -> sock_filter {
        let code = match self {
            Self::Allow => libc::SECCOMP_RET_ALLOW,
            Self::Fail(error) => libc::SECCOMP_RET_ERRNO | error as u32,
            Self::Ask => libc::SECCOMP_RET_USER_NOTIF,
            Self::Kill => libc::SECCOMP_RET_KILL_PROCESS,
        };
        statement(BPF_RET, code)
    }
}

/// Holds if the bits `mask` of an argument's low half are `value`.
#[derive(Clone, Copy)]
pub struct Test {
    pub argument: usize,
    pub mask: i32,
    pub value: i32,
}

pub fn equals(argument: usize, value: i32) -> Test {
    Test { argument, mask: !0, value }
}

/// The first rule that matches a call decides. Between rules, the accumulator holds the call's number.
pub struct Filter(Vec<sock_filter>);

impl Filter {
    /// `foreign` is for the calls of other architectures, whose numbers mean other things.
    pub fn new(foreign: Action) -> Self {
        Self(vec![
            load(offset_of!(seccomp_data, arch)),
            jump(BPF_JEQ, ARCHITECTURE, 0, 2),
            load(offset_of!(seccomp_data, nr)),
            jump(BPF_JGE, FIRST_X32_CALL, 0, 1),
            foreign.instruction(),
        ])
    }

    pub fn always(&mut self, calls: &[i64], action: Action) {
        self.0
            .extend(calls.iter().flat_map(|&call| [jump(BPF_JEQ, call as u32, 0, 1), action.instruction()]));
    }

    pub fn when(&mut self, call: i64, tests: &[Test], action: Action) {
        let to_end = |tests_left: usize| (3 * tests_left + 1) as u8;
        self.0.push(jump(BPF_JEQ, call as u32, 0, to_end(tests.len())));
        for (index, test) in tests.iter().enumerate() {
            self.0.extend([
                load(offset_of!(seccomp_data, args) + 8 * test.argument),
                statement(BPF_ALU | BPF_AND, test.mask as u32),
                jump(BPF_JEQ, test.value as u32, 0, to_end(tests.len() - index - 1)),
            ]);
        }
        self.0.extend([action.instruction(), load(offset_of!(seccomp_data, nr))]);
    }

    pub fn otherwise(mut self, action: Action) -> Program {
        self.0.push(action.instruction());
        Program(self.0)
    }
}

pub struct Program(Vec<sock_filter>);

impl Program {
    pub fn install(&self) -> io::Result<()> {
        Ok(self.install_with(0).map(drop)?)
    }

    /// Fails where an earlier filter, such as a container's, has a listener already.
    pub fn install_with_listener(&self) -> io::Result<OwnedFd> {
        let listening = libc::SECCOMP_FILTER_FLAG_NEW_LISTENER;
        // From Linux 5.19 on, a signal need not interrupt a call that the listener is working on.
        let number = match self.install_with(listening | libc::SECCOMP_FILTER_FLAG_WAIT_KILLABLE_RECV) {
            Err(Errno::EINVAL) => self.install_with(listening),
            result => result,
        }?;
        // SAFETY: the descriptor is new, so nothing else owns it.
        Ok(unsafe { OwnedFd::from_raw_fd(number as i32) })
    }

    fn install_with(&self, flags: libc::c_ulong) -> nix::Result<libc::c_long> {
        let program = libc::sock_fprog { len: self.0.len() as u16, filter: self.0.as_ptr().cast_mut() };
        // SAFETY: `program` describes live instructions, which the kernel only copies.
        Errno::result(unsafe {
            libc::syscall(libc::SYS_seccomp, libc::SECCOMP_SET_MODE_FILTER, flags, &raw const program)
        })
    }
}

fn statement(code: u32, value: u32) -> sock_filter {
    sock_filter { code: code as u16, jt: 0, jf: 0, k: value }
}

fn load(offset: usize) -> sock_filter {
    statement(BPF_LD | BPF_ABS, offset as u32)
}

/// Skips so many instructions if the comparison holds, and so many if not.
fn jump(comparison: u32, value: u32, if_so: u8, if_not: u8) -> sock_filter {
    sock_filter { jt: if_so, jf: if_not, ..statement(BPF_JMP | comparison, value) }
}
