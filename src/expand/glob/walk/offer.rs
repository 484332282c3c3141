//! The last segment of a walk: handing the files that fit it to the exclusions and qualifiers.

use std::ops::Range;

use super::{Here, Place, Walker};
use crate::{
    error::Result,
    expand::glob::{examine::BATCH, file::File},
    os::listing::{Kind, Listing, Status},
    pattern::Pattern,
    trace::{glob::Verdict, inquiry::Fate},
};

/// An entry's directory, its recorded kind, and its status if that has been asked for.
type Listed<'a> = (&'a Listing, Option<Kind>, Option<&'a Option<Status>>);

impl Walker<'_, '_, '_, '_, '_> {
    pub(super) fn offer_matches(&mut self, pattern: &Pattern, place: Place, here: &mut Here) -> Result<()> {
        self.read(here, place)?;
        let count = here.count();
        for start in (0..count).step_by(BATCH) {
            if start > 0 {
                self.report_progress(0, here)?;
            }
            self.offer_batch(pattern, place, here, start..count.min(start + BATCH))?;
        }
        Ok(())
    }

    fn offer_batch(
        &mut self,
        pattern: &Pattern,
        place: Place,
        here: &mut Here,
        batch: Range<usize>,
    ) -> Result<()> {
        let Here::Read(listing, page, examined) = here else { return Ok(()) };
        let examined = examined.take().or_else(|| {
            let examiner = self.examiner.filter(|_| listing.reopen(&self.path))?;
            Some(examiner.examine_together(listing, batch.clone()))
        });
        let mut examined = examined.as_deref().unwrap_or_default();
        for index in batch {
            if self.selection.is_full() {
                break;
            }
            let (name, kind) = listing.entry(index);
            let status = match examined {
                [(own, _), ..] if *own == index => examined.split_off_first().map(|(_, status)| status),
                _ => None,
            };
            if self.passes_over(name) {
                continue;
            }
            let verdict = match self.fit(pattern, name, place) {
                Ok(_) => {
                    let kind = kind.filter(|&kind| status.is_some() || !self.may_be_covered(name, kind));
                    self.with_path([name, b""], |this| this.offer(Some((listing, kind, status))))?
                }
                Err(verdict) => Some(verdict),
            };
            if let Some(verdict) = verdict {
                self.log.verdict(*page, index, verdict);
                self.tell(|observer, path| observer.judged(path, (name, kind), place.segment, verdict));
            }
        }
        Ok(())
    }

    fn may_be_covered(&mut self, name: &[u8], kind: Kind) -> bool {
        self.mounts.as_mut().is_some_and(|mounts| mounts.may_cover(name, kind))
    }

    pub(super) fn offer_name(&mut self, name: &[u8], here: &Here) -> Result<()> {
        if let Some(verdict) = self.with_path([name, b""], |this| this.offer(None))?
            && let Here::Read(listing, page, _) = here
            && let Some(index) = listing.entries().position(|(entry, _)| entry == name)
        {
            self.log.verdict(*page, index, verdict);
        }
        Ok(())
    }

    /// Hands the file at the path to the qualifiers. Gives no verdict if there is no such file.
    pub(super) fn offer(&mut self, found_in: Option<Listed>) -> Result<Option<Verdict>> {
        let file = match found_in {
            Some((listing, kind, status)) => Some(File::listed(&self.path, listing, kind, status.copied())),
            None => File::named(&self.path),
        };
        let Some(mut file) = file else { return Ok(None) };
        let judged = self.pattern.judged(file.path);
        let exclusion = self.pattern.exclusion_of(file.path, judged.len());
        let is_misjudged = judged.len() < file.path.len()
            && exclusion.is_some() != self.pattern.exclusion_of(file.path, file.path.len()).is_some();
        if is_misjudged {
            self.log.misjudged(file.path, judged, exclusion.is_some());
        }
        if let Some(index) = exclusion {
            let fate = Fate::Excluded(index, is_misjudged.then(|| judged.into()));
            self.tell(|observer, path| observer.excluded(path, fate));
            return Ok(Some(Verdict::Excluded));
        }
        if let Some(observer) = &mut self.observer {
            observer.offered(file.path, self.log.matches.count);
        }
        self.log.matched(file.path);
        self.selection.consider(&mut file)?;
        Ok(Some(Verdict::Matched))
    }
}
