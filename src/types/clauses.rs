//! Functions, `case` and guards.

use super::bindings::Layer;
use super::checker::Checker;
use super::error::{Problem, Res};
use crate::core::*;
use crate::resolve::Value;
use crate::source::{Name, Span};
use crate::syntax::ast::{self, Arm, Clause, Pat, PatKind, Rhs, Stmt};
use std::borrow::Cow;

/// Checks code against a type.
pub(super) type Body<'f, C> = &'f mut dyn FnMut(&mut C, &Type) -> Res<Expr>;

impl Checker<'_> {
    pub(super) fn matching(&mut self, ty: &Type, span: Span) -> Match<'_, Self> {
        Match { matcher: self, ty: ty.clone(), span }
    }

    /// A function of `arity` parameters, whose rows `rows` checks given their types and the result's.
    /// A failed match is blamed on `head`.
    pub(super) fn function(
        &mut self,
        (arity, expected): (usize, &Type),
        (head, span): (Span, Span),
        rows: impl FnOnce(&mut Self, &[Type], &Type) -> Res<Vec<Row>>,
    ) -> Res<Expr> {
        let (mut params, mut result, casts) = (Vec::new(), expected.clone(), self.table.casts);
        for _ in 0..arity {
            let (param, rest) =
                self.split(&result).ok_or_else(|| Problem::SurplusParameter(self.show(&result)).at(head))?;
            params.push(param);
            result = rest;
        }
        let needs_cast = casts != self.table.casts;
        let mut columns = Vec::new();
        let body = self.exhaustive(head, |this| {
            let rows = rows(this, &params, &result)?;
            let mut matching = this.matching(&result, span);
            columns = matching.columns(params, &rows);
            Ok(matching.rows(&columns, rows))
        })?;
        let function = Expr::lambda(columns, body, span);
        Ok(if needs_cast { function.cast(expected.clone()) } else { function })
    }

    pub(super) fn clauses(&mut self, clauses: &[Clause], expected: &Type, head: Span, span: Span) -> Res<Expr> {
        let arity = clauses.first().map_or(1, |clause| clause.pats.len());
        if let Some(odd) = clauses.iter().find(|clause| clause.pats.len() != arity) {
            return Err(Problem::Malformed("this clause has another number of arguments than the first").at(odd.span));
        }
        self.function((arity, expected), (head, span), |this, params, result| {
            let each = |clause: &Clause| {
                let pats = this.named_as_in(&clauses[0], clause);
                this.clause(&pats, params, &clause.rhs, result)
            };
            clauses.iter().map(each).collect()
        })
    }

    /// Liquid Haskell names the arguments after the first clause, so a local spec may use such a name for a `_`.
    fn named_as_in<'c>(&self, first: &Clause, clause: &'c Clause) -> Cow<'c, [Pat]> {
        let mut pats = Cow::Borrowed(&clause.pats[..]);
        let has_specs = clause.rhs.decls.iter().any(|decl| matches!(decl.kind, ast::DeclKind::Annotation(_)));
        for (index, pat) in first.pats.iter().enumerate().filter(|_| has_specs) {
            if let (PatKind::Var(name), PatKind::Wildcard) = (&pat.kind, &clause.pats[index].kind)
                && self.scope.value(name).is_err()
                && self.variables.iter().all(|(other, _)| *other != name.name)
                && name.name.starts_with('_')
            {
                pats.to_mut()[index] = pat.clone();
            }
        }
        pats
    }

    pub(super) fn row(&mut self, pats: &[Pat], params: &[Type], result: &Type, body: Body<Self>) -> Res<Row> {
        self.scoped(|this| Ok(Row::new(this.patterns(pats, params)?, body(this, result)?)))
    }

    fn clause(&mut self, pats: &[Pat], params: &[Type], rhs: &Rhs, result: &Type) -> Res<Row> {
        self.row(pats, params, result, &mut |this, result| this.rhs(rhs, result))
    }

    /// The result may `Fall`.
    pub(super) fn rhs(&mut self, rhs: &Rhs, result: &Type) -> Res<Expr> {
        self.block(&rhs.decls, |this| this.arms(&rhs.arms, result))
    }

    /// The result may `Fall`.
    pub(super) fn arms(&mut self, arms: &[Arm], result: &Type) -> Res<Expr> {
        let span = arms.iter().map(|arm| arm.body.span).reduce(Span::to).unwrap_or_default();
        let arms = arms.iter().map(|arm| self.guarded(&arm.guards, &arm.body, result)).collect::<Res<_>>()?;
        Ok(self.matching(result, span).first_of(arms))
    }

    fn guarded(&mut self, guards: &[Stmt], body: &ast::Expr, result: &Type) -> Res<Expr> {
        let Some((guard, rest)) = guards.split_first() else { return self.branch(body, result) };
        match guard {
            Stmt::Let(decls) => self.block(decls, |this| this.guarded(rest, body, result)),
            Stmt::Expr(test) => {
                let test = self.expr(test, &self.bool_type())?;
                let (span, then) = (test.span, self.guarded(rest, body, result)?);
                let fall = Expr { kind: ExprKind::Fall, ty: result.clone(), span };
                Ok(if self.is_true(&test) { then } else { Expr::branch(test, then, fall, span.to(body.span)) })
            }
            Stmt::Bind(pat, value) => {
                let value = self.infer(value)?;
                let (pats, types) = (std::slice::from_ref(pat), [value.ty.clone()]);
                let row = self.row(pats, &types, result, &mut |this, result| this.guarded(rest, body, result))?;
                Ok(self.matching(result, pat.span.to(body.span)).values(vec![value], vec![row]))
            }
        }
    }

    /// The body of a branch, at the type that the GADT matches around it have shown its result to have.
    pub(super) fn branch(&mut self, body: &ast::Expr, result: &Type) -> Res<Expr> {
        if self.givens.rewrite_head(&self.table.head(result)).is_none() {
            return self.expr(body, result);
        }
        Ok(self.expr(body, &self.normalise(result))?.cast(result.clone()))
    }

    fn is_true(&self, test: &Expr) -> bool {
        match test.kind {
            ExprKind::Con(con, _) => con.1 == 1,
            ExprKind::Global(id, _) => self.scope.library("otherwise") == Some(Value::Global(id)),
            _ => false,
        }
    }

    pub(super) fn case(&mut self, scrutinee: &ast::Expr, alts: &[Clause], result: &Type, span: Span) -> Res<Expr> {
        self.exhaustive(Span { end: scrutinee.span.end, ..span }, |this| {
            this.alternatives(scrutinee, alts, result, span)
        })
    }

    /// The result may `Fall`.
    fn alternatives(&mut self, scrutinee: &ast::Expr, alts: &[Clause], result: &Type, span: Span) -> Res<Expr> {
        let (values, rows) = match spread(scrutinee, alts) {
            Some(fields) => {
                let values = fields.into_iter().map(|field| self.infer(field)).collect::<Res<Vec<_>>>()?;
                let types: Vec<_> = values.iter().map(|value| value.ty.clone()).collect();
                let row = |alt: &Clause| match &alt.pats[0].kind {
                    PatKind::Con(_, pats) => self.clause(pats, &types, &alt.rhs, result),
                    _ => self.clause(&vec![alt.pats[0].clone(); types.len()], &types, &alt.rhs, result),
                };
                (values, alts.iter().map(row).collect::<Res<_>>()?)
            }
            None => {
                let value = self.infer(scrutinee)?;
                let types = [value.ty.clone()];
                (
                    vec![value],
                    alts.iter().map(|alt| self.clause(&alt.pats, &types, &alt.rhs, result)).collect::<Res<_>>()?,
                )
            }
        };
        Ok(self.matching(result, span).values(values, rows))
    }

    /// Puts the bindings of a block around the code in their scope.
    pub(super) fn wrap(&mut self, layers: Vec<Layer>, body: Expr) -> Expr {
        layers.into_iter().rev().fold(body, |body, layer| match layer {
            Layer::Let(binding) => Expr::bind(*binding, body),
            Layer::Rec(group) => {
                Expr { ty: body.ty.clone(), span: body.span, kind: ExprKind::LetRec(group, body.into()) }
            }
            Layer::Match(value, pattern) => {
                self.matching(&body.ty.clone(), body.span).values(vec![value], vec![Row::new(vec![*pattern], body)])
            }
        })
    }
}

/// The fields of `case (a, b) of (p, q) -> ..`, which are matched side by side without building the tuple.
fn spread<'e>(scrutinee: &'e ast::Expr, alts: &[Clause]) -> Option<Vec<&'e ast::Expr>> {
    let ast::ExprKind::Tuple(fields) = &scrutinee.kind else { return None };
    let is_spread = |alt: &Clause| match &alt.pats[..] {
        [Pat { kind: PatKind::Con(name, pats), .. }] => name.name.starts_with("(,") && pats.len() == fields.len(),
        pats => matches!(pats, [Pat { kind: PatKind::Wildcard, .. }]),
    };
    fields.iter().map(Option::as_ref).collect::<Option<_>>().filter(|_| alts.iter().all(is_spread))
}

impl Matcher for Checker<'_> {
    fn fresh_local(&mut self, name: Name, ty: Type) -> Local {
        self.local(name, ty)
    }

    fn constructor_count(&self, data: DataId) -> usize {
        self.data(data).constructors.len()
    }

    fn bool_type(&self) -> Type {
        self.basic("Bool")
    }

    fn merge_locals(&mut self, duplicate: LocalId, kept: LocalId) {
        self.merged.insert(duplicate, kept);
    }

    fn merge_types(&mut self, duplicate: TyVar, kept: TyVar) {
        self.table.replace(duplicate, Type::var(kept));
    }
}
