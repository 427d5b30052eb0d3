//! Expressions, checked against a type that may still be unknown.

use super::checker::Checker;
use super::convert::has_wildcard;
use super::error::{Error, Problem, Res, indistinct};
use crate::core::*;
use crate::resolve::{CONS, NIL, Node, Tree, Value};
use crate::source::Span;
use crate::syntax::ast::{self, Ident};
use crate::syntax::tuple_name;
use std::sync::Arc;

impl Checker<'_> {
    pub(super) fn infer(&mut self, expr: &ast::Expr) -> Res<Expr> {
        let ty = self.table.fresh();
        self.expr(expr, &ty)
    }

    pub(super) fn expr(&mut self, expr: &ast::Expr, expected: &Type) -> Res<Expr> {
        self.operand(Tree { node: Node::Leaf(expr), span: expr.span }, expected)
    }

    /// Runs `check` at the expected type or, if that is polymorphic, for all values of its variables.
    pub(super) fn polymorphic(
        &mut self,
        expected: &Type,
        check: impl FnOnce(&mut Self, &Type) -> Res<Expr>,
    ) -> Res<Expr> {
        let Some(scheme) = self.as_forall(expected) else { return check(self, expected) };
        let body = self.scoped(|this| {
            this.enter(&scheme);
            check(this, &scheme.ty)
        })?;
        Ok(Expr { span: body.span, kind: ExprKind::TyLam(scheme.vars.clone(), Box::new(body)), ty: expected.clone() })
    }

    /// Goes under a scheme's quantifiers.
    pub(super) fn enter(&mut self, scheme: &Scheme) {
        self.table.level += 1;
        scheme.vars.iter().for_each(|var| self.table.introduce(var));
        self.assume_all(&scheme.context);
    }

    /// Any expression but a name or an application.
    pub(super) fn compound(&mut self, expr: &ast::Expr, expected: &Type) -> Res<Expr> {
        use ast::ExprKind::*;
        let span = expr.span;
        match &expr.kind {
            Name(_) | App(..) | TypeApp(..) | Chain(_) | LeftSection(..) => self.expr(expr, expected),
            Lit(literal) => self.literal(literal.clone(), expected, span),
            Unsupported(what) => Err(Problem::Unsupported(what).at(span)),
            UnboxedInt(number) => match self.unboxed(number, span) {
                Some(value) => self.coerce(value, expected),
                None => self.opaque("this literal", expected, span),
            },
            Opaque(what) => self.opaque(what, expected, span),
            Field(record, field) => self.selection(record, field, expected, span),
            Parallel(item, branches) => self.parallel(item, branches, expected, span),
            RightSection(operator, right) => self.right_section(operator, right, expected, span),
            Lambda(pats, body) => self.function((pats.len(), expected), (span, span), |this, params, result| {
                Ok(vec![this.row(pats, params, result, &mut |this, result| this.branch(body, result))?])
            }),
            LambdaCase(clauses) => self.clauses(clauses, expected, keyword(span, "\\case"), span),
            Let(decls, body) => self.block(decls, |this| this.expr(body, expected)),
            If(test, yes, no) if self.is_rebound("ifThenElse") => {
                let head = self.use_library("ifThenElse", keyword(span, "if"))?;
                self.call(head, 3, expected, span, &mut |this, index, ty| this.expr([test, yes, no][index], ty))
            }
            If(test, yes, no) => {
                let test = self.expr(test, &self.bool_type())?;
                Ok(Expr::branch(test, self.expr(yes, expected)?, self.expr(no, expected)?, span))
            }
            MultiIf(arms) => self.exhaustive(keyword(span, "if"), |this| this.arms(arms, expected)),
            Case(scrutinee, alts) => self.case(scrutinee, alts, expected, span),
            Do(qualifier, statements) => self.do_block(qualifier.as_ref(), statements, expected, span),
            Tuple(fields) => self.tuple(fields, expected, span),
            List(items) => self.list(items, expected, span),
            Range(from, then, to) => self.range(from, then.as_deref(), to.as_deref(), expected, span),
            Comprehension(item, statements) => self.comprehension(item, statements, expected, span),
            Construct(name, fields) => self.record(name, fields, expected, span),
            Update(record, fields) => self.update(record, fields, expected, span),
            Typed(inner, ty) => self.annotated(inner, ty, expected),
        }
    }

    /// A use of a variable or a constructor, at new type arguments.
    pub(super) fn variable(&mut self, name: &Ident) -> Res<Expr> {
        match self.variables.get(&name.name).filter(|_| name.qualifier.is_none()) {
            Some(&id) => Ok(self.use_local(id, name.span)),
            None if name.name.starts_with("(,") && self.scope.value(name).is_err() => {
                Err(Problem::Unsupported("a tuple this wide").at(name.span))
            }
            None => match self.known_value(name)? {
                Some(value) => self.use_value(value, name.span),
                None => Ok(self.unknown_value(name.span)),
            },
        }
    }

    pub(super) fn use_local(&mut self, id: LocalId, span: Span) -> Expr {
        let scheme = self.schemes[id.1 as usize].clone();
        let scheme = self.as_forall(&scheme.ty).filter(|_| scheme.vars.is_empty()).map_or(scheme, Arc::unwrap_or_clone);
        let (types, ty) = self.instantiate(&scheme, span);
        self.generalised.record(&scheme.vars, &types);
        Expr { kind: ExprKind::Local(id, types), ty, span }
    }

    pub(super) fn use_value(&mut self, value: Value, span: Span) -> Res<Expr> {
        match value {
            Value::Global(id) => {
                if self.has_guessed_type(id) {
                    self.start_guessing();
                }
                let (types, ty) = self.instantiate(&self.scheme_of(id)?, span);
                Ok(Expr { kind: ExprKind::Global(id, types), ty, span })
            }
            Value::Con(id) => self.construct(id, span),
            Value::Broken(_) => Err(Error::Reported),
            Value::Indistinct(_) => Err(indistinct(&Ident::new("", span))),
        }
    }

    pub(super) fn literal(&mut self, literal: Lit, expected: &Type, span: Span) -> Res<Expr> {
        let literal = match literal {
            Lit::Real(value) if value.is_integer() && self.has_extension("NumDecimals") => Lit::Int(value.to_integer()),
            other => other,
        };
        let ty = match &literal {
            Lit::Char(_) => self.basic("Char"),
            Lit::String(_) if self.has_extension("OverloadedStrings") && !self.spec.lax => {
                return self.overloaded_string(literal, expected, span);
            }
            Lit::String(_) => self.list_of(self.basic("Char")),
            Lit::Int(_) | Lit::Real(_) if self.rebinds_numbers() => {
                return self.rebound_number(literal, expected, span);
            }
            Lit::Int(_) | Lit::Real(_) => {
                let ty = self.givens.rewrite_head(&self.table.head(expected)).unwrap_or_else(|| expected.clone());
                self.note_literal(&literal, span);
                let class = if matches!(literal, Lit::Int(_)) { "Num" } else { "Fractional" };
                if let Some(class) = self.library_class(class) {
                    self.want(ClassConstraint { class, args: vec![ty.clone()] }, span);
                }
                ty
            }
        };
        self.coerce(Expr { kind: ExprKind::Lit(literal), ty, span }, expected)
    }

    fn opaque(&mut self, what: &'static str, expected: &Type, span: Span) -> Res<Expr> {
        self.doubt(Trust::Value(what), span);
        let value = self.unknown_value(span);
        self.coerce(value, expected)
    }

    /// The literal as an `Int#`, if the module reaches that type.
    pub(super) fn unboxed(&self, number: &Lit, span: Span) -> Option<Expr> {
        let ty = Type::data(self.library_data("Int#")?, []);
        Some(Expr { kind: ExprKind::Lit(number.clone()), ty, span })
    }

    fn annotated(&mut self, inner: &ast::Expr, written: &ast::Type, expected: &Type) -> Res<Expr> {
        let scheme = self.signature(written)?;
        let checked = if scheme.vars.is_empty() || has_wildcard(written) {
            let (_, ty) = self.instantiate(&scheme, written.span);
            self.expr(inner, &ty)?
        } else {
            let local = self.unnamed(scheme.ty.clone());
            let body = self.against(&scheme, Some(written), |this, ty| this.expr(inner, ty))?;
            self.set_local_scheme(local.id, scheme.clone(), &scheme.vars);
            Expr::bind(Binding { scheme, ..Binding::plain(local.clone(), body) }, self.use_local(local.id, inner.span))
        };
        self.coerce(checked, expected)
    }

    fn tuple(&mut self, fields: &[Option<ast::Expr>], expected: &Type, span: Span) -> Res<Expr> {
        let con = self.constructor_named(&Ident::new(tuple_name(fields.len()), span))?;
        let (head, result) = (self.construct(con, span)?, self.table.fresh());
        let gaps = self.table.several(fields.iter().filter(|field| field.is_none()).count());
        self.expect(&Type::arrows(gaps.clone(), result.clone()), expected, span)?;
        let params: Vec<_> = gaps.into_iter().map(|ty| self.unnamed(ty)).collect();
        let mut gaps = params.iter();
        let body = self.call(head, fields.len(), &result, span, &mut |this, index, ty| match &fields[index] {
            Some(field) => this.expr(field, ty),
            None => this.coerce(gaps.next().ok_or(Error::Reported)?.at(span), ty),
        })?;
        Ok(Expr::lambda(params, body, span))
    }

    /// The type of the elements of the list that is expected, and the list's own.
    pub(super) fn list_type(&mut self, expected: &Type, span: Span) -> Res<(Type, Type)> {
        let element = self.table.fresh();
        let list = self.list_of(element.clone());
        self.expect(&list, expected, span)?;
        Ok((element, list))
    }

    pub(super) fn list(&mut self, items: &[ast::Expr], expected: &Type, span: Span) -> Res<Expr> {
        self.overloaded_list(expected, span, |this, expected| this.plain_list(items, expected, span))
    }

    fn plain_list(&mut self, items: &[ast::Expr], expected: &Type, span: Span) -> Res<Expr> {
        let (element, _) = self.list_type(expected, span)?;
        let items = items.iter().map(|item| self.expr(item, &element)).collect::<Res<Vec<_>>>()?;
        let list = items.into_iter().rev().fold(self.nil(&element, span), |rest, item| {
            let span = Span { start: item.span.start, ..span };
            cons(item, rest, span)
        });
        self.coerce(Expr { span, ..list }, expected)
    }

    pub(super) fn nil(&self, element: &Type, span: Span) -> Expr {
        Expr { kind: ExprKind::Con(NIL, vec![element.clone()]), ty: self.list_of(element.clone()), span }
    }
}

pub(super) fn cons(item: Expr, rest: Expr, span: Span) -> Expr {
    let (element, list) = (item.ty.clone(), rest.ty.clone());
    let ty = Type::arrows([element.clone(), list.clone()], list.clone());
    Expr { kind: ExprKind::Con(CONS, vec![element]), ty, span }.apply(vec![item, rest], list, span)
}

/// The place of the keyword that an expression starts with.
fn keyword(span: Span, text: &str) -> Span {
    Span { end: span.end.min(span.start + text.len() as u32), ..span }
}
