//! What a test of a whole structure says of each of its elements.
//!
//! `all p (x : xs)` can hold only if `all p xs` does. So where `all p xs` holds, each element `e` of `xs` heads a list of
//! which it holds, and unfolding that gives `p e`. The same goes for an `any` that fails, and for every reflected
//! function or measure of that form, on lists or on trees.

use super::{Checker, Value};
use crate::collection::CollectionOp::*;
use crate::core::{ConId, ExprKind, GlobalId, Head, Type, Variance};
use crate::logic::{Op, Sort, SortHead, Stage, Term};
use crate::verify::analysis::Subject;
use crate::verify::rtype::{Clause, Origin, RType, Shape, value};
use crate::verify::signature::types_of;

/// Only the latest tests are remembered.
const MOST_TESTS: usize = 8;

/// The value that the formula must have when `call` has the value `given`.
fn forced(formula: &Term, call: &Term, given: bool) -> Option<bool> {
    let each = || formula.args().iter().map(|part| forced(part, call, given));
    match formula.op() {
        _ if formula == call => Some(given),
        Op::Bool(value) => Some(*value),
        Op::Not => each().next()?.map(|value| !value),
        Op::And | Op::Or => {
            let (decisive, values) = (*formula.op() == Op::Or, each().collect::<Vec<_>>());
            let is_settled = values.iter().all(Option::is_some).then_some(!decisive);
            if values.contains(&Some(decisive)) { Some(decisive) } else { is_settled }
        }
        Op::Ite => match each().collect::<Vec<_>>()[..] {
            [Some(test), yes, no] => [no, yes][usize::from(test)],
            [None, yes, no] if yes == no => yes,
            _ => None,
        },
        _ => None,
    }
}

impl Checker<'_, '_> {
    /// Remembers the value if it is a test, and the tests in its refinement.
    pub(super) fn note_tests(&mut self, term: &Term, ty: &RType) {
        let has_elements = matches!(&*ty.shape, Shape::App { head: Head::Data(_), args, .. } if !args.is_empty());
        let formulas = ty.clauses.iter().filter(|_| has_elements).map(|clause| clause.at(term));
        for formula in formulas.chain(term.sort().is_bool().then(|| term.clone())) {
            for conjunct in formula.conjuncts() {
                let test = if *conjunct.op() == Op::Not { &conjunct.args()[0] } else { conjunct };
                if matches!(test.op(), Op::Call(..)) && !self.state.tests.contains(test) {
                    self.state.tests.insert(0, test.clone());
                    self.state.tests.truncate(MOST_TESTS);
                }
            }
        }
    }

    /// `element`, the argument at `position` of the value's type, with what the tests of the value say of it.
    pub(super) fn tested(&mut self, whole: &Value, position: usize, element: &RType) -> RType {
        let tests = self.state.tests.iter().filter(|test| test.args().contains(&whole.term));
        let tests: Vec<Term> = tests.cloned().collect();
        let mut formulas: Vec<Term> = tests.iter().filter_map(|test| self.of_element(test, whole, position)).collect();
        formulas.extend(self.among_elements(whole));
        element.clone().with(formulas.into_iter().map(|formula| Clause { formula, origin: Origin::Inferred }))
    }

    /// The measure `listElts`, if an annotation of the declaration, or of what it names, has it.
    pub(super) fn find_list_elements(&self) -> Option<GlobalId> {
        let (program, graph) = (self.symbols.program, &self.symbols.graph);
        let mut named: Vec<Subject> = graph.needs(self.owner).collect();
        for needed in graph.needs(self.owner).filter(|needed| !program.module(needed.module()).embedded) {
            match needed {
                // Its code is out of sight, as the cache has it.
                Subject::Global(id) => program.global(id).spec.iter().for_each(|spec| {
                    spec.for_each_formula(&mut |formula| {
                        formula.walk(&mut |expr| {
                            if let ExprKind::Global(id, _) = expr.kind {
                                named.push(Subject::Global(id));
                            }
                        })
                    })
                }),
                Subject::Data(_) => named.extend(graph.needs(needed)),
                _ => {}
            }
        }
        named.into_iter().find_map(|subject| match subject {
            Subject::Global(id) if program.is_helper(id, "listElts") => Some(id),
            _ => None,
        })
    }

    /// Each element of `xs` is in `listElts xs`, so `map (lookUp xs) xs` meets a precondition that says so.
    fn among_elements(&self, whole: &Value) -> Option<Term> {
        let (symbols, measure, sort) = (self.symbols, self.lists_elements?, whole.term.sort());
        let is_list =
            matches!(&*whole.ty.shape, Shape::App { head: Head::Data(id), .. } if *id == symbols.program.known.list);
        let element = sort.args().first().filter(|element| is_list && element.as_fun().is_none())?;
        let set = Sort::new(SortHead::Set, vec![element.clone()]);
        let elements =
            Term::new(Op::Call(symbols.function(measure), vec![element.clone()]), vec![whole.term.clone()], set);
        Some(Term::test(Op::Collection(SetMember), vec![value(element), elements]))
    }

    fn of_element(&mut self, test: &Term, whole: &Value, position: usize) -> Option<Term> {
        let (symbols, sort) = (self.symbols, whole.term.sort());
        let (Shape::App { head: head @ Head::Data(id), .. }, Op::Call(function, _)) = (&*whole.ty.shape, test.op())
        else {
            return None;
        };
        let (data, function) = (symbols.program.data(*id), self.verifier.theory().function(*function));
        let is_total = function.domain.is_true() && function.defined_from == Stage(0);
        if !is_total || symbols.datatypes.variance(head, position) != Variance::Covariant {
            return None;
        }
        let (param, itself) = (data.params.get(position)?, Type::data(*id, types_of(&data.params)));
        let place = test.args().iter().rposition(|arg| *arg == whole.term)?;
        let on = |part: &Term| {
            let mut args = test.args().to_vec();
            args[place] = part.clone();
            Term::test(test.op().clone(), args)
        };
        // The results that pass from a value to its parts, and the nodes that may hold the element.
        let (mut inherited, mut nodes) = (vec![true, false], Vec::new());
        for (con, index) in data.constructors.iter().zip(0..) {
            let con_id = ConId(*id, index);
            let fields: Vec<Term> = symbols.field_sorts(con_id, sort).iter().map(|sort| self.fresh("", sort)).collect();
            let node = on(&symbols.construct(con_id, &fields, sort));
            let body = self.verifier.reflection.body(&node)?;
            for (at, ty) in con.fields.iter().enumerate().filter(|(_, ty)| ty.mentions(param)) {
                if *ty == itself {
                    inherited.retain(|&result| forced(&body, &on(&fields[at]), !result) == Some(!result));
                } else if *ty == Type::var(param.clone()) {
                    let mut holding = fields.clone();
                    holding[at] = value(fields[at].sort());
                    nodes.push(on(&symbols.construct(con_id, &holding, sort)));
                } else {
                    return None;
                }
            }
        }
        let is = |result: bool, call: &Term| if result { call.clone() } else { call.not() };
        let passes = |&result: &bool| is(result, test).implies(&Term::or(nodes.iter().map(|node| is(result, node))));
        (!inherited.is_empty() && !nodes.is_empty()).then(|| Term::and(inherited.iter().map(passes)))
    }
}
