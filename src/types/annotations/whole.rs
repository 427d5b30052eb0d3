//! `--bscope`: in `{v0:Maybe {v:a | e} | ..}`, the inner `e` may mention the whole value `v0`.
//! Without the flag it may too, unless that name means something else there.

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
        let is_flagged = || self.scope.module(env.module).source.ast.flags.iter().any(|flag| flag.0 == "--bscope");
        let is_free = || {
            std::iter::successors(Some(env), |env| env.caller()).all(|env| env.lookup(binder).next().is_none())
                && self.scope.of(env.module).logic_name(binder).is_err()
        };
        !self.spec.erasing
            && Mentions::of_type(base).free().any(|name| name == binder.name)
            && (is_flagged() || is_free())
    }

    /// The type with a refinement whose binder is in scope inside it.
    pub(super) fn about_whole(&mut self, binder: &Ident, base: &RType, env: &Env, ty: &Type) -> Res<SpecType> {
        let whole = self.local(binder.name.clone(), ty.clone());
        let mut spec = self.rtype(base, &env.bind(&whole), ty)?;
        if !matches!(spec.shape, Shape::App(..)) {
            return Err(Problem::Unsupported("the name of a function inside its own type").at(base.span));
        }
        let formula = self.about_field(&mut spec, &whole, ty).unwrap_or_else(|| self.truth(true, base.span));
        Ok(spec.refined(Refinement::Holds(whole, formula)))
    }

    /// Where one field holds the only refined argument, its refinement moves into a formula, which a contract can use.
    fn about_field(&mut self, spec: &mut SpecType, whole: &Local, ty: &Type) -> Option<Expr> {
        let Shape::App(Head::Data(id), args, predicates) = &mut spec.shape else { return None };
        let refined: Vec<_> = (0..args.len()).filter(|&at| args[at].is_refined()).collect();
        let (&[at], true) = (&refined[..], predicates.is_empty()) else { return None };
        let ([Refinement::Holds(value, formula)], false) = (&args[at].refinements[..], args[at].shape.is_refined())
        else {
            return None;
        };
        let (value, formula, data) = (value.clone(), formula.clone(), self.data(*id));
        let param = &data.params[at];
        let holders: Vec<_> = (data.constructors.iter().enumerate())
            .filter(|(_, con)| con.fields.iter().any(|field| field.mentions(param)))
            .collect();
        let [(index, con)] = holders[..] else { return None };
        let places: Vec<_> = (0..con.fields.len()).filter(|&place| con.fields[place].mentions(param)).collect();
        if places.len() != 1 || con.fields[places[0]] != types_of(&data.params)[at] {
            return None;
        }
        let (con, span, is_sole) = (ConId(*id, index as u32), spec.span, data.constructors.len() == 1);
        let opened = self.open(con, ty, span).ok()?;
        args[at].refinements.clear();
        let mut fields: Vec<_> = opened.fields.into_iter().map(|ty| self.unnamed(ty)).collect();
        fields[places[0]] = value;
        let alts = vec![Alt { con, existentials: opened.existentials, fields, body: formula }];
        let case =
            Case { scrutinee: whole.at(span), alts, default: (!is_sole).then(|| self.truth(true, span)), lazy: false };
        Some(Expr { kind: ExprKind::Case(Box::new(case)), ty: self.bool_type(), span })
    }
}
