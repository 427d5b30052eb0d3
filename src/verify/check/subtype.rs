//! Subtyping between two refinements of one Haskell type.

use super::{Blame, Checker, Value, name_of};
use crate::core::{Head, Variance};
use crate::logic::Term;
use crate::verify::rtype::{Instantiation, Predicate, RType, Shape};
use crate::verify::signature::{predicate_shape, types_of};

impl Checker<'_, '_> {
    /// The value, whose own refinement is in the environment, has type `expected`.
    pub(super) fn subtype(&mut self, actual: &Value, expected: &RType, blame: &Blame) {
        if actual.ty.sort != expected.sort {
            return self.mismatch(blame.span);
        }
        expected.clauses.iter().for_each(|clause| self.require(clause, &actual.term, blame));
        if !actual.ty.nested && !expected.nested {
            return;
        }
        match (&*actual.ty.shape, &*expected.shape) {
            // Γ, x:s' ⊢ x : s    Γ, x:s' ⊢ f x : t'  gives  Γ ⊢ f : x:s' -> t'  for  f : x:s -> t
            (
                Shape::Fun { binder, arg, result },
                Shape::Fun { binder: theirs, arg: their_arg, result: their_result },
            ) => self.scoped(|this| {
                let given = this.arbitrary(name_of(theirs), their_arg);
                this.subtype(&given, arg, blame);
                let result = result.substitute(&[(binder.clone(), given.term.clone())]);
                let unit = this.symbols.unit();
                let term = if result.sort == *unit.sort() { unit } else { actual.term.apply(&given.term) };
                let call = this.know(term, &result);
                this.subtype(&call, &their_result.substitute(&[(theirs.clone(), given.term)]), blame);
            }),
            (Shape::App { head, args, predicates }, Shape::App { args: their_args, predicates: theirs, .. }) => {
                for (position, (own, other)) in args.iter().zip(their_args).enumerate() {
                    self.relate(self.symbols.datatypes.variance(head, position), own, other, blame);
                }
                for index in 0..predicates.len().max(theirs.len()) {
                    self.relate_predicates(head, args, index, predicates.get(index), theirs.get(index), blame);
                }
            }
            (Shape::Forall(vars, body), Shape::Forall(theirs, their_body)) => self.include(
                &Instantiation::plain(self.symbols, vars, &types_of(theirs)).apply(body),
                their_body,
                blame,
            ),
            _ => self.mismatch(blame.span),
        }
    }

    /// Every value of `sub` has type `sup`.
    pub(super) fn include(&mut self, sub: &RType, sup: &RType, blame: &Blame) {
        if sup.is_plain() && !sub.nested {
            return;
        }
        self.scoped(|this| {
            let value = this.arbitrary("v", sub);
            this.subtype(&value, sup, blame);
        });
    }

    fn relate(&mut self, variance: Variance, actual: &RType, expected: &RType, blame: &Blame) {
        if variance.gives() {
            self.include(actual, expected, blame);
        }
        if variance.takes() {
            self.include(expected, actual, blame);
        }
    }

    /// An abstract refinement that is not given is `true`.
    fn relate_predicates(
        &mut self,
        head: &Head,
        args: &[RType],
        index: usize,
        actual: Option<&Predicate>,
        expected: Option<&Predicate>,
        blame: &Blame,
    ) {
        let (Head::Data(id), Some(either)) = (head, actual.or(expected)) else { return };
        let (data, datatypes) = (self.symbols.program.data(*id), &self.symbols.datatypes);
        let variance = datatypes.variance(head, args.len() + index);
        let is_plain = |predicate: Option<&Predicate>| predicate.is_none_or(|predicate| predicate.body.is_plain());
        if is_plain(expected) && variance == Variance::Covariant && actual.is_none_or(|own| !own.body.nested) {
            return;
        }
        // A predicate on the values of a parameter is only ever applied to values of the parameter's type.
        let refined = predicate_shape(&data.predicates[index].ty).1;
        let position = data.params.iter().position(|param| *refined == crate::core::Type::var(param.clone()));
        let known =
            position.filter(|&i| variance == Variance::Covariant && datatypes.variance(head, i) == Variance::Covariant);
        self.scoped(|this| {
            let params: Vec<Term> =
                either.params.iter().map(|param| this.fresh(name_of(param), param.sort())).collect();
            let at =
                |predicate: Option<&Predicate>| predicate.map_or_else(|| either.body.erased(), |own| own.at(&params));
            let own = match known.map(|i| &args[i]) {
                Some(arg) if arg.is_covariant(datatypes) => at(actual).meet(arg),
                Some(arg) => at(actual).with(arg.clauses.iter().cloned()),
                None => at(actual),
            };
            this.relate(variance, &own, &at(expected), blame);
        });
    }
}
