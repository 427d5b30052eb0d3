//! A function that base has for any `Foldable` or `Traversable` becomes, on a list, the library's function for lists,
//! which has the precise spec and the plain definition: `length [x]` calls the `length` of `Builtin.ListFolds`.
//! In the same way an overloaded string literal at `String` is just the literal, and a number that its type
//! lacks is `fromInteger` of that number, which may wrap it around.

use super::checker::Checker;
use super::error::Res;
use crate::core::*;
use crate::resolve::{LIST, Value};
use crate::source::Span;

impl Checker<'_> {
    pub(super) fn on_lists(&self, id: GlobalId) -> Option<GlobalId> {
        self.scope.namesake(id, "Builtin.Foldable", "Builtin.ListFolds")
    }

    /// `expr` has its final type, and its parts are finished.
    pub(super) fn specialise(&self, expr: &mut Expr) {
        match &mut expr.kind {
            ExprKind::Global(id, _) => {
                // Inside what stands for a function, its name means the function itself.
                let assumed = self.reachable_facts().flat_map(|facts| &facts.specialised).filter(|it| it.0 == *id);
                let assumed = assumed.map(|it| it.1).filter(|special| self.global(*special).span != expr.span);
                let at = |special| Some(ExprKind::Global(special, self.global(special).scheme.instance_at(&expr.ty)?));
                if let Some(special) = assumed.chain(self.on_lists(*id)).find_map(at) {
                    expr.kind = special;
                }
            }
            ExprKind::App(head, args) => {
                if let (ExprKind::Global(id, _), [Expr { kind: kind @ ExprKind::Lit(Lit::String(_)), ty, .. }]) =
                    (&head.kind, &args[..])
                    && *ty == expr.ty
                    && self.scope.library("fromString") == Some(Value::Global(*id))
                {
                    expr.kind = kind.clone();
                }
            }
            ExprKind::Lit(Lit::Int(number)) if self.large_literals.contains(&expr.span) => {
                let library = expr.ty.as_data().filter(|(id, _)| self.scope.is_library(id.0));
                let bounds = library.and_then(|(id, _)| Bounds::of(&self.data(id).name));
                if bounds.is_some_and(|bounds| !bounds.has(number))
                    && let Some(Value::Global(convert)) = self.scope.library("fromInteger")
                {
                    let (ty, span, exact) =
                        (expr.ty.clone(), expr.span, Expr { ty: self.basic("Integer"), ..expr.clone() });
                    let kind = ExprKind::Global(convert, vec![ty.clone()]);
                    *expr =
                        Expr { kind, ty: Type::fun(exact.ty.clone(), ty.clone()), span }.apply(vec![exact], ty, span);
                }
            }
            _ => {}
        }
    }

    pub(super) fn note_literal(&mut self, literal: &Lit, span: Span) {
        if matches!(literal, Lit::Int(number) if !u8::try_from(number).is_ok_and(|small| small < 128)) {
            self.large_literals.insert(span);
        }
    }

    /// `fromString text`, for a string literal under `OverloadedStrings`.
    pub(super) fn overloaded_string(&mut self, text: Lit, expected: &Type, span: Span) -> Res<Expr> {
        let string = Type::data(LIST, [self.basic("Char")]);
        let (head, literal) =
            (self.use_library("fromString", span)?, Expr { kind: ExprKind::Lit(text), ty: string, span });
        self.call(head, 1, expected, span, &mut |this, _, ty| this.coerce(literal.clone(), ty))
    }
}
