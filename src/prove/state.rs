//! One attempt at a proof: the facts so far, kept both in the graph and in the solver, and what they have cost.

use super::graph::{Graph, Reduction};
use super::occurrences::{Occurrences, Origin};
use super::trace::{Reason, Round, RoundAnswer, Step, Trace};
use super::{Answer, Budget, Outcome, Query};
use crate::logic::{Stage, Term, Theory};
use crate::smt::{Limit, Solver, Verdict};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;
use std::time::Instant;

/// The default budget. A unit of work takes about a microsecond.
pub const WORK: u64 = 500_000;
/// How many of Z3's units make one.
pub const SOLVER_UNITS: u64 = 2;
const STEP_COST: u64 = 4;
/// Applying a function value builds a term for each closure that it may be.
const APPLICATION_COST: u64 = 40;
const ASSERTION_COST: u64 = 30;
const CHECK_COST: u64 = 100;

/// Which calls are unfolded as soon as their guards are decided.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Evaluation {
    /// None; and nothing is concluded outside the solver.
    Off,
    Measures,
    All,
}

#[derive(Clone, Copy)]
pub struct Settings {
    pub stage: Stage,
    pub budget: Budget,
    pub evaluation: Evaluation,
    /// Assert the contracts of all functions, not only of measures.
    pub contracts: bool,
    pub extensional: bool,
    /// Unfold `eager` functions whatever their guards.
    pub eager: bool,
    /// Unfold the functions that are reflected on demand.
    pub on_demand: bool,
    /// How often one function may be unfolded inside itself.
    pub fuel: Option<u32>,
    pub trace: bool,
}

impl Settings {
    /// With everything evaluated, no contracts but those of measures, and no options.
    pub fn plain(stage: Stage, budget: Budget) -> Settings {
        let (contracts, extensional, eager, fuel, trace) = Default::default();
        Settings {
            stage,
            budget,
            evaluation: Evaluation::All,
            contracts,
            extensional,
            eager,
            on_demand: true,
            fuel,
            trace,
        }
    }

    pub fn of(query: &Query, evaluation: Evaluation, contracts: bool) -> Settings {
        let Query { stage, budget, extensional, trace, .. } = *query;
        Settings { evaluation, contracts, extensional, trace, ..Settings::plain(stage, budget) }
    }
}

pub struct State<'a> {
    pub theory: &'a Theory,
    pub settings: Settings,
    pub graph: Graph<'a>,
    pub solver: Solver<'a>,
    pub found: Occurrences,
    pub assumptions: Vec<Term>,
    /// A call is too large to unfold, which spends any budget.
    pub outgrown: bool,
    pub steps: Vec<Step>,
    /// The steps that say something about each call or application.
    pub about: FxHashMap<Term, Vec<usize>>,
    /// The calls to try to evaluate.
    pub queue: VecDeque<usize>,
    pub reduced: FxHashSet<Reduction>,
    pub progress: Progress,
    pub unfoldings: u32,
    pub work: u64,
    rounds: Vec<Round>,
}

/// How much of each growing list has been dealt with.
#[derive(Clone, Default)]
pub struct Progress {
    pub contracts: usize,
    pub selections: usize,
    pub applications: usize,
    pub functions: usize,
    pub flowing: usize,
    pub nodes: usize,
    pub equalities: usize,
    pub related: usize,
    assumptions: usize,
    steps: usize,
}

impl<'a> State<'a> {
    pub fn new(theory: &'a Theory, settings: Settings) -> Self {
        State {
            theory,
            settings,
            graph: Graph::new(theory),
            solver: Solver::new(theory),
            found: Occurrences::default(),
            assumptions: Vec::new(),
            outgrown: false,
            steps: Vec::new(),
            about: FxHashMap::default(),
            queue: VecDeque::new(),
            reduced: FxHashSet::default(),
            progress: Progress::default(),
            unfoldings: 0,
            work: 0,
            rounds: Vec::new(),
        }
    }

    /// A copy whose solver has been told nothing yet.
    pub fn fork(&self) -> Self {
        State {
            graph: self.graph.clone(),
            solver: Solver::new(self.theory),
            found: self.found.clone(),
            assumptions: self.assumptions.clone(),
            steps: self.steps.clone(),
            about: self.about.clone(),
            queue: self.queue.clone(),
            reduced: self.reduced.clone(),
            progress: Progress { assumptions: 0, steps: 0, ..self.progress },
            rounds: self.rounds.clone(),
            ..*self
        }
    }

    pub fn assume(&mut self, fact: &Term) {
        for conjunct in fact.conjuncts() {
            self.assumptions.push(conjunct.clone());
            self.learn(conjunct, Origin::default());
        }
    }

    /// Has the calls of a term evaluated, without assuming anything.
    pub fn mention(&mut self, term: &Term, origin: Origin) {
        let known = self.found.calls.len();
        self.found.scan(self.theory, &self.settings, term, origin);
        self.queue.extend(known..self.found.calls.len());
    }

    fn learn(&mut self, fact: &Term, origin: Origin) {
        self.mention(fact, origin);
        match self.settings.evaluation {
            Evaluation::Off => drop(self.graph.insert(fact)),
            _ => self.graph.assume(fact),
        }
    }

    /// Adds a fact that follows from the theory and the premises, which the graph knows.
    pub fn record(&mut self, reason: Reason, subject: &Term, fact: Term, premises: Vec<Term>, mut origin: Origin) {
        self.work += if reason == Reason::Application { APPLICATION_COST } else { STEP_COST };
        if fact.is_true() {
            return;
        }
        let parent = origin.step.replace(self.steps.len());
        self.about.entry(subject.clone()).or_default().push(self.steps.len());
        self.steps.push(Step { reason, subject: subject.clone(), fact: fact.clone(), premises, parent });
        self.learn(&fact, origin);
    }

    /// The outcome, if the graph alone has settled it.
    pub fn settled(&mut self) -> Option<Outcome> {
        if let Some(term) = &self.graph.ill_sorted {
            return Some(Outcome::Unknown(format!("`{}` is ill-sorted", self.theory.show(term))));
        }
        self.graph.conflict.then(|| self.evaluated())
    }

    pub fn evaluated(&mut self) -> Outcome {
        self.end_round(RoundAnswer::Evaluated);
        Outcome::Valid
    }

    pub fn spent(&self) -> u64 {
        self.work + self.graph.work + self.solver.work() / SOLVER_UNITS
    }

    /// What is left of the budget, as a limit for the solver.
    pub fn left(&self) -> Limit {
        match self.settings.budget {
            _ if self.outgrown => Limit { work: 0, deadline: None },
            Budget::Work(percent) => {
                let work = (WORK / 100 * u64::from(percent)).saturating_sub(self.spent());
                Limit { work: work * SOLVER_UNITS, deadline: None }
            }
            Budget::Until(deadline) => Limit { work: u64::MAX, deadline: Some(deadline) },
        }
    }

    pub fn is_spent(&self) -> bool {
        let left = self.left();
        left.work == 0 || left.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Asks the solver whether the facts and these further formulas can all hold.
    pub fn check(&mut self, formulas: &[Term]) -> Verdict {
        let Progress { assumptions, steps, .. } = self.progress;
        self.work += CHECK_COST + ASSERTION_COST * (self.steps.len() - steps) as u64;
        if self.is_spent() {
            return Verdict::OutOfBudget;
        }
        let facts = self.assumptions[assumptions..].iter().chain(self.steps[steps..].iter().map(|step| &step.fact));
        facts.for_each(|fact| self.solver.assert(fact));
        (self.progress.assumptions, self.progress.steps) = (self.assumptions.len(), self.steps.len());
        self.solver.check(formulas, self.left())
    }

    /// A check that ends a round, as opposed to one that only guides the search.
    pub fn check_round(&mut self, formulas: &[Term]) -> Verdict {
        let verdict = self.check(formulas);
        self.end_round(match verdict {
            Verdict::Sat => RoundAnswer::Satisfiable,
            Verdict::Unsat => RoundAnswer::Unsatisfiable,
            _ => RoundAnswer::Unknown,
        });
        verdict
    }

    pub fn end_round(&mut self, answer: RoundAnswer) {
        let start = self.rounds.last().map_or(0, |round| round.steps.end);
        if start == self.steps.len() && self.rounds.last().is_some_and(|last| last.answer == answer) {
            return;
        }
        self.rounds.push(Round { steps: start..self.steps.len(), answer });
    }

    pub fn answer(self, query: &Query, outcome: Outcome) -> Answer {
        let trace = query.trace.then_some(Trace { steps: self.steps, rounds: self.rounds });
        let script = trace.as_ref().map(|trace| trace.script(self.theory, query));
        Answer { outcome, unfoldings: self.unfoldings, solver_calls: self.solver.checks(), script, trace }
    }
}
