//! The steps of a trace as a reader meets them: by command, and within a command by stage in zsh's order.

use super::{display, sentence::describe, view::Site};
use crate::trace::{Detail, Stage, Step, Trace, execute::Execute};

/// The stages that are listed even where they changed nothing. `Parameter` stands for all substitutions.
const LINE_STAGES: [Stage; 2] = [Stage::History, Stage::Alias];
const WORD_STAGES: [Stage; 5] = [Stage::Parameter, Stage::Brace, Stage::Quote, Stage::Filename, Stage::Glob];

/// A tree, flattened so that each node is followed by its descendants.
#[derive(Default)]
pub struct Outline {
    pub nodes: Vec<Node>,
}

pub struct Node {
    pub role: Role,
    pub depth: usize,
    pub parent: Option<usize>,
    /// The index after the last descendant.
    pub end: usize,
    /// The way to the step through the trace's tree; empty if there is no step.
    path: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Step,
    /// Heads the steps of one command among several. Its step is the one that executes it.
    Command,
    /// A stage that had nothing to do.
    Unchanged(Stage),
    /// The line's error, which comes last.
    Error,
}

/// A trace with its outline.
pub struct Shown {
    pub trace: Trace,
    pub outline: Outline,
}

impl Shown {
    pub fn of(trace: Trace) -> Self {
        Self { outline: Outline::of(&trace), trace }
    }

    pub fn node(&self, index: usize) -> Option<&Node> {
        self.outline.nodes.get(index)
    }

    pub fn step(&self, index: usize) -> Option<&Step> {
        self.node(index)?.step(&self.trace)
    }

    /// Whether the budget left out steps, arguments, or values of the `selected` step.
    pub fn is_cut(&self, selected: Option<usize>) -> bool {
        let step = selected.and_then(|index| self.step(index));
        self.trace.omitted_steps + self.trace.omitted_commands > 0
            || self.trace.commands.iter().any(|command| command.arguments.is_cut())
            || step.is_some_and(|step| step.before.is_cut() || step.after.is_cut())
    }

    pub fn label(&self, index: usize) -> String {
        self.node(index).map(|node| node.label(&self.trace, &self.outline)).unwrap_or_default()
    }

    /// The nodes directly below `parent`.
    pub fn children(&self, parent: usize) -> impl Iterator<Item = usize> {
        let end = self.node(parent).map_or(0, |node| node.end);
        let next = |&index: &usize| Some(self.node(index)?.end);
        std::iter::successors(Some(parent + 1), next).take_while(move |&index| index < end)
    }
}

/// A step with its position among its siblings.
type Placed<'a> = (usize, &'a Step);

/// Sibling steps that belong together: a command after the expansion of its words, or steps of no command.
struct Group<'a> {
    steps: Vec<Placed<'a>>,
    is_command: bool,
}

impl Outline {
    pub fn of(trace: &Trace) -> Self {
        let mut outline = Self::default();
        let (input, rest): (Vec<_>, Vec<_>) =
            trace.steps.iter().enumerate().partition(|(_, step)| LINE_STAGES.contains(&step.stage));
        outline.add_stages(input, if trace.was_parsed { &[] } else { &LINE_STAGES }, &[], None);
        outline.add_siblings(rest, &[], None, trace.error.is_some());
        if trace.error.is_some() {
            outline.push(Role::Error, Vec::new(), None);
        }
        outline
    }

    pub fn has_children(&self, index: usize) -> bool {
        self.nodes.get(index).is_some_and(|node| node.end > index + 1)
    }

    /// The node, its parent, and so on outwards.
    pub fn lineage(&self, index: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(index), |&index| self.nodes.get(index)?.parent)
    }

    fn add_siblings(&mut self, steps: Vec<Placed>, path: &[usize], parent: Option<usize>, failed: bool) {
        let groups = group_by_command(steps);
        let alone = groups.len() == 1 && parent.is_none();
        for Group { steps, is_command } in groups {
            let reached = |stage: &&Stage| is_command || steps.iter().any(|(_, step)| **stage < step.stage);
            // An error in a command's words leaves the command without an execute step.
            let is_cut_short = alone && failed && steps.iter().all(|(_, step)| step.stage != Stage::Execute);
            let listed: Vec<_> = match parent.is_none() && (is_command || is_cut_short) {
                true => WORD_STAGES.iter().filter(reached).copied().collect(),
                false => Vec::new(),
            };
            match steps.as_slice() {
                _ if alone => self.add_stages(steps, &listed, path, parent),
                [_, .., (last, _)] if is_command => {
                    let head = self.push(Role::Command, [path, &[*last]].concat(), parent);
                    self.add_stages(steps, &listed, path, Some(head));
                    self.nodes[head].end = self.nodes.len();
                }
                _ => steps.into_iter().for_each(|placed| self.add_step(placed, path, parent)),
            }
        }
    }

    fn add_stages(
        &mut self,
        mut steps: Vec<Placed>,
        listed: &[Stage],
        path: &[usize],
        parent: Option<usize>,
    ) {
        // Assignments and redirections expand their own words later, so sorting must not mix those in.
        let words_end =
            steps.iter().position(|(_, step)| step.stage == Stage::Execute).unwrap_or(steps.len());
        if steps.len() - words_end <= 1 {
            steps[..words_end].sort_by_key(|(_, step)| pass_of(step.stage));
        }
        let is_idle = |stage: &Stage| steps.iter().all(|(_, step)| pass_of(step.stage) != *stage);
        let mut idle = listed.iter().copied().filter(is_idle).peekable();
        for &(position, step) in &steps {
            while let Some(stage) = idle.next_if(|&stage| stage < pass_of(step.stage)) {
                self.push(Role::Unchanged(stage), Vec::new(), parent);
            }
            self.add_step((position, step), path, parent);
        }
        for stage in idle {
            self.push(Role::Unchanged(stage), Vec::new(), parent);
        }
    }

    fn add_step(&mut self, (position, step): Placed, path: &[usize], parent: Option<usize>) {
        let path = [path, &[position]].concat();
        let index = self.push(Role::Step, path.clone(), parent);
        self.add_siblings(step.children.iter().enumerate().collect(), &path, Some(index), false);
        self.nodes[index].end = self.nodes.len();
    }

    fn push(&mut self, role: Role, path: Vec<usize>, parent: Option<usize>) -> usize {
        let depth = parent.map_or(0, |parent| self.nodes[parent].depth + 1);
        let index = self.nodes.len();
        self.nodes.push(Node { role, depth, parent, end: index + 1, path });
        index
    }
}

impl Node {
    pub fn step<'a>(&self, trace: &'a Trace) -> Option<&'a Step> {
        let (first, rest) = self.path.split_first()?;
        rest.iter().try_fold(trace.steps.get(*first)?, |step, &position| step.children.get(position))
    }

    /// The node's step among its siblings.
    pub fn site<'a>(&self, trace: &'a Trace) -> Option<Site<'a>> {
        let (&position, outer) = self.path.split_last()?;
        let siblings =
            outer.iter().try_fold(&trace.steps, |steps, &position| Some(&steps.get(position)?.children))?;
        Some(Site { line: &trace.line, siblings, position })
    }

    /// What kind of step this is: its stage, its rule, or its title where it is a part of a larger step.
    pub fn label(&self, trace: &Trace, outline: &Outline) -> String {
        let parent = self.parent.and_then(|parent| outline.nodes.get(parent));
        let outer = parent.filter(|parent| parent.role == Role::Step).and_then(|parent| parent.step(trace));
        match (self.role, self.step(trace)) {
            (Role::Unchanged(Stage::Parameter), _) => "substitution".into(),
            (Role::Unchanged(stage), _) => stage_name(stage).into(),
            (Role::Error, _) => "error".into(),
            (Role::Command, _) | (_, None) => String::new(),
            (Role::Step, Some(step)) => step_label(step, outer),
        }
    }

    pub fn code(&self, trace: &Trace) -> String {
        self.step(trace).map(|step| display::plain(&step.code)).unwrap_or_default()
    }
}

fn step_label(step: &Step, outer: Option<&Step>) -> String {
    let is_part = outer.is_some_and(|outer| outer.stage == step.stage && outer.rule().is_none());
    match step.rule() {
        Some(rule) => format!("{rule} {}", describe(step).title),
        None if is_simple_command(step) => stage_name(step.stage).into(),
        None if is_part || step.stage == Stage::Execute => describe(step).title,
        None => stage_name(step.stage).into(),
    }
}

pub fn stage_name(stage: Stage) -> &'static str {
    match stage {
        Stage::History => "history",
        Stage::Alias => "alias",
        Stage::Parse => "parse",
        Stage::Process => "process",
        Stage::Parameter => "parameter",
        Stage::Command => "command",
        Stage::Arithmetic => "arithmetic",
        Stage::Brace => "brace",
        Stage::Quote => "quote",
        Stage::Filename => "filename",
        Stage::Glob => "glob",
        Stage::Execute => "execute",
    }
}

/// The four kinds of substitution happen in one pass from left to right, as `$((i++)) $i` shows.
fn pass_of(stage: Stage) -> Stage {
    match stage {
        Stage::Process | Stage::Command | Stage::Arithmetic => Stage::Parameter,
        other => other,
    }
}

pub fn is_simple_command(step: &Step) -> bool {
    matches!(step.detail, Detail::Execute(Execute::Command { .. }))
}

fn group_by_command(steps: Vec<Placed>) -> Vec<Group> {
    let (mut groups, mut pending) = (Vec::new(), Vec::<Placed>::new());
    for (position, step) in steps {
        let inside = |(_, earlier): &&Placed| {
            step.range.start <= earlier.range.start && earlier.range.end <= step.range.end
        };
        if !is_simple_command(step) {
            pending.push((position, step));
            continue;
        }
        let own = pending.iter().rev().take_while(inside).count();
        let mut steps = pending.split_off(pending.len() - own);
        steps.push((position, step));
        groups.push(Group { steps: std::mem::take(&mut pending), is_command: false });
        groups.push(Group { steps, is_command: true });
    }
    groups.push(Group { steps: pending, is_command: false });
    groups.retain(|group| !group.steps.is_empty());
    groups
}
