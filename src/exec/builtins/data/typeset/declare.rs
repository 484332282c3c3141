//! Declaring one parameter: making it, making it local, or changing its type and attributes.

use bstr::ByteSlice;

use super::{
    super::as_own,
    Call, Failure, Operand, Outcome,
    flags::{Flags, Letters},
    listing::{self, Form},
    valid_name,
};
use crate::{
    error::Error,
    exec::Shell,
    expand::assign::Assigned,
    options::Opt,
    state::{Attributes, Declaration, Presence, State, Type},
};

#[derive(Clone, Copy)]
pub struct Request {
    pub flags: Flags,
    /// Inside a function, it makes a parameter of that function's own.
    pub local: bool,
}

impl Request {
    /// Whether it makes a new parameter that hides `old`.
    pub fn hides(&self, old: &Declaration, state: &State) -> bool {
        self.local && old.level != state.parameters.level()
    }
}

fn refusal(name: impl AsRef<[u8]>, problem: &str) -> Failure {
    Failure::Fatal([name.as_ref(), b": ", problem.as_bytes()].concat().into())
}

fn is_list(value: &Assigned) -> bool {
    !matches!(value, Assigned::Scalar(_))
}

pub fn declare(
    shell: &mut Shell,
    call: &mut Call,
    request: Request,
    Operand { target, value }: Operand,
) -> Outcome {
    if target.contains(&b'[') && target.ends_with(b"]") {
        return assign_element(shell, request, &target, value);
    }
    let name = target.to_str().unwrap_or_default();
    if !request.local || shell.state.parameters.level() == 0 {
        shell.state.check_not_lacking(name)?;
    }
    let old = shell.state.declaration(name).filter(|old| is_reused(old, &shell.state));
    // `export name` keeps the value, if there is one.
    if value.is_none() && !(request.local && shell.state.scope_of(name) < shell.state.parameters.level()) {
        shell.state.note_presence_read(name);
    }
    let flags = &request.flags;
    match old {
        Some(old) if !request.hides(&old, &shell.state) && !old.awaits_module => {
            if !flags.is_empty() {
                shell.state.withhold_from_environment(name, false);
            }
            redeclare(shell, call, flags, name, &old, value)?
        }
        Some(old) if stays_special(&old, flags) && request.hides(&old, &shell.state) => {
            localise_special(shell, flags, name, &old, value)?
        }
        Some(old) if old.awaits_module && !request.hides(&old, &shell.state) => {
            shell.state.describe(name);
            redeclare(shell, call, flags, name, &old, value)?;
        }
        Some(_) => create(shell, request, name, value)?,
        // A preview cannot know what `export $(command)` would declare, and doubts every parameter.
        None if !call.known && shell.state.identifier(&target).is_none() => {}
        None => create(shell, request, valid_name(shell, &target)?, value)?,
    }
    Ok(0)
}

/// A parameter without a value is made anew, unless POSIX wants its `export` or `readonly` to last.
fn is_reused(old: &Declaration, state: &State) -> bool {
    let Attributes { special, tied, exported, readonly, .. } = old.attributes;
    match old.presence {
        Presence::Set => true,
        Presence::Unset => special,
        Presence::Declared | Presence::Marked => {
            tied || (state.on(Opt::PosixBuiltins) && (exported || readonly))
        }
    }
}

pub fn stays_special(old: &Declaration, flags: &Flags) -> bool {
    let is_hidden = flags.on.has(b'h') || (old.attributes.hide && !flags.off.has(b'h'));
    old.attributes.special && !is_hidden && !old.awaits_module
}

fn assign_element(shell: &mut Shell, request: Request, target: &[u8], value: Option<Assigned>) -> Outcome {
    let name = valid_name(shell, target.split_str("[").next().unwrap_or_default())?;
    let level = shell.state.declaration(name).map_or(0, |old| old.level);
    let value = value.unwrap_or(Assigned::Scalar(Default::default()));
    match request.flags.on.kind() {
        _ if request.flags.on.has(b'r') => Err(refusal(target, "can't create readonly array elements")),
        _ if request.local && level != shell.state.parameters.level() => {
            Err(refusal(target, "can't create local array elements"))
        }
        Some(kind) if kind.is_number() => {
            Err(refusal(target, "inconsistent array element or slice assignment"))
        }
        Some(_) if !is_list(&value) => Err(refusal(target, "inconsistent type for assignment")),
        _ => {
            shell.state.exempt_from_scope_warning(name);
            shell.expander().assign_to(target, value, false)?;
            Ok(0)
        }
    }
}

fn check_value(name: &str, kind: Type, value: Option<&Assigned>) -> Result<(), Failure> {
    match value {
        Some(value) if is_list(value) != kind.has_elements() => {
            Err(refusal(name, "inconsistent type for assignment"))
        }
        _ => Ok(()),
    }
}

fn create(
    shell: &mut Shell,
    Request { flags, local }: Request,
    name: &str,
    value: Option<Assigned>,
) -> Result<(), Failure> {
    let kind = flags.on.kind().unwrap_or(if value.as_ref().is_some_and(is_list) {
        Type::Array
    } else {
        Type::Scalar
    });
    check_value(name, kind, value.as_ref())?;
    let state = &mut shell.state;
    state.check_unrestricted(name).map_err(as_own)?;
    let is_posix_mark = state.on(Opt::PosixBuiltins) && flags.on.overlaps(Letters::of(b"rx"));
    let presence = match value {
        None if state.on(Opt::TypesetToUnset) => Presence::Declared,
        None if is_posix_mark => Presence::Marked,
        _ => Presence::Set,
    };
    let attributes = flags.applied_to(Attributes { exported: state.on(Opt::AllExport), ..Attributes::NONE });
    state.declare(name, kind, attributes, local, presence);
    state.withhold_from_environment(name, value.is_none());
    finish(shell, &flags, name, value)
}

/// Assigns the value, if there is one, and only then applies `-r`.
pub fn finish(shell: &mut Shell, flags: &Flags, name: &str, value: Option<Assigned>) -> Result<(), Failure> {
    let assigned = value.map_or(Ok(()), |value| {
        shell.state.exempt_from_scope_warning(name);
        shell.expander().assign_to(name.as_bytes(), value, false)
    });
    if flags.on.has(b'r') {
        shell.state.attributes_mut(name).into_iter().for_each(|attributes| attributes.readonly = true);
    }
    Ok(assigned?)
}

/// The type that a parameter of type `old` is to have.
fn new_kind(old: &Declaration, flags: &Flags, value: Option<&Assigned>) -> Type {
    let remaining = Letters::describing(old.kind, &old.attributes).without(flags.off).kind();
    match flags.on.kind().or(remaining).unwrap_or(Type::Scalar) {
        kind if !kind.has_elements()
            && flags.on.kind().is_none()
            && !flags.off.has(b'a')
            && value.is_some_and(is_list) =>
        {
            Type::Array
        }
        kind => kind,
    }
}

/// Of the special parameters only `$SECONDS` can change its type, and none can stop being read-only.
fn check_special_change(name: &str, old: &Declaration, kind: Type, flags: &Flags) -> Result<(), Failure> {
    let is_allowed = kind == old.kind || (name == "SECONDS" && kind.is_number());
    if is_allowed && !(old.attributes.readonly && flags.off.has(b'r')) {
        return Ok(());
    }
    Err(refusal(name, "can't change type of a special parameter"))
}

pub fn localise_special(
    shell: &mut Shell,
    flags: &Flags,
    name: &str,
    old: &Declaration,
    value: Option<Assigned>,
) -> Result<(), Failure> {
    let kind = new_kind(old, flags, value.as_ref());
    check_special_change(name, old, kind, flags)?;
    shell.state.check_unrestricted(name).map_err(as_own)?;
    let base = if kind == old.kind { old.attributes.base } else { 0 };
    let attributes =
        flags.applied_to(Attributes { base, float_style: old.attributes.float_style, ..Attributes::NONE });
    shell.state.localise_special(name, attributes, value.is_some())?;
    if kind != old.kind {
        shell.state.retype_special(name, kind);
    }
    finish(shell, flags, name, value)
}

fn redeclare(
    shell: &mut Shell,
    call: &mut Call,
    flags: &Flags,
    name: &str,
    old: &Declaration,
    value: Option<Assigned>,
) -> Result<(), Failure> {
    let kind = new_kind(old, flags, value.as_ref());
    if old.attributes.special {
        check_special_change(name, old, kind, flags)?;
    } else if old.attributes.readonly
        && shell.state.on(Opt::PosixBuiltins)
        && (flags.off.has(b'r') || !flags.on.overlaps(Letters::of(b"rx")))
    {
        return Err(Error::about("read-only variable", name).into());
    } else if kind.is_number() && !old.kind.has_elements() && value.as_ref().is_some_and(is_list) {
        return Err(refusal(name, "can't assign array value to non-array"));
    } else if kind != old.kind {
        return retype(shell, flags, name, old, kind, value);
    }
    check_value(name, kind, value.as_ref())?;
    if flags.is_empty() && value.is_none() {
        let is_query =
            b"gkz".iter().all(|&letter| call.sign(letter).is_none()) && old.presence == Presence::Set;
        if is_query && (call.has(b'm') || !shell.state.on(Opt::TypesetSilent)) {
            listing::print(&shell.state, call, name, old, Form::Asked);
        }
        return Ok(());
    }
    shell.state.check_unrestricted(name).map_err(as_own)?;
    let mut attributes = old.attributes;
    if kind != old.kind {
        shell.state.retype_special(name, kind);
        attributes.base = 0;
    }
    shell.state.attributes_mut(name).into_iter().for_each(|stored| *stored = flags.applied_to(attributes));
    if value.is_none() && !flags.on.has(b'r') && !attributes.tied {
        shell.state.give_empty_value(name);
    }
    if flags.on.has(b'U') {
        shell.state.apply_uniqueness(name)?;
    }
    finish(shell, flags, name, value)
}

/// Makes the parameter anew in its old scope. It stays exported and read-only, and a single value is converted.
fn retype(
    shell: &mut Shell,
    flags: &Flags,
    name: &str,
    old: &Declaration,
    kind: Type,
    value: Option<Assigned>,
) -> Result<(), Failure> {
    check_value(name, kind, value.as_ref())?;
    let kept = Attributes {
        readonly: old.attributes.readonly,
        exported: old.attributes.exported,
        ..Attributes::NONE
    };
    let flags = flags.with(Letters::describing(kind, &kept).without(Letters::of(b"EF")));
    let converts = !kind.has_elements() && !old.kind.has_elements();
    let value =
        value.or_else(|| converts.then(|| Assigned::Scalar(shell.state.scalar(name).unwrap_or_default())));
    shell.state.attributes_mut(name).into_iter().for_each(|attributes| attributes.readonly = false);
    shell.state.unset(name)?;
    create(shell, Request { flags, local: false }, name, value)
}
