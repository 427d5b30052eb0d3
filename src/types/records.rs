//! Record construction, selection and update.

use super::checker::Checker;
use super::data::Opened;
use super::error::{Error, Problem, Res};
use super::patterns::Matched;
use crate::core::*;
use crate::resolve::{self, Origin, Value};
use crate::source::{Name, Span};
use crate::syntax::ast::{self, Fields, Ident};

/// Checks the code for one constructor, given the variables for its fields.
type Alternative<'f, C> = &'f mut dyn FnMut(&mut C, ConId, &[Local]) -> Res<Expr>;

/// What a record's braces say of one field.
pub(super) enum Placed<'f, T> {
    Given(&'f T),
    /// By `..`.
    Implied(Name),
    Absent,
}

impl<'a> Checker<'a> {
    /// What is said of each field of a constructor or a pattern synonym.
    pub(super) fn place_fields<'f, T>(
        &self,
        matched: Matched<'a>,
        name: &Ident,
        given: &'f Fields<T>,
    ) -> Res<Vec<Placed<'f, T>>> {
        let (names, count) = match matched {
            Matched::Con(con) => (self.scope.field_names(con), self.constructor_of(con, name.span)?.fields.len()),
            Matched::Synonym(_, it) => (it.params.iter().filter(|_| it.is_record).collect(), it.params.len()),
            Matched::Unknown => return Ok(given.fields.iter().map(|field| Placed::Given(&field.1)).collect()),
        };
        let is_seen = |field: &&&Ident| !matches!(matched, Matched::Con(con) if !self.scope.sees_field(con, field));
        let implied =
            |at| names.get(at).filter(|_| given.wildcard).filter(is_seen).map(|it| Placed::Implied(it.name.clone()));
        let mut placed: Vec<_> = (0..count).map(|at| implied(at).unwrap_or(Placed::Absent)).collect();
        for (field, value) in &given.fields {
            let lacks = || Problem::Lacks(name.name.clone(), "field", field.name.clone()).at(field.span);
            let position = names.iter().position(|it| it.name == field.name).ok_or_else(lacks)?;
            if let Placed::Given(_) = std::mem::replace(&mut placed[position], Placed::Given(value)) {
                return Err(resolve::Problem::Duplicate(field.name.clone()).at(field.span).into());
            }
        }
        Ok(placed)
    }

    pub(super) fn record(&mut self, name: &Ident, given: &Fields<ast::Expr>, expected: &Type, span: Span) -> Res<Expr> {
        let matched = self.matched(name)?;
        if matches!(matched, Matched::Unknown) && given.wildcard {
            self.doubt(Trust::Wildcard(name.name.clone()), span);
        }
        let (placed, head) = (self.place_fields(matched, name, given)?, self.variable(name)?);
        self.call(head, placed.len(), expected, span, &mut |this, index, ty| match &placed[index] {
            Placed::Given(value) => this.expr(value, ty),
            Placed::Implied(field) if let Some(&id) = this.variables.get(field) => this.polymorphic(ty, |this, ty| {
                let variable = this.use_local(id, span);
                this.coerce(variable, ty)
            }),
            _ => Ok(Expr { kind: ExprKind::Crash(Crash::Field), ty: ty.clone(), span }),
        })
    }

    /// The constructors of a type that have all these fields.
    fn constructors_with<'n>(&self, id: DataId, fields: impl Iterator<Item = &'n Ident> + Clone) -> Vec<ConId> {
        let count = self.scope.module(id.0).datas.get(id.1 as usize).map_or(0, |data| data.constructors.len());
        let has_all = |con: &ConId| {
            let names = self.scope.field_names(*con);
            fields.clone().all(|field| names.iter().any(|name| name.name == field.name))
        };
        (0..count as u32).map(|index| ConId(id, index)).filter(has_all).collect()
    }

    /// The constructors that an update is for, or none if they are not known.
    fn updated_constructors(&mut self, record: &Type, fields: &[(Ident, ast::Expr)], span: Span) -> Res<Vec<ConId>> {
        let (first, _) = fields.first().ok_or_else(|| Problem::Malformed("this update names no field").at(span))?;
        let names = fields.iter().map(|field| &field.0);
        let origin = |id: GlobalId| &self.scope.module(id.0).globals[id.1 as usize].origin;
        if let Ok(Value::Global(id)) = self.scope.value(first)
            && let Origin::Field(data) = *origin(id)
        {
            let found = self.constructors_with(data, names);
            return if found.is_empty() {
                Err(Problem::Malformed("no constructor has all these fields").at(span))
            } else {
                Ok(found)
            };
        }
        // A field without a selector of its own is known by the record's type, or by being the only one of its name.
        let of_record = self.table.head(record).as_data().map(|(id, _)| self.constructors_with(id, names.clone()));
        let datas = self.scope.reachable().flat_map(|it| (0..it.datas.len() as u32).map(|index| DataId(it.id, index)));
        let mut all = datas.map(|id| self.constructors_with(id, names.clone())).filter(|found| !found.is_empty());
        match (of_record, all.next(), all.next()) {
            (Some(found), ..) if !found.is_empty() => Ok(found),
            (None, Some(found), None) if self.scope.likely_unknown::<Value>(first).is_none() => Ok(found),
            (_, Some(_), _) if self.scope.unknown::<Value>(first).is_none() => {
                self.doubt(Trust::Unread(first.name.clone()), first.span);
                Ok(Vec::new())
            }
            _ => match self.known_value(first)? {
                None => Ok(Vec::new()),
                Some(_) => Err(Problem::Unsupported("an update of what is no field of a data type").at(first.span)),
            },
        }
    }

    /// `r.field`, which is an unknown function of `r` unless the type of that is known by now.
    pub(super) fn selection(&mut self, record: &ast::Expr, field: &Ident, expected: &Type, span: Span) -> Res<Expr> {
        let record = self.infer(record)?;
        let data = self.table.head(&record.ty).as_data().map(|(id, _)| id);
        let constructors = data.map(|id| self.constructors_with(id, [field].into_iter())).unwrap_or_default();
        if constructors.is_empty() {
            self.doubt(Trust::Unread(field.name.clone()), field.span);
            let head = self.unknown_value(field.span);
            return self.call(head, 1, expected, span, &mut |this, _, ty| this.coerce(record.clone(), ty));
        }
        self.taken_apart(record, constructors, expected, span, &mut |this, con, old| {
            let position = this.scope.field_names(con).iter().position(|name| name.name == field.name);
            let value = this.use_local(old[position.ok_or(Error::Reported)?].id, span);
            this.coerce(value, expected)
        })
    }

    /// `case record of C fields -> body`, for each of these constructors.
    fn taken_apart(
        &mut self,
        record: Expr,
        constructors: Vec<ConId>,
        expected: &Type,
        span: Span,
        body: Alternative<Self>,
    ) -> Res<Expr> {
        let row = |con| {
            self.scoped(|this| {
                let Opened { existentials, fields: types } = this.open(con, &record.ty, record.span)?;
                let old: Vec<_> = types.into_iter().map(|ty| this.unnamed(ty)).collect();
                let body = body(this, con, &old)?;
                let bind = |local: Local| (local.ty.clone(), Pattern { binds: vec![local], ..Test::Any.into() });
                let test = Test::Con { con, existentials, fields: old.into_iter().map(bind).collect(), lazy: false };
                Ok(Row::new(vec![test.into()], body))
            })
        };
        let rows = constructors.into_iter().map(row).collect::<Res<_>>()?;
        Ok(self.matching(expected, span).values(vec![record], rows).or_crash(Crash::Field, span))
    }

    /// `r {b = e}` is `case r of C a b -> C a e`. When several constructors have the fields, each `e` is named first.
    pub(super) fn update(
        &mut self,
        record: &ast::Expr,
        fields: &[(Ident, ast::Expr)],
        expected: &Type,
        span: Span,
    ) -> Res<Expr> {
        let record = self.infer(record)?;
        let constructors = self.updated_constructors(&record.ty, fields, span)?;
        if constructors.is_empty() {
            let head = self.unknown_value(span);
            return self.call(head, 1 + fields.len(), expected, span, &mut |this, index, ty| match index {
                0 => this.coerce(record.clone(), ty),
                _ => this.expr(&fields[index - 1].1, ty),
            });
        }
        let mut shared = Vec::new();
        for (name, value) in fields.iter().filter(|_| constructors.len() > 1) {
            let value = self.infer(value)?;
            shared.push(Binding::plain(self.local(name.name.clone(), value.ty.clone()), value));
        }
        let body = self.taken_apart(record, constructors, expected, span, &mut |this, con, old| {
            let (names, head) = (this.scope.field_names(con), this.construct(con, span)?);
            this.call(head, old.len(), expected, span, &mut |this, index, ty| match fields
                .iter()
                .position(|field| field.0.name == names[index].name)
            {
                Some(given) if shared.is_empty() => this.expr(&fields[given].1, ty),
                Some(given) => this.coerce(shared[given].local.at(fields[given].1.span), ty),
                None => this.coerce(old[index].at(span), ty),
            })
        })?;
        Ok(shared.into_iter().rev().fold(body, |body, binding| Expr::bind(binding, body)))
    }
}
