//! Checks that a module of the core language is well scoped and well typed. A fault is a bug of the front end.

use super::*;
use rustc_hash::{FxHashMap, FxHashSet};
use std::fmt::Write;

struct Lint<'p> {
    program: &'p Program,
    owner: &'p str,
    locals: FxHashMap<LocalId, Scheme>,
    seen: FxHashSet<LocalId>,
    faults: String,
}

impl Program {
    /// A line for each fault.
    pub fn lint(&self, id: ModuleId) -> String {
        let (locals, seen, faults) = Default::default();
        let mut lint = Lint { program: self, owner: "", locals, seen, faults };
        for global in &self.module(id).globals {
            if global.marks.local_of.is_some() {
                lint.seen.clear();
            }
            lint.owner = &global.name;
            global.spec.iter().for_each(|spec| lint.spec(spec, &global.scheme.ty));
            if let Def::Body(body) = &global.def {
                lint.expr(body, &global.scheme.ty, false);
            }
        }
        lint.faults
    }
}

impl Lint<'_> {
    fn require(&mut self, holds: bool, what: &str) {
        if !holds {
            let _ = writeln!(self.faults, "-- fault in {}: {what}", self.owner);
        }
    }

    fn same(&mut self, found: &Type, expected: &Type) {
        if !found.is_same_as(expected) {
            self.require(
                false,
                &format!("{} is not {}", self.program.show_type(found), self.program.show_type(expected)),
            );
        }
    }

    fn under<'l>(&mut self, locals: impl IntoIterator<Item = &'l Local>, check: impl FnOnce(&mut Self)) {
        self.polymorphic(locals.into_iter().map(|local| (local.id, local.ty.clone().into())).collect(), check);
    }

    fn polymorphic(&mut self, locals: Vec<(LocalId, Scheme)>, check: impl FnOnce(&mut Self)) {
        for (id, scheme) in &locals {
            let is_new = self.seen.insert(*id);
            self.require(is_new, "a local is bound twice");
            self.locals.insert(*id, scheme.clone());
        }
        check(self);
        locals.iter().for_each(|(id, _)| drop(self.locals.remove(id)));
    }

    fn instance(&mut self, scheme: &Scheme, types: &[Type], ty: &Type) {
        self.require(scheme.vars.len() == types.len(), "wrong number of type arguments");
        self.same(&scheme.ty.instantiate(&scheme.vars, types), ty);
    }

    fn binding(&mut self, binding: &Binding) {
        binding.spec.iter().for_each(|spec| self.spec(spec, &binding.scheme.ty));
        self.expr(&binding.body, &binding.scheme.ty, false);
    }

    fn expr(&mut self, expr: &Expr, ty: &Type, may_fall: bool) {
        self.same(&expr.ty, ty);
        let schemes = |bindings: &[Binding]| bindings.iter().map(|it| (it.local.id, it.scheme.clone())).collect();
        match &expr.kind {
            ExprKind::Local(id, types) => match self.locals.get(id).cloned() {
                Some(Scheme { ty: Type::Forall(scheme), vars, .. })
                    if vars.is_empty() && !matches!(ty, Type::Forall(_)) =>
                {
                    self.instance(&scheme, types, ty);
                }
                Some(scheme) => self.instance(&scheme, types, ty),
                None => self.require(false, "a local is not in scope"),
            },
            ExprKind::Global(id, types) => self.instance(&self.program.global(*id).scheme, types, ty),
            ExprKind::Con(id, types) => {
                let count = self.program.data(id.0).params.len() + self.program.constructor(*id).existentials.len();
                self.require(count == types.len(), "wrong number of type arguments");
            }
            ExprKind::Fall => self.require(may_fall, "nothing to fall to"),
            ExprKind::App(head, args) => {
                let (params, result) = head.ty.uncurry();
                self.require(!matches!(head.kind, ExprKind::App(..)) && params.len() >= args.len(), "bad application");
                self.same(&Type::arrows(params.iter().skip(args.len()).map(|it| (*it).clone()), result.clone()), ty);
                self.expr(head, &head.ty, false);
                args.iter().zip(params).for_each(|(arg, ty)| self.expr(arg, ty, false));
            }
            ExprKind::Lam(params, body) => {
                self.same(&Type::arrows(params.iter().map(|param| param.ty.clone()), body.ty.clone()), ty);
                self.under(params, |this| this.expr(body, &body.ty, false));
            }
            ExprKind::Let(binding, body) => {
                self.binding(binding);
                self.polymorphic(schemes(expr.bindings()), |this| this.expr(body, ty, may_fall));
            }
            ExprKind::LetRec(bindings, body) => self.polymorphic(schemes(bindings), |this| {
                bindings.iter().for_each(|binding| this.binding(binding));
                this.expr(body, ty, may_fall);
            }),
            ExprKind::If(test, yes, no) => {
                self.expr(test, &Type::data(self.program.known.bool, []), false);
                [yes, no].into_iter().for_each(|branch| self.expr(branch, ty, may_fall));
            }
            ExprKind::Case(case) => {
                self.require(matches!(case.scrutinee.kind, ExprKind::Local(..)), "the scrutinee is not a local");
                self.expr(&case.scrutinee, &case.scrutinee.ty, false);
                case.alts.iter().for_each(|alt| self.under(&alt.fields, |this| this.expr(&alt.body, ty, may_fall)));
                case.default.iter().for_each(|body| self.expr(body, ty, may_fall));
            }
            ExprKind::Try(first, second) => {
                self.expr(first, ty, true);
                self.expr(second, ty, may_fall);
            }
            _ => expr.for_each_child(&mut |child| self.expr(child, &child.ty, false)),
        }
    }

    fn spec(&mut self, spec: &Spec, ty: &Type) {
        self.under(&spec.predicates, |this| this.spec_type(&spec.ty, ty));
    }

    fn spec_type(&mut self, spec: &SpecType, ty: &Type) {
        match (&spec.shape, ty) {
            (Shape::Fun(binder, arg, result), Type::App(Head::Fun, types)) => {
                self.same(&binder.ty, &types[0]);
                self.spec_type(arg, &types[0]);
                self.under([binder], |this| this.spec_type(result, &types[1]));
            }
            (Shape::App(head, args, _), Type::App(actual, types)) if head == actual && args.len() == types.len() => {
                args.iter().zip(&**types).for_each(|(arg, ty)| self.spec_type(arg, ty));
            }
            (Shape::Forall(vars, body), Type::Forall(scheme)) if *vars == scheme.vars => {
                self.spec_type(body, &scheme.ty)
            }
            _ => self.require(false, "the spec does not erase to the type"),
        }
        for refinement in &spec.refinements {
            if let Refinement::Holds(value, formula) = refinement {
                self.same(&value.ty, ty);
                self.under([value], |this| this.expr(formula, &Type::data(this.program.known.bool, []), false));
            }
        }
    }
}
