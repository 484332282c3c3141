//! Builtins that steer execution: flow, functions, jobs, traps and limits.

mod flow;

use super::Builtin;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new(":", flow::succeed).runs_on_unknown(),
    Builtin::new("true", flow::succeed).runs_on_unknown(),
    Builtin::new("false", flow::fail).runs_on_unknown(),
    // Precommand modifiers, which the evaluator takes off the command before it looks for a builtin.
    Builtin::new("-", flow::succeed),
    Builtin::new("builtin", flow::succeed),
    Builtin::new("command", flow::succeed),
    Builtin::new("exec", flow::succeed),
    Builtin::new("noglob", flow::succeed),
    Builtin::new("eval", flow::eval),
    Builtin::new(".", flow::source),
    Builtin::new("source", flow::source),
    Builtin::new("break", flow::leave_loop),
    Builtin::new("continue", flow::leave_loop),
    Builtin::new("return", flow::return_from_function).runs_on_unknown(),
    Builtin::new("exit", flow::exit).runs_on_unknown(),
    Builtin::new("bye", flow::exit).runs_on_unknown(),
    Builtin::new("logout", flow::exit).runs_on_unknown(),
];
