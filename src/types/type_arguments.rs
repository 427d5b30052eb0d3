//! Which variable each `@t` is for.
//!
//! GHC counts the variables that the user wrote, in the order written, and kind variables before the types that they
//! classify. We drop kinds, so where one has a variable the order is not known. The arguments then fix nothing, and
//! what else leaves a variable open is an unknown type.

use super::checker::Checker;
use super::convert::each_part;
use super::error::{Problem, Res};
use crate::core::*;
use crate::resolve::Origin;
use crate::source::Name;
use crate::syntax::ast::{self, Link, TypeKind};

/// The names in a signature that type applications skip, or None if the order of the others is not known.
pub(super) fn skipped_variables(written: &ast::Type) -> Option<Vec<Name>> {
    let (mut skipped, mut is_known) = (Vec::new(), true);
    each_part(written, &[], &mut |part, bound| match &part.kind {
        TypeKind::Kinded(_, kind) => each_part(kind, bound, &mut |inner, bound| {
            is_known &= !matches!(&inner.kind, TypeKind::Var(var) if !bound.contains(&&var.name))
        }),
        // An equality replaces a variable, so the scheme has one fewer.
        TypeKind::Chain(links) => {
            is_known &= !links.iter().any(|it| matches!(it, Link::Operator(it) if it.name.starts_with('~')))
        }
        TypeKind::Forall(Some(binders), ..) => {
            skipped.extend(binders.iter().filter(|binder| binder.is_inferred).map(|binder| binder.name.name.clone()))
        }
        _ => {}
    });
    is_known.then_some(skipped)
}

impl Checker<'_> {
    /// `written` has the first argument last.
    pub(super) fn type_arguments(&mut self, head: &Expr, written: &[&ast::Type]) -> Res<()> {
        if written.is_empty() {
            return Ok(());
        }
        let Some(specified) = self.specified(head) else {
            self.lose_type_arguments(head);
            return Ok(());
        };
        for (position, written) in written.iter().rev().enumerate() {
            let surplus = || Problem::Malformed("this type argument is one too many").at(written.span);
            let (found, expected) = (self.convert(written)?, specified.get(position).ok_or_else(surplus)?);
            self.expect(&found, expected, written.span)?;
        }
        Ok(())
    }

    pub(super) fn lose_type_arguments(&mut self, head: &Expr) {
        if let ExprKind::Local(_, types) | ExprKind::Global(_, types) | ExprKind::Con(_, types) = &head.kind {
            types.iter().for_each(|ty| self.leave_to_unknown(ty));
        }
        self.leave_to_unknown(&head.ty);
    }

    /// The types that the arguments of a name are for, in order.
    fn specified(&self, head: &Expr) -> Option<Vec<Type>> {
        let (vars, types, skipped) = match &head.kind {
            ExprKind::Con(id, types) => {
                let data = self.data(id.0);
                let vars = [&data.params[..], &data.constructors[id.1 as usize].existentials].concat();
                return match self.facts_of(id.0.0).constructor_variables.get(id) {
                    Some(written) => Some(written.as_ref()?.iter().map(|ty| ty.instantiate(&vars, types)).collect()),
                    None => Some(types.clone()),
                };
            }
            ExprKind::Global(id, types) => (self.global(*id).scheme.vars.clone(), types, self.skipped_in(*id)?),
            ExprKind::Local(id, types) => {
                let scheme = &self.schemes[id.1 as usize];
                let ranked = self.as_forall(&scheme.ty).filter(|_| scheme.vars.is_empty());
                let skipped = if ranked.is_some() { Vec::new() } else { self.skipped_locals.get(id)?.clone()? };
                (ranked.as_deref().unwrap_or(scheme).vars.clone(), types, skipped)
            }
            _ => return None,
        };
        Some(vars.iter().zip(types).filter(|(var, _)| !skipped.contains(&var.name)).map(|(_, ty)| ty.clone()).collect())
    }

    fn skipped_in(&self, id: GlobalId) -> Option<Vec<Name>> {
        let names = self.scope.module(id.0);
        match &names.globals.get(id.1 as usize)?.origin {
            Origin::Code(binder) => skipped_variables(binder.signature?),
            Origin::Foreign(written) | Origin::Spliced(written) => skipped_variables(written),
            Origin::Method(class, written) if !names.classes[class.1 as usize].has_kind_variables => {
                skipped_variables(written)
            }
            Origin::Field(data) => {
                let declared = &names.datas[data.1 as usize];
                let is_plain = declared.constructors.iter().all(|con| con.result.is_none());
                (is_plain && !declared.decl?.has_kind_variables).then(Vec::new)
            }
            _ => None,
        }
    }
}
