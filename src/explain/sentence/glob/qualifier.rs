//! A qualifier in words, and why it kept or dropped a file.

use crate::{
    explain::display::{counted, quoted},
    os::listing::Kind,
    trace::{
        Step,
        glob::{Funnel, Measured, Qualifier, Relation, SortBy, Test, Tested, Threshold, Time},
    },
};

pub fn title(test: &Test) -> &'static str {
    match test {
        Test::Kind(_) | Test::Device => "type",
        Test::FullDirectory => "not empty",
        Test::Executable => "executable",
        Test::Mode { .. } => "mode",
        Test::Owner(_) => "owner",
        Test::Group(_) => "group",
        Test::OnDevice(_) => "device",
        Test::Links(_) => "links",
        Test::Size(_) => "size",
        Test::Age(..) => "age",
        Test::Code(_) => "code",
    }
}

pub fn sentence(step: &Step, funnel: &Funnel) -> String {
    let wanted = wanted(&funnel.qualifier);
    if step.before.count == 0 {
        return format!("No file got as far as the test for {wanted}.");
    }
    let among = if funnel.is_alternative { " that the list before the comma had not kept" } else { "" };
    let example = telling_example(funnel).map_or_else(String::new, |tested| {
        let fate = if tested.kept { "stays" } else { "is out" };
        format!("; {} {fate}: {}", quoted(&tested.path), grounds(&funnel.qualifier.test, tested.value))
    });
    format!("Looking for {wanted} kept {} of {}{among}{example}.", step.after.count, step.before.count)
}

/// A file whose fate rounding decided, or else the dropped one that came closest.
fn telling_example(funnel: &Funnel) -> Option<&Tested> {
    let distance = |tested: &Tested| match (&funnel.qualifier.test, tested.value) {
        (Test::Size(limit) | Test::Age(_, limit) | Test::Links(limit), Measured::Number(value)) => {
            value.abs_diff(limit.amount.saturating_mul(limit.unit))
        }
        (_, Measured::Kind(Kind::Link)) => 0,
        _ => 1,
    };
    let is_plain = |tested: &Tested| match (&funnel.qualifier.test, tested.value) {
        (Test::Size(limit) | Test::Age(_, limit), Measured::Number(value)) => {
            let exact = Threshold { amount: limit.amount.saturating_mul(limit.unit), ..*limit };
            (exact.admits(value) != funnel.qualifier.negated) == tested.kept
        }
        _ => true,
    };
    funnel.tested.iter().min_by_key(|tested| (is_plain(tested), tested.kept, distance(tested), &tested.path))
}

/// The files that the qualifier keeps, such as `files larger than 2 KiB`.
pub fn wanted(qualifier: &Qualifier) -> String {
    let files = match &qualifier.test {
        Test::Kind(kind) => kind_names(*kind).1.into(),
        Test::Device => "devices".into(),
        Test::FullDirectory => "directories with something in them".into(),
        Test::Executable => "executable plain files".into(),
        Test::Mode { set, clear } => mode(*set, *clear),
        Test::Owner(id) => format!("files of user {id}"),
        Test::Group(id) => format!("files of group {id}"),
        Test::OnDevice(device) => format!("files on device {device}"),
        Test::Links(limit) => format!("files with {} {}", relation(*limit), amount(limit.amount, "link")),
        Test::Size(limit) => format!("files of {} {}", relation(*limit), size(limit.amount, limit.unit)),
        Test::Age(time, limit) => {
            format!("files {} {} {} ago", verb(*time), relation(*limit), duration(limit.amount, limit.unit))
        }
        Test::Code(code) => format!("files for which {} succeeds", quoted(code)),
    };
    let links = if qualifier.follows_links { " (following links)" } else { "" };
    format!("{}{files}{links}", if qualifier.negated { "anything but " } else { "" })
}

/// The `^` and `-` in force, which may have been written before an earlier qualifier.
pub fn signs(qualifier: &Qualifier) -> &'static str {
    match (qualifier.negated, qualifier.follows_links) {
        (true, true) => "^-",
        (true, false) => "^",
        (false, true) => "-",
        (false, false) => "",
    }
}

/// [`wanted`] for a narrow column, such as `over 2 KiB`.
pub fn brief(qualifier: &Qualifier) -> String {
    let bound = |limit: &Threshold| match limit.relation {
        Relation::Below => "under",
        Relation::Exactly => "just",
        Relation::Above => "over",
    };
    let words = match &qualifier.test {
        Test::Size(limit) => format!("{} {}", bound(limit), size(limit.amount, limit.unit)),
        Test::Links(limit) => format!("{} {}", bound(limit), amount(limit.amount, "link")),
        Test::Age(Time::Modified, limit) => {
            format!("{} {} old", bound(limit), duration(limit.amount, limit.unit))
        }
        Test::Age(time, limit) => {
            let verb = if *time == Time::Accessed { "accessed" } else { "changed" };
            format!("{verb} {} {} ago", bound(limit), duration(limit.amount, limit.unit))
        }
        Test::FullDirectory => "filled directories".into(),
        Test::Executable => "executables".into(),
        Test::Code(_) => "passing the code".into(),
        test => {
            let words = wanted(&Qualifier { test: test.clone(), negated: false, follows_links: false });
            words.trim_start_matches("files that ").trim_start_matches("files ").into()
        }
    };
    let links = if qualifier.follows_links { ", via links" } else { "" };
    format!("{}{words}{links}", if qualifier.negated { "not " } else { "" })
}

/// A value that files are sorted by.
pub fn measure(by: &SortBy, value: i64) -> String {
    match by {
        SortBy::Size => format!("{value} B"),
        SortBy::Links => amount(value, "link"),
        _ => format!("{} ago", age(value)),
    }
}

/// What the test found, such as `10 B rounds up to 1 KiB, which is not below 1`.
pub fn grounds(test: &Test, value: Measured) -> String {
    match (test, value) {
        (_, Measured::Missing) => "it could not be examined".into(),
        (_, Measured::Kind(kind)) => format!("it is {}", kind_names(kind).0),
        (_, Measured::EmptyDirectory) => "it is an empty directory".into(),
        (_, Measured::Mode(mode)) => format!("its mode is {mode:04o}"),
        (Test::Size(limit), Measured::Number(bytes)) if limit.unit > 1 => {
            let units = limit.rounded_up(bytes);
            let verb = if bytes % limit.unit == 0 { "is" } else { "rounds up to" };
            format!("{bytes} B {verb} {}, {}", size(units, limit.unit), verdict(*limit, units))
        }
        (Test::Size(limit), Measured::Number(bytes)) => {
            format!("it has {bytes} B, {}", verdict(*limit, bytes))
        }
        (Test::Age(_, limit), Measured::Number(seconds)) => {
            let units = limit.rounded_down(seconds);
            let (age, whole, verdict) = (age(seconds), duration(units, limit.unit), verdict(*limit, units));
            match age == whole {
                true => format!("its age is {age}, {verdict}"),
                false => format!("its age of {age} counts as {whole}, {verdict}"),
            }
        }
        (Test::Links(_), Measured::Number(links)) => format!("it has {}", amount(links, "link")),
        (Test::Code(_), Measured::Number(status)) => format!("the code gave status {status}"),
        (_, Measured::Number(id)) => format!("its {} is {id}", title(test)),
    }
}

fn relation(limit: Threshold) -> &'static str {
    match limit.relation {
        Relation::Below => "less than",
        Relation::Exactly => "exactly",
        Relation::Above => "more than",
    }
}

fn verdict(limit: Threshold, units: i64) -> String {
    let relation = match limit.relation {
        Relation::Below => "below",
        Relation::Exactly => "equal to",
        Relation::Above => "above",
    };
    format!("which is {}{relation} {}", if limit.admits(units) { "" } else { "not " }, limit.amount)
}

fn verb(time: Time) -> &'static str {
    match time {
        Time::Accessed => "accessed",
        Time::Modified => "modified",
        Time::Changed => "whose status changed",
    }
}

fn amount(count: i64, unit: &str) -> String {
    let sign = if count < 0 { "-" } else { "" };
    format!("{sign}{}", counted(count.unsigned_abs() as usize, unit, &format!("{unit}s")))
}

fn size(count: i64, unit: i64) -> String {
    match unit.trailing_zeros() {
        9 => format!("{} of 512 B", amount(count, "block")),
        power => format!("{count} {}", ["B", "KiB", "MiB", "GiB", "TiB"][(power as usize / 10).min(4)]),
    }
}

fn duration(count: i64, unit: i64) -> String {
    let name = match unit {
        1 => "second",
        60 => "minute",
        3600 => "hour",
        86_400 => "day",
        604_800 => "week",
        _ => "month",
    };
    amount(count, name)
}

/// In its two largest units.
fn age(seconds: i64) -> String {
    let fitting = [(86_400, 3600), (3600, 60), (60, 1)].into_iter().find(|(unit, _)| seconds >= *unit);
    fitting.map_or_else(
        || duration(seconds, 1),
        |(unit, part)| {
            let rest = Some(seconds % unit / part).filter(|&rest| rest > 0);
            duration(seconds / unit, unit)
                + &rest.map(|rest| format!(" {}", duration(rest, part))).unwrap_or_default()
        },
    )
}

fn mode(set: u32, clear: u32) -> String {
    let bit = set.trailing_zeros() as usize;
    match (set, clear) {
        (0o4000, 0) => "setuid files".into(),
        (0o2000, 0) => "setgid files".into(),
        (0o1000, 0) => "files with the sticky bit".into(),
        (..0o1000, 0) if set.is_power_of_two() => {
            let who = ["others", "their group", "their owner"][bit / 3];
            format!("files that {who} may {}", ["execute", "write", "read"][bit % 3])
        }
        (_, 0) => format!("files with the mode bits {set:04o}"),
        (0, _) => format!("files with none of the mode bits {clear:04o}"),
        _ => format!("files with the mode bits {set:04o} and none of {clear:04o}"),
    }
}

/// For one file, and for many.
pub fn kind_names(kind: Kind) -> (&'static str, &'static str) {
    match kind {
        Kind::File => ("a plain file", "plain files"),
        Kind::Directory => ("a directory", "directories"),
        Kind::Link => ("a symbolic link", "symbolic links"),
        Kind::Pipe => ("a named pipe", "named pipes"),
        Kind::Socket => ("a socket", "sockets"),
        Kind::BlockDevice => ("a block device", "block devices"),
        Kind::CharacterDevice => ("a character device", "character devices"),
    }
}
