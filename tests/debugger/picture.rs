//! The picture in the README is a screen of the real program. `ZSTEP_RECORD=1` draws it anew.

use std::{fmt::Write, fs, path::Path};

use vt100::{Cell, Color, Screen};

use crate::terminal::*;

const CELL: (usize, usize) = (9, 19);
const INK: &str = "#d8dee9";
const PAPER: &str = "#1c2028";
const ANSI: [&str; 8] = ["#6b7385", "#e06c75", "#98c379", "#e5c07b", "#61afef", "#c678dd", "#56b6c2", INK];

fn colour(colour: Color, default: &str) -> String {
    let rgb = |red, green, blue| format!("#{red:02x}{green:02x}{blue:02x}");
    let level = |step: u8| if step == 0 { 0 } else { 55 + 40 * step };
    match colour {
        Color::Default => default.into(),
        Color::Rgb(red, green, blue) => rgb(red, green, blue),
        Color::Idx(index @ 0..16) => ANSI[usize::from(index % 8)].into(),
        Color::Idx(index @ 16..232) => {
            rgb(level((index - 16) / 36), level((index - 16) / 6 % 6), level((index - 16) % 6))
        }
        Color::Idx(index) => format!("#{0:02x}{0:02x}{0:02x}", 8 + 10 * (index - 232)),
    }
}

/// The colours of the text and of its background, and whether it is bold.
fn look(cell: &Cell) -> (String, String, bool) {
    let (ink, paper) = (colour(cell.fgcolor(), INK), colour(cell.bgcolor(), PAPER));
    if cell.inverse() { (paper, ink, cell.bold()) } else { (ink, paper, cell.bold()) }
}

fn draw_run(svg: &mut String, cells: &[&Cell], column: usize, row: usize) {
    let (ink, paper, bold) = look(cells[0]);
    let (x, y, width) = ((column + 1) * CELL.0, row * CELL.1 + 8, cells.len() * CELL.0);
    if paper != PAPER {
        writeln!(svg, r#"<rect x="{x}" y="{y}" width="{width}" height="{}" fill="{paper}"/>"#, CELL.1)
            .unwrap();
    }
    let text: String = cells.iter().map(|cell| cell.contents()).collect();
    if !text.trim().is_empty() {
        let text = text.replace('&', "&amp;").replace('<', "&lt;");
        let weight = if bold { r#" font-weight="bold""# } else { "" };
        writeln!(
            svg,
            r#"<text x="{x}" y="{}" textLength="{width}" fill="{ink}"{weight}>{text}</text>"#,
            y + 14
        )
        .unwrap();
    }
}

fn svg(screen: &Screen, columns: u16, rows: u16) -> String {
    let (width, height) = ((usize::from(columns) + 2) * CELL.0, usize::from(rows) * CELL.1 + 16);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" font-size=\"15\" \
         font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\">\n\
         <rect width=\"{width}\" height=\"{height}\" rx=\"6\" fill=\"{PAPER}\"/>\n"
    );
    let is_blank = |cell: &Cell| cell.contents().trim().is_empty();
    for row in 0..rows {
        let (cells, mut column): (Vec<_>, _) =
            ((0..columns).filter_map(|column| screen.cell(row, column)).collect(), 0);
        for run in cells.chunk_by(|a, b| look(a) == look(b) && is_blank(a) == is_blank(b)) {
            draw_run(&mut svg, run, column, row.into());
            column += run.len();
        }
    }
    svg + "</svg>\n"
}

#[test]
fn the_picture_shows_the_real_screen() {
    let mut terminal = Terminal::sized(
        92,
        23,
        &["--setup", "dirs=/usr/ui:/opt/db:/srv/ui", "print -l ${(uo)${(s.:.)dirs}:t}"],
    );
    terminal.expect("history").press(&DOWN.repeat(4)).expect("rule 18 of 25");
    let dollar_is_coloured = |terminal: &Terminal| {
        terminal.screen().cell(1, 12).is_some_and(|cell| cell.fgcolor() != Color::Default)
    };
    terminal.wait_for("the line's colours", dollar_is_coloured);
    let (drawn, file) =
        (svg(terminal.screen(), 92, 23), Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/screen.svg"));
    if std::env::var_os("ZSTEP_RECORD").is_some() {
        fs::write(&file, &drawn).unwrap();
    }
    assert!(fs::read_to_string(file).unwrap() == drawn, "the screen has changed:\n{}", terminal.text());
}
