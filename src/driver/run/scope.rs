//! The edge of a run: the code that it trusts instead of checking, and what it need not say of that code.

use super::outcome::Outcome;
use super::selection::is_refined;
use crate::core::{Def, Logic, Program, Shape, SpecType, Trust};
use crate::report::Report;
use crate::source::{Diagnostic, FileId, Severity};
use crate::verify::{Assumption, Finding, Judgement, Reason, Subject, Verifier};
use rustc_hash::FxHashSet;

/// The findings of a unit that is taken on trust, if it is code of a module that is left out.
pub fn trusted(verifier: &Verifier, unit: &[Subject]) -> Option<Vec<Finding>> {
    let program = verifier.program();
    let module = program.module(unit[0].module());
    let is_code =
        |subject: &Subject| matches!(subject, Subject::Global(id) if matches!(program.global(*id).def, Def::Body(_)));
    let trust = |subject: &Subject| {
        let (name, span) = verifier.describe(*subject);
        let assumption = Assumption::new(Trust::LeftOut(name, module.name.clone()), span);
        Finding { assumptions: vec![assumption], ..Finding::new(*subject) }
    };
    (module.options.left_out && unit.iter().any(is_code)).then(|| unit.iter().map(trust).collect())
}

/// Adds what the build of a finding's module makes it trust.
pub fn with_caveats(program: &Program, mut finding: Finding) -> Finding {
    let caveats = &program.module(finding.subject.module()).options.caveats;
    if matches!(finding.subject, Subject::Global(id) if matches!(program.global(id).def, Def::Body(_))) {
        finding.assumptions.extend(caveats.iter().map(|(what, span)| Assumption { span: *span, what: what.clone() }));
    }
    finding
}

/// Takes on trust that a function ends, unless the logic unfolds it or its spec promises a result, as a lemma's does.
pub fn trust_termination(verifier: &Verifier, finding: &mut Finding) {
    let Subject::Global(id) = finding.subject else { return };
    let global = verifier.program().global(id);
    let promises = global.spec.as_ref().is_some_and(|spec| spec.metric.is_some() || is_refined(result(&spec.ty)));
    if !promises && verifier.logic(id) == Logic::Hidden {
        let waived = finding.failures.extract_if(.., |failure| failure.site.reason == Reason::Termination).count();
        finding
            .assumptions
            .extend((waived > 0).then(|| Assumption::new(Trust::Unannotated(global.name.clone()), global.span)));
    }
}

fn result(ty: &SpecType) -> &SpecType {
    match &ty.shape {
        Shape::Fun(_, _, inner) | Shape::Forall(_, inner) if ty.refinements.is_empty() => result(inner),
        _ => ty,
    }
}

/// Drops what concerns the modules that are left out. Code that one of their errors blocks gets an error of its own.
pub fn confine(verifier: &Verifier, results: &mut Vec<(Judgement, Outcome)>, report: &mut Report) {
    let program = verifier.program();
    let is_left_out = |subject: Subject| program.module(subject.module()).options.left_out;
    let mut blocked = Vec::new();
    for (judgement, _) in results.iter().filter(|(judgement, _)| !is_left_out(judgement.finding.subject)) {
        let Some(cause) = judgement.blocked_by.filter(|id| is_left_out(Subject::Global(*id))) else { continue };
        let ((name, span), global) = (verifier.describe(judgement.finding.subject), program.global(cause));
        let message = format!("`{name}` needs `{}`, which is not in scope and has an error", global.name);
        let error = Diagnostic::new(Severity::Error, "unsupported", message)
            .label(span, "not checked")
            .label(global.span, "it needs this");
        let help = format!("`--scope all --only {}.{}` shows that error", program.module(cause.0).name, global.name);
        blocked.push(Diagnostic { subject: Some(span), ..error.help(help) });
    }
    results.retain(|(judgement, _)| !is_left_out(judgement.finding.subject));
    let files = |left_out| program.modules.iter().filter(move |it| it.options.left_out == left_out).map(|it| it.file);
    let quiet = &files(true).collect::<FxHashSet<FileId>>() - &files(false).collect();
    report.diagnostics.retain(|it| it.subject.or(it.span()).is_none_or(|span| !quiet.contains(&span.file)));
    report.diagnostics.extend(blocked);
}

/// Where two components compile one file, leaves one entry for each of its declarations: the worse.
pub fn merge_variants(program: &Program, report: &mut Report) {
    let mut seen = FxHashSet::default();
    let twice: FxHashSet<FileId> =
        program.modules.iter().map(|it| it.file).filter(|file| !seen.insert(*file)).collect();
    if !twice.is_empty() {
        report.declarations.sort_by(|a, b| (a.span, &a.name, b.verdict).cmp(&(b.span, &b.name, a.verdict)));
        report.declarations.dedup_by(|a, b| twice.contains(&a.span.file) && (a.span, &a.name) == (b.span, &b.name));
    }
}
