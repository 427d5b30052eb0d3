//! Judgements and counterexamples into the declarations and diagnostics of a report.

use crate::core::Def;
use crate::report::{Declaration, Report};
use crate::search::Evidence;
use crate::source::{Diagnostic, Severity};
use crate::verify::{Finding, Judgement, Subject, Verdict, Verifier};
use rustc_hash::FxHashMap;

/// Adds the judgements, each with what running its declaration has shown.
pub fn record(verifier: &Verifier, judgements: &[Judgement], evidence: &[Vec<Evidence>], report: &mut Report) {
    let mut refuted = FxHashMap::default();
    let all = evidence.iter().flatten().filter_map(|own| own.counterexample.as_ref());
    // That verdict is for what has arguments and a type.
    for found in all.filter(|found| matches!(found.subject, Subject::Global(_))) {
        refuted.entry(found.subject).or_insert(&found.arguments);
    }
    for (judgement, evidence) in judgements.iter().zip(evidence) {
        report.diagnostics.extend(judgement.finding.unsupported.iter().chain(&judgement.finding.warnings).cloned());
        if judgement.verdict == Verdict::Unproved || !evidence.is_empty() {
            report.diagnostics.extend(diagnostics(verifier, &judgement.finding, evidence));
        }
        let counterexample = refuted.get(&judgement.finding.subject).copied().cloned();
        report.declarations.extend(declaration(verifier, judgement, counterexample));
    }
}

/// One for each failure. What a run has shown of it takes the place of what the solver says.
fn diagnostics(verifier: &Verifier, finding: &Finding, evidence: &[Evidence]) -> Vec<Diagnostic> {
    let (name, span) = verifier.describe(finding.subject);
    let mut all: Vec<_> = finding.failures.iter().map(|failure| failure.diagnostic(verifier.theory(), &name)).collect();
    if all.is_empty() {
        let message = "it rests on an invariant that is not proved";
        all.push(Diagnostic::new(Severity::Failure, "postcondition", "").label(span, message));
    }
    let mut explained: Vec<usize> = Vec::new();
    for Evidence { failure, call, incident, counterexample, remarks } in evidence {
        let is_free = |index: &usize| evidence.iter().all(|own| own.failure != Some(*index));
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

            Some(found) => {
                diagnostic.message = format!("`{}` has a counterexample: `{call}`", verifier.describe(found.subject).0);
                let lines = incident.iter().cloned().chain([found.outcome.clone()]).collect::<Vec<_>>();
                diagnostic.help.insert(0, format!("when that is run, {}", lines.join("\nand then ")));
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

/// Types, instances and names without code are listed only when there is something to say of them.
fn declaration(
    verifier: &Verifier,
    judgement: &Judgement,
    counterexample: Option<Vec<(String, String)>>,
) -> Option<Declaration> {
    let (program, finding) = (verifier.program(), &judgement.finding);
    let (name, span) = verifier.describe(finding.subject);
    let has_code = match finding.subject {
        Subject::Global(id) if program.global(id).marks.derived => false,
        Subject::Global(id) => matches!(program.global(id).def, Def::Body(_) | Def::Broken),
        Subject::Invariant(..) => true,
        Subject::Data(_) | Subject::Instance(_) => false,
    };
    if !has_code && finding.failures.is_empty() && finding.assumptions.is_empty() && finding.unsupported.is_none() {
        return None;
    }
    let reason = match (judgement.blocked_by, &finding.unsupported) {
        (_, Some(error)) => Some(error.message.clone()),
        (Some(cause), _) if finding.subject != Subject::Global(cause) => {
            Some(format!("it needs `{}`, which has an error", program.global(cause).name))
        }
        (Some(_), _) => Some("it has an error".into()),
        _ => finding.failures.first().map(|failure| failure.stop().into()),
    };
    Some(Declaration {
        module: program.module(finding.subject.module()).name.clone(),
        name,
        span,
        verdict: if counterexample.is_some() { Verdict::Refuted } else { judgement.verdict },
        reason: reason.filter(|_| counterexample.is_none()),
        cost: finding.cost,
        assumptions: judgement.assumptions.iter().cloned().collect(),
        counterexample,
    })
}

pub fn deny_assumptions(report: &mut Report) {
    let failed = |span| report.declarations.iter().any(|own| own.span == span && own.verdict > Verdict::Assumed);
    let assumptions: std::collections::BTreeSet<_> =
        report.declarations.iter().flat_map(|own| &own.assumptions).collect();
    let reported = report.exit_code() > 0;
    let denials =
        assumptions.into_iter().filter(|assumption| !(reported && failed(assumption.span))).map(|assumption| {
            Diagnostic::new(Severity::Failure, "assumption", format!("assumed: {}", assumption.what))
                .label(assumption.span, "trusted here")
                .help("--deny-assumptions accepts only what is proved")
        });
    let denials: Vec<Diagnostic> = denials.collect();
    report.diagnostics.extend(denials);
}
