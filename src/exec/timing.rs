//! `time` and `$REPORTTIME`, and the format of their reports.

use std::time::{Duration, Instant};

use bstr::{BString, ByteVec};

use super::{Flow, Shell, command::Afterwards, jobs::Job};
use crate::{error::Result, os::process::Usage, syntax::tree::Pipeline};

const DEFAULT_FORMAT: &str = "%J  %U user %S system %P cpu %*E total";

impl Shell {
    /// Only processes are timed, so `time :` prints nothing.
    pub(super) fn run_timed(&mut self, pipeline: Option<&Pipeline>) -> Result<Flow> {
        self.make_output_unknown();
        let Some(pipeline) = pipeline else {
            let elapsed = Instant::now() - self.started;
            self.print_times(b"shell", Usage::of_shell(), elapsed);
            self.print_times(b"children", Usage::of_children(), elapsed);
            return Ok(self.finish(0));
        };
        let mut job = Job { is_timed: true, ..Job::default() };
        let result = self.run_in_foreground(pipeline, Afterwards::GoOn, &mut job);
        job.processes
            .iter()
            .for_each(|process| self.print_times(&process.text, process.usage, process.elapsed));
        let flow = result?;
        if pipeline.negated {
            self.set_status((self.state.status() == 0).into());
        }
        Ok(flow)
    }

    fn print_times(&mut self, name: &[u8], usage: Usage, elapsed: Duration) {
        self.print_error_text(&report(&self.time_format(), name, usage, elapsed));
    }

    fn time_format(&self) -> BString {
        self.state.scalar("TIMEFMT").unwrap_or_else(|| DEFAULT_FORMAT.into())
    }

    /// The times of a job that has ended, if it took more than `$REPORTTIME` or `$REPORTMEMORY`.
    pub(super) fn costs_to_report(&self, job: &Job) -> Vec<u8> {
        let limit = |name| self.integer_parameter(name).filter(|&limit| limit >= 0);
        let usages = || job.processes.iter().map(|process| process.usage);
        let seconds = usages().map(|usage| usage.user + usage.system).sum::<Duration>().as_secs();
        let is_costly = limit("REPORTTIME").is_some_and(|limit| seconds >= limit.unsigned_abs())
            || limit("REPORTMEMORY")
                .is_some_and(|limit| usages().any(|usage| usage.peak_kilobytes / 1024 > limit));
        let processes = job.shown().iter().filter(|_| is_costly);
        bstr::concat(
            processes
                .map(|process| report(&self.time_format(), &process.text, process.usage, process.elapsed)),
        )
    }
}

fn report(mut format: &[u8], name: &[u8], usage: Usage, elapsed: Duration) -> BString {
    let time = |letter| match letter {
        b'U' => usage.user,
        b'S' => usage.system,
        _ => elapsed,
    };
    let mut text = BString::default();
    loop {
        let (piece, rest): (BString, _) = match format {
            [] | [b'%'] => break,
            [b'%', b'J', rest @ ..] => (name.into(), rest),
            [b'%', letter @ (b'U' | b'S' | b'E'), rest @ ..] => {
                (format!("{:.2}s", time(*letter).as_secs_f64()).into(), rest)
            }
            [b'%', b'*', letter @ (b'U' | b'S' | b'E'), rest @ ..] => (clock(time(*letter)).into(), rest),
            [b'%', b'm', letter @ (b'U' | b'S' | b'E'), rest @ ..] => {
                (format!("{}ms", time(*letter).as_millis()).into(), rest)
            }
            [b'%', b'u', letter @ (b'U' | b'S' | b'E'), rest @ ..] => {
                (format!("{}us", time(*letter).as_micros()).into(), rest)
            }
            [b'%', b'P', rest @ ..] => (
                format!("{}%", (usage.user + usage.system).as_micros() * 100 / elapsed.as_micros().max(1))
                    .into(),
                rest,
            ),
            [b'%', b'%', rest @ ..] => ("%".into(), rest),
            [b'%', letter, rest @ ..] => (
                count(*letter, usage)
                    .map_or_else(|| [b'%', *letter].into(), |count| count.to_string().into()),
                rest,
            ),
            [byte, rest @ ..] => ([*byte].into(), rest),
        };
        text.push_str(piece);
        format = rest;
    }
    text.push(b'\n');
    text
}

fn count(letter: u8, usage: Usage) -> Option<i64> {
    Some(match letter {
        b'M' => usage.peak_kilobytes,
        b'F' => usage.major_faults,
        b'R' => usage.minor_faults,
        b'I' => usage.blocks_read,
        b'O' => usage.blocks_written,
        b'w' => usage.voluntary_switches,
        b'c' => usage.forced_switches,
        // Current systems no longer count swaps, segment sizes, messages or signals.
        b'W' | b'X' | b'D' | b'K' | b'r' | b's' | b'k' => 0,
        _ => return None,
    })
}

/// `h:mm:ss.tt`, without the parts that are zero.
fn clock(time: Duration) -> String {
    let (hours, minutes, seconds) =
        (time.as_secs() / 3600, time.as_secs() / 60 % 60, time.as_secs_f64() % 60.0);
    match (hours, minutes) {
        (0, 0) => format!("{seconds:.3}"),
        (0, _) => format!("{minutes}:{seconds:05.2}"),
        _ => format!("{hours}:{minutes:02}:{seconds:05.2}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reports_follow_the_format() {
        let usage = Usage {
            user: Duration::from_millis(30_500),
            system: Duration::from_millis(250),
            minor_faults: 7,
            ..Usage::default()
        };
        let text = report(b"%J %U %mS %P %*E %R %% %q", b"job", usage, Duration::from_millis(61_500));
        assert_eq!(text, "job 30.50s 250ms 50% 1:01.50 7 % %q\n");
    }
}
