//! The edge of a run: the code that it trusts instead of checking, and what it need not say of that code.

use crate::core::{Def, Program};
use crate::report::Report;
use crate::source::{FileId, Severity};
use crate::verify::{Assumption, Finding, Judgement, Subject, Verifier};
use rustc_hash::FxHashSet;

/// The findings of a unit that is taken on trust, if it is code of a module that is left out.
pub fn trusted(verifier: &Verifier, unit: &[Subject]) -> Option<Vec<Finding>> {
    let program = verifier.program();
    let module = program.module(unit[0].module());
    let is_code =
        |subject: &Subject| matches!(subject, Subject::Global(id) if matches!(program.global(*id).def, Def::Body(_)));
    let trust = |subject: &Subject| {
        let (name, span) = verifier.describe(*subject);
        let what = format!("`{name}`, whose module {} is not in scope", module.name);
        Finding { assumptions: vec![Assumption { span, what }], ..Finding::new(*subject) }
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

/// Drops what concerns the modules that are left out, but for the errors that keep other code from being checked.
pub fn confine(program: &Program, judgements: &mut Vec<Judgement>, report: &mut Report) {
    let is_left_out = |subject: Subject| program.module(subject.module()).options.left_out;
    let causes = judgements.iter().filter(|it| !is_left_out(it.finding.subject)).filter_map(|it| it.blocked_by);
    let causes: FxHashSet<Subject> = causes.map(Subject::Global).filter(|cause| is_left_out(*cause)).collect();
    let unreflectable = judgements.iter().filter(|it| causes.contains(&it.finding.subject));
    report.diagnostics.extend(unreflectable.filter_map(|it| it.finding.unsupported.clone()));
    judgements.retain(|judgement| !is_left_out(judgement.finding.subject));

    let files = |left_out| program.modules.iter().filter(move |it| it.options.left_out == left_out).map(|it| it.file);
    let quiet = &files(true).collect::<FxHashSet<FileId>>() - &files(false).collect();
    let blocking: FxHashSet<FileId> = causes.iter().map(|cause| program.module(cause.module()).file).collect();
    report.diagnostics.retain(|diagnostic| {
        let matters =
            |file| !quiet.contains(&file) || blocking.contains(&file) && diagnostic.severity == Severity::Error;
        diagnostic.span().is_none_or(|span| matters(span.file))
    });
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
