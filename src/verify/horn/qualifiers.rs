//! The predicates that inference may choose from: comparisons, and the conjuncts of the annotations.

use super::tree::unknown_of;
use crate::logic::{FnId, Numeric, Op, Sort, SortHead, SortVar, Term};
use crate::verify::rtype::{RType, value};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

const MAX_WILDCARDS: usize = 4;
const MAX_INSTANCES_EACH: usize = 300;
const MAX_INSTANCES: usize = 3_000;

/// A formula over a value and wildcards, which stand for any values in scope of matching sorts.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Qualifier {
    value: Term,
    wildcards: Vec<Term>,
    formula: Term,
}

#[derive(Clone, Default)]
pub struct Qualifiers {
    patterns: IndexSet<Qualifier, FxBuildHasher>,
    /// Integer functions of `value`, which are compared as numbers are.
    sizes: IndexSet<Term, FxBuildHasher>,
}

pub fn is_numeric(sort: &Sort) -> bool {
    match sort.head() {
        SortHead::Int | SortHead::Real => true,
        SortHead::Var(var) => var.numeric != Numeric::No && sort.args().is_empty(),
        _ => false,
    }
}

impl Qualifiers {
    /// Takes the conjuncts of every refinement in a type.
    pub fn learn(&mut self, ty: &RType) {
        ty.for_each_refined(&mut |ty| {
            let concrete =
                ty.clauses.iter().map(|clause| &clause.formula).filter(|formula| unknown_of(formula).is_none());
            concrete.flat_map(Term::conjuncts).for_each(|conjunct| self.add(&value(&ty.sort), conjunct));
        });
    }

    /// Takes a formula in which every variable but `subject` is a wildcard.
    pub fn add(&mut self, subject: &Term, formula: &Term) {
        let itself = value(subject.sort());
        let (mut renaming, mut about_subject) = (Vec::new(), false);
        formula.walk(&mut |term| match (term.op(), term.args()) {
            _ if term == subject => about_subject = true,
            (Op::Var(_), _) => {
                renaming.push((term.clone(), Term::var(1 << 57 | renaming.len() as u64, "", term.sort().clone())))
            }
            (Op::Call(..), [arg]) if arg == subject && *term.sort() == Sort::int() => {
                self.add_size(term.substitute(&[], &[(subject.clone(), itself.clone())]))
            }
            _ => {}
        });
        if about_subject && renaming.len() <= MAX_WILDCARDS {
            let wildcards = renaming.iter().map(|(_, wildcard)| wildcard.clone()).collect();
            renaming.push((subject.clone(), itself.clone()));
            self.patterns.insert(Qualifier { value: itself, wildcards, formula: formula.substitute(&[], &renaming) });
        }
    }

    /// Takes a call whose one argument is `value`.
    pub fn add_size(&mut self, call: Term) {
        self.sizes.insert(call);
    }

    /// Keeps the qualifiers that name only such functions.
    pub fn retain(&mut self, allowed: impl Fn(FnId) -> bool) {
        self.patterns.retain(|pattern| pattern.formula.functions().into_iter().all(&allowed));
        self.sizes.retain(|size| size.functions().into_iter().all(&allowed));
    }

    pub fn functions(&self) -> impl Iterator<Item = FnId> {
        self.patterns.iter().map(|pattern| &pattern.formula).chain(&self.sizes).flat_map(Term::functions)
    }

    /// Every qualifier of `subject`, with its wildcards taken from `others`.
    pub(super) fn instances(&self, subject: &Term, others: &[Term]) -> IndexSet<Term, FxBuildHasher> {
        let mut found = IndexSet::default();
        let sort = subject.sort();
        let alike = |sort: Sort| others.iter().filter(move |other| *other.sort() == sort).cloned();
        let sizes_of = |term: &Term| -> Vec<Term> {
            let at = |size: &Term| {
                let (formal, mut sorts) = (&size.args()[0], Vec::new());
                formal
                    .sort()
                    .matches(term.sort(), &mut sorts)
                    .then(|| size.substitute(&sorts, &[(formal.clone(), term.clone())]))
            };
            self.sizes.iter().filter_map(at).collect::<IndexSet<_, FxBuildHasher>>().into_iter().collect()
        };
        match sort.head() {
            SortHead::Bool => found.extend([subject.clone(), subject.not()]),
            _ if is_numeric(sort) => found.extend(comparisons(subject, &Term::number(0, sort.clone()))),
            _ => {}
        }
        for other in alike(sort.clone()) {
            match sort.head() {
                SortHead::Int | SortHead::Real | SortHead::Var(_) => found.extend(comparisons(subject, &other)),
                _ => found.extend([subject.equals(&other), subject.equals(&other).not()]),
            }
        }
        // What a function like `filter` gives has passed, or failed, the test that it was given.
        for test in alike(Sort::fun(sort.clone(), Sort::bool())) {
            found.extend([test.apply(subject), test.apply(subject).not()]);
        }
        let their_sizes: Vec<Term> = others.iter().flat_map(sizes_of).collect();
        if *sort == Sort::int() {
            found.extend(their_sizes.iter().flat_map(|size| comparisons(subject, size)));
        }
        for size in sizes_of(subject) {
            let numbers = std::iter::once(Term::number(0, Sort::int()))
                .chain(alike(Sort::int()))
                .chain(their_sizes.iter().cloned());
            found.extend(numbers.flat_map(|number| comparisons(&size, &number)));
        }
        for pattern in &self.patterns {
            let mut sorts = Vec::new();
            if fits(pattern.value.sort(), sort, &mut sorts) {
                let limit = (found.len() + MAX_INSTANCES_EACH).min(MAX_INSTANCES);
                pattern.fill(&mut vec![(pattern.value.clone(), subject.clone())], sorts, others, limit, &mut found);
            }
        }
        found.retain(|formula| !formula.is_true() && !formula.is_false());
        found
    }
}

impl Qualifier {
    fn fill(
        &self,
        chosen: &mut Vec<(Term, Term)>,
        sorts: Vec<(SortVar, Sort)>,
        others: &[Term],
        limit: usize,
        found: &mut IndexSet<Term, FxBuildHasher>,
    ) {
        let Some(wildcard) = self.wildcards.get(chosen.len() - 1) else {
            found.insert(self.formula.substitute(&sorts, chosen));
            return;
        };
        for other in others {
            let mut sorts = sorts.clone();
            if found.len() < limit && fits(wildcard.sort(), other.sort(), &mut sorts) {
                chosen.push((wildcard.clone(), other.clone()));
                self.fill(chosen, sorts, others, limit, found);
                chosen.pop();
            }
        }
    }
}

fn fits(pattern: &Sort, sort: &Sort, sorts: &mut Vec<(SortVar, Sort)>) -> bool {
    pattern.matches(sort, sorts) && sorts.iter().all(|(var, sort)| var.numeric == Numeric::No || is_numeric(sort))
}

/// Equality is the conjunction of two of these.
fn comparisons(left: &Term, right: &Term) -> [Term; 5] {
    let test = |op, a: &Term, b: &Term| Term::test(op, vec![a.clone(), b.clone()]);
    [
        test(Op::Le, left, right),
        test(Op::Le, right, left),
        test(Op::Lt, left, right),
        test(Op::Lt, right, left),
        left.equals(right).not(),
    ]
}
