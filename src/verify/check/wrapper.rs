//! A function that only applies its first argument to its second, such as `toLinear :: (a -> b) -> a %1 -> b`.
//! No instance of `b` can speak of the argument, so `wrap f` is checked as `f` is.

use super::{Checker, singleton};
use crate::core::{Expr, ExprKind, Type};
use crate::verify::analysis::Subject;
use crate::verify::rtype::RType;
use crate::verify::signature::types_of;

impl<'p> Checker<'_, 'p> {
    /// The function that the expression wraps, if the wrapper's spec is `f:(a -> b) -> x:a -> {v:b | v == f x}`.
    pub(super) fn unwrapped(&mut self, expr: &'p Expr, expected: &RType) -> Option<&'p Expr> {
        let (&ExprKind::Global(id, _), [function]) = (&expr.spine().0.kind, expr.spine().1) else { return None };
        let (graph, scheme) = (&self.symbols.graph, &self.symbols.program.global(id).scheme);
        let [one, other] = &types_of(&scheme.vars)[..] else { return None };
        let applies = |arg: &Type, result: &Type| {
            let arrow = Type::fun(arg.clone(), result.clone());
            scheme.ty == Type::fun(arrow.clone(), arrow)
        };
        let is_earlier = graph.stage(Subject::Global(id)) < graph.stage(self.owner);
        let is_plain = scheme.context.is_empty() && expected.clauses.is_empty() && function.ty == expr.ty;
        if !(is_earlier && is_plain && (applies(one, other) || applies(other, one))) {
            return None;
        }
        let signature = self.declared(id);
        let (params, result) = signature.ty.uncurry();
        let [(applied, _), (argument, _)] = params[..] else { return None };
        let asks_nothing = signature.bounds.is_empty() && params.iter().all(|(_, ty)| ty.is_plain());
        (asks_nothing && singleton(result) == Some(applied.apply(argument))).then_some(function)
    }
}
