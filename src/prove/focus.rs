//! Which pending calls to unfold when there are too many to unfold them all: those nearest to where the goal is stuck.
//!
//! For the goal `C a (f x) == C a (f y)` that is `x` and `y`. If `x` is a field of a value that equals `g c`, then `g c`
//! is two steps away, and the hundreds of calls in the contracts of other hypotheses are further.

use super::graph::{Graph, Id};
use super::occurrences::Status;
use super::state::State;
use crate::logic::{Op, Term};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

/// Up to this many pending calls are all unfolded. Of more, only the nearest are.
const BLIND_WIDTH: usize = 32;
const FOCUS_WIDTH: usize = 4;
/// How many nodes are looked at.
const HORIZON: usize = 200;

type Near = IndexSet<Id, FxBuildHasher>;

impl State<'_> {
    /// The calls of a round that no model guides.
    pub fn next_unfoldings(&mut self, denial: &Term) -> Vec<usize> {
        let pending: Vec<_> = self.found.pending().take(BLIND_WIDTH + 1).collect();
        if pending.len() <= BLIND_WIDTH {
            return pending;
        }
        self.work += HORIZON as u64 / 4;
        let calls =
            self.graph.near(denial).into_iter().filter_map(|id| self.found.calls.get_full(&self.graph.nodes[id].term));
        calls
            .filter(|(_, _, call)| matches!(call.status, Status::Pending(_)))
            .map(|call| call.0)
            .take(FOCUS_WIDTH)
            .collect()
    }
}

impl Graph<'_> {
    /// The nearest first: through equal terms, arguments, and the constructors that have a node as a field.
    fn near(&self, formula: &Term) -> Near {
        let (mut near, mut compared) = (Near::default(), FxHashSet::default());
        let mut atoms = vec![formula];
        while let Some(atom) = atoms.pop() {
            match (atom.op(), atom.args()) {
                (Op::Not | Op::And | Op::Or, parts) => atoms.extend(parts),
                (Op::Eq, [left, right]) if let Some(sides) = self.find(left).zip(self.find(right)) => {
                    self.differences(sides, &mut compared, &mut near)
                }
                _ => near.extend(self.find(atom)),
            }
        }
        let mut next = 0;
        while let Some(&id) = near.get_index(next).filter(|_| next < HORIZON) {
            near.extend(self.members(id).take(if self.truth(id).is_none() { HORIZON } else { 0 }));
            near.extend(self.nodes[id].args.iter().copied());
            let is_constructor = |user: &&Id| matches!(self.nodes[**user].term.op(), Op::Construct(_));
            let is_constant = self.value(id).is_some_and(|value| value.args().is_empty());
            near.extend(self.uses(id).iter().filter(is_constructor).take(if is_constant { 0 } else { HORIZON }));
            next += 1;
        }
        near
    }

    /// Adds the innermost parts in which two nodes differ.
    fn differences(&self, (left, right): (Id, Id), compared: &mut FxHashSet<(Id, Id)>, near: &mut Near) {
        let roots = (self.root(left), self.root(right));
        if roots.0 == roots.1 || compared.len() > HORIZON || !compared.insert(roots) {
            return;
        }
        let applications = |id| self.members(id).map(|member| &self.nodes[member]).filter(|node| !node.args.is_empty());
        let mut pairs = applications(left).take(HORIZON).filter_map(|one| {
            applications(right).take(HORIZON).find(|other| one.term.op() == other.term.op()).map(|other| (one, other))
        });
        let is_field = |op: &Op| matches!(op, Op::Select(..));
        match pairs.find(|(one, _)| !is_field(one.term.op())) {
            Some((one, other)) => {
                one.args.iter().zip(&other.args).for_each(|(x, y)| self.differences((*x, *y), compared, near))
            }
            None => near.extend([left, right]),
        }
    }
}
