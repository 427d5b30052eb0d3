//! Sets and bags in tests. A set is a bag without repeats.

use super::tester::{Head, Tester, Value, truth};
use crate::collection::CollectionOp::*;
use crate::logic::{Op, Sort, SortHead, Term};

const MOST_COPIES: usize = 20;

/// Whether the root of the term is one of the logic's operations on sets and bags.
pub fn is_on_collections(term: &Term) -> bool {
    matches!(term.op(), Op::Collection(op) if !matches!(op, MapConstant | MapSelect | MapStore))
}

/// What is left of the first when each element of the second is taken out once.
fn without(mut rest: Vec<Value>, taken: &[Value]) -> Vec<Value> {
    for element in taken {
        if let Some(place) = rest.iter().position(|other| other == element) {
            rest.swap_remove(place);
        }
    }
    rest
}

impl Tester<'_> {
    pub(super) fn collection(&mut self, mut elements: Vec<Value>, sort: &Sort) -> Value {
        elements.sort_unstable();
        elements.dedup_by(|one, other| one == other && *sort.head() == SortHead::Set);
        let empty = self.head(Head::Collection);
        elements.into_iter().fold(empty, |rest, element| self.with(rest, element))
    }

    pub(super) fn on_collections(&mut self, term: &Term, args: &[Value]) -> Option<Value> {
        let elements = |index: usize| self.arguments(args[index]);
        let surplus = || without(elements(0), &elements(1));
        let result = match term.op() {
            Op::Collection(SetMember) => return Some(truth(elements(1).contains(&args[0]))),
            Op::Collection(SetSubset | BagSubset) => return Some(truth(surplus().is_empty())),
            Op::Collection(BagCount) => {
                let count = elements(0).into_iter().filter(|other| *other == args[1]).count();
                return Some(self.head(Head::Number(count as i64)));
            }
            Op::Collection(BagSingleton) => {
                vec![args[0]; self.number(args[1])?.try_into().ok().filter(|count| *count <= MOST_COPIES)?]
            }
            Op::Collection(SetUnion | BagUnion) => [elements(0), elements(1)].concat(),
            Op::Collection(BagUnionMax) => [surplus(), elements(1)].concat(),
            Op::Collection(SetIntersection | BagInterMin) => without(elements(0), &surplus()),
            Op::Collection(SetDifference) => surplus(),
            _ => args.to_vec(),
        };
        Some(self.collection(result, term.sort()))
    }
}
