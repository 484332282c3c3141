//! The rows about the debugger, measured from outside: from a key going in to a frame coming out.

use std::{fs, io, path::Path, time::Duration};

use crate::{
    Bench,
    measure::percentile,
    table::{self, Table},
    terminal::Terminal,
};

/// After this long without a frame, the debugger has nothing more to say about a key.
const QUIET: Duration = Duration::from_millis(30);
/// Longer than the debugger waits before it draws a frame to say that a preview is slow.
const SLOW: Duration = Duration::from_millis(300);
const OPENINGS: usize = 21;
/// The default of `trial.pause`.
const PAUSE: Duration = Duration::from_millis(150);
const LIVE_SAMPLES: usize = 41;
const LIVE_MODE: &str = "\x1d";
const CLEAR_LINE: &str = "\x15";

const SETUP: &str = "files=(src/main.rs notes.txt 'a b.tar.gz'); name=report.final.pdf; alias ll='ls -l'";
/// Each with something that its finished preview shows.
const EVERYDAY: [(&str, &str); 8] = [
    ("ll d0/e1/*.rs", "d0/e1/f27.rs"),
    ("wc -l **/*7.rs(.om[1,5])", "newest first"),
    ("mv $name ${name:r}.bak", "report.final.bak"),
    ("print -l ${(U)${files:t}%%.*}", "NOTES"),
    ("mkdir -p out/{debug,release}/{1..3}", "out/release/3"),
    ("for f in d0/e2/*.c; do cp $f ${f%.c}.old; done", ".old"),
    ("git commit -m \"at $(date)\" >log 2>&1", "‹$(date)›"),
    ("[[ $name = *.(pdf|ps) ]] && echo $((6 * 7))", "42"),
];

struct Row {
    name: &'static str,
    work: &'static str,
    goal: Duration,
    is_large: bool,
    measure: fn(&Bench) -> io::Result<Vec<Duration>>,
}

const ROWS: &[Row] = &[
    Row {
        name: "keystroke",
        work: "a key to its preview, everyday lines among 1,000 files",
        goal: Duration::from_millis(16),
        is_large: false,
        measure: keystrokes,
    },
    Row {
        name: "echo",
        work: "a key to its echo, during a walk of 1,000,000 files",
        goal: Duration::from_millis(16),
        is_large: true,
        measure: echoes,
    },
    Row {
        name: "live",
        work: "in live mode, the end of the pause to the result of `ls | sort | head`",
        goal: Duration::from_millis(50),
        is_large: false,
        measure: live_results,
    },
    Row {
        name: "live-echo",
        work: "a key to its echo, while a trial runs",
        goal: Duration::from_millis(16),
        is_large: false,
        measure: live_echoes,
    },
    Row {
        name: "first-frame",
        work: "starting `zstep` to its first frame",
        goal: Duration::from_millis(50),
        is_large: false,
        measure: first_frames,
    },
    Row {
        name: "widget",
        work: "Ctrl-X z to the first preview, from a zsh with 2,000 functions and 50,000 history lines",
        goal: Duration::from_millis(200),
        is_large: false,
        measure: openings_from_zsh,
    },
];

pub fn table(bench: &Bench) -> io::Result<Table> {
    let headings = &["row", "work", "samples", "median", "95th percentile", "goal", "met"];
    let mut table = Table::new("In the debugger", headings);
    for row in ROWS.iter().filter(|row| !(row.is_large && bench.is_quick) && bench.wants(row.name)) {
        let times = (row.measure)(bench)?;
        let (count, median, high) = (times.len(), percentile(times.clone(), 50), percentile(times, 95));
        table.add([
            row.name.into(),
            row.work.into(),
            count.to_string(),
            table::time(median),
            table::time(high),
            format!("under {} ms", row.goal.as_millis()),
            table::met(high < row.goal),
        ]);
    }
    Ok(table)
}

fn open_debugger(bench: &Bench, directory: &Path) -> io::Result<Terminal> {
    let mut terminal = Terminal::open(&bench.scratch, directory, &bench.zstep, &["--setup", SETUP])?;
    terminal.wait_for("❯")?;
    terminal.settle(SLOW);
    Ok(terminal)
}

/// A key brings a frame with its echo and then one with its preview, unless one frame has both.
fn keystrokes(bench: &Bench) -> io::Result<Vec<Duration>> {
    let (mut terminal, mut times) = (open_debugger(bench, &bench.scratch.tree(1_000)?)?, Vec::new());
    for (line, result) in EVERYDAY {
        for key in line.chars() {
            let pressed = terminal.press(&key.to_string())?;
            let echo = terminal.next_frame(SLOW * 10).ok_or(io::ErrorKind::TimedOut)?;
            let preview = terminal.next_frame(SLOW).unwrap_or(echo);
            times.push(terminal.settle(QUIET).unwrap_or(preview) - pressed);
        }
        if !terminal.shows(result) {
            terminal.wait_for(result)?;
        }
        terminal.press(CLEAR_LINE)?;
        terminal.settle(SLOW);
    }
    Ok(times)
}

/// Each key starts the walk again, and the next is pressed once the screen shows its progress.
fn echoes(bench: &Bench) -> io::Result<Vec<Duration>> {
    let (mut terminal, mut times) = (open_debugger(bench, &bench.scratch.tree(1_000_000)?)?, Vec::new());
    let mut line = String::from("ls **/*(.om) **/*(.oL) ");
    terminal.press(&line)?;
    for key in ('a'..='z').chain('A'..='Z') {
        terminal.wait_for("names read")?;
        line.push(key);
        let pressed = terminal.press(&key.to_string())?;
        times.push(terminal.wait_for(&line)? - pressed);
    }
    Ok(times)
}

fn open_live(bench: &Bench) -> io::Result<Terminal> {
    let mut terminal = open_debugger(bench, &bench.scratch.tree(1_000)?)?;
    terminal.press(LIVE_MODE)?;
    terminal.wait_for("live is on").map(|_| terminal)
}

/// Each space makes another line. The pause is counted from the key, so any delay in ending it counts too.
fn live_results(bench: &Bench) -> io::Result<Vec<Duration>> {
    let mut terminal = open_live(bench)?;
    terminal.press("ls | sort | head")?;
    terminal.wait_for("─ Trial  status 0")?;
    let retype = |_| {
        terminal.settle(QUIET);
        let pressed = terminal.press(" ")?;
        terminal.wait_for("Last trial")?;
        Ok((terminal.wait_for("─ Trial  status 0")? - pressed).saturating_sub(PAUSE))
    };
    (0..LIVE_SAMPLES).map(retype).collect()
}

/// The trial keeps the processors busy, and each key ends it.
fn live_echoes(bench: &Bench) -> io::Result<Vec<Duration>> {
    let (mut terminal, mut times) = (open_live(bench)?, Vec::new());
    let mut line = String::from("yes | grep -c x");
    terminal.press(&line)?;
    for key in ('a'..='z').chain('A'..='Z') {
        terminal.wait_for("trying…")?;
        terminal.settle(QUIET * 2);
        line.push(key);
        let pressed = terminal.press(&key.to_string())?;
        times.push(terminal.wait_for(&line)? - pressed);
    }
    Ok(times)
}

fn first_frames(bench: &Bench) -> io::Result<Vec<Duration>> {
    let open = |_| {
        let mut terminal = Terminal::open(&bench.scratch, bench.scratch.root(), &bench.zstep, &[])?;
        Ok(terminal.next_frame(SLOW * 10).ok_or(io::ErrorKind::TimedOut)? - terminal.started)
    };
    (0..OPENINGS).map(open).collect()
}

fn openings_from_zsh(bench: &Bench) -> io::Result<Vec<Duration>> {
    let home = bench.scratch.root();
    let test =
        |number| format!("if [[ -n $a && $b == *{number}* ]]; then print -r -- \"${{a:t}}\" | grep x; fi\n");
    let body: String = (0..6).map(test).collect();
    let functions: String =
        (0..2_000).map(|number| format!("f{number}() {{\nlocal a=$1 b\n{body}}}\n")).collect();
    let history: String =
        (0..50_000).map(|number| format!(": 1700000000:0;git commit -m 'change {number}'\n")).collect();
    let setup =
        r#"HISTFILE=~/history HISTSIZE=60000 PS1='ready> ' v=MARKER; bindkey -e; eval "$($zstep init zsh)""#;
    fs::write(home.join("history"), history)?;
    fs::write(home.join(".zshrc"), functions + setup)?;
    let program = format!("zstep={}", bench.zstep.display());
    let mut terminal = Terminal::open(&bench.scratch, home, "env", &[&program, "zsh", "-d"])?;
    terminal.wait_for("ready>")?;
    terminal.press("print $v")?;
    let open = |_| {
        terminal.settle(SLOW);
        let pressed = terminal.press("\x18z")?;
        let time = terminal.wait_for("MARKER")? - pressed;
        terminal.press("\x11")?;
        terminal.wait_for("ready>").map(|_| time)
    };
    (0..OPENINGS).map(open).collect()
}
