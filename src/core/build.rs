//! Short ways to build types and expressions.

use super::*;
use crate::source::{Name, Span};

impl Type {
    /// `args -> result`.
    pub fn arrows(args: impl IntoIterator<Item = Type, IntoIter: DoubleEndedIterator>, result: Type) -> Type {
        args.into_iter().rev().fold(result, |result, arg| Type::fun(arg, result))
    }

    /// This type with more arguments.
    pub fn applied(&self, more: &[Type]) -> Type {
        match self {
            Type::App(head, args) if !more.is_empty() => Type::App(head.clone(), [args, more].concat().into()),
            _ => self.clone(),
        }
    }

    /// Whether `test` holds of some head in it, given the number of that head's arguments.
    pub fn has_head(&self, test: &mut impl FnMut(&Head, usize) -> bool) -> bool {
        match self {
            Type::App(head, args) => test(head, args.len()) || args.iter().any(|arg| arg.has_head(test)),
            Type::Forall(scheme) => scheme.ty.has_head(test),
        }
    }

    /// Whether it has more than `limit` names, variables and arrows when it is written out.
    pub fn is_larger_than(&self, limit: usize) -> bool {
        let mut parts = 0;
        self.has_head(&mut |_, _| {
            parts += 1;
            parts > limit
        })
    }

    pub fn has_forall(&self) -> bool {
        match self {
            Type::App(_, args) => args.iter().any(Type::has_forall),
            Type::Forall(_) => true,
        }
    }

    pub fn mentions(&self, var: &TyVar) -> bool {
        self.has_head(&mut |head, _| matches!(head, Head::Var(found) if found == var))
    }
}

impl From<Type> for Scheme {
    fn from(ty: Type) -> Scheme {
        Scheme { vars: Vec::new(), context: Vec::new(), ty }
    }
}

impl ClassConstraint {
    pub fn map(&self, each: impl FnMut(&Type) -> Type) -> ClassConstraint {
        ClassConstraint { class: self.class, args: self.args.iter().map(each).collect() }
    }
}

impl Local {
    /// A use of it.
    pub fn at(&self, span: Span) -> Expr {
        Expr { kind: ExprKind::Local(self.id, Vec::new()), ty: self.ty.clone(), span }
    }
}

impl Binding {
    /// A binding of one type, with no annotations.
    pub fn plain(local: Local, body: Expr) -> Binding {
        Binding {
            scheme: local.ty.clone().into(),
            local,
            spec: None,
            lazy: false,
            assumed: false,
            span: body.span,
            body,
        }
    }
}

impl Expr {
    pub fn bind(binding: Binding, body: Expr) -> Expr {
        Expr { ty: body.ty.clone(), span: body.span, kind: ExprKind::Let(Box::new(binding), Box::new(body)) }
    }

    pub fn branch(test: Expr, yes: Expr, no: Expr, span: Span) -> Expr {
        Expr { ty: yes.ty.clone(), kind: ExprKind::If(Box::new(test), Box::new(yes), Box::new(no)), span }
    }

    /// Just `body` when there are no parameters.
    pub fn lambda(params: Vec<Local>, body: Expr, span: Span) -> Expr {
        if params.is_empty() {
            return body;
        }
        let ty = Type::arrows(params.iter().map(|param| param.ty.clone()), body.ty.clone());
        Expr { kind: ExprKind::Lam(params, Box::new(body)), ty, span }
    }

    /// This applied to `args`, giving a `ty`.
    pub fn apply(self, args: Vec<Expr>, ty: Type, span: Span) -> Expr {
        let kind = match self.kind {
            _ if args.is_empty() => return self,
            ExprKind::App(head, first) => ExprKind::App(head, first.into_iter().chain(args).collect()),
            _ => ExprKind::App(Box::new(self), args),
        };
        Expr { kind, ty, span }
    }

    pub fn cast(self, ty: Type) -> Expr {
        Expr { span: self.span, kind: ExprKind::Cast(Box::new(self)), ty }
    }
}

impl Spec {
    /// A spec with no abstract refinements and no metric.
    pub fn plain(ty: SpecType) -> Spec {
        Spec { predicates: Vec::new(), bounds: Vec::new(), span: ty.span, ty, metric: None }
    }
}

impl SpecType {
    pub fn unrefined(shape: Shape, span: Span) -> SpecType {
        SpecType { shape, refinements: Vec::new(), span }
    }

    pub fn refined(mut self, refinement: Refinement) -> SpecType {
        self.refinements.push(refinement);
        self
    }

    /// Whether it says more than its Haskell type does.
    pub fn is_refined(&self) -> bool {
        !self.refinements.is_empty() || self.shape.is_refined()
    }
}

impl Shape {
    /// Whether some part of it is refined.
    pub fn is_refined(&self) -> bool {
        match self {
            Shape::Fun(_, arg, result) => arg.is_refined() || result.is_refined(),
            Shape::App(_, args, predicates) => {
                args.iter().chain(predicates.iter().map(|predicate| &predicate.body)).any(SpecType::is_refined)
            }
            Shape::Forall(_, body) => body.is_refined(),
        }
    }
}

impl Constructor {
    /// A constructor with no fields.
    pub fn plain(name: Name, span: Span) -> Constructor {
        let (existentials, equalities, context, fields) = Default::default();
        Constructor { name, span, existentials, equalities, context, fields, spec: None, trusted: false }
    }
}
