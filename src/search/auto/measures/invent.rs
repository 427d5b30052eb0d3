//! The definitions of measures, by recursion on the shape of a type.

use super::cone::{Cone, fields};
use crate::collection::CollectionOp::*;
use crate::logic::{self, FnId, Function, Op, Sort, SortHead, SortVar, Stage, Term, Theory};
use crate::search::auto::Problem;
use crate::search::auto::terms::{INVENTED, distinct, pairs};

#[derive(Clone, Copy, PartialEq)]
pub enum Measure {
    /// The integer that a value such as `Succ Zero` stands for.
    Number,
    Bag,
    Set,
    /// Whether all the elements come after a given one, or before it.
    After,
    Before,
    /// Whether they stand in the order of the `Style`.
    Order,
}

/// How the elements of a container are meant to be arranged.
#[derive(Clone, Copy)]
pub struct Style {
    /// A node comes before both its children, and not between them.
    is_heap: bool,
    is_descending: bool,
    /// No two elements are equal.
    is_strict: bool,
}

impl Style {
    /// The most usual first.
    pub fn all(cone: &Cone) -> Vec<Style> {
        let all =
            (0..8).map(|bits| Style { is_heap: bits & 1 > 0, is_strict: bits & 2 > 0, is_descending: bits & 4 > 0 });
        all.filter(|style| cone.has_trees || !style.is_heap).take(if cone.is_ordered() { 8 } else { 1 }).collect()
    }
}

pub struct Definition {
    pub id: FnId,
    /// For each constructor, a call on its pattern and what that is.
    pub clauses: Vec<(Term, Term)>,
}

pub struct Measures<'c> {
    /// The program's, and then the measures.
    pub theory: Theory,
    pub definitions: Vec<Definition>,
    cone: &'c Cone,
    style: Style,
    ids: Vec<(Measure, Sort, FnId)>,
}

impl<'c> Measures<'c> {
    pub fn new(problem: &Problem, cone: &'c Cone, style: Style) -> Self {
        let theory = problem.verifier.theory().clone();
        let mut this = Measures { theory, definitions: Vec::new(), cone, style, ids: Vec::new() };
        let numbers = cone.naturals.iter().chain(&cone.integers).map(|sort| (Measure::Number, sort));
        let kinds = [Measure::Bag, Measure::Set, Measure::After, Measure::Before, Measure::Order];
        let kinds = &kinds[..if cone.is_ordered() { 5 } else { 2 }];
        let containers = kinds.iter().flat_map(|measure| cone.containers.iter().map(move |sort| (*measure, sort)));
        numbers.chain(containers).for_each(|(measure, sort)| this.declare(problem, measure, sort));
        for (measure, sort, id) in this.ids.clone() {
            this.define(measure, &sort, id);
        }
        this
    }

    fn declare(&mut self, problem: &Problem, measure: Measure, sort: &Sort) {
        let element = || self.cone.element.iter().map(|(element, _)| element.clone()).collect::<Vec<_>>();
        let (word, bound, result) = match measure {
            Measure::Number => ("Number", Vec::new(), Sort::int()),
            Measure::Bag => ("Bag", Vec::new(), Sort::new(SortHead::Bag, element())),
            Measure::Set => ("Set", Vec::new(), Sort::new(SortHead::Set, element())),
            Measure::After => ("AllAfter", element(), Sort::bool()),
            Measure::Before => ("AllBefore", element(), Sort::bool()),
            Measure::Order => ("InOrder", Vec::new(), Sort::bool()),
        };
        let mut name = format!("{}{}{word}", problem.stem(), self.type_name(sort));
        while (problem.taken)(&name) || self.theory.functions.iter().any(|function| function.name == name) {
            name.push('\'');
        }
        let id = FnId(self.theory.functions.len() as u32);
        let params = bound.into_iter().chain([sort.clone()]).zip(self.numbers(id, 0));
        let params: Vec<Term> = params.map(|(sort, number)| Term::var(number, "", sort)).collect();
        let always = Term::bool(true);
        self.theory.functions.push(Function {
            name: name.into(),
            sort_params: distinct(params.iter().flat_map(|param| sort_variables(param.sort()))),
            params,
            result,
            definition: logic::Definition::Uninterpreted,
            domain: always.clone(),
            asked: always.clone(),
            contract: always,
            measure: false,
            eager: false,
            on_demand: false,
            defined_from: Stage(0),
            contract_from: Stage(0),
        });
        self.ids.push((measure, sort.clone(), id));
    }

    /// For the variables of one clause. No two clauses share any, as each has its own types.
    fn numbers(&self, id: FnId, clause: u64) -> std::ops::RangeFrom<u64> {
        INVENTED + (u64::from(id.0 % 1024) << 20) + (clause << 10)..
    }

    /// As in `HeapList`.
    fn type_name(&self, sort: &Sort) -> String {
        let SortHead::Data(id) = *sort.head() else { return String::new() };
        let inner = sort.args().iter().filter(|arg| self.cone.is_container(arg)).map(|arg| self.type_name(arg));
        let name = match self.theory.datatype(id).name.as_str() {
            "[]" => "List",
            name if name.starts_with(char::is_alphabetic) => name,
            _ => "Tuple",
        };
        inner.chain([name.into()]).collect()
    }

    fn define(&mut self, measure: Measure, sort: &Sort, id: FnId) {
        let call = self.theory.generic_call(id);
        let Some((subject, bound)) = call.args().split_last() else { return };
        let (mut clauses, mut body) = (Vec::new(), None::<Term>);
        for (variant, sorts) in fields(&self.theory, sort).into_iter().enumerate().rev() {
            let numbered = sorts.into_iter().zip(self.numbers(id, 1 + variant as u64));
            let (parts, variant): (Vec<Term>, _) =
                (numbered.map(|(sort, number)| Term::var(number, "", sort)).collect(), variant as u32);
            let value = match (measure, &parts[..]) {
                (Measure::Number, _) => self.numeral(sort, variant, parts.first()),
                (Measure::Order, _) => self.in_order(&parts),
                _ => self.total(measure, bound.first(), &parts),
            };
            let select = |(part, field): (&Term, u32)| {
                Term::new(Op::Select(variant, field), vec![subject.clone()], part.sort().clone())
            };
            let here = value.substitute(&[], &pairs(&parts, &parts.iter().zip(0..).map(select).collect::<Vec<_>>()));
            body = Some(
                body.map_or(here.clone(), |rest| Term::test(Op::Is(variant), vec![subject.clone()]).ite(&here, &rest)),
            );
            let pattern = Term::new(Op::Construct(variant), parts, sort.clone());
            clauses.insert(0, (call.with_args([bound, &[pattern]].concat()), value));
        }
        self.theory.functions[id.0 as usize].definition =
            body.map_or(logic::Definition::Uninterpreted, logic::Definition::Body);
        self.definitions.push(Definition { id, clauses });
    }

    /// The number of the constructor without a field: 0 for unary numerals, and 1 for binary ones.
    pub fn least(&self, sort: &Sort) -> i32 {
        i32::from(fields(&self.theory, sort).len() == 3)
    }

    /// What a constructor stands for, given its field if it has one.
    fn numeral(&self, sort: &Sort, variant: u32, inner: Option<&Term>) -> Term {
        let number = |value: i32| Term::number(value, Sort::int());
        let Some(inner) = inner else { return number(self.least(sort)) };
        let is_second = fields(&self.theory, sort)[..variant as usize].iter().any(|earlier| !earlier.is_empty());
        let (factor, rest) = match self.least(sort) {
            _ if inner.sort() != sort => {
                if is_second {
                    (-1, -1)
                } else {
                    (1, 0)
                }
            }
            0 => (1, 1),
            _ => (2, i32::from(is_second)),
        };
        number(rest).binary(Op::Add, &number(factor).binary(Op::Mul, &self.number(inner)))
    }

    /// The measure of a container, or what one element adds to it. `After` and `Before` have a `bound`.
    pub fn of(&self, measure: Measure, bound: Option<&Term>, value: &Term) -> Term {
        if let Some((.., id)) = self.ids.iter().find(|(kind, sort, _)| *kind == measure && sort == value.sort()) {
            return self.theory.generic_call(*id).with_args(bound.into_iter().chain([value]).cloned().collect());
        }
        let (collection, one) = (|head| Sort::new(head, vec![value.sort().clone()]), Term::number(1, Sort::int()));
        match (measure, bound) {
            (Measure::Bag, _) => {
                Term::new(Op::Collection(BagSingleton), vec![value.clone(), one], collection(SortHead::Bag))
            }
            (Measure::Set, _) => {
                Term::new(Op::Collection(SetSingleton), vec![value.clone()], collection(SortHead::Set))
            }
            (Measure::After, Some(bound)) => self.precedes(bound, value, self.style.is_strict),
            (Measure::Before, Some(bound)) => self.precedes(value, bound, self.style.is_strict),
            (Measure::Number, _) => value.clone(),
            _ => Term::bool(true),
        }
    }

    pub fn number(&self, value: &Term) -> Term {
        self.of(Measure::Number, None, value)
    }

    pub fn precedes(&self, one: &Term, other: &Term, is_strict: bool) -> Term {
        let (low, high) = if self.style.is_descending { (other, one) } else { (one, other) };
        Term::test(if is_strict { Op::Lt } else { Op::Le }, vec![self.number(low), self.number(high)])
    }

    /// The measure of all the elements that these values are or hold.
    pub fn total(&self, measure: Measure, bound: Option<&Term>, values: &[Term]) -> Term {
        let parts = values.iter().filter(|value| self.cone.holds_elements(value.sort()));
        let parts = parts.map(|value| self.of(measure, bound, value));
        let (head, empty, union) = match measure {
            Measure::Bag => (SortHead::Bag, Op::Collection(BagEmpty), Op::Collection(BagUnion)),
            Measure::Set => (SortHead::Set, Op::Collection(SetEmpty), Op::Collection(SetUnion)),
            _ => return Term::and(parts),
        };
        let sort = Sort::new(head, self.cone.element.iter().map(|(element, _)| element.clone()).collect());
        parts.fold(Term::new(empty, Vec::new(), sort), |all, part| all.binary(union.clone(), &part))
    }

    /// The fields of one constructor stand in order as they are written. In `Node x left right`, that is in a heap's.
    fn in_order(&self, fields: &[Term]) -> Term {
        let places =
            |test: &dyn Fn(&Sort) -> bool| (0..fields.len()).filter(|at| test(fields[*at].sort())).collect::<Vec<_>>();
        let (elements, children) = (places(&|it| self.cone.is_element(it)), places(&|it| self.cone.is_container(it)));
        let side = |element: usize, child: usize| match children[..] {
            [_, _, ..] if self.style.is_heap => Measure::After,
            [left, _] if child == left => Measure::Before,
            [_, _] => Measure::After,
            _ if child < element => Measure::Before,
            _ => Measure::After,
        };
        let around = |&element: &usize| {
            children.iter().map(move |&child| self.of(side(element, child), Some(&fields[element]), &fields[child]))
        };
        let within = children.iter().map(|&child| self.of(Measure::Order, None, &fields[child]));
        Term::and(elements.iter().flat_map(around).chain(within))
    }
}

fn sort_variables(sort: &Sort) -> Vec<SortVar> {
    let head = if let SortHead::Var(var) = sort.head() { Some(var.clone()) } else { None };
    head.into_iter().chain(sort.args().iter().flat_map(sort_variables)).collect()
}
