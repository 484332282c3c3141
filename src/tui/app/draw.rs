//! One frame. Drawing changes nothing.

use std::ops::Range;

use ratatui::{
    Frame,
    buffer::Buffer,
    layout::Position,
    style::Style,
    text::{Line, Span},
};

use super::{
    App,
    layout::{Body, Pane},
};
use crate::{
    explain::display,
    trace::{Command, Failure},
    tui::{
        inspect::{Subject, ladder},
        keys::{self, Action, Binding, Focus},
        panes::{
            arguments,
            bars::{self, Remark},
            detail,
            files::{self, Browse},
            steps::Move,
        },
        preview::Shown,
        scroll::Motion,
        text::{Lines, draw_lines},
    },
};

impl App {
    pub fn draw(&self, frame: &mut Frame) {
        let buffer = frame.buffer_mut();
        buffer.set_style(buffer.area, self.theme.base);
        let (shell, layout) = (&self.shell, &self.layout);
        if !self.draw_what_if(buffer) && !self.draw_lesson_header(buffer) {
            let caption = self.runs.caption().or_else(|| self.preview.progress());
            let activity = caption.or_else(|| self.activity().map(String::from));
            let activity =
                activity.map_or_else(|| self.live_state(), |text| Span::styled(text, self.theme.muted));
            bars::header(&shell.context, &shell.name(), activity, &self.theme, layout.header, buffer);
        }
        self.draw_script(buffer);
        self.draw_task(buffer);
        let line_cursor = self.draw_line(buffer);
        self.draw_body(buffer);
        let search_cursor = if self.is_searching() { self.draw_search(buffer) } else { None };
        let program_cursor = self.draw_output(buffer);
        self.draw_menu(buffer);
        self.draw_footer(buffer);
        let cursor = match self.focus {
            Focus::Line => line_cursor,
            Focus::Running => program_cursor,
            _ => search_cursor,
        };
        cursor.into_iter().for_each(|cursor| frame.set_cursor_position(cursor));
    }

    fn activity(&self) -> Option<&'static str> {
        if let Some(script) = &self.script {
            return Some(script.activity());
        }
        match self.focus {
            Focus::Running => Some("running"),
            _ if !self.shell.is_ready => Some("starting…"),
            _ if self.preview.is_slow() => Some("working…"),
            _ => self.experiment_state(),
        }
    }

    fn draw_line(&self, buffer: &mut Buffer) -> Option<Position> {
        let (area, theme) = (self.layout.line, &self.theme);
        if area.is_empty() {
            return None;
        }
        buffer.set_string(
            area.x - 2,
            area.y,
            "❯",
            if self.focus == Focus::Line { theme.accent } else { theme.muted },
        );
        let cursor = self.editor.draw(self.mark().as_ref(), area, buffer);
        self.remark().draw(self.layout.remark, buffer);
        self.draw_editor_state(buffer).or(cursor)
    }

    /// The characters of the selected step, or else of the error.
    fn mark(&self) -> Option<(Range<usize>, Style)> {
        let shown = self.preview.shown.as_ref().filter(|_| !self.preview.is_stale())?;
        let error = || self.failure().map(|failure| (failure.range.clone(), self.theme.error.underlined()));
        let (range, style) = self.lit().map(|range| (range, self.theme.lit)).or_else(error)?;
        // Until the next preview comes, the range holds only where the line is unchanged.
        self.editor
            .text()
            .as_bytes()
            .starts_with(shown.trace.line.get(..range.end)?)
            .then_some((range, style))
    }

    pub(super) fn lit(&self) -> Option<Range<usize>> {
        if self.focus == Focus::Origin {
            return self.panes.origin.range(&self.preview.shown.as_ref()?.trace);
        }
        if self.focus == Focus::Pipes {
            return self.panes.pipes.range();
        }
        self.panes.steps.range(self.preview.shown.as_ref().filter(|_| self.focus == Focus::Steps)?)
    }

    pub(super) fn failure(&self) -> Option<&Failure> {
        self.preview.shown.as_ref().filter(|_| self.focus != Focus::Running)?.trace.error.as_ref()
    }

    fn remark(&self) -> Remark {
        let theme = &self.theme;
        let (pointer, text, style) = match (&self.notice, &self.preview.missing, self.failure()) {
            (Some(notice), ..) => (' ', notice.clone(), theme.unknown),
            (_, _, None) if self.layout.asks => (' ', self.question_prompt(), theme.accent),
            (_, Some(missing), _) => (' ', format!("… still needs {missing}"), theme.unknown),
            (.., Some(failure)) if self.lit().is_none() => {
                ('^', display::plain(&failure.message), theme.error)
            }
            _ => ('▔', String::new(), theme.lit.not_reversed().not_underlined()),
        };
        Remark { pointer, text, style }
    }

    fn draw_body(&self, buffer: &mut Buffer) {
        let (theme, list) = (&self.theme, self.layout.list);
        let width = list.text().width.into();
        let trace = self.preview.shown.as_ref().map(|shown| &shown.trace);
        let summary = trace.map(arguments::summary).unwrap_or_default();
        match self.layout.body {
            Body::Output | Body::Search | Body::Task => {}
            Body::Lessons => self.draw_lessons(buffer),
            Body::Steps => self.draw_steps(buffer),
            Body::Origin => self.draw_origin(buffer),
            Body::Examples => {
                bars::rule(
                    bars::title("Examples", "", self.focus == Focus::Examples, theme),
                    theme,
                    list.rule,
                    buffer,
                );
                self.panes.examples.draw(self.focus == Focus::Examples, theme, list.text(), buffer);
            }
            Body::Arguments => {
                let lines = trace.map(|trace| arguments::full(trace, theme, width)).unwrap_or_default();
                self.draw_list("Arguments", &summary, &self.with_hints(lines, width), buffer);
                self.dim_if_stale(list, buffer);
            }
            Body::Question => self.draw_question(buffer),
        }
    }

    pub(super) fn draw_list(&self, title: &str, note: &str, lines: &Lines, buffer: &mut Buffer) {
        let (theme, list) = (&self.theme, self.layout.list);
        bars::rule(bars::title(title, note, true, theme), theme, list.rule, buffer);
        self.panes.list.draw(lines, list.text(), buffer, theme.muted);
    }

    fn draw_steps(&self, buffer: &mut Buffer) {
        let (theme, layout, shown) = (&self.theme, &self.layout, self.preview.shown.as_ref());
        let (steps, has_focus) = (&self.panes.steps, self.focus == Focus::Steps);
        let note = |current: String| {
            if self.preview.is_stale() && shown.is_some() { "of the line before".into() } else { current }
        };
        let extent = shown.map(|shown| steps.extent(shown, layout.steps.content.height.into()));
        bars::rule(
            bars::title("Steps", &note(extent.unwrap_or_default()), has_focus, theme),
            theme,
            layout.steps.rule,
            buffer,
        );
        let summary = shown.map(|shown| arguments::summary(&shown.trace)).unwrap_or_default();
        bars::rule(
            bars::title("Arguments", &note(summary), false, theme),
            theme,
            layout.arguments.rule,
            buffer,
        );
        if shown.is_none() || steps.selected.is_none() {
            bars::rule(Line::default(), theme, layout.detail.rule, buffer);
        }
        bars::divider(theme, layout.divider, buffer);
        self.draw_pipes(buffer);
        self.draw_hints(buffer);
        self.draw_trial(buffer);
        let Some(shown) = shown else { return };
        steps.draw(shown, has_focus, theme, layout.steps.content, buffer);
        self.draw_detail(shown, buffer);
        let area = layout.arguments.text();
        draw_lines(&self.argument_lines(area.width, area.height), area, buffer);
        [layout.steps, layout.detail, layout.arguments]
            .into_iter()
            .for_each(|pane| self.dim_if_stale(pane, buffer));
    }

    fn draw_hints(&self, buffer: &mut Buffer) {
        let (theme, pane, hints) = (&self.theme, self.layout.hints, &self.preview.hints);
        bars::rule(bars::title("Hint", &hints.summary(), false, theme), theme, pane.rule, buffer);
        let area = pane.text();
        draw_lines(&hints.compact(theme, area.width.into(), area.height.into()), area, buffer);
    }

    /// `lines`, and the hints after them.
    pub(super) fn with_hints(&self, lines: Lines, width: usize) -> Lines {
        detail::paragraphs([lines, self.preview.hints.full(&self.theme, width)])
    }

    fn draw_detail(&self, shown: &Shown, buffer: &mut Buffer) {
        let (theme, pane) = (&self.theme, self.layout.detail);
        let Some(index) = self.panes.steps.selected.filter(|_| !pane.rule.is_empty()) else { return };
        let (width, height) = (pane.text().width.into(), pane.text().height.into());
        let subject = Subject {
            shown,
            index,
            theme,
            width,
            height,
            in_full: self.preview.depth > 0,
            all_rules: self.panes.all_rules,
        };
        bars::rule(detail::title(&subject), theme, pane.rule, buffer);
        self.panes.detail.draw(&detail::lines(&subject), pane.text(), buffer, theme.muted);
    }

    pub(super) fn argument_lines(&self, width: u16, rows: u16) -> Lines {
        let Some(shown) = self.preview.shown.as_ref().filter(|_| rows > 0) else { return Lines::new() };
        let current = self.panes.steps.selected.and_then(|index| arguments::command_of(shown, index));
        let stage = self.panes.pipes.range().filter(|_| self.focus != Focus::Steps);
        let is_stage =
            |command: &Command| stage.as_ref().is_some_and(|stage| stage.contains(&command.range.start));
        let current = shown.trace.commands.iter().position(is_stage).or(current);
        arguments::compact(&shown.trace, current.unwrap_or(0), &self.theme, width.into(), rows.into())
    }

    pub(super) fn dim_if_stale(&self, pane: Pane, buffer: &mut Buffer) {
        if self.preview.is_stale() {
            self.dim(pane, buffer);
        }
    }

    pub(super) fn dim(&self, pane: Pane, buffer: &mut Buffer) {
        buffer.set_style(pane.content, self.theme.muted.not_bold().dim());
    }

    fn draw_output(&self, buffer: &mut Buffer) -> Option<Position> {
        let pane = self.layout.output;
        bars::rule(self.output_title(), &self.theme, pane.rule, buffer);
        self.panes.output.draw(pane.content, buffer)
    }

    fn output_title(&self) -> Line<'static> {
        let has_focus = matches!(self.focus, Focus::Running | Focus::Output);
        self.panes.output.title(self.focus == Focus::Running, has_focus, &self.theme)
    }

    fn draw_footer(&self, buffer: &mut Buffer) {
        let lead = match (&self.notice, self.is_zoomed()) {
            (Some(notice), true) => Line::styled(format!("{notice}   "), self.theme.unknown),
            (None, true) => self.output_title() + Span::from("   "),
            (_, false) => Line::default(),
        };
        let hints = keys::bindings(self.focus).map(|binding| (binding, self.hint(binding)));
        let hints = self
            .menu_hints()
            .unwrap_or_else(|| self.task_hints().into_iter().chain(hints).collect())
            .into_iter();
        bars::footer(
            hints.filter(|(_, hint)| !hint.is_empty()).collect(),
            lead,
            &self.theme,
            self.layout.footer,
            buffer,
        );
    }

    /// What the footer says of a key just now; nothing if it would do nothing.
    fn hint(&self, binding: &Binding) -> &'static str {
        let (is_empty, on_line) = (self.editor.is_empty(), self.focus == Focus::Line);
        let shown = self.preview.shown.as_ref();
        let selected = shown.zip(self.panes.steps.selected);
        match binding.action {
            action if !self.allows(action) || self.is_idle_in_script(action) => "",
            Action::Scroll(Motion::Down) if self.focus == Focus::Lessons => binding.hint,
            Action::Back if self.script.is_some() => "source",
            Action::Toggle if !self.panes.state.can_toggle() => "",
            Action::EndWhatIf if !self.panes.state.what_if.is_on() => "",
            Action::Review if self.runs.shown.is_some() => "earlier run",
            Action::Review if self.runs.is_empty() || self.layout.body != Body::Output => "",
            Action::Go(Focus::State) if self.layout.body != Body::Steps => "",
            Action::Scroll(Motion::Down) if self.focus == Focus::State => binding.hint,
            Action::Down if on_line && is_empty => "examples",
            Action::Down if on_line && !self.panes.pipes.is_empty() => "stages",
            Action::Scroll(Motion::Down) if self.focus == Focus::Pipes => "next, then steps",
            Action::Step(Move::Back) if !self.panes.pipes.is_empty() => "back, then pipes",
            Action::Live if !self.live.is_on => "",
            Action::Up if on_line && self.editor.core.history.is_empty() => "",
            Action::AcceptHint if self.preview.hints.fix_for(&self.editor.text()).is_none() => "",
            Action::Expand if is_empty || !self.is_from_prompt() => "",
            Action::Quit if self.is_from_prompt() && self.focus != Focus::Running => "return",
            Action::Ask if is_empty => "",
            Action::Ask if self.preview.missing.is_some() => "new row",
            Action::Run | Action::Try | Action::TrialSteps | Action::Evaluate => {
                self.question_hint(binding.action, binding.hint)
            }
            Action::Step(Move::Into)
                if !selected.is_some_and(|(shown, index)| shown.outline.has_children(index)) =>
            {
                ""
            }
            Action::Step(Move::Out)
                if selected.is_none_or(|(shown, index)| shown.outline.lineage(index).count() < 2) =>
            {
                ""
            }
            Action::More
                if shown.is_some_and(|shown| {
                    shown.is_cut(self.panes.steps.selected.filter(|_| self.focus == Focus::Steps))
                }) =>
            {
                "more"
            }
            Action::Go(Focus::Files)
                if self.layout.body != Body::Steps || !shown.is_some_and(files::has_glob) =>
            {
                ""
            }
            Action::Browse(Browse::TakeFix) if self.panes.files.fix().is_none() => "",
            Action::Browse(Browse::Fold | Browse::Unfold) if !self.panes.files.is_on_a_row() => "",
            Action::AllRules
                if selected.is_none_or(|(shown, index)| ladder::outermost_level(shown, index).is_none()) =>
            {
                ""
            }
            Action::ShowOrigin
                if !matches!(self.layout.body, Body::Steps | Body::Arguments)
                    || shown.is_none_or(|shown| shown.trace.commands.is_empty()) =>
            {
                ""
            }
            Action::Copy | Action::Save if self.focus != Focus::Arguments => "",
            Action::Scroll(Motion::Down)
                if !matches!(self.focus, Focus::Output | Focus::Files) && !self.panes.list.overflows() =>
            {
                ""
            }
            Action::Scroll(Motion::PageUp)
                if on_line && is_empty && self.panes.output.screen().scrollback_len() > 0 =>
            {
                "scroll"
            }
            Action::Go(Focus::Output) if !self.panes.output.is_used || self.layout.body != Body::Steps => "",
            Action::Go(Focus::Arguments) if matches!(self.focus, Focus::Arguments | Focus::Pipes) => "",
            Action::Zoom if self.is_zoomed() => "shrink",
            _ => binding.hint,
        }
    }
}
