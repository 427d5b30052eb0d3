//! One run of `check`: from a request to a report.

pub(super) mod expect;
pub(super) mod outcome;
pub(super) mod progress;
pub(super) mod record;
pub(super) mod scope;
pub(super) mod selection;
pub(super) mod settle;

use super::auto::old_code::runs_safely;
use super::auto::{Mender, Proposal, adopt};
use super::cache::{Faces, Recall, Reports, Store, World};
use super::load::Request;
use super::load::frontend::with_program;
use super::load::survey::Survey;
use crate::core::{GlobalId, ModuleId};
use crate::project::Scope;
use crate::prove::{EngineKind, Schedule};
use crate::report::Report;
use crate::resolve::resolve;
use crate::source::{Diagnostic, FileId, Severity};
use crate::syntax::Loaded;
use crate::verify::{Judgement, Subject, Verdict, Verifier};
use expect::invert_expected;
use outcome::Outcome;
use progress::Progress;
use rayon::prelude::*;
use record::{deny_assumptions, record};
use rustc_hash::FxHashSet;
use scope::{confine, merge_variants};
use selection::{annotated, narrow, select};
use settle::Settler;
use std::sync::Arc;
use std::time::Duration;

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
    /// When not empty, the names of the modules and declarations to check, the latter with or without their module's.
    pub only: Vec<String>,
    pub deny_assumptions: bool,
    pub mending: Mending,
    /// The found proofs are meant for the file, so one also counts where the present code may crash or loop.
    pub replaces_code: bool,
    /// Take QuickCheck's properties as theorems.
    pub properties: bool,
    /// The report is the same with it as without.
    pub cache: Option<Arc<Store>>,
}

pub fn check(request: &Request, options: &Options, progress: &Progress) -> Report {
    propose(request, options, progress).0
}

/// The report, and the proofs that were found on the way.
pub fn propose(request: &Request, options: &Options, progress: &Progress) -> (Report, Vec<Proposal>) {
    if options.properties {
        super::properties::propose(request, options)
    } else {
        as_written(request, options, progress)
    }
}

/// The same without adding a theorem for any property.
pub(super) fn as_written(request: &Request, options: &Options, progress: &Progress) -> (Report, Vec<Proposal>) {
    let mut survey = Survey::new(request);
    let is_whole = options.only.is_empty() && request.build.scope != Scope::Annotated && !request.library;
    let mut reports = options.cache.as_deref().filter(|_| is_whole).map(|store| Reports::read(store, &survey, options));
    let mut slice = reports.as_ref().and_then(|reports| reports.slice(&survey));
    let (mut report, checked, proposals) = loop {
        if slice.as_ref().is_some_and(|slice| slice.is_empty()) {
            break (survey.report(), FxHashSet::default(), Vec::new());
        }
        let loaded = survey.load(slice.as_ref());
        let checked: FxHashSet<FileId> = loaded.modules.iter().filter(|it| !it.library).map(|it| it.file).collect();
        let (done, report) = with_program(loaded, |loaded, verifier, report| {
            let world = options.cache.as_ref().map(|_| World::new(loaded, verifier));
            if reports
                .as_ref()
                .zip(world.as_ref())
                .is_some_and(|(it, world)| slice.is_some() && !it.agree_with(&survey, world))
            {
                return None;
            }
            let cache = options.cache.as_deref().zip(world.as_ref());
            let recall = cache.map(|(store, world)| Recall::new(store, loaded, verifier, world, request, options));
            let (proposals, unsettled, faces) =
                Run { loaded, verifier, request, options, progress, recall: recall.as_ref() }.check(report);
            recall.iter().for_each(Recall::save);
            if let Some((reports, world)) = reports.as_mut().zip(world.as_ref()).filter(|_| !progress.is_cancelled()) {
                (reports.meet(&survey, &faces) || slice.is_none()).then_some(())?;
                reports.keep(&survey, &faces, &unsettled, world, report);
            }
            Some(proposals)
        });
        match done {
            Some(proposals) => break (report, checked, proposals),
            None => slice = None,
        }
    };
    reports.into_iter().for_each(|reports| reports.complete(&survey, &checked, &mut report));
    options.cache.iter().for_each(|store| store.trim());
    if options.deny_assumptions {
        deny_assumptions(&mut report);
    }
    report.sort();
    (report, proposals)
}

struct Run<'a, 'p> {
    loaded: &'a Loaded,
    verifier: &'a Verifier<'p>,
    request: &'a Request,
    options: &'a Options,
    progress: &'a Progress,
    recall: Option<&'a Recall<'a, 'p>>,
}

impl Run<'_, '_> {
    /// Fills the report. Returns the proofs that it found, the files whose part of it the next run may not reuse,
    /// and with a cache what their importers can see.
    fn check(&self, report: &mut Report) -> (Vec<Proposal>, FxHashSet<FileId>, Faces) {
        let Run { loaded, verifier, options, progress, .. } = *self;
        let (program, is_lenient) = (verifier.program(), self.request.build.scope == Scope::Annotated);
        let selected = match options.only.is_empty() {
            true => is_lenient.then(|| verifier.closure(&annotated(loaded, verifier)).collect()),
            false => Some(select(verifier, &options.only, &mut report.diagnostics)),
        };
        let wanted: Option<FxHashSet<Subject>> = selected.as_ref().map(|all: &Vec<_>| all.iter().copied().collect());
        let is_wanted = |subject: Subject| wanted.as_ref().is_none_or(|wanted| wanted.contains(&subject));
        let is_shown = |module: ModuleId| {
            !program.module(module).options.left_out && !program.module(module).options.expects_errors()
        };
        let is_meant_to_fail = |subject| matches!(subject, Subject::Global(id) if program.global(id).marks.fail);
        let is_reported =
            |subject: Subject| is_wanted(subject) && is_shown(subject.module()) && !is_meant_to_fail(subject);
        let shown: FxHashSet<FileId> =
            program.module_ids().filter(|id| is_shown(*id)).map(|id| program.module(id).file).collect();
        let is_certain = |it: &&Diagnostic| {
            it.severity == Severity::Error
                && wanted.is_none()
                && it.span().is_none_or(|span| shown.contains(&span.file))
        };
        progress.found(&report.sources, report.diagnostics.iter().filter(is_certain).cloned().collect());

        let settler =
            Settler { verifier, options, progress, sources: &loaded.sources, is_lenient, is_reported: &is_reported };
        let mut results = settler.settle(&verifier.units(selected.as_deref()), self.recall);
        confine(verifier, &mut results, report);
        let (judgements, outcomes): (Vec<_>, Vec<_>) = results.into_iter().unzip();

        let open = self.open(&judgements, &outcomes, &is_reported);
        let proposals = self.mend(&open, &judgements, report);
        record(verifier, &judgements, &outcomes, report);
        for proposal in &proposals {
            let is_about = |it: &&mut Diagnostic| it.span().is_some_and(|span| proposal.edits[0].0.contains(span));
            if options.mending == Mending::Auto
                && (options.replaces_code || runs_safely(verifier, options, &judgements, report, proposal))
            {
                adopt(report, proposal);
            } else if let Some(diagnostic) = report.diagnostics.iter_mut().find(is_about) {
                diagnostic.help.push(format!("these clauses prove it:\n{}", proposal.proof));
            }
        }
        merge_variants(program, report);
        invert_expected(program, report);
        super::load::owners::attribute(loaded, program, &mut report.diagnostics);
        if wanted.is_some() && options.mending != Mending::Never {
            self.narrow(&judgements, &is_wanted, report);
        }
        // Which theorems get help depends on all of them, and what ran out of time may not run out of it again.
        let late = report.declarations.iter().filter(|it| options.timeout.is_some() && it.verdict != Verdict::Verified);
        let unsettled = open.iter().map(|id| program.module(id.0).file).chain(late.map(|it| it.span.file)).collect();
        (proposals, unsettled, self.recall.map(|recall| recall.faces(&judgements)).unwrap_or_default())
    }

    /// The theorems that are neither proved, refuted, nor meant to fail, in the order of the report.
    fn open(
        &self,
        judgements: &[Judgement],
        outcomes: &[Outcome],
        is_reported: &dyn Fn(Subject) -> bool,
    ) -> Vec<GlobalId> {
        let is_open = |(judgement, outcome): (&Judgement, &Outcome)| {
            let Subject::Global(id) = judgement.finding.subject else { return None };
            let is_unproved = judgement.verdict == Verdict::Unproved && !outcome.has_counterexample;
            let is_sought =
                is_reported(judgement.finding.subject) || self.options.mending == Mending::Auto && self.may_prove(id);
            (is_unproved && is_sought && (self.verifier.goal(id).is_some() || self.may_repair(id))).then_some(id)
        };
        let mut open: Vec<GlobalId> = judgements.iter().zip(outcomes).filter_map(is_open).collect();
        let span = |id: &GlobalId| self.verifier.program().global(*id).span;
        open.sort_by_key(|id| (&self.loaded.sources.file(span(id).file).path, span(id).start));
        open
    }

    /// With `--auto`, also what the chosen declarations rest on gets a search.
    fn may_prove(&self, id: GlobalId) -> bool {
        let program = self.verifier.program();
        !program.global(id).marks.fail && !program.module(id.0).options.expects_errors()
    }

    /// `--auto` also tries a function that has a signature of its own.
    fn may_repair(&self, id: GlobalId) -> bool {
        let global = self.verifier.program().global(id);
        let is_asked = self.options.mending == Mending::Auto && !self.options.properties;
        is_asked && global.spec.is_some() && global.marks.implements.is_none()
    }

    fn mend(&self, open: &[GlobalId], judgements: &[Judgement], report: &Report) -> Vec<Proposal> {
        let Run { verifier, request, options, .. } = *self;
        let most = match options.mending {
            Mending::Help if !self.progress.is_cancelled() => MOST_HELPED,
            Mending::Auto => usize::MAX,
            _ => 0,
        };
        let open = &open[..most.min(open.len())];
        let names = &if open.is_empty() { Vec::new() } else { resolve(self.loaded) };
        let (sources, diagnostics) = (&report.sources, &report.diagnostics[..]);
        let mender = Mender { verifier, names, request, options, sources, judgements, diagnostics };
        let mend = |chain: &[GlobalId]| {
            let mut found: Vec<(GlobalId, Proposal)> = Vec::new();
            for &id in chain {
                let lemmas = mender.lemmas(id, &found);
                let search = || mender.mend(id, &lemmas, &found);
                let is_repeatable = options.timeout.is_none();
                let proposal = self.recall.map_or_else(search, |it| it.proof(id, &lemmas, is_repeatable, search));
                found.extend(proposal.map(|proposal| (id, proposal)));
            }
            found.into_iter().map(|(_, proposal)| proposal)
        };
        // A property may need those before it in its module.
        open.par_chunk_by(|one, next| options.properties && one.0 == next.0).flat_map_iter(mend).collect()
    }

    fn narrow(&self, judgements: &[Judgement], is_wanted: &dyn Fn(Subject) -> bool, report: &mut Report) {
        let (program, is_by_scope) = (self.verifier.program(), self.options.only.is_empty());
        let wanted = || judgements.iter().filter(|judgement| is_wanted(judgement.finding.subject));
        let spans = wanted().map(|judgement| self.verifier.describe(judgement.finding.subject).1).collect();
        let causes: Vec<_> =
            wanted().filter_map(|judgement| Some(program.global(judgement.blocked_by?).span)).collect();
        narrow(self.loaded, &spans, &causes, is_by_scope, report);
        let shown: FxHashSet<_> = report.declarations.iter().map(|declaration| declaration.span).collect();
        let users =
            program.modules.iter().filter(|module| is_by_scope && !module.library).flat_map(|module| &module.globals);
        report.omitted.declarations =
            users.filter(|global| record::has_code(global) && !shown.contains(&global.span)).count();
    }
}
