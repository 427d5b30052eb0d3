//! Refuting a formula in the graph by cases. It can only fail to find a proof: models are the solver's business.
//!
//! Each conflict says which of the open cases it rests on. One that does not rest on the last case closes both its sides.

use super::graph::{Cases, Graph, Id};
use crate::collection::CollectionOp::*;
use crate::logic::{Numeric, Op, Term};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// How many nodes around the goal are searched for a split, before the newest one anywhere is taken.
const NEAREST: usize = 64;

/// Whether a truth value of this formula may call for a split, a membership or arithmetic.
pub(super) fn constrains(formula: &Term) -> bool {
    matches!(formula.op(), Op::And | Op::Or | Op::Eq | Op::Le | Op::Collection(SetMember | SetSubset))
}

struct Search {
    /// The graph's work at which to give up.
    limit: u64,
    /// Formulas that were refuted without any case, so that their negations hold from now on.
    refuted: Vec<Term>,
    /// The formula that is being refuted.
    denial: Term,
}

impl Graph<'_> {
    /// Whether the formula contradicts what is known, as far as this much work shows.
    pub fn refutes(&mut self, formula: &Term, work: u64) -> bool {
        self.spell_members();
        if self.conflict || self.ill_sorted.is_some() {
            return self.ill_sorted.is_none();
        }
        let mut search = Search { limit: self.work + work, refuted: Vec::new(), denial: formula.clone() };
        let closed = self.case(formula, 0, &mut search).is_some();
        search.refuted.iter().for_each(|formula| self.assume(&formula.not()));
        closed && self.ill_sorted.is_none()
    }

    /// Opens a case at this depth. If it is contradictory, the cases that make it so.
    fn case(&mut self, formula: &Term, depth: u32, search: &mut Search) -> Option<Cases> {
        let bit = 1 << depth;
        let cases = self.tentatively(|graph| {
            graph.suppose(formula, bit);
            graph.contradict(depth + 1, search)
        })?;
        if cases == bit && depth > 0 {
            search.refuted.push(formula.clone());
        }
        Some(cases)
    }

    fn contradict(&mut self, depth: u32, search: &mut Search) -> Option<Cases> {
        loop {
            self.spell_members();
            if self.conflict {
                return Some(self.cases);
            }
            if let Some(cases) = self.arithmetic_conflict() {
                return Some(cases);
            }
            if self.work > search.limit || depth == Cases::BITS || self.ill_sorted.is_some() {
                return None;
            }
            self.work += 2 + self.agenda.len() as u64 / 64;
            let newest = || self.agenda.iter().rev().find_map(|id| self.split_for(*id));
            let formula = self.nearest_split(&search.denial).or_else(newest)?;
            let cases = self.case(&formula, depth, search)?;
            if cases & 1 << depth == 0 {
                return Some(cases);
            }
            self.suppose(&formula.not(), cases & !(1 << depth));
        }
    }

    /// The split that is closest to a formula, through its arguments and through what those are equal to.
    fn nearest_split(&self, formula: &Term) -> Option<Term> {
        let mut near = IndexSet::<Id, FxBuildHasher>::from_iter(self.find(formula.literal().0));
        near.extend(formula.literal().0.args().iter().filter_map(|arg| self.find(arg.literal().0)));
        let mut next = 0;
        while let Some(&id) = near.get_index(next).filter(|_| next < NEAREST) {
            if let Some(formula) = self.split_for(id) {
                return Some(formula);
            }
            near.extend(self.members(id).take(if self.truth(id).is_none() { NEAREST } else { 0 }));
            near.extend(self.nodes[id].args.iter().copied());
            next += 1;
        }
        None
    }

    /// An undecided formula to try, if the node's arguments do not yet account for its value.
    fn split_for(&self, id: Id) -> Option<Term> {
        let node = &self.nodes[id];
        let open = || node.args.iter().find(|arg| self.truth(**arg).is_none()).map(|arg| &self.nodes[*arg].term);
        match (node.term.op(), self.truth(id)) {
            (Op::Ite, _) => open().cloned(),
            (Op::Or, Some(value @ true)) | (Op::And, Some(value @ false)) => {
                let open = open().filter(|_| node.args.iter().all(|arg| self.truth(*arg) != Some(value)))?;
                Some(if value { open.clone() } else { open.not() })
            }
            (Op::Eq, Some(_)) if node.term.args()[0].sort().is_bool() => open().cloned(),
            // Two numbers that differ are in one order or the other.
            (Op::Eq, Some(false)) if node.term.args()[0].sort().numeric() == Numeric::Integer => {
                let is_bounded = |side: &Id| self.is_in_arithmetic(*side);
                let [left, right] = node.term.args() else { return None };
                let both = [(left, right), (right, left)].into_iter().filter(|_| node.args.iter().all(is_bounded));
                let mut orders = both.map(|(low, high)| Term::test(Op::Le, vec![low.clone(), high.clone()]));
                let (first, second) = (orders.next()?, orders.next()?);
                match (self.peek(&first), self.peek(&second)) {
                    (Some(false), _) | (_, Some(false)) => None,
                    (None, _) => Some(first),
                    (_, None) => Some(second),
                    _ => None,
                }
                .filter(|order| order.as_bool().is_none())
            }
            _ => None,
        }
    }

    /// Whether arithmetic could tell something about how this number compares with another.
    fn is_in_arithmetic(&self, id: Id) -> bool {
        let is_sum = |id: Id| matches!(self.nodes[id].term.op(), Op::Add | Op::Sub | Op::Mul | Op::Number(_));
        let compares = |user: &Id| {
            let node = &self.nodes[*user];
            *node.term.op() == Op::Le || is_sum(*user)
        };
        self.members(id).any(is_sum) || self.uses(id).iter().any(compares)
    }
}
