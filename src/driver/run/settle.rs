//! Checking the units of a run: what the cache knows first, then the rest in parallel, telling of each error at once.

use super::outcome::Outcome;
use super::scope;
use super::{Mending, Options};
use crate::driver::Progress;
use crate::driver::cache::Recall;
use crate::prove::engine;
use crate::search::{Effort, Trials, refute};
use crate::source::{Diagnostic, SourceMap};
use crate::verify::{Finding, Judgement, Settings, Subject, Verdict, Verifier};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

/// What a unit's check has shown of each of its subjects.
pub type Results = Vec<(Finding, Outcome)>;

pub struct Settler<'a, 'p> {
    pub verifier: &'a Verifier<'p>,
    pub options: &'a Options,
    pub progress: &'a Progress,
    pub sources: &'a SourceMap,
    /// Termination is trusted where no proof needs it.
    pub is_lenient: bool,
    /// Whether the report is sure to show a subject's failures.
    pub is_reported: &'a (dyn Fn(Subject) -> bool + Sync),
}

impl Settler<'_, '_> {
    pub fn settle(&self, units: &[Vec<Subject>], recall: Option<&Recall>) -> Vec<(Judgement, Outcome)> {
        let trusted = |unit: &[Subject]| {
            scope::trusted(self.verifier, unit).map(|all| all.into_iter().map(|it| (it, Outcome::default())).collect())
        };
        let known = |unit: &Vec<Subject>| trusted(unit).or_else(|| recall?.results(unit));
        let mut results: Vec<Option<Results>> = units.par_iter().map(known).collect();
        let mut missing: Vec<usize> = (0..units.len()).filter(|index| results[*index].is_none()).collect();
        missing.sort_by_key(|index| recall.is_none_or(|recall| !recall.is_edited(&units[*index])));
        self.check_all(units, &missing, &mut results);

        // A counterexample runs the code that a proof only names, so a failure can be out of date where a success is not.
        if let Some(recall) = recall.filter(|_| !self.progress.is_cancelled()) {
            let findings = results.iter().flatten().flatten().map(|(finding, _)| finding);
            recall.note_failures(
                findings.filter(|finding| finding.has_failures()).map(|finding| finding.subject).collect(),
            );
            let checked: FxHashSet<usize> = missing.iter().copied().collect();
            let (current, outdated): (Vec<_>, Vec<_>) = (0..units.len())
                .filter(|index| !checked.contains(index))
                .partition(|index| recall.is_current(&units[*index]));
            current.into_iter().flat_map(|index| &results[index]).for_each(|results| self.tell(results));
            outdated.iter().for_each(|index| results[*index] = None);
            self.check_all(units, &outdated, &mut results);
            missing.extend(outdated);
        }
        if let Some(recall) = recall {
            // What ran out of time may not run out of it again.
            let keeps_failures = self.options.timeout.is_none() && !self.progress.is_cancelled();
            let fresh = missing.iter().filter_map(|index| Some((&units[*index], results[*index].as_ref()?)));
            let lasting =
                fresh.filter(|(_, results)| keeps_failures || results.iter().all(|(it, _)| self.is_clean(it)));
            lasting.collect::<Vec<_>>().into_par_iter().for_each(|(unit, results)| recall.keep(unit, results));
        }
        self.conclude(results.into_iter().flatten().flatten())
    }

    /// Whether more time could not have given a better finding.
    fn is_clean(&self, finding: &Finding) -> bool {
        !finding.has_failures() && (self.options.timeout.is_none() || finding.assumptions.is_empty())
    }

    /// Begins the units in the order given, each as soon as a worker is free.
    fn check_all(&self, units: &[Vec<Subject>], order: &[usize], results: &mut [Option<Results>]) {
        self.progress.expect(order.len());
        let next = AtomicUsize::new(0);
        let take = || order.get(next.fetch_add(1, Ordering::Relaxed)).filter(|_| !self.progress.is_cancelled());
        let work = |_| std::iter::from_fn(take).map(|index| (*index, self.check(&units[*index]))).collect::<Vec<_>>();
        let workers = (0..rayon::current_num_threads().min(order.len())).into_par_iter().with_max_len(1);
        workers
            .flat_map_iter(work)
            .collect::<Vec<_>>()
            .into_iter()
            .for_each(|(index, done)| results[index] = Some(done));
    }

    /// The parts of `--timeout` for proving and for refuting. With `--auto`, the rest is for finding a proof.
    fn shares(&self) -> [Option<std::time::Duration>; 2] {
        let shares = if self.options.mending == Mending::Auto { [0.05, 0.02] } else { [0.4, 0.6] };
        shares.map(|share| self.options.timeout.map(|all| all.mul_f64(share)))
    }

    fn check(&self, unit: &[Subject]) -> Results {
        let engine = engine(self.options.engine, self.options.schedule);
        let findings =
            self.verifier.check(unit, Settings { engine: &*engine, timeout: self.shares()[0], record: false });
        let explain = |mut finding: Finding| {
            if self.is_lenient {
                scope::trust_termination(self.verifier, &mut finding);
            }
            let is_unproved = !finding.failures.is_empty() && finding.unsupported.is_none();
            let outcome = if is_unproved { self.refute(&finding) } else { Outcome::default() };
            (finding, outcome)
        };
        let results: Results = findings.into_par_iter().map(explain).collect();
        self.tell(&results);
        self.progress.step();
        results
    }

    fn refute(&self, finding: &Finding) -> Outcome {
        let effort = self.shares()[1].map_or(Effort::Counted, |timeout| Effort::Until(Instant::now() + timeout));
        let is_wanted = self.options.mending != Mending::Never && !self.progress.is_cancelled();
        let trials = if is_wanted { refute(self.verifier, finding, effort) } else { Trials::default() };
        Outcome::new(self.verifier, finding, &trials)
    }

    /// Whether a run may contradict what the user did not ask to have assumed, as of a `Word` or of `Map.!`.
    /// Under `--library`, that goes for the library's `assume`d specs too.
    fn may_refute(&self, finding: &Finding) -> bool {
        let (program, Subject::Global(id)) = (self.verifier.program(), finding.subject) else { return false };
        let marks = &program.global(id).marks;
        match program.module(id.0).embedded {
            true => marks.assumed && !marks.trusted,
            false => !(finding.assumptions.is_empty() || marks.assumed || marks.ignore || marks.lazy),
        }
    }

    fn tell(&self, results: &Results) {
        let is_final = |(finding, outcome): &&(Finding, Outcome)| {
            (self.is_reported)(finding.subject) && (self.options.mending != Mending::Auto || outcome.has_counterexample)
        };
        let errors = results.iter().filter(is_final).flat_map(|(_, outcome)| outcome.diagnostics.iter().cloned());
        self.progress.found(self.sources, errors.collect::<Vec<Diagnostic>>());
    }

    fn conclude(&self, results: impl Iterator<Item = (Finding, Outcome)>) -> Vec<(Judgement, Outcome)> {
        let (mut findings, mut outcomes) = (Vec::new(), FxHashMap::default());
        for (finding, outcome) in results {
            outcomes.extend(finding.has_failures().then_some((finding.subject, outcome)));
            findings.push(scope::with_caveats(self.verifier.program(), finding));
        }
        let judgements = self.verifier.conclude(findings);
        // An invariant that is not proved may have proved anything.
        let doubtful: Vec<Subject> =
            outcomes.keys().copied().filter(|it| matches!(it, Subject::Invariant(..))).collect();
        let outcome = |Judgement { finding, verdict, .. }: &Judgement| match outcomes.get(&finding.subject) {
            Some(outcome) if *verdict == Verdict::Unproved => outcome.clone(),
            _ if matches!(finding.subject, Subject::Global(_))
                && finding.uses.iter().any(|it| doubtful.contains(it)) =>
            {
                self.refute(finding)
            }
            _ if self.options.deny_assumptions && *verdict == Verdict::Assumed && self.may_refute(finding) => {
                self.refute(finding)
            }
            _ => Outcome::default(),
        };
        let outcomes: Vec<Outcome> = judgements.par_iter().map(outcome).collect();
        judgements.into_iter().zip(outcomes).collect()
    }
}
