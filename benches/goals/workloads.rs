//! The lines that both shells run, and the goal of each.

#[derive(Clone, Copy)]
pub enum Input {
    /// The working directory has `$N` files.
    Tree,
    /// `$a` has `$N` words.
    Words,
    /// `$s` has `$N` bytes.
    Text,
    /// Only `$N`.
    Number,
}

#[derive(Clone, Copy)]
pub enum Code {
    /// Words to expand and print, with tracing off and on.
    Expansion(&'static str),
    /// What it does in a few words, and a line that prints its result.
    Script(&'static str, &'static str),
}

pub struct Workload {
    pub name: &'static str,
    pub input: Input,
    pub size: usize,
    pub code: Code,
    /// How many times as fast as zsh.
    pub goal: f64,
}

const fn expansion(
    name: &'static str,
    (input, size): (Input, usize),
    goal: f64,
    words: &'static str,
) -> Workload {
    Workload { name, input, size, code: Code::Expansion(words), goal }
}

const TREE: (Input, usize) = (Input::Tree, 100_000);
const WORDS: (Input, usize) = (Input::Words, 100_000);
const TEXT: (Input, usize) = (Input::Text, 60_000);

pub const WORKLOADS: &[Workload] = &[
    expansion("glob", TREE, 2.0, "**/*7.rs"),
    expansion("glob-qualifiers", TREE, 2.0, "**/*(.Lk+1OL[1,20])"),
    expansion("array-flags", WORDS, 3.0, "${(oU)a}"),
    expansion("array-modifiers", WORDS, 3.0, "${a:t:r}"),
    expansion("array-filter", WORDS, 3.0, "${(M)a:#*7*.(c|rs)}"),
    expansion("array-nested", WORDS, 3.0, "${(uo)${(U)${${a:#*7*}:t:r}}}"),
    expansion("replace", TEXT, 3.0, "${s//fox/x}"),
    expansion("replace-set", TEXT, 3.0, "${s//[aeiou]/x}"),
    expansion("braces", (Input::Number, 500_000), 2.0, "{1..$((N/1000))}{a..j}{00..99}"),
    Workload {
        name: "arithmetic",
        input: Input::Number,
        size: 300_000,
        code: Code::Script(
            "a `for ((…))` loop",
            "for ((i = 0; i < N; i++)); do ((s += i * 2 % 7)); done; print $s",
        ),
        goal: 2.0,
    },
    Workload {
        name: "functions",
        input: Input::Number,
        size: 50_000,
        code: Code::Script(
            "calls with two locals",
            "f() { local a=$1 b=$2; ((s += a + b)) }; for ((i = 0; i < N; i++)); do f $i 2; done; print $s",
        ),
        goal: 2.0,
    },
];

/// Its time must grow no faster than its text.
pub const LONG_REPLACEMENT: Workload =
    expansion("replace-linear", (Input::Text, 1_000_000), 0.0, "${s//[aeiou]/x}");
/// Every file is a match, which takes the most memory.
pub const HUGE_GLOB: Workload = expansion("glob-memory", (Input::Tree, 1_000_000), 0.0, "**/*(.)");

impl Workload {
    pub fn setup(&self, size: usize) -> String {
        match self.input {
            Input::Words => r#"a=(${(f)"$(<words)"})"#.into(),
            Input::Text => "s=$(<text)".into(),
            Input::Tree | Input::Number => format!("N={size}"),
        }
    }

    pub fn line(&self) -> String {
        match self.code {
            Code::Expansion(words) => format!("print -rl -- {words}"),
            Code::Script(_, line) => line.into(),
        }
    }

    pub fn description(&self) -> String {
        let unit = match (self.input, self.code) {
            (Input::Tree, _) => "files",
            (Input::Text, _) => "bytes",
            (_, Code::Expansion(_)) => "words",
            (_, Code::Script(..)) => "rounds",
        };
        let size = format!("{},000 {unit}", self.size / 1000);
        match self.code {
            Code::Expansion(words) => format!("`{words}`, {size}"),
            Code::Script(what, _) => format!("{what}, {size}"),
        }
    }
}
