//! Whether an answer is right: which lines must be evaluated to know, and what their outcomes say.

use super::{Kind, Lesson, Outcome, Probe, Scratch, Set, Task, difference, prediction};

#[derive(Debug)]
pub struct Mistake {
    pub sentence: String,
    /// For a line that fails only with the second set of values: what is wanted there, and what it gives.
    pub with_second_set: Option<[Outcome; 2]>,
}

/// The task's own line comes first, so the first outcome is always what is wanted.
pub fn probes(lesson: &Lesson, scratch: &Scratch, task: &Task, answer: &str) -> Vec<Probe> {
    let probe = |set, line: &str| Probe { scene: scratch.scene(set).clone(), line: line.into() };
    match task.kind {
        Kind::Predict => vec![probe(Set::First, &task.line)],
        Kind::Write { .. } => {
            lesson.sets().iter().flat_map(|&set| [probe(set, &task.line), probe(set, answer)]).collect()
        }
    }
}

/// `outcomes` are those of [`probes`].
pub fn judge(task: &Task, answer: &str, outcomes: &[Outcome]) -> Result<(), Mistake> {
    match (&task.kind, outcomes) {
        (Kind::Predict, [wanted]) => Ok(judge_prediction(answer, wanted)?),
        (Kind::Write { longest, .. }, [wanted, given, second @ ..]) => {
            compare(given, wanted)?;
            refuse_typing_out(answer, &task.line, wanted)?;
            if let [wanted, given] = second {
                compare(given, wanted).map_err(|sentence| Mistake {
                    sentence: format!(
                        "That works here, but not with the second set of values above. {sentence}"
                    ),
                    with_second_set: Some([wanted.clone(), given.clone()]),
                })?;
            }
            Ok(check_length(answer, *longest)?)
        }
        _ => Err(String::from("The answer could not be evaluated.").into()),
    }
}

impl From<String> for Mistake {
    fn from(sentence: String) -> Self {
        Self { sentence, with_second_set: None }
    }
}

fn judge_prediction(answer: &str, wanted: &Outcome) -> Result<(), String> {
    let given = prediction::words(answer);
    match (wanted, prediction::is_error(&given)) {
        (Outcome::Words(wanted), _) if given == *wanted => Ok(()),
        (Outcome::Refused(_), true) => Ok(()),
        (Outcome::Words(_), true) => Err("zsh finds nothing wrong with this line.".into()),
        (Outcome::Words(wanted), false) => Err(difference::of_prediction(&given, wanted)),
        (Outcome::Refused(_), false) => {
            Err("The command never gets these words. What could stop the line?".into())
        }
        (Outcome::Unusable(reason), _) => Err(format!("The task's own line {reason}.")),
    }
}

fn compare(given: &Outcome, wanted: &Outcome) -> Result<(), String> {
    match (given, wanted) {
        (_, Outcome::Unusable(reason)) => Err(format!("The task's own line {reason}.")),
        (_, Outcome::Refused(message)) => Err(format!("zsh refuses the task's own line: {message}")),
        (Outcome::Unusable(reason), _) => Err(format!("The line {reason}.")),
        (Outcome::Refused(message), _) => Err(format!("zsh refuses the line: {message}")),
        (Outcome::Words(given), Outcome::Words(wanted)) if given == wanted => Ok(()),
        (Outcome::Words(given), Outcome::Words(wanted)) => Err(difference::of_line(given, wanted)),
    }
}

/// Where the model answer only types the words out, the task is about quoting, and that is the way to do it.
fn refuse_typing_out(answer: &str, model: &str, wanted: &Outcome) -> Result<(), String> {
    let types_out = |line| Outcome::Words(prediction::words(line)) == *wanted;
    match types_out(answer) && !types_out(model) {
        true => {
            Err("These are the right words, but you typed them out. Let zsh work them out for you.".into())
        }
        false => Ok(()),
    }
}

fn check_length(answer: &str, longest: Option<usize>) -> Result<(), String> {
    let length = answer.trim().chars().count();
    match longest.filter(|longest| length > *longest) {
        Some(longest) => {
            Err(format!("The words are right, but the line has {length} characters. Do it in {longest}."))
        }
        None => Ok(()),
    }
}
