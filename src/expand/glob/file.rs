//! A file that fits the pattern. It is examined only as far as the qualifiers need, and only once.

use crate::{
    os::listing::{self, Kind, Listing, Moment, Status},
    trace::glob::{Measured, Test, Time},
};

pub struct File<'a> {
    pub path: &'a [u8],
    /// The directory in which it was found.
    listing: Option<&'a Listing>,
    kind: Option<Kind>,
    /// The outer `Option` says whether the system has been asked.
    own: Option<Option<Status>>,
    target: Option<Option<Status>>,
}

impl<'a> File<'a> {
    /// `own` is its status, if that has been asked for already.
    pub fn listed(
        path: &'a [u8],
        listing: &'a Listing,
        kind: Option<Kind>,
        own: Option<Option<Status>>,
    ) -> Self {
        let kind = own.flatten().map(|status| status.kind()).or(kind);
        Self { path, listing: Some(listing), kind, own, target: None }
    }

    /// None if there is no such file.
    pub fn named(path: &'a [u8]) -> Option<Self> {
        let status = Status::of_deep(path, false).ok()?;
        Some(Self { path, listing: None, kind: Some(status.kind()), own: Some(Some(status)), target: None })
    }

    /// A link that leads nowhere stands for itself.
    pub fn status(&mut self, follow_link: bool) -> Option<Status> {
        let (path, listing) = (self.path, self.listing);
        let ask = |follow| {
            listing.map_or_else(|| Status::of_deep(path, follow), |listing| listing.status(path, follow)).ok()
        };
        if follow_link
            && self.kind(false)? == Kind::Link
            && let Some(target) = self.target.get_or_insert_with(|| ask(true))
        {
            return Some(*target);
        }
        *self.own.get_or_insert_with(|| ask(false))
    }

    pub fn kind(&mut self, follow_link: bool) -> Option<Kind> {
        let known = self.kind.filter(|&kind| !follow_link || kind != Kind::Link);
        known.or_else(|| self.status(follow_link).map(|status| status.kind()))
    }

    /// Whether the file passes, and on what grounds. None if it cannot be examined, and for shell code.
    pub fn test(&mut self, test: &Test, follow_link: bool, now: i64) -> Option<(bool, Measured)> {
        let kind = self.kind(follow_link)?;
        let by_kind = |passes| Some((passes, Measured::Kind(kind)));
        match test {
            Test::Kind(wanted) => by_kind(kind == *wanted),
            Test::Device => by_kind(matches!(kind, Kind::BlockDevice | Kind::CharacterDevice)),
            Test::FullDirectory if kind != Kind::Directory => by_kind(false),
            Test::FullDirectory if listing::has_entries(self.path) => by_kind(true),
            // One that cannot be read still shows its subdirectories in its count of links.
            Test::FullDirectory if self.status(follow_link)?.links > 2 => by_kind(true),
            Test::FullDirectory => Some((false, Measured::EmptyDirectory)),
            Test::Executable if kind != Kind::File => by_kind(false),
            _ => test_status(test, &self.status(follow_link)?, now),
        }
    }

    /// The character that `T` appends.
    pub fn type_mark(&mut self, follow_link: bool) -> Option<u8> {
        Some(match self.kind(follow_link)? {
            Kind::File if self.status(follow_link)?.mode & 0o111 != 0 => b'*',
            Kind::File => b' ',
            Kind::Directory => b'/',
            Kind::Link => b'@',
            Kind::Pipe => b'|',
            Kind::Socket => b'=',
            Kind::BlockDevice => b'#',
            Kind::CharacterDevice => b'%',
        })
    }
}

fn test_status(test: &Test, status: &Status, now: i64) -> Option<(bool, Measured)> {
    let (mode, links) = (status.mode & 0o7777, status.links as i64);
    Some(match *test {
        Test::Executable => (mode & 0o111 != 0, Measured::Mode(mode)),
        Test::Mode { set, clear } => (mode & set == set && mode & clear == 0, Measured::Mode(mode)),
        Test::Owner(id) => (status.user == id, Measured::Number(status.user.into())),
        Test::Group(id) => (status.group == id, Measured::Number(status.group.into())),
        Test::OnDevice(device) => (status.device == device, Measured::Number(status.device as i64)),
        Test::Links(threshold) => (threshold.admits(links), Measured::Number(links)),
        Test::Size(threshold) => {
            (threshold.admits(threshold.rounded_up(status.size)), Measured::Number(status.size))
        }
        Test::Age(time, threshold) => {
            let age = now.saturating_sub(moment(status, time).0);
            (threshold.admits(threshold.rounded_down(age)), Measured::Number(age))
        }
        Test::Kind(_) | Test::Device | Test::FullDirectory | Test::Code(_) => return None,
    })
}

pub fn moment(status: &Status, time: Time) -> Moment {
    match time {
        Time::Accessed => status.accessed,
        Time::Modified => status.modified,
        Time::Changed => status.changed,
    }
}
