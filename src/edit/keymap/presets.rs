//! The bindings that each keymap starts with, as zsh 5.9 lists them.

use std::{collections::BTreeMap, sync::LazyLock};

use bstr::BString;
use serde::{Deserialize, Serialize};

use super::Binding;
use crate::edit::Widget::{self, *};

pub type Table = BTreeMap<Vec<u8>, Binding>;
type Rows = &'static [(Widget, &'static [&'static [u8]])];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Preset {
    Empty,
    Safe,
    Command,
    Emacs,
    ViInsert,
    ViCommand,
    ViOperator,
    Visual,
    /// Keys that zsh leaves unbound, and every other editor knows.
    Comforts,
    MenuSelect,
    ListScroll,
}

impl Preset {
    pub fn table(self) -> &'static Table {
        static TABLES: LazyLock<[Table; 11]> = LazyLock::new(|| {
            let printable = || (b' '..=b'~').chain(0x80..=0xff);
            let most = (1..=0xff).filter(|&byte| byte != b'\x18');
            [
                Table::new(),
                safe(),
                table([], COMMAND),
                table(printable(), EMACS),
                table(most, VI_INSERT),
                vi_command(),
                table([], VI_OPERATOR),
                table([], VISUAL),
                table([], COMFORTS),
                table([], MENU_SELECT),
                table([], LIST_SCROLL),
            ]
        });
        &TABLES[self as usize]
    }
}

fn table(inserted: impl IntoIterator<Item = u8>, rows: Rows) -> Table {
    let inserted = inserted.into_iter().map(|byte| (vec![byte], SelfInsert.into()));
    let bound =
        rows.iter().flat_map(|&(widget, keys)| keys.iter().map(move |keys| (keys.to_vec(), widget.into())));
    inserted.chain(bound).collect()
}

fn safe() -> Table {
    let name = |byte| if matches!(byte, b'\n' | b'\r') { ".accept-line" } else { ".self-insert" };
    (0..=0xff).map(|byte| (vec![byte], Binding::Widget(name(byte).into()))).collect()
}

fn vi_command() -> Table {
    let doubled = |key| (vec![b'g', key, key], Binding::Keys(BString::from([b'g', key, b'g', key])));
    table([], VI_COMMAND).into_iter().chain(b"uU~".map(doubled)).collect()
}

#[rustfmt::skip]
const MENU_SELECT: Rows = &[
    (CompleteWord, &[b"\t"]),
    (AcceptLine, &[b"\n", b"\r"]),
    (UpLineOrHistory, &[b"\x1b[A", b"\x1bOA"]),
    (DownLineOrHistory, &[b"\x1b[B", b"\x1bOB"]),
    (ForwardChar, &[b"\x1b[C", b"\x1bOC"]),
    (BackwardChar, &[b"\x1b[D", b"\x1bOD"]),
];

#[rustfmt::skip]
const LIST_SCROLL: Rows = &[
    (CompleteWord, &[b"\t", b" "]),
    (AcceptLine, &[b"\n", b"\r"]),
    (DownLineOrHistory, &[b"\x1b[B", b"\x1bOB"]),
];

#[rustfmt::skip]
const COMFORTS: Rows = &[
    (BeginningOfLine, &[b"\x1b[H", b"\x1bOH", b"\x1b[1~", b"\x1b[7~"]),
    (EndOfLine, &[b"\x1b[F", b"\x1bOF", b"\x1b[4~", b"\x1b[8~"]),
    (DeleteChar, &[b"\x1b[3~"]),
    (BackwardWord, &[b"\x1b[1;5D", b"\x1b[1;3D"]),
    (ForwardWord, &[b"\x1b[1;5C", b"\x1b[1;3C"]),
];

#[rustfmt::skip]
const COMMAND: Rows = &[
    (SendBreak, &[b"\x07"]),
    (AcceptLine, &[b"\x0a", b"\x0d"]),
];

#[rustfmt::skip]
const EMACS: Rows = &[
    (SetMarkCommand, &[b"\x00"]),
    (BeginningOfLine, &[b"\x01"]),
    (BackwardChar, &[b"\x02", b"\x1bOD", b"\x1b[D"]),
    (DeleteCharOrList, &[b"\x04"]),
    (EndOfLine, &[b"\x05"]),
    (ForwardChar, &[b"\x06", b"\x1bOC", b"\x1b[C"]),
    (SendBreak, &[b"\x07", b"\x1b\x07"]),
    (BackwardDeleteChar, &[b"\x08", b"\x7f"]),
    (ExpandOrComplete, &[b"\x09"]),
    (AcceptLine, &[b"\x0a", b"\x0d"]),
    (KillLine, &[b"\x0b"]),
    (ClearScreen, &[b"\x0c", b"\x1b\x0c"]),
    (DownLineOrHistory, &[b"\x0e", b"\x1bOB", b"\x1b[B"]),
    (AcceptLineAndDownHistory, &[b"\x0f"]),
    (UpLineOrHistory, &[b"\x10", b"\x1bOA", b"\x1b[A"]),
    (PushLine, &[b"\x11", b"\x1bQ", b"\x1bq"]),
    (HistoryIncrementalSearchBackward, &[b"\x12", b"\x18r"]),
    (HistoryIncrementalSearchForward, &[b"\x13", b"\x18s"]),
    (TransposeChars, &[b"\x14"]),
    (KillWholeLine, &[b"\x15"]),
    (QuotedInsert, &[b"\x16"]),
    (BackwardKillWord, &[b"\x17", b"\x1b\x08", b"\x1b\x7f"]),
    (ViMatchBracket, &[b"\x18\x02"]),
    (ViFindNextChar, &[b"\x18\x06"]),
    (ViJoin, &[b"\x18\x0a"]),
    (KillBuffer, &[b"\x18\x0b"]),
    (InferNextHistory, &[b"\x18\x0e"]),
    (OverwriteMode, &[b"\x18\x0f"]),
    (Undo, &[b"\x18\x15", b"\x18u", b"\x1f"]),
    (ViCmdMode, &[b"\x18\x16"]),
    (ExchangePointAndMark, &[b"\x18\x18"]),
    (ExpandWord, &[b"\x18*"]),
    (WhatCursorPosition, &[b"\x18="]),
    (ListExpand, &[b"\x18G", b"\x18g"]),
    (Yank, &[b"\x19"]),
    (ListChoices, &[b"\x1b\x04"]),
    (SelfInsertUnmeta, &[b"\x1b\x09", b"\x1b\x0a", b"\x1b\x0d"]),
    (CopyPrevWord, &[b"\x1b\x1f"]),
    (ExpandHistory, &[b"\x1b ", b"\x1b!"]),
    (QuoteRegion, &[b"\x1b\""]),
    (SpellWord, &[b"\x1b$", b"\x1bS", b"\x1bs"]),
    (QuoteLine, &[b"\x1b'"]),
    (NegArgument, &[b"\x1b-"]),
    (InsertLastWord, &[b"\x1b.", b"\x1b_"]),
    (DigitArgument, &[b"\x1b0", b"\x1b1", b"\x1b2", b"\x1b3", b"\x1b4",
        b"\x1b5", b"\x1b6", b"\x1b7", b"\x1b8", b"\x1b9"]),
    (BeginningOfBufferOrHistory, &[b"\x1b<"]),
    (EndOfBufferOrHistory, &[b"\x1b>"]),
    (WhichCommand, &[b"\x1b?"]),
    (AcceptAndHold, &[b"\x1bA", b"\x1ba"]),
    (BackwardWord, &[b"\x1bB", b"\x1bb"]),
    (CapitalizeWord, &[b"\x1bC", b"\x1bc"]),
    (KillWord, &[b"\x1bD", b"\x1bd"]),
    (ForwardWord, &[b"\x1bF", b"\x1bf"]),
    (GetLine, &[b"\x1bG", b"\x1bg"]),
    (RunHelp, &[b"\x1bH", b"\x1bh"]),
    (DownCaseWord, &[b"\x1bL", b"\x1bl"]),
    (HistorySearchForward, &[b"\x1bN", b"\x1bn"]),
    (HistorySearchBackward, &[b"\x1bP", b"\x1bp"]),
    (TransposeWords, &[b"\x1bT", b"\x1bt"]),
    (UpCaseWord, &[b"\x1bU", b"\x1bu"]),
    (CopyRegionAsKill, &[b"\x1bW", b"\x1bw"]),
    (BracketedPaste, &[b"\x1b[200~"]),
    (ExecuteNamedCmd, &[b"\x1bx"]),
    (YankPop, &[b"\x1by"]),
    (ExecuteLastNamedCmd, &[b"\x1bz"]),
    (ViGotoColumn, &[b"\x1b|"]),
];

#[rustfmt::skip]
const VI_INSERT: Rows = &[
    (ListChoices, &[b"\x04"]),
    (ListExpand, &[b"\x07"]),
    (ViBackwardDeleteChar, &[b"\x08", b"\x7f"]),
    (ExpandOrComplete, &[b"\x09"]),
    (AcceptLine, &[b"\x0a", b"\x0d"]),
    (ClearScreen, &[b"\x0c"]),
    (ViQuotedInsert, &[b"\x11", b"\x16"]),
    (Redisplay, &[b"\x12"]),
    (ViKillLine, &[b"\x15"]),
    (ViBackwardKillWord, &[b"\x17"]),
    (ViCmdMode, &[b"\x1b"]),
    (UpLineOrHistory, &[b"\x1bOA", b"\x1b[A"]),
    (DownLineOrHistory, &[b"\x1bOB", b"\x1b[B"]),
    (ViForwardChar, &[b"\x1bOC", b"\x1b[C"]),
    (ViBackwardChar, &[b"\x1bOD", b"\x1b[D"]),
    (BracketedPaste, &[b"\x1b[200~"]),
];

#[rustfmt::skip]
const VI_COMMAND: Rows = &[
    (ListChoices, &[b"\x04", b"="]),
    (ListExpand, &[b"\x07"]),
    (ViBackwardChar, &[b"\x08", b"\x1bOD", b"\x1b[D", b"h", b"\x7f"]),
    (AcceptLine, &[b"\x0a", b"\x0d"]),
    (ClearScreen, &[b"\x0c"]),
    (DownHistory, &[b"\x0e"]),
    (UpHistory, &[b"\x10"]),
    (Redo, &[b"\x12"]),
    (Beep, &[b"\x1b"]),
    (UpLineOrHistory, &[b"\x1bOA", b"\x1b[A", b"k"]),
    (DownLineOrHistory, &[b"\x1bOB", b"\x1b[B", b"j"]),
    (ViForwardChar, &[b"\x1bOC", b"\x1b[C", b" ", b"l"]),
    (BracketedPaste, &[b"\x1b[200~"]),
    (ViSetBuffer, &[b"\""]),
    (PoundInsert, &[b"#"]),
    (ViEndOfLine, &[b"$"]),
    (ViMatchBracket, &[b"%"]),
    (ViGotoMarkLine, &[b"'"]),
    (ViDownLineOrHistory, &[b"+"]),
    (ViRevRepeatFind, &[b","]),
    (ViUpLineOrHistory, &[b"-"]),
    (ViRepeatChange, &[b"."]),
    (ViHistorySearchBackward, &[b"/"]),
    (ViDigitOrBeginningOfLine, &[b"0"]),
    (DigitArgument, &[b"1", b"2", b"3", b"4", b"5", b"6", b"7", b"8", b"9"]),
    (ExecuteNamedCmd, &[b":"]),
    (ViRepeatFind, &[b";"]),
    (ViUnindent, &[b"<"]),
    (ViIndent, &[b">"]),
    (ViHistorySearchForward, &[b"?"]),
    (ViAddEol, &[b"A"]),
    (ViBackwardBlankWord, &[b"B"]),
    (ViChangeEol, &[b"C"]),
    (ViKillEol, &[b"D"]),
    (ViForwardBlankWordEnd, &[b"E"]),
    (ViFindPrevChar, &[b"F"]),
    (ViFetchHistory, &[b"G"]),
    (ViInsertBol, &[b"I"]),
    (ViJoin, &[b"J"]),
    (ViRevRepeatSearch, &[b"N"]),
    (ViOpenLineAbove, &[b"O"]),
    (ViPutBefore, &[b"P"]),
    (ViReplace, &[b"R"]),
    (ViChangeWholeLine, &[b"S"]),
    (ViFindPrevCharSkip, &[b"T"]),
    (VisualLineMode, &[b"V"]),
    (ViForwardBlankWord, &[b"W"]),
    (ViBackwardDeleteChar, &[b"X"]),
    (ViYankWholeLine, &[b"Y"]),
    (ViFirstNonBlank, &[b"^"]),
    (ViGotoMark, &[b"`"]),
    (ViAddNext, &[b"a"]),
    (ViBackwardWord, &[b"b"]),
    (ViChange, &[b"c"]),
    (ViDelete, &[b"d"]),
    (ViForwardWordEnd, &[b"e"]),
    (ViFindNextChar, &[b"f"]),
    (ViBackwardBlankWordEnd, &[b"gE"]),
    (ViUpCase, &[b"gU"]),
    (WhatCursorPosition, &[b"ga"]),
    (ViBackwardWordEnd, &[b"ge"]),
    (BeginningOfBufferOrHistory, &[b"gg"]),
    (ViDownCase, &[b"gu"]),
    (ViOperSwapCase, &[b"g~"]),
    (ViInsert, &[b"i"]),
    (ViSetMark, &[b"m"]),
    (ViRepeatSearch, &[b"n"]),
    (ViOpenLineBelow, &[b"o"]),
    (ViPutAfter, &[b"p"]),
    (ViReplaceChars, &[b"r"]),
    (ViSubstitute, &[b"s"]),
    (ViFindNextCharSkip, &[b"t"]),
    (Undo, &[b"u"]),
    (VisualMode, &[b"v"]),
    (ViForwardWord, &[b"w"]),
    (ViDeleteChar, &[b"x"]),
    (ViYank, &[b"y"]),
    (ViGotoColumn, &[b"|"]),
    (ViSwapCase, &[b"~"]),
];

#[rustfmt::skip]
const VI_OPERATOR: Rows = &[
    (ViCmdMode, &[b"\x1b"]),
    (UpLine, &[b"\x1bOA", b"\x1b[A", b"k"]),
    (DownLine, &[b"\x1bOB", b"\x1b[B", b"j"]),
    (SelectABlankWord, &[b"aW"]),
    (SelectAShellWord, &[b"aa"]),
    (SelectAWord, &[b"aw"]),
    (SelectInBlankWord, &[b"iW"]),
    (SelectInShellWord, &[b"ia"]),
    (SelectInWord, &[b"iw"]),
];

#[rustfmt::skip]
const VISUAL: Rows = &[
    (DeactivateRegion, &[b"\x1b"]),
    (UpLine, &[b"\x1bOA", b"\x1b[A", b"k"]),
    (DownLine, &[b"\x1bOB", b"\x1b[B", b"j"]),
    (ViUpCase, &[b"U"]),
    (SelectABlankWord, &[b"aW"]),
    (SelectAShellWord, &[b"aa"]),
    (SelectAWord, &[b"aw"]),
    (SelectInBlankWord, &[b"iW"]),
    (SelectInShellWord, &[b"ia"]),
    (SelectInWord, &[b"iw"]),
    (ExchangePointAndMark, &[b"o"]),
    (PutReplaceSelection, &[b"p"]),
    (ViDownCase, &[b"u"]),
    (ViDelete, &[b"x"]),
    (ViOperSwapCase, &[b"~"]),
];
