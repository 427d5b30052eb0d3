//! Proposes metrics for the recursive groups that their default ones do not serve.

use super::analysis::Callee;
use super::check::{Constraints, Guess, Guessing, Survey, constraints};
use super::discharge::Settings;
use super::failure::Reason;
use super::horn::Expansion;
use super::{Finding, Subject, Verifier};
use petgraph::graphmap::DiGraphMap;
use rustc_hash::FxHashMap;

/// What is proved of one recursive call.
struct Change {
    caller: usize,
    callee: usize,
    /// For each candidate, whether it falls, and whether it does not rise.
    proved: Vec<bool>,
}

impl Verifier<'_> {
    /// With the findings of a check by the default metrics. None if those served.
    pub(super) fn guess_metrics(
        &self,
        unit: &[Subject],
        findings: &[Finding],
        settings: Settings,
    ) -> Option<FxHashMap<Callee, Guess>> {
        let lacks_metric = |finding: &&Finding| {
            finding
                .failures
                .iter()
                .any(|failure| failure.site.reason == Reason::Termination && failure.site.expected.is_none())
        };
        let failed: Vec<Subject> = findings.iter().filter(lacks_metric).map(|finding| finding.subject).collect();
        if failed.is_empty() {
            return None;
        }
        let Constraints { horn, mut findings, types, surveys, sightings, .. } =
            constraints(self, unit, Guessing::Survey(&failed));
        let mut expansion = Expansion::new(&horn);
        sightings.iter().for_each(|sighting| expansion.prepare(sighting.env));
        let open = sightings.iter().map(|sighting| sighting.env).filter(|env| expansion.is_open(*env)).collect();
        let solution = self.infer(&mut expansion, open, &types, &mut findings, settings);

        // A local group that is checked in several branches has a survey for each.
        let mut changes: FxHashMap<Callee, (&Survey, Vec<Change>)> = FxHashMap::default();
        for sighting in &sightings {
            let (step, survey) = (&sighting.step, &surveys[sighting.step.survey]);
            let facts = solution.facts(&expansion.context(sighting.env), &sighting.goals);
            let proved =
                settings.engine.implied(self.theory(), self.symbols.graph.stage(step.owner), &facts, &sighting.goals);
            let change = Change { caller: step.caller, callee: step.callee, proved };
            changes.entry(survey.group).or_insert((survey, Vec::new())).1.push(change);
        }
        Some(
            changes
                .into_iter()
                .filter_map(|(group, (survey, changes))| Some((group, order(survey, changes)?)))
                .collect(),
        )
    }
}

/// Takes a candidate that never rises and sometimes falls, and goes on with the calls at which it does not fall.
/// Those that are left in the end must form no cycle.
fn order(survey: &Survey, mut changes: Vec<Change>) -> Option<Guess> {
    let mut order = Vec::new();
    loop {
        let calls: DiGraphMap<usize, ()> = changes.iter().map(|change| (change.callee, change.caller)).collect();
        if let Ok(sorted) = petgraph::algo::toposort(&calls, None) {
            let rank = |member| sorted.iter().position(|it| *it == member).unwrap_or(0);
            return Some(Guess { order, ranks: (0..survey.members).map(rank).collect() });
        }
        let is_proved = |change: &Change, goal: usize| change.proved.get(goal) == Some(&true);
        let falls = |candidate: usize| changes.iter().filter(|change| is_proved(change, 2 * candidate)).count();
        let never_rises = |candidate: &usize| changes.iter().all(|change| is_proved(change, 2 * candidate + 1));
        let best = (0..survey.candidates.len()).rev().filter(never_rises).max_by_key(|candidate| falls(*candidate));
        let best = best.filter(|candidate| falls(*candidate) > 0)?;
        order.push(survey.candidates[best]);
        changes.retain(|change| !is_proved(change, 2 * best));
    }
}
