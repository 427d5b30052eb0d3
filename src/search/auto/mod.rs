//! Finding the induction and the lemmas that a theorem lacks. Nothing here is trusted: the result is Haskell, to be checked.

mod functions;
mod induction;
mod lemmas;
mod meter;
mod proof;
mod simplify;
mod terms;
mod testing;
mod writing;

use super::Effort;
use crate::core::GlobalId;
use crate::logic::{FnId, Op, Term};
use crate::resolve::Scope;
use crate::verify::{Descent, Goal, Theorem, Verifier};
use functions::{Functions, function_of};
use induction::scheme::Recursion;
use induction::solver::Solver;
use lemmas::agenda::Agenda;
use meter::Meter;
use proof::{Lemma, Source};
use rustc_hash::FxHashMap;
use simplify::rule::Rules;
use std::time::Instant;
use testing::tester::Tester;
pub use writing::speller::Speller;

const BRIEF_WORK: u64 = 60_000;
const COUNTED_WORK: u64 = 8_000_000;
/// The part of the time that is kept for making the proof short.
const TIDYING: f64 = 0.1;

pub struct Found {
    pub clauses: String,
    /// The new lemmas that they call, each with its signatures.
    pub lemmas: Vec<String>,
    /// The import declarations that it needs and the module lacks.
    pub imports: Vec<String>,
    /// Whether all its recursion is on subterms, and so needs no metric and no trust.
    pub is_structural: bool,
}

struct Prover<'a, 'p> {
    verifier: &'a Verifier<'p>,
    /// The declaration that is being proved.
    id: GlobalId,
    /// Its arguments that the types of others speak of, which an induction cannot change.
    held: Vec<Term>,
    functions: &'a Functions<'a>,
    lemmas: Vec<Lemma>,
    rules: Rules,
    recursions: FxHashMap<FnId, Option<Recursion>>,
    tester: Tester<'a>,
    solver: Solver<'a>,
    meter: Meter,
}

/// A proof of `id`. `lemmas` are proved and do not rest on it.
/// A `brief` search only looks for an induction. `taken` says which names are in use.
pub fn find_proof(
    verifier: &Verifier,
    scope: Scope,
    id: GlobalId,
    lemmas: &[GlobalId],
    effort: Effort,
    brief: bool,
    taken: &dyn Fn(&str) -> bool,
) -> Option<Found> {
    // The marker for values with refined fields holds of whatever a proof can pass.
    let unmarked = |theorem: Theorem| {
        let is_written = |own: &&Term| function_of(own).is_none_or(|function| verifier.global(function).is_some());
        Theorem { premise: Term::and(theorem.premise.conjuncts().iter().filter(is_written).cloned()), ..theorem }
    };
    let whole = verifier.goal(id).map(|own| Goal { theorem: unmarked(own.theorem), ..own })?;
    let (goal, given) =
        (&whole.theorem, whole.given.iter().map(|(var, own)| (own.clone(), Source::Argument(var.clone()))));
    let is_held =
        |var: &&Term| whole.given.iter().any(|(own, theorem)| own == *var || theorem.statement().mentions(var));
    let lemmas = lemmas.iter().filter_map(|&own| Some((unmarked(verifier.theorem(own)?), Source::Written(own))));
    let lemmas: Vec<_> = given.chain(lemmas).collect();
    let statements: Vec<Term> = lemmas.iter().map(|own| &own.0).chain([goal]).map(Theorem::statement).collect();
    let functions = Functions::new(verifier.theory(), &statements);
    let searching = match effort {
        Effort::Counted => effort,
        Effort::Until(end) => Effort::Until(end - end.saturating_duration_since(Instant::now()).mul_f64(TIDYING)),
    };
    let limit = if brief { BRIEF_WORK } else { COUNTED_WORK };
    let mut prover = Prover {
        verifier,
        id,
        held: goal.vars.iter().filter(is_held).cloned().collect(),
        functions: &functions,
        lemmas: Vec::new(),
        rules: Rules::default(),
        recursions: FxHashMap::default(),
        tester: Tester::new(&functions),
        solver: Solver::new(verifier.theory(), verifier.stage(id)),
        meter: Meter::new(searching, limit),
    };
    lemmas.into_iter().for_each(|(theorem, source)| prover.learn(theorem, source));
    let induction = if brief { prover.induct(goal, 2).ok() } else { Agenda::search(&mut prover, goal) }?;
    prover.meter = Meter::new(effort, limit);
    let induction = prover.tidy(goal, induction);
    let new = prover.needed(&induction.proof).into_iter().filter_map(|index| match &prover.lemmas[index].source {
        Source::Found(induction) => Some(induction),
        _ => None,
    });
    let is_structural = new.chain([&induction]).all(|own| own.descent == Descent::Structural);
    let speller = Speller::new(verifier, scope, taken);
    let (clauses, lemmas) = writing::print::proof(id, &whole, &induction, &prover.lemmas, &speller)?;
    Some(Found { clauses, lemmas, imports: speller.imports(), is_structural })
}

impl Prover<'_, '_> {
    fn learn(&mut self, theorem: Theorem, source: Source) {
        self.rules.add(self.functions, self.lemmas.len(), &theorem);
        self.lemmas.push(Lemma { theorem, source });
    }

    /// From now on, only these lemmas are used.
    fn restrict(&mut self, lemmas: impl Iterator<Item = usize>) {
        self.rules = Rules::default();
        lemmas.for_each(|index| self.rules.add(self.functions, index, &self.lemmas[index].theorem));
    }

    /// Whether the user could write the operation at the root of the term.
    fn can_name(&self, term: &Term) -> bool {
        match function_of(term) {
            Some(function) => self
                .verifier
                .global(function)
                .is_some_and(|own| own.0 == self.id.0 || self.verifier.program().global(own).exported),
            None => !matches!(term.op(), Op::Is(_) | Op::Select(..) | Op::Unspecified(_) | Op::Cast),
        }
    }
}
