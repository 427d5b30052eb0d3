//! What a search is to prove, and the steps at its start and its end.

use super::functions::Functions;
use super::induction::solver::Solver;
use super::measures::Definition;
use super::meter::Meter;
use super::proof::{Induction, Source};
use super::simplify::rule::Rules;
use super::testing::tester::Tester;
use super::writing::{print, speller};
use super::{Change, Found, Prover, Setting, Speller, statement};
use crate::core::GlobalId;
use crate::logic::Term;
use crate::resolve::Scope;
use crate::search::Effort;
use crate::verify::{Descent, Goal, Theorem, Verifier};
use rustc_hash::FxHashMap;
use std::time::Instant;

/// The part of the time that is kept for making the proof short.
const TIDYING: f64 = 0.1;

/// What is to be proved, from what, and where.
pub struct Problem<'a, 'p, 'n> {
    pub verifier: &'a Verifier<'p>,
    scope: Scope<'a, 'n>,
    id: GlobalId,
    pub goal: Goal,
    lemmas: Vec<(Theorem, GlobalId)>,
    effort: Effort,
    /// The work that it may take, if that is counted.
    limit: u64,
    start: Instant,
    pub taken: &'a dyn Fn(&str) -> bool,
}

/// Whether it is one of the library's rules, such as that for `lookup` after `insert`. The checker needs no call of those.
pub fn is_automatic(verifier: &Verifier, lemma: GlobalId) -> bool {
    verifier.program().module(lemma.0).embedded && verifier.program().global(lemma).marks.rewrite
}

impl<'a, 'p, 'n> Problem<'a, 'p, 'n> {
    pub fn new(verifier: &'a Verifier<'p>, id: GlobalId, goal: Goal, setting: &Setting<'a, 'n>, limit: u64) -> Self {
        // The marker for values with refined fields holds of whatever a proof can pass.
        let unmarked = |theorem: Theorem| {
            let is_written = |part: &&Term| !verifier.theory().is_marker(part);
            Theorem { premise: Term::and(theorem.premise.conjuncts().iter().filter(is_written).cloned()), ..theorem }
        };
        let (program, Setting { scope, lemmas, effort, taken, .. }) = (verifier.program(), *setting);
        let globals = program.module_ids().flat_map(|module| program.globals_of(module));
        let rules = globals.map(|(rule, _)| rule).filter(|rule| is_automatic(verifier, *rule));
        let lemmas = rules.chain(lemmas.iter().copied());
        let lemmas = lemmas.filter_map(|lemma| Some((unmarked(verifier.theorem(lemma)?), lemma))).collect();
        let goal = Goal { theorem: unmarked(goal.theorem), ..goal };
        Problem { verifier, scope, id, goal, lemmas, effort, limit, start: Instant::now(), taken }
    }

    pub fn statements(&self) -> Vec<Term> {
        let given = self.goal.given.iter().map(|(_, theorem)| theorem);
        given
            .chain(self.lemmas.iter().map(|(theorem, _)| theorem))
            .chain([&self.goal.theorem])
            .map(Theorem::statement)
            .collect()
    }

    /// When this part of the time is over, if there is a time.
    pub fn after(&self, part: f64) -> Option<Instant> {
        let Effort::Until(end) = self.effort else { return None };
        Some(self.start + end.saturating_duration_since(self.start).mul_f64(part))
    }

    pub fn searching(&self) -> Effort {
        self.after(1.0 - TIDYING).map_or(Effort::Counted, Effort::Until)
    }

    /// What the names of new functions start with.
    pub fn stem(&self) -> &str {
        speller::stem(self.verifier, self.id)
    }

    /// One that knows the lemmas.
    pub fn prover<'f>(&self, functions: &'f Functions<'f>, meter: Meter) -> Prover<'f, 'p>
    where
        'a: 'f,
    {
        let (verifier, given) = (self.verifier, &self.goal.given);
        let is_held =
            |var: &&Term| given.iter().any(|(lemma, theorem)| lemma == *var || theorem.statement().mentions(var));
        let mut prover = Prover {
            verifier,
            id: self.id,
            held: self.goal.theorem.vars.iter().filter(is_held).cloned().collect(),
            functions,
            lemmas: Vec::new(),
            rules: Rules::default(),
            recursions: FxHashMap::default(),
            tester: Tester::new(functions),
            solver: Solver::new(functions.theory, verifier.stage(self.id)),
            meter,
        };
        given.iter().for_each(|(var, theorem)| prover.learn(theorem.clone(), Source::Argument(var.clone())));
        for (theorem, id) in &self.lemmas {
            prover.learn(statement::as_lemma(verifier, functions, theorem), Source::Written(*id));
        }
        prover
    }

    /// The proof as the theorem's clauses, with those of the invented `definitions` that it needs.
    pub fn clauses(&self, prover: Prover<'_, 'p>, induction: Induction, definitions: &[Definition]) -> Option<Found> {
        self.write(prover, induction, |prover, induction, speller| {
            let (clauses, lemmas) = print::proof(prover, &self.goal, induction, definitions, speller)?;
            Some((Change::Clauses(clauses), lemmas))
        })
    }

    /// Makes the proof short, and has it printed with its new lemmas.
    pub fn write(
        &self,
        mut prover: Prover<'_, 'p>,
        induction: Induction,
        print: impl FnOnce(&Prover<'_, 'p>, &Induction, &Speller<'_, 'p, '_>) -> Option<(Change, Vec<String>)>,
    ) -> Option<Found> {
        prover.meter = Meter::new(self.effort, self.limit);
        let induction = prover.tidy(&self.goal.theorem, induction);
        let new = prover.needed(&induction.proof).into_iter().filter_map(|index| match &prover.lemmas[index].source {
            Source::Found(induction) => Some(induction),
            _ => None,
        });
        let is_structural = new.chain([&induction]).all(|it| it.descent == Descent::Structural);
        let speller = Speller::new(self.verifier, self.id, self.scope, self.taken);
        let (change, lemmas) = print(&prover, &induction, &speller)?;
        Some(Found { change, lemmas, imports: speller.imports(), is_structural })
    }
}
