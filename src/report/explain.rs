//! How an engine went about a declaration's obligations.

use super::logic::{distinct_names, obligation, with_variables};

use crate::prove::{Outcome, Reason, RoundAnswer};
use crate::verify::{Asked, Wording};
use std::ops::Range;

/// How many parts of an infinite chain are drawn.
const DRAWN: u32 = 3;

pub struct Explanation {
    pub name: String,
    pub definitions: Vec<String>,
    /// Each engine's name, with what it did.
    pub engines: Vec<(&'static str, Vec<Attempt>)>,
}

pub struct Attempt {
    pub title: String,
    pub obligation: String,
    pub steps: Vec<Step>,
    /// The steps that were new in each round, and the answer after them.
    pub rounds: Vec<(Range<usize>, &'static str)>,
    pub conclusion: String,
    /// The first parts of each infinite chain of a rogue model.
    pub chains: Vec<Vec<String>>,
}

pub struct Step {
    pub subject: String,
    pub fact: String,
    pub parent: Option<usize>,
    pub needed: bool,
}

impl Attempt {
    pub fn new(words: &Wording, asked: &Asked, line: u32) -> Attempt {
        let theory = words.theory;
        let (trace, valid) = (asked.answer.trace.as_ref(), matches!(asked.answer.outcome, Outcome::Valid));
        let needed = trace.filter(|_| valid).and_then(|trace| trace.needed(theory, &asked.query)).unwrap_or_default();
        let names = distinct_names(&asked.query);
        let show = |term| with_variables(theory, term, names.clone());
        let steps = trace.into_iter().flat_map(|trace| &trace.steps).enumerate().map(|(index, step)| {
            let kind = if step.reason == Reason::Definition {
                String::new()
            } else {
                format!("{:?}: ", step.reason).to_lowercase()
            };
            let fact = kind + &show(&step.fact);
            Step { subject: show(&step.subject), fact, parent: step.parent, needed: needed.contains(&index) }
        });
        let rounds = trace.into_iter().flat_map(|trace| &trace.rounds).map(|round| {
            let answer = match round.answer {
                RoundAnswer::Satisfiable => "satisfiable",
                RoundAnswer::Unsatisfiable => "unsatisfiable",
                RoundAnswer::Evaluated => "unsatisfiable by evaluation alone",
                RoundAnswer::Unknown => "unknown",
            };
            (round.steps.clone(), answer)
        });
        let mut chains = Vec::new();
        if let Outcome::Rogue(rogue) = &asked.answer.outcome {
            chains.extend(
                rogue
                    .chains
                    .iter()
                    .map(|chain| (0..DRAWN).map(|index| theory.show(&rogue.part(chain, index))).collect()),
            );
        }
        Attempt {
            title: format!("line {line}, {}", asked.site.reason.code()),
            obligation: obligation(theory, &asked.query),
            steps: steps.collect(),
            rounds: rounds.collect(),
            conclusion: if valid {
                "valid".into()
            } else {
                asked.explanation(words).unwrap_or_else(|| "nothing is left to unfold, and it does not follow".into())
            },
            chains,
        }
    }
}

/// The first engine's attempts.
pub fn explanation(explanation: &Explanation) -> String {
    let mut text = format!(
        "Definitions\n{}",
        explanation.definitions.iter().map(|line| format!("  {line}\n")).collect::<String>()
    );
    for attempt in &explanation.engines[0].1 {
        text += &format!("\nObligation at {}\n{}", attempt.title, attempt.obligation);
        for (number, (steps, answer)) in attempt.rounds.iter().enumerate() {
            text += &format!("  round {}\n", number + 1);
            attempt.steps[steps.clone()].iter().for_each(|step| text += &format!("    {}\n", step.fact));
            text += &format!("    -> {answer}\n");
        }
        text += &format!("  {}\n", attempt.conclusion.replace('\n', "\n  "));
        attempt.chains.iter().for_each(|parts| text += &format!("    [{}] ─▶ ...\n", parts.join("] ─▶ [")));
        let needed: Vec<&str> =
            attempt.steps.iter().filter(|step| step.needed).map(|step| step.subject.as_str()).collect();
        if !needed.is_empty() {
            text += &format!("  needed: {}\n", needed.join(", "));
        }
    }
    text
}
