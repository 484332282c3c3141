//! The read-only isolation, for systems without user namespaces: programs run and read, and change nothing.
//!
//! The line's seccomp filter [allows](allowed) the calls that touch nothing outside it, and the first process
//! [answers](calls) the rest. Landlock holds both of them, as a second wall and to keep them from the memory and
//! descriptors of other processes.

mod allowed;
mod calls;
mod groups;
pub mod memory_files;
mod opening;

use std::{env, fs, io, os::fd::OwnedFd, path::Path};

use landlock::{
    ABI, Access, AccessFs, AccessNet, Ruleset, RulesetAttr, RulesetCreatedAttr, RulesetError, RulesetStatus,
    Scope, path_beneath_rules,
};
use nix::sys::{prctl, resource::Resource};

use self::{groups::Groups, opening::Opener};
use super::{
    init::Confinement,
    listener::{Call, Reply},
    privileges,
};
use crate::{
    budgets::trial::DISK,
    os::{
        process::{self, Pid},
        sandbox::{Isolation, OrRefuse, RESOURCES, Refusal},
    },
};

/// DAC_OVERRIDE and DAC_READ_SEARCH, so that root reads what it can read outside.
const ROOT_KEEPS: u64 = 0b110;

pub struct ReadOnly {
    groups: Groups,
    opener: Opener,
}

impl ReadOnly {
    pub fn prepare() -> Result<Self, Refusal> {
        // In the `/proc` of another process namespace, a caller's id would name some other process.
        let own =
            fs::read_link("/proc/self").ok().filter(|own| own == Path::new(&process::own_id().to_string()));
        own.ok_or(io::ErrorKind::NotFound).or_refuse("find this process in /proc", "Mount /proc.")?;
        Ok(Self {
            groups: Groups::default(),
            opener: Opener::new().or_refuse("make a file in memory", RESOURCES)?,
        })
    }
}

impl Confinement for ReadOnly {
    const ISOLATION: Isolation = Isolation::ReadOnly;
    const NEEDS: &str = "A read-only trial needs Linux 5.14 or later with Landlock switched on, and a seccomp \
                         listener of its own.";

    fn enter(&mut self) -> Result<(), Refusal> {
        prctl::set_child_subreaper(true).or_refuse("adopt the line's orphans", Self::NEEDS)?;
        // Only files in memory can grow.
        privileges::cap(Resource::RLIMIT_FSIZE, DISK.get() as u64)
            .and_then(|()| privileges::give_up(ROOT_KEEPS, tasks_of_the_system()?))
            .or_refuse("give up privileges", Self::NEEDS)?;
        enter_landlock().or_refuse("restrict files with Landlock", Self::NEEDS)
    }

    fn confine_line(&self) -> io::Result<Option<OwnedFd>> {
        // From a domain within its own, the first process is as far out of reach as any other.
        enter_landlock()?;
        allowed::program().install_with_listener().map(Some)
    }

    fn admit(&mut self, line: Pid) -> io::Result<()> {
        Ok(self.groups.tie(line, |_| true)?)
    }

    fn answer(&mut self, call: &Call) -> Reply {
        calls::answer(call, &mut self.groups, &self.opener)
    }

    fn count_processes(&self) -> usize {
        self.groups.members().count()
    }

    fn clear(&mut self) {
        self.groups.kill_and_reap();
    }
}

/// Without a user namespace the limit on tasks counts all of the user's, of which there are at most so many.
fn tasks_of_the_system() -> io::Result<u64> {
    let load = fs::read_to_string("/proc/loadavg")?;
    let total = load.split(['/', ' ']).nth(4).and_then(|total| total.parse().ok());
    total.ok_or(io::ErrorKind::InvalidData.into())
}

fn enter_landlock() -> io::Result<()> {
    match restrict(newest_abi()).map_err(io::Error::other)? {
        RulesetStatus::NotEnforced => Err(io::Error::other("this kernel has none, or has it switched off")),
        _ => Ok(()),
    }
}

/// A kernel with an older ABI enforces what it knows of this. The filter relies on nothing past the first.
fn restrict(abi: ABI) -> Result<RulesetStatus, RulesetError> {
    let mut ruleset = Ruleset::default().handle_access(AccessFs::from_write(abi))?;
    if abi >= ABI::V4 {
        ruleset = ruleset.handle_access(AccessNet::from_all(abi))?;
    }
    if abi >= ABI::V6 {
        ruleset = ruleset.scope(Scope::from_all(abi))?;
    }
    let devices = opening::DEVICES.map(|(path, _)| path);
    let rules = path_beneath_rules(devices, AccessFs::from_write(abi) & AccessFs::from_file(abi));
    Ok(ruleset.create()?.add_rules(rules)?.restrict_self()?.ruleset)
}

/// Tests lower it in a debug build, to stand for an older kernel.
fn newest_abi() -> ABI {
    let forced = env::var("ZSTEP_LANDLOCK_ABI").ok().filter(|_| cfg!(debug_assertions));
    forced.and_then(|number| number.parse::<i32>().ok()).map_or(ABI::V6, ABI::from).clamp(ABI::V1, ABI::V6)
}
