//! Running a command: which function each widget is, and what happens before and after every one.

use super::{
    Completion, Done, Editor, Expansion, Mode, Request, Selection, Widget,
    argument::Argument,
    change::Case,
    input::{Awaited, Command},
    kill::Fate,
    line::letter,
    movement::Stride,
    prompt::Purpose,
    vi::{Operation, Words},
};
use crate::text::Char;

const FORWARDS: bool = true;
const BACKWARDS: bool = false;

impl Editor {
    pub(super) fn obey(&mut self, command: Command) {
        if self.search.is_some() || self.prompt.is_some() {
            return self.answer(command);
        }
        let widget = match (&command, self.awaited.take()) {
            (Command::Widget(Widget::ExecuteLastNamedCmd, _), _) => self.last_named.unwrap_or(Widget::Beep),
            (Command::Widget(Widget::ViRepeatChange, _), _) if !self.vi.has_operator() => {
                return self.repeat_change();
            }
            (Command::Widget(widget, _), _) => *widget,
            (Command::Character(_), Some(Awaited::Character(widget))) => widget,
            (Command::Character(_), _) => return,
            (Command::Paste(_), _) => Widget::BracketedPaste,
        };
        if !self.vi.has_operator() {
            self.changes.cursor_before = self.line.cursor;
        }
        self.browsing.offer = None;
        self.record(widget, &command);
        let is_prefix = self.is_prefix(widget);
        let done = match command {
            Command::Widget(..) if reads_character(widget) => {
                return self.awaited = Some(Awaited::Character(widget));
            }
            Command::Widget(Widget::BracketedPaste, _) => return self.awaited = Some(Awaited::Paste),
            Command::Widget(_, key) => self.carry_out(widget, key),
            Command::Character(character) => self.carry_out_with(widget, character),
            Command::Paste(text) => self.insert_pasted(text),
        };
        self.forget_asking_command();
        if done.is_none() || !(is_prefix || self.is_asking()) {
            self.finish(widget, done);
        }
    }

    fn is_asking(&self) -> bool {
        self.search.is_some() || self.prompt.is_some()
    }

    /// Gives a command to the search or the question that is open.
    fn answer(&mut self, command: Command) {
        self.awaited = None;
        let done = match command {
            Command::Widget(widget @ (Widget::QuotedInsert | Widget::ViQuotedInsert), _) => {
                return self.awaited = Some(Awaited::Character(widget));
            }
            Command::Widget(Widget::BracketedPaste, _) => return self.awaited = Some(Awaited::Paste),
            Command::Widget(Widget::ClearScreen, _) => self.ask(Request::ClearScreen),
            Command::Widget(Widget::Redisplay, _) => Some(()),
            command if self.search.is_some() => self.answer_search(command),
            command => self.answer_prompt(command),
        };
        if done.is_none() {
            self.request.get_or_insert(Request::Beep);
        }
    }

    /// Whether the widget only qualifies the one that follows.
    fn is_prefix(&self, widget: Widget) -> bool {
        use Widget::*;
        match widget {
            DigitArgument | NegArgument | UniversalArgument | ArgumentBase | ViSetBuffer => true,
            ViDigitOrBeginningOfLine => self.argument.has_digits(),
            VisualMode | VisualLineMode => self.vi.has_operator(),
            _ => Operation::of(widget).is_some() && !self.vi.has_operator() && self.selection.is_none(),
        }
    }

    pub(super) fn finish(&mut self, widget: Widget, done: Done) {
        let done = self.apply_operator(widget, done);
        if done.is_none() {
            self.request.get_or_insert(Request::Beep);
        }
        self.end_recording(done);
        self.argument = Argument::default();
        self.cuts.after_command();
        self.goal_column = (self.goal_column.0.filter(|_| self.goal_column.1), false);
        self.last_widget = Some(widget);
        self.keep_cursor_on_text();
        if self.note_change() {
            self.selection = None;
        }
    }

    /// In vi's command mode the cursor is on a character, and not after the last.
    pub(super) fn keep_cursor_on_text(&mut self) {
        self.line.cursor = self.line.cursor.min(self.line.len());
        let row = self.line.row();
        if self.mode == Mode::ViCommand && self.line.cursor == row.end && !row.is_empty() {
            self.line.cursor -= 1;
        }
    }

    fn carry_out_with(&mut self, widget: Widget, character: Char) -> Done {
        use Widget::*;
        match widget {
            QuotedInsert | ViQuotedInsert => self.type_character(character),
            ViReplaceChars => self.replace_characters(character),
            ViSetBuffer => self.cuts.choose(letter(character)),
            ViSetMark => self.set_named_mark(letter(character)),
            ViGotoMark | ViGotoMarkLine => self.go_to_mark(letter(character), widget == ViGotoMarkLine),
            ViCapsLockPanic if letter(character).is_lowercase() => Some(()),
            ViCapsLockPanic => self.awaited.replace(Awaited::Character(widget)).map(drop),
            _ => self.find(widget, character),
        }
    }

    pub(super) fn carry_out(&mut self, widget: Widget, key: Char) -> Done {
        let families =
            [Self::move_by, Self::recall_by, Self::change_by, Self::cut_by, Self::vi_by, Self::ask_by];
        families
            .into_iter()
            .find_map(|family| family(self, widget))
            .unwrap_or_else(|| self.other(widget, key))
    }

    /// Like its siblings, this gives nothing for a widget of another family.
    fn move_by(&mut self, widget: Widget) -> Option<Done> {
        use Widget::*;
        Some(match widget {
            ForwardChar => self.go(Stride::Character, FORWARDS),
            BackwardChar => self.go(Stride::Character, BACKWARDS),
            ForwardWord => self.go(Stride::WordStart, FORWARDS),
            BackwardWord => self.go(Stride::WordStart, BACKWARDS),
            EmacsForwardWord => self.go(Stride::Word, FORWARDS),
            EmacsBackwardWord => self.go(Stride::Word, BACKWARDS),
            EndOfLine => self.go(Stride::RowEdge, FORWARDS),
            BeginningOfLine => self.go(Stride::RowEdge, BACKWARDS),
            DownLine => self.change_row(FORWARDS),
            UpLine => self.change_row(BACKWARDS),
            ViForwardChar => self.vi_character(FORWARDS),
            ViBackwardChar => self.vi_character(BACKWARDS),
            ViForwardWord => self.vi_word_start(Words::Vi, FORWARDS),
            ViBackwardWord => self.vi_word_start(Words::Vi, BACKWARDS),
            ViForwardBlankWord => self.vi_word_start(Words::Blank, FORWARDS),
            ViBackwardBlankWord => self.vi_word_start(Words::Blank, BACKWARDS),
            ViForwardWordEnd => self.vi_word_end(Words::Vi, FORWARDS),
            ViBackwardWordEnd => self.vi_word_end(Words::Vi, BACKWARDS),
            ViForwardBlankWordEnd => self.vi_word_end(Words::Blank, FORWARDS),
            ViBackwardBlankWordEnd => self.vi_word_end(Words::Blank, BACKWARDS),
            ViBeginningOfLine => self.go_to(self.line.row().start),
            ViFirstNonBlank => self.go_to(self.line.first_non_blank(self.line.cursor)),
            ViEndOfLine => self.vi_end_of_row(),
            ViGotoColumn => self.go_to_column(),
            ViMatchBracket => self.match_bracket(),
            ViRepeatFind => self.find_again(false),
            ViRevRepeatFind => self.find_again(true),
            SetMarkCommand => self.set_mark(),
            ExchangePointAndMark => self.exchange_cursor_and_mark(),
            _ => return None,
        })
    }

    fn recall_by(&mut self, widget: Widget) -> Option<Done> {
        use Widget::*;
        Some(match widget {
            DownHistory => self.step_through_history(FORWARDS),
            UpHistory => self.step_through_history(BACKWARDS),
            DownLineOrHistory => self.change_row_or(FORWARDS, Self::step_through_history),
            UpLineOrHistory => self.change_row_or(BACKWARDS, Self::step_through_history),
            DownLineOrSearch => self.change_row_or(FORWARDS, Self::search_first_word),
            UpLineOrSearch => self.change_row_or(BACKWARDS, Self::search_first_word),
            ViDownLineOrHistory => self.vi_change_row(FORWARDS),
            ViUpLineOrHistory => self.vi_change_row(BACKWARDS),
            EndOfLineHist => self.row_edge_or_history(FORWARDS),
            BeginningOfLineHist => self.row_edge_or_history(BACKWARDS),
            EndOfBufferOrHistory if !self.is_on_last_row() => self.go_to(self.line.len()),
            BeginningOfBufferOrHistory if self.line.row().start > 0 => self.go_to(0),
            EndOfHistory | EndOfBufferOrHistory => self.show_event(self.history.len()),
            BeginningOfHistory | BeginningOfBufferOrHistory => self.show_event(0),
            HistorySearchForward => self.search_first_word(FORWARDS),
            HistorySearchBackward => self.search_first_word(BACKWARDS),
            HistoryBeginningSearchForward => self.search_beginning(FORWARDS),
            HistoryBeginningSearchBackward => self.search_beginning(BACKWARDS),
            HistoryIncrementalSearchForward
            | HistoryIncrementalSearchBackward
            | HistoryIncrementalPatternSearchForward
            | HistoryIncrementalPatternSearchBackward => self.start_search(widget),
            ViHistorySearchForward => self.open_prompt(Purpose::Search { forwards: true }),
            ViHistorySearchBackward => self.open_prompt(Purpose::Search { forwards: false }),
            ViRepeatSearch => self.repeat_vi_search(false),
            ViRevRepeatSearch => self.repeat_vi_search(true),
            ViFetchHistory => self.fetch_event(),
            InferNextHistory => self.inferred_event().and_then(|index| self.show_event(index)),
            InsertLastWord => self.insert_last_word(),
            PushLine | PushInput | PushLineOrEdit => self.push_line(),
            GetLine => self.get_line(),
            _ => return None,
        })
    }

    fn change_by(&mut self, widget: Widget) -> Option<Done> {
        use Widget::*;
        Some(match widget {
            UpCaseWord => self.change_case_of_words(Case::Upper),
            DownCaseWord => self.change_case_of_words(Case::Lower),
            CapitalizeWord => self.change_case_of_words(Case::Capital),
            TransposeChars => self.transpose_characters(),
            GosmacsTransposeChars => self.transpose_characters_before(),
            TransposeWords => self.transpose_words(),
            QuoteLine => self.quote(0..self.line.len()),
            QuoteRegion => self.quote(self.region_with_cursor()),
            CopyPrevWord => self.copy_previous_word(),
            CopyPrevShellWord => self.copy_previous_shell_word(),
            PoundInsert => self.toggle_comment(),
            ViPoundInsert => self.toggle_comment_of_row(),
            Undo => self.undo(),
            Redo => self.redo(),
            ViUndoChange => self.undo_or_redo(),
            SplitUndo => self.split_undo(),
            _ => return None,
        })
    }

    fn cut_by(&mut self, widget: Widget) -> Option<Done> {
        use Widget::*;
        Some(match widget {
            DeleteCharOrList if self.line.cursor == self.line.len() => {
                self.ask(Request::Complete(Completion::List))
            }
            DeleteChar | DeleteCharOrList => self.delete_characters(FORWARDS),
            BackwardDeleteChar => self.delete_characters(BACKWARDS),
            DeleteWord => self.remove_words(FORWARDS, Fate::Deleted),
            BackwardDeleteWord => self.remove_words(BACKWARDS, Fate::Deleted),
            KillWord => self.remove_words(FORWARDS, Fate::Killed),
            BackwardKillWord => self.remove_words(BACKWARDS, Fate::Killed),
            KillLine => self.kill_to_row_edge(FORWARDS),
            BackwardKillLine => self.kill_to_row_edge(BACKWARDS),
            KillWholeLine => self.kill_rows(),
            KillBuffer => self.kill(0..self.line.len(), FORWARDS),
            KillRegion => self.kill(self.region_with_cursor(), self.line.mark > self.line.cursor),
            CopyRegionAsKill => self.copy_region(),
            Yank => self.yank(),
            YankPop => self.yank_earlier(),
            ViPutAfter => self.put(FORWARDS),
            ViPutBefore => self.put(BACKWARDS),
            PutReplaceSelection => self.put_over_selection(),
            _ => return None,
        })
    }

    fn vi_by(&mut self, widget: Widget) -> Option<Done> {
        use Widget::*;
        let (cursor, row) = (self.line.cursor, self.line.row());
        Some(match widget {
            ViCmdMode => self.enter_command_mode(),
            ViInsert => self.insert_at(cursor),
            ViAddNext => self.insert_at(row.end.min(cursor + 1)),
            ViAddEol => self.insert_at(row.end),
            ViInsertBol => self.insert_at(self.line.first_non_blank(cursor)),
            ViReplace => self.insert_at(cursor).map(|()| self.overwrites = true),
            ViOpenLineBelow => self.open_row(FORWARDS),
            ViOpenLineAbove => self.open_row(BACKWARDS),
            ViDeleteChar => self.vi_delete_characters(FORWARDS),
            ViBackwardDeleteChar => self.vi_delete_characters(BACKWARDS),
            ViBackwardKillWord => self.vi_kill_word_before(),
            ViKillLine => self.kill_inserted(),
            ViKillEol => self.operate_to_row_end(Operation::Delete),
            ViChangeEol => self.operate_to_row_end(Operation::Change),
            ViYankEol => self.operate_to_row_end(Operation::Yank),
            ViChangeWholeLine => self.change_whole_rows(),
            ViYankWholeLine => self.yank_whole_rows(),
            ViSubstitute => self.substitute(),
            ViSwapCase => self.swap_case(),
            ViJoin => self.join_rows(),
            VisualMode => self.toggle_selection(Selection::Characters),
            VisualLineMode => self.toggle_selection(Selection::Rows),
            SelectAWord => self.select_words(Words::Vi, true),
            SelectInWord => self.select_words(Words::Vi, false),
            SelectABlankWord => self.select_words(Words::Blank, true),
            SelectInBlankWord => self.select_words(Words::Blank, false),
            SelectAShellWord => self.select_argument(true),
            SelectInShellWord => self.select_argument(false),
            _ => self.start_operator(Operation::of(widget)?),
        })
    }

    fn ask_by(&mut self, widget: Widget) -> Option<Done> {
        use Widget::*;
        let request = match widget {
            AcceptLine => Request::Accept,
            AcceptAndHold | AcceptLineAndDownHistory | AcceptAndInferNextHistory => {
                return Some(self.accept_and_offer(widget));
            }
            RunHelp | WhichCommand => return Some(self.ask_about_command(widget)),
            SendBreak => Request::Abort,
            ClearScreen => Request::ClearScreen,
            CompleteWord | ExpandOrComplete | ExpandOrCompletePrefix => Request::Complete(Completion::Insert),
            MenuComplete | MenuExpandOrComplete => Request::Complete(Completion::Menu),
            ReverseMenuComplete => Request::Complete(Completion::MenuBack),
            AcceptAndMenuComplete => Request::Complete(Completion::AcceptAndMenu),
            ListChoices => Request::Complete(Completion::List),
            ExpandWord => Request::Expand(Expansion::Word),
            ListExpand => Request::Expand(Expansion::List),
            ExpandHistory => Request::Expand(Expansion::History),
            ExpandCmdPath => Request::Expand(Expansion::CommandPath),
            _ => return None,
        };
        Some(self.ask(request))
    }

    fn other(&mut self, widget: Widget, key: Char) -> Done {
        use Widget::*;
        match widget {
            SelfInsert => self.type_character(key),
            SelfInsertUnmeta => self.type_character(without_meta(key)),
            MagicSpace => self.magic_space(),
            OverwriteMode => {
                self.overwrites ^= true;
                Some(())
            }
            DeactivateRegion => {
                self.selection = None;
                Some(())
            }
            ViDigitOrBeginningOfLine if !self.argument.has_digits() => self.go_to(self.line.row().start),
            DigitArgument | ViDigitOrBeginningOfLine => self.digit_argument(letter(without_meta(key))),
            NegArgument => self.negative_argument(),
            UniversalArgument => self.universal_argument(),
            ArgumentBase => self.argument_base(),
            ExecuteNamedCmd => self.open_prompt(Purpose::Execute),
            WhereIs => self.open_prompt(Purpose::WhereIs),
            WhatCursorPosition => self.describe_cursor(),
            DescribeKeyBriefly => {
                self.awaited = Some(Awaited::Sequence);
                self.say("Describe key briefly:".into())
            }
            Redisplay | ResetPrompt | EndOfList | AutoSuffixRemove | AutoSuffixRetain | SetLocalHistory => {
                Some(())
            }
            SpellWord | ReadCommand | RecursiveEdit => {
                self.say(format!("{} is not supported", widget.name()))
            }
            _ => None,
        }
    }
}

pub fn reads_character(widget: Widget) -> bool {
    use Widget::*;
    let finds = matches!(widget, ViFindNextChar | ViFindNextCharSkip | ViFindPrevChar | ViFindPrevCharSkip);
    let names = matches!(widget, ViSetBuffer | ViSetMark | ViGotoMark | ViGotoMarkLine);
    finds || names || matches!(widget, QuotedInsert | ViQuotedInsert | ViReplaceChars | ViCapsLockPanic)
}

pub fn without_meta(key: Char) -> Char {
    match u8::try_from(key.code()).map(|byte| byte & 0x7f) {
        Ok(b'\r') => Char::Valid('\n'),
        Ok(byte) => Char::Valid(byte.into()),
        Err(_) => key,
    }
}
