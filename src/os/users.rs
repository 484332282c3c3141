//! The user and group databases.

use std::{
    ffi::{CStr, CString},
    io,
    os::unix::ffi::OsStringExt,
};

use bstr::BString;
use nix::unistd::{self, Group, User};

use super::gate;

fn user(name: &[u8]) -> Option<User> {
    User::from_name(str::from_utf8(name).ok()?).ok()?
}

pub fn home_of(name: &[u8]) -> Option<BString> {
    Some(user(name)?.dir.into_os_string().into_vec().into())
}

pub fn user_id(name: &[u8]) -> Option<u32> {
    Some(user(name)?.uid.as_raw())
}

pub fn group_id(name: &[u8]) -> Option<u32> {
    Some(Group::from_name(str::from_utf8(name).ok()?).ok()??.gid.as_raw())
}

pub fn user_name(id: u32) -> Option<String> {
    Some(User::from_uid(id.into()).ok()??.name)
}

pub fn primary_group(user: u32) -> Option<u32> {
    Some(User::from_uid(user.into()).ok()??.gid.as_raw())
}

pub fn group_name(id: u32) -> Option<String> {
    Some(Group::from_gid(id.into()).ok()??.name)
}

pub fn effective_user() -> u32 {
    nix::unistd::geteuid().as_raw()
}

pub fn effective_group() -> u32 {
    nix::unistd::getegid().as_raw()
}

pub fn host_name() -> BString {
    nix::unistd::gethostname().unwrap_or_default().into_vec().into()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Identity {
    User,
    EffectiveUser,
    Group,
    EffectiveGroup,
}

impl Identity {
    pub fn name(self) -> &'static str {
        match self {
            Self::User => "user ID",
            Self::EffectiveUser => "effective user ID",
            Self::Group => "group ID",
            Self::EffectiveGroup => "effective group ID",
        }
    }
}

pub fn id(identity: Identity) -> u32 {
    match identity {
        Identity::User => unistd::getuid().as_raw(),
        Identity::EffectiveUser => effective_user(),
        Identity::Group => unistd::getgid().as_raw(),
        Identity::EffectiveGroup => effective_group(),
    }
}

pub fn set_id(identity: Identity, id: u32) -> io::Result<()> {
    gate::pass()?;
    Ok(match identity {
        Identity::User => unistd::setuid(id.into()),
        Identity::EffectiveUser => unistd::seteuid(id.into()),
        Identity::Group => unistd::setgid(id.into()),
        Identity::EffectiveGroup => unistd::setegid(id.into()),
    }?)
}

/// Takes on a user's identity and groups. An unknown name changes nothing.
pub fn become_user(name: &[u8]) -> io::Result<()> {
    let Some(user) = user(name).filter(|user| user.uid != unistd::getuid()) else { return Ok(()) };
    gate::pass()?;
    let name = CString::new(name)?;
    // SAFETY: the name is NUL-terminated and outlives the call. If this fails, so does the next step.
    unsafe { libc::initgroups(name.as_ptr(), user.gid.as_raw() as _) };
    set_id(Identity::Group, user.gid.as_raw())?;
    set_id(Identity::User, user.uid.as_raw())
}

/// Makes the effective identities the real ones, as leaving PRIVILEGED does.
pub fn drop_privileges() -> io::Result<()> {
    for (real, effective) in
        [(Identity::Group, Identity::EffectiveGroup), (Identity::User, Identity::EffectiveUser)]
    {
        if id(real) != id(effective) {
            set_id(real, id(real))?;
        }
    }
    Ok(())
}

/// The name and number of each group that this process is in.
pub fn own_groups() -> Vec<(String, u32)> {
    let mut numbers = vec![0; 1024];
    // SAFETY: the buffer has room for the count that is passed.
    let count = unsafe { libc::getgroups(numbers.len() as _, numbers.as_mut_ptr()) };
    numbers.truncate(count.max(0) as usize);
    numbers.push(effective_group());
    numbers
        .into_iter()
        .filter_map(|number| Some((Group::from_gid(number.into()).ok()??.name, number)))
        .collect()
}

/// Each user's name and home directory.
pub fn all_homes() -> Vec<(BString, BString)> {
    let mut homes = Vec::new();
    // SAFETY: only the single-threaded shell walks the database. An entry's strings are NUL-terminated, and are
    // copied before the next call overwrites them.
    unsafe {
        libc::setpwent();
        while let Some(entry) = libc::getpwent().as_ref() {
            homes.push((
                CStr::from_ptr(entry.pw_name).to_bytes().into(),
                CStr::from_ptr(entry.pw_dir).to_bytes().into(),
            ));
        }
        libc::endpwent();
    }
    homes
}
