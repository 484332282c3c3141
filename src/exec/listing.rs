//! Loading what zsh's builtins list as commands, such as the output of `bindkey -L`.

use super::{Shell, with_stack};
use crate::{
    source::{Origin, Source},
    syntax::{
        Context,
        tree::{Argument, CommandKind, Ending, Part, PartKind, Statement},
    },
};

const LISTERS: [&[u8]; 6] = [b"bindkey", b"compctl", b"functions", b"zle", b"zmodload", b"zstyle"];

impl Shell {
    /// Runs only calls of the builtins that list themselves, with literal arguments. Their complaints, such as
    /// about a widget that this shell lacks, are dropped.
    pub fn replay_listing(&mut self, listing: &[u8]) {
        with_stack(|| {
            let source = Source::new(listing, Origin::Evaluated { at: None });
            let list = Context::new(self.state.grammar()).parse_all(&source.whole()).unwrap_or_default();
            let calls = list.statements.iter().filter(|statement| is_literal_call(statement));
            let calls =
                bstr::concat(calls.map(|call| [b"builtin ", &**call.first.span.text(), b"\n"].concat()));
            let code = [b"{\n", &calls[..], b"} >/dev/null 2>&1"].concat();
            let result = self.run_whole(&Source::new(code, Origin::Evaluated { at: None }), "eval");
            self.settle(result);
            self.set_status(0);
        });
    }
}

fn is_literal_call(statement: &Statement) -> bool {
    let ([command], [], Ending::Wait) =
        (&statement.first.commands[..], &statement.rest[..], statement.ending)
    else {
        return false;
    };
    let (CommandKind::Simple(simple), []) = (&command.kind, &command.redirections[..]) else { return false };
    let is_literal =
        |argument: &Argument| matches!(argument, Argument::Word(word) if are_literal(&word.parts));
    simple.assignments.is_empty()
        && simple.arguments.iter().all(is_literal)
        && matches!(simple.arguments.first(), Some(Argument::Word(name)) if LISTERS.contains(&&**name.span.text()))
}

fn are_literal(parts: &[Part]) -> bool {
    parts.iter().all(|part| match &part.kind {
        // A glob qualifier can hold code.
        PartKind::Bare(text) => !text.contains(&b'('),
        PartKind::Quoted(_) | PartKind::Escapes(_) => true,
        PartKind::DoubleQuoted(inner) => are_literal(inner),
        _ => false,
    })
}
