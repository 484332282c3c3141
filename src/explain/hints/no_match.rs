//! "no matches found": what would have matched, or that the word was not meant as a glob.

use super::{
    Trap,
    evidence::{Evidence, Spot, first, shown, texts},
    rewrite::{qualifier_start, with_qualifier, with_switch},
};
use crate::{
    explain::display::some_of,
    trace::{
        Detail, LineRange, Values,
        facts::{Change, Finding, Role},
        glob::Glob,
    },
};

pub(super) fn find(evidence: &Evidence) -> Vec<Trap> {
    let error = evidence.error("no matches found").or_else(|| evidence.error("bad pattern"));
    let Some(spot) = error
        .and_then(|error| evidence.word_around(&error.range))
        .filter(|spot| is_glob(evidence, &spot.site.range))
    else {
        return Vec::new();
    };
    if let Some(trap) = partly_literal(evidence, spot) {
        return vec![trap];
    }
    let findings =
        || evidence.findings().filter(|(range, _)| **range == spot.site.range).map(|(_, finding)| finding);
    let near = findings().find_map(|finding| match finding {
        Finding::NearMiss(change, names) => Some((change, names)),
        _ => None,
    });
    let others_match = findings().any(|finding| matches!(finding, Finding::OthersMatch));
    let is_text = evidence.error("bad pattern").is_some() || looks_like_text(evidence, spot);
    let trap = match near {
        Some((change @ Change::ExtendedGlob, names)) => near_miss(evidence, spot, change, names),
        Some((change, names)) if !is_text && !others_match => near_miss(evidence, spot, change, names),
        _ if is_text => meant_as_text(evidence, spot),
        _ if others_match => one_of_several(evidence, spot),
        _ => nothing(evidence, spot),
    };
    // The other words of the command were never reached, and may well have the same trouble.
    vec![if trap.id == "glob-meant-as-text" { quote_the_like(trap, evidence, spot) } else { trap }]
}

fn is_glob(evidence: &Evidence, range: &LineRange) -> bool {
    evidence.at(range).any(|step| matches!(step.detail, Detail::Glob(Glob::Word(_))))
}

/// URLs, remote paths, revisions, extras of packages, options and questions.
fn looks_like_text(evidence: &Evidence, spot: Spot) -> bool {
    let bare = evidence.bare_text(spot.site);
    let qualifiers = qualifier_start(&bare);
    let pattern = &bare[..qualifiers.unwrap_or(bare.len())];
    let class = pattern.split_once('[').and_then(|(_, rest)| rest.split_once(']')).map(|(class, _)| class);
    let is_range = class
        .is_some_and(|class| class.contains('-') || class.starts_with(['^', '!']) || pattern.contains("]."));
    let has_wildcards =
        pattern.contains(['*', '<']) || is_range || pattern.contains("?.") || pattern.contains('|');
    let name = evidence.name(spot.command);
    let is_for_program =
        ["apt", "apt-get", "dnf", "yum", "pip", "pip3", "dpkg", "expr", "tr", "pkill", "pgrep"]
            .contains(&name)
            || (["grep", "egrep", "sed", "rg", "awk", "jq"].contains(&name)
                && spot
                    .command
                    .words
                    .iter()
                    .take(spot.index)
                    .skip(1)
                    .all(|site| evidence.text(&site.range).starts_with('-')));
    let is_remote = pattern.split('/').next().is_some_and(|head| head.contains(':') && !head.contains('['));
    let is_known_file = qualifiers.is_some()
        && evidence
            .findings()
            .any(|(_, finding)| matches!(finding, Finding::NearMiss(Change::WithoutQualifiers(_), _)));
    is_for_program
        || is_remote
        || pattern.starts_with('-')
        || pattern.contains('=')
        || !(has_wildcards || is_known_file)
}

fn meant_as_text(evidence: &Evidence, spot: Spot) -> Trap {
    let bare = evidence.bare_text(spot.site);
    let extended = spot.command.extended_glob;
    let causes = [
        ('^', extended, "Under EXTENDED_GLOB the ^"),
        ('#', extended, "Under EXTENDED_GLOB the #"),
        ('[', true, "The ["),
        ('?', true, "The ?"),
        ('*', true, "The *"),
        ('(', true, "The ("),
    ];
    let cause = causes
        .iter()
        .find(|(sign, counts, _)| *counts && bare.contains(*sign))
        .map_or("A pattern character", |(.., cause)| cause);
    let outcome = if evidence.error("bad pattern").is_some() {
        "it is not a valid one (BAD_PATTERN)"
    } else {
        "no file matches it, which is an error under NOMATCH"
    };
    let message = format!(
        "{cause} makes {} a glob, and {outcome}. Quotes pass it on as text.",
        evidence.code(&spot.site.range)
    );
    Trap::new("glob-meant-as-text", &spot.site.range, message).becoming(evidence.quoted(spot.site))
}

fn quote_the_like(trap: Trap, evidence: &Evidence, spot: Spot) -> Trap {
    let later = evidence.spots().filter(|other| {
        std::ptr::eq(other.command, spot.command)
            && other.index > spot.index
            && other.site.role == Role::Argument
    });
    let operators: &[char] = if spot.command.extended_glob { &['[', '?', '^', '#'] } else { &['[', '?'] };
    let alike = later.filter(|other| {
        evidence.bare_text(other.site).contains(operators) && looks_like_text(evidence, *other)
    });
    alike.fold(trap, |trap, other| trap.replacing(&other.site.range, evidence.quoted(other.site)))
}

fn with_null(trap: Trap, evidence: &Evidence, spot: Spot) -> Trap {
    let (word, command) = (evidence.text(&spot.site.range), spot.command);
    let has_null = qualifier_start(word).is_some_and(|start| word[start..].contains('N'));
    let fix = if has_null { word.into() } else { with_qualifier(word, "N", command.bare_qualifiers) };
    trap.replacing(&spot.site.range, fix).with_extended_glob(command.bare_qualifiers || command.extended_glob)
}

fn one_of_several(evidence: &Evidence, spot: Spot) -> Trap {
    let failed = evidence
        .at(&spot.site.range)
        .filter(|step| step.failed)
        .last()
        .map(|step| first(&step.before))
        .unwrap_or_default();
    let message = format!(
        "{} matches nothing, and under NOMATCH that cancels the whole command, although another glob has matches. With (N) a glob may be empty.",
        shown(&failed)
    );
    let globs = evidence.spots().filter(|other| {
        std::ptr::eq(other.command, spot.command)
            && other.is_in_list()
            && (other.index == spot.index || evidence.bare_text(other.site).contains(['*', '?']))
    });
    globs.fold(Trap::new("no-match-among-several", &spot.site.range, message), |trap, glob| {
        with_null(trap, evidence, glob)
    })
}

fn nothing(evidence: &Evidence, spot: Spot) -> Trap {
    let reason = evidence.trace.error.as_ref().and_then(|error| error.reason.as_deref());
    let lead = match reason
        .filter(|reason| !reason.starts_with("No file fits") && !reason.starts_with("No visible"))
    {
        Some(reason) => reason.into(),
        None => format!("No file matches {}.", evidence.code(&spot.site.range)),
    };
    let message = format!(
        "{lead} Under NOMATCH that is an error. With (N) the word is dropped; in quotes it is passed on as text."
    );
    let trap = Trap::new("no-match", &spot.site.range, message);
    // Without its glob, `ls` would list everything and `cat` would wait.
    match spot.site.role {
        Role::Argument if evidence.takes_files(spot) => trap,
        Role::Argument if !matches!(evidence.name(spot.command), "print" | "echo" | "printf") => {
            trap.becoming(evidence.quoted(spot.site))
        }
        Role::Argument | Role::Item | Role::Element => with_null(trap, evidence, spot),
        _ => trap,
    }
}

fn near_miss(evidence: &Evidence, spot: Spot, change: &Change, names: &Values) -> Trap {
    let (range, command) = (&spot.site.range, spot.command);
    let (word, code, found) = (evidence.text(range), evidence.code(range), some_of(names));
    let pattern = &word[..qualifier_start(word).unwrap_or(word.len())];
    let last_segment = range.start + pattern.rfind('/').map_or(0, |slash| slash + 1);
    let trap = |id, message: String| Trap::new(id, range, message);
    match change {
        Change::WithoutQualifiers(length) => {
            let trap = trap("no-match-qualifiers", format!("The pattern of {code} matches {found}, but its qualifiers keep none of that."));
            if word.len() - pattern.len() == *length { trap.becoming(pattern) } else { trap }
        }
        Change::Hidden => trap("no-match-hidden", format!("{code} would match {found}, but wildcards skip names that start with a dot, unless (D) or GLOB_DOTS is used."))
            .becoming(with_qualifier(word, "D", command.bare_qualifiers))
            .with_extended_glob(command.bare_qualifiers || command.extended_glob),
        Change::ExtendedGlob => trap("needs-extended-glob", format!("{code} would match {found}, but ^, ~ and # are pattern operators only under EXTENDED_GLOB.")).with_extended_glob(false),
        Change::Deeper => trap("no-match-deeper", format!("{code} looks in one directory only. Further down there is {found}, which **/ reaches.")).inserting(last_segment, "**/"),
        Change::AnyCase => {
            let trap = trap("no-match-case", format!("{code} would match {found}, but upper and lower case differ (CASE_GLOB)."));
            match (other_case(pattern, names), word.starts_with(['~', '$'])) {
                (Some(recased), _) => trap.replacing(&(range.start..range.start + pattern.len()), recased),
                (None, true) => trap.inserting(last_segment, "(#i)").with_extended_glob(command.extended_glob),
                (None, false) => trap.inserting(range.start, "(#i)").with_extended_glob(command.extended_glob),
            }
        }
    }
}

/// `*.jpg` as `*.JPG`, if that is how all the files end.
fn other_case(pattern: &str, names: &Values) -> Option<String> {
    let (head, ending) = pattern.split_at(pattern.rfind('*')? + 1);
    let name = first(names);
    let actual = name.get(name.len().checked_sub(ending.len())?..)?;
    let is_uniform = !names.is_cut() && texts(names).all(|name| name.ends_with(actual));
    let has_other_letters =
        head.rsplit('/').next().is_some_and(|segment| segment.contains(char::is_alphabetic));
    (is_uniform && !has_other_letters && actual != ending && actual.eq_ignore_ascii_case(ending))
        .then(|| format!("{head}{actual}"))
}

/// `*.$kinds` with `kinds='(c|h)'`
fn partly_literal(evidence: &Evidence, spot: Spot) -> Option<Trap> {
    let level = evidence.levels_in(spot.site).into_iter().find(|level| {
        let value = first(&level.step.after);
        level.is_plain()
            && !level.quoted
            && (value.contains('*') || (value.starts_with(['(', '[']) && value.ends_with([')', ']'])))
    })?;
    let message = format!(
        "{} was looked for as plain text, so nothing matched: without GLOB_SUBST, pattern characters from a parameter are literal.",
        shown(&first(&level.step.after))
    );
    Some(
        Trap::new("glob-in-value", &spot.site.range, message)
            .replacing(level.range(), with_switch(level.code, '~')),
    )
}
