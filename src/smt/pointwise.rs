//! Sets and bags, element by element. Membership is a definition. An equality or an inclusion is a proposition, which
//! holds at each element that occurs, or else fails at a witness of its own.
//!
//! That is complete while no other operation is handed a set. Once one is, the sort is left to Z3's arrays.

use super::encode::{Encoded, Encoder};
use super::problem::{BOOL, ExprId, Head, Pointwise};
use crate::collection::CollectionOp::*;
use crate::logic::{Op, Sort, SortHead, Term};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

#[derive(Default)]
pub struct Collections {
    sorts: IndexMap<Sort, Family, FxBuildHasher>,
    entries: FxHashMap<(Term, Term), Term>,
    /// The terms that occur where their truth, or their falsity, may be needed.
    signs: FxHashSet<(Term, bool)>,
    witnesses: u64,
}

/// What is known of the collections of one sort.
#[derive(Default)]
struct Family {
    elements: IndexSet<Term, FxBuildHasher>,
    /// Each comparison that may be true, with the number of elements that it is stated of.
    holding: Vec<(Term, usize)>,
    failing: Vec<Term>,
    is_array: bool,
    /// The comparisons and the unknown bags of which nothing is stated as arrays yet.
    comparisons: Vec<Term>,
    bags: Vec<ExprId>,
}

pub(super) fn is_collection(sort: &Sort) -> bool {
    matches!((sort.head(), sort.args()), (SortHead::Set | SortHead::Bag, [_]))
}

fn is_comparison(term: &Term) -> bool {
    matches!(term.op(), Op::Eq | Op::Collection(SetSubset | BagSubset)) && is_collection(term.args()[0].sort())
}

impl Collections {
    fn family(&mut self, sort: &Sort) -> &mut Family {
        self.sorts.entry(sort.clone()).or_default()
    }

    /// Something looks at a value of this sort as a whole.
    pub(super) fn hand_over(&mut self, sort: &Sort) {
        if is_collection(sort) {
            self.family(sort).is_array = true;
        }
    }

    pub(super) fn note_unknown_bag(&mut self, sort: &Sort, bag: ExprId) {
        self.family(sort).bags.push(bag);
    }

    /// The only elements at which a model's collections mean anything, unless they are arrays.
    pub(super) fn elements(&self, sort: &Sort) -> Option<impl Iterator<Item = &Term>> {
        self.sorts.get(sort).filter(|family| !family.is_array).map(|family| family.elements.iter())
    }

    /// Notes the comparisons in a formula that is required to have this value.
    pub(super) fn require(&mut self, term: &Term, value: bool) {
        if self.sorts.is_empty() || term.args().is_empty() || !self.signs.insert((term.clone(), value)) {
            return;
        }
        if term.is_closed() && is_comparison(term) {
            let family = self.family(term.args()[0].sort());
            if value { family.holding.push((term.clone(), 0)) } else { family.failing.push(term.clone()) }
        }
        for (index, arg) in term.args().iter().enumerate() {
            match term.op() {
                Op::Not => self.require(arg, !value),
                Op::And | Op::Or => self.require(arg, value),
                Op::Ite if index > 0 && term.sort().is_bool() => self.require(arg, value),
                _ => [true, false].into_iter().for_each(|value| self.require(arg, value)),
            }
        }
    }

    /// Whether the element is in a set, or how often it is in a bag, in terms of those that no operation makes.
    fn entry(&mut self, collection: &Term, element: &Term) -> Term {
        let key = (collection.clone(), element.clone());
        if let Some(entry) = self.entries.get(&key) {
            return entry.clone();
        }
        let (zero, args) = (Term::number(0, Sort::int()), collection.args());
        let at_most = |low: &Term, high: &Term| Term::test(Op::Le, vec![low.clone(), high.clone()]);
        if matches!(collection.op(), Op::Collection(SetSingleton | BagSingleton)) {
            self.family(collection.sort()).elements.insert(args[0].clone());
        }
        let mut of = |index: usize| self.entry(&args[index], element);
        let entry = match collection.op() {
            Op::Collection(SetEmpty) => Term::bool(false),
            Op::Collection(SetSingleton) => element.equals(&args[0]),
            Op::Collection(SetUnion) => Term::or([of(0), of(1)]),
            Op::Collection(SetIntersection) => Term::and([of(0), of(1)]),
            Op::Collection(SetDifference) => Term::and([of(0), of(1).not()]),
            Op::Collection(BagEmpty) => zero,
            Op::Collection(BagSingleton) => {
                Term::and([element.equals(&args[0]), at_most(&zero, &args[1])]).ite(&args[1], &zero)
            }
            Op::Collection(BagUnion) => of(0).binary(Op::Add, &of(1)),
            Op::Collection(BagUnionMax) => at_most(&of(0), &of(1)).ite(&of(1), &of(0)),
            Op::Collection(BagInterMin) => at_most(&of(0), &of(1)).ite(&of(0), &of(1)),
            Op::Ite => args[0].ite(&of(1), &of(2)),
            _ if *collection.sort().head() == SortHead::Set => element.member_as_written(collection),
            _ => Term::new(Op::Collection(BagCount), vec![collection.clone(), element.clone()], Sort::int()),
        };
        self.entries.insert(key, entry.clone());
        entry
    }

    fn compared_at(&mut self, comparison: &Term, element: &Term) -> Term {
        let [left, right] = [0, 1].map(|side| self.entry(&comparison.args()[side], element));
        match comparison.op() {
            Op::Collection(SetSubset) => left.implies(&right),
            Op::Collection(BagSubset) => Term::test(Op::Le, vec![left, right]),
            _ => left.equals(&right),
        }
    }

    /// What the comparisons of the sort at this position mean where they fail, for those that are new.
    fn witnessed(&mut self, index: usize) -> Vec<Term> {
        let mut facts = Vec::new();
        for comparison in std::mem::take(&mut self.sorts[index].failing) {
            let sort = comparison.args()[0].sort();
            self.witnesses += 1;
            let witness = Term::var(u64::MAX / 4 + self.witnesses, "", sort.args()[0].clone());
            self.sorts[index].elements.insert(witness.clone());
            facts.push(Term::or([comparison.clone(), self.compared_at(&comparison, &witness).not()]));
        }
        facts
    }

    /// What one comparison that may hold means at the elements that are new to it.
    fn instances(&mut self, index: usize, position: usize) -> Vec<Term> {
        let family = &mut self.sorts[index];
        let (comparison, stated) = family.holding[position].clone();
        // Where nothing else names an element, the singletons of a comparison still do.
        if family.elements.is_empty() {
            family.elements.insert(Term::var(u64::MAX / 4, "", comparison.args()[0].sort().args()[0].clone()));
        }
        family.holding[position].1 = family.elements.len();
        let new: Vec<Term> = family.elements.iter().skip(stated).cloned().collect();
        new.iter().map(|element| comparison.implies(&self.compared_at(&comparison, element))).collect()
    }
}

impl Encoder<'_> {
    /// The expression for a membership, a count or a comparison of collections.
    pub(super) fn pointwise(&mut self, term: &Term) -> Encoded<Option<ExprId>> {
        let (collection, element) = match (term.op(), term.args()) {
            (Op::Collection(SetMember), [element, collection]) | (Op::Collection(BagCount), [collection, element]) => {
                (collection, element)
            }
            (_, [left, _]) if is_comparison(term) => {
                self.collections.family(left.sort()).comparisons.push(term.clone());
                return Ok(Some(self.problem.constant("compares", BOOL)));
            }
            _ => return Ok(None),
        };
        self.collections.family(collection.sort()).elements.insert(element.clone());
        self.collections.hand_over(element.sort());
        let entry = self.collections.entry(collection, element);
        if entry != *term {
            return self.term(&entry).map(Some);
        }
        // A record is equal to another if its fields are.
        if matches!(collection.op(), Op::Select(..)) {
            self.collections.hand_over(collection.sort());
        }
        let (args, sort) = ([self.term(collection)?, self.term(element)?], self.sort(term.sort())?);
        let entry = self.problem.expr(Head::Select, &args, sort);
        if sort != BOOL {
            let zero = self.problem.integer(0);
            self.problem.assert(Head::Le, &[zero, entry]);
        }
        Ok(Some(entry))
    }

    /// Asserts what the comparisons mean, until that brings up nothing new. Says whether this many expressions were enough.
    pub(super) fn state_comparisons(&mut self, most: u64) -> Encoded<bool> {
        let end = self.problem.exprs.len() + most as usize;
        loop {
            let size = (self.problem.exprs.len(), self.collections.entries.len());
            for index in 0..self.collections.sorts.len() {
                if self.collections.sorts[index].is_array {
                    self.state_as_arrays(index)?;
                    continue;
                }
                self.collections.witnessed(index).iter().try_for_each(|fact| self.state(fact))?;
                for position in 0..self.collections.sorts[index].holding.len() {
                    if self.problem.exprs.len() > end {
                        return Ok(false);
                    }
                    self.collections.instances(index, position).iter().try_for_each(|fact| self.state(fact))?;
                }
            }
            if size == (self.problem.exprs.len(), self.collections.entries.len()) {
                return Ok(true);
            }
        }
    }

    fn state_as_arrays(&mut self, index: usize) -> Encoded<()> {
        for comparison in std::mem::take(&mut self.collections.sorts[index].comparisons) {
            let mut sides = [self.term(&comparison.args()[0])?, self.term(&comparison.args()[1])?];
            match comparison.op() {
                Op::Collection(SetSubset) => sides[0] = self.problem.like(Head::Pointwise(Pointwise::Or), &sides),
                Op::Collection(BagSubset) => sides[0] = self.problem.like(Head::Pointwise(Pointwise::Max), &sides),
                _ => {}
            }
            let meaning = self.problem.test(Head::Eq, &sides);
            self.problem.assert(Head::Eq, &[self.terms[&comparison], meaning]);
        }
        for bag in std::mem::take(&mut self.collections.sorts[index].bags) {
            let zero = self.problem.integer(0);
            let empty = self.problem.expr(Head::Constant, &[zero], self.problem.exprs[bag].sort);
            let at_least_empty = self.problem.like(Head::Pointwise(Pointwise::Max), &[bag, empty]);
            self.problem.assert(Head::Eq, &[at_least_empty, bag]);
        }
        Ok(())
    }
}
