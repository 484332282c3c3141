//! `rm`, `chmod`, `chown` and `chgrp`, which can work through whole trees.

use std::io;

use bstr::{BString, ByteSlice};

use super::{ANY, expect_arguments, failure, is_agreed, permissions_in};
use crate::{
    exec::{
        Shell,
        builtins::{
            Call, Failure, Outcome,
            data::{for_each, for_each_argument},
        },
        with_stack,
    },
    expand::Host,
    os::{entries::Entry, users},
};

type Visit<'a> = &'a dyn Fn(&mut Shell, &mut Call, &Entry) -> Outcome;

fn visit_operands(shell: &mut Shell, call: &mut Call, visit: Visit) -> Outcome {
    for_each_argument(shell, call, |shell, call, path| {
        match if call.has(b's') { Entry::without_links(&path) } else { Ok(Entry::at(&path)) } {
            Ok(entry) => visit(shell, call, &entry),
            Err(error) => unless_forced(call, &path, error),
        }
    })
}

fn visit_children(shell: &mut Shell, call: &mut Call, directory: &Entry, visit: Visit) -> Outcome {
    match directory.children() {
        Ok(children) => for_each(shell, call, children, |shell, call, child| {
            shell.check_interrupt()?;
            with_stack(|| visit(shell, call, &child))
        }),
        Err(error) => unless_forced(call, &directory.path, error),
    }
}

/// `rm -f` keeps quiet about every failure.
fn unless_forced(call: &Call, path: &BString, error: io::Error) -> Outcome {
    match failure(path, error) {
        Failure::Message { .. } if call.has(b'f') => Ok(0),
        failure => Err(failure),
    }
}

pub fn rm(shell: &mut Shell, call: &mut Call) -> Outcome {
    expect_arguments(call, 1..=ANY)?;
    visit_operands(shell, call, &remove)
}

fn remove(shell: &mut Shell, call: &mut Call, entry: &Entry) -> Outcome {
    let status = match entry.status() {
        Ok(status) => status,
        Err(error) => return unless_forced(call, &entry.path, error),
    };
    let descends = status.is_directory && !call.has(b'd');
    if descends && !call.has(b'r') && !call.has(b'R') {
        return unless_forced(call, &entry.path, io::Error::from_raw_os_error(libc::EISDIR));
    }
    let inside = if descends { visit_children(shell, call, entry, &remove)? } else { 0 };
    if !is_agreed(shell, call, "remove", entry, &status)? {
        return Ok(inside);
    }
    let removed = if descends { entry.remove_directory() } else { entry.unlink() };
    removed.map_or_else(|error| unless_forced(call, &entry.path, error), |()| Ok(inside))
}

/// Changes an entry, and with `-R` then what is inside it.
fn change(
    shell: &mut Shell,
    call: &mut Call,
    entry: &Entry,
    apply: &dyn Fn(&Entry) -> io::Result<()>,
) -> Outcome {
    let own = for_each(shell, call, [entry], |_, _, entry| {
        apply(entry).map(|()| 0).map_err(|error| failure(&entry.path, error))
    })?;
    if !call.has(b'R') || !entry.status().is_ok_and(|status| status.is_directory) {
        return Ok(own);
    }
    Ok(own.max(visit_children(shell, call, entry, &|shell, call, child| change(shell, call, child, apply))?))
}

fn take_setting(call: &mut Call) -> Result<BString, Failure> {
    expect_arguments(call, 2..=ANY)?;
    Ok(call.arguments.remove(0))
}

pub fn chmod(shell: &mut Shell, call: &mut Call) -> Outcome {
    let permissions = permissions_in(&take_setting(call)?)?;
    visit_operands(shell, call, &|shell, call, entry| {
        change(shell, call, entry, &|it| it.set_permissions(permissions))
    })
}

pub fn chgrp(shell: &mut Shell, call: &mut Call) -> Outcome {
    let group = group_id(&take_setting(call)?)?;
    set_owners(shell, call, None, Some(group))
}

pub fn chown(shell: &mut Shell, call: &mut Call) -> Outcome {
    let owners = take_setting(call)?;
    let (user, group) = match owners.split_once_str(":").or_else(|| owners.split_once_str(".")) {
        None => (Some(user_id(&owners)?), None),
        Some((b"", group)) => (None, Some(group_id(group)?)),
        Some((user, b":" | b".")) => (Some(user_id(user)?), None),
        Some((user, b"")) => {
            let id = user_id(user)?;
            (Some(id), Some(users::primary_group(id).ok_or_else(|| no_such("user", user))?))
        }
        Some((user, group)) => (Some(user_id(user)?), Some(group_id(group)?)),
    };
    set_owners(shell, call, user, group)
}

fn set_owners(shell: &mut Shell, call: &mut Call, user: Option<u32>, group: Option<u32>) -> Outcome {
    let follows_links = !call.has(b'h');
    let apply = |entry: &Entry| entry.set_owner(user, group, follows_links);
    visit_operands(shell, call, &|shell, call, entry| change(shell, call, entry, &apply))
}

fn no_such(kind: &str, name: &[u8]) -> Failure {
    Failure::new([name, b": no such ", kind.as_bytes()].concat())
}

fn user_id(name: &[u8]) -> Result<u32, Failure> {
    users::user_id(name).or_else(|| name.to_str().ok()?.parse().ok()).ok_or_else(|| no_such("user", name))
}

fn group_id(name: &[u8]) -> Result<u32, Failure> {
    users::group_id(name).or_else(|| name.to_str().ok()?.parse().ok()).ok_or_else(|| no_such("group", name))
}
