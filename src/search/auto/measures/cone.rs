//! The functions that a goal reaches, and what their data types are shaped like.

use crate::logic::{Op, Sort, SortHead, Term, Theory};
use crate::search::auto::functions::Functions;
use crate::search::auto::simplify::normal::Normaliser;
use crate::search::auto::terms::{ENUMERATED, distinct, is_call, subterms, variables};

/// A call keeps its lambdas, and those of a function on a nested type double with each level.
const LARGEST_CALL: usize = 60;
const MOST_CALLS: usize = 48;
const MOST_SORTS: usize = 32;

#[derive(Default)]
pub struct Cone {
    /// Each function on variables, after those that it calls. A function that it is passed stays, as in `foldr insert t xs`.
    pub calls: Vec<Term>,
    /// Those like `Zero | Succ n`, or like `One | Twice n | TwicePlusOne n`.
    pub naturals: Vec<Sort>,
    /// Those like `Positive n | Negative n`, over one of the naturals.
    pub integers: Vec<Sort>,
    /// What the recursive types hold, and whether the functions compare it.
    pub element: Option<(Sort, bool)>,
    /// Those that hold elements, directly or not.
    pub containers: Vec<Sort>,
    /// Whether a constructor has two of those beside an element.
    pub has_trees: bool,
}

/// The sorts of the fields of each constructor.
pub fn fields(theory: &Theory, sort: &Sort) -> Vec<Vec<Sort>> {
    let SortHead::Data(id) = *sort.head() else { return Vec::new() };
    let datatype = theory.datatype(id);
    (0..datatype.variants.len() as u32).map(|variant| datatype.fields(variant, sort.args())).collect()
}

impl Cone {
    /// None if there is nothing to measure.
    pub fn of(functions: &Functions, goal: &Term, can_write: &dyn Fn(&Term) -> bool) -> Option<Cone> {
        let (theory, mut reach) = (functions.theory, Reach::default());
        reach.visit(functions, goal);
        let Reach { mut calls, compared, .. } = reach;
        let values = calls.iter().flat_map(|call| call.args().iter().chain([call])).cloned().chain(variables([goal]));
        let (mut sorts, mut next) = (distinct(values.map(|value| value.sort().clone())), 0);
        while let Some(sort) = sorts.get(next).filter(|_| sorts.len() < MOST_SORTS) {
            sorts = distinct([sorts.clone(), fields(theory, sort).concat()].concat());
            next += 1;
        }

        let shaped = |test: &dyn Fn(&Sort, &[Vec<Sort>]) -> bool| -> Vec<Sort> {
            sorts.iter().filter(|sort| test(sort, &fields(theory, sort))).cloned().collect()
        };
        let naturals = shaped(&|sort, all| {
            (2..=3).contains(&all.len())
                && all.iter().all(|it| it.len() < 2)
                && all.concat() == vec![sort.clone(); all.len() - 1]
        });
        let integers = shaped(
            &|_, all| matches!(all, [one, other] if one == other && one.len() == 1 && naturals.contains(&one[0])),
        );
        // What unfolds without a test needs no lemma, unless that says in one step what number it gives.
        let is_number = |sort: &Sort| naturals.contains(sort) || integers.contains(sort);
        let is_stuck = |call: &Term| Normaliser::new(functions, None).normal(call).0 == *call;
        calls.retain(|call| {
            functions.body(call).is_some() && can_write(call) && (is_number(call.sort()) || is_stuck(call))
        });
        let recursive = shaped(&|sort, all| all.concat().contains(sort) && !naturals.contains(sort));
        let held = recursive.iter().flat_map(|sort| fields(theory, sort).concat()).filter(|it| !recursive.contains(it));
        let candidates = held.map(|sort| (compared.contains(&sort) || naturals.contains(&sort), sort));
        let is_atom = |sort: &Sort| matches!(sort.head(), SortHead::Int | SortHead::Var(_)) && sort.args().is_empty();
        let element = candidates
            .filter(|(is_ordered, sort)| *is_ordered || is_atom(sort))
            .min_by_key(|(is_ordered, _)| !is_ordered);

        let mut cone = Cone { calls, element: element.map(|(is_ordered, sort)| (sort, is_ordered)), ..Cone::default() };
        for _ in &sorts {
            cone.containers = shaped(&|sort, all| {
                !is_number(sort)
                    && !cone.is_element(sort)
                    && all.concat().iter().any(|field| cone.holds_elements(field))
            });
        }
        let is_node = |fields: &Vec<Sort>| {
            fields.iter().any(|it| cone.is_element(it)) && fields.iter().filter(|it| cone.is_container(it)).count() > 1
        };
        let has_trees = cone.containers.iter().flat_map(|sort| fields(theory, sort)).any(|it| is_node(&it));
        (!naturals.is_empty() || !cone.containers.is_empty()).then_some(Cone { naturals, integers, has_trees, ..cone })
    }

    pub fn is_element(&self, sort: &Sort) -> bool {
        self.element.as_ref().is_some_and(|(element, _)| element == sort)
    }

    pub fn is_ordered(&self) -> bool {
        self.element.as_ref().is_some_and(|(_, is_ordered)| *is_ordered)
    }

    pub fn is_container(&self, sort: &Sort) -> bool {
        self.containers.contains(sort)
    }

    pub fn holds_elements(&self, sort: &Sort) -> bool {
        self.is_element(sort) || self.is_container(sort)
    }

    pub fn is_number(&self, sort: &Sort) -> bool {
        self.naturals.contains(sort) || self.integers.contains(sort)
    }
}

#[derive(Default)]
struct Reach {
    seen: Vec<Term>,
    calls: Vec<Term>,
    compared: Vec<Sort>,
}

impl Reach {
    fn visit(&mut self, functions: &Functions, term: &Term) {
        for part in subterms(term).iter().rev() {
            if matches!(part.op(), Op::Le | Op::Lt) {
                self.compared.push(part.args()[0].sort().clone());
            } else if let Some(call) = is_call(part).then(|| generalised(part))
                && !self.seen.contains(&call)
                && self.seen.len() < MOST_CALLS
                && call.parts() <= LARGEST_CALL
            {
                self.seen.push(call.clone());
                functions.saturated(&call).iter().for_each(|body| self.visit(functions, body));
                self.calls.push(call);
            }
        }
    }
}

/// `filter (\z -> z <= head xs) (tail xs)` becomes `filter (\z -> z <= a) b`.
fn generalised(call: &Term) -> Term {
    let mut numbers = ENUMERATED..;
    let mut fresh = |value: &Term| Term::var(numbers.next().unwrap_or_default(), "", value.sort().clone());
    let args = call.args().iter().map(|arg| {
        let captures = match arg.op() {
            Op::Lambda => arg.skeleton().1,
            Op::Closure(..) => arg.args().to_vec(),
            _ => return fresh(arg),
        };
        let varying = distinct(captures).into_iter().filter(|capture| !variables([capture]).is_empty());
        arg.substitute(&[], &varying.map(|capture| (capture.clone(), fresh(&capture))).collect::<Vec<_>>())
    });
    call.with_args(args.collect())
}
