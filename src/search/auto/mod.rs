//! Finding the induction and the lemmas that a theorem lacks. Nothing here is trusted: the result is Haskell, to be checked.

mod functions;
mod induction;
mod lemmas;
mod measures;
mod meter;
mod proof;
mod simplify;
mod statement;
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
use measures::Definition;
use meter::Meter;
use proof::{Induction, Lemma, Source};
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

/// What is to be proved, from what, and where.
struct Problem<'a, 'p, 'n> {
    verifier: &'a Verifier<'p>,
    scope: Scope<'a, 'n>,
    id: GlobalId,
    goal: Goal,
    lemmas: Vec<(Theorem, GlobalId)>,
    effort: Effort,
    /// The work that it may take, if that is counted.
    limit: u64,
    start: Instant,
    taken: &'a dyn Fn(&str) -> bool,
}

/// What a search may use.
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
    let Setting { scope, lemmas, effort, is_brief, taken } = *setting;
    // The marker for values with refined fields holds of whatever a proof can pass.
    let unmarked = |theorem: Theorem| {
        let is_written = |part: &&Term| function_of(part).is_none_or(|function| verifier.global(function).is_some());
        Theorem { premise: Term::and(theorem.premise.conjuncts().iter().filter(is_written).cloned()), ..theorem }
    };
    let goal = verifier.goal(id).map(|goal| Goal { theorem: unmarked(goal.theorem), ..goal })?;
    let program = verifier.program();
    let globals = program.module_ids().flat_map(|module| program.globals_of(module));
    let rules = globals.map(|(rule, _)| rule).filter(|rule| is_automatic(verifier, *rule));
    let lemmas = rules.chain(lemmas.iter().copied());
    let lemmas = lemmas.filter_map(|lemma| Some((unmarked(verifier.theorem(lemma)?), lemma))).collect();
    let (limit, start) = (if is_brief { BRIEF_WORK } else { COUNTED_WORK }, Instant::now());
    let mut problem = Problem { verifier, scope, id, goal, lemmas, effort, limit, start, taken };
    let functions = Functions::new(verifier.theory(), &problem.statements());
    problem.goal.theorem = statement::opened(verifier, &functions, &problem.goal.theorem);
    let (mut prover, goal) =
        (problem.prover(&functions, Meter::new(problem.searching(), limit)), &problem.goal.theorem);
    if is_brief {
        let induction = prover.induct(goal, 2).ok()?;
        return confirm(problem.write(prover, induction, &[])?);
    }
    let mut agenda = Agenda::new(&mut prover, goal);
    let is_due =
        |work| work > BEFORE_INVENTING.0 || problem.after(BEFORE_INVENTING.1).is_some_and(|it| Instant::now() > it);
    let induction = match agenda.search(is_due) {
        Some(induction) => induction,
        None if let Some(found) = measures::find_proof(&problem, agenda.prover()).and_then(&confirm) => {
            return Some(found);
        }
        None => agenda.search(|_| false)?,
    };
    confirm(problem.write(prover, induction, &[])?)
}

/// Whether it is one of the library's rules, such as that for `lookup` after `insert`. The checker needs no call of those.
fn is_automatic(verifier: &Verifier, lemma: GlobalId) -> bool {
    verifier.program().module(lemma.0).embedded && verifier.program().global(lemma).marks.rewrite
}

impl<'a, 'p> Problem<'a, 'p, '_> {
    fn statements(&self) -> Vec<Term> {
        let given = self.goal.given.iter().map(|(_, theorem)| theorem);
        given
            .chain(self.lemmas.iter().map(|(theorem, _)| theorem))
            .chain([&self.goal.theorem])
            .map(Theorem::statement)
            .collect()
    }

    /// When this part of the time is over, if there is a time.
    fn after(&self, part: f64) -> Option<Instant> {
        let Effort::Until(end) = self.effort else { return None };
        Some(self.start + end.saturating_duration_since(self.start).mul_f64(part))
    }

    fn searching(&self) -> Effort {
        self.after(1.0 - TIDYING).map_or(Effort::Counted, Effort::Until)
    }

    /// What the names of new functions start with.
    fn stem(&self) -> &str {
        Some(self.verifier.program().global(self.id).name.as_str())
            .filter(|it| it.starts_with(char::is_alphabetic))
            .unwrap_or("proof")
    }

    /// One that knows the lemmas.
    fn prover<'f>(&self, functions: &'f Functions<'f>, meter: Meter) -> Prover<'f, 'p>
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

    /// The proof made short, as Haskell, with those of the invented `definitions` that it needs.
    fn write(&self, mut prover: Prover<'_, 'p>, induction: Induction, definitions: &[Definition]) -> Option<Found> {
        prover.meter = Meter::new(self.effort, self.limit);
        let induction = prover.tidy(&self.goal.theorem, induction);
        let new = prover.needed(&induction.proof).into_iter().filter_map(|index| match &prover.lemmas[index].source {
            Source::Found(induction) => Some(induction),
            _ => None,
        });
        let is_structural = new.chain([&induction]).all(|it| it.descent == Descent::Structural);
        let speller = Speller::new(self.verifier, self.scope, self.taken);
        let (clauses, lemmas) = writing::print::proof(&prover, &self.goal, &induction, definitions, &speller)?;
        Some(Found { clauses, lemmas, imports: speller.imports(), is_structural })
    }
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
            Some(function) if self.functions.is_invented(function) => true,
            Some(function) => self.verifier.global(function).is_some_and(|id| {
                // A library's own predicate, such as that of `OrderedList`, stands only in claims, which see it.
                let is_predicate = program.module(id.0).embedded && term.sort().is_bool();
                id.0 == self.id.0 || program.global(id).exported || is_predicate
            }),
            None => !matches!(term.op(), Op::Is(_) | Op::Select(..) | Op::Unspecified(_) | Op::Cast),
        }
    }
}
