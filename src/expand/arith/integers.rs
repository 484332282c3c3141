//! The short way through arithmetic on integers in plain parameters, which is most of what loops do.
//!
//! It is tried first when there is no trace. It gives nothing, and has changed nothing, if it meets anything else:
//! a float, a subscript, a call, an error, or an assignment anywhere but at the top.

use super::{
    constant::plain_integer,
    operators::Binary,
    tree::{Assignment, Change, Expression, Kind, Node, Variable},
};
use crate::{
    options::Opt,
    state::{Number, State, Value},
};

#[inline]
pub fn run(expression: &Expression, state: &mut State) -> Option<i64> {
    let Expression { root, notation, mistake: None, warnings, .. } = expression else { return None };
    (warnings.is_empty() && notation.is_default()).then(|| evaluate(root, state))?
}

#[inline]
pub fn evaluate(node: &Node, state: &mut State) -> Option<i64> {
    match &node.kind {
        _ if state.on(Opt::ForceFloat) => None,
        Kind::Assign(assignment) => assign(assignment, state),
        _ => value(node, state),
    }
}

#[inline(always)]
fn value(node: &Node, state: &State) -> Option<i64> {
    match &node.kind {
        Kind::Constant(Number::Integer(value)) => Some(*value),
        Kind::Variable(Variable { name, subscript: None, .. }) => {
            integer_in(state.plain(state.parameters.find_again(name)?)?.0)
        }
        other => operation(other, state),
    }
}

fn operation(kind: &Kind, state: &State) -> Option<i64> {
    match kind {
        Kind::Chain(first, links) => {
            let mut left = value(first, state)?;
            for (operator, right) in links {
                left = link(*operator, left, right, state)?;
            }
            Some(left)
        }
        Kind::Unary(operator, operand) => {
            Some(operator.apply(Number::Integer(value(operand, state)?)).to_integer())
        }
        Kind::Ternary(parts) => value(&parts[if value(&parts[0], state)? != 0 { 1 } else { 2 }], state),
        _ => None,
    }
}

#[inline(always)]
fn link(operator: Binary, left: i64, right: &Node, state: &State) -> Option<i64> {
    match operator {
        _ if !operator.skips_after(Number::Integer(left)) => {
            operator.integer_result(left, value(right, state)?)
        }
        Binary::Or => Some(1),
        _ => (left == 0).then_some(0),
    }
}

fn assign(assignment: &Assignment, state: &mut State) -> Option<i64> {
    let Assignment { target: Variable { name, subscript: None, .. }, change, notation, .. } = assignment
    else {
        return None;
    };
    let (operator, right) = match change {
        _ if !notation.is_default() => return None,
        Change::Set(node) => (None, value(node, state)?),
        Change::Combine(operator, _) if operator.short_circuits() => return None,
        Change::Combine(operator, node) => (Some(operator), value(node, state)?),
        Change::Step { by, .. } => (Some(by), 1),
    };
    let stored = state.plain_mut(state.parameters.find_again(name)?)?;
    let old = if operator.is_some() { integer_in(stored)? } else { 0 };
    let new = operator.map_or(Some(right), |operator| operator.integer_result(old, right))?;
    match stored {
        Value::Integer(stored) => *stored = new,
        Value::Scalar(text) => {
            text.clear();
            text.extend_from_slice(itoa::Buffer::new().format(new).as_bytes());
        }
        _ => return None,
    }
    Some(if matches!(change, Change::Step { gives_old_value: true, .. }) { old } else { new })
}

#[inline]
fn integer_in(value: &Value) -> Option<i64> {
    match value {
        Value::Integer(value) => Some(*value),
        Value::Scalar(text) => plain_integer(text),
        _ => None,
    }
}
