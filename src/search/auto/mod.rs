//! Finding the induction and the lemmas that a theorem lacks. Nothing here is trusted: the result is Haskell, to be checked.

mod functions;
mod induction;
mod lemmas;
mod measures;
mod meter;
mod problem;
mod proof;
mod repair;
mod simplify;
mod statement;
mod terms;
mod testing;
mod writing;

use super::Effort;
use crate::core::GlobalId;
use crate::logic::{FnId, Op, Term};
use crate::resolve::Scope;
use crate::source::Span;
use crate::verify::{Theorem, Verifier};
use functions::{Functions, function_of};
use induction::scheme::Recursion;
use induction::solver::Solver;
use lemmas::agenda::Agenda;
use meter::Meter;
use problem::{Problem, is_automatic};
use proof::{Lemma, Source};
pub use repair::find_repair;
use rustc_hash::FxHashMap;
use simplify::rule::Rules;
use std::time::Instant;
use testing::tester::Tester;
pub use writing::speller::Speller;

const BRIEF_WORK: u64 = 60_000;
const COUNTED_WORK: u64 = 8_000_000;
/// A proof by the module's own functions reads better, so measures are invented only after this much work,
/// or this part of the time.
const BEFORE_INVENTING: (u64, f64) = (500_000, 0.2);

/// What is to be done to a declaration.
pub enum Change {
    /// These take the place of its own.
    Clauses(String),
    /// The formula there, in its signature, gets this conjunct.
    Conjunct(Span, String),
    Reflect,
    /// The code at each place gets, by `const` as it is spelled here, these calls of lemmas.
    Calls(Vec<(Span, String, String)>),
}

pub struct Found {
    pub change: Change,
    /// The new lemmas that it calls, each with its signatures.
    pub lemmas: Vec<String>,
    /// The import declarations that it needs and the module lacks.
    pub imports: Vec<String>,
    /// Whether all its recursion is on subterms, and so needs no metric and no trust.
    pub is_structural: bool,
}

impl Found {
    fn of(change: Change) -> Found {
        Found { change, lemmas: Vec::new(), imports: Vec::new(), is_structural: true }
    }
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

/// What a search may use.
#[derive(Clone, Copy)]
pub struct Setting<'a, 'n> {
    pub scope: Scope<'a, 'n>,
    /// They are proved, and do not rest on the goal.
    pub lemmas: &'a [GlobalId],
    pub effort: Effort,
    /// It only looks for an induction.
    pub is_brief: bool,
    /// Which names are in use.
    pub taken: &'a dyn Fn(&str) -> bool,
}

/// What `confirm` makes of the first proof of `id` that it accepts.
pub fn find_proof<T>(
    verifier: &Verifier,
    id: GlobalId,
    setting: &Setting,
    confirm: impl Fn(Found) -> Option<T>,
) -> Option<T> {
    let limit = if setting.is_brief { BRIEF_WORK } else { COUNTED_WORK };
    let mut problem = Problem::new(verifier, id, verifier.goal(id)?, setting, limit);
    let functions = Functions::new(verifier.theory(), &problem.statements());
    let written = problem.goal.theorem.clone();
    problem.goal.theorem = statement::opened(verifier, &functions, &written);
    let (mut prover, goal) =
        (problem.prover(&functions, Meter::new(problem.searching(), limit)), &problem.goal.theorem);
    if setting.is_brief {
        let induction = prover.induct(goal, 2).ok()?;
        return confirm(problem.clauses(prover, induction, &[])?);
    }
    let mut agenda = Agenda::new(&mut prover, goal);
    let is_due =
        |work| work > BEFORE_INVENTING.0 || problem.after(BEFORE_INVENTING.1).is_some_and(|it| Instant::now() > it);
    let induction = match agenda.search(is_due) {
        Some(induction) => induction,
        None if let Some(induction) = agenda.prover().by_fields(goal, &written) => induction,
        None if let Some(found) = measures::find_proof(&problem, agenda.prover()).and_then(&confirm) => {
            return Some(found);
        }
        None => agenda.search(|_| false)?,
    };
    confirm(problem.clauses(prover, induction, &[])?)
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
        let program = self.verifier.program();
        match function_of(term) {
            Some(function) if self.functions.is_invented(function) || self.verifier.local(function).is_some() => true,
            Some(function) => self.verifier.global(function).is_some_and(|id| {
                // A library's own predicate, such as that of `OrderedList`, stands only in claims, which see it.
                let is_predicate = program.module(id.0).embedded && term.sort().is_bool();
                id.0 == self.id.0 || program.global(id).exported || is_predicate
            }),
            None if let (Op::Select(..), [whole]) = (term.op(), term.args()) => {
                whole.datatype().is_some_and(|id| self.functions.theory.datatype(id).variants.len() == 1)
            }
            None => !matches!(term.op(), Op::Is(_) | Op::Unspecified(_) | Op::Cast),
        }
    }
}
