//! The empty screen: what zstep is, and lines to try that work in any directory.

use crossterm::event::KeyCode::{Down, Enter, Right, Up};
use ratatui::{
    buffer::Buffer,
    layout::Rect,
    text::{Line, Span},
};
use unicode_width::UnicodeWidthStr;

use super::{Id, Kind, View, question::RUN};
use crate::tui::{
    app::{
        actions::{ASK, LINE_DOWN},
        layout::inset,
    },
    keys::{Action, key, letter},
    text::{clip_line, draw_lines, pad},
    theme::Theme,
};

pub static VIEW: View = View {
    name: "Examples",
    place: "In the examples",
    kind: Kind::Tool,
    opener: Some(&OPEN),
    actions: &[&PICK, &NEXT, &BACK],
    draw: |app, area, buffer| {
        app.views.examples.draw(app.is_in(Id::Examples), &app.theme, inset(area), buffer);
        None
    },
    click: |app, at, area| {
        if app.views.examples.click(usize::from(at.y - area.y), area) {
            PICK.run(app);
        }
    },
    ..View::PLAIN
};

pub static OPEN: Action =
    Action::new("examples", &[], "Show lines to try, while the line is empty", |app| app.pick(Id::Examples))
        .only_if(|app| app.runs_lines() && app.editor.is_empty());

static PICK: Action =
    Action::new("example-pick", &[key(Enter), key(Right)], "Put the example on the line", |app| {
        let example = app.views.examples.line();
        app.edit(|editor| editor.replace(example));
    })
    .hinted(|_| "pick");

static NEXT: Action = Action::new("example-next", &[key(Down)], "Choose the next example", |app| {
    _ = app.views.examples.go(false)
})
.later(&[letter('j')])
.hinted(|_| "next");

static BACK: Action = Action::new("example-back", &[key(Up)], "Choose the example before", |app| {
    if !app.views.examples.go(true) {
        app.go_back();
    }
})
.later(&[letter('k')]);

const INTRODUCTION_ROWS: usize = 2;

const EXAMPLES: [(&str, &str); 6] = [
    ("print -l ${(uo)${(s.:.)PATH}:t}", "split, trim, drop repeats, sort"),
    ("print -l *(N.om[1,3])", "the three newest files here"),
    ("print img{01..3}.{png,jpg} $((2**10)) ~+", "braces, arithmetic and a tilde"),
    ("a=(one '' 'x y'); print -l $a \"$a\" \"$a[@]\"", "what quotes do to an array"),
    ("f=src/main.tar.gz; print $f:t $f:r ${f%%.*}", "taking a path apart"),
    ("ls -d $(dirname $PWD)/*(N/)", "what a preview holds back"),
];

/// The rows above the first example: the introduction, with a blank row on each side.
const FIRST_ROW: usize = INTRODUCTION_ROWS + 2;

#[derive(Default)]
pub struct Examples {
    selected: usize,
}

impl Examples {
    fn line(&self) -> &'static str {
        EXAMPLES[self.selected].0
    }

    /// Tells whether there was an example in that direction.
    fn go(&mut self, upwards: bool) -> bool {
        self.select(self.selected.checked_add_signed(if upwards { -1 } else { 1 }))
    }

    /// Tells whether there is an example in that row of `area`.
    fn click(&mut self, row: usize, area: Rect) -> bool {
        self.select((row + hidden_rows(area)).checked_sub(FIRST_ROW))
    }

    fn select(&mut self, index: Option<usize>) -> bool {
        index.filter(|&index| index < EXAMPLES.len()).inspect(|&index| self.selected = index).is_some()
    }

    fn draw(&self, has_focus: bool, theme: &Theme, area: Rect, buffer: &mut Buffer) {
        let code_width = EXAMPLES.iter().map(|(code, _)| code.width()).max().unwrap_or(0);
        let mut lines = vec![Line::default()];
        lines.extend(introduction().map(|sentence| clip_line([sentence.into()], area.width.into())));
        lines.push(Line::default());
        for (index, (code, meaning)) in EXAMPLES.into_iter().enumerate() {
            let is_selected = has_focus && index == self.selected;
            let code = format!("{} {}", if is_selected { '❯' } else { ' ' }, pad(code, code_width + 1));
            let code = Span::styled(code, if is_selected { theme.selected } else { theme.code });
            lines
                .push(clip_line([code, Span::styled(format!(" {meaning}"), theme.muted)], area.width.into()));
        }
        draw_lines(&lines[hidden_rows(area)..], area, buffer);
    }
}

fn introduction() -> [String; INTRODUCTION_ROWS] {
    let [ask, run, down] = [&ASK, &RUN, &LINE_DOWN].map(Action::key);
    let presses = if ask == run { format!("{ask} twice") } else { format!("{ask} and {run}") };
    [
        "Type a zsh command line to see what it will do, step by step.".into(),
        format!("Nothing runs until you press {presses}. Or press {down} and pick a line:"),
    ]
}

/// In a low terminal the introduction gives way to the examples.
fn hidden_rows(area: Rect) -> usize {
    (FIRST_ROW + EXAMPLES.len()).saturating_sub(area.height.into()).min(FIRST_ROW)
}
