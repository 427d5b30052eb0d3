//! The search's questions to the engine, which knows arithmetic, orders, sets and contracts.

use crate::logic::{Numeric, Op, Stage, Subst, Symbol, Term, Theory};
use crate::prove::{Budget, Engine, EngineKind, Outcome, Query, Schedule, engine};
use crate::search::auto::meter::Meter;
use crate::search::auto::terms::{distinct, is_connective};
use rustc_hash::FxHashMap;

/// A fact that multiplies more unknowns than this is left out, as it can keep Z3 busy for minutes.
const HIGHEST_DEGREE: u32 = 4;

pub struct Solver<'a> {
    theory: &'a Theory,
    engine: Box<dyn Engine>,
    stage: Stage,
}

impl<'a> Solver<'a> {
    pub fn new(theory: &'a Theory, stage: Stage) -> Self {
        Solver { theory, engine: engine(EngineKind::default(), Schedule::default()), stage }
    }

    /// Whether a brief run of the engine shows that the facts never hold together.
    pub fn refutes(&self, facts: &[Term], unfolding: bool, meter: &Meter) -> bool {
        let mut done = Subst::default();
        let mut degrees = FxHashMap::default();
        let facts = facts.iter().filter(|fact| degree(fact, &mut degrees) <= HIGHEST_DEGREE);
        let facts = facts.map(|fact| if unfolding { fact.clone() } else { opaque(fact, &mut done) }).collect();
        meter.charge(if unfolding { 4_000 } else { 700 });
        let query = Query { budget: Budget::Work(1), ..Query::new(facts, Term::bool(false), self.stage) };
        let answer = self.engine.prove(self.theory, &query);
        matches!(answer.outcome, Outcome::Valid)
    }
}

/// The most unknowns that some product in the term multiplies.
fn degree(term: &Term, known: &mut FxHashMap<Term, u32>) -> u32 {
    if let Some(&known) = known.get(term) {
        return known;
    }
    let parts = term.args().iter().map(|arg| degree(arg, known));
    let highest = match term.op() {
        Op::Number(_) => 0,
        Op::Mul => parts.fold(0, u32::saturating_add),
        _ => parts.fold(1, u32::max),
    };
    known.insert(term.clone(), highest);
    highest
}

/// The term with functions that have no definitions.
fn opaque(term: &Term, done: &mut Subst) -> Term {
    if let Some(known) = done.get(term) {
        return known.clone();
    }
    let args = term.args().iter().map(|arg| opaque(arg, done)).collect();
    let image = match term.op() {
        Op::Call(id, _) => Term::new(Op::Unspecified(Symbol::Abstracted(*id)), args, term.sort().clone()),
        _ => term.with_args(args),
    };
    done.insert(term.clone(), image.clone());
    image
}

/// Whether the solver could find a contradiction among facts with these parts that rewriting does not.
pub fn has_use_for(parts: &[Term]) -> bool {
    let is_sum = |term: &Term| match (term.op(), term.args()) {
        (Op::Mul, [factor, _]) => factor.as_number().is_some(),
        (op, _) => matches!(op, Op::Add | Op::Sub),
    };
    let is_comparison = |term: &Term| matches!(term.op(), Op::Le | Op::Lt | Op::Eq);
    let is_plain = |term: &Term| {
        let is_free = matches!(term.op(), Op::Call(..) | Op::Closure(..) | Op::Apply | Op::Construct(_) | Op::Var(_));
        is_free || term.args().is_empty() || is_connective(term) || is_comparison(term) || is_sum(term)
    };
    let is_ordered = |term: &Term| {
        let orders = |other: &Term| matches!(other.op(), Op::Le | Op::Lt) && other.args()[0].sort() == term.sort();
        term.sort().numeric() != Numeric::No || parts.iter().any(orders)
    };
    let holders = parts.iter().filter(|part| !is_comparison(part) && !is_sum(part));
    if !parts.iter().all(is_plain) || distinct(holders.flat_map(Term::args).filter(|arg| is_sum(arg))).len() > 1 {
        return true;
    }
    let summands = |atom: &Term| {
        let (mut work, mut found) = (atom.args().to_vec(), Vec::new());
        while let Some(term) = work.pop() {
            if is_sum(&term) {
                work.extend_from_slice(term.args())
            } else {
                found.extend(term.as_number().is_none().then_some(term))
            }
        }
        (*atom.op() != Op::Eq || atom.args().iter().any(|side| is_sum(side) || side.as_number().is_some()), found)
    };
    let mut atoms: Vec<_> =
        parts.iter().filter(|part| is_comparison(part) && is_ordered(&part.args()[0])).map(summands).collect();
    // A comparison can always be met if it is the only one to mention some unknown.
    let is_alone = |atoms: &[(bool, Vec<Term>)], term| {
        atoms.iter().flat_map(|atom| &atom.1).filter(|summand| **summand == term).count() == 1
    };
    while let Some(index) = atoms.iter().position(|atom| atom.1.iter().any(|term| is_alone(&atoms, term.clone()))) {
        atoms.swap_remove(index);
    }
    atoms.iter().any(|(is_arithmetic, _)| *is_arithmetic)
}
