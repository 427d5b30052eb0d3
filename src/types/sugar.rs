//! `do`, ranges and list comprehensions.

use super::checker::Checker;
use super::error::{Error, Problem, Res};
use super::expr::cons;
use crate::core::*;
use crate::resolve::{CONS, NIL, Value};
use crate::source::{Name, Span};
use crate::syntax::ast::{self, Ident, Link, Pat, PatKind, Stmt};

impl Checker<'_> {
    /// `qualifier` is that of `M.do`.
    pub(super) fn do_block(
        &mut self,
        qualifier: Option<&Name>,
        statements: &[Stmt],
        expected: &Type,
        span: Span,
    ) -> Res<Expr> {
        if self.has_extension("ApplicativeDo") && statements.len() > 1 {
            self.doubt(Trust::ApplicativeDo, span);
            // There may be no instance of `Monad`.
            self.start_guessing();
        }
        self.statements(qualifier, statements, expected, span)
    }

    fn do_operator(&mut self, qualifier: Option<&Name>, name: &'static str, span: Span) -> Res<Expr> {
        match qualifier {
            Some(_) => self.variable(&Ident { qualifier: qualifier.cloned(), name: name.into(), span }),
            None => self.use_library(name, span),
        }
    }

    fn statements(&mut self, qualifier: Option<&Name>, statements: &[Stmt], expected: &Type, span: Span) -> Res<Expr> {
        let (operator, pat, action, rest) = match statements {
            [Stmt::Expr(last)] => return self.branch(last, expected),
            [] | [_] => return Err(Problem::Malformed("a `do` block must end in an expression").at(span)),
            [Stmt::Let(decls), rest @ ..] => {
                return self.block(decls, |this| this.statements(qualifier, rest, expected, span));
            }
            [Stmt::Expr(action), rest @ ..] => (">>", None, action, rest),
            [Stmt::Bind(pat, action), rest @ ..] => (">>=", Some(pat), action, rest),
        };
        let span = Span { start: pat.map_or(action.span, |pat| pat.span).start, ..span };
        let head = self.do_operator(qualifier, operator, action.span)?;
        self.call(head, 2, expected, span, &mut |this, index, ty| match (index, pat) {
            (0, _) => this.expr(action, ty),
            (_, None) => this.statements(qualifier, rest, ty, span),
            (_, Some(pat)) => this.continuation(qualifier, pat, rest, ty, span),
        })
    }

    /// What follows `pat <- ..`, as a function. A failed match calls `fail`, with a text that is GHC's to choose.
    fn continuation(
        &mut self,
        qualifier: Option<&Name>,
        pat: &Pat,
        rest: &[Stmt],
        expected: &Type,
        span: Span,
    ) -> Res<Expr> {
        self.function((1, expected), (pat.span, span), |this, params, result| {
            let pats = std::slice::from_ref(pat);
            let mut rows =
                vec![this.row(pats, params, result, &mut |this, ty| this.statements(qualifier, rest, ty, span))?];
            if !this.always_matches(pat)
                && let Ok(fail) = this.do_operator(qualifier, "fail", pat.span)
            {
                let body = this.call(fail, 1, result, pat.span, &mut |this, _, ty| {
                    if this.table.bare(ty).is_some() {
                        this.unify(ty, &this.list_of(this.basic("Char")));
                    }
                    let number = this.unknown_number();
                    Ok(this.numbered(number, ty.clone(), pat.span))
                })?;
                rows.push(Row::new(vec![Test::Any.into()], body));
            }
            Ok(rows)
        })
    }

    /// Whether GHC sees that it cannot fail.
    fn always_matches(&self, pat: &Pat) -> bool {
        let is_sole = |name| match self.scope.value(name) {
            Ok(Value::Con(con)) => self.data(con.0).alternatives(con).count() == 1,
            _ => false,
        };
        match &pat.kind {
            PatKind::Wildcard | PatKind::Var(_) => true,
            // Under `Strict`, `~p` is the ordinary `p`.
            PatKind::Lazy(inner) => !self.has_extension("Strict") || self.always_matches(inner),
            PatKind::Con(name, pats) => is_sole(name) && pats.iter().all(|pat| self.always_matches(pat)),
            PatKind::Record(name, given) => is_sole(name) && given.fields.iter().all(|it| self.always_matches(&it.1)),
            PatKind::Chain(links) => links.iter().all(|link| match link {
                Link::Operand(pat) => self.always_matches(pat),
                Link::Operator(name) => is_sole(name),
                Link::Minus(_) => false,
            }),
            PatKind::As(_, inner) | PatKind::Strict(inner) | PatKind::View(_, inner) | PatKind::Typed(inner, _) => {
                self.always_matches(inner)
            }
            PatKind::Lit(_) | PatKind::List(_) | PatKind::Opaque(..) | PatKind::Unsupported(_) => false,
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
        let args: Vec<_> = [Some(from), then, to].into_iter().flatten().collect();
        self.overloaded_list(expected, span, |this, expected| {
            let head = this.use_library(name, span)?;
            this.call(head, args.len(), expected, span, &mut |this, index, ty| this.expr(args[index], ty))
        })
    }

    /// `[e | p | q]` is `[e | (ps, qs) <- zip [ps | p] [qs | q]]`, where `ps` and `qs` hold the variables of each.
    pub(super) fn parallel(
        &mut self,
        item: &ast::Expr,
        branches: &[Vec<Stmt>],
        expected: &Type,
        span: Span,
    ) -> Res<Expr> {
        let (name, pair) =
            (|name: &str| Ident::new(name, span), |fields| PatKind::Con(Ident::new("(,)", span), fields));
        let (pat, expr) = (|kind| Pat { kind, span }, |kind| ast::Expr { kind, span });
        let mut zipped: Option<(Pat, Expr)> = None;
        for branch in branches {
            let unit = (pat(PatKind::Wildcard), expr(ast::ExprKind::Name(name("()"))));
            let (bound, values) = self.scope.bound_by(branch).into_iter().fold(unit, |(bound, values), variable| {
                let values = vec![Some(expr(ast::ExprKind::Name(variable.clone()))), Some(values)];
                (pat(pair(vec![pat(PatKind::Var(variable)), bound])), expr(ast::ExprKind::Tuple(values)))
            });
            let ty = self.table.fresh();
            let list = self.comprehension(&values, branch, &ty, span)?;
            zipped = Some(match zipped {
                None => (bound, list),
                Some((earlier, lists)) => {
                    let (zip, both, ty) = (self.use_standard("zip", span)?, [lists, list], self.table.fresh());
                    let lists = self.call(zip, 2, &ty, span, &mut |this, at, ty| this.coerce(both[at].clone(), ty))?;
                    (pat(pair(vec![earlier, bound])), lists)
                }
            });
        }
        let (bound, lists) = zipped.ok_or(Error::Reported)?;
        self.scoped(|this| {
            let local = this.unnamed(lists.ty.clone());
            this.variables.push("the zipped lists".into(), local.id);
            let drawn = Stmt::Bind(bound, expr(ast::ExprKind::Name(name("the zipped lists"))));
            Ok(Expr::bind(Binding::plain(local, lists), this.comprehension(item, &[drawn], expected, span)?))
        })
    }

    pub(super) fn comprehension(
        &mut self,
        item: &ast::Expr,
        statements: &[Stmt],
        expected: &Type,
        span: Span,
    ) -> Res<Expr> {
        if self.has_extension("MonadComprehensions") {
            return Err(Problem::Unsupported("a comprehension under `MonadComprehensions`").at(span));
        }
        let (element, _) = self.list_type(expected, span)?;
        let list =
            self.exhaustive(span, |this| this.qualified(item, statements, &element, &this.nil(&element, span)))?;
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
