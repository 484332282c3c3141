//! Finding where a word ends, and whether it is an assignment.

use bstr::ByteSlice;

use super::{Kind, Lexer, Mode, Supply, Token, token::number_range_length};
use crate::{
    error::Result,
    options::Opt,
    source::Span,
    syntax::tree::{AssignedValue, Assignment, Part, PartKind, Word},
};

/// The job of the word that is being read.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Ordinary,
    /// It ends at the `=` if what came before can be assigned to.
    PossibleTarget,
    /// The right side of an assignment, which keeps a final `}`.
    Value,
}

/// What a stretch of a word is.
enum Piece {
    Bare(usize),
    QuoteOrSubstitution,
    Continuation,
    End,
}

/// The parts so far, and the brackets that are open in them.
#[derive(Default)]
struct Progress {
    parts: Vec<Part>,
    parentheses: usize,
    braces: usize,
    brackets: usize,
    /// The depth of braces at a `$${`, which zsh reads to its `}` as if it were `${`.
    shelter: Option<usize>,
}

impl Progress {
    fn push_bare(&mut self, span: Span) {
        match self.parts.last_mut() {
            Some(Part { kind: PartKind::Bare(text), span: last }) => {
                text.extend_from_slice(span.text());
                *last = last.to(&span);
            }
            _ => self.parts.push(Part { kind: PartKind::Bare(span.text().into()), span }),
        }
    }

    fn count(&mut self, byte: u8) {
        match byte {
            b'(' => self.parentheses += 1,
            b')' => self.parentheses = self.parentheses.saturating_sub(1),
            b'{' => {
                if self.parts.last().is_some_and(|last| last.span.text() == "$$") {
                    self.shelter.get_or_insert(self.braces);
                }
                self.braces += 1;
            }
            b'}' => {
                self.braces = self.braces.saturating_sub(1);
                self.shelter.take_if(|depth| *depth == self.braces);
            }
            b'[' => self.brackets += 1,
            b']' => self.brackets = self.brackets.saturating_sub(1),
            _ => {}
        }
    }
}

/// The left side of an assignment, as lengths within its word.
struct Target {
    name: usize,
    subscript: usize,
    append: bool,
}

impl Lexer<'_> {
    pub(super) fn scan_word(&mut self, mode: Mode) -> Result<Token> {
        if mode.is_command_position() && self.input.rest().starts_with(b"{") && !self.on(Opt::IgnoreBraces) {
            let brace = Word::bare(self.input.take(1));
            return Ok(Token { span: brace.span.clone(), kind: Kind::Word(brace) });
        }
        let can_assign = matches!(mode, Mode::Command | Mode::LoopName | Mode::Declaration);
        let word = self.word(if can_assign { Role::PossibleTarget } else { Role::Ordinary })?;
        if can_assign
            && self.input.rest().starts_with(b"=")
            && let Some(target) = self.target(&word.parts)
        {
            let assignment = self.assignment(&word.span, &target)?;
            return Ok(Token { span: assignment.span.clone(), kind: Kind::Assignment(Box::new(assignment)) });
        }
        Ok(Token { span: word.span.clone(), kind: Kind::Word(word) })
    }

    fn word(&mut self, mut role: Role) -> Result<Word> {
        let (start, mut progress) = (self.input.take(0), Progress::default());
        loop {
            if role == Role::PossibleTarget && progress.brackets == 0 && self.input.rest().starts_with(b"=") {
                if self.target(&progress.parts).is_some() {
                    break;
                }
                role = Role::Ordinary;
            }
            match self.next_piece(&progress, role) {
                Piece::End => break,
                Piece::Continuation => self.skip_continuation()?,
                Piece::Bare(length) => {
                    let span = self.input.take(length);
                    span.text().first().into_iter().for_each(|&byte| progress.count(byte));
                    progress.push_bare(span);
                }
                Piece::QuoteOrSubstitution => {
                    let context = self.context;
                    let scan = |rest: &Span| context.scan_part(rest).map(|part| (part.span.end, part));
                    progress.parts.push(self.input.read(scan)?);
                }
            }
        }
        Ok(Word { parts: progress.parts, span: start.to(&self.input.take(0)) })
    }

    fn next_piece(&self, progress: &Progress, role: Role) -> Piece {
        let (rest, is_first) = (self.input.rest(), progress.parts.is_empty());
        let in_parentheses = progress.parentheses > 0;
        match *rest {
            [b'\\', b'\n', ..] => Piece::Continuation,
            [b'\\'] if self.supply == Supply::MayContinue && !self.input.in_alias() => Piece::Continuation,
            [b'\\' | b'\'' | b'"' | b'`' | b'$', ..] | [b'<' | b'>', b'(', ..] => Piece::QuoteOrSubstitution,
            [b'=', b'(', ..] if is_first => Piece::QuoteOrSubstitution,
            [_, ..] if progress.shelter.is_some() => Piece::Bare(1),
            [b'<', ..] => number_range_length(rest).map_or(Piece::End, Piece::Bare),
            [b'(', ..] if !in_parentheses && self.parenthesis_ends_word(rest, is_first) => Piece::End,
            [b'}', ref after @ ..]
                if progress.braces == 0
                    && !(is_first || in_parentheses || role == Role::Value)
                    && ends_word(after, false)
                    && !self.on(Opt::IgnoreBraces) =>
            {
                Piece::End
            }
            [b'(', ..] => Piece::Bare(1),
            _ if ends_word(rest, in_parentheses) => Piece::End,
            [b')' | b'{' | b'}' | b'[' | b']', ..] => Piece::Bare(1),
            _ => Piece::Bare(1 + rest.iter().skip(1).take_while(|&&byte| is_ordinary(byte)).count()),
        }
    }

    /// `()` defines a function, and with SH_GLOB alone no parenthesis is part of a pattern.
    fn parenthesis_ends_word(&self, rest: &[u8], is_first: bool) -> bool {
        !is_first && (rest.starts_with(b"()") || (self.on(Opt::ShGlob) && !self.on(Opt::KshGlob)))
    }

    /// How `parts` divide into `name[subscript]+`, if they do.
    fn target(&self, parts: &[Part]) -> Option<Target> {
        let whole = parts.first()?.span.to(&parts.last()?.span);
        let name = self.context.name_length(whole.text());
        let (name_text, after) = whole.text().split_at_checked(name)?;
        if name_text.first()?.is_ascii_digit() && !name_text.iter().all(u8::is_ascii_digit) {
            return None;
        }
        let subscript = after.strip_suffix(b"+").unwrap_or(after);
        let is_valid = subscript.is_empty() || (subscript.starts_with(b"[") && is_one_subscript(parts));
        is_valid.then_some(Target { name, subscript: subscript.len(), append: subscript.len() < after.len() })
    }

    /// Reads from the `=` on.
    fn assignment(&mut self, left: &Span, target: &Target) -> Result<Assignment> {
        let name_end = left.start + target.name;
        let name = Word::bare(left.source.span(left.start..name_end));
        let subscript = left.source.span(name_end..name_end + target.subscript);
        let subscript =
            (target.subscript > 0).then(|| self.context.parse_subscript(&subscript)).transpose()?;
        self.input.skip(1);
        let value = if self.input.rest().starts_with_str("(") {
            self.input.skip(1);
            AssignedValue::Array(Vec::new())
        } else {
            AssignedValue::Scalar(self.word(Role::Value)?)
        };
        Ok(Assignment { name, subscript, append: target.append, value, span: left.to(&self.input.take(0)) })
    }
}

/// Whether the first `[` closes at the end of `parts`, or just before a final `+`.
fn is_one_subscript(parts: &[Part]) -> bool {
    let mut bytes = parts.iter().flat_map(|part| match &part.kind {
        PartKind::Bare(text) => text.as_bytes(),
        _ => b"$",
    });
    let mut depth = 0_usize;
    let closes = bytes.any(|&byte| {
        depth = (depth + usize::from(byte == b'[')).saturating_sub(usize::from(byte == b']'));
        byte == b']' && depth == 0
    });
    closes && matches!((bytes.next(), bytes.next()), (None | Some(b'+'), None))
}

fn ends_word(rest: &[u8], in_parentheses: bool) -> bool {
    match rest {
        [b'<' | b'>', b'(', ..] => false,
        [b'<', ..] => number_range_length(rest).is_none(),
        [] | [b';' | b'&' | b'>', ..] => true,
        [b' ' | b'\t' | b'\n' | b'|' | b')', ..] | [b'(', b')', ..] => !in_parentheses,
        _ => false,
    }
}

fn is_ordinary(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || !b" \t\n;&|<>(){}[]=\\'\"`$".contains(&byte)
}
