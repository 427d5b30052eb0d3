//! Judgements and counterexamples into the declarations and diagnostics of a report.

use crate::core::Def;
use crate::report::{Declaration, Report};
use crate::search::Counterexample;
use crate::source::{Diagnostic, Severity};
use crate::verify::{Judgement, Subject, Verdict, Verifier};

/// Types, instances and names without code are listed only when there is something to say of them.
pub fn record(verifier: &Verifier, judgement: Judgement, counterexample: Option<Counterexample>, report: &mut Report) {
    let (program, finding) = (verifier.program(), &judgement.finding);
    let (name, span) = verifier.describe(finding.subject);
    let has_code = match finding.subject {
        Subject::Global(id) => matches!(program.global(id).def, Def::Body(_) | Def::Broken),
        Subject::Invariant(..) => true,
        Subject::Data(_) | Subject::Instance(_) => false,
    };
    if !has_code && finding.failures.is_empty() && finding.assumptions.is_empty() && finding.unsupported.is_none() {
        return;
    }
    let reason = match (judgement.blocked_by, &finding.unsupported) {
        (_, Some(error)) => Some(error.message.clone()),
        (Some(cause), _) if finding.subject != Subject::Global(cause) => {
            Some(format!("it needs `{}`, which has an error", program.global(cause).name))
        }
        (Some(_), _) => Some("it has an error".into()),
        _ => finding.failures.first().map(|failure| failure.stop().into()),
    };
    report.diagnostics.extend(finding.unsupported.clone());
    if judgement.verdict == Verdict::Unproved || counterexample.is_some() {
        let mut diagnostics: Vec<_> =
            finding.failures.iter().map(|failure| failure.diagnostic(verifier.theory(), &name)).collect();
        if let Some(found) = &counterexample {
            if diagnostics.is_empty() {
                diagnostics.push(
                    Diagnostic::new(Severity::Failure, "postcondition", "")
                        .label(span, "it rests on an invariant that is not proved"),
                );
            }
            let is_about = |own: &Diagnostic| own.labels.iter().any(|(span, _)| span.contains(found.span));
            let index = diagnostics.iter().position(is_about).unwrap_or(0);
            diagnostics[index].message = format!("`{name}` has a counterexample: `{}`", found.call);
            diagnostics[index].help = vec![format!("when that is run, {}", found.fault)];
        }
        report.diagnostics.extend(diagnostics);
    }
    report.declarations.push(Declaration {
        module: program.module(finding.subject.module()).name.clone(),
        name,
        span,
        verdict: if counterexample.is_some() { Verdict::Refuted } else { judgement.verdict },
        reason: reason.filter(|_| counterexample.is_none()),
        cost: finding.cost,
        assumptions: judgement.assumptions.iter().cloned().collect(),
        counterexample: counterexample.map(|found| found.arguments),
    });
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
