//! Judgements and counterexamples into the declarations and diagnostics of a report.

use super::outcome::{Arguments, Outcome};
use crate::core::{Def, Global};
use crate::report::{Declaration, Report};
use crate::source::{Diagnostic, Severity};
use crate::verify::{Judgement, Subject, Verdict, Verifier};
use rustc_hash::FxHashMap;

/// Adds the judgements, each with what there is to tell of its failures.
pub fn record(verifier: &Verifier, judgements: &[Judgement], outcomes: &[Outcome], report: &mut Report) {
    let mut refuted = FxHashMap::default();
    for (name, span, arguments) in outcomes.iter().flat_map(|outcome| &outcome.refutes) {
        refuted.entry((name.clone(), *span)).or_insert(arguments);
    }
    for (judgement, outcome) in judgements.iter().zip(outcomes) {
        let described = verifier.describe(judgement.finding.subject);
        let about = |diagnostic: &Diagnostic| Diagnostic { subject: Some(described.1), ..diagnostic.clone() };
        let finding = &judgement.finding;
        report
            .diagnostics
            .extend(finding.unsupported.iter().chain(&finding.warnings).chain(&outcome.diagnostics).map(about));
        report.declarations.extend(declaration(
            verifier,
            judgement,
            outcome,
            refuted.get(&described).copied().cloned(),
        ));
    }
}

pub fn has_code(global: &Global) -> bool {
    matches!(global.def, Def::Body(_) | Def::Broken) && !global.marks.derived && global.marks.local_of.is_none()
}

/// Types, instances and names without code are listed only when there is something to say of them.
fn declaration(
    verifier: &Verifier,
    judgement: &Judgement,
    outcome: &Outcome,
    counterexample: Option<Arguments>,
) -> Option<Declaration> {
    let (program, finding) = (verifier.program(), &judgement.finding);
    let (name, span) = verifier.describe(finding.subject);
    let has_code = match finding.subject {
        Subject::Global(id) => has_code(program.global(id)),
        Subject::Invariant(..) => true,
        Subject::Data(_) | Subject::Instance(_) => false,
    };
    if !has_code && !finding.has_failures() && finding.assumptions.is_empty() && finding.unsupported.is_none() {
        return None;
    }
    let reason = match (judgement.blocked_by, &finding.unsupported) {
        (_, Some(error)) => Some(error.message.clone()),
        (Some(cause), _) if finding.subject != Subject::Global(cause) => {
            Some(format!("it needs `{}`, which has an error", program.global(cause).name))
        }
        (Some(_), _) => Some("it has an error".into()),
        _ => outcome.stop.clone(),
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
        survived: outcome.survived,
    })
}

pub fn deny_assumptions(report: &mut Report) {
    let failed = |span| {
        report.declarations.iter().any(|declaration| declaration.span == span && declaration.verdict > Verdict::Assumed)
    };
    let assumptions: std::collections::BTreeSet<_> =
        report.declarations.iter().flat_map(|declaration| &declaration.assumptions).collect();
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
