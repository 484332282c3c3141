//! Markdown tables, and how figures are written in them.

use std::time::Duration;

pub struct Table {
    title: &'static str,
    headings: &'static [&'static str],
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(title: &'static str, headings: &'static [&'static str]) -> Self {
        Self { title, headings, rows: Vec::new() }
    }

    pub fn add(&mut self, cells: impl Into<Vec<String>>) {
        self.rows.push(cells.into());
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    pub fn print(&self) {
        if self.is_empty() {
            return;
        }
        println!("### {}\n\n| {} |", self.title, self.headings.join(" | "));
        println!("|{}", "---|".repeat(self.headings.len()));
        for row in &self.rows {
            let cells: Vec<_> = row.iter().map(|cell| cell.replace('|', "\\|")).collect();
            println!("| {} |", cells.join(" | "));
        }
        println!();
    }
}

pub fn time(time: Duration) -> String {
    match time.as_secs_f64() * 1000.0 {
        milliseconds @ ..2.0 => format!("{milliseconds:.2} ms"),
        milliseconds @ ..20.0 => format!("{milliseconds:.1} ms"),
        milliseconds @ ..2000.0 => format!("{milliseconds:.0} ms"),
        milliseconds => format!("{:.1} s", milliseconds / 1000.0),
    }
}

pub fn megabytes(bytes: u64) -> String {
    format!("{:.0} MB", bytes as f64 / 1e6)
}

pub fn times(ratio: f64) -> String {
    format!("{ratio:.*}x", if ratio < 2.0 { 2 } else { usize::from(ratio < 20.0) })
}

pub fn met(is_met: bool) -> String {
    if is_met { "yes" } else { "**no**" }.into()
}
