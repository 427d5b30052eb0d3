//! GHC's rewrite rules. We check a function's own code, so that a rule about it means the same is an assumption.

use super::checker::Checker;
use crate::core::{Expr, ExprKind, GlobalId, Trust};
use crate::resolve::Value;
use crate::source::Span;

impl Checker<'_> {
    pub(super) fn trust_rules(&mut self) {
        for names in &self.scope.here.source.ast.rewritten {
            let named = names.iter().filter_map(|name| match self.scope.find(name) {
                Ok(Some(Value::Global(id))) => Some((id, name.span)),
                _ => None,
            });
            // A rule fires only where all of its names are, so it is enough to doubt those that are defined here.
            let (defined, others): (Vec<_>, Vec<_>) =
                named.partition(|(id, _)| id.0 == self.scope.here.id && self.global(*id).code().is_some());
            match defined.is_empty() {
                true => self.module.rewritten.extend(others),
                false => defined.into_iter().for_each(|(id, span)| self.trust_rule(id, span)),
            }
        }
    }

    fn trust_rule(&mut self, id: GlobalId, span: Span) {
        // `f x = f x` stands in for what the rule puts in its place. Its equation says nothing.
        let is_stand_in = self.global(id).code().is_some_and(|code| only_calls(code, id));
        let trust = if is_stand_in { Trust::RuleDefines } else { Trust::Rule };
        self.owner = id;
        self.doubt(trust(self.global(id).name.clone()), span);
        self.global_mut(id).marks.lazy |= is_stand_in;
    }
}

/// Whether every path ends in a call of this function on variables and constants.
fn only_calls(code: &Expr, function: GlobalId) -> bool {
    let is_atom = |arg: &Expr| matches!(arg.kind, ExprKind::Local(..) | ExprKind::Con(..));
    match &code.kind {
        ExprKind::Lam(_, body) | ExprKind::Let(_, body) => only_calls(body, function),
        ExprKind::Case(case) => {
            case.alts.iter().map(|alt| &alt.body).chain(&case.default).all(|body| only_calls(body, function))
        }
        _ => {
            matches!(code.spine().0.kind, ExprKind::Global(id, _) if id == function)
                && code.spine().1.iter().all(is_atom)
        }
    }
}
