//! Noting, for hints, where each word of a command stands. Nothing here changes the state.

use bstr::{BString, ByteSlice};

use super::Shell;
use crate::{
    options::Opt,
    source::Span,
    state::Value,
    syntax::{
        alias::{Alias, AliasKind, AliasTable},
        print,
        tree::{
            Argument, AssignedValue, Assignment, Command, CommandKind, Comparison, Condition, Element, List,
            Parameter, Part, PartKind, Subject, Word,
        },
        word_ranges,
    },
    trace::facts::{BakedAlias, Finding, Mention, Piece, PieceKind, Role, Site, Written},
};

/// Longer function bodies are not searched for aliases.
const LONGEST_BODY: usize = 4096;

type Roles<'a> = Vec<(&'a Word, Role)>;

impl Shell {
    pub(super) fn note_words(&mut self, command: &Command) {
        let Some(range) = self.tracer.unnoted_range(&command.span) else { return };
        let words = roles(command).into_iter().filter_map(|(word, role)| self.site(word, role)).collect();
        let ifs = match self.state.glance("IFS") {
            Some((Value::Scalar(text), _)) => text.clone(),
            _ => BString::default(),
        };
        self.tracer.note_command(Written {
            range,
            words,
            extended_glob: self.on(Opt::ExtendedGlob),
            bare_qualifiers: self.on(Opt::BareGlobQual),
            short_stars: self.on(Opt::GlobStarShort),
            ifs,
        });
    }

    fn site(&self, word: &Word, role: Role) -> Option<Site> {
        let range = self.tracer.typed_range(&word.span)?;
        let mut pieces = Vec::new();
        self.collect_pieces(&word.parts, false, &mut pieces);
        let alias = word.as_bare().and_then(|name| self.alias_named(name)).map(|alias| alias.text.clone());
        Some(Site { range, role, pieces, alias })
    }

    fn alias_named(&self, name: &[u8]) -> Option<&Alias> {
        self.state.aliases.table(AliasTable::Words).get(name.as_bstr()).filter(|alias| !alias.disabled)
    }

    fn collect_pieces(&self, parts: &[Part], in_double_quotes: bool, pieces: &mut Vec<Piece>) {
        for part in parts {
            let kind = match &part.kind {
                PartKind::DoubleQuoted(inner) => {
                    self.collect_pieces(inner, true, pieces);
                    continue;
                }
                PartKind::Bare(_) => PieceKind::Bare,
                PartKind::Quoted(text) => PieceKind::Quoted(text.clone()),
                PartKind::Parameter(parameter) => PieceKind::Parameter(self.mention(parameter, &part.span)),
                _ => PieceKind::Other,
            };
            pieces.extend(self.tracer.range_of(&part.span).map(|range| Piece {
                range,
                in_double_quotes,
                kind,
            }));
        }
    }

    fn mention(&self, parameter: &Parameter, span: &Span) -> Mention {
        let name = if let Subject::Name(name) = &parameter.body.subject { name.as_str() } else { "" };
        let found = self.state.glance(name);
        let mut prefixes = name.rmatch_indices('_').map(|(end, _)| &name[..end]);
        let is_set = |prefix: &&str| found.is_none() && self.state.glance(prefix).is_some();
        Mention {
            is_plain: span.text().len() == name.len() + if parameter.braced { 3 } else { 1 },
            has_inferred_base: found.is_some_and(|(_, attributes)| attributes.inferred_base),
            set_prefix: prefixes.find(is_set).map(String::from),
        }
    }

    /// A global alias was replaced in `body` if its name is a word of the source, but not of the tree.
    pub(super) fn note_baked_alias(&mut self, function: &[u8], body: &List, call: &Span) {
        let is_global = |alias: &Alias| alias.kind == AliasKind::Global;
        if self.tracer.budget().is_none()
            || !self.state.aliases.table(AliasTable::Words).values().any(is_global)
        {
            return;
        }
        let (Some(first), Some(last)) = (body.statements.first(), body.statements.last()) else { return };
        let source = first.span.to(&last.span);
        let written = source.text();
        if written.len() > LONGEST_BODY || self.tracer.typed_range(&source).is_some() {
            return;
        }
        let (stored, grammar) = (print::one_line(body), self.state.grammar());
        let (ranges, kept) = (word_ranges(written, grammar), word_ranges(&stored, grammar));
        let replaced = ranges.iter().filter_map(|range| written.get(range.clone())).find_map(|word| {
            let alias = self.alias_named(word).filter(|alias| is_global(alias))?;
            kept.iter().all(|range| stored.get(range.clone()) != Some(word)).then_some((word, alias))
        });
        let Some((name, alias)) = replaced else { return };
        let mut quoted_body = written.to_owned();
        for range in ranges.into_iter().rev().filter(|range| written.get(range.clone()) == Some(name)) {
            quoted_body.splice(range, [b"'", name, b"'"].concat());
        }
        let baked = BakedAlias {
            function: function.into(),
            name: name.into(),
            text: alias.text.clone(),
            quoted_body,
        };
        self.tracer.note(call, Finding::BakedAlias(baked));
    }
}

fn roles(command: &Command) -> Roles<'_> {
    let mut roles = Roles::new();
    match &command.kind {
        CommandKind::Simple(simple) => {
            simple.assignments.iter().for_each(|assignment| assigned(assignment, &mut roles));
            for (index, argument) in simple.arguments.iter().enumerate() {
                match argument {
                    Argument::Word(word) if index == 0 => roles.push((word, Role::Name)),
                    Argument::Word(word) => roles.push((word, Role::Argument)),
                    Argument::Assignment(assignment) => assigned(assignment, &mut roles),
                }
            }
        }
        CommandKind::For { words, .. } | CommandKind::Select { words, .. } => {
            roles.extend(words.iter().flatten().map(|word| (word, Role::Item)));
        }
        CommandKind::Anonymous { arguments, .. } => {
            roles.extend(arguments.iter().map(|word| (word, Role::Argument)));
        }
        CommandKind::Case { subject, arms } => {
            roles.push((subject, Role::Operand));
            roles.extend(arms.iter().flat_map(|arm| &arm.patterns).map(|word| (word, Role::Pattern)));
        }
        CommandKind::Condition(condition) => tested(condition, &mut roles),
        _ => {}
    }
    roles.extend(command.redirections.iter().map(|redirection| (&redirection.target, Role::Target)));
    roles
}

fn assigned<'a>(assignment: &'a Assignment, roles: &mut Roles<'a>) {
    match &assignment.value {
        AssignedValue::Scalar(word) => roles.push((word, Role::Value(assignment.name.written().to_string()))),
        AssignedValue::Array(elements) => roles.extend(elements.iter().filter_map(|element| match element {
            Element::Word(word) => Some((word, Role::Element)),
            Element::Keyed { .. } => None,
        })),
    }
}

fn tested<'a>(condition: &'a Condition, roles: &mut Roles<'a>) {
    let mut pending = vec![condition];
    while let Some(condition) = pending.pop() {
        match condition {
            Condition::Not(inner) => pending.push(inner),
            Condition::And(left, right) | Condition::Or(left, right) => pending.extend([&**right, &**left]),
            Condition::Unary { operand, .. } => roles.push((operand, Role::Operand)),
            Condition::Binary { left, test, right } => {
                let is_pattern = matches!(test, Comparison::Matches { .. } | Comparison::DoesNotMatch);
                roles.extend([
                    (left, Role::Operand),
                    (right, if is_pattern { Role::Pattern } else { Role::Operand }),
                ]);
            }
            Condition::Unknown { .. } => {}
        }
    }
}
