//! The calls on which the solver's model rests. If all of them are unfolded, no further unfolding can rule it out.

use super::Model;
use super::occurrences::Status;
use super::state::State;
use super::trace::Reason;
use crate::logic::{Op, Symbol, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// The cost of asking the model for one value.
const LOOKUP_COST: u64 = 12;

#[derive(Default)]
pub struct Reached {
    /// The oldest first.
    pub pending: Vec<usize>,
    opaque: Vec<usize>,
}

struct Walk<'s, 'a> {
    state: &'s mut State<'a>,
    truths: FxHashMap<Term, Option<bool>>,
    stack: Vec<(Term, Option<bool>)>,
}

impl State<'_> {
    /// Walks from the assumptions through the branches that the last model takes, and into the facts about each call.
    pub fn reach(&mut self, also: &[Term]) -> Reached {
        let free = self.steps.iter().filter(|step| matches!(step.reason, Reason::Lemma | Reason::Extensionality));
        let roots = self.assumptions.iter().chain(also).chain(free.map(|step| &step.fact));
        let stack = roots.map(|root| (root.clone(), Some(true))).collect();
        let mut walk = Walk { state: self, truths: FxHashMap::default(), stack };
        let (mut reached, mut seen) = (Reached::default(), FxHashSet::default());
        while let Some((term, truth)) = walk.stack.pop() {
            if term.has_calls() && seen.insert(term.clone()) {
                walk.enter(&term, truth);
                walk.note(&term, &mut reached);
            }
        }
        self.work += seen.len() as u64 / 4;
        reached.pending.sort_unstable();
        reached.opaque.sort_unstable();
        reached
    }

    /// The last model, as values for the variables of the assumptions.
    pub fn model(&mut self, reached: &Reached, also: &[Term]) -> Model {
        let mut vars = indexmap::IndexSet::new();
        let all = Term::test(Op::Unspecified(Symbol::Bundle), self.assumptions.iter().chain(also).cloned().collect());
        all.walk(&mut |term| vars.extend(term.is_var().then(|| term.clone())));
        let vars: Vec<_> = vars.into_iter().collect();
        let values = self.solver.values(&vars);
        Model {
            values: vars.into_iter().zip(values).filter_map(|(var, value)| Some((var, value?))).collect(),
            uninterpreted: reached.opaque.iter().map(|call| self.call(*call)).collect(),
        }
    }
}

impl Walk<'_, '_> {
    fn holds(&mut self, formula: &Term) -> Option<bool> {
        let (atom, sign) = formula.literal();
        let state = &mut *self.state;
        let truth = *self.truths.entry(atom.clone()).or_insert_with(|| {
            state.graph.peek(atom).or_else(|| {
                state.work += LOOKUP_COST;
                state.solver.holds(atom)
            })
        });
        truth.map(|truth| truth == sign)
    }

    /// Goes on with the arguments that give the term its value.
    fn enter(&mut self, term: &Term, truth: Option<bool>) {
        match (term.op(), term.args()) {
            _ if !term.is_closed() => {}
            (Op::Not, [arg]) => return self.stack.push((arg.clone(), truth.map(|truth| !truth))),
            (Op::Ite, [condition, yes, no]) => {
                if let Some(value) = self.holds(condition) {
                    let branch = if value { yes } else { no };
                    return self.stack.extend([(condition.clone(), Some(value)), (branch.clone(), truth)]);
                }
            }
            (Op::And | Op::Or, args) => {
                let unit = *term.op() == Op::And;
                if truth == Some(unit) {
                    return self.stack.extend(args.iter().map(|arg| (arg.clone(), truth)));
                }
                let (plain, others): (Vec<_>, Vec<_>) = args.iter().partition(|arg| !arg.has_calls());
                if let Some(decisive) = plain.into_iter().chain(others).find(|arg| self.holds(arg) == Some(!unit)) {
                    return self.stack.push((decisive.clone(), Some(!unit)));
                }
            }
            _ => {}
        }
        self.stack.extend(term.args().iter().map(|arg| (arg.clone(), None)));
    }

    fn note(&mut self, term: &Term, reached: &mut Reached) {
        let state = &*self.state;
        let facts = state.about.get(term).into_iter().flatten();
        self.stack.extend(facts.map(|step| (state.steps[*step].fact.clone(), Some(true))));
        match state.found.calls.get_full(term).map(|(index, _, call)| (index, &call.status)) {
            Some((index, Status::Pending(_))) => reached.pending.push(index),
            Some((index, Status::Opaque)) => reached.opaque.push(index),
            Some((_, Status::Twin(twin))) => self.stack.push((state.call(*twin), None)),
            _ => {}
        }
    }
}
