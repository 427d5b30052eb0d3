//! What class constraints mean to the logic, which passes no dictionaries.

use super::Symbols;
use crate::core::{
    ClassConstraint, ClassId, Def, ExprKind, Global, GlobalId, Head, Module, Prim, Program, Role, TyVar, Type,
};
use crate::logic::{Op, Sort, SortHead, Term};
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
        let class = program.class(class);
        let divides =
            |method: &GlobalId| matches!(program.global(*method).def, Def::Method { prim: Some(Prim::Divide), .. });
        self.fractional |= class.methods.iter().any(divides);
        match class.role {
            Role::Numeric => self.numeric = true,
            Role::Integral => return self.integral = true,
            Role::Other => self.dispatches = true,
            Role::Comparison => {}
        }
        // With several parameters, a superclass may be about another one.
        let is_own = |c: &&ClassConstraint| class.params.len() == 1 && c.args == [Type::var(class.params[0].clone())];
        class.supers.iter().filter(is_own).for_each(|c| self.note(program, c.class));
    }
}

pub(super) fn constrained_vars(program: &Program) -> FxHashMap<TyVar, Constrained> {
    let of_modules: Vec<_> = program.modules.par_iter().map(|module| Vars::of(program, module)).collect();
    of_modules.into_iter().flatten().collect()
}

struct Vars<'p> {
    program: &'p Program,
    found: FxHashMap<TyVar, Constrained>,
}

impl<'p> Vars<'p> {
    fn of(program: &'p Program, module: &Module) -> FxHashMap<TyVar, Constrained> {
        let (mut vars, mut opaque) = (Vars { program, found: FxHashMap::default() }, Vec::new());
        let of_instances = module.instances.iter().flat_map(|instance| &instance.vars);
        let shared: FxHashSet<&TyVar> =
            module.classes.iter().flat_map(|class| &class.params).chain(of_instances).collect();
        module.instances.iter().for_each(|instance| vars.constrain(&instance.context, |_| true));
        for global in &module.globals {
            vars.constrain(&global.scheme.context, |var| !shared.contains(var));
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
                    }
                    if let ExprKind::Case(case) = &expr.kind {
                        let plain = case.alts.iter().filter(|alt| program.constructor(alt.con).context.is_empty());
                        opaque.extend(plain.flat_map(|alt| &alt.existentials).cloned());
                    }
                }),
                _ => {}
            }
        }
        vars.found.extend(opaque.into_iter().map(|var| (var, Constrained { opaque: true, ..Constrained::default() })));
        vars.found
    }

    /// A variable that is not the context's `own` is also in code where the context does not hold, so it makes no number of it.
    fn constrain(&mut self, context: &[ClassConstraint], own: impl Fn(&TyVar) -> bool) {
        for constraint in context {
            for arg in &constraint.args {
                arg.for_each_head(&mut |head| {
                    let Head::Var(var) = head else { return };
                    let found = self.found.entry(var.clone()).or_default();
                    match arg {
                        Type::App(_, args) if args.is_empty() && own(var) => found.note(self.program, constraint.class),
                        _ => found.dispatches = true,
                    }
                });
            }
        }
    }
}

impl Symbols<'_> {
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
            if !self.program.module(id.0).library && class.role == Role::Other && class.methods.iter().any(promises) {
                return true;
            }
            work.extend(class.supers.iter().map(|constraint| constraint.class).filter(|class| seen.insert(*class)));
        }
        false
    }
}

/// A term that stands for these sorts, so that an application to it differs where they do.
pub(super) fn witness(sorts: Vec<Sort>) -> Term {
    Term::new(Op::Unspecified(1 << 60), Vec::new(), Sort::new(SortHead::Opaque, sorts))
}
