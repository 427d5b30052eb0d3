//! What the functions do to the measures, as far as tests show. Each conjecture may be proved from those before it.

use super::cone::{Cone, fields};
use super::invent::{Measure, Measures};
use crate::collection::CollectionOp::*;
use crate::logic::{Op, Sort, Term};
use crate::search::auto::lemmas::Clause;
use crate::search::auto::simplify::normal::Normaliser;
use crate::search::auto::terms::{GENERAL, pairs, replace, variables};
use crate::search::auto::testing::tester::Tester;
use num_traits::ToPrimitive;

const ROUNDS: usize = 500;
/// A function with more arguments gets no polynomial, and no search for the arguments whose elements it keeps.
const MOST_ARGUMENTS: usize = 4;
const SIDES: [Measure; 2] = [Measure::After, Measure::Before];

pub struct Claims<'c, 't> {
    measures: &'c Measures<'c>,
    cone: &'c Cone,
    tester: &'c mut Tester<'t>,
    found: Vec<Clause>,
}

fn variable(number: u64, sort: &Sort) -> Term {
    Term::var(GENERAL + number, "", sort.clone())
}

/// The largest first.
fn subsets(values: &[Term]) -> Vec<Vec<Term>> {
    let chosen =
        |bits: usize| (0..values.len()).filter(|at| bits >> at & 1 == 1).map(|at| values[at].clone()).collect();
    let mut all: Vec<Vec<Term>> = (0..1 << values.len().min(MOST_ARGUMENTS)).map(chosen).collect();
    all.sort_by_key(|subset| std::cmp::Reverse(subset.len()));
    all
}

impl<'c, 't> Claims<'c, 't> {
    pub fn new(measures: &'c Measures<'c>, cone: &'c Cone, tester: &'c mut Tester<'t>) -> Self {
        Claims { measures, cone, tester, found: Vec::new() }
    }

    /// How many of the functions keep the order, or test it.
    pub fn kept_in_order(mut self) -> usize {
        let calls = self.cone.calls.iter().filter(|_| self.cone.is_ordered());
        calls.filter(|call| self.keeps_order(call) || self.tests_order(call)).count()
    }

    pub fn all(mut self) -> Vec<Clause> {
        let (cone, measures) = (self.cone, self.measures);
        for sort in &cone.naturals {
            self.claim(&[], at_least(measures.least(sort), &measures.number(&variable(0, sort))));
        }
        self.bounds(|measure, [bound, other], _| {
            let [low, high] = if measure == Measure::After { [other, bound] } else { [bound, other] };
            (measures.precedes(low, high, false), None)
        });
        for (position, call) in cone.calls.iter().enumerate() {
            self.computes(call);
            self.tests_order(call);
            if cone.is_container(call.sort()) {
                self.keeps_elements(call, &cone.calls[..position]);
                self.keeps_bounds(call, &cone.calls[..position]);
                self.orders(call);
            }
        }
        self.bounds(|measure, [bound, element], whole| {
            (member(measures, element, whole), Some(measures.of(measure, Some(bound), element)))
        });
        cone.calls.iter().for_each(|call| self.tests_membership(call));
        for sort in cone.naturals.iter().chain(&cone.integers) {
            let [one, other] = [0, 1].map(|number| variable(number, sort));
            self.claim(&[measures.number(&one).equals(&measures.number(&other))], one.equals(&other));
        }
        self.bounds(|measure, [bound, element], whole| {
            (at_least(1, &count(measures, element, whole)), Some(measures.of(measure, Some(bound), element)))
        });
        cone.containers.iter().for_each(|sort| self.determines(sort));
        self.found
    }

    /// Keeps the conjecture if it passes its tests.
    fn claim(&mut self, premises: &[Term], conclusion: Term) -> bool {
        let clause: Clause = premises.iter().cloned().chain([conclusion.not()]).collect();
        let passes = self.tester.excludes(&clause, ROUNDS);
        self.found.extend(passes.then_some(clause));
        passes
    }

    /// What follows from a bound on a container, for a second element: `rule` gives a premise and a conclusion.
    /// Without a conclusion, that element is a bound too.
    fn bounds(&mut self, rule: impl Fn(Measure, [&Term; 2], &Term) -> (Term, Option<Term>)) {
        let Some((element, true)) = &self.cone.element else { return };
        // A list of heaps is after the heaps.
        let mut sorts: Vec<&Sort> = self.cone.containers.iter().collect();
        sorts.sort_by_key(|sort| (1..).find(|size| !sort.is_larger_than(*size)));
        for (sort, side) in sorts.into_iter().flat_map(|sort| SIDES.map(|side| (sort, side))) {
            let (bound, other, whole) = (variable(0, element), variable(1, element), variable(2, sort));
            let (premise, conclusion) = rule(side, [&bound, &other], &whole);
            let conclusion = conclusion.unwrap_or_else(|| self.measures.of(side, Some(&other), &whole));
            self.claim(&[self.measures.of(side, Some(&bound), &whole), premise], conclusion);
        }
    }

    /// The variables of the call that are elements, and those that hold some.
    fn inputs(&self, call: &Term) -> (Vec<Term>, Vec<Term>) {
        let all = variables([call]).into_iter().filter(|var| self.cone.holds_elements(var.sort()));
        all.partition(|var| self.cone.is_element(var.sort()))
    }

    /// Those of a call that has one of each.
    fn lookup(&self, call: &Term) -> Option<(Term, Term)> {
        let (elements, containers) = self.inputs(call);
        let ([element], [whole]) = (&elements[..], &containers[..]) else { return None };
        Some((element.clone(), whole.clone()))
    }

    /// Arithmetic, a comparison, or how often an element occurs.
    fn computes(&mut self, call: &Term) {
        let (measures, vars) = (self.measures, variables([call]));
        let numbers: Vec<Term> = vars.iter().map(|var| measures.number(var)).collect();
        let is_arithmetic = vars.iter().all(|var| self.cone.is_number(var.sort()));
        let mut values = Vec::from_iter(is_arithmetic.then(|| self.polynomial(call, &vars)).flatten());
        if let ([one, other], true) = (&numbers[..], is_arithmetic) {
            let tests = [Op::Le, Op::Lt].map(|op| Term::test(op, vec![one.clone(), other.clone()]));
            let (zero, difference) = (Term::number(0, Sort::int()), one.binary(Op::Sub, other));
            values.extend([(one, other), (other, one), (&zero, &difference)].map(|(yes, no)| tests[0].ite(yes, no)));
            values.extend(tests.into_iter().chain([one.equals(other)]).flat_map(|test| [test.not(), test]));
        }
        values.extend(self.lookup(call).map(|(element, whole)| count(measures, &element, &whole)));
        let result = measures.number(call);
        values.iter().filter(|value| value.sort() == result.sort()).any(|value| self.claim(&[], result.equals(value)));
    }

    /// The polynomial without squares that agrees with the call where each argument is the least number or the next.
    fn polynomial(&self, call: &Term, vars: &[Term]) -> Option<Term> {
        (self.cone.is_number(call.sort()) && vars.len() <= MOST_ARGUMENTS).then_some(())?;
        let (measures, corners) = (self.measures, 0..1_usize << vars.len());
        let value_at = |bits: usize| {
            let point = vars.iter().enumerate().map(|(at, var)| self.digit(var.sort(), bits >> at & 1 == 1));
            let here = measures.number(call).substitute(&[], &pairs(vars, &point.collect::<Option<Vec<_>>>()?));
            Normaliser::new(self.tester.functions, None).normal(&here).0.as_number()?.to_i64()
        };
        // One variable at a time, two values become a constant and a slope.
        let mut factors: Vec<i64> = corners.clone().map(value_at).collect::<Option<_>>()?;
        for (at, var) in vars.iter().enumerate() {
            for low in corners.clone().filter(|bits| bits >> at & 1 == 0) {
                let slope = factors[low | 1 << at].checked_sub(factors[low])?;
                let constant = factors[low].checked_sub(slope * i64::from(measures.least(var.sort())))?;
                (factors[low], factors[low | 1 << at]) = (constant, slope);
            }
        }
        let product = |(bits, factor): (usize, i64)| {
            let chosen = vars.iter().enumerate().filter(|(at, _)| bits >> at & 1 == 1);
            chosen.fold(Term::number(factor, Sort::int()), |product, (_, var)| {
                product.binary(Op::Mul, &measures.number(var))
            })
        };
        factors.into_iter().enumerate().map(product).reduce(|sum, term| sum.binary(Op::Add, &term))
    }

    /// The least value of a type of numbers, or the next.
    fn digit(&self, sort: &Sort, is_next: bool) -> Option<Term> {
        let all = fields(&self.measures.theory, sort);
        let is_natural = self.cone.naturals.contains(sort);
        let variant = all.iter().position(|fields| !is_natural || fields.len() == usize::from(is_next))?;
        let inner = all[variant].iter().map(|field| self.digit(field, is_next && !is_natural));
        Some(Term::new(Op::Construct(variant as u32), inner.collect::<Option<_>>()?, sort.clone()))
    }

    /// The result has the elements of some arguments; or it shares them with an `earlier` call, as `drop` does with `take`.
    fn keeps_elements(&mut self, call: &Term, earlier: &[Term]) {
        let (measures, (elements, containers)) = (self.measures, self.inputs(call));
        for measure in [Measure::Bag, Measure::Set] {
            let mut claim = |results: &[Term], inputs: &[Term]| {
                self.claim(&[], measures.total(measure, None, results).equals(&measures.total(measure, None, inputs)))
            };
            if !subsets(&[&containers[..], &elements].concat())
                .iter()
                .any(|kept| claim(std::slice::from_ref(call), kept))
            {
                twins(call, earlier).any(|both| claim(&both, &containers));
            }
        }
    }

    fn keeps_bounds(&mut self, call: &Term, earlier: &[Term]) {
        let (Some((element, true)), measures) = (&self.cone.element, self.measures) else { return };
        let (bound, (elements, containers)) = (variable(0, element), self.inputs(call));
        let inputs = subsets(&[&containers[..], &elements].concat());
        for side in SIDES {
            let (result, of) =
                (measures.of(side, Some(&bound), call), |kept: &[Term]| measures.total(side, Some(&bound), kept));
            if !inputs.iter().any(|kept| self.claim(&[], result.equals(&of(kept)))) {
                inputs.iter().rev().any(|kept| self.claim(of(kept).conjuncts(), result.clone()));
                twins(call, earlier)
                    .any(|both| self.claim(&[], measures.total(side, Some(&bound), &both).equals(&of(&containers))));
                // As of `filter (<= pivot) xs`.
                elements.iter().for_each(|pivot| _ = self.claim(&[], measures.of(side, Some(pivot), call)));
            }
        }
    }

    fn order(&self, value: &Term) -> Term {
        self.measures.of(Measure::Order, None, value)
    }

    /// Whether the result is in order if as few arguments as possible are.
    fn keeps_order(&mut self, call: &Term) -> bool {
        let mut premises = subsets(&self.inputs(call).1).into_iter().rev();
        self.cone.is_container(call.sort())
            && premises
                .any(|needed| self.claim(&needed.iter().map(|it| self.order(it)).collect::<Vec<_>>(), self.order(call)))
    }

    /// When exactly the result is in order. For `xs ++ ys`, that can be said only with a pattern for `ys`.
    fn orders(&mut self, call: &Term) {
        if !self.cone.is_ordered() || self.keeps_order(call) && self.found.last().is_some_and(|it| it.len() == 1) {
            return;
        }
        if !self.is_ordered_when(call)
            && let [_, .., last] = &self.inputs(call).1[..]
        {
            let mut patterns = self.tester.functions.patterns(last, GENERAL);
            patterns.sort_by_key(|pattern| pattern.args().is_empty());
            patterns.iter().for_each(|pattern| _ = self.is_ordered_when(&replace(call, last, pattern)));
        }
    }

    /// Whether the result is in order exactly if the inputs have the orders and bounds that they then always have.
    fn is_ordered_when(&mut self, call: &Term) -> bool {
        let (measures, result, (elements, containers)) = (self.measures, self.order(call), self.inputs(call));
        let mut conditions = Vec::new();
        for whole in &containers {
            conditions.push(self.order(whole));
            conditions
                .extend(elements.iter().flat_map(|bound| SIDES.map(|side| measures.of(side, Some(bound), whole))));
        }
        conditions.retain(|condition| self.tester.excludes(&[result.clone(), condition.not()], ROUNDS));
        self.claim(&[], result.equals(&Term::and(conditions)))
    }

    /// Whether it is the module's own test for the order, or for a bound.
    fn tests_order(&mut self, call: &Term) -> bool {
        let (elements, containers) = self.inputs(call);
        let tests = match (&elements[..], &containers[..]) {
            _ if !call.sort().is_bool() || !self.cone.is_ordered() => Vec::new(),
            ([], [whole]) => vec![self.order(whole)],
            ([bound], [whole]) => SIDES.map(|side| self.measures.of(side, Some(bound), whole)).into(),
            _ => Vec::new(),
        };
        tests.iter().any(|test| self.claim(&[], call.equals(test)))
    }

    /// A search of a tree finds what is there only if the tree is in order.
    fn tests_membership(&mut self, call: &Term) {
        if let Some((element, whole)) = &self.lookup(call).filter(|_| call.sort().is_bool()) {
            let finds = call.equals(&member(self.measures, element, whole));
            _ = self.claim(&[], finds.clone()) || self.cone.is_ordered() && self.claim(&[self.order(whole)], finds);
        }
    }

    /// Equal containers have the same elements, and lists in order that have the same elements are equal.
    fn determines(&mut self, sort: &Sort) {
        let [one, other] = [0, 1].map(|number| variable(number, sort));
        let [left, right] = [&one, &other].map(|value| self.measures.of(Measure::Bag, None, value));
        self.claim(&[one.equals(&other)], left.equals(&right));
        let all = fields(&self.measures.theory, sort).concat();
        if self.cone.is_ordered()
            && all.len() == 2
            && all.contains(sort)
            && all.iter().any(|it| self.cone.is_element(it))
        {
            self.claim(&[self.order(&one), self.order(&other), left.equals(&right)], one.equals(&other));
        }
    }
}

/// The call with each earlier one that has the same inputs and the same kind of result.
fn twins(call: &Term, earlier: &[Term]) -> impl Iterator<Item = [Term; 2]> {
    let is_twin = move |other: &&Term| other.sort() == call.sort() && variables([*other]) == variables([call]);
    earlier.iter().filter(is_twin).map(move |other| [other.clone(), call.clone()])
}

fn at_least(least: i32, number: &Term) -> Term {
    Term::test(Op::Le, vec![Term::number(least, Sort::int()), number.clone()])
}

fn count(measures: &Measures, element: &Term, whole: &Term) -> Term {
    Term::new(Op::Collection(BagCount), vec![measures.of(Measure::Bag, None, whole), element.clone()], Sort::int())
}

fn member(measures: &Measures, element: &Term, whole: &Term) -> Term {
    Term::test(Op::Collection(SetMember), vec![element.clone(), measures.of(Measure::Set, None, whole)])
}
