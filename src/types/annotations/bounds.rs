//! Bounds on abstract refinements.

use super::env::{Entry, Env};
use crate::core::*;
use crate::resolve::{LogicType, NamedBound, TypeName, UNIT};
use crate::source::Span;
use crate::syntax::annotation::ast::{self as lh, RType, RTypeKind, Term, TermKind};
use crate::syntax::ast::{self, Ident, Link, PatKind};
use crate::types::checker::Checker;
use crate::types::error::{Problem, Res};

impl Checker<'_> {
    pub(super) fn written_bound(&mut self, written: &lh::Constraint, env: &Env) -> Res<Bound> {
        let (mut env, mut binders) = (env.clone(), Vec::new());
        for (name, written) in &written.binders {
            let ty = self.table.fresh();
            self.erase(written, &env, &ty)?;
            let binder = self.binder_type(Some(name), written, &env, &ty)?;
            env = env.bind(&binder.0);
            binders.push(binder);
        }
        let ty = self.table.fresh();
        [&written.sub, &written.sup].into_iter().try_for_each(|side| self.erase(side, &env, &ty))?;
        let (sub, sup) = (self.rtype(&written.sub, &env, &ty)?, self.rtype(&written.sup, &env, &ty)?);
        Ok(Bound { binders, sub, sup, span: written.span })
    }

    /// A class before `=>` says nothing that the Haskell type does not. A named bound is gathered.
    pub(super) fn context_item(&mut self, item: &RType, env: &Env) -> Res<()> {
        let RTypeKind::App(name, args, _) = &item.kind else { return Ok(()) };
        let scope = self.scope.of(env.module);
        let Some((module, bound)) = scope.bound(name) else {
            return match scope.logic_type(name, |_| false) {
                Ok(LogicType::Haskell(TypeName::Class(_) | TypeName::Synonym(..) | TypeName::Broken(_))) => Ok(()),
                _ if name.name == "()" || scope.unknown::<TypeName>(name).is_some() => Ok(()),
                Ok(_) => Err(Problem::Not(name.name.clone(), "a class or a bound").at(name.span)),
                Err(error) => Err(error.into()),
            };
        };
        let is_predicate = |arg: &RType| match &arg.kind {
            RTypeKind::App(name, ..) => self.predicate_named(name, env).ok(),
            _ => None,
        };
        let given: Vec<_> = args.iter().filter_map(is_predicate).collect();
        let converted;
        let (predicates, params, body): (Vec<&Ident>, Vec<&Ident>, &Term) = match bound {
            NamedBound::Written(bound) => (
                bound.predicates.iter().map(|it| &it.name).collect(),
                bound.params.iter().map(|it| &it.0).collect(),
                &bound.body,
            ),
            NamedBound::Function(clauses) => {
                let unsupported = || Problem::Unsupported("a bound that is defined in this way").at(name.span);
                let (mut names, body) = as_formula(clauses).ok_or_else(unsupported)?;
                converted = body;
                let params = names.split_off(given.len().min(names.len()));
                (names, params, &converted)
            }
        };
        let (expected, found) = (predicates.len(), given.len());
        if expected != found {
            return Err(
                Problem::Arity { name: name.name.clone(), what: "abstract refinements", expected, found }.at(item.span)
            );
        }
        let bind = |env: Env<'static>, (name, id): (&Ident, LocalId)| env.with(&name.name, Entry::Variable(id));
        let inner = predicates.into_iter().zip(given).fold(Env::new(module), bind);
        let bound = self.lower_bound(&params, body, inner, item.span)?;
        self.spec.bounds.push(bound);
        Ok(())
    }

    /// `\x y -> h1 => .. => hn => c` has a binder for each variable and each hypothesis, and `c` as its supertype.
    fn lower_bound(&mut self, params: &[&Ident], body: &Term, mut env: Env, span: Span) -> Res<Bound> {
        let mut binders = Vec::new();
        for name in params {
            let ty = self.table.fresh();
            binders.push((self.local(name.name.clone(), ty.clone()), self.unrefined(&ty, span)));
            env = env.bind(&binders[binders.len() - 1].0);
        }
        let mut formula = self.term(body, &env, &self.bool_type())?;
        while let Some([hypothesis, rest]) = self.as_implication(&mut formula) {
            let (ty, witness, claim) = self.as_subtyping(hypothesis);
            let refinements = witness.refinements.into_iter().chain(claim.refinements).collect();
            binders.push((self.unnamed(ty), SpecType { refinements, ..claim }));
            formula = rest;
        }
        let (_, sub, sup) = self.as_subtyping(formula);
        Ok(Bound { binders, sub, sup, span })
    }

    fn as_implication(&self, formula: &mut Expr) -> Option<[Expr; 2]> {
        let is_implies = |head: &Expr| matches!(head.kind, ExprKind::Global(id, _) if self.scope.is_library(id.0) && self.global(id).name == "==>");
        match &mut formula.kind {
            ExprKind::Prim(Prim::Implies, args) => std::mem::take(args).try_into().ok(),
            ExprKind::App(head, args) if is_implies(head) => std::mem::take(args).try_into().ok(),
            _ => None,
        }
    }

    /// `p x e` holds when `{v | v == e} <: t<p x>`, and any other `e` when `() <: {() | e}`.
    fn as_subtyping(&mut self, formula: Expr) -> (Type, SpecType, SpecType) {
        let span = formula.span;
        if let ExprKind::App(head, args) = &formula.kind
            && let (ExprKind::Local(id, _), Some((last, first))) = (&head.kind, args.split_last())
            && self.is_predicate(*id)
        {
            let value = self.unnamed(last.ty.clone());
            let same =
                Expr { kind: ExprKind::Prim(Prim::Eq, vec![value.at(span), last.clone()]), ty: self.bool_type(), span };
            let witness = self.unrefined(&last.ty, span).refined(Refinement::Holds(value, same));
            return (
                last.ty.clone(),
                witness,
                self.unrefined(&last.ty, span).refined(Refinement::Abstract(*id, first.to_vec())),
            );
        }
        let unit = Type::data(UNIT, []);
        let claim = self.unrefined(&unit, span).refined(Refinement::Holds(self.unnamed(unit.clone()), formula));
        (unit.clone(), self.unrefined(&unit, span), claim)
    }
}

/// The parameters and the body of `f p q = \x y -> body`.
fn as_formula(clauses: &[ast::Clause]) -> Option<(Vec<&Ident>, Term)> {
    let [ast::Clause { pats, rhs, .. }] = clauses else { return None };
    let ([arm], []) = (&rhs.arms[..], &rhs.decls[..]) else { return None };
    let (more, body) = match &arm.body.kind {
        ast::ExprKind::Lambda(more, body) => (&more[..], &**body),
        _ => (&[][..], &arm.body),
    };
    let names = pats.iter().chain(more).map(|pat| if let PatKind::Var(name) = &pat.kind { Some(name) } else { None });
    names.collect::<Option<_>>().zip(as_term(body)).filter(|_| arm.guards.is_empty())
}

fn as_term(expr: &ast::Expr) -> Option<Term> {
    let link = |link: &Link<ast::Expr>| match link {
        Link::Operand(operand) => as_term(operand).map(Link::Operand),
        Link::Operator(operator) => Some(Link::Operator(operator.clone())),
        Link::Minus(span) => Some(Link::Minus(*span)),
    };
    let kind = match &expr.kind {
        ast::ExprKind::Name(name) => TermKind::Name(name.clone()),
        ast::ExprKind::Lit(literal) => TermKind::Lit(literal.clone()),
        ast::ExprKind::App(head, args) => {
            TermKind::App(as_term(head)?.into(), args.iter().map(as_term).collect::<Option<_>>()?)
        }
        ast::ExprKind::Chain(links) => TermKind::Chain(links.iter().map(link).collect::<Option<_>>()?),
        _ => return None,
    };
    Some(Term { kind, span: expr.span })
}
