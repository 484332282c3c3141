//! Steps of parameter expansion.

use bstr::BString;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Parameter {
    /// One level of `${…}`. Its children are the rules that applied, in order. An inner level is a child
    /// of rule 1, and the substitutions in an operand are children of the rule that needed them.
    Level {
        name: Option<BString>,
        quoted: bool,
        /// Absent unless every rule ran and is in the trace.
        setting: Option<Setting>,
    },
    Rule(Applied),
}

/// What a level was asked to do, and where: enough to tell why a flag had no effect.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Setting {
    /// In the order written.
    pub flags: Vec<Flag>,
    /// `^`, `=` and `~`, or two of one.
    pub switches: Vec<Flag>,
    /// The result must be one word.
    pub single: bool,
    /// Nothing else is in the word.
    pub alone: bool,
    pub nested: bool,
    /// The parameter is an associative array.
    pub is_table: bool,
    pub ksh_arrays: bool,
    /// The switches whose options are on anyway.
    pub on_by_option: Vec<u8>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Flag {
    pub letter: u8,
    /// With its arguments.
    pub code: BString,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Applied {
    /// From "Rules" in `man zshexpn`.
    pub number: u8,
    pub effect: Effect,
}

/// What a rule did, as far as its values before and after do not say.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Effect {
    /// An error or an unknown value stopped the rule.
    Unfinished,
    Nested,
    /// The attributes as `(t)` words them.
    Attributes(String),
    Type,
    Subscript(Pick),
    /// `(k)` on a whole associative array, with `(v)` or without.
    Keys {
        with_values: bool,
    },
    /// KSH_ARRAYS and no subscript.
    FirstElement,
    Reference(BString),
    Join {
        separator: BString,
        cause: JoinCause,
    },
    IsSet,
    Default {
        used: bool,
    },
    Alternative {
        used: bool,
    },
    Assign {
        used: bool,
        name: BString,
    },
    Require,
    Strip {
        pattern: BString,
        from_end: bool,
        longest: bool,
        anywhere: bool,
        matched: usize,
        reports: bool,
    },
    Filter {
        pattern: BString,
        keeps_matches: bool,
        matched: usize,
    },
    Replace {
        pattern: BString,
        replaced: usize,
    },
    Difference(BString),
    Intersection(BString),
    Zip(BString),
    Slice {
        offset: i64,
        length: Option<i64>,
    },
    Modifier(ModifierEffect),
    Characters,
    Length(Unit),
    /// At `$IFS` if there is no separator.
    Split {
        separator: Option<BString>,
        by_option: bool,
    },
    /// The letter of the flag.
    Case(u8),
    Escapes,
    Prompt,
    Quote,
    QuotePattern,
    Unquote,
    DirectoryName,
    Visible,
    ShellWords,
    MakeArray,
    Unique,
    Order {
        descending: bool,
        by: SortKey,
    },
    Distribute,
    Evaluate,
    Pad {
        left: usize,
        right: usize,
    },
    DropEmpty,
    /// `(#)` or `(e)` could not read the value, and zsh stopped expanding the command.
    Abandoned,
    /// A flag that needs an array met a scalar. `joined_at` is the rule that made it one, if any.
    NeedsArray {
        joined_at: Option<u8>,
    },
    /// `(s)`, `(f)` or `=` where the result must be one word.
    NeedsWords,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Pick {
    All {
        separate: bool,
    },
    /// As evaluated; `last` is absent for a single index.
    Position {
        first: i64,
        last: Option<i64>,
    },
    Zero,
    Word,
    Key(BString),
    Search {
        pattern: BString,
        backwards: bool,
        found: bool,
        gives_index: bool,
    },
    TableSearch {
        pattern: BString,
        in_keys: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum JoinCause {
    Quotes,
    Flag,
    BeforeSplitting,
    SingleWord,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Unit {
    Elements,
    Characters,
    Columns,
    Words,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum SortKey {
    Text,
    TextIgnoringCase,
    Number,
    Position,
}

/// A colon modifier, in a parameter or among glob qualifiers.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum ModifierEffect {
    Absolute,
    Resolved,
    Command,
    Extension,
    Head(usize),
    Tail(usize),
    Root,
    Lower,
    Upper,
    Quote,
    Unquote,
    Substitute { old: BString, new: BString, global: bool },
}
