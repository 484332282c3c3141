//! `zprof`, which lists the time that each function has taken.

use bstr::BString;

use super::expect_arguments;
use crate::{
    exec::{
        Shell,
        builtins::{Call, Outcome},
    },
    os::gate,
    state::profile::{Cost, Profile},
};

const HEADING: &str = "num  calls                time                       self            name";
const RULE_LENGTH: usize = 83;

pub fn zprof(shell: &mut Shell, call: &mut Call) -> Outcome {
    expect_arguments(call, 0..=0)?;
    if call.has(b'c') {
        shell.state.modules.profile = Profile::default();
        return Ok(0);
    }
    if gate::is_closed() {
        shell.state.taint.note_unknown_read();
    }
    Report::of(&shell.state.modules.profile).print(call);
    Ok(0)
}

struct Report<'a> {
    profile: &'a Profile,
    /// By their own time, which gives each its number.
    ranked: Vec<(&'a BString, &'a Cost)>,
    whole: f64,
}

impl<'a> Report<'a> {
    fn of(profile: &'a Profile) -> Self {
        let mut ranked: Vec<_> = profile.functions.iter().collect();
        ranked.sort_by(|left, right| right.1.own.total_cmp(&left.1.own));
        let whole = ranked.iter().map(|entry| entry.1.own).sum::<f64>().max(f64::MIN_POSITIVE);
        Self { profile, ranked, whole }
    }

    fn print(&self, call: &mut Call) {
        let rule = "-".repeat(RULE_LENGTH);
        call.print_line(format!("{HEADING}\n{rule}"));
        self.ranked.iter().for_each(|(name, cost)| call.print_line(self.function_line(name, cost)));
        let (mut functions, mut arcs) = (self.ranked.clone(), Vec::from_iter(&self.profile.arcs));
        functions.sort_by(|left, right| right.1.total.total_cmp(&left.1.total));
        arcs.sort_by(|left, right| right.1.total.total_cmp(&left.1.total));
        for (name, cost) in functions {
            call.print_line(format!("\n{rule}\n"));
            for ((caller, _), arc) in arcs.iter().filter(|arc| arc.0.1 == *name) {
                call.print_line(self.arc_line(arc, name, caller));
            }
            call.print_line(self.function_line(name, cost));
            for ((_, callee), arc) in arcs.iter().rev().filter(|arc| arc.0.0 == *name) {
                call.print_line(self.arc_line(arc, callee, callee));
            }
        }
    }

    fn number(&self, name: &BString) -> usize {
        self.ranked.iter().position(|entry| entry.0 == name).map_or(0, |place| place + 1)
    }

    fn share(&self, time: f64) -> String {
        format!("{:6.2}%", time / self.whole * 100.0)
    }

    fn function_line(&self, name: &BString, &Cost { calls, total, own }: &Cost) -> String {
        let [total, own] = [total, own].map(|time| format!("{}  {}", times(time, calls), self.share(time)));
        format!("{:2}) {calls:4}       {total}  {own}  {name}", self.number(name))
    }

    fn arc_line(&self, &Cost { calls, total, own }: &Cost, callee: &BString, other: &BString) -> String {
        let all_calls = self.profile.functions.get(callee).map_or(0, |cost| cost.calls);
        let times = format!("{}  {}  {}", times(total, calls), self.share(total), times(own, calls));
        format!("    {calls:4}/{all_calls:<4}  {times}             {other} [{}]", self.number(other))
    }
}

/// In all, and for each call.
fn times(time: f64, calls: usize) -> String {
    format!("{time:8.2} {:8.2}", time / calls as f64)
}
