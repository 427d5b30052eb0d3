//! A function that base has for any `Foldable` or `Traversable` becomes, on a list, the library's function for lists,
//! which has the precise spec and the plain definition: `length [x]` calls the `length` of `Builtin.ListFolds`.
//! In the same way an overloaded string literal at `String` is just the literal.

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
                if let Some(special) = self.on_lists(*id)
                    && let Some(types) = self.global(special).scheme.instance_at(&expr.ty)
                {
                    expr.kind = ExprKind::Global(special, types);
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
            _ => {}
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
