//! Sets in the graph. Membership is a definition, unfolded at the elements that occur and at one witness for each
//! negated equality or inclusion. A set holds only what it must, so only an element that is in a set is tried in others.

use super::graph::{Graph, Id, Ids};
use super::undo::Undo;
use crate::collection::CollectionOp::*;
use crate::logic::{Op, SortHead, Symbol, Term};

fn member(element: &Term, set: &Term) -> Term {
    Term::test(Op::Collection(SetMember), vec![element.clone(), set.clone()])
}

fn is_operation(term: &Term) -> bool {
    matches!(term.op(), Op::Collection(SetUnion | SetIntersection | SetDifference | SetSingleton | SetEmpty))
}

impl Graph<'_> {
    /// Adds the instances that are due. Each holds of all sets, so it rests on no case.
    pub(super) fn spell_members(&mut self) {
        let mut is_due = true;
        while is_due && !self.conflict && self.ill_sorted.is_none() {
            let (known, mut next) = (self.spelled.len(), 0);
            while let Some(&id) = self.agenda.get(next).filter(|_| !self.conflict) {
                next += 1;
                let term = &self.nodes[id].term;
                match term.op() {
                    Op::Collection(SetMember) => self.spell_membership(id),
                    Op::Collection(SetSubset) | Op::Eq if *term.args()[0].sort().head() == SortHead::Set => {
                        self.witness(id)
                    }
                    Op::Collection(SetSingleton) => self.spell(self.nodes[id].args[0], id),
                    _ => {}
                }
            }
            is_due = self.spelled.len() > known;
        }
    }

    fn spell_membership(&mut self, id: Id) {
        let [element, set] = self.nodes[id].args[..] else { return };
        let mut due: Ids = self.members(set).filter(|other| is_operation(&self.nodes[*other].term)).collect();
        if self.truth(id) == Some(true) {
            due.extend(self.uses(set).iter().copied().filter(|user| {
                let node = &self.nodes[*user];
                match node.term.op() {
                    Op::Collection(SetUnion) => true,
                    Op::Collection(SetIntersection | SetDifference) => self.root(node.args[0]) == self.root(set),
                    Op::Collection(SetSubset) => {
                        self.root(node.args[0]) == self.root(set) && self.truth(*user) == Some(true)
                    }
                    _ => false,
                }
            }));
        }
        due.into_iter().for_each(|operation| self.spell(element, operation));
    }

    /// Whether the pair is new, which from now on it is not.
    fn is_new(&mut self, element: Id, operation: Id) -> bool {
        let is_new = !self.conflict && self.spelled.insert((element, operation));
        if is_new {
            self.log(Undo::Spelled(element, operation));
        }
        is_new
    }

    /// What an operation or an inclusion means for one element.
    fn spell(&mut self, element: Id, operation: Id) {
        if !self.is_new(self.root(element), operation) {
            return;
        }
        let (element, set) = (self.nodes[element].term.clone(), self.nodes[operation].term.clone());
        let of = |index: usize| member(&element, &set.args()[index]);
        let meaning = match set.op() {
            Op::Collection(SetSubset) => return self.assume(&Term::or([set.not(), of(0).not(), of(1)])),
            Op::Collection(SetUnion) => Term::or([of(0), of(1)]),
            Op::Collection(SetIntersection) => Term::and([of(0), of(1)]),
            Op::Collection(SetDifference) => Term::and([of(0), of(1).not()]),
            _ => member(&element, &set),
        };
        // As it stands, it is congruent to the memberships in equal sets.
        let membership = self.add(&element.member_as_written(&set));
        self.cases = 0;
        self.equate(membership, &meaning);
        self.close();
    }

    fn witness(&mut self, id: Id) {
        if self.truth(id) != Some(false) || !self.is_new(id, id) {
            return;
        }
        let formula = self.nodes[id].term.clone();
        let [left, right] = formula.args() else { return };
        let outside = |inner: &Term, outer: &Term| {
            let sides = vec![inner.clone(), outer.clone()];
            let element = Term::new(Op::Unspecified(Symbol::Witness), sides, inner.sort().args()[0].clone());
            Term::and([member(&element, inner), member(&element, outer).not()])
        };
        let back = (*formula.op() == Op::Eq).then(|| outside(right, left));
        self.assume(&Term::or([formula.clone(), outside(left, right)].into_iter().chain(back)));
    }
}
