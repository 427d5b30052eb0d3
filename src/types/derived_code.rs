//! The code that GHC writes for `deriving (Functor, Foldable, Traversable)`.
//!
//! A type that we cannot write it for, such as a GADT, keeps methods that are known only by their types.

use super::checker::Checker;
use crate::core::*;
use crate::resolve::{UNIT, Value, WIDEST_TUPLE};
use crate::source::Span;

#[derive(Clone, Copy, PartialEq)]
enum Method {
    Map,
    Foldr,
    FoldMap,
    Traverse,
}

const METHODS: [(&str, Method); 4] =
    [("fmap", Method::Map), ("foldr", Method::Foldr), ("foldMap", Method::FoldMap), ("traverse", Method::Traverse)];

struct Writer<'c, 'a> {
    checker: &'c mut Checker<'a>,
    method: Method,
    id: GlobalId,
    /// The method's first argument, and the type of the elements that it takes.
    function: Expr,
    element: TyVar,
    span: Span,
}

impl Checker<'_> {
    /// Gives code to those methods of a derived instance that the others are defined by.
    pub(super) fn derive_methods(&mut self, instance: &mut Instance, span: Span) {
        for id in self.class(instance.class).methods.clone() {
            let Some(&(_, method)) = METHODS.iter().find(|known| known.0 == self.global(id).name) else { continue };
            let Ok(code) = self.implement(instance, id, span) else { continue };
            let ty = self.global(code).scheme.ty.clone();
            match self.derived_code(method, id, &ty, span) {
                Some(body) => {
                    let global = self.global_mut(code);
                    (global.def, global.marks.derived) = (Def::Body(body), true);
                }
                None => {
                    instance.methods.pop();
                    self.module.globals.pop();
                }
            }
        }
    }

    /// `\f t -> case t of ..`, with the start of the fold between them for `foldr`.
    fn derived_code(&mut self, method: Method, id: GlobalId, ty: &Type, span: Span) -> Option<Expr> {
        let params: Vec<Local> = ty.uncurry().0.into_iter().map(|ty| self.unnamed(ty.clone())).collect();
        let function = params.first()?.at(span);
        let Type::App(Head::Var(element), _) = function.ty.as_fun()?.0.clone() else { return None };
        let mut writer = Writer { checker: self, method, id, function, element, span };
        let body = writer.by_constructor(params.last()?.at(span), params[1].at(span))?;
        Some(Expr::lambda(params, body, span))
    }
}

impl Writer<'_, '_> {
    /// What the function gives: `b`, `b -> b`, `m` or `f b`.
    fn given(&self) -> &Type {
        self.function.ty.as_fun().map_or(&self.function.ty, |(_, result)| result)
    }

    /// `f ty`, in the applicative of a traversal.
    fn action(&self, ty: Type) -> Type {
        match self.given() {
            Type::App(head, _) => Type::App(head.clone(), [ty].into()),
            other => other.clone(),
        }
    }

    /// The type with the new elements in place of the old.
    fn mapped(&self, ty: &Type) -> Type {
        let new = match (self.method, self.given()) {
            (Method::Traverse, Type::App(_, args)) => &args[0],
            (_, new) => new,
        };
        ty.instantiate(std::slice::from_ref(&self.element), std::slice::from_ref(new))
    }

    /// What the method gives for a value of this type.
    fn result(&self, ty: &Type) -> Type {
        match self.method {
            Method::Map => self.mapped(ty),
            Method::Traverse => self.action(self.mapped(ty)),
            Method::Foldr => self.given().uncurry().1.clone(),
            Method::FoldMap => self.given().clone(),
        }
    }

    fn call(&self, id: GlobalId, args: Vec<Expr>, result: Type) -> Option<Expr> {
        let ty = Type::arrows(args.iter().map(|arg| arg.ty.clone()), result.clone());
        let kind = ExprKind::Global(id, self.checker.global(id).scheme.instance_at(&ty)?);
        Some(Expr { kind, ty, span: self.span }.apply(args, result, self.span))
    }

    fn library(&self, name: &str, args: Vec<Expr>, result: Type) -> Option<Expr> {
        let Value::Global(id) = self.checker.scope.library(name)? else { return None };
        self.call(id, args, result)
    }

    /// The method on a value that holds elements. Only `foldr` uses `after`, its fold of what follows.
    fn visit(&mut self, value: Expr, after: Expr) -> Option<Expr> {
        let (ty, span) = (value.ty.clone(), self.span);
        let (result, Type::App(head, args)) = (self.result(&ty), &ty) else { return None };
        let is_fold = self.method == Method::Foldr;
        let Some((last, first)) = args.split_last() else {
            let args = [value].into_iter().chain(is_fold.then_some(after));
            return Some(self.function.clone().apply(args.collect(), result, span));
        };
        if matches!(head, Head::Data(DataId(home, width)) if *home == UNIT.0 && (2..=WIDEST_TUPLE).contains(width)) {
            return self.by_constructor(value, after);
        }
        if first.iter().any(|arg| arg.mentions(&self.element)) || !last.mentions(&self.element) {
            return None;
        }
        let each = match *last == Type::var(self.element.clone()) {
            true => self.function.clone(),
            false => {
                let (part, rest) = (self.checker.unnamed(last.clone()), self.checker.unnamed(result.clone()));
                let body = self.visit(part.at(span), rest.at(span))?;
                Expr::lambda([part].into_iter().chain(is_fold.then_some(rest)).collect(), body, span)
            }
        };
        self.call(self.id, [each].into_iter().chain(is_fold.then_some(after)).chain([value]).collect(), result)
    }

    fn by_constructor(&mut self, scrutinee: Expr, after: Expr) -> Option<Expr> {
        let (id, args) = scrutinee.ty.as_data()?;
        let (data, mut alts) = (self.checker.data(id).clone(), Vec::new());
        for (con, index) in data.constructors.iter().zip(0..) {
            let is_plain = con.existentials.is_empty() && con.equalities.is_empty() && con.context.is_empty();
            if !is_plain || args.len() != data.params.len() || con.fields.iter().any(Type::has_forall) {
                return None;
            }
            let types = con.fields.iter().map(|field| field.instantiate(&data.params, args));
            let fields: Vec<Local> = types.map(|ty| self.checker.unnamed(ty)).collect();
            let body = self.alternative(ConId(id, index), &scrutinee.ty, &fields, after.clone())?;
            alts.push(Alt { con: ConId(id, index), existentials: Vec::new(), fields, body });
        }
        let ty = alts.first()?.body.ty.clone();
        let declared = self.checker.scope.module(id.0).datas[id.1 as usize].decl;
        let case = Case { scrutinee, alts, default: None, lazy: declared.is_some_and(|data| data.newtype) };
        Some(Expr { kind: ExprKind::Case(Box::new(case)), ty, span: self.span })
    }

    fn alternative(&mut self, con: ConId, ty: &Type, fields: &[Local], after: Expr) -> Option<Expr> {
        let (span, result) = (self.span, self.result(ty));
        let holders: Vec<&Local> = fields.iter().filter(|field| field.ty.mentions(&self.element)).collect();
        if self.method == Method::Foldr {
            return holders.iter().try_rfold(after, |after, field| self.visit(field.at(span), after));
        }
        let parts: Vec<Expr> =
            holders.iter().map(|field| self.visit(field.at(span), after.clone())).collect::<Option<_>>()?;
        match self.method {
            Method::Map => self.rebuilt(con, ty, fields, parts),
            Method::Traverse => {
                let types: Vec<Type> = holders.iter().map(|field| self.mapped(&field.ty)).collect();
                let params: Vec<Local> = types.into_iter().map(|ty| self.checker.unnamed(ty)).collect();
                let body = self.rebuilt(con, ty, fields, params.iter().map(|param| param.at(span)).collect())?;
                self.applied_in_turn(Expr::lambda(params, body, span), parts)
            }
            _ => {
                let mut parts = parts.into_iter().rev();
                let last = parts.next().or_else(|| self.library("mempty", Vec::new(), result.clone()))?;
                parts.try_fold(last, |rest, part| self.library("mappend", vec![part, rest], result.clone()))
            }
        }
    }

    /// The constructor on its fields, with `parts` in place of those that hold elements.
    fn rebuilt(&self, con: ConId, ty: &Type, fields: &[Local], parts: Vec<Expr>) -> Option<Expr> {
        let (mut parts, result) = (parts.into_iter(), self.mapped(ty));
        let new =
            |field: &Local| if field.ty.mentions(&self.element) { parts.next() } else { Some(field.at(self.span)) };
        let args: Vec<Expr> = fields.iter().map(new).collect::<Option<_>>()?;
        let kind = ExprKind::Con(con, result.as_data()?.1.to_vec());
        let head =
            Expr { kind, ty: Type::arrows(args.iter().map(|arg| arg.ty.clone()), result.clone()), span: self.span };
        Some(head.apply(args, result, self.span))
    }

    /// `pure f`, `fmap f a`, or `liftA2 f a b <*> c <*> ..`.
    fn applied_in_turn(&self, function: Expr, mut actions: Vec<Expr>) -> Option<Expr> {
        let later = actions.split_off(actions.len().min(2));
        let mut rest = actions.iter().try_fold(function.ty.clone(), |ty, _| Some(ty.as_fun()?.1.clone()))?;
        let name = ["pure", "fmap", "liftA2"][actions.len()];
        let start = self.library(name, [vec![function], actions].concat(), self.action(rest.clone()))?;
        later.into_iter().try_fold(start, |before, action| {
            rest = rest.as_fun()?.1.clone();
            self.library("<*>", vec![before, action], self.action(rest.clone()))
        })
    }
}
