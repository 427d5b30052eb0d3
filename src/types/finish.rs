//! Removes every trace of inference from expressions and specs.

use super::checker::Checker;
use super::substitution::types_of;
use crate::core::*;
use crate::resolve::Value;
use rustc_hash::FxHashMap;

/// The specs of local bindings, which are moved into them.
pub(super) type LocalSpecs = FxHashMap<LocalId, Spec>;

impl Checker<'_> {
    pub(super) fn finished(&self, ty: &Type) -> Type {
        let mut ty = ty.clone();
        self.table.finish(&mut ty);
        ty
    }

    fn finish_types(&self, types: &mut [Type]) {
        types.iter_mut().for_each(|ty| self.table.finish(ty));
    }

    pub(super) fn finish_locals(&self, locals: &mut [Local]) {
        locals.iter_mut().for_each(|local| self.table.finish(&mut local.ty));
    }

    /// Drops the variables that were specialised, and the constraints that were only about those.
    pub(super) fn finished_scheme(&self, scheme: &Scheme) -> Scheme {
        let vars: Vec<_> = scheme.vars.iter().filter(|var| !self.table.is_replaced(var)).cloned().collect();
        let is_open = |it: &ClassConstraint| it.args.iter().any(|ty| vars.iter().any(|var| ty.mentions(var)));
        let context = scheme.context.iter().map(|constraint| constraint.map(|ty| self.finished(ty)));
        let context = context.filter(|constraint| vars.len() == scheme.vars.len() || is_open(constraint)).collect();
        Scheme { vars, context, ty: self.finished(&scheme.ty) }
    }

    fn finish_local_id(&self, id: &mut LocalId) {
        while let Some(kept) = self.merged.get(id) {
            *id = *kept;
        }
    }

    /// A type that nothing decides becomes the first variable of the code's scheme.
    pub(super) fn finish_code(&mut self, code: &mut Expr, scheme: &Scheme, specs: &mut LocalSpecs) {
        let outer = std::mem::replace(&mut self.table.ambiguous, scheme.vars.first().cloned().map(Type::var));
        self.finish_expr(code, specs);
        self.table.ambiguous = outer;
    }

    fn finish_expr(&self, expr: &mut Expr, specs: &mut LocalSpecs) {
        self.table.finish(&mut expr.ty);
        let mut each = |expr: &mut Expr| self.finish_expr(expr, specs);
        match &mut expr.kind {
            ExprKind::Local(id, types) => {
                // A use inside its own group had no type arguments yet.
                if let Some(vars) = self.generalised.locals.get(id) {
                    let all = if types.is_empty() { types_of(vars) } else { std::mem::take(types) };
                    let is_whole = all.len() == vars.len();
                    let kept = all.into_iter().zip(vars).filter(|(_, var)| !is_whole || !self.table.is_replaced(var));
                    *types = kept.map(|(ty, _)| ty).collect();
                }
                self.finish_local_id(id);
                self.finish_types(types);
            }
            ExprKind::Global(id, types) if types.is_empty() => *types = types_of(&self.global(*id).scheme.vars),
            ExprKind::Global(_, types) | ExprKind::Con(_, types) => self.finish_types(types),
            ExprKind::Lit(_) | ExprKind::Fall | ExprKind::Crash(_) => {}
            ExprKind::Prim(_, args) => args.iter_mut().for_each(each),
            ExprKind::App(head, args) => std::iter::once(&mut **head).chain(args).for_each(each),
            ExprKind::Lam(params, body) => {
                each(body);
                self.finish_locals(params);
            }
            ExprKind::Let(binding, body) => {
                each(body);
                self.finish_binding(binding, specs);
            }
            ExprKind::LetRec(bindings, body) => {
                each(body);
                bindings.iter_mut().for_each(|binding| self.finish_binding(binding, specs));
            }
            ExprKind::If(test, yes, no) => {
                [&mut **test, yes, no].into_iter().for_each(each);
                self.compare_by_instance(test);
            }
            ExprKind::Try(first, second) => [&mut **first, second].into_iter().for_each(each),
            ExprKind::Case(case) => {
                each(&mut case.scrutinee);
                case.alts.iter_mut().map(|alt| &mut alt.body).chain(&mut case.default).for_each(each);
                case.alts.iter_mut().for_each(|alt| self.finish_locals(&mut alt.fields));
            }
            ExprKind::TyLam(_, body) => each(body),
            ExprKind::TyApp(body, types) => {
                each(body);
                self.finish_types(types);
            }
            ExprKind::Cast(inner) => {
                each(inner);
                if inner.ty == expr.ty {
                    expr.kind = std::mem::replace(&mut inner.kind, ExprKind::Fall);
                }
            }
        }
        self.specialise(expr);
    }

    /// A numeric or overloaded pattern at a user's type is tested with that type's own `==`.
    fn compare_by_instance(&self, test: &mut Expr) {
        if let ExprKind::Prim(Prim::Eq, args) = &mut test.kind
            && let [_, Expr { kind: ExprKind::Lit(Lit::Int(_) | Lit::Real(_)) | ExprKind::App(..), ty, .. }] = &args[..]
            && !self.spec.lax
            && self.repr(ty) == Some(Repr::Algebraic)
            && let Some(Value::Global(equals)) = self.scope.library("==")
        {
            let kind = ExprKind::Global(equals, vec![ty.clone()]);
            let head = Expr { kind, ty: Type::arrows([ty.clone(), ty.clone()], test.ty.clone()), span: test.span };
            test.kind = ExprKind::App(Box::new(head), std::mem::take(args));
        }
    }

    fn finish_binding(&self, binding: &mut Binding, specs: &mut LocalSpecs) {
        binding.scheme = self.finished_scheme(&binding.scheme);
        binding.local.ty = binding.scheme.ty.clone();
        binding.spec = specs.remove(&binding.local.id);
        self.finish_expr(&mut binding.body, specs);
    }

    pub(super) fn finish_term(&self, term: &mut Expr) {
        self.finish_expr(term, &mut LocalSpecs::default());
    }

    pub(super) fn finish_spec(&mut self, spec: &mut Spec) {
        self.finish_locals(&mut spec.predicates);
        for bound in &mut spec.bounds {
            for (local, ty) in &mut bound.binders {
                self.table.finish(&mut local.ty);
                self.finish_spec_type(ty);
            }
            self.finish_spec_type(&mut bound.sub);
            self.finish_spec_type(&mut bound.sup);
        }
        self.finish_spec_type(&mut spec.ty);
        spec.metric.iter_mut().flatten().for_each(|term| self.finish_term(term));
    }

    pub(super) fn finish_spec_type(&mut self, ty: &mut SpecType) {
        match &mut ty.shape {
            Shape::Fun(local, arg, result) => {
                self.table.finish(&mut local.ty);
                self.finish_spec_type(arg);
                self.finish_spec_type(result);
            }
            Shape::Forall(_, body) => self.finish_spec_type(body),
            Shape::App(head, args, predicates) => {
                args.iter_mut().for_each(|arg| self.finish_spec_type(arg));
                for predicate in predicates {
                    self.finish_locals(&mut predicate.params);
                    self.finish_spec_type(&mut predicate.body);
                }
                // Its head may have become known only after it was read.
                if matches!(head, Head::Var(_)) {
                    let (known, last) = (self.finished(&self.table.atom(head.clone())), std::mem::take(args));
                    ty.shape = self.unrefined(&known, ty.span).shape;
                    if let Shape::App(_, first, _) = &mut ty.shape {
                        first.extend(last);
                    }
                }
            }
        }
        for refinement in &mut ty.refinements {
            match refinement {
                Refinement::Holds(local, term) => {
                    self.table.finish(&mut local.ty);
                    self.finish_term(term);
                }
                Refinement::Abstract(_, args) => args.iter_mut().for_each(|term| self.finish_term(term)),
                Refinement::Hole => {}
            }
        }
    }
}
