//! Patterns of which we cannot say when they match, and the matches that hold them.

use super::checker::Checker;
use super::error::Res;
use super::patterns::viewed;
use crate::core::*;
use crate::resolve::BUILTIN;
use crate::source::Span;

/// Checks the pattern for the field at a position.
pub(super) type FieldPattern<'f, C> = &'f mut dyn FnMut(&mut C, usize, &Type) -> Res<Pattern>;

impl Checker<'_> {
    /// Builds a match, and makes it crash where it falls.
    ///
    /// Nobody can say whether unknown constructors cover their type, so the crash counts only where none of them has
    /// failed: `f A [] = 0` is incomplete, and `f A _ = 0` may not be. With an unknown `doubt`, the test of each is
    /// `matches x || not doubt`, and the end of the match is `if doubt then _unmatched else crash`.
    pub(super) fn exhaustive(&mut self, span: Span, build: impl FnOnce(&mut Self) -> Res<Expr>) -> Res<Expr> {
        let outer = self.gradual.match_doubt.take();
        let built = build(self);
        let (doubt, mut body) = (std::mem::replace(&mut self.gradual.match_doubt, outer), built?);
        let Some(doubt) = doubt.filter(|_| body.may_fall()) else { return Ok(body.or_crash(Crash::Match, span)) };
        self.doubt(Trust::Match, span);
        let crash = Expr { kind: ExprKind::Crash(Crash::Match), ty: body.ty.clone(), span };
        let unmatched = self.helper("_unmatched", vec![body.ty.clone()], span);
        Ok(body.or_else(Expr::branch(self.numbered(doubt, self.bool_type(), span), unmatched, crash, span)))
    }

    /// A pattern that may or may not match, and whose fields are unknown. Two with one `key` match the same values.
    pub(super) fn unknown_pattern(
        &mut self,
        (key, fields): (&str, &[String]),
        ty: &Type,
        span: Span,
        field: FieldPattern<Self>,
    ) -> Res<Pattern> {
        self.leave_to_unknown(ty);
        let (value, bool) = (self.unnamed(ty.clone()), self.bool_type());
        let observed = |this: &mut Self, part: &str, result: &Type| {
            let number = this.shared_number(format!("{key} {part}"));
            this.numbered(number, Type::fun(ty.clone(), result.clone()), span).apply(
                vec![value.at(span)],
                result.clone(),
                span,
            )
        };
        let fresh = self.unknown_number();
        let doubt = *self.gradual.match_doubt.get_or_insert(fresh);
        let call = |this: &Self, name: &str, args| this.helper(name, Vec::new(), span).apply(args, bool.clone(), span);
        let sure = call(self, "not", vec![self.numbered(doubt, bool.clone(), span)]);
        let matches = observed(self, "", &bool);
        let test = call(self, "||", vec![matches, sure]);
        let mut whole = viewed(test, value.clone(), self.true_pattern());
        for (position, name) in fields.iter().enumerate() {
            let ty = self.table.fresh();
            self.leave_to_unknown(&ty);
            let part = observed(self, name, &ty);
            let pattern = field(self, position, &ty)?;
            whole = self.followed_by(whole, value.ty.clone(), (part, pattern), span);
        }
        Ok(whole)
    }

    /// A pattern for values of type `ty`, and then one for another value, which may use what the first has bound.
    pub(super) fn followed_by(
        &mut self,
        first: Pattern,
        ty: Type,
        (other, next): (Expr, Pattern),
        span: Span,
    ) -> Pattern {
        let (value, pair) = (self.unnamed(ty.clone()), ConId(DataId(BUILTIN, 2), 0));
        let both = Type::data(pair.0, [ty.clone(), ty.clone()]);
        let build = Expr {
            kind: ExprKind::Con(pair, vec![ty.clone(), ty.clone()]),
            ty: Type::arrows([ty.clone(), ty.clone()], both.clone()),
            span,
        };
        let fields = vec![(ty.clone(), first), (ty, Test::View(other, Box::new(next)).into())];
        let twice = build.apply(vec![value.at(span), value.at(span)], both, span);
        viewed(twice, value, Test::Con { con: pair, existentials: Vec::new(), fields, lazy: false }.into())
    }
}
