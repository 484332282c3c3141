//! `cargo bench`: zstep beside zsh 5.9, as Markdown tables. docs/performance.md has the method.

mod interactive;
mod measure;
mod scratch;
mod side_by_side;
mod table;
mod terminal;
mod workloads;

use std::{env, fs, io, path::PathBuf, process::ExitCode, thread};

use clap::Parser;

use self::scratch::Scratch;

/// Runs zstep and zsh side by side, and fails if their output differs.
#[derive(Parser)]
struct Arguments {
    /// Only the rows whose names contain one of these
    names: Vec<String>,
    /// Leave out all that needs ten times the size
    #[arg(long)]
    quick: bool,
    /// Measure this binary instead of the one just built
    #[arg(long, value_name = "PATH", default_value = env!("CARGO_BIN_EXE_zstep"))]
    zstep: PathBuf,
    /// Cargo passes this, except under `cargo test --all-targets`.
    #[arg(long, hide = true)]
    bench: bool,
}

/// What all the rows share.
pub struct Bench {
    pub zstep: PathBuf,
    pub scratch: Scratch,
    pub is_quick: bool,
    names: Vec<String>,
}

impl Bench {
    pub fn wants(&self, row: &str) -> bool {
        let is_wanted = self.names.is_empty() || self.names.iter().any(|name| row.contains(name));
        if is_wanted {
            eprintln!("measuring {row}");
        }
        is_wanted
    }
}

fn main() -> ExitCode {
    let result = match env::args().nth(1).as_deref() {
        Some(measure::FLAG) => measure::serve(env::args().skip(2)),
        _ => run(Arguments::parse()),
    };
    result.inspect_err(|error| eprintln!("error: {error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn run(Arguments { names, quick, zstep, bench }: Arguments) -> io::Result<()> {
    if !bench {
        return Ok(());
    }
    let bench = Bench { zstep: zstep.canonicalize()?, scratch: Scratch::new()?, is_quick: quick, names };
    println!("{}\n", hardware(&bench)?);
    let tables = side_by_side::tables(&bench)?;
    tables.iter().for_each(table::Table::print);
    let interactive = interactive::table(&bench)?;
    interactive.print();
    if tables.iter().all(table::Table::is_empty) && interactive.is_empty() {
        return Err(io::Error::other("no row has such a name"));
    }
    Ok(())
}

fn hardware(bench: &Bench) -> io::Result<String> {
    let ask = |program: &str, arguments: &[&str]| {
        let output = bench.scratch.command(program).args(arguments).output();
        let output = output.map_err(|error| io::Error::other(format!("{program}: {error}")))?;
        io::Result::Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned())
    };
    let model = |text: &str| {
        text.lines().find_map(|line| Some(line.strip_prefix("model name")?.split_once(": ")?.1.to_owned()))
    };
    let processor = fs::read_to_string("/proc/cpuinfo").ok().and_then(|text| model(&text));
    let processor = processor.or_else(|| ask("sysctl", &["-n", "machdep.cpu.brand_string"]).ok());
    let file_system = ask("findmnt", &["-no", "FSTYPE", "-T", "."]).map(|name| format!(", files on {name}"));
    Ok(format!(
        "{}, {} cores, {}{}; zsh {}.",
        processor.unwrap_or_default(),
        thread::available_parallelism()?,
        ask("uname", &["-srm"])?,
        file_system.unwrap_or_default(),
        ask("zsh", &["-fc", "print $ZSH_VERSION"])?
    ))
}
