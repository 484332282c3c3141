//! Arrays that became one word too soon, and text that went to only one of their elements.

use super::{
    Trap,
    evidence::{Evidence, Level, first, shown},
    rewrite::{has_switch, inside, with_flag, with_switch},
};
use crate::trace::{
    Shape, Step,
    facts::Role,
    parameter::{Effect, JoinCause, ModifierEffect},
};

pub(super) fn find(evidence: &Evidence) -> Vec<Trap> {
    let finders = [joined_before_rule, joined_in_quotes, joined_by_assignment, affix];
    evidence.levels().filter_map(|level| finders.iter().find_map(|find| find(evidence, level))).collect()
}

fn join<'a>(level: Level<'a>, wanted: JoinCause) -> Option<&'a Step> {
    level
        .rule(|effect| matches!(effect, Effect::Join { cause, .. } if *cause == wanted))
        .filter(|step| step.before.count > 1)
}

fn joined_before_rule(evidence: &Evidence, level: Level) -> Option<Trap> {
    let joined = join(level, JoinCause::Quotes)?;
    let works_on_elements = |(step, effect): &(&Step, &Effect)| match effect {
        Effect::NeedsArray { .. }
        | Effect::Filter { .. }
        | Effect::Difference(_)
        | Effect::Intersection(_) => true,
        // `"${words% }"` trims the joined text.
        Effect::Strip { pattern, .. } => !pattern.contains(&b' ') && !level.code.contains("[*]"),
        Effect::Modifier(effect) => matches!(
            effect,
            ModifierEffect::Head(_)
                | ModifierEffect::Tail(_)
                | ModifierEffect::Root
                | ModifierEffect::Extension
        ),
        Effect::Replace { .. } => {
            ["/#", "/%"].iter().any(|anchor| evidence.text(&step.range).starts_with(anchor))
                && !level.code.contains("[*]")
        }
        _ => false,
    };
    let (rule, _) = level.rules().find(works_on_elements)?;
    let message = format!(
        "The double quotes joined {} elements into {} (rule 5), so {} saw one word. (@) keeps the elements apart.",
        joined.before.count,
        shown(&first(&joined.after)),
        evidence.code(&rule.range)
    );
    let trap = Trap::new("joined-too-soon", level.range(), message);
    Some(trap.becoming(kept_apart(level.code)))
}

/// With `(j)` or `(F)` at the end of the flags, the work on elements needs a level of its own.
fn kept_apart(code: &str) -> String {
    let Some((flags, rest)) = inside(code).strip_prefix('(').and_then(|rest| rest.split_once(')')) else {
        return with_flag(code, "@");
    };
    match flags.find(['j', 'F']).map(|join| flags.split_at(join)) {
        Some((others, join)) => format!("${{({join})${{(@{others}){rest}}}}}"),
        None => with_flag(code, "@"),
    }
}

fn joined_in_quotes(evidence: &Evidence, level: Level) -> Option<Trap> {
    let (joined, spot) = (join(level, JoinCause::Quotes)?, level.whole_word()?);
    let asks_for_one = level.name == "*" || level.code.contains("[*]");
    let wants_elements = match spot.site.role {
        Role::Item => level.is_plain() || asks_for_one,
        Role::Element | Role::Name => level.is_plain() && !asks_for_one,
        Role::Argument => {
            level.is_plain()
                && !asks_for_one
                && !evidence.is_prose(spot)
                && !["[", "test", "ssh", "printf"].contains(&evidence.name(spot.command))
                && !["-m", "-c"].contains(&evidence.previous(spot))
        }
        _ => false,
    };
    wants_elements.then(|| {
        let fix = if level.name == "*" { "$@".into() } else { format!("${{{}[@]}}", level.name) };
        let message = format!("In double quotes the {} elements of {} are joined into one word, {} (rule 5). \"{fix}\" keeps them apart.", joined.before.count, level.code, shown(&first(&joined.after)));
        Trap::new("joined-in-quotes", level.range(), message).becoming(fix)
    })
}

fn joined_by_assignment(evidence: &Evidence, level: Level) -> Option<Trap> {
    let spot = level.whole_word().filter(|spot| matches!(spot.site.role, Role::Value(_)))?;
    let is_all = level.is_plain() || level.code.ends_with("[@]}");
    let is_array = level.step.before.shape == Shape::Array && level.step.before.count > 1;
    let is_meant = level.name == "*" || (level.quoted && level.is_plain() && level.name != "@");
    (is_all && is_array && !is_meant).then(|| {
        let message = format!("A scalar assignment joins the {} elements of {} into one word. Parentheses copy them as an array.", level.step.before.count, level.code);
        Trap::new("joined-by-assignment", level.range(), message).replacing(&spot.site.range, format!("({})", evidence.text(&spot.site.range)))
    })
}

fn affix(evidence: &Evidence, level: Level) -> Option<Trap> {
    let spot = level.spot.filter(|spot| spot.is_in_list() && spot.site.pieces.len() > 1)?;
    if level.quoted && (evidence.text(&spot.site.range).contains(' ') || evidence.is_prose(spot)) {
        return None;
    }
    let (word, range) = (&spot.site.range, level.range());
    let (prefix, suffix) = (word.start..range.start, range.end..word.end);
    let is_distributed =
        level.rule(|effect| matches!(effect, Effect::Distribute)).is_some() || has_switch(level.code, '^');
    // `print [$words]` and `print total:$words` only decorate the output.
    let is_decoration = evidence.is_prose(spot)
        && !evidence.text(&prefix).ends_with(['/', 'I', 'L', 'l'])
        && !evidence.text(&suffix).starts_with(['/', '.']);
    if level.step.after.shape != Shape::Array || level.step.after.count < 2 || is_distributed || is_decoration
    {
        return None;
    }
    let [prefix, suffix] = [prefix, suffix].map(|range| evidence.code(&range).replace('"', ""));
    let got = match (prefix.is_empty(), suffix.is_empty()) {
        (true, _) => format!("the last got {}", shown(&suffix)),
        (_, true) => format!("the first got {}", shown(&prefix)),
        _ => format!("the first got {} and only the last {}", shown(&prefix), shown(&suffix)),
    };
    let fix = with_switch(level.code, '^');
    let message = format!(
        "Of {} elements only {got}. {fix} gives it to each, as RC_EXPAND_PARAM does.",
        level.step.after.count
    );
    Some(Trap::new("array-affix", word, message).replacing(range, fix))
}
