//! What hints need to know beyond the steps: where each word of the line stands, and what a glob nearly did.

use bstr::BString;
use serde::{Deserialize, Serialize};

use super::{LineRange, Values};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Facts {
    /// Each command of the line that was reached, once, with the state in which it was first reached.
    pub commands: Vec<Written>,
    pub findings: Vec<(LineRange, Finding)>,
}

/// The words of one command, as far as they are on the line.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Written {
    pub range: LineRange,
    pub words: Vec<Site>,
    pub extended_glob: bool,
    pub bare_qualifiers: bool,
    /// GLOB_STAR_SHORT
    pub short_stars: bool,
    pub ifs: BString,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Site {
    pub range: LineRange,
    pub role: Role,
    pub pieces: Vec<Piece>,
    /// The text of the alias of this name, which was not replaced here.
    pub alias: Option<BString>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Role {
    Name,
    Argument,
    /// In the list of `for` or `select`.
    Item,
    /// In `name=(…)`.
    Element,
    /// Of a scalar assignment to this name.
    Value(String),
    /// In `[[ ]]`, or the subject of `case`.
    Operand,
    /// Right of `=` in `[[ ]]`, or in an arm of `case`.
    Pattern,
    /// Of a redirection.
    Target,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Piece {
    pub range: LineRange,
    pub in_double_quotes: bool,
    pub kind: PieceKind,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum PieceKind {
    Bare,
    /// With the quoting removed.
    Quoted(BString),
    Parameter(Mention),
    Other,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Mention {
    /// `$name` or `${name}`, with no flag, subscript or operator.
    pub is_plain: bool,
    /// An integer whose output base came from a constant such as `0xff`, not from a declaration.
    pub has_inferred_base: bool,
    /// If the name is unset: the longest start of it, before an underscore, that is set.
    pub set_prefix: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Finding {
    /// A glob matched nothing, and would have matched these files after one change.
    NearMiss(Change, Values),
    /// A glob matched nothing, but another in the same command has matches.
    OthersMatch,
    /// A word holds wildcards that are not active, and would match these files.
    WouldGlob(Values),
    /// A test of the file type rejected symbolic links that lead to that type.
    SkippedLinks(Values),
    /// The exclusion of a glob saw only `judged`, the beginning of a path, and that changed the result.
    Misjudged {
        path: BString,
        judged: BString,
        is_excluded: bool,
    },
    BakedAlias(BakedAlias),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Change {
    /// The qualifiers begin so many bytes before the end.
    WithoutQualifiers(usize),
    Hidden,
    AnyCase,
    ExtendedGlob,
    Deeper,
}

/// A global alias that was replaced in the body of a function when the function was defined.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct BakedAlias {
    pub function: BString,
    pub name: BString,
    pub text: BString,
    /// The body as it was written, with quotes around each use of the alias.
    pub quoted_body: BString,
}

impl Facts {
    pub fn has_command(&self, range: &LineRange) -> bool {
        self.commands.iter().rev().any(|command| command.range == *range)
    }
}
