//! One frame: what surrounds the views. Drawing changes nothing.

use std::ops::Range;

use ratatui::{
    Frame,
    buffer::Buffer,
    layout::{Position, Rect},
    style::Style,
    text::{Line, Span},
};

use super::{
    App,
    actions::{BACK, LINE_DOWN, NEXT_VIEW, QUIT},
    views::{Id, Kind, help, palette, running},
};
use crate::{
    explain::display,
    trace::{Command, Failure},
    tui::{
        keys::{self, Action},
        panes::{
            arguments,
            bars::{self, Offer, Remark},
            tabs::{self, Tab},
        },
        text::{Lines, draw_lines},
    },
};

impl App {
    pub fn draw(&self, frame: &mut Frame) {
        let buffer = frame.buffer_mut();
        buffer.set_style(buffer.area, self.theme.base);
        let mut cursor = self.draw_mode(buffer).filter(|_| self.is_on_line());
        self.draw_bar(buffer);
        self.draw_strips(buffer);
        for (index, &(id, area)) in self.layout.views.iter().enumerate() {
            if index > 0 {
                let above = Rect { y: area.y - 1, height: 1, ..area };
                bars::rule(self.tab_title(id, self.theme.strong), &self.theme, above, buffer);
            }
            let own = (id.view().draw)(self, area, buffer);
            cursor = if self.is_in(id) { own.filter(|_| self.is_typing()) } else { cursor };
            if self.preview.is_stale() && (id.view().kind == Kind::Result || id == Id::Origin) {
                self.dim(area, buffer);
            }
        }
        bars::divider(&self.theme, self.layout.divider, buffer);
        self.draw_menu(buffer);
        self.draw_footer(buffer);
        cursor.into_iter().for_each(|cursor| frame.set_cursor_position(cursor));
    }

    pub(super) fn draw_header(&self, buffer: &mut Buffer) {
        let activity = self.runs.caption().or_else(|| self.preview.progress()).or_else(|| self.activity());
        let activity =
            activity.map_or_else(|| self.live_state(), |text| Span::styled(text, self.theme.muted));
        match self.supposition() {
            Some(banner) => bars::banner(&banner, activity, &self.theme, self.layout.header, buffer),
            None => {
                let (context, name) = (&self.shell.context, self.shell.name());
                bars::header(context, &name, activity, &self.theme, self.layout.header, buffer);
            }
        }
    }

    /// What makes the preview differ from a run, if anything does.
    pub(super) fn supposition(&self) -> Option<bars::Banner> {
        self.what_if_banner().or_else(|| self.setup_banner())
    }

    fn activity(&self) -> Option<String> {
        let activity = match self.script() {
            Some(script) => Some(script.activity()),
            None if self.is_in(Id::Running) => Some("running"),
            None if !self.shell.is_ready => Some("starting…"),
            None if self.preview.is_slow() => Some("working…"),
            None => self.views.question.activity(),
        };
        activity.map(String::from)
    }

    pub(super) fn draw_line(&self, buffer: &mut Buffer) -> Option<Position> {
        let (area, theme) = (self.layout.line, &self.theme);
        if area.is_empty() {
            return None;
        }
        buffer.set_string(
            area.x - 2,
            area.y,
            "❯",
            if self.is_on_line() { theme.accent } else { theme.muted },
        );
        let cursor = self.editor.draw(&self.marks(), area, buffer);
        self.remark().draw(self.layout.remark, buffer);
        self.draw_editor_state(buffer).or(cursor)
    }

    /// The characters of the selection, or else of the error; then the braces of each level of nesting.
    fn marks(&self) -> Vec<(Range<usize>, Style)> {
        let Some(trace) = self.trace().filter(|_| !self.preview.is_stale()) else { return Vec::new() };
        let error = || self.failure().map(|failure| (failure.range.clone(), self.theme.error.underlined()));
        let braces =
            self.views.steps.braces().map(|(range, level)| (range, self.theme.nesting(level).bold()));
        let marks = self.lit().map(|range| (range, self.theme.lit)).or_else(error).into_iter().chain(braces);
        // Until the next preview comes, a range holds only where the line is unchanged.
        let unchanged =
            trace.line.iter().zip(self.editor.core.text()).take_while(|(old, new)| *old == new).count();
        marks.filter(|(range, _)| range.end <= unchanged).collect()
    }

    pub(super) fn lit(&self) -> Option<Range<usize>> {
        (self.focused_view()?.lit)(self)
    }

    pub(super) fn failure(&self) -> Option<&Failure> {
        self.preview.shown.as_ref().filter(|_| !self.is_in(Id::Running))?.trace.error.as_ref()
    }

    fn remark(&self) -> Remark {
        let theme = &self.theme;
        let (pointer, text, style) = match (&self.notice, &self.preview.missing, self.failure()) {
            (Some(notice), ..) => (' ', notice.clone(), theme.unknown),
            (_, _, None) if self.layout.asks => (' ', self.views.question.prompt(), theme.accent),
            (_, Some(missing), _) => (' ', format!("… still needs {missing}"), theme.unknown),
            (.., Some(failure)) if self.lit().is_none() => {
                ('^', display::plain(&failure.message), theme.error)
            }
            _ => ('▔', String::new(), theme.lit.not_reversed().not_underlined()),
        };
        Remark { pointer, text, style }
    }

    fn tab_title(&self, id: Id, style: Style) -> Line<'static> {
        let badge = (id.view().badge)(self).into_iter().flat_map(|span| [" ".into(), span]);
        [Span::styled(id.view().name, style)].into_iter().chain(badge).collect()
    }

    pub(super) fn tabs(&self) -> Vec<Tab> {
        let (theme, current) = (&self.theme, self.view_in_sight());
        let style = |id| match id == current {
            true if self.is_in(id) => theme.selected.bold(),
            true => theme.accent.underlined(),
            false => theme.base,
        };
        self.bar().into_iter().map(|id| (id, self.tab_title(id, style(id)))).collect()
    }

    fn draw_bar(&self, buffer: &mut Buffer) {
        tabs::draw(self.tabs(), &self.layout.tabs, &self.theme, self.layout.bar, buffer);
    }

    fn draw_strips(&self, buffer: &mut Buffer) {
        let (theme, layout, hints) = (&self.theme, &self.layout, &self.preview.hints);
        let summary = self.preview.shown.as_ref().map(|shown| match self.preview.is_stale() {
            true => "of the line before".into(),
            false => arguments::summary(&shown.trace),
        });
        let (pane, area) = (layout.arguments, layout.arguments.text());
        bars::rule(
            bars::title("Arguments", &summary.unwrap_or_default(), false, theme),
            theme,
            pane.rule,
            buffer,
        );
        draw_lines(&self.argument_lines(area.width, area.height), area, buffer);
        if self.preview.is_stale() {
            self.dim(area, buffer);
        }
        let area = layout.hints.text();
        bars::rule(bars::title("Hint", &hints.summary(), false, theme), theme, layout.hints.rule, buffer);
        draw_lines(&hints.compact(theme, area.width.into(), area.height.into()), area, buffer);
        self.draw_trial(buffer);
        bars::rule(running::title(self), theme, layout.tail.rule, buffer);
        self.emulator.draw(layout.tail.content, buffer);
    }

    pub(super) fn argument_lines(&self, width: u16, rows: u16) -> Lines {
        let Some(shown) = self.preview.shown.as_ref().filter(|_| rows > 0) else { return Lines::new() };
        let current = self.views.steps.selected().and_then(|index| arguments::command_of(shown, index));
        let stage = self.views.pipes.range().filter(|_| !self.is_in(Id::Steps));
        let is_stage =
            |command: &Command| stage.as_ref().is_some_and(|stage| stage.contains(&command.range.start));
        let current = shown.trace.commands.iter().position(is_stage).or(current);
        arguments::compact(&shown.trace, current.unwrap_or(0), &self.theme, width.into(), rows.into())
    }

    pub(super) fn dim(&self, area: Rect, buffer: &mut Buffer) {
        buffer.set_style(area, self.theme.muted.not_bold().dim());
    }

    fn draw_footer(&self, buffer: &mut Buffer) {
        let lead = match (&self.notice, self.is_zoomed()) {
            (Some(notice), true) => Line::styled(format!("{notice}   "), self.theme.unknown),
            (None, true) => running::title(self) + Span::from("   "),
            (_, false) => Line::default(),
        };
        let places: Vec<_> = match self.has_menu() {
            true => vec![keys::Place::Menu],
            false => self.places_at(self.focused()).collect(),
        };
        let mut offers: Vec<Offer> = Vec::new();
        for offer in places.into_iter().flat_map(keys::actions_at).filter_map(|action| self.offer(action)) {
            // Of two actions with one key, the first gets it.
            offers.extend(offers.iter().all(|earlier| earlier.key != offer.key).then_some(offer));
        }
        bars::footer(offers, lead, &self.theme, self.layout.footer, buffer);
    }

    fn offer(&self, action: &'static Action) -> Option<Offer> {
        let hint = Some(action.hint(self)).filter(|hint| !hint.is_empty())?;
        let key = match action.easiest_key(self.is_typing()) {
            Some(key) => key.short_name(),
            // From the line, the way to every action is two keys long.
            None if action == &palette::OPEN && self.is_on_line() && self.view_below()? != Id::Palette => {
                format!("{} {}", LINE_DOWN.key(), action.easiest_key(false)?)
            }
            None => return None,
        };
        let is_kept = [&NEXT_VIEW, &palette::OPEN, &BACK, &help::OPEN, &QUIT].contains(&action);
        Some(Offer { key, hint, is_kept })
    }
}
