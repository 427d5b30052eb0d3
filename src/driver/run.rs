//! One run of `check`: from a request to a report.

use super::auto::{Mender, Proposal, adopt};
use super::cache::Memo;
use super::expect::invert_expected;
use super::frontend::with_program;
use super::load::{Request, load};
use super::progress::Progress;
use super::record::{deny_assumptions, record};
use super::schedule::{judge, select};
use super::scope::{confine, merge_variants};
use crate::core::GlobalId;
use crate::prove::{EngineKind, Schedule};
use crate::report::Report;
use crate::resolve::resolve;
use crate::search::{Effort, Evidence, refute};
use crate::source::Diagnostic;
use crate::syntax::Loaded;
use crate::verify::{Judgement, Subject, Verdict, Verifier};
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
    let (proposals, report) = with_program(loaded, |loaded, verifier, report| {
        // The parts of `--timeout` for proving and for refuting. With `--auto`, the rest is for finding a proof.
        let (proving, refuting) = if options.mending == Mending::Auto { (0.05, 0.02) } else { (0.4, 0.6) };
        let part = |share| Options { timeout: options.timeout.map(|all| all.mul_f64(share)), ..options.clone() };

        let only = (!options.only.is_empty()).then(|| select(verifier, &options.only, &mut report.diagnostics));
        let mut judgements = judge(verifier, only.as_deref(), &part(proving), false, progress);
        confine(verifier.program(), &mut judgements, report);
        judgements.retain(|own| {
            only.as_ref().is_none_or(|only| only.contains(&own.finding.subject) || own.verdict == Verdict::Unproved)
        });
        let evidence = evidence(verifier, &judgements, &part(refuting), progress);

        let most = match options.mending {
            Mending::Help if !progress.is_cancelled() => MOST_HELPED,
            Mending::Auto => usize::MAX,
            _ => 0,
        };
        let open: Vec<_> = open(verifier, &judgements, &evidence).take(most).collect();
        let names = &if open.is_empty() { Vec::new() } else { resolve(loaded) };
        let (sources, diagnostics) = (&report.sources, &report.diagnostics[..]);
        let mender = Mender { verifier, names, request, options, sources, judgements: &judgements, diagnostics };
        let proposals: Vec<Proposal> = open.par_iter().filter_map(|&id| mender.mend(id)).collect();

        record(verifier, &judgements, &evidence, report);
        for proposal in &proposals {
            let is_about = |own: &&mut Diagnostic| own.span().is_some_and(|span| proposal.edits[0].0.contains(span));
            if options.mending == Mending::Auto {
                adopt(report, proposal);
            } else if let Some(diagnostic) = report.diagnostics.iter_mut().find(is_about) {
                diagnostic.help.push(format!("these clauses prove it:\n{}", proposal.proof));
            }
        }
        merge_variants(verifier.program(), report);
        invert_expected(verifier.program(), report);
        if options.deny_assumptions {
            deny_assumptions(report);
        }
        proposals
    });
    (report, proposals)
}

/// For each judgement, what running its declaration shows to be wrong.
fn evidence(
    verifier: &Verifier,
    judgements: &[Judgement],
    options: &Options,
    progress: &Progress,
) -> Vec<Vec<Evidence>> {
    let is_doubtful =
        |own: &&Judgement| own.verdict == Verdict::Unproved && matches!(own.finding.subject, Subject::Invariant(..));
    let doubtful: Vec<Subject> = judgements.iter().filter(is_doubtful).map(|own| own.finding.subject).collect();
    let search = |judgement: &Judgement| {
        let effort = options.timeout.map_or(Effort::Counted, |timeout| Effort::Until(Instant::now() + timeout));
        // An invariant that is not proved may have proved anything.
        let unproved = judgement.verdict == Verdict::Unproved
            || matches!(judgement.finding.subject, Subject::Global(_))
                && judgement.finding.uses.iter().any(|own| doubtful.contains(own));
        let wanted = unproved && options.mending != Mending::Never && !progress.is_cancelled();
        if wanted { refute(verifier, &judgement.finding, effort) } else { Vec::new() }
    };
    judgements.par_iter().map(search).collect()
}

/// The theorems that are neither proved, refuted, nor meant to fail.
fn open<'a>(
    verifier: &'a Verifier,
    judgements: &'a [Judgement],
    evidence: &'a [Vec<Evidence>],
) -> impl Iterator<Item = GlobalId> + 'a {
    let program = verifier.program();
    judgements.iter().zip(evidence).filter_map(move |(judgement, found)| {
        let Subject::Global(id) = judgement.finding.subject else { return None };
        (judgement.verdict == Verdict::Unproved
            && verifier.goal(id).is_some()
            && found.iter().all(|own| own.counterexample.is_none())
            && !program.global(id).marks.fail
            && !program.module(id.0).options.expects_errors())
        .then_some(id)
    })
}
