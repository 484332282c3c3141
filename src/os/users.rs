//! The user and group databases.

use std::os::unix::ffi::OsStringExt;

use bstr::BString;
use nix::unistd::{Group, User};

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

pub fn effective_user() -> u32 {
    nix::unistd::geteuid().as_raw()
}

pub fn effective_group() -> u32 {
    nix::unistd::getegid().as_raw()
}

pub fn host_name() -> BString {
    nix::unistd::gethostname().unwrap_or_default().into_vec().into()
}
