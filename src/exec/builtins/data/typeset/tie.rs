//! `typeset -T SCALAR array separator`.

use super::{
    Call, Failure, Operand, Outcome,
    declare::{self, Request},
    fatal,
    flags::{Flags, Letters},
    valid_name,
};
use crate::{
    error::Error,
    exec::Shell,
    expand::assign::Assigned,
    options::Opt,
    state::{Attributes, Declaration, Presence, Type},
};

pub fn tie(shell: &mut Shell, call: &Call, request: Request, operands: Vec<Operand>) -> Outcome {
    if request.flags.off.has(b'T') {
        return Err(Failure::Fatal("use unset to remove tied variables".into()));
    }
    if call.sign(b'm').is_some() {
        return Err(Failure::new("incompatible options for -T"));
    }
    let mut operands = operands.into_iter();
    let (scalar, array) = operands
        .next()
        .zip(operands.next())
        .ok_or_else(|| Failure::new("-T requires names of scalar and array"))?;
    let separator = match operands.next() {
        Some(Operand { value: Some(_), .. }) => {
            return Err(Failure::new("third argument of tie must be join character"));
        }
        Some(Operand { target, .. }) => target.first().copied().unwrap_or(0),
        None => b':',
    };
    if operands.next().is_some() {
        return Err(Failure::new("too many arguments for -T"));
    }
    check_operands(&scalar, &array)?;
    let pair = Pair {
        scalar: valid_name(shell, &scalar.target)?,
        array: valid_name(shell, &array.target)?,
        separator,
    };
    let inherited = pair.prepare(shell, request)?;
    let text = scalar.value.or(inherited.filter(|_| array.value.is_none()));
    declare::finish(shell, &request.flags, pair.scalar, text)?;
    // The array is read-only before it gets its value, so `readonly -T A a=(x)` fails.
    declare::finish(shell, &request.flags, pair.array, None)?;
    declare::finish(shell, &request.flags, pair.array, array.value)?;
    Ok(0)
}

fn check_operands(scalar: &Operand, array: &Operand) -> Result<(), Failure> {
    if let Some(element) = [scalar, array].into_iter().find(|operand| operand.target.contains(&b'[')) {
        return Err(fatal("can't tie array elements", &element.target));
    }
    match (&scalar.value, &array.value) {
        (Some(Assigned::Array(_) | Assigned::Keyed(_)), _) => {
            Err(Failure::about("first argument of tie must be scalar", &scalar.target))
        }
        (_, Some(Assigned::Scalar(_))) => {
            Err(Failure::about("second argument of tie must be array", &array.target))
        }
        _ if scalar.target == array.target => Err(fatal("can't tie a variable to itself", &scalar.target)),
        (Some(_), Some(_)) => Err(fatal("only one tied parameter can have value", &scalar.target)),
        _ => Ok(()),
    }
}

struct Pair<'a> {
    scalar: &'a str,
    array: &'a str,
    separator: u8,
}

impl Pair<'_> {
    /// Leaves both parameters declared and tied, and gives the scalar's text if that has yet to be split.
    fn prepare(&self, shell: &mut Shell, request: Request) -> Result<Option<Assigned>, Failure> {
        let state = &shell.state;
        let is_used = |old: &Declaration| {
            old.presence != Presence::Unset
                && (!request.hides(old, state) || declare::stays_special(old, &request.flags))
        };
        let [scalar, array] = [self.scalar, self.array].map(|name| state.declaration(name).filter(is_used));
        if scalar.as_ref().is_some_and(|old| old.attributes.special && old.kind == Type::Array) {
            return Err(Failure::Fatal(
                format!("{}: can't change type of a special parameter", self.scalar).into(),
            ));
        }
        self.check_special(self.scalar, scalar.as_ref(), self.array)?;
        self.check_special(self.array, array.as_ref(), self.scalar)?;
        match scalar.as_ref().and_then(|old| old.tie.as_ref()) {
            Some(_) if scalar.as_ref().is_some_and(|old| old.kind == Type::Array) => {
                Err(Failure::about("already tied as non-scalar", self.scalar))
            }
            Some((partner, separator)) if **partner == *self.array => {
                self.retie(shell, request)?;
                let text = (*separator != self.separator).then(|| shell.state.scalar(self.scalar));
                Ok(text.flatten().map(Assigned::Scalar))
            }
            Some(_) => Err(Failure::about("can't tie already tied scalar", self.scalar)),
            None => self.create(shell, request, scalar.as_ref(), array.as_ref()),
        }
    }

    fn check_special(&self, name: &str, old: Option<&Declaration>, other: &str) -> Result<(), Failure> {
        match old.filter(|old| old.attributes.special).map(|old| &old.tie) {
            Some(Some((partner, _))) if **partner != *other => Err(Failure::new(format!(
                "{name} special parameter can only be tied to special parameter {partner}"
            ))),
            Some(Some(_)) if self.separator != b':' => {
                Err(Failure::new("cannot change the join character of special tied parameters"))
            }
            Some(None) => {
                Err(Failure::Fatal(format!("{name}: can't change type of a special parameter").into()))
            }
            _ => Ok(()),
        }
    }

    /// Only the scalar is ever exported.
    fn flags_for(&self, name: &str, flags: Flags) -> Flags {
        let mut flags = flags;
        if name == self.array {
            flags.on = flags.on.without(Letters::of(b"x"));
        }
        flags
    }

    fn retie(&self, shell: &mut Shell, request: Request) -> Result<(), Failure> {
        for name in [self.scalar, self.array] {
            let (flags, state) = (self.flags_for(name, request.flags), &mut shell.state);
            if state.declaration(name).is_some_and(|old| request.hides(&old, state)) {
                state.localise_special(name, flags.applied_to(Attributes::NONE), false)?;
            }
            state
                .attributes_mut(name)
                .into_iter()
                .for_each(|attributes| *attributes = flags.applied_to(*attributes));
        }
        shell.state.tie(self.scalar, self.array, self.separator);
        Ok(shell.state.apply_uniqueness(self.array)?)
    }

    fn create(
        &self,
        shell: &mut Shell,
        request: Request,
        old: Option<&Declaration>,
        array: Option<&Declaration>,
    ) -> Result<Option<Assigned>, Failure> {
        let state = &mut shell.state;
        if old.is_some_and(|old| old.attributes.readonly && !old.kind.has_elements()) {
            return Err(Error::about("read-only variable", self.scalar).into());
        }
        let text = old.filter(|old| !old.kind.has_elements()).and_then(|_| state.scalar(self.scalar));
        let exported = state.on(Opt::AllExport) || old.is_some_and(|old| old.attributes.exported);
        let is_array_exported = state.on(Opt::AllExport) || array.is_some_and(|old| old.attributes.exported);
        if array.is_some() {
            state.unset(self.array)?;
        }
        for (name, kind, exported) in
            [(self.scalar, Type::Scalar, exported), (self.array, Type::Array, is_array_exported)]
        {
            let attributes =
                self.flags_for(name, request.flags).applied_to(Attributes { exported, ..Attributes::NONE });
            let presence = if state.on(Opt::TypesetToUnset) { Presence::Declared } else { Presence::Set };
            state.declare(name, kind, attributes, request.local, presence);
        }
        state.tie(self.scalar, self.array, self.separator);
        state.withhold_from_environment(self.scalar, true);
        Ok(text.map(Assigned::Scalar))
    }
}
