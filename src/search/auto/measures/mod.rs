//! Proofs that need a function which the module does not define: the bag of a tree's elements, that it is a heap,
//! or the number that a `Succ` stands for.
//!
//! Such measures are invented from the shapes of the data types. Tests show what each function of the module does to
//! them. The goal is tried as if all that were known, and only the conjectures that its proof uses are then proved.

mod claims;
mod cone;
mod invent;

pub use invent::Definition;

use super::functions::Functions;
use super::meter::Meter;
use super::proof::{Induction, Source};
use super::terms::distinct;
use super::testing::tester::Tester;
use super::{Found, Problem, Prover};
use crate::logic::Term;
use crate::verify::Theorem;
use claims::Claims;
use cone::Cone;
use invent::{Measures, Style};

/// The work of all attempts, and of one.
const ALL_WORK: u64 = 4_000_000;
const ATTEMPT: u64 = 400_000;
const LEVEL: usize = 2;

pub(super) fn find_proof(problem: &Problem, plain: &Prover) -> Option<Found> {
    let cone = Cone::of(plain.functions, &problem.goal.theorem.statement(), &|term| plain.can_write(term))?;
    let with_style = |style| {
        let measures = Measures::new(problem, &cone, style);
        let fitting = Claims::new(&measures, &cone, &mut Tester::new(&functions(problem, &measures))).kept_in_order();
        (std::cmp::Reverse(fitting), measures)
    };
    let (_, measures) = Style::all(&cone).into_iter().map(with_style).min_by_key(|(fitting, _)| *fitting)?;
    let functions = functions(problem, &measures);
    let mut prover = problem.prover(&functions, Meter::new(problem.searching(), ALL_WORK));
    for clause in Claims::new(&measures, &cone, &mut prover.tester).all() {
        let theorem = prover.theorem(&clause);
        prover.learn(theorem, Source::Conjectured);
    }
    let induction = prover.establish(&problem.goal.theorem, usize::MAX, &mut Vec::new())?;
    problem.clauses(prover, induction, &measures.definitions)
}

fn functions<'m>(problem: &Problem, measures: &'m Measures) -> Functions<'m> {
    let invented = measures.definitions.iter().map(|definition| measures.theory.generic_call(definition.id));
    let statements: Vec<Term> = problem.statements().into_iter().chain(invented).collect();
    Functions {
        first_invented: measures.definitions.first().map(|it| it.id),
        ..Functions::new(&measures.theory, &statements)
    }
}

impl Prover<'_, '_> {
    /// A proof from the lemmas before `end`. Each conjecture that it uses has been proved, from those before that one.
    fn establish(&mut self, theorem: &Theorem, end: usize, failed: &mut Vec<usize>) -> Option<Induction> {
        while self.meter.work.get() < ALL_WORK {
            self.restrict((0..self.lemmas.len().min(end)).filter(|index| !failed.contains(index)));
            self.meter.allow(Some(ATTEMPT));
            let induction = self.induct(theorem, LEVEL).ok()?;
            let mut used = distinct(induction.proof.hints().filter_map(|hint| hint.lemma));
            // The later ones are the likelier to be out of reach.
            used.sort_by_key(|index| std::cmp::Reverse(*index));
            if used.into_iter().all(|index| self.confirm(index, failed)) {
                return Some(induction);
            }
        }
        None
    }

    /// Whether the lemma is proved, which it is made to be if it can.
    fn confirm(&mut self, index: usize, failed: &mut Vec<usize>) -> bool {
        if matches!(self.lemmas[index].source, Source::Conjectured) && !failed.contains(&index) {
            match self.establish(&self.lemmas[index].theorem.clone(), index, failed) {
                Some(induction) => self.lemmas[index].source = Source::Found(induction),
                None => failed.push(index),
            }
        }
        !failed.contains(&index)
    }
}
