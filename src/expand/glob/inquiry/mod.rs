//! Answering an [`Inquiry`] by watching the walker at work. The preview ends with the answer.

mod census;
mod mend;
mod repair;
mod target;
mod watch;

use std::ops::Range;

use bstr::BString;

use self::{census::Census, target::Target, watch::Watch};
use super::{
    arrange, observer::Observer, qualifier::Qualifiers, record::WalkLog, select::Selection, walk::walk,
};
use crate::{
    error::{At, Error, ErrorKind, Result},
    expand::{Expander, Field},
    os::files,
    pattern::path::{PathPattern, Segment},
    text::Text,
    trace::inquiry::{Answer, Fate, Gap, Inquiry, Parts, Question, Subject, Tree, Why},
};

/// A glob that is ready to be walked.
struct Compiled {
    field: Field,
    pattern: PathPattern,
    qualifiers: Qualifiers,
    parts: Parts,
}

/// What the qualifiers made of the files that fit the pattern.
struct Survey {
    /// In the order in which the walk offered the files.
    fates: Vec<Fate>,
    gap: Option<Gap>,
}

impl Expander<'_> {
    /// Fails, to end the preview, if `fields` hold the subject of its inquiry.
    pub(super) fn answer_inquiry(&mut self, fields: &[Field]) -> Result<()> {
        let Some(Inquiry { subject, question }) = self.tracer().inquiry() else { return Ok(()) };
        let Some((first, word)) = self.subject_among(&subject, fields) else { return Ok(()) };
        let tracer = std::mem::take(self.tracer());
        let answer = match question {
            Question::Tree => self.tree(first).map(|tree| Answer::Tree(tree.into())),
            Question::Why(path) => self.why(word, &path).map(|why| Answer::Why(why.into())),
        };
        *self.tracer() = tracer;
        self.tracer().answer(answer.at(&first.span)?);
        Err(Error::of_kind(ErrorKind::Limit, "preview stopped: it has its answer"))
    }

    /// The glob, and all the fields of its word: `*.{c,h}` has two.
    fn subject_among<'a>(
        &mut self,
        subject: &Subject,
        fields: &'a [Field],
    ) -> Option<(&'a Field, &'a [Field])> {
        let Subject::Glob { range, earlier } = subject else {
            let (name, arguments) = fields.split_first()?;
            return (self.tracer().range_of(&name.span)? == (0..1))
                .then_some((arguments.first()?, arguments));
        };
        let found = fields.iter().position(|field| {
            self.is_glob(&field.text)
                && self.tracer().range_of(&field.span).as_ref() == Some(range)
                && self.tracer().pass_subject() == *earlier
        })?;
        let is_sibling = |field: &&Field| field.span.start == fields[found].span.start;
        let before = fields[..found].iter().rev().take_while(is_sibling).count();
        let after = fields[found..].iter().take_while(is_sibling).count();
        Some((&fields[found], &fields[found - before..found + after]))
    }

    fn tree(&mut self, field: &Field) -> Result<Tree> {
        let Some(glob) = self.compile_glob(field)? else {
            return Ok(Tree { gap: Some(Gap::Unknown), ..Tree::default() });
        };
        let mut census = Census::new(glob.parts.base.len());
        let survey = self.survey(&glob, &glob.qualifiers, &mut census).unwrap_or_else(|error| Survey {
            fates: Vec::new(),
            gap: Some(Gap::Error(error.message.clone())),
        });
        let gap = survey.gap.or(census.is_full().then_some(Gap::TooMany));
        Ok(Tree { nodes: census.into_nodes(survey.fates), parts: glob.parts, gap })
    }

    fn why(&mut self, fields: &[Field], path: &[u8]) -> Result<Why> {
        let path = &self.at_home(path);
        let answers = self.closest(fields, path)?;
        let (_, why) = answers.first().ok_or_else(|| Error::new("the glob expands to no word"))?;
        let is_hopeless =
            matches!(why.fate, Fate::Matched | Fate::Missing | Fate::Unreadable | Fate::Unknown);
        Ok(Why { fix: if is_hopeless { None } else { self.repair(&answers, path) }, ..why.clone() })
    }

    /// No shell has expanded the `~/` of a path that was typed in the debugger.
    fn at_home(&self, path: &[u8]) -> Vec<u8> {
        match (path.strip_prefix(b"~/"), self.state().scalar("HOME")) {
            (Some(rest), Some(home)) if files::lstat(path).is_err() => [&home, &b"/"[..], rest].concat(),
            _ => path.into(),
        }
    }

    /// The fields that come closest to matching, with their answers.
    fn closest<'a>(&mut self, fields: &'a [Field], path: &[u8]) -> Result<Vec<(&'a Field, Why)>> {
        let answers = fields.iter().map(|field| Ok((field, self.follow(field, path)?)));
        let mut answers = answers.collect::<Result<Vec<_>>>()?;
        let furthest = answers.iter().map(|(_, why)| progress(why)).max();
        answers.retain(|(_, why)| Some(progress(why)) == furthest);
        Ok(answers)
    }

    /// Walks straight to the path, and everywhere only if other files can decide its fate.
    fn follow(&mut self, field: &Field, path: &[u8]) -> Result<Why> {
        let plain = |parts, fate| Why { parts, path: path.into(), place: path.into(), fate, fix: None };
        let Some(glob) = self.compile_glob(field)? else {
            return Ok(plain(Parts { text: field.text.bytes().into(), ..Parts::default() }, Fate::Unknown));
        };
        let target = match Target::find(path, &glob.parts.base, &self.state().directories.current) {
            Ok(target) => target,
            Err(fate) => return Ok(plain(glob.parts, fate)),
        };
        let qualifiers = &glob.qualifiers;
        let others_matter = qualifiers.run_code() || qualifiers.range.is_some() || qualifiers.most.is_some();
        let pattern_only = Qualifiers { dots: qualifiers.dots, ..Qualifiers::default() };
        let (mut place, mut fate) =
            self.watch(&glob, if others_matter { &pattern_only } else { qualifiers }, &target, true)?;
        if others_matter && fate == Fate::Matched {
            (place, fate) = self.watch(&glob, qualifiers, &target, false)?;
        }
        Ok(Why { path: target.spelling(), place, fate, parts: glob.parts, fix: None })
    }

    fn watch(
        &mut self,
        glob: &Compiled,
        qualifiers: &Qualifiers,
        target: &Target,
        goes_straight: bool,
    ) -> Result<(BString, Fate)> {
        let mut watch = Watch::new(target, &glob.pattern, goes_straight);
        let survey = self.survey(glob, qualifiers, &mut watch)?;
        Ok(watch.conclude(&survey))
    }

    /// None if the preview does not know the glob or the directory.
    fn compile_glob(&mut self, field: &Field) -> Result<Option<Compiled>> {
        if self.is_unknowable(field) {
            return Ok(None);
        }
        let mut field = field.clone();
        if !self.is_glob(&field.text) {
            field.text.deactivate();
        }
        let mark = self.state().taint.mark();
        let qualifiers = self.qualifiers(&field.text)?;
        let text = field.text.slice(0..qualifiers.start);
        let pattern = PathPattern::compile(&text, &self.settings_for(&text))?;
        let parts = parts(&field.text, &pattern, &qualifiers);
        let is_known = !self.state().taint.read_unknown_since(mark);
        Ok(is_known.then_some(Compiled { field, pattern, qualifiers, parts }))
    }

    fn survey(
        &mut self,
        glob: &Compiled,
        qualifiers: &Qualifiers,
        observer: &mut dyn Observer,
    ) -> Result<Survey> {
        let spans = vec![glob.field.span.clone(); qualifiers.tests.len()];
        let (mut log, mark) = (WalkLog::default(), self.state().taint.mark());
        let mut selection = Selection::new(self, qualifiers, &spans);
        selection.failures = Some(Vec::new());
        walk(&glob.pattern, &mut selection, &mut log, Some(observer))?;
        let is_full = selection.is_full();
        let Selection { mut found, failures, .. } = selection;
        let fate = |failed: Vec<_>| if failed.is_empty() { Fate::Vanished } else { Fate::Failed(failed) };
        let mut fates: Vec<_> = failures.into_iter().flatten().map(fate).collect();
        if qualifiers.range.is_some() {
            self.put_in_order(&mut found, &glob.field, qualifiers)?;
        }
        let is_unknown = self.state().taint.read_unknown_since(mark);
        let (kept, count) = (arrange::kept_positions(qualifiers, found.len()), found.len());
        for (index, serial) in found.serials().enumerate() {
            // `$reply` can make several words of one file, and one in the range is enough.
            if let Some(fate) = fates.get_mut(serial).filter(|fate| **fate != Fate::Matched) {
                *fate = if kept.contains(&index) {
                    Fate::Matched
                } else {
                    Fate::OutOfRange { position: index + 1, count }
                };
            }
        }
        Ok(match is_unknown {
            true => Survey { fates: Vec::new(), gap: Some(Gap::Unknown) },
            false => Survey { fates, gap: is_full.then_some(Gap::Limit) },
        })
    }
}

fn parts(text: &Text, pattern: &PathPattern, qualifiers: &Qualifiers) -> Parts {
    let last = pattern.segments.len() - 1;
    let in_base = |(index, segment): (usize, &Segment)| match segment {
        Segment::Name(name) if index < last || name == ".." => Some([name, &b"/"[..]].concat()),
        _ => None,
    };
    let base: Vec<_> = pattern.segments.iter().enumerate().map_while(in_base).collect();
    Parts {
        text: text.bytes().into(),
        segments: pattern.segment_sources.clone(),
        exclusions: pattern.exclusion_sources.clone(),
        pattern_end: qualifiers.start,
        tests: qualifiers.tests.iter().map(|test| (test.source.clone(), test.value.clone())).collect(),
        range: qualifiers.range.as_ref().map(|range| range.source.clone()),
        limit: qualifiers.most.and(Some(Range::clone(&qualifiers.most_source))),
        base: base.concat().into(),
        base_segments: base.len(),
    }
}

/// Greater for a path that got further through the glob.
fn progress(why: &Why) -> (u8, usize) {
    let stage = match why.fate {
        Fate::Missing | Fate::Outside => 0,
        Fate::TooDeep | Fate::TooShallow(_) | Fate::Segment(_) | Fate::NotDirectory | Fate::Entered => 1,
        Fate::Hidden | Fate::Symlink(_) | Fate::Unreadable => 2,
        Fate::Excluded(..) => 3,
        Fate::Failed(_) | Fate::Vanished => 4,
        Fate::OutOfRange { .. } | Fate::PastLimit => 5,
        Fate::Unknown => 6,
        Fate::Matched => 7,
    };
    (stage, why.place.len())
}
