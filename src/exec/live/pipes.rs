//! Recording a pipeline: the statuses in any traced run, and in a trial also what each stage wrote.

use std::{os::fd::OwnedFd, sync::atomic::Ordering};

use bstr::ByteSlice;

use super::obstacles::Mark;
use crate::{
    exec::{Shell, descriptors::Handle, jobs::Job},
    os::{
        descriptor,
        tap::{self, Sink, Tap},
    },
    source::Span,
    syntax::tree::Pipeline,
    trace::pipe::{self, Data, MOST_STAGES},
};

/// The taps of one pipeline. The default has none, and changes nothing.
#[derive(Default)]
pub(in crate::exec) struct Watch {
    taps_stages: bool,
    order: u64,
    before: Option<Mark>,
    /// For each stage that has started: on its output, and on its errors.
    taps: Vec<[Option<Tap>; 2]>,
}

/// One of the shell's descriptors that leads to a tap while a stage starts.
pub(in crate::exec) struct Diversion {
    number: i32,
    original: Option<OwnedFd>,
    tapped: OwnedFd,
}

impl Diversion {
    /// For the stage's fork, where a copy of either pipe would keep a reader waiting.
    pub fn keep(mut self) {
        self.original = None;
    }
}

impl Drop for Diversion {
    /// `a | exec 2>log` is meant to last.
    fn drop(&mut self) {
        if let Some(original) = &self.original
            && descriptor::duplicate(self.number)
                .is_ok_and(|now| descriptor::are_same_file(&now, &self.tapped))
        {
            let _ = descriptor::install(original, self.number);
        }
    }
}

impl Shell {
    pub(in crate::exec) fn watch_pipeline(&self, pipeline: &Pipeline) -> Watch {
        let Some(live) = self.live.as_ref().filter(|_| self.tracer.limits().is_some()) else {
            return Watch::default();
        };
        let count = pipeline.commands.len() as u64;
        let order = live.stages[0].fetch_add(count, Ordering::Relaxed);
        let taps_stages = order + count <= MOST_STAGES as u64;
        Watch { taps_stages, order, before: self.trial_mark(), taps: Vec::new() }
    }

    /// For the next stage, which is to write to `pipe` unless it is the last.
    ///
    /// Its other streams are tapped only if they are pipes, and not the same one: a file would notice the
    /// change, and after `2>&1` the order of the two matters.
    pub(in crate::exec) fn tap_stage(
        &mut self,
        watch: &mut Watch,
        pipe: Option<&mut Handle>,
    ) -> Vec<Diversion> {
        if !watch.taps_stages {
            return Vec::new();
        }
        let [mut output, mut errors] =
            [1, 2].map(|number| descriptor::duplicate(number).ok().filter(tap::is_pipe));
        if output
            .as_ref()
            .zip(errors.as_ref())
            .is_some_and(|(one, other)| descriptor::are_same_file(one, other))
        {
            (output, errors) = (None, None);
        }
        let mut diversions = Vec::new();
        let output = match pipe {
            Some(end) => {
                end.as_real().and_then(|real| self.start_tap(real, Sink::Own)).map(|(tap, tapped)| {
                    *end = tapped.into();
                    tap
                })
            }
            None => output.and_then(|original| self.divert(1, original, &mut diversions)),
        };
        watch.taps.push([output, errors.and_then(|original| self.divert(2, original, &mut diversions))]);
        diversions
    }

    fn divert(&mut self, number: i32, original: OwnedFd, diversions: &mut Vec<Diversion>) -> Option<Tap> {
        let (tap, tapped) = self.start_tap(&original, Sink::Shared)?;
        descriptor::install(&tapped, number).ok()?;
        diversions.push(Diversion { number, original: Some(original), tapped });
        Some(tap)
    }

    fn start_tap(&mut self, sink: &OwnedFd, kind: Sink) -> Option<(Tap, OwnedFd)> {
        Tap::start(sink, kind).ok().inspect(|(tap, _)| self.jobs.abandon(tap.relay))
    }

    /// `in_shell` is the status of the last stage, if no process was started for it.
    pub(in crate::exec) fn record_pipeline(
        &mut self,
        pipeline: &Pipeline,
        watch: Watch,
        job: &Job,
        in_shell: Option<i32>,
    ) {
        if self.tracer.limits().is_none() || !self.is_real() {
            return;
        }
        let ended = job.processes.iter().map(|it| it.status.has_ended().then(|| it.status.code()));
        let mut statuses = ended.chain([in_shell.filter(|_| !self.process.is_hung_up)]);
        let range_of = |span: &Span| self.tracer.range_of(span).unwrap_or_default();
        let stage = |(index, command): (usize, &crate::syntax::tree::Command)| {
            let taps = watch.taps.get(index).map_or([None, None], |taps| taps.each_ref().map(Option::as_ref));
            let [output, errors] = taps.map(|tap| tap.map(|tap| self.data_of(tap)));
            let pipe = pipeline
                .commands
                .get(index + 1)
                .map(|next| range_of(&bar_between(&command.span, &next.span)));
            let (range, code) = (range_of(&command.span), command.span.as_written().text().into());
            pipe::Stage { range, code, pipe, status: statuses.next().flatten(), output, errors }
        };
        let stages = pipeline.commands.iter().enumerate().map(stage).collect();
        let is_known = self.is_undisturbed_since(watch.before) && !self.has_met_unknown();
        let record = pipe::Pipeline { range: range_of(&pipeline.span), order: watch.order, stages, is_known };
        let is_kept = watch.taps_stages || self.live.is_none();
        match self.tracer.pipes() {
            Some(pipes) if is_kept => pipes.add(record),
            Some(pipes) => pipes.omitted += 1,
            None => {}
        }
    }

    fn data_of(&self, tap: &Tap) -> Data {
        tap.catch_up(|| self.process.is_hung_up || self.is_pending_untrapped(crate::os::signals::SIGHUP));
        Data { bytes: tap.bytes(), lines: tap.lines(), start: tap.text().into() }
    }
}

/// The `|` or `|&` that joins two stages.
fn bar_between(first: &Span, second: &Span) -> Span {
    let both = first.to(second);
    let gap =
        first.within(&both.source).zip(second.within(&both.source)).map(|(one, other)| one.end..other.start);
    // `|&` may count as a redirection of the first.
    let start = gap.as_ref().map_or(both.start, |gap| gap.start);
    let start = start - if both.source.span(0..start).text().ends_with(b"|&") { 2 } else { 0 };
    let gap = both.source.span(start..gap.map_or(both.end, |gap| gap.end));
    let Some(offset) = gap.text().find_byte(b'|') else { return both };
    let length = if gap.text()[offset..].starts_with(b"|&") { 2 } else { 1 };
    both.source.span(start + offset..start + offset + length)
}
