//! What class constraints mean to the logic, which passes no dictionaries.

use super::{Symbols, tags};
use crate::core::{
    ClassConstraint, ClassId, ConId, Def, Expr, ExprKind, Global, GlobalId, Head, LocalId, Module, Prim, Program, Role,
    Scheme, TyVar, Type,
};
use crate::logic::{Op, Sort, SortHead, Symbol, Term};
use crate::verify::analysis::Datatypes;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// What the classes that constrain a type variable say of it.
#[derive(Clone, Copy, Default)]
pub(super) struct Constrained {
    pub numeric: bool,
    pub fractional: bool,
    pub integral: bool,
    /// Its instance matters, so `Int` must be told from `Integer` though they are one sort.
    pub dispatches: bool,
    /// An existential type that nothing can inspect.
    pub opaque: bool,
}

impl Constrained {
    fn note(&mut self, program: &Program, class: ClassId) {
        let (is_library, class) = (program.module(class.0).library, program.class(class));
        let divides =
            |method: &GlobalId| matches!(program.global(*method).def, Def::Method { prim: Some(Prim::Divide), .. });
        self.fractional |= class.methods.iter().any(divides);
        match class.role {
            Role::Numeric => self.numeric = true,
            Role::Integral => return self.integral = true,
            // Without a method, no code can tell its instances apart.
            Role::Other => self.dispatches |= !class.methods.is_empty() || !class.supers.is_empty() || is_library,
            Role::Comparison => {}
        }
        // With several parameters, a superclass may be about another one.
        let is_on_param =
            |c: &&ClassConstraint| class.params.len() == 1 && c.args == [Type::var(class.params[0].clone())];
        class.supers.iter().filter(is_on_param).for_each(|c| self.note(program, c.class));
    }
}

/// What is learnt from the contexts in a program.
#[derive(Default)]
pub(super) struct Contexts {
    pub vars: FxHashMap<TyVar, Constrained>,
    /// The variables of rank-n type whose instance matters.
    dispatching: FxHashSet<LocalId>,
}

impl Contexts {
    pub fn new(program: &Program, datatypes: &Datatypes) -> Contexts {
        let of_modules: Vec<_> =
            program.modules.par_iter().map(|module| Vars::of(program, datatypes, module)).collect();
        let mut all = Contexts::default();
        for Contexts { vars, dispatching } in of_modules {
            all.vars.extend(vars);
            all.dispatching.extend(dispatching);
        }
        for var in
            tags::unconstrained(program, |var| all.vars.get(var).is_some_and(|constrained| constrained.dispatches))
        {
            all.vars.entry(var.clone()).or_default().dispatches = true;
        }
        all
    }
}

struct Vars<'p> {
    program: &'p Program,
    datatypes: &'p Datatypes<'p>,
    found: FxHashMap<TyVar, Constrained>,
}

impl<'p> Vars<'p> {
    fn of(program: &'p Program, datatypes: &'p Datatypes, module: &Module) -> Contexts {
        let (mut vars, mut opaque) = (Vars { program, datatypes, found: FxHashMap::default() }, Vec::new());
        let mut dispatching = FxHashSet::default();
        let of_instances = module.instances.iter().flat_map(|instance| &instance.vars);
        let shared: FxHashSet<&TyVar> =
            module.classes.iter().flat_map(|class| &class.params).chain(of_instances).collect();
        module.instances.iter().for_each(|instance| vars.constrain(&instance.context, |_| true));
        for global in &module.globals {
            vars.constrain(&global.scheme.context, |var| !shared.contains(var));
            vars.note_stored(&global.scheme);
            match &global.def {
                Def::Method { class, .. } => {
                    let params = global.scheme.vars.iter().take(program.class(*class).params.len());
                    vars.constrain(
                        &[ClassConstraint { class: *class, args: params.cloned().map(Type::var).collect() }],
                        |_| true,
                    );
                }
                Def::Body(body) => body.walk(&mut |expr| {
                    for scheme in expr.bindings().iter().map(|binding| &binding.scheme) {
                        vars.constrain(&scheme.context, |var| scheme.vars.contains(var));
                        vars.note_stored(scheme);
                    }
                    dispatching.extend(
                        expr.binders().filter(|local| is_dispatching(program, &local.ty)).map(|local| local.id),
                    );
                    if let ExprKind::Case(case) = &expr.kind {
                        let plain = case.alts.iter().filter(|alt| program.constructor(alt.con).context.is_empty());
                        opaque.extend(plain.flat_map(|alt| &alt.existentials).cloned());
                    }
                }),
                _ => {}
            }
        }
        vars.found.extend(opaque.into_iter().map(|var| (var, Constrained { opaque: true, ..Constrained::default() })));
        Contexts { vars: vars.found, dispatching }
    }

    /// An argument may bring the instance that the context does not ask for.
    fn note_stored(&mut self, scheme: &Scheme) {
        for var in scheme.vars.iter().filter(|_| self.datatypes.holds_instances(&scheme.ty)) {
            self.found.entry(var.clone()).or_default().dispatches = true;
        }
    }

    /// A variable that is not the context's `own` is also in code where the context does not hold, so it makes no number of it.
    fn constrain(&mut self, context: &[ClassConstraint], is_bound: impl Fn(&TyVar) -> bool) {
        for constraint in context {
            for arg in &constraint.args {
                arg.for_each_head(&mut |head| {
                    let Head::Var(var) = head else { return };
                    let found = self.found.entry(var.clone()).or_default();
                    match arg {
                        Type::App(_, args) if args.is_empty() && is_bound(var) => {
                            found.note(self.program, constraint.class)
                        }
                        _ => found.dispatches = true,
                    }
                });
            }
        }
    }
}

fn is_dispatching(program: &Program, ty: &Type) -> bool {
    ty.as_forall().is_some_and(|scheme| program.dispatches(&scheme.context))
}

impl Symbols<'_> {
    /// The value at `sort`, as something that differs for types that differ.
    fn with_instances(&self, value: &Term, types: &[Type], sort: &Sort) -> Term {
        let types = witness(types.iter().map(|ty| self.tag(ty)).collect());
        Term::new(Op::Unspecified(Symbol::Instantiated), vec![value.clone(), types], sort.clone())
    }

    /// The value of `head`, a variable or a `TyApp`, whose own term is `value`.
    pub fn instance_of(&self, head: &Expr, value: &Term, sort: &Sort) -> Term {
        match &head.kind {
            ExprKind::Local(id, types) if self.contexts.dispatching.contains(id) => {
                self.with_instances(value, types, sort)
            }
            ExprKind::TyApp(inner, types) if is_dispatching(self.program, &inner.ty) => {
                self.with_instances(value, types, sort)
            }
            _ => value.cast(sort),
        }
    }

    /// The fields as the constructor stores them. One that hides a type with its instance keeps a trace of that type.
    pub(super) fn stored(&self, id: ConId, types: &[Type], fields: &[Term]) -> Vec<Term> {
        let con = self.program.constructor(id);
        let hidden = &types[types.len().saturating_sub(con.existentials.len())..];
        let has_instance = |ty: &Type| self.program.dispatches(&con.context) || self.datatypes.holds_instances(ty);
        let store = |(field, ty): (&Term, &Type)| match con.existentials.iter().any(|var| ty.mentions(var))
            && has_instance(ty)
        {
            true => self.with_instances(field, hidden, field.sort()),
            false => field.clone(),
        };
        fields.iter().zip(&con.fields).map(store).collect()
    }

    /// Whether having an instance of the class proves something: its methods have specs, or types that may be empty.
    pub fn promises(&self, id: ClassId) -> bool {
        let (mut work, mut seen) = (vec![id], FxHashSet::default());
        while let Some(id) = work.pop() {
            let class = self.program.class(id);
            let promises = |method: &GlobalId| {
                let Global { spec, scheme, marks, .. } = self.program.global(*method);
                !marks.logical
                    && (spec.is_some()
                        || scheme.vars.len() > class.params.len()
                        || self.datatypes.is_constrained(&scheme.ty))
            };
            if !self.program.module(id.0).embedded && class.role == Role::Other && class.methods.iter().any(promises) {
                return true;
            }
            work.extend(class.supers.iter().map(|constraint| constraint.class).filter(|class| seen.insert(*class)));
        }
        false
    }
}

/// A term that stands for these sorts, so that an application to it differs where they do.
pub(super) fn witness(sorts: Vec<Sort>) -> Term {
    Term::new(Op::Unspecified(Symbol::Sorts), Vec::new(), Sort::new(SortHead::Opaque, sorts))
}
