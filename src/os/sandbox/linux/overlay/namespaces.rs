//! Entering new namespaces, with the same user and group ids as outside.

use std::{
    fs::{self, File, Metadata},
    io::{self, Read, Write},
    os::unix::fs::MetadataExt,
    path::Path,
};

use nix::{
    fcntl::{OFlag, openat},
    mount::{MsFlags, mount},
    sched::{CloneFlags, unshare},
    sys::{stat::Mode, wait::waitpid},
    unistd::{getegid, geteuid},
};

use crate::os::{
    descriptor, process,
    sandbox::{OrRefuse, Refusal},
};

/// Which ids exist in the user namespace. Holding one shows that mounts made now are private.
#[derive(Clone, Copy)]
pub struct Identities {
    /// Only root can bring more than its own.
    has_all: bool,
    user: u32,
    group: u32,
}

impl Identities {
    /// Whether a copy of the file can have its owner and group.
    pub fn cover(self, file: &Metadata) -> bool {
        self.has_all || (file.uid(), file.gid()) == (self.user, self.group)
    }
}

pub fn enter() -> Result<Identities, Refusal> {
    let advice = remedy();
    let (user, group) = (geteuid().as_raw(), getegid().as_raw());
    let own = File::open("/proc/self").or_refuse("open /proc/self", "Mount /proc.")?;
    let has_all = match user {
        0 => unshare_with_all_ids(&own),
        _ => unshare(CloneFlags::CLONE_NEWUSER).map(|()| false).map_err(io::Error::from),
    };
    let has_all = has_all.or_refuse("create a user namespace", advice)?;
    if !has_all {
        let settings =
            [("setgroups", "deny".into()), ("gid_map", identity(group, 1)), ("uid_map", identity(user, 1))];
        let written = settings.iter().try_for_each(|(name, text)| write_setting(&own, name, text));
        written.or_refuse("keep this user's id in a user namespace", advice)?;
    }
    let others = CloneFlags::CLONE_NEWNS
        | CloneFlags::CLONE_NEWPID
        | CloneFlags::CLONE_NEWNET
        | CloneFlags::CLONE_NEWIPC
        | CloneFlags::CLONE_NEWUTS;
    unshare(others).or_refuse("create mount, process and network namespaces", advice)?;
    mount(None::<&str>, "/", None::<&str>, MsFlags::MS_REC | MsFlags::MS_PRIVATE, None::<&str>)
        .or_refuse("make the mounts private", advice)?;
    Ok(Identities { has_all, user, group })
}

/// Only a process that stays outside may map other users' ids. False if it could not.
fn unshare_with_all_ids(own: &File) -> io::Result<bool> {
    let pipe = descriptor::pipe()?;
    let Some(mapper) = process::fork()? else {
        drop(pipe.writer);
        let map = |name| write_setting(own, name, &all_ids(name)?);
        let mapped = File::from(pipe.reader)
            .read_exact(&mut [0])
            .and_then(|()| map("gid_map"))
            .and_then(|()| map("uid_map"));
        process::exit(mapped.is_err().into())
    };
    let mut go = File::from(pipe.writer);
    let entered =
        unshare(CloneFlags::CLONE_NEWUSER).map_err(io::Error::from).and_then(|()| go.write_all(&[0]));
    drop(go);
    let ending = waitpid(mapper, None)?;
    entered.map(|()| ending == nix::sys::wait::WaitStatus::Exited(mapper, 0))
}

/// A map of every id of the present namespace to itself.
fn all_ids(map: &str) -> io::Result<String> {
    let range = |line: &str| {
        let mut numbers = line.split_whitespace().flat_map(str::parse);
        Some(identity(numbers.next()?, numbers.nth(1)?))
    };
    Ok(fs::read_to_string(Path::new("/proc/self").join(map))?.lines().filter_map(range).collect())
}

fn identity(first: u32, count: u32) -> String {
    format!("{first} {first} {count}\n")
}

fn write_setting(process: &File, name: &str, text: &str) -> io::Result<()> {
    File::from(openat(process, name, OFlag::O_WRONLY, Mode::empty())?).write_all(text.as_bytes())
}

/// What would most likely allow user namespaces here.
fn remedy() -> &'static str {
    let is = |setting, value| {
        fs::read_to_string(Path::new("/proc/sys").join(setting)).is_ok_and(|text| text.trim() == value)
    };
    if is("user/max_user_namespaces", "0") {
        "An administrator can allow them: sysctl user.max_user_namespaces=15000"
    } else if is("kernel/unprivileged_userns_clone", "0") {
        "An administrator can allow them: sysctl kernel.unprivileged_userns_clone=1"
    } else if is("kernel/apparmor_restrict_unprivileged_userns", "1") {
        "AppArmor restricts them. An administrator can give zstep a profile with the rule `userns,` or lift \
         the restriction: sysctl kernel.apparmor_restrict_unprivileged_userns=0"
    } else {
        "The kernel must have user namespaces, and a container or sandbox must allow them (for Docker: \
         --security-opt seccomp=unconfined --security-opt apparmor=unconfined --security-opt \
         systempaths=unconfined). A chroot cannot."
    }
}
