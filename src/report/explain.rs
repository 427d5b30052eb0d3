//! How an engine went about a declaration's obligations.

use super::logic::{distinct_names, obligation, with_variables};
use crate::logic::{FnId, Op, Term};
use crate::prove::{Outcome, Reason, RoundAnswer};
use crate::source::Span;
use crate::verify::{Asked, Wording};
use std::ops::Range;

/// How many parts of an infinite chain are drawn.
const DRAWN: u32 = 3;
/// For how many rounds a model is looked for.
const MODELLED: usize = 12;

pub struct Explanation {
    pub definitions: Vec<String>,
    /// Each engine's name, with what it did.
    pub engines: Vec<(&'static str, Vec<Attempt>)>,
}

pub struct Attempt {
    pub title: String,
    /// The code, and the refinement that it must meet.
    pub span: Span,
    pub expected: Option<Span>,
    pub obligation: String,
    pub is_valid: bool,
    /// The definition with the guard that PLE cannot decide.
    pub stuck_in: Option<Span>,
    pub steps: Vec<Step>,
    pub rounds: Vec<Round>,
    pub conclusion: String,
    /// The first parts of each infinite chain of a rogue model.
    pub chains: Vec<Vec<String>>,
}

pub struct Round {
    /// The steps that were new in it.
    pub steps: Range<usize>,
    pub answer: &'static str,
    /// Equations that say what a model of it is.
    pub model: Vec<String>,
    /// A later step that is false in that model.
    pub broken: Option<usize>,
}

pub struct Step {
    pub subject: String,
    pub fact: String,
    pub parent: Option<usize>,
    pub needed: bool,
}

impl Attempt {
    pub fn new(words: &Wording, asked: &Asked, line: u32, definition: &dyn Fn(FnId) -> Option<Span>) -> Attempt {
        let theory = words.theory;
        let (trace, valid) = (asked.answer.trace.as_ref(), matches!(asked.answer.outcome, Outcome::Valid));
        let needed = trace.filter(|_| valid).and_then(|trace| trace.needed(theory, &asked.query)).unwrap_or_default();
        let names = distinct_names(&asked.query);
        let show = |term: &Term| with_variables(theory, term, names.clone());
        let steps = trace.into_iter().flat_map(|trace| &trace.steps).enumerate().map(|(index, step)| {
            let kind = if step.reason == Reason::Definition {
                String::new()
            } else {
                format!("{:?}: ", step.reason).to_lowercase()
            };
            let fact = kind + &show(&step.fact);
            Step { subject: show(&step.subject), fact, parent: step.parent, needed: needed.contains(&index) }
        });
        let is_named = |variable: &&Term| matches!(variable.op(), Op::Var(var) if !var.name.is_empty());
        let mut variables: Vec<Term> = names.keys().filter(is_named).cloned().collect();
        variables.sort_by_key(|variable| &names[variable]);
        let mut models =
            trace.into_iter().flat_map(|trace| trace.models(theory, &asked.query, &variables)).take(MODELLED);
        let rounds = trace.into_iter().flat_map(|trace| &trace.rounds).map(|round| {
            let answer = match round.answer {
                RoundAnswer::Satisfiable => "satisfiable",
                RoundAnswer::Unsatisfiable => "unsatisfiable",
                RoundAnswer::Evaluated => "unsatisfiable by evaluation alone",
                RoundAnswer::Unknown => "unknown",
            };
            let (values, broken) =
                models.next().flatten().map(|model| (model.values, model.broken)).unwrap_or_default();
            let model = values.iter().map(|(term, value)| format!("{} = {}", show(term), theory.show(value))).collect();
            Round { steps: round.steps.clone(), answer, model, broken }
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
            span: asked.site.span,
            expected: asked.site.expected,
            is_valid: valid,
            stuck_in: match &asked.answer.outcome {
                Outcome::Stuck { call, .. } if let Op::Call(function, _) = call.op() => definition(*function),
                _ => None,
            },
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
        for (number, Round { steps, answer, .. }) in attempt.rounds.iter().enumerate() {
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
