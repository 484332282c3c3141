//! Random lines made of branches, loops, functions, traps, substitutions and the stub programs `s` and `t`.
//!
//! A line shows its state with probes: `print -u2 -rN -- P3:$i1 $a DONE`. The first word names the probe, and
//! with it the pass of each enclosing loop whose passes can be told apart.

use proptest::{
    prelude::RngExt,
    test_runner::{RngAlgorithm, TestRng},
};

const NAMES: [&str; 3] = ["a", "b", "n"];

pub struct Generator {
    random: TestRng,
    probes: usize,
    /// The variables of the enclosing loops whose passes can be told apart.
    passes: Vec<String>,
    loops: usize,
    in_function: bool,
}

pub fn line(seed: u64) -> String {
    let bytes: Vec<u8> = seed.to_le_bytes().into_iter().cycle().take(32).collect();
    let random = TestRng::from_seed(RngAlgorithm::ChaCha, &bytes);
    let mut generator = Generator { random, probes: 0, passes: Vec::new(), loops: 0, in_function: true };
    let function = generator.list(1);
    generator.in_function = false;
    let (body, last) = (generator.list(2), [generator.probe(), generator.probe()].join("; "));
    format!("a=A b=B n=0; f() {{ {function} }}; {body}; {last}")
}

impl Generator {
    fn below(&mut self, limit: usize) -> usize {
        self.random.random_range(0..limit)
    }

    /// One of `templates`, with each `@` and letter filled in.
    fn fill(&mut self, depth: usize, templates: &[&str]) -> String {
        let mut pieces = templates[self.below(templates.len())].split('@');
        let mut text = pieces.next().unwrap().to_owned();
        for piece in pieces {
            text += &match piece.as_bytes()[0] {
                b'v' => NAMES[self.below(3)].into(),
                b's' => ["s", "t"][self.below(2)].into(),
                b'w' => self.word(),
                b'c' => self.condition(),
                b'l' => self.list(depth - 1),
                b'b' => self.loop_body(depth - 1),
                other => panic!("no such hole: {other}"),
            };
            text += &piece[1..];
        }
        text
    }

    #[rustfmt::skip]
    fn word(&mut self) -> String {
        self.fill(0, &[
            "x", "7", "$@v", "$@v", "$@v", "${@v}z", "$#@v", "$?", "$(@s)", "\"$(@s)\"", "$(<file)", "${@v:-none}", "${PWD:t}", "$1", "$#",
            "$(@s >/dev/null 2>&1 && print yes || print no)", "$(print $@v)", "${$(@s):+${@v::=set}}", "$(( n + 1 ))", "\"$(print *)\"",
            "$(for w in $(@s); print -n w)", "$pipestatus[1]", "${${options[globdots]}}", "\"$(print f*(N))\"",
        ])
    }

    #[rustfmt::skip]
    fn condition(&mut self) -> String {
        self.fill(0, &[
            "@s", "@s", "@s", "! @s", "@s && @s", "@s | @s", "[[ $(@s) = 1 ]]", "[[ -e new ]]", "[[ -f file ]]", "[[ $@v = x ]]", "(( n > 0 ))",
            "(( $? ))", "[ -n \"$(@s)\" ]", "[[ $(@s) -eq 1 ]]", "true", "false", "@v=$(@s)", "read @v <file", "( @s || exit 3 )", "cd sub 2>/dev/null",
        ])
    }

    fn probe(&mut self) -> String {
        self.probes += 1;
        let (number, passes) =
            (self.probes, self.passes.iter().map(|name| format!(":${{{name}}}")).collect::<String>());
        let words = self.fill(0, &["$@v", "$@v", "$@v", "@w", "@w", "*(N)", "$@v @w", "~ {1,2}", "x$_"]);
        format!("print -u2 -rN -- P{number}{passes} {words} DONE")
    }

    #[rustfmt::skip]
    fn simple(&mut self) -> String {
        match self.below(12) {
            0..=2 if !self.in_function => self.probe(),
            3 if self.loops > 0 => self.fill(0, &["@c && break", "@c || continue"]),
            4 if self.in_function => self.fill(0, &["@c || return", "@c && return 2", "local @v=@w"]),
            4 => self.fill(0, &["f", "f @w", "f || @v=failed"]),
            5..=7 => self.fill(0, &["@v=@w", "@v=@w", "@v+=y", "(( n++ ))", "@s", "@s >/dev/null"]),
            _ => self.fill(0, &[
                "@c && @v=and", "@c || @v=or", "@c && @v=1 || @v=2", "unset @v", "set -- @w", "print new >file", ": >new", "setopt globdots",
                "(( n = $(@s) + 0 ))", "eval \"$(@s)\"", "$(@s) :", "read @v", "@s | read @v", "typeset -g @v=@w", "setopt pipefail",
                "trap '@v=trapped' ZERR", "g() { @v=g }; @c && g", "printf -v @v %s @w", "{ @s; read @v } <list", "print @w >/dev/null",
                "() { setopt localoptions errreturn; @s; @v=after }", "() { trap '@v=left' EXIT; @s }", "alias x=@w",
            ]),
        }
    }

    #[rustfmt::skip]
    fn statement(&mut self, depth: usize) -> String {
        match self.below(if depth == 0 { 1 } else { 8 }) {
            0..=3 => self.simple(),
            4 => {
                let name = format!("i{}", self.passes.len() + 10 * usize::from(self.in_function));
                self.passes.push(name.clone());
                let body = self.loop_body(depth - 1);
                self.passes.pop();
                match self.below(4) {
                    0 => format!("for {name} in *(N); do {body}; done"),
                    1 => format!("while read {name}; do {body}; done <list"),
                    _ => format!("for {name} in 1 2; do {body}; done"),
                }
            }
            _ => self.fill(depth, &[
                "if @c; then @l; fi", "if @c; then @l; else @l; fi", "if @c; then @l; elif @c; then @l; fi", "@c && { @l }", "@c || { @l }",
                "case @w in 1) @l;; x*) @l;; esac", "case $(@s) in 1) @l;& a*) @l;; *) @l;; esac", "{ @l } always { @l }",
                "for w in $(@s); do @b; done", "while @s; do @b; done", "@s | while read w; do @b; done", 
                "repeat ${#$(@s)} do @b; done", "( @l ) || @v=sub", "{ : *.o; @l } always { TRY_BLOCK_ERROR=0 }",
            ]),
        }
    }

    fn list(&mut self, depth: usize) -> String {
        let count = 1 + self.below(depth + 2);
        (0..count).map(|_| self.statement(depth)).collect::<Vec<_>>().join("; ")
    }

    fn loop_body(&mut self, depth: usize) -> String {
        self.loops += 1;
        let body = self.list(depth);
        self.loops -= 1;
        body
    }
}
