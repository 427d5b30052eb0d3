//! Obligations into queries, and the engine's answers into findings.

use super::check::{Constraints, Guessing, constraints};
use super::failure::{Asked, Site};
use super::horn::{Context, Expansion, Obligation, Solution};
use super::scope::rewrite_rule;
use super::{Assumption, Cost, Finding, Subject, Verifier};
use crate::core::{GlobalId, Logic, Trust};
use crate::logic::Op;
use crate::prove::{Answer, Budget, Engine, GLANCE, Lemma, Outcome, PleOptions, Query};
use indexmap::{IndexMap, IndexSet};
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::cell::OnceCell;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

#[derive(Clone, Copy)]
pub struct Settings<'a> {
    pub engine: &'a dyn Engine,
    /// Wall time for each declaration, instead of counted work for each obligation.
    pub timeout: Option<Duration>,
    /// Keep each decisive query and its answer, with a trace.
    pub record: bool,
}

/// What came of the obligations of one site.
#[derive(Default)]
struct Attempt {
    cost: Cost,
    /// How many are proved.
    proved: usize,
    records: Vec<Asked>,
    /// The assumed constants that a proof has used.
    axioms: Vec<Subject>,
    failure: Option<Asked>,
}

/// What the queries of one subject share.
struct Shared {
    lemmas: Vec<Lemma>,
    deadline: OnceLock<Instant>,
}

struct Discharge<'a, 'p> {
    verifier: &'a Verifier<'p>,
    settings: Settings<'a>,
    shared: FxHashMap<Subject, Shared>,
}

impl Verifier<'_> {
    pub(super) fn check_once(&self, unit: &[Subject], settings: Settings) -> Vec<Finding> {
        let mut findings = self.check_with(unit, settings, Guessing::None);
        let Some(guesses) = self.guess_metrics(unit, &findings, settings) else { return findings };
        if !guesses.is_empty() {
            findings = self.check_with(unit, settings, Guessing::Use(&guesses));
        }
        findings.iter_mut().for_each(|finding| finding.used_inference = true);
        findings
    }

    fn check_with(&self, unit: &[Subject], settings: Settings, guessing: Guessing) -> Vec<Finding> {
        let Constraints { horn, mut findings, types, .. } = constraints(self, unit, guessing);
        let share = |finding: &mut Finding| {
            (finding.subject, Shared { lemmas: self.lemmas(finding), deadline: OnceLock::new() })
        };
        let discharge = Discharge { verifier: self, settings, shared: findings.values_mut().map(share).collect() };

        // A clause that is checked on several paths is reported once.
        let mut sites: IndexMap<_, Vec<&Obligation>, FxBuildHasher> = IndexMap::default();
        let mut expansion = Expansion::new(&horn);
        let mut owned: IndexMap<Subject, Vec<&Obligation>, FxBuildHasher> = IndexMap::default();
        for obligation in &horn.obligations {
            findings[&obligation.owner].cost.obligations += 1;
            if !obligation.goal.is_true() {
                expansion.prepare(obligation.env);
                owned.entry(obligation.owner).or_default().push(obligation);
            }
        }
        for (owner, obligations) in owned {
            let (moves, order) = expansion.tour(&obligations);
            let stage = self.symbols.graph.stage(owner);
            let swept = if settings.record { Vec::new() } else { settings.engine.sweep(self.theory(), stage, &moves) };
            let mut is_proved = vec![false; obligations.len()];
            for (index, unfoldings) in order.into_iter().zip(swept) {
                is_proved[index] = unfoldings.is_some();
                findings[&owner].cost.unfoldings += unfoldings.unwrap_or(0);
            }
            for (obligation, _) in obligations.into_iter().zip(is_proved).filter(|(_, is_proved)| !is_proved) {
                let Site { span, expected, .. } = obligation.site;
                sites.entry((owner, span, expected)).or_default().push(obligation);
            }
        }
        let mut work: Vec<(Vec<&Obligation>, Attempt)> =
            sites.into_values().map(|site| (site, Attempt::default())).collect();

        // Proofs seldom need what inference finds, so it runs only for the obligations that fail without it.
        work.par_iter_mut().for_each(|(site, attempt)| discharge.attempt(site, attempt, &expansion, None));
        let open = work
            .iter()
            .filter(|(_, attempt)| attempt.failure.is_none())
            .flat_map(|(site, attempt)| &site[attempt.proved..]);
        let open: Vec<_> = open.map(|obligation| obligation.env).collect();
        if !open.is_empty() {
            let solution = self.infer(&mut expansion, open, &types, &mut findings, settings);
            work.par_iter_mut()
                .for_each(|(site, attempt)| discharge.attempt(site, attempt, &expansion, Some(&solution)));
        }

        for (site, attempt) in work {
            let finding = &mut findings[&site[0].owner];
            finding.cost.unfoldings += attempt.cost.unfoldings;
            finding.cost.solver_calls += attempt.cost.solver_calls;
            finding.records.extend(attempt.records);
            finding.uses.extend(attempt.axioms.into_iter().filter(|axiom| *axiom != site[0].owner));
            match (attempt.failure, site.get(attempt.proved).and_then(|failed| failed.waiver.clone())) {
                (Some(failure), _) if site[attempt.proved].is_spare => {
                    finding.warnings.push(failure.spare_metric(&self.describe(finding.subject).0))
                }
                (Some(_), Some(waiver)) => finding.trust(waiver),
                (failure, _) => finding.failures.extend(failure),
            }
        }
        findings.into_values().collect()
    }

    /// The rules that the subject's queries may use, which it then depends on.
    fn lemmas(&self, finding: &mut Finding) -> Vec<Lemma> {
        let (subject, graph) = (finding.subject, &self.symbols.graph);
        let Subject::Global(id) = subject else { return Vec::new() };
        let scope = self.scope(id.0);
        let (mut lemmas, reached) = (Vec::new(), OnceCell::new());
        for &rule in scope.rewrites.iter().chain(&self.program().global(id).marks.rewrite_with) {
            if graph.stage(Subject::Global(rule)) < graph.stage(subject) && self.may_trigger(rule, subject, &reached) {
                lemmas.extend(rewrite_rule(&self.symbols, &self.reflection, rule));
                finding.uses(Subject::Global(rule));
            }
        }
        let needed =
            graph.closure((!scope.pretences.is_empty()).then_some(subject).into_iter().chain(finding.uses.clone()));
        for pretence in scope.pretences.iter().filter(|p| p.actual != id && needed.contains(&Subject::Global(p.actual)))
        {
            let [actual, pretended] = [pretence.actual, pretence.pretended].map(|id| &self.program().global(id).name);
            finding.trust(Assumption::new(Trust::Pretence(actual.clone(), pretended.clone()), pretence.span));
            finding.uses(Subject::Global(pretence.pretended));
            lemmas.extend(pretence.lemma.clone());
        }
        lemmas
    }

    /// A rule of the library, such as that for the size of a union, is only for those who need all that it is about.
    fn may_trigger(
        &self,
        rule: GlobalId,
        subject: Subject,
        reached: &OnceCell<IndexSet<Subject, FxBuildHasher>>,
    ) -> bool {
        let (program, graph) = (self.program(), &self.symbols.graph);
        let is_opaque =
            |needed: &Subject| matches!(needed, Subject::Global(id) if program.global(*id).logic == Logic::Opaque);
        let mut about = graph.needs(Subject::Global(rule)).filter(is_opaque);
        !program.module(rule.0).embedded
            || about.all(|needed| reached.get_or_init(|| graph.closure([subject])).contains(&needed))
    }
}

impl Discharge<'_, '_> {
    /// Goes on with a site's obligations until one fails. Without a solution, it stops at one that may need it.
    fn attempt(&self, site: &[&Obligation], attempt: &mut Attempt, expansion: &Expansion, solution: Option<&Solution>) {
        let nothing = Solution::default();
        while let (Some(obligation), None) = (site.get(attempt.proved), &attempt.failure) {
            let mut ask = |context: &Context, glance: bool| {
                let query = self.query(obligation, context, solution.unwrap_or(&nothing), glance);
                let answer = self.settings.engine.prove(self.verifier.theory(), &query);
                attempt.cost.unfoldings += answer.unfoldings;
                attempt.cost.solver_calls += answer.solver_calls;
                (query, answer)
            };
            let is_valid = |answer: &Answer| matches!(answer.outcome, Outcome::Valid);
            let provisional = solution.is_none() && expansion.is_open(obligation.env);
            let near = expansion
                .recent(obligation.env)
                .map(|context| ask(&context, true))
                .filter(|(_, answer)| is_valid(answer));
            let (mut query, mut answer) = near
                .unwrap_or_else(|| ask(&expansion.context(obligation.env), provisional || obligation.waiver.is_some()));
            if !is_valid(&answer) && provisional {
                return;
            }
            let axioms = if is_valid(&answer) { Vec::new() } else { self.verifier.axioms(obligation.owner) };
            if !axioms.is_empty() {
                let mut context = expansion.context(obligation.env);
                context.facts.extend(axioms.iter().map(|(_, fact)| fact.clone()));
                let (wider, second) = ask(&context, obligation.waiver.is_some());
                if is_valid(&second) {
                    (query, answer) = (wider, second);
                    attempt.axioms.extend(axioms.into_iter().map(|(axiom, _)| axiom));
                }
            }
            let valid = is_valid(&answer);
            let record = || Asked { site: obligation.site.clone(), query: query.clone(), answer: answer.clone() };
            attempt.records.extend(self.settings.record.then(record));
            attempt.failure = (!valid).then(record);
            attempt.proved += usize::from(valid);
        }
    }

    fn query(&self, obligation: &Obligation, context: &Context, solution: &Solution, glance: bool) -> Query {
        let (program, shared) = (self.verifier.program(), &self.shared[&obligation.owner]);
        let options = &program.module(obligation.owner.module()).options;
        let marked = matches!(obligation.owner, Subject::Global(id) if program.global(id).marks.ple);
        let written =
            context.values.iter().filter(|value| matches!(value.op(), Op::Call(..) | Op::Apply)).cloned().collect();
        let budget = match self.settings.timeout {
            _ if glance => Budget::Work(GLANCE),
            Some(timeout) => Budget::Until(*shared.deadline.get_or_init(|| Instant::now() + timeout)),
            None => Budget::Work(100),
        };
        Query {
            hypotheses: solution.facts(context, std::slice::from_ref(&obligation.goal)),
            goal: obligation.goal.clone(),
            stage: self.verifier.symbols.graph.stage(obligation.owner),
            lemmas: shared.lemmas.clone(),
            extensional: options.extensionality || options.eta_beta,
            ple: PleOptions {
                enabled: options.ple || marked,
                written,
                fuel: options.fuel,
                undecided_guards: options.ple_undecided_guards,
            },
            budget,
            trace: self.settings.record,
            rogue: !glance,
        }
    }
}
