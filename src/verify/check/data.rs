//! What must be shown of a data type: that it is positive, what its constructors say of their results, and its selectors' specs.

use super::{Blame, Checker, Value};
use crate::core::{ConId, DataId, GlobalId, Trust};
use crate::logic::{Definition, FnId, Op, SortHead, Term};
use crate::verify::analysis::Positivity;
use crate::verify::failure::{Reason, Site};
use crate::verify::finding::Assumption;
use crate::verify::rtype::{Clause, Shape, value};
use crate::verify::signature::{Signature, types_of};
use indexmap::IndexSet;

impl Checker<'_, '_> {
    pub(super) fn check_data(&mut self, id: DataId) {
        let (symbols, data) = (self.symbols, self.symbols.program.data(id));
        if data.replaced {
            self.trust(Trust::Embedding(data.name.clone()), data.span);
        }

        match symbols.datatypes.positivity(id) {
            Positivity::Strict => {}
            Positivity::Unknown(span) => self.trust(Trust::Positivity(data.name.clone()), span),
            Positivity::Negative(span) if symbols.program.module(id.0).options.no_positivity => {
                self.trust(Trust::NoPositivity(data.name.clone()), span)
            }
            Positivity::Negative(span) => {
                self.oblige(Term::bool(false), Site { reason: Reason::Positivity, span, expected: None })
            }
        }
        (0..data.constructors.len() as u32)
            .for_each(|index| self.scoped(|this| this.check_constructor(ConId(id, index))));
    }

    /// A refinement of a constructor's result is an axiom, unless it defines an uninterpreted measure or follows from the fields'.
    fn check_constructor(&mut self, id: ConId) {
        let (symbols, con) = (self.symbols, self.symbols.program.constructor(id));
        let mut rest = self.constructor(id).ty.clone();
        if rest.uncurry().1.clauses.is_empty() {
            return;
        }
        let mut fields = Vec::new();
        while let Shape::Fun { binder, arg, result } = &*rest.shape.clone() {
            fields.push(self.arbitrary("", arg).term);
            rest = result.substitute(&[(binder.clone(), fields[fields.len() - 1].clone())]);
        }
        fields.iter().filter(|field| *field.sort() == rest.sort).for_each(|field| self.assume_results(id.0, field));
        let (whole, built) = (value(&rest.sort), symbols.construct(id, &fields, &rest.sort));
        let mut defined: Vec<Term> = Vec::new();
        let mut claims = Vec::new();
        for clause in &rest.clauses {
            for conjunct in clause.formula.conjuncts() {
                let mut uses = Vec::new();
                conjunct.walk(&mut |term| uses.extend(term.args().contains(&whole).then(|| term.clone())));
                let sides = if matches!(conjunct.op(), Op::Eq | Op::Not) {
                    conjunct.args()
                } else {
                    std::slice::from_ref(conjunct)
                };
                let defines = |measure: &Term| {
                    let is_new = defined.iter().all(|other| other.op() != measure.op());
                    let others = sides.iter().filter(|side| *side != measure).chain(measure.args());
                    self.is_free(measure)
                        && sides.contains(measure)
                        && is_new
                        && others.into_iter().all(|other| self.is_grounded(other, &fields))
                };
                match uses.as_slice() {
                    [measure] if defines(measure) => defined.push(measure.clone()),
                    _ => claims.push(Clause { formula: conjunct.clone(), ..*clause }),
                }
            }
        }
        self.waiver = Some(Assumption::new(Trust::ConstructorResult(con.name.clone()), con.span));
        let blame = Blame { reason: Reason::Postcondition, span: con.span };
        claims.iter().for_each(|clause| self.require(clause, &built, &blame));
        self.waiver = None;
    }

    /// The hypothesis of an induction: a field of the same type meets what its own constructor says of its result.
    fn assume_results(&mut self, id: DataId, field: &Term) {
        let symbols = self.symbols;
        for (index, con) in (0..).zip(&symbols.program.data(id).constructors) {
            let (id, signature) = (ConId(id, index), self.constructor(ConId(id, index)));
            if con.existentials.is_empty()
                && con.equalities.is_empty()
                && con.context.is_empty()
                && signature.predicates.is_empty()
            {
                let (params, result) = signature.ty.uncurry();
                let selected = params
                    .iter()
                    .enumerate()
                    .map(|(at, (binder, _))| ((*binder).clone(), symbols.select(id, at, field, binder.sort())));
                let claim = result.substitute(&selected.collect::<Vec<_>>()).holds_of(field);
                self.assume(symbols.is(id, field).implies(&claim));
            }
        }
    }

    /// A selector with a spec must meet it, given the refinements of its field.
    pub(super) fn check_selector(&mut self, id: GlobalId, places: &[(ConId, usize)], claimed: &Signature) {
        let (symbols, global) = (self.symbols, self.symbols.program.global(id));
        let Some(spec) = &global.spec else { return };
        let types = types_of(&global.scheme.vars);
        let term = self.reflecting(|reflector| reflector.global(id, &types, global.span, &[]));
        match (Signature::of_selector(symbols, &global.scheme, places), term) {
            (Ok(selector), Ok(term)) => {
                let ty = self.instantiate(&selector, &types, &|_| false, spec.span);
                self.subtype(
                    &Value { term, ty },
                    &claimed.ty,
                    &Blame { reason: Reason::Postcondition, span: spec.span },
                );
            }
            (Err(error), _) | (_, Err(error)) => self.unsupported(&error),
        }
    }

    /// Whether it calls a measure that only constructors can define.
    fn is_free(&self, term: &Term) -> bool {
        matches!(term.op(), Op::Call(function, _) if self.is_free_measure(*function))
    }

    fn is_free_measure(&self, id: FnId) -> bool {
        let function = self.verifier.theory().function(id);
        let takes_data =
            function.params.iter().any(|param| matches!(param.sort().head(), SortHead::Data(_) | SortHead::Var(_)));
        function.measure && matches!(function.definition, Definition::Uninterpreted) && takes_data
    }

    /// Whether the term reaches such measures only on the `fields`, so that defining one by it is structural recursion.
    fn is_grounded(&self, term: &Term, fields: &[Term]) -> bool {
        let named = |term: &Term| match term.op() {
            Op::Call(function, _) | Op::Closure(function, ..) => Some(*function),
            _ => None,
        };
        let on_fields = |call: &Term| self.is_free(call) && call.args().iter().all(|arg| fields.contains(arg));
        let (mut reached, mut next) = (IndexSet::new(), 0);
        term.walk(&mut |part| reached.extend(named(part).filter(|_| !on_fields(part))));
        while let Some(&id) = reached.get_index(next) {
            if self.is_free_measure(id) {
                return false;
            }
            let bodies = self.verifier.theory().function(id).bodies();
            bodies.into_iter().for_each(|body| reached.extend(body.functions()));
            next += 1;
        }
        true
    }
}
