//! Type families, and constructors as types.

use super::checker::Checker;
use super::constraints::Givens;
use super::error::Res;
use super::size::LARGEST_TYPE;
use super::unify::as_unknown;
use crate::core::*;
use crate::resolve::{TypeName, Value};
use crate::syntax::ast::{self, DeclKind, Family, Ident};
use std::rc::Rc;

/// How many equations one reduction may use. A family need not terminate.
const MOST_STEPS: u32 = 200;

pub(super) struct Equation {
    family: DataId,
    vars: Vec<TyVar>,
    args: Vec<Type>,
    /// None if we cannot tell when it applies. It then only keeps later equations from applying.
    value: Option<Type>,
}

/// Two types that may agree once more is known of a family's arguments.
pub(super) struct Stuck {
    sides: [Type; 2],
    owner: GlobalId,
    givens: Rc<Givens>,
}

impl Checker<'_> {
    /// Gives each constructor a type of its own here, so that all modules that promote it mean the same.
    pub(super) fn promote_constructors(&mut self) {
        let promotes = |ast: &ast::Module| ["DataKinds", "TypeData"].iter().any(|it| ast.has_extension(it));
        if !self.scope.modules.iter().any(|names| promotes(&names.source.ast)) {
            return;
        }
        self.facts.type_data = self.has_extension("TypeData");
        let values = self.scope.here.declared.values.iter();
        let mut all: Vec<_> =
            values.filter_map(|(name, it)| if let Value::Con(id) = it { Some((*id, name)) } else { None }).collect();
        all.sort_unstable();
        for (con, name) in all {
            let id = self.add_data(&Ident::new(format!("'{name}"), self.data(con.0).span), Vec::new(), Repr::Abstract);
            self.facts.promoted.insert(con, id);
        }
    }

    pub(super) fn promoted(&self, name: &Ident) -> Option<DataId> {
        let Ok(Value::Con(con)) = self.scope.value(name) else { return None };
        self.facts_of(con.0.0).promoted.get(&con).copied()
    }

    pub(super) fn declare_equations(&mut self) {
        for decl in &self.scope.here.source.ast.decls {
            let DeclKind::Equation(written) = &decl.kind else { continue };
            // The family of another package stays an unknown type.
            let Ok(TypeName::Data(family)) = self.scope.type_name(&written.family) else { continue };
            let unreadable = Equation { family, vars: Vec::new(), args: Vec::new(), value: None };
            let equation = self.scoped(|this| this.equation(family, written)).unwrap_or(unreadable);
            self.facts.equations.push(equation);
        }
    }

    fn equation(&mut self, family: DataId, written: &ast::Equation) -> Res<Equation> {
        let mut vars = self.quantify(&written.args);
        let (args, value) = (self.convert_all(&written.args)?, self.convert(&written.value)?);
        let mut wildcards = Vec::new();
        args.iter().for_each(|arg| self.table.unknowns(arg, &mut wildcards));
        vars.extend(self.name_unknowns(&wildcards));
        let args = args.iter().map(|arg| self.table.resolve(arg)).collect();
        Ok(Equation { family, vars, args, value: (!written.is_kinded).then_some(value) })
    }

    fn family_of(&self, head: &Head) -> Option<(DataId, Family)> {
        let Head::Data(id) = *head else { return None };
        let family = self.scope.module(id.0).datas.get(id.1 as usize)?.decl?.family?;
        (family != Family::Data).then_some((id, family))
    }

    pub(super) fn is_family(&self, ty: &Type) -> bool {
        matches!(ty, Type::App(head, _) if self.is_approximate(head) && self.family_of(head).is_some())
    }

    pub(super) fn mentions_family(&self, ty: &Type) -> bool {
        ty.has_head(&mut |head, _| self.is_approximate(head) && self.family_of(head).is_some())
    }

    /// The type with every equation used that applies. It stays as it is if that does not end.
    pub(super) fn reduce_families(&self, ty: &Type) -> Type {
        let reduced = self.mentions_family(ty).then(|| self.reduced(ty, &mut { MOST_STEPS })).flatten();
        reduced.unwrap_or_else(|| ty.clone())
    }

    fn reduced(&self, ty: &Type, steps: &mut u32) -> Option<Type> {
        let Type::App(head, args) = ty else { return Some(ty.clone()) };
        let args: Vec<_> = args.iter().map(|arg| self.reduced(arg, steps)).collect::<Option<_>>()?;
        let Some(next) = self.family_of(head).and_then(|(id, family)| self.step(id, family, &args)) else {
            return Some(Type::App(head.clone(), args.into()));
        };
        *steps = steps.checked_sub(1).filter(|_| !next.is_larger_than(LARGEST_TYPE))?;
        self.reduced(&next, steps)
    }

    /// An equation of a closed family applies only if no earlier one could, whatever the variables stand for.
    fn step(&self, id: DataId, family: Family, args: &[Type]) -> Option<Type> {
        let mut found = None;
        for equation in self.reachable_facts().flat_map(|facts| &facts.equations).filter(|it| it.family == id) {
            let images =
                match_types(&equation.vars, &equation.args, args).filter(|_| args.len() >= equation.args.len());
            let value = equation.value.as_ref().zip(images);
            let value = value.map(|(value, images)| {
                value.instantiate(&equation.vars, &images).applied(&args[equation.args.len()..])
            });
            match (family, value) {
                (Family::ClosedType, Some(value)) => return Some(value),
                (Family::ClosedType, None) if !equation.args.iter().zip(args).any(|(x, y)| self.are_apart(x, y)) => {
                    return None;
                }
                // Two equations that differ only in kinds, which we do not see.
                (_, Some(value)) if found.as_ref().is_some_and(|other| *other != value) => return None,
                (_, value) => found = value.or(found),
            }
        }
        found
    }

    fn are_apart(&self, left: &Type, right: &Type) -> bool {
        are_apart(left, right, &|head| self.is_approximate(head))
    }

    /// Unifies two types of which one is a family's application. `F a` and `F b` may be equal though `a` and `b` are not.
    pub(super) fn unify_family(&mut self, left: &Type, right: &Type) -> bool {
        let sides = [left, right].map(|ty| self.normalise(ty));
        let [first, second] = sides.clone().map(|ty| self.reduce_families(&ty));
        if sides[0] == sides[1] && self.table.resolve(left) == self.table.resolve(right) {
            return true;
        }
        if !self.spec.reading {
            self.gradual.uncoerced.insert(self.owner);
        }
        if first == second || !self.is_family(&first) && !self.is_family(&second) {
            self.table.casts += u32::from(self.spec.lax);
            return first == second || self.unify(&first, &second);
        }
        if self.unify_unknown(&first, &second) || self.unify_unknown(&second, &first) {
            return true;
        }
        if self.spec.reading && !self.spec.lax {
            // An annotation repeats the Haskell type.
            return matches!((&first, &second), (Type::App(f, xs), Type::App(g, ys)) if f == g && self.unify_all(xs, ys));
        }
        let is_open = sides.iter().any(|ty| ty.has_head(&mut |head, _| as_unknown(head).is_some()));
        if is_open && !self.spec.reading {
            self.stuck.push(Stuck { sides, owner: self.owner, givens: self.givens.clone() });
        }
        self.forgives(&first, &second)
    }

    /// Unifies what was stuck, as far as its families reduce by now.
    pub(super) fn retry_stuck(&mut self) {
        let owner = self.owner;
        for stuck in std::mem::take(&mut self.stuck) {
            self.scoped(|this| {
                (this.owner, this.givens) = (stuck.owner, stuck.givens.clone());
                let [left, right] = stuck.sides.each_ref().map(|ty| this.reduce_families(&this.normalise(ty)));
                match this.is_family(&left) || this.is_family(&right) {
                    true => this.stuck.push(stuck),
                    false => drop(this.unify(&left, &right)),
                }
            });
        }
        self.owner = owner;
    }
}
