//! What one declaration names, and the instances that it hands on without naming them.

use super::Subject;
use crate::core::{
    Case, ClassConstraint, Def, Expr, ExprKind, GlobalId, Head, Implements, Instances, Lit, Local, LocalId, ModuleId,
    Program, Repr, Scheme, Target, TyVar, Type,
};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::collections::VecDeque;

#[derive(Default)]
pub(super) struct Edges {
    /// The functions that its code names.
    pub calls: IndexSet<Subject, FxBuildHasher>,
    /// The instances that its code hands on; for an instance, its methods.
    pub passes: IndexSet<Subject, FxBuildHasher>,
    /// Those two, and the types, functions and lemmas that its annotations name.
    pub needs: IndexSet<Subject, FxBuildHasher>,
}

pub(super) fn edges_of(program: &Program, instances: &Instances, subject: Subject) -> Edges {
    let module = subject.module();
    let (edges, seen, schemes, equalities) = Default::default();
    let mut scan = Scan { program, instances, module, edges, seen, schemes, equalities };
    match subject {
        Subject::Global(id) => {
            let global = program.global(id);
            scan.ty(&global.scheme.ty);
            if let Def::Body(body) = &global.def {
                body.walk(&mut |expr| scan.node(expr, true));
            }
            global.spec.iter().for_each(|spec| spec.for_each_formula(&mut |formula| scan.formula(formula)));
            global.marks.implements.iter().for_each(|implements| scan.law(implements));
            let method = global.marks.implements.iter().map(|implements| &implements.method);
            scan.edges.needs.extend(
                method.chain(&global.marks.rewrite_with).chain(&global.marks.local_of).map(|id| Subject::Global(*id)),
            );
        }
        Subject::Data(id) => {
            let data = program.data(id);
            scan.edges.needs.extend(program.size_of(id).map(Subject::Global));
            for con in &data.constructors {
                con.fields.iter().for_each(|field| scan.ty(field));
                con.spec.iter().for_each(|spec| spec.for_each_formula(&mut |formula| scan.formula(formula)));
            }
        }
        Subject::Invariant(_, index) => {
            let invariant = &program.module(module).invariants[index as usize];
            scan.ty(&invariant.ty);
            invariant.refined.for_each_formula(&mut |formula| scan.formula(formula));
        }
        Subject::Instance(id) => {
            let instance = instances.get(id);
            let defaults =
                program.class(instance.class).methods.iter().filter_map(|method| match program.global(*method).def {
                    Def::Method { default, .. } if instance.methods.iter().all(|(defined, _)| defined != method) => {
                        default
                    }
                    _ => None,
                });
            let code = instance.methods.iter().map(|(_, code)| *code).chain(defaults);
            scan.edges.passes.extend(code.map(Subject::Global));
            scan.edges.needs.extend(scan.edges.passes.clone());
        }
    }
    scan.edges
}

struct Scan<'a> {
    program: &'a Program,
    instances: &'a Instances<'a>,
    module: ModuleId,
    edges: Edges,
    seen: FxHashSet<(ClassConstraint, bool)>,
    /// The locals that have a class context.
    schemes: FxHashMap<LocalId, &'a Scheme>,
    /// What the GADT matches so far make of type variables, each in its own branch.
    equalities: IndexSet<(TyVar, Type), FxBuildHasher>,
}

impl<'a> Scan<'a> {
    /// Instances of nested types need ever larger ones; this many, nearest first, are enough to meet each declaration.
    const MAX_CONSTRAINTS: usize = 2_000;

    fn formula(&mut self, formula: &'a Expr) {
        formula.walk(&mut |expr| self.node(expr, false));
    }

    /// What the spec of a method names is, for one instance, the code of that instance and of its superclasses'.
    fn law(&mut self, implements: &Implements) {
        let method = self.program.global(implements.method);
        let mut name = |expr: &Expr| {
            let ExprKind::Global(id, types) = &expr.kind else { return };
            let types: Vec<_> = types.iter().map(|ty| ty.instantiate(&method.scheme.vars, &implements.types)).collect();
            self.global(*id, &types, false);
        };
        method.spec.iter().for_each(|spec| spec.for_each_formula(&mut |formula| formula.walk(&mut name)));
    }

    fn global(&mut self, id: GlobalId, types: &[Type], runs: bool) {
        self.edges.needs.insert(Subject::Global(id));
        let context = match self.instances.target(self.module, id, types) {
            Target::Prim(_) => self.instances.context(id, types),
            Target::Global(code, types) => {
                self.edges.needs.insert(Subject::Global(code));
                self.edges.calls.extend(runs.then_some(Subject::Global(code)));
                self.instances.context(code, &types)
            }
        };
        context.into_iter().for_each(|constraint| self.constraint(constraint, runs));
    }

    fn ty(&mut self, ty: &Type) {
        ty.for_each_head(&mut |head| {
            if let Head::Data(data) = head {
                self.edges.needs.insert(Subject::Data(*data));
            }
        });
    }

    /// One node of code that runs, or else of an annotation. It comes before the nodes below it.
    fn node(&mut self, expr: &'a Expr, runs: bool) {
        let bound = expr.bindings().iter().map(|binding| (binding.local.id, &binding.scheme));
        let ranked = expr.binders().filter_map(|Local { id, ty, .. }| Some((*id, ty.as_forall()?)));
        self.schemes.extend(bound.chain(ranked).filter(|(_, scheme)| !scheme.context.is_empty()));
        for spec in expr.bindings().iter().filter_map(|binding| binding.spec.as_ref()) {
            spec.for_each_formula(&mut |formula| self.formula(formula));
        }
        match &expr.kind {
            ExprKind::Global(id, types) => self.global(*id, types, runs),
            ExprKind::Local(id, types) => self.context(self.schemes.get(id).copied(), types, runs),
            ExprKind::TyApp(inner, types) => self.context(inner.ty.as_forall(), types, runs),
            ExprKind::Con(id, types) => {
                self.edges.needs.insert(Subject::Data(id.0));
                let con = self.program.constructor(*id);
                let vars = [self.program.data(id.0).params.as_slice(), &con.existentials].concat();
                con.context.iter().for_each(|constraint| self.constraint(constraint.instantiate(&vars, types), runs));
            }
            ExprKind::Lit(Lit::Int(_) | Lit::Real(_)) => self.number(&expr.ty, runs),
            ExprKind::Case(case) => {
                self.ty(&case.scrutinee.ty);
                self.learn_equalities(case);
            }
            _ => {}
        }
    }

    fn context(&mut self, scheme: Option<&Scheme>, types: &[Type], runs: bool) {
        let Some(Scheme { vars, context, .. }) = scheme else { return };
        context.iter().for_each(|constraint| self.constraint(constraint.instantiate(vars, types), runs));
    }

    /// A number of a type of the user's is a call of its instances, which the logic takes for its own number.
    fn number(&mut self, ty: &Type, runs: bool) {
        let program = self.program;
        if ty.as_data().is_some_and(|(id, _)| program.data(id).repr != Repr::Algebraic && program.module(id.0).library)
        {
            return;
        }
        let users = program.modules.iter().filter(|module| !module.library).flat_map(|module| &module.instances);
        for instance in users.filter(|instance| !instance.builtin && program.class(instance.class).role.is_numeric()) {
            self.constraint(ClassConstraint { class: instance.class, args: vec![ty.clone()] }, runs);
        }
    }

    fn learn_equalities(&mut self, case: &Case) {
        let Some((id, args)) = case.scrutinee.ty.as_data() else { return };
        for alt in &case.alts {
            let con = self.program.constructor(alt.con);
            for (param, image) in &con.equalities {
                let vars = [self.program.data(id).params.as_slice(), &con.existentials].concat();
                let types: Vec<_> =
                    args.iter().cloned().chain(alt.existentials.iter().cloned().map(Type::var)).collect();
                self.equate(&Type::var(param.clone()).instantiate(&vars, &types), &image.instantiate(&vars, &types));
            }
        }
    }

    fn equate(&mut self, left: &Type, right: &Type) {
        let (Type::App(f, xs), Type::App(g, ys)) = (left, right) else { return };
        for (head, args, other, theirs) in [(f, xs, g, ys), (g, ys, f, xs)] {
            if let (Head::Var(var), Some(split)) = (head, theirs.len().checked_sub(args.len())) {
                self.equalities.insert((var.clone(), Type::App(other.clone(), theirs[..split].into())));
            }
        }
        xs.iter().rev().zip(ys.iter().rev()).for_each(|(x, y)| self.equate(x, y));
    }

    /// Notes the instances that meeting `constraint` hands over.
    fn constraint(&mut self, constraint: ClassConstraint, runs: bool) {
        // What was seen before a GADT match may mean more after it.
        if !self.equalities.is_empty() {
            self.seen.clear();
        }
        let (mut work, limit) = (VecDeque::from([constraint]), self.seen.len() + Self::MAX_CONSTRAINTS);
        while let Some(constraint) = work.pop_front().filter(|_| self.seen.len() < limit) {
            if self.seen.insert((constraint.clone(), runs)) {
                work.extend(self.meet(&constraint, runs));
            }
        }
    }

    /// Notes the constraint's own instances, and gives the constraints that it leads to.
    fn meet(&mut self, constraint: &ClassConstraint, runs: bool) -> Vec<ClassConstraint> {
        let class = self.program.class(constraint.class);
        let mut further: Vec<_> = class.supers.iter().map(|c| c.instantiate(&class.params, &constraint.args)).collect();
        for (var, ty) in self.equalities.iter().filter(|(var, _)| constraint.args.iter().any(|arg| arg.mentions(var))) {
            further.push(constraint.instantiate(std::slice::from_ref(var), std::slice::from_ref(ty)));
        }
        for (id, types) in self.instances.matching(self.module, constraint.class, &constraint.args) {
            let instance = self.instances.get(id);
            further.extend(instance.context.iter().map(|c| c.instantiate(&instance.vars, &types)));
            if !instance.builtin {
                self.edges.needs.insert(Subject::Instance(id));
                self.edges.passes.extend(runs.then_some(Subject::Instance(id)));
            } else if let Some((data, args)) = constraint.args.last().and_then(Type::as_data) {
                // A derived method runs the methods of the fields or, as `fmap` does, of the type constructors in them.
                let data = self.program.data(data);
                self.edges.needs.extend((!self.program.module(id.0).library).then_some(Subject::Instance(id)));
                let mut needed = Vec::new();
                for field in data.constructors.iter().flat_map(|con| &con.fields) {
                    let field = field.instantiate(&data.params, args);
                    if args.len() < data.params.len() { containers(&field, &mut needed) } else { needed.push(field) }
                }
                further
                    .extend(needed.into_iter().map(|ty| ClassConstraint { class: constraint.class, args: vec![ty] }));
            }
        }
        further
    }
}

/// Each type inside `ty`, without its last argument.
fn containers(ty: &Type, found: &mut Vec<Type>) {
    match ty {
        Type::Forall(scheme) => containers(&scheme.ty, found),
        Type::App(head, args) => {
            found.extend(args.split_last().map(|(_, first)| Type::App(head.clone(), first.into())));
            args.iter().for_each(|arg| containers(arg, found));
        }
    }
}
