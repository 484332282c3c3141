//! A typed line through history, aliases, the parser, printing back and the colouring.

use std::{rc::Rc, sync::LazyLock};

use bstr::ByteSlice;

use super::Input;
use crate::{
    expand::Expander,
    options::Opt::{self, *},
    source::{Origin, Source},
    state::State,
    syntax::{
        Comments, Context, SplitMode,
        alias::{Alias, AliasKind, AliasTable},
        print, split_words, word_ranges,
    },
    tui::{Syntax, Theme},
};

#[rustfmt::skip]
const OPTIONS: &[Opt] = &[
    AliasFuncDef, BangHist, CshJunkieHistory, CshJunkieLoops, CshJunkieQuotes, ExtendedGlob, HistLexWords,
    HistSubstPattern, IgnoreBraces, IgnoreCloseBraces, InteractiveComments, KshArrays, KshGlob, KshTypeset, Multibyte,
    MultiFuncDef, PosixAliases, PosixIdentifiers, RcQuotes, ShGlob, ShortLoops, ShortRepeat,
];

/// Colouring costs as much as many parses, so only one length of input in this many gets it.
const COLOURED_ONE_IN: usize = 16;

/// The second text is that of the aliases `a`, `G` and `.s`, and the latest line of the history.
pub fn parser(bytes: &[u8]) {
    let input = Input::of(bytes);
    let mut host = input.host(OPTIONS);
    furnish(&mut host.state, input.other);
    let typed = Source::new(input.text, Origin::Typed);
    let expanded = Expander::new(&mut host).expand_history(&typed).ok().flatten();
    parse(&host.state, expanded.as_ref().map_or(&typed, |expanded| &expanded.source), &typed);
    split(&host.state, input.text);
    if bytes.len().is_multiple_of(COLOURED_ONE_IN) {
        colour(&input.text.to_str_lossy());
    }
}

fn furnish(state: &mut State, text: &[u8]) {
    for (table, name, kind) in [
        (AliasTable::Words, "a", AliasKind::Regular),
        (AliasTable::Words, "G", AliasKind::Global),
        (AliasTable::Suffixes, "s", AliasKind::Suffix),
    ] {
        state
            .aliases
            .table_mut(table)
            .insert(name.into(), Alias { text: text.into(), kind, disabled: false });
    }
    state.history.add("print -r /usr/é.tar.gz 'b c' $(d) > e".into());
    state.history.add(text.into());
}

fn parse(state: &State, source: &Rc<Source>, typed: &Rc<Source>) {
    let context = Context::new(state.prompt_grammar());
    let mut start = 0;
    while let Ok(Some((_, end))) = context.parse_line(source, start) {
        assert!(start < end && end <= source.text.len(), "a line must use up some of the source");
        start = end;
    }
    match Context::new(state.grammar()).parse_all(&source.whole()) {
        Ok(list) => {
            for printed in [print::lines(&list), print::one_line(&list)] {
                let _ = Context::new(state.grammar()).parse_all(&Source::new(printed, Origin::Typed).whole());
            }
        }
        Err(error) => {
            let place = error.span.as_ref().and_then(|span| span.within(typed));
            assert!(place.is_none_or(|place| typed.text.get(place).is_some()), "{error}: outside the line");
        }
    }
}

fn split(state: &State, line: &[u8]) {
    let ranges = word_ranges(line, state.grammar());
    assert!(ranges.is_sorted_by(|left, right| left.end <= right.start), "words overlap: {ranges:?}");
    assert!(ranges.iter().all(|range| line.get(range.clone()).is_some()), "outside the line: {ranges:?}");
    split_words(line, state.grammar(), SplitMode { comments: Comments::Keep, newline_is_blank: true });
}

fn colour(line: &str) {
    static TOOLS: LazyLock<Option<(Syntax, Theme)>> =
        LazyLock::new(|| Syntax::load().zip(Theme::load("dark".as_ref(), true).ok()));
    assert!(TOOLS.is_some(), "the embedded syntax and theme must load");
    let row = format!("{line}\n");
    for (range, _) in TOOLS.iter().flat_map(|(syntax, theme)| syntax.colours(line, theme)) {
        assert!(row.get(range).is_some(), "a colour splits a character");
    }
}
