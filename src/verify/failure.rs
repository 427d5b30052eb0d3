//! Why an obligation exists, and what to tell the user when it is not proved.

use super::Wording;
use crate::library::{COERCION, UNKNOWN};
use crate::logic::{Op, Term};
use crate::prove::{Answer, Model, Outcome, Query};
use crate::source::{Diagnostic, Name, Severity, Span};

/// A longer formula is left to the labels.
const MAX_FORMULA: usize = 160;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reason {
    Postcondition,
    /// Of this function, which may have no name.
    Precondition(Name),
    /// Of an operator that joins two steps of a proof.
    Step,
    /// Of a function that must never be called.
    Unreachable(Name),
    /// Of a field of this constructor.
    Field(Name),
    /// No clause matches these patterns.
    Match(Vec<Term>),
    Selector,
    Method,
    Termination,
    Bound,
    Invariant,
    Instance,
    Positivity,
    /// A literal, or a result that does not wrap around, must be in the range of its type.
    Range,
}

#[derive(Clone, Debug)]
pub struct Site {
    pub reason: Reason,
    /// The code that must meet the refinement.
    pub span: Span,
    /// The refinement, unless nobody wrote it.
    pub expected: Option<Span>,
}

/// An obligation as the engine was asked it, with the answer.
#[derive(Clone, Debug)]
pub struct Asked {
    pub site: Site,
    pub query: Query,
    pub answer: Answer,
}

impl Reason {
    pub(super) fn is_totality(&self) -> bool {
        matches!(self, Reason::Match(_) | Reason::Selector | Reason::Method)
    }

    pub fn code(&self) -> &'static str {
        match self {
            Reason::Postcondition => "postcondition",
            Reason::Precondition(_) => "precondition",
            Reason::Step => "step",
            Reason::Unreachable(_) => "unreachable",
            Reason::Field(_) => "field",
            Reason::Match(_) | Reason::Selector | Reason::Method => "totality",
            Reason::Termination => "termination",
            Reason::Bound => "bound",
            Reason::Invariant => "invariant",
            Reason::Instance => "instance",
            Reason::Positivity => "positivity",
            Reason::Range => "range",
        }
    }

    /// The headline for an obligation of `name` that a run has been seen to break.
    pub fn broken(&self, name: &str) -> String {
        match self {
            Reason::Postcondition => format!("a definition in `{name}` breaks its refinement"),
            Reason::Precondition(_) => format!("a call in `{name}` breaks a precondition"),
            Reason::Step => format!("a step of `{name}` is wrong"),
            Reason::Unreachable(callee) => format!("`{name}` can reach `{callee}`"),
            Reason::Field(con) => format!("`{name}` breaks the refinement of a field of `{con}`"),
            _ => self.headline(name),
        }
    }

    /// The headline for an obligation of the declaration `name`.
    fn headline(&self, name: &str) -> String {
        match self {
            Reason::Postcondition => format!("`{name}` is not shown to meet its refinement"),
            Reason::Precondition(callee) if callee == UNKNOWN || callee == COERCION => {
                format!("`{name}` hands something with a precondition to code that is not seen")
            }
            Reason::Precondition(callee) if callee.is_empty() => {
                format!("an argument in `{name}` is not shown to meet its refinement")
            }
            Reason::Precondition(callee) => format!("`{name}` is not shown to meet the precondition of `{callee}`"),
            Reason::Step => format!("a step of `{name}` does not follow from what is known"),
            Reason::Unreachable(callee) => format!("`{name}` may reach `{callee}`"),
            Reason::Field(con) => format!("`{name}` is not shown to meet the refinement of a field of `{con}`"),
            Reason::Match(_) => format!("`{name}` may meet a case that it does not cover"),
            Reason::Selector => format!("`{name}` may use a field that the value does not have"),
            Reason::Method => format!("this instance does not define `{name}`"),
            Reason::Termination => format!("`{name}` is not shown to terminate"),
            Reason::Bound => format!("`{name}` is not shown to meet the bounds of a function that it uses"),
            Reason::Invariant => "an invariant is not shown to hold".into(),
            Reason::Instance => "the spec of a method is not shown to imply its class's".into(),
            Reason::Range => format!("a number in `{name}` is not shown to be in the range of its type"),
            Reason::Positivity => format!("`{name}` occurs to the left of an arrow in its own definition"),
        }
    }
}

impl Asked {
    pub fn diagnostic(&self, words: &Wording, name: &str) -> Diagnostic {
        let Site { reason, span, expected } = &self.site;
        let goal =
            Some(words.show(&self.query.goal)).filter(|text| text.len() <= MAX_FORMULA && !self.query.goal.is_false());
        let here = match (reason, goal) {
            (Reason::Match(patterns), _) if !patterns.is_empty() => {
                let patterns: Vec<String> =
                    patterns.iter().map(|pattern| format!("`{}`", words.show(pattern))).collect();
                format!("nothing here is sure to match {}", patterns.join(" with "))
            }
            (Reason::Match(_), _) => "no clause or guard is sure to apply".into(),
            (Reason::Unreachable(_), _) => "not shown to be dead code".into(),
            (Reason::Range, None) => "this literal is out of range".into(),
            (Reason::Range, _) => "the result may be out of range".into(),
            (Reason::Method, _) => "the class has no default for it".into(),
            (Reason::Positivity, _) => "a function in this constructor can hide a loop".into(),
            (Reason::Termination, None) => "no argument of this call is seen to get smaller".into(),
            (_, Some(goal)) => format!("cannot prove `{goal}`{}", words.namesakes()),
            (_, None) => "the refinement does not follow here".into(),
        };
        let mut diagnostic =
            Diagnostic::new(Severity::Failure, reason.code(), reason.headline(name)).label(*span, here);
        if let Some(expected) = expected.filter(|_| !matches!(reason, Reason::Unreachable(_))) {
            diagnostic =
                diagnostic.label(expected, if *reason == Reason::Termination { "the metric" } else { "required here" });
        }
        if !matches!(reason, Reason::Positivity | Reason::Method) {
            diagnostic.help.extend(self.explanation(words));
        }
        if *reason == Reason::Termination && expected.is_none() {
            diagnostic = diagnostic.help(
                "end the refined signature of the function that calls itself with a metric, such as `/ [hi - lo]`, \
                or trust that function by writing `{-@ lazy NAME @-}` beside it",
            );
        }
        diagnostic
    }

    /// For a written metric that is not shown to fall, where nothing rests on it.
    pub fn spare_metric(&self, name: &str) -> Diagnostic {
        let message = format!("the metric of `{name}` is not shown to fall");
        let warning = Diagnostic::new(Severity::Warning, "termination", message).label(self.site.span, "at this call");
        let warning = self.site.expected.into_iter().fold(warning, |warning, span| warning.label(span, "the metric"));
        warning.help("the recursion is on parts of the arguments, so it ends without a metric")
    }

    /// Why the engine stopped, in one word.
    pub fn stop(&self) -> &'static str {
        match self.answer.outcome {
            Outcome::Valid => "valid",
            Outcome::Exhausted(_) => "exhausted",
            Outcome::Rogue(_) => "rogue",
            Outcome::Stuck { .. } => "stuck",
            Outcome::OutOfBudget | Outcome::Unknown(_) => "budget",
        }
    }

    pub fn explanation(&self, words: &Wording) -> Option<String> {
        Some(match &self.answer.outcome {
            Outcome::Valid => return None,
            Outcome::Exhausted(model) => exhausted(words, model)?,
            Outcome::Rogue(rogue) => {
                let story = rogue.describe(words.theory).join("\n");
                format!("no amount of unfolding can prove this: it needs induction or a lemma\n{story}")
            }
            Outcome::Stuck { call, guard } => {
                format!("PLE is stuck at `{}`: it cannot decide `{}`", words.show(call), words.show(guard))
            }
            Outcome::OutOfBudget => format!("the budget ran out after {} unfoldings", self.answer.unfoldings),
            Outcome::Unknown(why) => format!("the solver gave up: {why}"),
        })
    }
}

fn exhausted(words: &Wording, model: &Model) -> Option<String> {
    let (theory, values) =
        (words.theory, words.values().filter(|text| text.len() <= MAX_FORMULA / 2).collect::<Vec<_>>());
    let calls = model.uninterpreted.iter().filter_map(|call| match call.op() {
        Op::Call(function, _) if [UNKNOWN, COERCION].contains(&theory.function(*function).name.as_str()) => {
            Some("code that is not seen".into())
        }
        Op::Call(function, _) if theory.function(*function).name != super::reflect::MARKER => {
            Some(format!("`{}`", theory.function(*function).name))
        }
        _ => None,
    });
    let calls: Vec<String> = calls.collect::<indexmap::IndexSet<_>>().into_iter().collect();
    let assigned = if values.is_empty() { String::new() } else { format!(", with {},", values.join(", ")) };
    let model = format!("nothing is left to unfold; the solver's model{assigned} is not confirmed by a run");
    match calls.is_empty() {
        true => (!values.is_empty()).then_some(model),
        false => Some(format!("{model}\nit rests on {}, for which the logic can use no definition", calls.join(", "))),
    }
}
