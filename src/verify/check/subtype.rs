//! Subtyping between two refinements of one Haskell type.

use super::{Blame, Checker, Value, name_of};
use crate::core::{ConId, Head, Repr, Variance};
use crate::logic::Term;
use crate::verify::rtype::{Instantiation, Origin, Predicate, RType, Shape};
use crate::verify::signature::{always, predicate_shape, types_of};

fn is_written(predicate: &Predicate) -> bool {
    predicate.body.clauses.iter().any(|clause| matches!(clause.origin, Origin::Written(_)))
}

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
        let expected = expected.about(&actual.term);
        if expected.nested && self.subtype_by_fields(actual, &expected, blame) {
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
            (Shape::App { head: Head::Data(id), .. }, Shape::App { predicates, .. })
                if self.symbols.program.data(*id).name.starts_with('(') && predicates.iter().any(is_written) =>
            {
                self.scoped(|this| this.subtype_tuple(ConId(*id, 0), actual, &expected, blame))
            }
            (Shape::App { head, args, predicates }, Shape::App { args: their_args, predicates: theirs, .. }) => {
                for (position, (arg, other)) in args.iter().zip(their_args).enumerate() {
                    let arg = if other.is_plain() { arg.clone() } else { self.tested(actual, position, arg) };
                    self.relate(self.symbols.datatypes.variance(head, position), &arg, other, blame);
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

    /// Field by field, so that what is known of the value itself counts.
    fn subtype_tuple(&mut self, con: ConId, actual: &Value, expected: &RType, blame: &Blame) {
        let mut earlier = Vec::new();
        for (index, sort) in actual.ty.sort.args().iter().enumerate() {
            let field_type = |ty: &RType| {
                let Shape::App { args, predicates, .. } = &*ty.shape else { return None };
                let given = index.checked_sub(1).and_then(|index| predicates.get(index));
                Some(given.map_or_else(|| args[index].clone(), |predicate| args[index].meet(&predicate.at(&earlier))))
            };
            let Some((known, wanted)) = field_type(&actual.ty).zip(field_type(expected)) else {
                return self.mismatch(blame.span);
            };
            let field = self.know(self.symbols.select(con, index, &actual.term, sort), &known);
            self.subtype(&field, &wanted, blame);
            earlier.push(field.term);
        }
    }

    /// A value that a match has taken apart has a type if its fields have theirs, of which the path may know more:
    /// in `f xs@(x : _) | x > 0`, a sorted `xs` is a list of positive numbers. False if this does not apply.
    fn subtype_by_fields(&mut self, actual: &Value, expected: &RType, blame: &Blame) -> bool {
        let matched = self.state.matched.iter().find(|(term, ..)| *term == actual.term);
        let Some((_, con, fields)) = matched.cloned() else { return false };
        let (symbols, data) = (self.symbols, self.symbols.program.data(con.0));
        let is_covariant = |at| symbols.datatypes.variance(&Head::Data(con.0), at) == Variance::Covariant;
        let is_plain = symbols.program.constructor(con).existentials.is_empty()
            && symbols.sort_params(&data.params).len() == data.params.len()
            && (0..data.params.len() + data.predicates.len()).all(is_covariant)
            && [&actual.ty, expected].iter().all(|ty| ty.is_covariant(&symbols.datatypes))
            && self.refolding.iter().all(|term| *term != actual.term);
        let signature = self.constructor(con);
        let at = |ty: &RType| {
            let Shape::App { args, predicates, .. } = &*ty.shape else { return None };
            let sorts: Vec<_> =
                symbols.sort_params(&data.params).into_iter().zip(args.iter().map(|arg| arg.sort.clone())).collect();
            let given = signature.predicates.iter().enumerate().map(|(index, (variable, ty))| {
                let always = || {
                    let (Predicate { params, body }, erased) = (always(symbols, ty), args.iter().map(RType::erased));
                    let types = data.params.iter().cloned().zip(erased).collect();
                    let instance = Instantiation { sorts: sorts.clone(), types, ..Instantiation::default() };
                    Predicate {
                        params: params.iter().map(|param| instance.term(param)).collect(),
                        body: instance.apply(&body),
                    }
                };
                (variable.clone(), predicates.get(index).cloned().unwrap_or_else(always))
            });
            let (predicates, types) =
                (given.collect(), data.params.iter().cloned().zip(args.iter().cloned()).collect());
            Some(Instantiation { sorts, types, predicates, terms: Vec::new() }.apply(&signature.ty))
        };
        let applies = is_plain && data.repr == Repr::Algebraic && signature.embedded_predicates().is_empty();
        let Some((mut has, mut needs)) = applies.then(|| at(&actual.ty).zip(at(expected))).flatten() else {
            return false;
        };
        self.refolding.push(actual.term.clone());
        self.scoped(|this| {
            for Value { term, .. } in fields.iter() {
                let (Shape::Fun { binder, arg, result }, Shape::Fun { binder: theirs, arg: needed, result: rest }) =
                    (&*has.shape.clone(), &*needs.shape.clone())
                else {
                    return;
                };
                let field = this.know(term.clone(), arg);
                this.subtype(&field, needed, blame);
                has = result.substitute(&[(binder.clone(), term.clone())]);
                needs = rest.substitute(&[(theirs.clone(), term.clone())]);
            }
        });
        self.refolding.pop();
        true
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
        if is_plain(expected)
            && variance == Variance::Covariant
            && actual.is_none_or(|predicate| !predicate.body.nested)
        {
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
            let at = |predicate: Option<&Predicate>| {
                predicate.map_or_else(|| either.body.erased(), |given| given.at(&params))
            };
            let given = match known.map(|i| &args[i]) {
                Some(arg) if arg.is_covariant(datatypes) => at(actual).meet(arg),
                Some(arg) => at(actual).with(arg.clauses.iter().cloned()),
                None => at(actual),
            };
            this.relate(variance, &given, &at(expected), blame);
        });
    }
}
