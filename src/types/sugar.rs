//! `do`, ranges and list comprehensions.

use super::checker::Checker;
use super::error::{Problem, Res};
use super::expr::cons;
use crate::core::*;
use crate::resolve::{CONS, NIL};
use crate::source::Span;
use crate::syntax::ast::{self, Pat, Stmt};

impl Checker<'_> {
    pub(super) fn statements(&mut self, statements: &[Stmt], expected: &Type, span: Span) -> Res<Expr> {
        let (operator, pat, action, rest) = match statements {
            [Stmt::Expr(last)] => return self.branch(last, expected),
            [] | [_] => return Err(Problem::Malformed("a `do` block must end in an expression").at(span)),
            [Stmt::Let(decls), rest @ ..] => return self.block(decls, |this| this.statements(rest, expected, span)),
            [Stmt::Expr(action), rest @ ..] => (">>", None, action, rest),
            [Stmt::Bind(pat, action), rest @ ..] => (">>=", Some(pat), action, rest),
        };
        let span = Span { start: pat.map_or(action.span, |pat| pat.span).start, ..span };
        let head = self.use_library(operator, action.span)?;
        self.call(head, 2, expected, span, &mut |this, index, ty| match (index, pat) {
            (0, _) => this.expr(action, ty),
            (_, None) => this.statements(rest, ty, span),
            (_, Some(pat)) => this.continuation(pat, rest, ty, span),
        })
    }

    /// What follows `pat <- ..`, as a function. A failed match calls `fail`.
    fn continuation(&mut self, pat: &Pat, rest: &[Stmt], expected: &Type, span: Span) -> Res<Expr> {
        self.function((1, expected), (pat.span, span), |this, params, result| {
            let pats = std::slice::from_ref(pat);
            let mut rows = vec![this.row(pats, params, result, &mut |this, ty| this.statements(rest, ty, span))?];
            let is_lazy = matches!(pat.kind, ast::PatKind::Lazy(_) | ast::PatKind::View(..));
            if !is_lazy
                && !this.always_matches(pat)
                && let Ok(fail) = this.use_library("fail", pat.span)
            {
                let message = Lit::String("pattern match failure in do expression".into());
                let body = this
                    .call(fail, 1, result, pat.span, &mut |this, _, ty| this.literal(message.clone(), ty, pat.span))?;
                rows.push(Row::new(vec![Test::Any.into()], body));
            }
            Ok(rows)
        })
    }

    fn always_matches(&self, pat: &Pat) -> bool {
        let is_sole = |name| self.constructor_named(name).is_ok_and(|con| self.constructor_count(con.0) == 1);
        match &pat.kind {
            ast::PatKind::Con(name, pats) => is_sole(name) && pats.iter().all(|pat| self.always_matches(pat)),
            ast::PatKind::Strict(inner) => self.always_matches(inner),
            _ => self.is_irrefutable(pat),
        }
    }

    pub(super) fn range(
        &mut self,
        from: &ast::Expr,
        then: Option<&ast::Expr>,
        to: Option<&ast::Expr>,
        expected: &Type,
        span: Span,
    ) -> Res<Expr> {
        let name = match (then, to) {
            (None, None) => "enumFrom",
            (None, Some(_)) => "enumFromTo",
            (Some(_), None) => "enumFromThen",
            (Some(_), Some(_)) => "enumFromThenTo",
        };
        let (head, args) =
            (self.use_library(name, span)?, [Some(from), then, to].into_iter().flatten().collect::<Vec<_>>());
        self.call(head, args.len(), expected, span, &mut |this, index, ty| this.expr(args[index], ty))
    }

    pub(super) fn comprehension(
        &mut self,
        item: &ast::Expr,
        statements: &[Stmt],
        expected: &Type,
        span: Span,
    ) -> Res<Expr> {
        let (element, _) = self.list_type(expected, span)?;
        let list = self.qualified(item, statements, &element, &self.nil(&element, span))?;
        self.coerce(list, expected)
    }

    /// `[item | statements] ++ rest`, where `rest` binds nothing and so may be copied.
    fn qualified(&mut self, item: &ast::Expr, statements: &[Stmt], element: &Type, rest: &Expr) -> Res<Expr> {
        match statements {
            [] => Ok(cons(self.expr(item, element)?, rest.clone(), rest.span)),
            [Stmt::Let(decls), more @ ..] => self.block(decls, |this| this.qualified(item, more, element, rest)),
            [Stmt::Expr(test), more @ ..] => {
                let test = self.expr(test, &self.bool_type())?;
                Ok(Expr::branch(test, self.qualified(item, more, element, rest)?, rest.clone(), rest.span))
            }
            // go [] = rest; go (pat : later) = [item | more] ++ go later; go (_ : later) = go later
            [Stmt::Bind(pat, source), more @ ..] => {
                let (span, result, drawn) = (rest.span, &rest.ty, self.table.fresh());
                let list = self.list_of(drawn.clone());
                let source = self.expr(source, &list)?;
                let go = self.local("comprehension".into(), Type::fun(list.clone(), result.clone()));
                let (param, head, later) =
                    (self.unnamed(list.clone()), self.unnamed(drawn.clone()), self.unnamed(list));
                let next = go.at(span).apply(vec![later.at(span)], result.clone(), span);
                let pats = std::slice::from_ref(pat);
                let row =
                    self.row(pats, &[drawn], result, &mut |this, _| this.qualified(item, more, element, &next))?;
                let step = self.matching(result, span).values(vec![head.at(pat.span)], vec![row]).or_else(next);
                let alt = |con, fields, body| Alt { con, existentials: Vec::new(), fields, body };
                let alts = vec![alt(NIL, Vec::new(), rest.clone()), alt(CONS, vec![head, later], step)];
                let case =
                    ExprKind::Case(Box::new(Case { scrutinee: param.at(span), alts, default: None, lazy: false }));
                let function = Expr::lambda(vec![param], Expr { kind: case, ty: result.clone(), span }, span);
                let start = go.at(span).apply(vec![source], result.clone(), span);
                let kind = ExprKind::LetRec(vec![Binding::plain(go, function)], Box::new(start));
                Ok(Expr { kind, ty: result.clone(), span })
            }
        }
    }
}
