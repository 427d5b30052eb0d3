//! `--bscope`: in `{v0:Maybe {v:a | e} | ..}`, the inner `e` may mention the whole value `v0`.

use super::env::Env;
use crate::core::*;
use crate::resolve::Mentions;
use crate::syntax::annotation::ast::RType;
use crate::syntax::ast::Ident;
use crate::types::checker::Checker;
use crate::types::error::{Problem, Res};
use crate::types::substitution::types_of;

impl Checker<'_> {
    pub(super) fn is_about_whole(&self, binder: &Ident, base: &RType, env: &Env) -> bool {
        let flags = &self.scope.module(env.module).source.ast.flags;
        !self.spec.erasing
            && flags.iter().any(|flag| flag.0 == "--bscope")
            && Mentions::of_type(base).free().any(|name| name == binder.name)
    }

    /// Such a refinement of a type argument becomes one of the whole value, about the fields of that type.
    pub(super) fn about_whole(&mut self, binder: &Ident, base: &RType, env: &Env, ty: &Type) -> Res<SpecType> {
        let unsupported = || Problem::Unsupported("this use of an outer binder inside its own type").at(base.span);
        let whole = self.local(binder.name.clone(), ty.clone());
        let mut spec = self.rtype(base, &env.bind(&whole), ty)?;
        let Shape::App(Head::Data(id), args, predicates) = &mut spec.shape else { return Err(unsupported()) };
        let refined: Vec<_> = (0..args.len()).filter(|&at| args[at].is_refined()).collect();
        let (&[at], true) = (&refined[..], predicates.is_empty()) else { return Err(unsupported()) };
        let (Some(Refinement::Holds(value, formula)), false) = (args[at].refinements.pop(), args[at].is_refined())
        else {
            return Err(unsupported());
        };
        let data = self.data(*id);
        let param = &data.params[at];
        let holders: Vec<_> = (data.constructors.iter().enumerate())
            .filter(|(_, con)| con.fields.iter().any(|field| field.mentions(param)))
            .collect();
        let [(index, con)] = holders[..] else { return Err(unsupported()) };
        let places: Vec<_> = (0..con.fields.len()).filter(|&place| con.fields[place].mentions(param)).collect();
        if places.len() != 1 || con.fields[places[0]] != types_of(&data.params)[at] {
            return Err(unsupported());
        }
        let (con, span, is_sole) = (ConId(*id, index as u32), base.span, data.constructors.len() == 1);
        let opened = self.open(con, ty, span)?;
        let mut fields: Vec<_> = opened.fields.into_iter().map(|ty| self.unnamed(ty)).collect();
        fields[places[0]] = value;
        let alts = vec![Alt { con, existentials: opened.existentials, fields, body: formula }];
        let case =
            Case { scrutinee: whole.at(span), alts, default: (!is_sole).then(|| self.truth(true, span)), lazy: false };
        Ok(spec.refined(Refinement::Holds(
            whole,
            Expr { kind: ExprKind::Case(Box::new(case)), ty: self.bool_type(), span },
        )))
    }
}
