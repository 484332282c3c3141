//! What earlier lines printed when they really ran.

use super::{Id, View, running};
use crate::tui::{
    app::App,
    keys::{Action, ctrl},
};

pub static VIEW: View = View {
    place: "In the output of earlier lines",
    opener: Some(&OPEN),
    actions: &[&running::FULL_SCREEN],
    list: Some(|_| "scroll"),
    draw: running::draw,
    scroll: |app, motion| app.emulator.scroll(motion),
    ..View::PLAIN
};

pub static OPEN: Action = Action::new("output", &[ctrl('o')], "Show the output of earlier lines", |app| {
    match app.is_in(Id::History) {
        true => app.go_back(),
        false => app.open(Id::History),
    }
})
.only_if(App::has_terminal);
