//! Makes code well typed in which inference forgave a mismatch, by a coercion at each place where two types disagree.
//!
//! `_coerce` takes a value of a plain type and gives one, so no fact crosses it, and no function with a precondition.

use super::checker::Checker;
use super::substitution::types_of;
use crate::core::*;
use crate::library::COERCION;
use crate::resolve::UNIT;
use rustc_hash::FxHashMap;

struct Coercions<'c, 'a> {
    checker: &'c mut Checker<'a>,
    locals: FxHashMap<LocalId, Scheme>,
}

impl Checker<'_> {
    /// The code, whose types are finished, at the type `expected`.
    pub(super) fn insert_coercions(&mut self, code: &mut Expr, expected: &Type) {
        Coercions { checker: self, locals: FxHashMap::default() }.fit(code, expected);
    }
}

fn take(expr: &mut Expr) -> Expr {
    std::mem::replace(expr, Expr { kind: ExprKind::Fall, ty: Type::data(UNIT, []), span: expr.span })
}

impl Coercions<'_, '_> {
    fn coerced(&mut self, expr: Expr, ty: &Type) -> Expr {
        let (checker, span) = (&mut *self.checker, expr.span);
        if expr.ty.is_same_as(ty) {
            return expr;
        } else if checker.reduce_families(&expr.ty).is_same_as(&checker.reduce_families(ty)) {
            return expr.cast(ty.clone());
        }
        checker.doubt(Trust::Coercion(checker.show(&expr.ty), checker.show(ty)), span);
        checker.helper(COERCION, vec![expr.ty.clone(), ty.clone()], span).apply(vec![expr], ty.clone(), span)
    }

    fn declare<'l>(&mut self, locals: impl IntoIterator<Item = &'l Local>) {
        self.locals.extend(locals.into_iter().map(|local| (local.id, local.ty.clone().into())));
    }

    fn bindings(&mut self, group: &mut [Binding]) {
        self.locals.extend(group.iter().map(|binding| (binding.local.id, binding.scheme.clone())));
        group.iter_mut().for_each(|binding| self.fit(&mut binding.body, &binding.scheme.ty));
    }

    /// A coercion goes into the branches, as one of them may `Fall`.
    fn fit(&mut self, expr: &mut Expr, expected: &Type) {
        match &mut expr.kind {
            ExprKind::Fall | ExprKind::Crash(_) => {}
            ExprKind::Let(binding, body) => {
                self.bindings(std::slice::from_mut(binding));
                self.fit(body, expected);
            }
            ExprKind::LetRec(group, body) => {
                self.bindings(group);
                self.fit(body, expected);
            }
            ExprKind::If(test, yes, no) => {
                self.fit(test, &self.checker.bool_type());
                [yes, no].into_iter().for_each(|branch| self.fit(branch, expected));
            }
            ExprKind::Try(first, second) => [first, second].into_iter().for_each(|half| self.fit(half, expected)),
            ExprKind::Case(_) => return self.case(expr, expected),
            _ => {
                self.synthesise(expr);
                return *expr = self.coerced(take(expr), expected);
            }
        }
        expr.ty = expected.clone();
    }

    /// Gives an expression the type that its parts give it.
    fn synthesise(&mut self, expr: &mut Expr) {
        let instance = |scheme: &Scheme, types: &[Type]| scheme.ty.instantiate(&scheme.vars, types);
        expr.ty = match &mut expr.kind {
            ExprKind::Lit(_) => return,
            ExprKind::Local(id, types) => match self.locals.get(id) {
                Some(Scheme { ty: Type::Forall(inner), vars, .. })
                    if vars.is_empty() && expr.ty.as_forall().is_none() =>
                {
                    // A variable that was guessed to have one type may turn out to be polymorphic.
                    types.resize(inner.vars.len(), self.checker.unknown_type());
                    instance(inner, types)
                }
                Some(scheme) => instance(scheme, types),
                None => return,
            },
            ExprKind::Global(id, types) => instance(&self.checker.global(*id).scheme, types),
            ExprKind::Con(id, types) => {
                let data = self.checker.data(id.0);
                let con = &data.constructors[id.1 as usize];
                let ty = Type::arrows(con.fields.iter().cloned(), Type::data(id.0, types_of(&data.params)));
                ty.instantiate(&[&data.params[..], &con.existentials].concat(), types)
            }
            ExprKind::Prim(_, args) => {
                if let [first, rest @ ..] = &mut args[..] {
                    self.synthesise(first);
                    rest.iter_mut().for_each(|arg| self.fit(arg, &first.ty));
                }
                return;
            }
            ExprKind::App(..) => return self.application(expr),
            ExprKind::Lam(params, body) => {
                self.declare(params.iter());
                self.synthesise(body);
                Type::arrows(params.iter().map(|param| param.ty.clone()), body.ty.clone())
            }
            ExprKind::TyLam(_, body) => {
                return self.fit(body, &expr.ty.as_forall().map_or(&body.ty, |scheme| &scheme.ty).clone());
            }
            ExprKind::TyApp(inner, types) => {
                self.synthesise(inner);
                let Some(scheme) = inner.ty.as_forall() else { return *expr = take(inner) };
                instance(scheme, types)
            }
            ExprKind::Cast(inner) => return self.synthesise(inner),
            _ => return self.fit(expr, &expr.ty.clone()),
        };
    }

    fn application(&mut self, expr: &mut Expr) {
        let (wanted, span) = (expr.ty.clone(), expr.span);
        let ExprKind::App(mut function, mut args) = take(expr).kind else { return };
        self.synthesise(&mut function);
        for at in 0..args.len() {
            if function.ty.as_fun().is_none() {
                let ty = Type::arrows(args[at..].iter().map(|arg| arg.ty.clone()), wanted.clone());
                *function = self.coerced(*function, &ty);
            }
            let Some((param, result)) = function.ty.as_fun().map(|(param, result)| (param.clone(), result.clone()))
            else {
                break;
            };
            self.fit(&mut args[at], &param);
            *function = function.apply(vec![take(&mut args[at])], result, span);
        }
        *expr = *function;
    }

    /// The scrutinee is coerced to the type of the constructors, and each field to the type of its variable.
    fn case(&mut self, expr: &mut Expr, expected: &Type) {
        let span = expr.span;
        expr.ty = expected.clone();
        let ExprKind::Case(case) = &mut expr.kind else { return };
        self.synthesise(&mut case.scrutinee);
        let Some(id) = case.alts.first().map(|alt| alt.con.0) else { return };
        let (params, ty) = (self.checker.data(id).params.clone(), self.matched_type(case, id));
        let args = ty.as_data().map_or(&[][..], |(_, args)| args);
        for alt in &mut case.alts {
            let con = self.checker.data(alt.con.0).constructors[alt.con.1 as usize].clone();
            let vars = [&params[..], &con.existentials].concat();
            let types = [&args[..params.len().min(args.len())], &types_of(&alt.existentials)].concat();
            let mut renamed = Vec::new();
            for (field, stored) in alt.fields.iter_mut().zip(&con.fields) {
                let stored = stored.instantiate(&vars, &types);
                if !stored.is_same_as(&field.ty) {
                    let seen = std::mem::replace(field, self.checker.unnamed(stored));
                    renamed.push(Binding::plain(seen, field.at(span)));
                }
            }
            self.declare(&alt.fields);
            alt.body = renamed.into_iter().fold(take(&mut alt.body), |body, binding| Expr::bind(binding, body));
            self.fit(&mut alt.body, expected);
        }
        case.default.iter_mut().for_each(|default| self.fit(default, expected));
        if !case.scrutinee.ty.is_same_as(&ty) {
            let local = self.checker.unnamed(ty.clone());
            let value = self.coerced(std::mem::replace(&mut case.scrutinee, local.at(span)), &ty);
            *expr = Expr::bind(Binding::plain(local, value), take(expr));
        }
    }

    /// The scrutinee's own type if it has these constructors, and otherwise the one that the fields suggest.
    fn matched_type(&self, case: &Case, id: DataId) -> Type {
        let reduced = self.checker.reduce_families(&case.scrutinee.ty);
        if let Some(ty) =
            [&case.scrutinee.ty, &reduced].into_iter().find(|ty| ty.as_data().is_some_and(|it| it.0 == id))
        {
            return ty.clone();
        }
        let data = self.checker.data(id);
        let argument = |param: &TyVar| {
            let stored = |alt: &Alt| data.constructors.get(alt.con.1 as usize).map_or(&[][..], |con| &con.fields);
            let mut fields = case.alts.iter().flat_map(|alt| stored(alt).iter().zip(&alt.fields));
            let found = fields.find_map(|(stored, field)| image(param, stored, &field.ty));
            found.unwrap_or_else(|| self.checker.unknown_type())
        };
        Type::data(id, data.params.iter().map(argument).collect::<Vec<_>>())
    }
}

/// What stands in `ty` where `var` does in `pattern`.
fn image(var: &TyVar, pattern: &Type, ty: &Type) -> Option<Type> {
    match (pattern, ty) {
        (Type::App(Head::Var(head), args), _) if head == var && args.is_empty() => Some(ty.clone()),
        (Type::App(f, xs), Type::App(g, ys)) if f == g => xs.iter().zip(ys.iter()).find_map(|(x, y)| image(var, x, y)),
        _ => None,
    }
}
