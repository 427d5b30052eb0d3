//! An annotation may name a method at a type variable that no constraint is about. The instance matters all the same,
//! so that variable needs a tag, and so does each variable that it is instantiated with.

use crate::core::{Expr, ExprKind, Head, Module, Program, TyVar, Type};
use rustc_hash::{FxHashMap, FxHashSet};

type Visit<'v, 'p> = &'v mut dyn FnMut(&'p TyVar, &'p TyVar);

/// The variables that need a tag, beside those that `has_tag` for their constraints.
pub(super) fn unconstrained(program: &Program, has_tag: impl Fn(&TyVar) -> bool) -> FxHashSet<&TyVar> {
    let mut work = Vec::new();
    for module in &program.modules {
        for_each_formula(module, &mut |formula| {
            instantiations(program, formula, &mut |param, var| {
                work.extend((has_tag(param) && !has_tag(var)).then_some(var))
            })
        });
    }
    let mut images: FxHashMap<&TyVar, Vec<&TyVar>> = FxHashMap::default();
    for module in program.modules.iter().filter(|_| !work.is_empty()) {
        instantiations_in(program, module, &mut |param, var| images.entry(param).or_default().push(var));
    }
    let mut found = FxHashSet::default();
    while let Some(var) = work.pop() {
        found.insert(var);
        work.extend(images.remove(var).into_iter().flatten());
    }
    found
}

/// The refinements of a module, and the equations that its annotations give.
fn for_each_formula<'p>(module: &'p Module, visit: &mut impl FnMut(&'p Expr)) {
    module.for_each_refinement(visit);
    module.globals.iter().filter(|global| global.marks.logical).filter_map(|global| global.code()).for_each(visit);
}

/// Visits each type parameter with each variable in a type that the module gives for it.
fn instantiations_in<'p>(program: &'p Program, module: &'p Module, visit: Visit<'_, 'p>) {
    module.for_each_refinement(&mut |formula| instantiations(program, formula, visit));
    for global in &module.globals {
        arguments(program, &global.scheme.ty, visit);
        global.code().into_iter().for_each(|code| instantiations(program, code, visit));
        if let Some(implements) = &global.marks.implements {
            pair(&program.global(implements.method).scheme.vars, &implements.types, visit);
        }
    }
    let constructors = module.datas.iter().flat_map(|data| &data.constructors);
    constructors.flat_map(|con| &con.fields).for_each(|field| arguments(program, field, visit));
}

/// The same in an expression.
fn instantiations<'p>(program: &'p Program, whole: &'p Expr, visit: Visit<'_, 'p>) {
    let mut locals = FxHashMap::default();
    whole.walk(&mut |expr| {
        locals.extend(expr.bindings().iter().map(|binding| (binding.local.id, &binding.scheme.vars)));
        expr.binders().for_each(|local| arguments(program, &local.ty, visit));
        match &expr.kind {
            ExprKind::Global(id, types) => pair(&program.global(*id).scheme.vars, types, visit),
            ExprKind::Local(id, types) => pair(locals.get(id).copied().into_iter().flatten(), types, visit),
            ExprKind::Con(id, types) => {
                pair(program.data(id.0).params.iter().chain(&program.constructor(*id).existentials), types, visit)
            }
            _ => {}
        }
    });
}

/// The same for the data types in a type.
fn arguments<'p>(program: &'p Program, ty: &'p Type, visit: Visit<'_, 'p>) {
    match ty {
        Type::Forall(scheme) => arguments(program, &scheme.ty, visit),
        Type::App(head, args) => {
            if let Head::Data(id) = head {
                pair(&program.data(*id).params, args, visit);
            }
            args.iter().for_each(|arg| arguments(program, arg, visit));
        }
    }
}

fn pair<'p>(params: impl IntoIterator<Item = &'p TyVar>, types: &'p [Type], visit: Visit<'_, 'p>) {
    for (param, ty) in params.into_iter().zip(types) {
        ty.for_each_head(&mut |head| {
            if let Head::Var(var) = head {
                visit(param, var);
            }
        });
    }
}
