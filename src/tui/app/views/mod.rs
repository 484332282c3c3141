//! What can fill the room under the line. A view is one file, with its state, its actions and its drawing,
//! and one row of the list below.

pub mod arguments;
pub mod effects;
pub mod examples;
pub mod files;
pub mod help;
pub mod history;
pub mod lessons;
pub mod origin;
pub mod output;
pub mod palette;
pub mod pipes;
pub mod question;
pub mod running;
pub mod setup;
pub mod state;
pub mod steps;

use std::ops::Range;

use ratatui::{
    buffer::Buffer,
    layout::{Position, Rect},
    text::Span,
};

use super::App;
use crate::tui::{events::Input, keys::Action, scroll::Motion};

macro_rules! views {
    ($($id:ident $file:ident: $state:ty,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Id { $($id,)* }

        /// The state of each view.
        #[derive(Default)]
        pub struct Views { $(#[allow(dead_code)] pub $file: $state,)* }

        impl Id {
            pub const ALL: &[Self] = &[$(Self::$id,)*];

            pub fn view(self) -> &'static View {
                match self { $(Self::$id => &$file::VIEW,)* }
            }
        }
    };
}

// In the order of the bar.
views! {
    Examples examples: examples::Examples,
    Steps steps: steps::Steps,
    Arguments arguments: arguments::Arguments,
    Effects effects: effects::Effects,
    Output output: output::Output,
    Pipes pipes: pipes::PipesView,
    Files files: files::Files,
    Origin origin: origin::Origin,
    State state: state::StateView,
    Setup setup: setup::Setup,
    Question question: question::Question,
    Running running: (),
    History history: (),
    Lessons lessons: (),
    Palette palette: palette::Palette,
    Help help: help::Help,
}

pub struct View {
    /// For the bar.
    pub name: &'static str,
    /// Heads its actions in the help.
    pub place: &'static str,
    pub kind: Kind,
    /// The view is in the bar while this is possible.
    pub opener: Option<&'static Action>,
    pub actions: &'static [&'static Action],
    pub text: Text,
    /// If it has the keys of a list: what the footer says of them.
    pub list: Option<fn(&App) -> &'static str>,
    /// A count or a warning, after the name in the bar.
    pub badge: fn(&App) -> Vec<Span<'static>>,
    /// How many rows it can fill beside another view, on a wide screen.
    pub rows_beside: fn(&App) -> usize,
    /// When it gets the keys.
    pub enter: fn(&mut App),
    /// Before each frame, whether or not it is in sight.
    pub settle: fn(&mut App),
    /// Gives the place of the cursor. Drawing changes nothing.
    pub draw: fn(&App, Rect, &mut Buffer) -> Option<Position>,
    /// The characters of the line that its selection is about.
    pub lit: fn(&App) -> Option<Range<usize>>,
    pub scroll: fn(&mut App, Motion),
    /// These two also get the area that the view was drawn in.
    pub click: fn(&mut App, Position, Rect),
    pub wheel: Option<fn(&mut App, Motion, Position, Rect)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// What the line comes to. The arguments and hints stand under it, and the line's own actions work in it.
    Result,
    /// Another view in the bar.
    Tool,
    /// It has a title of its own in the place of the bar.
    Dialog,
}

/// Where a paste goes, or a key that no action has.
#[derive(Clone, Copy)]
pub enum Text {
    ToLine,
    /// To a search field. Until typing has begun there, letters can run actions.
    Search(fn(&mut App, &Input)),
    /// To the view, which never gives a letter to an action.
    Own(fn(&mut App, &Input)),
}

impl View {
    const PLAIN: Self = Self {
        name: "",
        place: "",
        kind: Kind::Dialog,
        opener: None,
        actions: &[],
        text: Text::ToLine,
        list: None,
        badge: |_| Vec::new(),
        rows_beside: |_| 0,
        enter: |_| {},
        settle: |_| {},
        draw: |_, _, _| None,
        lit: |_| None,
        scroll: |_, _| {},
        click: |_, _, _| {},
        wheel: None,
    };
}
