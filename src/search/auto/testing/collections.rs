//! Sets and bags in tests. A set is a bag without repeats.

use super::tester::{Head, Tester, Value, truth};
use crate::logic::{Op, Sort, SortHead, Term};

const MOST_COPIES: usize = 20;

/// Whether the root of the term is one of the logic's operations on sets and bags.
pub fn is_on_collections(term: &Term) -> bool {
    use Op::*;
    matches!(term.op(), SetEmpty | SetSingleton | SetUnion | SetIntersection | SetDifference | SetMember | SetSubset)
        || matches!(term.op(), BagEmpty | BagSingleton | BagCount | BagUnion | BagUnionMax | BagInterMin | BagSubset)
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
            Op::SetMember => return Some(truth(elements(1).contains(&args[0]))),
            Op::SetSubset | Op::BagSubset => return Some(truth(surplus().is_empty())),
            Op::BagCount => {
                let count = elements(0).into_iter().filter(|other| *other == args[1]).count();
                return Some(self.head(Head::Number(count as i64)));
            }
            Op::BagSingleton => {
                vec![args[0]; self.number(args[1])?.try_into().ok().filter(|count| *count <= MOST_COPIES)?]
            }
            Op::SetUnion | Op::BagUnion => [elements(0), elements(1)].concat(),
            Op::BagUnionMax => [surplus(), elements(1)].concat(),
            Op::SetIntersection | Op::BagInterMin => without(elements(0), &surplus()),
            Op::SetDifference => surplus(),
            _ => args.to_vec(),
        };
        Some(self.collection(result, term.sort()))
    }
}
