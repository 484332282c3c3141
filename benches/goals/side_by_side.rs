//! The rows that are whole commands: each workload in zsh, in `zstep run` and in `zstep explain`.

use std::{io, path::PathBuf, time::Duration};

use serde::Deserialize;

use crate::{
    Bench,
    measure::{CAP, Measured, measure},
    table::{self, Table},
    workloads::{Code, HUGE_GLOB, Input, LONG_REPLACEMENT, WORKLOADS, Workload},
};

const SLOWEST_START: f64 = 1.5;
/// Ten times the text may take this many times as long: caches hold less of it.
const LINEAR: f64 = 15.0;
const MOST_BYTES: u64 = 300_000_000;
const SLOWEST_TRIAL: Duration = Duration::from_millis(150);

pub fn tables(bench: &Bench) -> io::Result<[Table; 4]> {
    let mut speed = Table::new("Speed", &["row", "work", "zsh", "zstep", "as fast", "goal", "met"]);
    let mut traced = Table::new("With tracing on", &["row", "zsh", "`explain`", "as fast", "goal", "met"]);
    let mut tenfold = Table::new(
        "At ten times the size",
        &[
            "row",
            "zsh",
            "zstep",
            "as fast",
            "growth",
            "`explain`",
            "growth",
            "peak: zsh",
            "zstep",
            "`explain`",
        ],
    );
    for workload in WORKLOADS.iter().filter(|workload| bench.wants(workload.name)) {
        let results = Job::new(bench, workload, workload.size)?.compare(true)?;
        speed.add(results.speed_row(workload));
        if let Some(row) = results.traced_row(workload) {
            traced.add(row);
        }
        if !bench.is_quick {
            let large = Job::new(bench, workload, workload.size * 10)?.compare(false)?;
            tenfold.add(large.tenfold_row(workload, &results));
        }
    }
    Ok([speed, traced, tenfold, other_goals(bench)?])
}

/// A workload at one size, with its input ready.
struct Job<'a> {
    bench: &'a Bench,
    workload: &'a Workload,
    directory: PathBuf,
    setup: String,
}

/// Each is absent where the run reached the cap.
struct Results {
    zsh: Option<Measured>,
    zstep: Option<Measured>,
    traced: Option<Measured>,
}

impl<'a> Job<'a> {
    fn new(bench: &'a Bench, workload: &'a Workload, size: usize) -> io::Result<Self> {
        let directory = match workload.input {
            Input::Tree => bench.scratch.tree(size)?,
            Input::Words => bench.scratch.words(size)?,
            Input::Text => bench.scratch.text(size)?,
            Input::Number => bench.scratch.root().into(),
        };
        Ok(Self { bench, workload, directory, setup: workload.setup(size) })
    }

    fn code(&self) -> String {
        format!("{}; {}", self.setup, self.workload.line())
    }

    fn zstep(&self, arguments: &[&str]) -> io::Result<Option<Measured>> {
        measure(&self.bench.scratch, &self.directory, &self.bench.zstep, arguments)
    }

    fn run(&self) -> io::Result<Option<Measured>> {
        self.zstep(&["run", "-fc", &self.code()])
    }

    fn explain(&self, format: &str) -> io::Result<Option<Measured>> {
        self.zstep(&["explain", "--format", format, "--setup", &self.setup, &self.workload.line()])
    }

    fn compare(&self, checks_trace: bool) -> io::Result<Results> {
        let zstep = self.run()?;
        let zsh = measure(&self.bench.scratch, &self.directory, "zsh", &["-fc", &self.code()])?;
        let is_traced = matches!(self.workload.code, Code::Expansion(_));
        if let Some((zsh, zstep)) = zsh.as_ref().zip(zstep.as_ref()) {
            self.check("run", &zstep.output, &zsh.output)?;
            if is_traced && checks_trace {
                self.check("explain", &self.previewed_output()?, &zsh.output)?;
            }
        }
        Ok(Results { zsh, zstep, traced: if is_traced { self.explain("text")? } else { None } })
    }

    /// What `print -rl --` would make of the arguments in the trace.
    fn previewed_output(&self) -> io::Result<Vec<u8>> {
        #[derive(Deserialize)]
        struct Report {
            commands: [Command; 1],
        }
        #[derive(Deserialize)]
        struct Command {
            argv: Vec<String>,
        }
        let json = self.explain("json")?.ok_or(io::ErrorKind::TimedOut)?.output;
        let Report { commands: [Command { argv }] } = serde_json::from_slice(&json)?;
        Ok(argv.into_iter().skip(3).flat_map(|word| (word + "\n").into_bytes()).collect())
    }

    fn check(&self, mode: &str, ours: &[u8], theirs: &[u8]) -> io::Result<()> {
        if ours == theirs {
            return Ok(());
        }
        let shared = ours.iter().zip(theirs).take_while(|(a, b)| a == b).count();
        Err(io::Error::other(format!(
            "`zstep {mode}` differs from zsh at byte {shared} for: {}",
            self.code()
        )))
    }
}

impl Results {
    fn speed_row(&self, workload: &Workload) -> Vec<String> {
        let names = [workload.name.into(), workload.description()];
        [&names[..], &self.against_zsh(&self.zstep, workload.goal)].concat()
    }

    fn traced_row(&self, workload: &Workload) -> Option<Vec<String>> {
        matches!(workload.code, Code::Expansion(_))
            .then(|| [&[workload.name.into()][..], &self.against_zsh(&self.traced, 1.0)].concat())
    }

    fn against_zsh(&self, ours: &Option<Measured>, goal: f64) -> [String; 5] {
        let is_met = ours.is_some() && ratio(&self.zsh, ours) >= goal;
        [time(&self.zsh), time(ours), ratio_cell(&self.zsh, ours), format!("{goal}x"), table::met(is_met)]
    }

    fn tenfold_row(&self, workload: &Workload, small: &Self) -> [String; 10] {
        let is_traced = matches!(workload.code, Code::Expansion(_));
        [
            workload.name.into(),
            time(&self.zsh),
            time(&self.zstep),
            ratio_cell(&self.zsh, &self.zstep),
            ratio_cell(&self.zstep, &small.zstep),
            if is_traced { time(&self.traced) } else { String::new() },
            ratio_cell(&self.traced, &small.traced),
            peak(&self.zsh),
            peak(&self.zstep),
            peak(&self.traced),
        ]
    }
}

fn other_goals(bench: &Bench) -> io::Result<Table> {
    let mut table = Table::new("Start-up, growth and memory", &["row", "work", "measured", "goal", "met"]);
    let mut add = |name: &str, work: &str, measured, goal, is_met| {
        table.add([name.into(), work.into(), measured, goal, table::met(is_met)]);
    };
    let (scratch, root) = (&bench.scratch, bench.scratch.root());
    if bench.wants("start-up") {
        let zsh = measure(scratch, root, "zsh", &["-fc", ":"])?;
        let zstep = measure(scratch, root, &bench.zstep, &["run", "-fc", ":"])?;
        let measured = format!("{}, {} zsh's {}", time(&zstep), ratio_cell(&zstep, &zsh), time(&zsh));
        let is_met = ratio(&zstep, &zsh) <= SLOWEST_START;
        add("start-up", "`run -fc :`", measured, format!("at most {SLOWEST_START}x"), is_met);
    }
    if bench.wants(LONG_REPLACEMENT.name) {
        let run = |factor| Job::new(bench, &LONG_REPLACEMENT, LONG_REPLACEMENT.size * factor)?.run();
        let (small, large) = (run(1)?, run(10)?);
        let measured =
            format!("{}, {} the {} for 1 MB", time(&large), ratio_cell(&large, &small), time(&small));
        let is_met = large.is_some() && ratio(&large, &small) <= LINEAR;
        add(
            LONG_REPLACEMENT.name,
            "`${s//[aeiou]/x}`, 10 MB",
            measured,
            format!("at most {LINEAR}x"),
            is_met,
        );
    }
    if !bench.is_quick && bench.wants(HUGE_GLOB.name) {
        let traced = Job::new(bench, &HUGE_GLOB, HUGE_GLOB.size)?.explain("text")?;
        let is_met = traced.as_ref().is_some_and(|traced| traced.peak_bytes < MOST_BYTES);
        let (measured, goal) =
            (format!("{} in {}", peak(&traced), time(&traced)), table::megabytes(MOST_BYTES));
        add(
            HUGE_GLOB.name,
            "`explain` of `**/*(.)`, 1,000,000 files",
            measured,
            format!("under {goal}"),
            is_met,
        );
    }
    if bench.wants("trial") {
        let (measured, is_met) = match measure(scratch, root, &bench.zstep, &["try", "true"]) {
            Ok(trial) => (time(&trial), trial.is_some_and(|trial| trial.time < SLOWEST_TRIAL)),
            Err(_) => scratch.check_interrupt().map(|()| ("this system has no trials".into(), false))?,
        };
        add("trial", "`try true`", measured, format!("under {}", table::time(SLOWEST_TRIAL)), is_met);
    }
    Ok(table)
}

fn time(measured: &Option<Measured>) -> String {
    measured
        .as_ref()
        .map_or_else(|| format!("over {} s", CAP.as_secs()), |measured| table::time(measured.time))
}

fn peak(measured: &Option<Measured>) -> String {
    measured.as_ref().map(|measured| table::megabytes(measured.peak_bytes)).unwrap_or_default()
}

/// A run that reached the cap counts as having taken that long.
fn ratio(above: &Option<Measured>, below: &Option<Measured>) -> f64 {
    let time = |measured: &Option<Measured>| measured.as_ref().map_or(CAP, |measured| measured.time);
    time(above).div_duration_f64(time(below))
}

fn ratio_cell(above: &Option<Measured>, below: &Option<Measured>) -> String {
    match (above, below) {
        (_, None) => String::new(),
        (None, _) => format!("over {}", table::times(ratio(above, below))),
        _ => table::times(ratio(above, below)),
    }
}
