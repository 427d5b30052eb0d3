//! What there is to tell of a subject's failures, without the terms that they are made of.

use crate::search::{Evidence, Trials};
use crate::source::{Diagnostic, Name, Severity, Span};
use crate::verify::{Finding, Subject, Verifier, Wording};
use serde::{Deserialize, Serialize};

/// Each argument's name, with a Haskell expression for it.
pub type Arguments = Vec<(String, String)>;

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Outcome {
    pub diagnostics: Vec<Diagnostic>,
    /// Why the engine stopped at the first failure.
    pub stop: Option<String>,
    /// The declarations that a run has refuted: this one or, if its type is inferred, its callers.
    pub refutes: Vec<(Name, Span, Arguments)>,
    pub has_counterexample: bool,
    pub survived: u64,
}

impl Outcome {
    pub fn new(verifier: &Verifier, finding: &Finding, Trials { evidence, survived }: &Trials) -> Outcome {
        let found = || evidence.iter().filter_map(|evidence| evidence.counterexample.as_ref());
        // That verdict is for what has arguments and a type.
        let refutes = found().filter(|found| matches!(found.subject, Subject::Global(_))).map(|found| {
            let (name, span) = verifier.describe(found.subject);
            (name, span, found.arguments.clone())
        });
        let is_failing = !finding.failures.is_empty() && finding.unsupported.is_none() || !evidence.is_empty();
        Outcome {
            diagnostics: if is_failing { diagnostics(verifier, finding, evidence) } else { Vec::new() },
            stop: finding.failures.first().map(|failure| failure.stop().into()),
            refutes: refutes.collect(),
            has_counterexample: found().next().is_some(),
            survived: *survived,
        }
    }
}

/// One for each failure. What a run has shown of it takes the place of what the solver says.
fn diagnostics(verifier: &Verifier, finding: &Finding, evidence: &[Evidence]) -> Vec<Diagnostic> {
    let (name, span) = verifier.describe(finding.subject);
    let mut all: Vec<_> = finding
        .failures
        .iter()
        .map(|failure| failure.diagnostic(&Wording::new(verifier, finding.subject, failure), &name))
        .collect();
    if all.is_empty() {
        let (span, message) = match finding.assumptions.first() {
            Some(assumption) => (assumption.span, format!("assumed: {}", assumption.what)),
            None => (span, "it rests on an invariant that is not proved".into()),
        };
        all.push(Diagnostic::new(Severity::Failure, "postcondition", "").label(span, message));
    }
    let mut explained: Vec<usize> = Vec::new();
    for Evidence { failure, call, incident, counterexample, remarks } in evidence {
        let is_free = |index: &usize| evidence.iter().all(|shown| shown.failure != Some(*index));
        let index = failure.or_else(|| (0..all.len()).find(is_free)).unwrap_or(0);
        let diagnostic = &mut all[index];
        if !explained.contains(&index) {
            diagnostic.help.clear();
        }
        explained.push(index);
        match counterexample {
            Some(found) if matches!(found.subject, Subject::Invariant(..)) => {
                diagnostic.message = format!("an invariant does not hold of `{call}`");
                diagnostic.help.push(format!("when it is run on that, {}", found.outcome));
            }
            Some(found)
                if found.arguments.is_empty()
                    && verifier.describe(found.subject).0 == call.trim_matches(['(', ')']) =>
            {
                diagnostic.message =
                    format!("`{call}` {}", if found.crashes { "crashes" } else { "breaks its refinement" });
                diagnostic.help.insert(0, format!("when it is run, {}", story(incident, &found.outcome)));
            }
            Some(found) => {
                diagnostic.message = format!("`{}` has a counterexample: `{call}`", verifier.describe(found.subject).0);
                diagnostic.help.insert(0, format!("when that is run, {}", story(incident, &found.outcome)));
            }
            None => {
                diagnostic.message = finding.failures[index].site.reason.broken(&name);
                diagnostic.help.extend(incident.iter().map(|incident| format!("when `{call}` is run, {incident}")));
            }
        }
        diagnostic.help.extend(remarks.iter().cloned());
    }
    all
}

fn story(incident: &Option<String>, outcome: &str) -> String {
    incident.as_ref().map_or(outcome.into(), |incident| format!("{incident}\nand then {outcome}"))
}
