//! Reading the bodies of here-documents, which start on the line after their operator.

use std::{cell::OnceCell, rc::Rc};

use bstr::{BString, ByteSlice};

use super::{Lexer, Supply};
use crate::{
    error::{Error, ErrorKind, Result},
    source::{Edit, Origin, Source, Span},
    syntax::{
        error::{mistake, unfinished},
        tree::{Part, PartKind, Word},
        word,
    },
    text::escape::{self, Dialect},
};

pub(super) struct PendingDocument {
    delimiter: Delimiter,
    strip_tabs: bool,
    body: Rc<OnceCell<Word>>,
    opened_at: Span,
}

#[derive(Default)]
pub struct Delimiter {
    /// The line that ends the document.
    pub text: BString,
    /// Some of it was quoted, so the body is not expanded.
    pub is_quoted: bool,
}

pub fn delimiter_of(word: &Word, strip_tabs: bool) -> Delimiter {
    let mut delimiter = Delimiter::default();
    delimiter.extend(&word.parts);
    if strip_tabs {
        delimiter.text = delimiter.text.trim_start_with(|character| character == '\t').into();
    }
    delimiter
}

impl Delimiter {
    fn extend(&mut self, parts: &[Part]) {
        for part in parts {
            self.is_quoted |=
                matches!(part.kind, PartKind::Quoted(_) | PartKind::Escapes(_) | PartKind::DoubleQuoted(_));
            match &part.kind {
                PartKind::Bare(text) | PartKind::Quoted(text) => self.text.extend_from_slice(text),
                PartKind::Escapes(text) => match escape::decode(text, Dialect::DOLLAR_QUOTE) {
                    Ok(decoded) => self.text.extend(decoded.bytes),
                    Err(_) => self.text.extend_from_slice(text),
                },
                PartKind::DoubleQuoted(inner) => self.extend(inner),
                _ => self.text.extend_from_slice(part.span.text()),
            }
        }
    }
}

/// A body as it is gathered, without leading tabs and line continuations.
#[derive(Default)]
struct Gathered {
    text: Vec<u8>,
    edits: Vec<Edit>,
    /// How many bytes of the code went into it.
    length: usize,
}

impl Gathered {
    fn keep(&mut self, bytes: &[u8]) {
        self.text.extend_from_slice(bytes);
        self.length += bytes.len();
    }

    fn omit(&mut self, count: usize) {
        if count > 0 {
            self.edits
                .push(Edit { old: self.length..self.length + count, new: self.text.len()..self.text.len() });
            self.length += count;
        }
    }

    /// Adds the next line of `code`, with those that backslashes join to it.
    fn add_line(&mut self, code: &[u8], document: &PendingDocument) {
        if document.strip_tabs {
            self.omit(code[self.length..].iter().take_while(|&&byte| byte == b'\t').count());
        }
        for line in code[self.length..].lines_with_terminator() {
            let backslashes = line.iter().rev().skip(1).take_while(|&&byte| byte == b'\\').count();
            if document.delimiter.is_quoted || backslashes % 2 == 0 || !line.ends_with(b"\n") {
                return self.keep(line);
            }
            self.keep(&line[..line.len() - 2]);
            self.omit(2);
        }
    }
}

impl Lexer<'_> {
    /// Gives the cell that gets the body when the end of this line is reached.
    pub fn expect_document(&mut self, word: &Word, strip_tabs: bool) -> Rc<OnceCell<Word>> {
        let (body, delimiter) = (Rc::default(), delimiter_of(word, strip_tabs));
        self.documents.push(PendingDocument {
            delimiter,
            strip_tabs,
            body: Rc::clone(&body),
            opened_at: word.span.clone(),
        });
        body
    }

    /// Leaves the waiting documents empty, as in `$(cat <<END)`.
    pub fn abandon_documents(&mut self) {
        for document in self.documents.drain(..) {
            document.body.get_or_init(|| Word { parts: Vec::new(), span: self.input.take(0) });
        }
    }

    pub(super) fn read_documents(&mut self) -> Result<()> {
        for document in std::mem::take(&mut self.documents) {
            self.input.leave_finished_aliases();
            let text = self.document_text(&document)?;
            let body = self.document_body(text, &document.delimiter)?;
            document.body.get_or_init(|| body);
        }
        Ok(())
    }

    fn document_text(&mut self, document: &PendingDocument) -> Result<Span> {
        let (code, mut gathered) = (self.input.unread().clone(), Gathered::default());
        let end = loop {
            let (line_start, end) = (gathered.text.len(), gathered.length);
            if end == code.text().len() {
                self.check_last_document(document)?;
                break end;
            }
            gathered.add_line(code.text(), document);
            let line = &gathered.text[line_start..];
            if line.strip_suffix(b"\n").unwrap_or(line) == document.delimiter.text {
                gathered.text.truncate(line_start);
                gathered.edits.retain(|edit| edit.old.start < end);
                break end;
            }
        };
        self.input.skip(gathered.length);
        let original = code.source.span(code.start..code.start + end);
        if gathered.edits.is_empty() {
            return Ok(original);
        }
        Ok(Source::new(gathered.text, Origin::Edited { original, edits: gathered.edits }).whole())
    }

    fn check_last_document(&self, document: &PendingDocument) -> Result<()> {
        if self.supply == Supply::Complete {
            return Ok(());
        }
        let delimiter = crate::text::unseen::written_out(&document.delimiter.text);
        let missing = format!("the line {delimiter} that ends the here-document");
        let construct = if document.strip_tabs { "heredocd" } else { "heredoc" };
        Err(unfinished("here-document is not finished", &missing, &document.opened_at).inside([construct]))
    }

    fn document_body(&self, span: Span, delimiter: &Delimiter) -> Result<Word> {
        let kind = if delimiter.is_quoted {
            PartKind::Quoted(span.text().into())
        } else {
            match self.context.parse_word(&span, word::Mode::Document) {
                // Only an open `${` is left until the document is used.
                Err(error) if error.open == ["braceparam"] => {
                    PartKind::Invalid(error.reworded("bad substitution").into_failure())
                }
                Err(error) if error.kind != ErrorKind::Limit => {
                    return Err(self.broken_document(&error, &span));
                }
                parsed => return parsed,
            }
        };
        Ok(Word { parts: vec![Part { kind, span: span.clone() }], span })
    }

    /// zsh has read the whole document by then, and names the line after it.
    fn broken_document(&self, error: &Error, body: &Span) -> Error {
        let line = self.input.unread().line();
        let broken = mistake("parse error", error.span.as_ref().unwrap_or(body))
            .on_line(line)
            .because(error.reason.clone().unwrap_or_default());
        error.earlier.iter().map(|earlier| earlier.clone().on_line(line)).fold(broken, Error::after)
    }
}
