//! Record construction and update.

use super::checker::Checker;
use super::data::Opened;
use super::error::{Error, Problem, Res};
use crate::core::*;
use crate::resolve::{self, Origin, Value};
use crate::source::Span;
use crate::syntax::ast::{self, Fields, Ident};

impl Checker<'_> {
    /// What is given for each field of a constructor.
    pub(super) fn place_fields<'f, T>(
        &self,
        con: ConId,
        name: &Ident,
        given: &'f [(Ident, T)],
    ) -> Res<Vec<Option<&'f T>>> {
        let names = self.scope.field_names(con);
        let mut placed = vec![None; self.constructor_of(con, name.span)?.fields.len()];
        for (field, value) in given {
            let lacks = || Problem::Lacks(name.name.clone(), "field", field.name.clone()).at(field.span);
            let position = names.iter().position(|own| own.name == field.name).ok_or_else(lacks)?;
            if placed[position].replace(value).is_some() {
                return Err(resolve::Problem::Duplicate(field.name.clone()).at(field.span).into());
            }
        }
        Ok(placed)
    }

    pub(super) fn record(&mut self, name: &Ident, given: &Fields<ast::Expr>, expected: &Type, span: Span) -> Res<Expr> {
        let con = self.constructor_named(name)?;
        let (names, placed) = (self.scope.field_names(con), self.place_fields(con, name, &given.fields)?);
        let head = self.construct(con, name.span)?;
        self.call(head, placed.len(), expected, span, &mut |this, index, ty| {
            let field = names.get(index).filter(|field| given.wildcard && this.scope.sees_field(con, field));
            let implied = field.and_then(|it| this.variables.get(&it.name));
            match (placed[index], implied) {
                (Some(value), _) => this.expr(value, ty),
                (None, Some(&id)) => this.polymorphic(ty, |this, ty| {
                    let variable = this.use_local(id, span);
                    this.coerce(variable, ty)
                }),
                (None, None) => Ok(Expr { kind: ExprKind::Crash(Crash::Field), ty: ty.clone(), span }),
            }
        })
    }

    /// The constructors that have all these fields.
    fn updated_constructors(&self, fields: &[(Ident, ast::Expr)], span: Span) -> Res<Vec<ConId>> {
        let (first, _) = fields.first().ok_or_else(|| Problem::Malformed("this update names no field").at(span))?;
        let Value::Global(id) = self.scope.value(first)? else { return Err(Error::Reported) };
        let data = match self.scope.module(id.0).globals[id.1 as usize].origin {
            Origin::Field(data) => data,
            _ => {
                return Err(self
                    .scheme_of(id)
                    .err()
                    .unwrap_or(Problem::Not(first.name.clone(), "a field").at(first.span)));
            }
        };
        let has_all = |con: &ConId| {
            let names = self.scope.field_names(*con);
            fields.iter().all(|field| names.iter().any(|name| name.name == field.0.name))
        };
        let found: Vec<_> = self.field_places(data, first).into_iter().map(|place| place.0).filter(has_all).collect();
        if found.is_empty() {
            return Err(Problem::Malformed("no constructor has all these fields").at(span));
        }
        Ok(found)
    }

    /// `r {b = e}` is `case r of C a b -> C a e`. When several constructors have the fields, each `e` is named first.
    pub(super) fn update(
        &mut self,
        record: &ast::Expr,
        fields: &[(Ident, ast::Expr)],
        expected: &Type,
        span: Span,
    ) -> Res<Expr> {
        let (constructors, record) = (self.updated_constructors(fields, span)?, self.infer(record)?);
        let mut shared = Vec::new();
        for (name, value) in fields.iter().filter(|_| constructors.len() > 1) {
            let value = self.infer(value)?;
            shared.push(Binding::plain(self.local(name.name.clone(), value.ty.clone()), value));
        }
        let row = |con| {
            self.scoped(|this| {
                let Opened { existentials, fields: types } = this.open(con, &record.ty, record.span)?;
                let old: Vec<_> = types.into_iter().map(|ty| this.unnamed(ty)).collect();
                let (names, head) = (this.scope.field_names(con), this.construct(con, span)?);
                let body = this.call(head, old.len(), expected, span, &mut |this, index, ty| match fields
                    .iter()
                    .position(|field| field.0.name == names[index].name)
                {
                    Some(given) if shared.is_empty() => this.expr(&fields[given].1, ty),
                    Some(given) => this.coerce(shared[given].local.at(fields[given].1.span), ty),
                    None => this.coerce(old[index].at(span), ty),
                })?;
                let bind = |local: Local| (local.ty.clone(), Pattern { binds: vec![local], ..Test::Any.into() });
                let test = Test::Con { con, existentials, fields: old.into_iter().map(bind).collect(), lazy: false };
                Ok(Row::new(vec![test.into()], body))
            })
        };
        let rows = constructors.into_iter().map(row).collect::<Res<_>>()?;
        let body = self.matching(expected, span).values(vec![record], rows).or_crash(Crash::Field, span);
        Ok(shared.into_iter().rev().fold(body, |body, binding| Expr::bind(binding, body)))
    }
}
