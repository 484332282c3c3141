//! Builtins that steer execution: flow, functions, jobs, traps and limits.

mod autoload;
mod flow;
mod functions;
mod jobs;
mod limits;
mod math;
mod process;
mod traps;
mod wait;

use super::{
    Builtin, Call, Failure, Outcome,
    Reach::{Code, Output, Parameters},
};
use crate::{error::Error, exec::Shell};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new(":", flow::succeed).reaches(Output).runs_on_unknown(),
    Builtin::new("true", flow::succeed).reaches(Output).runs_on_unknown(),
    Builtin::new("false", flow::fail).reaches(Output).runs_on_unknown(),
    // Precommand modifiers, which the evaluator takes off the command before it looks for a builtin.
    Builtin::new("-", flow::succeed),
    Builtin::new("builtin", flow::succeed),
    Builtin::new("exec", flow::succeed),
    Builtin::new("noglob", flow::succeed),
    Builtin::new("eval", flow::eval).reaches(Code),
    Builtin::new(".", flow::source).reaches(Code),
    Builtin::new("source", flow::source).reaches(Code),
    Builtin::new("break", flow::leave_loop).reaches(Parameters).runs_on_unknown(),
    Builtin::new("continue", flow::leave_loop).reaches(Parameters).runs_on_unknown(),
    Builtin::new("return", flow::return_from_function).reaches(Parameters).runs_on_unknown(),
    Builtin::new("exit", flow::exit).reaches(Parameters).runs_on_unknown(),
    Builtin::new("bye", flow::exit).reaches(Parameters).runs_on_unknown(),
    Builtin::new("logout", flow::exit).reaches(Parameters).runs_on_unknown(),
    Builtin::new("functions", functions::functions).flags("+ckmMstTuUWx:z"),
    Builtin::new("autoload", autoload::autoload).reads_files().flags("+dkmrRtTUwWXz"),
    Builtin::new("trap", traps::trap),
    Builtin::new("kill", traps::kill).reaches(Output),
    Builtin::new("jobs", jobs::jobs).reaches(Output).flags("dlprsZ"),
    Builtin::new("fg", jobs::foreground).reaches(Output),
    Builtin::new("bg", jobs::background).reaches(Output),
    Builtin::new("wait", wait::wait).reaches(Output),
    Builtin::new("disown", jobs::disown).reaches(Output),
    Builtin::new("suspend", jobs::suspend).reaches(Output).flags("f"),
    Builtin::new("ttyctl", jobs::ttyctl).flags("fu"),
    Builtin::new("limit", limits::limit).flags("hs"),
    Builtin::new("unlimit", limits::unlimit).flags("hs"),
    Builtin::new("ulimit", limits::ulimit),
    Builtin::new("umask", process::umask).flags("S"),
    Builtin::new("times", process::times).reaches(Output),
    Builtin::new("sched", process::sched),
    Builtin::new("log", absent),
];

/// The line goes on, so that a startup file still defines its aliases.
pub(super) fn absent(_: &mut Shell, call: &mut Call) -> Outcome {
    Err(Failure::new(Error::unsupported(format_args!("the builtin {}", call.name)).message.clone()))
}
