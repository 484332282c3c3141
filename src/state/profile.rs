//! What zsh/zprof measures: the calls of each function, and those from one function to another.

use std::collections::BTreeMap;

use bstr::BString;

use crate::os::system;

#[derive(Clone, Copy, Default)]
pub struct Cost {
    pub calls: usize,
    /// Milliseconds, with those of the functions that it called.
    pub total: f64,
    /// Milliseconds in the function itself.
    pub own: f64,
}

struct Running {
    name: BString,
    start: f64,
    in_callees: f64,
}

#[derive(Default)]
pub struct Profile {
    pub functions: BTreeMap<BString, Cost>,
    /// By caller and callee.
    pub arcs: BTreeMap<(BString, BString), Cost>,
    stack: Vec<Running>,
}

fn milliseconds() -> f64 {
    system::clock() * 1000.0
}

impl Profile {
    pub fn enter(&mut self, name: BString) {
        self.functions.entry(name.clone()).or_default().calls += 1;
        if let Some(caller) = self.stack.last() {
            self.arcs.entry((caller.name.clone(), name.clone())).or_default().calls += 1;
        }
        self.stack.push(Running { name, start: milliseconds(), in_callees: 0.0 });
    }

    /// The total time of a recursive call is already in that of the outer one.
    pub fn leave(&mut self) {
        let Some(Running { name, start, in_callees }) = self.stack.pop() else { return };
        let elapsed = milliseconds() - start;
        let charge = |cost: Option<&mut Cost>, is_inner: bool| {
            if let Some(cost) = cost {
                cost.own += elapsed - in_callees;
                cost.total += if is_inner { 0.0 } else { elapsed };
            }
        };
        charge(self.functions.get_mut(&name), self.stack.iter().any(|outer| outer.name == name));
        let Some(caller) = self.stack.last_mut() else { return };
        caller.in_callees += elapsed;
        let arc = (caller.name.clone(), name);
        let is_inner = self.stack.windows(2).any(|pair| pair[0].name == arc.0 && pair[1].name == arc.1);
        charge(self.arcs.get_mut(&arc), is_inner);
    }
}
