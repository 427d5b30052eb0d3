//! Types for the variables of schemes and equalities.

use crate::core::*;

pub(super) fn types_of(vars: &[TyVar]) -> Vec<Type> {
    vars.iter().cloned().map(Type::var).collect()
}

/// The scheme with `types` for `vars`, which it no longer binds.
pub(super) fn substitute(scheme: &Scheme, vars: &[TyVar], types: &[Type]) -> Scheme {
    let each = |ty: &Type| ty.instantiate(vars, types);
    Scheme {
        vars: scheme.vars.iter().filter(|var| !vars.contains(var)).cloned().collect(),
        context: scheme.context.iter().map(|constraint| constraint.map(each)).collect(),
        ty: each(&scheme.ty),
    }
}

/// The side of an equality that is one of `vars`, and the other side.
pub(super) fn orient<'t>(left: &'t Type, right: &'t Type, vars: &[TyVar]) -> Option<(&'t TyVar, &'t Type)> {
    [(right, left), (left, right)].into_iter().find_map(|(side, other)| match side {
        Type::App(Head::Var(var), args) if args.is_empty() && vars.contains(var) && !other.mentions(var) => {
            Some((var, other))
        }
        _ => None,
    })
}

/// Makes the replacements one after the other.
pub(super) fn replace_all(ty: &Type, replacements: &[(TyVar, Type)]) -> Type {
    let step =
        |ty: Type, (var, image): &(TyVar, Type)| ty.instantiate(std::slice::from_ref(var), std::slice::from_ref(image));
    replacements.iter().fold(ty.clone(), step)
}
