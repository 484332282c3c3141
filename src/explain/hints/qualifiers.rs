//! Glob qualifiers that test something else than expected, and parentheses that were or were not read as qualifiers.

use super::{Trap, evidence::Evidence, rewrite::qualifier_start};
use crate::{
    explain::display::{quoted, some_of},
    trace::{
        Detail, Step,
        facts::Finding,
        glob::{Funnel, Glob, Measured, Relation, Test},
    },
};

const DAY: i64 = 86_400;

pub(super) fn find(evidence: &Evidence) -> Vec<Trap> {
    let links = evidence.findings().filter_map(|(range, finding)| {
        let Finding::SkippedLinks(links) = finding else { return None };
        let word = &evidence.word_around(range)?.site.range;
        let start = word.start + qualifier_start(evidence.text(word))?;
        let is_about_links = evidence.text(&(start..word.end)).contains('@');
        let message = format!(
            "{} left out {}: a qualifier tests a symbolic link itself, unless - comes before it.",
            evidence.code(&(start..word.end)),
            some_of(links)
        );
        let at = if evidence.after(start).starts_with("(#q") { start + 3 } else { start + 1 };
        (!is_about_links).then(|| Trap::new("qualifier-skips-links", word, message).inserting(at, "-"))
    });
    let in_step = |step: &&Step| match &step.detail {
        Detail::Glob(Glob::Qualifier(funnel)) if !funnel.qualifier.negated => rounded(evidence, step, funnel),
        Detail::Glob(Glob::Range { first: 0, last, .. }) => {
            let message = "The matches of a glob are counted from 1, so position 0 selects nothing.";
            let zero = step.range.start + evidence.text(&step.range).find("[0")?;
            let end = zero + evidence.after(zero).find(']')?;
            let fix = if *last > 0 { format!("1,{}", last.saturating_add(1)) } else { "1".into() };
            (*last >= 0)
                .then(|| Trap::new("index-zero", &step.range, message).replacing(&(zero + 1..end), fix))
        }
        Detail::Glob(Glob::Word(_)) => misread(evidence, step),
        _ => None,
    };
    links.chain(evidence.steps.iter().filter_map(in_step)).collect()
}

/// Rounding matters most at a threshold of one unit, where it changes the meaning altogether.
fn rounded(evidence: &Evidence, step: &Step, funnel: &Funnel) -> Option<Trap> {
    let rejected = |fits: &dyn Fn(i64) -> bool| {
        funnel.tested.iter().find_map(|file| match file.value {
            Measured::Number(number) if !file.kept && fits(number) => Some((quoted(&file.path), number)),
            _ => None,
        })
    };
    let code = evidence.text(&step.range);
    let (message, fix) = match &funnel.qualifier.test {
        Test::Size(limit) if limit.relation == Relation::Below && limit.amount == 1 && limit.unit > 1 => {
            let (name, bytes) = rejected(&|bytes| bytes < limit.unit)?;
            (
                format!(
                    "{code} keeps only empty files: sizes are rounded up to whole units, so {name} with {bytes} B counts as 1, which is not below 1."
                ),
                format!("L-{}", limit.unit),
            )
        }
        Test::Age(_, limit)
            if limit.relation == Relation::Above && limit.amount == 1 && limit.unit == DAY =>
        {
            let (name, seconds) = rejected(&|seconds| seconds > DAY)?;
            (
                format!(
                    "{code} means at least two days: ages are rounded down to whole units, so {name} at {} hours counts as 1, which is not above 1.",
                    seconds / 3600
                ),
                code.replace("+1", "+0"),
            )
        }
        _ => return None,
    };
    let trap = Trap::new("qualifier-rounding", &step.range, message);
    Some(if code.contains('(') { trap } else { trap.becoming(fix) })
}

/// A glob that ends in parentheses and failed.
fn misread(evidence: &Evidence, step: &Step) -> Option<Trap> {
    let error = evidence.trace.error.as_ref().filter(|_| step.failed)?;
    let spot = evidence.word(&step.range)?;
    let (word, command) = (evidence.text(&step.range), spot.command);
    let is_unmatched = error.message.starts_with(b"no match");
    if word.contains("(#") && !command.extended_glob {
        let message = "(#…) is a globbing flag only under EXTENDED_GLOB, which is off.";
        return Some(Trap::new("needs-extended-glob", &step.range, message).with_extended_glob(false));
    }
    let start = qualifier_start(word).filter(|start| !word[*start..].starts_with("(#"))?;
    let (pattern, group) = word.split_at(start);
    let is_wild = pattern.contains(['*', '?', '[']);
    if !command.bare_qualifiers && (is_wild || group.len() <= 4) {
        let message = format!(
            "With BARE_GLOB_QUAL off, {group} is a group in the pattern, not a list of qualifiers. (#q…) always is one, under EXTENDED_GLOB."
        );
        let trap = Trap::new("bare-qualifiers-off", &step.range, message);
        return Some(
            trap.inserting(step.range.start + start + 1, "#q").with_extended_glob(command.extended_glob),
        );
    }
    if is_unmatched || !step.children.is_empty() {
        return None;
    }
    let lead = format!(
        "Parentheses at the end of a word are glob qualifiers, and {group} is not a valid list of them"
    );
    Some(match () {
        () if !is_wild => {
            Trap::new("accidental-qualifier", &step.range, format!("{lead}. Quotes keep them as text."))
                .becoming(evidence.quoted(spot.site))
        }
        () if pattern.ends_with('.') => {
            let trap = Trap::new(
                "accidental-qualifier",
                &step.range,
                format!("{lead}. A group of alternatives has a | in it."),
            );
            trap.becoming(if group.contains(',') {
                format!("{pattern}{}", group.replace(',', "|"))
            } else {
                format!("{pattern}{}", &group[1..group.len() - 1])
            })
        }
        () => Trap::new(
            "bad-qualifier",
            &step.range,
            format!("{lead}. {}", error.reason.as_deref().unwrap_or_default()).trim_end(),
        ),
    })
}
