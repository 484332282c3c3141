//! Lists, pipelines, commands and redirections.

use std::{cell::OnceCell, rc::Rc};

use super::{Subscript, Word};
use crate::source::Span;
pub use crate::syntax::nested::Nested;

#[derive(Debug, Default)]
pub struct List {
    pub statements: Vec<Statement>,
}

/// Pipelines joined by `&&` and `||`.
#[derive(Debug)]
pub struct Statement {
    pub first: Pipeline,
    pub rest: Vec<(Connector, Pipeline)>,
    pub ending: Ending,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connector {
    And,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Wait,
    /// `&`
    Background,
    /// `&!` or `&|`
    Disown,
}

/// `a |& b` is stored as `a 2>&1 | b`.
#[derive(Debug)]
pub struct Pipeline {
    pub negated: bool,
    pub coproc: bool,
    pub commands: Vec<Command>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Command {
    pub kind: CommandKind,
    pub redirections: Vec<Redirection>,
    pub span: Span,
    /// False for what consists only of tests, arithmetic, definitions and scalar assignments.
    /// zsh makes no job of that, so it leaves `$pipestatus` alone.
    pub is_job: bool,
}

/// Short and alternate forms parse to the same nodes as the long ones.
#[derive(Debug)]
pub enum CommandKind {
    Simple(Simple),
    Subshell(List),
    Group(List),
    Try {
        body: List,
        always: List,
    },
    If {
        branches: Vec<Branch>,
        otherwise: Option<List>,
    },
    /// Without `words`, the loop is over the positional parameters.
    For {
        names: Vec<String>,
        words: Option<Vec<Word>>,
        body: List,
    },
    ForArithmetic {
        start: Word,
        condition: Word,
        step: Word,
        body: List,
    },
    While {
        until: bool,
        condition: List,
        body: List,
    },
    Repeat {
        count: Word,
        body: List,
    },
    Case {
        subject: Word,
        arms: Vec<CaseArm>,
    },
    Select {
        name: String,
        words: Option<Vec<Word>>,
        body: List,
    },
    Function {
        names: Vec<Word>,
        body: Rc<FunctionBody>,
    },
    Anonymous {
        body: Rc<FunctionBody>,
        arguments: Vec<Word>,
    },
    Time(Option<Box<Pipeline>>),
    Condition(Condition),
    Arithmetic(Word),
}

#[derive(Debug, Default)]
pub struct Simple {
    pub assignments: Vec<Assignment>,
    pub arguments: Vec<Argument>,
    /// Its name is a reserved word of the family of `typeset`.
    pub declares: bool,
}

#[derive(Debug)]
pub enum Argument {
    Word(Word),
    /// After one of the reserved words `typeset`, `local`, `export` and their family.
    Assignment(Box<Assignment>),
}

#[derive(Debug)]
pub struct Assignment {
    /// Always plain text: `typeset $name=value` has an ordinary word.
    pub name: Word,
    pub subscript: Option<Subscript>,
    pub append: bool,
    pub value: AssignedValue,
    pub span: Span,
}

#[derive(Debug)]
pub enum AssignedValue {
    Scalar(Word),
    Array(Vec<Element>),
}

#[derive(Debug)]
pub enum Element {
    Word(Word),
    /// `[key]=value` or `[key]+=value`
    Keyed {
        key: Word,
        append: bool,
        value: Word,
    },
}

impl Element {
    pub fn as_word(&self) -> Option<&Word> {
        if let Self::Word(word) = self { Some(word) } else { None }
    }
}

#[derive(Debug)]
pub struct Branch {
    pub condition: List,
    pub body: List,
}

#[derive(Debug)]
pub struct CaseArm {
    pub patterns: Vec<Word>,
    pub body: List,
    pub ending: ArmEnding,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArmEnding {
    /// `;;`
    Stop,
    /// `;&`
    FallThrough,
    /// `;|`
    KeepTesting,
}

#[derive(Debug)]
pub struct FunctionBody {
    pub list: List,
    /// Written after the definition, and applied on each call.
    pub redirections: Vec<Redirection>,
    /// `function -T`
    pub traced: bool,
    /// `f() print $LINENO` has no line of its own, and keeps the caller's.
    pub is_one_command: bool,
}

impl From<List> for FunctionBody {
    fn from(list: List) -> Self {
        Self { list, redirections: Vec::new(), traced: false, is_one_command: false }
    }
}

/// The inside of `[[ … ]]`. A lone word is stored as `-n word`.
#[derive(Debug)]
pub enum Condition {
    Not(Box<Condition>),
    And(Box<Condition>, Box<Condition>),
    Or(Box<Condition>, Box<Condition>),
    /// `test` is the letter after the dash.
    Unary {
        test: u8,
        operand: Word,
    },
    Binary {
        left: Word,
        test: Comparison,
        right: Word,
    },
    /// A test that only a module could supply, such as `-prefix x`; an error when it is evaluated.
    Unknown {
        name: Word,
        operands: Vec<Word>,
        infix: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    /// `=`, or `==` if `doubled`
    Matches {
        doubled: bool,
    },
    DoesNotMatch,
    Regex,
    SortsBefore,
    SortsAfter,
    Newer,
    Older,
    SameFile,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Comparison {
    pub const SPELLINGS: [(&str, Self); 15] = [
        ("=", Self::Matches { doubled: false }),
        ("==", Self::Matches { doubled: true }),
        ("!=", Self::DoesNotMatch),
        ("=~", Self::Regex),
        ("<", Self::SortsBefore),
        (">", Self::SortsAfter),
        ("-nt", Self::Newer),
        ("-ot", Self::Older),
        ("-ef", Self::SameFile),
        ("-eq", Self::Equal),
        ("-ne", Self::NotEqual),
        ("-lt", Self::Less),
        ("-le", Self::LessOrEqual),
        ("-gt", Self::Greater),
        ("-ge", Self::GreaterOrEqual),
    ];
}

#[derive(Debug)]
pub struct Redirection {
    pub descriptor: Descriptor,
    pub operator: RedirectionOperator,
    /// For a here-document, its delimiter.
    pub target: Word,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Descriptor {
    /// Standard input or output, by the operator.
    Default,
    Number(i32),
    /// `{name}>file`
    Named(String),
}

#[derive(Debug)]
pub enum RedirectionOperator {
    Read,
    ReadWrite,
    /// `>` and `>>`; `force` is `|` or `!`, and `with_stderr` is `&>`, `>&|`, `>>&` and the like.
    Write {
        append: bool,
        force: bool,
        with_stderr: bool,
    },
    /// `<&`
    DuplicateInput,
    /// `>&`, which acts as `&>` if its word is not a number, `-` or `p`.
    DuplicateOutput,
    HereString,
    /// The body is filled in when the parser reaches the end of the line.
    HereDocument {
        strip_tabs: bool,
        body: Rc<OnceCell<Word>>,
    },
}
