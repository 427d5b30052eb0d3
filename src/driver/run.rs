//! One run of `check`: from a request to a report.

use super::auto::{Mender, Proposal, adopt};
use super::cache::Memo;
use super::expect::invert_expected;
use super::frontend::elaborate;
use super::load::{Request, load};
use super::progress::Progress;
use crate::core::Def;
use crate::prove::{EngineKind, Schedule, engine};
use crate::report::{Declaration, Report};
use crate::search::{Counterexample, Effort, refute};
use crate::source::{Diagnostic, Severity};
use crate::syntax::Loaded;
use crate::verify::{Judgement, Settings, Subject, Verdict, Verifier};
use rayon::prelude::*;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// How many unproved declarations of a run get a brief search for a proof.
const MOST_HELPED: usize = 3;

/// What is done about a theorem that is neither proved nor refuted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mending {
    /// Nothing, and no counterexample is looked for either.
    Never,
    /// A brief search, whose proof is shown as help.
    #[default]
    Help,
    /// A full search, whose proof counts.
    Auto,
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub engine: EngineKind,
    pub schedule: Schedule,
    pub timeout: Option<Duration>,
    /// When not empty, the names of the declarations to check, with or without their module's.
    pub only: Vec<String>,
    pub deny_assumptions: bool,
    pub mending: Mending,
    /// Queries that are known to be valid, and where to note new ones.
    pub memo: Option<Arc<Memo>>,
}

pub fn check(request: &Request, options: &Options, progress: &Progress) -> Report {
    propose(request, options, progress).0
}

/// The report, and the proofs that were found on the way.
pub fn propose(request: &Request, options: &Options, progress: &Progress) -> (Report, Vec<Proposal>) {
    check_loaded(load(request), request, options, progress)
}

pub(super) fn check_loaded(
    loaded: Loaded,
    request: &Request,
    options: &Options,
    progress: &Progress,
) -> (Report, Vec<Proposal>) {
    let (program, errors) = elaborate(&loaded);
    let verifier = Verifier::new(&program);
    let mut report = Report {
        sources: loaded.sources,
        declarations: Vec::new(),
        diagnostics: [loaded.diagnostics, errors].concat(),
    };
    let only = (!options.only.is_empty()).then(|| select(&verifier, &options.only, &mut report.diagnostics));
    // The parts of `--timeout` for proving and for refuting. With `--auto`, the rest is for finding a proof.
    let (proving, refuting) = if options.mending == Mending::Auto { (0.05, 0.02) } else { (0.4, 0.6) };
    let proving = Options { timeout: options.timeout.map(|timeout| timeout.mul_f64(proving)), ..options.clone() };
    let mut judgements = judge(&verifier, only.as_deref(), &proving, false, progress);
    judgements.retain(|own| {
        only.as_ref().is_none_or(|only| only.contains(&own.finding.subject) || own.verdict == Verdict::Unproved)
    });
    let is_doubtful =
        |own: &&Judgement| own.verdict == Verdict::Unproved && matches!(own.finding.subject, Subject::Invariant(..));
    let doubtful: Vec<Subject> = judgements.iter().filter(is_doubtful).map(|own| own.finding.subject).collect();
    let search = |judgement: &Judgement| {
        let effort = options
            .timeout
            .map_or(Effort::Counted, |timeout| Effort::Until(Instant::now() + timeout.mul_f64(refuting)));
        // An invariant that is not proved may have proved anything.
        let unproved =
            judgement.verdict == Verdict::Unproved || judgement.finding.uses.iter().any(|own| doubtful.contains(own));
        let wanted = unproved && options.mending != Mending::Never && !progress.is_cancelled();
        wanted.then(|| refute(&verifier, &judgement.finding, effort)).flatten()
    };
    let counterexamples: Vec<_> = judgements.par_iter().map(search).collect();
    let open =
        judgements.iter().zip(&counterexamples).filter_map(|(judgement, found)| match judgement.finding.subject {
            Subject::Global(id)
                if judgement.verdict == Verdict::Unproved && found.is_none() && !program.global(id).marks.fail =>
            {
                Some(id)
            }
            _ => None,
        });
    let open: Vec<_> = match options.mending {
        Mending::Help if !progress.is_cancelled() => open.take(MOST_HELPED).collect(),
        Mending::Auto => open.collect(),
        _ => Vec::new(),
    };
    let mender = Mender { verifier: &verifier, request, options, sources: &report.sources, judgements: &judgements };
    let proposals: Vec<Proposal> = open.par_iter().filter_map(|&id| mender.mend(id)).collect();
    for (judgement, counterexample) in judgements.into_iter().zip(counterexamples) {
        record(&verifier, judgement, counterexample, &mut report);
    }
    for proposal in &proposals {
        let is_about = |own: &&mut Diagnostic| own.span().is_some_and(|span| proposal.edits[0].0.contains(span));
        if options.mending == Mending::Auto {
            adopt(&mut report, proposal);
        } else if let Some(diagnostic) = report.diagnostics.iter_mut().find(is_about) {
            diagnostic.help.push(format!("these clauses prove it:\n{}", proposal.proof));
        }
    }
    invert_expected(&program, &mut report);
    if options.deny_assumptions {
        deny_assumptions(&mut report);
    }
    report.sort();
    // Freeing a large program takes long, and nobody need wait for it.
    let (theory, syntax) = (verifier.into_owned(), loaded.modules);
    rayon::spawn(move || drop((theory, program, syntax)));
    (report, proposals)
}

/// Checks the units in parallel. With `record`, the findings keep every query and its trace.
pub fn judge(
    verifier: &Verifier,
    only: Option<&[Subject]>,
    options: &Options,
    record: bool,
    progress: &Progress,
) -> Vec<Judgement> {
    let engine = match &options.memo {
        Some(memo) => memo.engine(options.engine, options.schedule, verifier.theory()),
        None => engine(options.engine, options.schedule),
    };
    let settings = Settings { engine: &*engine, timeout: options.timeout, record };
    let units = verifier.units(only);
    progress.start(units.len());
    let wanted = units.par_iter().filter(|_| !progress.is_cancelled());
    let findings = wanted.flat_map_iter(|unit| progress.step(verifier.check(unit, settings))).collect();
    progress.finish();
    verifier.conclude(findings)
}

/// The user's globals with these names.
pub fn select(verifier: &Verifier, names: &[String], diagnostics: &mut Vec<Diagnostic>) -> Vec<Subject> {
    let program = verifier.program();
    let mut selected = Vec::new();
    for name in names {
        let before = selected.len();
        for module in program.module_ids().filter(|&module| !program.module(module).library) {
            let qualifier = format!("{}.", program.module(module).name);
            let bare = name.strip_prefix(&qualifier).unwrap_or(name).trim_start_matches('(').trim_end_matches(')');
            selected.extend(
                program.globals_of(module).filter(|(_, global)| global.name == bare).map(|(id, _)| Subject::Global(id)),
            );
        }
        if selected.len() == before {
            diagnostics.push(Diagnostic::new(Severity::Error, "usage", format!("no declaration is named `{name}`")));
        }
    }
    selected
}

/// Types, instances and names without code are listed only when there is something to say of them.
fn record(verifier: &Verifier, judgement: Judgement, counterexample: Option<Counterexample>, report: &mut Report) {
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

fn deny_assumptions(report: &mut Report) {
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
