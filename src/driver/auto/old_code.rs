//! What fails in the code that a found proof would replace, and whether that code may stay.

use super::Proposal;
use crate::driver::Options;
use crate::prove::engine;
use crate::report::Report;
use crate::source::Span;
use crate::verify::{Asked, Assumption, Finding, Judgement, Reason, Settings, Subject, Verdict, Verifier};

/// The cache keeps no queries, so the declaration may have to be checked again.
pub(super) fn failures(verifier: &Verifier, options: &Options, judgement: &Judgement) -> Option<Vec<Asked>> {
    match judgement.finding.failed_before {
        true => check_again(verifier, options, judgement.finding.subject, false).map(|it| it.failures),
        false => Some(judgement.finding.failures.clone()),
    }
}

fn check_again(verifier: &Verifier, options: &Options, subject: Subject, record: bool) -> Option<Finding> {
    let unit = verifier.units(Some(&[subject])).into_iter().find(|unit| unit.contains(&subject))?;
    let engine = engine(options.engine, options.schedule);
    let findings = verifier.check(&unit, Settings { engine: &*engine, timeout: None, record });
    findings.into_iter().find(|it| it.subject == subject)
}

/// What follows a false step or local signature was checked as if that held. So it is the theorem's own claim that
/// may fail, or a step of the library's `===` in code that has nothing else to prove.
fn fails_harmlessly(verifier: &Verifier, options: &Options, judgement: &Judgement) -> Option<bool> {
    let (Subject::Global(id), failures) = (judgement.finding.subject, failures(verifier, options, judgement)?) else {
        return None;
    };
    let is_librarys = |place: Span| verifier.program().modules.iter().any(|it| it.library && it.file == place.file);
    let is_claim = |asked: &Asked| verifier.is_claim(id, &asked.site);
    let is_proof = |asked: &Asked| {
        is_claim(asked) || asked.site.reason == Reason::Step && asked.site.expected.is_some_and(is_librarys)
    };
    Some(
        failures.iter().all(is_claim)
            || failures.iter().all(is_proof)
                && check_again(verifier, options, Subject::Global(id), true)?.records.iter().all(is_proof),
    )
}

/// Whether the old code can neither crash nor loop, and rests on no more than the proof does.
/// A proof of `t xs = t xs`, or of `t _ = if loop 0 then () else ()`, leaves its callers in a loop.
pub fn runs_safely(
    verifier: &Verifier,
    options: &Options,
    judgements: &[Judgement],
    report: &Report,
    proposal: &Proposal,
) -> bool {
    let (program, kept) = (verifier.program(), &proposal.declaration.assumptions);
    let is_kept = |old: &Assumption| kept.iter().any(|new| new.what == old.what);
    let is_safe = |needed: Subject| {
        let place = verifier.describe(needed).1;
        // The report knows of the proofs that have been adopted, but has no declaration for an instance.
        if let Some(it) = report.declarations.iter().find(|it| it.span == place) {
            return place == proposal.declaration.span
                || it.verdict <= Verdict::Assumed && it.assumptions.iter().all(is_kept);
        }
        match judgements.iter().find(|it| it.finding.subject == needed) {
            Some(it) => it.verdict <= Verdict::Assumed && it.assumptions.iter().all(is_kept),
            None if program.module(needed.module()).library || matches!(needed, Subject::Data(_)) => true,
            // Its module is left out.
            None => kept.iter().any(|new| new.span == place),
        }
    };
    let mut own = judgements.iter().filter(|it| verifier.describe(it.finding.subject).1 == proposal.declaration.span);
    own.all(|judgement| {
        let finding = &judgement.finding;
        finding.assumptions.iter().all(is_kept)
            && verifier.needs(finding.subject).chain(finding.uses.iter().copied()).all(is_safe)
            && fails_harmlessly(verifier, options, judgement) == Some(true)
    })
}
